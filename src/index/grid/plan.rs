//! Chooses how finely to cut a cell, from a sample of what is in it.

use super::build::Pieces;
use super::cell::Cell;
use super::lattice::{Lattice, MOST_ROOTS, Tiling};

pub(super) const CELL_BYTES: f64 = size_of::<Cell>() as f64;
pub(super) const MOST_CELLS: usize = 1 << 27;

/// How large the pieces in a cell are.
pub(super) struct Sample {
    count: f64,
    /// The means of [`Pieces::size`].
    size: [f64; 3],
    /// Whether the pieces are so alike that their children will hardly need to split again.
    is_even: bool,
}

impl Sample {
    /// Measures at most `most` of the `count` pieces in some entries.
    pub fn of<P: Pieces>(
        pieces: &P,
        (entries, count): (&[P::Entry], usize),
        most: usize,
        lattice: &Lattice,
        cell: &Tiling,
    ) -> Self {
        let taken = count.min(most);
        let (mut sums, mut logarithms, stride) = ([0.0; 3], 0, count / taken);
        let (mut entry, mut passed) = (0, 0);
        for step in 0..taken {
            // The jitter keeps clear of any period in the input.
            let jitter = ((step as u32).wrapping_mul(0x9e37_79b9) >> 8) as usize;
            let piece = step * stride + jitter % stride;
            if entries.len() == count {
                (entry, passed) = (piece, piece);
            }
            while passed + P::count(&entries[entry..=entry]) <= piece {
                (passed, entry) = (passed + P::count(&entries[entry..=entry]), entry + 1);
            }
            let size = pieces.size(&entries[entry], (piece - passed) as u32, lattice, cell);
            sums = [0, 1, 2].map(|part| sums[part] + size[part]);
            // A double's bits are close to a scaled logarithm.
            logarithms += (size[0] + size[1] + 1e-9).to_bits() / taken as u64;
        }
        let size = sums.map(|sum| sum / taken as f64);
        // The geometric mean is near the arithmetic one only if the sizes are alike.
        let is_even = f64::from_bits(logarithms) >= 0.7 * (size[0] + size[1]);
        Self { count: count as f64, size, is_even }
    }

    /// Whether the tiling is likely to fit the budget, and to leave enough for its children.
    pub fn affords<P: Pieces>(&self, columns: f64, rows: f64, budget: f64) -> bool {
        // A piece is listed once, once more for each wall that it crosses, and again for the far
        // side of a triangle.
        let ([width, height, area], cells) = (self.size, columns * rows);
        let crossed = width * (columns - 1.0) + height * (rows - 1.0);
        let listed = self.count * (1.0 + crossed + (area * cells).min(crossed));
        let bytes = listed * P::PIECE_BYTES + cells * CELL_BYTES;
        let least = self.count * P::PIECE_BYTES;
        bytes - least <= (budget - least) * if self.is_even { 0.85 } else { 0.55 }
    }

    /// The columns and rows of the finest affordable root, with cells shaped like the mean piece.
    pub fn root_sides<P: Pieces>(&self, budget: f64) -> [usize; 2] {
        let tiny = 1.0 / MOST_ROOTS as f64 / MOST_ROOTS as f64;
        let aspect = (self.size[1] + tiny) / (self.size[0] + tiny);
        let mut cells = (self.count * P::ROOTS_PER_PIECE).min(MOST_CELLS as f64);
        loop {
            let columns = (cells * aspect).sqrt().min(cells).clamp(1.0, MOST_ROOTS as f64) as usize;
            let rows = ((cells / columns as f64) as usize).clamp(1, MOST_ROOTS);
            if cells <= 1.0 || self.affords::<P>(columns as f64, rows as f64, budget) {
                return [columns, rows];
            }
            cells *= 0.8;
        }
    }
}
