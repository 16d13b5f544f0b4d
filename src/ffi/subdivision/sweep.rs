//! The offline sweep, which locates many points with no handle.

use crate::base::{Method, budget, check_count};
use crate::ffi::boundary::{guard, results};
use crate::ffi::error::{polyloc_error, polyloc_status};
use crate::ffi::layout::assert_layout;
use crate::ffi::mesh::{polyloc_faces, read_mesh};
use crate::ffi::options::{polyloc_options, read_options};
use crate::ffi::views::{Points, polyloc_points};
use crate::geom::Point;
use crate::index::subdivision::{Swept, sweep_queries};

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
