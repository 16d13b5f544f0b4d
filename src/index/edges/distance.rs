//! The distance from a point to a segment: compared exactly, and measured to a few ulps.
//!
//! A squared distance is a ratio of polynomials in the coordinates, so comparing two is the sign of
//! a polynomial of degree six. Callers filter first (see `block`); this is for near ties.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::Segment;
use super::block::cross_with_error;
use super::double_double::{DoubleDouble, product_error};
use crate::geom::{
    Coordinates, Point, exact, greater, is_acute, lesser, orient, orient_terms, sign_beyond,
};
use crate::index::box_tree::rolled;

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

/// What a floating-point filter can tell of where on a segment its nearest point is. Where it is
/// sure of neither, the query is all but level with an end.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    is_surely_interior: bool,
    pub is_surely_end: bool,
    /// The nearest end, if it is surely an end.
    pub end: Point,
}

impl Projection {
    /// An end is the nearest point if the query is beyond it, which the sign of a dot product tells.
    #[inline(always)]
    pub fn of(query: Point, a: Point, b: Point) -> Self {
        // The dot product with a vector is the cross product with that vector turned a quarter.
        let across = Point::new(a.y - b.y, b.x - a.x);
        let (past_a, a_error) = cross_with_error(offset(a, query), across);
        let (short_of_b, b_error) = cross_with_error(offset(query, b), across);
        Self {
            is_surely_interior: (past_a > a_error) & (short_of_b > b_error),
            is_surely_end: (past_a < -a_error) | (short_of_b < -b_error),
            end: choose(short_of_b < -b_error, b, a),
        }
    }
}

/// One of two points, with no branch. The compiler would branch to choose between doubles.
#[inline(always)]
fn choose(is_first: bool, first: Point, second: Point) -> Point {
    let mask = std::hint::black_box(u64::from(is_first).wrapping_neg());
    let mix = |a: f64, b: f64| f64::from_bits(a.to_bits() & mask | b.to_bits() & !mask);
    Point::new(mix(first.x, second.x), mix(first.y, second.y))
}

/// The point of the segment from `a` to `b` that is nearest to the query.
#[inline(never)]
pub(super) fn foot(query: Point, a: Point, b: Point) -> Foot {
    let projection = Projection::of(query, a, b);
    let mut end = projection.end;
    // Where the filter is unsure, the exact test says whether it is an end after all.
    if !projection.is_surely_end {
        let is_unsure = !projection.is_surely_interior;
        match is_unsure.then(|| NearestFeature::of_exactly(query, &Segment::new(a, b, 0))) {
            Some(NearestFeature::End(exact)) => end = exact,
            _ => return foot_on_line(query, a, b),
        }
    }
    Foot { point: end, distance: length(offset(query, end)) }
}

impl NearestFeature {
    #[inline(never)]
    pub fn of(query: Point, segment: &Segment) -> Self {
        match Projection::of(query, segment.a, segment.b) {
            Projection { is_surely_end: true, end, .. } => Self::End(end),
            Projection { is_surely_interior: true, .. } => Self::Interior(segment.a, segment.b),
            _ => Self::of_exactly(query, segment),
        }
    }

    #[cold]
    #[inline(never)]
    fn of_exactly(query: Point, segment: &Segment) -> Self {
        // An end is the nearest unless the angle there is acute. The lesser end is tried first.
        let ends = segment.sorted_ends();
        for end in rolled(2) {
            let (near, far) = (ends[end % 2], ends[(end + 1) % 2]);
            if near == far || near == query || !is_acute(near, far, query) {
                return Self::End(near);
            }
        }
        Self::Interior(ends[0], ends[1])
    }

    #[inline(always)]
    pub fn compare(&self, other: &Self, query: Point) -> Ordering {
        match (self, other) {
            // This is the usual tie, between two segments that share their nearest vertex.
            (Self::End(a), Self::End(b)) if a == b => Ordering::Equal,
            _ => self.compare_closely(other, query),
        }
    }

    #[inline(never)]
    fn compare_closely(&self, other: &Self, query: Point) -> Ordering {
        // Two faces that share an edge each have a copy of it.
        if let (&Self::Interior(a, b), &Self::Interior(c, d)) = (self, other)
            && Segment::new(a, b, 0).is_copy_of(&Segment::new(c, d, 0))
        {
            return Ordering::Equal;
        }
        let sign = self.compare_in_double_doubles(other, query);
        sign.unwrap_or_else(|| self.compare_exactly(other, query)).cmp(&0)
    }

