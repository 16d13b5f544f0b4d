//! The faces that a ray from the hull's centre may leave through, for each cell of directions.
//!
//! A point is in the hull if it is behind the face that its ray leaves through, so testing its
//! cell's few faces is as good as testing all. Most points need not even that: each cell has two
//! radii between which its part of the surface lies. Everything is in the frame's cube.

use super::octants::OctantGrid;
use super::planes::{ERROR, Frame, Plane, height};
use super::skeleton::Skeleton;
use crate::base::{Array, Buf, FrozenGroups, NoRoom, all_below, stored};
use crate::geom::space::{cross, dot, minus};
use crate::geom::{Point3, greater};

/// The most faces that a cell may list, which bounds a query's time.
const MOST_LISTED: usize = 256;

#[derive(Debug)]
pub(super) struct Cones {
    centre: [f64; 3],
    grid: OctantGrid,
    /// The squares of each cell's inner and outer radius.
    pub shells: Array<[f32; 2]>,
    pub faces: FrozenGroups<u32>,
}

stored!(Cones { centre, grid, shells, faces });

impl Cones {
    /// Nothing if the hull is too thin to have a clear centre, or if its faces crowd together.
    #[inline(never)]
    pub fn new(
        frame: &Frame,
        points: &[Point3],
        skeleton: &Skeleton,
        planes: &[Plane],
    ) -> Result<Option<Self>, NoRoom> {
        if frame.scale.contains(&0.0) {
            return Ok(None);
        }
        // Step 1: choose the centre, and find the ray from it to each corner.
        let places = frame.map_all(points)?;
        let Some(centre) = centroid(&places, skeleton) else { return Ok(None) };
        let rays =
            Buf::collect(places.iter().map(|&at| minus(at, centre).map(|part| part as f32)))?;

        // Step 2: each face lies beyond the distance of its plane, and within that of its furthest
        // corner. Both are widened by more than floats can lose.
        let square = |[x, y, z]: [f32; 3]| x * x + y * y + z * z;
        let mut face_shells = Buf::with_capacity(planes.len())?;
        for (face, &plane @ [x, y, z, _]) in (0..).zip(planes) {
            let depth = -height(plane, centre.map(|part| part as f32)) - 2.0 * ERROR;
            // The argument by rays holds only if the centre is surely behind every face.
            if depth < 1e-4 {
                return Ok(None);
            }
            let reaches = skeleton.faces.of(face).iter().map(|&at| square(rays[at as usize]));
            let outer = reaches.fold(0.0, greater) * 1.00001;
            face_shells.push([depth * depth / square([x, y, z]) * 0.99999, outer])?;
        }

        // Step 3: list each face in the cells that the rays through its corners span.
        let grid = OctantGrid::with_cells(planes.len() / 3);
        let corners = |face: u32, out: &mut Buf<[f32; 3]>| {
            out.extend(skeleton.faces.of(face).iter().map(|&corner| rays[corner as usize]))
        };
        let Some(faces) = grid.bin(planes.len(), 16 * planes.len() + 8192, &corners)? else {
            return Ok(None);
        };
        let cells = 0..grid.cell_count() as u32;
        // A hub of very many faces would make its cell slow, so such a hull gets caps instead.
        if cells.clone().any(|cell| faces.span(cell).len() > MOST_LISTED) {
            return Ok(None);
        }
        // Step 4: a cell's radii enclose those of all its faces.
        let shells = Array::collect(cells.map(|cell| {
            let shells = faces.of(cell).iter().map(|&face| face_shells[face as usize]);
            shells.fold([16.0, 0.0], |[inner, outer], [near, far]| {
                [if near < inner { near } else { inner }, greater(far, outer)]
            })
        }))?;
        Ok(Some(Self { centre, grid, shells, faces: FrozenGroups::new(faces)? }))
    }

    /// The cell of a point in the cube, and its squared distance from the centre.
    #[inline(always)]
    pub fn place(&self, mapped: [f64; 3]) -> (usize, f32) {
        let ray = minus(mapped, self.centre);
        // The centre itself is within the inner radius of every cell.
        (self.grid.place(ray).map_or(0, |place| place.cell), dot(ray, ray) as f32)
    }

    /// 1 if a point at this place is surely outside, -1 if it is surely inside, else 0.
    #[inline(always)]
    pub fn rough_side(&self, (cell, square): (usize, f32)) -> i32 {
        let Some(&[inner, outer]) = self.shells.get(cell) else { return 1 };
        i32::from(square > outer) - i32::from(square < inner)
    }

    pub fn is_valid(&self, face_count: usize) -> bool {
        self.faces.is_valid(self.shells.len()) && all_below(&self.faces.items, face_count)
    }
}

/// The centre of mass, which lies deep inside however unevenly the corners are spread.
#[inline(never)]
fn centroid(places: &[[f64; 3]], skeleton: &Skeleton) -> Option<[f64; 3]> {
    // The hull is cut into tetrahedra from its first corner, over a fan in each face.
    let (apex, mut volume, mut moment) = (*places.first()?, 0.0, [0.0; 3]);
    let ray = |corner: u32| minus(places[corner as usize], apex);
    for face in 0..skeleton.faces.key_count() as u32 {
        let corners = skeleton.faces.of(face);
        for pair in corners[1..].windows(2) {
            let (a, b, c) = (ray(corners[0]), ray(pair[0]), ray(pair[1]));
            let weight = dot(cross(a, b), c).abs();
            volume += weight;
            moment = [0, 1, 2].map(|i| moment[i] + weight * (a[i] + b[i] + c[i]));
        }
    }
    // A tetrahedron's centre is the mean of its four corners, of which the apex is the origin.
    (volume > 1e-6).then(|| [0, 1, 2].map(|i| apex[i] + moment[i] / (4.0 * greater(volume, 1e-6))))
}
