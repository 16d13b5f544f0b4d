//! Builds a grid from the top down, under a budget of bytes that is linear in the input.
//!
//! A cell bins its pieces into as fine a tiling as its budget allows, and shares what is left among
//! the children by their load. So memory is linear whatever the shape, and so is time, since the
//! lattice bounds the depth.

use super::bins::Bins;
use super::cell::{ALIGNMENT, Cell, MOST_SPLIT_BITS};
use super::lattice::{LEAST_SHIFT, Lattice, Tiling};
use super::plan::{CELL_BYTES, MOST_CELLS, Sample};
use super::{Format, Grid};
use crate::base::cpu::{Job, Kernels, Lanes};
use crate::base::{Boxed, Buf, NoRoom, Options, Result, Sort};
use crate::geom::{Bounds, NONE, Shape};
use crate::index::fallback::Fallback;

/// The edges or the triangles of some faces.
pub(super) trait Pieces {
    /// One piece, or a run of them, as a cell lists it. Entries keep the order of their faces.
    type Entry: Copy + Default;

    /// What a piece takes in a leaf.
    const PIECE_BYTES: f64;
    /// What the grid may hold for each piece.
    const BUDGET_BYTES: f64;
    const ROOTS_PER_PIECE: f64;
    const CHILDREN_PER_PIECE: f64;
    /// A cell with no more pieces than this is not worth splitting.
    const FEW: usize;
    /// A cell with more pieces than this is slower as a leaf than in the fallback.
    const MANY: usize;

    /// Gives up the entries of all the pieces, and their bounds.
    fn take_all(&mut self) -> (Buf<Self::Entry>, Bounds);
    /// The pieces in some entries.
    fn count(entries: &[Self::Entry]) -> usize;
    /// About how many entries binning makes of so many entries and pieces.
    fn expected_entries(entries: usize, pieces: usize) -> usize;
    fn face(&self, entry: &Self::Entry) -> u32;
    /// The width, the height and the area of a piece's part in a cell, as shares of the cell's.
    fn size(&self, entry: &Self::Entry, piece: u32, lattice: &Lattice, cell: &Tiling) -> [f64; 3];

    /// Puts each piece into the bins that it may touch. False if the bins overflow.
    fn bin<L: Lanes>(
        &mut self,
        entries: &[Self::Entry],
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Self::Entry>,
    ) -> Result<bool, NoRoom>;

