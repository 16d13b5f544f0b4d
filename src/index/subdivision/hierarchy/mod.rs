//! Method HIERARCHY: Kirkpatrick, "Optimal search in planar subdivisions", 1983.
//!
//! The faces, the gaps and a frame are triangulated. Each round removes an independent set of
//! vertices of degree at most 8, and triangulates their holes. A new triangle links to the old ones
//! of its hole, which all meet at the removed vertex: its *star*. So a search needs only the angle
//! of the query round that vertex to step from a triangle to the one below it.

mod frame;
mod rounds;
mod star;
mod triangulation;

use std::ops::ControlFlow::{self, Break, Continue};

use super::graph::{Graph, Place};
use super::monotone::{Regular, Strand};
use crate::base::{Buf, NoRoom, cpu, hooks};
use crate::geom::{NONE, Point, Probe};
use frame::{Site, turn};
use star::Star;

/// How many searches of a batch are under way at once.
const LANES: usize = 64;

/// What is under a triangle: a star's index or, from 2^31 up, a face of the graph.
#[derive(Clone, Copy, Debug)]
struct Link(u32);

impl Link {
    /// `NONE` stays as it is.
    const fn leaf(face: u32) -> Self {
        Self(face | 1 << 31)
    }

    #[inline]
    fn probe(self) -> Probe {
        Probe { touched: NONE, owner: if self.0 == NONE { NONE } else { self.0 & !(1 << 31) } }
    }
}

/// What the exact test needs to know of a star.
#[derive(Clone, Copy, Debug)]
struct Wheel {
    centre: u32,
    first_spoke: u32,
}

#[derive(Clone, Copy, Debug)]
struct Spoke {
    end: u32,
    /// The graph's edge, if the spoke is one; else `NONE`.
    edge: u32,
}

#[derive(Debug)]
pub(super) struct Hierarchy {
    /// One for each vertex, in the order of removal.
    stars: Buf<Star>,
    wheels: Buf<Wheel>,
    spokes: Buf<Spoke>,
    /// What is under the frame.
    root: Link,
    rounds: u32,
}

impl Hierarchy {
    const EMPTY: Self = Self {
        stars: Buf::new(),
        wheels: Buf::new(),
        spokes: Buf::new(),
        root: Link::leaf(NONE),
        rounds: 0,
    };

    pub fn new(graph: &Graph, diagonals: &[Strand]) -> Result<Self, NoRoom> {
        if graph.points.is_empty() {
            return Ok(Self::EMPTY);
        }
        rounds::Builder::new(graph, Regular::new(graph, diagonals)?)?.finish()
    }

    #[inline]
    pub fn probe(&self, graph: &Graph, query: Point) -> Probe {
        let query = Point::new(query.x, query.y + 0.0);
        let mut link = self.root;
        while let Some(star) = self.stars.get(link.0 as usize) {
            match self.descend(graph, link, star, query) {
                Continue(next) => link = next,
                Break(place) => return graph.probe(place),
            }
        }
        link.probe()
    }

    /// Takes the searches down a step at a time each, so that their waits for memory overlap.
    pub fn probe_batch(&self, graph: &Graph, queries: &[Point], out: &mut [Probe]) {
        for (queries, out) in queries.chunks(LANES).zip(out.chunks_mut(LANES)) {
            let mut searches: [_; LANES] = std::array::from_fn(|lane| (lane as u32, self.root));
            let mut count = queries.len();
            while count > 0 {
                for index in 0..std::mem::take(&mut count) {
                    let (lane, link) = searches[index];
                    let Some(star) = self.stars.get(link.0 as usize) else {
                        out[lane as usize] = link.probe();
                        continue;
                    };
                    let query = queries[lane as usize];
                    match self.descend(graph, link, star, Point::new(query.x, query.y + 0.0)) {
                        Continue(next) => {
                            cpu::prefetch(&self.stars, next.0 as usize);
                            searches[count] = (lane, next);
                            count += 1;
                        }
                        Break(place) => out[lane as usize] = graph.probe(place),
                    }
                }
            }
        }
    }

    /// Finds the triangle of a star that holds the query. A query at a vertex or on an edge of the
    /// graph is sure to meet that vertex or edge as a centre or a spoke, and stops there.
    #[inline(always)]
    fn descend(
        &self,
        graph: &Graph,
        link: Link,
        star: &Star,
        query: Point,
    ) -> ControlFlow<Place, Link> {
        hooks::step();
        match star.spokes_before(query) {
            [surely, maybe] if surely == maybe => Continue(star.link(surely)),
            doubt => {
                Continue(star.link(self.count_exactly(graph, link.0 as usize, doubt, query)?))
            }
        }
    }

    /// How many spokes have a smaller angle than the query, given bounds on that number.
    #[cold]
    #[inline(never)]
    fn count_exactly(
        &self,
        graph: &Graph,
        star: usize,
        [least, most]: [usize; 2],
        query: Point,
    ) -> ControlFlow<Place, usize> {
        let wheel = self.wheels[star];
        let centre = graph.point(wheel.centre);
        if query == centre {
            return Break(Place::Vertex(wheel.centre));
        }
        let end =
            self.wheels.get(star + 1).map_or(self.spokes.len(), |next| next.first_spoke as usize);
        let spokes = &self.spokes[wheel.first_spoke as usize..end];
        let (most, query) = (most.min(spokes.len()), Site::Finite(query));
        for (index, spoke) in (least..).zip(&spokes[least..most]) {
            let end = Site::of(&graph.points, spoke.end);
            if end == query {
                return Break(Place::Vertex(spoke.end));
            }
            let side = match i32::from(query.is_over(centre)) - i32::from(end.is_over(centre)) {
                0 => turn(Site::Finite(centre), end, query),
                side => side,
            };
            if side == 0 && spoke.edge != NONE {
                return Break(Place::Edge(spoke.edge));
            }
            if side <= 0 {
                return Continue(index);
            }
        }
        Continue(most)
    }

    /// The rounds, and the triangles of all levels. Each triangle but the frame follows one spoke.
    pub fn extent(&self) -> (u32, u32) {
        (self.rounds, self.spokes.len() as u32 + 1)
    }

    pub fn memory(&self) -> usize {
        self.stars.memory() + self.wheels.memory() + self.spokes.memory()
    }
}
