//! The point where two segments cross, correctly rounded.
//!
//! Correct rounding makes the result depend on the true point alone. So three lines through one
//! point get one vertex, and a crossing that doubles can hold is exact.

use crate::geom::exact::{Rounded, sign_of_sum};
use crate::geom::{Point, are_within, greater, lesser, orient_terms};
use crate::index::box_tree::rolled;
use crate::index::edges::{DoubleDouble, Segment};

/// Each segment's ends must be strictly on either side of the other.
pub(crate) fn crossing(first: [Point; 2], second: [Point; 2]) -> Point {
    let ends = [first[0], first[1], second[0], second[1]].map(<[f64; 2]>::from);
    let is_ordinary = are_within(rolled(8).map(|at| ends[at / 2 % 4][at % 2]), 1e60);
    let share = if is_ordinary { Share::of(first, second) } else { None };
    let mut point = [0.0; 2];
    for axis in rolled(2) {
        point[axis % 2] = match ends.map(|end| end[axis % 2]) {
            // A level or an upright segment gives one coordinate with no arithmetic.
            [start, end, ..] if start == end => start,
            [.., start, end] if start == end => start,
            [start, end, ..] => share
                .and_then(|share| share.interpolate(start, end))
                .unwrap_or_else(|| interpolate_exactly(first, second, start, end)),
        };
    }
    point.into()
}

/// How far along the first segment the crossing is, from 0 to 1, with a bound on the error.
#[derive(Clone, Copy)]
struct Share {
    value: DoubleDouble,
    error: f64,
}

impl Share {
    /// Nothing if the segments are too nearly parallel.
    fn of([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Self> {
        let offset = |from: Point, to: Point| {
            [DoubleDouble::sum_of(to.x, -from.x), DoubleDouble::sum_of(to.y, -from.y)]
        };
        let along = offset(c, d);
        let cross = |[x, y]: [DoubleDouble; 2]| {
            let (left, right) = (x.times(along[1]), y.times(along[0]));
            (left.minus(right), left.high.abs() + right.high.abs())
        };
        // The share is (c - a) × (d - c) over (b - a) × (d - c).
        let (numerator, numerator_size) = cross(offset(a, c));
        let (denominator, denominator_size) = cross(offset(a, b));
        let error = DoubleDouble::ERROR * (numerator_size + denominator_size);
        (denominator.high.abs() > 1e6 * error).then(|| {
            // Long division: a first digit, and a second from the remainder.
            let first = numerator.high / denominator.high;
            let second =
                numerator.minus(denominator.times(DoubleDouble::of(first))).high / denominator.high;
            Self {
                value: DoubleDouble::sum_of(first, second),
                error: 2.0 * error / denominator.high.abs(),
            }
        })
    }

    /// The coordinate that far from `start` to `end`, if the error cannot change how it rounds.
    fn interpolate(self, start: f64, end: f64) -> Option<f64> {
        let length = DoubleDouble::sum_of(end, -start);
        let DoubleDouble { high: value, low: lost } =
            length.times(self.value).plus(DoubleDouble::of(start));
        let error = length.high.abs() * (self.error + DoubleDouble::ERROR)
            + DoubleDouble::ERROR * start.abs();
        // It rounds the same way from both ends of its range, or the filter gives up.
        (value + (lost - error) == value + (lost + error)).then_some(value)
    }
}

/// The same in integers. A tie rounds down.
#[cold]
#[inline(never)]
fn interpolate_exactly(first: [Point; 2], second: [Point; 2], start: f64, end: f64) -> f64 {
    // With u and v for the heights of the first segment's ends over the second, the coordinate is
    // (end * u - start * v) / (u - v). These are the terms of u and of -v.
    let heights = [
        orient_terms(second[0], second[1], first[0]),
        orient_terms(second[1], second[0], first[1]),
    ];
    let estimate = rounded_mix(&heights, &[end, start]).over(rounded_mix(&heights, &[1.0, 1.0]));

    // The estimate is within a few ulps. Step on while the true value is past the next midpoint.
    // The denominator has the sign of u, since the ends are on opposite sides.
    let sign = Segment::new(second[0], second[1], 0).side(first[0]);
    let is_above_middle = |low: f64, high: f64| {
        sign_of_mix(&heights, &[end, start, end, start, -low, -low, -high, -high]) == sign
    };
    let (least, most) = (lesser(start, end), greater(start, end));
    let mut value = lesser(greater(estimate, least), most);
    for _ in 0..8 {
        if value < most && is_above_middle(value, value.next_up()) {
            value = value.next_up();
        } else if value > least && !is_above_middle(value.next_down(), value) {
            value = value.next_down();
        } else {
            break;
        }
    }
    value
}

/// The terms of two determinants.
type Heights = [[[f64; 2]; 6]; 2];

/// The terms of a sum of the two determinants by turns, each times the next factor.
fn mix(heights: &Heights, factors: &[f64]) -> impl Iterator<Item = [f64; 3]> {
    (0..6 * factors.len()).map(|at| {
        let [a, b] = heights[at / 6 % 2][at % 6];
        [factors[at / 6], a, b]
    })
}

#[inline(never)]
fn rounded_mix(heights: &Heights, factors: &[f64]) -> Rounded {
    Rounded::sum(mix(heights, factors))
}

#[inline(never)]
fn sign_of_mix(heights: &Heights, factors: &[f64]) -> i32 {
    sign_of_sum(mix(heights, factors))
}

#[test]
fn the_filter_agrees_with_the_integers() {
    use crate::geom::orient;
    let (mut rng, mut crossings) = (fastrand::Rng::with_seed(1), 0);
    for case in 0..6000 {
        // Some are far from the origin, some are nearly parallel, and some are on a lattice.
        let (far, flat) = ([0.0, 1e9, -3.0][case % 3], [1.0, 1e-7, 1e-14, 1.0][case % 4]);
        let mut number = || if case % 5 == 0 { f64::from(rng.i8(-4..5)) } else { rng.f64() - 0.5 };
        let [a, b, c, d] = [(); 4].map(|()| {
            let x = number();
            Point::new(far + x, 0.3 * x + flat * number())
        });
        if orient(a, b, c) * orient(a, b, d) < 0 && orient(c, d, a) * orient(c, d, b) < 0 {
            let exactly = |start, end| interpolate_exactly([c, d], [b, a], start, end);
            assert_eq!(crossing([a, b], [c, d]), Point::new(exactly(c.x, d.x), exactly(c.y, d.y)));
            crossings += 1;
        }
    }
    assert!(crossings > 1000);
}
