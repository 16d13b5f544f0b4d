//! A large face whose own edges cross in at most a few places, put in the hierarchy all the same.
//!
//! Each crossing is rounded to doubles and becomes a vertex of both its edges, so that they only touch
//! there. That bends the edges a very little. The true face is the bent one plus a *sliver* for each
//! bent edge: the ring that goes out along the edge and back along its bent copy.
//!
//! ```text
//!   a ------------------- b    the true edge
//!       ---__     __---
//!            --p--             the bent edge, through the rounded crossing p
//! ```
//!
//! Winding numbers add up, so the bent face gives the exact answer wherever the slivers give nothing.
//! Only a query on a crossing edge, or within rounding of one, has to scan the face.

use std::cmp::Ordering;

use super::lines::Line;
use super::tree::TrapezoidTree;
use crate::base::cpu::Kernels;
use crate::base::{Buf, Method, NoRoom, Result, Sort, Status, stored};
use crate::geom::{NONE, Point, Probe, Shape, orient};
use crate::index::subdivision::{Planar, crossing_segments, intersection};

/// The most edges that are tested against all the others.
const MOST_SUSPECTS: usize = 128;
const MOST_CROSSINGS: usize = 512;

#[derive(Debug)]
pub(super) struct UncrossedFace {
    face: u32,
    /// Both are of polygons, whose one face is 0.
    bent: Planar,
    slivers: TrapezoidTree,
}

stored!(UncrossedFace { face, bent, slivers });

/// A vertex to be added to an edge.
#[derive(Clone, Copy)]
struct Bend {
    /// The edge's position among those of the face.
    edge: u32,
    point: Point,
}

impl UncrossedFace {
    /// Nothing if there are many crossings, or if bending the edges makes new ones.
    #[inline(never)]
    pub fn new(shape: &Shape, face: u32) -> Result<Option<Self>> {
        // Step 1: find the crossings.
        let edges = FaceEdges::new(shape, face)?;
        let Some(bends) = edges.find_bends()? else { return Ok(None) };

        // Step 2: copy the rings with those vertices added, and make the slivers.
        let (mut bent, mut slivers) = (Rings::default(), Rings::default());
        let (mut rest, mut edge) = (&bends[..], 0);
        for ring in shape.face_rings(face) {
            for _ in shape.ring_corners(ring) {
                let [from, to] = edges.ends_of(edge);
                let added;
                (added, rest) =
                    rest.split_at(rest.iter().take_while(|bend| bend.edge == edge).count());
                bent.add(from, added.iter())?;
                // A crossing that needed no rounding leaves no sliver.
                if added.iter().any(|bend| orient(from, to, bend.point) != 0) {
                    // The sliver goes out along the true edge, and back through the bends.
                    slivers.points.push(from)?;
                    slivers.add(to, added.iter().rev())?;
                    slivers.close()?;
                }
                edge += 1;
            }
            bent.close()?;
        }
        drop(edges);

        // Step 3: index both.
        let bent = match bent
            .into_polygon(shape)
            .and_then(|all| Planar::new(&all, &[0], Method::Hierarchy))
        {
            // A bent edge may have come to cross one that the true edge only passed.
            Err(error) if error.status() == Status::InvalidGeometry => return Ok(None),
            result => result?,
        };
        // The slivers are too few to gain from vectors.
        let slivers = TrapezoidTree::new(&slivers.into_polygon(shape)?, &[0], Kernels::Portable)?;
        Ok(Some(Self { face, bent, slivers }))
    }

    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.face < shape.face_count() && self.bent.is_valid(shape) && self.slivers.is_valid(shape)
    }

    /// The query is finite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        self.correct(shape, query, self.bent.probe(query))
    }

    /// Merges the answers to up to [`super::LANES`] queries into `out`.
    #[inline(never)]
    pub fn merge_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        let mut bent = [Probe::NOTHING; super::LANES];
        self.bent.probe_batch(queries, &mut bent[..queries.len()]);
        for ((out, &query), bent) in out.iter_mut().zip(queries).zip(bent) {
            *out = out.merge(self.correct(shape, query, bent));
        }
    }

    /// The true answer, given the bent face's.
    #[inline(never)]
    fn correct(&self, shape: &Shape, query: Point, bent: Probe) -> Probe {
        // Clear of every sliver, the true face and the bent one have the same winding number.
        if self.slivers.probe(shape, query) == Probe::NOTHING {
            let renumber = |face: u32| if face == NONE { NONE } else { self.face };
            return Probe { touched: renumber(bent.touched), owner: renumber(bent.owner) };
        }
        // In or on a sliver, only the true edges can tell.
        let mut probe = Probe::NOTHING;
        probe.include(self.face, shape.winding(self.face, query), shape.fill_rule);
        probe
    }

    pub fn extent(&self) -> (u32, u32) {
        super::add_extents(self.bent.extent(), self.slivers.extent())
    }
}

