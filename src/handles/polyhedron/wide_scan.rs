//! The support function of a hull of up to 64 corners, by trying them all with AVX-512.
//!
//! At sixteen corners to an instruction, that takes less time than choosing a few to try. Nothing
//! here is saved: the blocks are made again when a polyhedron is opened.
//!
//! Heights are measured from a centre deep inside the hull. The greatest is then a good share of the
//! direction's length, so it can stand in for that length in the bound on rounding.

use std::arch::x86_64::*;

use super::Polyhedron;
use super::chambers::UNDERFLOW;
use super::solid::Solid;
use super::support::Fallback;
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, Buf, NoRoom, hooks};
use crate::geom::{NONE, Point3};

const LANES: usize = 16;
const MOST_BLOCKS: usize = 4;
/// In the frame's cube, let L add up the magnitudes of the direction's components. A height suffers
/// five roundings of 2^-24, of terms that add up to at most 2L. So a lead of this times L is certain,
/// with enough to spare for working it out.
const CERTAIN_LEAD: f32 = 1.6e-6;
/// If the centre is less deep than this, too many directions would be in doubt.
const LEAST_DEPTH: f32 = 0.002;
/// How many directions ahead a batch starts loading them.
const AHEAD: usize = 128;

/// Corners measured from the centre, in units of twice the box's longest side. Unused lanes hold the
/// centre, which never wins.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Block {
    axes: [[f32; LANES]; 3],
    /// The caller's index of each.
    indices: [u32; LANES],
}

#[derive(Debug, Default)]
pub(super) struct WideScan {
    /// One, two or four. There are none unless the processor has AVX-512.
    blocks: Array<Block>,
    corner_count: u32,
    /// A lead of this share of the greatest height is certain.
    share: f32,
}

impl WideScan {
    /// The result is unusable unless the hull and the kernels suit it.
    #[inline(never)]
    pub fn new(
        solid: &Solid,
        points: &[Point3],
        indices: &[u32],
        kernels: Kernels,
    ) -> Result<Self, NoRoom> {
        if kernels != Kernels::Avx512 || !(4..=MOST_BLOCKS * LANES).contains(&points.len()) {
            return Ok(Self::default());
        }
        // Step 1: take the mean of the corners. The hull holds a cube of `depth` on each side of it,
        // so the greatest height is at least `depth` times L.
        let frame = solid.frame();
        let places = frame.map_all(points)?;
        let sum = places.iter().fold([0.0; 3], |sum, at| [0, 1, 2].map(|i| sum[i] + at[i]));
        let centre = sum.map(|sum| sum / points.len() as f64);
        let Some(depth) = solid.depth(centre).filter(|&depth| depth >= LEAST_DEPTH) else {
            return Ok(Self::default());
        };
        // Along a far shorter side than the longest, the floats would underflow.
        let weights = frame.proportions();
        if weights.iter().any(|&weight| weight < 1e-20) {
            return Ok(Self::default());
        }
        // Step 2: fill the blocks.
        let blank = Block { axes: [[0.0; LANES]; 3], indices: [NONE; LANES] };
        let mut blocks = Buf::filled(blank, points.len().div_ceil(LANES).next_power_of_two())?;
        for (at, (place, &index)) in places.iter().zip(indices).enumerate() {
            let (block, lane) = (&mut blocks[at / LANES], at % LANES);
            block.indices[lane] = index;
            for axis in 0..3 {
                block.axes[axis][lane] =
                    (0.25 * (place[axis] - centre[axis]) * weights[axis]) as f32;
            }
        }
        Ok(Self {
            blocks: blocks.freeze()?,
            corner_count: points.len() as u32,
            share: CERTAIN_LEAD / depth,
        })
    }

    #[inline(always)]
    pub fn is_usable(&self) -> bool {
        self.corner_count != 0
    }

    pub fn memory(&self) -> usize {
        self.blocks.memory()
    }

    /// The caller's index of the corner that is surely the only extreme one, or else `otherwise`.
    ///
    /// # Safety
    /// The hull's scan must be usable.
    #[inline(always)]
    pub unsafe fn extreme(
        hull: &Polyhedron,
        x: f64,
        y: f64,
        z: f64,
        otherwise: impl Fallback,
    ) -> u32 {
        // Each size has its own straight code, so that a query takes only one jump to get there.
        // SAFETY: a scan is usable only on a processor with AVX-512.
        unsafe {
            let count = hull.scan.corner_count;
            if count <= 8 {
                among::<8>(hull, x, y, z, otherwise)
            } else if count > 32 {
                among::<64>(hull, x, y, z, otherwise)
            } else if count > 16 {
                among::<32>(hull, x, y, z, otherwise)
            } else {
                among::<16>(hull, x, y, z, otherwise)
            }
        }
    }

    /// Writes the certain winner or `NONE` for each whole vector of directions, and leaves the rest.
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
    pub fn winners(&self, directions: &[Point3], out: &mut [u32]) {
        for (directions, out) in directions.as_chunks().0.iter().zip(out.as_chunks_mut().0) {
            // They are read in bursts of six lines, which the processor does not fetch ahead by itself.
            (0..LANES).step_by(2).for_each(|lane| prefetch(directions, AHEAD + lane));
            self.winners_by_lane(directions, out);
        }
    }

