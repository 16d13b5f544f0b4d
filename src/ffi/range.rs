//! Range counting and listing.

use std::ffi::c_void;

use super::batch::batch;
use super::boundary::{create_from_points, free, query};
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::polygon::polyloc_polygon;
use super::saving::{open, save};
use super::views::polyloc_points;
use crate::base::Output;
use crate::geom::Point;
use crate::handles::range::Range;

/// Points, prepared for counting and listing those in a closed region. Immutable.
pub struct polyloc_range(Range);

static_assertions::assert_impl_all!(polyloc_range: Send, Sync);

/// Indexes any points. Takes POLYLOC_AUTO. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_create(
    points: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut *mut polyloc_range,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create_from_points(points, options, out, error, |points, options| {
            Range::new(points, options).map(polyloc_range)
        })
    }
}

/// The points in the rectangle with these opposite corners, in either order. They may be infinite;
/// a NaN gives 0. O(log n), whatever the count. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_count(
    range: *const polyloc_range,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(range, 0, |range| range.0.count(Point::new(x0, y0), Point::new(x1, y1))) }
}

/// The dominance count: the points that have neither coordinate greater than these. They may be
/// infinite; a NaN gives 0. O(log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_dominated(
    range: *const polyloc_range,
    x: f64,
    y: f64,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(range, 0, |range| range.0.dominated(Point::new(x, y))) }
}

/// polyloc_range_dominated for each corner. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_dominated_batch(
    range: *const polyloc_range,
    corners: *const polyloc_points,
    out: *mut usize,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { batch(range, corners, out, |range, block, out| range.0.dominated_batch(block, out)) }
}

/// Lists the indices of the k points that polyloc_range_count counts, in no particular order.
/// O(log n + k) on typical input, and O((k + 1) log n) at worst. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_in_rectangle(
    range: *const polyloc_range,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    out: *mut u32,
    capacity: usize,
) -> usize {
    let (corner, opposite) = (Point::new(x0, y0), Point::new(x1, y1));
    // SAFETY: the header's contract.
    unsafe {
        query(range, 0, |range| {
            range.0.list_in_rectangle(corner, opposite, Output::from_raw(out, capacity))
        })
    }
}

/// Lists the indices of the points within the radius of (x, y), in no particular order. The radius
/// may be INFINITY; a negative or NaN one finds nothing. O(log n) and time for each point found or
/// near the circle. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_in_disc(
    range: *const polyloc_range,
    x: f64,
    y: f64,
    radius: f64,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(range, 0, |range| {
            range.0.list_in_disc(Point::new(x, y), radius, Output::from_raw(out, capacity))
        })
    }
}

/// Lists the indices of the points that the polygon contains, in no particular order: a lasso.
/// It takes time for each point found or near the outline; those are fewest if the polygon has
/// POLYLOC_FLAG_INDEX_CLOSEST. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_in_polygon(
    range: *const polyloc_range,
    polygon: *const polyloc_polygon,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(range, 0, |range| {
            query(polygon, 0, |lasso| {
                range.0.list_in_polygon(&lasso.polygon, Output::from_raw(out, capacity))
            })
        })
    }
}

/// Returns the size of the saved index, and writes it to `out` only if it fits. O(size).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_save(
    range: *const polyloc_range,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(range, out, capacity, |range| &range.0) }
}

/// Opens what polyloc_range_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_range,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_range) }
}

/// The bytes that the index holds. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_memory(range: *const polyloc_range) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(range, 0, |range| range.0.memory()) }
}

/// Frees the index. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_range_free(range: *mut polyloc_range) {
    // SAFETY: the header's contract.
    unsafe { free(range) }
}
