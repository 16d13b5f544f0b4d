//! Subdivisions whose faces may be unbounded.

use std::ffi::c_void;

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create, free, query};
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::saving::{open, save};
use super::subdivision::{CopiedEdges, polyloc_edges};
use super::views::polyloc_points;

use crate::geom::Point;
use crate::handles::diagram::Diagram;

/// A subdivision of the whole plane by segments, rays and lines, prepared for point location.
/// Immutable.
pub struct polyloc_diagram(Diagram);

static_assertions::assert_impl_all!(polyloc_diagram: Send, Sync);

/// Builds a diagram, such as a Voronoi or power diagram from another program. open_ends is NULL or
/// has a byte for each edge. Where that has POLYLOC_CELL_OPEN_START or POLYLOC_CELL_OPEN_END, the edge
/// runs on for ever past that vertex, along the line through its two vertices, which must differ.
///
/// The outside may be a face like any other, and POLYLOC_NONE is no face. Edges may touch and overlap,
/// so each may be given once with both its faces or once from each side. An edge of no length is
/// ignored. Edges that cross, or that disagree about a face, are POLYLOC_INVALID_GEOMETRY, and the
/// error names them. Takes POLYLOC_AUTO and POLYLOC_SLABS, which build the same. O(n log n) time and
/// O(n) space. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_create(
    vertices: *const polyloc_points,
    edges: *const polyloc_edges,
    open_ends: *const u8,
    options: *const polyloc_options,
    out: *mut *mut polyloc_diagram,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, by which `open_ends` has a byte for each edge.
    unsafe {
        create(options, out, error, |options| {
            let copied = CopiedEdges::new(vertices, edges)?;
            let (points, edges) = (&copied.vertices, copied.edges());
            let count = edges.indices.map_or(points.len(), <[u32]>::len) / 2;
            let open_ends =
                (!open_ends.is_null()).then(|| std::slice::from_raw_parts(open_ends, count));
            Diagram::new(points, edges, open_ends, options).map(polyloc_diagram)
        })
    }
}

/// The lowest-numbered face whose closure holds the point, or POLYLOC_NONE. Exact however far away the
/// point is. O(log n) at worst. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_locate(
    diagram: *const polyloc_diagram,
    x: f64,
    y: f64,
) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(diagram, POLYLOC_NONE, |diagram| diagram.0.locate(Point::new(x, y))) }
}

/// polyloc_diagram_locate for each query. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_locate_batch(
    diagram: *const polyloc_diagram,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        batch(diagram, queries, out, |diagram, block, out| diagram.0.locate_batch(block, out))
    }
}

/// Saves the diagram. Returns the size, and writes only if it fits. O(size). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_save(
    diagram: *const polyloc_diagram,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(diagram, out, capacity, |diagram| &diagram.0) }
}

/// Opens what polyloc_diagram_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_diagram,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_diagram) }
}

/// The bytes that the diagram holds. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_memory(diagram: *const polyloc_diagram) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(diagram, 0, |diagram| diagram.0.memory()) }
}

/// Frees the diagram. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_diagram_free(diagram: *mut polyloc_diagram) {
    // SAFETY: the header's contract.
    unsafe { free(diagram) }
}
