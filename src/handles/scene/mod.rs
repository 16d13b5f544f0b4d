//! The scene handle: picking among many overlapping, transformed shapes that come and go.
//!
//! This file and `queries` take the lock and call into `items`, which keeps the items and a `tree`
//! of their boxes. `pick`, `nearest`, `select` and `cast` each answer one kind of query.

mod cast;
mod image;
mod item;
mod items;
mod lines;
mod lock;
mod nearest;
mod pick;
mod queries;
mod select;
mod silhouette;
mod transform;
mod tree;

pub use item::{Drawable, Figure, Hit, Item, ItemId, Pick, Selection};
pub use transform::Transform;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::base::{Method, Options, Result, budget};
use items::{Items, silhouette_of};
use lock::Lock;

/// Overlapping shapes, each under a transform, that can be edited while other threads query.
///
/// An edit takes O(log n) amortised, and changes nothing if it fails. A query allocates nothing, and
/// takes O(log n) and a test of each item whose box is near. A list goes into the caller's slice,
/// front to back and as far as it fits, and the call returns its full length.
///
/// An item's edges join the rounded images of its shape's vertices, which [`Transform::apply`]
/// gives. Distances to them are compared exactly with the rounded sum of a radius and the item's
/// half-width. For the fill, a query is mapped into the shape's coordinates with rounding, and the
/// answer is exact for that point.
///
/// ```
/// use polyloc::{Item, Options, Pick, Point, Polygon, Scene, Transform};
///
/// let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
/// let triangle = Polygon::new(&corners, None, &Options::default())?;
/// let scene = Scene::new(&Options::default())?;
/// scene.insert(&triangle, Item { user: 1, ..Item::default() })?;
/// let front = scene.insert(&triangle, Item { user: 2, ..Item::default() })?;
///
/// let user_at = |x, y| scene.topmost(Point::new(x, y), Pick::POINT).map(|hit| hit.user);
/// assert_eq!(user_at(1.0, 1.0), Some(2));
/// scene.move_item(front, &Transform::translation(10.0, 0.0))?;
/// assert_eq!((user_at(1.0, 1.0), user_at(11.0, 1.0), user_at(7.0, 1.0)), (Some(1), Some(2), None));
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Scene<S> {
    items: Lock<Items<S>>,
    max_bytes: u64,
}

