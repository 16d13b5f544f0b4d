//! The lanes in two of WebAssembly's 128-bit vectors.

use std::arch::wasm32::*;

use super::pairs::{Pair, TwoPairs};
use super::{Job, Lanes, WIDTH};

#[inline(never)]
pub(super) fn run<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Simd128>([x, y, z])
}

#[derive(Clone, Copy)]
struct Simd128(v128, v128);

/// There is no such instruction, so this takes the odd halves of the full products.
#[inline(always)]
fn upper_product(a: v128, b: v128) -> v128 {
    let (low, high) = (i32x4_extmul_low_i16x8(a, b), i32x4_extmul_high_i16x8(a, b));
    i16x8_shuffle::<1, 3, 5, 7, 9, 11, 13, 15>(low, high)
}

macro_rules! each_half {
    ($($name:ident $function:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self($function(self.0, other.0), $function(self.1, other.1))
        }
    )*};
}

impl Lanes for Simd128 {
    type Doubles = TwoPairs<Simd128Pair>;

    each_half!(add i16x8_add, sub i16x8_sub, min i16x8_min, max i16x8_max);
    each_half!(mul_high upper_product, above i16x8_gt, and v128_and, or v128_or, xor v128_xor);

    #[inline(always)]
    fn load(values: &[i16; WIDTH]) -> Self {
        let start = values.as_ptr().cast::<v128>();
        // SAFETY: the array is 32 readable bytes, and these loads need no alignment.
        unsafe { Self(v128_load(start), v128_load(start.add(1))) }
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self(i16x8_splat(value), i16x8_splat(value))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(i16x8_abs(self.0), i16x8_abs(self.1))
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        u32::from(i8x16_bitmask(self.0)) | u32::from(i8x16_bitmask(self.1)) << 16
    }
}

#[derive(Clone, Copy)]
struct Simd128Pair(v128);

macro_rules! arithmetic {
    ($($name:ident $function:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self($function(self.0, other.0))
        }
    )*};
}

impl Pair for Simd128Pair {
    arithmetic!(add f64x2_add, sub f64x2_sub, mul f64x2_mul, div f64x2_div);

    #[inline(always)]
    fn new([a, b]: [f64; 2]) -> Self {
        Self(f64x2(a, b))
    }

    #[inline(always)]
    fn values(self) -> [f64; 2] {
        [f64x2_extract_lane::<0>(self.0), f64x2_extract_lane::<1>(self.0)]
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(f64x2_abs(self.0))
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        Self(v128_xor(self.0, v128_and(other.0, f64x2_splat(-0.0))))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // These two instructions give their first operand unless the second is strictly beyond it.
        Self(f64x2_pmin(other.0, self.0))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(f64x2_pmax(other.0, self.0))
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(v128_bitselect(then.0, otherwise.0, f64x2_gt(self.0, other.0)))
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        i64x2_bitmask(f64x2_gt(self.0, other.0)).into()
    }
}
