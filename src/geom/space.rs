//! Exact signs in three dimensions, for all finite doubles.

use super::exact::{self, difference, product};
use super::{Point, Point3, UNDERFLOW_ERROR, are_within, orient_terms, sign_beyond, sign_of};

pub(crate) type Triangle = [Point3; 3];

impl Point3 {
    #[inline]
    pub(crate) fn axes(self) -> [f64; 3] {
        self.into()
    }

    /// The view along an axis, from its positive end.
    #[inline]
    pub(crate) fn without(self, axis: usize) -> Point {
        Point::new(self.axes()[(axis + 1) % 3], self.axes()[(axis + 2) % 3])
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> [f64; 3] {
        [self.x - other.x, self.y - other.y, self.z - other.z]
    }
}

#[inline(always)]
pub(crate) fn minus(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub(crate) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(crate) fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    Estimate::of(a).cross(Estimate::of(b)).value
}

/// A rounded vector, and for each component the sum of the magnitudes of what went into it.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    pub value: [f64; 3],
    pub size: [f64; 3],
}

impl Estimate {
    #[inline]
    pub fn of(value: [f64; 3]) -> Self {
        Self { value, size: value.map(f64::abs) }
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let term = |a: [f64; 3], b: [f64; 3], axis: usize| a[(axis + 1) % 3] * b[(axis + 2) % 3];
        let (u, v, s, t) = (self.value, other.value, self.size, other.size);
        Self {
            value: [0, 1, 2].map(|axis| term(u, v, axis) - term(v, u, axis)),
            size: [0, 1, 2]
                .map(|axis| term(s, t, axis) + term(t, s, axis) + UNDERFLOW_ERROR / f64::EPSILON),
        }
    }

    /// The sign of the dot product, if at most `roundings` on the way cannot have changed it.
    #[inline]
    fn dot_sign(self, other: [f64; 3], roundings: f64) -> Option<i32> {
        let error =
            roundings * f64::EPSILON * dot(self.size, other.map(f64::abs)) + UNDERFLOW_ERROR;
        sign_beyond(dot(self.value, other), error)
    }
}

/// Points to the side from which the triangle is anticlockwise.
#[inline]
fn normal([a, b, c]: Triangle) -> Estimate {
    Estimate::of(b.minus(a)).cross(Estimate::of(c.minus(a)))
}

fn normal_terms([a, b, c]: Triangle, axis: usize) -> [[f64; 2]; 6] {
    orient_terms(a.without(axis), b.without(axis), c.without(axis))
}

/// 1 if the point is on the side from which the triangle is anticlockwise, -1 if it is on the
/// other, 0 if it is in the triangle's plane.
#[inline]
pub(crate) fn side_of_plane(triangle: Triangle, point: Point3) -> i32 {
    (normal(triangle).dot_sign(point.minus(triangle[0]), 8.0))
        .unwrap_or_else(|| side_exactly(triangle, point))
}

#[cold]
#[inline(never)]
fn side_exactly(triangle: Triangle, point: Point3) -> i32 {
    let [a, b, c] = triangle;
    // The commonest zeros need no arithmetic: a corner itself, and a plane square to an axis.
    let is_level = |axis: usize| triangle.iter().all(|at| at.axes()[axis] == point.axes()[axis]);
    if triangle.contains(&point) || (0..3).any(is_level) {
        return 0;
    }
    // Here no product of three differences leaves the normal doubles.
    if are_within([a, b, c, point].into_iter().flat_map(Point3::axes), 1e70) {
        let [a, b, c, d] = [a, b, c, point].map(|Point3 { x, y, z }| robust::Coord3D { x, y, z });
        return -sign_of(robust::orient3d(a, b, c, d));
    }
    exact::sign_of_sum::<3>((0..3).flat_map(|axis| {
        product(normal_terms(triangle, axis), difference(point.axes()[axis], a.axes()[axis]))
    }))
}

/// 1 if `to` is further along `direction` than `from` is, -1 if it is less far, 0 if they tie.
#[inline]
pub(crate) fn compare_along(direction: Point3, from: Point3, to: Point3) -> i32 {
    Estimate::of(to.minus(from)).dot_sign(direction.axes(), 4.0).unwrap_or_else(|| {
        let [direction, from, to] = [direction, from, to].map(Point3::axes);
        exact::sign_of_sum((0..3).flat_map(|i| [[direction[i], to[i]], [-direction[i], from[i]]]))
    })
}

/// The sign of the determinant of two triangles' normals and a direction.
pub(crate) fn turn_of_normals(first: Triangle, second: Triangle, direction: Point3) -> i32 {
    normal(first).cross(normal(second)).dot_sign(direction.axes(), 16.0).unwrap_or_else(|| {
        let orders = (0..3).flat_map(|axis| [(axis, 1, 1.0), (axis, 2, -1.0)]);
        exact::sign_of_sum::<6>(orders.flat_map(|(axis, step, sign)| {
            let (next, last) = ((axis + step) % 3, (axis + 2 * step) % 3);
            let normals = product::<2, 2, 4>(normal_terms(first, next), normal_terms(second, last));
            product(normals, [[direction.axes()[axis], sign]])
        }))
    })
}