    /// A filter of twice the precision, which leaves little but true ties.
    fn compare_in_double_doubles(&self, other: &Self, query: Point) -> Option<i32> {
        let [(n, n_error, d), (m, m_error, e)] = [self.square(query)?, other.square(query)?];
        // Compare n / d with m / e by multiplying out.
        let (left, right) = (n.times(e), m.times(d));
        // The last term covers underflow, even after it has been multiplied by a denominator.
        let error = n_error * e.high
            + m_error * d.high
            + DoubleDouble::ERROR * (left.high + right.high)
            + 1e-100;
        sign_beyond(left.minus(right).high, error)
    }

    /// The squared distance as a numerator, a bound on its error, and a denominator. Nothing if a
    /// product of six lengths might overflow.
    #[inline(never)]
    fn square(&self, query: Point) -> Option<(DoubleDouble, f64, DoubleDouble)> {
        // An end and a length both come down to the length of one vector.
        let (from, to) = match *self {
            Self::End(end) => (end, query),
            Self::Length(length) => (Point::default(), Point::new(length, 0.0)),
            Self::Interior(a, b) => (a, b),
        };
        let vector = |to: Point| {
            let [x, y] = [DoubleDouble::sum_of(to.x, -from.x), DoubleDouble::sum_of(to.y, -from.y)];
            (size(Point::new(x.high, y.high)) < 1e40).then_some([x, y])
        };
        let e = vector(to)?;
        let square = e[0].times(e[0]).plus(e[1].times(e[1]));
        if !matches!(self, Self::Interior(..)) {
            return Some((square, 0.0, DoubleDouble::of(1.0)));
        }
        // The distance from a line is a cross product over the length of the segment.
        let w = vector(query)?;
        let (left, right) = (e[0].times(w[1]), e[1].times(w[0]));
        let cross = left.minus(right);
        let error = DoubleDouble::ERROR * (left.high.abs() + right.high.abs()) + 1e-300;
        Some((cross.times(cross), 3.0 * error * (cross.high.abs() + error), square))
    }

    #[cold]
    #[inline(never)]
    fn compare_exactly(&self, other: &Self, query: Point) -> i32 {
        if let (Self::End(a), Self::End(b)) = (self, other) {
            // Between two ends the query's own square cancels, and the degree is only two.
            let axis = |a: f64, b: f64, q: f64| [[a, a], [-b, b], [-a, q], [-a, q], [b, q], [b, q]];
            let terms = [axis(a.x, b.x, query.x), axis(a.y, b.y, query.y)];
            return exact::sign_of_sum(terms.as_flattened().iter().copied());
        }
        // Ties come from lattices, where moving the query to the origin is exact and most terms
        // then vanish.
        let (features, query) = match (self.seen_from(query), other.seen_from(query)) {
            (Some(first), Some(second)) => ([first, second], Point::default()),
            _ => ([*self, *other], query),
        };
        // Compare the two fractions by multiplying each numerator by the other denominator. Each of
        // those is a sum of two squares, so there are four squares to add and then four to subtract.
        let (mut root, mut len, mut squares, mut pairs) = ([[0.0; 3]; 12], 0, 0, 0);
        exact::sign_of_sum::<6>(std::iter::from_fn(|| {
            while pairs == len * len {
                // One square is used up, so multiply out the root of the next.
                let own = features.get(squares / 4)?;
                let numerator = own.numerator(query, squares % 2 == 0);
                let denominator = features[1 - squares / 4].denominator(squares % 4 < 2);
                len = multiply_out(&numerator, &denominator, &mut root);
                (squares, pairs) = (squares + 1, 0);
            }
            // A square's terms are those of its root, each times each.
            let ([a, b, c], [d, e, f]) = (root[pairs / len], root[pairs % len]);
            pairs += 1;
            Some([if squares <= 4 { a } else { -a }, b, c, d, e, f])
        }))
    }

    /// The same feature with `origin` moved to zero, if that rounds nothing.
    #[inline(never)]
    fn seen_from(&self, origin: Point) -> Option<Self> {
        let moved = |point: Point| {
            (offset_error(origin, point) == Point::default()).then_some(offset(origin, point))
        };
        Some(match *self {
            Self::End(end) => Self::End(moved(end)?),
            Self::Interior(a, b) => Self::Interior(moved(a)?, moved(b)?),
            Self::Length(_) => *self,
        })
    }

    /// One of two polynomials whose squares add up to the numerator of the squared distance.
    fn numerator(&self, query: Point, is_first: bool) -> [[f64; 2]; 6] {
        let (a, b) = match (*self, is_first) {
            (Self::Interior(a, b), true) => return orient_terms(a, b, query),
            (Self::End(end), true) => (end.x, query.x),
            (Self::End(end), false) => (end.y, query.y),
            (Self::Length(length), true) => (length, 0.0),
            _ => (0.0, 0.0),
        };
        [[a, 1.0], [b, -1.0], [0.0; 2], [0.0; 2], [0.0; 2], [0.0; 2]]
    }

