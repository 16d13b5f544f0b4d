//! The planar graph of a shape, and the location methods over it.

mod bundle;
mod chains;
mod graph;
mod hierarchy;
mod monotone;
mod offline;
mod segments;
mod slabs;
mod sweep;
mod trapezoids;
mod tree;

pub use offline::Swept;
pub(crate) use offline::sweep_queries;

use crate::base::{Buf, Method, NoRoom, Result, answer_each, search_levels};
use crate::geom::{NONE, Point, Probe, Shape};
use chains::Chains;
use graph::{Graph, Place};
use hierarchy::Hierarchy;
use segments::Segments;
pub(crate) use slabs::{SlabSweep, Slabs};
use sweep::Sweep;
use trapezoids::Trapezoids;

/// A shape without crossing edges or overlapping faces, under one of the four classic methods.
#[derive(Debug)]
pub(crate) struct Planar {
    graph: Graph,
    search: Search,
}

#[derive(Debug)]
enum Search {
    Hierarchy(Hierarchy),
    Slabs(Slabs),
    Chains(Chains),
    Trapezoids(Trapezoids),
}

impl Planar {
    /// Of the faces that are not void, or some of them, in rising order. Builds the hierarchy unless
    /// the method is one of the other three.
    pub fn new(shape: &Shape, faces: &[u32], method: Method) -> Result<Self> {
        let sweep = Sweep::new(Segments::of_faces(shape, faces)?)?;
        let (graph, diagonals) = sweep.finish(|face| shape.face_number(face))?;
        let search = match method {
            Method::Slabs => Search::Slabs(Slabs::new(&graph)?),
            Method::Chains => Search::Chains(Chains::new(&graph, &diagonals)?),
            Method::Trapezoids => Search::Trapezoids(Trapezoids::new(&graph)?),
            _ => Search::Hierarchy(Hierarchy::new(&graph, &diagonals)?),
        };
        Ok(Self { graph, search })
    }

    /// Slabs that answer only [`Self::ray`], and so take overlapping faces.
    pub fn for_rays(shape: &Shape) -> Result<Self> {
        let (graph, _) = Sweep::new(Segments::of_shape(shape)?.unfilled())?.finish(|face| face)?;
        Ok(Self { search: Search::Slabs(Slabs::new(&graph)?), graph })
    }

    /// Whether [`Self::ray`] answers under a method.
    pub const fn has_rays(method: Method) -> bool {
        matches!(method, Method::Slabs | Method::Chains | Method::Trapezoids)
    }

    /// `query` is finite.
    pub fn probe(&self, query: Point) -> Probe {
        match &self.search {
            Search::Hierarchy(hierarchy) => hierarchy.probe(&self.graph, query),
            _ => self.place(query).map_or(Probe::NOTHING, |place| self.graph.probe(place)),
        }
    }

    /// [`Self::probe`] for each query. All are finite.
    pub fn probe_batch(&self, queries: &[Point], out: &mut [Probe]) {
        match &self.search {
            Search::Hierarchy(hierarchy) => hierarchy.probe_batch(&self.graph, queries, out),
            _ => answer_each(queries, out, |query| self.probe(query)),
        }
    }

    /// The lowest-numbered edge through the first point where the closed vertical ray from `query`,
    /// which is finite, meets a face that is not void; or `NONE`. `None` under the hierarchy.
    pub fn ray(&self, query: Point, upwards: bool) -> Option<u32> {
        Some(self.graph.number(self.graph.first_met(query, self.place(query)?, upwards)))
    }

    /// `None` under the hierarchy, whose triangles do not know the edges above and below them.
    fn place(&self, query: Point) -> Option<Place> {
        match &self.search {
            Search::Hierarchy(_) => None,
            Search::Slabs(slabs) => Some(slabs.place(&self.graph, query)),
            Search::Chains(chains) => Some(chains.place(&self.graph, query)),
            Search::Trapezoids(trapezoids) => Some(trapezoids.place(&self.graph, query)),
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        match &self.search {
            Search::Hierarchy(hierarchy) => hierarchy.extent(),
            Search::Slabs(slabs) => slabs.extent(),
            Search::Chains(chains) => chains.extent(&self.graph),
            Search::Trapezoids(trapezoids) => trapezoids.extent(),
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.graph.memory()
            + match &self.search {
                Search::Hierarchy(hierarchy) => hierarchy.memory(),
                Search::Slabs(slabs) => slabs.memory(),
                Search::Chains(chains) => chains.memory(),
                Search::Trapezoids(trapezoids) => trapezoids.memory(),
            }
    }
}

/// The graph of bare segments, and the lowest of the caller's indices for each of its vertices.
pub(crate) fn graph_of_segments(
    points: &[Point],
    ends: impl Iterator<Item = [u32; 2]> + Clone,
) -> Result<(Graph, Buf<u32>)> {
    let (segments, indices) = Segments::bare(points, ends)?;
    Ok((Sweep::new(segments)?.finish(|face| face)?.0, indices))
}

/// The index that the next node will have, if it fits.
fn next_id<T>(nodes: &[T]) -> Result<u32, NoRoom> {
    u32::try_from(nodes.len()).ok().filter(|&id| id < NONE - 2).ok_or(NoRoom::TooLarge)
}
