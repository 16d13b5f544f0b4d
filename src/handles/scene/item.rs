//! What a scene holds and what its queries give back.

use std::ops::Deref;

use super::Transform;
use super::lines::Lines;
use crate::geom::{Bounds, NONE, Point};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;

/// What an item shows.
#[derive(Clone, Copy, Debug)]
pub enum Figure<'a> {
    /// A filled polygon.
    Fill(&'a Polygon),
    /// Segments, hit within the item's half-width.
    Stroke(&'a Segments),
}

impl Figure<'_> {
    #[inline]
    pub(super) fn bounds(&self) -> Bounds {
        match self {
            Self::Fill(polygon) => polygon.bounds,
            Self::Stroke(segments) => segments.bounds,
        }
    }

    /// What a pick reads after the shape's handle, as far as that is known in advance.
    pub(super) fn index_lines(&self) -> Lines {
        match self {
            Self::Fill(polygon) => polygon.hot_bytes().into(),
            Self::Stroke(_) => Lines::default(),
        }
    }

    /// The face that a cast reports.
    pub(super) fn face(&self) -> u32 {
        match self {
            Self::Fill(_) => 0,
            Self::Stroke(_) => NONE,
        }
    }
}

/// A shape that a scene can hold, such as `Arc<Polygon>`, or a [`Figure`] to mix fills and strokes.
pub trait Drawable {
    /// Must give the same figure every time.
    fn figure(&self) -> Figure<'_>;
}

impl Drawable for Polygon {
    fn figure(&self) -> Figure<'_> {
        Figure::Fill(self)
    }
}

impl Drawable for Segments {
    fn figure(&self) -> Figure<'_> {
        Figure::Stroke(self)
    }
}

impl Drawable for Figure<'_> {
    fn figure(&self) -> Figure<'_> {
        *self
    }
}

impl<P: Deref<Target: Drawable>> Drawable for P {
    fn figure(&self) -> Figure<'_> {
        (**self).figure()
    }
}

/// How a shape is shown in a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Item {
    /// From the shape to the scene.
    pub transform: Transform,
    /// How far from its edges it is still hit, in the scene's units.
    pub half_width: f64,
    /// The caller's id, which comes back with each hit.
    pub user: u64,
    /// Greater is nearer the front. Of equals, the later inserted is in front.
    pub z: i32,
    /// A query sees the item if its mask shares a bit with this.
    pub layers: u32,
}

impl Default for Item {
    fn default() -> Self {
        Self { transform: Transform::IDENTITY, half_width: 0.0, user: 0, z: 0, layers: u32::MAX }
    }
}

/// Names an item of one scene. It is never 0, and never names another item of that scene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct ItemId(pub u64);

/// An item that a query found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Hit {
    /// Its id in the scene.
    pub item: ItemId,
    /// Its [`Item::user`].
    pub user: u64,
}

/// What a query can hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    /// A true distance in the scene's units. A negative or NaN one hits nothing.
    pub radius: f64,
    /// The layers that it sees.
    pub mask: u32,
}

impl Pick {
    /// The point itself, on every layer.
    pub const POINT: Self = Self { radius: 0.0, mask: u32::MAX };

    #[inline(always)]
    pub(super) fn without_radius(self) -> Self {
        Self { radius: 0.0, ..self }
    }

    #[inline(always)]
    pub(super) fn window(&self, query: Point) -> Bounds {
        Bounds::of([query]).widened(self.radius * (1.0 + 4.0 * f64::EPSILON))
    }
}

/// Which items a marquee or a lasso selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Those that have a point in the region.
    #[default]
    Touching = 0,
    /// Those that have all their points in it.
    Enclosed = 1,
}
