//! Builds a grid from the top down, under a budget of bytes that is linear in the input.
//!
//! A cell bins its pieces into as fine a tiling as its budget allows, and shares what is left among
//! the children by their load. So memory is linear whatever the shape, and so is time, since the
//! lattice bounds the depth.

use std::ops::Range;

use super::bins::{Bin, Bins};
use super::cell::{ALIGNMENT, Cell, MOST_SPLIT_BITS};
use super::lattice::{LEAST_SHIFT, Lattice, Tiling};
use super::plan::{CELL_BYTES, MOST_CELLS, Prices, Sample};
use super::{Format, Grid};
use crate::base::cpu::Kernels;
use crate::base::{Boxed, Buf, NoRoom, Options, Result, Sort};
use crate::geom::{Bounds, NONE, Shape};
use crate::index::fallback::Fallback;

/// The edges or the triangles of some faces, and the entries that cells have for them.
pub(super) trait Pieces {
    fn prices(&self) -> &'static Prices;

    /// All the entries of level 0, and the bounds of their pieces.
    fn all(&self) -> (Bin, Bounds);

    /// The face of an entry.
    fn face(&self, level: usize, entry: usize) -> u32;

    /// The width, the height and the area of a piece's part in a cell, as shares of the cell's.
    /// `rest` is the cell's bin, and `piece` counts from its first. Both may be moved on together.
    fn size(&self, cell: &Layer, rest: &mut Bin, piece: &mut u32) -> [f64; 3];

    /// Sorts a bin of the level above a layer into the cells that its pieces may touch. False if
    /// the bins overflow.
    fn bin(&mut self, parent: Bin, layer: &Layer, bins: &mut Bins) -> Result<bool, NoRoom>;

    /// Frees level 0, once the roots have been binned.
    fn release_input(&mut self);

    /// Appends a leaf for each of some bins, and puts it in place of that cell's cover.
    fn write_leaves(
        &mut self,
        layer: &Layer,
        bins: &[Bin],
        cells: &mut [Cell],
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom>;
}

/// Some cells of one level, and what it takes to place pieces in them.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub lattice: Lattice,
    pub tiling: Tiling,
    /// The level that has their entries. The roots are at 1.
    pub level: usize,
    pub kernels: Kernels,
}

const LEAF_HEADER_BYTES: f64 = 10.0;
/// Keeps every leaf and child within a cell's reach.
const MOST_BUDGET: f64 = 7e9;
/// The values after the end of a leaf that a test may load, or that a writer may overwrite.
pub(super) const PADDING: usize = 160;

/// The leaves so far, and zeroed room after them.
#[derive(Default)]
pub(super) struct LeafWriter {
    values: Buf<i16>,
    len: usize,
}

impl LeafWriter {
    /// Points a cell to a new leaf of `len` values. Gives the room for it, followed by the padding.
    #[inline(always)]
    pub fn append(&mut self, cell: &mut Cell, len: usize) -> Result<&mut [i16], NoRoom> {
        let start = self.len;
        *cell = Cell::leaf(start)?;
        self.len += len.next_multiple_of(ALIGNMENT);
        if self.len + PADDING > self.values.len() {
            // Zeroing a stretch at a time keeps it in the cache until it is written.
            self.pad(self.len.min(4096) / 2)?;
        }
        Ok(&mut self.values[start..])
    }

    #[inline(never)]
    fn pad(&mut self, extra: usize) -> Result<(), NoRoom> {
        self.values.resize(self.len + PADDING + extra, 0)
    }
}

/// A grid's arrays as they grow.
struct Builder {
    prices: &'static Prices,
    piece_count: f64,
    lattice: Lattice,
    kernels: Kernels,
    roots: Buf<Cell>,
    children: Buf<Cell>,
    leaves: LeafWriter,
    fallback_faces: Buf<u32>,
    levels: u8,
    /// The share of the root's pieces that lie in cells with too many for a leaf.
    heavy_share: f64,
    /// Bins that earlier splits have finished with.
    spare: Buf<Bins>,
}

#[inline(never)]
pub(super) fn build(
    shape: &Shape,
    mut pieces: impl Pieces,
    format: Format,
    options: &Options,
) -> Result<Grid> {
    let mut builder = Builder {
        prices: pieces.prices(),
        piece_count: 0.0,
        lattice: Lattice::COLLAPSED,
        kernels: Kernels::choose(options),
        roots: Buf::new(),
        children: Buf::new(),
        leaves: LeafWriter::default(),
        fallback_faces: Buf::new(),
        levels: 1,
        heavy_share: 0.0,
        spare: Buf::new(),
    };
    builder.fill_roots(&mut pieces)?;
    // The fallback's build is the larger one, so the entries go before it starts.
    drop(pieces);
    builder.finish(shape, format)
}

