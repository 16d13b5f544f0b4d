//! Subdivisions as CAD holds them: meshes from edges and segments, their rings, the offline sweep.

use super::boundary::{create, guard, query, results};
use super::error::{polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::mesh::{polyloc_faces, polyloc_mesh, read_mesh};
use super::options::{polyloc_options, read_options};
use super::views::{Points, copy_faces, copy_indices, polyloc_indices, polyloc_points, role};
use crate::base::{Collector, Error, Method, Output, budget, check_count};
use crate::geom::Point;
use crate::handles::mesh::{Corner, Edges, Mesh};
use crate::index::subdivision::{Swept, sweep_queries};

/// Directed edges, and the face on each side. POLYLOC_NONE, or all bits set in any index type, is no
/// face, and must stand for the unbounded outside.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_edges {
    /// Edge i runs between the vertices at positions 2i and 2i + 1. Absent: the vertices in order.
    pub indices: polyloc_indices,
    /// The face on the left of each edge.
    pub left_faces: polyloc_indices,
    /// The face on the right of each edge. Absent: these are half-edges, which know only their left.
    pub right_faces: polyloc_indices,
}

#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_edges, size 96, align 8, indices 0, left_faces 32, right_faces 64);

/// A place in one of a face's rings.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_corner {
    /// The index of the vertex there.
    pub vertex: u32,
    /// The number of the edge that starts there.
    pub edge: u32,
    /// Which of the face's rings it is in, from 0.
    pub ring: u32,
}

assert_layout!(polyloc_corner, size 12, align 4, vertex 0, edge 4, ring 8);

/// Where the offline sweep found a point.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_swept {
    /// What polyloc_mesh_locate would give.
    pub face: u32,
    /// The lowest-numbered edge through the point, or POLYLOC_NONE.
    pub edge: u32,
}

assert_layout!(polyloc_swept, size 8, align 4, face 0, edge 4);
assert_layout!(Swept, size 8, align 4, face 0, edge 4);

/// polyloc_mesh_create for edges in any order. Each face's edges must close up, or it is
/// POLYLOC_INVALID_GEOMETRY; equal vertices count as one. An edge's number is its position in the
/// list. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_create_from_edges(
    vertices: *const polyloc_points,
    edges: *const polyloc_edges,
    options: *const polyloc_options,
    out: *mut *mut polyloc_mesh,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let edges = edges.as_ref().ok_or(Error::argument("edges is NULL"))?;
            let indices = copy_indices(&edges.indices, role!("indices", Edge))?;
            let left =
                copy_faces(&edges.left_faces, role!("left_faces", Edge))?.unwrap_or_default();
            let right = copy_faces(&edges.right_faces, role!("right_faces", Edge))?;
            let edges = Edges {
                indices: indices.as_deref(),
                left_faces: &left,
                right_faces: right.as_deref(),
            };
            Mesh::from_edges(&points, edges, options).map(polyloc_mesh)
        })
    }
}

/// polyloc_mesh_create for bare segments, given as to polyloc_segments_create: the faces are the
/// bounded regions that they enclose. They may touch and overlap; a crossing is
/// POLYLOC_INVALID_GEOMETRY under every method. An edge has the number of its segment.
///
/// Faces are numbered from 0 by their least vertex, in x and then y, and there from the bottom up.
/// A face's first ring is its outline, anticlockwise, and the rest are its holes. A loose end is a
/// spike of the face that it lies in. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_create_from_segments(
    vertices: *const polyloc_points,
    indices: *const polyloc_indices,
    options: *const polyloc_options,
    out: *mut *mut polyloc_mesh,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let indices = copy_indices(indices, role!("indices", Edge))?;
            Mesh::from_segments(&points, indices.as_deref(), options).map(polyloc_mesh)
        })
    }
}

/// How many different face numbers the mesh has. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_face_count(mesh: *const polyloc_mesh) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(mesh, 0, |mesh| mesh.0.face_count()) }
}

/// Lists a face's corners, ring after ring; none if no face has that number. O(log n + corners).
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_face_corners(
    mesh: *const polyloc_mesh,
    face: u32,
    out: *mut polyloc_corner,
    capacity: usize,
) -> usize {
    let convert = |Corner { vertex, edge, ring }| polyloc_corner { vertex, edge, ring };
    // SAFETY: the header's contract.
    unsafe {
        query(mesh, 0, |mesh| {
            Collector::list(Output::from_raw(out, capacity), mesh.0.face_corners(face).map(convert))
        })
    }
}

/// Locates all the queries in one sweep over a mesh, with no handle. Like a create call it allocates,
/// and it refuses crossing edges and overlapping faces; after a failure out holds nothing of use. The
/// options' method must be POLYLOC_AUTO. O((n + q) log(n + q)) for q queries. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sweep_locate(
    vertices: *const polyloc_points,
    faces: *const polyloc_faces,
    queries: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut polyloc_swept,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract; `Swept` has the layout of `polyloc_swept`.
    unsafe {
        crate::base::allocator::default_to_libc();
        guard(error, || {
            let (options, queries) = (read_options(options)?, Points::<Point>::new(queries)?);
            options.require_method(&[Method::Auto])?;
            check_count(queries.len())?;
            let out = results(out.cast::<Swept>(), queries.len())?;
            budget::within(options.max_bytes, || {
                sweep_queries(
                    &read_mesh(vertices, faces, options.fill_rule)?,
                    &queries.copy()?,
                    out,
                )
            })
        })
    }
}
