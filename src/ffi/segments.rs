//! The nearest segment, and strokes.

use std::ffi::c_void;
use std::sync::atomic::AtomicUsize;

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create, find, query, release};
use super::closest::polyloc_closest;
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::saving::{open, save};
use super::views::{Points, copy_indices, polyloc_indices, polyloc_points, role};
use crate::base::Output;
use crate::geom::Point;
use crate::handles::segments::Segments;

/// Numbered segments, prepared for nearest-segment queries and stroke hit tests. Immutable.
pub struct polyloc_segments {
    pub(super) segments: Segments,
    /// The creator, and each scene item that shows this shape.
    pub(super) owners: AtomicUsize,
}

static_assertions::assert_impl_all!(polyloc_segments: Send, Sync);

impl From<Segments> for polyloc_segments {
    fn from(segments: Segments) -> Self {
        Self { segments, owners: AtomicUsize::new(1) }
    }
}

/// Builds a set of segments, which may cross, repeat and have no length. Segment i joins the
/// vertices at positions 2i and 2i + 1 of `indices`; NULL or absent means the vertices in order.
/// Takes POLYLOC_AUTO and POLYLOC_SCAN. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_create(
    vertices: *const polyloc_points,
    indices: *const polyloc_indices,
    options: *const polyloc_options,
    out: *mut *mut polyloc_segments,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let indices = copy_indices(indices, role!("indices", Edge))?;
            Ok(Segments::new(&points, indices.as_deref(), options)?.into())
        })
    }
}

/// The lowest index among the nearest segments, or POLYLOC_NONE if there are none. O(log n) on
/// typical input, which includes outlines, long parallel segments, and fans even at their hubs.
/// O(n) at worst: where many long segments cross, or where many are almost equally near, as they
/// are from the centre of a circle. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_nearest(
    segments: *const polyloc_segments,
    x: f64,
    y: f64,
) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(segments, POLYLOC_NONE, |handle| handle.segments.nearest(Point::new(x, y))) }
}

/// Whether a segment comes within max_distance, which may be INFINITY. Exact. Fills *out either
/// way, unless out is NULL: `edge` is the segment of polyloc_segments_nearest, and x and y are its
/// nearest point, rounded. Costs the same as that call. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_closest(
    segments: *const polyloc_segments,
    x: f64,
    y: f64,
    max_distance: f64,
    out: *mut polyloc_closest,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(segments, out, |handle| handle.segments.closest(Point::new(x, y), max_distance)) }
}

/// Whether a segment comes within the radius: the hit test of a stroke of that half-width, with
/// round joins and caps. Exact; false for a negative or NaN radius. Costs no more than
/// polyloc_segments_nearest. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_hit(
    segments: *const polyloc_segments,
    x: f64,
    y: f64,
    radius: f64,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { query(segments, false, |handle| handle.segments.hit(Point::new(x, y), radius)) }
}

/// Lists the segments that come within the radius, which may be INFINITY, lowest index first. Exact.
/// Equal segments are all listed, and a path's command only once. A negative or NaN radius lists
/// nothing. For k segments found it costs O(k log k) more than polyloc_segments_nearest on typical
/// input, and for a path it searches again after every 256 commands found. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_in_disc(
    segments: *const polyloc_segments,
    x: f64,
    y: f64,
    radius: f64,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(segments, 0, |handle| {
            handle.segments.list_in_disc(Point::new(x, y), radius, Output::from_raw(out, capacity))
        })
    }
}

/// polyloc_segments_nearest for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_nearest_batch(
    segments: *const polyloc_segments,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        batch(segments, queries, out, |handle, block, out| {
            handle.segments.nearest_batch(block, out)
        })
    }
}

/// polyloc_segments_closest for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_closest_batch(
    segments: *const polyloc_segments,
    queries: *const polyloc_points,
    max_distance: f64,
    out: *mut polyloc_closest,
) -> polyloc_status {
    // SAFETY: the header's contract; a result is plain numbers.
    unsafe {
        batch(segments, queries, out, |handle, block, out| {
            handle.segments.closest_each(block, max_distance, out)
        })
    }
}

/// polyloc_segments_hit for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_hit_batch(
    segments: *const polyloc_segments,
    queries: *const polyloc_points,
    radius: f64,
    out: *mut bool,
) -> polyloc_status {
    // SAFETY: the header's contract; 0 is `false`.
    unsafe {
        batch(segments, queries, out, |handle, block, out| {
            handle.segments.hit_batch(block, radius, out)
        })
    }
}

/// Returns the size of the saved segments, and writes them to `out` only if they fit in `capacity`
/// bytes. O(n). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_save(
    segments: *const polyloc_segments,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(segments, out, capacity, |handle| &handle.segments) }
}

/// Opens what polyloc_segments_save wrote, without building anything. O(n), or O(1) with both
/// POLYLOC_FLAG_BORROW and POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_segments,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, |segments: Segments| segments.into()) }
}

/// The bytes that the segments hold. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_memory(segments: *const polyloc_segments) -> usize {
    let wrapper = size_of::<polyloc_segments>() - size_of::<Segments>();
    // SAFETY: the header's contract.
    unsafe { query(segments, 0, |handle| handle.segments.memory() + wrapper) }
}

/// Gives up the segments. A scene that shows them keeps them alive for as long as it needs.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_free(segments: *mut polyloc_segments) {
    if !segments.is_null() {
        // SAFETY: the header's contract.
        unsafe { release(segments, &raw const (*segments).owners) };
    }
}
