//! Holds a polygon or a mesh against the oracle, singly and in batches.

use polyloc::{FillRule, Location, Mesh, Point, Polygon};

use super::oracle::{self, Ring, Rings};

/// Checks one query, in its single and its batch form, of each handle.
fn check<H, R: Clone + Default + PartialEq + std::fmt::Debug>(
    verb: &str,
    handles: &[H],
    queries: &[Point],
    right: &[R],
    single: impl Fn(&H, Point) -> R,
    batch: impl Fn(&H, &[Point], &mut [R]),
) {
    for (index, handle) in handles.iter().enumerate() {
        let mut batched = vec![R::default(); queries.len()];
        batch(handle, queries, &mut batched);
        for ((&query, right), batched) in queries.iter().zip(right).zip(&batched) {
            assert_eq!(&single(handle, query), right, "handle {index}: {verb} at {query:?}");
            assert_eq!(batched, right, "handle {index}: batch {verb} at {query:?}");
        }
    }
}

pub fn check_polygons(polygons: &[Polygon], rings: &[Ring], rule: FillRule, queries: &[Point]) {
    let locations: Vec<_> = queries.iter().map(|&q| oracle::locate(rings, rule, q)).collect();
    let contained: Vec<_> =
        locations.iter().map(|&location| location != Location::Outside).collect();
    let owned: Vec<_> = queries.iter().map(|&q| oracle::owns(rings, rule, q)).collect();
    check("locate", polygons, queries, &locations, Polygon::locate, Polygon::locate_batch);
    check("contains", polygons, queries, &contained, Polygon::contains, Polygon::contains_batch);
    check("owns", polygons, queries, &owned, Polygon::owns, Polygon::owns_batch);
}

pub fn check_meshes(meshes: &[Mesh], faces: &[Rings], rule: FillRule, queries: &[Point]) {
    let located: Vec<_> = queries.iter().map(|&q| oracle::mesh_locate(faces, rule, q)).collect();
    let owners: Vec<_> = queries.iter().map(|&q| oracle::mesh_owner(faces, rule, q)).collect();
    check("locate", meshes, queries, &located, Mesh::locate, Mesh::locate_batch);
    check("owner", meshes, queries, &owners, Mesh::owner, Mesh::owner_batch);
}
