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

use super::lines::Line;
use super::tree::TrapezoidTree;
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
    pub fn new(shape: &Shape, face: u32) -> Result<Option<Self>> {
        // Step 1: find the crossings.
        let Some(bends) = find_bends(shape, face)? else { return Ok(None) };

        // Step 2: copy the rings with those vertices added, and make the slivers.
        let (mut bent, mut slivers) = (Rings::default(), Rings::default());
        let (mut rest, mut position) = (&bends[..], 0);
        for ring in shape.face_rings(face) {
            for edge in shape.ring_edges(ring) {
                let count = rest.iter().take_while(|bend| bend.edge == position).count();
                let added = rest[..count].iter().map(|bend| bend.point);
                bent.points.push(edge.from)?;
                bent.points.extend(added.clone())?;
                // A crossing that needed no rounding leaves no sliver.
                if added.clone().any(|point| orient(edge.from, edge.to, point) != 0) {
                    slivers.points.extend([edge.from, edge.to])?;
                    slivers.points.extend(added.rev())?;
                    slivers.close()?;
                }
                (rest, position) = (&rest[count..], position + 1);
            }
            bent.close()?;
        }

        // Step 3: index both.
        let bent = match bent
            .into_polygon(shape)
            .and_then(|all| Planar::new(&all, &[0], Method::Hierarchy))
        {
            Err(error) if error.status() == Status::InvalidGeometry => return Ok(None),
            result => result?,
        };
        let slivers = TrapezoidTree::new(&slivers.into_polygon(shape)?, &[0])?;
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
    pub fn merge_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        let mut bent = [Probe::NOTHING; super::LANES];
        self.bent.probe_batch(queries, &mut bent[..queries.len()]);
        for ((out, &query), bent) in out.iter_mut().zip(queries).zip(bent) {
            *out = out.merge(self.correct(shape, query, bent));
        }
    }

    /// The true answer, given the bent face's.
    fn correct(&self, shape: &Shape, query: Point, bent: Probe) -> Probe {
        if self.slivers.probe(shape, query) == Probe::NOTHING {
            let renumber = |face: u32| if face == NONE { NONE } else { self.face };
            return Probe { touched: renumber(bent.touched), owner: renumber(bent.owner) };
        }
        let mut probe = Probe::NOTHING;
        probe.include(self.face, shape.winding(self.face, query), shape.fill_rule);
        probe
    }

    pub fn extent(&self) -> (u32, u32) {
        super::add_extents(self.bent.extent(), self.slivers.extent())
    }
}

/// Two bends for each crossing, in the order of the face's edges and then along each. Nothing if there
/// are too many.
fn find_bends(shape: &Shape, face: u32) -> Result<Option<Buf<Bend>>> {
    let corners = shape.face_edges(face).map(|edge| [edge.corner, edge.next_corner]);
    let ends = Buf::collect(corners.map(|[from, to]| [shape.vertex(from), shape.vertex(to)]))?;
    let Some(suspects) = crossing_segments(shape.points(), &ends, MOST_SUSPECTS)? else {
        return Ok(None);
    };
    let points_of = |edge: u32| {
        let [from, to] = ends[edge as usize];
        [shape.points()[from as usize], shape.points()[to as usize]]
    };
    let line_of = |edge: u32| match points_of(edge) {
        [from, to] if from <= to => Line { from, to },
        [to, from] => Line { from, to },
    };

    // Every crossing has a suspect in it. One between two suspects counts only for the later.
    let mut bends = Buf::new();
    for (rank, &suspect) in suspects.iter().enumerate() {
        let line = line_of(suspect);
        for other in (0..ends.len() as u32).filter(|&other| line.crosses(&line_of(other))) {
            if !suspects[rank..].contains(&other) {
                let point = intersection(points_of(suspect), points_of(other));
                bends.extend([suspect, other].map(|edge| Bend { edge, point }))?;
            }
            if bends.len() > 2 * MOST_CROSSINGS {
                return Ok(None);
            }
        }
    }
    // Along an edge, go by the coordinate that changes more. Halves keep the difference finite.
    let progress = |bend: &Bend| {
        let [from, to] = points_of(bend.edge);
        let (run, rise) = (to.x / 2.0 - from.x / 2.0, to.y / 2.0 - from.y / 2.0);
        let along_x = run.abs() > rise.abs();
        if along_x { bend.point.x * run.signum() } else { bend.point.y * rise.signum() }
    };
    bends.quicksort_by(|a, b| a.edge.cmp(&b.edge).then(progress(a).total_cmp(&progress(b))));
    Ok(Some(bends))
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
    fn close(&mut self) -> Result<(), NoRoom> {
        let start = std::mem::replace(&mut self.closed, self.points.len());
        self.sizes.push((self.closed - start) as u32)
    }

    /// A polygon with the fill rule of `shape`.
    fn into_polygon(self, shape: &Shape) -> Result<Shape> {
        Shape::polygon(self.points, Some(self.sizes), shape.fill_rule)
    }
}
