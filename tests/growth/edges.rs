//! The edge index.

use super::*;

#[test]
fn rays_with_their_index() {
    let mut options = with(Method::Hierarchy);
    options.index_rays = true;
    let build = |triangles: &[Point]| mesh(triangles, &options);
    assert_growth(MESHES[1], 8, build, Mesh::memory, |mesh, query| _ = mesh.edge_below(query));
}
