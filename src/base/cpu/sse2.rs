//! The four doubles in two SSE2 registers, which every x86-64 processor has.

use std::arch::x86_64::*;

use super::{Doubles, PlainDoubles};

#[derive(Clone, Copy)]
pub(crate) struct Sse2Doubles(__m128d, __m128d);

macro_rules! each_half {
    ($method:ident $intrinsic:ident) => {
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: SSE2 is part of x86-64.
            unsafe { Self($intrinsic(self.0, other.0), $intrinsic(self.1, other.1)) }
        }
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$name for Sse2Doubles {
            type Output = Self;

            each_half!($method $intrinsic);
        }
    )*};
}
operators!(Add add _mm_add_pd, Sub sub _mm_sub_pd, Mul mul _mm_mul_pd, Div div _mm_div_pd);

impl Sse2Doubles {
    each_half!(above _mm_cmpgt_pd);
    each_half!(and _mm_and_pd);
    each_half!(not_and _mm_andnot_pd);
    each_half!(xor _mm_xor_pd);
}

impl Doubles for Sse2Doubles {
    each_half!(min _mm_min_pd);
    each_half!(max _mm_max_pd);

    #[inline(always)]
    fn new(values: [f64; 4]) -> Self {
        // SAFETY: the sizes are equal, and any bits make a vector.
        let [low, high] = unsafe { std::mem::transmute::<[f64; 4], [__m128d; 2]>(values) };
        Self(low, high)
    }

    #[inline(always)]
    fn values(self) -> [f64; 4] {
        // SAFETY: the sizes are equal, and any bits make a double.
        unsafe { std::mem::transmute::<[__m128d; 2], [f64; 4]>([self.0, self.1]) }
    }

    #[inline(always)]
    fn unzip([a, b, c, d]: [[f64; 2]; 4]) -> [Self; 2] {
        let (even, odd) =
            (Self::new([a[0], a[1], c[0], c[1]]), Self::new([b[0], b[1], d[0], d[1]]));
        // SAFETY: SSE2 is part of x86-64.
        unsafe {
            [
                Self(_mm_unpacklo_pd(even.0, odd.0), _mm_unpacklo_pd(even.1, odd.1)),
                Self(_mm_unpackhi_pd(even.0, odd.0), _mm_unpackhi_pd(even.1, odd.1)),
            ]
        }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self::splat(-0.0).not_and(self)
    }

    #[inline(always)]
    fn times_sign(self, other: Self) -> Self {
        self.xor(other.and(Self::splat(-0.0)))
    }

    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        self.above(other).and(then).xor(self.above(other).not_and(otherwise))
    }

    #[inline(always)]
    fn above_bits(self, other: Self) -> u32 {
        let Self(low, high) = self.above(other);
        // SAFETY: SSE2 is part of x86-64.
        unsafe {
            _mm_movemask_ps(_mm_shuffle_ps::<0b11_01_11_01>(
                _mm_castpd_ps(low),
                _mm_castpd_ps(high),
            )) as u32
        }
    }

    #[inline(always)]
    fn rounded(self) -> [i16; 4] {
        PlainDoubles(self.values()).rounded()
    }
}
