//! Flattened paths against the curves' own formulas.

use std::f64::consts::{PI, TAU};

use polyloc::Command::{self, Arc, Close, Cubic, Line, Move, Quadratic};
use polyloc::{
    EllipticalArc, FillRule, Method, Options, Path, PathStep, Point, Polygon, Segments, Status,
};
use proptest::prelude::*;

use crate::at;
use crate::common::{self, options, seeded};

pub fn de_casteljau(points: &[Point], t: f64) -> Point {
    let mix = |p: &[Point]| at(p[0].x + (p[1].x - p[0].x) * t, p[0].y + (p[1].y - p[0].y) * t);
    match points {
        [only] => *only,
        _ => de_casteljau(&points.windows(2).map(mix).collect::<Vec<_>>(), t),
    }
}

/// Each point of the curve is near the stroke, and the stroke's nearest points are near the curve.
fn check_follows(commands: &[Command], tolerance: f64, curve: impl Fn(f64) -> Point) {
    let stroke = Segments::from_path(commands, tolerance, &Options::default()).unwrap();
    check_segments_follow(&stroke, tolerance, curve);
}

fn check_segments_follow(stroke: &Segments, tolerance: f64, curve: impl Fn(f64) -> Point) {
    let samples: Vec<_> = (0..=2000).map(|step| curve(f64::from(step) / 2000.0)).collect();
    assert!(samples.iter().all(|&sample| stroke.hit(sample, tolerance)));
    let chords: Vec<_> = samples.windows(2).flatten().copied().collect();
    let fine = Segments::new(&chords, None, &Options::default()).unwrap();
    for (a, b) in samples.iter().zip(samples.iter().rev()).step_by(50) {
        let found = stroke.closest(at(2.0 * a.x - b.x, 3.0 * a.y - b.y), f64::INFINITY).unwrap();
        assert!(fine.hit(found.point, 1.05 * tolerance));
        assert_eq!(found.edge, 1);
    }
}

pub fn conic_at(p: &[Point], weight: f64, t: f64) -> Point {
    let (a, b, c) = ((1.0 - t) * (1.0 - t), 2.0 * weight * t * (1.0 - t), t * t);
    let mix = |axis: fn(&Point) -> f64| {
        (a * axis(&p[0]) + b * axis(&p[1]) + c * axis(&p[2])) / (a + b + c)
    };
    at(mix(|point| point.x), mix(|point| point.y))
}

fn flattened(from: Point, step: PathStep, tolerance: f64) -> Segments {
    Path::new([Move(from).into(), step]).unwrap().segments(tolerance, &Options::default()).unwrap()
}

fn scale() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1e-9, 1e9, 1e-100, 1e100])
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A coarse lattice gives cusps, loops and curves that double back along a line.
    #[test]
    fn beziers(points in prop::collection::vec(common::shapes::lattice_point(2), 3..=4), scale in scale(), tolerance in 0.001..0.5) {
        let p: Vec<_> = points.iter().map(|p| at(p.x * scale, p.y * scale)).collect();
        let curve = if p.len() == 3 { Quadratic(p[1], p[2]) } else { Cubic(p[1], p[2], p[3]) };
        check_follows(&[Move(p[0]), curve], tolerance * scale, |t| de_casteljau(&p, t));
    }

    #[test]
    fn conics(points in prop::collection::vec(common::shapes::lattice_point(2), 3), scale in scale(), tolerance in 0.001..0.5,
              weight in prop::sample::select(vec![0.0, 1e-20, 0.1, 0.707, 1.0 - 1e-16, 1.0, 1.0 + 1e-15, 2.0, 30.0, 1e9])) {
        let p: Vec<_> = points.iter().map(|p| at(p.x * scale, p.y * scale)).collect();
        let stroke = flattened(p[0], PathStep::Conic { control: p[1], to: p[2], weight }, tolerance * scale);
        check_segments_follow(&stroke, tolerance * scale, |t| conic_at(&p, weight, t));
    }

    #[test]
    fn bulges(start in 0.0..TAU, turn in -6.2..6.2_f64, scale in scale(), tolerance in 0.001..0.5) {
        let curve = |t: f64| at(scale * (start + turn * t).cos(), scale * (2.0 + (start + turn * t).sin()));
        let step = PathStep::Bulge { bulge: (turn / 4.0).tan(), to: curve(1.0) };
        check_segments_follow(&flattened(curve(0.0), step, tolerance * scale), tolerance * scale, curve);
    }

    #[test]
    fn arcs(radii in [0.2..3.0, 0.2..3.0], rotation in -7.0..7.0_f64, start in 0.0..TAU, turn in -6.2..6.2_f64,
            scale in scale(), tolerance in 0.001..0.5) {
        let radii = at(radii[0] * scale, radii[1] * scale);
        let curve = |t: f64| {
            let (x, y) = (radii.x * (start + turn * t).cos(), radii.y * (start + turn * t).sin());
            at(scale + x * rotation.cos() - y * rotation.sin(), x * rotation.sin() + y * rotation.cos())
        };
        let arc = EllipticalArc { radii, rotation, large: turn.abs() > PI, sweep: turn > 0.0, to: curve(1.0) };
        check_follows(&[Move(curve(0.0)), Arc(arc)], tolerance * scale, curve);
    }
}

