//! The calls that change a scene.

use super::handle::{ShapeHandle, Shared, polyloc_scene};
use super::types::{polyloc_item, polyloc_transform};
use crate::base::{Error, Result, check_count};
use crate::ffi::boundary::{guard, require};
use crate::ffi::error::{polyloc_error, polyloc_status};
use crate::ffi::polygon::polyloc_polygon;
use crate::ffi::segments::polyloc_segments;
use crate::handles::scene::{Item, ItemId, Scene, Transform};

const NULL_SHAPE: Error = Error::argument("the shape is NULL");

/// Each pointer is NULL or valid.
#[inline(never)]
unsafe fn edit(
    scene: *mut polyloc_scene,
    error: *mut polyloc_error,
    change: &dyn Fn(&Scene<Shared>) -> Result<()>,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe { guard(error, || change(&require(scene)?.0)) }
}

/// The caller's array, which is NULL or holds `count` values during `'a`.
unsafe fn array<'a, T>(start: *const T, count: usize, if_null: &'static str) -> Result<&'a [T]> {
    check_count(count)?;
    match count {
        0 => Ok(&[]),
        _ if start.is_null() => Err(Error::argument(if_null)),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { std::slice::from_raw_parts(start, count) }),
    }
}

/// A caller's array of shapes.
#[derive(Clone, Copy)]
enum Shapes {
    Polygons(*const *const polyloc_polygon),
    Segments(*const *const polyloc_segments),
}

impl Shapes {
    fn is_null(self) -> bool {
        match self {
            Self::Polygons(start) => start.is_null(),
            Self::Segments(start) => start.is_null(),
        }
    }

    /// The array has that position, where the handle is NULL or live.
    unsafe fn get(self, position: usize) -> Option<ShapeHandle> {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Polygons(start) => ShapeHandle::polygon(start.add(position).read()),
                Self::Segments(start) => ShapeHandle::segments(start.add(position).read()),
            }
        }
    }
}

/// Inserts `count` items. Each pointer is NULL or valid, and each array holds that many.
#[inline(never)]
unsafe fn insert(
    scene: *mut polyloc_scene,
    shapes: Shapes,
    items: *const polyloc_item,
    count: usize,
    ids: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the caller's promise; `Item` has the layout of `polyloc_item`.
    unsafe {
        guard(error, || {
            check_count(count)?;
            if !ids.is_null() {
                ids.write_bytes(0, count);
            }
            let scene = require(scene)?;
            if count > 0 && shapes.is_null() {
                return Err(Error::argument("the array of shapes is NULL"));
            }
            match (0..count).find(|&position| shapes.get(position).is_none()) {
                Some(_) if count == 1 => return Err(NULL_SHAPE),
                Some(position) => {
                    return Err(Error::argument("entry {} of the batch: the shape is NULL")
                        .with([position]));
                }
                None => {}
            }
            let shape = |position| shapes.get(position).expect("no shape is NULL");
            let item = |position| match items.is_null() {
                true => Item::default(),
                false => items.cast::<Item>().add(position).read(),
            };
            scene.0.insert_each(
                count,
                &|position| (shape(position).figure(), item(position)),
                &|position| shape(position).share(),
                &mut |position, ItemId(id)| {
                    if !ids.is_null() {
                        ids.add(position).write(id);
                    }
                },
            )
        })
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
    unsafe { insert(scene, Shapes::Polygons(&polygon), item, 1, id, error) }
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
    unsafe { insert(scene, Shapes::Segments(&segments), item, 1, id, error) }
}

/// polyloc_scene_insert for count polygons and items, in order, as one edit: all of them or none.
/// items may be NULL for POLYLOC_ITEM_INIT throughout. Unless ids is NULL it gets count ids, or zeros
/// on failure. O(log n) amortised for each item, or O(1) if count is at least an eighth of the most
/// items that the scene has held. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_insert_batch(
    scene: *mut polyloc_scene,
    polygons: *const *const polyloc_polygon,
    items: *const polyloc_item,
    count: usize,
    ids: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { insert(scene, Shapes::Polygons(polygons), items, count, ids, error) }
}

/// polyloc_scene_insert_batch for strokes, at the same cost. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_insert_stroke_batch(
    scene: *mut polyloc_scene,
    segments: *const *const polyloc_segments,
    items: *const polyloc_item,
    count: usize,
    ids: *mut u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { insert(scene, Shapes::Segments(segments), items, count, ids, error) }
}

/// Takes an item out. Here and below, a stale id is POLYLOC_INVALID_ARGUMENT. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_remove(
    scene: *mut polyloc_scene,
    id: u64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { edit(scene, error, &|scene| scene.remove(ItemId(id))) }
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
        edit(scene, error, &|scene| match transform.as_ref() {
            Some(&transform) => scene.move_item(ItemId(id), &transform.into()),
            None => Err(Error::argument("the transform is NULL")),
        })
    }
}

/// Gives each of count items, by id, a new transform, as one edit: all of the moves or none. An item
/// that is named twice gets the later transform. O(log n) amortised for each move, or O(1) if count
/// is at least an eighth of the most items that the scene has held. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_move_batch(
    scene: *mut polyloc_scene,
    items: *const u64,
    transforms: *const polyloc_transform,
    count: usize,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract; an `ItemId` is a `u64`, and both transforms have one layout.
    unsafe {
        edit(scene, error, &|scene| {
            let ids = array(items.cast::<ItemId>(), count, "the array of ids is NULL")?;
            scene.move_batch(
                ids,
                array(transforms.cast::<Transform>(), count, "the array of transforms is NULL")?,
            )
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
    unsafe { edit(scene, error, &|scene| scene.reorder(ItemId(id), z)) }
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
    unsafe { edit(scene, error, &|scene| scene.set_layers(ItemId(id), layers)) }
}

/// Gives an item a new half_width. O(log n) amortised. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_set_half_width(
    scene: *mut polyloc_scene,
    id: u64,
    half_width: f64,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { edit(scene, error, &|scene| scene.set_half_width(ItemId(id), half_width)) }
}

/// Makes an item show this filled polygon in place of its shape, and keeps the polygon alive. The
/// item keeps its id, its clip and its place in the order. O(log n) amortised. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_set_shape(
    scene: *mut polyloc_scene,
    id: u64,
    polygon: *const polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        edit(scene, error, &|scene| {
            scene.set_shape(ItemId(id), ShapeHandle::polygon(polygon).ok_or(NULL_SHAPE)?.share())
        })
    }
}

/// polyloc_scene_set_shape for a stroke, at the same cost. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_set_stroke(
    scene: *mut polyloc_scene,
    id: u64,
    segments: *const polyloc_segments,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        edit(scene, error, &|scene| {
            scene.set_shape(ItemId(id), ShapeHandle::segments(segments).ok_or(NULL_SHAPE)?.share())
        })
    }
}

/// The item is hit only inside clip, which is in the item's own coordinates: a query at a point
/// outside it does not find the item, whatever its radius. NULL removes the clip. The scene keeps it
/// alive. A clip that reaches past 1e200 is POLYLOC_LIMIT. O(1) amortised. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_set_clip(
    scene: *mut polyloc_scene,
    item: u64,
    clip: *const polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        edit(scene, error, &|scene| {
            scene.set_clip(ItemId(item), ShapeHandle::polygon(clip).map(ShapeHandle::share))
        })
    }
}
