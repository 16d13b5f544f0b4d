//! Inputs for the methods that refuse crossing edges.

use fastrand::Rng;
use polyloc::{Method, Point};

use super::oracle::{Ring, Rings, edges, orient};

pub const METHODS: [Method; 4] =
    [Method::Hierarchy, Method::Slabs, Method::Chains, Method::Trapezoids];

/// Whether two segments meet in one point that is inside both.
pub fn cross((a, b): (Point, Point), (c, d): (Point, Point)) -> bool {
    let apart = |a: f64, b: f64, c: f64, d: f64| a.max(b) < c.min(d) || c.max(d) < a.min(b);
    !apart(a.x, b.x, c.x, d.x)
        && !apart(a.y, b.y, c.y, d.y)
        && orient(a, b, c) * orient(a, b, d) < 0
        && orient(c, d, a) * orient(c, d, b) < 0
}

/// Rings on a small lattice that touch, nest, double back and run along each other, but never cross.
pub fn untangled(rng: &mut Rng, most_rings: usize) -> Rings {
    let reach = [rng.i32(1..7), rng.i32(1..7)];
    let mut rings = vec![Ring::new(); rng.usize(1..=most_rings)];
    for _ in 0..rng.usize(..15 * rings.len()) {
        let ring = rng.usize(..rings.len());
        let at = rng.usize(..=rings[ring].len());
        let [x, y] = reach.map(|reach| f64::from(rng.i32(-reach..=reach)));
        rings[ring].insert(at, Point::new(x, y));
        if edges(&rings[ring..=ring]).any(|new| edges(&rings).any(|old| cross(new, old))) {
            rings[ring].remove(at);
        }
    }
    rings
}
