//! The support function of a small hull, with no division on the way.
//!
//! The signs of x, y and z and the order of their magnitudes cut the directions into 48 *chambers*.
//! Each leads to a block of up to eight corners in floats, among which is every corner that can be
//! extreme there. Chambers share a block where their corners fit, so a box has only one.

use std::array::from_fn;

use super::planes::Frame;
use super::skeleton::Skeleton;
use crate::base::{Array, Buf, NoRoom, hooks, plain, stored};
use crate::geom::{NONE, Point3, greater};

const LANES: usize = 8;
/// The 48 chambers, and eight more for directions whose magnitudes are all equal.
const CHAMBERS: usize = 56;
/// With more corners than this, some chamber nearly always has more than eight.
const MOST_CORNERS: usize = 56;
/// Each dot product is off by less than half of this, times the direction's length.
pub(super) const CERTAIN_LEAD: f32 = 1e-6;
/// A direction with a component this large might not fit in floats.
const TOO_LONG: f64 = 1e30;
/// Exceeds all that underflow can lose.
pub(super) const UNDERFLOW: f32 = 1e-30;

/// Corners measured from the box's centre, in units of its longest half-side. Unused lanes hold a
/// point inside the hull, which never wins alone.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct CornerBlock {
    pub axes: [[f32; LANES]; 3],
    /// The caller's index of each.
    pub indices: [u32; LANES],
}

plain!(CornerBlock { axes, indices });

#[derive(Debug)]
pub(super) struct Chambers {
    /// Each chamber's block. Bits 0 to 2 of a chamber's number are set where x, y and z are
    /// negative, and bits 3 to 5 where |x| < |y|, |y| < |z| and |z| < |x|.
    table: [u8; 64],
    /// Whether all chambers share the first block.
    is_shared: bool,
    /// Empty unless the hull is small.
    blocks: Array<CornerBlock>,
}

stored!(Chambers { table, is_shared, blocks });

/// The 27 vectors of -1, 0 and 1, as numbers in base 3. Three of them span each chamber.
const fn ray(number: usize) -> [i32; 3] {
    [number as i32 % 3 - 1, number as i32 / 3 % 3 - 1, number as i32 / 9 - 1]
}

/// For each ray, a bit for each chamber that it helps to span. The eight numbers with none of bits 3
/// to 5 set stand for equal magnitudes, and the eight with all of them for nothing.
///
/// The low and the high 32 bits are kept apart, and padded, so that they fill vectors as floats do.
const CHAMBERS_OF_RAY: [[u32; 28]; 2] = {
    let mut masks = [[0; 28]; 2];
    let mut pair = 0;
    while pair < 27 * CHAMBERS {
        let (vector, chamber) = (ray(pair / CHAMBERS), pair % CHAMBERS);
        let (mut is_in, mut axis) = (pair / CHAMBERS != 13, 0);
        while axis < 3 {
            let (own, next) = (vector[axis], vector[(axis + 1) % 3].abs());
            // The ray must be on the chamber's side of the axis, and on its side of the diagonal.
            is_in &= if chamber >> axis & 1 == 1 { own <= 0 } else { own >= 0 };
            is_in &=
                if chamber >> (3 + axis) & 1 == 1 { own.abs() <= next } else { own.abs() >= next };
            axis += 1;
        }
        masks[chamber / 32][pair / CHAMBERS] |= (is_in as u32) << (chamber % 32);
        pair += 1;
    }
    masks
};

impl Chambers {
    pub const NONE: Self = Self { table: [0; 64], is_shared: false, blocks: Array::new() };

    /// Nothing unless the corners of every chamber fit in a block.
    #[inline(never)]
    pub fn new(
        frame: &Frame,
        points: &[Point3],
        indices: &[u32],
        skeleton: &Skeleton,
    ) -> Result<Option<Self>, NoRoom> {
        if !(2..=MOST_CORNERS).contains(&points.len()) || !frame.is_in_range() {
            return Ok(None);
        }
        // Chambers are of true directions, so the hull is scaled but keeps its shape.
        let weights = frame.proportions();
        let mut places = frame.map_all(points)?;
        let mut sum = [-0.0; 3];
        for place in places.iter_mut() {
            *place = from_fn(|axis| place[axis] * weights[axis]);
            sum = from_fn(|axis| sum[axis] + place[axis]);
        }

        // Step 1: list each chamber's corners.
        let mut members = [u64::MAX >> (64 - points.len()); CHAMBERS];
        if points.len() > LANES {
            find_members(&places, skeleton, &mut members)?;
        }

        // Step 2: put each chamber in one of the latest few blocks if it has room, or in a new one.
        // They come octant by octant, since neighbours share most of their corners.
        let (mut table, mut sets, mut count) = ([0; 64], [0_u64; CHAMBERS], 0);
        for chamber in (0..CHAMBERS).rev().map(|at| at % 7 * 8 + at / 7) {
            // The first place past the blocks is empty, so it fits unless the chamber is too full.
            let fits = |&at: &usize| (sets[at] | members[chamber]).count_ones() as usize <= LANES;
            let Some(block) = (count.max(6) - 6..count + 1).find(fits) else { return Ok(None) };
            (table[chamber], count) = (block as u8, count.max(block + 1));
            sets[block] |= members[chamber];
        }

        // Step 3: fill the blocks. The mean of the corners is inside the hull.
        let axes = sum.map(|sum| [(sum / places.len() as f64) as f32; LANES]);
        let mut blocks = Buf::filled(CornerBlock { axes, indices: [NONE; LANES] }, count)?;
        for (block, &set) in blocks.iter_mut().zip(&sets) {
            for (lane, corner) in set_bits(set).enumerate() {
                block.indices[lane] = indices[corner];
                (0..3).for_each(|axis| block.axes[axis][lane] = places[corner][axis] as f32);
            }
        }
        Ok(Some(Self { table, is_shared: count == 1, blocks: blocks.freeze()? }))
    }

