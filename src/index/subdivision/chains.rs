//! Method CHAINS: a binary search among monotone chains that cross the whole regular graph (Lee and
//! Preparata, "Location of a point in a planar subdivision and its applications", 1977).
//!
//! Chains are numbered from 1 at the bottom. They form a complete binary tree in which chain c is as
//! high as c has trailing zeros, and an edge is kept only in the highest of its chains. Each chain's
//! list of intervals also takes every other boundary from its two children, so one comparison carries
//! the query's position down a level. This is the fractional cascading of Edelsbrunner, Guibas and
//! Stolfi ("Optimal point location in a monotone subdivision", 1986), and it gives O(log n) queries
//! in O(n) space.
//!
//! ```text
//! chain 2   |-----------|-------|---------------|    Each bar starts an interval. A bridge
//!           v           v       v                    leads to the child's interval that
//! chain 1   |-----|-----|---|-------|-----------|    holds the start.
//! ```

use std::hint::select_unpredictable;
use std::ops::Range;

use super::graph::{Graph, Place};
use super::monotone::{RegularEdge, RegularGraph};
use super::staging::{LANES, bisect_together, in_step};
use super::{every, is_none_or_below, next_id};
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, Groups, NoRoom, hooks, plain, search_levels, stored};
use crate::geom::{NONE, Point};

/// The part of one chain from a vertex up to the start of the next interval. A chain's first interval
/// starts at vertex 0.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Interval {
    start: u32,
    /// The chain's edge there, or `NONE` if that is kept higher in the tree.
    edge: u32,
    /// In the lower and the upper child, the interval that holds `start`.
    bridges: [u32; 2],
}

plain!(Interval { start, edge, bridges });

#[derive(Debug)]
pub(super) struct Chains {
    edges: Array<RegularEdge>,
    /// The topmost chain through each edge.
    top_chains: Array<u32>,
    /// The chains' lists, level by level from the leaves. The root's is last.
    intervals: Array<Interval>,
    root_start: u32,
    levels: u32,
}

stored!(Chains { edges, top_chains, intervals, root_start, levels });

/// A search on its way down the tree.
#[derive(Clone, Copy, Default)]
struct Search {
    slab: u32,
    /// The query's interval in the current chain, or the one before that.
    interval: u32,
    /// The chains up to `passed` are below the query by the path taken, and those up to
    /// `known_below` by the edges tested on the way.
    passed: u32,
    known_below: u32,
    /// How far the current chain is above `passed`. It halves at each level.
    reach: u32,
}

impl Chains {
    /// The graph's edges are in the order `BottomUp`.
    #[inline(never)]
    pub fn new(graph: &Graph, diagonals: &[RegularEdge]) -> Result<Self, NoRoom> {
        // Step 1: find the run of chains that passes through each edge.
        let regular = RegularGraph::new(graph, diagonals)?;
        let spans = chains_through_edges(&regular, graph.points.len())?;
        let top_chains = Array::collect(spans.iter().map(|span| span.end - 1))?;
        let levels = search_levels(top_chains.iter().max().map_or(0, |&top| top as usize));

        // Step 2: give each edge to the chain of its run that is highest in the tree. Taking the
        // edges vertex by vertex leaves each chain's in order from left to right.
        let by_vertex = &regular.leaving.items;
        let home = |place: u32| highest_in_tree(&spans[by_vertex[place as usize] as usize]);
        let mut kept = Groups::of_numbers(1 << levels, by_vertex.len(), &home)?;
        kept.items.iter_mut().for_each(|item| *item = by_vertex[*item as usize]);

        // Step 3: cascade the lists from the leaves up. The children of a leaf are its own number,
        // whose list is still empty.
        let (mut intervals, mut root_start) = (Buf::new(), 0);
        let mut lists = empty_ranges(1 << levels)?;
        for level in 0..levels {
            for chain in (1 << level..1 << levels).step_by(2 << level) {
                // The children of a chain are half of its lowest bit away from it.
                let reach = (1 << level) / 2;
                let children = [chain - reach, chain + reach].map(|child| lists[child].clone());
                root_start = intervals.len() as u32;
                add_list(&mut intervals, &regular.edges, kept.of(chain as u32), children)?;
                lists[chain] = root_start..next_id(&intervals)?;
            }
        }
        let (edges, intervals) = (regular.edges.freeze()?, intervals.freeze()?);
        Ok(Self { edges, top_chains, intervals, root_start, levels })
    }

