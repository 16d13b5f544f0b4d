//! The crossing test's filters in plain Rust.

use super::{PIECE, crossing_edges, in_fours};
use crate::base::cpu::{Doubles, PlainDoubles as Four};
use crate::geom::{DETERMINANT_ERROR, Point, UNDERFLOW_ERROR};

/// The winding number of a ring. Nothing if it is empty or not short, or as for [`sum_crossings`].
#[inline(always)]
pub(super) fn wind_short_ring(ring: &[Point], query: Point) -> Option<i32> {
    sum_crossings(ring.last().filter(|_| ring.len() <= PIECE)?, ring, query)
}

/// The signed crossings of the ray by the edges from `start` through up to [`PIECE`] points. Nothing
/// if a vertex is level with the query, if one of the points or the query may not be finite, or if
/// rounding leaves a side in doubt.
pub(super) fn sum_crossings(start: &Point, points: &[Point], query: Point) -> Option<i32> {
    // Step 1: find which vertices are above the ray.
    let (mut above, height) = (0, Four::splat(query.y));
    let mut levellest = Four::splat((start.y - query.y).abs());
    let mut sum = Four::new([query.x, query.y, 0.0, 0.0]);
    in_fours(points, |[a, b, c, d]| {
        let ys = Four::new([a.y, b.y, c.y, d.y]);
        above = above << 4 | u64::from(ys.above_bits(height));
        levellest = levellest.min((ys - height).abs());
        sum = sum + (Four::new([a.x, a.y, b.x, b.y]) + Four::new([c.x, c.y, d.x, d.y]));
    });
    // A finite sum has only finite terms, and its product with 0 is not NaN.
    let mut is_sure = levellest.above_bits(sum * Four::splat(0.0)) == 0b1111;

    // Step 2: only an edge with one end above can cross, and there are few of those.
    let (mut crossing, starts_above) = crossing_edges(start.y > query.y, above, points.len());
    let mut number = 0;
    while crossing != 0 {
        let edge = crossing.trailing_zeros() as usize;
        let (from, to) = (points.get(edge.wrapping_sub(1)).unwrap_or(start), points[edge]);
        let (left, right) =
            ((from.x - query.x) * (to.y - query.y), (from.y - query.y) * (to.x - query.x));
        is_sure &=
            (left - right).abs() > DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR;
        // A rising edge counts 1 from its left, and a falling one -1 from its right.
        number += i32::from(left > right) - (starts_above >> edge & 1) as i32;
        crossing &= crossing - 1;
    }
    is_sure.then_some(number)
}
