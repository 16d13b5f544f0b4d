//! Holds handles against the oracle, singly and in batches.

use std::fmt::Debug;

use polyloc::{FillRule, Location, Mesh, Point, Polygon};

use super::oracle::{self, Ring, Rings};

/// Checks one query, in its single and its batch form, of each handle.
pub fn check<H, Q: Copy + Debug, R: Clone + Default + PartialEq + Debug>(
    verb: &str,
    handles: &[H],
    queries: &[Q],
    right: &[R],
    single: impl Fn(&H, Q) -> R,
    batch: impl Fn(&H, &[Q], &mut [R]),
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
