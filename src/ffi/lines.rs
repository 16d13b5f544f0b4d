//! Lines that cross: the regions of a drawing, and the painted outline of a polygon.

use super::boundary::{create, query, require};
use super::error::{polyloc_error, polyloc_status};
use super::mesh::polyloc_mesh;
use super::options::polyloc_options;
use super::polygon::polyloc_polygon;
use super::segments::polyloc_segments;
use super::views::{Points, copy_indices, polyloc_indices, polyloc_points, role};
use crate::base::Output;
use crate::geom::Point;
use crate::handles::mesh::Mesh;
use crate::handles::segments::Segments;
use crate::index::arrangement::MAX_CROSSINGS;

/// The most crossings that the lines of a drawing, or the edges of an outline, may have. An end of
/// one line that lies inside another counts as a crossing. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_CROSSINGS: u32 = 4_194_304;

static_assertions::const_assert_eq!(POLYLOC_MAX_CROSSINGS as usize, MAX_CROSSINGS);

/// polyloc_mesh_create_from_segments for the lines of a drawing, which may cross and overlap: the
/// faces are the regions that they enclose. An edge has the lowest number among the lines along it.
///
/// A loose end is one that touches no other line. It is joined to the nearest line within `gap` by a
/// new edge that has the loose line's number. Lines that it is already connected to, by its own
/// last edge or by a way of about three gaps, are passed over. `gap` is finite and may be 0, and is
/// compared with a rounded distance.
///
/// Crossings are rounded to doubles, which may add or drop faces a few ulps wide; queries are exact
/// for the result. No point of a line moves by more than 2^-46 of the greatest magnitude of any
/// coordinate, plus 1e-300. O((n + k) log n) for k crossings, plus time for each pair of lines of
/// which one passes through the other's box. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_create_from_lines(
    vertices: *const polyloc_points,
    indices: *const polyloc_indices,
    gap: f64,
    options: *const polyloc_options,
    out: *mut *mut polyloc_mesh,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(vertices)?.copy()?;
            let indices = copy_indices(indices, role!("indices", Edge))?;
            Mesh::from_lines(&points, indices.as_deref(), gap, options).map(polyloc_mesh)
        })
    }
}

/// Lists the mesh's vertices: those that it was given, and then any that
/// polyloc_mesh_create_from_lines made. Each is an x and a y, so `out` has room for 2 * capacity
/// doubles. O(n). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_vertices(
    mesh: *const polyloc_mesh,
    out: *mut f64,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract, and a `Point` is two doubles.
    unsafe {
        query(mesh, 0, |mesh| {
            Output::from_raw(out.cast::<Point>(), capacity).extend(mesh.0.vertices());
            mesh.0.vertices().len()
        })
    }
}

/// Builds the outline of what a polygon paints: the parts of its edges that have the fill on one side
/// only. polyloc_polygon_signed_distance counts every edge, even one that an overlapping contour
/// buries, whereas polyloc_segments_closest on the outline gives the distance to the visible one.
///
/// The segments are in the order of the edges that they are parts of. Crossings are rounded, and
/// cost, as in polyloc_mesh_create_from_lines. Takes the options of polyloc_segments_create.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_create_from_outline(
    polygon: *const polyloc_polygon,
    options: *const polyloc_options,
    out: *mut *mut polyloc_segments,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            Ok(Segments::from_outline(&require(polygon)?.polygon, options)?.into())
        })
    }
}
