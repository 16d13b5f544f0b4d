//! The lanes in one AVX2 register.

use std::arch::x86_64::*;

use super::super::cell::Cell;
use super::super::lattice::{Lattice, Local, ROOT_SHIFT, ROUNDER};
use super::{Job, Lanes, WIDTH};
use crate::geom::Point;

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx2>()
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
    binary!(mul_high upper_product, above _mm256_cmpgt_epi16, and _mm256_and_si256);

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

    #[inline(always)]
    fn open_cells(cells: &[Cell; 8]) -> u8 {
        // SAFETY: the cells are 32 readable bytes, and `run` runs only with AVX2.
        unsafe {
            let cells = _mm256_loadu_si256(cells.as_ptr().cast());
            let either_tag = _mm256_or_si256(cells, _mm256_add_epi32(cells, cells));
            _mm256_movemask_ps(_mm256_castsi256_ps(either_tag)) as u8
        }
    }

    #[inline(always)]
    fn place_eight(
        lattice: &Lattice,
        queries: &[Point; 8],
        roots: &mut [u32; 8],
        locals: &mut [Local; 8],
    ) {
        // SAFETY: `run` runs only with AVX2. The queries are 16 doubles, each result is 32 bytes,
        // and any bits make a `Local`.
        unsafe {
            let at = queries.as_ptr().cast::<f64>();
            let [a, b] = [_mm256_loadu_pd(at), _mm256_loadu_pd(at.add(4))];
            let [c, d] = [_mm256_loadu_pd(at.add(8)), _mm256_loadu_pd(at.add(12))];
            let (found, within) = place(lattice, [a, b, c, d]);
            _mm256_storeu_si256(roots.as_mut_ptr().cast(), found);
            _mm256_storeu_si256(locals.as_mut_ptr().cast(), within);
        }
    }
}

/// The roots and the locals of eight points, by the same roundings as `Lattice::spot`.
#[target_feature(enable = "avx2")]
#[inline]
fn place(lattice: &Lattice, pairs: [__m256d; 4]) -> (__m256i, __m256i) {
    let twice = |point: Point| _mm256_setr_pd(point.x, point.y, point.x, point.y);
    // The low 32 bits of each coordinate come to hold its cell above its place in it. Clamping
    // sends NaN and all else outside to a cell of 2^15 or more.
    let fixed = |pair| {
        let scaled =
            _mm256_mul_pd(_mm256_sub_pd(pair, twice(lattice.origin)), twice(lattice.scale));
        let rounded = _mm256_add_pd(scaled, _mm256_set1_pd(ROUNDER));
        let capped = _mm256_min_pd(rounded, _mm256_set1_pd(1.5 * ROUNDER));
        let clamped = _mm256_max_pd(capped, _mm256_set1_pd(ROUNDER - 1.0));
        _mm256_castsi256_ps(_mm256_srli_epi64::<{ ROOT_SHIFT as i32 - 16 }>(_mm256_castpd_si256(
            clamped,
        )))
    };
    let places_then_cells = _mm256_broadcastsi128_si256(_mm_setr_epi8(
        0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15,
    ));
    let four = |first, second| {
        let packed = _mm256_shuffle_ps::<0b10_00_10_00>(fixed(first), fixed(second));
        _mm256_shuffle_epi8(_mm256_castps_si256(packed), places_then_cells)
    };
    let (low, high) = (four(pairs[0], pairs[1]), four(pairs[2], pairs[3]));
    let in_order =
        |mixed| _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    let (places, cells) =
        (in_order(_mm256_unpacklo_epi64(low, high)), in_order(_mm256_unpackhi_epi64(low, high)));

    let (columns, rows) = (lattice.columns as i32, lattice.rows as i32);
    let last = _mm256_set1_epi32((rows - 1) << 16 | (columns - 1));
    let is_inside = _mm256_cmpeq_epi32(_mm256_min_epu16(cells, last), cells);
    let index = _mm256_madd_epi16(cells, _mm256_set1_epi32(columns << 16 | 1));
    let roots = _mm256_blendv_epi8(_mm256_set1_epi32(columns * rows), index, is_inside);
    (roots, _mm256_xor_si256(places, _mm256_set1_epi16(i16::MIN)))
}
