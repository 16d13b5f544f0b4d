//! For each cell of directions, the few corners that can be extreme there, in one cache line.
//!
//! Within a cell a corner's dot product is a linear function of the direction's two offsets from the
//! centre. The functions are measured against that of the corner which is best at the centre, and
//! scaled to 16 bits, so that one 128-bit vector tries eight corners at once.

use super::octants::{Centre, OctantGrid};
use super::planes::{Frame, Plane};
use super::skeleton::Skeleton;
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, NoRoom, hooks, plain};
use crate::geom::{Point3, greater};

const LANES: usize = 8;
/// A corner's number must fit in a lane.
const MOST_CORNERS: usize = 1 << 16;
/// Up to so many corners, each cell considers them all.
const FEW_CORNERS: usize = 12;
/// The greatest slope. No score can then be below -2.01 times this.
const FULL_SCALE: f64 = 16_000.0;
/// A score is off by at most 0.5 for its height, 0.5 for its slopes and 0.3 for the offsets, and is
/// rounded down by less than 2. So a lead of this much is certain.
const CERTAIN_LEAD: i16 = 6;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Candidates {
    /// The scores at the cell's centre. Unused lanes have the lowest score possible. If the corners
    /// do not fit, all lanes tie.
    heights: [i16; LANES],
    /// How much the scores change across the cell, along a and along s.
    slopes: [[i16; LANES]; 2],
    /// The first is the best at the centre.
    pub corners: [u16; LANES],
}

plain!(Candidates { heights, slopes, corners });

/// A corner's dot product at a cell's centre, and its change across the cell along a and along s.
type Function = [f64; 3];

impl Candidates {
    /// The cells of the grid, over directions as they are in the frame's cube. Nothing if the hull
    /// has too many corners, or if their cones of directions are too long and thin.
    pub fn table(
        grid: OctantGrid,
        frame: &Frame,
        points: &[Point3],
        skeleton: &Skeleton,
        planes: &[Plane],
    ) -> Result<Option<Array<Self>>, NoRoom> {
        let (count, is_flat) = (points.len(), skeleton.faces.key_count() <= 2);
        if count > if is_flat { 8 * LANES } else { MOST_CORNERS } || !frame.is_in_range() {
            return Ok(None);
        }
        // A corner is extreme in the cone that the normals of its faces span.
        let normals = |corner: u32, out: &mut Buf<[f32; 3]>| {
            let normal = |[x, y, z, _]: Plane| [x, y, z];
            out.extend(skeleton.spokes.of(corner).iter().map(|at| normal(planes[at.face as usize])))
        };
        let (mut lists, mut all) = (None, Buf::new());
        if is_flat || count <= FEW_CORNERS {
            all = Buf::collect(0..count as u32)?;
        } else {
            lists = grid.bin(count, 32 * count + 8192, &normals)?;
            if lists.is_none() {
                return Ok(None);
            }
        }
        let places = Buf::collect(points.iter().map(|&point| frame.map(point)))?;
        let mut functions = Buf::filled([0.0; 3], count)?;
        let cells = (0..).zip(grid.centres()).map(|(cell, centre)| {
            let corners = lists.as_ref().map_or(&all[..], |lists| lists.of(cell));
            Self::new(centre, grid.cell_width(), corners, &places, &mut functions)
        });
        Array::collect(cells).map(Some)
    }

