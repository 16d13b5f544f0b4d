//! The faces' planes in floats: a filter that settles all but the points very near one.
//!
//! The bounding box is mapped to the cube from -1 to 1, and a normal's components add up to 1 in
//! magnitude. So rounding the plane, the point and the sum costs under 12 ulps of 1 in all.

use std::array::from_fn;

use super::skeleton::Skeleton;
use crate::base::{Array, Buf, NoRoom, hooks, plain};
use crate::geom::exact::Rounded;
use crate::geom::space::{Estimate, Triangle, dot, minus, normal_sign, normal_terms};
use crate::geom::{Point3, are_finite, greater, lesser};
use crate::index::box_tree::rolled;

/// Over 16 ulps of a float 1.
pub(super) const ERROR: f32 = 1e-6;
/// How many planes are tested at once.
pub(super) const WIDTH: usize = 8;

/// A normal and an offset. A plane of zeros leaves every point in doubt.
pub(super) type Plane = [f32; 4];

/// The planes' first coefficients side by side, then their second, and so on.
pub(super) type Block = [[f32; WIDTH]; 4];

/// The bounding box, and its map to the cube.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Frame {
    min: [f64; 3],
    max: [f64; 3],
    /// 0 along an axis whose extent is 0 or out of range.
    pub scale: [f64; 3],
}

plain!(Frame { min, max, scale });

impl Frame {
    #[inline(never)]
    pub fn new(points: &[Point3]) -> Self {
        let first = points.first().copied().unwrap_or_default().axes();
        let (mut min, mut max) = (first, first);
        for point in points {
            min = from_fn(|axis| lesser(point.axes()[axis], min[axis]));
            max = from_fn(|axis| greater(point.axes()[axis], max[axis]));
        }
        // The divisor is never 0, even if the compiler divides before it tests.
        let scale = minus(max, min).map(|extent| match (1e-250..1e250).contains(&extent) {
            true => 2.0 / greater(extent, 1e-250),
            false => 0.0,
        });
        Self { min, max, scale }
    }

    /// The sides of the box.
    #[inline(always)]
    pub fn extents(&self) -> [f64; 3] {
        minus(self.max, self.min)
    }

    /// The sides over the longest, which must not be 0. Multiplying a mapped point by these gives
    /// the hull its own shape back.
    pub fn proportions(&self) -> [f64; 3] {
        let [x, y, z] = self.extents();
        let longest = greater(greater(x, y), z);
        [x / longest, y / longest, z / longest]
    }

    /// Whether the map squashes no side of the box.
    pub fn is_in_range(&self) -> bool {
        (0..3).all(|axis| self.scale[axis] != 0.0 || self.min[axis] == self.max[axis])
    }

    /// Whether a saved box holds only finite points.
    pub fn is_valid(&self) -> bool {
        are_finite(&[self.min, self.max].map(Point3::from))
    }

    /// False for NaN.
    #[inline(always)]
    pub fn contains(&self, point: Point3) -> bool {
        let axes = point.axes();
        (0..3).fold(true, |all, i| all & (self.min[i] <= axes[i]) & (axes[i] <= self.max[i]))
    }

    #[inline(always)]
    pub fn map(&self, point: Point3) -> [f64; 3] {
        from_fn(|axis| (point.axes()[axis] - self.min[axis]) * self.scale[axis] - 1.0)
    }

    /// [`Self::map`] of each point.
    #[inline(never)]
    pub fn map_all(&self, points: &[Point3]) -> Result<Buf<[f64; 3]>, NoRoom> {
        Buf::collect(points.iter().map(|&point| self.map(point)))
    }

    /// The point must be in the box.
    #[inline(always)]
    pub fn local(&self, point: Point3) -> [f32; 3] {
        self.map(point).map(|value| value as f32)
    }

    /// The plane of each face. They are all zero unless the box has a volume and is in range.
    #[inline(never)]
    pub fn planes(&self, points: &[Point3], skeleton: &Skeleton) -> Result<Buf<Plane>, NoRoom> {
        let count = skeleton.faces.key_count();
        if self.scale.contains(&0.0) {
            return Buf::filled([0.0; 4], count);
        }
        Buf::collect((0..count as u32).map(|face| self.plane(skeleton.triangle(points, face))))
    }

    #[inline]
    fn plane(&self, [a, b, c]: Triangle) -> Plane {
        // The normal is found from the edges as they are in the cube.
        let edge = |to: Point3| Estimate::of(from_fn(|axis| to.minus(a)[axis] * self.scale[axis]));
        let length = |[x, y, z]: [f64; 3]| x.abs() + y.abs() + z.abs();
        let Estimate { value: mut normal, size } = edge(b).cross(edge(c));
        // Cancellation may have left too few good bits for a float.
        if length(normal) <= 1e-6 * length(size) + 1e-100 {
            normal = self.normal_of_sliver([a, b, c]);
        }
        // Every plane then has the same bound on its error.
        let shrink = 1.0 / length(normal);
        let [x, y, z] = normal.map(|part| part * shrink);
        [x, y, z, -dot([x, y, z], self.map(a))].map(|part| part as f32)
    }

    /// The mapped normal from exact sums, for a triangle in which rounding would cancel too much.
    #[cold]
    #[inline(never)]
    fn normal_of_sliver(&self, triangle: Triangle) -> [f64; 3] {
        // Each component is multiplied by the side of the box along it, which maps the normal.
        let part = |axis: usize| {
            let factor = self.extents()[axis];
            Rounded::sum(
                normal_terms(&triangle, axis).map(|[first, second]| [first, second, factor]),
            )
        };
        let (mut parts, mut largest) = ([Rounded::sum([[0.0; 3]; 6]); 3], None);
        for axis in rolled(3) {
            parts[axis] = part(axis);
            let sign = normal_sign(&triangle, axis);
            if sign != 0 && largest.is_none_or(|(other, _)| parts[axis].over(other).abs() > 1.0) {
                largest = Some((parts[axis], sign));
            }
        }
        // Dividing by the largest component brings all three into range.
        let Some((largest, sign)) = largest else { return [1.0; 3] };
        let mut normal = [0.0; 3];
        rolled(3).for_each(|axis| normal[axis] = parts[axis].over(largest) * f64::from(sign));
        normal
    }
}

/// The planes in blocks. The last is filled up with copies, which change no greatest height.
#[inline(never)]
pub(super) fn into_blocks(planes: &[Plane]) -> Result<Array<Block>, NoRoom> {
    let mut blocks = Buf::filled([[0.0; WIDTH]; 4], planes.len().div_ceil(WIDTH))?;
    for at in 0..WIDTH * blocks.len() {
        for (row, &part) in blocks[at / WIDTH].iter_mut().zip(&planes[at.min(planes.len() - 1)]) {
            row[at % WIDTH] = part;
        }
    }
    blocks.freeze()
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
    // Each lane keeps its own greatest, and the lanes are compared only at the end.
    let mut tops = [f32::NEG_INFINITY; WIDTH];
    for [a, b, c, d] in blocks {
        hooks::step();
        for (i, top) in tops.iter_mut().enumerate() {
            *top = greater(*top, height([a[i], b[i], c[i], d[i]], local));
        }
    }
    let half: [f32; 4] = from_fn(|lane| greater(tops[lane], tops[lane + 4]));
    greater(greater(half[0], half[2]), greater(half[1], half[3]))
}
