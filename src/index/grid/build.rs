//! Builds a grid from the top down under a credit of bytes that is linear in the input.
//!
//! A cell deals its pieces out to as fine a tiling as its credit allows, and shares what is left
//! among the children by their load. So memory is linear whatever the shape, and so is time, since
//! the lattice bounds the depth.

use std::marker::PhantomData;

use super::bins::Bins;
use super::cell::{Cell, MOST_SPLIT_BITS};
use super::crowd::Crowd;
use super::lanes::{self, Job, Lanes};
use super::lattice::{LEAST_SHIFT, Lattice, MOST_ROOTS, Tiling};
use super::{Grid, Leaves};
use crate::base::cpu::Kernels;
use crate::base::{Boxed, Buf, NoRoom, Options, Result, Sort};
use crate::geom::{Bounds, NONE, Shape};

/// The edges or the triangles of some faces, numbered in the order of their faces.
pub(super) trait Pieces {
    type Format: Leaves;
    /// A piece as one cell sees it.
    type Entry: Copy + Default;

    /// What an entry takes in a leaf.
    const ENTRY_BYTES: f64;
    /// What the grid may hold for each piece.
    const CREDIT_BYTES: f64;
    const ROOTS_PER_PIECE: f64;
    const CHILDREN_PER_ENTRY: f64;
    /// A cell with no more entries than this is not worth splitting.
    const FEW: usize;
    /// A cell with more entries than this is slower as a leaf than in the crowd.
    const MANY: usize;
    /// What must follow the last leaf, so that whole rows of lanes can be loaded.
    const PADDING: usize;

    fn count(&self) -> usize;
    fn bounds(&self) -> Bounds;
    /// The entry of a piece before any cell has seen it.
    fn whole(piece: usize) -> Self::Entry;
    fn face(&self, entry: &Self::Entry) -> u32;
    /// The width, the height and the area of the part in a cell, as shares of the cell's.
    fn size(&self, entry: &Self::Entry, lattice: &Lattice, cell: &Tiling) -> [f64; 3];

    /// Puts each entry into the bins that it may touch. False if the bins overflow.
    fn deal(
        &mut self,
        entries: impl Iterator<Item = Self::Entry>,
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Self::Entry>,
    ) -> Result<bool, NoRoom>;

    /// Frees what dealing to the root needed, which is more than any split will.
    fn release_scratch(&mut self) {}

    /// Appends a leaf whose length is a multiple of `cell::ALIGNMENT`.
    fn write_leaf<L: Lanes>(
        &self,
        entries: &[Self::Entry],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut Buf<i16>,
    ) -> Result<(), NoRoom>;
}

const CELL_BYTES: f64 = size_of::<Cell>() as f64;
const LEAF_HEADER_BYTES: f64 = 8.0;
/// Keeps every leaf and child within a cell's reach.
const MOST_CREDIT: f64 = 15e9;
const MOST_CELLS: usize = 1 << 27;

/// How large a cell's entries are, from a sample.
struct Load {
    count: f64,
    /// The means of [`Pieces::size`].
    size: [f64; 3],
    /// Whether the entries are so alike that their children will hardly need to split again.
    is_even: bool,
}

impl Load {
    fn sample(count: usize, most: usize, size: impl Fn(usize) -> [f64; 3]) -> Self {
        let taken = count.min(most);
        let (mut sums, mut logarithms) = ([0.0; 3], 0);
        for step in 0..taken {
            // The jitter keeps clear of any period in the input.
            let stride = count / taken;
            let size = size(step * stride + (step.wrapping_mul(0x9e37_79b9) >> 8) % stride);
            sums = [0, 1, 2].map(|part| sums[part] + size[part]);
            // A double's bits are close to a scaled logarithm.
            logarithms += (size[0] + size[1] + 1e-9).to_bits() / taken as u64;
        }
        let size = sums.map(|sum| sum / taken as f64);
        let is_even = f64::from_bits(logarithms) >= 0.7 * (size[0] + size[1]);
        Self { count: count as f64, size, is_even }
    }

    /// Whether the tiling is likely to fit the credit, and to leave enough for its children.
    fn affords<P: Pieces>(&self, columns: f64, rows: f64, credit: f64) -> bool {
        let ([width, height, area], cells) = (self.size, columns * rows);
        let crossed = width * (columns - 1.0) + height * (rows - 1.0);
        let entries = self.count * (1.0 + crossed + (area * cells).min(crossed));
        let bytes = entries * P::ENTRY_BYTES + cells * CELL_BYTES;
        let least = self.count * P::ENTRY_BYTES;
        bytes - least <= (credit - least) * if self.is_even { 0.85 } else { 0.55 }
    }
}

struct Builder<P: Pieces> {
    pieces: P,
    lattice: Lattice,
    roots: Buf<Cell>,
    children: Buf<Cell>,
    leaves: Buf<i16>,
    crowded_faces: Buf<u32>,
    levels: u8,
    kernels: Kernels,
    /// Bins that earlier splits have finished with.
    spare: Buf<Bins<P::Entry>>,
}

