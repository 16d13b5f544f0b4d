//! The cells of one tiling while entries are dealt to them, and the sort that follows.

use super::cell::Cell;
use crate::base::{Buf, NoRoom};

#[derive(Default)]
pub(super) struct Bins<E> {
    /// For each cell, the lowest face that fills all of it. That face hides all later ones.
    pub covers: Buf<Cell>,
    /// The cover of the cell that is being split.
    pub inherited_cover: Cell,
    /// Each entry with its cell.
    pub dealt: Buf<(u32, E)>,
    /// The entries dealt to each cell; after sorting, where they end.
    counts: Buf<u32>,
    occupied: Buf<u32>,
    sorted: Buf<E>,
    most_dealt: usize,
    visits_left: i64,
}

/// Empty cells are skipped this many at a time.
const SKIP: usize = 8;

impl<E: Copy + Default> Bins<E> {
    /// Starts again with `cells` empty cells for `entries` entries.
    pub fn reset(
        &mut self,
        cells: usize,
        cover: u32,
        entries: usize,
        most_dealt: usize,
    ) -> Result<(), NoRoom> {
        self.inherited_cover = Cell::answer(cover);
        self.covers.clear();
        // The root has one more, for all that lies outside.
        self.covers.reserve(cells + 1)?;
        self.covers.resize(cells, self.inherited_cover)?;
        self.counts.clear();
        self.counts.resize(cells.next_multiple_of(SKIP), 0)?;
        self.most_dealt = most_dealt;
        self.visits_left = 8 * (most_dealt + cells) as i64;
        self.dealt.clear();
        self.dealt.reserve(most_dealt.min(entries.saturating_mul(cells.min(4))))
    }

    /// Accounts for looking at some cells. False once dealing has cost too much.
    #[inline(always)]
    pub fn visit(&mut self, cells: i64) -> bool {
        self.visits_left -= cells;
        self.visits_left >= 0 && self.dealt.len() <= self.most_dealt
    }

    /// Faces must come lowest first.
    #[inline(always)]
    pub fn add(&mut self, cell: usize, face: u32, entry: E) -> Result<(), NoRoom> {
        if face < self.covers[cell].face() {
            self.counts[cell] += 1;
            self.dealt.push((cell as u32, entry))?;
        }
        Ok(())
    }

    /// The most entries in one cell, before sorting.
    pub fn fullest(&self) -> usize {
        self.counts.iter().max().map_or(0, |&count| count as usize)
    }

    /// Groups the entries by cell, keeping their order. Gives how many are in cells that hold more
    /// than `few`.
    pub fn sort(&mut self, few: usize) -> Result<usize, NoRoom> {
        self.occupied.clear();
        self.occupied.resize(self.covers.len().min(self.dealt.len()) + 1, 0)?;
        let (mut found, mut end, mut in_heavy_cells) = (0, 0, 0);
        for (first, counts) in (0..).step_by(SKIP).zip(self.counts.as_chunks::<SKIP>().0) {
            if counts.iter().fold(0, |any, count| any | count) != 0 {
                for (cell, &count) in (first..).zip(counts) {
                    self.occupied[found] = cell;
                    found += usize::from(count > 0);
                }
            }
        }
        self.occupied.truncate(found);
        for &cell in &self.occupied {
            let count = std::mem::replace(&mut self.counts[cell as usize], end);
            end += count;
            in_heavy_cells += if count as usize > few { count as usize } else { 0 };
        }
        self.sorted.clear();
        self.sorted.resize(self.dealt.len(), E::default())?;
        let (places, sorted) = (&mut self.counts[..], &mut self.sorted[..]);
        for &(cell, entry) in &self.dealt {
            sorted[places[cell as usize] as usize] = entry;
            places[cell as usize] += 1;
        }
        Ok(in_heavy_cells)
    }

    /// After sorting, each cell that has entries.
    pub fn occupied(&self) -> impl ExactSizeIterator<Item = (usize, &[E])> {
        let mut start = 0;
        self.occupied.iter().map(move |&cell| {
            let end = self.counts[cell as usize] as usize;
            (cell as usize, &self.sorted[std::mem::replace(&mut start, end)..end])
        })
    }
}
