//! Exact signs for all finite doubles.
//!
//! A floating-point filter answers nearly always. Then come Shewchuk's adaptive predicates, which
//! are exact only while nothing overflows or underflows, and outside that range, integers.

use super::Point;
use super::exact::{self, difference, product};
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
    sign_beyond(left - right, DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR)
}

#[inline(always)]
pub(crate) fn sign_beyond(value: f64, error: f64) -> Option<i32> {
    hooks::step();
    (value.abs() > error).then_some(if value > 0.0 { 1 } else { -1 })
}

/// Whether each value is 0 or has a magnitude from `1 / limit` to `limit`.
pub(crate) fn are_within(values: impl IntoIterator<Item = f64>, limit: f64) -> bool {
    values.into_iter().all(|value| value == 0.0 || (1.0 / limit..limit).contains(&value.abs()))
}

pub(crate) fn sign_of(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

#[cold]
#[inline(never)]
fn orient_exactly(a: Point, b: Point, c: Point) -> i32 {
    // A repeated point, or a zero factor in both products, needs no arithmetic.
    if a == b || ((a.x == c.x || b.y == c.y) && (a.y == c.y || b.x == c.x)) {
        return 0;
    }
    // Here every difference is a multiple of 2^-452 below 2^401, so no product leaves the normals.
    if are_within([a.x, a.y, b.x, b.y, c.x, c.y], 1e120) {
        let coord = |point: Point| robust::Coord { x: point.x, y: point.y };
        return sign_of(robust::orient2d(coord(a), coord(b), coord(c)));
    }
    exact::sign_of_sum(orient_terms(a, b, c))
}

/// The determinant whose sign is [`orient`], as six products.
pub(crate) fn orient_terms(a: Point, b: Point, c: Point) -> [[f64; 2]; 6] {
    [[a.x, b.y], [-a.y, b.x], [b.x, c.y], [-b.y, c.x], [c.x, a.y], [-c.y, a.x]]
}

/// [`orient`] at (x + ε, y + ε²), given its value at (x, y). It is 0 only if `a` is `b`.
#[inline]
pub(crate) fn nudged(side: i32, a: Point, b: Point) -> i32 {
    // On the line, the step in x decides unless the line is level, and then the step in y does.
    match side {
        0 => (a.y, b.x).partial_cmp(&(b.y, a.x)).map_or(0, |order| order as i32),
        _ => side,
    }
}

/// 1 if the second segment heads to the left of the first, -1 if to the right, 0 if parallel.
#[inline]
pub(crate) fn turn_between([a, b]: [Point; 2], [c, d]: [Point; 2]) -> i32 {
    filtered_difference((b.x - a.x) * (d.y - c.y), (b.y - a.y) * (d.x - c.x))
        .unwrap_or_else(|| exact::sign_of_sum(cross_terms([a, b], [c, d])))
}

/// The cross product of two segments' vectors, as eight products.
pub(crate) fn cross_terms(
    [a, b]: [Point; 2],
    [c, d]: [Point; 2],
) -> impl Iterator<Item = [f64; 2]> {
    product(difference(b.x, a.x), difference(d.y, c.y))
        .chain(product(difference(a.y, b.y), difference(d.x, c.x)))
}

/// 1 if `to` is further along `direction` than `from` is, -1 if it is less far, 0 if they tie.
#[inline]
pub(crate) fn compare_along(direction: Point, from: Point, to: Point) -> i32 {
    turn_between([Point::default(), Point::new(direction.y, -direction.x)], [from, to])
}

/// 1 if the line through the first segment is the higher at `x`, -1 if the lower, 0 if they meet.
/// Each segment runs strictly from left to right.
pub(crate) fn compare_heights(first: [Point; 2], second: [Point; 2], x: f64) -> i32 {
    // A line's height above `level` is `(a.y (b.x - x) + b.y (x - a.x)) / (b.x - a.x)`.
    let level = first[0].y;
    let scaled = |[a, b]: [Point; 2], width: f64| {
        [(a.y - level) * (b.x - x) * width, (b.y - level) * (x - a.x) * width]
    };
    // Multiplying each height by both widths leaves no division.
    let widths = [first, second].map(|[a, b]| b.x - a.x);
    let ([p, q], [r, s]) = (scaled(first, widths[1]), scaled(second, widths[0]));
    let error = 8.0 * f64::EPSILON * (p.abs() + q.abs() + r.abs() + s.abs())
        + UNDERFLOW_ERROR * (1.0 + widths[0] + widths[1]);
    sign_beyond((p + q) - (r + s), error).unwrap_or_else(|| {
        // The same difference, expanded into products of the inputs themselves.
        let height = |[a, b]: [Point; 2]| [[a.y, b.x], [-a.y, x], [b.y, x], [-b.y, a.x]];
        exact::sign_of_sum::<3>(
            product(height(first), difference(second[1].x, second[0].x))
                .chain(product(height(second), difference(first[0].x, first[1].x))),
        )
    })
}

/// Whether the angle of the direction from `centre` to `point` is in (0, π] rather than (-π, 0].
#[inline]
pub(crate) fn is_over(centre: Point, point: Point) -> bool {
    point.y > centre.y || (point.y == centre.y && point.x < centre.x)
}

/// Whether the angle at `corner` is less than a right angle. Exact.
#[inline]
pub(crate) fn is_acute(corner: Point, a: Point, b: Point) -> bool {
    #[cold]
    fn exactly(c: Point, a: Point, b: Point) -> i32 {
        let axis = |c: f64, a: f64, b: f64| [[a, b], [-a, c], [-b, c], [c, c]];
        exact::sign_of_sum(axis(c.x, a.x, b.x).into_iter().chain(axis(c.y, a.y, b.y)))
    }
    let [u, v] = [a, b].map(|end| Point::new(end.x - corner.x, end.y - corner.y));
    filtered_difference(u.x * v.x, -u.y * v.y).unwrap_or_else(|| exactly(corner, a, b)) > 0
}
