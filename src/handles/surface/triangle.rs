//! One triangle in space: whether it lies over a point, how high, and what of it is nearest.

use crate::geom::{
    Bounds, DETERMINANT_ERROR, Point, Point3, UNDERFLOW_ERROR, greater, lesser, orient,
};
use crate::handles::mesh::{exact_weights, share_along};

/// The corner after each corner. Side i runs from corner i to corner `NEXT[i]`.
pub(super) const NEXT: [usize; 3] = [1, 2, 0];
/// The corner before each corner, which is also the one opposite each side.
pub(super) const PREVIOUS: [usize; 3] = [2, 0, 1];

#[inline(always)]
pub(super) fn ground(point: Point3) -> Point {
    Point::new(point.x, point.y)
}

/// [`orient`] as a call, for wherever size matters more than the last nanosecond.
#[inline(never)]
pub(super) fn turn(a: Point, b: Point, c: Point) -> i32 {
    orient(a, b, c)
}

/// The value a `share` of the way from `a` to `b`. It is exact at both ends and if they are equal.
#[inline(always)]
pub(super) fn lerp(a: f64, b: f64, share: f64) -> f64 {
    clamp(a * (1.0 - share) + b * share, lesser(a, b), greater(a, b))
}

#[inline(always)]
pub(super) fn lerp_on_ground(a: Point, b: Point, share: f64) -> Point {
    Point::new(lerp(a.x, b.x, share), lerp(a.y, b.y, share))
}

#[inline(always)]
pub(super) fn lerp_points(a: Point3, b: Point3, share: f64) -> Point3 {
    Point3::new(lerp(a.x, b.x, share), lerp(a.y, b.y, share), lerp(a.z, b.z, share))
}

/// Unlike `f64::clamp` it never panics, and it turns NaN into `low`.
#[inline(always)]
pub(super) fn clamp(value: f64, low: f64, high: f64) -> f64 {
    lesser(greater(value, low), high)
}

/// The distance on the ground, with no overflow or underflow on the way.
#[inline(always)]
pub(super) fn distance(a: Point, b: Point) -> f64 {
    #[cold]
    #[inline(never)]
    fn scaled(dx: f64, dy: f64) -> f64 {
        let scale = unit_scale(greater(dx.abs(), dy.abs()));
        ((dx * scale) * (dx * scale) + (dy * scale) * (dy * scale)).sqrt() / scale
    }
    let (dx, dy) = (a.x - b.x, a.y - b.y);
    match ORDINARY.contains(&greater(dx.abs(), dy.abs())) {
        true => (dx * dx + dy * dy).sqrt(),
        false => scaled(dx, dy),
    }
}

/// The magnitudes that need no scaling.
pub(super) const ORDINARY: std::ops::Range<f64> = 1e-30..1e30;

/// A power of two that brings a magnitude to where its sixth power is in range. Nearly always 1.
#[inline(always)]
pub(super) fn unit_scale(magnitude: f64) -> f64 {
    if ORDINARY.contains(&magnitude) {
        return 1.0;
    }
    // Mirroring the exponent about that of 1 gives about the reciprocal.
    f64::from_bits((2046 - (magnitude.to_bits() >> 52 & 0x7ff).clamp(2, 2044)) << 52)
}

/// A point of a triangle, as a mix of its corners.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mix {
    pub weights: [f64; 3],
    /// Never outside the range of the corners' heights, and so exact on a level triangle.
    pub height: f64,
}

/// What a quick test says of a point and a triangle.
pub(super) enum Cover {
    Outside,
    Inside(Mix),
    Unsure,
}

/// Corners that run anticlockwise on the ground, and enclose some area there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle(pub [Point3; 3]);

impl Triangle {
    #[inline(always)]
    pub fn corner(&self, corner: usize) -> Point {
        ground(self.0[corner])
    }

    #[inline(always)]
    pub fn bounds(&self) -> Bounds {
        let [a, b, c] = self.0;
        Bounds {
            min: Point::new(lesser(lesser(a.x, b.x), c.x), lesser(lesser(a.y, b.y), c.y)),
            max: Point::new(greater(greater(a.x, b.x), c.x), greater(greater(a.y, b.y), c.y)),
        }
    }

    /// The lowest height and the highest.
    #[inline(always)]
    pub fn heights(&self) -> [f64; 2] {
        let [a, b, c] = self.0;
        [lesser(lesser(a.z, b.z), c.z), greater(greater(a.z, b.z), c.z)]
    }

