//! The planar graph of a shape, and the location methods over it.
//!
//! `segments` welds and sorts the shape's edges, and `sweep` turns them into the `graph`, refusing
//! crossings and overlaps. The slabs and the `trapezoids` are built straight from the graph. The
//! `chains` and the `hierarchy` first cut its regions into `monotone` pieces.

mod bundle;
mod chains;
mod crossing;
mod graph;
mod hierarchy;
mod monotone;
mod offline;
mod segments;
mod slabs;
mod sweep;
mod trapezoids;
mod tree;

pub(crate) use crossing::intersection;
pub use hierarchy::HierarchyTriangle;
pub(crate) use hierarchy::Levels;
pub use offline::Swept;
pub(crate) use offline::sweep_queries;
pub(crate) use slabs::{SlabSweep, Slabs};

use crate::base::{Buf, Method, NoRoom, Result, answer_each, stored};
use crate::geom::{NONE, Point, Probe, Shape};
use chains::Chains;
use graph::{Graph, Place};
use hierarchy::Hierarchy;
use segments::Segments;
use sweep::{EdgeOrder, Sweep};
use trapezoids::Trapezoids;

/// A shape without crossing edges or overlapping faces, under one of the four classic methods.
#[derive(Debug)]
pub(crate) struct Planar {
    graph: Graph,
    search: Search,
}

stored!(Planar { graph, search });

#[derive(Debug)]
enum Search {
    Hierarchy(Hierarchy),
    Slabs(Slabs),
    Chains(Chains),
    Trapezoids(Trapezoids),
}

stored!(enum Search {
    0 => Hierarchy(hierarchy),
    1 => Slabs(slabs),
    2 => Chains(chains),
    3 => Trapezoids(trapezoids),
});

impl Planar {
    /// Indexes the given faces, which are in rising order and not void. Builds the hierarchy unless
    /// the method is one of the other three.
    pub fn new(shape: &Shape, faces: &[u32], method: Method) -> Result<Self> {
        let mut sweep = Sweep::new(Segments::of_faces(shape, faces)?)?;
        sweep.run(&|face| shape.face_number(face))?;
        Ok(Self::from_sweep(sweep, method)?)
    }

    /// Sets aside enough faces that the rest have no crossing and no overlap. Returns the hierarchy
    /// of the rest, if any are left, and the faces set aside, in rising order.
    pub fn of_sound_faces(shape: &Shape, faces: &[u32]) -> Result<(Option<Self>, Buf<u32>)> {
        let mut sweep = Sweep::new(Segments::of_faces(shape, faces)?)?;
        let is_faulty = sweep.run_past_faults(shape.face_count() as usize, faces.len())?;
        let choose = |wanted: bool| {
            Buf::collect(faces.iter().copied().filter(|&face| is_faulty[face as usize] == wanted))
        };
        let faulty = choose(true)?;
        if faulty.is_empty() {
            return Ok((Some(Self::from_sweep(sweep, Method::Hierarchy)?), faulty));
        }
        // That sweep dropped edges as it went, so the sound faces need one of their own.
        drop(sweep);
        let sound = choose(false)?;
        let planar = (!sound.is_empty()).then(|| Self::new(shape, &sound, Method::Hierarchy));
        Ok((planar.transpose()?, faulty))
    }

    /// Slabs that answer only [`Self::ray`], and so take overlapping faces.
    pub fn for_rays(shape: &Shape) -> Result<Self> {
        let mut sweep = Sweep::new(Segments::of_shape(shape)?.unfilled())?;
        sweep.run(&|face| face)?;
        Ok(Self::from_sweep(sweep, Method::Slabs)?)
    }

    fn from_sweep(sweep: Sweep, method: Method) -> Result<Self, NoRoom> {
        let (graph, diagonals) = sweep.into_graph(match method {
            Method::Chains | Method::Trapezoids => EdgeOrder::BottomUp,
            _ => EdgeOrder::ByStart,
        })?;
        let search = match method {
            Method::Slabs => Search::Slabs(slabs_of(&graph)?),
            Method::Chains => Search::Chains(Chains::new(&graph, &diagonals)?),
            Method::Trapezoids => Search::Trapezoids(Trapezoids::new(&graph)?),
            _ => Search::Hierarchy(Hierarchy::new(&graph, &diagonals)?),
        };
        Ok(Self { graph, search })
    }