/// The edges of one face, ring by ring.
struct FaceEdges<'a> {
    points: &'a [Point],
    ends: Buf<[u32; 2]>,
}

impl<'a> FaceEdges<'a> {
    #[inline(never)]
    fn new(shape: &'a Shape, face: u32) -> Result<Self, NoRoom> {
        let mut ends = Buf::with_capacity(super::corner_count(shape, face))?;
        for ring in shape.face_rings(face).map(|ring| shape.ring_corners(ring)) {
            for corner in ring.clone() {
                let next = if corner + 1 == ring.end { ring.start } else { corner + 1 };
                ends.push([shape.vertex(corner), shape.vertex(next)])?;
            }
        }
        Ok(Self { points: shape.points(), ends })
    }

    #[inline(never)]
    fn ends_of(&self, edge: u32) -> [Point; 2] {
        self.ends[edge as usize].map(|vertex| self.points[vertex as usize])
    }

    fn line(&self, edge: u32) -> Line {
        match self.ends_of(edge) {
            [from, to] if from <= to => Line { from, to },
            [to, from] => Line { from, to },
        }
    }

    /// Two bends for each crossing, in the order of the edges and then along each. Nothing if there
    /// are too many.
    #[inline(never)]
    fn find_bends(&self) -> Result<Option<Buf<Bend>>> {
        let Some(suspects) = crossing_segments(self.points, &self.ends, MOST_SUSPECTS)? else {
            return Ok(None);
        };
        // Every crossing has a suspect in it. One between two suspects counts only for the later.
        let mut bends = Buf::new();
        for (rank, &suspect) in suspects.iter().enumerate() {
            let line = self.line(suspect);
            for other in
                (0..self.ends.len() as u32).filter(|&other| line.crosses(&self.line(other)))
            {
                if !suspects.iter().skip(rank).any(|&later| later == other) {
                    let point = intersection(self.ends_of(suspect), self.ends_of(other));
                    bends.extend_from_slice(&[suspect, other].map(|edge| Bend { edge, point }))?;
                }
                if bends.len() > 2 * MOST_CROSSINGS {
                    return Ok(None);
                }
            }
        }
        bends.quicksort_by(|a, b| self.order(a, b));
        Ok(Some(bends))
    }

    #[inline(never)]
    fn order(&self, a: &Bend, b: &Bend) -> Ordering {
        // Along an edge, go by the coordinate that changes more. Halves keep the difference finite.
        let [from, to] = self.ends_of(a.edge);
        let (run, rise) = (to.x / 2.0 - from.x / 2.0, to.y / 2.0 - from.y / 2.0);
        let progress = |bend: &Bend| match run.abs() > rise.abs() {
            true => bend.point.x * run.signum(),
            false => bend.point.y * rise.signum(),
        };
        a.edge.cmp(&b.edge).then(progress(a).total_cmp(&progress(b)))
    }
}

/// The rings of a polygon, as they are made.
#[derive(Default)]
struct Rings {
    points: Buf<Point>,
    sizes: Buf<u32>,
    /// How many of the points are in closed rings.
    closed: usize,
}

impl Rings {
    /// Adds a corner, and then some bends.
    fn add<'a>(
        &mut self,
        corner: Point,
        mut bends: impl Iterator<Item = &'a Bend>,
    ) -> Result<(), NoRoom> {
        self.points.push(corner)?;
        bends.try_for_each(|bend| self.points.push(bend.point))
    }

    #[inline(never)]
    fn close(&mut self) -> Result<(), NoRoom> {
        let start = std::mem::replace(&mut self.closed, self.points.len());
        self.sizes.push((self.closed - start) as u32)
    }

    /// A polygon with the fill rule of `shape`.
    #[inline(never)]
    fn into_polygon(self, shape: &Shape) -> Result<Shape> {
        Shape::polygon(self.points, Some(self.sizes), shape.fill_rule)
    }
}
