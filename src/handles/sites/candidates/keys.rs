//! Measures a query's distance to all of a leaf's candidates at once.
//!
//! A *key* is a squared distance, with the candidate's lane in place of its lowest bits. So keys
//! differ, and the least names its candidate. A lane without one has the greatest key of all.

use std::array::from_fn;

use super::WIDTH;
use crate::base::cpu::Kernels;

/// The least key and the next, among the first `count` candidates. Only the low 16 bits of the
/// query's coordinates matter.
#[inline(always)]
pub(super) fn two_least(
    candidates: &[u32; WIDTH],
    count: u32,
    [x, y]: [u32; 2],
    kernels: Kernels,
) -> [u32; 2] {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code, reason = "calls a SIMD kernel")]
    if kernels >= Kernels::Avx2 {
        // SAFETY: those kernels are chosen only on a processor with the features.
        return unsafe { by_avx2(candidates, count, x & 0xffff | y << 16) };
    }
    let _ = kernels;
    portably(candidates, count, x, y)
}

#[cfg_attr(target_arch = "x86_64", inline(never))]
#[cfg_attr(not(target_arch = "x86_64"), inline(always))]
fn portably(candidates: &[u32; WIDTH], count: u32, x: u32, y: u32) -> [u32; 2] {
    let keys: [u32; WIDTH] = from_fn(|lane| {
        let dx = i32::from(candidates[lane].wrapping_sub(x) as i16);
        let dy = candidates[lane].wrapping_sub(y << 16) as i32 >> 16;
        let key = ((dx * dx) as u32 + (dy * dy) as u32) & !(WIDTH as u32 - 1) | lane as u32;
        if (lane as i32) < count as i32 { key } else { u32::MAX }
    });
    let least = keys.into_iter().fold(u32::MAX, u32::min);
    // The winner's own key wraps round to the greatest, and leaves the gap before the runner-up.
    let gap = keys.into_iter().fold(u32::MAX, |gap, key| gap.min(key.wrapping_add(!least)));
    [least, gap.saturating_add(1).saturating_add(least)]
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
#[allow(unsafe_code, reason = "a SIMD kernel")]
fn by_avx2(candidates: &[u32; WIDTH], count: u32, query: u32) -> [u32; 2] {
    use std::arch::x86_64::*;

    // Step 1: one instruction subtracts both coordinates, and one more adds their squares.
    let mut keys = [_mm256_setzero_si256(); WIDTH / 8];
    let mut lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (key, eight) in keys.iter_mut().zip(candidates.as_chunks::<8>().0) {
        // SAFETY: the load reads the 32 bytes of `eight`.
        let eight = unsafe { _mm256_loadu_si256(eight.as_ptr().cast()) };
        let offsets = _mm256_sub_epi16(eight, _mm256_set1_epi32(query as i32));
        let squares = _mm256_madd_epi16(offsets, offsets);
        let is_unused = _mm256_cmpgt_epi32(lanes, _mm256_set1_epi32(count as i32 - 1));
        let squares = _mm256_andnot_si256(_mm256_set1_epi32(WIDTH as i32 - 1), squares);
        *key = _mm256_or_si256(squares, _mm256_or_si256(lanes, is_unused));
        lanes = _mm256_add_epi32(lanes, _mm256_set1_epi32(8));
    }

    // Step 2: a knockout. Each round merges two pairs of a least key and a runner-up into one.
    let sort = |a, b| [_mm256_min_epu32(a, b), _mm256_max_epu32(a, b)];
    let merge = |[a, after_a]: [__m256i; 2], [b, after_b]: [__m256i; 2]| {
        let [least, loser] = sort(a, b);
        [least, _mm256_min_epu32(loser, _mm256_min_epu32(after_a, after_b))]
    };
    let [a, b] = merge(sort(keys[0], keys[1]), sort(keys[2], keys[3]));
    let [a, b] =
        merge([a, b], [_mm256_permute4x64_epi64::<0x4e>(a), _mm256_permute4x64_epi64::<0x4e>(b)]);
    let [a, b] = merge([a, b], [_mm256_shuffle_epi32::<0x4e>(a), _mm256_shuffle_epi32::<0x4e>(b)]);
    let [a, b] = merge([a, b], [_mm256_shuffle_epi32::<0xb1>(a), _mm256_shuffle_epi32::<0xb1>(b)]);
    [_mm256_cvtsi256_si32(a) as u32, _mm256_cvtsi256_si32(b) as u32]
}
