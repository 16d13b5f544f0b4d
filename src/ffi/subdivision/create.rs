//! Meshes from edges that know their faces, and from bare segments.

use crate::base::{Buf, Error, Result};
use crate::ffi::boundary::create;
use crate::ffi::error::{polyloc_error, polyloc_status};
#[cfg(target_pointer_width = "64")]
use crate::ffi::layout::assert_layout;
use crate::ffi::mesh::polyloc_mesh;
use crate::ffi::options::polyloc_options;
use crate::ffi::views::{Points, copy_faces, copy_indices, polyloc_indices, polyloc_points, role};
use crate::geom::Point;
use crate::handles::mesh::{Edges, Mesh};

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

/// A copy of the caller's vertices and edges.
pub(in crate::ffi) struct CopiedEdges {
    pub vertices: Buf<Point>,
    indices: Option<Buf<u32>>,
    left_faces: Buf<u32>,
    right_faces: Option<Buf<u32>>,
}

impl CopiedEdges {
    /// # Safety
    /// Each pointer must be NULL, or valid together with the views in it.
    #[inline(never)]
    pub unsafe fn new(
        vertices: *const polyloc_points,
        edges: *const polyloc_edges,
    ) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let vertices = Points::new(vertices)?.copy()?;
            let edges = edges.as_ref().ok_or(Error::argument("edges is NULL"))?;
            Ok(Self {
                vertices,
                indices: copy_indices(&edges.indices, role!("indices", Edge))?,
                left_faces: copy_faces(&edges.left_faces, role!("left_faces", Edge))?
                    .unwrap_or_default(),
                right_faces: copy_faces(&edges.right_faces, role!("right_faces", Edge))?,
            })
        }
    }

    pub fn edges(&self) -> Edges<'_> {
        let Self { indices, left_faces, right_faces, .. } = self;
        Edges { indices: indices.as_deref(), left_faces, right_faces: right_faces.as_deref() }
    }
}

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
            let copied = CopiedEdges::new(vertices, edges)?;
            Mesh::from_edges(&copied.vertices, copied.edges(), options).map(polyloc_mesh)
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
