//! A counting sort of entries into the cells of one tiling.

use super::cell::Cell;
use crate::base::{Buf, NoRoom};

#[derive(Default)]
pub(super) struct Bins<E> {
    /// For each cell, the lowest face that fills all of it. That face hides all later ones.
    pub covers: Buf<Cell>,
    /// The cover of the cell that is being split.
    pub inherited_cover: Cell,
    /// Each entry with its cell, in the order in which they were added.
    pub added: Buf<(u32, E)>,
    /// The edges or triangles in all the entries.
    pub pieces: usize,
    /// The entries in each cell; after sorting, where they end.
    counts: Buf<u32>,
    /// The cells that have entries.
    occupied: Buf<u32>,
    sorted: Buf<E>,
    most_pieces: usize,
    visits_left: i64,
}

/// Empty cells are skipped this many at a time.
const SKIP: usize = 8;

impl<E: Copy + Default> Bins<E> {
    /// Starts again with `cells` empty cells, and with room for `entries` entries.
    pub fn reset(
        &mut self,
        cells: usize,
        cover: u32,
        entries: usize,
        most_pieces: usize,
    ) -> Result<(), NoRoom> {
        self.inherited_cover = Cell::answer(cover);
        self.covers.clear();
        // The root has one more, for all that lies outside.
        self.covers.reserve(cells + 1)?;
        self.covers.resize(cells, self.inherited_cover)?;
        self.counts.clear();
        self.counts.resize(cells.next_multiple_of(SKIP), 0)?;
        (self.pieces, self.most_pieces) = (0, most_pieces);
        self.visits_left = 8 * (most_pieces as i64 + cells as i64);
        self.added.clear();
        self.added.reserve(entries)
    }

    /// Accounts for looking at some cells. False once binning has cost too much time or memory.
    #[inline(always)]
    pub fn visit(&mut self, cells: i64) -> bool {
        self.visits_left -= cells;
        self.visits_left >= 0 && self.pieces <= self.most_pieces
    }

    /// Adds an entry of so many pieces, unless a lower face hides it. Faces must come lowest first.
    #[inline(always)]
    pub fn add(&mut self, cell: usize, face: u32, entry: E, pieces: u32) -> Result<(), NoRoom> {
        if face < self.covers[cell].face() {
            self.counts[cell] += 1;
            self.pieces += pieces as usize;
            self.added.push((cell as u32, entry))?;
        }
        Ok(())
    }

    /// Groups the entries by cell, keeping their order.
    pub fn sort(&mut self) -> Result<(), NoRoom> {
        // List the occupied cells. Each cell is written down, and kept only if it has entries.
        self.occupied.clear();
        self.occupied.resize(self.covers.len().min(self.added.len()) + 1, 0)?;
        let (occupied, places) = (&mut self.occupied[..], &mut self.counts[..]);
        let mut found = 0;
        for (first, counts) in (0..).step_by(SKIP).zip(places.as_chunks::<SKIP>().0) {
            if counts.iter().fold(0, |any, count| any | count) != 0 {
                for (cell, &count) in (first..).zip(counts) {
                    occupied[found] = cell;
                    found += usize::from(count > 0);
                }
            }
        }
        self.occupied.truncate(found);
        // Turn each count into the place of the cell's first entry.
        let mut end = 0;
        for &cell in &self.occupied {
            end += std::mem::replace(&mut places[cell as usize], end);
        }
        self.sorted.clear();
        self.sorted.resize(self.added.len(), E::default())?;
        let sorted = &mut self.sorted[..];
        for &(cell, entry) in &self.added {
            sorted[places[cell as usize] as usize] = entry;
            places[cell as usize] += 1;
        }
        Ok(())
    }

    /// After sorting, each cell that has entries.
    #[inline]
    pub fn occupied(&self) -> impl ExactSizeIterator<Item = (usize, &[E])> {
        let mut start = 0;
        self.occupied.iter().map(move |&cell| {
            let end = self.counts[cell as usize] as usize;
            (cell as usize, &self.sorted[std::mem::replace(&mut start, end)..end])
        })
    }
}
