//! Squared distances from points to segments, and the parameters of casts, as exact fractions.

use std::cmp::Ordering;

use polyloc::Point;

use super::number::{Exact, exact};

#[derive(Clone, Debug)]
pub struct Square {
    numerator: Exact,
    denominator: Exact,
}

fn dot(origin: Point, a: Point, b: Point) -> Exact {
    let axis = |o: f64, a: f64, b: f64| (exact(a) - exact(o)) * (exact(b) - exact(o));
    axis(origin.x, a.x, b.x) + axis(origin.y, a.y, b.y)
}

impl Square {
    /// By Pythagoras, where the library uses a cross product.
    pub fn to_segment(query: Point, a: Point, b: Point) -> Self {
        let (along, length) = (dot(a, b, query), dot(a, b, b));
        let to_end = |end| Self { numerator: dot(end, query, query), denominator: exact(1.0) };
        if along.sign() <= 0 {
            to_end(a)
        } else if along >= length {
            to_end(b)
        } else {
            let numerator = dot(a, query, query) * length.clone() - along.clone() * along;
            Self { numerator, denominator: length }
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let cross = |s: &Self, t: &Self| s.numerator.clone() * t.denominator.clone();
        cross(self, other).cmp(&cross(other, self))
    }

    pub fn is_within(&self, radius: f64) -> bool {
        self.numerator <= exact(radius) * exact(radius) * self.denominator.clone()
    }

    /// Panics unless `distance` is the root to twelve digits, or to thirty of the way from `query`
    /// to the segment's `end`, and is 0 only if the root is.
    pub fn assert_root(&self, distance: f64, query: Point, end: Point) {
        assert_eq!(distance == 0.0, self.is_within(0.0), "{distance:e} at {query:?}");
        let way = (query.x * 1e-30 - end.x * 1e-30).abs() + (query.y * 1e-30 - end.y * 1e-30).abs();
        let distance = distance.min(f64::MAX);
        let slack = distance * 1e-12 + way + 1e-323;
        let (low, high) = (distance - slack, distance + slack);
        assert!(high.is_infinite() || self.is_within(high), "{distance:e} is low at {query:?}");
        assert!(low <= 0.0 || !self.is_within(low), "{distance:e} is high at {query:?}");
    }
}

/// How far along a cast something is. The denominator is positive.
#[derive(Clone, Debug)]
pub struct Parameter {
    numerator: Exact,
    denominator: Exact,
}

impl Parameter {
    fn new(numerator: Exact, denominator: Exact) -> Self {
        let sign = exact(denominator.sign().into());
        Self { numerator: numerator * sign.clone(), denominator: denominator * sign }
    }

    pub fn of(value: f64) -> Self {
        Self::new(exact(value), exact(1.0))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let cross = |s: &Self, t: &Self| s.numerator.clone() * t.denominator.clone();
        cross(self, other).cmp(&cross(other, self))
    }

    fn is_in_unit(&self) -> bool {
        self.numerator.sign() >= 0 && self.numerator <= self.denominator
    }

    /// Where the cast first meets the segment. By Cramer's rule, where the library compares sides.
    pub fn of_meeting((from, to): (Point, Point), (a, b): (Point, Point)) -> Option<Self> {
        let vector = |p: Point, q: Point| [exact(q.x) - exact(p.x), exact(q.y) - exact(p.y)];
        let cross = |u: &[Exact; 2], v: &[Exact; 2]| {
            u[0].clone() * v[1].clone() - u[1].clone() * v[0].clone()
        };
        let (heading, edge, way) = (vector(from, to), vector(a, b), vector(from, a));
        let determinant = cross(&heading, &edge);
        if determinant.sign() != 0 {
            let on_edge = Self::new(cross(&way, &heading), determinant.clone());
            let on_cast = Self::new(cross(&way, &edge), determinant);
            return (on_edge.is_in_unit() && on_cast.is_in_unit()).then_some(on_cast);
        }
        if Square::to_segment(from, a, b).is_within(0.0) {
            return Some(Self::of(0.0));
        }
        let on_cast =
            [a, b].into_iter().filter(|&end| Square::to_segment(end, from, to).is_within(0.0));
        on_cast.map(|end| Self::new(dot(from, to, end), dot(from, to, to))).min_by(Self::compare)
    }

    /// The first of the edges that the cast meets, and where. Of several, the earliest in the list.
    pub fn of_first(cast: (Point, Point), edges: &[(Point, Point)]) -> Option<(usize, Self)> {
        let met = edges
            .iter()
            .enumerate()
            .filter_map(|(index, &edge)| Some((index, Self::of_meeting(cast, edge)?)));
        met.min_by(|s, t| s.1.compare(&t.1))
    }
}

/// A ring round the origin that is rough at every scale, and the same on every platform.
pub fn coast(corners: usize) -> Vec<Point> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut ring = [(-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)].map(Point::from).to_vec();
    while ring.len() < corners {
        // Push the middle of each side, or of as many as are still wanted, to its left or right.
        let (wanted, mut finer) = (corners - ring.len(), Vec::new());
        for (index, &a) in ring.iter().enumerate() {
            let (b, push) = (ring[(index + 1) % ring.len()], 0.6 * (rng.f64() - 0.5));
            let middle = Point::new(
                a.x.midpoint(b.x) + push * (a.y - b.y),
                a.y.midpoint(b.y) + push * (b.x - a.x),
            );
            finer.extend(&[a, middle][..1 + usize::from(index < wanted)]);
        }
        ring = finer;
    }
    ring
}
