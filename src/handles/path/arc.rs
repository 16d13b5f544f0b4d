//! Arcs of ellipses: from SVG's radii and flags, from a bulge, or from a conic.
//!
//! An arc is held relative to its start and never by its centre, so a flat arc of a huge ellipse
//! keeps its precision. After an angle θ it is at `from + ahead·sin θ + inward·(1 - cos θ)`:
//!
//! ```text
//!     centre +
//!            ^ inward    .' to
//!            |        _.'
//!       from +----==-'--> ahead
//! ```

use super::bezier::Bezier;
use super::command::EllipticalArc;
use super::double_double::DoubleDouble;
use super::trigonometry::{angle_of, precise_sin_cos, sin_cos};
use super::vector::{Vector, position};

/// The first and the last step of a flattened arc are this much shorter than the others, because
/// their outer ends lie on the arc. It is 1 - (2 + √2)/4, rounded up.
const END_STEP_CUT: f64 = 0.15;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub from: Vector,
    /// With `inward`, a pair of conjugate radii of the ellipse.
    pub ahead: Vector,
    pub inward: Vector,
    /// From 0 to 2π, on the circle that the ellipse is an image of.
    pub sweep: f64,
}

impl Arc {
    /// The ends differ, and neither radius is 0. Gives nothing if one radius is too many times
    /// the other for a double.
    pub fn from_svg(from: Vector, given: &EllipticalArc) -> Option<Self> {
        let (to, radii) =
            (position(given.to), Vector::new(given.radii.x.abs(), given.radii.y.abs()));
        // The greater radius becomes 1, so that only the ratio of the two can underflow.
        let aspect = radii / radii.magnitude();
        if aspect.x == 0.0 || aspect.y == 0.0 {
            return None;
        }
        // Step 1: turn the chord into the ellipse's own axes. A circle has no axes to turn.
        let (mut x, mut y) = (DoubleDouble::sum(to.x, -from.x), DoubleDouble::sum(to.y, -from.y));
        let mut x_axis = Vector::new(1.0, 0.0);
        if radii.x != radii.y && given.rotation != 0.0 {
            let (sin, cos) = precise_sin_cos(given.rotation);
            (x, y) = (x * cos + y * sin, y * cos - x * sin);
            x_axis = Vector::new(cos.high, sin.high);
        }
        // Step 2: stretch the ellipse into a circle, and grow that until it spans the chord.
        let chord = Vector::new(x.high / aspect.x, y.high / aspect.y);
        let half_chord = chord.length() / 2.0;
        let radius = radii.magnitude().max(half_chord);
        // Step 3: find half the sweep. Near a half turn its cosine is the root of a difference
        // that cancels, which takes twice the precision.
        let sin = half_chord / radius;
        let cos_squared = if sin > 0.95 && half_chord < 1.01 * radii.magnitude() {
            let (x, y) = (x / radii.x, y / radii.y);
            (DoubleDouble::new(4.0) - x * x - y * y).high.max(0.0) / 4.0
        } else {
            1.0 - sin * sin
        };
        // The longer way round is more than a half turn, so half of it has a negative cosine.
        let cos = if given.large { -cos_squared.sqrt() } else { cos_squared.sqrt() };
        // Step 4: take the radii along and across the chord back to the path's coordinates.
        let restore = |unit: Vector| {
            x_axis * (unit.x * aspect.x * radius) + x_axis.left() * (unit.y * aspect.y * radius)
        };
        let along = chord.unit();
        let across = if given.sweep { along.left() } else { -along.left() };
        Some(Self::over_chord(from, restore(along), restore(across), sin, cos))
    }

    /// The ends differ, and the bulge is not 0.
    pub fn from_bulge(from: Vector, bulge: f64, to: Vector) -> Self {
        // The bulge is the tangent of a quarter of the sweep. Its reciprocal gives the same sine.
        let is_large = bulge.abs() > 1.0;
        let tangent = if is_large { 1.0 / bulge.abs() } else { bulge.abs() };
        let square = tangent * tangent;
        let (sin, cos) = (2.0 * tangent / (1.0 + square), (1.0 - square) / (1.0 + square));
        // The chord is twice the radius times the sine of half the sweep.
        let along = (to - from) / (2.0 * sin);
        let across = along.left() * bulge.signum();
        Self::over_chord(from, along, across, sin, if is_large { -cos } else { cos })
    }