impl<K: Leaves> Grid<K> {
    pub(super) fn build<P: Pieces<Format = K>>(
        shape: &Shape,
        pieces: P,
        options: &Options,
    ) -> Result<Self> {
        let mut builder = Builder {
            pieces,
            lattice: Lattice::COLLAPSED,
            roots: Buf::new(),
            children: Buf::new(),
            leaves: Buf::new(),
            crowded_faces: Buf::new(),
            levels: 1,
            kernels: Kernels::choose(options),
            spare: Buf::new(),
        };
        builder.fill_roots()?;
        let Builder { lattice, roots, mut children, mut leaves, mut crowded_faces, levels, .. } =
            builder;
        drop((builder.pieces, builder.spare));
        leaves.resize(leaves.len() + P::PADDING, 0)?;
        children.trim()?;
        leaves.trim()?;
        crowded_faces.quicksort();
        crowded_faces.dedup_by(|a, b| a == b);
        let crowd = match crowded_faces.is_empty() {
            true => None,
            false => Some(Boxed::new(Crowd::new(shape, &crowded_faces)?)?),
        };
        let kernels = builder.kernels;
        Ok(Self { lattice, roots, children, leaves, crowd, kernels, levels, format: PhantomData })
    }
}

impl<P: Pieces> Builder<P> {
    fn fill_roots(&mut self) -> Result<(), NoRoom> {
        let (count, bounds) = (self.pieces.count(), self.pieces.bounds());
        let Some(whole) = Lattice::over(bounds, 1, 1) else {
            self.roots = Buf::filled(Cell::answer(NONE), 2)?;
            if count > 0 {
                let entries = Buf::collect((0..count).map(P::whole))?;
                self.roots[0] = self.hand_to_crowd(&entries, NONE)?;
            }
            return Ok(());
        };
        let credit = (count as f64 * P::CREDIT_BYTES).min(MOST_CREDIT);
        let mut sides = if count <= P::FEW { [1, 1] } else { self.plan_roots(&whole, credit) };
        let mut bins = Bins::default();
        loop {
            self.lattice = Lattice::over(bounds, sides[0], sides[1]).unwrap_or(whole);
            let tiling = self.lattice.roots();
            if self.deal(None, &tiling, NONE, credit, &mut bins)? {
                self.pieces.release_scratch();
                self.fill(&tiling, &mut bins, credit, 1)?;
                self.roots = bins.covers;
                return self.roots.push(Cell::answer(NONE));
            }
            sides = sides.map(|side| (side * 2 / 3).max(1));
        }
    }

    /// The columns and rows of the finest affordable root, with cells shaped like the mean piece.
    fn plan_roots(&self, whole: &Lattice, credit: f64) -> [usize; 2] {
        let count = self.pieces.count();
        let size = |piece| self.pieces.size(&P::whole(piece), whole, &whole.roots());
        let load = Load::sample(count, (count / 32).clamp(8, 1024), size);
        let tiny = 1.0 / MOST_ROOTS as f64 / MOST_ROOTS as f64;
        let aspect = (load.size[1] + tiny) / (load.size[0] + tiny);
        let mut cells = (count as f64 * P::ROOTS_PER_PIECE).min(MOST_CELLS as f64);
        loop {
            let columns = (cells * aspect).sqrt().min(cells).clamp(1.0, MOST_ROOTS as f64) as usize;
            let rows = ((cells / columns as f64) as usize).clamp(1, MOST_ROOTS);
            if cells <= 1.0 || load.affords::<P>(columns as f64, rows as f64, credit) {
                return [columns, rows];
            }
            cells *= 0.8;
        }
    }

    /// Deals the entries, or else all pieces, to a tiling. False if that outruns the credit, which
    /// a single cell never does.
    fn deal(
        &mut self,
        entries: Option<&[P::Entry]>,
        tiling: &Tiling,
        cover: u32,
        credit: f64,
        bins: &mut Bins<P::Entry>,
    ) -> Result<bool, NoRoom> {
        let count = entries.map_or(self.pieces.count(), <[_]>::len);
        let room = (credit - tiling.len() as f64 * CELL_BYTES) / P::ENTRY_BYTES;
        bins.reset(tiling.len(), cover, count, (room as usize).max(count))?;
        let fits = lanes::run(
            self.kernels,
            Deal { pieces: &mut self.pieces, lattice: &self.lattice, entries, tiling, bins },
        );
        Ok(fits? && bins.visit(0))
    }

