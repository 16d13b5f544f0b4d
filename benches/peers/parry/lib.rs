//! parry2d-f64's polyline, behind a C ABI. Each call answers a whole array of queries.

use std::slice::{from_raw_parts, from_raw_parts_mut};

use parry2d_f64::math::Vector;
use parry2d_f64::query::{PointQuery, Ray, RayCast};
use parry2d_f64::shape::Polyline;

/// Segment i joins `ends[2 * i]` and `ends[2 * i + 1]`. A chain's segments share their vertices.
#[unsafe(no_mangle)]
unsafe extern "C" fn parry_polyline_create(ends: *const [f64; 2], count: usize) -> *mut Polyline {
    let (mut vertices, mut indices) = (Vec::new(), Vec::new());
    for pair in unsafe { from_raw_parts(ends, count) }.chunks(2) {
        let (from, to) = (Vector::from(pair[0]), Vector::from(pair[1]));
        if vertices.last() != Some(&from) {
            vertices.push(from);
        }
        indices.push([vertices.len() as u32 - 1, vertices.len() as u32]);
        vertices.push(to);
    }
    vertices.shrink_to_fit();
    indices.shrink_to_fit();
    Box::into_raw(Box::new(Polyline::new(vertices, Some(indices))))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn parry_polyline_free(polyline: *mut Polyline) {
    drop(unsafe { Box::from_raw(polyline) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn parry_distances(
    polyline: &Polyline,
    queries: *const [f64; 2],
    count: usize,
    out: *mut f64,
) {
    let (queries, out) =
        unsafe { (from_raw_parts(queries, count), from_raw_parts_mut(out, count)) };
    for (&query, distance) in queries.iter().zip(out) {
        *distance = polyline.distance_to_local_point(query.into(), false);
    }
}

/// Gives each cast's parameter, or infinity.
#[unsafe(no_mangle)]
unsafe extern "C" fn parry_casts(
    polyline: &Polyline,
    casts: *const [[f64; 2]; 2],
    count: usize,
    out: *mut f64,
) {
    let (casts, out) = unsafe { (from_raw_parts(casts, count), from_raw_parts_mut(out, count)) };
    for (&[from, to], t) in casts.iter().zip(out) {
        let ray = Ray::new(from.into(), Vector::from(to) - Vector::from(from));
        *t = polyline.cast_local_ray(&ray, 1.0, false).unwrap_or(f64::INFINITY);
    }
}
