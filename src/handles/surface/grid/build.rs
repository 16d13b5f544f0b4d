//! Chooses the cells, draws each triangle into them, and splits those that are crowded.

use std::ops::Range;

use super::super::triangle::{NEXT, Triangle, clamp, ground, turn};
use super::scale::{MARGIN, Scale};
use super::{Entry, Grid, LANES, MAX_DEPTH, PIXELS, SPLIT};
use crate::base::{Array, Buf, Groups, MAX_CORNERS, NoRoom, Random, Result, check_limit};
use crate::geom::{Bounds, Point, greater, lesser};

/// This keeps the rounding of pixel coordinates far below the margin.
pub(super) const MAX_CELLS_ACROSS: u32 = 1 << 16;
const TRIANGLES_PER_CELL: f64 = 2.0;
/// Cells grow until long or stacked triangles take no more entries than this on average.
const ENTRIES_PER_TRIANGLE: f64 = 4.0;
/// A cell with more entries than this is split, and its parts down to `SHORT_LIST`.
const LONG_LIST: usize = 64;
const SHORT_LIST: usize = 16;
/// Every point is on this line, so a query goes to both sides of it.
const NO_LINE: [Point; 2] = [Point::new(0.0, 0.0); 2];

/// A run of columns in each row of pixels of a cell.
type Runs = [[i32; 2]; PIXELS as usize];
type Source<'a> = &'a dyn Fn(u32) -> Triangle;

impl Grid {
    /// A grid that `scans` has one list of all the triangles.
    #[inline(never)]
    pub fn new(count: u32, triangle: Source<'_>, scans: bool) -> Result<Self> {
        // Step 1: choose the cells.
        let scales = choose_scales(count, triangle, scans);
        let [columns, rows] = [0, 1].map(|axis| scales[axis].step(f64::INFINITY) / PIXELS + 1);
        let (starts, entries, splits) = (Array::new(), Array::new(), Array::new());
        let mut grid = Self { scales, columns, rows, starts, entries, splits };
        // Step 2: draw the triangles, and gather their entries by cell.
        let mut drawn = Buf::with_capacity(3 * count as usize)?;
        for id in 0..count {
            grid.draw(id, &triangle(id), &mut drawn)?;
        }
        check_limit(drawn.len(), MAX_CORNERS)?;
        let cells = Groups::new((columns * rows) as usize, drawn.iter().copied())?;
        drop(drawn);
        // Step 3: write the lists, and split those that are long.
        grid.write_lists(&cells, triangle, if scans { usize::MAX } else { LONG_LIST })?;
        Ok(grid)
    }

    /// Adds an entry for each cell that the triangle touches, with a margin for rounding.
    #[inline(never)]
    fn draw(
        &self,
        id: u32,
        triangle: &Triangle,
        drawn: &mut Buf<(u32, Entry)>,
    ) -> Result<(), NoRoom> {
        let [low, high] = self.levels(triangle.heights());
        let [x, y, _] = &self.scales;
        let outline =
            Outline::new(triangle.0.map(|at| Point::new(x.measure(at.x), y.measure(at.y))));
        let bounds = triangle.bounds();
        let (first_row, last_row) = (y.step(bounds.min.y), y.step(bounds.max.y));
        // A query's pixel is between those of the triangle's box, so the margin need not pass them.
        let limits = [bounds.min.x, bounds.max.x].map(|at| f64::from(x.step(at)));
        for cell_row in first_row / PIXELS..=last_row / PIXELS {
            // Step 1: the run of pixels in each of the rows that this row of cells has.
            let (mut runs, base) = ([[0; 2]; PIXELS as usize], cell_row * PIXELS);
            let rows = first_row.max(base)..last_row.min(base + PIXELS - 1) + 1;
            let [leftmost, rightmost] = outline.find_runs(rows, limits, &mut runs);
            // Step 2: each cell takes its eight columns of every run.
            for column in leftmost / 8..=rightmost / 8 {
                let pixels = pixels_in_cell(&runs, 8 * column);
                let cell = cell_row * self.columns + column as u32;
                drawn.push((cell, Entry { pixels, triangle: id, low, high }))?;
            }
        }
        Ok(())
    }

