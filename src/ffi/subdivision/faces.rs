//! Reads a mesh's faces back as rings.

use crate::base::{Collector, Output};
use crate::ffi::boundary::query;
use crate::ffi::layout::assert_layout;
use crate::ffi::mesh::polyloc_mesh;
use crate::handles::mesh::Corner;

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
