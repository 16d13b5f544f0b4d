//! The quick test's 32 edges in one AVX-512 register.

use std::arch::x86_64::*;

use super::super::Place;
use super::super::line::{CERTAIN, SIDE};
use super::{Crossings, QUICK_EDGES};
use crate::base::cpu::Lanes;
use crate::base::hooks;

/// [`Crossings::of`] with one bit for each lane. Nothing if the kernel has no AVX-512.
#[inline(always)]
pub(super) fn crossings<L: Lanes>(rows: &[i16], len: usize, (x, y): Place) -> Option<Crossings> {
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

        // The rest is `Crossings::of`, with comparisons that give masks.
        let height = _mm512_srai_epi16::<1>(y);
        let (from_above, to_above) =
            (_mm512_cmpgt_epi16_mask(from, height), _mm512_cmpgt_epi16_mask(to, height));
        let is_left = _mm512_cmpgt_epi16_mask(values, _mm512_setzero_si512());
        let reaches_up = _mm512_cmpge_epi16_mask(_mm512_max_epi16(from, to), height);
        let spans = _mm512_mask_cmple_epi16_mask(reaches_up, _mm512_min_epi16(from, to), height);
        Some(Crossings {
            crossed: (from_above ^ to_above) & (from_above ^ is_left),
            starts_above: from_above,
            near: _mm512_mask_cmplt_epi16_mask(
                spans,
                _mm512_abs_epi16(values),
                _mm512_set1_epi16(CERTAIN),
            ),
            level: _mm512_cmpeq_epi16_mask(from, height) | _mm512_cmpeq_epi16_mask(to, height),
        })
    }
}
