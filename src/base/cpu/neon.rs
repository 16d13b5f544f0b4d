//! The lanes in two NEON registers.

use std::arch::aarch64::*;

use super::pairs::{Pair, TwoPairs};
use super::{Job, Lanes, WIDTH};

#[target_feature(enable = "neon")]
#[inline(never)]
pub(super) fn run<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Neon>([x, y, z])
}

/// Private, so that its methods are reached only through [`run`].
#[derive(Clone, Copy)]
struct Neon(int16x8_t, int16x8_t);

#[target_feature(enable = "neon")]
#[inline]
fn upper_product(a: int16x8_t, b: int16x8_t) -> int16x8_t {
    let (low, high) = (vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
    vshrn_high_n_s32::<16>(vshrn_n_s32::<16>(low), high)
}

#[target_feature(enable = "neon")]
#[inline]
fn greater(a: int16x8_t, b: int16x8_t) -> int16x8_t {
    vreinterpretq_s16_u16(vcgtq_s16(a, b))
}

macro_rules! each_half {
    ($($name:ident $function:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: only `run` names this type, and it runs only with NEON.
            unsafe { Self($function(self.0, other.0), $function(self.1, other.1)) }
        }
    )*};
}

impl Lanes for Neon {
    type Doubles = TwoPairs<NeonPair>;

    each_half!(add vaddq_s16, sub vsubq_s16, and vandq_s16, min vminq_s16);
    each_half!(mul_high upper_product, above greater, max vmaxq_s16, or vorrq_s16, xor veorq_s16);

    #[inline(always)]
    fn load(values: &[i16; WIDTH]) -> Self {
        // SAFETY: each half of the array is 16 readable bytes, and `run` runs only with NEON.
        unsafe { Self(vld1q_s16(values.as_ptr()), vld1q_s16(values[8..].as_ptr())) }
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        // SAFETY: `run` runs only with NEON.
        unsafe { Self(vdupq_n_s16(value), vdupq_n_s16(value)) }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `run` runs only with NEON.
        unsafe { Self(vabsq_s16(self.0), vabsq_s16(self.1)) }
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        const PLACES: [i16; 8] = [3, 3 << 2, 3 << 4, 3 << 6, 3 << 8, 3 << 10, 3 << 12, 3 << 14];
        // SAFETY: `PLACES` is 16 readable bytes, and `run` runs only with NEON.
        let half = |lanes| unsafe { vaddvq_s16(vandq_s16(lanes, vld1q_s16(PLACES.as_ptr()))) };
        u32::from(half(self.0) as u16) | u32::from(half(self.1) as u16) << 16
    }
}

/// Reached only through [`Neon`], and so only with NEON.
#[derive(Clone, Copy)]
struct NeonPair(float64x2_t);

macro_rules! arithmetic {
    ($($name:ident $function:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: `run` runs only with NEON.
            Self(unsafe { $function(self.0, other.0) })
        }
    )*};
}

impl Pair for NeonPair {
    arithmetic!(add vaddq_f64, sub vsubq_f64, mul vmulq_f64, div vdivq_f64);

    #[inline(always)]
    fn new(values: [f64; 2]) -> Self {
        // SAFETY: the array is 16 readable bytes, and `run` runs only with NEON.
        Self(unsafe { vld1q_f64(values.as_ptr()) })
    }

    #[inline(always)]
    fn values(self) -> [f64; 2] {
        // SAFETY: `run` runs only with NEON.
        unsafe { [vgetq_lane_f64::<0>(self.0), vgetq_lane_f64::<1>(self.0)] }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `run` runs only with NEON.
        Self(unsafe { vabsq_f64(self.0) })
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        // SAFETY: `run` runs only with NEON.
        Self(unsafe {
            let signs = vandq_u64(vreinterpretq_u64_f64(other.0), vdupq_n_u64(1 << 63));
            vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(self.0), signs))
        })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // NEON's own minimum and maximum treat NaN and the two zeros unlike the other kernels.
        other.if_above(self, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.if_above(other, self, other)
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        // SAFETY: `run` runs only with NEON.
        Self(unsafe { vbslq_f64(vcgtq_f64(self.0, other.0), then.0, otherwise.0) })
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        // SAFETY: the array is 16 readable bytes, and `run` runs only with NEON.
        unsafe {
            let places = vld1q_u64([1, 2].as_ptr());
            vaddvq_u64(vandq_u64(vcgtq_f64(self.0, other.0), places)) as u32
        }
    }
}
