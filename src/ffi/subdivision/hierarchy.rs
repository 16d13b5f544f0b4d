//! Reads the triangles of Kirkpatrick's hierarchy, for drawing it.

use crate::base::{Collector, Output};
use crate::ffi::boundary::query;
use crate::ffi::layout::assert_layout;
use crate::ffi::mesh::polyloc_mesh;
use crate::geom::Point;
use crate::index::subdivision::HierarchyTriangle;

/// A triangle of the hierarchy that POLYLOC_HIERARCHY builds. Level 0 is a triangulation of the whole
/// plane that has all the mesh's edges. Each later level has fewer vertices, and the last, whose
/// number is the levels of polyloc_mesh_stats, is one triangle with all its corners at infinity.
/// Which triangles there are may change between releases. Since 0.1.1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_hierarchy_triangle {
    /// With y, the corners, anticlockwise. Below the last level, corner 0 is the vertex whose removal
    /// ends the triangle.
    pub x: [f64; 3],
    pub y: [f64; 3],
    /// Bit i is set if corner i is at infinity. Its x and y are then a direction: (-1, 0), (0, -1) or
    /// (0, 1). A side from a vertex to such a corner is the ray in that direction.
    pub far_corners: u32,
    /// The face that a triangle of level 0 lies in, or POLYLOC_NONE. POLYLOC_NONE for any other.
    pub face: u32,
    /// The triangle is part of every level from first_level to last_level.
    pub first_level: u32,
    pub last_level: u32,
}

assert_layout!(
    polyloc_hierarchy_triangle, size 64, align 8,
    x 0, y 24, far_corners 48, face 52, first_level 56, last_level 60
);

fn convert(triangle: HierarchyTriangle) -> polyloc_hierarchy_triangle {
    let HierarchyTriangle { corners, is_far, face, first_level, last_level } = triangle;
    polyloc_hierarchy_triangle {
        x: corners.map(|corner| corner.x),
        y: corners.map(|corner| corner.y),
        far_corners: (0..3).map(|corner| u32::from(is_far[corner]) << corner).sum(),
        face,
        first_level,
        last_level,
    }
}

/// Lists the triangles that locating a point passes through, from the last level down. Each holds the
/// point. The list ends with a triangle of level 0, or sooner if the point is on an edge of the mesh.
/// None for a point that is not finite, or a mesh not built with POLYLOC_HIERARCHY.
/// O(log n log log n). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_hierarchy_trace(
    mesh: *const polyloc_mesh,
    x: f64,
    y: f64,
    out: *mut polyloc_hierarchy_triangle,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(mesh, 0, |mesh| {
            let triangles = mesh.0.hierarchy_trace(Point::new(x, y));
            Collector::list(Output::from_raw(out, capacity), triangles.map(convert))
        })
    }
}

/// Lists the triangles of one level, which tile the plane. None if there is no such level, or the mesh
/// was not built with POLYLOC_HIERARCHY. O(log log n) for each triangle. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_hierarchy_level(
    mesh: *const polyloc_mesh,
    level: u32,
    out: *mut polyloc_hierarchy_triangle,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(mesh, 0, |mesh| {
            let triangles = mesh.0.hierarchy_level(level);
            Collector::list(Output::from_raw(out, capacity), triangles.map(convert))
        })
    }
}
