//! Method HIERARCHY: Kirkpatrick, "Optimal search in planar subdivisions", 1983.
//!
//! The faces, the space between them and a frame are triangulated. Each round removes an independent
//! set of vertices of degree at most 8, and triangulates their holes. A new triangle links to the old
//! ones of its hole, which all meet at the removed vertex: its *star*. So a search needs only the
//! angle of the query round that vertex to step from a triangle to the one below it.

mod frame;
mod levels;
mod rounds;
mod star;
mod triangulation;

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::graph::{Graph, Place};
use super::monotone::RegularEdge;
use super::staging::{LANES, in_step};
use super::{every, is_none_or_below};
use crate::base::{Array, NoRoom, cpu, hooks, plain, stored};
use crate::geom::{NONE, Point, Probe};
use frame::{FramedPoint, turn};
pub use levels::HierarchyTriangle;
pub(crate) use levels::Levels;
use star::{MAX_DEGREE, Star};

/// What is under a triangle: a star's index or, from 2^31 up, a face of the graph.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Link(u32);

plain!(Link { 0 });

impl Link {
    const LEAF: u32 = 1 << 31;

    /// `NONE` stays as it is.
    const fn leaf(face: u32) -> Self {
        Self(face | Self::LEAF)
    }

    /// The face of a leaf, or `NONE`.
    #[inline]
    fn face(self) -> u32 {
        if self.0 == NONE { NONE } else { self.0 ^ Self::LEAF }
    }
}

/// A star as vertices of the graph, which only the exact test needs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct ExactStar {
    centre: u32,
    first_spoke: u32,
}

plain!(ExactStar { centre, first_spoke });

/// An edge from the centre of a star.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Spoke {
    end: u32,
    /// The graph's edge, if the spoke is one; else `NONE`.
    edge: u32,
}

plain!(Spoke { end, edge });

#[derive(Debug)]
pub(super) struct Hierarchy {
    /// One for each vertex, in the order of removal. So a star links only to earlier ones, and the
    /// last is the one under the frame.
    stars: Array<Star>,
    exact_stars: Array<ExactStar>,
    /// Star after star, each anticlockwise.
    spokes: Array<Spoke>,
    /// How many stars there are after each round.
    round_ends: Array<u32>,
}

stored!(Hierarchy { stars, exact_stars, spokes, round_ends });

impl Hierarchy {
    /// The graph's edges are in the order `ByStart`.
    pub fn new(graph: &Graph, diagonals: &[RegularEdge]) -> Result<Self, NoRoom> {
        rounds::build(graph, diagonals)
    }

    /// Whether a hierarchy from saved bytes names only parts of the graph and faces below
    /// `face_count`, and its links all go to earlier stars. A search tolerates any centre or bearing.
    pub fn is_valid(&self, graph: &Graph, face_count: u32) -> bool {
        let (count, edge_count) = (graph.points.len(), graph.edges.len() as u32);
        // The exact test reads a star's spokes up to the first of the next star, so each degree is
        // checked.
        let spoke_ends = self.exact_stars.iter().skip(1).map(|next| next.first_spoke);
        self.stars.len() == count
            && self.exact_stars.len() == count
            && self.round_ends.len() <= count
            && self.spokes.len() < NONE as usize
            && every(self.stars.iter().zip(0..), |(star, index)| {
                every(star.links(), |link| {
                    (link.0 < index) | is_none_or_below(link.face(), face_count)
                })
            })
            && every(
                self.exact_stars.iter().zip(spoke_ends.chain([self.spokes.len() as u32])),
                |(star, end)| {
                    let degree = end.saturating_sub(star.first_spoke) as usize;
                    ((star.centre as usize) < count) & (3..=MAX_DEGREE).contains(&degree)
                },
            )
            && every(&self.spokes, |spoke| {
                ((spoke.end as usize) < count + 3) & is_none_or_below(spoke.edge, edge_count)
            })
    }

    /// What is under the frame: the last star, or with no vertex, the leaf of no face.
    #[inline]
    fn root(&self) -> Link {
        Link((self.stars.len() as u32).wrapping_sub(1))
    }

