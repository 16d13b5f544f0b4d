//! Which pieces of an arrangement share which vertices.

use super::{Piece, ends_of};
use crate::base::{Buf, Groups, NoRoom};
use crate::geom::{Point, sort_points};

/// Half 2p of piece p leaves its `from`, and half 2p + 1 leaves its `to`.
pub(super) struct Graph {
    /// The vertices, in lexicographic order.
    pub points: Buf<Point>,
    /// The vertex that each half leaves.
    origins: Buf<u32>,
    /// The halves that leave each vertex.
    pub leaving: Groups<u32>,
}

impl Graph {
    #[inline(never)]
    pub fn new(pieces: &[Piece]) -> Result<Self, NoRoom> {
        let ends = ends_of(&[], pieces)?;
        let (mut points, mut origins) = (Buf::new(), Buf::filled(0, ends.len())?);
        // Sorting brings equal ends together, and each run of them is one vertex.
        for &(point, half) in &sort_points(&ends, 0..ends.len() as u32)? {
            if points.last() != Some(&point) {
                points.push(point)?;
            }
            origins[half as usize] = points.len() as u32 - 1;
        }
        let leaving = Groups::new(points.len(), origins.iter().copied().zip(0..))?;
        Ok(Self { points, origins, leaving })
    }

    pub fn origin(&self, half: u32) -> u32 {
        self.origins[half as usize]
    }

    pub fn destination(&self, half: u32) -> u32 {
        self.origin(half ^ 1)
    }

    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }
}
