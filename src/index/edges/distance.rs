//! The distance from a point to a segment: compared exactly, and measured to a few ulps.
//!
//! A squared distance is a ratio of polynomials in the coordinates, so comparing two is the sign of
//! a polynomial of degree six. Callers filter first (see `block`); this is for near ties.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use crate::geom::{
    Coordinates, Point, exact, greater, is_acute, lesser, orient, orient_terms, sign_beyond,
};

/// What the nearest point of a segment to the query is, which fixes the formula for its distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NearestFeature {
    End(Point),
    /// The nearest point is strictly between these ends.
    Interior(Point, Point),
    /// A plain finite distance, to compare the others with.
    Length(f64),
}

/// The nearest point of a segment, rounded, and the distance to the true one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub point: Point,
    /// 0 only if the query is on the segment.
    pub distance: f64,
}

impl NearestFeature {
    #[inline]
    pub fn of(query: Point, a: Point, b: Point) -> Self {
        if a == b || a == query || !is_acute(a, b, query) {
            Self::End(a)
        } else if b == query || !is_acute(b, a, query) {
            Self::End(b)
        } else {
            Self::Interior(a, b)
        }
    }

    #[inline]
    pub fn compare(self, other: Self, query: Point) -> Ordering {
        if self == other { Ordering::Equal } else { self.compare_closely(other, query) }
    }

    #[inline(never)]
    fn compare_closely(self, other: Self, query: Point) -> Ordering {
        let sign =
            self.compare_in_double_doubles(other, query).unwrap_or_else(|| match (self, other) {
                // Between two ends the query's own square cancels, and the degree is only two.
                (Self::End(a), Self::End(b)) => {
                    let axis = |a: f64, b: f64, q: f64| {
                        [[a, a], [-b, b], [-a, q], [-a, q], [b, q], [b, q]]
                    };
                    exact::sign_of_sum(
                        axis(a.x, b.x, query.x).into_iter().chain(axis(a.y, b.y, query.y)),
                    )
                }
                _ => self.compare_exactly(other, query),
            });
        sign.cmp(&0)
    }

    /// A filter of twice the precision, which leaves little but true ties.
    fn compare_in_double_doubles(self, other: Self, query: Point) -> Option<i32> {
        let [(n, n_error, d), (m, m_error, e)] = [self.square(query)?, other.square(query)?];
        let (left, right) = (n.times(e), m.times(d));
        // The last term covers underflow, even after it has been multiplied by a denominator.
        let error = n_error * e.high
            + m_error * d.high
            + DoubleDouble::ERROR * (left.high + right.high)
            + 1e-100;
        sign_beyond(left.plus(right.negated()).high, error)
    }

    /// The squared distance as a numerator, a bound on its error, and a denominator. Nothing if a
    /// product of six lengths might overflow.
    fn square(self, query: Point) -> Option<(DoubleDouble, f64, DoubleDouble)> {
        let vector = |from: Point, to: Point| {
            let (high, low) = split_offset(from, to);
            (size(high) < 1e40).then_some([
                DoubleDouble { high: high.x, low: low.x },
                DoubleDouble { high: high.y, low: low.y },
            ])
        };
        let square = |[x, y]: [DoubleDouble; 2]| x.times(x).plus(y.times(y));
        let one = DoubleDouble { high: 1.0, low: 0.0 };
        Some(match self {
            Self::End(end) => (square(vector(end, query)?), 0.0, one),
            Self::Length(length) => {
                (square(vector(Point::default(), Point::new(length, 0.0))?), 0.0, one)
            }
            Self::Interior(a, b) => {
                let (e, w) = (vector(a, b)?, vector(a, query)?);
                let (left, right) = (e[0].times(w[1]), e[1].times(w[0]));
                let cross = left.plus(right.negated());
                let error = DoubleDouble::ERROR * (left.high.abs() + right.high.abs()) + 1e-300;
                (cross.times(cross), 3.0 * error * (cross.high.abs() + error), square(e))
            }
        })
    }

