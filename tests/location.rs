//! AUTO and SCAN against the oracle, on any input at any magnitude.

mod common;

use common::agree::{check_meshes, check_polygons};
use common::oracle::{self, Ring, Rings};
use common::shapes::{self, fill_rule, placement, probes, tangle, tiles};
use common::{both_paths, options, seeded};
use fastrand::Rng;
use polyloc::{FillRule, Method, Options, locate_in_rings};
use proptest::prelude::*;

fn builds(rule: FillRule) -> [Options; 3] {
    let [simd, portable] = both_paths(options(Method::Auto, rule));
    [simd, portable, options(Method::Scan, rule)]
}

fn check_polygon(rings: &[Ring], rule: FillRule, rng: &mut Rng) {
    let polygons = builds(rule).map(|options| shapes::polygon(rings, &options).unwrap());
    check_polygons(&polygons, rings, rule, &probes(rings, 40, rng));
}

fn check_mesh(faces: &[Rings], rule: FillRule, rng: &mut Rng) {
    let meshes = builds(rule).map(|options| shapes::mesh(faces, &options).unwrap());
    check_meshes(&meshes, faces, rule, &probes(&faces.concat(), 40, rng));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn tangled_polygons(rings in tangle(5, 14), place in placement(), rule in fill_rule(), seed: u64) {
        check_polygon(&place.rings(&rings), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn rings_without_a_handle(rings in tangle(5, 14), place in placement(), rule in fill_rule(), seed: u64) {
        let rings = place.rings(&rings);
        let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
        for query in probes(&rings, 10, &mut Rng::with_seed(seed)) {
            let found = locate_in_rings(&rings.concat(), Some(&sizes), rule, query).unwrap();
            prop_assert_eq!(found, oracle::locate(&rings, rule, query));
        }
    }

    #[test]
    fn overlapping_faces(faces in prop::collection::vec(tangle(5, 5), 0..10), place in placement(), rule in fill_rule(), seed: u64) {
        check_mesh(&place.faces(&faces), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn tilings(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_mesh(&place.faces(&tiles(rng, 16)), rule, rng);
    }
}
