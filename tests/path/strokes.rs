//! Strokes against SVG's definition of them.

use polyloc::Command::{Close, Cubic, Line, Move};
use polyloc::{Cap, Join, Location, Options, Path, PathStep, Point, Polygon, Status, Stroke};
use proptest::prelude::*;

use crate::at;
use crate::common::seeded;
use crate::curves::conic_at;
use crate::painter::{Curve, Painter};

const CAPS: [Cap; 3] = [Cap::Butt, Cap::Round, Cap::Square];
const JOINS: [Join; 3] = [Join::Miter, Join::Round, Join::Bevel];

fn style(width: f64, cap: Cap, join: Join, dashes: &[f64]) -> Stroke<'_> {
    let mut stroke = Stroke::new(width);
    (stroke.cap, stroke.join, stroke.dashes) = (cap, join, dashes);
    stroke
}

fn paint(text: &str, stroke: Stroke<'_>) -> Polygon {
    Path::from_svg(text).unwrap().stroke(&stroke, 0.001, &Options::default()).unwrap()
}

#[track_caller]
fn check(polygon: &Polygon, hits: &[(f64, f64)], misses: &[(f64, f64)]) {
    hits.iter().for_each(|&point| assert!(polygon.contains(point.into()), "misses {point:?}"));
    misses.iter().for_each(|&point| assert!(!polygon.contains(point.into()), "hits {point:?}"));
}

/// A curve from `from`, as a step and as a formula. Control points on a coarse lattice give cusps,
/// loops, and control points that coincide.
fn random_curve(random: &mut fastrand::Rng, from: Point, kinds: u8) -> (PathStep, Curve) {
    let is_coarse = random.bool();
    let mut point = || match is_coarse {
        true => at(random.i8(-2..=2).into(), random.i8(-2..=2).into()),
        false => at(4.0 * random.f64() - 2.0, 4.0 * random.f64() - 2.0),
    };
    let (a, b) = (point(), point());
    let to = std::iter::repeat_with(point).find(|&to| to != from).unwrap();
    match random.u8(..kinds) {
        0 => (Line(to).into(), line(from, to)),
        1 => {
            let weight = [0.2, 0.7, 1.0, 3.0][random.usize(..4)];
            let formula = move |t| conic_at(&[from, a, to], weight, t);
            (PathStep::Conic { control: a, to, weight }, Box::new(formula))
        }
        2 => {
            let bulge = 4.0 * random.f64() - 2.0;
            let (x, y, lift) = (to.x - from.x, to.y - from.y, (1.0 / bulge - bulge) / 4.0);
            let (u, v) = (y * lift - x / 2.0, -x * lift - y / 2.0);
            let formula = move |t: f64| {
                let (sin, cos) = (4.0 * bulge.atan() * t).sin_cos();
                at(from.x - u + u * cos - v * sin, from.y - v + u * sin + v * cos)
            };
            (PathStep::Bulge { bulge, to }, Box::new(formula))
        }
        _ => {
            let formula = move |t: f64| {
                let s = 1.0 - t;
                let w = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
                let mix = |p: [f64; 4]| w[0] * p[0] + w[1] * p[1] + w[2] * p[2] + w[3] * p[3];
                at(mix([from.x, a.x, b.x, to.x]), mix([from.y, a.y, b.y, to.y]))
            };
            (Cubic(a, b, to).into(), Box::new(formula))
        }
    }
}

fn line(from: Point, to: Point) -> Curve {
    Box::new(move |t| at(from.x + (to.x - from.x) * t, from.y + (to.y - from.y) * t))
}

fn end_of(step: PathStep) -> Point {
    match step {
        PathStep::Command(Line(to) | Cubic(_, _, to)) => to,
        PathStep::Conic { to, .. } | PathStep::Bulge { to, .. } => to,
        _ => unreachable!(),
    }
}

