//! Lines, conics and cubics in one form, and a walk along them in steps that adapt to the curve.
//!
//! The direction of each is a quadratic Bézier curve of vectors, its hodograph. Tangents and the
//! control polygons of short parts come from the hodograph, and not from differences of points, so
//! they stay precise far from the origin and close to a cusp.

use super::vector::Vector;
use crate::base::Result;

/// A step of the parameter this short is taken whatever its error. Only a cusp needs one.
const SHORTEST_STEP: f64 = 1.0 / (1 << 26) as f64;
/// No tangent within a step is further from the chord than the angle of this 1 - cos, about 37°.
const WIDEST_TURN: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Degree {
    Line,
    /// With its weight. A quadratic is a conic of weight 1.
    Conic(f64),
    Cubic,
}

#[derive(Clone, Copy)]
pub(super) struct Bezier {
    pub from: Vector,
    pub to: Vector,
    hodograph: [Vector; 3],
    degree: Degree,
}

/// A point of a curve, and its unit tangent there.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub point: Vector,
    pub tangent: Vector,
}

impl Bezier {
    pub fn line(from: Vector, to: Vector) -> Self {
        Self { from, to, hodograph: [to - from; 3], degree: Degree::Line }
    }

    /// `legs` are the sides of the control polygon. The weight is at least 1/2.
    pub fn conic(from: Vector, legs: [Vector; 2], to: Vector, weight: f64) -> Self {
        let hodograph = [legs[0], (legs[0] + legs[1]) / (2.0 * weight), legs[1]];
        Self { from, to, hodograph, degree: Degree::Conic(weight) }
    }

    pub fn cubic([a, b, c, d]: [Vector; 4]) -> Self {
        Self { from: a, to: d, hodograph: [b - a, c - b, d - c], degree: Degree::Cubic }
    }

    pub fn is_line(&self) -> bool {
        self.degree == Degree::Line
    }

    /// Whether all the control points are the same.
    pub fn is_point(&self) -> bool {
        self.hodograph == [Vector::ZERO; 3]
    }

    /// How many times faster than its legs the curve can move.
    pub fn weight(&self) -> f64 {
        if let Degree::Conic(weight) = self.degree { weight } else { 1.0 }
    }

    /// The size of the longest leg.
    #[inline(never)]
    pub fn size(&self) -> f64 {
        self.hodograph.iter().fold(0.0, |most, leg| most.max(leg.magnitude()))
    }

    /// The blossom of the hodograph. With `a` equal to `b` it points along the tangent there.
    fn direction(&self, a: f64, b: f64) -> Vector {
        let [first, middle, last] = self.hodograph;
        first * ((1.0 - a) * (1.0 - b)) + middle * (a * (1.0 - b) + b * (1.0 - a)) + last * (a * b)
    }

    /// The blossom of a conic's denominator.
    fn denominator(&self, a: f64, b: f64) -> f64 {
        (1.0 - a) * (1.0 - b) + self.weight() * (a * (1.0 - b) + b * (1.0 - a)) + a * b
    }

    /// The legs of the control polygon of the part from `a` to `b`. A conic has no middle one.
    #[inline(always)]
    fn legs(&self, a: f64, b: f64) -> [Vector; 3] {
        match self.degree {
            Degree::Line => [self.hodograph[0] * (b - a), Vector::ZERO, Vector::ZERO],
            Degree::Conic(weight) => {
                // The part is a conic too, whose legs lie along the tangents at its ends.
                let share = (b - a) * weight / self.denominator(a, b);
                let leg = |t| self.direction(t, t) * (share / self.denominator(t, t));
                [leg(a), Vector::ZERO, leg(b)]
            }
            // The blossom at the part's two ends gives that part's own hodograph.
            Degree::Cubic => [(a, a), (a, b), (b, b)].map(|(s, t)| self.direction(s, t) * (b - a)),
        }
    }

    /// From the point at `a` to the point at `b`.
    #[inline(never)]
    pub fn chord(&self, a: f64, b: f64) -> Vector {
        let [first, middle, last] = self.legs(a, b);
        first + middle + last
    }

    /// The length of the derivative.
    #[inline(never)]
    pub fn speed(&self, t: f64) -> f64 {
        let factor = match self.degree {
            Degree::Line => 1.0,
            Degree::Conic(weight) => {
                2.0 * weight / (self.denominator(t, t) * self.denominator(t, t))
            }
            Degree::Cubic => 3.0,
        };
        self.direction(t, t).length() * factor
    }

    /// Where the curve stands still, this is the direction that it leaves in, or at its end the
    /// one that it arrives in.
    #[inline(never)]
    fn tangent(&self, t: f64) -> Vector {
        let [first, middle, last] = self.hodograph;
        let mut direction = if self.is_line() { first } else { self.direction(t, t) };
        // Where the first derivative vanishes, the second gives the direction, or else the third.
        if direction == Vector::ZERO {
            let change = self.direction(t, 1.0) - self.direction(t, 0.0);
            direction = if t < 1.0 { change } else { -change };
        }
        if direction == Vector::ZERO {
            direction = (last - middle) - (middle - first);
        }
        direction.unit()
    }

