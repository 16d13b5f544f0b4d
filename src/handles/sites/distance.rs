//! Rounded squared distances, and how far they can be trusted.

use crate::geom::{Point, UNDERFLOW_ERROR, lesser};

/// Squares are capped at this, so that those which overflow all count as too close to call.
pub(super) const HUGE: f64 = 1e300;

#[inline(always)]
pub(super) fn square(a: Point, b: Point) -> f64 {
    let (x, y) = (a.x - b.x, a.y - b.y);
    lesser(x * x + y * y, HUGE)
}

/// Rounded squares below the first bound are of truly shorter distances than the given one, and
/// those above the second of truly longer ones.
#[inline(always)]
pub(super) fn widened(square: f64) -> [f64; 2] {
    let error = 8.0 * f64::EPSILON * square + UNDERFLOW_ERROR;
    [square - error, if square < HUGE / 2.0 { square + error } else { f64::INFINITY }]
}
