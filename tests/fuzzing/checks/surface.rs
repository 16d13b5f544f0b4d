//! Level triangles as a surface, against the oracle; and the same vertices as tangled faces.

use polyloc::ffi::mesh::polyloc_faces;
use polyloc::ffi::options::{POLYLOC_AUTO, POLYLOC_FLAG_INDEX_CLOSEST, POLYLOC_SCAN};
use polyloc::ffi::surface::*;
use polyloc::{NONE, Point3};

use super::calls::{Handle, options, view};
use super::input::{Input, queries_among};
use crate::common::number::exact;

const FAR: f64 = f64::INFINITY;

/// Whether the closed triangle has area on the ground, and lies over the point.
fn covers(triangle: &[Point3], x: f64, y: f64) -> bool {
    let turn = |a: Point3, b: Point3, x: f64, y: f64| {
        ((exact(b.x) - exact(a.x)) * (exact(y) - exact(a.y))
            - (exact(b.y) - exact(a.y)) * (exact(x) - exact(a.x)))
        .sign()
    };
    let own = turn(triangle[0], triangle[1], triangle[2].x, triangle[2].y);
    own != 0 && (0..3).all(|i| turn(triangle[i], triangle[(i + 1) % 3], x, y) != -own)
}

pub fn check(bytes: &[u8]) {
    let mut input = Input::new(bytes);
    let ring_size = [3, 3, 3, 6][input.below(4)];
    let method = [POLYLOC_AUTO, POLYLOC_AUTO, POLYLOC_SCAN][input.below(3)];
    let flags = [0, POLYLOC_FLAG_INDEX_CLOSEST][input.below(2)];
    let (step, gap) = (input.below(2) as f64, input.below(2) as f64 * input.scale);
    let mut points = input.points(48);
    points.truncate(points.len() / ring_size * ring_size);
    let lift = |i: usize| Point3::new(points[i].x, points[i].y, (i / 3 % 3) as f64);
    let vertices: Vec<_> = (0..points.len()).map(lift).collect();
    // SAFETY: zeroed views are absent and a zeroed place is plain numbers. The other views are of
    // live arrays, and the handle is live.
    unsafe {
        let faces = polyloc_faces { ring_size: ring_size as u32, ..std::mem::zeroed() };
        let surface = Handle::new(polyloc_surface_free, |out, error| {
            polyloc_surface_create(&view(&vertices), &faces, &options(method, 0, flags), out, error)
        })
        .expect("any finite faces will do");
        let mut place: polyloc_surface_point = std::mem::zeroed();
        let assert_on_surface = |place: &polyloc_surface_point| {
            let polyloc_surface_point { x, y, z, face, .. } = *place;
            assert!(polyloc_surface_locate(surface.raw, x, y, z, 0.0, 0.0, std::ptr::null_mut()));
            assert!(ring_size > 3 || covers(&vertices[3 * face as usize..], x, y));
        };
        let queries = queries_among(&points, 20);
        for (at, target) in queries.iter().zip(queries.iter().rev()) {
            polyloc_surface_locate(surface.raw, at.x, at.y, 1.5, FAR, FAR, &mut place);
            if ring_size == 3 {
                let floors =
                    (0..).zip(vertices.chunks(3)).filter(|face| covers(face.1, at.x, at.y));
                let nearest = floors.min_by_key(|face| face.1[0].z == 0.0);
                assert_eq!(place.face, nearest.map_or(NONE, |face| face.0), "at {at:?}");
            }
            let is_over = place.face != NONE;
            if !polyloc_surface_closest(surface.raw, at.x, at.y, 1.5, FAR, 0, &mut place) {
                assert!(!is_over);
                continue;
            }
            assert_on_surface(&place);
            let from = place;
            let arrives =
                polyloc_surface_walk(surface.raw, &from, target.x, target.y, step, gap, &mut place);
            assert_on_surface(&place);
            assert!(if arrives {
                (place.x, place.y) == (target.x, target.y)
            } else {
                place.edge / ring_size as u32 == place.face
            });
            if polyloc_surface_nearest_wall(surface.raw, &from, FAR, step, gap, &mut place) {
                assert_on_surface(&place);
            }
        }
    }
}