    /// Whether chains from saved bytes name only parts of the graph. The bridges need no check: a
    /// search follows one for each level, and stops at one that leads nowhere.
    pub fn is_valid(&self, graph: &Graph) -> bool {
        let (vertex_count, edge_count) = (graph.points.len() as u32, graph.edges.len() as u32);
        self.levels < u32::BITS
            && self.root_start as usize <= self.intervals.len()
            && self.top_chains.len() == self.edges.len()
            && every(&self.edges, |edge| {
                (edge.from.max(edge.to) < vertex_count)
                    & every(edge.bounds, |bound| is_none_or_below(bound, edge_count))
            })
    }

    pub fn place(&self, graph: &Graph, query: Point) -> Place {
        // Step 1: turn the query's x into the rank of a vertex, and find that in the root's list.
        let slab = match graph.slab(query) {
            Ok(slab) => slab,
            Err(place) => return place,
        };
        let mut started = [0];
        self.count_started(&[slab], &mut started);

        // Step 2: descend the tree.
        let (mut search, mut place) = (self.start(slab, started[0]), Place::NOWHERE);
        loop {
            self.cascade(&mut search);
            // Both children's intervals are fetched while the test decides between them.
            if let Some(interval) = self.intervals.get(search.interval as usize) {
                interval.bridges.iter().for_each(|&bridge| self.prefetch_across(bridge));
            }
            if !self.advance(graph, &mut search, query, &mut place) {
                return place;
            }
        }
    }

    /// For each slab, how many of the root's intervals start at or before it.
    #[inline(always)]
    fn count_started(&self, slabs: &[u32], counts: &mut [u32]) {
        let root = &self.intervals[self.root_start as usize..];
        bisect_together(root.len() as u32, slabs, counts, |index, &slab| root[index].start <= slab);
    }

    /// [`Self::place`] for up to [`LANES`] queries, whose places start as nowhere.
    #[inline(never)]
    pub fn place_together(&self, graph: &Graph, queries: &[Point], places: &mut [Place]) {
        let (slabs, mut started) = (graph.slabs_together(queries, places), [0; LANES]);
        self.count_started(&slabs[..queries.len()], &mut started);
        // A query with no slab has its place already, and keeps a search with no level to go.
        let mut searches = [Search::default(); LANES];
        for ((search, slab), started) in searches.iter_mut().zip(slabs).zip(started) {
            if slab != NONE {
                *search = self.start(slab, started);
            }
        }
        let fetch = |search: &mut Search| {
            self.cascade(search);
            // Where the chain keeps no edge, the last one is read instead, which saves a branch.
            let edge = self.intervals.get(search.interval as usize).map_or(NONE, |each| each.edge);
            let index = (edge as usize).min(self.edges.len().wrapping_sub(1));
            if let Some(edge) = self.edges.get(index) {
                prefetch(&self.top_chains, index);
                prefetch(&graph.points, edge.from as usize);
                prefetch(&graph.points, edge.to as usize);
            }
        };
        in_step(&mut searches[..queries.len()], self.levels, fetch, |lane, search| {
            let goes_on = self.advance(graph, search, queries[lane], &mut places[lane]);
            self.prefetch_across(search.interval);
            goes_on
        });
    }

    /// A search at the root, of whose intervals so many start at or before the slab.
    #[inline]
    fn start(&self, slab: u32, started: u32) -> Search {
        let interval = (self.root_start + started).wrapping_sub(1);
        Search { slab, interval, passed: 0, known_below: 0, reach: (1 << self.levels) / 2 }
    }

    /// The query is in the interval across a bridge, or in the one after it. This finds out which.
    #[inline(always)]
    fn cascade(&self, search: &mut Search) {
        // A start of 0 belongs to the next chain's list.
        let after = search.interval.wrapping_add(1);
        let next_start = self.intervals.get(after as usize).map_or(0, |next| next.start);
        search.interval =
            select_unpredictable(next_start.wrapping_sub(1) < search.slab, after, search.interval);
    }

    /// Tests the query against the current chain, narrows its place, and crosses a bridge. False
    /// once the place is final.
    #[inline(always)]
    fn advance(&self, graph: &Graph, search: &mut Search, query: Point, place: &mut Place) -> bool {
        hooks::step();
        let interval = self.intervals.get(search.interval as usize).filter(|_| search.reach > 0);
        let (Some(interval), Place::Between(bounds)) = (interval, &mut *place) else {
            return false;
        };
        // Where the chain keeps no edge, an ancestor's test has already given the side.
        if let Some(edge) = self.edges.get(interval.edge as usize) {
            let side = graph.side_of_line(edge.from, edge.to, query);
            if side == 0 && edge.graph_edge() != NONE {
                *place = Place::Edge(edge.graph_edge());
                return false;
            }
            // A query on a diagonal may go to either side of it, and goes above.
            let (is_under, top) = (side < 0, self.top_chains[interval.edge as usize]);
            bounds[usize::from(is_under)] = edge.bounds[usize::from(is_under)];
            search.known_below = select_unpredictable(is_under, search.known_below, top);
        }
        // Go to the child on the query's side of this chain.
        let chain = search.passed + search.reach;
        let is_above = chain <= search.known_below;
        search.passed = select_unpredictable(is_above, chain, search.passed);
        (search.interval, search.reach) =
            (interval.bridges[usize::from(is_above)], search.reach / 2);
        true
    }

