//! The scene handle: picking among many overlapping, transformed shapes that come and go.

mod items;
mod lock;
mod node;
mod placement;
mod tree;

pub use placement::Transform;

use std::ops::Deref;

use crate::base::cpu::Kernels;
use crate::base::{Method, Options, Output, Result, answer_each, budget};
use crate::geom::{Bounds, Point};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;
use crate::index::edges::can_reach;
use items::Items;
use lock::Lock;

/// How many queries of a batch share one turn of the lock.
const TURN: usize = 32;

/// What an item shows.
#[derive(Clone, Copy, Debug)]
pub enum Figure<'a> {
    /// A filled polygon.
    Fill(&'a Polygon),
    /// Segments, hit within the item's half-width.
    Stroke(&'a Segments),
}

impl Figure<'_> {
    fn bounds(&self) -> Bounds {
        match self {
            Self::Fill(polygon) => polygon.bounds,
            Self::Stroke(segments) => segments.bounds,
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
    fn window(&self, query: Point) -> Bounds {
        Bounds::of([query]).widened(self.radius * (1.0 + 4.0 * f64::EPSILON))
    }
}

/// Overlapping shapes, each under a transform, that can be edited while other threads query.
///
/// An edit takes O(log n) amortised, and changes nothing if it fails. A query allocates nothing, and
/// takes O(log n) and a test of each item whose box is near. A list goes into the caller's slice,
/// front to back and as far as it fits, and the call returns its full length.
///
/// A query is mapped into each shape's coordinates with rounding, and the fill is exact for that
/// point. Distances are exact to the edges' rounded images.
#[derive(Debug)]
pub struct Scene<S> {
    items: Lock<Items<S>>,
    max_bytes: u64,
    kernels: Kernels,
}

impl<S: Drawable> Scene<S> {
    /// An empty scene. [`Options::max_bytes`] caps its own memory for good.
    pub fn new(options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto])?;
        Ok(Self {
            items: Lock::new(Items::EMPTY),
            max_bytes: options.max_bytes,
            kernels: Kernels::choose(options),
        })
    }

    /// Runs an edit that may allocate.
    fn grow<T>(&self, items: &mut Items<S>, edit: impl FnOnce(&mut Items<S>) -> T) -> T {
        let held = (size_of::<Self>() + items.memory()) as u64;
        let left = if self.max_bytes == 0 { 0 } else { self.max_bytes.saturating_sub(held).max(1) };
        budget::within(left, || edit(items))
    }

    /// Adds an item. Refuses a singular transform.
    pub fn insert(&self, shape: S, item: Item) -> Result<ItemId> {
        self.grow(&mut self.items.write(), |items| items.insert(shape, item))
    }

    /// Takes an item out, and drops its shape.
    pub fn remove(&self, id: ItemId) -> Result<()> {
        let shape = self.items.write().remove(id)?;
        // Freeing a shape can be slow, so the lock is not held for it.
        drop(shape);
        Ok(())
    }

    /// Gives an item a new transform.
    #[inline]
    pub fn move_item(&self, id: ItemId, transform: &Transform) -> Result<()> {
        let mut items = self.items.write();
        match items.nudge(id, transform)? {
            None => Ok(()),
            Some((index, reach)) => {
                self.grow(&mut items, |items| items.relocate(index, transform, reach))
            }
        }
    }

    /// Gives an item a new z.
    pub fn reorder(&self, id: ItemId, z: i32) -> Result<()> {
        self.items.write().reorder(id, z)
    }

    /// Gives an item new layers; 0 hides it.
    pub fn set_layers(&self, id: ItemId, layers: u32) -> Result<()> {
        self.items.write().set_layers(id, layers)
    }

    fn topmost_of(&self, items: &Items<S>, query: Point, pick: Pick) -> Option<Hit> {
        self.kernels.vectorised(
            #[inline(always)]
            || can_reach(query, pick.radius).then(|| items.topmost(query, pick))?,
        )
    }

    /// The front one of the items that are hit.
    pub fn topmost(&self, query: Point, pick: Pick) -> Option<Hit> {
        self.topmost_of(&self.items.read(), query, pick)
    }

    /// [`Self::topmost`] for each query, with the default for no hit. Edits may come between them.
    /// Panics if the two slices differ in length.
    pub fn topmost_batch(&self, queries: &[Point], pick: Pick, out: &mut [Hit]) {
        assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
        for (queries, out) in queries.chunks(TURN).zip(out.chunks_mut(TURN)) {
            let items = self.items.read();
            answer_each(queries, out, |query| {
                self.topmost_of(&items, query, pick).unwrap_or_default()
            });
        }
    }

    /// Lists all the items that are hit.
    pub fn hits(&self, query: Point, pick: Pick, out: &mut [Hit]) -> usize {
        self.list_hits(query, pick, out.into())
    }

    pub(crate) fn list_hits(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        if can_reach(query, pick.radius) { self.items.read().hits(query, pick, out) } else { 0 }
    }

    /// Lists the items whose bounds meet the closed rectangle with these opposite corners, which may
    /// be infinite. An item's bounds are the box round the image of its shape's box, widened by its
    /// half-width.
    pub fn in_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mask: u32,
        out: &mut [Hit],
    ) -> usize {
        self.list_in_rectangle(corner, opposite, mask, out.into())
    }

    pub(crate) fn list_in_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mask: u32,
        out: Output<'_, Hit>,
    ) -> usize {
        let rectangle = Bounds::between(corner, opposite);
        rectangle.map_or(0, |rectangle| self.items.read().in_rectangle(&rectangle, mask, out))
    }

    /// The number of items.
    pub fn count(&self) -> usize {
        self.items.read().count
    }

    /// The bytes that the scene holds, itself included and its shapes not.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.items.read().memory()
    }
}
