//! A panic injected anywhere in a call comes back as INTERNAL, and leaves the handles usable.
#![cfg(feature = "test-hooks")]
#![allow(unsafe_code, reason = "calls the C API")]

mod common;

use std::ptr::{null, null_mut};

use polyloc::Point;
use polyloc::ffi::{POLYLOC_BOUNDARY, POLYLOC_OUTSIDE};
use polyloc::ffi::{
    error::*, hull::*, mesh::*, options::*, polygon::*, polyhedron::*, range::*, scene::*,
    segments::*, sites::*, views::*,
};
use polyloc::hooks::{count_steps, panic_after};

fn view(points: &[Point]) -> polyloc_points {
    let x = points.as_ptr().cast::<f64>();
    let (y, z) = (x.wrapping_add(1).cast(), x.cast());
    polyloc_points { x: x.cast(), y, z, count: points.len(), stride: 16, r#type: POLYLOC_F64 }
}

/// Injects a panic early, midway and at the last step, and then lets the call succeed.
fn assert_contained(name: &str, mut call: impl FnMut() -> polyloc_status) {
    let (status, steps) = count_steps(&mut call);
    assert!(status == POLYLOC_OK && steps > 0, "{name}");
    for step in [0, steps / 2, steps - 1] {
        panic_after(step);
        assert_eq!(call(), POLYLOC_INTERNAL, "{name} at step {step} of {steps}");
    }
    assert_eq!(call(), POLYLOC_OK, "{name}");
}

macro_rules! assert_handle {
    ($method:expr, $create:ident($($input:expr),+), $batch:ident, $free:ident, $queries:expr) => {
        let options = polyloc_options { size: 24, method: $method, fill_rule: 0, flags: 0, max_bytes: 0 };
        let (mut handle, mut out) = (null_mut(), vec![Default::default(); $queries.count]);
        // SAFETY: every pointer is NULL or to something live, and `out` has room for each query.
        unsafe {
            assert_contained(stringify!($create), || {
                $free(handle);
                let status = $create($($input),+, &options, &mut handle, null_mut());
                assert_eq!(handle.is_null(), status != POLYLOC_OK);
                status
            });
            assert_contained(stringify!($batch), || $batch(handle, $queries, out.as_mut_ptr()));
            $free(handle);
        }
    };
}

#[test]
fn in_every_create_and_batch() {
    let ring = common::hard::circle(90);
    let ring = &view(&ring);
    for method in [0, 1, 2, 3, 4, 6, 7] {
        assert_handle!(
            method,
            polyloc_polygon_create(ring, null()),
            polyloc_polygon_locate_batch,
            polyloc_polygon_free,
            ring
        );
    }
    // SAFETY: a zeroed `polyloc_faces` means triangles.
    let faces = &unsafe { std::mem::zeroed() };
    for method in 0..=5 {
        assert_handle!(
            method,
            polyloc_mesh_create(ring, faces),
            polyloc_mesh_locate_batch,
            polyloc_mesh_free,
            ring
        );
    }
    assert_handle!(
        0,
        polyloc_hull_create(ring),
        polyloc_hull_extreme_batch,
        polyloc_hull_free,
        ring
    );
    assert_handle!(
        0,
        polyloc_sites_create(ring),
        polyloc_sites_nearest_batch,
        polyloc_sites_free,
        ring
    );
    assert_handle!(
        0,
        polyloc_polyhedron_create(ring),
        polyloc_polyhedron_locate_batch,
        polyloc_polyhedron_free,
        ring
    );
    assert_handle!(
        0,
        polyloc_range_create(ring),
        polyloc_range_dominated_batch,
        polyloc_range_free,
        ring
    );
    assert_handle!(
        0,
        polyloc_segments_create(ring, null()),
        polyloc_segments_nearest_batch,
        polyloc_segments_free,
        ring
    );
}

#[test]
fn in_a_single_query_or_a_scene() {
    let corners = common::hard::circle(90);
    let ring = &view(&corners);
    let (mut polygon, mut scene) = (null_mut(), null_mut());
    // SAFETY: every pointer is NULL or to something live, and `hits` has room for each query.
    unsafe {
        polyloc_polygon_create(ring, null(), null(), &mut polygon, null_mut());
        panic_after(0);
        assert_eq!(polyloc_polygon_locate(polygon, 1.0, 0.0), POLYLOC_OUTSIDE);
        assert_eq!(polyloc_polygon_locate(polygon, 1.0, 0.0), POLYLOC_BOUNDARY);

        polyloc_scene_create(null(), &mut scene, null_mut());
        polyloc_scene_insert(scene, polygon, null(), null_mut(), null_mut());
        let mut hits: [polyloc_hit; 90] = std::mem::zeroed();
        assert_contained("a pick", || {
            polyloc_scene_topmost_batch(scene, ring, 0.0, 1, hits.as_mut_ptr())
        });
        // The panics left the lock free.
        assert_eq!(polyloc_scene_remove(scene, hits[0].item, null_mut()), POLYLOC_OK);
        polyloc_scene_free(scene);
        polyloc_polygon_free(polygon);
    }
}
