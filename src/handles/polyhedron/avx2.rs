//! The support function's two fast paths in vector registers, in about half the instructions of
//! their portable forms.

use std::arch::x86_64::*;

use super::candidates::{CERTAIN_LEAD, Candidates};
use super::chambers::{self, CornerBlock, UNDERFLOW};
use super::octants::{OctantGrid, ROUNDER, cell_number};
use crate::base::hooks;

/// [`CornerBlock::winner`].
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
#[inline]
pub(super) fn block_winner(block: &CornerBlock, direction: [f64; 3]) -> Option<u32> {
    hooks::step();
    // Step 1: the direction in floats, and the lead that its length calls for.
    let [x, y, z] = direction;
    let parts = _mm256_cvtpd_ps(_mm256_set_pd(z, z, y, x));
    let sizes = _mm_andnot_ps(_mm_set1_ps(-0.0), parts);
    let length = _mm_add_ss(_mm_add_ss(sizes, _mm_movehdup_ps(sizes)), _mm_movehl_ps(sizes, sizes));

    // Step 2: the heights, and a bit for each that is not certainly below the greatest.
    // SAFETY: each row of a block is 32 bytes at a multiple of 32.
    let load = |axis: usize| unsafe { _mm256_load_ps(block.axes[axis].as_ptr()) };
    let parts = _mm256_set_m128(parts, parts);
    let heights = _mm256_mul_ps(_mm256_permute_ps::<0x00>(parts), load(0));
    let heights = _mm256_fmadd_ps(_mm256_permute_ps::<0x55>(parts), load(1), heights);
    let heights = _mm256_fmadd_ps(_mm256_permute_ps::<0xaa>(parts), load(2), heights);
    // Three swaps of halves, quarters and eighths leave the greatest in every lane.
    let top = _mm256_max_ps(heights, _mm256_permute2f128_ps::<1>(heights, heights));
    let top = _mm256_max_ps(top, _mm256_permute_ps::<0b01_00_11_10>(top));
    let top = _mm256_max_ps(top, _mm256_permute_ps::<0b10_11_00_01>(top));
    let lead = _mm_fmadd_ss(length, _mm_set1_ps(chambers::CERTAIN_LEAD), _mm_set1_ps(UNDERFLOW));
    let lead = _mm256_broadcastss_ps(lead);
    let rivals = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_GE_OQ>(_mm256_add_ps(heights, lead), top));
    (rivals.count_ones() == 1).then(|| block.indices[rivals.trailing_zeros() as usize % 8])
}

/// [`OctantGrid::place`] of the direction times the extents, and then [`Candidates::winner`].
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
#[inline]
pub(super) fn cell_winner(
    grid: &OctantGrid,
    cells: &[Candidates],
    extents: &[f64; 3],
    [x, y, z]: [f64; 3],
) -> Option<usize> {
    hooks::step();
    // Step 1: the octant, and the sums |x|, |x| + |y| and |x| + |y| + |z|.
    let xy = _mm_mul_pd(_mm_set_pd(y, x), _mm_set_pd(extents[1], extents[0]));
    let octant = _mm_movemask_pd(xy) as usize + 4 * (z.to_bits() >> 63) as usize;
    let xy = _mm_andnot_pd(_mm_set1_pd(-0.0), xy);
    let sums = _mm_add_pd(xy, _mm_unpacklo_pd(_mm_setzero_pd(), xy));
    let length = _mm_cvtsd_f64(_mm_unpackhi_pd(sums, sums)) + (z * extents[2]).abs();
    if !OctantGrid::can_divide_by(length) {
        return None;
    }

    // Step 2: a and s in steps. The second 16 bits of each are a cell, and the first an offset.
    let steps = _mm_fmadd_pd(sums, _mm_set1_pd(grid.steps / length), _mm_set1_pd(ROUNDER));
    let steps = _mm_castpd_si128(steps);
    let (column, row) = (_mm_extract_epi16::<1>(steps), _mm_extract_epi16::<5>(steps));
    let cell = cells.get(cell_number(octant, row as usize, column as usize))?;
    // Flipping its top bit measures an offset from the cell's centre, as a signed number.
    let offsets = _mm_xor_si128(steps, _mm_set1_epi16(i16::MIN));
    let along_s = _mm_shuffle_epi8(offsets, _mm_set1_epi16(0x0908));

    // Step 3: the lags, and two bits for each lane that is not certainly behind the least.
    // SAFETY: each row of a cell is 16 bytes at a multiple of 16.
    let load = |row: &[i16; 8]| unsafe { _mm_load_si128(row.as_ptr().cast()) };
    let first = _mm_mulhi_epi16(load(&cell.slopes[0]), _mm_broadcastw_epi16(offsets));
    let second = _mm_mulhi_epi16(load(&cell.slopes[1]), along_s);
    let lags = _mm_add_epi16(_mm_add_epi16(load(&cell.lags), first), second);
    let least = _mm_broadcastw_epi16(_mm_minpos_epu16(lags));
    let is_rival = _mm_cmpgt_epi16(least, _mm_sub_epi16(lags, _mm_set1_epi16(CERTAIN_LEAD)));
    let rivals = _mm_movemask_epi8(is_rival) as u16;
    if rivals.count_ones() != 2 {
        return None;
    }
    Some(cell.corners[rivals.trailing_zeros() as usize / 2 % 8].into())
}