    /// A weight between 0 and 1 is the cosine of half the sweep.
    pub fn from_conic([from, control, to]: [Vector; 3], weight: f64) -> Self {
        let (first, second) = (control - from, to - control);
        let sin_squared = (1.0 - weight) * (1.0 + weight);
        let sin = sin_squared.sqrt();
        let inward = first + (second - first) / (2.0 * sin_squared);
        Self { from, ahead: first * (weight / sin), inward, sweep: 2.0 * angle_of(sin, weight) }
    }

    /// `along` is the radius parallel to the chord, and `across` its conjugate on the side that
    /// the arc turns to. `sin` and `cos` are of half the sweep.
    #[inline(never)]
    fn over_chord(from: Vector, along: Vector, across: Vector, sin: f64, cos: f64) -> Self {
        // Turning the pair back by half the sweep takes it from the arc's middle to its start.
        let (ahead, inward) = (along * cos - across * sin, along * sin + across * cos);
        Self { from, ahead, inward, sweep: 2.0 * angle_of(sin, cos) }
    }

    /// Bounds on the distance to any point of the arc: from the centre, and from the start.
    pub fn radius_and_reach(&self) -> (f64, f64) {
        let (ahead, inward) = (self.ahead.length(), self.inward.length());
        let scale = ahead.max(inward).max(f64::MIN_POSITIVE);
        // The major radius is the greater singular value of the pair of conjugate radii.
        let (a, b) = (self.ahead / scale, self.inward / scale);
        let major = ((a + b.left()).length() + (a - b.left()).length()) / 2.0 * scale;
        // A flat arc of a long ellipse may stay much nearer to the centre than that.
        let radius = major.min(inward + ahead * self.sweep);
        let reach = ahead * self.sweep + inward * (self.sweep * self.sweep / 2.0);
        (radius, reach.min(2.0 * radius))
    }

    /// How many segments [`Self::vertex`] needs to stay within `tolerance`: a whole number.
    /// `radius` bounds the arc's distance from its centre.
    #[inline(never)]
    pub fn segments(&self, radius: f64, tolerance: f64) -> f64 {
        // One chord is off by at most radius × sweep² / 8.
        if radius * self.sweep * self.sweep <= 8.0 * tolerance {
            return 1.0;
        }
        // With the vertices moved out by k = step²/16 radii, a chord dips in by under k + 2k².
        let step = 4.0 * (tolerance / (radius + 2.0 * tolerance)).sqrt();
        (self.sweep / step + 2.0 * END_STEP_CUT).ceil().max(2.0)
    }

    /// A vertex between the ends. It lies outside the arc by as much as the chords dip inside,
    /// which takes √2 times fewer segments than vertices on the arc would.
    #[inline(never)]
    pub fn vertex(&self, index: usize, segments: usize) -> Vector {
        debug_assert!(0 < index && index < segments);
        let step = self.sweep / (segments as f64 - 2.0 * END_STEP_CUT);
        let (sin, versine) = sin_versine((index as f64 - END_STEP_CUT) * step);
        // The point is moved away from the centre by this share of its radius.
        let outward = step * step / 16.0;
        let inward = versine - outward * (1.0 - versine);
        self.from + (self.ahead * (sin + outward * sin) + self.inward * inward)
    }

    /// The same arc as conics of at most a quarter turn each. The last ends exactly at `to`.
    pub fn conics(self, to: Vector) -> impl Iterator<Item = Bezier> {
        // The limits are just over whole quarter turns, so that rounding adds no conic to those.
        let count = 1 + [1.6, 3.2, 4.8].iter().filter(|&&angle| self.sweep > angle).count();
        let step = self.sweep / count as f64;
        let (sin, weight) = sin_cos(step / 2.0);
        // The point at the end of a conic, and the leg of its control polygon there.
        let end = move |index: usize| {
            let (along, versine) = sin_versine(step * index as f64);
            let point = self.from + (self.ahead * along + self.inward * versine);
            let leg = (self.ahead * (1.0 - versine) + self.inward * along) * (sin / weight);
            (if index == count { to } else { point }, leg)
        };
        (0..count).map(move |index| {
            let ((from, first), (to, second)) = (end(index), end(index + 1));
            Bezier::conic(from, [first, second], to, weight)
        })
    }
}

/// sin θ and 1 - cos θ, from the half angle so that nothing cancels.
#[inline(never)]
fn sin_versine(angle: f64) -> (f64, f64) {
    let (sin, cos) = sin_cos(angle / 2.0);
    (2.0 * sin * cos, 2.0 * sin * sin)
}
