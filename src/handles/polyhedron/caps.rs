//! The two faces over and under a point, in O(log n) on any hull.
//!
//! Seen along z, the faces that look up tile the hull's shadow, and so do those that look down. Each
//! of these two *caps* is a mesh. A point is in the hull if it is under the one face and over the
//! other at its place.

use super::outline::Outline;
use super::skeleton::Skeleton;
use crate::base::{Array, Buf, FillRule, Options, Result, all_below, stored};
use crate::geom::{Location, NONE, Point, Point3, RingSizes, Shape, orient};
use crate::handles::mesh::Mesh;

#[derive(Debug)]
struct Cap {
    mesh: Mesh,
    /// The hull's number for each face of the mesh.
    faces: Array<u32>,
}

#[derive(Debug)]
pub(super) struct Caps {
    top: Cap,
    bottom: Cap,
    /// Its boundary is where the hull has upright faces, or its two caps meet.
    shadow: Outline,
}

stored!(Cap { mesh, faces });
stored!(Caps { top, bottom, shadow });

impl Cap {
    /// `facing` is 1 for the faces that look up, and -1 for those that look down.
    fn new(points: &[Point3], skeleton: &Skeleton, facing: i32, options: &Options) -> Result<Self> {
        let faces = Array::collect((0..skeleton.faces.key_count() as u32).filter(|&face| {
            let [a, b, c] = skeleton.triangle(points, face).map(|point| point.without(2));
            orient(a, b, c) == facing
        }))?;
        let rings = || faces.iter().map(|&face| skeleton.faces.of(face));
        let sizes = match rings().all(|ring| ring.len() == 3) {
            true => RingSizes::Each(3),
            false => RingSizes::Listed(Buf::collect(rings().map(|ring| ring.len() as u32))?),
        };
        let vertices = Buf::collect(points.iter().map(|point| point.without(2)))?;
        let corners = Buf::collect(rings().flatten().copied())?;
        let shape = Shape::mesh(vertices, Some(corners), sizes, None, FillRule::EvenOdd)?;
        let options = Options { portable: options.portable, ..Options::default() };
        Ok(Self { mesh: Mesh::from_shape(shape, &options)?, faces })
    }

    /// The hull's number for what the mesh has found.
    fn face(&self, found: u32) -> Option<u32> {
        self.faces.get(found as usize).copied()
    }
}

/// What the caps hold at one place.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// The faces over and under it.
    pub faces: [u32; 2],
    /// Whether it is on the shadow's outline, where no point is strictly inside.
    pub is_on_rim: bool,
}

impl Caps {
    pub fn new(points: &[Point3], skeleton: &Skeleton, options: &Options) -> Result<Self> {
        Ok(Self {
            top: Cap::new(points, skeleton, 1, options)?,
            bottom: Cap::new(points, skeleton, -1, options)?,
            shadow: Outline::new(points, 2)?.0,
        })
    }

    /// Nothing outside the shadow.
    #[inline(never)]
    pub fn column(&self, place: Point) -> Option<Column> {
        let top = self.top.mesh.probe(place);
        let faces =
            [self.top.face(top.face())?, self.bottom.face(self.bottom.mesh.locate_face(place))?];
        let is_on_rim = top.touched != NONE && self.shadow.locate(place) == Location::Boundary;
        Some(Column { faces, is_on_rim })
    }

    /// Shows `visit` the number and the [`Self::column`] of each of up to `N` places.
    pub fn columns<const N: usize>(
        &self,
        places: &[Point],
        mut visit: impl FnMut(usize, Option<Column>),
    ) {
        let (mut tops, mut bottoms) = ([NONE; N], [NONE; N]);
        self.top.mesh.locate_strictly(places, &mut tops[..places.len()]);
        self.bottom.mesh.locate_strictly(places, &mut bottoms[..places.len()]);
        for (lane, &place) in places.iter().enumerate() {
            let column = match [tops[lane], bottoms[lane]] {
                found if found.contains(&Mesh::ON_EDGE) => self.column(place),
                [top, bottom] => (self.top.face(top).zip(self.bottom.face(bottom)))
                    .map(|faces| Column { faces: faces.into(), is_on_rim: false }),
            };
            visit(lane, column);
        }
    }

    pub fn is_valid(&self, face_count: usize) -> bool {
        let is_valid = |cap: &Cap| cap.mesh.is_valid() && all_below(&cap.faces, face_count);
        is_valid(&self.top) && is_valid(&self.bottom) && self.shadow.is_valid()
    }
}
