//! The lanes in one AVX2 register.

use std::arch::x86_64::*;

use super::{Job, Lanes, WIDTH};

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
pub(super) fn run<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Avx2>([x, y, z])
}

/// Private, so that its methods are reached only through [`run`].
#[derive(Clone, Copy)]
struct Avx2(__m256i);

/// `_mm256_mulhi_epi16`, round which the compiler widens and repacks a splat.
#[target_feature(enable = "avx2")]
#[inline]
fn upper_product(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: one AVX2 instruction on registers.
    unsafe {
        std::arch::asm!(
            "vpmulhw {}, {}, {}",
            lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

macro_rules! binary {
    ($($name:ident $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: only `run` names this type, and it runs only with AVX2.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}

impl Lanes for Avx2 {
    binary!(add _mm256_add_epi16, sub _mm256_sub_epi16, min _mm256_min_epi16);
    binary!(mul_high upper_product, above _mm256_cmpgt_epi16, max _mm256_max_epi16);
    binary!(and _mm256_and_si256, or _mm256_or_si256, xor _mm256_xor_si256);

    #[inline(always)]
    fn load(values: &[i16; WIDTH]) -> Self {
        // SAFETY: the array is 32 readable bytes, and `run` runs only with AVX2.
        Self(unsafe { _mm256_loadu_si256(values.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, values: &mut [i16; WIDTH]) {
        // SAFETY: the array is 32 writable bytes, and `run` runs only with AVX2.
        unsafe { _mm256_storeu_si256(values.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe { _mm256_set1_epi16(value) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe { _mm256_abs_epi16(self.0) })
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        // SAFETY: `run` runs only with AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }
}
