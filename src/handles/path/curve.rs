//! Cuts one curve into equal steps of its parameter, as few as keep the chords within a tolerance.
//!
//! Over a step h, a curve strays from its chord by at most h²/8 times its greatest second
//! derivative (Wang's formula). That holds at cusps too, and gives the count before any point is
//! computed. kurbo evaluates the curves; its own `flatten` is not used, since it allocates
//! infallibly and its error is an estimate.

use kurbo::{Arc, CubicBez, ParamCurve, QuadBez, SvgArc, Vec2};

use super::{EllipticalArc, MAX_CURVE_SEGMENTS};
use crate::base::{Error, Result};
use crate::geom::Point;

/// The part of the tolerance that is left for rounding.
const ROUNDING_SHARE: f64 = 1.0 / 64.0;
/// Bounds the rounding of a computed point, as a share of the curve's greatest coordinate.
const ROUNDING_ERROR: f64 = 16.0 * f64::EPSILON;
/// Evaluating a curve that reaches further might overflow.
const MAX_MAGNITUDE: f64 = 1e300;

pub(super) struct Curve {
    pub from: Point,
    pub to: Point,
    /// At least 1.
    pub segments: usize,
    form: Form,
}

enum Form {
    Line,
    Quadratic(QuadBez),
    Cubic(CubicBez),
    /// The arc with `from` as its origin and `unit` as its unit of length.
    Arc {
        arc: Arc,
        unit: f64,
    },
}

impl Curve {
    pub fn line(from: Point, to: Point) -> Self {
        Self { from, to, segments: 1, form: Form::Line }
    }

    pub fn quadratic(points: [Point; 3], tolerance: f64) -> Result<Self> {
        let [a, b, c] = points.map(to_kurbo);
        let segments = count(2.0 * bend(a, b, c, tolerance), magnitude(&points), tolerance)?;
        let form = Form::Quadratic(QuadBez::new(a, b, c));
        Ok(Self { from: points[0], to: points[2], segments, form })
    }

    pub fn cubic(points: [Point; 4], tolerance: f64) -> Result<Self> {
        let [a, b, c, d] = points.map(to_kurbo);
        let sharpest = bend(a, b, c, tolerance).max(bend(b, c, d, tolerance));
        let segments = count(6.0 * sharpest, magnitude(&points), tolerance)?;
        let form = Form::Cubic(CubicBez::new(a, b, c, d));
        Ok(Self { from: points[0], to: points[3], segments, form })
    }

    pub fn arc(from: Point, given: EllipticalArc, tolerance: f64) -> Result<Self> {
        let EllipticalArc { radii, rotation, large, sweep, to } = given;
        // kurbo takes a radius under 1e-5 for 0, so measure in units of the smaller one.
        let unit = radii.x.abs().min(radii.y.abs());
        if unit == 0.0 || from == to {
            return Ok(Self::line(from, to));
        }
        let arc = Arc::from_svg_arc(&SvgArc {
            from: kurbo::Point::ZERO,
            to: kurbo::Point::new((to.x - from.x) / unit, (to.y - from.y) / unit),
            radii: Vec2::new(radii.x / unit, radii.y / unit),
            x_rotation: rotation,
            large_arc: large,
            sweep,
        });
        let is_sound = |arc: &Arc| {
            arc.center.is_finite() && arc.radii.is_finite() && arc.sweep_angle.is_finite()
        };
        let mut arc = arc.filter(is_sound).ok_or(Error::geometry(
            "the radii and the chord of the arc at command {} are too far apart in size",
        ))?;
        if large && arc.sweep_angle == 0.0 {
            // The ends are too close for their angles to differ.
            arc.sweep_angle = if sweep { std::f64::consts::TAU } else { -std::f64::consts::TAU };
        }
        let radius = arc.radii.x.max(arc.radii.y) * unit;
        let bend = radius / tolerance * arc.sweep_angle * arc.sweep_angle;
        let segments = count(bend, magnitude(&[from, to]) + 2.0 * radius, tolerance)?;
        Ok(Self { from, to, segments, form: Form::Arc { arc, unit } })
    }

    /// The end of each segment. The last is exactly `to`.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let inner = (1..self.segments).map(|step| self.at(step as f64 / self.segments as f64));
        inner.chain([self.to])
    }

    fn at(&self, parameter: f64) -> Point {
        let point = match &self.form {
            Form::Line => to_kurbo(self.from).lerp(to_kurbo(self.to), parameter),
            Form::Quadratic(curve) => curve.eval(parameter),
            Form::Cubic(curve) => curve.eval(parameter),
            Form::Arc { arc, unit } => to_kurbo(self.from) + arc.eval(parameter).to_vec2() * *unit,
        };
        Point::new(point.x, point.y)
    }
}

/// The segments for a curve whose second derivative is at most `bend` tolerances.
fn count(bend: f64, magnitude: f64, tolerance: f64) -> Result<usize> {
    if magnitude > MAX_MAGNITUDE {
        return Err(Error::limit("the curve at command {} reaches past 1e300"));
    }
    let segments = (bend / (8.0 * (1.0 - ROUNDING_SHARE))).sqrt().ceil();
    if segments <= 1.0 {
        Ok(1)
    } else if segments <= MAX_CURVE_SEGMENTS as f64
        && ROUNDING_ERROR * magnitude <= ROUNDING_SHARE * tolerance
    {
        Ok(segments as usize)
    } else {
        Err(Error::limit("the tolerance is too fine for the curve at command {}"))
    }
}

/// The length of the second difference, in tolerances.
fn bend(a: kurbo::Point, b: kurbo::Point, c: kurbo::Point, tolerance: f64) -> f64 {
    let Vec2 { x, y } = (c - b) - (b - a);
    Vec2::new(x / tolerance, y / tolerance).hypot2().sqrt()
}

fn magnitude(points: &[Point]) -> f64 {
    points.iter().fold(0.0, |most, point| most.max(point.x.abs()).max(point.y.abs()))
}

fn to_kurbo(point: Point) -> kurbo::Point {
    kurbo::Point::new(point.x, point.y)
}
