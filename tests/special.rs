//! CONVEX and STAR against the oracle: what they answer and what they refuse.

mod common;

use common::agree::check_polygons;
use common::oracle::{self, Ring, orient};
use common::shapes::{self, cloud, exact_placement, fill_rule, lattice_point, placement, probes};
use common::{options, seeded};
use fastrand::Rng;
use polyloc::{ElementKind, Error, FillRule, Hull, Method, Options, Point, Status};
use proptest::prelude::*;

/// The same outline from any start, either way round, with repeated and collinear vertices.
fn dirtied(ring: &[Point], rng: &mut Rng) -> Ring {
    let mut dirty = Ring::new();
    for (a, b) in oracle::edges(&[ring.to_vec()]) {
        dirty.extend(vec![Point::new(2.0 * a.x, 2.0 * a.y); rng.usize(1..3)]);
        dirty.extend(rng.bool().then_some(Point::new(a.x + b.x, a.y + b.y)));
    }
    let start = rng.usize(..=dirty.len());
    dirty.rotate_left(start);
    if rng.bool() {
        dirty.reverse();
    }
    dirty
}

/// Whatever a method accepts, it must answer rightly.
fn build(ring: Ring, method: Method, rule: FillRule, rng: &mut Rng) -> Result<(), Error> {
    let rings = [Ring::new(), ring];
    let polygon = shapes::polygon(&rings, &options(method, rule)).inspect_err(|error| {
        assert_eq!(
            (error.status(), error.element_kind()),
            (Status::InvalidGeometry, Some(ElementKind::Vertex))
        );
        assert_eq!(error.place(), Some(rings[1][error.elements()[0] as usize].into()));
    })?;
    check_polygons(&[polygon], &rings, rule, &probes(&rings, 25, rng));
    Ok(())
}

fn star(rng: &mut Rng) -> Ring {
    let mut tips = cloud(rng, 30);
    tips.extend([[9.0, 0.0], [0.0, 9.0], [-9.0, 0.0], [0.0, -9.0]].map(Point::from));
    tips.retain(|&tip| tip != Point::default());
    tips.sort_by(|a, b| a.y.atan2(a.x).total_cmp(&b.y.atan2(b.x)));
    tips.dedup_by(|a, b| orient(Point::default(), *a, *b) == 0);
    tips
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn hulls_are_convex(place in exact_placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let points = cloud(rng, 40);
        let hull = Hull::new(&points, &Options::default()).unwrap();
        let ring: Ring = hull.corners().iter().map(|&corner| points[corner as usize]).collect();
        let ring = place.rings(&[dirtied(&ring, rng)]).remove(0);
        build(ring, Method::Convex, rule, rng).unwrap();
    }

    #[test]
    fn stars_are_accepted_off_centre_and_at_any_scale(scale in prop::sample::select(vec![1.0, 0.1, 1e-300, 1e300]), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let shear = |p: &Point| Point::new((p.x + 30.0 * p.y + 7.0) * scale, (p.x + 31.0 * p.y) * scale);
        build(dirtied(&star(rng), rng).iter().map(shear).collect(), Method::Star, rule, rng).unwrap();
    }

    #[test]
    fn any_ring_is_refused_or_answered_rightly(ring in prop::collection::vec(lattice_point(3), 0..7), place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        for ring in place.rings(&[dirtied(&ring, rng), ring, star(rng)]) {
            for method in [Method::Convex, Method::Star] {
                let _ = build(ring.clone(), method, rule, rng);
            }
        }
    }
}

#[test]
fn refusals_name_the_vertex_at_fault() {
    let refusal = |method, corners: &[[f64; 2]]| {
        let ring = corners.iter().map(|&corner| corner.into()).collect();
        build(ring, method, FillRule::NonZero, &mut Rng::with_seed(1)).unwrap_err().to_string()
    };
    let dart = [[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [0.0, 4.0]];
    assert_eq!(
        refusal(Method::Convex, &dart),
        "the polygon is not convex at vertex 2 at (1.0, 1.0)"
    );
    let pentagram = [[0.0, 9.0], [-5.0, -7.0], [8.0, 3.0], [-8.0, 3.0], [5.0, -7.0]];
    assert!(refusal(Method::Convex, &pentagram).contains("not convex"));
    assert!(refusal(Method::Star, &pentagram).contains("again"));
    let cup =
        [[0, 0], [5, 0], [5, 3], [4, 3], [4, 1], [1, 1], [1, 3], [0, 3]].map(|p| p.map(f64::from));
    assert!(refusal(Method::Star, &cup).contains("kernel is empty"));
    let step =
        [[0, 0], [2, 0], [2, 1], [3, 1], [3, 2], [1, 2], [1, 1], [0, 1]].map(|p| p.map(f64::from));
    assert!(refusal(Method::Star, &step).contains("too thin"));
    let two = [dart.map(Point::from).to_vec(), vec![Point::default()]];
    let error = shapes::polygon(&two, &options(Method::Star, FillRule::EvenOdd)).unwrap_err();
    assert!(error.to_string().starts_with("vertex 4 starts a second ring"));
}
