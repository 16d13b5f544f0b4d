//! Corners, faces, membership and extreme points in space against the oracle.

mod common;

use common::agree::check;
use common::number::exact;
use common::shapes::{cloud, placement};
use common::space::{Proved, Ring, extreme, locator};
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

fn faces(hull: &Polyhedron) -> Vec<Vec<u32>> {
    (0..hull.face_count() as u32).map(|face| hull.face(face).collect()).collect()
}

/// Proves the faces of a hull with a volume, and checks every answer against them.
fn check_solid<T: Ring>(
    points: &[Point3],
    queries: &[Point3],
    directions: &[Point3],
    convert: fn(f64) -> T,
) {
    let hulls = every_build().map(|options| Polyhedron::new(points, &options).unwrap());
    let oracle = Proved::new(points, hulls[0].corners(), &faces(&hulls[0]), convert);
    assert!(hulls.iter().all(|hull| faces(hull) == faces(&hulls[0])));
    let right: Vec<_> = queries.iter().map(|&query| oracle.locate(query)).collect();
    check("locate", &hulls, queries, &right, Polyhedron::locate, Polyhedron::locate_batch);
    let right: Vec<_> = directions.iter().map(|&direction| oracle.extreme(direction)).collect();
    check("extreme", &hulls, directions, &right, Polyhedron::extreme, Polyhedron::extreme_batch);
}

/// The same for integers below 2^20, with queries and directions that tie or nearly tie.
fn check_lattice(mut points: Vec<[f64; 3]>, rng: &mut Rng) {
    // Times four, the midpoints that `queries` takes are integers too.
    let (turn, stretch) = (rng.usize(..3), [4.0, 65_536.0][rng.usize(..2)]);
    points.iter_mut().for_each(|point| point.rotate_left(turn));
    rng.shuffle(&mut points);
    let points: Vec<Point3> = points.iter().map(|p| p.map(|v| v * stretch).into()).collect();
    let hull = Polyhedron::new(&points, &Default::default()).unwrap();
    let mut asked = Vec::new();
    let mut directions = directions(150, rng);
    for _ in 0..30 {
        let face = hull.face(rng.u32(..hull.face_count() as u32));
        let corners: Vec<_> = face.map(|corner| points[corner as usize]).collect();
        asked.extend(queries(&corners, 1, rng).into_iter().skip(3));
        let [a, b, c] = [0, 1, 2].map(|i| <[f64; 3]>::from(corners[i]).map(|v| v / stretch));
        let normal = [(1, 2), (2, 0), (0, 1)]
            .map(|(i, j)| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]));
        for gain in [1.0, 300.0, 1e6] {
            directions.push(normal.map(|part| part * gain + f64::from(rng.i32(-1..=1))).into());
        }
        directions.push(normal.into());
    }
    asked.extend(queries(&points, 30, rng).into_iter().skip(3));
    // Flooring turns a step of one ulp down into a step of 1.
    let asked: Vec<Point3> =
        asked.iter().map(|&p| <[f64; 3]>::from(p).map(f64::floor).into()).collect();
    check_solid(&points, &asked, &directions, |value| value as i128);
}

