//! Meshes from the lines of a drawing, and painted outlines.

mod common;

use common::oracle::{self, orient};
use fastrand::Rng;
use polyloc::{FillRule, Location, Mesh, Method, NONE, Options, Point, Polygon, Segments, Status};

type Line = [Point; 2];

fn line([x0, y0, x1, y1]: [f64; 4]) -> Line {
    [Point::new(x0, y0), Point::new(x1, y1)]
}

fn polyline(corners: &[(f64, f64)]) -> Vec<Line> {
    corners.windows(2).map(|pair| [pair[0].into(), pair[1].into()]).collect()
}

/// SLABS refuses crossing edges and overlapping faces, so it also checks that the result is valid.
fn regions(lines: &[Line], gap: f64) -> Mesh {
    let options = Options::new().with_method(Method::Slabs);
    Mesh::from_lines(lines.as_flattened(), None, gap, &options).unwrap()
}

fn distance(point: Point, [a, b]: Line) -> f64 {
    let (dx, dy, x, y) = (b.x - a.x, b.y - a.y, point.x - a.x, point.y - a.y);
    let share =
        if a == b { 0.0 } else { ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0) };
    (x - share * dx).hypot(y - share * dy)
}

fn cases(count: u32) -> impl Iterator<Item = (u32, Rng)> {
    let config = common::seeded(count);
    let proptest::test_runner::RngSeed::Fixed(seed) = config.rng_seed else { unreachable!() };
    (0..config.cases).map(move |case| (case, Rng::with_seed(seed << 32 | u64::from(case))))
}

const FRAME: [(f64, f64); 5] = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)];

#[test]
fn four_lines_enclose_a_square_whose_edges_name_them() {
    let lines = [[1, 0, 1, 4], [3, 0, 3, 4], [0, 1, 4, 1], [0, 3, 4, 3]];
    let mesh = regions(&lines.map(|numbers| line(numbers.map(f64::from))), 0.0);
    assert_eq!((mesh.face_count(), mesh.vertices().len()), (1, 12));
    let corner =
        |at: polyloc::Corner| (<[f64; 2]>::from(mesh.vertices()[at.vertex as usize]), at.edge);
    let corners: Vec<_> = mesh.face_corners(0).map(corner).collect();
    assert_eq!(corners, [([1.0, 1.0], 2), ([3.0, 1.0], 1), ([3.0, 3.0], 3), ([1.0, 3.0], 0)]);
}

/// Lines that run right across a frame cut it into convex regions, so two points are in one region
/// just when they are on the same side of every line.
#[test]
fn regions_are_those_of_exact_arithmetic_away_from_the_lines() {
    for (case, mut rng) in cases(120) {
        let hub = Point::new(rng.f64() - 0.5, rng.f64() - 0.5);
        let mut across = || {
            let (angle, anywhere) = (rng.f64() * 3.2, Point::new(rng.f64() - 0.5, rng.f64() - 0.5));
            let (through, angle) = match case % 4 {
                0 => (anywhere, angle),
                // Nearly through one point, and then also nearly parallel.
                1 => (hub, angle),
                2 => (hub, 1.0 + angle * 1e-15 * f64::from(case)),
                _ => (Point::new((4.0 * anywhere.x).round() / 4.0, 0.0), (2.0 * angle).round()),
            };
            [-3.0, 3.0]
                .map(|t| Point::new(through.x + t * angle.cos(), through.y + t * angle.sin()))
        };
        let cutting: Vec<Line> = (0..2 + case % 17).map(|_| across()).collect();
        let lines = [polyline(&FRAME), cutting.clone()].concat();
        let gap = if case % 3 == 0 { 1e-9 } else { 0.0 };
        let mesh = regions(&lines, gap);

        let queries = (0..40).map(|_| Point::new(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0));
        let sides = |query| cutting.iter().map(|&[a, b]| orient(a, b, query)).collect::<Vec<_>>();
        let found: Vec<_> = queries.map(|query| (sides(query), mesh.locate(query))).collect();
        for (sides, face) in &found {
            assert_ne!(*face, NONE, "case {case}");
            assert!(found.iter().all(|other| (*sides == other.0) == (*face == other.1)), "{case}");
        }
        for corner in (0..mesh.face_count() as u32).flat_map(|face| mesh.face_corners(face)) {
            let vertex = mesh.vertices()[corner.vertex as usize];
            let moved = distance(vertex, lines[corner.edge as usize]);
            assert!(moved < gap + 4.0 / (1_u64 << 46) as f64, "case {case}");
        }
    }
}

