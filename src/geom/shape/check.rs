//! Checks a shape that was read from saved bytes.

use super::Shape;
use crate::base::{MAX_CORNERS, MAX_COUNT, all_below, is_partition, is_permutation};
use crate::geom::{NONE, are_finite};

impl Shape {
    /// Whether a create call could have made this shape.
    pub fn is_valid(&self) -> bool {
        self.has_valid_corners() && self.has_valid_rings() && self.has_valid_faces()
    }

    fn has_valid_corners(&self) -> bool {
        let corners = self.corner_count as usize;
        // With no indices, each point is a corner, unless an empty list of them was given.
        let vertices_are_valid = match self.tables().vertices.len() {
            0 => corners == self.points.len() || corners == 0,
            len => corners == len && all_below(&self.tables().vertices, self.points.len()),
        };
        vertices_are_valid
            && self.points.len() <= MAX_COUNT
            && corners <= MAX_CORNERS
            && are_finite(&self.points)
            && [0, corners].contains(&self.tables().edge_numbers.len())
            && all_below(&self.tables().edge_numbers, MAX_CORNERS)
    }

    fn has_valid_rings(&self) -> bool {
        let rings = self.ring_count as usize;
        rings <= MAX_COUNT
            && match self.tables().ring_starts.len() {
                0 if self.ring_size == 0 => rings == 0 && self.corner_count == 0,
                0 => self.ring_count.checked_mul(self.ring_size) == Some(self.corner_count),
                len => {
                    len == rings + 1
                        && self.ring_size == 0
                        && is_partition(&self.tables().ring_starts, self.corner_count as usize)
                }
            }
    }

    fn has_valid_faces(&self) -> bool {
        let rings = self.ring_count as usize;
        // A polygon is one face of all its points in order, so it has no table but the rings' starts.
        if self.is_polygon {
            let arrays = [
                &self.tables().vertices,
                &self.tables().grouped_rings,
                &self.tables().face_starts,
                &self.tables().face_numbers,
            ];
            return arrays.iter().all(|array| array.is_empty())
                && self.tables().edge_numbers.is_empty()
                && self.corner_count as usize == self.points.len();
        }
        // No face is without a ring, and ids keep the order of the caller's numbers.
        let rises = |numbers: &[u32]| numbers.is_sorted_by(|a, b| a < b);
        (self.tables().face_starts.is_empty() || is_partition(&self.tables().face_starts, rings))
            && rises(&self.tables().face_starts)
            && [0, self.face_count() as usize].contains(&self.tables().face_numbers.len())
            && rises(&self.tables().face_numbers)
            && self.tables().face_numbers.last() != Some(&NONE)
            && (self.tables().grouped_rings.is_empty()
                || is_permutation(&self.tables().grouped_rings, rings))
    }
}
