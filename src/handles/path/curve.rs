//! One command's curve, and how it is cut into segments within a tolerance.
//!
//! A Bézier curve is cut into equal steps of its parameter. Over a step h, it strays from its chord
//! by at most h²/8 times its greatest second derivative (Wang's formula). That holds at cusps too,
//! and gives the count before any point is computed.

use super::arc::Arc;
use super::bezier::{Bezier, Sample};
use super::command::EllipticalArc;
use super::vector::{Vector, point_at, position};
use crate::base::{Buf, Error, Result};
use crate::geom::{Point, are_finite, greater};

/// The most segments that one curve may flatten to.
pub const MAX_CURVE_SEGMENTS: usize = 1 << 20;

/// The part of the tolerance that is left for rounding.
const ROUNDING_SHARE: f64 = 1.0 / 64.0;
/// Bounds the rounding of a computed point, as a share of the curve's greatest coordinate.
const ROUNDING_ERROR: f64 = 16.0 * f64::EPSILON;
/// Evaluating a curve that reaches further might overflow.
pub(super) const MAX_MAGNITUDE: f64 = 1e300;

pub(super) const TOO_FINE: Error =
    Error::limit("the tolerance is too fine for the curve at command {}");
const TOO_FAR: Error = Error::limit("the curve at command {} reaches past 1e300");

pub(super) struct Curve {
    pub from: Vector,
    pub to: Vector,
    /// At least 1. For a hyperbola it is an estimate.
    pub segments: usize,
    form: Form,
}

enum Form {
    Line,
    /// With the control points between the ends.
    Quadratic(Vector),
    Cubic(Vector, Vector),
    Arc(Arc),
    Hyperbola(Bezier),
}

impl Curve {
    #[inline]
    pub fn line(from: Vector, to: Vector) -> Self {
        Self { from, to, segments: 1, form: Form::Line }
    }

    #[inline(never)]
    pub fn quadratic(points: [Vector; 3], tolerance: f64) -> Result<Self> {
        let ([a, b, c], magnitude) = (points, magnitude(&points)?);
        // A quadratic's second derivative is twice its second difference.
        let segments = wang_count(2.0 * bend(a, b, c, tolerance), magnitude, tolerance)?;
        Ok(Self { from: a, to: c, segments, form: Form::Quadratic(b) })
    }

    #[inline]
    pub fn cubic(points: [Vector; 4], tolerance: f64) -> Result<Self> {
        let ([a, b, c, d], magnitude) = (points, magnitude(&points)?);
        // A cubic's is greatest at an end, where it is six times the second difference there.
        let sharpest = greater(bend(a, b, c, tolerance), bend(b, c, d, tolerance));
        let segments = wang_count(6.0 * sharpest, magnitude, tolerance)?;
        Ok(Self { from: a, to: d, segments, form: Form::Cubic(b, c) })
    }

    pub fn conic(points: [Vector; 3], weight: f64, tolerance: f64) -> Result<Self> {
        let ([a, b, c], magnitude) = (points, magnitude(&points)?);
        // The weight says which conic it is: a line, an ellipse, a parabola or a hyperbola.
        if weight < 0.0 {
            Err(Error::geometry("the conic at command {} has a negative weight"))
        } else if weight == 0.0 {
            Ok(Self::line(a, c))
        } else if weight < 1.0 {
            Self::of_arc(Arc::from_conic(points, weight), c, tolerance)
        } else if weight == 1.0 {
            Self::quadratic(points, tolerance)
        } else {
            // The middle of the curve is bend / 2(1 + weight) from the control point. Once that
            // is lost in the tolerance, more weight would only cost precision.
            let bend = bend(a, b, c, tolerance);
            let weight = weight.min(1.0 + 128.0 * bend);
            let segments = wang_count(4.0 * bend / (1.0 + 1.0 / weight), magnitude, tolerance)?;
            let form = Form::Hyperbola(Bezier::conic(a, [b - a, c - b], c, weight));
            Ok(Self { from: a, to: c, segments, form })
        }
    }

    /// The arc does not end at `from`.
    pub fn arc(from: Vector, given: &EllipticalArc, tolerance: f64) -> Result<Self> {
        let to = position(given.to);
        // SVG draws an arc that has a radius of 0 as a line.
        if given.radii.x == 0.0 || given.radii.y == 0.0 {
            return Ok(Self::line(from, to));
        }
        magnitude(&[from, to])?;
        match Arc::from_svg(from, given) {
            Some(arc) => Self::of_arc(arc, to, tolerance),
            None => {
                Err(Error::geometry("the radii of the arc at command {} are too far apart in size"))
            }
        }
    }

    pub fn bulge(from: Vector, bulge: f64, to: Vector, tolerance: f64) -> Result<Self> {
        // Such a bulge is under the rounding of the ends, and its radius might overflow.
        if bulge.abs() < 1e-30 || from == to {
            return Ok(Self::line(from, to));
        }
        Self::of_arc(Arc::from_bulge(from, bulge, to), to, tolerance)
    }

