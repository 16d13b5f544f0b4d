//! A uniform grid over the ground, which lists the triangles of every floor in each cell.
//!
//! A cell is 8 by 8 pixels. Each entry of its list says which pixels the triangle touches and what
//! heights it spans, so a query seldom reads a triangle that it has no use for:
//!
//! ```text
//! | pixels: 64 bits, row after row | triangle: u32 | lowest level: u16 | highest level: u16 |
//! ```
//!
//! A crowded cell is divided further, as a binary space partition along the triangles' own sides.
//! Its list is then one entry that names a *split*. Split k has the triangles to its left in list
//! `cells + 2k`, and those to its right in the next one; each may be a split again. That keeps fans
//! and bundles of slivers logarithmic, which boxes would not. A split whose line is a single
//! point parts lower floors from higher ones instead.

mod build;
mod scale;

use super::triangle::turn;
use crate::base::cpu::prefetch;
use crate::base::{Array, hooks, is_partition, plain, stored};
use crate::geom::{Bounds, Point, Point3, are_finite};
use scale::Scale;

/// The pixels along each side of a cell.
const PIXELS: u32 = 8;
/// How many entries are filtered at once. So many can be read from the start of any list.
const LANES: usize = 8;
/// The most splits above a list.
const MAX_DEPTH: usize = 60;
/// Marks an entry that names a split.
const SPLIT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Entry {
    pixels: u64,
    pub triangle: u32,
    low: u16,
    high: u16,
}

plain!(Entry { pixels, triangle, low, high });

/// Takes an entry, and the column and the row of its cell.
type Visit<'a> = &'a mut dyn FnMut(&Entry, [u32; 2]);

/// The pixels and the levels that a query wants in one cell.
#[derive(Clone, Copy)]
struct Filter {
    pixels: u64,
    levels: [u16; 2],
}

impl Filter {
    #[inline(always)]
    fn passes(&self, entry: &Entry) -> bool {
        (entry.pixels & self.pixels != 0)
            & (entry.low <= self.levels[1])
            & (entry.high >= self.levels[0])
    }
}

#[derive(Debug)]
pub(super) struct Grid {
    /// From x and y to pixels, and from z to levels.
    scales: [Scale; 3],
    columns: u32,
    rows: u32,
    /// Where each list starts in `entries`, then where the last one ends.
    starts: Array<u32>,
    entries: Array<Entry>,
    /// Two points on the line of each split.
    splits: Array<[Point; 2]>,
}

stored!(Grid { scales, columns, rows, starts, entries, splits });

/// The pixels of a cell in the given columns and rows, all of them inclusive and below 8.
#[inline(always)]
fn block_of_pixels([left, right]: [u32; 2], [bottom, top]: [u32; 2]) -> u64 {
    // One row's byte is copied to all eight, and those outside the rows are cleared.
    let row = (0xff_u64 << left) & (0xff >> (7 - right));
    (row * 0x0101_0101_0101_0101) & (u64::MAX << (8 * bottom)) & (u64::MAX >> (8 * (7 - top)))
}

impl Grid {
    /// The box round all the triangles.
    #[inline(always)]
    pub fn bounds(&self) -> Bounds {
        let [x, y, _] = &self.scales;
        Bounds { min: Point::new(x.low, y.low), max: Point::new(x.high, y.high) }
    }

    /// The width of a cell, or infinity if the grid is one cell of no particular size.
    pub fn cell_size(&self) -> f64 {
        let pixel = self.scales[0].unit;
        if pixel > 0.0 { pixel * f64::from(PIXELS) } else { f64::INFINITY }
    }

    #[inline(always)]
    fn levels(&self, [low, high]: [f64; 2]) -> [u16; 2] {
        [self.scales[2].step(low) as u16, self.scales[2].step(high) as u16]
    }

    /// The cell nearest to a point, and the point's pixel in it.
    #[inline(always)]
    pub fn cell_of(&self, point: Point) -> (u32, u64) {
        let (x, y) = (self.scales[0].step(point.x), self.scales[1].step(point.y));
        (y / PIXELS * self.columns + x / PIXELS, 1 << (y % PIXELS * PIXELS + x % PIXELS))
    }

    /// Shows `visit` the entries of a list that pass the filter, in rising order of triangle.
    #[inline(always)]
    fn filter_list(&self, list: u32, filter: Filter, mut visit: impl FnMut(&Entry)) {
        let starts = &self.starts[list as usize..list as usize + 2];
        let (mut next, end) = (starts[0] as usize, starts[1] as usize);
        loop {
            hooks::step();
            // A fixed number of entries are tested without a branch, and those past the end dropped.
            let block = &self.entries[next..next + LANES];
            let passed = (0..LANES)
                .fold(0_u32, |bits, lane| bits | u32::from(filter.passes(&block[lane])) << lane);
            let mut passed = passed & !(u32::MAX << (end - next).min(LANES));
            while passed != 0 {
                visit(&block[passed.trailing_zeros() as usize % LANES]);
                passed &= passed - 1;
            }
            next += LANES;
            if next >= end {
                return;
            }
        }
    }

