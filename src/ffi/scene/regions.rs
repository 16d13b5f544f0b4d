//! The queries of a scene for the items in a region.

use super::handle::polyloc_scene;
use super::types::{POLYLOC_SELECT_ENCLOSED, POLYLOC_SELECT_TOUCHING, polyloc_hit};
use crate::base::Output;
use crate::ffi::boundary::query;
use crate::ffi::polygon::polyloc_polygon;
use crate::geom::Point;
use crate::handles::scene::Selection;

fn read_mode(mode: u32) -> Option<Selection> {
    match mode {
        POLYLOC_SELECT_TOUCHING => Some(Selection::Touching),
        POLYLOC_SELECT_ENCLOSED => Some(Selection::Enclosed),
        _ => None,
    }
}

/// Lists, front to back, the items on the mask's layers whose bounds meet the closed rectangle with
/// these opposite corners, which may be infinite. An item's bounds are the box round the image of
/// its shape's box, widened by its half_width; its clip plays no part. O(log n) and time for each item
/// near. Since 0.1.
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

/// Lists, front to back, the items on the mask's layers that touch, or lie in, the closed rectangle
/// with these opposite corners, which may be infinite. mode is POLYLOC_SELECT_TOUCHING or
/// POLYLOC_SELECT_ENCLOSED; any other, or a NaN corner, lists nothing. An item is its shape, widened
/// by its half_width and cut to its clip; if nothing is left of it, it is never listed. Exact, but
/// that a half_width is measured to rounded points where edges of the region or the clip cross.
/// O(log n) and time for each item near. An item whose box is across the region's boundary, or that
/// has a clip, reads its edges, up to once more for each place where two outlines meet. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_select_rectangle(
    scene: *const polyloc_scene,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    mode: u32,
    mask: u32,
    out: *mut polyloc_hit,
    capacity: usize,
) -> usize {
    let Some(mode) = read_mode(mode) else { return 0 };
    let (corner, opposite) = (Point::new(x0, y0), Point::new(x1, y1));
    // SAFETY: the header's contract; `Hit` has the layout of `polyloc_hit`.
    unsafe {
        query(scene, 0, |scene| {
            scene.0.list_by_rectangle(
                corner,
                opposite,
                mode,
                mask,
                Output::from_raw(out.cast(), capacity),
            )
        })
    }
}

/// polyloc_scene_select_rectangle for a lasso: all that a polygon contains, in the scene's
/// coordinates. It may cross itself and have holes. A NULL one lists nothing. Each item near it, and
/// each edge of an item across its boundary, reads all of the lasso's edges unless it has
/// POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_select_polygon(
    scene: *const polyloc_scene,
    lasso: *const polyloc_polygon,
    mode: u32,
    mask: u32,
    out: *mut polyloc_hit,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract; `Hit` has the layout of `polyloc_hit`.
    unsafe {
        let (Some(mode), Some(lasso)) = (read_mode(mode), lasso.as_ref()) else { return 0 };
        query(scene, 0, |scene| {
            scene.0.list_by_polygon(
                &lasso.polygon,
                mode,
                mask,
                Output::from_raw(out.cast(), capacity),
            )
        })
    }
}
