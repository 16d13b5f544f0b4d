//! The support function: the extreme corner in a direction.
//!
//! The direction's cell in an [`OctantGrid`] holds up to eight candidates, one of which is nearly
//! always the certain winner. Otherwise a [`Climb`] starts there. Where a table of candidates would
//! be too large, each cell holds only a corner to start from. Most small hulls have
//! [`Chambers`] instead of a grid, and with AVX-512 they try all their corners instead.

use super::Polyhedron;
use super::candidates::Candidates;
use super::chambers::Chambers;
use super::climb::Climb;
use super::octants::{OctantGrid, Place};
use super::planes::{Frame, Plane};
use super::skeleton::Skeleton;
#[cfg(target_arch = "x86_64")]
use super::wide_scan::WideScan;
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, Buf, Method, NoRoom, Options, all_below, stored};
use crate::geom::{Coordinates, NONE, Point3};

/// How many directions of a batch wait for memory together.
const STAGE: usize = 64;
/// A table of up to so many cells stays in the cache, and is not worth prefetching.
const CACHED_CELLS: usize = 4096;

/// At most one of `candidates` and `starts` has cells. With neither, every corner is tried.
#[derive(Debug)]
pub(super) struct Support {
    chambers: Chambers,
    /// The sides of the hull's box. Directions are multiplied by them before they are placed, which
    /// spreads a long hull's corners evenly over the grid.
    extents: [f64; 3],
    grid: OctantGrid,
    candidates: Array<Candidates>,
    starts: Array<u32>,
    kernels: Kernels,
}

stored!(Support { chambers, extents, grid, candidates, starts, kernels });

/// Answers the directions that a kernel is not certain of.
pub(super) trait Fallback: Fn(&Polyhedron, f64, f64, f64) -> u32 {}

impl<F: Fn(&Polyhedron, f64, f64, f64) -> u32> Fallback for F {}

impl Support {
    #[inline(never)]
    pub fn new(
        frame: &Frame,
        points: &[Point3],
        indices: &[u32],
        skeleton: &Skeleton,
        planes: &[Plane],
        options: &Options,
    ) -> Result<Self, NoRoom> {
        let count = points.len();
        let mut support = Self {
            chambers: Chambers::NONE,
            extents: frame.extents(),
            grid: OctantGrid::with_cells(2 * count),
            candidates: Array::new(),
            starts: Array::new(),
            kernels: Kernels::choose(options),
        };
        if options.method == Method::Scan || count == 0 {
            return Ok(support);
        }
        // Case 1: the hull is small enough for chambers.
        if let Some(chambers) = Chambers::new(frame, points, indices, skeleton)? {
            support.chambers = chambers;
            // Only ties are left, and they climb from the first corner.
            support.starts = Array::from_slice(&[0])?;
            return Ok(support);
        }
        // Case 2: it is round enough for a table of candidates.
        if let Some(table) = Candidates::table(support.grid, frame, points, skeleton, planes)? {
            support.candidates = table;
            return Ok(support);
        }
        // Case 3: it gets a table of starts. Filling that climbs from each cell to the next, in steps
        // that grow with the number of rows. On a hull like a wheel they are many, so a coarse trial
        // sets how many rows can be afforded.
        const TRIAL_ROWS: usize = 3;
        let (rows, budget) = (support.grid.rows(), 64 * count as u64 + 65_536);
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

    /// Whether the method is SCAN, or the hull is empty.
    fn has_no_table(&self) -> bool {
        self.candidates.is_empty() && self.starts.is_empty()
    }

    #[cfg(target_arch = "x86_64")]
    pub fn wide_scan(
        &self,
        body: &super::Body,
        corners: &super::Corners,
    ) -> Result<WideScan, NoRoom> {
        match body {
            super::Body::Solid(solid) if !self.has_no_table() => {
                WideScan::new(solid, &corners.points, &corners.indices, self.kernels)
            }
            _ => Ok(WideScan::default()),
        }
    }

    /// [`Polyhedron::extreme_or`].
    #[inline(always)]
    pub fn extreme(hull: &Polyhedron, Point3 { x, y, z }: Point3, otherwise: impl Fallback) -> u32 {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code, reason = "calls SIMD kernels")]
        if hull.scan.is_usable() {
            // SAFETY: that has just been checked.
            return unsafe { WideScan::extreme(hull, x, y, z, otherwise) };
        } else if hull.indexes.support.kernels >= Kernels::Avx2 {
            // SAFETY: those kernels are chosen only on a processor with the features.
            return unsafe { Self::extreme_by_avx2(hull, x, y, z, otherwise) };
        }
        otherwise(hull, x, y, z)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
    #[inline]
    fn extreme_by_avx2(hull: &Polyhedron, x: f64, y: f64, z: f64, or: impl Fallback) -> u32 {
        let Self { chambers, grid, candidates, extents, .. } = &hull.indexes.support;
        // A small hull has chambers, which hold the caller's indices. Cells hold corners' numbers.
        if let Some(block) = chambers.block([x, y, z]) {
            if let Some(index) = super::avx2::block_winner(block, [x, y, z]) {
                return index;
            }
        } else if let Some(corner) = super::avx2::cell_winner(grid, candidates, extents, [x, y, z])
            && let Some(&index) = hull.corners().get(corner)
        {
            return index;
        }
        or(hull, x, y, z)
    }

    /// The kernels' certain winner or `NONE` for each direction.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
    fn winners_by_avx2(hull: &Polyhedron, directions: &[Point3], out: &mut [u32]) {
        for (at, (result, &Point3 { x, y, z })) in out.iter_mut().zip(directions).enumerate() {
            // The next stage's directions load meanwhile.
            prefetch(directions, STAGE + at);
            *result = Self::extreme_by_avx2(hull, x, y, z, |_: &Polyhedron, _, _, _| NONE);
        }
    }

