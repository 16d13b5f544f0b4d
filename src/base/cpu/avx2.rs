//! The lanes, and the four doubles, each in one AVX2 register.

use std::arch::x86_64::*;

use super::{Doubles, Job, Lanes, WIDTH};

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
pub(super) fn run<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Avx2<false>>([x, y, z])
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
pub(super) fn run_wide<J: Job>(x: f64, y: f64, z: f64, job: J) -> J::Output {
    job.run::<Avx2<true>>([x, y, z])
}

/// Private, so that its methods are reached only through [`run`] and [`run_wide`].
#[derive(Clone, Copy)]
struct Avx2<const WIDE: bool>(__m256i);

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

impl<const WIDE: bool> Lanes for Avx2<WIDE> {
    type Doubles = Avx2Doubles;
    const HAS_AVX512: bool = WIDE;

    binary!(add _mm256_add_epi16, sub _mm256_sub_epi16, min _mm256_min_epi16);
    binary!(mul_high upper_product, above _mm256_cmpgt_epi16, max _mm256_max_epi16);
    binary!(and _mm256_and_si256, or _mm256_or_si256, xor _mm256_xor_si256);

    #[inline(always)]
    fn load(values: &[i16; WIDTH]) -> Self {
        // SAFETY: the array is 32 readable bytes, and `run` runs only with AVX2.
        Self(unsafe { _mm256_loadu_si256(values.as_ptr().cast()) })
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

/// Reached only through [`Avx2`], and so only with AVX2.
#[derive(Clone, Copy)]
struct Avx2Doubles(__m256d);

macro_rules! operators {
    ($($name:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$name for Avx2Doubles {
            type Output = Self;

            binary!($method $intrinsic);
        }
    )*};
}
operators!(Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

impl Doubles for Avx2Doubles {
    binary!(min _mm256_min_pd, max _mm256_max_pd);

    #[inline(always)]
    fn new([a, b, c, d]: [f64; 4]) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe { _mm256_setr_pd(a, b, c, d) })
    }

    #[inline(always)]
    fn values(self) -> [f64; 4] {
        // SAFETY: the sizes are equal, and any bits make a double.
        unsafe { std::mem::transmute::<__m256d, [f64; 4]>(self.0) }
    }

    #[inline(always)]
    fn unzip([a, b, c, d]: [[f64; 2]; 4]) -> [Self; 2] {
        // SAFETY: each pair is 16 readable bytes, and `run` runs only with AVX2.
        unsafe {
            let even = _mm256_loadu2_m128d(c.as_ptr(), a.as_ptr());
            let odd = _mm256_loadu2_m128d(d.as_ptr(), b.as_ptr());
            [Self(_mm256_unpacklo_pd(even, odd)), Self(_mm256_unpackhi_pd(even, odd))]
        }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe { _mm256_andnot_pd(Self::splat(-0.0).0, self.0) })
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe { _mm256_xor_pd(self.0, _mm256_and_pd(Self::splat(-0.0).0, other.0)) })
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        // SAFETY: `run` runs only with AVX2.
        Self(unsafe {
            _mm256_blendv_pd(otherwise.0, then.0, _mm256_cmp_pd::<_CMP_GT_OQ>(self.0, other.0))
        })
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        // SAFETY: `run` runs only with AVX2.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, other.0)) as u32 }
    }

    #[inline(always)]
    fn rounded(self) -> [i16; 4] {
        // SAFETY: `run` runs only with AVX2, and any 64 bits are four values.
        unsafe {
            let low_halves = _mm_set1_epi64x(0x0d0c_0908_0504_0100);
            let packed = _mm_shuffle_epi8(_mm256_cvtpd_epi32(self.0), low_halves);
            std::mem::transmute::<i64, [i16; 4]>(_mm_cvtsi128_si64(packed))
        }
    }
}
