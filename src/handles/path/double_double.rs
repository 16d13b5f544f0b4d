//! Numbers of about 104 bits, each the sum of two doubles (Dekker's arithmetic).

use std::ops::{Add, Div, Mul, Sub};

/// `high` is the number rounded to a double, and `low` is the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct DoubleDouble {
    pub high: f64,
    low: f64,
}

impl DoubleDouble {
    pub const fn new(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    /// Exactly `a + b` (Knuth's two-sum).
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }
}

/// Two numbers of 26 bits that add up to `value`. Rounding the bits, where Dekker multiplies by
/// 2^27 + 1, does not overflow on large values.
fn split(value: f64) -> (f64, f64) {
    let high = f64::from_bits(value.to_bits().wrapping_add(1 << 26) & !((1 << 27) - 1));
    (high, value - high)
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { high: -other.high, low: -other.low })
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        // The products of the halves are exact, and so give the rounding error of the whole.
        let ((a, b), (c, d)) = (split(self.high), split(other.high));
        let high = self.high * other.high;
        let error = (a * c - high) + a * d + b * c + b * d;
        Self::sum(high, error + (self.high * other.low + self.low * other.high))
    }
}

impl Div<f64> for DoubleDouble {
    type Output = Self;

    #[inline(never)]
    fn div(self, divisor: f64) -> Self {
        // This is long division: a first quotient, and then that of what it leaves over.
        let high = self.high / divisor;
        let remainder = self - Self::new(high) * Self::new(divisor);
        Self::sum(high, remainder.high / divisor)
    }
}