impl<S: Drawable> Scene<S> {
    /// An empty scene. [`Options::max_bytes`] caps its own memory for good, and
    /// [`Options::hide_singular`] says what becomes of an item under a singular transform.
    pub fn new(options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto])?;
        Ok(Self { items: Lock::new(Items::new(options)), max_bytes: options.max_bytes })
    }

    /// Runs an edit under the lock and the cap on memory. A panic leaves the scene as it was.
    #[inline(never)]
    fn edit(&self, change: &mut dyn FnMut(&mut Items<S>) -> Result<()>) -> Result<()> {
        let items = &mut *self.items.write();
        // The cap is on all that the scene holds. 0 would mean no cap, so a full scene gets 1.
        let left = match self.max_bytes {
            0 => 0,
            most => most.saturating_sub((size_of::<Self>() + items.memory()) as u64).max(1),
        };
        budget::within(left, || {
            // The tree is put right while the lock is still held, so no query sees it torn.
            catch_unwind(AssertUnwindSafe(|| change(items))).unwrap_or_else(|panic| {
                items.recover();
                resume_unwind(panic)
            })
        })
    }

    /// Adds an item. Refuses a singular transform, unless the scene hides such items.
    pub fn insert(&self, shape: S, item: Item) -> Result<ItemId> {
        let (mut waiting, mut id) = (Some(shape), ItemId::default());
        self.edit(&mut |items| {
            // A shape that is refused stays outside, and so is dropped after the lock is released.
            let figure = waiting.as_ref().expect("an edit runs once").figure();
            items.admit(1, &|_| (figure, item))?;
            id = items.commit(waiting.take().expect("an edit runs once"), item);
            Ok(())
        })?;
        Ok(id)
    }

    /// Adds all the items or none, as one edit, and writes their ids. It takes O(1) for each item
    /// if they are an eighth or more of the most that the scene has held.
    /// Panics if the three slices differ in length.
    pub fn insert_batch(&self, shapes: &[S], items: &[Item], ids: &mut [ItemId]) -> Result<()>
    where
        S: Clone,
    {
        assert!(
            shapes.len() == items.len() && ids.len() == items.len(),
            "a batch needs one shape and one id for each item"
        );
        let describe = |position: usize| (shapes[position].figure(), items[position]);
        self.insert_each(
            items.len(),
            &describe,
            &|position| shapes[position].clone(),
            &mut |position, id| ids[position] = id,
        )
    }

    /// [`Self::insert_batch`]. `share` is called only once the edit can no longer fail.
    pub(crate) fn insert_each<'a>(
        &self,
        count: usize,
        describe: &dyn Fn(usize) -> (Figure<'a>, Item),
        share: &dyn Fn(usize) -> S,
        inserted: &mut dyn FnMut(usize, ItemId),
    ) -> Result<()> {
        self.edit(&mut |items| {
            items.admit(count, describe)?;
            for position in 0..count {
                inserted(position, items.commit(share(position), describe(position).1));
            }
            Ok(())
        })
    }

    /// Takes an item out, and drops its shape and its clip.
    pub fn remove(&self, id: ItemId) -> Result<()> {
        // Freeing a shape can be slow, so here and below it happens after the lock is released.
        let mut removed = [None, None];
        self.edit(&mut |items| items.remove(id).map(|shapes| removed = shapes))
    }

    /// Gives an item a new transform.
    #[inline]
    pub fn move_item(&self, id: ItemId, transform: &Transform) -> Result<()> {
        self.edit(&mut |items| items.move_item(id, transform))
    }

    /// Makes all the moves or none, as one edit. An item that is named twice gets the later
    /// transform. It takes O(1) for each move if they are as many as [`Self::insert_batch`] needs for
    /// that. Panics if the two slices differ in length.
    pub fn move_batch(&self, ids: &[ItemId], transforms: &[Transform]) -> Result<()> {
        assert_eq!(ids.len(), transforms.len(), "a batch needs one transform for each item");
        self.edit(&mut |items| items.move_batch(ids, transforms))
    }

    /// Gives an item a new z.
    pub fn reorder(&self, id: ItemId, z: i32) -> Result<()> {
        self.edit(&mut |items| items.restack(id, Some(z), None))
    }

    /// Gives an item new layers; 0 hides it.
    pub fn set_layers(&self, id: ItemId, layers: u32) -> Result<()> {
        self.edit(&mut |items| items.restack(id, None, Some(layers)))
    }

    /// Gives an item a new half-width.
    pub fn set_half_width(&self, id: ItemId, half_width: f64) -> Result<()> {
        self.edit(&mut |items| items.set_half_width(id, half_width))
    }

    /// Gives an item a new shape. It keeps its id, its clip and its place in the order.
    pub fn set_shape(&self, id: ItemId, shape: S) -> Result<()> {
        // Drawing the silhouette is the slow part, and needs no lock.
        let (own, picture) = (shape.figure().bounds(), silhouette_of(shape.figure()));
        let mut shape = Some(shape);
        self.edit(&mut |items| items.swap_shape(id, &mut shape, own, picture))
    }

    /// Clips an item to a polygon in the item's own coordinates, or removes its clip. A query at a
    /// point outside the clip does not find the item, whatever its radius. Refuses a stroke.
    pub fn set_clip(&self, id: ItemId, mut clip: Option<S>) -> Result<()> {
        self.edit(&mut |items| items.swap_clip(id, &mut clip))
    }

    /// The item as it now is, if it is in the scene.
    pub fn item(&self, id: ItemId) -> Option<Item> {
        self.items.read().get(id)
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
