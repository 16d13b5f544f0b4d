//! Four doubles side by side, for code that compilers do not reliably vectorise by themselves.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

/// Each operation rounds as it would on one double, so every kernel gives the same bits.
pub(crate) trait Doubles:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn new(values: [f64; 4]) -> Self;
    fn values(self) -> [f64; 4];
    /// The first of each pair, and the second of each.
    fn unzip(pairs: [[f64; 2]; 4]) -> [Self; 2];
    fn abs(self) -> Self;
    /// These values, negated where the other's sign is negative.
    fn times_sign(self, other: Self) -> Self;
    /// The other's value where either is NaN.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// `then` where this is greater than `other`, and `otherwise` elsewhere.
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// A bit for each value that is greater than the other's, the first lowest.
    fn above_bits(self, other: Self) -> u32;
    /// The low 16 bits of the nearest integers, which must fit in 32.
    fn rounded(self) -> [i16; 4];

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new([value; 4])
    }

    /// Keeps each value within `-reach` and `reach`.
    #[inline(always)]
    fn clamped(self, reach: f64) -> Self {
        self.min(Self::splat(reach)).max(Self::splat(-reach))
    }
}

/// The four in plain Rust.
#[derive(Clone, Copy)]
pub(crate) struct PlainDoubles(pub [f64; 4]);

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for PlainDoubles {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Doubles for PlainDoubles {
    #[inline(always)]
    fn new(values: [f64; 4]) -> Self {
        Self(values)
    }

    #[inline(always)]
    fn values(self) -> [f64; 4] {
        self.0
    }

    #[inline(always)]
    fn unzip(pairs: [[f64; 2]; 4]) -> [Self; 2] {
        [Self(from_fn(|lane| pairs[lane][0])), Self(from_fn(|lane| pairs[lane][1]))]
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(from_fn(|lane| self.0[lane].abs()))
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        let sign = |lane: usize| other.0[lane].to_bits() & 1 << 63;
        Self(from_fn(|lane| f64::from_bits(self.0[lane].to_bits() ^ sign(lane))))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        other.if_above(self, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.if_above(other, self, other)
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(from_fn(
            |lane| if self.0[lane] > other.0[lane] { then.0[lane] } else { otherwise.0[lane] },
        ))
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        (0..4).fold(0, |bits, lane| bits | u32::from(self.0[lane] > other.0[lane]) << lane)
    }

    #[inline(always)]
    fn rounded(self) -> [i16; 4] {
        // Adding this leaves a number's nearest integer in the low bits.
        const SHIFTER: f64 = (3_u64 << 51) as f64;
        from_fn(|lane| (self.0[lane] + SHIFTER).to_bits() as i16)
    }
}