    /// Writes the cells' lists and then those of the splits, breadth first.
    #[inline(never)]
    fn write_lists(
        &mut self,
        cells: &Groups<Entry>,
        triangle: Source<'_>,
        long: usize,
    ) -> Result<(), NoRoom> {
        let cell_count = self.columns * self.rows;
        let mut lists = Lists::new(triangle, 2 * cells.items.len());
        lists.starts.reserve(cell_count as usize + 1)?;
        lists.entries.reserve(cells.items.len() + LANES)?;
        for cell in 0..cell_count {
            lists.write(cells.of(cell), long, 0)?;
        }
        // The lists of split k must come 2k after the cells', so they are written in the order in
        // which they were queued. Each is copied out, since splitting it adds to `waiting`.
        let mut written = 0;
        while let Some((span, depth)) = lists.queue.get(written).cloned() {
            lists.write(&Buf::from_slice(&lists.waiting[span])?, SHORT_LIST, depth)?;
            written += 1;
        }
        lists.starts.push(lists.entries.len() as u32)?;
        // A query reads a whole block from the start of any list.
        lists.entries.extend_from_slice(&[Entry::default(); LANES])?;
        (self.starts, self.entries) = (lists.starts.freeze()?, lists.entries.freeze()?);
        self.splits = lists.splits.freeze()?;
        Ok(())
    }
}

/// The pixels of the cell whose first column is `left`, given a run of columns in each of its rows.
#[inline(never)]
fn pixels_in_cell(runs: &Runs, left: i32) -> u64 {
    const BEFORE: [u8; 9] = [0, 1, 3, 7, 15, 31, 63, 127, 255];
    let before = |column: i32| BEFORE[(column - left).clamp(0, 8) as usize];
    runs.iter()
        .rev()
        .fold(0, |pixels, &[from, to]| pixels << 8 | u64::from(before(to) & !before(from)))
}

/// Square cells, about as many as `TRIANGLES_PER_CELL` asks for, and 2^16 levels.
#[inline(never)]
fn choose_scales(count: u32, triangle: Source<'_>, scans: bool) -> [Scale; 3] {
    let first = if count == 0 { Triangle(Default::default()) } else { triangle(0) };
    let (mut bounds, [mut low, mut high]): (Bounds, _) = (first.bounds(), first.heights());
    // Step 1: measure the level, and how large its triangles are.
    let (mut spans, mut areas) = (0.0, 0.0);
    for triangle in (0..count).map(triangle) {
        let ([a, b, c], own, heights) = (triangle.0, triangle.bounds(), triangle.heights());
        (bounds, low, high) =
            (bounds.union(own), lesser(low, heights[0]), greater(high, heights[1]));
        spans += (own.max.x - own.min.x) + (own.max.y - own.min.y);
        areas += 0.5 * ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
    }
    // Step 2: start from the number of cells wanted, and coarsen while triangles span too many.
    let (width, depth) = (bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);
    let (longer, mut size) = (greater(width, depth), 0.0);
    if !scans && Scale::can_divide(longer) {
        let cells = f64::from(count) / TRIANGLES_PER_CELL;
        size = greater(
            (width * depth / cells).sqrt(),
            longer / lesser(cells, f64::from(MAX_CELLS_ACROSS)),
        );
        // A triangle touches about 1 + (width + depth) / size + area / size² cells.
        while (spans + areas / size) / size > (ENTRIES_PER_TRIANGLE - 1.0) * f64::from(count) {
            size *= 1.125;
        }
    }
    let level = if !scans && Scale::can_divide(high - low) { (high - low) / 65535.0 } else { 0.0 };
    let pixel = size / f64::from(PIXELS);
    [
        Scale::new(bounds.min.x, bounds.max.x, pixel),
        Scale::new(bounds.min.y, bounds.max.y, pixel),
        Scale::new(low, high, level),
    ]
}

/// A triangle in pixel coordinates.
struct Outline {
    /// From the lowest to the highest.
    corners: [Point; 3],
    /// The change of x with y along the long side, the lower side and the upper side.
    slopes: [f64; 3],
}

