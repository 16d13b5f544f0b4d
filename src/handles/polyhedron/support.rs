//! The support function: the extreme corner in a direction.
//!
//! The direction's cell in an [`OctantGrid`] holds up to eight candidates, one of which is nearly
//! always the certain winner. Otherwise a [`Climb`] starts there. Where a table of candidates would
//! be too large, each cell holds only a corner to start from.

use super::candidates::Candidates;
use super::climb::{Climb, Step};
use super::octants::{OctantGrid, Place};
use super::planes::{Frame, Plane};
use super::skeleton::Skeleton;
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, Buf, Method, NoRoom, Options, all_below, stored};
use crate::geom::{Coordinates, NONE, Point3};

/// How many directions of a batch wait for memory together.
const STAGE: usize = 32;
/// A table of up to so many cells stays in the cache, and is not worth prefetching.
const CACHED_CELLS: usize = 4096;

/// At most one of the two tables has cells. With neither, every corner is tried.
#[derive(Debug)]
pub(super) struct Support {
    /// The sides of the hull's box. Directions are multiplied by them before they are placed, which
    /// spreads a long hull's corners evenly over the grid.
    extents: [f64; 3],
    grid: OctantGrid,
    candidates: Array<Candidates>,
    starts: Array<u32>,
    kernels: Kernels,
}

stored!(Support { extents, grid, candidates, starts, kernels });

impl Support {
    pub fn new(
        frame: &Frame,
        points: &[Point3],
        skeleton: &Skeleton,
        planes: &[Plane],
        options: &Options,
    ) -> Result<Self, NoRoom> {
        let count = points.len();
        let mut support = Self {
            extents: frame.extents(),
            grid: OctantGrid::with_cells(if count <= 8 { 0 } else { 2 * count }),
            candidates: Array::new(),
            starts: Array::new(),
            kernels: Kernels::choose(options),
        };
        if options.method == Method::Scan || count == 0 {
            return Ok(support);
        }
        if let Some(table) = Candidates::table(support.grid, frame, points, skeleton, planes)? {
            support.candidates = table;
            return Ok(support);
        }
        // Filling the table climbs from each cell to the next, in steps that grow with the number of
        // rows. On a hull like a wheel they are many, so a coarse trial sets how many can be afforded.
        const TRIAL_ROWS: usize = 3;
        let (rows, budget) = (support.grid.rows(), 16 * count as u64 + 65_536);
        let scale = if frame.is_in_range() { frame.scale } else { [1.0; 3] };
        let fill = |rows| find_starts(OctantGrid::with_rows(rows), scale, points, skeleton, budget);
        let affordable = TRIAL_ROWS as u64 * budget / (fill(TRIAL_ROWS)?.1 + 1);
        support.grid = OctantGrid::with_rows(affordable.min(rows as u64) as usize);
        support.starts = fill(support.grid.rows())?.0.freeze()?;
        Ok(support)
    }

    #[inline(always)]
    fn place(&self, Point3 { x, y, z }: Point3) -> Option<Place> {
        self.grid.place([x * self.extents[0], y * self.extents[1], z * self.extents[2]])
    }

    #[inline(always)]
    fn winner_at(&self, place: Place) -> Option<usize> {
        self.candidates.get(place.cell)?.winner(place.offsets, self.kernels)
    }

    /// The number of the extreme corner, if its cell's candidates settle it.
    #[inline(always)]
    pub fn look_up(&self, direction: Point3) -> Option<usize> {
        self.winner_at(self.place(direction)?)
    }

    /// The number of the extreme corner for any direction, or `NONE`.
    #[inline]
    pub fn search(&self, points: &[Point3], skeleton: &Skeleton, direction: Point3) -> u32 {
        if points.is_empty() || !direction.is_finite() {
            return NONE;
        }
        if direction == Point3::default() {
            return 0;
        }
        let climb = Climb { points, skeleton, direction };
        if self.candidates.is_empty() && self.starts.is_empty() {
            return climb.best_of(0, &mut (1..points.len() as u32));
        }
        let cell = self.place(direction).map_or(0, |place| place.cell);
        let start = self.candidates.get(cell).map(|cell| cell.corners[0].into());
        climb.from(start.or(self.starts.get(cell).copied()).unwrap_or(0), self.extents)
    }

    /// Whether a batch should be staged.
    pub fn waits_on_memory(&self) -> bool {
        self.candidates.len() + self.starts.len() > CACHED_CELLS
    }

    /// The numbers of the extreme corners. `search` is [`Self::search`].
    pub fn staged(
        &self,
        points: &[Point3],
        skeleton: &Skeleton,
        directions: &[Point3],
        out: &mut [u32],
        search: &dyn Fn(Point3) -> u32,
    ) {
        let mut places = [Place::default(); STAGE];
        for (directions, out) in directions.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // Stage 1: fetch the cells.
            for (place, &direction) in places.iter_mut().zip(directions) {
                *place =
                    self.place(direction).unwrap_or(Place { cell: usize::MAX, offsets: [0; 2] });
                prefetch(&self.candidates, place.cell);
                prefetch(&self.starts, place.cell);
            }
            // Stages 2 and 3, for climbs: fetch the first corners' edges, and then their far ends.
            let starts = || places[..out.len()].iter().filter_map(|at| self.starts.get(at.cell));
            if !self.starts.is_empty() {
                for &start in starts() {
                    prefetch(points, start as usize);
                    prefetch(&skeleton.spokes.items, skeleton.spokes.span(start).start);
                }
                for spoke in starts().flat_map(|&start| skeleton.spokes.of(start).iter().take(12)) {
                    prefetch(points, spoke.end as usize);
                }
            }
            for ((result, &place), &direction) in out.iter_mut().zip(&places).zip(directions) {
                *result = self.winner_at(place).map_or_else(|| search(direction), |at| at as u32);
            }
        }
    }

    pub fn is_valid(&self, corner_count: usize) -> bool {
        let is_linked = |cell: &Candidates| {
            usize::from(cell.corners.into_iter().fold(0, u16::max)) < corner_count
        };
        self.candidates.iter().all(is_linked) && all_below(&self.starts, corner_count)
    }
}

/// The extreme corner at the centre of each cell, and the steps that finding them took. Past twice
/// the budget, the climbs stop short, which costs queries time but never correctness.
fn find_starts(
    grid: OctantGrid,
    scale: [f64; 3],
    points: &[Point3],
    skeleton: &Skeleton,
    budget: u64,
) -> Result<(Buf<u32>, u64), NoRoom> {
    let (mut starts, mut steps) = (Buf::<u32>::with_capacity(grid.cell_count())?, 0);
    let mut row_start = 0;
    for (cell, centre) in grid.centres().enumerate() {
        // Start from the cell to the left, or at the head of a row from the one above.
        let mut from = cell.wrapping_sub(8);
        if centre.a < grid.cell_width() {
            from = row_start + cell % 8;
            row_start = if cell % 8 == 7 { cell - 7 } else { row_start };
        }
        let mut corner = starts.get(from).copied().unwrap_or(0);
        let direction = [0, 1, 2].map(|axis| centre.direction()[axis] * scale[axis]).into();
        let climb = Climb { points, skeleton, direction };
        while steps < 2 * budget
            && let Step::Up(higher) = climb.step(corner)
        {
            (corner, steps) = (higher, steps + 1);
        }
        starts.push(corner)?;
    }
    Ok((starts, steps))
}
