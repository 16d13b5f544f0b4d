//! Membership and extreme points in space against the oracle.

mod common;

use common::agree::check;
use common::shapes::{cloud, placement};
use common::space::{dot, extreme, locator, vector};
use common::{every_build, seeded};
use fastrand::Rng;
use polyloc::{Location, Point3, Polyhedron};
use proptest::prelude::*;

fn queries(points: &[Point3], count: usize, rng: &mut Rng) -> Vec<Point3> {
    let mut found = [0.0, 5e-324, f64::MAX].map(|v| Point3::new(v, v, -v)).to_vec();
    for _ in 0..if points.is_empty() { 0 } else { count } {
        let [a, b, c] = [(); 3].map(|()| <[f64; 3]>::from(points[rng.usize(..points.len())]));
        let edge = [0, 1, 2].map(|i| a[i] / 2.0 + b[i] / 2.0);
        let face = [0, 1, 2].map(|i| edge[i] / 2.0 + c[i] / 2.0);
        let beside =
            [edge, face][rng.usize(..2)].map(|v| [v.next_down(), v, v.next_up()][rng.usize(..3)]);
        found.extend(
            [a, edge, face, beside, [a[0], a[1], c[2]], [edge[0], edge[1], face[2]]]
                .map(Point3::from),
        );
    }
    found
}

fn directions(count: usize, rng: &mut Rng) -> Vec<Point3> {
    let mut direction =
        |reach: i32| Point3::from([(); 3].map(|()| f64::from(rng.i32(-reach..=reach))));
    (0..count).map(|index| direction([1, 3, 1000][index % 3])).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn small_hulls_of_every_dimension(place in placement(), dimensions in 0..6_usize, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let basis = [(); 3].map(|()| [(); 3].map(|()| rng.i32(-2..=2)));
        let points: Vec<Point3> = (0..rng.usize(..10)).map(|_| {
            let steps = [(); 3].map(|()| rng.i32(-1..=1));
            let along = |axis: usize| match dimensions {
                ..=3 => (0..dimensions).map(|i| steps[i] * basis[i][axis]).sum(),
                _ => steps[axis],
            };
            [0, 1, 2].map(|axis| f64::from(along(axis)) * place.scale + place.offset).into()
        }).collect();
        let hulls = every_build().map(|options| Polyhedron::new(&points, &options).unwrap());
        let queries = queries(&points, 8, rng);
        let right: Vec<_> = queries.iter().map(locator(&points)).collect();
        check("locate", &hulls, &queries, &right, Polyhedron::locate, Polyhedron::locate_batch);

        let directions = directions(9, rng);
        let is_corner = |others: &[Point3], point| locator(others)(&point) == Location::Outside;
        let right: Vec<_> = directions.iter().map(|&d| extreme(&points, d, is_corner)).collect();
        check("extreme", &hulls, &directions, &right, Polyhedron::extreme, Polyhedron::extreme_batch);
    }

    /// Too large for the oracle's planes, so SCAN, which the test above holds to it, stands in.
    #[test]
    fn prisms_cones_and_balls(place in placement(), kind in 0..3, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut points: Vec<[f64; 3]> = match kind {
            0 => cloud(rng, 300).iter().map(|p| [p.x, p.y, f64::from(rng.i32(-1..=1))]).collect(),
            1 => cloud(rng, 300).iter().map(|p| [p.x, p.y, 0.0]).chain([[3.0, 1.0, 50.0], [0.0, 0.0, -9.0]]).collect(),
            _ => (0..1500).map(|_| [(); 3].map(|()| f64::from(rng.i32(-12..=12)))).collect(),
        };
        points.retain(|[x, y, z]| kind < 2 || x * x + y * y + z * z < 150.0);
        let turn = rng.usize(..3);
        points.iter_mut().for_each(|point| point.rotate_left(turn));
        let points: Vec<Point3> = points.iter().map(|p| p.map(|v| v * place.scale + place.offset).into()).collect();
        let hulls = every_build().map(|options| Polyhedron::new(&points, &options).unwrap());
        assert!(points.iter().all(|&point| hulls[2].locate(point) != Location::Outside));
        let queries = queries(&points, 60, rng);
        let right: Vec<_> = queries.iter().map(|&query| hulls[2].locate(query)).collect();
        check("locate", &hulls, &queries, &right, Polyhedron::locate, Polyhedron::locate_batch);

        let directions = directions(300, rng);
        let right: Vec<_> = directions.iter().map(|&direction| hulls[2].extreme(direction)).collect();
        check("extreme", &hulls, &directions, &right, Polyhedron::extreme, Polyhedron::extreme_batch);
        for (&direction, &corner) in directions.iter().zip(&right).take(6) {
            let furthest = extreme(&points, direction, |_, _| true);
            let height = |index: u32| points.get(index as usize).map(|&p| dot(&vector(p), &vector(direction)));
            assert_eq!(height(corner), height(furthest));
        }
    }
}

#[test]
fn every_tie_at_an_apex_of_many_edges() {
    let rim = (-30..=30).flat_map(|x: i32| {
        [1, -1].map(|side| Point3::new(x.into(), f64::from(side * (900 - x * x)), 0.0))
    });
    let rim: Vec<_> = rim.collect();
    let points = [&rim[..], &[Point3::new(1.0, 2.0, 7.0)]].concat();
    let hulls = every_build().map(|options| Polyhedron::new(&points, &options).unwrap());
    let from_apex = |p: Point3| [p.x - 1.0, p.y - 2.0, -7.0];
    let normals: Vec<_> = (rim.windows(3).map(|three| [three[0], three[2]].map(from_apex)))
        .map(|[u, v]| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]))
        .map(|normal| normal.map(|part| part * normal[2].signum()))
        .collect();
    let between = normals.windows(3).map(|three| [0, 1, 2].map(|i| three[0][i] + three[2][i]));
    let tilted = normals.iter().flat_map(|&[x, y, z]| [[x, y, z.next_up()], [x, y, z.next_down()]]);
    let directions: Vec<Point3> =
        normals.iter().copied().chain(between).chain(tilted).map(Point3::from).collect();
    let right: Vec<_> = directions.iter().map(|&d| extreme(&points, d, |_, _| true)).collect();
    check("extreme", &hulls, &directions, &right, Polyhedron::extreme, Polyhedron::extreme_batch);
}
