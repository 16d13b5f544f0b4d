//! The regular graph: the edges, and the diagonals that cut every region into monotone pieces (Lee
//! and Preparata, "Location of a point in a planar subdivision and its applications", 1977).
//!
//! Something arrives at each vertex but the first, and something leaves each but the last. The sweep
//! finds the diagonals of both directions at once.

use super::graph::Graph;
use crate::base::{Buf, Groups, NoRoom};
use crate::geom::NONE;

/// An edge or a diagonal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strand {
    pub from: u32,
    pub to: u32,
    /// The nearest edge at or below the strand, and at or above it; `NONE` for no edge. A diagonal
    /// joins two vertices that are successive in one gap, so these hold along all of it.
    pub bounds: [u32; 2],
}

impl Strand {
    /// The graph's edge, or `NONE` for a diagonal.
    #[inline]
    pub fn edge(&self) -> u32 {
        if self.bounds[0] == self.bounds[1] { self.bounds[0] } else { NONE }
    }
}

pub(super) struct Regular {
    /// Of two strands that one vertical line meets, the lower comes first.
    pub strands: Buf<Strand>,
    /// The strands that leave each vertex, from the bottom up.
    pub leaving: Groups<u32>,
}

impl Regular {
    pub fn new(graph: &Graph, diagonals: &[Strand]) -> Result<Self, NoRoom> {
        let edges = (0..).zip(graph.edges.iter()).map(|(index, edge)| Strand {
            from: edge.from,
            to: edge.to,
            bounds: [index; 2],
        });
        let by_edge_below = edges
            .chain(diagonals.iter().copied())
            .map(|strand| (strand.bounds[0].wrapping_add(1), strand));
        let strands = Groups::new(graph.edges.len() + 1, by_edge_below)?.items;
        let starts = strands.iter().map(|strand| strand.from);
        Ok(Self { leaving: Groups::new(graph.points.len(), starts.zip(0..))?, strands })
    }
}
