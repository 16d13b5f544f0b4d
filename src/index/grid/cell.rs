//! One cell of the grid, in 32 bits.

use crate::base::NoRoom;

/// By its top bits, one of:
/// - `00`: an answer, which is a face plus 1, so that `NONE` is 0;
/// - `01`: a split, with 3 bits for its side and 27 for its first child;
/// - `1`: a leaf, with 31 bits for its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Cell(u32);

static_assertions::assert_eq_size!(Cell, u32);

const SPLIT: u32 = 1 << 30;
const LEAF: u32 = 1 << 31;
const CHILD_BITS: u32 = 27;

/// A split has at most 2^this children along each side.
pub(super) const MOST_SPLIT_BITS: u32 = 8;
/// Leaves, and the children of splits, start at multiples of this.
pub(super) const ALIGNMENT: usize = 4;

impl Cell {
    /// Passes for a leaf that starts after all others.
    pub const CROWDED: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn answer(face: u32) -> Self {
        Self(face.wrapping_add(1))
    }

    pub fn split(first_child: usize, bits: u32) -> Result<Self, NoRoom> {
        match first_child / ALIGNMENT {
            place if place >> CHILD_BITS == 0 => {
                Ok(Self(SPLIT | (bits - 1) << CHILD_BITS | place as u32))
            }
            _ => Err(NoRoom::TooLarge),
        }
    }

    pub fn leaf(start: usize) -> Result<Self, NoRoom> {
        // The slack keeps the end of the last leaf short of `CROWDED`.
        match start / ALIGNMENT {
            place if place < (LEAF - (1 << 16)) as usize => Ok(Self(LEAF | place as u32)),
            _ => Err(NoRoom::TooLarge),
        }
    }

    #[inline(always)]
    pub fn is_answer(self) -> bool {
        self.0 < SPLIT
    }

    #[inline(always)]
    pub fn is_split(self) -> bool {
        self.0 as i32 >= SPLIT as i32
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 >= LEAF
    }

    #[inline(always)]
    pub fn face(self) -> u32 {
        self.0.wrapping_sub(1)
    }

    /// The index of the first child, and the log of the number along each side.
    #[inline(always)]
    pub fn children(self) -> (usize, u32) {
        ((self.0 % (1 << CHILD_BITS)) as usize * ALIGNMENT, (self.0 >> CHILD_BITS) % 8 + 1)
    }

    #[inline(always)]
    pub fn leaf_start(self) -> usize {
        ((self.0 % LEAF) as usize).saturating_mul(ALIGNMENT).min(usize::MAX / 2)
    }
}