    /// Shows `visit` every triangle that covers a finite point at a height in the range, and perhaps
    /// a few others. Returns false instead if the cell is split: then use [`Self::search`].
    #[inline(always)]
    pub fn visit_over(&self, point: Point, heights: [f64; 2], mut visit: impl FnMut(u32)) -> bool {
        let (cell, pixels) = self.cell_of(point);
        let mut is_whole = true;
        self.filter_list(
            cell,
            Filter { pixels, levels: self.levels(heights) },
            #[inline(always)]
            |entry| {
                if entry.triangle < SPLIT { visit(entry.triangle) } else { is_whole = false }
            },
        );
        is_whole
    }

    /// Shows `visit` every triangle that meets the window at a height in the range, and perhaps a
    /// few others, with the column and the row of the cell. A triangle may be shown many times.
    #[inline(never)]
    pub fn search(&self, window: &Bounds, heights: [f64; 2], visit: Visit<'_>) {
        let bounds = self.bounds();
        if !bounds.meets(window) {
            return;
        }
        let ([xs, ys], levels) = (self.pixel_ranges(window), self.levels(heights));
        // This is the part of a range of pixels that falls in one cell, counted from the cell's
        // start.
        let within = |[first, last]: [u32; 2], cell: u32| {
            [first.saturating_sub(cell * PIXELS), (last - cell * PIXELS).min(PIXELS - 1)]
        };
        for row in ys[0] / PIXELS..ys[1] / PIXELS + 1 {
            for column in xs[0] / PIXELS..xs[1] / PIXELS + 1 {
                // Only the cell's pixels that are under the window count.
                let filter =
                    Filter { pixels: block_of_pixels(within(xs, column), within(ys, row)), levels };
                let cell = [column, row];
                if let Some(split) =
                    self.search_list(row * self.columns + column, filter, cell, visit)
                {
                    self.descend(split, window, filter, cell, visit);
                }
            }
        }
    }

    /// Shows `visit` the triangles of one list in a cell. If the list is a split, gives that instead.
    #[inline(always)]
    fn search_list(
        &self,
        list: u32,
        filter: Filter,
        cell: [u32; 2],
        visit: Visit<'_>,
    ) -> Option<u32> {
        let mut split = None;
        self.filter_list(list, filter, |entry| match entry.triangle {
            ..SPLIT => visit(entry, cell),
            name => split = Some(name - SPLIT),
        });
        split
    }

    #[inline(always)]
    fn pixel_ranges(&self, window: &Bounds) -> [[u32; 2]; 2] {
        let [x, y, _] = &self.scales;
        [[x.step(window.min.x), x.step(window.max.x)], [y.step(window.min.y), y.step(window.max.y)]]
    }

    /// Visits the lists under a split that the window reaches.
    #[cold]
    #[inline(never)]
    fn descend(
        &self,
        split: u32,
        window: &Bounds,
        filter: Filter,
        cell: [u32; 2],
        visit: Visit<'_>,
    ) {
        // The predicates take only finite points, and the window need not be finite.
        let corners = window
            .corners()
            .map(|at| Point::new(self.scales[0].clamp(at.x), self.scales[1].clamp(at.y)));
        let corners = &corners[..if window.min == window.max { 1 } else { 4 }];
        // The splits are walked depth first, with a stack as deep as a build lets them go.
        let (mut pending, mut count) = ([split; MAX_DEPTH + 2], 1);
        while count > 0 {
            count -= 1;
            let split = pending[count];
            let [a, b] = self.splits[split as usize];
            // The window is convex, so its corners show which sides of the line it reaches.
            let sides = corners.iter().map(|&corner| turn(a, b, corner));
            let (least, most) =
                sides.fold((1, -1), |(least, most), side| (side.min(least), side.max(most)));
            // A window that touches the line reaches both sides.
            for child in u32::from(most < 0)..1 + u32::from(least <= 0) {
                let list = self.columns * self.rows + 2 * split + child;
                // Only forged bytes could be deep enough to find no place for a further split.
                if let Some(further) = self.search_list(list, filter, cell, visit)
                    && let Some(place) = pending.get_mut(count)
                {
                    (*place, count) = (further, count + 1);
                }
            }
        }
    }