/// Wherever the polygon and the oracle differ, the oracle must agree within the tolerance.
fn check_random_stroke(seed: u64, kinds: u8, most_curves: usize) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let (start, is_closed) = (at(0.0, 0.0), random.bool());
    let (mut path, mut curves, mut pen) = (Path::new([Move(start)]).unwrap(), Vec::new(), start);
    for _ in 0..random.usize(1..=most_curves) {
        let (step, curve) = random_curve(random, pen, kinds);
        path.push(step).unwrap();
        curves.push(curve);
        pen = end_of(step);
    }
    if is_closed {
        path.push(Close).unwrap();
        curves.extend((pen != start).then(|| line(pen, start)));
    }
    let dashes: Vec<_> = (0..[0, 0, 1, 2, 3][random.usize(..5)])
        .map(|index| if index == 2 { 0.0 } else { 0.3 + 3.0 * random.f64() })
        .collect();
    let width = [0.3, 1.0, 2.5, 6.0][random.usize(..4)];
    let mut stroke = style(width, CAPS[random.usize(..3)], JOINS[random.usize(..3)], &dashes);
    (stroke.dash_offset, stroke.miter_limit) =
        (20.0 * random.f64() - 10.0, 1.0 + 5.0 * random.f64());
    let tolerance = [0.01, 0.04][random.usize(..2)];
    let polygon = path.stroke(&stroke, tolerance, &Options::default()).unwrap();
    let painter = Painter::new(&curves, is_closed, stroke);

    // Half of the queries are anywhere, and half are close to the outline.
    let reach = 2.5 + width / 2.0;
    for index in 0..200 {
        let mut query = at(reach * (2.0 * random.f64() - 1.0), reach * (2.0 * random.f64() - 1.0));
        let (sin, cos) = (7.0 * random.f64()).sin_cos();
        if let Some(near) =
            polygon.closest(query, f64::INFINITY, Default::default()).filter(|_| index % 2 == 0)
        {
            query = at(near.point.x + 0.2 * tolerance * cos, near.point.y + 0.2 * tolerance * sin);
        }
        let answer = polygon.contains(query);
        // A sunflower's spiral fills the disc evenly, from its centre outwards.
        let agrees_among = |count: u32| {
            (0..=count).map(f64::from).any(|seed| {
                let radius = tolerance * (seed / f64::from(count)).sqrt();
                let (sin, cos) = (2.399963 * seed).sin_cos();
                painter.paints(at(query.x + radius * cos, query.y + radius * sin)) == answer
            })
        };
        let is_agreed = agrees_among(12) || agrees_among(20_000);
        assert!(is_agreed, "{answer} at {query:?}, {tolerance}, {stroke:?}, {:?}", path.steps());
    }
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(60) })]

    #[test]
    fn polylines_match_the_oracle(seed: u64) {
        check_random_stroke(seed, 1, 5);
    }

    #[test]
    fn curves_match_the_oracle(seed: u64) {
        check_random_stroke(seed, 5, 2);
    }
}

#[test]
fn caps_joins_and_dashes_of_a_corner() {
    let corner = |cap, join, dashes| paint("M0 0 L100 0 L100 100", style(20.0, cap, join, dashes));
    check(&corner(Cap::Butt, Join::Miter, &[]), &[(109.0, -9.0), (110.0, -10.0)], &[(-5.0, 0.0)]);
    check(&corner(Cap::Square, Join::Bevel, &[]), &[(-9.0, 9.0)], &[(106.0, -6.0)]);
    check(&corner(Cap::Round, Join::Round, &[]), &[(106.0, -6.0)], &[(-9.0, 9.0), (109.0, -9.0)]);
    check(&corner(Cap::Butt, Join::Miter, &[10.0, 10.0]), &[(5.0, 0.0)], &[(15.0, 0.0)]);
    check(&corner(Cap::Butt, Join::Miter, &[0.0, 0.0]), &[(15.0, 0.0)], &[]);
    // A dash that ends or starts at the corner has no join.
    for dashes in [&[100.0, 5.0], &[95.0, 5.0]] {
        check(&corner(Cap::Butt, Join::Miter, dashes), &[(100.0, 50.0)], &[(105.0, -5.0)]);
    }
    // Lines leave no edges inside the paint.
    assert_eq!(corner(Cap::Butt, Join::Miter, &[]).locate(at(95.0, 0.0)), Location::Inside);
    for (limit, has_miter) in [(1.41, false), (1.42, true)] {
        let mut stroke = Stroke::new(20.0);
        stroke.miter_limit = limit;
        assert_eq!(paint("M0 0 L100 0 L100 100", stroke).contains(at(109.0, -9.0)), has_miter);
    }
}

#[test]
fn a_closed_subpath_joins_its_last_dash_to_its_first() {
    let dashed = |text, dashes| paint(text, style(2.0, Cap::Butt, Join::Miter, dashes));
    let tip = [(-0.9, -0.9)];
    check(&dashed("M0 0 h10 v10 h-10 z", &[7.0, 2.0]), &tip, &[(8.0, 0.0)]);
    check(&dashed("M0 0 h10 v10 h-10 z", &[50.0]), &tip, &[(5.0, 5.0)]);
    check(&dashed("M0 0 h10 v10 h-10 z", &[7.0, 3.0]), &[], &tip);
    check(&dashed("M0 0 h10 v10 h-10 v-10", &[7.0, 2.0]), &[], &tip);
}