    /// Starts loading the two intervals that [`Self::cascade`] chooses between.
    #[inline(always)]
    fn prefetch_across(&self, bridge: u32) {
        prefetch(&self.intervals, bridge as usize);
        prefetch(&self.intervals, bridge.wrapping_add(1) as usize);
    }

    /// The levels of the two searches by abscissa and of the tree together, and the intervals.
    pub fn extent(&self, graph: &Graph) -> (u32, u32) {
        let searches = [graph.points.len(), self.intervals.len() - self.root_start as usize];
        let levels = searches.map(search_levels).iter().sum::<u32>() + self.levels;
        (levels, self.intervals.len() as u32)
    }
}

/// Appends a chain's list: the ends of its `own` edges, merged with every other start in the lists
/// of its children.
#[inline(never)]
fn add_list(
    intervals: &mut Buf<Interval>,
    edges: &[RegularEdge],
    mut own: &[u32],
    children: [Range<u32>; 2],
) -> Result<(), NoRoom> {
    let (mut start, mut bridges) = (0, [children[0].start, children[1].start]);
    while start != NONE {
        // Move each bridge up to `start`. The interval ends at a child's next even boundary...
        let mut next = NONE;
        for (bridge, child) in bridges.iter_mut().zip(&children) {
            let start_of = |index: u32| match index < child.end {
                true => intervals[index as usize].start,
                false => NONE,
            };
            while start_of(*bridge + 1) <= start {
                *bridge += 1;
            }
            next = next.min(start_of(*bridge + 2 - (*bridge - child.start) % 2));
        }
        // ...or sooner, where one of the chain's own edges starts or ends.
        if own.first().is_some_and(|&first| edges[first as usize].to == start) {
            own = &own[1..];
        }
        // Before its next own edge starts, the chain runs along edges that its ancestors keep.
        let mut edge = NONE;
        if let Some(&first) = own.first() {
            let RegularEdge { from, to, .. } = edges[first as usize];
            edge = if from <= start { first } else { NONE };
            next = next.min(if from <= start { to } else { from });
        }
        intervals.push(Interval { start, edge, bridges })?;
        start = next;
    }
    Ok(())
}

/// The chains through each edge.
#[inline(never)]
fn chains_through_edges(regular: &RegularGraph, count: usize) -> Result<Buf<Range<u32>>, NoRoom> {
    let leaving = &regular.leaving;
    let arriving =
        &Groups::of_numbers(count, regular.edges.len(), &|edge| regular.edges[edge as usize].to)?;

    // An edge's weight is how many chains pass through it. One pass to the right and one to the left
    // raise the weights from 1 until as much leaves each inner vertex as arrives.
    let mut weights = Buf::filled(1_u32, regular.edges.len())?;
    let mut pass_on = |given: &[u32], taken: &[u32]| {
        let [have, want] =
            [taken, given].map(|edges| edges.iter().map(|&e| weights[e as usize]).sum::<u32>());
        // The lowest edge takes all the chains that are missing.
        weights[taken[0] as usize] += want.saturating_sub(have);
    };
    let inner = 1..(count as u32).saturating_sub(1);
    inner.clone().for_each(|vertex| pass_on(arriving.of(vertex), leaving.of(vertex)));
    inner.rev().for_each(|vertex| pass_on(leaving.of(vertex), arriving.of(vertex)));

    // The chains that arrive at a vertex are shared out among its leaving edges, from the bottom up.
    let mut spans = empty_ranges(weights.len())?;
    for vertex in 0..count as u32 {
        let mut chain = arriving.of(vertex).first().map_or(1, |&low| spans[low as usize].start);
        for &edge in leaving.of(vertex) {
            spans[edge as usize] = chain..chain + weights[edge as usize];
            chain += weights[edge as usize];
        }
    }
    Ok(spans)
}

#[inline(never)]
fn empty_ranges(count: usize) -> Result<Buf<Range<u32>>, NoRoom> {
    Buf::collect(std::iter::repeat_n(0..0, count))
}

/// The chain with the most trailing zeros: the lowest common ancestor of them all.
fn highest_in_tree(chains: &Range<u32>) -> u32 {
    // The two numbers first differ at some bit. Clearing the bits under it gives the roundest
    // between them.
    let (before, last) = (chains.start - 1, chains.end - 1);
    last & (u32::MAX << (before ^ last).ilog2())
}