impl Outline {
    #[inline]
    fn new([a, b, c]: [Point; 3]) -> Self {
        let order = |a: Point, b: Point| if a.y <= b.y { (a, b) } else { (b, a) };
        let (a, b) = order(a, b);
        let (b, c) = order(b, c);
        let (a, b) = order(a, b);
        // A side that rises by much less than the margin is covered by its ends alone.
        let slope = |from: Point, to: Point| (to.x - from.x) / greater(to.y - from.y, 1e-9);
        Self { corners: [a, b, c], slopes: [slope(a, c), slope(a, b), slope(b, c)] }
    }

    /// Writes the columns that each of a cell's rows has, as the first and the one after the last, and
    /// gives the first and the last of them all. No column is outside the limits.
    #[inline(never)]
    fn find_runs(&self, rows: Range<u32>, [least, most]: [f64; 2], runs: &mut Runs) -> [i32; 2] {
        let (mut leftmost, mut rightmost) = (i32::MAX, 0);
        for row in rows {
            let [from, to] = self.extent_in_row(f64::from(row));
            let (from, to) = (clamp(from, least, most) as i32, clamp(to, least, most) as i32);
            runs[(row % PIXELS) as usize] = [from, to + 1];
            (leftmost, rightmost) = (leftmost.min(from), rightmost.max(to));
        }
        [leftmost, rightmost]
    }

    /// The least and the greatest x in a row of pixels, with the margin all round.
    #[inline(always)]
    fn extent_in_row(&self, row: f64) -> [f64; 2] {
        let ([a, b, c], [long, lower, upper]) = (self.corners, self.slopes);
        let (bottom, top) = (clamp(row - MARGIN, a.y, c.y), clamp(row + 1.0 + MARGIN, a.y, c.y));
        // Each side is measured from its nearer end at the top and the bottom of the row, and the
        // two short sides meet at the point of the row that is nearest to the middle corner.
        let short = |y: f64| b.x + (y - b.y) * if y < b.y { lower } else { upper };
        let xs = [
            a.x + (bottom - a.y) * long,
            c.x + (top - c.y) * long,
            short(bottom),
            short(top),
            short(clamp(b.y, bottom, top)),
        ];
        [xs.into_iter().fold(xs[0], lesser) - MARGIN, xs.into_iter().fold(xs[0], greater) + MARGIN]
    }
}

/// The lists written so far, and those that wait.
struct Lists<'a> {
    triangle: Source<'a>,
    starts: Buf<u32>,
    entries: Buf<Entry>,
    splits: Buf<[Point; 2]>,
    /// The part of `waiting` that each split's two lists have, and their depth.
    queue: Buf<(Range<usize>, usize)>,
    waiting: Buf<Entry>,
    /// How many more entries may be put on both sides of a split.
    spare: usize,
    random: Random,
}

impl<'a> Lists<'a> {
    fn new(triangle: Source<'a>, spare: usize) -> Self {
        let (starts, entries, splits) = (Buf::new(), Buf::new(), Buf::new());
        Self {
            triangle,
            starts,
            entries,
            splits,
            queue: Buf::new(),
            waiting: Buf::new(),
            spare,
            random: Random::default(),
        }
    }

    /// Writes the next list: the entries themselves or, if they are more than `long`, a split.
    #[inline(never)]
    fn write(&mut self, list: &[Entry], long: usize, depth: usize) -> Result<(), NoRoom> {
        self.starts.push(self.entries.len() as u32)?;
        if list.len() > long && depth < MAX_DEPTH && self.split(list, depth)? {
            return Ok(());
        }
        self.entries.extend_from_slice(list)
    }

    /// Whether the triangle has a corner strictly to the left of the line, and one to the right.
    #[inline(never)]
    fn sides(&self, entry: &Entry, [a, b]: [Point; 2]) -> [bool; 2] {
        let triangle = (self.triangle)(entry.triangle);
        let sides = triangle.0.map(|corner| turn(a, b, ground(corner)));
        [sides.contains(&1), sides.contains(&-1)]
    }

