//! The regular graph: the edges, and the diagonals that cut every region into monotone pieces (Lee
//! and Preparata, "Location of a point in a planar subdivision and its applications", 1977).
//!
//! Something arrives at each vertex but the first, and something leaves each but the last. The sweep
//! finds the diagonals of both directions at once.

use super::graph::Graph;
use crate::base::{Buf, Groups, NoRoom, plain};
use crate::geom::NONE;

/// An edge of the graph, or a diagonal.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct RegularEdge {
    pub from: u32,
    pub to: u32,
    /// The graph's nearest edge at or below it, and at or above it; `NONE` for no edge. A diagonal
    /// joins two vertices that are successive in one region, so these hold along all of it.
    pub bounds: [u32; 2],
}

plain!(RegularEdge { from, to, bounds });

impl RegularEdge {
    /// The graph's edge, or `NONE` for a diagonal.
    #[inline]
    pub fn graph_edge(&self) -> u32 {
        if self.bounds[0] == self.bounds[1] { self.bounds[0] } else { NONE }
    }
}

pub(super) struct RegularGraph {
    /// Of two that one vertical line meets, the lower comes first.
    pub edges: Buf<RegularEdge>,
    /// The edges that leave each vertex, from the bottom up.
    pub leaving: Groups<u32>,
}

impl RegularGraph {
    /// The graph's edges are in the order `BottomUp`.
    #[inline(never)]
    pub fn new(graph: &Graph, diagonals: &[RegularEdge]) -> Result<Self, NoRoom> {
        // Number the graph's own edges first, and then the diagonals.
        let (own_count, count) = (graph.edges.len(), graph.edges.len() + diagonals.len());
        let numbered = |number: u32| match graph.edges.get(number as usize) {
            Some(edge) => RegularEdge { from: edge.from, to: edge.to, bounds: [number; 2] },
            None => diagonals[number as usize - own_count],
        };
        // Each diagonal follows the edge under it. Adding 1 puts those with none there first.
        let key = |number: u32| numbered(number).bounds[0].wrapping_add(1);
        let order = Groups::of_numbers(own_count + 1, count, &key)?.items;
        let edges = Buf::collect(order.iter().map(|&number| numbered(number)))?;
        let leaving =
            Groups::of_numbers(graph.points.len(), count, &|edge| edges[edge as usize].from)?;
        Ok(Self { leaving, edges })
    }
}
