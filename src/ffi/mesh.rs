//! Point location among the faces of a mesh.

use std::ffi::c_void;

use super::POLYLOC_NONE;
use super::batch::few_or_batch;
use super::boundary::{create, free, guard, query, require};
use super::error::{polyloc_error, polyloc_status};
#[cfg(target_pointer_width = "64")]
use super::layout::assert_layout;
use super::options::{polyloc_options, polyloc_stats, write_stats};
use super::saving::{open, save};
use super::views::{Points, copy_indices, polyloc_indices, polyloc_points, role};
use crate::base::{Error, FillRule, Result};
use crate::geom::{Point, Probe, RingSizes, Shape};
use crate::handles::mesh::Mesh;

/// How a mesh's vertices form faces. A zeroed struct takes them three at a time as triangles.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_faces {
    /// The vertex at each corner, ring after ring. Absent: the vertices in order.
    pub indices: polyloc_indices,
    /// The corners in each ring. Absent: every ring has ring_size.
    pub ring_sizes: polyloc_indices,
    /// Each ring's face number, in any order and with gaps allowed. A face is its rings under the
    /// fill rule, which gives it holes and islands. Absent: ring i is face i.
    pub ring_faces: polyloc_indices,
    /// The corners in every ring when ring_sizes is absent; 0 means 3.
    pub ring_size: u32,
}

#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_faces, size 104, align 8, indices 0, ring_sizes 32, ring_faces 64, ring_size 96);

/// Numbered faces, prepared for point location. Immutable.
pub struct polyloc_mesh(pub(super) Mesh);

static_assertions::assert_impl_all!(polyloc_mesh: Send, Sync);

/// Copies and checks a mesh's input. Each pointer is NULL or valid.
pub(super) unsafe fn read_mesh(
    vertices: *const polyloc_points,
    faces: *const polyloc_faces,
    fill_rule: FillRule,
) -> Result<Shape> {
    // SAFETY: the caller's promise.
    unsafe {
        let points = Points::new(vertices)?.copy()?;
        let faces = faces.as_ref().ok_or(Error::argument("faces is NULL"))?;
        let indices = copy_indices(&faces.indices, role!("indices", Edge))?;
        let ring_sizes = RingSizes::new(
            copy_indices(&faces.ring_sizes, role!("ring_sizes", Ring))?,
            faces.ring_size,
        );
        let ring_faces = copy_indices(&faces.ring_faces, role!("ring_faces", Ring))?;
        Shape::mesh(points, indices, ring_sizes, ring_faces.as_deref(), fill_rule)
    }
}

/// Builds a mesh of triangles, quads or general faces. They may be unwelded, wind either way, leave
/// gaps, meet in T-junctions and, under POLYLOC_AUTO and POLYLOC_SCAN, overlap. Takes every method
/// but POLYLOC_CONVEX and POLYLOC_STAR. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_create(
    vertices: *const polyloc_points,
    faces: *const polyloc_faces,
    options: *const polyloc_options,
    out: *mut *mut polyloc_mesh,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            Mesh::from_shape(read_mesh(vertices, faces, options.fill_rule)?, options)
                .map(polyloc_mesh)
        })
    }
}

/// The lowest-numbered face that contains the point, edges included, or POLYLOC_NONE. A face whose
/// vertices all lie on one line holds nothing. O(log n) at worst, away from crossing edges.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_locate(mesh: *const polyloc_mesh, x: f64, y: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(mesh, POLYLOC_NONE, |mesh| mesh.0.locate(Point::new(x, y))) }
}

/// The lowest-numbered face that is filled just right of and above the point, or POLYLOC_NONE: left
/// and bottom edges are in, so each point of a tiling has one owner, whatever the numbering. Costs
/// the same as polyloc_mesh_locate. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_owner(mesh: *const polyloc_mesh, x: f64, y: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(mesh, POLYLOC_NONE, |mesh| mesh.0.owner(Point::new(x, y))) }
}

/// polyloc_mesh_locate for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_locate_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        few_or_batch(
            mesh,
            queries,
            out,
            |mesh| mesh.0.locator.kernels(),
            |mesh, few, out| mesh.0.locate_few(few, out, Probe::face),
            |mesh, block, out| mesh.0.locate_batch(block, out),
        )
    }
}

/// polyloc_mesh_owner for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_owner_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        few_or_batch(
            mesh,
            queries,
            out,
            |mesh| mesh.0.locator.kernels(),
            |mesh, few, out| mesh.0.locate_few(few, out, |probe| probe.owner),
            |mesh, block, out| mesh.0.owner_batch(block, out),
        )
    }
}

/// Returns the size of the saved mesh, and writes it to `out` only if it fits. O(size).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_save(
    mesh: *const polyloc_mesh,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(mesh, out, capacity, |mesh| &mesh.0) }
}

/// Opens what polyloc_mesh_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_mesh,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_mesh) }
}

/// Reports the mesh's method, levels and size. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_stats(
    mesh: *const polyloc_mesh,
    stats: *mut polyloc_stats,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let mesh = &require(mesh)?.0;
            write_stats(mesh.stats(), mesh.memory(), stats)
        })
    }
}

/// The bytes that the mesh holds. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_memory(mesh: *const polyloc_mesh) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(mesh, 0, |mesh| mesh.0.memory()) }
}

/// Frees the mesh. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_free(mesh: *mut polyloc_mesh) {
    // SAFETY: the header's contract.
    unsafe { free(mesh) }
}
