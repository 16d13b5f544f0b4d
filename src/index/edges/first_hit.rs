//! Where a cast first meets the segments that it is shown. Which one is first is decided exactly.

use std::cmp::Ordering;

use super::Segment;
use super::block::cross_with_error;
use super::distance::{advance, between, direction, offset, size, times};
use crate::geom::exact::{self, Rounded};
use crate::geom::{Point, greater, lesser, orient, orient_terms, sign_beyond};
use crate::index::box_tree::rolled;

/// The first point of a cast that is on an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cast {
    /// That point. It is exact at a vertex or at an end of the cast, and otherwise rounded.
    pub point: Point,
    /// How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the start.
    pub t: f64,
    /// The edge's unit normal on the side of the start. From the edge's own line it opposes the cast.
    pub normal: Point,
    /// The face that the edge belongs to: 0 for a polygon, [`crate::NONE`] for segments.
    pub face: u32,
    /// The lowest-numbered of the edges through that point.
    pub edge: u32,
}

/// The error of `t` is at most this, and at most this share of the way to the edge's ends.
const TOLERANCE: f64 = 9e-13;
/// Covers the few roundings of a quotient.
const QUOTIENT_ERROR: f64 = 4.0 * f64::EPSILON;

/// Where a cast meets one segment.
#[derive(Clone, Copy)]
struct Meeting {
    segment: Segment,
    /// The point, if it is an end of the cast or of the segment. Otherwise the two cross properly.
    end: Option<Point>,
    /// The side of the segment that the cast comes from, or 0 if it runs along the segment's line.
    side: i32,
    t: f64,
    /// Bounds the error of `t`.
    error: f64,
}

/// The earliest meeting so far of a cast between two finite points.
pub(crate) struct FirstHit {
    from: Point,
    to: Point,
    first: Option<Meeting>,
    reach: f64,
}