impl Builder {
    #[inline(never)]
    fn fill_roots(&mut self, pieces: &mut dyn Pieces) -> Result<(), NoRoom> {
        let (all, bounds) = pieces.all();
        let count = all.pieces as usize;
        self.piece_count = all.pieces.into();
        let Some(whole) = Lattice::over(bounds, 1, 1) else {
            // No lattice fits, so there is one cell, and the fallback has everything.
            self.leave_to_fallback(pieces, 0, all, NONE)?;
            let only = if count > 0 { Cell::FALLBACK } else { Cell::NOTHING };
            return self.roots.extend_from_slice(&[only, Cell::NOTHING]);
        };

        // Step 1: choose the columns and the rows from a sample of the pieces.
        let budget = (self.piece_count * self.prices.budget_bytes).min(MOST_BUDGET);
        let mut layer =
            Layer { lattice: whole, tiling: whole.roots(), level: 0, kernels: self.kernels };
        let mut sides = [1, 1];
        if count > self.prices.few {
            sides = Sample::of(pieces, &layer, all, (count / 64).clamp(8, 1024)).root_sides(budget);
        }

        // Step 2: bin them all. The sample may have missed a few large pieces, and then a coarser
        // root is tried.
        let mut bins = Bins::default();
        loop {
            self.lattice = Lattice::over(bounds, sides[0], sides[1]).unwrap_or(whole);
            layer =
                Layer { lattice: self.lattice, tiling: self.lattice.roots(), level: 1, ..layer };
            if self.bin(pieces, (all, NONE), &layer, budget, &mut bins)? {
                break;
            }
            sides = sides.map(|side| (side * 2 / 3).max(1));
        }
        pieces.release_input();
        bins.counts = Buf::new();

        // Step 3: fill the cells, and add the one for all that lies outside.
        self.fill(pieces, &layer, &mut bins, budget)?;
        std::mem::swap(&mut self.roots, &mut bins.covers);
        self.roots.push(Cell::NOTHING)
    }

    /// Sorts a cell's bin, under its cover, into a layer. False if that outruns the budget, which a
    /// single cell never does.
    #[inline(never)]
    fn bin(
        &self,
        pieces: &mut dyn Pieces,
        (parent, cover): (Bin, u32),
        layer: &Layer,
        budget: f64,
        bins: &mut Bins,
    ) -> Result<bool, NoRoom> {
        let cells = layer.tiling.len();
        // The cells are paid for first, and the rest of the budget says how many pieces they may
        // list.
        let room = (budget - cells as f64 * CELL_BYTES) / self.prices.piece_bytes;
        bins.reset(cells, cover, (room.clamp(0.0, 1e9) as u32).max(parent.pieces) as usize)?;
        pieces.bin(parent, layer, bins)
    }

    /// Replaces the cover of each cell that has entries with a leaf or a split. Gives the bytes spent.
    fn fill(
        &mut self,
        pieces: &mut dyn Pieces,
        layer: &Layer,
        bins: &mut Bins,
        budget: f64,
    ) -> Result<f64, NoRoom> {
        let &Prices { piece_bytes, few, many, .. } = self.prices;
        let (occupied, cells) = (&bins.occupied[..], &mut bins.covers[..]);
        self.levels = self.levels.max(layer.level as u8);

        // Step 1: count every cell as a leaf. What is left of the budget goes to the heavy cells.
        let is_heavy = |bin: &Bin| bin.pieces as usize > few;
        let heavy_load = |bin: &Bin| if is_heavy(bin) { bin.pieces } else { 0 };
        let mut in_heavy_cells = f64::from(occupied.iter().map(heavy_load).sum::<u32>());
        let leaf_bytes =
            bins.pieces as f64 * piece_bytes + occupied.len() as f64 * LEAF_HEADER_BYTES;
        let mut spent = layer.tiling.len() as f64 * CELL_BYTES + leaf_bytes;
        if layer.level == 1 {
            self.heavy_share = in_heavy_cells / bins.pieces.max(1) as f64;
            // Reserving about what all the leaves will take spares moving them as they grow. Pieces
            // that the roots already list many times over will multiply again in the splits.
            let repeats = (1.0 - self.piece_count / bins.pieces.max(1) as f64).max(0.0);
            let each = self.prices.split_bytes + 5.0 * piece_bytes * repeats * repeats;
            let growth = (in_heavy_cells * each).min(budget - spent).max(0.0);
            let expected = ((leaf_bytes * 1.05 + growth) / 2.0).min(2e9) as usize;
            let slack = 4 * occupied.len() + PADDING + expected.min(2048);
            self.leaves.values.reserve(expected + slack)?;
        }

        // Step 2: try to split each heavy cell, with its share of the budget. Leaves are written in
        // the order of their cells, all those between two heavy ones together.
        let mut written = 0;
        let write = |pieces: &mut dyn Pieces, span: Range<usize>, cells: &mut _, leaves: &mut _| {
            if span.is_empty() {
                Ok(())
            } else {
                pieces.write_leaves(layer, &occupied[span], cells, leaves)
            }
        };
        for (index, &bin) in occupied.iter().enumerate().filter(|(_, bin)| is_heavy(bin)) {
            write(pieces, written..index, cells, &mut self.leaves)?;
            let (count, place) = (f64::from(bin.pieces), &mut cells[bin.cell as usize]);
            let as_leaf = count * piece_bytes + LEAF_HEADER_BYTES;
            let share = (budget - spent) * count / in_heavy_cells;
            in_heavy_cells -= count;
            let cell = Layer { tiling: layer.tiling.cell(bin.cell as usize), ..*layer };
            written = index + 1;
            match self.split(pieces, (bin, place.face()), &cell, as_leaf + share)? {
                Some((split, bytes)) => (*place, spent) = (split, spent + (bytes - as_leaf)),
                // A cell that cannot be split is still a leaf, unless that would be too slow.
                None if bin.pieces as usize <= many => written = index,
                None => {
                    self.leave_to_fallback(pieces, layer.level, bin, place.face())?;
                    *place = Cell::FALLBACK;
                }
            }
        }
        write(pieces, written..occupied.len(), cells, &mut self.leaves)?;
        Ok(spent)
    }

