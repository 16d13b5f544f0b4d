//! Closest points, signed distances and pick radii on polygons and meshes.

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{find, query};
use super::error::{POLYLOC_INVALID_ARGUMENT, polyloc_status};
use super::layout::assert_layout;
use super::mesh::polyloc_mesh;
use super::polygon::polyloc_polygon;
use super::views::polyloc_points;
use crate::geom::Point;
use crate::index::edges::{Closest, Precision};

/// Closest-point flag: the shape must still contain the point after x and y are rounded to floats.
/// If neither end of the nearest edge is a pair of floats, there may be no such point beside that
/// edge and within max_distance; then nothing is found.
pub const POLYLOC_CLOSEST_F32: u32 = 1;

/// The answer to a closest-point query. When nothing is found, x and y are NaN, distance is
/// infinite, and face and edge are POLYLOC_NONE.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_closest {
    /// The x of a representable point close to the true nearest one. A polygon or a mesh contains
    /// it: it is the query itself when that is contained, and otherwise within a few ulps of the
    /// nearest edge. On a sliver thinner than an ulp it may be as far along as that edge's end.
    pub x: f64,
    /// Its y.
    pub y: f64,
    /// The distance to the true nearest point; 0 only if that is the query.
    pub distance: f64,
    /// polyloc_mesh_locate at (x, y); 0 for a polygon; POLYLOC_NONE for segments.
    pub face: u32,
    /// The lowest-numbered of the nearest edges or segments; POLYLOC_NONE if a polygon or a mesh
    /// contains the query.
    pub edge: u32,
}

assert_layout!(polyloc_closest, size 32, align 8, x 0, y 8, distance 16, face 24, edge 28);

impl From<Option<Closest>> for polyloc_closest {
    fn from(found: Option<Closest>) -> Self {
        let Closest { point, distance, face, edge } = found.unwrap_or(Closest {
            point: Point::new(f64::NAN, f64::NAN),
            distance: f64::INFINITY,
            face: POLYLOC_NONE,
            edge: POLYLOC_NONE,
        });
        Self { x: point.x, y: point.y, distance, face, edge }
    }
}

pub(super) fn read_precision(flags: u32) -> Option<Precision> {
    match flags {
        0 => Some(Precision::F64),
        POLYLOC_CLOSEST_F32 => Some(Precision::F32),
        _ => None,
    }
}

/// Whether the filled polygon comes within max_distance, which may be INFINITY. Exact. Fills *out
/// either way, unless out is NULL. flags is 0 or POLYLOC_CLOSEST_F32; other flags, or a negative or
/// NaN max_distance, find nothing. With POLYLOC_FLAG_INDEX_CLOSEST it costs the same as
/// polyloc_segments_nearest; without it, O(n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_closest(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_closest,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        find(polygon, out, |handle| {
            handle.polygon.closest(Point::new(x, y), max_distance, read_precision(flags)?)
        })
    }
}

/// polyloc_polygon_closest for the faces of a mesh, at the same cost. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_closest(
    mesh: *const polyloc_mesh,
    x: f64,
    y: f64,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_closest,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        find(mesh, out, |mesh| {
            mesh.0.closest(Point::new(x, y), max_distance, read_precision(flags)?)
        })
    }
}

/// The distance to the nearest segment of any ring: negative inside, and 0 only on the boundary.
/// INFINITY for an empty or NULL polygon. Costs the same as polyloc_polygon_closest. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_signed_distance(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
) -> f64 {
    // SAFETY: the header's contract.
    unsafe {
        query(polygon, f64::INFINITY, |handle| handle.polygon.signed_distance(Point::new(x, y)))
    }
}

/// Whether the filled polygon comes within the pick radius. Exact; false for a negative or NaN
/// radius. Costs no more than polyloc_polygon_closest. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_hit(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
    radius: f64,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { query(polygon, false, |handle| handle.polygon.hit(Point::new(x, y), radius)) }
}

/// polyloc_polygon_closest for each query. Unknown flags are POLYLOC_INVALID_ARGUMENT. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_closest_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_closest,
) -> polyloc_status {
    let Some(precision) = read_precision(flags) else { return POLYLOC_INVALID_ARGUMENT };
    // SAFETY: the header's contract; a result is plain numbers.
    unsafe {
        batch(polygon, queries, out, |handle, block, out| {
            handle.polygon.closest_each(block, max_distance, precision, out)
        })
    }
}

/// polyloc_mesh_closest for each query. Unknown flags are POLYLOC_INVALID_ARGUMENT. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_closest_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_closest,
) -> polyloc_status {
    let Some(precision) = read_precision(flags) else { return POLYLOC_INVALID_ARGUMENT };
    // SAFETY: the header's contract; a result is plain numbers.
    unsafe {
        batch(mesh, queries, out, |mesh, block, out| {
            mesh.0.closest_each(block, max_distance, precision, out)
        })
    }
}

/// polyloc_polygon_signed_distance for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_signed_distance_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    out: *mut f64,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        batch(polygon, queries, out, |handle, block, out| {
            handle.polygon.signed_distance_batch(block, out)
        })
    }
}

/// polyloc_polygon_hit for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_hit_batch(
    polygon: *const polyloc_polygon,
    queries: *const polyloc_points,
    radius: f64,
    out: *mut bool,
) -> polyloc_status {
    // SAFETY: the header's contract; 0 is `false`.
    unsafe {
        batch(polygon, queries, out, |handle, block, out| {
            handle.polygon.hit_batch(block, radius, out)
        })
    }
}
