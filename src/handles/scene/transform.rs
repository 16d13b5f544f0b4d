//! Affine transforms, and boxes under them that allow for rounding.

use super::tree::each_side;
use crate::geom::{Bounds, Coordinates, Point, greater, lesser};

/// The most that a transform may distort: `(|xx| + |yx| + |xy| + |yy|)² / |determinant|`.
const MOST_DISTORTION: f64 = 1e12;
/// Keeps every product of a transform in range.
const MOST_SCALE: f64 = 1e100;
/// No item reaches this far from the origin.
pub(super) const MOST_REACH: f64 = 1e200;

/// Takes a shape's point (u, v) to (xx u + xy v + x, yx u + yy v + y). The fields are in the order
/// of SVG's `matrix(a, b, c, d, e, f)`.
///
/// ```
/// use polyloc::{Point, Transform};
///
/// let placed = Transform::scale(2.0, 3.0).then(&Transform::translation(10.0, 0.0));
/// assert_eq!(placed.apply(Point::new(1.0, 1.0)), Point::new(12.0, 3.0));
/// assert_eq!(placed, Transform::from([2.0, 0.0, 0.0, 3.0, 10.0, 0.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Transform {
    /// The x of the image of the shape's x axis.
    pub xx: f64,
    /// The y of that image.
    pub yx: f64,
    /// The x of the image of the shape's y axis.
    pub xy: f64,
    /// The y of that image.
    pub yy: f64,
    /// The x of the image of the shape's origin.
    pub x: f64,
    /// The y of that image.
    pub y: f64,
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<[f64; 6]> for Transform {
    /// Takes the numbers of SVG's `matrix(a, b, c, d, e, f)`.
    fn from([xx, yx, xy, yy, x, y]: [f64; 6]) -> Self {
        Self { xx, yx, xy, yy, x, y }
    }
}

impl From<Transform> for [f64; 6] {
    fn from(Transform { xx, yx, xy, yy, x, y }: Transform) -> Self {
        [xx, yx, xy, yy, x, y]
    }
}

impl Transform {
    /// Leaves the shape where it is.
    pub const IDENTITY: Self = Self { xx: 1.0, yx: 0.0, xy: 0.0, yy: 1.0, x: 0.0, y: 0.0 };

    /// Moves by (x, y).
    pub const fn translation(x: f64, y: f64) -> Self {
        Self { x, y, ..Self::IDENTITY }
    }

    /// Scales about the origin, by `x` along the x axis and by `y` along the y axis.
    pub const fn scale(x: f64, y: f64) -> Self {
        Self { xx: x, yy: y, ..Self::IDENTITY }
    }

    /// Turns about the origin, from the x axis towards the y axis. The sine and the cosine are the
    /// platform's, so their last bits may differ from one platform to another.
    #[inline]
    pub fn rotation(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self { xx: cos, yx: sin, xy: -sin, yy: cos, x: 0.0, y: 0.0 }
    }

    /// This transform, followed by `next`.
    #[must_use = "this returns a new transform, and leaves the old ones as they were"]
    pub fn then(&self, next: &Self) -> Self {
        // The axes are directions, so only the origin is moved by the translation.
        let x_axis = next.linear(Point::new(self.xx, self.yx));
        let y_axis = next.linear(Point::new(self.xy, self.yy));
        let Point { x, y } = next.apply(Point::new(self.x, self.y));
        Self { xx: x_axis.x, yx: x_axis.y, xy: y_axis.x, yy: y_axis.y, x, y }
    }