    /// Splits a heavy cell as finely as the budget allows, and gives the bytes spent.
    fn split(
        &mut self,
        pieces: &mut dyn Pieces,
        load @ (bin, _): (Bin, u32),
        cell: &Layer,
        budget: f64,
    ) -> Result<Option<(Cell, f64)>, NoRoom> {
        let count = bin.pieces as usize;
        let sample = Sample::of(pieces, cell, bin, (count / 24).clamp(3, 128));
        // The finest split has no more children than the pieces call for, or than cells can address.
        let wanted = ((count as f64 * self.prices.children_per_piece) as u32).max(4).ilog2() / 2;
        let finest = match self.children.len() < 2 * MOST_CELLS {
            true => wanted.min(MOST_SPLIT_BITS).min(cell.tiling.shift - LEAST_SHIFT),
            false => 0,
        };
        // Try each split from the finest down, until one fits.
        let mut bins = self.spare.pop().unwrap_or_default();
        let mut split = None;
        for bits in (1..finest + 1).rev() {
            let side = f64::from(1 << bits);
            let layer = Layer { tiling: cell.tiling.split(bits), level: cell.level + 1, ..*cell };
            // The last chance of a split is worth trying even when the estimate is against it.
            let allowance = if bits == 1 { 2.0 * budget } else { budget };
            if sample.affords(side, side, allowance)
                && self.bin(pieces, load, &layer, budget, &mut bins)?
            {
                // Pieces that all meet at one point stay together however fine the cells.
                let has_all = |child: &Bin| child.pieces == bin.pieces;
                if count <= 2 * self.prices.few && bins.occupied.iter().any(has_all) {
                    break;
                }
                // Deeper splits add their children first, so these follow them.
                let spent = self.fill(pieces, &layer, &mut bins, budget)?;
                split = Some((Cell::split(self.children.len(), bits)?, spent));
                self.children.extend_from_slice(&bins.covers)?;
                break;
            }
        }
        self.spare.push(bins)?;
        Ok(split)
    }

    /// Notes the faces that the fallback needs to answer in a cell.
    #[inline(never)]
    fn leave_to_fallback(
        &mut self,
        pieces: &dyn Pieces,
        level: usize,
        bin: Bin,
        cover: u32,
    ) -> Result<(), NoRoom> {
        for face in bin.entries().map(|entry| pieces.face(level, entry)).chain([cover]) {
            // A cell's entries are in order of face, so most repeats are next to each other.
            if face != NONE && self.fallback_faces.last() != Some(&face) {
                self.fallback_faces.push(face)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(&mut self, shape: &Shape, format: Format) -> Result<Grid> {
        use std::mem::take;
        self.spare.clear();
        // The last leaf may have left its excess in the padding, which is saved too.
        self.leaves.values.truncate(self.leaves.len);
        self.leaves.pad(0)?;
        let mut grid = Grid {
            lattice: self.lattice,
            format,
            kernels: self.kernels,
            levels: self.levels,
            has_many_splits: self.heavy_share > 0.1 && !self.children.is_empty(),
            roots: take(&mut self.roots).freeze()?,
            children: take(&mut self.children).freeze()?,
            leaves: take(&mut self.leaves.values).freeze()?,
            fallback: None,
        };
        let faces = &mut self.fallback_faces;
        // One fallback serves all the cells that need it, and holds each of their faces whole.
        if !faces.is_empty() {
            faces.quicksort();
            faces.dedup_by(|a, b| a == b);
            grid.fallback = Some(Boxed::new(Fallback::new(shape, faces, self.kernels)?)?);
        }
        Ok(grid)
    }
}
