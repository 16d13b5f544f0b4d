//! The lanes in two of WebAssembly's 128-bit vectors.

use std::arch::wasm32::*;

use super::{Job, Lanes, PlainDoubles, WIDTH};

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
    type Doubles = PlainDoubles;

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