    /// `listed` holds every corner that is extreme somewhere in the cell, each once.
    #[inline]
    fn new(
        Centre { signs, a, s }: Centre,
        width: f64,
        listed: &[u32],
        places: &[[f64; 3]],
        functions: &mut [Function],
    ) -> Self {
        // Step 1: find each corner's function, and the best at the centre.
        let (mut best, mut top) = (0, f64::MIN);
        for (index, (&corner, function)) in listed.iter().zip(&mut *functions).enumerate() {
            let place = places[corner as usize];
            let [x, y, z] = [0, 1, 2].map(|axis| place[axis] * signs[axis]);
            *function = [z + a * (x - y) + s * (y - z), width * (x - y), width * (y - z)];
            best = std::hint::select_unpredictable(function[0] > top, index, best);
            top = greater(function[0], top);
        }
        let first = listed.get(best).map_or(0, |&corner| corner as u16);
        let tied = Self { heights: [0; LANES], slopes: [[0; LANES]; 2], corners: [first; LANES] };

        // Step 2: drop the corners that it beats all over the cell. The least spread keeps the
        // doubles' rounding far below one unit of a score.
        let (mut kept, mut count, mut spread) = ([([0.0; 3], 0); LANES + 1], 1, 1e-9);
        for (index, (&corner, function)) in listed.iter().zip(&*functions).enumerate() {
            let [height, along_a, along_s] = [0, 1, 2].map(|i| function[i] - functions[best][i]);
            let is_rival = height + 0.501 * (along_a.abs() + along_s.abs()) >= -1e-13;
            kept[count.min(LANES)] = ([height, along_a, along_s], corner as u16);
            count += usize::from(is_rival & (index != best));
        }
        if count > LANES || listed.is_empty() {
            return tied;
        }
        for ([_, along_a, along_s], _) in &kept[1..count] {
            spread = greater(greater(along_a.abs(), along_s.abs()), spread);
        }

        // Step 3: round the rest to 16 bits.
        /// Adding this leaves a small number's nearest integer in the low bits.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        let (mut cell, scale) = (tied, FULL_SCALE / spread);
        cell.heights[1..].fill(i16::MIN);
        for (lane, &(function, corner)) in kept.iter().enumerate().take(count).skip(1) {
            [cell.heights[lane], cell.slopes[0][lane], cell.slopes[1][lane]] =
                function.map(|value| (value * scale + ROUNDER).to_bits() as i16);
            cell.corners[lane] = corner;
        }
        cell
    }

    /// The corner that is surely the only extreme one at these offsets, if there is such a one.
    #[inline(always)]
    pub fn winner(&self, offsets: [i16; 2], kernels: Kernels) -> Option<usize> {
        hooks::step();
        let rivals = match kernels {
            #[cfg(target_arch = "x86_64")]
            _ if kernels != Kernels::Portable => self.rivals_by_sse2(offsets),
            _ => self.rivals(offsets),
        };
        // The best lane is always among the rivals, so there is at least one.
        (rivals & rivals.wrapping_sub(1) == 0)
            .then(|| self.corners[rivals.trailing_zeros() as usize % LANES].into())
    }

    /// One bit for each lane that is not certainly behind the best.
    #[inline]
    fn rivals(&self, offsets: [i16; 2]) -> u32 {
        let scores: [i16; LANES] = std::array::from_fn(|lane| {
            let term =
                |i: usize| ((i32::from(self.slopes[i][lane]) * i32::from(offsets[i])) >> 16) as i16;
            self.heights[lane].wrapping_add(term(0)).wrapping_add(term(1))
        });
        let floor = scores.into_iter().fold(i16::MIN, i16::max).wrapping_sub(CERTAIN_LEAD);
        (0..LANES).fold(0, |bits, lane| bits | u32::from(scores[lane] > floor) << lane)
    }

    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code, reason = "a SIMD kernel")]
    #[inline(always)]
    fn rivals_by_sse2(&self, offsets: [i16; 2]) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: SSE2 is part of x86-64, and each row is 16 bytes at a multiple of 16.
        unsafe {
            let row = |row: &[i16; LANES]| _mm_load_si128(row.as_ptr().cast());
            let term = |i: usize| _mm_mulhi_epi16(row(&self.slopes[i]), _mm_set1_epi16(offsets[i]));
            let scores = _mm_add_epi16(_mm_add_epi16(row(&self.heights), term(0)), term(1));
            // Swapping halves, quarters and eighths brings the best score to every lane.
            let best = _mm_max_epi16(scores, _mm_shuffle_epi32::<0b01_00_11_10>(scores));
            let best = _mm_max_epi16(best, _mm_shuffle_epi32::<0b10_11_00_01>(best));
            let swapped = _mm_or_si128(_mm_slli_epi32::<16>(best), _mm_srli_epi32::<16>(best));
            let floor = _mm_sub_epi16(_mm_max_epi16(best, swapped), _mm_set1_epi16(CERTAIN_LEAD));
            let is_rival = _mm_cmpgt_epi16(scores, floor);
            _mm_movemask_epi8(_mm_packs_epi16(is_rival, _mm_setzero_si128())) as u32
        }
    }
}