    /// How many of every `stride`th entry are on each side of the line.
    #[inline(never)]
    fn count_sides(&self, list: &[Entry], stride: usize, line: [Point; 2]) -> [usize; 2] {
        let sides = list.iter().step_by(stride).map(|entry| self.sides(entry, line));
        sides.fold([0, 0], |[left, right], sides| {
            [left + usize::from(sides[0]), right + usize::from(sides[1])]
        })
    }

    /// The line that best parts a sample of the list, among those of some random sides.
    #[inline(never)]
    fn choose_line(&mut self, list: &[Entry]) -> [Point; 2] {
        let (mut line, mut least) = (NO_LINE, usize::MAX);
        // A longer list gets more tries, since more depends on it.
        for _ in 0..list.len().ilog2() * 2 {
            let triangle = (self.triangle)(list[self.random.below(list.len())].triangle);
            let side = self.random.below(3);
            let candidate = [triangle.corner(side), triangle.corner(NEXT[side])];
            // A sample of a few dozen triangles is enough to compare lines by.
            let stride = list.len().div_ceil(24 + list.len() / 64);
            let [left, right] = self.count_sides(list, stride, candidate);
            // A triangle on both sides costs memory and time, so it counts for more than imbalance.
            let cost = left.max(right) + 2 * (left + right);
            if cost < least && left.min(right) > 0 {
                (line, least) = (candidate, cost);
            }
        }
        line
    }

    /// Tries to write a split. Triangles that overlap at one height cannot be parted, and stay in
    /// one list.
    #[cold]
    #[inline(never)]
    fn split(&mut self, list: &[Entry], depth: usize) -> Result<bool, NoRoom> {
        let mut line = self.choose_line(list);
        let [left, right] = self.count_sides(list, 1, line);
        let copies = (left + right).saturating_sub(list.len());
        // A line must leave out an eighth of the list on each side, and stay within the budget.
        let is_useful = line != NO_LINE
            && left.max(right) <= list.len() - list.len() / 8
            && copies <= self.spare.min(list.len() / 2);
        // The other choice is to part the triangles at the middle of their heights. `floor` is
        // above `ceiling` if that leaves a clear gap between the two parts.
        let height = |entry: &Entry| u32::from(entry.low) + u32::from(entry.high);
        let (lowest, highest) = (list.iter().map(height))
            .fold((u32::MAX, 0), |(lowest, highest), at| (lowest.min(at), highest.max(at)));
        let is_low = |entry: &Entry| height(entry) <= lowest.midpoint(highest);
        let (mut ceiling, mut floor) = (None, None);
        let mut all = Entry { pixels: 0, triangle: 0, low: u16::MAX, high: 0 };
        for entry in list {
            match is_low(entry) {
                true => ceiling = ceiling.max(Some(entry.high)),
                false => floor = Some(floor.map_or(entry.low, |floor| entry.low.min(floor))),
            }
            all.pixels |= entry.pixels;
            (all.low, all.high) = (all.low.min(entry.low), all.high.max(entry.high));
        }

        if is_useful && (copies <= list.len() / 8 || floor <= ceiling) {
            // Case 1: a line shortens both lists, and few triangles straddle it.
            self.spare -= copies;
        } else if lowest < highest {
            // Case 2: a line through one floor would cut the others, so part the floors first.
            line = NO_LINE;
        } else {
            return Ok(false);
        }
        // The split's own entry passes every filter that one of its triangles does.
        self.entries.push(Entry { triangle: SPLIT + self.splits.len() as u32, ..all })?;
        self.splits.push(line)?;
        for side in 0..2 {
            self.enqueue(list, depth + 1, &|lists, entry| match line == NO_LINE {
                true => is_low(entry) == (side == 0),
                false => lists.sides(entry, line)[side],
            })?;
        }
        Ok(true)
    }

    /// Queues a list of those entries that `belongs` takes.
    #[inline(never)]
    fn enqueue(
        &mut self,
        list: &[Entry],
        depth: usize,
        belongs: &dyn Fn(&Self, &Entry) -> bool,
    ) -> Result<(), NoRoom> {
        let start = self.waiting.len();
        for entry in list {
            if belongs(self, entry) {
                self.waiting.push(*entry)?;
            }
        }
        self.queue.push((start..self.waiting.len(), depth))
    }
}
