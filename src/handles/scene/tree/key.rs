//! The order of boxes in the tree: by size class, and then along a Hilbert curve.
//!
//! Boxes whose sizes differ sixteenfold are kept apart, since one large box would spoil a leaf of
//! small ones. Each class has a grid of its own, which is finer than its boxes and wraps round.

use super::node::{NOWHERE, Sides, each_side};
use crate::geom::greater;

/// The bits of each coordinate in a key.
const GRID_BITS: u32 = 28;
/// The octaves of size in one class.
const CLASS_OCTAVES: usize = 4;

/// Four levels of the curve at once. An index is a state, four bits of x and four of y, and a value
/// is the next state and eight bits of the key. A state says whether the quadrant is transposed
/// (bit 0) and whether it is turned half round (bit 1).
static HILBERT: [u16; 1024] = {
    let (mut table, mut index) = ([0; 1024], 0);
    while index < table.len() {
        let (mut state, mut digits, mut bit) = (index >> 8, 0, 4);
        while bit > 0 {
            bit -= 1;
            let (x, y) = ((index >> (4 + bit) ^ state >> 1) & 1, (index >> bit ^ state >> 1) & 1);
            let (right, up) = if state & 1 == 0 { (x, y) } else { (y, x) };
            digits = digits << 2 | ((3 * right) ^ up);
            if up == 0 {
                state ^= 1 | right << 1;
            }
        }
        table[index] = (state << 8 | digits) as u16;
        index += 1;
    }
    table
};

#[inline]
fn hilbert(x: u32, y: u32) -> u64 {
    let (mut key, mut state) = (0, 0);
    for shift in (0..GRID_BITS).step_by(4).rev() {
        let step = HILBERT[(state | (x >> shift & 15) << 4 | y >> shift & 15) as usize % 1024];
        (key, state) = (key << 8 | u64::from(step & 255), u32::from(step) & !255);
    }
    key
}

/// The sides as finite doubles, whose sums cannot overflow.
#[inline]
pub(super) fn finite(sides: Sides) -> [f64; 4] {
    each_side(sides, |side| f64::from(greater(side, f32::MIN)))
}

/// The binary exponent of a box's longer side, plus 127.
#[inline]
fn octave([left, bottom, right, top]: [f64; 4]) -> usize {
    let size = greater(-(left + right), -(bottom + top));
    ((size.to_bits() >> 52) as usize).clamp(1023 - 127, 1023 + 128) - (1023 - 127)
}

/// Where one size class ends and the next begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct SizeClasses {
    /// Added to an octave before it is divided into classes.
    shift: usize,
}

impl SizeClasses {
    pub const DEFAULT: Self = Self { shift: 0 };

    /// Puts the divisions where the fewest of these boxes lie next to one. Boxes of nearly one size
    /// in two classes would make two trees to search.
    pub fn suiting(boxes: impl Iterator<Item = Sides>) -> Self {
        let mut counts = [0_usize; CLASS_OCTAVES];
        for sides in boxes.filter(|&sides| sides != NOWHERE) {
            counts[octave(finite(sides)) % CLASS_OCTAVES] += 1;
        }
        // A division has the first octave of one class above it, and the last of another below.
        let beside_a_division = |shift: &usize| {
            let first = CLASS_OCTAVES - shift;
            counts[first % CLASS_OCTAVES] + counts[first - 1]
        };
        Self { shift: (0..CLASS_OCTAVES).min_by_key(beside_a_division).unwrap_or(0) }
    }

    #[inline(never)]
    pub fn key(self, sides: Sides) -> u64 {
        // Items that nothing can hit gather at the start, where they spoil no leaf of others.
        if sides[0] == NOWHERE[0] {
            return 0;
        }
        let sides @ [left, bottom, right, top] = finite(sides);
        let class = (octave(sides) + self.shift) / CLASS_OCTAVES;
        // A cell is an eighth of the smallest box of the class.
        let exponent = 1023 + 127 + 2 + self.shift - class * CLASS_OCTAVES;
        let half_per_cell = f64::from_bits((exponent as u64) << 52);
        // The offset keeps the origin, where scenes tend to be, off the curve's coarsest seams.
        let cell = |twice: f64| ((twice * half_per_cell) as i64 as u32).wrapping_add(0x555_5555);
        // The right and the top are negated, so these differences are twice the centre.
        (class as u64) << (2 * GRID_BITS) | hilbert(cell(left - right), cell(bottom - top))
    }
}

#[test]
fn the_curve_steps_from_each_cell_to_a_neighbour() {
    let mut cells: Vec<(u32, u32)> =
        (0..64 * 64).map(|cell| (cell / 64 + 320, cell % 64)).collect();
    cells.sort_by_key(|&(x, y)| hilbert(x, y));
    for pair in cells.windows(2) {
        assert_eq!(pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1), 1);
    }
}
