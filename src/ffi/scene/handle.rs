//! The scene's handle, and its shares in the shapes that it shows.

use std::ptr::NonNull;
use std::sync::atomic::Ordering;

use super::types::polyloc_item;
use crate::ffi::boundary::{create, free, query};
use crate::ffi::error::{polyloc_error, polyloc_status};
use crate::ffi::options::polyloc_options;
use crate::ffi::polygon::{polyloc_polygon, polyloc_polygon_free};
use crate::ffi::segments::{polyloc_segments, polyloc_segments_free};
use crate::handles::scene::{Drawable, Figure, Item, ItemId, Scene};

/// Overlapping shapes, each under a transform. Any thread may edit it while others query: a query
/// sees all of an edit or none of it, queries wait only for edits, and neither side starves. An edit
/// takes O(log n) amortised for n items, and changes nothing if it fails.
///
/// An item's edges join the images of its shape's vertices, each rounded as (xx u + xy v) + x is in
/// doubles. Distances to them are compared exactly with the rounded sum of a radius and the item's
/// half_width. For the fill, a query is mapped into the shape's coordinates with rounding, and the
/// answer is exact for that point.
pub struct polyloc_scene(pub(super) Scene<Shared>);

static_assertions::assert_impl_all!(polyloc_scene: Send, Sync);

/// A shape's handle. Whoever holds one knows that the handle is live.
#[derive(Clone, Copy)]
pub(super) enum ShapeHandle {
    Polygon(NonNull<polyloc_polygon>),
    Segments(NonNull<polyloc_segments>),
}

impl ShapeHandle {
    /// The handle is NULL, or live for as long as the result is used.
    pub unsafe fn polygon(handle: *const polyloc_polygon) -> Option<Self> {
        NonNull::new(handle.cast_mut()).map(Self::Polygon)
    }

    /// The same for segments.
    pub unsafe fn segments(handle: *const polyloc_segments) -> Option<Self> {
        NonNull::new(handle.cast_mut()).map(Self::Segments)
    }

    /// The handle is live for `'a`.
    #[inline]
    pub unsafe fn figure<'a>(self) -> Figure<'a> {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Polygon(handle) => Figure::Fill(&handle.as_ref().polygon),
                Self::Segments(handle) => Figure::Stroke(&handle.as_ref().segments),
            }
        }
    }

    pub fn share(self) -> Shared {
        // SAFETY: the handle is live.
        let owners = unsafe {
            match self {
                Self::Polygon(handle) => &handle.as_ref().owners,
                Self::Segments(handle) => &handle.as_ref().owners,
            }
        };
        owners.fetch_add(1, Ordering::Relaxed);
        Shared(match self {
            Self::Polygon(handle) => handle.cast(),
            Self::Segments(handle) => handle.cast().map_addr(|address| address | IS_SEGMENTS),
        })
    }
}

/// Marks the address of a segments handle. Handles are aligned, so the bit is free.
const IS_SEGMENTS: usize = 1;

/// One share in a shape's handle, which keeps it alive. It is a single word, so that an item fits in
/// two cache lines.
pub(super) struct Shared(NonNull<u8>);

impl Shared {
    #[inline]
    fn handle(&self) -> ShapeHandle {
        match self.0.addr().get() & IS_SEGMENTS {
            0 => ShapeHandle::Polygon(self.0.cast()),
            // SAFETY: the marked address is one byte into the live handle.
            _ => ShapeHandle::Segments(unsafe { self.0.sub(IS_SEGMENTS) }.cast()),
        }
    }
}

// SAFETY: both handles are `Send` and `Sync`, and count their owners atomically.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

impl Drawable for Shared {
    #[inline]
    fn figure(&self) -> Figure<'_> {
        // SAFETY: this share keeps the handle alive.
        unsafe { self.handle().figure() }
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // SAFETY: this gives up the share that `ShapeHandle::share` took.
        unsafe {
            match self.handle() {
                ShapeHandle::Polygon(handle) => polyloc_polygon_free(handle.as_ptr()),
                ShapeHandle::Segments(handle) => polyloc_segments_free(handle.as_ptr()),
            }
        }
    }
}

/// Makes an empty scene. Takes POLYLOC_AUTO and POLYLOC_FLAG_HIDE_SINGULAR; max_bytes caps the
/// scene's own memory for good. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_create(
    options: *const polyloc_options,
    out: *mut *mut polyloc_scene,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { create(options, out, error, |options| Scene::new(options).map(polyloc_scene)) }
}

/// Whether the scene has an item of this id. If so *out gets it as it now is, unless out is NULL;
/// otherwise *out is not written. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_get_item(
    scene: *const polyloc_scene,
    id: u64,
    out: *mut polyloc_item,
) -> bool {
    // SAFETY: the header's contract; `Item` has the layout of `polyloc_item`.
    unsafe {
        let item = query(scene, None, |scene| scene.0.item(ItemId(id)));
        item.filter(|_| !out.is_null()).inspect(|&item| out.cast::<Item>().write(item));
        item.is_some()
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
