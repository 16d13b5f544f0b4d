//! Exact signs for all finite doubles.
//!
//! A floating-point filter answers nearly always. Then come Shewchuk's adaptive predicates, which
//! are exact only while nothing overflows or underflows, and outside that range, integers.

use super::{Point, exact};
use crate::base::hooks;

/// Bounds the relative error of `(a - b) * (c - d) - (e - f) * (g - h)`, as a share of the two
/// products' magnitudes: Shewchuk's (3 + 16u) u, rounded up.
pub(crate) const DETERMINANT_ERROR: f64 = 3.331e-16;
/// Exceeds all that a filter's products can lose to underflow.
pub(crate) const UNDERFLOW_ERROR: f64 = 1e-300;

/// 1 if `c` is left of the line from `a` to `b`, -1 if it is right of it, 0 if it is on it.
#[inline]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> i32 {
    filtered_difference((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x))
        .unwrap_or_else(|| orient_exactly(a, b, c))
}

/// The sign of `left - right`, each a rounded product of two rounded differences, if rounding
/// cannot have changed it. Overflow makes the comparison false.
#[inline(always)]
pub(crate) fn filtered_difference(left: f64, right: f64) -> Option<i32> {
    hooks::step();
    let difference = left - right;
    let error = DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR;
    (difference.abs() > error).then_some(if difference > 0.0 { 1 } else { -1 })
}

#[cold]
#[inline(never)]
fn orient_exactly(a: Point, b: Point, c: Point) -> i32 {
    if a == b || ((a.x == c.x || b.y == c.y) && (a.y == c.y || b.x == c.x)) {
        return 0;
    }
    // Here every difference is a multiple of 2^-452 below 2^401, so no product leaves the normals.
    let is_ordinary = |value: f64| value == 0.0 || (1e-120..1e120).contains(&value.abs());
    if [a.x, a.y, b.x, b.y, c.x, c.y].into_iter().all(is_ordinary) {
        let coord = |point: Point| robust::Coord { x: point.x, y: point.y };
        let determinant = robust::orient2d(coord(a), coord(b), coord(c));
        return i32::from(determinant > 0.0) - i32::from(determinant < 0.0);
    }
    exact::sign_of_sum(orient_terms(a, b, c))
}

/// The determinant whose sign is [`orient`], as six products.
pub(crate) fn orient_terms(a: Point, b: Point, c: Point) -> [[f64; 2]; 6] {
    [[a.x, b.y], [-a.y, b.x], [b.x, c.y], [-b.y, c.x], [c.x, a.y], [-c.y, a.x]]
}
