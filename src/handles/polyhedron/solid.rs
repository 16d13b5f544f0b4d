//! Membership in a hull that has a volume.
//!
//! A point is as far outside as it is in front of any face. So each index only narrows down the
//! faces to test; their planes are then tested in floats, and exactly if that leaves doubt.

use super::Polyhedron;
use super::caps::{Caps, Column};
use super::cones::Cones;
use super::planes::{Block, Frame, Plane, WIDTH, greatest_height, height, into_blocks, rough_side};
use super::skeleton::Skeleton;
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, Boxed, Method, Options, Result, hooks, stored};
use crate::geom::space::side_of_plane;
use crate::geom::{Location, Point, Point3, greater};

/// Up to so many faces, all their planes are tested at once.
const MOST_SCANNED: usize = 128;
/// How many queries of a batch wait for memory together.
pub(super) const STAGE: usize = 64;

#[derive(Debug)]
pub(super) struct Solid {
    frame: Frame,
    index: Index,
    /// Empty for `Index::All`, which has them in its blocks.
    planes: Array<Plane>,
    kernels: Kernels,
}

#[derive(Debug)]
enum Index {
    /// For few faces, and for method SCAN.
    All(Array<Block>),
    /// For most hulls of many faces: constant time, and cheap to build.
    Cones(Cones),
    /// For the rest, such as wheels and spindles: logarithmic time.
    Caps(Boxed<Caps>),
}

stored!(Solid { frame, index, planes, kernels });
stored!(enum Index { 0 => All(blocks), 1 => Cones(cones), 2 => Caps(caps) });

impl Solid {
    #[inline(never)]
    pub fn new(
        frame: Frame,
        points: &[Point3],
        skeleton: &Skeleton,
        mut planes: &[Plane],
        options: &Options,
    ) -> Result<Self> {
        // The cheapest index that suits the hull is taken.
        let index = if planes.len() <= MOST_SCANNED || options.method == Method::Scan {
            Index::All(into_blocks(std::mem::take(&mut planes))?)
        } else if let Some(cones) = Cones::new(&frame, points, skeleton, planes)? {
            Index::Cones(cones)
        } else {
            Index::Caps(Boxed::new(Caps::new(points, skeleton, options)?)?)
        };
        let planes = Array::from_slice(planes)?;
        Ok(Self { frame, index, planes, kernels: Kernels::choose(options) })
    }

    #[cfg(target_arch = "x86_64")]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// In the frame's cube, how far a point can surely move along all the axes at once and stay in
    /// the hull. Nothing if the hull has many faces.
    #[cfg(target_arch = "x86_64")]
    pub fn depth(&self, mapped: [f64; 3]) -> Option<f32> {
        let Index::All(blocks) = &self.index else { return None };
        // A normal's components add up to 1 in magnitude, so such a move raises a height by as much.
        Some(-greatest_height(blocks, mapped.map(|part| part as f32)) - 2.0 * super::planes::ERROR)
    }

    #[inline(always)]
    pub fn locate(&self, hull: &Polyhedron, query: Point3) -> Location {
        match &self.index {
            _ if !self.frame.contains(query) => Location::Outside,
            // The kernel finds the blocks again, so that all its arguments fit in registers.
            Index::All(_) => self.kernels.vectorised_at(
                query.axes(),
                #[inline(always)]
                move |axes| match &self.index {
                    Index::All(blocks) => self.test_all(hull, blocks, axes.into()),
                    _ => Location::Outside,
                },
            ),
            Index::Cones(cones) => {
                // Only a point between its cell's two radii needs the cell's faces.
                let place = cones.place(self.frame.map(query));
                location(match cones.rough_side(place) {
                    0 => self.test(hull, cones.faces.of(place.0 as u32), query),
                    side => side,
                })
            }
            Index::Caps(caps) => self.locate_between(hull, caps, query.x, query.y, query.z),
        }
    }

