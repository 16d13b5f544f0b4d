//! The faces' planes in floats: a filter that settles all but the points very near one.
//!
//! The bounding box is mapped to the cube from -1 to 1, and a normal's components add up to 1 in
//! magnitude. So rounding the plane, the point and the sum costs under 12 ulps of 1 in all.

use std::array::from_fn;

use crate::geom::space::{Estimate, Triangle};
use crate::geom::{Point3, greater};

/// Over 16 ulps of a float 1.
pub(super) const ERROR: f32 = 1e-6;
/// How many planes are tested at once.
pub(super) const WIDTH: usize = 8;

/// Zero if its face is too thin for a sound normal, which leaves every point in doubt.
pub(super) type Plane = [f32; 4];

/// The planes' first coefficients side by side, then their second, and so on.
pub(super) type Block = [[f32; WIDTH]; 4];

#[derive(Debug)]
pub(super) struct Frame {
    min: [f64; 3],
    max: [f64; 3],
    /// 0 along an axis whose extent is out of range.
    scale: [f64; 3],
}

impl Frame {
    pub fn new(points: &[Point3]) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point.axes()[axis]);
        let min: [f64; 3] = from_fn(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let max: [f64; 3] = from_fn(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max));
        let scale = from_fn(|axis| {
            let extent = max[axis] - min[axis];
            if (1e-250..1e250).contains(&extent) { 2.0 / extent } else { 0.0 }
        });
        Self { min, max, scale }
    }

    /// The longest side of the box.
    pub fn extent(&self) -> f64 {
        (0..3).map(|axis| self.max[axis] - self.min[axis]).fold(0.0, f64::max)
    }

    /// False for NaN.
    #[inline(always)]
    pub fn contains(&self, point: Point3) -> bool {
        let axes = point.axes();
        (0..3).fold(true, |all, i| all & (self.min[i] <= axes[i]) & (axes[i] <= self.max[i]))
    }

    #[inline(always)]
    fn map(&self, point: Point3) -> [f64; 3] {
        from_fn(|axis| (point.axes()[axis] - self.min[axis]) * self.scale[axis] - 1.0)
    }

    /// The point must be in the box.
    #[inline(always)]
    pub fn local(&self, point: Point3) -> [f32; 3] {
        self.map(point).map(|value| value as f32)
    }

    pub fn plane(&self, [a, b, c]: Triangle) -> Plane {
        let edge = |to: Point3| Estimate::of(from_fn(|axis| to.minus(a)[axis] * self.scale[axis]));
        let normal = edge(b).cross(edge(c));
        let length: f64 = normal.value.iter().map(|part| part.abs()).sum();
        let is_sound = length > 1e-6 * normal.size.iter().sum::<f64>() && length > 1e-100;
        if !is_sound || self.scale.contains(&0.0) {
            return [0.0; 4];
        }
        let ([x, y, z], at) = (normal.value.map(|part| part / length), self.map(a));
        [x, y, z, -(x * at[0] + y * at[1] + z * at[2])].map(|part| part as f32)
    }
}

#[inline(always)]
pub(super) fn height([a, b, c, d]: Plane, [x, y, z]: [f32; 3]) -> f32 {
    (a * x + b * y) + (c * z + d)
}

/// 1 if a point at this [`height`] is surely outside the plane, -1 if it is surely inside, else 0.
#[inline(always)]
pub(super) fn rough_side(height: f32) -> i32 {
    i32::from(height > ERROR) - i32::from(height < -ERROR)
}

/// The greatest [`height`] over all the planes; NaN if the point is, as in a box out of range.
#[inline(always)]
pub(super) fn greatest_height(blocks: &[Block], local: [f32; 3]) -> f32 {
    let mut tops = [f32::NEG_INFINITY; WIDTH];
    for [a, b, c, d] in blocks {
        crate::base::hooks::step();
        for (i, top) in tops.iter_mut().enumerate() {
            *top = greater(*top, height([a[i], b[i], c[i], d[i]], local));
        }
    }
    highest(tops)
}

#[inline(always)]
pub(super) fn highest(lanes: [f32; WIDTH]) -> f32 {
    let half: [f32; 4] = from_fn(|lane| greater(lanes[lane], lanes[lane + 4]));
    greater(greater(half[0], half[2]), greater(half[1], half[3]))
}
