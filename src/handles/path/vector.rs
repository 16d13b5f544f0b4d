//! Arithmetic in the plane. It uses only operations that IEEE 754 rounds correctly, so a path
//! flattens to the same vertices on every platform.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::geom::{Point, greater};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector {
    pub x: f64,
    pub y: f64,
}

impl Vector {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the left of `self`, with y up.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Turned by a right angle from +x towards +y.
    #[inline]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The greater size of the two coordinates.
    #[inline]
    pub fn magnitude(self) -> f64 {
        greater(self.x.abs(), self.y.abs())
    }

    /// Scales where the squares would overflow or underflow.
    #[inline]
    pub fn length(self) -> f64 {
        #[cold]
        #[inline(never)]
        fn scaled(vector: Vector, magnitude: f64) -> f64 {
            let scaled = vector / greater(magnitude, 5e-324);
            scaled.dot(scaled).sqrt() * magnitude
        }
        let magnitude = self.magnitude();
        if (1e-150..1e150).contains(&magnitude) {
            self.dot(self).sqrt()
        } else {
            scaled(self, magnitude)
        }
    }

    /// Of length 1. The zero vector gives +x, which is SVG's direction for a path of no length.
    #[inline]
    pub fn unit(self) -> Self {
        if self == Self::ZERO { Self::new(1.0, 0.0) } else { self / self.length() }
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Vector {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Vector {
    type Output = Self;

    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}

/// The vector from the origin to the point.
#[inline]
pub(super) fn position(point: Point) -> Vector {
    Vector::new(point.x, point.y)
}

/// The point that a vector from the origin reaches.
#[inline]
pub(super) fn point_at(position: Vector) -> Point {
    Point::new(position.x, position.y)
}
