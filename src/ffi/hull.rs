//! Extreme points in the plane.

use std::ffi::c_void;

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create_from_points, free, query};
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::saving::{open, save};
use super::views::polyloc_points;
use crate::base::{Collector, Output};
use crate::geom::Point;
use crate::handles::hull::Hull;

/// The convex hull of a polygon or a set of points, prepared for extreme-point queries. Immutable.
pub struct polyloc_hull(Hull);

static_assertions::assert_impl_all!(polyloc_hull: Send, Sync);

/// Builds the hull of any points. Takes POLYLOC_AUTO and POLYLOC_SCAN. O(n log n); see also
/// POLYLOC_FLAG_SIMPLE_POLYGON. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_create(
    points: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut *mut polyloc_hull,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create_from_points(points, options, out, error, |points, options| {
            Hull::new(points, options).map(polyloc_hull)
        })
    }
}

/// The input index of the corner with the greatest dot product with (dx, dy); on a tie, or for a
/// zero direction, the lowest index among the tied corners. POLYLOC_NONE if there are no points.
/// O(log n) at worst. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_extreme(hull: *const polyloc_hull, dx: f64, dy: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe {
        query(hull, POLYLOC_NONE, |hull| {
            let sure = hull.0.extreme_if_clear(Point::new(dx, dy));
            sure.unwrap_or_else(|| search(&hull.0, dx, dy))
        })
    }
}

/// This stops its own panics, and its ABI tells the compiler so. The export then needs no frame.
#[cold]
#[inline(never)]
extern "C" fn search(hull: &Hull, x: f64, y: f64) -> u32 {
    // SAFETY: a reference is live.
    unsafe { query(hull, POLYLOC_NONE, |hull| hull.search(Point::new(x, y))) }
}

/// polyloc_hull_extreme for each direction. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_extreme_batch(
    hull: *const polyloc_hull,
    directions: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { batch(hull, directions, out, |hull, block, out| hull.0.extreme_batch(block, out)) }
}

/// Lists the input indices of the strict corners, anticlockwise from the one of least x, and then
/// least y. Of equal points the lowest index is given. O(corners). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_corners(
    hull: *const polyloc_hull,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(hull, 0, |hull| {
            Collector::list(Output::from_raw(out, capacity), hull.0.corners().iter().copied())
        })
    }
}

/// Returns the size of the saved hull, and writes it to `out` only if it fits. O(size).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_save(
    hull: *const polyloc_hull,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(hull, out, capacity, |hull| &hull.0) }
}

/// Opens what polyloc_hull_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_hull,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_hull) }
}

/// The bytes that the hull holds. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_memory(hull: *const polyloc_hull) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(hull, 0, |hull| hull.0.memory()) }
}

/// Frees the hull. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_hull_free(hull: *mut polyloc_hull) {
    // SAFETY: the header's contract.
    unsafe { free(hull) }
}