impl FirstHit {
    #[inline(always)]
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to, first: None, reach: 1.0 }
    }

    /// At least the parameter of the first meeting, and 1 while there is none.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// Whether the segment is now the first: met earlier than all before it, or at the same point
    /// and with a lower number.
    #[inline]
    pub fn offer(&mut self, segment: Segment) -> bool {
        self.offer_with(segment.a, segment.b, segment.id, false)
    }

    /// The same. With `by_ends`, segments that share a number, as the pieces of a curve do, tie by
    /// their ends and not by the order in which they come.
    #[inline(never)]
    pub(super) fn offer_with(&mut self, a: Point, b: Point, id: u32, by_ends: bool) -> bool {
        let segment = Segment::new(a, b, id);
        let Some(meeting) = self.meet(segment) else { return false };
        // Meetings at one point go to the lower number.
        let is_first = self.first.as_ref().is_none_or(|first| {
            match self.compare(&meeting, first).then(segment.id.cmp(&first.segment.id)) {
                Ordering::Equal => by_ends && segment.order(&first.segment).is_lt(),
                order => order.is_lt(),
            }
        });
        if is_first {
            (self.first, self.reach) = (Some(meeting), lesser(meeting.t + meeting.error, 1.0));
        }
        is_first
    }

    #[inline(always)]
    fn meet(&self, segment: Segment) -> Option<Meeting> {
        let (from, to, Segment { a, b, .. }) = (self.from, self.to, segment);
        // The cast's ends must not be on one side of the segment's line.
        let heights = [from, to].map(|end| cross_with_error(offset(a, b), offset(a, end)));
        let side =
            |(height, error), end| sign_beyond(height, error).unwrap_or_else(|| segment.side(end));
        let (from_side, to_side) = (side(heights[0], from), side(heights[1], to));
        if from_side * to_side > 0 {
            return None;
        }
        // Nor must the segment's ends be on one side of the cast's.
        let (a_side, b_side) = (orient(to, a, from), orient(to, b, from));
        if a_side * b_side > 0 {
            return None;
        }
        let side = if from_side == 0 { -to_side } else { from_side };
        let end = match (from_side, a_side, b_side, to_side) {
            // Case 1: all four points are on one line, along which points are in lexicographic order.
            (0, 0, 0, 0) => self.first_shared_point(&segment)?,
            // Case 2: they touch at an end of one or the other.
            (0, ..) => from,
            (_, 0, ..) => a,
            (_, _, 0, _) => b,
            (.., 0) => to,
            // Case 3: they cross properly.
            _ => {
                let (t, error) = self.crossing(a, b, heights);
                return Some(Meeting { segment, end: None, side, t, error });
            }
        };
        let t = self.parameter_of(end);
        Some(Meeting { segment, end: Some(end), side, t, error: t * QUOTIENT_ERROR + 1e-300 })
    }

    /// The first point that the cast shares with a segment on its own line.
    #[cold]
    #[inline(never)]
    fn first_shared_point(&self, segment: &Segment) -> Option<Point> {
        // That can only be the segment's nearest point to the start, if the cast gets so far.
        let nearest = clamp(self.from, segment);
        (clamp(nearest, &Segment::new(self.from, self.to, 0)) == nearest).then_some(nearest)
    }

    /// The parameter of a proper crossing and a bound on its error, from the heights of the cast's
    /// two ends over the segment and their errors.
    #[inline(always)]
    fn crossing(
        &self,
        a: Point,
        b: Point,
        [(start, start_error), (end, end_error)]: [(f64, f64); 2],
    ) -> (f64, f64) {
        // The heights have opposite signs, so the cast drops by the sum of their magnitudes.
        let drop = start.abs() + end.abs();
        if 4.0 * (start_error + end_error) < drop && drop < f64::MAX {
            let t = start.abs() / drop;
            let error = 2.0 * (start_error + end_error * t) / drop + t * QUOTIENT_ERROR + 1e-300;
            // The point must also be good, and a long cast magnifies the error of t.
            let way = greater(size(offset(self.from, a)), size(offset(self.from, b)));
            if error <= TOLERANCE && error * size(offset(self.from, self.to)) <= TOLERANCE * way {
                return (greater(t, f64::MIN_POSITIVE), error);
            }
        }
        let t = self.crossing_closely(a, b);
        (t, 2.0 * t * QUOTIENT_ERROR + 1e-300)
    }

    /// The same parameter to a few ulps, for a cast that grazes the segment.
    #[cold]
    #[inline(never)]
    fn crossing_closely(&self, a: Point, b: Point) -> f64 {
        // The second determinant has its ends swapped, so that the two add up to the whole drop.
        let heights = [orient_terms(a, b, self.from), orient_terms(b, a, self.to)];
        let sum = |terms: &[[f64; 2]]| Rounded::sum(terms.iter().copied());
        let t = sum(&heights[0]).over(sum(heights.as_flattened()));
        between(t, f64::MIN_POSITIVE, 1.0)
    }

    /// The parameter of a point that is on the cast.
    #[inline(never)]
    fn parameter_of(&self, point: Point) -> f64 {
        if point == self.from {
            return 0.0;
        }
        // Lengths are taken along the axis that the cast moves most in, halved if they would
        // overflow.
        let scale = if size(offset(self.from, self.to)) > f64::MAX { 0.5 } else { 1.0 };
        let way = |end| size(offset(times(self.from, scale), times(end, scale)));
        between(way(point) / greater(way(self.to), 5e-324), f64::MIN_POSITIVE, 1.0)
    }

    /// `Less` if the cast comes to the first meeting before the second.
    #[inline(always)]
    fn compare(&self, first: &Meeting, second: &Meeting) -> Ordering {
        let sign = sign_beyond(first.t - second.t, 1.01 * (first.error + second.error));
        sign.unwrap_or_else(|| self.compare_exactly(first, second)).cmp(&0)
    }

    #[inline(never)]
    fn compare_exactly(&self, first: &Meeting, second: &Meeting) -> i32 {
        // A point of the cast comes before a crossing if it is still on the start's side.
        let is_before = |point, crossed: &Meeting| crossed.side * crossed.segment.side(point);
        match (first.end, second.end) {
            // Points of one line are in lexicographic order along it, or in the reverse.
            (Some(p), Some(q)) => p.order(&q) as i32 * self.to.order(&self.from) as i32,
            (Some(p), None) => -is_before(p, second),
            (None, Some(q)) => is_before(q, first),
            (None, None) if first.segment.is_copy_of(&second.segment) => 0,
            // With heights h at the start and k at the end, t = h / (h - k). Multiply out.
            (None, None) => {
                let (s, t) = (first.segment, second.segment);
                let factors = [
                    [orient_terms(t.a, t.b, self.from), orient_terms(s.a, s.b, self.to)],
                    [orient_terms(s.b, s.a, self.from), orient_terms(t.a, t.b, self.to)],
                ];
                let terms = rolled(2 * 36).map(|at| {
                    let [left, right] = &factors[at / 36 % 2];
                    let ([a, b], [c, d]) = (left[at / 6 % 6], right[at % 6]);
                    [a, b, c, d]
                });
                first.side * second.side * exact::sign_of_sum::<4>(terms)
            }
        }
    }

    /// The first meeting, if there was one, as an edge of that face.
    #[inline(never)]
    pub fn finish(&self, face: u32) -> Option<Cast> {
        let Meeting { segment: Segment { a, b, id, .. }, end, side, t, .. } = self.first?;
        let (from, to) = (self.from, self.to);
        let point = end.unwrap_or_else(|| {
            let Point { x, y } = match size(offset(from, to)) > f64::MAX {
                true => advance(times(from, 1.0 - t), to, t),
                false => advance(from, offset(from, to), t),
            };
            // Keeping within the edge's box makes a point on an upright wall exact.
            Point::new(
                between(between(x, from.x, to.x), a.x, b.x),
                between(between(y, from.y, to.y), a.y, b.y),
            )
        });
        // The normal faces the side that the cast comes from. A cast along the line has no such
        // side, and gets its own reverse.
        let normal = if side != 0 || (from == to && a != b) {
            let along = times(direction(a, b), if side < 0 { -1.0 } else { 1.0 });
            Point::new(0.0 - along.y, along.x + 0.0)
        } else if from != to {
            direction(to, from)
        } else {
            Point::new(1.0, 0.0)
        };
        Some(Cast { point, t, normal, face, edge: id })
    }
}

/// The point, or the nearer end, in lexicographic order.
#[inline(never)]
fn clamp(point: Point, segment: &Segment) -> Point {
    let [low, high] = segment.sorted_ends();
    match point {
        _ if point < low => low,
        _ if point > high => high,
        _ => point,
    }
}
