//! One border of a triangle, and the parts of it over which a walk could pass to another.

use super::super::Stride;
use super::super::triangle::{Triangle, clamp, distance, ground, lerp, lerp_points, unit_scale};
use crate::geom::{Bounds, Point, Point3, greater, lesser};

/// Lengths below this share of the coordinates count as rounding.
const ROUNDING: f64 = 1e-13;

/// A side of a triangle, as a frame of reference. Its lengths on the ground are times `scale`.
pub(super) struct Border {
    from: Point3,
    to: Point3,
    pub scale: f64,
    /// A length that is too short to mean anything.
    pub rounding: f64,
    /// The widest crack that a walk passes, and the highest step.
    pub crack: f64,
    step: f64,
    pub length: f64,
    /// A unit vector.
    direction: Point,
}

impl Border {
    #[inline]
    pub fn new(from: Point3, to: Point3, stride: Stride) -> Self {
        // Lengths are scaled by a power of two, so that their products stay in range.
        let magnitude = Bounds::of([ground(from), ground(to)]).magnitude();
        let scale = unit_scale(magnitude);
        let span = Point::new(to.x * scale - from.x * scale, to.y * scale - from.y * scale);
        let length = greater(distance(span, Point::default()), 1e-200);
        let direction = Point::new(span.x / length, span.y / length);
        let rounding = magnitude * scale * ROUNDING;
        // An infinite gap is cut down to a finite one that is still wider than anything near.
        let crack = lesser(stride.gap * scale, 1e6 * (magnitude * scale)) + rounding;
        Self { from, to, scale, rounding, crack, step: stride.step, length, direction }
    }

    /// How far along the border its nearest point on the ground is.
    #[inline]
    pub fn foot(&self, at: Point) -> f64 {
        clamp(self.measure(Point3::new(at.x, at.y, 0.0))[0], 0.0, self.length)
    }

    #[inline(never)]
    pub fn point(&self, along: f64) -> Point3 {
        lerp_points(self.from, self.to, along / self.length)
    }

    /// How far along the border a point is, how far outside it, and how far above it.
    #[inline(always)]
    fn measure(&self, point: Point3) -> [f64; 3] {
        let Self { from, to, scale, direction, .. } = *self;
        let (x, y) = (point.x * scale - from.x * scale, point.y * scale - from.y * scale);
        let along = x * direction.x + y * direction.y;
        [
            along,
            x * direction.y - y * direction.x,
            point.z - from.z - (to.z - from.z) * (along / self.length),
        ]
    }

    /// From where to where along the border a walk could pass to the triangle, if anywhere.
    #[inline]
    pub fn passable_part(&self, triangle: &Triangle) -> Option<[f64; 2]> {
        let [a, b, c] = triangle.0;
        let corners = [self.measure(a), self.measure(b), self.measure(c)];
        // Step 1: most triangles are wholly behind the border, beyond the crack, or past an end.
        let all = |holds: fn(&Self, [f64; 3]) -> bool| {
            holds(self, corners[0]) & holds(self, corners[1]) & holds(self, corners[2])
        };
        let is_apart = all(|border, [_, outside, _]| outside <= border.rounding)
            | all(|border, [_, outside, _]| outside > border.crack)
            | all(|_, [along, ..]| along < 0.0)
            | all(|border, [along, ..]| along > border.length);
        if is_apart {
            return None;
        }
        // Step 2: a landing must be beside the border, within the crack of it and within the step.
        let [low, high] = triangle.heights();
        let tallest = greater(greater(high, -low), greater(self.from.z.abs(), self.to.z.abs()));
        let climb = self.step + 1e-12 * tallest;
        let limits = &[[0.0, self.length], [-self.rounding, self.crack], [-climb, climb]];
        // Step 3: a walk lands on the triangle where it first meets it. That is on a side that faces
        // the border, or on the border's own line if the triangle lies across that.
        let (mut part, mut across) = ([f64::INFINITY, f64::NEG_INFINITY], [None; 2]);
        for (a, b) in corners.iter().zip([&corners[1], &corners[2], &corners[0]]) {
            // The triangle is anticlockwise, so a side that runs backwards faces the border.
            if a[0] > b[0] {
                add_clipped(a, b, limits, &mut part);
            }
            if (a[1] < 0.0) != (b[1] < 0.0) {
                across[usize::from(a[1] < 0.0)] = Some((a, b));
            }
        }
        if let [Some(one), Some(other)] = across {
            let on_line = |(a, b): (&[f64; 3], &[f64; 3])| mix(a, b, a[1] / (a[1] - b[1]));
            add_clipped(&on_line(one), &on_line(other), limits, &mut part);
        }
        // A triangle that only touches the border at a point opens nothing.
        (part[1] - part[0] > lesser(self.rounding, 0.5 * self.length)).then_some(part)
    }
}

#[inline(always)]
fn mix(a: &[f64; 3], b: &[f64; 3], share: f64) -> [f64; 3] {
    [lerp(a[0], b[0], share), lerp(a[1], b[1], share), lerp(a[2], b[2], share)]
}

/// Clips a segment to the limits of each axis in turn, and widens `range` to hold the first
/// coordinates of what is left.
#[inline(never)]
fn add_clipped(
    &(mut a): &[f64; 3],
    &(mut b): &[f64; 3],
    limits: &[[f64; 2]; 3],
    range: &mut [f64; 2],
) {
    for (axis, &[low, high]) in limits.iter().enumerate() {
        if a[axis] > b[axis] {
            (a, b) = (b, a);
        }
        if !(a[axis] <= high && b[axis] >= low) {
            return;
        }
        // Each end that is beyond a limit moves along the segment to that limit.
        if a[axis] < low || b[axis] > high {
            let length = greater(b[axis] - a[axis], 5e-324);
            let share = |limit: f64| (clamp(limit, a[axis], b[axis]) - a[axis]) / length;
            (a, b) = (mix(&a, &b, share(low)), mix(&a, &b, share(high)));
        }
    }
    *range = [lesser(range[0], lesser(a[0], b[0])), greater(range[1], greater(a[0], b[0]))];
}