    /// Locates a point of the box by the faces over and under it.
    #[inline(never)]
    fn locate_between(&self, hull: &Polyhedron, caps: &Caps, x: f64, y: f64, z: f64) -> Location {
        let query = Point3::new(x, y, z);
        let local = self.frame.local(query);
        if caps.any_faces().is_some_and(|faces| self.rough_side_of(faces, local) > 0) {
            return Location::Outside;
        }
        self.test_column(hull, caps.column(query.without(2)), &query, local)
    }

    /// The slices are equally long.
    #[inline(never)]
    pub fn locate_batch(&self, hull: &Polyhedron, queries: &[Point3], out: &mut [Location]) {
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // Only the queries in the box go on. `open` holds their numbers.
            let (mut open, mut count) = ([0; STAGE], 0);
            for (lane, &query) in queries.iter().enumerate() {
                // The queries are read in bursts, so the next stage's are fetched meanwhile.
                prefetch(queries, STAGE + lane);
                open[count % STAGE] = lane;
                count += usize::from(self.frame.contains(query));
            }
            out.fill(Location::Outside);
            match &self.index {
                Index::Cones(cones) => {
                    self.stage_cones(hull, cones, queries, &mut open[..count], out)
                }
                Index::Caps(caps) => self.stage_caps(hull, caps, queries, &mut open[..count], out),
                Index::All(blocks) => self.kernels.vectorised(
                    #[inline(always)]
                    || {
                        for &lane in &open[..count] {
                            out[lane] = self.test_all(hull, blocks, queries[lane]);
                        }
                    },
                ),
            }
        }
    }

    #[inline(never)]
    fn stage_caps(
        &self,
        hull: &Polyhedron,
        caps: &Caps,
        queries: &[Point3],
        open: &mut [usize],
        out: &mut [Location],
    ) {
        // Stage 1: keep open only the queries that may be behind two arbitrary faces.
        let (mut places, mut locals, mut count) = ([Point::default(); STAGE], [[0.0; 3]; STAGE], 0);
        let faces = caps.any_faces();
        for at in 0..open.len() {
            // Every query is written, and one that is outside is overwritten by the next.
            let (lane, query) = (open[at], queries[open[at]]);
            let local = self.frame.local(query);
            (open[count], places[count], locals[count]) = (lane, query.without(2), local);
            count += usize::from(faces.is_none_or(|faces| self.rough_side_of(faces, local) <= 0));
        }
        // Stages 2 and 3: each mesh locates them all, and then the faces found are tested.
        let mut columns = [None; STAGE];
        caps.columns(&places[..count], &mut columns);
        for ((&lane, &column), &local) in open[..count].iter().zip(&columns).zip(&locals) {
            out[lane] = self.test_column(hull, column, &queries[lane], local);
        }
    }

    #[inline]
    fn stage_cones(
        &self,
        hull: &Polyhedron,
        cones: &Cones,
        queries: &[Point3],
        open: &mut [usize],
        out: &mut [Location],
    ) {
        // Stage 1: fetch the cells' radii.
        let mut places = [(0, 0.0); STAGE];
        for &lane in &*open {
            places[lane] = cones.place(self.frame.map(queries[lane]));
            prefetch(&cones.shells, places[lane].0);
        }
        // Stage 2: keep open only the queries between them.
        let mut count = 0;
        for at in 0..open.len() {
            let lane = open[at];
            let side = cones.rough_side(places[lane]);
            (out[lane], open[count]) = (location(side), lane);
            count += usize::from(side == 0);
        }
        // Stages 3 and 4: fetch their planes, and test them.
        let faces = |lane: usize| cones.faces.of(places[lane].0 as u32);
        for &face in open[..count].iter().flat_map(|&lane| faces(lane)) {
            prefetch(&self.planes, face as usize);
        }
        for &lane in &open[..count] {
            out[lane] = location(self.test(hull, faces(lane), queries[lane]));
        }
    }

    /// The greater [`rough_side`] of two faces on which a point lies.
    #[inline(always)]
    fn rough_side_of(&self, [first, second]: [u32; 2], local: [f32; 3]) -> i32 {
        hooks::step();
        let planes = [self.planes[first as usize], self.planes[second as usize]];
        rough_side(greater(height(planes[0], local), height(planes[1], local)))
    }

    #[inline(always)]
    fn test_column(
        &self,
        hull: &Polyhedron,
        column: Option<Column>,
        query: &Point3,
        local: [f32; 3],
    ) -> Location {
        let Some(Column { faces, is_on_rim }) = column else { return Location::Outside };
        let side = match self.rough_side_of(faces, local) {
            0 => self.test(hull, &faces, *query),
            side => side,
        };
        // On the rim, a point between the two faces is in an upright one.
        location(side.max(if is_on_rim { 0 } else { -1 }))
    }

    /// The greatest side of any of the faces on which a point in the box lies.
    #[inline(never)]
    fn test(&self, hull: &Polyhedron, faces: &[u32], query: Point3) -> i32 {
        let local = self.frame.local(query);
        let height_over = |face: u32| {
            hooks::step();
            height(self.planes[face as usize], local)
        };
        match rough_side(faces.iter().map(|&face| height_over(face)).fold(f32::MIN, greater)) {
            0 => {
                // The point is surely behind the other faces, so only these can have it on or
                // before them.
                let unsure =
                    &mut faces.iter().copied().filter(|&at| rough_side(height_over(at)) == 0);
                test_exactly(hull, unsure, query)
            }
            side => side,
        }
    }

    /// Locates a point of the box by all the faces.
    #[inline(always)]
    fn test_all(&self, hull: &Polyhedron, blocks: &[Block], query: Point3) -> Location {
        location(match rough_side(greatest_height(blocks, self.frame.local(query))) {
            0 => self.test_all_exactly(hull, blocks, query),
            side => side,
        })
    }

    #[cold]
    #[inline(never)]
    fn test_all_exactly(&self, hull: &Polyhedron, blocks: &[Block], query: Point3) -> i32 {
        let local = self.frame.local(query);
        // No face is surely in front of the point, so only those in doubt can decide.
        let plane = |face: usize| blocks[face / WIDTH].map(|row| row[face % WIDTH]);
        let is_unsure = |&face: &u32| rough_side(height(plane(face as usize), local)) == 0;
        let faces = 0..hull.skeleton().faces.key_count() as u32;
        test_exactly(hull, &mut faces.filter(is_unsure), query)
    }

    pub fn is_valid(&self, face_count: usize) -> bool {
        self.frame.is_valid()
            && match &self.index {
                Index::All(blocks) => blocks.len() == face_count.div_ceil(WIDTH),
                _ if self.planes.len() != face_count => false,
                Index::Cones(cones) => cones.is_valid(face_count),
                Index::Caps(caps) => caps.is_valid(face_count),
            }
    }
}

