//! The lanes in two NEON registers.

use std::arch::aarch64::*;

use super::{Job, Lanes, PlainDoubles, WIDTH};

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
    type Doubles = PlainDoubles;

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