    #[cold]
    #[inline(never)]
    fn compare_exactly(self, other: Self, query: Point) -> i32 {
        // Ties come from lattices, where moving the query to the origin is exact and most terms
        // then vanish.
        let (first, second, query) = match (self.seen_from(query), other.seen_from(query)) {
            (Some(first), Some(second)) => (first, second, Point::default()),
            _ => (self, other, query),
        };
        // Compare the two fractions by multiplying each numerator by the other denominator.
        let numerators = [first, second].map(|feature| feature.numerator(query));
        let denominators = [second, first].map(Self::denominator);
        let product = |side: usize, sign: f64| {
            let denominator = &denominators[side];
            sum_of_squares(&numerators[side]).flat_map(move |([a, b], [c, d])| {
                sum_of_squares(denominator).map(move |([e], [f])| [sign * a, b, c, d, e, f])
            })
        };
        exact::sign_of_sum::<6>(product(0, 1.0).chain(product(1, -1.0)))
    }

    /// The same feature with `origin` moved to zero, if that rounds nothing.
    fn seen_from(self, origin: Point) -> Option<Self> {
        let moved = |point: Point| {
            let (rounded, error) = split_offset(origin, point);
            (error == Point::default()).then_some(rounded)
        };
        Some(match self {
            Self::End(end) => Self::End(moved(end)?),
            Self::Interior(a, b) => Self::Interior(moved(a)?, moved(b)?),
            Self::Length(_) => self,
        })
    }

    /// Two polynomials whose squares add up to the numerator of the squared distance.
    fn numerator(self, query: Point) -> [[[f64; 2]; 6]; 2] {
        let zero = [0.0; 2];
        let difference = |a: f64, b: f64| [[a, 1.0], [b, -1.0], zero, zero, zero, zero];
        match self {
            Self::End(end) => [difference(end.x, query.x), difference(end.y, query.y)],
            Self::Interior(a, b) => [orient_terms(a, b, query), [zero; 6]],
            Self::Length(length) => [difference(length, 0.0), [zero; 6]],
        }
    }

    /// The same for its denominator.
    fn denominator(self) -> [[[f64; 1]; 2]; 2] {
        match self {
            Self::Interior(a, b) => [[[b.x], [-a.x]], [[b.y], [-a.y]]],
            _ => [[[1.0], [0.0]], [[0.0]; 2]],
        }
    }

    #[inline]
    pub fn foot(self, query: Point) -> Foot {
        match self {
            Self::End(end) => Foot { point: end, distance: length(offset(query, end)) },
            Self::Interior(a, b) => foot_on_line(query, a, b),
            Self::Length(distance) => Foot { point: query, distance },
        }
    }
}

/// The terms of the sum of the polynomials' squares, as pairs of their terms that are not zero.
fn sum_of_squares<const K: usize, const N: usize>(
    polynomials: &[[[f64; K]; N]; 2],
) -> impl Iterator<Item = ([f64; K], [f64; K])> {
    polynomials.iter().flat_map(|terms| {
        let live = || terms.iter().filter(|term| !term.contains(&0.0));
        live().flat_map(move |&first| live().map(move |&second| (first, second)))
    })
}

fn foot_on_line(query: Point, a: Point, b: Point) -> Foot {
    // Measure from the nearer end, in a scale at which no product overflows or underflows.
    let is_a_nearer = size(offset(a, query)) <= size(offset(b, query));
    let (near, far) = select_unpredictable(is_a_nearer, (a, b), (b, a));
    let (edge, to_query) = (offset(near, far), offset(near, query));
    if !(edge.is_finite() && to_query.is_finite()) {
        let foot = foot_on_line(times(query, 0.25), times(a, 0.25), times(b, 0.25));
        return Foot { point: times(foot.point, 4.0), distance: foot.distance * 4.0 };
    }
    let (edge_scale, query_scale) = (normaliser(edge), normaliser(to_query));
    let (e, w) = (times(edge, edge_scale), times(to_query, query_scale));
    let mut cross = e.x * w.y - e.y * w.x;
    if cross.abs() * 256.0 < (e.x * w.y).abs() {
        // The products cancel, so take in what they and the differences lost to rounding.
        let e_error = times(split_offset(near, far).1, edge_scale);
        let w_error = times(split_offset(near, query).1, query_scale);
        cross += (product_error(e.x, w.y) - product_error(e.y, w.x))
            + ((e.x * w_error.y - e.y * w_error.x) + (e_error.x * w.y - e_error.y * w.x));
    }
    let (dot, square) = (e.x * w.x + e.y * w.y, e.x * e.x + e.y * e.y);
    // The shorter way to the foot rounds less.
    let (start, heading, share) = select_unpredictable(
        cross.abs() < dot.abs(),
        (query, Point::new(e.y, -e.x), cross),
        (near, e, dot),
    );
    let step = times(heading, share / square);
    let point = Point::new(
        between(start.x + step.x / query_scale, a.x, b.x),
        between(start.y + step.y / query_scale, a.y, b.y),
    );
    // The distance is 0 only if the query is exactly on the line.
    if cross.abs() <= 1e-20 * dot.abs() && orient(a, b, query) == 0 {
        return Foot { point: query, distance: 0.0 };
    }
    Foot { point, distance: greater(cross.abs() / square.sqrt() / query_scale, 5e-324) }
}