#[test]
fn lines_through_one_point_that_doubles_cannot_hold_share_a_vertex() {
    // Each passes through (1/3, 1/3).
    let star = [[-1, -1, 2, 2], [-1, 1, 3, -1], [1, -1, -1, 3], [-1, 2, 3, -3], [-2, -1, 5, 3]];
    for scale in [1.0, 1e-310_f64.log2().round().exp2(), 900_f64.exp2()] {
        let lines = star.map(|numbers| line(numbers.map(|number| f64::from(number) * scale)));
        let mesh = regions(&lines, 0.0);
        assert_eq!(mesh.face_count(), 0);
        assert_eq!(mesh.vertices()[10..], [Point::new(scale / 3.0, scale / 3.0)]);
    }
}

#[test]
fn a_divider_snapped_onto_a_slanted_edge_always_splits_the_face() {
    let outline = polyline(&[(0.0, 0.0), (10.0, 0.0), (10.0, 7.3), (0.0, 3.1), (0.0, 0.0)]);
    let divider = |step: u32| {
        let share = f64::from(step) / 100.0;
        line([10.0 * share, 0.0, 10.0 * share, 3.1 + share * (7.3 - 3.1)])
    };
    for step in 1..100 {
        assert_eq!(regions(&[&outline[..], &[divider(step)]].concat(), 1e-9).face_count(), 2);
    }
    let all = [outline, (1..100).map(divider).collect()].concat();
    assert_eq!(regions(&all, 1e-9).face_count(), 100);
    assert!(regions(&all, 0.0).face_count() < 100);
}

#[test]
fn gaps_close_up_to_the_limit_and_add_no_tiny_faces() {
    // Each corner of a square falls short or overshoots, on either line.
    for (case, mut rng) in cases(200) {
        let mut miss = || 0.14 * (rng.f64() - 0.5);
        let lines = [
            line([miss(), 0.0, 4.0 + miss(), 0.0]),
            line([4.0, miss(), 4.0, 4.0 + miss()]),
            line([4.0 + miss(), 4.0, miss(), 4.0]),
            line([0.0, 4.0 + miss(), 0.0, miss()]),
        ];
        assert_eq!(regions(&lines, 0.1).face_count(), 1, "case {case}");
    }
    // A divider of steps far shorter than the gap is nearest to itself, but must reach the wall.
    let steps: Vec<_> =
        (0..=175).map(|i| (f64::from(i % 2) / 128.0, f64::from(i) / 100.0 - 1.0)).collect();
    let lines = [polyline(&FRAME), polyline(&steps), polyline(&steps)].concat();
    assert_eq!([0.24, 0.25, 0.4].map(|gap| regions(&lines, gap).face_count()), [1, 2, 2]);
}

#[test]
fn bad_input_is_refused_by_name() {
    let refusal = |lines: &[Line], gap| {
        let error = Mesh::from_lines(lines.as_flattened(), None, gap, &Options::new()).unwrap_err();
        (error.status(), error.to_string())
    };
    for gap in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(&[], gap), (Status::InvalidArgument, why) if why.contains("gap")));
    }
    let across =
        (0..50_000).map(f64::from).flat_map(|at| [[at, -1.0, at, 6e4], [-1.0, at, 6e4, at]]);
    let refused = refusal(&across.map(line).collect::<Vec<_>>(), 0.0);
    assert!(matches!(refused, (Status::Limit, why) if why.contains("4194304 crossings")));
    assert_eq!(regions(&[line([1.0; 4])], 1.0).face_count(), 0);
}

/// Halfway between two crossings, an edge is on the outline just when one side of it is painted.
#[test]
fn the_outline_is_where_the_paint_ends() {
    for (case, mut rng) in cases(150) {
        let mut number = || if case % 2 == 0 { rng.f64() * 6.0 } else { f64::from(rng.u8(..6)) };
        let mut ring = |size| (0..size).map(|_| Point::new(number(), number())).collect::<Vec<_>>();
        // The last ring is small, and often apart from the others.
        let mut rings = vec![ring(3 + case % 5), ring(3), ring(4), ring(3)];
        rings[3].iter_mut().for_each(|p| *p = Point::new(2.5 + p.x / 64.0, 2.25 + p.y / 64.0));
        let rule = [FillRule::NonZero, FillRule::EvenOdd][case as usize / 2 % 2];
        let sizes: Vec<_> = rings.iter().map(|ring| ring.len() as u32).collect();
        let options = Options::new().with_fill_rule(rule);
        let polygon = Polygon::new(&rings.concat(), Some(&sizes), &options).unwrap();
        let outline = Segments::from_outline(&polygon, &options).unwrap();
        for (a, b) in oracle::edges(&rings).filter(|(a, b)| a != b) {
            for _ in 0..4 {
                let (share, dx, dy) = (rng.f64(), b.x - a.x, b.y - a.y);
                let at = |aside: f64| {
                    Point::new(a.x + share * dx - aside * dy, a.y + share * dy + aside * dx)
                };
                let [left, right] = [1e-10, -1e-10]
                    .map(|aside| oracle::locate(&rings, rule, at(aside)) == Location::Inside);
                assert_eq!(outline.hit(at(0.0), 1e-13), left != right, "case {case}");
            }
        }
    }
}
