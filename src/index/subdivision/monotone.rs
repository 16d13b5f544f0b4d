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
    pub fn new(graph: &Graph, diagonals: &[RegularEdge]) -> Result<Self, NoRoom> {
        let own = (0..).zip(graph.edges.iter()).map(|(index, edge)| RegularEdge {
            from: edge.from,
            to: edge.to,
            bounds: [index; 2],
        });
        // Adding 1 puts the diagonals that have nothing under them first.
        let by_edge_below =
            own.chain(diagonals.iter().copied()).map(|edge| (edge.bounds[0].wrapping_add(1), edge));
        let edges = Groups::new(graph.edges.len() + 1, by_edge_below)?.items;
        let starts = edges.iter().map(|edge| edge.from);
        Ok(Self { leaving: Groups::new(graph.points.len(), starts.zip(0..))?, edges })
    }
}
