//! Numbers of about 104 bits, each the unevaluated sum of two doubles (Dekker, "A floating-point
//! technique for extending the available precision", 1971).
//!
//! Unless it overflows or underflows, a product is off by less than 2^-102 of its magnitude, and a sum
//! by less than 2^-102 of its terms' magnitudes. No fused multiply-add is used, so the results are
//! the same on every platform.

use std::ops::{Add, Mul, Neg};

#[derive(Clone, Copy)]
pub(super) struct DoubleDouble {
    high: f64,
    /// At most half an ulp of `high`.
    low: f64,
}

impl DoubleDouble {
    /// Exactly `a - b`.
    pub fn difference(a: f64, b: f64) -> Self {
        Self::sum(a, -b)
    }

    pub fn rounded(self) -> f64 {
        self.high
    }

    /// Exactly `a + b`, by Knuth's two-sum.
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self { high, low } = Self::sum(self.high, other.high);
        Self::sum(high, low + (self.low + other.low))
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        // Each high part is split into two halves of 26 bits, whose products are exact.
        let [(a, b), (c, d)] = [self.high, other.high].map(|value| {
            let scaled = value * f64::from((1 << 27) + 1);
            let upper = scaled - (scaled - value);
            (upper, value - upper)
        });
        let high = self.high * other.high;
        let low = (((a * c - high) + a * d) + b * c) + b * d;
        Self::sum(high, low + (self.high * other.low + self.low * other.high))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}
