//! The quick test's 32 edges in one AVX-512 register.

use std::arch::x86_64::*;

use super::super::Place;
use super::super::line::{CERTAIN, SIDE};
use super::QUICK_EDGES;
use crate::base::cpu::Lanes;
use crate::base::hooks;

/// The `crossed`, `starts_above` and `near` of `Crossings::of`, with one bit for each lane. It may call
/// more edges near. Nothing if the kernel has no AVX-512.
#[inline(always)]
pub(super) fn crossings<L: Lanes>(rows: &[i16], len: usize, (x, y): Place) -> Option<[u32; 3]> {
    if !L::HAS_AVX512 {
        return None;
    }
    hooks::step();
    let row = |index: usize| rows[index * len..][..QUICK_EDGES].as_ptr().cast();
    // SAFETY: such lanes exist only under AVX-512, and each row is 64 readable bytes.
    unsafe {
        let (angles, offsets) = (_mm512_loadu_si512(row(0)), _mm512_loadu_si512(row(1)));
        let (from, to) = (_mm512_loadu_si512(row(2)), _mm512_loadu_si512(row(3)));
        // This is `line::values`.
        let (side, x, y) = (_mm512_set1_epi16(SIDE), _mm512_set1_epi16(x), _mm512_set1_epi16(y));
        let a = _mm512_sub_epi16(side, _mm512_abs_epi16(angles));
        let b = _mm512_sub_epi16(side, _mm512_abs_epi16(_mm512_sub_epi16(angles, side)));
        let values = _mm512_add_epi16(
            _mm512_add_epi16(_mm512_mulhi_epi16(a, x), offsets),
            _mm512_mulhi_epi16(b, y),
        );

        // Comparisons into masks are slow, so the logic is done on signs. A depth is negative where
        // that end is above the point.
        let height = _mm512_srai_epi16::<1>(y);
        let (from, to) = (_mm512_subs_epi16(height, from), _mm512_subs_epi16(height, to));
        // A rising edge is crossed from its left, and a falling one from its right. A value of 0
        // passes for left, but then the edge is near.
        const RISES_LEFT_OR_FALLS_RIGHT: i32 = 1 << 0b010 | 1 << 0b101;
        let crossed = _mm512_ternarylogic_epi32::<RISES_LEFT_OR_FALLS_RIGHT>(from, to, values);
        // The product of the depths is positive only if both ends are above or both below.
        let clearance = _mm512_sub_epi16(_mm512_abs_epi16(values), _mm512_set1_epi16(CERTAIN - 1));
        let clearance = _mm512_max_epi16(clearance, _mm512_mulhi_epi16(from, to));
        let near = _mm512_cmple_epi16_mask(clearance, _mm512_setzero_si512());
        Some([_mm512_movepi16_mask(crossed), _mm512_movepi16_mask(from), near])
    }
}