#[test]
fn what_has_no_length_paints_its_caps() {
    for text in ["M5 5 z", "M5 5 h0", "M5 5 c0 0 0 0 0 0 z", "M0 0 M5 5 q0 0 0 0 M9 9"] {
        for dashes in [&[][..], &[1.0, 1.0], &[0.0, 1.0]] {
            let dot = |cap| paint(text, style(2.0, cap, Join::Miter, dashes));
            check(&dot(Cap::Butt), &[], &[(5.0, 5.0)]);
            check(&dot(Cap::Round), &[(5.0, 5.0), (4.3, 5.7)], &[(5.8, 5.8), (9.0, 9.0)]);
            check(&dot(Cap::Square), &[(6.0, 6.0), (4.0, 4.0)], &[(6.01, 5.0), (0.0, 0.0)]);
        }
    }
    // Dots face along the path, and there is none at its very end.
    let dots = paint("M0 0 L30 40", style(2.0, Cap::Square, Join::Miter, &[0.0, 10.0]));
    check(&dots, &[(0.0, 0.0), (5.8, 9.3)], &[(3.0, 4.0), (6.9, 8.9), (30.0, 40.0)]);
    check(&paint("M0 0 h10", style(0.0, Cap::Round, Join::Round, &[])), &[], &[(5.0, 0.0)]);
}

#[test]
fn a_circle_narrower_than_its_stroke_has_no_pinhole() {
    for (radius, turn) in
        [1.0, 0.999, 0.5, 0.1, 1e-5].into_iter().flat_map(|r| (0..12).map(move |t| (r, t)))
    {
        let (sin, cos) = (0.55 * f64::from(turn)).sin_cos();
        let (x, y, sweep) = (radius * cos, radius * sin, turn % 2);
        // Slightly short radii are scaled up, which makes both halves share their centre.
        let arc = format!("A{0} {0} 0 0 {sweep}", 0.99 * radius);
        let text =
            format!("M{} {} {arc} {} {} {arc} {0} {1} Z", 12.0 + x, 7.0 + y, 12.0 - x, 7.0 - y);
        let disc = paint(&text, style(2.0, Cap::Butt, JOINS[turn as usize % 3], &[]));
        let outer = 1.0 + radius;
        for step in -9..=9 {
            let along = outer * f64::from(step) / 10.0;
            check(&disc, &[(12.0 + along * cos, 7.0 + along * sin)], &[(12.0, 7.002 + outer)]);
        }
    }
}

#[test]
fn rounding_in_relative_commands_grows_no_miter() {
    let mut stroke = Stroke::new(0.2);
    stroke.miter_limit = 10.0;
    let path = Path::from_svg("M.1 .7 l.2 .1 l.4 .3 l-.7 .2 l.1 -.6 z").unwrap();
    assert_ne!(end_of(path.steps()[4]), at(0.1, 0.7));
    let relative = path.stroke(&stroke, 0.001, &Options::default()).unwrap();
    let absolute = paint("M.1 .7 L.3 .8 L.7 1.1 L0 1.3 z", stroke);
    for cell in 0..2500 {
        let query = at(f64::from(cell % 50) / 61.3 - 0.3, f64::from(cell / 50) / 61.3 + 0.3);
        assert_eq!(relative.contains(query), absolute.contains(query), "{query:?}");
    }
}

#[test]
fn dashes_do_not_drift_along_a_curve() {
    // 500 dashes go round a circle, and the last must end where it should.
    let dashes = [std::f64::consts::PI / 5.0];
    let text = "M100 0 A100 100 0 0 1 -100 0 A100 100 0 0 1 100 0";
    let ring = paint(text, style(1.0, Cap::Butt, Join::Miter, &dashes));
    let before_the_end =
        |length: f64| (100.0 * (length / 100.0).cos(), -100.0 * (length / 100.0).sin());
    check(&ring, &[before_the_end(dashes[0] + 1e-7)], &[before_the_end(dashes[0] - 1e-7)]);
}

#[test]
fn faults_are_named_before_any_drawing() {
    // Under this cap, a stroke that began to draw would fail for that reason instead.
    let mut capped = Options::default();
    capped.max_bytes = 20_000;
    let path = Path::from_svg("M0 0 H100 Q200 0 200 100").unwrap();
    let check = |stroke: Stroke<'_>, tolerance, status, words: &str| {
        let error = path.stroke(&stroke, tolerance, &capped).unwrap_err();
        assert!(error.status() == status && error.to_string().contains(words), "{error}");
    };
    let dashed = |cap, dashes| style(1.0, cap, Join::Miter, dashes);
    for dashes in [&[1e-4], &[1e-30], &[5e-324]] {
        check(dashed(Cap::Butt, dashes), 0.1, Status::Limit, "more than 1048576 dashes");
    }
    check(dashed(Cap::Round, &[1e-3]), 1e-6, Status::Limit, "over 16777216 vertices");
    check(Stroke::new(1e20), 0.1, Status::Limit, "too fine");
    check(Stroke::new(1.0), 0.0, Status::InvalidArgument, "tolerance");
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        check(Stroke::new(bad), 0.1, Status::InvalidArgument, "width");
        check(
            style(1.0, Cap::Butt, Join::Miter, &[1.0, bad]),
            0.1,
            Status::InvalidArgument,
            "dashes[1]",
        );
        let mut stroke = Stroke::new(1.0);
        stroke.miter_limit = bad;
        check(stroke, 0.1, Status::InvalidArgument, "miter_limit");
    }
}
