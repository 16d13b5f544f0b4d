//! parry3d-f64's convex hull, behind a C interface.

use parry3d_f64::math::Vector;
use parry3d_f64::transformation::try_convex_hull;

/// The vertices and the triangles.
#[allow(dead_code)]
pub struct Hull(Vec<Vector>, Vec<[u32; 3]>);

const _: () = assert!(size_of::<Vector>() == 24 && align_of::<Vector>() == 8);

/// Takes packed doubles. NULL if parry gives up.
#[no_mangle]
pub unsafe extern "C" fn parry_hull_create(points: *const Vector, count: usize) -> Option<Box<Hull>> {
    let (vertices, triangles) = try_convex_hull(std::slice::from_raw_parts(points, count)).ok()?;
    Some(Box::new(Hull(vertices, triangles)))
}

#[no_mangle]
pub extern "C" fn parry_hull_vertex_count(hull: &Hull) -> usize {
    hull.0.len()
}

#[no_mangle]
pub extern "C" fn parry_hull_free(_: Option<Box<Hull>>) {}
