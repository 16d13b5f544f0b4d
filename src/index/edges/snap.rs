//! Turns the nearest point of an edge into a representable point that the shape contains.
//!
//! The true point is seldom representable, and rounds to the outside half the time. A neighbour is
//! nearly always in. On a sliver thinner than an ulp none is, and the search slides along the edge
//! in doubling strides until it comes to an end. It never strays more than a few ulps from the edge.

use super::distance::{advance, offset, size};
use super::{Precision, Segment};
use crate::geom::{Coordinates, NONE, Point, greater, orient};
use crate::index::box_tree::rolled;

/// The first stride is at least the edge's length over 2 to this power.
const DOUBLINGS: i32 = 60;

/// How far from the edge the search may look, in ulps of the edge's ends.
const ULPS_ASIDE: f64 = 16.0;

/// Steps along x and y. The first leads away from the query, and so most likely into the shape.
const COMPASS: [(f64, f64); 8] = [
    (1.0, 1.0),
    (1.0, 0.0),
    (0.0, 1.0),
    (-1.0, -1.0),
    (-1.0, 0.0),
    (0.0, -1.0),
    (1.0, -1.0),
    (-1.0, 1.0),
];

fn headings() -> impl Iterator<Item = Point> {
    rolled(COMPASS.len()).map(|at| COMPASS[at % COMPASS.len()].into())
}

impl Precision {
    #[inline]
    pub(crate) fn round(self, point: Point) -> Point {
        match self {
            Self::F64 => point,
            Self::F32 => Point::new(f64::from(point.x as f32), f64::from(point.y as f32)),
        }
    }

    /// The next representable value in the direction of `sign`, or `value` if that is 0.
    #[inline(never)]
    fn next(self, value: f64, sign: f64) -> f64 {
        match self {
            _ if sign == 0.0 => value,
            Self::F64 => (value * sign).next_up() * sign,
            Self::F32 => f64::from(((value * sign) as f32).next_up()) * sign,
        }
    }

    /// The spacing of representable numbers at the point's greater coordinate.
    #[inline(never)]
    fn ulp(self, point: Point) -> f64 {
        self.next(size(point), 1.0) - size(self.round(point))
    }
}

/// A point near `foot` for which `locate` gives a face, and that face. There is always one if an end
/// of the edge is representable. Otherwise it must be within `reach` of the query, but for rounding.
#[inline]
pub(super) fn snap_inside(
    edge: &Segment,
    (query, reach): (Point, f64),
    foot: Point,
    precision: Precision,
    locate: &dyn Fn(Point) -> u32,
) -> Option<(Point, u32)> {
    let away = offset(query, foot);
    let away = Point::new(1_f64.copysign(away.x), 1_f64.copysign(away.y));
    // Half the time the foot rounds to the query's side, which is cheaper to tell than to locate.
    let (rounded, side) = (precision.round(foot), orient(edge.a, edge.b, query));
    let start = match side != 0 && rounded.is_finite() && orient(edge.a, edge.b, rounded) == side {
        true => Point::new(precision.next(rounded.x, away.x), precision.next(rounded.y, away.y)),
        false => rounded,
    };
    // That point is nearly always in the shape, unless the shape is a sliver there.
    match locate(start) {
        NONE => Snap { precision, away, locate }.search(edge, query, reach, foot),
        face => Some((start, face)),
    }
}

struct Snap<'a> {
    precision: Precision,
    /// The signs of the way from the query to the foot.
    away: Point,
    locate: &'a dyn Fn(Point) -> u32,
}

impl Snap<'_> {
    #[inline(never)]
    fn search(
        &self,
        edge: &Segment,
        query: Point,
        reach: f64,
        foot: Point,
    ) -> Option<(Point, u32)> {
        self.around(foot).or_else(|| {
            // No neighbour of the foot is in the shape, which is a sliver there.
            let aside =
                ULPS_ASIDE * greater(self.precision.ulp(edge.a), self.precision.ulp(edge.b));
            // A representable end is always an answer, however far along the edge it is.
            let is_promised = [edge.a, edge.b].iter().any(|&end| self.precision.round(end) == end);
            self.slide(edge, foot, aside).filter(|&(point, _)| {
                is_promised || Segment::new(point, point, 0).distance(query) - aside <= reach
            })
        })
    }

    #[inline(never)]
    fn at(&self, point: Point) -> Option<(Point, u32)> {
        Some((point, (self.locate)(point))).filter(|&(_, face)| face != NONE)
    }

    /// Tries the nearest representable point, and then its eight neighbours.
    #[inline(never)]
    fn around(&self, point: Point) -> Option<(Point, u32)> {
        let (point, next) =
            (self.precision.round(point), |value, sign| self.precision.next(value, sign));
        // Beyond the range of floats the neighbours would be nowhere near.
        if !point.is_finite() {
            return None;
        }
        self.at(point).or_else(|| {
            headings().find_map(|Point { x, y }| {
                self.at(Point::new(next(point.x, x * self.away.x), next(point.y, y * self.away.y)))
            })
        })
    }

    /// Tries points ever further along the edge, and at most `aside` from it.
    #[cold]
    #[inline(never)]
    fn slide(&self, edge: &Segment, foot: Point, aside: f64) -> Option<(Point, u32)> {
        let [a, b] = edge.sorted_ends();
        let span = offset(a, b);
        let length = greater(size(span), 5e-324);
        let direction = Point::new(span.x / length, span.y / length);
        // How far the edge goes on from the foot, forwards and backwards.
        let ways = [(b, 1.0, size(offset(foot, b))), (a, -1.0, size(offset(foot, a)))];
        let nearer = usize::from(ways[1].2 <= ways[0].2);
        let mut stride = self.precision.ulp(foot).max(length / (1_u64 << DOUBLINGS) as f64);
        let mut ends_tried = 0;
        for doubling in 0..=DOUBLINGS + 1 {
            // An end that the strides have nearly reached comes first, and at last so does any other.
            let is_last = doubling > DOUBLINGS;
            while let (end, _, distance) = ways[(nearer + ends_tried) % 2]
                && ends_tried < 2
                && (is_last || distance <= 2.0 * stride)
            {
                if let found @ Some(_) = self.around(end) {
                    return found;
                }
                ends_tried += 1;
            }
            if is_last {
                break;
            }
            // Then all round the foot, while that is still beside the edge.
            for heading in headings().take_while(|_| stride <= aside) {
                if let found @ Some(_) =
                    self.at(self.precision.round(advance(foot, heading, stride)))
                {
                    return found;
                }
            }
            // Then each way along the edge, as far as it goes.
            for (_, sign, distance) in ways {
                if stride - aside <= distance
                    && let found @ Some(_) = self.around(advance(foot, direction, sign * stride))
                {
                    return found;
                }
            }
            stride *= 2.0;
        }
        None
    }
}