    #[inline]
    pub fn probe(&self, graph: &Graph, query: Point) -> Probe {
        // Adding 0 turns -0 into 0, whose sign a bearing would otherwise take for a half-plane.
        let query = Point::new(query.x, query.y + 0.0);
        let mut link = self.root();
        while let Some(star) = self.stars.get(link.0 as usize) {
            // Fetch the likely next stars while choosing among them. Most stars have four triangles.
            for next in &star.links()[..4] {
                cpu::prefetch(&self.stars, next.0.min(link.0) as usize);
            }
            match self.find_sector(graph, link, star, query) {
                Continue(sector) => link = star.link(sector),
                Break(place) => return graph.probe(place),
            }
        }
        Probe::inside(link.face())
    }

    /// [`Self::probe`] for up to [`LANES`] queries.
    #[inline(never)]
    pub fn probe_together(&self, graph: &Graph, queries: &[Point], out: &mut [Probe]) {
        let (stars, out) = (&self.stars[..], &mut out[..queries.len()]);
        // A star holds all that its test needs, so there is nothing more to fetch. Links go only to
        // earlier stars, so the searches end by themselves.
        in_step(
            &mut [self.root(); LANES][..queries.len()],
            u32::MAX,
            |_| (),
            |lane, link| {
                // A leaf is noticed only at the next turn, where the branch need not wait for a test.
                let Some(star) = stars.get(link.0 as usize) else {
                    out[lane] = Probe::inside(link.face());
                    return false;
                };
                let query = Point::new(queries[lane].x, queries[lane].y + 0.0);
                match self.find_sector(graph, *link, star, query) {
                    Continue(sector) => {
                        let next = star.link(sector);
                        cpu::prefetch(stars, next.0.min(link.0) as usize);
                        *link = next;
                        true
                    }
                    Break(place) => {
                        out[lane] = graph.probe(place);
                        false
                    }
                }
            },
        );
    }

    /// Finds the triangle of a star that holds the query, as the number of spokes before it. A query
    /// at a vertex or on an edge of the graph is sure to meet that vertex or edge as a centre or a
    /// spoke, and stops there. The query's y must not be -0.
    #[inline(always)]
    fn find_sector(
        &self,
        graph: &Graph,
        link: Link,
        star: &Star,
        query: Point,
    ) -> ControlFlow<Place, usize> {
        hooks::step();
        match star.spokes_before(query) {
            Ok(count) => Continue(count),
            Err(doubt) => self.count_exactly(graph, link.0 as usize, doubt, query),
        }
    }

    /// How many spokes have a smaller angle than the query, given the spokes in doubt.
    #[cold]
    #[inline(never)]
    fn count_exactly(
        &self,
        graph: &Graph,
        star: usize,
        doubt: Range<usize>,
        query: Point,
    ) -> ControlFlow<Place, usize> {
        // The query may be the centre itself, which has no angle.
        let vertex = self.exact_stars[star].centre;
        let centre = graph.point(vertex);
        if query == centre {
            return Break(Place::Vertex(vertex));
        }
        let (spokes, query) = (self.spokes_of(star), FramedPoint::Finite(query));
        // The first spoke in doubt that is not before the query ends its triangle.
        for (index, spoke) in spokes.iter().enumerate().take(doubt.end).skip(doubt.start) {
            let end = FramedPoint::of(&graph.points, spoke.end);
            if end == query {
                return Break(Place::Vertex(spoke.end));
            }
            // Angles in different half-planes are ordered by those, and others by the turn between.
            let side = match i32::from(query.is_over(centre)) - i32::from(end.is_over(centre)) {
                0 => turn(FramedPoint::Finite(centre), end, query),
                side => side,
            };
            if side == 0 && spoke.edge != NONE {
                return Break(Place::Edge(spoke.edge));
            }
            // A query on a spoke that is no edge of the graph may go to either side of it.
            if side <= 0 {
                return Continue(index);
            }
        }
        Continue(doubt.end.min(spokes.len()))
    }

    fn spokes_of(&self, star: usize) -> &[Spoke] {
        // A star's spokes end where the next star's start, and the last star's with the array.
        let start = |star: usize| self.exact_stars.get(star).map(|star| star.first_spoke as usize);
        let [start, end] = [star, star + 1].map(|star| start(star).unwrap_or(self.spokes.len()));
        &self.spokes[start..end]
    }

    /// The rounds, and the triangles of all levels. Each triangle but the frame follows one spoke.
    pub fn extent(&self) -> (u32, u32) {
        (self.round_ends.len() as u32, self.spokes.len() as u32 + 1)
    }
}
