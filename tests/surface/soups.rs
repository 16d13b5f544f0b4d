//! Random triangles on a small lattice, where every kind of tie and touch is common.

use fastrand::Rng;
use polyloc::{Faces, NONE, Options, Point, Point3, Precision, Stride, Surface};

use crate::oracle::Oracle;
use crate::{FAR, assert_found_again, each_case, every_build};

/// Heights no two pairs of which differ by the same amount.
const STOREYS: [f64; 4] = [0.0, 0.25, 0.75, 1.75];

/// Where the lattice lies.
#[derive(Clone, Copy)]
struct Frame {
    scale: f64,
    /// Turned and rounded to floats, so that lines bend and cracks open.
    is_turned: bool,
}

impl Frame {
    fn of(case: u32) -> Self {
        let scale = [1.0, 1.0, 1.0, 2_f64.powi(-600), 2_f64.powi(1000), 2_f64.powi(-90)]
            [case as usize / 2 % 6];
        Self { scale, is_turned: case % 2 == 1 }
    }

    fn place(self, x: f64, y: f64, z: f64) -> Point3 {
        let turned = [0.8 * x - 0.6 * y + 50.0, 0.6 * x + 0.8 * y].map(|at| f64::from(at as f32));
        let [x, y] = if self.is_turned { turned } else { [x, y] };
        Point3::new(x * self.scale, y * self.scale, z * self.scale)
    }

    /// A point of the lattice, or of one that is twice or a hundred times as fine.
    fn query(self, rng: &mut Rng) -> Point3 {
        let fineness = [1, 2, 2, 100][rng.usize(..4)];
        let mut pick =
            |to: i32| f64::from(rng.i32(-fineness..=to * fineness)) / f64::from(fineness);
        self.place(pick(7), pick(7), pick(3) / 2.0)
    }
}

fn soup(rng: &mut Rng, frame: Frame, is_level: bool) -> Vec<Point3> {
    let triangles = (0..rng.usize(1..30)).flat_map(|_| {
        let (x, y, storey) = (rng.i32(0..4), rng.i32(0..4), STOREYS[rng.usize(..4)]);
        [(); 3].map(|()| {
            let z = if is_level { storey } else { STOREYS[rng.usize(..4)] };
            frame.place((x + rng.i32(0..4)).into(), (y + rng.i32(0..4)).into(), z)
        })
    });
    triangles.collect()
}