    #[inline]
    pub fn centroid(&self) -> Point {
        let [a, b, c] = self.0;
        Point::new(a.x / 3.0 + b.x / 3.0 + c.x / 3.0, a.y / 3.0 + b.y / 3.0 + c.y / 3.0)
    }

    /// 1 if the point is on the inner side of one of the sides, -1 if on the outer, 0 if in line.
    #[inline(always)]
    pub fn side_of(&self, side: usize, point: Point) -> i32 {
        turn(self.corner(side), self.corner(NEXT[side]), point)
    }

    /// True only if a finite point is inside the triangle, and further than rounding from its sides.
    #[inline(always)]
    pub fn surely_covers(&self, point: Point) -> bool {
        let ([a, b, c], size) = self.areas(point);
        lesser(lesser(a, b), c) > DETERMINANT_ERROR * size + UNDERFLOW_ERROR
    }

    /// Whether the triangle covers a finite point of the ground, if rounded arithmetic can tell.
    #[inline(always)]
    pub fn cover(&self, point: Point) -> Cover {
        let (areas, size) = self.areas(point);
        let least = lesser(lesser(areas[0], areas[1]), areas[2]);
        let error = DETERMINANT_ERROR * size + UNDERFLOW_ERROR;
        // Case 1: the point is surely outside one of the sides.
        if least < -error {
            return Cover::Outside;
        }
        let total = areas[0] + areas[1] + areas[2];
        // Case 2: it is surely inside, and the areas are accurate enough to serve as weights.
        if (least > error) & (total > 1e-3 * size) {
            return Cover::Inside(self.mix(areas.map(|area| area / total)));
        }
        // Case 3: only the exact predicate can tell.
        Cover::Unsure
    }

    /// Twice the signed area between the point and the side opposite each corner, and the sum of
    /// the magnitudes of the products that went into them, which bounds their errors.
    #[inline(always)]
    fn areas(&self, point: Point) -> ([f64; 3], f64) {
        let [a, b, c] = self.0;
        let (xs, ys) = (
            [a.x - point.x, b.x - point.x, c.x - point.x],
            [a.y - point.y, b.y - point.y, c.y - point.y],
        );
        // With the point as the origin, each area is the cross product of two corners.
        let lefts = [xs[1] * ys[2], xs[2] * ys[0], xs[0] * ys[1]];
        let rights = [ys[1] * xs[2], ys[2] * xs[0], ys[0] * xs[1]];
        let size = |i: usize| lefts[i].abs() + rights[i].abs();
        (
            [lefts[0] - rights[0], lefts[1] - rights[1], lefts[2] - rights[2]],
            size(0) + size(1) + size(2),
        )
    }

    #[inline(always)]
    fn mix(&self, weights: [f64; 3]) -> Mix {
        let ([a, b, c], [low, high]) = (self.0, self.heights());
        Mix {
            weights,
            height: clamp(weights[0] * a.z + weights[1] * b.z + weights[2] * c.z, low, high),
        }
    }

    /// The mix over a finite point, if the closed triangle covers it, which is exact. It serves within
    /// rounding of a side, and in a sliver.
    #[inline]
    pub fn mix_near_side(&self, point: Point) -> Option<Mix> {
        let sides = [self.side_of(0, point), self.side_of(1, point), self.side_of(2, point)];
        if sides.contains(&-1) {
            return None;
        }
        // On a side, only its two ends count. They are taken in an order that does not depend on
        // the triangle, so that the triangles on both sides of an edge get the very same height.
        if let Some(side) = sides.iter().position(|&sign| sign == 0) {
            let is_forward = self.corner(side) < self.corner(NEXT[side]);
            let [from, to] = if is_forward { [side, NEXT[side]] } else { [NEXT[side], side] };
            let share = share_along(self.corner(from), self.corner(to), point);
            let mut weights = [0.0; 3];
            (weights[from], weights[to]) = (1.0 - share, share);
            return Some(Mix { weights, height: lerp(self.0[from].z, self.0[to].z, share) });
        }
        let (areas, size) = self.areas(point);
        // The point is strictly inside, so a negative area is only rounding. Where the areas have
        // cancelled or left the range, the weights come from exact sums.
        let areas = areas.map(f64::abs);
        let total = areas[0] + areas[1] + areas[2];
        Some(self.mix(match total > greater(1e-3 * size, 1e-280) && size.is_finite() {
            true => areas.map(|area| area / total),
            false => exact_weights(self.0.map(ground), point),
        }))
    }