    /// The same for its denominator.
    fn denominator(&self, is_first: bool) -> [f64; 2] {
        match (self, is_first) {
            (Self::Interior(a, b), true) => [b.x, -a.x],
            (Self::Interior(a, b), false) => [b.y, -a.y],
            _ => [f64::from(is_first), 0.0],
        }
    }
}

/// Writes those terms of the product of two sums that are not zero, and counts them.
#[inline(never)]
fn multiply_out(first: &[[f64; 2]; 6], second: &[f64; 2], out: &mut [[f64; 3]; 12]) -> usize {
    let mut len = 0;
    for at in rolled(12) {
        let ([a, b], c) = (first[at / 2 % 6], second[at % 2]);
        if a != 0.0 && b != 0.0 && c != 0.0 {
            (out[len % 12], len) = ([a, b, c], len + 1);
        }
    }
    len
}

#[inline(never)]
fn foot_on_line(query: Point, a: Point, b: Point) -> Foot {
    // Measure from the nearer end, in a scale at which no product overflows or underflows.
    // Midway the lesser end is taken, so that the result does not depend on the segment's direction.
    let [to_a, to_b] = [size(offset(a, query)), size(offset(b, query))];
    let is_b_nearer = if to_a == to_b { b < a } else { to_b < to_a };
    let (near, far) = (choose(is_b_nearer, b, a), choose(is_b_nearer, a, b));
    let (edge, to_query) = (offset(near, far), offset(near, query));
    if !(edge.is_finite() && to_query.is_finite()) {
        // A difference has overflowed, which it cannot do at a quarter of the size.
        let foot = foot_on_line(times(query, 0.25), times(a, 0.25), times(b, 0.25));
        return Foot { point: times(foot.point, 4.0), distance: foot.distance * 4.0 };
    }
    let ([edge_scale, _], [query_scale, unit]) = (normaliser(edge), normaliser(to_query));
    let (e, w) = (times(edge, edge_scale), times(to_query, query_scale));
    let mut cross = e.x * w.y - e.y * w.x;
    if cross.abs() * 256.0 < (e.x * w.y).abs() {
        // The products cancel, so take in what they and the differences lost to rounding.
        let e_error = times(offset_error(near, far), edge_scale);
        let w_error = times(offset_error(near, query), query_scale);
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
    // Rounding may carry the foot out of the box of the segment, so it is clamped to that.
    let step = times(heading, share / square);
    let point = Point::new(
        between(start.x + step.x * unit, a.x, b.x),
        between(start.y + step.y * unit, a.y, b.y),
    );
    // The distance is 0 only if the query is exactly on the line.
    if cross.abs() <= 1e-20 * dot.abs() && orient(a, b, query) == 0 {
        return Foot { point: query, distance: 0.0 };
    }
    Foot { point, distance: greater(cross.abs() / square.sqrt() * unit, 5e-324) }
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

/// What [`offset`] loses to rounding. Overflow makes it NaN.
#[inline]
fn offset_error(from: Point, to: Point) -> Point {
    Point::new(DoubleDouble::sum_of(to.x, -from.x).low, DoubleDouble::sum_of(to.y, -from.y).low)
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

/// A power of two that brings the vector's size to where its products are safe, and its inverse.
#[inline]
fn normaliser(vector: Point) -> [f64; 2] {
    const fn two_to(exponent: i64) -> f64 {
        f64::from_bits(((1023 + exponent) as u64) << 52)
    }
    match size(vector) {
        size if size > two_to(350) => [two_to(-700), two_to(700)],
        size if size < two_to(-350) => [two_to(700), two_to(-700)],
        _ => [1.0; 2],
    }
}

/// `hypot`, whose rounding would differ between platforms.
#[inline]
fn length(vector: Point) -> f64 {
    let [scale, unit] = normaliser(vector);
    let Point { x, y } = times(vector, scale);
    (x * x + y * y).sqrt() * unit
}

/// The unit vector from one point towards another that differs from it.
#[inline(never)]
pub(super) fn direction(from: Point, to: Point) -> Point {
    let mut vector = offset(from, to);
    if size(vector) > f64::MAX {
        // The difference has overflowed, and half of it has the same direction.
        vector = offset(times(from, 0.5), times(to, 0.5));
    }
    let Point { x, y } = times(vector, normaliser(vector)[0]);
    // Dividing by at least the least normal number keeps two equal points from making NaN.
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
