//! Chooses how finely to cut a cell, from a sample of what is in it.

use super::bins::Bin;
use super::build::{Layer, Pieces};
use super::cell::Cell;
use super::lattice::MOST_ROOTS;

pub(super) const CELL_BYTES: f64 = size_of::<Cell>() as f64;
pub(super) const MOST_CELLS: usize = 1 << 27;

/// What one kind of piece costs, and how finely it is worth cutting.
pub(super) struct Prices {
    /// What a piece takes in a leaf.
    pub piece_bytes: f64,
    /// About how much more a small one takes once its root cell has been split.
    pub split_bytes: f64,
    /// What the grid may hold for each piece.
    pub budget_bytes: f64,
    pub roots_per_piece: f64,
    pub children_per_piece: f64,
    /// A cell with no more pieces than this is not worth splitting.
    pub few: usize,
    /// A cell with more pieces than this is slower as a leaf than in the fallback.
    pub many: usize,
}

/// How large the pieces in a cell are.
pub(super) struct Sample {
    prices: &'static Prices,
    count: f64,
    /// The means of [`Pieces::size`].
    size: [f64; 3],
    /// Whether the pieces are so alike that their children will hardly need to split again.
    is_even: bool,
}

impl Sample {
    /// Measures at most `most` of the pieces in a cell's bin, at even strides.
    #[inline(never)]
    pub fn of(pieces: &dyn Pieces, cell: &Layer, bin: Bin, most: usize) -> Self {
        let taken = bin.pieces.min(most as u32);
        let (mut sums, mut logarithms, stride) = ([0.0; 3], 0, bin.pieces / taken);
        // `passed` counts the pieces before `rest`, so no entry is walked over twice.
        let (mut rest, mut passed) = (bin, 0);
        for step in 0..taken {
            // The jitter keeps clear of any period in the input.
            let chosen = step * stride + (step.wrapping_mul(0x9e37_79b9) >> 8) % stride;
            let mut piece = chosen - passed;
            let size = pieces.size(cell, &mut rest, &mut piece);
            passed = chosen - piece;
            sums = [0, 1, 2].map(|part| sums[part] + size[part]);
            // A double's bits are close to a scaled logarithm.
            logarithms += (size[0] + size[1] + 1e-9).to_bits() / u64::from(taken);
        }
        let size = sums.map(|sum| sum / f64::from(taken));
        // The geometric mean is near the arithmetic one only if the sizes are alike.
        let is_even = f64::from_bits(logarithms) >= 0.7 * (size[0] + size[1]);
        Self { prices: pieces.prices(), count: bin.pieces.into(), size, is_even }
    }

    /// Whether the tiling is likely to fit the budget, and to leave enough for its children.
    pub fn affords(&self, columns: f64, rows: f64, budget: f64) -> bool {
        // A piece is listed once, once more for each wall that it crosses, and again for the far
        // side of a triangle.
        let ([width, height, area], cells) = (self.size, columns * rows);
        let crossed = width * (columns - 1.0) + height * (rows - 1.0);
        let listed = self.count * (1.0 + crossed + (area * cells).min(crossed));
        let bytes = listed * self.prices.piece_bytes + cells * CELL_BYTES;
        // Of what the budget has beyond listing each piece once, uneven pieces keep back more for
        // the splits to come.
        let least = self.count * self.prices.piece_bytes;
        bytes - least <= (budget - least) * if self.is_even { 0.85 } else { 0.55 }
    }

    /// The columns and rows of the finest affordable root, with cells shaped like the mean piece.
    pub fn root_sides(&self, budget: f64) -> [usize; 2] {
        // The tiny term keeps the ratio finite where all the pieces are level or upright.
        let tiny = 1.0 / MOST_ROOTS as f64 / MOST_ROOTS as f64;
        let aspect = (self.size[1] + tiny) / (self.size[0] + tiny);
        let mut cells = (self.count * self.prices.roots_per_piece).min(MOST_CELLS as f64);
        // Take a fifth fewer cells each time, until they fit.
        loop {
            // Cells of the pieces' own shape are crossed by the fewest of them.
            let columns = (cells * aspect).sqrt().min(cells).clamp(1.0, MOST_ROOTS as f64) as usize;
            let rows = ((cells / columns as f64) as usize).clamp(1, MOST_ROOTS);
            if cells <= 1.0 || self.affords(columns as f64, rows as f64, budget) {
                return [columns, rows];
            }
            cells *= 0.8;
        }
    }
}
