//! One cell of the grid, in 32 bits.

use crate::base::{NoRoom, plain};
use crate::geom::NONE;

/// An answer is the face itself, so a batch can read cells straight into its results.
///
/// ```text
/// 0fffffff ffffffff ffffffff ffffffff   an answer: a face
/// 11111111 11111111 11111111 11111111   an answer: no face
/// 10llllll llllllll llllllll llllllll   a leaf that starts at 4 l
/// 11sssccc cccccccc cccccccc cccccccc   a split into 2^(s + 1) by 2^(s + 1) children, from 4 c on
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(super) struct Cell(pub u32);

plain!(Cell { 0 });

const LEAF: u32 = 0b10 << 30;
const SPLIT: u32 = 0b11 << 30;
const CHILD_BITS: u32 = 27;

/// A split has at most 2^this children along each side.
pub(super) const MOST_SPLIT_BITS: u32 = 8;
/// Leaves, and the children of splits, start at multiples of this.
pub(super) const ALIGNMENT: usize = 4;

impl Cell {
    pub const NOTHING: Self = Self(NONE);
    /// Marks a cell that the fallback answers. It is encoded as a leaf past the end of the array,
    /// so the kernels need no extra branch.
    pub const FALLBACK: Self = Self(SPLIT - 1);

    #[inline(always)]
    pub fn answer(face: u32) -> Self {
        Self(face)
    }

    pub fn split(first_child: usize, bits: u32) -> Result<Self, NoRoom> {
        match first_child / ALIGNMENT {
            place if place < (1 << CHILD_BITS) - 1 => {
                Ok(Self(SPLIT | (bits - 1) << CHILD_BITS | place as u32))
            }
            _ => Err(NoRoom::TooLarge),
        }
    }

    #[inline]
    pub fn leaf(start: usize) -> Result<Self, NoRoom> {
        // The slack keeps the end of the last leaf short of `FALLBACK`.
        match start / ALIGNMENT {
            place if place < (SPLIT - LEAF - (1 << 16)) as usize => Ok(Self(LEAF | place as u32)),
            _ => Err(NoRoom::TooLarge),
        }
    }

    #[inline(always)]
    pub fn is_answer(self) -> bool {
        self.0 as i32 >= NONE as i32
    }

    #[inline(always)]
    pub fn is_split(self) -> bool {
        (SPLIT..NONE).contains(&self.0)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        (self.0 as i32) < SPLIT as i32
    }

    #[inline(always)]
    pub fn face(self) -> u32 {
        self.0
    }

    /// The index of the first child, and the log of the number along each side.
    #[inline(always)]
    pub fn children(self) -> (usize, u32) {
        ((self.0 % (1 << CHILD_BITS)) as usize * ALIGNMENT, (self.0 >> CHILD_BITS) % 8 + 1)
    }

    #[inline(always)]
    pub fn leaf_start(self) -> usize {
        (self.0 & !SPLIT) as usize * ALIGNMENT
    }
}
