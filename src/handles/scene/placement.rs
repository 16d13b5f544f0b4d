//! Where an item's shape lies in the scene, and the hit test through that transform.

use super::Figure;
use crate::base::{Error, Result};
use crate::geom::{Bounds, Coordinates, Point};
use crate::index::edges::Segment;

/// The most that a transform may distort: `(|xx| + |yx| + |xy| + |yy|)² / |determinant|`.
const MOST_DISTORTION: f64 = 1e12;
/// Keeps every product of a transform in range.
const MOST_SCALE: f64 = 1e100;

/// Takes a shape's point (u, v) to (xx u + xy v + x, yx u + yy v + y). The fields are in the order
/// of SVG's `matrix(a, b, c, d, e, f)`.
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

impl Transform {
    /// Leaves the shape where it is.
    pub const IDENTITY: Self = Self { xx: 1.0, yx: 0.0, xy: 0.0, yy: 1.0, x: 0.0, y: 0.0 };

    #[inline(always)]
    fn determinant(&self) -> f64 {
        self.xx * self.yy - self.xy * self.yx
    }

    #[inline(always)]
    fn size(&self) -> f64 {
        (self.xx.abs() + self.yx.abs()) + (self.xy.abs() + self.yy.abs())
    }

    /// Mapping an offset back and forth moves it by less than this share of its size.
    #[inline(always)]
    fn round_trip_error(&self) -> f64 {
        8.0 * f64::EPSILON * self.size() * self.size() / self.determinant().abs()
    }

    #[inline]
    pub(super) fn check(&self) -> Result<()> {
        let size = self.size();
        if !(size.is_finite() && Point::new(self.x, self.y).is_finite()) {
            return Err(Error::argument("the transform has a NaN or infinite value"));
        }
        if !(1.0 / MOST_SCALE..MOST_SCALE).contains(&size)
            || size * size > MOST_DISTORTION * self.determinant().abs()
        {
            return Err(Error::argument(
                "the transform is singular, nearly so, or scales by 1e100 or more either way",
            ));
        }
        Ok(())
    }

    /// Without the translation.
    #[inline(always)]
    fn forward(&self, Point { x, y }: Point) -> Point {
        Point::new(self.xx * x + self.xy * y, self.yx * x + self.yy * y)
    }

    /// The inverse of [`Self::forward`].
    #[inline(always)]
    fn back(&self, Point { x, y }: Point) -> Point {
        let determinant = self.determinant();
        Point::new(
            (self.yy * x - self.xy * y) / determinant,
            (self.xx * y - self.yx * x) / determinant,
        )
    }

    /// The box round the image of a shape's box, widened by `margin`, and a box that holds every
    /// point that can hit the shape with no radius, whatever the rounding.
    #[inline]
    pub(super) fn place(&self, own: &Bounds, margin: f64) -> Result<[Bounds; 2]> {
        if own.min.x > own.max.x {
            return Ok([Bounds::EMPTY; 2]);
        }
        let corners = own.corners().map(|corner| self.forward(corner));
        let turned = Bounds::of(corners);
        let moved = |point: Point| Point::new(point.x + self.x, point.y + self.y);
        let bounds = Bounds { min: moved(turned.min), max: moved(turned.max) }.widened(margin);
        let error = self.round_trip_error() * (turned.magnitude() + margin)
            + 4.0 * f64::EPSILON * bounds.magnitude();
        if !(corners.iter().all(Point::is_finite) && bounds.magnitude() < 1e200) {
            return Err(Error::limit("the item would reach past 1e200"));
        }
        Ok([bounds, bounds.widened(error + 1e-200)])
    }

    /// Whether the figure's image comes within `radius`, which is not negative, of a finite point.
    #[inline]
    pub(super) fn hits(&self, figure: Figure<'_>, query: Point, radius: f64) -> bool {
        let offset = Point::new(query.x - self.x, query.y - self.y);
        let local = self.back(offset);
        match figure {
            Figure::Fill(polygon) if polygon.contains(local) => true,
            Figure::Fill(_) if radius == 0.0 => false,
            _ => self.is_near_an_edge(figure, offset, local, radius),
        }
    }

    #[inline(never)]
    fn is_near_an_edge(
        &self,
        figure: Figure<'_>,
        offset: Point,
        local: Point,
        radius: f64,
    ) -> bool {
        let ends = self.size() * figure.bounds().magnitude() + Bounds::of([offset]).magnitude();
        let reach = (radius + self.round_trip_error() * (ends + radius) + 1e-200) * self.size()
            / self.determinant().abs();
        let window =
            if local.is_finite() { Bounds::of([local]).widened(reach) } else { Bounds::EVERYTHING };
        let is_near = |edge: Segment| {
            edge.bounds().meets(&window)
                && Segment::new(self.forward(edge.a), self.forward(edge.b), 0)
                    .is_within(offset, radius)
        };
        offset.is_finite()
            && match figure {
                Figure::Fill(polygon) => polygon.edges.any_in(&polygon.shape, &window, is_near),
                Figure::Stroke(segments) => segments.any_in(&window, is_near),
            }
    }
}
