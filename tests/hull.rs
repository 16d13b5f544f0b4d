//! Extreme points and hull corners against the oracle.

mod common;

use common::agree::check;
use common::point_sets::{corners, extreme};
use common::shapes::{cloud, placement, probes};
use common::{every_build, seeded};
use fastrand::Rng;
use polyloc::{Hull, Point};
use proptest::prelude::*;

fn check_hull(points: &[Point], rng: &mut Rng) {
    let ring = corners(points);
    let outline: Vec<_> = ring.iter().map(|&corner| points[corner as usize]).collect();
    let mut directions = probes(std::slice::from_ref(&outline), 8, rng);
    directions.extend(
        [(1.0, 0.0), (-1.0, 0.0), (-1.0, -0.0), (0.0, 1.0), (0.0, -1.0)]
            .map(|(x, y)| Point::new(x, y)),
    );
    for _ in 0..outline.len().min(30) {
        let edge = rng.usize(..outline.len());
        let (a, b) = (outline[edge], outline[(edge + 1) % outline.len()]);
        let (x, y) = (b.y - a.y, a.x - b.x);
        directions.extend([y, y.next_up(), y.next_down()].map(|y| Point::new(x, y)));
    }
    let right: Vec<_> =
        directions.iter().map(|&direction| extreme(points, &ring, direction)).collect();
    let mut builds = every_build();
    builds[1].simple_polygon = true;
    let hulls = builds.map(|options| Hull::new(points, &options).unwrap());
    hulls.iter().for_each(|hull| assert_eq!(hull.corners(), ring));
    check("extreme", &hulls, &directions, &right, Hull::extreme, Hull::extreme_batch);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_points_whether_or_not_they_claim_to_be_a_polygon(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let most = [5, 9, 60][rng.usize(..3)];
        check_hull(&place.rings(&[cloud(rng, most)])[0], rng);
    }

    #[test]
    fn normals_that_crowd_together(flatness in 0..200, is_upright: bool, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let lens = (-20..=20).map(|step: i32| {
            let across = f64::from((400 - step * step) * [-1, 1][rng.usize(..2)]) * 0.5_f64.powi(flatness);
            if is_upright { Point::new(across, step.into()) } else { Point::new(step.into(), across) }
        });
        check_hull(&lens.collect::<Vec<_>>(), rng);
    }
}

/// The corners crowd into a few columns of the verification's table, and a stray point makes the
/// claim false in a way that Melkman's algorithm cannot see.
#[test]
fn a_false_claim_is_found_among_crowded_corners() {
    let rng = &mut Rng::with_seed(1);
    for stray in 0..30 {
        let mut ring: Vec<_> = (0..30).map(|x| Point::new(x.into(), (x * x).into())).collect();
        ring.extend([[1e6, 1e9], [0.0, 1e9], [1.0, 1e8]].map(Point::from));
        let corner = ring[stray];
        let y = [corner.y, corner.y - 0.5, corner.y + 0.5][stray % 3];
        ring.push(Point::new(corner.x, y));
        check_hull(&ring, rng);
        ring.reverse();
        check_hull(&ring, rng);
    }
}

#[test]
fn a_large_batch_is_staged() {
    let points: Vec<_> = (-20_000..20_000).map(|x| Point::new(x.into(), (x * x).into())).collect();
    let hull = Hull::new(&points, &Default::default()).unwrap();
    // The tangent at x has the slope 2x.
    let directions: Vec<_> = points.iter().map(|point| Point::new(2.0 * point.x, -1.0)).collect();
    let mut found = vec![0; points.len()];
    hull.extreme_batch(&directions, &mut found);
    assert!(found.into_iter().eq(0..40_000));
}

#[test]
fn edges_and_directions_whose_sizes_overflow() {
    let (huge, tiny) = (f64::MAX, 5e-324);
    let points =
        [[-huge, -huge], [huge, -huge], [huge, huge], [0.0, huge], [-huge, tiny]].map(Point::from);
    check_hull(&points, &mut Rng::with_seed(1));
    check_hull(&[[0.0, huge], [tiny, -huge], [1.0, 0.0]].map(Point::from), &mut Rng::with_seed(1));
}
