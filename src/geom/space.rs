//! Exact signs in three dimensions, for all finite doubles.

use super::fixed_point::{self, negated, sum_of_products};
use super::{Point, Point3, UNDERFLOW_ERROR, exact, orient, orient_terms, sign_beyond};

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

/// One component of the normal, as six products.
#[inline(never)]
pub(crate) fn normal_terms([a, b, c]: &Triangle, axis: usize) -> [[f64; 2]; 6] {
    orient_terms(a.without(axis), b.without(axis), c.without(axis))
}

/// The sign of one component of the normal.
#[inline(never)]
pub(crate) fn normal_sign([a, b, c]: &Triangle, axis: usize) -> i32 {
    orient(a.without(axis), b.without(axis), c.without(axis))
}

/// 1 if the point is on the side from which the triangle is anticlockwise, -1 if it is on the
/// other, 0 if it is in the triangle's plane.
#[inline(never)]
pub(crate) fn side_of_plane(triangle: Triangle, point: Point3) -> i32 {
    (normal(triangle).dot_sign(point.minus(triangle[0]), 8.0))
        .unwrap_or_else(|| side_exactly(&triangle, point))
}

#[inline(always)]
fn side_exactly(triangle: &Triangle, point: Point3) -> i32 {
    let [a, b, c] = *triangle;
    let columns = [[a.x, b.x, c.x, point.x], [a.y, b.y, c.y, point.y], [a.z, b.z, c.z, point.z]];
    // The commonest zeros need no arithmetic: a corner itself, and a plane square to an axis.
    let is_level = |&[a, b, c, d]: &[f64; 4]| (a == d) & (b == d) & (c == d);
    if triangle.contains(&point) || columns.iter().any(is_level) {
        return 0;
    }
    // The determinant is linear in each axis, so each may drop a power of two of its own.
    let mut offsets = [[[0; 2]; 3]; 3];
    for (column, offsets) in columns.iter().zip(&mut offsets) {
        let mut fixed = [[0; 2]; 4];
        if fixed_point::convert(column, &mut fixed).is_none() {
            return side_at_any_scale(triangle, point);
        }
        *offsets = [1, 2, 3].map(|row| fixed_point::minus(fixed[row], fixed[0]));
    }
    // Each component of the normal is multiplied by that of the point's offset.
    let mut terms = [([0; 4], [0; 2]); 3];
    for (axis, term) in terms.iter_mut().enumerate() {
        let (next, last) = (offsets[(axis + 1) % 3], offsets[(axis + 2) % 3]);
        let normal = sum_of_products(&[(next[0], last[1]), (negated(next[1]), last[0])]);
        *term = (normal, offsets[axis][2]);
    }
    fixed_point::sign(sum_of_products::<4, 2, 6>(&terms))
}

#[cold]
#[inline(never)]
fn side_at_any_scale(triangle: &Triangle, point: Point3) -> i32 {
    // On each axis, each of the normal's six terms multiplies the point, and minus the first corner.
    exact::sign_of_sum((0..36).map(|term| {
        let axis = term / 12;
        let [first, second] = normal_terms(triangle, axis)[term / 2 % 6];
        [first, second, [point.axes()[axis], -triangle[0].axes()[axis]][term % 2]]
    }))
}

/// 1 if `to` is further along `direction` than `from` is, -1 if it is less far, 0 if they tie.
#[inline(never)]
pub(crate) fn compare_along(direction: &Point3, from: &Point3, to: &Point3) -> i32 {
    Estimate::of(to.minus(*from)).dot_sign(direction.axes(), 4.0).unwrap_or_else(|| {
        let Point3 { x, y, z } = *direction;
        let terms = [[x, to.x], [y, to.y], [z, to.z], [-x, from.x], [-y, from.y], [-z, from.z]];
        exact::sign_of_sum(terms)
    })
}

/// The sign of the determinant of two triangles' normals and a direction.
pub(crate) fn turn_of_normals(first: Triangle, second: Triangle, direction: Point3) -> i32 {
    normal(first).cross(normal(second)).dot_sign(direction.axes(), 16.0).unwrap_or_else(|| {
        // The determinant has a product for each order of the axes, and in each of those, the six
        // terms of one normal multiply the six of the other.
        exact::sign_of_sum((0..6 * 36).map(|term| {
            let (axis, step) = (term / 72, 1 + term / 36 % 2);
            let [a, b] = normal_terms(&first, (axis + step) % 3)[term / 6 % 6];
            let [c, d] = normal_terms(&second, (axis + 2 * step) % 3)[term % 6];
            [a, b, c, d, direction.axes()[axis], if step == 1 { 1.0 } else { -1.0 }]
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_exact_tiers_of_the_side_of_a_plane_agree() {
        let (mut rng, mut signs) = (fastrand::Rng::with_seed(1), [0; 3]);
        for case in 0..6000 {
            // Points in or beside a tilted plane, whose magnitudes reach and pass the widest spread
            // that the integers take.
            let scale = [1.0, 1e-310, 1e300][case / 2 % 3];
            let [a, b, c, mut d] = [(); 4].map(|()| {
                let [x, y] = [(); 2]
                    .map(|()| (2.0 * rng.f64() - 1.0) * scale * 0.5_f64.powi(rng.i32(0..3) * 33));
                Point3::new(x, y, if case % 2 == 0 { -x } else { 0.3 * x + 0.7 * y })
            });
            if rng.bool() {
                d.z = d.z.next_up();
            }
            let sign = side_at_any_scale(&[a, b, c], d);
            assert_eq!([side_exactly(&[a, b, c], d), side_of_plane([a, b, c], d)], [sign; 2]);
            signs[(sign + 1) as usize] += 1;
        }
        assert!(signs.iter().all(|&count| count > 1000), "{signs:?}");
    }
}
