//! Bins one face's edges, and finds each cell's constant as a rasteriser would: an edge that passes
//! over a column's right wall changes the winding number of every cell below it.

use super::super::bins::Bins;
use super::super::cell::Cell;
use super::super::lattice::{MARGIN, Span, Tiling};
use super::super::line;
use super::binning::Run;
use crate::base::{Buf, NoRoom};
use crate::geom::NONE;

/// A lattice point measured from the tiling's corner.
type Offset = [i64; 2];

/// The cells of a tiling under one face's bounds.
pub(super) struct Patch<'a> {
    face: u32,
    tiling: Tiling,
    columns: Span,
    rows: Span,
    /// For each cell, top row first, how its constant differs from the one above. Before them is a
    /// row that says how each column's differs from the one to its right. After them is a row that
    /// takes the changes below the patch, and is never read.
    windings: &'a mut [i32],
    added: &'a mut Buf<(u32, Run)>,
    /// Where the face's entries start in `added`.
    first_entry: usize,
}

impl<'a> Patch<'a> {
    #[inline(always)]
    pub fn new(
        face: u32,
        tiling: Tiling,
        [columns, rows]: [Span; 2],
        windings: &'a mut Buf<i32>,
        added: &'a mut Buf<(u32, Run)>,
    ) -> Result<Self, NoRoom> {
        windings.clear();
        windings.resize((columns.len() * (rows.len() + 2)) as usize, 0)?;
        Ok(Self { face, tiling, columns, rows, windings, first_entry: added.len(), added })
    }

    #[inline(always)]
    fn slot(&self, column: i64, row: i64) -> usize {
        // Rows are stored from the top down, after the one extra row.
        let width = self.columns.last + 1 - self.columns.first;
        ((self.rows.last + 1 - row) * width + column - self.columns.first) as usize
    }

    /// Adds an entry to a cell, unless a lower face hides it. Faces come lowest first.
    #[inline(always)]
    fn list(&mut self, run: Run, [column, row]: [i64; 2], bins: &mut Bins) -> Result<(), NoRoom> {
        let cell = (row * self.tiling.columns + column) as usize;
        if self.face < bins.covers[cell].face() {
            bins.counts[cell] += 1;
            bins.pieces += run.len as usize;
            // The slot stands in for the constant until that is known.
            self.added
                .push((cell as u32, Run { constant: self.slot(column, row) as i32, ..run }))?;
        }
        Ok(())
    }