    /// Whether the window covers only a few cells, and none that is split.
    pub fn is_quick_to_search(&self, window: &Bounds) -> bool {
        let [columns, rows] =
            self.pixel_ranges(window).map(|[first, last]| first / PIXELS..last / PIXELS + 1);
        // A split is the only entry of its list, so the first entry tells.
        let is_whole =
            |cell: u32| self.entries[self.starts[cell as usize] as usize].triangle < SPLIT;
        columns.len() <= 4
            && rows.len() <= 4
            && (self.splits.is_empty()
                || rows
                    .into_iter()
                    .all(|row| columns.clone().all(|column| is_whole(row * self.columns + column))))
    }

    /// A point in pixels and levels, for [`Self::square_distance`].
    #[inline(always)]
    pub fn measure(&self, point: Point3) -> [f64; 3] {
        let [x, y, z] = &self.scales;
        [x.measure(point.x), y.measure(point.y), z.measure(point.z)]
    }

    /// At most the squared distance from a measured point to the entry's triangle in this cell.
    #[inline(always)]
    pub fn square_distance(&self, point: &[f64; 3], entry: &Entry, cell: [u32; 2]) -> f64 {
        // Fold the rows of pixels into one, to see which columns are used.
        let folded = entry.pixels | entry.pixels >> 32;
        let folded = folded | folded >> 16;
        let columns = (folded | folded >> 8) as u8;
        // Each row of pixels is a byte, so the empty bytes at the ends are the rows not used.
        let (below, above) = (entry.pixels.trailing_zeros() / 8, entry.pixels.leading_zeros() / 8);
        let [x, y] = [cell[0] * PIXELS, cell[1] * PIXELS];
        // The triangle's part in this cell lies within the box of its pixels and its levels.
        self.scales[0].square_distance(
            point[0],
            x + columns.trailing_zeros(),
            x + PIXELS - columns.leading_zeros(),
        ) + self.scales[1].square_distance(point[1], y + below, y + PIXELS - above)
            + self.scales[2].square_distance(point[2], entry.low.into(), u32::from(entry.high) + 1)
    }

    /// The cell nearest to a point and up to `beside` more on each side of it in its row, as the first
    /// and the one after the last.
    #[inline(never)]
    pub fn run_at(&self, point: Point, beside: u32) -> [u32; 2] {
        let (column, row) =
            (self.scales[0].step(point.x) / PIXELS, self.scales[1].step(point.y) / PIXELS);
        [column.saturating_sub(beside), self.columns.min(column + beside + 1)]
            .map(|column| row * self.columns + column)
    }

    /// Starts loading where a cell's list is.
    #[inline(always)]
    pub fn prefetch_cell(&self, cell: u32) {
        prefetch(&self.starts, cell as usize);
    }

    /// Starts loading a cell's list.
    #[inline(always)]
    pub fn prefetch_list(&self, cell: u32) {
        let start = self.starts[cell as usize] as usize;
        [0, LANES / 2, LANES - 1]
            .into_iter()
            .for_each(|lane| prefetch(&self.entries, start + lane));
    }

    /// The entries of the cells from `first` up to `end`.
    #[inline(always)]
    pub fn lists(&self, [first, end]: [u32; 2]) -> &[Entry] {
        &self.entries[self.starts[first as usize] as usize..self.starts[end as usize] as usize]
    }

    /// Whether a grid from saved bytes names only cells, lists and triangles that exist, and its
    /// splits form trees.
    #[inline(never)]
    pub fn is_valid(&self, triangle_count: usize) -> bool {
        let cells = u64::from(self.columns) * u64::from(self.rows);
        // Every cell that a query can compute has a list, and every list lies in `entries`.
        let has_lists = self.columns.max(self.rows) <= build::MAX_CELLS_ACROSS + 1
            && self.scales[0].is_valid(self.columns * PIXELS)
            && self.scales[1].is_valid(self.rows * PIXELS)
            && self.scales[2].is_valid(1 << 16)
            && self.starts.len() as u64 == cells + 2 * self.splits.len() as u64 + 1
            && self
                .entries
                .len()
                .checked_sub(LANES)
                .is_some_and(|len| is_partition(&self.starts, len))
            && are_finite(self.splits.as_flattened());
        if !has_lists {
            return false;
        }
        // Splits are named once each and in order, and each before its own lists start.
        let mut splits = 0;
        self.entries[..self.entries.len() - LANES].iter().enumerate().all(|(position, entry)| {
            if entry.triangle < SPLIT {
                return (entry.triangle as usize) < triangle_count;
            }
            splits += 1;
            (entry.triangle - SPLIT) as usize == splits - 1
                && splits <= self.splits.len()
                && position < self.starts[cells as usize + 2 * (splits - 1)] as usize
        })
    }
}
