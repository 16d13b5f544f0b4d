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
mod staging;
mod sweep;
mod trapezoids;
mod tree;

pub(crate) use crossing::intersection;
pub use hierarchy::HierarchyTriangle;
pub(crate) use hierarchy::Levels;
pub use offline::Swept;
pub(crate) use offline::sweep_queries;
pub(crate) use slabs::{SlabSweep, Slabs};
pub(crate) use staging::{count_points_up_to, in_step, points_up_to};

use crate::base::{Buf, Method, NoRoom, Result, stored};
use crate::geom::{NONE, Point, Probe, Shape};
use chains::Chains;
pub(crate) use graph::{FROM, TO};
use graph::{Graph, Place};
use hierarchy::Hierarchy;
use segments::Segments;
use staging::LANES;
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
    #[inline(never)]
    pub fn new(shape: &Shape, faces: &[u32], method: Method) -> Result<Self> {
        let mut sweep = Sweep::new(Segments::of_faces(shape, faces)?)?;
        sweep.run(&|face| shape.face_number(face))?;
        Ok(Self::from_sweep(sweep, method)?)
    }

    /// Sets aside enough faces that the rest have no crossing and no overlap. Returns the hierarchy
    /// of the rest, if any are left, and the faces set aside, in rising order.
    #[inline(never)]
    pub fn of_sound_faces(shape: &Shape, faces: &[u32]) -> Result<(Option<Self>, Buf<u32>)> {
        let mut sweep = Sweep::new(Segments::of_faces(shape, faces)?)?;
        let faulty = sweep.run_past_faults(shape.face_count(), faces.len())?;
        if faulty.is_empty() {
            return Ok((Some(Self::from_sweep(sweep, Method::Hierarchy)?), faulty));
        }
        // That sweep dropped edges as it went, so the sound faces need one of their own.
        drop(sweep);
        // Both lists are in rising order, so one pass takes the faulty faces out.
        let (mut sound, mut rest) = (Buf::from_slice(faces)?, faulty.iter().peekable());
        sound.retain(|face| rest.next_if_eq(&face).is_none());
        let planar = (!sound.is_empty()).then(|| Self::new(shape, &sound, Method::Hierarchy));
        Ok((planar.transpose()?, faulty))
    }

    /// Slabs that answer only [`Self::ray`], and so take overlapping faces.
    #[inline(never)]
    pub fn for_rays(shape: &Shape) -> Result<Self> {
        let mut sweep = Sweep::new(Segments::of_shape(shape)?.unfilled())?;
        sweep.run(&|face| face)?;
        Ok(Self::from_sweep(sweep, Method::Slabs)?)
    }

    #[inline(never)]
    fn from_sweep(sweep: Sweep, method: Method) -> Result<Self, NoRoom> {
        // Only chains and trapezoids compare edges that share no vertex, and so need them all in
        // order.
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
    #[inline(never)]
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
    #[inline(never)]
    pub fn probe(&self, query: Point) -> Probe {
        match &self.search {
            Search::Hierarchy(hierarchy) => hierarchy.probe(&self.graph, query),
            _ => self.place(query).map_or(Probe::NOTHING, |place| self.graph.probe(place)),
        }
    }

    /// [`Self::probe`] for each query. All are finite.
    #[inline(never)]
    pub fn probe_batch(&self, queries: &[Point], out: &mut [Probe]) {
        for (queries, out) in queries.chunks(LANES).zip(out.chunks_mut(LANES)) {
            match &self.search {
                Search::Hierarchy(hierarchy) => hierarchy.probe_together(&self.graph, queries, out),
                _ => self.place_together(queries, &mut |lane, place| {
                    out[lane] = self.graph.probe(place)
                }),
            }
        }
    }

    /// The lowest-numbered edge through the first point where the closed vertical ray from `query`,
    /// which is finite, meets a face that is not void; or `NONE`. `None` under the hierarchy.
    pub fn ray(&self, query: Point, upwards: bool) -> Option<u32> {
        Some(self.graph.number(self.graph.first_met(query, self.place(query)?, upwards)))
    }

    /// [`Self::ray`] for each query, or `NONE` under the hierarchy. All are finite.
    pub fn ray_batch(&self, queries: &[Point], upwards: bool, out: &mut [u32]) {
        let graph = &self.graph;
        for (queries, out) in queries.chunks(LANES).zip(out.chunks_mut(LANES)) {
            self.place_together(queries, &mut |lane, place| {
                out[lane] = graph.number(graph.first_met(queries[lane], place, upwards));
            });
        }
        if matches!(self.search, Search::Hierarchy(_)) {
            out.fill(NONE);
        }
    }

    /// Gives `found` the index and the [`Self::place`] of each of up to [`LANES`] queries.
    #[inline(never)]
    fn place_together(&self, queries: &[Point], found: &mut dyn FnMut(usize, Place)) {
        // Each search starts with no edge under its query and none over it, and narrows that.
        let (graph, mut places) = (&self.graph, [Place::NOWHERE; LANES]);
        let places = &mut places[..queries.len()];
        match &self.search {
            Search::Hierarchy(_) => return,
            Search::Slabs(slabs) => place_in_slabs(slabs, graph, queries, places),
            Search::Chains(chains) => chains.place_together(graph, queries, places),
            Search::Trapezoids(trapezoids) => trapezoids.place_together(graph, queries, places),
        }
        // The answer is read from the edge under the query, which its search has left in the cache.
        places.iter().enumerate().for_each(|(lane, &place)| found(lane, place));
    }

    /// `None` under the hierarchy, whose triangles do not know the edges above and below them.
    #[inline(never)]
    fn place(&self, query: Point) -> Option<Place> {
        let graph = &self.graph;
        Some(match &self.search {
            Search::Hierarchy(_) => return None,
            // Find the slab by x, and then the edges round the query among those that cross it.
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
    #[inline(never)]
    pub fn extent(&self) -> (u32, u32) {
        match &self.search {
            Search::Hierarchy(hierarchy) => hierarchy.extent(),
            Search::Slabs(slabs) => slabs.extent(),
            Search::Chains(chains) => chains.extent(&self.graph),
            Search::Trapezoids(trapezoids) => trapezoids.extent(),
        }
    }
}

/// The places of up to [`LANES`] queries in a graph's slabs.
#[inline(never)]
fn place_in_slabs(slabs: &Slabs, graph: &Graph, queries: &[Point], places: &mut [Place]) {
    let starts = graph.slabs_together(queries, places);
    let found = slabs.search_in_step(
        &starts,
        |edge| graph.prefetch_ends(edge),
        |lane, edge| graph.side(edge, queries[lane]),
    );
    for ((place, &slab), found) in places.iter_mut().zip(&starts).zip(&found) {
        // A query with no slab has its place already.
        if slab != NONE {
            *place = found.map_or_else(Place::Edge, Place::Between);
        }
    }
}

/// The slabs of a graph: one to the right of each vertex.
#[inline(never)]
fn slabs_of(graph: &Graph) -> Result<Slabs, NoRoom> {
    let (leaving, arriving) = (graph.edges_by(FROM)?, graph.edges_by(TO)?);
    let mut sweep = SlabSweep::new(graph.points.len(), graph.edges.len())?;
    for (index, vertex) in (0..).zip(&graph.vertices) {
        // The edges that leave a vertex take the place of those that arrive, just over the edge
        // that passes under it.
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
#[inline(never)]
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
#[inline(never)]
pub(crate) fn crossing_segments(
    points: &[Point],
    ends: &[[u32; 2]],
    limit: usize,
) -> Result<Option<Buf<u32>>> {
    let mut sweep = Sweep::new(Segments::bare(points, ends)?.0)?;
    let faulty = sweep.run_past_faults(ends.len() as u32, limit)?;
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