/// The corners of a lens between two parabolas.
fn rim(reach: i32, z: f64) -> impl Iterator<Item = [f64; 3]> {
    let both =
        move |x: i32| [1, -1].map(|side| [x.into(), f64::from(side * (reach * reach - x * x)), z]);
    (-reach..=reach).flat_map(both)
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
        let corners = (0..points.len()).filter(|&i| {
            let others: Vec<_> = points.iter().copied().filter(|&p| p != points[i]).collect();
            !points[..i].contains(&points[i]) && is_corner(&others, points[i])
        });
        if hulls[0].face_count() > 2 {
            Proved::new(&points, hulls[0].corners(), &faces(&hulls[0]), exact);
        } else {
            assert!(corners.eq(hulls[0].corners().iter().map(|&corner| corner as usize)));
        }
        check("extreme", &hulls, &directions, &right, Polyhedron::extreme, Polyhedron::extreme_batch);
    }

}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn prisms_cones_and_balls(kind in 0..3, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let base = cloud(rng, 300).into_iter().map(|p| [p.x, p.y]).chain([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
        let mut points: Vec<[f64; 3]> = match kind {
            0 => base.map(|[x, y]| [x, y, f64::from(rng.i32(-1..=1))]).chain([[0.0, 0.0, -1.0], [0.0, 0.0, 1.0]]).collect(),
            1 => base.map(|[x, y]| [x, y, 0.0]).chain([[3.0, 1.0, 50.0], [0.0, 0.0, -9.0]]).collect(),
            _ => (0..1500).map(|_| [(); 3].map(|()| f64::from(rng.i32(-12..=12)))).collect(),
        };
        points.retain(|[x, y, z]| kind < 2 || x * x + y * y + z * z < 150.0);
        check_lattice(points, rng);
    }
}

/// So many faces meet at the apex that points are located by projection, and extreme corners by
/// climbing. The walls are upright in one of the three turns.
#[test]
fn towers_and_spindles() {
    for seed in 0..6 {
        let walls = rim(90, -5.0).take(if seed % 2 == 0 { usize::MAX } else { 0 });
        let tips = [[1.0, 2.0, 70.0], [0.0, 0.0, -5.0]];
        check_lattice(rim(90, 0.0).chain(walls).chain(tips).collect(), &mut Rng::with_seed(seed));
    }
}

/// The sizes span the support function's small tables, and the directions its range of lengths.
#[test]
fn ellipsoids_of_every_small_size() {
    let rng = &mut Rng::with_seed(1);
    for count in (4..70).step_by(5).chain([150]) {
        let radii = [9000.0, [9000.0, 300.0][count % 2], 9000.0];
        let mut on_surface = || {
            let ray = [(); 3].map(|()| rng.f64() - 0.5);
            let length = ray.iter().map(|part| part * part).sum::<f64>().sqrt();
            [0, 1, 2].map(|axis| (ray[axis] / length * radii[axis] / 4.0).round())
        };
        let points: Vec<_> = (0..count).map(|_| on_surface()).collect();
        let solid: Vec<_> = points.iter().copied().map(Point3::from).collect();
        check_lattice(points, rng);

        let hulls = every_build().map(|options| Polyhedron::new(&solid, &options).unwrap());
        let plain = directions(30, rng);
        let right: Vec<_> = plain.iter().map(|&direction| hulls[2].extreme(direction)).collect();
        for power in [-1020, -530, -140, -100, 95, 125, 500, 1010] {
            let scale = |&at: &Point3| <[f64; 3]>::from(at).map(|v| v * 2_f64.powi(power)).into();
            let scaled: Vec<_> = plain.iter().map(scale).collect();
            check(
                "scaled",
                &hulls,
                &scaled,
                &right,
                Polyhedron::extreme,
                Polyhedron::extreme_batch,
            );
        }
    }
}

/// A filter in floats must not take an infinite height for a clear lead.
#[test]
fn directions_that_are_not_finite_have_no_extreme() {
    let parts = [1.0, -1.0, 0.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    let directions: Vec<Point3> = (0..216)
        .map(|number| [1, 6, 36].map(|place| parts[number / place % 6]))
        .filter(|axes| !axes.iter().all(|part| part.is_finite()))
        .map(Point3::from)
        .collect();
    for count in [4, 8, 16, 32, 64, 100] {
        // One corner is far ahead of all the others along every axis.
        let curve = (1..count)
            .map(f64::from)
            .map(|t| Point3::new(99.0 * t.sin(), 99.0 * t.cos(), 99.0 / t));
        let points: Vec<_> = curve.chain([Point3::new(200.0, 300.0, 400.0)]).collect();
        let hulls = every_build().map(|options| Polyhedron::new(&points, &options).unwrap());
        let right = vec![polyloc::NONE; directions.len()];
        check(
            "extreme",
            &hulls,
            &directions,
            &right,
            Polyhedron::extreme,
            Polyhedron::extreme_batch,
        );
    }
}

#[test]
fn a_bowl_of_many_corners() {
    let lifted =
        |i: i32| [i % 47, i / 47, (i % 47 - 23).pow(2) + (i / 47 - 23).pow(2)].map(f64::from);
    check_lattice((0..47 * 47).map(lifted).collect(), &mut Rng::with_seed(1));
}

/// The first bowl's table is large enough to be prefetched. The second has too many corners for one.
#[test]
fn large_bowls_whose_batches_are_staged() {
    for side in [100, 257] {
        let lifted = |[x, y]: [f64; 2]| Point3::new(x, y, x * x + y * y);
        let places: Vec<_> = (0..side * side)
            .map(|i| [i % side, i / side].map(|v| f64::from(v - side / 2)))
            .collect();
        let points: Vec<_> = places.iter().copied().map(lifted).collect();
        let hull = Polyhedron::new(&points, &Default::default()).unwrap();
        // The normal of the paraboloid at each corner.
        let normals: Vec<_> =
            places.iter().map(|&[x, y]| Point3::new(2.0 * x, 2.0 * y, -1.0)).step_by(7).collect();
        let mut found = vec![0; normals.len()];
        hull.extreme_batch(&normals, &mut found);
        assert!(found.into_iter().eq((0..points.len() as u32).step_by(7)));
    }
}

#[test]
fn a_tilted_circle_is_as_thick_as_its_rounding() {
    let rng = &mut Rng::with_seed(1);
    for (scale, offset) in [(1.0, 0.0), (3.0, 1e6), (1e-60, 0.0), (1e280, 0.0)] {
        let on_circle = |step: i32| {
            let (u, v) = (f64::from(step) * 0.11).sin_cos();
            [0.6 * u + 0.48 * v, 0.8 * u - 0.36 * v, 0.8 * v]
                .map(|part| part * scale + offset)
                .into()
        };
        let points: Vec<Point3> = (0..70).map(on_circle).collect();
        let mut directions = directions(20, rng);
        directions.push(Point3::new(0.64, -0.48, -0.6));
        check_solid(&points, &queries(&points, 6, rng), &directions, exact);
    }
}

#[test]
fn flat_hulls_have_two_faces_or_none() {
    let hull = |points: &[[f64; 3]]| {
        let points: Vec<_> = points.iter().copied().map(Point3::from).collect();
        Polyhedron::new(&points, &Default::default()).unwrap()
    };
    let square =
        [[0.0, 0.0, 0.0], [2.0, 2.0, 2.0], [1.0, 1.0, 1.0], [0.0, 2.0, 0.0], [2.0, 0.0, 2.0]];
    assert_eq!(faces(&hull(&square)), [[0, 3, 1, 4], [0, 4, 1, 3]]);
    assert_eq!(hull(&square).face(2).len() + hull(&square).face(u32::MAX).len(), 0);
    for count in 0..4 {
        assert_eq!(hull(&square[..count]).corners(), &[0, 1][..count.min(2)]);
        assert_eq!(hull(&square[..count]).face_count(), 0);
    }
}

#[test]
fn every_tie_at_an_apex_of_many_edges() {
    let rim: Vec<_> = rim(30, 0.0).map(Point3::from).collect();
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