/// The value, or the nearer of `a` and `b` if it is not between them.
#[inline]
pub(super) fn between(value: f64, a: f64, b: f64) -> f64 {
    lesser(greater(value, lesser(a, b)), greater(a, b))
}

#[inline]
pub(super) fn offset(from: Point, to: Point) -> Point {
    Point::new(to.x - from.x, to.y - from.y)
}

/// [`offset`] and what it lost to rounding (Knuth's two-sum). Overflow makes the loss NaN.
fn split_offset(from: Point, to: Point) -> (Point, Point) {
    let rounded = offset(from, to);
    let error = |from: f64, to: f64, rounded: f64| {
        let taken = to - rounded;
        (to - (rounded + taken)) + (taken - from)
    };
    (rounded, Point::new(error(from.x, to.x, rounded.x), error(from.y, to.y, rounded.y)))
}

/// A number of about 104 bits, as the unevaluated sum of two doubles (Dekker, 1971).
#[derive(Clone, Copy)]
struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    /// Bounds the error of a few operations, as a share of their operands. One product is off by
    /// less than 2e-31.
    const ERROR: f64 = 1e-29;

    #[inline(always)]
    fn sum_of(a: f64, b: f64) -> Self {
        let high = a + b;
        let taken = high - a;
        Self { high, low: (a - (high - taken)) + (b - taken) }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let sum = Self::sum_of(self.high, other.high);
        Self::sum_of(sum.high, sum.low + (self.low + other.low))
    }

    fn times(self, other: Self) -> Self {
        let low =
            product_error(self.high, other.high) + (self.high * other.low + self.low * other.high);
        Self::sum_of(self.high * other.high, low)
    }
}

/// What `a * b` loses to rounding (Dekker's two-product). Neither is near overflow.
fn product_error(a: f64, b: f64) -> f64 {
    let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|value| {
        let spread = value * 134_217_729.0;
        let high = spread - (spread - value);
        (high, value - high)
    });
    a_low * b_low - (((a * b - a_high * b_high) - a_low * b_high) - a_high * b_low)
}

#[inline]
pub(super) fn times(vector: Point, factor: f64) -> Point {
    Point::new(vector.x * factor, vector.y * factor)
}

/// The greater magnitude of the two coordinates.
#[inline]
pub(super) fn size(vector: Point) -> f64 {
    greater(vector.x.abs(), vector.y.abs())
}

/// A power of two that brings the vector's size to where its products are safe.
#[inline]
fn normaliser(vector: Point) -> f64 {
    const fn two_to(exponent: i64) -> f64 {
        f64::from_bits(((1023 + exponent) as u64) << 52)
    }
    match size(vector) {
        size if size > two_to(350) => two_to(-700),
        size if size < two_to(-350) => two_to(700),
        _ => 1.0,
    }
}

/// `hypot`, whose rounding would differ between platforms.
#[inline]
fn length(vector: Point) -> f64 {
    let scale = normaliser(vector);
    let Point { x, y } = times(vector, scale);
    (x * x + y * y).sqrt() / scale
}

/// The unit vector from one point towards another that differs from it.
#[inline]
pub(super) fn direction(from: Point, to: Point) -> Point {
    let mut vector = offset(from, to);
    if size(vector) > f64::MAX {
        vector = offset(times(from, 0.5), times(to, 0.5));
    }
    let Point { x, y } = times(vector, normaliser(vector));
    let length = greater((x * x + y * y).sqrt(), f64::MIN_POSITIVE);
    Point::new(x / length, y / length)
}

#[inline]
pub(super) fn cross(u: Point, v: Point) -> f64 {
    u.x * v.y - u.y * v.x
}

#[inline]
pub(super) fn dot(u: Point, v: Point) -> f64 {
    u.x * v.x + u.y * v.y
}

/// `start + times * step`.
#[inline]
pub(super) fn advance(start: Point, step: Point, times: f64) -> Point {
    Point::new(start.x + step.x * times, start.y + step.y * times)
}