    /// Replaces the cover of each cell that has entries with a leaf or a split. Gives the bytes spent.
    fn fill(
        &mut self,
        tiling: &Tiling,
        bins: &mut Bins<P::Entry>,
        credit: f64,
        level: u8,
    ) -> Result<f64, NoRoom> {
        self.levels = self.levels.max(level);
        let mut in_heavy_cells = bins.sort(P::FEW)? as f64;
        let leaf_count = bins.occupied().len();
        let leaf_bytes =
            bins.dealt.len() as f64 * P::ENTRY_BYTES + leaf_count as f64 * LEAF_HEADER_BYTES;
        let mut spent = tiling.len() as f64 * CELL_BYTES + leaf_bytes;
        if level == 1 {
            bins.dealt = Buf::new();
            let growth = in_heavy_cells * P::ENTRY_BYTES * 2.0;
            let expected = leaf_bytes + growth.min(credit - spent).max(0.0);
            self.leaves.reserve(expected as usize / 2 + 2 * leaf_count + P::PADDING)?;
        }
        let mut cells = std::mem::take(&mut bins.covers);
        for (index, entries) in bins.occupied() {
            let (cell, cover) = (tiling.cell(index), cells[index].face());
            cells[index] = if entries.len() <= P::FEW {
                self.write_leaf(entries, &cell, cover)?
            } else {
                let as_leaf = entries.len() as f64 * P::ENTRY_BYTES + LEAF_HEADER_BYTES;
                let share = (credit - spent) * entries.len() as f64 / in_heavy_cells;
                in_heavy_cells -= entries.len() as f64;
                let (cell, bytes) = self.refine(entries, &cell, cover, as_leaf + share, level)?;
                spent += bytes.map_or(0.0, |bytes| bytes - as_leaf);
                cell
            };
        }
        bins.covers = cells;
        Ok(spent)
    }

    /// Splits a heavy cell if the credit allows, and then gives the bytes spent.
    fn refine(
        &mut self,
        entries: &[P::Entry],
        cell: &Tiling,
        cover: u32,
        credit: f64,
        level: u8,
    ) -> Result<(Cell, Option<f64>), NoRoom> {
        let count = entries.len();
        let size = |index: usize| self.pieces.size(&entries[index], &self.lattice, cell);
        let load = Load::sample(count, (count / 24).clamp(3, 128), size);
        let wanted = ((count as f64 * P::CHILDREN_PER_ENTRY) as usize).max(4).ilog2() / 2;
        let finest = match self.children.len() < 2 * MOST_CELLS {
            true => wanted.min(MOST_SPLIT_BITS).min(cell.shift - LEAST_SHIFT),
            false => 0,
        };
        let mut bins = self.spare.pop().unwrap_or_default();
        let mut split = None;
        for bits in (1..=finest).rev() {
            let (side, tiling) = (f64::from(1 << bits), cell.split(bits));
            let allowance = if bits == 1 { 2.0 * credit } else { credit };
            if load.affords::<P>(side, side, allowance)
                && self.deal(Some(entries), &tiling, cover, credit, &mut bins)?
            {
                // Entries that all meet at one point stay together however fine the cells.
                if count <= 2 * P::FEW && bins.fullest() == count {
                    break;
                }
                let spent = self.fill(&tiling, &mut bins, credit, level + 1)?;
                split = Some((Cell::split(self.children.len(), bits)?, Some(spent)));
                self.children.extend_from_slice(&bins.covers)?;
                break;
            }
        }
        self.spare.push(bins)?;
        Ok(match split {
            Some(split) => split,
            None if count <= P::MANY => (self.write_leaf(entries, cell, cover)?, None),
            None => (self.hand_to_crowd(entries, cover)?, None),
        })
    }

    fn write_leaf(
        &mut self,
        entries: &[P::Entry],
        cell: &Tiling,
        cover: u32,
    ) -> Result<Cell, NoRoom> {
        let leaf = Cell::leaf(self.leaves.len())?;
        lanes::run(self.kernels, WriteLeaf { builder: self, entries, cell, cover })?;
        Ok(leaf)
    }

    fn hand_to_crowd(&mut self, entries: &[P::Entry], cover: u32) -> Result<Cell, NoRoom> {
        for face in entries.iter().map(|entry| self.pieces.face(entry)).chain([cover]) {
            if face != NONE && self.crowded_faces.last() != Some(&face) {
                self.crowded_faces.push(face)?;
            }
        }
        Ok(Cell::CROWDED)
    }
}

/// Deals the entries, or else all pieces, with the kernel's instructions.
struct Deal<'a, P: Pieces> {
    pieces: &'a mut P,
    lattice: &'a Lattice,
    entries: Option<&'a [P::Entry]>,
    tiling: &'a Tiling,
    bins: &'a mut Bins<P::Entry>,
}

impl<P: Pieces> Job for Deal<'_, P> {
    type Output = Result<bool, NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let count = self.entries.map_or(self.pieces.count(), <[_]>::len);
        let entry = |index: usize| self.entries.map_or(P::whole(index), |entries| entries[index]);
        self.pieces.deal((0..count).map(entry), self.lattice, self.tiling, self.bins)
    }
}

struct WriteLeaf<'a, P: Pieces> {
    builder: &'a mut Builder<P>,
    entries: &'a [P::Entry],
    cell: &'a Tiling,
    cover: u32,
}

impl<P: Pieces> Job for WriteLeaf<'_, P> {
    type Output = Result<(), NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let Builder { pieces, lattice, leaves, .. } = self.builder;
        pieces.write_leaf::<L>(self.entries, lattice, self.cell, self.cover, leaves)
    }
}
