//! Seeded dirty shapes, and the queries most likely to be answered wrongly on them.

use fastrand::Rng;
use polyloc::{Error, Faces, FillRule, Mesh, Options, Point, Polygon};
use proptest::prelude::*;

use super::oracle::{Ring, Rings, edges};

pub fn polygon(rings: &[Ring], options: &Options) -> Result<Polygon, Error> {
    let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
    Polygon::new(&rings.concat(), Some(&sizes), options)
}

/// An unwelded mesh whose face numbers are positions in `faces`.
pub fn mesh(faces: &[Rings], options: &Options) -> Result<Mesh, Error> {
    let rings = faces.concat();
    let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
    let numbers: Vec<u32> =
        (0..).zip(faces).flat_map(|(number, face)| face.iter().map(move |_| number)).collect();
    Mesh::new(
        &rings.concat(),
        Faces { ring_sizes: Some(&sizes), ring_faces: Some(&numbers), ..Faces::default() },
        options,
    )
}

pub fn fill_rule() -> impl Strategy<Value = FillRule> {
    prop_oneof![Just(FillRule::EvenOdd), Just(FillRule::NonZero)]
}

/// Where a lattice is put. Each keeps the order of coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub scale: f64,
    pub offset: f64,
}

impl Placement {
    pub fn point(self, p: Point) -> Point {
        Point::new(p.x * self.scale + self.offset, p.y * self.scale - self.offset)
    }

    pub fn rings(self, rings: &[Ring]) -> Rings {
        rings.iter().map(|ring| ring.iter().map(|&p| self.point(p)).collect()).collect()
    }

    pub fn faces(self, faces: &[Rings]) -> Vec<Rings> {
        faces.iter().map(|face| self.rings(face)).collect()
    }
}

/// Placements that keep the ties of an integer lattice up to 2^10 exact: subnormal, huge, and so
/// far out that a step is one ulp.
pub fn exact_placement() -> impl Strategy<Value = Placement> + Clone {
    let two = |exponent: i32| 2_f64.powi(exponent);
    let choices = [
        (1.0, 0.0),
        (1.0, 0.0),
        (two(-60), 0.0),
        (two(60), 0.0),
        (5e-324, 0.0),
        (two(-540), 0.0),
        (two(1013), 0.0),
        (1.0, 1.5 * two(52)),
        (0.25, 1e9),
    ];
    prop::sample::select(choices.map(|(scale, offset)| Placement { scale, offset }).to_vec())
}

/// Those, and placements whose rounding turns ties into near misses.
pub fn placement() -> impl Strategy<Value = Placement> + Clone {
    let rounded = [(0.1, 0.0), (1e-7, 115.17), (1e300 / 3.0, 0.0)]
        .map(|(scale, offset)| Placement { scale, offset });
    prop_oneof![2 => exact_placement(), 1 => prop::sample::select(rounded.to_vec())]
}

pub fn lattice_point(reach: i32) -> impl Strategy<Value = Point> + Clone {
    (-reach..=reach, -reach..=reach).prop_map(|(x, y)| Point::new(x.into(), y.into()))
}

/// Rings that cross, touch, repeat vertices and double back.
pub fn tangle(reach: i32, most_corners: usize) -> impl Strategy<Value = Rings> + Clone {
    prop::collection::vec(prop::collection::vec(lattice_point(reach), 0..=most_corners), 1..4)
}

/// The leaves of a random quadtree `size` across, as quads and triangles of either winding, in
/// random order, with T-junctions and gaps. No two overlap.
pub fn tiles(rng: &mut Rng, size: u32) -> Vec<Rings> {
    let half = f64::from(size) / 2.0;
    let (mut squares, mut faces) = (vec![(-half, -half, f64::from(size))], Vec::new());
    while let Some((x, y, side)) = squares.pop() {
        if side > 1.0 && (side > half || rng.f64() < 0.65) {
            let step = side / 2.0;
            squares.extend([
                (x, y, step),
                (x + step, y, step),
                (x, y + step, step),
                (x + step, y + step, step),
            ]);
            continue;
        }
        let mut corners = [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]
            .map(|(x, y)| Point::new(x, y));
        corners.rotate_left(rng.usize(..4));
        let [a, b, c, d] = corners;
        let pieces = [
            vec![vec![a, b, c, d]],
            vec![vec![a, b, c], vec![d, c, a]],
            vec![vec![c, b, a]],
            vec![vec![d, c, b, a]],
            vec![],
        ];
        faces.extend(pieces[rng.usize(..pieces.len())].iter().map(|ring| vec![ring.clone()]));
    }
    rng.shuffle(&mut faces);
    faces
}

/// About `6 * count` queries: vertices and points along edges, one ulp beside them, on the
/// vertices' abscissae and ordinates, at random, and at the ends of the range of doubles.
pub fn probes(rings: &[Ring], count: usize, rng: &mut Rng) -> Vec<Point> {
    let mut found: Vec<Point> =
        [0.0, -0.0, 5e-324, f64::MAX, f64::MIN].map(|v| Point::new(v, v)).to_vec();
    let edges: Vec<_> = edges(rings).collect();
    if edges.is_empty() {
        return found;
    }
    let along = |a: Point, b: Point, t: f64| {
        Point::new(a.x * (1.0 - t) + b.x * t, a.y * (1.0 - t) + b.y * t)
    };
    for _ in 0..count {
        let [(a, b), (c, _)] = [(); 2].map(|()| edges[rng.usize(..edges.len())]);
        let on_edge = along(a, b, [0.5, 0.25, rng.f64()][rng.usize(..3)]);
        let mut nudge = |v: f64| [v.next_down(), v, v.next_up()][rng.usize(..3)];
        let beside = [a, on_edge].map(|p| Point::new(nudge(p.x), nudge(p.y)));
        found.extend([
            a,
            on_edge,
            beside[0],
            beside[1],
            Point::new(a.x, c.y),
            along(on_edge, c, rng.f64().powi(4)),
        ]);
    }
    found.retain(|p| p.x.is_finite() && p.y.is_finite());
    found
}

/// Lattice points: scattered, or mostly on a circle with its centre, or on a line. Some repeat.
pub fn cloud(rng: &mut Rng, most: usize) -> Vec<Point> {
    let (reach, kind) = (rng.i32(1..40), rng.u32(..5));
    // 48 lattice points are this far from the origin.
    let circle: Vec<_> = (-75..=75)
        .flat_map(|x| (-75..=75).map(move |y| (x, y)))
        .filter(|&(x, y)| x * x + y * y == 5525)
        .chain([(0, 0)])
        .collect();
    let slope = (rng.i32(-3..=3), rng.i32(-3..=3));
    let point = |rng: &mut Rng| {
        let (x, y) = (rng.i32(-reach..=reach), rng.i32(-reach..=reach));
        let (x, y) = match kind {
            0 | 1 => circle[rng.usize(..circle.len() - kind as usize)],
            2 => (x * slope.0, x * slope.1),
            _ => (x, y),
        };
        Point::new(x.into(), y.into())
    };
    (0..rng.usize(..=most)).map(|_| point(rng)).collect()
}
