//! The weights of a point in a face of any size.

use super::boundary::query;
use super::layout::assert_layout;
use super::mesh::polyloc_mesh;
use crate::base::Output;
use crate::geom::Point;
use crate::handles::mesh::CornerWeight;

/// The share of one corner of a face in a point. Since 0.1.1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_corner_weight {
    /// The corner's share.
    pub weight: f64,
    /// The index of the vertex there.
    pub vertex: u32,
    /// The number of the edge that starts there.
    pub edge: u32,
}

assert_layout!(polyloc_corner_weight, size 16, align 8, weight 0, vertex 8, edge 12);

/// Lists a weight for each corner of the given face, ring after ring. The list is empty unless that
/// face contains the point, which is exact. The weights add up to 1 and mix the corners into the
/// point, both within rounding, so they reproduce any linear function. They are barycentric in a
/// triangle, and otherwise mean value coordinates: smooth inside the face, linear along each edge,
/// and not negative if it is convex. O(corners of the face). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_face_weights(
    mesh: *const polyloc_mesh,
    face: u32,
    x: f64,
    y: f64,
    out: *mut polyloc_corner_weight,
    capacity: usize,
) -> usize {
    let convert =
        |CornerWeight { weight, vertex, edge }| polyloc_corner_weight { weight, vertex, edge };
    // SAFETY: the header's contract.
    unsafe {
        query(mesh, 0, |mesh| {
            mesh.0.list_weights(face, Point::new(x, y), Output::from_raw(out, capacity), convert)
        })
    }
}