    /// The caller's index of the extreme corner, or `NONE`.
    #[inline(always)]
    pub fn extreme_portably(&self, hull: &Polyhedron, direction: Point3) -> u32 {
        // A hull has chambers or candidates but never both, so at most one filter does any work.
        let block = self.chambers.block(direction.axes());
        if let Some(index) = block.and_then(|block| block.winner(direction)) {
            return index;
        }
        let place = self.place(direction);
        let winner = place.and_then(|at| self.candidates.get(at.cell)?.winner(at.offsets));
        // A tie or a near tie is settled by climbing.
        let corner = winner.unwrap_or_else(|| {
            let cell = place.map_or(0, |place| place.cell);
            self.search(hull.points(), hull.skeleton(), direction, cell) as usize
        });
        hull.corners().get(corner).copied().unwrap_or(NONE)
    }

    /// The number of the extreme corner for any direction, or `NONE`.
    #[inline(never)]
    fn search(
        &self,
        points: &[Point3],
        skeleton: &Skeleton,
        direction: Point3,
        cell: usize,
    ) -> u32 {
        if points.is_empty() || !direction.is_finite() {
            return NONE;
        }
        // All corners tie, and the first has the lowest index.
        if direction == Point3::default() {
            return 0;
        }
        let climb = Climb { points, skeleton, direction };
        if self.has_no_table() {
            return climb.best_of(0, &mut (1..points.len() as u32));
        }
        // A cell's first candidate is the best at its centre, so the climb from it is short.
        let start = self.candidates.get(cell).map(|cell| cell.corners[0].into());
        climb.from(start.or(self.starts.get(cell).copied()).unwrap_or(0), self.extents)
    }

    /// Panics if the slices differ in length.
    pub fn extreme_batch(hull: &Polyhedron, directions: &[Point3], out: &mut [u32]) {
        assert!(directions.len() == out.len(), "a batch needs one result for each query");
        let this = &hull.indexes.support;
        for (directions, out) in directions.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // Stage 1: fetch the cells of a table that is too large for the cache.
            if this.candidates.len() > CACHED_CELLS || this.starts.len() > CACHED_CELLS {
                this.fetch(hull.points(), hull.skeleton(), directions);
            }
            // Stage 2: a kernel answers all that it is certain of.
            out.fill(NONE);
            #[cfg(target_arch = "x86_64")]
            #[allow(unsafe_code, reason = "calls SIMD kernels")]
            if hull.scan.is_usable() {
                // SAFETY: a scan is usable only on a processor with AVX-512.
                unsafe { hull.scan.winners(directions, out) };
            } else if this.kernels >= Kernels::Avx2 {
                // SAFETY: those kernels are chosen only on a processor with the features.
                unsafe { Self::winners_by_avx2(hull, directions, out) };
            }
            // Stage 3: the rest go one by one.
            for (result, &direction) in out.iter_mut().zip(directions) {
                if *result == NONE {
                    *result = hull.extreme(direction);
                }
            }
        }
    }

    /// Starts loading what one stage of directions will read.
    #[inline(never)]
    fn fetch(&self, points: &[Point3], skeleton: &Skeleton, directions: &[Point3]) {
        // A hull has only one of the two tables.
        let mut cells = [usize::MAX; STAGE];
        for (cell, &direction) in cells.iter_mut().zip(directions) {
            *cell = self.place(direction).map_or(0, |place| place.cell);
            match self.starts.is_empty() {
                true => prefetch(&self.candidates, *cell),
                false => prefetch(&self.starts, *cell),
            }
        }
        // A climb goes on to the first corner's edges, and then to their far ends.
        if !self.starts.is_empty() {
            let starts = || cells.iter().filter_map(|&cell| self.starts.get(cell));
            for &start in starts() {
                prefetch(points, start as usize);
                prefetch(&skeleton.spokes.items, skeleton.spokes.span(start).start);
            }
            for &start in starts() {
                let spokes = skeleton.spokes.of(start).iter().take(12);
                spokes.for_each(|spoke| prefetch(points, spoke.end as usize));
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

/// A corner that is about extreme at the centre of each cell, and the steps that finding them took.
/// Past twice the budget, the climbs stop short, which costs queries time but never correctness.
#[inline(never)]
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
        // A start need only be near the top, so rounded heights are enough.
        while steps < 2 * budget {
            let (higher, cost) = climb.rough_step(corner);
            steps += cost;
            let Some(higher) = higher else { break };
            corner = higher;
        }
        starts.push(corner)?;
    }
    Ok((starts, steps))
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    /// Where there is AVX-512, no option makes a small hull use the kernels for AVX2.
    #[test]
    fn a_small_hull_answers_the_same_without_its_wide_scan() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point = || Point3::from([(); 3].map(|()| f64::from(rng.i32(-9..=9))));
        for count in [4, 9, 30, 200] {
            let points: Vec<_> = (0..count).map(|_| point()).collect();
            let directions: Vec<_> = (0..300).map(|_| point()).collect();
            let scan = Polyhedron::new(&points, &Options::new().with_method(Method::Scan)).unwrap();
            let mut hull = Polyhedron::new(&points, &Options::new()).unwrap();
            assert_eq!(hull.scan.is_usable(), hull.indexes.support.kernels == Kernels::Avx512);
            hull.scan = WideScan::default();
            let mut batched = vec![0; directions.len()];
            hull.extreme_batch(&directions, &mut batched);
            for (&direction, batched) in directions.iter().zip(batched) {
                assert_eq!([hull.extreme(direction), batched], [scan.extreme(direction); 2]);
            }
        }
    }
}
