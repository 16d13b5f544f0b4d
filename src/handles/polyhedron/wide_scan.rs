//! The support function of a hull of up to 64 corners, by trying them all with AVX-512.
//!
//! At sixteen corners to an instruction, that takes less time than choosing a few to try. Nothing
//! here is saved: the blocks are made again when a polyhedron is opened.

use std::arch::x86_64::*;

use super::chambers::UNDERFLOW;
use super::planes::Frame;
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, NoRoom, hooks};
use crate::geom::{NONE, Point3};

const LANES: usize = 16;
const MOST_BLOCKS: usize = 4;
/// A height suffers five roundings of 2^-24, of terms that add up to at most half the direction's
/// length. So a lead of this much, times that length, is certain.
const CERTAIN_LEAD: f32 = 4e-7;

/// Corners measured from the box's centre, in units of its longest side. Unused lanes hold a point
/// inside the hull, which never wins alone.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Block {
    axes: [[f32; LANES]; 3],
    /// The caller's index of each.
    indices: [u32; LANES],
}

#[derive(Debug, Default)]
pub(super) struct WideScan {
    /// Empty unless the processor has AVX-512.
    blocks: Array<Block>,
}

impl WideScan {
    /// The result is unusable unless the hull and the kernels suit it.
    #[inline(never)]
    pub fn new(points: &[Point3], indices: &[u32], kernels: Kernels) -> Result<Self, NoRoom> {
        if kernels != Kernels::Avx512 || !(4..=MOST_BLOCKS * LANES).contains(&points.len()) {
            return Ok(Self::default());
        }
        let frame = Frame::new(points);
        if !frame.is_in_range() {
            return Ok(Self::default());
        }
        let blank = Block { axes: [[0.0; LANES]; 3], indices: [NONE; LANES] };
        let mut blocks = Buf::filled(blank, points.len().div_ceil(LANES))?;
        let (weights, mut sum) = (frame.proportions(), [0.0; 3]);
        for at in 0..LANES * blocks.len() {
            let (block, lane) = (&mut blocks[at / LANES], at % LANES);
            block.indices[lane] = indices.get(at).copied().unwrap_or(NONE);
            // The lanes after the last corner take the mean of those before them.
            let mapped = points
                .get(at)
                .map_or_else(|| sum.map(|sum| sum / at.max(1) as f64), |&point| frame.map(point));
            for axis in 0..3 {
                sum[axis] += mapped[axis];
                block.axes[axis][lane] = (0.5 * mapped[axis] * weights[axis]) as f32;
            }
        }
        Ok(Self { blocks: blocks.freeze()? })
    }

    #[inline(always)]
    pub fn is_usable(&self) -> bool {
        !self.blocks.is_empty()
    }

    pub fn memory(&self) -> usize {
        self.blocks.memory()
    }

    /// The caller's index of the corner that is surely the only extreme one, or else `otherwise`.
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
    #[inline]
    pub fn winner_or(&self, x: f64, y: f64, z: f64, otherwise: impl FnOnce() -> u32) -> u32 {
        hooks::step();
        // Each number of blocks has its own straight code, which keeps all the heights in registers.
        let (blocks, direction) = (&self.blocks[..], [x as f32, y as f32, z as f32]);
        let winner = if let Ok(one) = blocks.try_into() {
            winner::<1>(one, direction)
        } else if let Ok(two) = blocks.try_into() {
            winner::<2>(two, direction)
        } else if let Ok(four) = blocks.try_into() {
            winner::<MOST_BLOCKS>(four, direction)
        } else if let Ok(three) = blocks.try_into() {
            winner::<3>(three, direction)
        } else {
            None
        };
        match winner {
            Some(index) => index,
            None => otherwise(),
        }
    }

