//! Arcs at tolerances near the precision of their coordinates. Each has a centre that is known
//! exactly, so the expected answers have no error of their own to speak of.

use std::f64::consts::TAU;

use polyloc::{Options, Path, Point, Polygon};

use crate::at;

fn fill(text: &str, tolerance: f64) -> Polygon {
    let options = crate::common::options(polyloc::Method::Scan, polyloc::FillRule::NonZero);
    Path::from_svg(text).unwrap().fill(tolerance, &options).unwrap()
}

/// The ellipse has this centre, and these two conjugate radii, of which the shorter is `minor` long.
#[track_caller]
fn check_ellipse(text: &str, tolerance: f64, centre: Point, [u, v]: [Point; 2], minor: f64) {
    let polygon = fill(text, tolerance);
    for step in 0..7 {
        let (sin, cos) = (0.3 + TAU * f64::from(step) / 7.0).sin_cos();
        let scaled = |by: f64| {
            at(centre.x + (u.x * cos + v.x * sin) * by, centre.y + (u.y * cos + v.y * sin) * by)
        };
        assert!(polygon.contains(scaled(1.0 - tolerance / minor)), "{text}, step {step}");
        assert!(!polygon.contains(scaled(1.0 + tolerance / minor)), "{text}, step {step}");
    }
}

#[track_caller]
fn check_circle(text: &str, tolerance: f64, centre: Point, radius: f64) {
    check_ellipse(text, tolerance, centre, [at(radius, 0.0), at(0.0, radius)], radius);
}

#[test]
fn half_arcs_keep_their_centre() {
    assert!(fill("M0 0 A6.5 6.5 0 0 1 5 12 Z", 1e-8).contains(at(8.99999995, 6.0)));
    for (x, y, diameter) in [(5.0, 12.0, 13.0), (-20.0, 21.0, 29.0), (15.0, -8.0, 17.0)] {
        let r = diameter / 2.0;
        let text = format!("M0 0 A{r} {r} 0 0 1 {x} {y} A{r} {r} 33 1 1 0 0");
        check_circle(&text, 1e-9 * r, at(x / 2.0, y / 2.0), r);
    }
    for shape in ["5 10 0", "10 5 90", "10 5 -270", "5 10 180"] {
        let text = format!("M3 8 A{shape} 0 0 -3 -8 A{shape} 0 0 3 8");
        check_ellipse(&text, 1e-8, at(0.0, 0.0), [at(5.0, 0.0), at(0.0, 10.0)], 5.0);
    }
}

#[test]
fn a_radius_one_ulp_too_long_moves_the_centre() {
    let (radius, ulp) = (6.5_f64.next_up(), 6.5_f64.next_up() - 6.5);
    let shift = (13.0 * ulp).sqrt() / 13.0;
    let text = format!("M0 0 A{radius} {radius} 0 0 1 5 12 A{radius} {radius} 0 1 1 0 0");
    check_circle(&text, 1e-8, at(2.5 - 12.0 * shift, 6.0 + 5.0 * shift), radius);
}

#[test]
fn short_radii_are_scaled_up() {
    for r in ["1", "5.2", "1e-7", "1e-300"] {
        let text = format!("M0 0 A{r} {r} 0 0 1 10 3 A{r} {r} 0 1 1 0 0");
        check_circle(&text, 1e-8, at(5.0, 1.5), 109.0_f64.sqrt() / 2.0);
    }
    // The chord is a diameter, and its conjugate follows from the ratio of the radii.
    let (sin, cos) = 45.0_f64.to_radians().sin_cos();
    let (x, y) = (5.0 * cos + 1.5 * sin, 1.5 * cos - 5.0 * sin);
    let conjugate = at(-2.0 * y * cos - x / 2.0 * sin, -2.0 * y * sin + x / 2.0 * cos);
    let text = "M0 0 A2 1 45 0 1 10 3 A2 1 45 0 1 0 0";
    check_ellipse(text, 1e-8, at(5.0, 1.5), [at(5.0, 1.5), conjugate], (x / 2.0).hypot(y));
}

#[test]
fn huge_radii_give_flat_arcs() {
    for (radius, tolerance) in [(1e8, 1e-5), (1e8, 1e-8), (1e11, 1e-10)] {
        let polygon = fill(&format!("M0 0 A{radius} {radius} 0 0 1 100 0 V1 H0"), tolerance);
        for x in [1.0, 20.0, 50.0, 77.0] {
            let y = -x * (100.0 - x) / (2.0 * radius);
            assert!(
                polygon.contains(at(x, y + tolerance)) && !polygon.contains(at(x, y - tolerance))
            );
        }
    }
    for radii in ["1e20 1e20", "1e308 1e308", "1e30 1"] {
        let polygon = fill(&format!("M0 0 A{radii} 0 0 1 100 0 V1 H0"), 1e-9);
        assert!(polygon.contains(at(50.0, 1e-9)) && !polygon.contains(at(50.0, -1e-9)));
    }
}

#[test]
fn an_arc_to_its_own_start_is_left_out() {
    for text in ["M5 5 A1 1 0 1 1 5 5", "M5 5 a0 0 0 0 0 0 0"] {
        assert!(!fill(text, 0.1).contains(at(5.0, 5.0)));
        let segments = Path::from_svg(text).unwrap().segments(0.1, &Options::default()).unwrap();
        assert!(!segments.hit(at(5.0, 5.0), 10.0));
    }
}
