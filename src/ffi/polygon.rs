//! Polygon membership.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::NonNull;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::batch::few_or_batch;
use super::boundary::{create, guard, query, require};
use super::error::{POLYLOC_OK, polyloc_error, polyloc_status, report_success};
use super::options::{
    POLYLOC_NON_ZERO, polyloc_options, polyloc_stats, read_fill_rule, read_options, write_stats,
};
use super::saving::{open, save};
use super::views::{
    Indices, POLYLOC_INDEX_ABSENT, Points, Role, copy_indices, polyloc_indices, polyloc_points,
    role,
};
use super::{POLYLOC_OUTSIDE, polyloc_location};
use crate::base::{
    Array, Boxed, Error, FillRule, MAX_COUNT, Options, Result, allocator, check_count, hooks,
};
use crate::geom::{Location, Point, Shape};
use crate::handles::polygon::{Polygon, RingScan, Vertices, locate_in_short_ring, scan_rings};

const RING_SIZES: &Role = role!("ring_sizes", Ring);

/// Any number of rings under a fill rule, prepared for membership queries. Immutable.
pub struct polyloc_polygon {
    pub(super) polygon: Polygon,
    /// The creator, and each scene item that shows this shape.
    pub(super) owners: AtomicUsize,
}

static_assertions::assert_impl_all!(polyloc_polygon: Send, Sync);
static_assertions::const_assert!(align_of::<polyloc_polygon>() >= align_of::<Point>());

impl From<Polygon> for polyloc_polygon {
    fn from(polygon: Polygon) -> Self {
        Self { polygon, owners: AtomicUsize::new(1) }
    }
}

impl polyloc_polygon {
    fn memory(&self) -> usize {
        self.polygon.memory() + size_of::<Self>() - size_of::<Polygon>()
    }
}

/// Builds a polygon from rings that follow one another in `vertices`. `ring_sizes` gives the
/// vertices in each; NULL or absent means one ring. Rings close by themselves, and may wind either
/// way, touch and, under POLYLOC_AUTO and POLYLOC_SCAN, cross. Takes every method.
/// A polygon of up to about 256 corners gets a lean index that is quick to build, unless the options
/// have POLYLOC_FLAG_INDEX_SMALL. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_create(
    vertices: *const polyloc_points,
    ring_sizes: *const polyloc_indices,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, and `out` is checked before it is written.
    unsafe {
        if is_absent(ring_sizes) && !out.is_null() {
            out.write(std::ptr::null_mut());
            allocator::default_to_libc();
            let mut is_declined = false;
            let status = guard(error, || {
                let options = read_options(options)?;
                match create_in_one_block(&Points::new(vertices)?, &options)? {
                    Some(handle) => out.write(handle.as_ptr()),
                    None => is_declined = true,
                }
                Ok(())
            });
            if !is_declined {
                return status;
            }
        }
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let sizes = copy_indices(ring_sizes, RING_SIZES)?;
            let shape = Shape::polygon(points, sizes, options.fill_rule)?;
            Ok(Polygon::from_shape(shape, options)?.into())
        })
    }
}

/// `view` is NULL or valid.
#[inline(always)]
unsafe fn is_absent(view: *const polyloc_indices) -> bool {
    // SAFETY: the caller's promise.
    let view = unsafe { view.as_ref() };
    view.is_none_or(|view| view.r#type == POLYLOC_INDEX_ABSENT && view.count == 0)
}

/// Puts a small ring's handle, points and index one after another, since allocating is most of what
/// its build costs. Nothing if it needs the ordinary build.
#[inline(always)]
fn create_in_one_block(
    vertices: &Points<'_, Point>,
    options: &Options,
) -> Result<Option<NonNull<polyloc_polygon>>> {
    let corners = vertices.len();
    let Some(values) = Polygon::room_in_place(corners, options) else { return Ok(None) };
    let tail_bytes = corners * size_of::<Point>() + values * size_of::<i16>();
    // SAFETY: the tail has room for both arrays, and the handle is aligned as a point is. Each array
    // is written before it becomes a slice, and never again, and lives as long as the handle.
    Ok(Boxed::with_tail(tail_bytes, |tail| unsafe {
        let (points, room) =
            (tail.cast::<Point>(), tail.cast::<Point>().add(corners).cast::<i16>());
        match vertices.as_packed() {
            Some(packed) => points.copy_from_nonoverlapping(packed.as_ptr(), corners),
            None => _ = vertices.convert(0, slice::from_raw_parts_mut(points.cast(), corners)),
        }
        room.write_bytes(0, values);
        let points = Array::borrowing(slice::from_raw_parts(points, corners));
        let room = slice::from_raw_parts_mut(room, values);
        let polygon = Polygon::in_place(points, room, |room| Array::borrowing(room), options)?;
        hooks::step();
        Some(polygon.into())
    })?)
}

/// POLYLOC_BOUNDARY on any segment of any ring; otherwise POLYLOC_INSIDE or POLYLOC_OUTSIDE by the
/// fill rule. O(log n) at worst, away from crossing edges. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
) -> polyloc_location {
    // SAFETY: the header's contract.
    unsafe {
        query(polygon, POLYLOC_OUTSIDE, |handle| handle.polygon.locate(Point::new(x, y)) as u8)
    }
}

