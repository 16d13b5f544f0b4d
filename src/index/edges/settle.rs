//! Turns the nearest point of an edge into a representable point that the shape contains.
//!
//! The true point is seldom representable, and rounds to the outside half the time. A neighbour is
//! nearly always in. On a sliver thinner than an ulp none is, and the search widens by doubling,
//! along the edge and all round, until it comes to an end of the edge.

use super::Precision;
use super::block::Segment;
use super::gap::{offset, size, times};
use crate::geom::{Coordinates, NONE, Point, orient};

/// The first stride is at least the edge's length over 2 to this power.
const DOUBLINGS: i32 = 60;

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

impl Precision {
    #[inline]
    pub(super) fn round(self, point: Point) -> Point {
        match self {
            Self::F64 => point,
            Self::F32 => Point::new(f64::from(point.x as f32), f64::from(point.y as f32)),
        }
    }

    /// The next representable value in the direction of `sign`, or `value` if that is 0.
    fn next(self, value: f64, sign: f64) -> f64 {
        match self {
            _ if sign == 0.0 => value,
            Self::F64 => (value * sign).next_up() * sign,
            Self::F32 => f64::from(((value * sign) as f32).next_up()) * sign,
        }
    }
}

/// A point near `foot` for which `locate` gives a face, and that face. There is always one if the
/// edge's ends are representable.
#[inline]
pub(super) fn settle(
    edge: &Segment,
    query: Point,
    foot: Point,
    precision: Precision,
    locate: &impl Fn(Point) -> u32,
) -> Option<(Point, u32)> {
    let away = offset(query, foot);
    let away = Point::new(1_f64.copysign(away.x), 1_f64.copysign(away.y));
    let attempt = |point: Point| Some((point, locate(point))).filter(|&(_, face)| face != NONE);
    let around = |point: Point| {
        let point = precision.round(point);
        attempt(point).or_else(|| {
            COMPASS.iter().find_map(|(x, y)| {
                let next = |value, sign| precision.next(value, sign);
                attempt(Point::new(next(point.x, x * away.x), next(point.y, y * away.y)))
            })
        })
    };
    // Half the time the foot rounds to the query's side, which is cheaper to tell than to locate.
    let (rounded, side) = (precision.round(foot), orient(edge.a, edge.b, query));
    let start = match side != 0 && rounded.is_finite() && orient(edge.a, edge.b, rounded) == side {
        true => Point::new(precision.next(rounded.x, away.x), precision.next(rounded.y, away.y)),
        false => rounded,
    };
    (attempt(start).or_else(|| around(foot)))
        .or_else(|| widen(edge, foot, precision, &attempt, &around))
}

#[cold]
fn widen(
    edge: &Segment,
    foot: Point,
    precision: Precision,
    attempt: &dyn Fn(Point) -> Option<(Point, u32)>,
    around: &dyn Fn(Point) -> Option<(Point, u32)>,
) -> Option<(Point, u32)> {
    let mut ends = [edge.a, edge.b].map(|end| (end, size(offset(foot, end))));
    if ends[1].1 < ends[0].1 {
        ends.reverse();
    }
    let span = offset(edge.a, edge.b);
    let direction = Point::new(span.x / size(span), span.y / size(span));
    let ulp = precision.next(size(foot), 1.0) - size(precision.round(foot));
    let mut stride = ulp.max(size(span) / (1_u64 << DOUBLINGS) as f64);
    let mut ends = ends.into_iter().peekable();
    for _ in 0..=DOUBLINGS {
        while let Some((end, _)) = ends.next_if(|&(_, distance)| distance <= 2.0 * stride) {
            if let found @ Some(_) = around(end) {
                return found;
            }
        }
        let at = |heading: Point| offset(times(heading, -stride), foot);
        let found = (COMPASS.iter())
            .find_map(|&(x, y)| attempt(precision.round(at(Point::new(x, y)))))
            .or_else(|| around(at(direction)))
            .or_else(|| around(at(times(direction, -1.0))));
        if found.is_some() {
            return found;
        }
        stride *= 2.0;
    }
    ends.find_map(|(end, _)| around(end))
}
