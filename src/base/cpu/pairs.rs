//! Four doubles in two vectors of 128 bits, which NEON and SIMD128 share.

use std::ops::{Add, Div, Mul, Sub};

use super::{Doubles, PlainDoubles};

/// Two doubles in one vector. The methods mean what those of [`Doubles`] do.
pub(super) trait Pair: Copy {
    fn new(values: [f64; 2]) -> Self;
    fn values(self) -> [f64; 2];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn times_sign(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self;
    fn above_bits(self, other: Self) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct TwoPairs<P>(P, P);

macro_rules! each_pair {
    ($($method:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(self.0.$method(other.0), self.1.$method(other.1))
        }
    )*};
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<P: Pair> $name for TwoPairs<P> {
            type Output = Self;

            each_pair!($method);
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<P: Pair> Doubles for TwoPairs<P> {
    each_pair!(times_sign, min, max);

    #[inline(always)]
    fn new([a, b, c, d]: [f64; 4]) -> Self {
        Self(P::new([a, b]), P::new([c, d]))
    }

    #[inline(always)]
    fn values(self) -> [f64; 4] {
        let ([a, b], [c, d]) = (self.0.values(), self.1.values());
        [a, b, c, d]
    }

    #[inline(always)]
    fn unzip([a, b, c, d]: [[f64; 2]; 4]) -> [Self; 2] {
        [Self::new([a[0], b[0], c[0], d[0]]), Self::new([a[1], b[1], c[1], d[1]])]
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs(), self.1.abs())
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(
            self.0.if_above(other.0, then.0, otherwise.0),
            self.1.if_above(other.1, then.1, otherwise.1),
        )
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        self.0.above_bits(other.0) | self.1.above_bits(other.1) << 2
    }

    #[inline(always)]
    fn rounded(self) -> [i16; 4] {
        PlainDoubles(self.values()).rounded()
    }
}