/// Whether polyloc_polygon_locate is not POLYLOC_OUTSIDE, at the same cost. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_contains(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { query(polygon, false, |handle| handle.polygon.contains(Point::new(x, y))) }
}

/// The fill rule just right of and above the point: left and bottom edges are in, so each point of
/// a tiling has exactly one owner. Costs the same as polyloc_polygon_locate. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_owns(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { query(polygon, false, |handle| handle.polygon.owns(Point::new(x, y))) }
}

/// polyloc_polygon_locate for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    out: *mut polyloc_location,
) -> polyloc_status {
    // SAFETY: the header's contract; a `Location` is one byte, and 0 is `Outside`.
    unsafe {
        let out = out.cast::<Location>();
        few_or_batch(
            polygon,
            queries,
            out,
            |handle| handle.polygon.locator.kernels(),
            |handle, few, out| handle.polygon.ask_few(few, out, |answer| answer.location),
            |handle, block, out| handle.polygon.locate_batch(block, out),
        )
    }
}

/// polyloc_polygon_contains for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_contains_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    out: *mut bool,
) -> polyloc_status {
    // SAFETY: the header's contract; 0 is `false`.
    unsafe {
        few_or_batch(
            polygon,
            queries,
            out,
            |handle| handle.polygon.locator.kernels(),
            |handle, few, out| {
                handle.polygon.ask_few(few, out, |answer| answer.location != Location::Outside)
            },
            |handle, block, out| handle.polygon.contains_batch(block, out),
        )
    }
}

/// polyloc_polygon_owns for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_owns_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    out: *mut bool,
) -> polyloc_status {
    // SAFETY: the header's contract; 0 is `false`.
    unsafe {
        few_or_batch(
            polygon,
            queries,
            out,
            |handle| handle.polygon.locator.kernels(),
            |handle, few, out| handle.polygon.ask_few(few, out, |answer| answer.is_owned),
            |handle, block, out| handle.polygon.owns_batch(block, out),
        )
    }
}

impl Vertices for Points<'_, Point> {
    fn count(&self) -> usize {
        self.len()
    }

    fn vertex(&self, index: usize) -> Point {
        self.get(index)
    }

    #[inline(never)]
    fn add_ring(&self, ring: Range<usize>, query: Point, scan: &mut RingScan) {
        if let Some(packed) = self.as_packed() {
            return scan.add_ring(&packed[ring], query);
        }
        let (mut room, mut previous) = ([MaybeUninit::uninit(); 120], self.get(ring.end - 1));
        for start in ring.clone().step_by(room.len()) {
            let len = room.len().min(ring.end - start);
            let points = self.convert(start, &mut room[..len]);
            scan.add_chain(&previous, points, query);
            previous = points[len - 1];
        }
    }
}

