//! The point where two segments cross, correctly rounded.
//!
//! Correct rounding makes the result depend on the true point alone. So three lines through one
//! point get one vertex, and a crossing that doubles can hold is exact.

use crate::geom::exact::{Rounded, difference, product, sign_of_sum};
use crate::geom::{Point, are_within, cross_terms, greater, lesser, turn_between};

/// Each segment's ends must be strictly on either side of the other.
pub(super) fn crossing(first: [Point; 2], second: [Point; 2]) -> Point {
    let ([a, b], [c, d]) = (first, second);
    let is_ordinary = are_within([a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y], 1e60);
    let share = if is_ordinary { Share::of(first, second) } else { None };
    let coordinate = |axis: fn(Point) -> f64| match [a, b, c, d].map(axis) {
        [start, end, ..] if start == end => start,
        [.., start, end] if start == end => start,
        [start, end, ..] => share
            .and_then(|share| share.interpolate(start, end))
            .unwrap_or_else(|| interpolate_exactly(first, second, start, end)),
    };
    Point::new(coordinate(|point| point.x), coordinate(|point| point.y))
}

/// A double-double number (Dekker, 1971): a double, and what rounding to it lost.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

/// Exceeds the error of a few operations on `Wide`s, as a share of their operands' magnitudes.
const WIDE_ERROR: f64 = 1e-29;

impl Wide {
    /// Exact (Knuth's two-sum).
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }

    fn plus(self, other: Self) -> Self {
        let Self(sum, lost) = Self::sum(self.0, other.0);
        Self::sum(sum, lost + self.1 + other.1)
    }

    fn minus(self, other: Self) -> Self {
        self.plus(Self(-other.0, -other.1))
    }

    fn times(self, other: Self) -> Self {
        // Halves of 26 bits multiply without rounding.
        let halves = |value: f64| {
            let scaled = value * 134_217_729.0;
            let high = scaled - (scaled - value);
            (high, value - high)
        };
        let ((a, b), (c, d), product) = (halves(self.0), halves(other.0), self.0 * other.0);
        let lost = a * c - product + a * d + b * c + b * d;
        Self::sum(product, lost + (self.0 * other.1 + self.1 * other.0))
    }
}

/// How far along the first segment the crossing is, from 0 to 1, with a bound on the error.
#[derive(Clone, Copy)]
struct Share {
    value: Wide,
    error: f64,
}

impl Share {
    /// Nothing if the segments are too nearly parallel.
    fn of([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Self> {
        let offset = |from: Point, to: Point| [Wide::sum(to.x, -from.x), Wide::sum(to.y, -from.y)];
        let along = offset(c, d);
        let cross = |[x, y]: [Wide; 2]| {
            let (left, right) = (x.times(along[1]), y.times(along[0]));
            (left.minus(right), left.0.abs() + right.0.abs())
        };
        let (numerator, numerator_size) = cross(offset(a, c));
        let (denominator, denominator_size) = cross(offset(a, b));
        let error = WIDE_ERROR * (numerator_size + denominator_size);
        (denominator.0.abs() > 1e6 * error).then(|| {
            // Long division: a first digit, and a second from the remainder.
            let first = numerator.0 / denominator.0;
            let second = numerator.minus(denominator.times(Wide(first, 0.0))).0 / denominator.0;
            Self { value: Wide::sum(first, second), error: 2.0 * error / denominator.0.abs() }
        })
    }

    /// The coordinate that far from `start` to `end`, if the error cannot change how it rounds.
    fn interpolate(self, start: f64, end: f64) -> Option<f64> {
        let length = Wide::sum(end, -start);
        let Wide(value, lost) = length.times(self.value).plus(Wide(start, 0.0));
        let error = length.0.abs() * (self.error + WIDE_ERROR) + WIDE_ERROR * start.abs();
        (value + (lost - error) == value + (lost + error)).then_some(value)
    }
}

/// The same in integers. A tie rounds down.
#[cold]
fn interpolate_exactly(first: [Point; 2], second: [Point; 2], start: f64, end: f64) -> f64 {
    // The coordinate is (start * denominator + (end - start) * numerator) / denominator.
    let terms = |ends: [Point; 2]| {
        let mut terms = cross_terms(ends, second);
        std::array::from_fn::<_, 8, _>(|_| terms.next().unwrap_or_default())
    };
    let (numerator, denominator) = (terms([first[0], second[0]]), terms(first));
    let moved = || product::<1, 2, 3>(difference(end, start), numerator);
    let estimate = Rounded::sum(moved().chain(product([[start]], denominator)))
        .over(Rounded::sum(denominator));

    // The estimate is within a few ulps. Step on while the true value is past the next midpoint.
    let is_above_middle = |low: f64, high: f64| {
        let offsets = product([[start], [start], [-low], [-high]], denominator);
        sign_of_sum(moved().chain(moved()).chain(offsets)) == turn_between(first, second)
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
