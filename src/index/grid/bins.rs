//! A counting sort of entries into the cells of one tiling.
//!
//! An *entry* stands for one piece, or for a run of them. Only [`Entries`] depends on which, so the
//! builder and the [`Bins`] are compiled once for all kinds of piece.

use std::ops::Range;

use super::cell::Cell;
use crate::base::{Buf, NoRoom};

/// A cell that has entries.
#[derive(Clone, Copy)]
pub(super) struct Bin {
    /// Its index in the tiling.
    pub cell: u32,
    /// Where its entries are among those of its level. They keep the order of their faces.
    pub start: u32,
    pub end: u32,
    /// The edges or triangles in those entries.
    pub pieces: u32,
}

impl Bin {
    #[inline(always)]
    pub fn entries(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The cells of a tiling.
#[derive(Default)]
pub(super) struct Bins {
    /// For each cell, the lowest face that fills all of it. That face hides all later ones.
    pub covers: Buf<Cell>,
    /// The cover of the cell that is being split.
    pub inherited_cover: Cell,
    /// The entries in each cell; while sorting, the place of its next one.
    pub counts: Buf<u32>,
    /// The edges or triangles in all the entries.
    pub pieces: usize,
    /// After sorting, the cells that have entries, in rising order.
    pub occupied: Buf<Bin>,
    pub most_pieces: usize,
    visits_left: i64,
}

/// Empty cells are skipped this many at a time.
const SKIP: usize = 8;
/// Occupied cells are listed among this many at a time.
const STRETCH: usize = 256;

impl Bins {
    /// Starts again with `cells` empty cells.
    pub fn reset(&mut self, cells: usize, cover: u32, most_pieces: usize) -> Result<(), NoRoom> {
        self.inherited_cover = Cell::answer(cover);
        (self.pieces, self.most_pieces) = (0, most_pieces);
        // A thin piece can pass many cells without being listed in them, so time has a limit of its
        // own.
        self.visits_left = 8 * (most_pieces as i64 + cells as i64);
        self.covers.clear();
        self.counts.clear();
        // The root has one more cell, for all that lies outside.
        self.covers.reserve(cells + 1)?;
        self.covers.resize(cells, self.inherited_cover)?;
        self.counts.resize(cells.next_multiple_of(SKIP), 0)
    }

    /// Accounts for looking at some cells. False once binning has cost too much time or memory.
    #[inline(always)]
    pub fn visit(&mut self, cells: i64) -> bool {
        self.visits_left -= cells;
        self.visits_left >= 0 && self.pieces <= self.most_pieces
    }

    /// Lists the occupied cells, and turns the count of each into the place of its first entry.
    #[inline(never)]
    fn list_occupied(&mut self, entries: usize) -> Result<(), NoRoom> {
        self.occupied.clear();
        self.occupied.reserve(entries.min(self.covers.len()))?;
        let (mut places, mut end) = ([0_u8; STRETCH], 0);
        for (stretch, counts) in self.counts.chunks_mut(STRETCH).enumerate() {
            // Each cell is written down, and kept only if it has entries, so no branch is missed.
            let mut found = 0;
            for (group, counts) in counts.as_chunks::<SKIP>().0.iter().enumerate() {
                if counts.iter().fold(0, |any, count| any | count) != 0 {
                    for (index, &count) in counts.iter().enumerate() {
                        places[found % STRETCH] = (SKIP * group + index) as u8;
                        found += usize::from(count > 0);
                    }
                }
            }
            // Each occupied cell's entries start where those of the one before end.
            for &place in places.iter().take(found) {
                let (cell, start) = ((STRETCH * stretch) as u32 + u32::from(place), end);
                let pieces = std::mem::replace(&mut counts[usize::from(place)], start);
                end += pieces;
                self.occupied.push(Bin { cell, start, end, pieces })?;
            }
        }
        debug_assert_eq!(end as usize, entries);
        Ok(())
    }
}

/// The entries of the tilings that are being filled, which are one at each level of the grid.
pub(super) struct Entries<E> {
    /// Each entry with its cell, in the order in which binning found them. All levels share it.
    pub added: Buf<(u32, E)>,
    /// Level 0 is the whole input, and level 1 is sorted into the root cells.
    pub levels: Buf<Buf<E>>,
}

impl<E: Copy + Default> Entries<E> {
    pub const fn new() -> Self {
        Self { added: Buf::new(), levels: Buf::new() }
    }

    /// Makes what was added the entries of a level, grouped by cell and otherwise in the same order.
    /// Each bin is left with one piece for each entry.
    pub fn sort(&mut self, level: usize, bins: &mut Bins) -> Result<(), NoRoom> {
        bins.list_occupied(self.added.len())?;
        if level == self.levels.len() {
            self.levels.push(Buf::new())?;
        }
        // A level never shrinks, so only its first use pays for clearing it.
        let sorted = &mut self.levels[level];
        sorted.resize(sorted.len().max(self.added.len()), E::default())?;
        let (sorted, places) = (&mut sorted[..], &mut bins.counts[..]);
        for &(cell, entry) in &self.added {
            let place = &mut places[cell as usize];
            sorted[*place as usize] = entry;
            *place += 1;
        }
        Ok(())
    }

    /// Frees what only the binning of the roots needed, so that the leaves can have its pages.
    pub fn release_input(&mut self) {
        (self.added, self.levels[0]) = (Buf::new(), Buf::new());
    }
}
