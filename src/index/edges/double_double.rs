//! Numbers of about 104 bits, for the filters that stand between doubles and integers.

/// The unevaluated sum of a double and what rounding to it lost (Dekker, 1971).
#[derive(Clone, Copy)]
pub(crate) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

impl DoubleDouble {
    /// Bounds the error of a few operations, as a share of their operands. One product is off by
    /// less than 2e-31.
    pub const ERROR: f64 = 1e-29;

    #[inline(always)]
    pub fn of(high: f64) -> Self {
        Self { high, low: 0.0 }
    }

    /// Exact (Knuth's two-sum). Overflow makes the low part NaN.
    #[inline(always)]
    pub fn sum_of(a: f64, b: f64) -> Self {
        let high = a + b;
        let taken = high - a;
        Self { high, low: (a - (high - taken)) + (b - taken) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let sum = Self::sum_of(self.high, other.high);
        Self::sum_of(sum.high, sum.low + (self.low + other.low))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.plus(Self { high: -other.high, low: -other.low })
    }

    #[inline(never)]
    pub fn times(self, other: Self) -> Self {
        // The product of the two low parts is too small to matter.
        let low =
            product_error(self.high, other.high) + (self.high * other.low + self.low * other.high);
        Self::sum_of(self.high * other.high, low)
    }
}

/// What `a * b` loses to rounding (Dekker's two-product). Neither is near overflow.
#[inline]
pub(super) fn product_error(a: f64, b: f64) -> f64 {
    // Halves of 26 bits multiply without rounding.
    let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|value| {
        let spread = value * 134_217_729.0;
        let high = spread - (spread - value);
        (high, value - high)
    });
    a_low * b_low - (((a * b - a_high * b_high) - a_low * b_high) - a_high * b_low)
}
