//! Membership in a hull that has a volume.
//!
//! Seen along z, the faces that look up tile the hull's shadow, and so do those that look down. A
//! point is in the hull if it is under the one face and over the other at its place. A hull of few
//! faces tests all their planes at once instead, and one of many asks its voxels first.

use std::array::from_fn;

use super::build::Face;
use super::planes::{Block, Frame, Plane, WIDTH, greatest_height, height, rough_side};
use super::voxels::Voxels;
use crate::base::cpu::Kernels;
use crate::base::{Boxed, Buf, FillRule, Method, Options, Result};
use crate::geom::space::side_of_plane;
use crate::geom::{Location, NONE, Point, Point3, RingSizes, Shape, orient};
use crate::handles::mesh::Mesh;
use crate::handles::polygon::Polygon;

/// Up to here, testing every plane is faster than locating twice.
const MOST_SCANNED: usize = 128;
/// How many queries of a batch are located at once.
const STAGE: usize = 32;

#[derive(Debug)]
pub(super) struct Solid {
    frame: Frame,
    /// The corners of the faces that look up, then of those that look down, then of the rest.
    triangles: Buf<[u32; 3]>,
    /// All the planes, unless there are `caps`.
    blocks: Buf<Block>,
    caps: Option<Boxed<Caps>>,
    kernels: Kernels,
}

#[derive(Debug)]
struct Caps {
    voxels: Voxels,
    meshes: [Mesh; 2],
    /// Where each mesh's faces start in `triangles`.
    starts: [u32; 2],
    planes: Buf<Plane>,
    /// Its boundary is where the hull has upright faces, or its two caps meet.
    shadow: Polygon,
}

impl Solid {
    pub fn new(points: &[Point3], faces: &[Face], options: &Options) -> Result<Self> {
        let frame = Frame::new(points);
        let (mut triangles, mut ends) = (Buf::with_capacity(faces.len())?, [0; 3]);
        for (end, facing) in ends.iter_mut().zip([1, -1, 0]) {
            let group = faces.iter().filter(|face| {
                let [a, b, c] = face.triangle(points).map(|point| point.without(2));
                orient(a, b, c) == facing
            });
            triangles.extend(group.map(|face| face.vertices))?;
            *end = triangles.len();
        }
        let plane = |corners: &[u32; 3]| frame.plane(corners.map(|corner| points[corner as usize]));
        let planes = Buf::collect(triangles.iter().map(plane))?;
        let (mut blocks, mut caps) = (Buf::new(), None);
        if faces.len() <= MOST_SCANNED || options.method == Method::Scan {
            let block =
                |planes: &[Plane]| from_fn(|row| from_fn(|lane| planes[lane % planes.len()][row]));
            blocks = Buf::collect(planes.chunks(WIDTH).map(block))?;
        } else {
            let options = Options { portable: options.portable, ..Options::default() };
            let flat = || points.iter().map(|point| point.without(2));
            let cap = |triangles: &[[u32; 3]]| {
                let indices = Some(Buf::from_slice(triangles.as_flattened())?);
                let shape = Shape::mesh(
                    Buf::collect(flat())?,
                    indices,
                    RingSizes::Each(3),
                    None,
                    FillRule::EvenOdd,
                );
                Mesh::from_shape(shape?, &options)
            };
            caps = Some(Boxed::new(Caps {
                voxels: Voxels::new(&planes)?,
                meshes: [cap(&triangles[..ends[0]])?, cap(&triangles[ends[0]..ends[1]])?],
                starts: [0, ends[0] as u32],
                planes,
                shadow: super::outline(flat())?.0,
            })?);
        }
        Ok(Self { frame, triangles, blocks, caps, kernels: Kernels::choose(options) })
    }

    #[inline(always)]
    pub fn locate(&self, points: &Buf<Point3>, query: Point3) -> Location {
        let Some(caps) = &self.caps else {
            return self.kernels.vectorised_at(
                query.axes(),
                #[inline(always)]
                move |axes| self.scan(points, axes.into()),
            );
        };
        match self.glance(caps, query) {
            Location::Boundary => self.locate_in_caps(points, caps, query),
            settled => settled,
        }
    }

    /// `Boundary` if the point is too near the surface to tell.
    #[inline(always)]
    fn glance(&self, caps: &Caps, query: Point3) -> Location {
        if self.frame.contains(query) {
            caps.voxels.at(self.frame.local(query))
        } else {
            Location::Outside
        }
    }