    /// Whether every query ends, and names only faces of the shape, if this came from saved bytes.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        let (graph, face_count) = (&self.graph, shape.face_count());
        graph.is_valid(face_count)
            && match &self.search {
                Search::Hierarchy(hierarchy) => hierarchy.is_valid(graph, face_count),
                Search::Slabs(slabs) => slabs.is_valid(graph.points.len(), graph.edges.len()),
                Search::Chains(chains) => chains.is_valid(graph),
                Search::Trapezoids(trapezoids) => trapezoids.is_valid(graph),
            }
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
        let graph = &self.graph;
        Some(match &self.search {
            Search::Hierarchy(_) => return None,
            Search::Slabs(slabs) => match graph.slab(query) {
                Ok(slab) => slabs
                    .search(slab, |edge| graph.side(edge, query))
                    .map_or_else(Place::Edge, Place::Between),
                Err(place) => place,
            },
            Search::Chains(chains) => chains.place(graph, query),
            Search::Trapezoids(trapezoids) => trapezoids.place(graph, query),
        })
    }

    /// The hierarchy's triangles, under that method.
    pub fn levels(&self) -> Option<Levels<'_>> {
        match &self.search {
            Search::Hierarchy(hierarchy) => Some(Levels::new(&self.graph, hierarchy)),
            _ => None,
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
}

/// The slabs of a graph: one to the right of each vertex.
fn slabs_of(graph: &Graph) -> Result<Slabs, NoRoom> {
    let (leaving, arriving) = (graph.edges_by(|edge| edge.from)?, graph.edges_by(|edge| edge.to)?);
    let mut sweep = SlabSweep::new(graph.points.len(), graph.edges.len())?;
    for (index, vertex) in (0..).zip(&graph.vertices) {
        arriving.of(index).iter().for_each(|&edge| sweep.remove(edge));
        let mut below = vertex.below;
        for &edge in leaving.of(index) {
            sweep.insert_above(below, edge)?;
            below = edge;
        }
        sweep.record_slab()?;
    }
    sweep.finish()
}

/// The graph of bare segments, with its edges from the bottom up, and the lowest of the caller's
/// indices for each of its vertices.
pub(crate) fn graph_of_segments(
    points: &[Point],
    ends: impl Iterator<Item = [u32; 2]>,
) -> Result<(Graph, Buf<u32>)> {
    let (segments, indices) = Segments::bare(points, &Buf::collect(ends)?)?;
    let mut sweep = Sweep::new(segments)?;
    sweep.run(&|face| face)?;
    Ok((sweep.into_graph(EdgeOrder::BottomUp)?.0, indices))
}

/// Some of the segments, in rising order, without which no two cross. Nothing if that takes `limit`
/// of them or more.
pub(crate) fn crossing_segments(
    points: &[Point],
    ends: &[[u32; 2]],
    limit: usize,
) -> Result<Option<Buf<u32>>> {
    let mut sweep = Sweep::new(Segments::bare(points, ends)?.0)?;
    let is_faulty = sweep.run_past_faults(ends.len(), limit)?;
    let faulty = Buf::collect((0..ends.len() as u32).filter(|&index| is_faulty[index as usize]))?;
    Ok((faulty.len() < limit).then_some(faulty))
}

/// The index that the next node will have, if it fits.
fn next_id<T>(nodes: &[T]) -> Result<u32, NoRoom> {
    u32::try_from(nodes.len()).ok().filter(|&id| id < NONE - 2).ok_or(NoRoom::TooLarge)
}

/// Whether a number from saved bytes is `NONE` or below `count`.
#[inline]
pub(crate) fn is_none_or_below(number: u32, count: u32) -> bool {
    number.wrapping_add(1) <= count
}

/// [`Iterator::all`] without the early exit, so that a check of saved bytes can be vectorised.
#[inline]
pub(crate) fn every<T>(items: impl IntoIterator<Item = T>, passes: impl Fn(T) -> bool) -> bool {
    items.into_iter().fold(true, |all, item| all & passes(item))
}
