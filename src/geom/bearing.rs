//! A cheap number that rises with a direction's angle.
//!
//! The *bearing* of (x, y) is Q (1 - x / (|x| + |y|)) with the sign of y, rounded to an integer. It
//! is also called a pseudo-angle or diamond angle, and does not depend on the vector's length.
//!
//! ```text
//!              Q
//!     2Q       |
//!       -------+------- 0
//!    -2Q       |
//!             -Q
//! ```

use super::{Point, greater};

/// Two bearings are each off by less than 0.51, so this difference settles the order of the angles.
pub(crate) const CERTAIN_DIFFERENCE: i32 = 2;
/// Adding this leaves a small number's nearest integer in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The bearing of the vector, where straight up has the bearing `QUARTER`, at most 2^28. Nothing if
/// the vector is zero or |x| + |y| is not finite. Straight left is `-2 * QUARTER` if y is -0.
///
/// The result is within 0.51 of the true value, even if x and y are rounded differences: their signs
/// are exact, five roundings put the product off by less than 1e-6, and the last subtraction rounds
/// to an integer. A zero vector raises no floating-point exception.
#[inline(always)]
pub(crate) fn bearing<const QUARTER: i32>(vector: Point) -> Option<i32> {
    const LEAST_POSITIVE: f64 = f64::from_bits(1);
    const { assert!(0 < QUARTER && QUARTER <= 1 << 28) };
    let size = vector.x.abs() + vector.y.abs();
    let quarter = f64::from(QUARTER).copysign(vector.y);
    let rounded = (ROUNDER + quarter) - quarter * (vector.x / greater(size, LEAST_POSITIVE));
    let is_sound = size.to_bits().wrapping_sub(1) < f64::MAX.to_bits();
    is_sound.then_some(rounded.to_bits() as i32)
}

/// [`bearing`] plus `origin` for a single query, or nothing if the vector's exponent is beyond ±511. Within that
/// range x can be scaled first, so that only one subtraction has to wait for the division.
#[inline(always)]
pub(crate) fn bearing_if_ordinary<const QUARTER: i32>(vector: Point, origin: i32) -> Option<i32> {
    let size = vector.x.abs() + vector.y.abs();
    if (size.to_bits() >> 52).wrapping_sub(512) >= 1023 {
        return None;
    }
    let quarter = f64::from(QUARTER).copysign(vector.y);
    Some(((ROUNDER + f64::from(origin) + quarter) - quarter * vector.x / size).to_bits() as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bearings_rise_with_the_angle_at_every_scale() {
        let ring = [(-1, -1), (0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0)];
        for scale in [f64::from_bits(1), 1e-200, 1.0, 1e300] {
            let vectors = ring.map(|(x, y)| Point::new(f64::from(x) * scale, f64::from(y) * scale));
            assert_eq!(vectors.map(bearing::<2>), [-3, -2, -1, 0, 1, 2, 3, 4].map(Some));
            let is_ordinary = scale == 1.0;
            let expected = vectors.map(|vector| bearing::<2>(vector).filter(|_| is_ordinary));
            assert_eq!(vectors.map(|vector| bearing_if_ordinary::<2>(vector, 0)), expected);
        }
        for x in [0.0, f64::NAN, f64::INFINITY, f64::MAX] {
            assert_eq!(bearing::<2>(Point::new(x, x)), None);
        }
    }
}
