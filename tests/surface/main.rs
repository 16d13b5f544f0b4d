//! Surfaces against rational arithmetic, and against values worked out by hand.

#[path = "../common/mod.rs"]
mod common;
mod faces;
mod known;
mod oracle;
mod soups;
mod walls;

use fastrand::Rng;
use polyloc::{Faces, Method, Options, Point3, Surface, SurfacePoint};

const FAR: f64 = f64::INFINITY;

/// Runs a check with so many different seeds.
fn each_case(cases: u32, check: impl Fn(&mut Rng, u32)) {
    let config = common::seeded(cases);
    let proptest::test_runner::RngSeed::Fixed(seed) = config.rng_seed else { unreachable!() };
    (0..config.cases)
        .for_each(|case| check(&mut Rng::with_seed(seed << 32 | u64::from(case)), case));
}

/// With the grid, with the tree too, and with neither.
fn every_build() -> [Options; 3] {
    [
        Options::new(),
        Options::new().with_index_closest(true),
        Options::new().with_method(Method::Scan),
    ]
}

/// One unwelded face for each ring.
fn surface_of<R: AsRef<[[f64; 3]]>>(rings: &[R]) -> Surface {
    let vertices: Vec<_> = rings.iter().flat_map(R::as_ref).map(|&at| Point3::from(at)).collect();
    let sizes: Vec<_> = rings.iter().map(|ring| ring.as_ref().len() as u32).collect();
    let faces = Faces { ring_sizes: Some(&sizes), ..Faces::default() };
    Surface::new(&vertices, faces, &Options::new()).unwrap()
}

/// A level rectangle.
fn slab([left, bottom]: [f64; 2], [right, top]: [f64; 2], z: f64) -> [[f64; 3]; 4] {
    [[left, bottom, z], [right, bottom, z], [right, top, z], [left, top, z]]
}

fn stand(surface: &Surface, at: [f64; 3]) -> SurfacePoint {
    surface.locate(at.into(), FAR, FAR).expect("a floor")
}

/// No agent falls off: even the narrowest window finds a result again.
fn assert_found_again(surface: &Surface, place: &SurfacePoint) {
    let again = surface.locate(place.point, 0.0, 0.0).expect("the result is on the surface");
    assert!(again.point == place.point && again.face <= place.face);
}
