//! A mesh's fuller answers.

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{find, query};
use super::error::polyloc_status;
use super::layout::assert_layout;
use super::mesh::polyloc_mesh;
use super::views::polyloc_points;
use crate::base::Output;
use crate::geom::Point;
use crate::handles::mesh::{Feature, Weights};

/// Feature kind: in no face.
pub const POLYLOC_FEATURE_NONE: u32 = 0;
/// Feature kind: in a face's interior.
pub const POLYLOC_FEATURE_FACE: u32 = 1;
/// Feature kind: on an edge of the face, and at none of its vertices.
pub const POLYLOC_FEATURE_EDGE: u32 = 2;
/// Feature kind: at a vertex of the face.
pub const POLYLOC_FEATURE_VERTEX: u32 = 3;

/// Where a point is in the face that polyloc_mesh_locate gives.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_feature {
    /// A POLYLOC_FEATURE_ constant.
    pub kind: u32,
    /// That face, or POLYLOC_NONE.
    pub face: u32,
    /// The lowest-numbered of its edges through the point, or POLYLOC_NONE.
    pub edge: u32,
    /// The lowest index among its vertices at the point, or POLYLOC_NONE.
    pub vertex: u32,
}

assert_layout!(polyloc_feature, size 16, align 4, kind 0, face 4, edge 8, vertex 12);

impl From<Option<Feature>> for polyloc_feature {
    fn from(found: Option<Feature>) -> Self {
        let [face, edge, vertex] =
            found.map_or([POLYLOC_NONE; 3], |at| [at.face, at.edge, at.vertex]);
        let kind = match [face, edge, vertex] {
            [POLYLOC_NONE, ..] => POLYLOC_FEATURE_NONE,
            [_, POLYLOC_NONE, _] => POLYLOC_FEATURE_FACE,
            [.., POLYLOC_NONE] => POLYLOC_FEATURE_EDGE,
            _ => POLYLOC_FEATURE_VERTEX,
        };
        Self { kind, face, edge, vertex }
    }
}

/// A point as a mix of its triangle's vertices. When there is no triangle, the weights are 0 and
/// the rest is POLYLOC_NONE.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_weights {
    /// Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They add
    /// up to 1 within rounding.
    pub weight: [f64; 3],
    /// The index of the vertex that each weighs.
    pub vertex: [u32; 3],
    /// The face that polyloc_mesh_locate gives.
    pub face: u32,
}

assert_layout!(polyloc_weights, size 40, align 8, weight 0, vertex 24, face 36);

impl From<Option<Weights>> for polyloc_weights {
    fn from(found: Option<Weights>) -> Self {
        let nothing = Self { weight: [0.0; 3], vertex: [POLYLOC_NONE; 3], face: POLYLOC_NONE };
        found.map_or(nothing, |mix| Self {
            weight: mix.weights,
            vertex: mix.vertices,
            face: mix.face,
        })
    }
}

/// Whether the point is in a face. Fills *out either way, unless out is NULL. Costs the same as
/// polyloc_mesh_locate, and on a boundary also reads all the edges of that face. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_feature(
    mesh: *const polyloc_mesh,
    x: f64,
    y: f64,
    out: *mut polyloc_feature,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(mesh, out, |mesh| mesh.0.feature(Point::new(x, y))) }
}

/// Whether the face that polyloc_mesh_locate gives is one ring of three corners. Fills *out either
/// way, unless out is NULL. Costs O(1) more than that call. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_barycentric(
    mesh: *const polyloc_mesh,
    x: f64,
    y: f64,
    out: *mut polyloc_weights,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(mesh, out, |mesh| mesh.0.barycentric(Point::new(x, y))) }
}

/// Lists all the faces that contain the point, lowest first. With POLYLOC_FLAG_INDEX_ALL_FACES it
/// tests the faces whose boxes are near the point; without it, O(n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_locate_all(
    mesh: *const polyloc_mesh,
    x: f64,
    y: f64,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(mesh, 0, |mesh| mesh.0.list_all(Point::new(x, y), Output::from_raw(out, capacity)))
    }
}

/// The first edge at or straight below the point, or POLYLOC_NONE; of several that the ray meets at
/// once, the lowest-numbered. Faces that hold nothing have no edges. O(log n) under POLYLOC_SLABS,
/// POLYLOC_CHAINS and POLYLOC_TRAPEZOIDS, and under the other methods with POLYLOC_FLAG_INDEX_RAYS,
/// though only on typical input if edges cross. Otherwise O(n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_edge_below(mesh: *const polyloc_mesh, x: f64, y: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(mesh, POLYLOC_NONE, |mesh| mesh.0.edge_below(Point::new(x, y))) }
}

/// polyloc_mesh_edge_below, but upwards. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_edge_above(mesh: *const polyloc_mesh, x: f64, y: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(mesh, POLYLOC_NONE, |mesh| mesh.0.edge_above(Point::new(x, y))) }
}

/// polyloc_mesh_feature for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_feature_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut polyloc_feature,
) -> polyloc_status {
    // SAFETY: the header's contract; a result is plain numbers.
    unsafe { batch(mesh, queries, out, |mesh, block, out| mesh.0.feature_each(block, out)) }
}

/// polyloc_mesh_barycentric for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_barycentric_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut polyloc_weights,
) -> polyloc_status {
    // SAFETY: the header's contract; a result is plain numbers.
    unsafe { batch(mesh, queries, out, |mesh, block, out| mesh.0.weigh_each(block, out)) }
}

/// polyloc_mesh_edge_below for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_edge_below_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { batch(mesh, queries, out, |mesh, block, out| mesh.0.edge_below_batch(block, out)) }
}

/// polyloc_mesh_edge_above for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_edge_above_batch(
    mesh: *const polyloc_mesh,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { batch(mesh, queries, out, |mesh, block, out| mesh.0.edge_above_batch(block, out)) }
}