/// polyloc_polygon_locate without a handle, for a shape that is asked about only once. It reads the
/// caller's buffers, checks them as polyloc_polygon_create does, and allocates nothing. On failure
/// *out is POLYLOC_OUTSIDE. O(n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_rings_locate(
    vertices: *const polyloc_points,
    ring_sizes: *const polyloc_indices,
    fill_rule: u32,
    x: f64,
    y: f64,
    out: *mut polyloc_location,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, and `out` is checked before it is written.
    unsafe {
        // One ring of packed doubles needs so few checks that it has a way of its own.
        if is_absent(ring_sizes)
            && !out.is_null()
            && fill_rule <= POLYLOC_NON_ZERO
            && let Some(ring) = Points::packed(vertices, MAX_COUNT)
        {
            let is_non_zero = fill_rule == POLYLOC_NON_ZERO;
            let rule = if is_non_zero { FillRule::NonZero } else { FillRule::EvenOdd };
            let short = |ring: &&[Point]| locate_in_short_ring(ring, rule, Point::new(x, y));
            let Some(location) = query(&raw const ring, None, short) else {
                return locate_in_one_ring(
                    ring.as_ptr(),
                    ring.len(),
                    is_non_zero,
                    x,
                    y,
                    out,
                    error,
                );
            };
            out.write(location as u8);
            return if error.is_null() { POLYLOC_OK } else { succeed(error) };
        }
        locate_in_any_rings(vertices, ring_sizes, fill_rule, x, y, out, error)
    }
}

// The next three have the C ABI because such a function cannot unwind. So `polyloc_rings_locate` can
// end by jumping to one, and needs no frame of its own.

/// `error` is writable.
#[inline(never)]
unsafe extern "C" fn succeed(error: *mut polyloc_error) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe { report_success(error) }
}

/// `ring` is an array of `len` points, `out` is writable, and `error` is NULL or writable.
#[inline(never)]
unsafe extern "C" fn locate_in_one_ring(
    ring: *const Point,
    len: usize,
    is_non_zero: bool,
    x: f64,
    y: f64,
    out: *mut polyloc_location,
    error: *mut polyloc_error,
) -> polyloc_status {
    let rule = if is_non_zero { FillRule::NonZero } else { FillRule::EvenOdd };
    // SAFETY: the caller's promise.
    unsafe {
        guard(error, || {
            out.write(POLYLOC_OUTSIDE);
            let (ring, sizes) = (slice::from_raw_parts(ring, len), None::<std::iter::Empty<u32>>);
            out.write(scan_rings(&ring, sizes, rule, Point::new(x, y))? as u8);
            Ok(())
        })
    }
}

/// The general case of `polyloc_rings_locate`, under the same contract.
#[inline(never)]
unsafe extern "C" fn locate_in_any_rings(
    vertices: *const polyloc_points,
    ring_sizes: *const polyloc_indices,
    fill_rule: u32,
    x: f64,
    y: f64,
    out: *mut polyloc_location,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the caller's promise, and `out` is checked before it is written.
    unsafe {
        guard(error, || {
            if out.is_null() {
                return Err(Error::argument("out is NULL"));
            }
            out.write(POLYLOC_OUTSIDE);
            let (points, fill_rule) = (Points::<Point>::new(vertices)?, read_fill_rule(fill_rule)?);
            check_count(points.len())?;
            let sizes = Indices::new(ring_sizes, RING_SIZES)?.map(Indices::values).transpose()?;
            out.write(scan_rings(&points, sizes, fill_rule, Point::new(x, y))? as u8);
            Ok(())
        })
    }
}

/// Returns the size of the saved polygon, and writes it to `out` only if it fits. O(size).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_save(
    polygon: *const polyloc_polygon,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(polygon, out, capacity, |handle| &handle.polygon) }
}

/// Opens what polyloc_polygon_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Borrowed bytes must also outlive every scene item that shows the polygon.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, Polygon::into) }
}

/// Reports the polygon's method, levels and size. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_stats(
    polygon: *const polyloc_polygon,
    stats: *mut polyloc_stats,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let handle = require(polygon)?;
            write_stats(handle.polygon.stats(), handle.memory(), stats)
        })
    }
}

/// The bytes that the polygon holds. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_memory(polygon: *const polyloc_polygon) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(polygon, 0, polyloc_polygon::memory) }
}

/// Gives up the polygon. A scene that shows it keeps it alive for as long as it needs. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_free(polygon: *mut polyloc_polygon) {
    let Some(handle) = NonNull::new(polygon) else { return };
    // SAFETY: this share keeps the handle alive until it is given up, and only the last owner goes
    // on to touch it. The polygon knows the tail that it was made with.
    unsafe {
        if (*polygon).owners.fetch_sub(1, Ordering::AcqRel) == 1 {
            Boxed::free_with_tail(handle, (*polygon).polygon.tail_bytes as usize);
        }
    }
}
