//! Editable scenes.

use std::cell::Cell;
use std::ptr::NonNull;
use std::sync::atomic::Ordering;

use super::batch::batch;
use super::boundary::{create, find, free, guard, query, require};
use super::error::{POLYLOC_INVALID_ARGUMENT, polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::options::polyloc_options;
use super::polygon::{polyloc_polygon, polyloc_polygon_free};
use super::segments::{polyloc_segments, polyloc_segments_free};
use super::views::polyloc_points;
use crate::base::{Error, Output, Result, answer_each};
use crate::geom::Point;
use crate::handles::scene::{Drawable, Figure, Hit, Item, ItemId, Pick, Scene, Transform};

/// A mask or an item's layers with every layer in it.
pub const POLYLOC_ALL_LAYERS: u32 = u32::MAX;

/// Overlapping shapes, each under a transform. Any thread may edit it while others query: a query
/// sees all of an edit or none of it, and neither side starves. An edit takes O(log n) amortised for
/// n items, and changes nothing if it fails.
///
/// A query is mapped into each shape's coordinates with rounding, and the fill is exact for that
/// point. Distances are exact to the edges' rounded images.
pub struct polyloc_scene(Scene<Shared>);

static_assertions::assert_impl_all!(polyloc_scene: Send, Sync);

/// One share in a shape's handle.
enum Shared {
    Polygon(NonNull<polyloc_polygon>),
    Segments(NonNull<polyloc_segments>),
}

// SAFETY: both handles are `Send` and `Sync`, and count their owners atomically.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

impl Drawable for Shared {
    #[inline]
    fn figure(&self) -> Figure<'_> {
        // SAFETY: this share keeps the handle alive.
        unsafe {
            match self {
                Self::Polygon(handle) => Figure::Fill(&handle.as_ref().polygon),
                Self::Segments(handle) => Figure::Stroke(&handle.as_ref().segments),
            }
        }
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // SAFETY: this gives up the share that `insert` took.
        unsafe {
            match self {
                Self::Polygon(handle) => polyloc_polygon_free(handle.as_ptr()),
                Self::Segments(handle) => polyloc_segments_free(handle.as_ptr()),
            }
        }
    }
}

/// Takes a shape's point (u, v) to (xx u + xy v + x, yx u + yy v + y). The fields are in the order of
/// SVG's matrix(a, b, c, d, e, f). With s the sum of the first four's magnitudes, it is refused as
/// singular unless s is from 1e-100 to 1e100 and the determinant is at least 1e-12 s^2 in magnitude.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_transform {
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

assert_layout!(polyloc_transform, size 48, align 8, xx 0, yx 8, xy 16, yy 24, x 32, y 40);

impl From<polyloc_transform> for Transform {
    fn from(polyloc_transform { xx, yx, xy, yy, x, y }: polyloc_transform) -> Self {
        Self { xx, yx, xy, yy, x, y }
    }
}

/// How a shape is shown in a scene. Start from POLYLOC_ITEM_INIT.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_item {
    /// From the shape to the scene.
    pub transform: polyloc_transform,
    /// How far from its edges it is still hit, in the scene's units.
    pub half_width: f64,
    /// The caller's id, which comes back with each hit.
    pub user: u64,
    /// Greater is nearer the front. Of equals, the later inserted is in front.
    pub z: i32,
    /// A query sees the item if its mask shares a bit with this.
    pub layers: u32,
}

assert_layout!(polyloc_item, size 72, align 8, transform 0, half_width 48, user 56, z 64, layers 68);

/// An item that a query found, or zeros.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_hit {
    /// Its id in the scene, which is never 0.
    pub item: u64,
    /// The caller's id for it.
    pub user: u64,
}

assert_layout!(polyloc_hit, size 16, align 8, item 0, user 8);
assert_layout!(Hit, size 16, align 8, item 0, user 8);

impl From<Option<Hit>> for polyloc_hit {
    fn from(found: Option<Hit>) -> Self {
        let Hit { item: ItemId(item), user } = found.unwrap_or_default();
        Self { item, user }
    }
}

/// Makes an empty scene. Takes POLYLOC_AUTO; max_bytes caps the scene's own memory for good. O(1).
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_create(
    options: *const polyloc_options,
    out: *mut *mut polyloc_scene,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { create(options, out, error, |options| Scene::new(options).map(polyloc_scene)) }
}

/// Each pointer is NULL or valid.
unsafe fn insert(
    scene: *mut polyloc_scene,
    share: impl FnOnce() -> Option<Shared>,
    item: *const polyloc_item,
    id: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe {
        let mut inserted = ItemId(0);
        let status = guard(error, || {
            let (scene, shape) =
                (require(scene)?, share().ok_or(Error::argument("the shape is NULL"))?);
            let item = item.as_ref().map_or(Item::default(), |item| {
                let polyloc_item { transform, half_width, user, z, layers } = *item;
                Item { transform: transform.into(), half_width, user, z, layers }
            });
            inserted = scene.0.insert(shape, item)?;
            Ok(())
        });
        if !id.is_null() {
            id.write(inserted.0);
        }
        status
    }
}

/// Adds a filled polygon, which any number of items and scenes may show, and which they keep alive
/// after its creator frees it. item may be NULL for POLYLOC_ITEM_INIT. Unless id is NULL it gets the
/// new item's id, which no other item of this scene will ever have, or 0 on failure. An item
/// that would reach past 1e200 in the scene is POLYLOC_LIMIT. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_insert(
    scene: *mut polyloc_scene,
    polygon: *const polyloc_polygon,
    item: *const polyloc_item,
    id: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        let share = || {
            polygon.as_ref()?.owners.fetch_add(1, Ordering::Relaxed);
            NonNull::new(polygon.cast_mut()).map(Shared::Polygon)
        };
        insert(scene, share, item, id, error)
    }
}