    #[inline(never)]
    fn locate_in_caps(&self, points: &[Point3], caps: &Caps, query: Point3) -> Location {
        let probes = caps.meshes.each_ref().map(|mesh| mesh.probe(query.without(2)));
        let is_on_edge = probes[0].touched != NONE;
        self.between(points, caps, query, probes.map(|probe| probe.face()), is_on_edge)
    }

    pub fn locate_batch(&self, points: &[Point3], queries: &[Point3], out: &mut [Location]) {
        assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
        let Some(caps) = &self.caps else {
            return self.kernels.vectorised(
                #[inline(always)]
                || {
                    for (&query, result) in queries.iter().zip(out) {
                        *result = self.scan(points, query);
                    }
                },
            );
        };
        let (mut flat, mut faces) = ([Point::default(); STAGE], [[NONE; STAGE]; 2]);
        let (mut open, mut next) = ([0; STAGE], 0);
        while next < queries.len() {
            let mut count = 0;
            while count < STAGE && next < queries.len() {
                out[next] = self.glance(caps, queries[next]);
                (open[count], flat[count]) = (next, queries[next].without(2));
                count += usize::from(out[next] == Location::Boundary);
                next += 1;
            }
            for (mesh, faces) in caps.meshes.iter().zip(&mut faces) {
                mesh.locate_strictly(&flat[..count], &mut faces[..count]);
            }
            for (lane, &at) in open[..count].iter().enumerate() {
                out[at] = match [faces[0][lane], faces[1][lane]] {
                    found if found.contains(&Mesh::ON_EDGE) => {
                        self.locate_in_caps(points, caps, queries[at])
                    }
                    found => self.between(points, caps, queries[at], found, false),
                };
            }
        }
    }

    /// The location of a point in the box, given the face of each cap at its place.
    #[inline(always)]
    fn between(
        &self,
        points: &[Point3],
        caps: &Caps,
        query: Point3,
        found: [u32; 2],
        is_on_edge: bool,
    ) -> Location {
        if found[0] == NONE {
            return Location::Outside;
        }
        let faces = [0, 1].map(|cap| (caps.starts[cap] + found[cap]) as usize);
        let local = self.frame.local(query);
        let [top, bottom] = faces.map(|face| rough_side(height(caps.planes[face], local)));
        let mut side = top.max(bottom);
        if side == 0 {
            side = self.exact_side(points, query, faces.into_iter());
        }
        if is_on_edge && caps.shadow.locate(query.without(2)) == Location::Boundary {
            side = side.max(0);
        }
        location(side)
    }

    #[inline(always)]
    fn scan(&self, points: &[Point3], query: Point3) -> Location {
        if !self.frame.contains(query) {
            return Location::Outside;
        }
        location(match rough_side(greatest_height(&self.blocks, self.frame.local(query))) {
            0 => self.settle_scan(points, query),
            side => side,
        })
    }

    #[cold]
    #[inline(never)]
    fn settle_scan(&self, points: &[Point3], query: Point3) -> i32 {
        let local = self.frame.local(query);
        let plane = |face: usize| self.blocks[face / WIDTH].map(|row| row[face % WIDTH]);
        let unsure =
            (0..self.triangles.len()).filter(|&face| rough_side(height(plane(face), local)) == 0);
        self.exact_side(points, query, unsure)
    }

    #[cold]
    #[inline(never)]
    fn exact_side(
        &self,
        points: &[Point3],
        query: Point3,
        faces: impl Iterator<Item = usize>,
    ) -> i32 {
        let triangle = |face: usize| self.triangles[face].map(|corner| points[corner as usize]);
        faces.map(|face| side_of_plane(triangle(face), query)).max().unwrap_or(-1)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        let caps = self.caps.as_ref().map_or(0, |caps| {
            let handles = caps.meshes[0].memory() + caps.meshes[1].memory() + caps.shadow.memory();
            size_of::<Caps>() - size_of::<([Mesh; 2], Polygon)>()
                + handles
                + caps.planes.memory()
                + caps.voxels.memory()
        });
        self.triangles.memory() + self.blocks.memory() + caps
    }
}

#[inline(always)]
fn location(side: i32) -> Location {
    [Location::Inside, Location::Boundary, Location::Outside, Location::Outside]
        [(side + 1) as usize % 4]
}