    /// The direction's block, unless the direction is too long or not finite. This works on the
    /// doubles' bits, which needs none of the vector units.
    #[inline(always)]
    pub fn block(&self, direction: [f64; 3]) -> Option<&CornerBlock> {
        let first = self.blocks.first()?;
        // Without its sign, the bits of a double are in the order of its magnitude.
        let [x, y, z] = direction.map(|part| part.to_bits() << 1);
        if x.max(y).max(z) >= TOO_LONG.to_bits() << 1 {
            return None;
        }
        if self.is_shared {
            return Some(first);
        }
        // The bits of the chamber's number, from the highest.
        let signs = direction.map(f64::is_sign_negative);
        let bits = [z < x, y < z, x < y, signs[2], signs[1], signs[0]];
        let chamber = bits.into_iter().fold(0, |number, bit| 2 * number + usize::from(bit));
        self.blocks.get(usize::from(self.table[chamber]))
    }
}

/// Sets a bit in each chamber for each corner that may be extreme there. A corner is not if one of
/// its neighbours is clearly higher along all three of the chamber's rays.
#[inline(never)]
fn find_members(
    places: &[[f64; 3]],
    skeleton: &Skeleton,
    members: &mut [u64; CHAMBERS],
) -> Result<(), NoRoom> {
    // Every corner's height along every ray, nine rays of one z at a time.
    let mut heights = Buf::filled([0.0; 28], places.len())?;
    for (&[x, y, z], heights) in places.iter().zip(heights.iter_mut()) {
        let level = [-x - y, -y, x - y, -x, 0.0, x, y - x, y, x + y];
        for (heights, z) in heights.as_chunks_mut::<9>().0.iter_mut().zip([-z, 0.0, z]) {
            *heights = level.map(|height| (height + z) as f32);
        }
    }
    members.fill(0);
    for (corner, own) in (0..).zip(&heights) {
        let mut chambers = (1 << CHAMBERS) - 1;
        for spoke in skeleton.spokes.of(corner) {
            // It survives this neighbour in every chamber with a ray along which it is not beaten.
            let (other, mut low, mut high) = (&heights[spoke.end as usize], 0, 0);
            for ray in 0..28 {
                let is_unbeaten = u32::from(own[ray] + 1e-5 > other[ray]).wrapping_neg();
                low |= CHAMBERS_OF_RAY[0][ray] & is_unbeaten;
                high |= CHAMBERS_OF_RAY[1][ray] & is_unbeaten;
            }
            chambers &= u64::from(high) << 32 | u64::from(low);
        }
        set_bits(chambers).for_each(|chamber| members[chamber] |= 1 << corner);
    }
    Ok(())
}

impl CornerBlock {
    /// The caller's index of the corner that is surely the only extreme one, if there is such a one.
    #[inline]
    pub fn winner(&self, direction: Point3) -> Option<u32> {
        hooks::step();
        let parts = direction.axes().map(|part| part as f32);
        let length = parts[0].abs() + parts[1].abs() + parts[2].abs();
        let [x, y, z] = &self.axes;
        let heights: [f32; LANES] =
            from_fn(|i| parts[0] * x[i] + parts[1] * y[i] + parts[2] * z[i]);
        // A rival is any corner that is not certainly below the highest, which is one itself.
        let floor =
            heights.into_iter().fold(f32::MIN, greater) - (CERTAIN_LEAD * length + UNDERFLOW);
        let rivals =
            (0..LANES).fold(0_u32, |bits, lane| bits | u32::from(heights[lane] >= floor) << lane);
        rivals.is_power_of_two().then(|| self.indices[rivals.trailing_zeros() as usize % LANES])
    }
}

fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
