//! Inputs of any size that defeat simple indexes.

use std::f64::consts::TAU;

use fastrand::Rng;
use polyloc::Point;

pub type Family = (&'static str, fn(usize) -> Vec<Point>);

/// Three points to a triangle. No edges cross.
pub const MESHES: [Family; 5] = [
    ("fan", fan),
    ("slivers", slivers),
    ("lattice", lattice),
    ("cluster and outlier", |n| {
        [lattice(n), points(&[[1e15, 1e15], [2e15, 1e15], [1e15, 2e15]])].concat()
    }),
    ("long edges across many slabs", long_edges),
];

/// No edges cross.
pub const RINGS: [Family; 6] = [
    ("comb", comb),
    ("spiral", spiral),
    ("cocircular", circle),
    ("duplicates", |n| (0..n).map(|i| polar(1.0, (5 * i / n) as f64 / 5.0)).collect()),
    ("collinear", collinear),
    ("collinear in any order", |n| {
        let mut ring = collinear(n);
        Rng::with_seed(1).shuffle(&mut ring);
        ring
    }),
];

pub const POINT_SETS: [Family; 8] = [
    ("scattered", scattered),
    ("sorted", |n| {
        let mut points = scattered(n);
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        points
    }),
    ("cluster and outlier", |n| [scattered(n), points(&[[1e12, 1e12]])].concat()),
    ("duplicates", RINGS[3].1),
    ("collinear", collinear),
    ("cocircular", circle),
    ("wheel", |n| [circle(n), points(&[[0.0, 0.0]])].concat()),
    ("lattice", |n| lattice(n / 3)),
];

fn points(corners: &[[f64; 2]]) -> Vec<Point> {
    corners.iter().map(|&corner| corner.into()).collect()
}

fn polar(radius: f64, turns: f64) -> Point {
    Point::new(radius * (TAU * turns).cos(), radius * (TAU * turns).sin())
}

pub fn scattered(n: usize) -> Vec<Point> {
    let mut rng = Rng::with_seed(n as u64);
    (0..n).map(|_| Point::new(rng.f64(), rng.f64())).collect()
}

pub fn circle(n: usize) -> Vec<Point> {
    (0..n).map(|i| polar(1.0, i as f64 / n as f64)).collect()
}

/// Noisy laps of one track, with 100 points to a lap.
pub fn laps(n: usize) -> Vec<Point> {
    let mut rng = Rng::with_seed(n as u64);
    (0..n).map(|i| polar(1.0 + rng.f64() / 20.0, (i as f64 + rng.f64()) / 100.0)).collect()
}

fn collinear(n: usize) -> Vec<Point> {
    (0..n).map(|i| Point::new(3.0 * i as f64, 2.0 * i as f64)).collect()
}

pub fn fan(n: usize) -> Vec<Point> {
    let rim = circle(n);
    (0..n).flat_map(|i| [Point::default(), rim[i], rim[(i + 1) % n]]).collect()
}

pub fn slivers(n: usize) -> Vec<Point> {
    let size = n as f64;
    let pair = |x: f64| {
        points(&[
            [x, 0.0],
            [x + 1.0, 0.0],
            [x + size, size],
            [x + 1.0, 0.0],
            [x + 1.0 + size, size],
            [x + size, size],
        ])
    };
    (0..n / 2).flat_map(|i| pair(i as f64)).collect()
}

pub fn lattice(n: usize) -> Vec<Point> {
    let side = (n / 2).isqrt();
    let pair = |x: f64, y: f64| {
        points(&[
            [x, y],
            [x + 1.0, y],
            [x, y + 1.0],
            [x + 1.0, y + 1.0],
            [x, y + 1.0],
            [x + 1.0, y],
        ])
    };
    (0..n / 2).flat_map(|i| pair((i % side) as f64, (i / side) as f64)).collect()
}

fn long_edges(n: usize) -> Vec<Point> {
    let pair = |at: f64| {
        points(&[
            [-1.0, at],
            [n as f64, at],
            [-1.0, at + 0.5],
            [at, -2.0],
            [at + 0.5, -2.0],
            [at, -1.0],
        ])
    };
    (0..n / 2).flat_map(|i| pair(i as f64)).collect()
}

pub fn comb(n: usize) -> Vec<Point> {
    let size = n as f64;
    let teeth = (0..n / 2).flat_map(|i| points(&[[i as f64, 0.0], [i as f64 + size, size]]));
    teeth.chain(points(&[[size, -1.0], [0.0, -1.0]])).collect()
}

fn spiral(n: usize) -> Vec<Point> {
    let wall =
        |start: f64| (0..n / 2).map(move |i| polar(start + i as f64 / 64.0, i as f64 / 64.0));
    wall(1.5).chain(wall(1.0).rev()).collect()
}

/// Queries between neighbouring points, at every distance from them, and close to the origin.
pub fn far_and_near(points: &[Point], count: usize, rng: &mut Rng) -> Vec<Point> {
    let query = |kind: usize| {
        let first = rng.usize(..points.len());
        let (a, b, along) = (points[first], points[(first + 1) % points.len()], rng.f64());
        let (from, reach) = match kind % 4 {
            0 => (a, 10_f64.powf(24.0 * rng.f64() - 9.0)),
            1 => (Point::default(), 10_f64.powf(-20.0 * rng.f64())),
            _ => (Point::new(a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)), 1e-3),
        };
        let step = polar(reach, rng.f64());
        Point::new(from.x + step.x, from.y + step.y)
    };
    (0..count).map(query).collect()
}
