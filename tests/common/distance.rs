//! Squared distances from points to segments, as exact fractions.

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
