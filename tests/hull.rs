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

#[test]
fn edges_and_directions_whose_sizes_overflow() {
    let (huge, tiny) = (f64::MAX, 5e-324);
    let points =
        [[-huge, -huge], [huge, -huge], [huge, huge], [0.0, huge], [-huge, tiny]].map(Point::from);
    check_hull(&points, &mut Rng::with_seed(1));
    check_hull(&[[0.0, huge], [tiny, -huge], [1.0, 0.0]].map(Point::from), &mut Rng::with_seed(1));
}