/// Hills on a grid of squares, with triangles missing.
fn terrain(rng: &mut Rng, frame: Frame, across: u32) -> Vec<Point3> {
    let at =
        |x: u32, y: u32| frame.place(x.into(), y.into(), f64::from((7 * x + 3 * y * y) % 11) / 7.0);
    let mut vertices = Vec::new();
    for (x, y) in (0..across * across).map(|cell| (cell % across, cell / across)) {
        let mut square = [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
        square.rotate_left(rng.usize(..4));
        let halves = [[0, 1, 2], [0, 3, 2]].into_iter().filter(|_| rng.u8(..5) > 0);
        vertices.extend(halves.flatten().map(|corner| square[corner]));
    }
    vertices
}

/// Slivers round a hub and in a slanting bundle, which crowd the grid's cells.
fn slivers(count: u32, frame: Frame) -> Vec<Point3> {
    let share = |i: u32| 6.0 * f64::from(i) / f64::from(count);
    let fan = |i: u32| [[0.0, 0.0, 0.0], [6.0, share(i), 0.0], [6.0, share(i + 1), 0.0]];
    let bundle =
        |i: u32| [[share(i), 0.0, 0.75], [share(i + 1), 0.0, 0.75], [share(i) + 6.0, 6.0, 0.75]];
    (0..count)
        .flat_map(|i| [fan(i), bundle(i)])
        .flatten()
        .map(|[x, y, z]| frame.place(x, y, z))
        .collect()
}

/// Asks every question of every build. The builds must agree, and the first must be right.
fn examine(rng: &mut Rng, frame: Frame, vertices: &[Point3], level: Option<fn(Point3) -> f64>) {
    let oracle = Oracle::new(vertices, 1e-9 * frame.scale);
    let builds =
        every_build().map(|options| Surface::new(vertices, Faces::default(), &options).unwrap());
    let ask = |question: &dyn Fn(&Surface) -> _| {
        let answers = builds.each_ref().map(question);
        assert!(answers[0] == answers[1] && answers[1] == answers[2], "{answers:?}");
        Option::inspect(answers[0], |place| assert_found_again(&builds[0], place))
    };
    for _ in 0..8 {
        let at = frame.query(rng);
        let [below, above, limit] =
            [(); 3].map(|()| [0.0, 0.25, 1.0, FAR, FAR][rng.usize(..5)] * frame.scale);
        oracle.check_locate(at, below, above, ask(&|surface| surface.locate(at, below, above)));
        let closest = ask(&|surface| surface.closest(at, limit, Precision::F64));
        // Turning makes slivers that stand almost upright, where one ulp is far in height.
        let snapping = if frame.is_turned { 1e-5 * frame.scale } else { 0.0 };
        oracle.check_closest(at, limit, snapping, closest);
        if frame.scale == 1.0 {
            let found = ask(&|surface| surface.closest(at, limit, Precision::F32));
            oracle.check_closest(at, limit, if level.is_some() { 1e-3 } else { 9.0 }, found);
            let is_float = |value: f64| f64::from(value as f32) == value;
            assert!(found.is_none_or(|place| is_float(place.point.x) && is_float(place.point.y)));
        }
        // Each walk goes on from where the last one ended, which is often against a wall.
        let Some(mut from) = closest else { continue };
        for _ in 0..3 {
            let Point3 { x, y, .. } = frame.query(rng);
            let [step, gap] = [[0.0, 0.25, 0.6, FAR], [0.0, 0.0, 1.1e-3, 0.737]]
                .map(|of| of[rng.usize(..4)] * frame.scale);
            let is_terrain = level.is_some_and(|level| level(Point3::new(0.0, 0.0, 1.0)) == 0.0);
            let stride = Stride { step, gap: if is_terrain { 0.0 } else { gap } };
            let end = ask(&|surface| surface.walk(&from, Point::new(x, y), stride)).unwrap();
            match level {
                Some(level) => oracle.check_walk(&from, Point::new(x, y), stride, level, &end),
                None => oracle.check_place(&end),
            }
            ask(&|surface| surface.nearest_wall(&end, FAR, stride))
                .inspect(|wall| oracle.check_place(wall));
            from = end;
        }
    }
}

#[test]
fn level_floors() {
    each_case(48, |rng, case| {
        let vertices = soup(rng, Frame::of(case), true);
        examine(rng, Frame::of(case), &vertices, Some(|corner| corner.z));
    });
}

#[test]
fn sloping_floors() {
    each_case(24, |rng, case| {
        let vertices = soup(rng, Frame::of(case), false);
        examine(rng, Frame::of(case), &vertices, None);
    });
}

#[test]
fn hills_with_holes() {
    each_case(12, |rng, case| {
        let vertices = terrain(rng, Frame::of(case), 6);
        examine(rng, Frame::of(case), &vertices, Some(|_| 0.0));
    });
}

#[test]
fn crowded_cells() {
    each_case(2, |rng, case| {
        examine(rng, Frame::of(case), &slivers(128, Frame::of(case)), Some(|corner| corner.z));
    });
}

#[test]
fn batches_give_the_single_answers() {
    let (rng, frame, stride) =
        (&mut Rng::with_seed(1), Frame::of(1), Stride { step: 0.1, gap: 0.1 });
    let surface =
        Surface::new(&terrain(rng, frame, 75), Faces::default(), &Options::new()).unwrap();
    let mut points: Vec<_> =
        (0..300).map(|_| frame.place(80.0 * rng.f64(), 80.0 * rng.f64(), rng.f64())).collect();
    (points[3].x, points[40].z) = (f64::NAN, FAR);
    let mut out = vec![None; points.len()];
    surface.locate_batch(&points, 0.5, 0.2, &mut out);
    assert!(points.iter().map(|&at| surface.locate(at, 0.5, 0.2)).eq(out.clone()));
    surface.closest_batch(&points, 2.0, Precision::F32, &mut out);
    assert!(points.iter().map(|&at| surface.closest(at, 2.0, Precision::F32)).eq(out.clone()));

    let mut from: Vec<_> = out.iter().flatten().copied().collect();
    from[5].face = NONE;
    let targets: Vec<_> = points.iter().take(from.len()).map(|at| Point::new(at.y, at.x)).collect();
    out.truncate(from.len());
    surface.walk_batch(&from, &targets, stride, &mut out);
    assert!(
        from.iter().zip(targets).map(|(from, to)| surface.walk(from, to, stride)).eq(out.clone())
    );
    surface.nearest_wall_batch(&from, 3.0, stride, &mut out);
    assert!(from.iter().map(|from| surface.nearest_wall(from, 3.0, stride)).eq(out));
}

/// With 16 times the triangles, a search takes a few more steps, and a triangle no more bytes.
#[cfg(feature = "test-hooks")]
#[test]
fn slivers_cost_logarithmic_time_and_linear_memory() {
    let [small, large] = [256, 4096].map(|count| {
        let (rng, frame) = (&mut Rng::with_seed(1), Frame::of(0));
        let surface =
            Surface::new(&slivers(count, frame), Faces::default(), &Options::new()).unwrap();
        let steps = (0..500).map(|_| {
            let at = Point3::new(6.0 * rng.f64(), 6.0 * rng.f64(), 0.0);
            polyloc::hooks::count_steps(|| surface.locate(at, FAR, FAR)).1
        });
        (steps.max().unwrap(), surface.memory() / (2 * count as usize))
    });
    assert!(large.0 <= 2 * small.0 && large.0 <= 60, "steps: {small:?} and {large:?}");
    assert!(large.1 <= 300, "bytes: {small:?} and {large:?}");
}