    /// Here the lanes are directions and the corners take turns, so nothing has to be compared
    /// across a vector.
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
    #[inline]
    fn winners_by_lane(&self, directions: &[Point3; LANES], out: &mut [u32; LANES]) {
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
        let none = _mm512_set1_epi32(NONE as i32);
        let (mut top, mut second, mut best) = (_mm512_setzero_ps(), _mm512_setzero_ps(), none);
        for (Block { axes, indices }, first) in self.blocks.iter().zip((0..).step_by(LANES)) {
            for lane in 0..(self.corner_count as usize).saturating_sub(first).min(LANES) {
                let height = _mm512_mul_ps(x, _mm512_set1_ps(axes[0][lane]));
                let height = _mm512_fmadd_ps(y, _mm512_set1_ps(axes[1][lane]), height);
                let height = _mm512_fmadd_ps(z, _mm512_set1_ps(axes[2][lane]), height);
                let is_higher = _mm512_cmp_ps_mask::<_CMP_GT_OQ>(height, top);
                best = _mm512_mask_set1_epi32(best, is_higher, indices[lane] as i32);
                second = _mm512_max_ps(second, _mm512_min_ps(top, height));
                top = _mm512_max_ps(top, height);
            }
        }

        // Step 3: keep the winners whose lead is certain, and whose direction fits in floats. A sum
        // less itself is 0 only if it is finite.
        let is_certain = _mm512_cmp_ps_mask::<_CMP_LT_OQ>(second, floor(top, self.share));
        let sum = _mm512_add_ps(_mm512_add_ps(x, y), z);
        let is_finite =
            _mm512_cmp_ps_mask::<_CMP_EQ_OQ>(_mm512_sub_ps(sum, sum), _mm512_setzero_ps());
        let best = _mm512_mask_mov_epi32(none, is_certain & is_finite, best);
        // SAFETY: `out` has sixteen places.
        unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast(), best) };
    }
}

/// [`WideScan::extreme`] for a hull of up to so many corners.
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
fn among<const MOST: usize>(
    hull: &Polyhedron,
    x: f64,
    y: f64,
    z: f64,
    otherwise: impl Fallback,
) -> u32 {
    hooks::step();
    let (direction, share) = ([x as f32, y as f32, z as f32], hull.scan.share);
    let winner = match (MOST, &hull.scan.blocks[..]) {
        (8, [block]) => winner_of_eight(block, direction, share),
        (16, blocks) => winner::<1>(blocks, direction, share),
        (32, blocks) => winner::<2>(blocks, direction, share),
        (64, blocks) => winner::<MOST_BLOCKS>(blocks, direction, share),
        _ => None,
    };
    match winner {
        Some(index) => index,
        None => otherwise(hull, x, y, z),
    }
}

/// A height below this is certainly below the greatest. It is NaN if that is infinite.
#[target_feature(enable = "avx512f")]
#[inline]
fn floor(top: __m512, share: f32) -> __m512 {
    _mm512_fnmadd_ps(top, _mm512_set1_ps(share), _mm512_sub_ps(top, _mm512_set1_ps(UNDERFLOW)))
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
#[inline]
fn winner<const N: usize>(blocks: &[Block], [x, y, z]: [f32; 3], share: f32) -> Option<u32> {
    let blocks = blocks.first_chunk::<N>()?;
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
    if N > 1 {
        top = _mm512_max_ps(top, heights[1]);
    }
    if N > 2 {
        top = _mm512_max_ps(top, _mm512_max_ps(heights[2], heights[3]));
    }
    top = _mm512_max_ps(top, _mm512_shuffle_f32x4::<0b01_00_11_10>(top, top));
    top = _mm512_max_ps(top, _mm512_shuffle_f32x4::<0b10_11_00_01>(top, top));
    top = _mm512_max_ps(top, _mm512_permute_ps::<0b01_00_11_10>(top));
    top = _mm512_max_ps(top, _mm512_permute_ps::<0b10_11_00_01>(top));

    // Step 3: a bit for each corner that is not certainly below it. A direction that is infinite in
    // floats has corners ahead of the centre, whose heights are infinite or NaN. Those are all
    // rivals, and if there is only one, it is infinite and makes every lane a rival.
    let (floor, mut masks) = (floor(top, share), [0; MOST_BLOCKS]);
    for (mask, &height) in masks.iter_mut().zip(&heights) {
        *mask = _mm512_cmp_ps_mask::<_CMP_NLT_UQ>(height, floor).into();
    }
    let halves = [_mm512_kunpackw(masks[1], masks[0]), _mm512_kunpackw(masks[3], masks[2])];
    let rivals = _mm512_kunpackd(halves[1].into(), halves[0].into());
    if rivals.count_ones() != 1 {
        return None;
    }
    let corner = rivals.trailing_zeros() as usize;
    Some(blocks[corner / LANES % N].indices[corner % LANES])
}

/// [`winner`] among a block's first eight lanes, in vectors half as wide.
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
#[inline]
fn winner_of_eight(block: &Block, [x, y, z]: [f32; 3], share: f32) -> Option<u32> {
    // SAFETY: each row of a block is 64 bytes at a multiple of 64.
    let load = |axis: usize| unsafe { _mm256_load_ps(block.axes[axis].as_ptr()) };
    let heights = _mm256_mul_ps(_mm256_set1_ps(x), load(0));
    let heights = _mm256_fmadd_ps(_mm256_set1_ps(y), load(1), heights);
    let heights = _mm256_fmadd_ps(_mm256_set1_ps(z), load(2), heights);
    let top = _mm256_max_ps(heights, _mm256_permute2f128_ps::<1>(heights, heights));
    let top = _mm256_max_ps(top, _mm256_permute_ps::<0b01_00_11_10>(top));
    let top = _mm256_max_ps(top, _mm256_permute_ps::<0b10_11_00_01>(top));
    let floor =
        _mm256_fnmadd_ps(top, _mm256_set1_ps(share), _mm256_sub_ps(top, _mm256_set1_ps(UNDERFLOW)));
    let rivals = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_NLT_UQ>(heights, floor));
    if rivals.count_ones() != 1 {
        return None;
    }
    Some(block.indices[rivals.trailing_zeros() as usize % LANES])
}
