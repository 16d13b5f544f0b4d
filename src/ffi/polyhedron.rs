//! Convex polyhedra.

use std::ffi::c_void;

use super::batch::batch;
use super::boundary::{create_from_points, free, query};
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::saving::{open, save};
use super::views::polyloc_points;
use super::{POLYLOC_NONE, POLYLOC_OUTSIDE, polyloc_location};
use crate::base::{Collector, Output};
use crate::geom::{Location, Point3};
use crate::handles::polyhedron::Polyhedron;

/// The exact convex hull of points in space. Immutable.
pub struct polyloc_polyhedron(Polyhedron);

static_assertions::assert_impl_all!(polyloc_polyhedron: Send, Sync);

/// Builds the hull of points that have a z. They may repeat, and lie in a plane or on a line. Takes
/// POLYLOC_AUTO and POLYLOC_SCAN. Expected O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_create(
    points: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polyhedron,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create_from_points(points, options, out, error, |points, options| {
            Polyhedron::new(points, options).map(polyloc_polyhedron)
        })
    }
}

/// Where the point lies against the hull. A flat hull is all POLYLOC_BOUNDARY. O(log n) at worst.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_locate(
    polyhedron: *const polyloc_polyhedron,
    x: f64,
    y: f64,
    z: f64,
) -> polyloc_location {
    // SAFETY: the header's contract.
    unsafe { query(polyhedron, POLYLOC_OUTSIDE, |hull| hull.0.locate(Point3::new(x, y, z)) as u8) }
}

/// The support function: the input index of the corner with the greatest dot product with
/// (dx, dy, dz); on a tie, or for a zero direction, the lowest index among the tied corners.
/// POLYLOC_NONE if there are no points. O(1) on a round hull, and expected O(sqrt(n) log n) on any.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_extreme(
    polyhedron: *const polyloc_polyhedron,
    dx: f64,
    dy: f64,
    dz: f64,
) -> u32 {
    let otherwise = |hull: &Polyhedron, x, y, z| extreme_portably(hull, x, y, z);
    // SAFETY: the header's contract.
    unsafe {
        query(polyhedron, POLYLOC_NONE, |hull| {
            hull.0.extreme_or(Point3::new(dx, dy, dz), otherwise)
        })
    }
}

/// This stops its own panics, and its ABI tells the compiler so. The export then needs no frame.
#[inline(never)]
extern "C" fn extreme_portably(hull: &Polyhedron, x: f64, y: f64, z: f64) -> u32 {
    // SAFETY: a reference is live.
    unsafe { query(hull, POLYLOC_NONE, |hull| hull.extreme_portably(x, y, z)) }
}

/// polyloc_polyhedron_locate for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_locate_batch(
    polyhedron: *const polyloc_polyhedron,
    queries: *const polyloc_points,
    out: *mut polyloc_location,
) -> polyloc_status {
    // SAFETY: the header's contract; a `Location` is one byte, and 0 is `Outside`.
    unsafe {
        batch(polyhedron, queries, out.cast::<Location>(), |hull, block, out| {
            hull.0.locate_batch(block, out)
        })
    }
}

/// polyloc_polyhedron_extreme for each direction. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_extreme_batch(
    polyhedron: *const polyloc_polyhedron,
    directions: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        batch(polyhedron, directions, out, |hull, block, out| hull.0.extreme_batch(block, out))
    }
}

/// Lists the input indices of the corners, in rising order. A point inside an edge or a face is no
/// corner, and of equal points the lowest index is given. O(corners). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_corners(
    polyhedron: *const polyloc_polyhedron,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(polyhedron, 0, |hull| {
            Collector::list(Output::from_raw(out, capacity), hull.0.corners().iter().copied())
        })
    }
}

/// The number of faces. Each is a whole convex polygon, so a box has six; only exactly coplanar
/// points share a face. A flat hull has two, one for each side. A segment, a point and an empty hull
/// have none. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_face_count(
    polyhedron: *const polyloc_polyhedron,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(polyhedron, 0, |hull| hull.0.face_count()) }
}

/// Lists the input indices of a face's corners, starting at the lowest. With right-handed axes they
/// go anticlockwise as seen from outside, so (b - a) x (c - a) of the first three points outwards.
/// Faces are numbered from 0, in order of their first corners. The list is empty if there is no such
/// face. O(the face's corners). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_face(
    polyhedron: *const polyloc_polyhedron,
    face: u32,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(polyhedron, 0, |hull| {
            Collector::list(Output::from_raw(out, capacity), hull.0.face(face))
        })
    }
}

/// Returns the size of the saved polyhedron, and writes it to `out` only if it fits. O(size).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_save(
    polyhedron: *const polyloc_polyhedron,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(polyhedron, out, capacity, |polyhedron| &polyhedron.0) }
}

/// Opens what polyloc_polyhedron_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polyhedron,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_polyhedron) }
}

/// The bytes that the polyhedron holds. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_memory(polyhedron: *const polyloc_polyhedron) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(polyhedron, 0, |hull| hull.0.memory()) }
}

/// Frees the polyhedron. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polyhedron_free(polyhedron: *mut polyloc_polyhedron) {
    // SAFETY: the header's contract.
    unsafe { free(polyhedron) }
}
