//! What saved bytes hold.

use std::ffi::c_void;

use super::boundary::guard;
use super::error::{polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::saving::read_bytes;
use crate::base::Error;
use crate::handles::saved::SavedInfo;

/// Kind of saved handle: for polyloc_polygon_open.
pub const POLYLOC_KIND_POLYGON: u32 = 1;
/// Kind of saved handle: for polyloc_mesh_open.
pub const POLYLOC_KIND_MESH: u32 = 2;
/// Kind of saved handle: for polyloc_hull_open.
pub const POLYLOC_KIND_HULL: u32 = 3;
/// Kind of saved handle: for polyloc_polyhedron_open.
pub const POLYLOC_KIND_POLYHEDRON: u32 = 4;
/// Kind of saved handle: for polyloc_sites_open.
pub const POLYLOC_KIND_SITES: u32 = 5;
/// Kind of saved handle: for polyloc_range_open.
pub const POLYLOC_KIND_RANGE: u32 = 6;
/// Kind of saved handle: for polyloc_segments_open.
pub const POLYLOC_KIND_SEGMENTS: u32 = 7;
/// Kind of saved handle: for polyloc_surface_open.
pub const POLYLOC_KIND_SURFACE: u32 = 8;
/// Kind of saved handle: for polyloc_diagram_open.
pub const POLYLOC_KIND_DIAGRAM: u32 = 9;

/// A description of a saved handle.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct polyloc_saved_info {
    /// Its size, which is a multiple of 64. This is the size to give to the open call.
    pub bytes: u64,
    /// A POLYLOC_KIND_ constant.
    pub kind: u32,
    /// 1 if another release saved an index in a form that this one cannot use, and otherwise 0. The
    /// open call then builds that index from the geometry, which takes as long as creating it did.
    pub needs_rebuild: u32,
}

assert_layout!(polyloc_saved_info, size 16, align 8, bytes 0, kind 8, needs_rebuild 12);

/// Describes the saved handle that the bytes start with. More bytes may follow it, as in a pack file.
/// It reads only the header and the table of parts, and allocates nothing. On failure *out is all
/// zeros. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_saved_inspect(
    bytes: *const c_void,
    size: usize,
    out: *mut polyloc_saved_info,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, and `out` is checked before it is written.
    unsafe {
        guard(error, || {
            if out.is_null() {
                return Err(Error::argument("out is NULL"));
            }
            out.write(polyloc_saved_info::default());
            let SavedInfo { kind, size, needs_rebuild } =
                SavedInfo::inspect(read_bytes(bytes, size)?)?;
            out.write(polyloc_saved_info {
                bytes: size as u64,
                kind: kind as u32,
                needs_rebuild: needs_rebuild.into(),
            });
            Ok(())
        })
    }
}
