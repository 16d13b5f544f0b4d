//! The distance from a point to a segment: compared exactly, and measured to a few ulps.
//!
//! A squared distance is a ratio of polynomials in the coordinates, so comparing two is the sign of
//! a polynomial of degree six. Callers filter first (see `block`); this is for near ties.

use std::cmp::Ordering;

use crate::geom::{Coordinates, Point, exact, greater, is_acute, lesser, orient, orient_terms};

/// What the nearest point of a segment to the query is, which fixes the formula for its distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gap {
    ToEnd(Point),
    /// The nearest point is strictly between these ends.
    ToLine(Point, Point),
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

impl Gap {
    #[inline]
    pub fn between(query: Point, a: Point, b: Point) -> Self {
        if a == b || !is_acute(a, b, query) {
            Self::ToEnd(a)
        } else if !is_acute(b, a, query) {
            Self::ToEnd(b)
        } else {
            Self::ToLine(a, b)
        }
    }

    #[inline]
    pub fn compare(self, other: Self, query: Point) -> Ordering {
        if self == other { Ordering::Equal } else { self.compare_exactly(other, query) }
    }

    #[cold]
    #[inline(never)]
    fn compare_exactly(self, other: Self, query: Point) -> Ordering {
        // Ties come from lattices, where moving the query to the origin is exact and most terms
        // then vanish.
        let (first, second, query) = match (self.seen_from(query), other.seen_from(query)) {
            (Some(first), Some(second)) => (first, second, Point::default()),
            _ => (self, other, query),
        };
        let numerators = [first, second].map(|gap| gap.numerator(query));
        let denominators = [second, first].map(Self::denominator);
        let product = |side: usize, sign: f64| {
            let denominator = &denominators[side];
            sum_of_squares(&numerators[side]).flat_map(move |([a, b], [c, d])| {
                sum_of_squares(denominator).map(move |([e], [f])| [sign * a, b, c, d, e, f])
            })
        };
        exact::sign_of_sum::<6>(product(0, 1.0).chain(product(1, -1.0))).cmp(&0)
    }

    /// The same gap with `origin` moved to zero, if that rounds nothing.
    fn seen_from(self, origin: Point) -> Option<Self> {
        let moved = |point: Point| {
            let (rounded, error) = split_offset(origin, point);
            (error == Point::default()).then_some(rounded)
        };
        Some(match self {
            Self::ToEnd(end) => Self::ToEnd(moved(end)?),
            Self::ToLine(a, b) => Self::ToLine(moved(a)?, moved(b)?),
            Self::Length(_) => self,
        })
    }

    /// Two polynomials whose squares add up to the numerator of the squared distance.
    fn numerator(self, query: Point) -> [[[f64; 2]; 6]; 2] {
        let zero = [0.0; 2];
        let difference = |a: f64, b: f64| [[a, 1.0], [b, -1.0], zero, zero, zero, zero];
        match self {
            Self::ToEnd(end) => [difference(end.x, query.x), difference(end.y, query.y)],
            Self::ToLine(a, b) => [orient_terms(a, b, query), [zero; 6]],
            Self::Length(length) => [difference(length, 0.0), [zero; 6]],
        }
    }

    /// The same for its denominator.
    fn denominator(self) -> [[[f64; 1]; 2]; 2] {
        match self {
            Self::ToLine(a, b) => [[[b.x], [-a.x]], [[b.y], [-a.y]]],
            _ => [[[1.0], [0.0]], [[0.0]; 2]],
        }
    }

    #[inline]
    pub fn foot(self, query: Point) -> Foot {
        match self {
            Self::ToEnd(end) => Foot { point: end, distance: length(offset(query, end)) },
            Self::ToLine(a, b) => foot_on_line(query, a, b),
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
    let is_a_nearer = size(offset(a, query)) <= size(offset(b, query));
    let (near, far) = if is_a_nearer { (a, b) } else { (b, a) };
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
    let (start, step) = match cross.abs() < dot.abs() {
        true => (query, times(Point::new(e.y, -e.x), cross / square)),
        false => (near, times(e, dot / square)),
    };
    let between = |value: f64, a: f64, b: f64| lesser(greater(value, lesser(a, b)), greater(a, b));
    let point = Point::new(
        between(start.x + step.x / query_scale, a.x, b.x),
        between(start.y + step.y / query_scale, a.y, b.y),
    );
    if cross.abs() <= 1e-20 * dot.abs() && orient(a, b, query) == 0 {
        return Foot { point: query, distance: 0.0 };
    }
    Foot { point, distance: greater(cross.abs() / square.sqrt() / query_scale, 5e-324) }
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
