//! What answers in the cells that splitting cannot thin out, for all the faces that reach them.

#[cfg(test)]
mod tests;
mod tree;

use crate::base::{Method, Result, Status};
use crate::geom::{Point, Probe, Shape};
use crate::index::subdivision::Planar;
use tree::Tree;

/// How many queries [`Crowd::probe_batch`] takes.
pub(super) const LANES: usize = 32;

#[derive(Debug)]
pub(crate) enum Crowd {
    Hierarchy(Planar),
    /// Larger, and slower to build, so it serves only if edges cross or faces overlap.
    Tree(Tree),
}

impl Crowd {
    /// `faces` is in rising order.
    pub fn new(shape: &Shape, faces: &[u32]) -> Result<Self> {
        match Planar::new(shape, faces, Method::Hierarchy) {
            Err(error) if error.status() == Status::InvalidGeometry => {
                Ok(Self::Tree(Tree::new(shape, faces)?))
            }
            planar => planar.map(Self::Hierarchy),
        }
    }

    /// The query is finite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            Self::Hierarchy(planar) => planar.probe(query),
            Self::Tree(tree) => tree.probe(shape, query),
        }
    }

    /// [`Self::probe`] for up to [`LANES`] queries.
    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        match self {
            Self::Hierarchy(planar) => planar.probe_batch(queries, out),
            Self::Tree(tree) => tree.probe_batch(shape, queries, out),
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        match self {
            Self::Hierarchy(planar) => planar.extent(),
            Self::Tree(tree) => tree.extent(),
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        match self {
            Self::Hierarchy(planar) => planar.memory(),
            Self::Tree(tree) => tree.memory(),
        }
    }
}
