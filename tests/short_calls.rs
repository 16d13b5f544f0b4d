//! The C API's shortcuts against the oracle: small rings in one block, rings with no handle, and
//! batches of a few points. The Rust API takes none of them.
#![allow(unsafe_code, reason = "calls the C API")]

mod common;

use std::fmt::Debug;
use std::ptr::{null, null_mut};

use common::oracle::{self, Ring};
use common::shapes::tiles;
use fastrand::Rng;
use polyloc::ffi::{error::*, mesh::*, options::*, polygon::*, views::*};
use polyloc::{FillRule, Location, Point};

/// More than any handle answers without its stages.
const QUERIES: usize = 34;

fn view(points: &[Point]) -> polyloc_points {
    let x = points.as_ptr().cast::<f64>();
    let y = x.wrapping_add(1).cast();
    polyloc_points { x: x.cast(), y, z: null(), count: points.len(), stride: 16, r#type: 0 }
}

fn indices(values: &[u32]) -> polyloc_indices {
    let (data, count) = (values.as_ptr().cast(), values.len());
    polyloc_indices { data, count, stride: 0, r#type: POLYLOC_INDEX_U32 }
}

fn options(rule: FillRule, flags: u32) -> polyloc_options {
    polyloc_options { size: 24, fill_rule: rule as u32, flags, ..Default::default() }
}

/// Asks for every prefix of the queries, and sees that nothing is written past its end.
fn check_prefixes<H, R: Copy + PartialEq + Debug>(
    batch: unsafe extern "C" fn(*const H, *const polyloc_points, *mut R) -> polyloc_status,
    handle: *const H,
    queries: &[Point],
    right: &[R],
    filler: R,
) {
    for len in 1..=queries.len() {
        let mut out = vec![filler; len + 1];
        // SAFETY: the handle is live, and `out` has room for each query.
        assert_eq!(unsafe { batch(handle, &view(&queries[..len]), out.as_mut_ptr()) }, POLYLOC_OK);
        assert_eq!((&out[..len], out[len]), (&right[..len], filler));
    }
}

fn check_ring(ring: Ring, rule: FillRule, queries: &[Point]) {
    let rings = [ring];
    let vertices = view(&rings[0]);
    let located: Vec<_> = queries.iter().map(|&q| oracle::locate(&rings, rule, q) as u8).collect();
    let contained: Vec<_> = located.iter().map(|&at| at != Location::Outside as u8).collect();
    let owned: Vec<_> = queries.iter().map(|&q| oracle::owns(&rings, rule, q)).collect();
    // SAFETY: every pointer is NULL or to something live.
    unsafe {
        for (query, &right) in queries.iter().zip(&located) {
            let (mut found, mut error) = (9, std::mem::zeroed::<polyloc_error>());
            error.status = POLYLOC_INTERNAL;
            let Point { x, y } = *query;
            polyloc_rings_locate(&vertices, null(), rule as u32, x, y, &mut found, &mut error);
            assert_eq!((error.status, found), (POLYLOC_OK, right), "{query:?} in {rings:?}");
        }
        for flags in [0, POLYLOC_FLAG_PORTABLE] {
            let (mut polygon, options) = (null_mut(), options(rule, flags));
            let status =
                polyloc_polygon_create(&vertices, null(), &options, &mut polygon, null_mut());
            assert_eq!(status, POLYLOC_OK);
            check_prefixes(polyloc_polygon_locate_batch, polygon, queries, &located, 9);
            check_prefixes(polyloc_polygon_contains_batch, polygon, queries, &contained, true);
            check_prefixes(polyloc_polygon_owns_batch, polygon, queries, &owned, true);
            polyloc_polygon_free(polygon);
        }
    }
}

#[test]
fn one_ring_of_each_size() {
    let mut rng = Rng::with_seed(1);
    for corners in [1, 2, 3, 4, 7, 15, 16, 17, 32, 33, 60, 61, 64, 65, 121, 264, 265] {
        // On the coarse lattice many queries lie on edges. At the large scale floats cannot span the
        // ring, so its block is given back.
        for (reach, scale) in [(6, 1.0), (1 << 20, 1.0), (6, 1e40)] {
            let rule = [FillRule::EvenOdd, FillRule::NonZero][rng.usize(..2)];
            let mut point = || Point::from([(); 2].map(|()| scale * f64::from(rng.i32(0..reach))));
            let ring = (0..corners).map(|_| point()).collect();
            if corners < 60 || reach > 6 {
                check_ring(ring, rule, &[(); QUERIES].map(|()| point()));
            }
        }
    }
}

#[test]
fn a_few_points_in_a_mesh() {
    let (mut rng, rule) = (Rng::with_seed(1), FillRule::EvenOdd);
    let corner = |index: u32| Point::new((index / 2).into(), (index % 2 * 4).into());
    let strip = (0..12).map(|first| vec![(first..first + 3).map(corner).collect()]).collect();
    for faces in [strip, tiles(&mut rng, 4)] {
        let mut point = || Point::from([(); 2].map(|()| f64::from(rng.i32(-2..30)) / 4.0));
        let queries = [(); QUERIES].map(|()| point());
        // Faces are numbered with gaps, so that a dense id would not pass for a number.
        let number = |face: u32| face.saturating_mul(3);
        let located = queries.map(|query| number(oracle::mesh_locate(&faces, rule, query)));
        let owners = queries.map(|query| number(oracle::mesh_owner(&faces, rule, query)));
        let rings = || (0..).zip(&faces).flat_map(|(id, rings)| rings.iter().map(move |r| (id, r)));
        let vertices: Vec<Point> = rings().flat_map(|(_, ring)| ring.clone()).collect();
        let (numbers, sizes): (Vec<_>, Vec<_>) =
            rings().map(|(face, ring)| (number(face), ring.len() as u32)).unzip();
        // SAFETY: a zeroed `polyloc_faces` is valid, and every pointer is NULL or to something live.
        unsafe {
            let (ring_sizes, ring_faces) = (indices(&sizes), indices(&numbers));
            let faces = polyloc_faces { ring_sizes, ring_faces, ..std::mem::zeroed() };
            for flags in [0, POLYLOC_FLAG_PORTABLE] {
                let (mut mesh, options) = (null_mut(), options(rule, flags));
                let status =
                    polyloc_mesh_create(&view(&vertices), &faces, &options, &mut mesh, null_mut());
                assert_eq!(status, POLYLOC_OK);
                check_prefixes(polyloc_mesh_locate_batch, mesh, &queries, &located, 1);
                check_prefixes(polyloc_mesh_owner_batch, mesh, &queries, &owners, 1);
                polyloc_mesh_free(mesh);
            }
        }
    }
}
