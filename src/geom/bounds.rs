//! Closed axis-aligned rectangles.

use super::Point;
use crate::base::plain;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

plain!(Bounds { min, max });

impl Bounds {
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub const EVERYTHING: Self = Self { min: Self::EMPTY.max, max: Self::EMPTY.min };

    /// The rectangle with these opposite corners, which may be infinite. Nothing if one is NaN.
    #[inline]
    pub fn between(a: Point, b: Point) -> Option<Self> {
        (![a.x, a.y, b.x, b.y].iter().any(|value| value.is_nan())).then(|| Self::of([a, b]))
    }

    #[inline]
    pub fn corners(&self) -> [Point; 4] {
        let Self { min, max } = *self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }

    #[inline]
    pub fn widened(self, margin: f64) -> Self {
        let Self { min, max } = self;
        Self {
            min: Point::new(min.x - margin, min.y - margin),
            max: Point::new(max.x + margin, max.y + margin),
        }
    }

    /// The greatest magnitude of a coordinate in a rectangle that is not empty.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        greater(greater(self.max.x, -self.min.x), greater(self.max.y, -self.min.y))
    }

    #[inline]
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points
            .into_iter()
            .fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(lesser(self.min.x, other.min.x), lesser(self.min.y, other.min.y)),
            max: Point::new(greater(self.max.x, other.max.x), greater(self.max.y, other.max.y)),
        }
    }

    /// False for NaN.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        (self.min.x <= point.x)
            & (point.x <= self.max.x)
            & (self.min.y <= point.y)
            & (point.y <= self.max.y)
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }
}

/// The minimum in one instruction; `b` if either is NaN.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The maximum in one instruction; `b` if either is NaN.
#[inline(always)]
pub(crate) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
