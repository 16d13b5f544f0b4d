//! The queries of a scene at a point or along a segment.

use super::handle::{Shared, polyloc_scene};
use super::types::polyloc_hit;
use crate::base::{Error, Output, Result};
use crate::ffi::boundary::{find, guard, query, require, results};
use crate::ffi::cast::polyloc_cast;
use crate::ffi::error::{POLYLOC_INVALID_ARGUMENT, polyloc_status};
use crate::ffi::views::{Points, polyloc_points};
use crate::geom::Point;
use crate::handles::scene::{Hit, Pick, Scene};

/// How many queries of a batch are read from their view at once.
const BLOCK: usize = 16;

/// Takes a block of a batch: the position of its first query, its queries, and the ends of its casts.
type Ask<'a> = &'a mut dyn FnMut(&Scene<Shared>, usize, &[Point], &[Point]) -> Result<()>;

/// Feeds a batch to `ask` block by block. The blocks are smaller than other handles', since a scene's
/// search needs the stack. Only casts have `ends`. Each pointer is NULL or valid.
#[inline(never)]
unsafe fn batch(
    scene: *const polyloc_scene,
    queries: *const polyloc_points,
    ends: Option<*const polyloc_points>,
    ask: Ask<'_>,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let (scene, queries) = (require(scene)?, Points::<Point>::new(queries)?);
            let ends = ends.map(|ends| Points::<Point>::new(ends)).transpose()?;
            if ends.as_ref().is_some_and(|ends| ends.len() != queries.len()) {
                return Err(Error::argument("the starts and the ends differ in number"));
            }
            let [mut from, mut to] = [[Point::default(); BLOCK]; 2];
            for first in (0..queries.len()).step_by(BLOCK) {
                let len = BLOCK.min(queries.len() - first);
                queries.read(first, &mut from[..len]);
                if let Some(ends) = &ends {
                    ends.read(first, &mut to[..len]);
                }
                ask(&scene.0, first, &from[..len], &to[..len])?;
            }
            Ok(())
        })
    }
}

/// Writes `out[index]`, unless `out` is NULL. Otherwise that place is writable.
unsafe fn write_optional<T>(out: *mut T, index: usize, value: T) {
    if !out.is_null() {
        // SAFETY: the caller's promise.
        unsafe { out.add(index).write(value) };
    }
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
        batch(scene, queries, None, &mut |scene, first, block, _| {
            let out = results(out.cast::<Hit>().wrapping_add(first), block.len())?;
            scene.topmost_batch(block, Pick { radius, mask }, out);
            Ok(())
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
        let mut next = out.cast::<Hit>();
        let mut rooms = || {
            let after = next.wrapping_add(capacity);
            Output::from_raw(std::mem::replace(&mut next, after), capacity)
        };
        batch(scene, queries, None, &mut |scene, first, block, _| {
            let counts = results(counts.wrapping_add(first), block.len())?;
            scene.list_hits_batch(block, Pick { radius, mask }, &mut rooms, counts);
            Ok(())
        })
    }
}

/// Of the items that polyloc_scene_topmost would consider hit, the nearest; the front one on a tie.
/// The radius may be INFINITY. An item is its shape widened by its half_width, and the distance is 0
/// only inside that. The choice is exact between items of one half_width, and otherwise goes by
/// rounded distances. *out and *distance get zeros and INFINITY if there is none; either may be NULL.
/// O(log n) and a test, as in polyloc_scene_topmost, of items whose boxes are no further than the
/// answer. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_nearest(
    scene: *const polyloc_scene,
    x: f64,
    y: f64,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
    distance: *mut f64,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        let found =
            query(scene, None, |scene| scene.0.nearest(Point::new(x, y), Pick { radius, mask }));
        write_optional(out, 0, found.map(|found| found.0).into());
        write_optional(distance, 0, found.map_or(f64::INFINITY, |found| found.1));
        found.is_some()
    }
}

/// polyloc_scene_nearest for each query. distances may be NULL. Edits may come between the queries.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_nearest_batch(
    scene: *const polyloc_scene,
    queries: *const polyloc_points,
    radius: f64,
    mask: u32,
    out: *mut polyloc_hit,
    distances: *mut f64,
) -> polyloc_status {
    // SAFETY: the header's contract, by which `distances` has a place for each query.
    unsafe {
        batch(scene, queries, None, &mut |scene, first, block, _| {
            let out = results(out.wrapping_add(first), block.len())?;
            scene.nearest_each(block, Pick { radius, mask }, &mut |position, found| {
                out[position] = found.map(|found| found.0).into();
                write_optional(
                    distances,
                    first + position,
                    found.map_or(f64::INFINITY, |found| found.1),
                );
            });
            Ok(())
        })
    }
}

/// polyloc_polygon_cast for the edges of the items on the mask's layers. Which edge the segment meets
/// first is exact; on a tie it is the front item's lowest-numbered. *hit gets that item, or zeros,
/// and *out the point and the normal in the scene's coordinates; either may be NULL. half_width plays
/// no part. An edge of a clipped item counts if the rounded point where the segment first meets it is
/// inside the clip. O(log n) and a test of each item whose box the segment enters on its way, which
/// reads all of a polygon's edges unless it has POLYLOC_FLAG_INDEX_CASTS or
/// POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_cast(
    scene: *const polyloc_scene,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    mask: u32,
    hit: *mut polyloc_hit,
    out: *mut polyloc_cast,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        let found =
            query(scene, None, |scene| scene.0.cast(Point::new(x0, y0), Point::new(x1, y1), mask));
        write_optional(hit, 0, found.map(|found| found.0).into());
        write_optional(out, 0, found.map(|found| found.1).into());
        found.is_some()
    }
}

/// polyloc_scene_cast from each start to the end of the same index. Either of hits and out may be
/// NULL. Different counts are POLYLOC_INVALID_ARGUMENT. Edits may come between the casts.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_scene_cast_batch(
    scene: *const polyloc_scene,
    starts: *const polyloc_points,
    ends: *const polyloc_points,
    mask: u32,
    hits: *mut polyloc_hit,
    out: *mut polyloc_cast,
) -> polyloc_status {
    // SAFETY: the header's contract, by which `hits` and `out` have a place for each cast.
    unsafe {
        batch(scene, starts, Some(ends), &mut |scene, first, from, to| {
            scene.cast_each(from, to, mask, &mut |position, found| {
                write_optional(hits, first + position, found.map(|found| found.0).into());
                write_optional(out, first + position, found.map(|found| found.1).into());
            });
            Ok(())
        })
    }
}