    /// The image of a point, rounded just as a scene rounds the vertices of an item.
    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        let turned = self.linear(point);
        Point::new(turned.x + self.x, turned.y + self.y)
    }

    /// The image without the translation.
    #[inline(always)]
    fn linear(&self, Point { x, y }: Point) -> Point {
        Point::new(self.xx * x + self.xy * y, self.yx * x + self.yy * y)
    }

    /// The inverse of [`Self::apply`], rounded. The transform is regular.
    #[inline(always)]
    pub(super) fn to_shape(self, point: Point) -> Point {
        // This is Cramer's rule. Keeping an inverse would take the item a third cache line.
        let (x, y, determinant) = (point.x - self.x, point.y - self.y, self.determinant());
        Point::new(
            (self.yy * x - self.xy * y) / determinant,
            (self.xx * y - self.yx * x) / determinant,
        )
    }

    #[inline(always)]
    fn determinant(&self) -> f64 {
        self.xx * self.yy - self.xy * self.yx
    }

    /// At least the most that the transform stretches anything.
    #[inline(always)]
    fn size(&self) -> f64 {
        (self.xx.abs() + self.yx.abs()) + (self.xy.abs() + self.yy.abs())
    }

    /// Mapping an offset back and forth moves it by less than this share of its size.
    #[inline(always)]
    fn round_trip_error(&self) -> f64 {
        // The size squared over the determinant bounds the condition number.
        8.0 * f64::EPSILON * self.size() * self.size() / self.determinant().abs()
    }

    /// More than [`Self::apply`] loses to rounding, for any point of a shape with this box.
    #[inline]
    fn image_error(&self, own: &Bounds) -> f64 {
        8.0 * f64::EPSILON * (self.size() * own.magnitude() + self.x.abs() + self.y.abs())
    }

    /// A point that is further than this from the rounded images of a shape's edges is still on the
    /// same side of them after [`Self::to_shape`].
    pub(super) fn fill_error(&self, own: &Bounds) -> f64 {
        if *own == Bounds::EMPTY {
            return 0.0;
        }
        self.round_trip_error() * self.size() * own.magnitude()
            + self.image_error(own)
            + 1.0 / MOST_REACH
    }

    pub(super) fn is_finite(&self) -> bool {
        <[f64; 6]>::from(*self).iter().all(|value| value.is_finite())
    }

    /// Whether the linear part is finite, and far enough from singular to be inverted.
    #[inline(always)]
    pub(super) fn is_regular(&self) -> bool {
        let size = self.size();
        (1.0 / MOST_SCALE..MOST_SCALE).contains(&size)
            && size * size <= MOST_DISTORTION * self.determinant().abs()
    }

    /// Where a shape lies whose own box is not empty. The transform is regular. Nothing if the
    /// shape would reach too far, or the translation is not finite.
    #[inline(always)]
    pub(super) fn place(&self, own: &Bounds, margin: f64) -> Option<Placed> {
        // Rounding is monotone, so the least of each term gives the least rounded image. The four
        // lanes are the sides of `Placed`, and compile to vector instructions.
        let lanes = |x: f64, y: f64| [x, y, -x, -y];
        let [x_axis, y_axis] = [lanes(self.xx, self.yx), lanes(self.xy, self.yy)];
        let (origin, mut turned, mut sides) = (lanes(self.x, self.y), [0.0; 4], [0.0; 4]);
        let mut is_in_range = true;
        for side in 0..4 {
            turned[side] = lesser(x_axis[side] * own.min.x, x_axis[side] * own.max.x)
                + lesser(y_axis[side] * own.min.y, y_axis[side] * own.max.y);
            sides[side] = turned[side] + origin[side] - margin;
            // This is false for NaN too, which is how a translation that is not finite is caught.
            is_in_range &= sides[side].abs() < MOST_REACH;
        }
        // The fill is tested after mapping back, so a point may hit from as far out as that errs.
        let magnitude = |[a, b, c, d]: [f64; 4]| greater(greater(-a, -c), greater(-b, -d));
        let error = self.round_trip_error() * (magnitude(turned) + margin)
            + 4.0 * f64::EPSILON * magnitude(sides);
        is_in_range.then_some(Placed { sides, error: error + 1.0 / MOST_REACH })
    }

    /// A box in the shape's coordinates that holds every point of its edges whose rounded images
    /// lie in the window. `own` is the shape's box, which is not empty.
    #[inline(never)]
    pub(super) fn window_in_shape(&self, window: &Bounds, own: &Bounds) -> Bounds {
        let Bounds { min, max } = *window;
        let offset = greater(
            greater(max.x - self.x, self.x - min.x),
            greater(max.y - self.y, self.y - min.y),
        );
        // So wide a window might overflow on the way back.
        if offset >= MOST_REACH {
            return Bounds::EVERYTHING;
        }
        // An affine map takes the window to a parallelogram, which the box of its corners holds.
        let corners = each_side(window.corners(), |corner| self.to_shape(corner));
        if !corners.iter().all(Point::is_finite) {
            return Bounds::EVERYTHING;
        }
        // The errors of both mappings, in the scene's units, and then in the shape's.
        let error = self.round_trip_error() * offset + self.image_error(own) + 1.0 / MOST_REACH;
        Bounds::of(corners).widened(error * self.size() / self.determinant().abs())
    }
}

/// The box round the image of a shape's box, widened by a margin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    /// The least x and y, then the greatest negated.
    sides: [f64; 4],
    /// A point that hits the shape with no radius is less than this far out, whatever the rounding.
    error: f64,
}

impl Placed {
    #[inline(always)]
    pub fn bounds(&self) -> Bounds {
        let [left, bottom, right, top] = self.sides;
        Bounds { min: Point::new(left, bottom), max: Point::new(-right, -top) }
    }

    /// A box that has in its interior every point that can hit the shape with no radius.
    #[inline(always)]
    pub fn reach(&self) -> Bounds {
        self.bounds().widened(self.error)
    }

    /// The sides of the reach, further out by a share of the shorter one.
    #[inline(always)]
    pub fn sides_with_slack(&self, share: f64) -> [f64; 4] {
        let [left, bottom, right, top] = self.sides;
        // `left + right` is the width negated, so the greater sum is the shorter side.
        let margin = self.error - share * greater(left + right, bottom + top);
        each_side(self.sides, |side| side - margin)
    }

    /// The sides of the reach.
    #[inline(always)]
    pub fn sides(&self) -> [f64; 4] {
        each_side(self.sides, |side| side - self.error)
    }
}