    /// The certain winner or `NONE` for each direction. Here the lanes are directions and the corners
    /// take turns, so nothing has to be compared across a vector.
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
    pub fn winners(&self, directions: &[Point3], out: &mut [u32]) {
        for (directions, out) in directions.chunks(LANES).zip(out.chunks_mut(LANES)) {
            // A few directions are not worth a turn of every corner.
            let (Ok(directions), Ok(out)) = (
                <&[Point3; LANES]>::try_from(directions),
                <&mut [u32; LANES]>::try_from(&mut *out),
            ) else {
                for (result, &Point3 { x, y, z }) in out.iter_mut().zip(directions) {
                    *result = self.winner_or(x, y, z, || NONE);
                }
                continue;
            };
            hooks::step();
            // Step 1: gather each component of the sixteen directions into a vector.
            let mut parts = [[0.0; LANES]; 3];
            for (lane, &Point3 { x, y, z }) in directions.iter().enumerate() {
                [parts[0][lane], parts[1][lane], parts[2][lane]] = [x as f32, y as f32, z as f32];
            }
            // SAFETY: each row has sixteen floats.
            let load = |axis: usize| unsafe { _mm512_loadu_ps(parts[axis].as_ptr()) };
            let (x, y, z) = (load(0), load(1), load(2));

            // Step 2: keep the two greatest heights of each, and the corner of the greatest.
            let mut top = _mm512_set1_ps(f32::MIN);
            let (mut second, mut best) = (top, _mm512_set1_epi32(NONE as i32));
            for Block { axes, indices } in &self.blocks {
                for (lane, &index) in indices.iter().enumerate().take_while(|at| *at.1 != NONE) {
                    let height = _mm512_mul_ps(x, _mm512_set1_ps(axes[0][lane]));
                    let height = _mm512_fmadd_ps(y, _mm512_set1_ps(axes[1][lane]), height);
                    let height = _mm512_fmadd_ps(z, _mm512_set1_ps(axes[2][lane]), height);
                    let is_higher = _mm512_cmp_ps_mask::<_CMP_GT_OQ>(height, top);
                    best = _mm512_mask_set1_epi32(best, is_higher, index as i32);
                    second = _mm512_max_ps(second, _mm512_min_ps(top, height));
                    top = _mm512_max_ps(top, height);
                }
            }

            // Step 3: keep the winners whose lead is certain. None exceeds a NaN or infinite one.
            let length = _mm512_add_ps(_mm512_abs_ps(x), _mm512_abs_ps(y));
            let length = _mm512_add_ps(length, _mm512_abs_ps(z));
            let lead =
                _mm512_fmadd_ps(length, _mm512_set1_ps(CERTAIN_LEAD), _mm512_set1_ps(UNDERFLOW));
            let is_certain = _mm512_cmp_ps_mask::<_CMP_GT_OQ>(_mm512_sub_ps(top, second), lead);
            let best = _mm512_mask_mov_epi32(_mm512_set1_epi32(NONE as i32), is_certain, best);
            // SAFETY: `out` has sixteen places.
            unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast(), best) };
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
#[inline]
fn winner<const N: usize>(blocks: &[Block; N], [x, y, z]: [f32; 3]) -> Option<u32> {
    // Step 1: every corner's height along the direction.
    let mut heights = [_mm512_setzero_ps(); N];
    for (height, block) in heights.iter_mut().zip(blocks) {
        // SAFETY: each row of a block is 64 bytes at a multiple of 64.
        let load = |axis: usize| unsafe { _mm512_load_ps(block.axes[axis].as_ptr()) };
        *height = _mm512_mul_ps(_mm512_set1_ps(x), load(0));
        *height = _mm512_fmadd_ps(_mm512_set1_ps(y), load(1), *height);
        *height = _mm512_fmadd_ps(_mm512_set1_ps(z), load(2), *height);
    }

    // Step 2: the greatest of them, in every lane.
    let mut top = heights[0];
    for &height in &heights[1..] {
        top = _mm512_max_ps(top, height);
    }
    top = _mm512_max_ps(top, _mm512_shuffle_f32x4::<0b01_00_11_10>(top, top));
    top = _mm512_max_ps(top, _mm512_shuffle_f32x4::<0b10_11_00_01>(top, top));
    top = _mm512_max_ps(top, _mm512_permute_ps::<0b01_00_11_10>(top));
    top = _mm512_max_ps(top, _mm512_permute_ps::<0b10_11_00_01>(top));

    // Step 3: a bit for each corner that is not certainly below it. If the direction is not finite
    // or does not fit in floats, the floor is NaN or minus infinity, and every lane is a rival.
    let lead = (x.abs() + y.abs() + z.abs()).mul_add(CERTAIN_LEAD, UNDERFLOW);
    let floor = _mm512_sub_ps(top, _mm512_set1_ps(lead));
    let mut rivals = 0_u64;
    for (block, &height) in heights.iter().enumerate() {
        rivals |= u64::from(_mm512_cmp_ps_mask::<_CMP_NLT_UQ>(height, floor)) << (LANES * block);
    }
    let corner = rivals.trailing_zeros() as usize;
    if rivals.count_ones() != 1 {
        return None;
    }
    Some(blocks.get(corner / LANES)?.indices[corner % LANES])
}