    #[inline(never)]
    pub fn sample(&self, t: f64) -> Sample {
        // The end is given and not computed, so that successive curves meet exactly.
        let point = if t == 1.0 { self.to } else { self.from + self.chord(0.0, t) };
        Sample { point, tangent: self.tangent(t) }
    }

    /// Visits the end of each step from `start` to `end`. The steps are short enough that the
    /// region between the normals at their ends, cut off `half_width` to each side, is within
    /// `tolerance` of what the normals between them sweep. The exception is a step across a cusp,
    /// which has almost no length and may turn by any angle; `visit` is told which those are.
    #[inline(never)]
    pub fn walk(
        &self,
        [start, end]: [f64; 2],
        half_width: f64,
        tolerance: f64,
        visit: &mut dyn FnMut(Sample, bool) -> Result<()>,
    ) -> Result<()> {
        let (mut at, mut tangent, mut stride) = (start, self.tangent(start), end - start);
        while at < end {
            // Share what is left evenly among steps of about the stride.
            let steps = ((end - at) / stride).ceil();
            let next = if steps > 1.0 { at + (end - at) / steps } else { end };
            let sample = self.sample(next);
            let tangents = [tangent, sample.tangent];
            let excess = self.step_error([at, next], tangents, half_width, tolerance);
            // The error grows with the square of the step, which predicts the best next try.
            let fits = excess <= 1.0;
            let growth = (0.97 / excess.max(0.1).sqrt()).max(0.125);
            let is_shortest = stride <= SHORTEST_STEP;
            stride = ((next - at).min(stride) * growth).max(SHORTEST_STEP);
            // A step that does not fit is tried again shorter, unless it can get no shorter.
            if fits || is_shortest {
                visit(sample, !fits)?;
                (at, tangent) = (next, sample.tangent);
            }
        }
        Ok(())
    }

    /// The error of one step of [`Self::walk`], as a share of what is allowed.
    fn step_error(
        &self,
        [a, b]: [f64; 2],
        ends: [Vector; 2],
        half_width: f64,
        tolerance: f64,
    ) -> f64 {
        let legs = self.legs(a, b);
        let chord = legs[0] + legs[1] + legs[2];
        let along = chord.unit();
        // Step 1: the curve's distance from the chord is a known share of its control points'.
        let share = match self.degree {
            Degree::Conic(_) => {
                let middle = self.denominator(a, b);
                middle / (middle + (self.denominator(a, a) * self.denominator(b, b)).sqrt())
            }
            _ => 0.75,
        };
        let sag = share * along.cross(legs[0]).abs().max(along.cross(legs[2]).abs());
        // Step 2: every tangent lies among the legs. A normal that leans by an angle falls short
        // of the half width by 1 - cos of it.
        let lean = |tangent: Vector| (tangent - along).dot(tangent - along) / 2.0;
        let middle = if legs[1] == Vector::ZERO { 0.0 } else { lean(legs[1].unit()) };
        let turn = lean(ends[0]).max(lean(ends[1])).max(middle);
        let mut excess = ((sag + half_width * turn) / tolerance).max(turn / WIDEST_TURN);
        // Step 3: near the centres of curvature, normals within the step stray past those at its
        // ends. That is sampled and not bounded, so it gets half of the tolerance.
        if excess <= 1.0 && half_width > 0.0 {
            for share in [0.25, 0.5, 0.75] {
                let t = a + (b - a) * share;
                let inner = Sample { point: self.chord(a, t), tangent: self.tangent(t) };
                excess = excess.max(2.0 * stray(inner, chord, ends, half_width) / tolerance);
            }
        }
        excess
    }
}

/// How far the normal at `inner` strays from between the normals at the ends of a step. The step
/// runs from the origin to `chord`, and `ends` are its tangents.
fn stray(inner: Sample, chord: Vector, ends: [Vector; 2], half_width: f64) -> f64 {
    // A point at some offset along the normal is between the two if it is past the first by the
    // same sign as it is before the second. Both distances are linear in the offset.
    let normal = inner.tangent.left();
    let (past, past_slope) = (ends[0].dot(inner.point), ends[0].dot(normal));
    let (before, before_slope) = (ends[1].dot(chord - inner.point), -ends[1].dot(normal));
    let at = |offset: f64| {
        let (past, before) = (past + offset * past_slope, before + offset * before_slope);
        // Outside, it has strayed by its distance to the nearer of the two normals.
        if (past < 0.0) == (before < 0.0) { 0.0 } else { past.abs().min(before.abs()) }
    };
    // The worst is at an end of the normal, or where it passes the crossing of the other two.
    let (gap, closing) = (past + before, past_slope + before_slope);
    let at_crossing = if gap.abs() < half_width * closing.abs() { at(-gap / closing) } else { 0.0 };
    at(half_width).max(at(-half_width)).max(at_crossing)
}