#[cold]
#[inline(never)]
fn test_exactly(hull: &Polyhedron, faces: &mut dyn Iterator<Item = u32>, query: Point3) -> i32 {
    let side = |face| side_of_plane(hull.skeleton().triangle(hull.points(), face), query);
    faces.map(side).max().unwrap_or(-1)
}

#[inline(always)]
fn location(side: i32) -> Location {
    [Location::Inside, Location::Boundary, Location::Outside, Location::Outside]
        [(side + 1) as usize % 4]
}

#[cfg(test)]
mod tests {
    use super::super::Body;
    use super::*;

    /// The oracle tests rely on such shapes to reach each index.
    #[test]
    fn a_bowl_gets_cones_and_a_spindle_gets_caps() {
        let index = |points: Vec<[i32; 3]>| {
            let points: Vec<_> = points.iter().map(|at| at.map(f64::from).into()).collect();
            match Polyhedron::new(&points, &Options::default()).unwrap().indexes.body {
                Body::Solid(solid) => solid.index,
                Body::Flat(..) => panic!("it has a volume"),
            }
        };
        let bowl = (-6..=6).flat_map(|x| (-6..=6).map(move |y| [x, y, x * x + y * y]));
        assert!(matches!(index(bowl.collect()), Index::Cones(_)));
        let rim = (-90..=90).flat_map(|x| [[x, 8100 - x * x, 0], [x, x * x - 8100, 0]]);
        assert!(matches!(index(rim.chain([[1, 2, 70], [0, 0, -5]]).collect()), Index::Caps(_)));
    }
}