    /// Appends the leaf of a cell with at most `MANY` pieces.
    fn write_leaf<L: Lanes>(
        &mut self,
        entries: &[Self::Entry],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom>;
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
    /// The room for a leaf of `len` values, followed by the padding.
    #[inline(always)]
    pub fn append(&mut self, len: usize) -> Result<&mut [i16], NoRoom> {
        let start = self.len;
        self.len += len.next_multiple_of(ALIGNMENT);
        if self.len + PADDING > self.values.len() {
            // Zeroing a stretch at a time keeps it in the cache until it is written.
            self.values.resize(self.len + PADDING + self.len.min(4096) / 2, 0)?;
        }
        Ok(&mut self.values[start..])
    }
}

struct Builder<P: Pieces> {
    pieces: P,
    lattice: Lattice,
    children: Buf<Cell>,
    leaves: LeafWriter,
    fallback_faces: Buf<u32>,
    levels: u8,
    /// The share of the root's pieces that lie in cells with too many for a leaf.
    heavy_share: f64,
    kernels: Kernels,
    /// Bins that earlier splits have finished with.
    spare: Buf<Bins<P::Entry>>,
}

pub(super) fn build<P: Pieces>(
    shape: &Shape,
    pieces: P,
    format: Format,
    options: &Options,
) -> Result<Grid> {
    let mut builder = Builder {
        pieces,
        lattice: Lattice::COLLAPSED,
        children: Buf::new(),
        leaves: LeafWriter::default(),
        fallback_faces: Buf::new(),
        levels: 1,
        heavy_share: 0.0,
        kernels: Kernels::choose(options),
        spare: Buf::new(),
    };
    let roots = builder.fill_roots()?.freeze()?;
    let Builder { lattice, kernels, levels, children, mut leaves, mut fallback_faces, .. } =
        builder;
    drop((builder.pieces, builder.spare));
    leaves.values.truncate(leaves.len);
    leaves.values.resize(leaves.len + PADDING, 0)?;
    let has_many_splits = builder.heavy_share > 0.1 && !children.is_empty();
    let (children, leaves) = (children.freeze()?, leaves.values.freeze()?);
    fallback_faces.quicksort();
    fallback_faces.dedup_by(|a, b| a == b);
    let fallback = match fallback_faces.is_empty() {
        true => None,
        false => Some(Boxed::new(Fallback::new(shape, &fallback_faces)?)?),
    };
    Ok(Grid {
        lattice,
        roots,
        format,
        kernels,
        levels,
        has_many_splits,
        leaves,
        children,
        fallback,
    })
}

impl<P: Pieces> Builder<P> {
    fn fill_roots(&mut self) -> Result<Buf<Cell>, NoRoom> {
        let (entries, bounds) = self.pieces.take_all();
        let count = P::count(&entries);
        let Some(whole) = Lattice::over(bounds, 1, 1) else {
            // No lattice fits, so there is one cell, and the fallback has everything.
            let only =
                if count > 0 { self.leave_to_fallback(&entries, NONE)? } else { Cell::NOTHING };
            return Buf::from_slice(&[only, Cell::NOTHING]);
        };
        let budget = (count as f64 * P::BUDGET_BYTES).min(MOST_BUDGET);
        let mut sides = [1, 1];
        if count > P::FEW {
            let most = (count / 64).clamp(8, 1024);
            sides = Sample::of(&self.pieces, (&entries, count), most, &whole, &whole.roots())
                .root_sides::<P>(budget);
        }
        let mut bins = Bins::default();
        // The sample may have missed a few large pieces. Then a coarser root is tried.
        loop {
            self.lattice = Lattice::over(bounds, sides[0], sides[1]).unwrap_or(whole);
            if self.bin((&entries, count), &self.lattice.roots(), NONE, budget, &mut bins)? {
                break;
            }
            sides = sides.map(|side| (side * 2 / 3).max(1));
        }
        drop(entries);
        bins.added = Buf::new();
        self.fill(&self.lattice.roots(), &mut bins, budget, 1)?;
        bins.covers.push(Cell::NOTHING)?;
        Ok(bins.covers)
    }

    /// Sorts some entries, of `count` pieces, into a tiling. False if that outruns the budget, which
    /// a single cell never does.
    fn bin(
        &mut self,
        (entries, count): (&[P::Entry], usize),
        tiling: &Tiling,
        cover: u32,
        budget: f64,
        bins: &mut Bins<P::Entry>,
    ) -> Result<bool, NoRoom> {
        let room = (budget - tiling.len() as f64 * CELL_BYTES) / P::PIECE_BYTES;
        let most = (room.clamp(0.0, 1e9) as usize).max(count);
        bins.reset(tiling.len(), cover, P::expected_entries(entries.len(), count).min(most), most)?;
        let Self { pieces, lattice, .. } = self;
        let fits =
            self.kernels.run(Binning { pieces, lattice, entries, tiling, bins })? && bins.visit(0);
        if fits {
            bins.sort()?;
        }
        Ok(fits)
    }

    /// Replaces the cover of each cell that has entries with a leaf or a split. Gives the bytes spent.
    fn fill(
        &mut self,
        tiling: &Tiling,
        bins: &mut Bins<P::Entry>,
        budget: f64,
        level: u8,
    ) -> Result<f64, NoRoom> {
        self.levels = self.levels.max(level);
        // First count every cell as a leaf. What is left of the budget goes to the heavy cells.
        let loads = bins.occupied().map(|(_, entries)| P::count(entries));
        let mut in_heavy_cells = loads.filter(|&count| count > P::FEW).sum::<usize>() as f64;
        let leaf_count = bins.occupied().len();
        let leaf_bytes =
            bins.pieces as f64 * P::PIECE_BYTES + leaf_count as f64 * LEAF_HEADER_BYTES;
        let mut spent = tiling.len() as f64 * CELL_BYTES + leaf_bytes;
        if level == 1 {
            self.heavy_share = in_heavy_cells / bins.pieces.max(1) as f64;
            let growth = (in_heavy_cells * P::PIECE_BYTES * 5.0).min(budget - spent).max(0.0);
            let expected = ((leaf_bytes * 1.05 + growth) / 2.0).min(2e9) as usize;
            self.leaves.values.reserve(expected + 4 * leaf_count + PADDING + expected.min(2048))?;
        }
        let mut cells = std::mem::take(&mut bins.covers);
        for (index, entries) in bins.occupied() {
            let (cell, cover, count) = (tiling.cell(index), cells[index].face(), P::count(entries));
            if count <= P::FEW {
                cells[index] = self.write_leaf(entries, &cell, cover)?;
                continue;
            }
            let as_leaf = count as f64 * P::PIECE_BYTES + LEAF_HEADER_BYTES;
            let share = (budget - spent) * count as f64 / in_heavy_cells;
            in_heavy_cells -= count as f64;
            cells[index] =
                match self.split((entries, count), &cell, cover, as_leaf + share, level)? {
                    Some((split, bytes)) => {
                        spent += bytes - as_leaf;
                        split
                    }
                    None if count <= P::MANY => self.write_leaf(entries, &cell, cover)?,
                    None => self.leave_to_fallback(entries, cover)?,
                };
        }
        bins.covers = cells;
        Ok(spent)
    }