    /// Follows a run from cell to cell. False if the bins overflow.
    #[inline(always)]
    pub fn add_run(
        &mut self,
        run: &Run,
        offset: impl Fn(u32) -> Offset,
        bins: &mut Bins,
    ) -> Result<bool, NoRoom> {
        let (tiling, end) = (self.tiling, run.corner + run.len);
        // `from` is at `corner`. The edges from `start` up to there belong to its cell, and are
        // not listed in it yet.
        let (mut start, mut corner, mut from) = (run.corner, run.corner, offset(run.corner));
        let (mut cell, mut is_clear) = tiling.cell_of(from);
        'edges: while corner < end {
            let mut to = offset(run.after(corner));
            if is_clear {
                // Case 1: the edge stays in the cell, as most edges of a fine outline do.
                while tiling.is_well_inside(cell, to) {
                    (corner, from) = (corner + 1, to);
                    if corner == end {
                        break 'edges;
                    }
                    to = offset(run.after(corner));
                }
            }
            // The edge has left the cell, or did not start well inside it.
            let (next, is_next_clear) = tiling.cell_of(to);
            let step = [next[0] - cell[0], next[1] - cell[1]];
            if is_clear & is_next_clear & (step[0].abs() + step[1].abs() == 1) {
                // Case 2: it steps to a neighbour, so it ends one run and starts the next.
                self.list(run.part(start, corner + 1), cell, bins)?;
                // A step sideways passes over a wall, and so changes the cells under it. A step up
                // or down changes nothing.
                let below_the_wall = self.slot(cell[0].min(next[0]), cell[1] - 1);
                self.windings[below_the_wall] -= step[0] as i32;
                start = corner;
            } else {
                // Case 3: it goes further, or comes near a wall, and is listed on its own.
                if start < corner {
                    self.list(run.part(start, corner), cell, bins)?;
                }
                if !self.add_edge(run.part(corner, corner + 1), [from, to], bins)? {
                    return Ok(false);
                }
                start = corner + 1;
            }
            (corner, from, cell, is_clear) = (corner + 1, to, next, is_next_clear);
        }
        // The last edges never left their cell.
        if start < end {
            self.list(run.part(start, end), cell, bins)?;
        }
        Ok(true)
    }

    /// Lists any edge in the cells near it, and notes what it changes for the cells clear of it.
    #[inline(always)]
    fn add_edge(
        &mut self,
        edge: Run,
        [from, to]: [Offset; 2],
        bins: &mut Bins,
    ) -> Result<bool, NoRoom> {
        let tiling = self.tiling;
        let reach = |axis: usize| tiling.reach(from[axis].min(to[axis]), from[axis].max(to[axis]));
        let (columns, rows) = (reach(0), reach(1));
        // An edge that leaves through the top may go on, unlisted, over other columns.
        if rows.last >= tiling.rows {
            self.note_end(from, -1);
            self.note_end(to, 1);
        }
        // The edge passes over the right wall of each column before `last_passed`.
        let is_rightwards = from[0] <= to[0];
        let last_passed = tiling.reach(from[0].max(to[0]), 0).first;
        // A short edge is simply listed in every cell of its box.
        let is_short = columns.last - columns.first + rows.last - rows.first <= 2;
        for column in columns.within(self.columns).iter() {
            let near = if is_short { rows } else { self.rows_near([from, to], column) };
            // The change starts at the first row that is wholly under the edge.
            if column < last_passed && near.first > self.rows.first {
                let slot = self.slot(column, (near.first - 1).min(self.rows.last));
                self.windings[slot] += if is_rightwards { -1 } else { 1 };
            }
            let rows = near.within(self.rows);
            if !bins.visit(rows.len().max(1)) {
                return Ok(false);
            }
            for row in rows.iter() {
                self.list(edge, [column, row], bins)?;
            }
        }
        Ok(true)
    }

    /// An end above the tiling may be right of some of its columns but not of the whole. Ends that
    /// two listed edges share cancel.
    #[inline(always)]
    fn note_end(&mut self, [x, y]: Offset, change: i32) {
        let passed = self.tiling.reach(x, x).first;
        let is_above = y >> self.tiling.shift >= self.tiling.rows;
        if is_above && passed > self.columns.first && passed < self.tiling.columns {
            let slot = self.slot((passed - 1).min(self.columns.last), self.rows.last + 1);
            self.windings[slot] += change;
        }
    }

    /// The rows that an edge comes near within one column.
    #[inline(always)]
    fn rows_near(&self, [from, to]: [Offset; 2], column: i64) -> Span {
        let (left, right) = if from[0] <= to[0] { (from, to) } else { (to, from) };
        // An upright edge counts as one step wide, which keeps its slope finite.
        let slope = (right[1] - left[1]) as f64 / (right[0] - left[0]).max(1) as f64;
        let height_at = |x: i64| left[1] + line::rounded((x - left[0]) as f64 * slope);
        // Take the heights at which it enters and leaves the column, margins included.
        let shift = self.tiling.shift;
        let walls = [(column << shift) - MARGIN, ((column + 1) << shift) + MARGIN];
        let enters = height_at(walls[0].max(left[0]));
        let leaves = if walls[1] >= right[0] { right[1] } else { height_at(walls[1]) };
        self.tiling.reach(enters.min(leaves), enters.max(leaves))
    }

    /// Sums the changes, starting from the face's constant in the whole tiling. That gives the
    /// constants of the face's entries, and the cells that it covers.
    #[inline(always)]
    pub fn accumulate(&mut self, constant: i32, mask: i32, bins: &mut Bins) {
        // First along the top, from the right.
        let mut rows = self.windings.chunks_exact_mut(self.columns.len().max(1) as usize);
        let (mut above, mut running) = (rows.next().unwrap_or_default(), constant);
        for change in above.iter_mut().rev() {
            running += *change;
            *change = running;
        }
        // Then down all the columns together.
        for (windings, row) in rows.zip(self.rows.iter().rev()) {
            let covers =
                &mut bins.covers[(row * self.tiling.columns + self.columns.first) as usize..];
            for ((winding, above), cover) in windings.iter_mut().zip(&*above).zip(covers) {
                *winding += above;
                let filler = if *winding & mask != 0 { self.face } else { NONE };
                *cover = Cell::answer(cover.face().min(filler));
            }
            above = windings;
        }
        // Last, put each constant in place of the slot that stood for it.
        for (cell, entry) in &mut self.added[self.first_entry..] {
            entry.constant = self.windings[entry.constant as usize];
            // A cell that lists the face is not covered by it, and was not by any lower face.
            bins.covers[*cell as usize] = bins.inherited_cover;
        }
    }
}