    #[inline(never)]
    fn of_arc(arc: Arc, to: Vector, tolerance: f64) -> Result<Self> {
        // The radii overflow if the arc is nearly a whole turn of a vast ellipse.
        if !are_finite(&[point_at(arc.ahead), point_at(arc.inward)]) {
            return Err(TOO_FAR);
        }
        // Rounding grows with the coordinates that the arc reaches, and not with its radius.
        let (radius, reach) = arc.radius_and_reach();
        let reach = Vector::new(magnitude(&[arc.from, to])? + reach, 0.0);
        let magnitude = magnitude(&[reach])?;
        let segments =
            checked_count(arc.segments(radius, usable(tolerance)), magnitude, tolerance)?;
        Ok(Self { from: arc.from, to, segments, form: Form::Arc(arc) })
    }

    /// Appends the end of each segment. The last is exactly `to`.
    #[inline(never)]
    pub fn flatten(&self, tolerance: f64, out: &mut Buf<Point>) -> Result<()> {
        let (from, to, segments) = (self.from, self.to, self.segments);
        if let (Form::Hyperbola(conic), 2..) = (&self.form, segments) {
            // A hyperbola bends mostly near its middle, so equal steps would be wasteful.
            let mut append = |end: Sample, _| Ok(out.push(point_at(end.point))?);
            return conic.walk([0.0, 1.0], 0.0, usable(tolerance), &mut append);
        }
        // Every place starts as the end, and all but the last are then written over.
        let first = out.len();
        out.resize(first + segments, point_at(to))?;
        for (index, place) in (1..segments).zip(&mut out[first..]) {
            let t = index as f64 / segments as f64;
            let s = 1.0 - t;
            // The Bernstein form, by Horner's rule in t.
            *place = point_at(match self.form {
                Form::Quadratic(control) => from * (s * s) + (control * (s * 2.0) + to * t) * t,
                Form::Cubic(first, second) => {
                    let rest = first * (s * s * 3.0) + (second * (s * 3.0) + to * t) * t;
                    from * (s * s * s) + rest * t
                }
                Form::Arc(ref arc) => arc.vertex(index, segments),
                Form::Line | Form::Hyperbola(_) => to,
            });
        }
        Ok(())
    }

    /// Visits the one to four Bézier curves that make up this curve.
    #[inline(never)]
    pub fn for_each_bezier(&self, visit: &mut dyn FnMut(Bezier) -> Result<()>) -> Result<()> {
        let (from, to) = (self.from, self.to);
        visit(match self.form {
            Form::Line => Bezier::line(from, to),
            Form::Quadratic(control) => {
                Bezier::conic(from, [control - from, to - control], to, 1.0)
            }
            Form::Cubic(first, second) => Bezier::cubic([from, first, second, to]),
            Form::Hyperbola(conic) => conic,
            // The sweep underflows where the radius is vast beside the chord.
            Form::Arc(arc) if arc.sweep < 1e-100 => Bezier::line(from, to),
            Form::Arc(arc) => return arc.conics(to).try_for_each(visit),
        })
    }
}

/// What is left of the tolerance after rounding, and after capping a conic's weight.
fn usable(tolerance: f64) -> f64 {
    tolerance * (1.0 - 1.25 * ROUNDING_SHARE)
}

/// Whether the rounding of points of this magnitude fits in its share of the tolerance.
pub(super) fn can_resolve(magnitude: f64, tolerance: f64) -> bool {
    ROUNDING_ERROR * magnitude <= ROUNDING_SHARE * tolerance
}

/// The segments for a curve whose second derivative is at most `bend` tolerances.
#[inline(never)]
fn wang_count(bend: f64, magnitude: f64, tolerance: f64) -> Result<usize> {
    checked_count((bend / (8.0 * (1.0 - ROUNDING_SHARE))).sqrt().ceil(), magnitude, tolerance)
}

fn checked_count(segments: f64, magnitude: f64, tolerance: f64) -> Result<usize> {
    // One segment has no computed point, so rounding cannot spoil it. NaN is refused.
    if segments <= 1.0 {
        Ok(1)
    } else if segments <= MAX_CURVE_SEGMENTS as f64 && can_resolve(magnitude, tolerance) {
        Ok(segments as usize)
    } else {
        Err(TOO_FINE)
    }
}

/// The length of the second difference, in tolerances.
fn bend(a: Vector, b: Vector, c: Vector, tolerance: f64) -> f64 {
    let difference = ((c - b) - (b - a)) / tolerance;
    difference.dot(difference).sqrt()
}

/// The greatest coordinate, which is at most [`MAX_MAGNITUDE`].
fn magnitude(points: &[Vector]) -> Result<f64> {
    let most = points.iter().fold(0.0, |most, point| greater(point.magnitude(), most));
    if most > MAX_MAGNITUDE { Err(TOO_FAR) } else { Ok(most) }
}