    /// Splits a heavy cell as finely as the budget allows, and gives the bytes spent.
    fn split(
        &mut self,
        load @ (_, count): (&[P::Entry], usize),
        cell: &Tiling,
        cover: u32,
        budget: f64,
        level: u8,
    ) -> Result<Option<(Cell, f64)>, NoRoom> {
        let sample =
            Sample::of(&self.pieces, load, (count / 24).clamp(3, 128), &self.lattice, cell);
        let wanted = ((count as f64 * P::CHILDREN_PER_PIECE) as usize).max(4).ilog2() / 2;
        let finest = match self.children.len() < 2 * MOST_CELLS {
            true => wanted.min(MOST_SPLIT_BITS).min(cell.shift - LEAST_SHIFT),
            false => 0,
        };
        let mut bins = self.spare.pop().unwrap_or_default();
        let mut split = None;
        for bits in (1..=finest).rev() {
            let (side, tiling) = (f64::from(1 << bits), cell.split(bits));
            // The last chance of a split is worth trying even when the estimate is against it.
            let allowance = if bits == 1 { 2.0 * budget } else { budget };
            if sample.affords::<P>(side, side, allowance)
                && self.bin(load, &tiling, cover, budget, &mut bins)?
            {
                // Pieces that all meet at one point stay together however fine the cells.
                if count <= 2 * P::FEW && bins.occupied().any(|(_, each)| P::count(each) == count) {
                    break;
                }
                let spent = self.fill(&tiling, &mut bins, budget, level + 1)?;
                split = Some((Cell::split(self.children.len(), bits)?, spent));
                self.children.extend_from_slice(&bins.covers)?;
                break;
            }
        }
        self.spare.push(bins)?;
        Ok(split)
    }

    #[inline]
    fn write_leaf(
        &mut self,
        entries: &[P::Entry],
        cell: &Tiling,
        cover: u32,
    ) -> Result<Cell, NoRoom> {
        let leaf = Cell::leaf(self.leaves.len)?;
        self.kernels.run(Writing { builder: self, entries, cell, cover })?;
        Ok(leaf)
    }

    fn leave_to_fallback(&mut self, entries: &[P::Entry], cover: u32) -> Result<Cell, NoRoom> {
        for face in entries.iter().map(|entry| self.pieces.face(entry)).chain([cover]) {
            if face != NONE && self.fallback_faces.last() != Some(&face) {
                self.fallback_faces.push(face)?;
            }
        }
        Ok(Cell::FALLBACK)
    }
}

/// [`Pieces::bin`] with the kernel's instructions.
struct Binning<'a, P: Pieces> {
    pieces: &'a mut P,
    lattice: &'a Lattice,
    entries: &'a [P::Entry],
    tiling: &'a Tiling,
    bins: &'a mut Bins<P::Entry>,
}

impl<P: Pieces> Job for Binning<'_, P> {
    type Output = Result<bool, NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        // The copies can stay in registers, since no store can change them.
        self.pieces.bin::<L>(self.entries, &{ *self.lattice }, &{ *self.tiling }, self.bins)
    }
}

/// [`Pieces::write_leaf`] with the kernel's instructions.
struct Writing<'a, P: Pieces> {
    builder: &'a mut Builder<P>,
    entries: &'a [P::Entry],
    cell: &'a Tiling,
    cover: u32,
}

impl<P: Pieces> Job for Writing<'_, P> {
    type Output = Result<(), NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let Builder { pieces, lattice, leaves, .. } = self.builder;
        pieces.write_leaf::<L>(self.entries, lattice, self.cell, self.cover, leaves)
    }
}
