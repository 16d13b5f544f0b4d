//! The same points as a hull, as sites and as a range, and a few more as a polyhedron.

use polyloc::ffi::options::*;
use polyloc::ffi::{hull::*, polyhedron::*, range::*, sites::*};
use polyloc::{Location, Point, Point3};

use super::calls::{Handle, options, view};
use super::input::{Input, queries_among};
use crate::common::number::exact;
use crate::common::point_sets::{corners, extreme, nearest, square};
use crate::common::space;

/// A handle of the points under each method, with and without SIMD.
macro_rules! each_build {
    ($points:expr, $methods:expr, $create:ident, $free:ident) => {
        $methods.into_iter().flat_map(|method| {
            [0, POLYLOC_FLAG_PORTABLE | POLYLOC_FLAG_SIMPLE_POLYGON].map(|flags| {
                // SAFETY: the view is of a live array.
                let handle = Handle::new($free, |out, error| unsafe {
                    $create(&view($points), &options(method, 0, flags), out, error)
                });
                handle.expect("any finite points will do")
            })
        })
    };
}

const BOTH: [u32; 2] = [POLYLOC_AUTO, POLYLOC_SCAN];

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    if input.below(4) == 0 {
        return in_space(input);
    }
    let radius = input.coordinate().abs();
    let asked = input.points(2);
    let points = &input.points(150);
    let queries = &[asked, queries_among(points, 20)].concat();

    let ring = corners(points);
    let normal = |pair: &[Point]| Point::new(pair[1].y - pair[0].y, pair[0].x - pair[1].x);
    let directions: Vec<_> =
        points.windows(2).take(20).map(normal).chain(queries.clone()).collect();
    let right: Vec<_> = directions.iter().map(|&d| extreme(points, &ring, d)).collect();
    for hull in each_build!(points, BOTH, polyloc_hull_create, polyloc_hull_free) {
        hull.check(&directions, &right, polyloc_hull_extreme, polyloc_hull_extreme_batch);
    }

    let right: Vec<_> = queries.iter().map(|&query| nearest(points, query)).collect();
    for sites in each_build!(points, BOTH, polyloc_sites_create, polyloc_sites_free) {
        sites.check(queries, &right, polyloc_sites_nearest, polyloc_sites_nearest_batch);
    }

    let count = |passes: &dyn Fn(&Point) -> bool| points.iter().filter(|p| passes(p)).count();
    let right: Vec<_> = queries.iter().map(|q| count(&|p| p.x <= q.x && p.y <= q.y)).collect();
    for range in each_build!(points, [POLYLOC_AUTO], polyloc_range_create, polyloc_range_free) {
        range.check(queries, &right, polyloc_range_dominated, polyloc_range_dominated_batch);
        for pair in queries.windows(2).take(6) {
            let (a, b, nowhere) = (pair[0], pair[1], std::ptr::null_mut());
            let between = |v: f64, s: f64, t: f64| s.min(t) <= v && v <= s.max(t);
            let boxed = count(&|p| between(p.x, a.x, b.x) && between(p.y, a.y, b.y));
            let near = count(&|&p| square(p, a) <= exact(radius) * exact(radius));
            // SAFETY: the handle is live, and a list may go nowhere.
            unsafe {
                assert_eq!(polyloc_range_count(range.raw, a.x, a.y, b.x, b.y), boxed);
                assert_eq!(
                    polyloc_range_in_rectangle(range.raw, a.x, a.y, b.x, b.y, nowhere, 0),
                    boxed
                );
                assert_eq!(polyloc_range_in_disc(range.raw, a.x, a.y, radius, nowhere, 0), near);
            }
        }
    }
}

fn in_space(input: &mut Input<'_>) {
    let count = input.below(8);
    let all: Vec<Point3> =
        (0..count + 6).map(|_| [(); 3].map(|()| input.coordinate()).into()).collect();
    let points = &all[..count];
    let is_corner = |others: &[Point3], point| space::locator(others)(&point) == Location::Outside;
    let places: Vec<_> = all.iter().map(space::locator(points)).collect();
    let extremes: Vec<_> =
        all[count..].iter().map(|&d| space::extreme(points, d, is_corner)).collect();
    for hull in each_build!(points, BOTH, polyloc_polyhedron_create, polyloc_polyhedron_free) {
        // SAFETY: the handle is live.
        unsafe {
            for (&Point3 { x, y, z }, &place) in all.iter().zip(&places) {
                assert_eq!(polyloc_polyhedron_locate(hull.raw, x, y, z), place as u8);
            }
            for (&Point3 { x, y, z }, &corner) in all[count..].iter().zip(&extremes) {
                assert_eq!(polyloc_polyhedron_extreme(hull.raw, x, y, z), corner);
            }
        }
    }
}