fn arc(radius: f64, large: bool, to: Point) -> Command {
    Arc(EllipticalArc { radii: at(radius, radius), rotation: 0.0, large, sweep: true, to })
}

#[test]
fn arcs_follow_svg_where_the_radii_do_not_fit() {
    let half_circle = |t: f64| at((PI * t).cos(), (PI * t).sin());
    for radius in [1.0, 0.5, -0.5, 1e-9, 1e-300, 5e-324] {
        check_follows(&[Move(at(1.0, 0.0)), arc(radius, false, at(-1.0, 0.0))], 1e-3, half_circle);
    }
    let straight = [Move(at(1.0, 0.0)), arc(0.0, false, at(-1.0, 0.0))];
    check_follows(&straight, 1e-3, |t| at(1.0 - 2.0 * t, 0.0));
    for gap in [1e-6, 1e-17, 1e-40] {
        let whole = [Move(at(1.0, 0.0)), arc(1.0, true, at(1.0, -gap))];
        check_follows(&whole, 1e-3, |t| half_circle(2.0 * t));
    }
}

#[test]
fn the_fill_rule_decides_nested_subpaths() {
    let circle =
        |r: f64| [Move(at(r, 0.0)), arc(r, false, at(-r, 0.0)), arc(r, false, at(r, 0.0)), Close];
    let commands = [circle(2.0), circle(1.0)].concat();
    for (rule, is_centre_filled) in [(FillRule::EvenOdd, false), (FillRule::NonZero, true)] {
        let polygon = Polygon::from_path(&commands, 1e-3, &options(Method::Auto, rule)).unwrap();
        assert_eq!(polygon.contains(at(0.0, 0.0)), is_centre_filled);
        assert!(polygon.contains(at(1.2, 1.2)) && !polygon.contains(at(1.42, 1.42)));
    }
}

#[test]
fn only_a_close_closes_a_stroke() {
    let open = [Move(at(9.0, 9.0)), Move(at(0.0, 0.0)), Line(at(4.0, 0.0)), Line(at(4.0, 4.0))];
    let closed = [&open[..], &[Close, Line(at(0.0, -4.0))]].concat();
    let stroke = |commands| Segments::from_path(commands, 0.1, &Options::default()).unwrap();
    assert!(!stroke(&open).hit(at(2.0, 2.0), 1.9) && !stroke(&open).hit(at(9.0, 9.0), 1.0));
    assert!(stroke(&closed).hit(at(2.0, 2.0), 0.0) && stroke(&closed).hit(at(0.0, -2.0), 0.0));
    assert_eq!(stroke(&closed).nearest(at(2.0, 2.0)), 4);
    assert!(Polygon::from_path(&open, 0.1, &Options::default()).unwrap().contains(at(2.0, 2.0)));
}

#[test]
fn faults_are_named_before_any_flattening() {
    // Under this cap, a path that reached its allocations would fail for that reason instead.
    let mut capped = Options::default();
    capped.max_bytes = 1;
    let check = |commands: &[Command], tolerance, status, words: &str| {
        let filled = Polygon::from_path(commands, tolerance, &capped).unwrap_err();
        for error in [filled, Segments::from_path(commands, tolerance, &capped).unwrap_err()] {
            assert_eq!(error.status(), status, "{error}");
            assert!(error.to_string().contains(words), "{error}");
        }
    };
    let (start, end) = (Move(at(0.0, 0.0)), at(2.0, 0.0));
    let bow = Quadratic(at(1.0, 1.0), end);
    for curve in [bow, Cubic(at(0.0, 1.0), at(2.0, 1.0), end), arc(1.0, true, end)] {
        for tolerance in [1e-14, 1e-300, 5e-324] {
            check(&[start, curve], tolerance, Status::Limit, "too fine for the curve at command 1");
        }
    }
    check(&[start, bow].repeat(1000), 1e-10, Status::Limit, "need over");
    check(&[start, Quadratic(at(f64::MAX, f64::MIN), end)], 1.0, Status::Limit, "reaches past");
    let needle = EllipticalArc {
        radii: at(1e-300, 1e300),
        rotation: 0.0,
        large: true,
        sweep: true,
        to: end,
    };
    check(&[start, Arc(needle)], 1.0, Status::InvalidGeometry, "too far apart");
    check(&[start, bow, Line(at(f64::NAN, 0.0))], 1.0, Status::InvalidGeometry, "command 2");
    check(&[bow], 1.0, Status::InvalidArgument, "begin with a move");
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        check(&[start, bow], tolerance, Status::InvalidArgument, "tolerance");
    }
}

#[test]
fn a_conic_is_pulled_by_its_weight() {
    let fill = |weight| {
        let conic = PathStep::Conic { control: at(50.0, 100.0), to: at(100.0, 0.0), weight };
        Path::new([Move(at(0.0, 0.0)).into(), conic, Close.into()])?.fill(0.01, &Options::default())
    };
    assert!(
        fill(2.0).unwrap().contains(at(50.0, 60.0)) && !fill(1.0).unwrap().contains(at(50.0, 60.0))
    );
    assert!(fill(1e300).unwrap().contains(at(50.0, 99.9)));
    let error = fill(-1.0).unwrap_err();
    assert_eq!((error.status(), error.elements()), (Status::InvalidGeometry, &[1][..]));
}