    /// The nearest point to a finite one, and its distance. Both are rounded.
    #[inline(always)]
    pub fn nearest(&self, query: Point3) -> (Point3, f64) {
        let [a, b, c] = self.0;
        let offsets = [minus(a, query), minus(b, query), minus(c, query)];
        let size =
            dot(offsets[0], offsets[0]) + dot(offsets[1], offsets[1]) + dot(offsets[2], offsets[2]);
        // The foot takes products of up to six lengths, which have to stay in range.
        if (1e-60..1e60).contains(&size) {
            self.nearest_in_range(query)
        } else {
            self.nearest_scaled(query)
        }
    }

    /// Moves the origin to the query and scales what is left, so that no product leaves the range.
    #[cold]
    fn nearest_scaled(&self, query: Point3) -> (Point3, f64) {
        // Halving first keeps the differences finite.
        let offsets = self.0.map(|corner| minus(times(corner, 0.5), times(query, 0.5)));
        let largest =
            offsets.iter().flat_map(|at| [at.x, at.y, at.z]).map(f64::abs).fold(0.0, greater);
        let scale = unit_scale(largest);
        let (foot, length) =
            Self(offsets.map(|at| times(at, scale))).nearest_in_range(Point3::default());
        let back =
            |at: f64, origin: f64| clamp((at / scale + origin * 0.5) * 2.0, f64::MIN, f64::MAX);
        let foot = Point3::new(back(foot.x, query.x), back(foot.y, query.y), back(foot.z, query.z));
        (foot, length / scale * 2.0)
    }

    #[inline(never)]
    fn nearest_in_range(&self, query: Point3) -> (Point3, f64) {
        let [a, b, c] = self.0;
        let (first, second, offset) = (minus(b, a), minus(c, a), minus(query, a));
        let normal = cross(first, second);
        let square = dot(normal, normal);
        // The weights of b and c at the foot of the perpendicular, each times `square`.
        let (u, v) = (dot(normal, cross(offset, second)), dot(normal, cross(first, offset)));
        let mut best = (a, f64::INFINITY);
        if (u > 0.0) & (v > 0.0) & (u + v < square) & (square > 0.0) {
            // Case 1: the foot is inside. Dropping along the normal keeps x and y on a level floor.
            if square > 1e-8 * dot(first, first) * dot(second, second) {
                let drop = dot(normal, offset) / square;
                return (minus(query, times(normal, drop)), drop.abs() * square.sqrt());
            }
            // A sliver's normal cannot be trusted. A mix of its corners is at least on it.
            let foot = minus(minus(a, times(first, -u / square)), times(second, -v / square));
            best = (foot, dot(minus(foot, query), minus(foot, query)));
        }
        // Case 2: the nearest point is on a side.
        for side in [
            nearest_on_segment(a, b, query),
            nearest_on_segment(b, c, query),
            nearest_on_segment(c, a, query),
        ] {
            best = if side.1 < best.1 { side } else { best };
        }
        (best.0, best.1.sqrt())
    }
}

/// The nearest point and its squared distance. They do not depend on the order of the ends, so the
/// triangles on both sides of an edge tie.
#[inline(always)]
fn nearest_on_segment(a: Point3, b: Point3, query: Point3) -> (Point3, f64) {
    // Measured from the middle, the foot is `along` halves towards b, from -1 to 1.
    let (middle, half) = (times(minus(a, times(b, -1.0)), 0.5), times(minus(b, a), 0.5));
    let square = greater(dot(half, half), f64::MIN_POSITIVE);
    let along = clamp(dot(minus(query, middle), half), -square, square) / square;
    let (of_a, of_b) = (0.5 - 0.5 * along, 0.5 + 0.5 * along);
    let mixed = |a: f64, b: f64| clamp(a * of_a + b * of_b, lesser(a, b), greater(a, b));
    // Clamping keeps each coordinate between the ends', so a level side stays level.
    let foot = Point3::new(mixed(a.x, b.x), mixed(a.y, b.y), mixed(a.z, b.z));
    (foot, dot(minus(foot, query), minus(foot, query)))
}

#[inline(always)]
fn minus(a: Point3, b: Point3) -> Point3 {
    Point3::new(a.x - b.x, a.y - b.y, a.z - b.z)
}

#[inline(always)]
fn times(a: Point3, factor: f64) -> Point3 {
    Point3::new(a.x * factor, a.y * factor, a.z * factor)
}

#[inline(always)]
fn dot(a: Point3, b: Point3) -> f64 {
    a.x * b.x + a.y * b.y + a.z * b.z
}

#[inline(always)]
fn cross(a: Point3, b: Point3) -> Point3 {
    Point3::new(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
}
