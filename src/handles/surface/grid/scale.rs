//! Turns one coordinate into whole steps: pixels on the ground, and levels in height.

use super::super::triangle::clamp;
use crate::base::plain;
use crate::geom::greater;

/// In steps, more than all the rounding in measuring points and interpolating between them.
pub(super) const MARGIN: f64 = 1e-6;

/// Its steps never fall as the coordinate rises, whatever the rounding. So a point in a range has
/// a step in the range of steps.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Scale {
    pub low: f64,
    pub high: f64,
    origin: f64,
    steps_per_unit: f64,
    /// The length of a step, or 0 if there is only one.
    pub unit: f64,
}

plain!(Scale { low, high, origin, steps_per_unit, unit });

impl Scale {
    /// Whether a range of this length can be divided into steps without overflow or underflow.
    #[inline]
    pub fn can_divide(length: f64) -> bool {
        (1e-140..1e140).contains(&length)
    }

    /// Steps of length `unit` from `low` on. If that is 0, everything is at step 0.
    #[inline(never)]
    pub fn new(low: f64, high: f64, unit: f64) -> Self {
        // Adding 0 turns -0 into 0, which minima and maxima do not tell apart.
        let (low, high, is_divided) = (low + 0.0, high + 0.0, unit > 0.0);
        // This divides by zero in neither case, even if both arms are computed.
        let steps_per_unit = f64::from(u8::from(is_divided)) / if is_divided { unit } else { 1.0 };
        Self { low, high, origin: if is_divided { low } else { 0.0 }, steps_per_unit, unit }
    }

    #[inline(always)]
    pub fn clamp(&self, value: f64) -> f64 {
        clamp(value, self.low, self.high)
    }

    /// A finite coordinate in steps, not rounded down. Very far ones are brought nearer.
    #[inline(always)]
    pub fn measure(&self, value: f64) -> f64 {
        clamp((value - self.origin) * self.steps_per_unit, -1e30, 1e30)
    }

    /// The step of the nearest value in the range.
    #[inline(always)]
    pub fn step(&self, value: f64) -> u32 {
        ((self.clamp(value) - self.origin) * self.steps_per_unit) as i32 as u32
    }

    /// At most the squared distance from a measured value to the stretch between two steps.
    #[inline(always)]
    pub fn square_distance(&self, measured: f64, from: u32, to: u32) -> f64 {
        let outside = greater(f64::from(from) - measured, measured - f64::from(to));
        // The gap is shortened by more than the rounding of the measure.
        let gap = greater(outside * (1.0 - 1e-9) - MARGIN, 0.0) * self.unit;
        gap * gap
    }

    /// Whether a scale from saved bytes gives only steps below `count`.
    #[inline(never)]
    pub fn is_valid(&self, count: u32) -> bool {
        let Self { low, high, origin, steps_per_unit, unit } = *self;
        let fits =
            |value: f64| (0.0..f64::from(count)).contains(&((value - origin) * steps_per_unit));
        low <= high
            && fits(low)
            && fits(high)
            && steps_per_unit >= 0.0
            && (unit == 0.0 || unit > 1e-200)
    }
}
