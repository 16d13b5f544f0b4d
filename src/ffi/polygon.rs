//! Polygon membership.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;

use super::batch::batch;
use super::boundary::{create, guard, query, release, require};
use super::error::{polyloc_error, polyloc_status};
use super::options::{polyloc_options, polyloc_stats, read_fill_rule, write_stats};
use super::saving::{open, save};
use super::views::{Indices, Points, Role, copy_indices, polyloc_indices, polyloc_points, role};
use super::{POLYLOC_OUTSIDE, polyloc_location};
use crate::base::{Error, check_count};
use crate::geom::{Location, Point, Shape};
use crate::handles::polygon::{Polygon, RingScan, Vertices, scan_rings};

const RING_SIZES: &Role = role!("ring_sizes", Ring);

/// Any number of rings under a fill rule, prepared for membership queries. Immutable.
pub struct polyloc_polygon {
    pub(super) polygon: Polygon,
    /// The creator, and each scene item that shows this shape.
    pub(super) owners: AtomicUsize,
}

static_assertions::assert_impl_all!(polyloc_polygon: Send, Sync);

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
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let sizes =
                if ring_sizes.is_null() { None } else { copy_indices(ring_sizes, RING_SIZES)? };
            let shape = Shape::polygon(points, sizes, options.fill_rule)?;
            Ok(Polygon::from_shape(shape, options)?.into())
        })
    }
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
        batch(polygon, queries, out.cast::<Location>(), |handle, block, out| {
            handle.polygon.locate_batch(block, out)
        })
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
        batch(polygon, queries, out, |handle, block, out| handle.polygon.contains_batch(block, out))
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
        batch(polygon, queries, out, |handle, block, out| handle.polygon.owns_batch(block, out))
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
        let (mut room, mut previous) = ([MaybeUninit::uninit(); 120], self.get(ring.end - 1));
        for start in ring.clone().step_by(room.len()) {
            let len = room.len().min(ring.end - start);
            let points = self.convert(start, &mut room[..len]);
            scan.add_chain(previous, points, query);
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
        guard(error, || {
            if out.is_null() {
                return Err(Error::argument("out is NULL"));
            }
            out.write(POLYLOC_OUTSIDE);
            let (points, fill_rule) = (Points::<Point>::new(vertices)?, read_fill_rule(fill_rule)?);
            check_count(points.len())?;
            let sizes = Indices::new(ring_sizes, RING_SIZES)?.map(Indices::values).transpose()?;
            let query = Point::new(x, y);
            let location = match points.as_packed() {
                Some(packed) => scan_rings(&packed, sizes, fill_rule, query),
                None => scan_rings(&points, sizes, fill_rule, query),
            };
            out.write(location? as u8);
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
    if !polygon.is_null() {
        // SAFETY: the header's contract.
        unsafe { release(polygon, &raw const (*polygon).owners) };
    }
}
