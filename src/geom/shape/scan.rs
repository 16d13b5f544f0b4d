//! The crossing test straight over a shape's edges, which defines every method's answer.

use super::Shape;
use crate::geom::{Coordinates, Point, Probe, Winding};

impl Shape {
    /// The crossing test over all of a face's rings.
    #[inline(never)]
    pub fn winding(&self, face: u32, query: Point) -> Winding {
        let mut winding = Winding::default();
        for ring in self.face_rings(face) {
            winding.add_ring(self.ring_corners(ring).map(self.corner_points()), query);
        }
        winding
    }

    /// Method SCAN: the crossing test on every face in turn.
    pub fn scan(&self, query: Point) -> Probe {
        let mut probe = Probe::NOTHING;
        if query.is_finite() {
            for face in 0..self.face_count() {
                let winding = self.winding(face, query);
                // Voidness is dear to test, so only a face that would count is asked.
                let is_hit = winding != Winding::default() && !self.is_void(face);
                if is_hit && probe.include(face, winding, self.fill_rule) {
                    break;
                }
            }
        }
        probe
    }
}