/// polyloc_scene_insert for a stroke, which is hit within the item's half_width. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_insert_stroke(
    scene: *mut polyloc_scene,
    segments: *const polyloc_segments,
    item: *const polyloc_item,
    id: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        let share = || {
            segments.as_ref()?.owners.fetch_add(1, Ordering::Relaxed);
            NonNull::new(segments.cast_mut()).map(Shared::Segments)
        };
        insert(scene, share, item, id, error)
    }
}

/// Each pointer is NULL or valid.
#[inline(always)]
unsafe fn edit(
    scene: *mut polyloc_scene,
    error: *mut polyloc_error,
    change: impl FnOnce(&Scene<Shared>) -> Result<()>,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe { guard(error, || change(&require(scene)?.0)) }
}

/// Takes an item out. Here and below, a stale id is POLYLOC_INVALID_ARGUMENT. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_remove(
    scene: *mut polyloc_scene,
    id: u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { edit(scene, error, |scene| scene.remove(ItemId(id))) }
}

/// Gives an item a new transform. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_move(
    scene: *mut polyloc_scene,
    id: u64,
    transform: *const polyloc_transform,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        edit(scene, error, |scene| match transform.as_ref() {
            Some(&transform) => scene.move_item(ItemId(id), &transform.into()),
            None => Err(Error::argument("the transform is NULL")),
        })
    }
}

/// Gives an item a new z. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_reorder(
    scene: *mut polyloc_scene,
    id: u64,
    z: i32,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { edit(scene, error, |scene| scene.reorder(ItemId(id), z)) }
}

/// Gives an item new layers; 0 hides it. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_set_layers(
    scene: *mut polyloc_scene,
    id: u64,
    layers: u32,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { edit(scene, error, |scene| scene.set_layers(ItemId(id), layers)) }
}

/// Whether an item on the mask's layers comes within the radius, a true distance in the scene's
/// units; a negative or NaN one hits nothing. *out gets the front one, or zeros, unless out is NULL.
/// O(log n) and a test of items whose boxes are near; with a radius or a half_width, that reads all
/// of a polygon's edges unless it has POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_topmost(
    scene: *const polyloc_scene,
    x: f64,
    y: f64,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(scene, out, |scene| scene.0.topmost(Point::new(x, y), Pick { radius, mask })) }
}

/// polyloc_scene_topmost for each query. Edits may come between them. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_topmost_batch(
    scene: *const polyloc_scene,
    queries: *const polyloc_points,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
) -> polyloc_status {
    // SAFETY: the header's contract; `Hit` has the layout of `polyloc_hit`.
    unsafe {
        batch(scene, queries, out.cast::<Hit>(), |scene, block, out| {
            scene.0.topmost_batch(block, Pick { radius, mask }, out)
        })
    }
}

/// Lists, front to back, all the items that polyloc_scene_topmost would consider hit. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_hits(
    scene: *const polyloc_scene,
    x: f64,
    y: f64,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
    capacity: usize,
) -> usize {
    let (point, pick) = (Point::new(x, y), Pick { radius, mask });
    // SAFETY: the header's contract; `Hit` has the layout of `polyloc_hit`.
    unsafe {
        query(scene, 0, |scene| {
            scene.0.list_hits(point, pick, Output::from_raw(out.cast(), capacity))
        })
    }
}

/// polyloc_scene_hits for each query: query i's list starts at out[i * capacity], and its full
/// length is `counts[i]`. Edits may come between them. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_hits_batch(
    scene: *const polyloc_scene,
    queries: *const polyloc_points,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
    capacity: usize,
    counts: *mut usize,
) -> polyloc_status {
    // SAFETY: the header's contract, by which `out` has `capacity` places for each query.
    unsafe {
        let capacity = if out.is_null() { 0 } else { capacity };
        let total = queries.as_ref().map_or(Some(0), |queries| queries.count.checked_mul(capacity));
        if total.is_none() {
            return POLYLOC_INVALID_ARGUMENT;
        }
        let next = Cell::new(out.cast::<Hit>());
        batch(scene, queries, counts, |scene, block, counts| {
            answer_each(block, counts, |point| {
                let list =
                    Output::from_raw(next.replace(next.get().wrapping_add(capacity)), capacity);
                scene.0.list_hits(point, Pick { radius, mask }, list)
            })
        })
    }
}

/// Lists, front to back, the items on the mask's layers whose bounds meet the closed rectangle with
/// these opposite corners, which may be infinite. An item's bounds are the box round the image of
/// its shape's box, widened by its half_width. O(log n) and time for each item near. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_in_rectangle(
    scene: *const polyloc_scene,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    mask: u32,
    out: *mut polyloc_hit,
    capacity: usize,
) -> usize {
    let (corner, opposite) = (Point::new(x0, y0), Point::new(x1, y1));
    // SAFETY: the header's contract; `Hit` has the layout of `polyloc_hit`.
    unsafe {
        query(scene, 0, |scene| {
            scene.0.list_in_rectangle(
                corner,
                opposite,
                mask,
                Output::from_raw(out.cast(), capacity),
            )
        })
    }
}

/// The number of items. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_count(scene: *const polyloc_scene) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(scene, 0, |scene| scene.0.count()) }
}

/// The bytes that the scene holds, not counting its shapes. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_memory(scene: *const polyloc_scene) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(scene, 0, |scene| scene.0.memory()) }
}

/// Frees the scene, and the shapes that only it kept alive. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_free(scene: *mut polyloc_scene) {
    // SAFETY: the header's contract.
    unsafe { free(scene) }
}
