//! Batches, in stages over a block of queries on the stack. No stage branches on a query's fate, so
//! the cache misses of many queries overlap.
//!
//! 1. Read every query's root cell, and list the queries that it does not answer.
//! 2. Take those down one level at a time, until each has an answer or a leaf.
//! 3. Give each leaf the quick test, while the leaves further on are prefetched.
//! 4. Give the few that are left the slow tests, or the fallback.

use super::cell::Cell;
use super::lattice::Local;
use super::outlines::{FaceLeaves, PolygonLeaves};
use super::roots::{BLOCK, Locals, Open, Progress};
use super::triangles::TriangleLeaves;
use super::{Format, Grid, QuickTest};
use crate::base::cpu::{Job, Lanes};
use crate::geom::{Coordinates, Point, Probe, Shape};
use crate::index::fallback::{self, Fallback};

/// What a batch keeps of each probe. It must give `face` for `Probe::inside(face)`, since the
/// kernels do not call it for a point that is clear of all edges.
pub(crate) type Reading = fn(Probe) -> u32;

/// Takes the readings for part of a batch, after the index of the first.
pub(crate) type BatchSink<'a> = &'a mut dyn FnMut(usize, &[u32]);

/// How many leaves are on their way while one is read.
const LEAVES_AHEAD: usize = 12;

/// Leaves of this many values in all take 1 MiB, and so are likely to stay in a cache.
const CACHED_VALUES: usize = 1 << 19;

impl Grid {
    /// Fewer queries than this do not pay for setting up the stages.
    #[inline]
    pub fn least_batch(&self) -> usize {
        // Stages pay sooner where single queries would wait for memory.
        match self.format {
            Format::Polygon => 32,
            _ if self.leaves.len() < CACHED_VALUES && !self.has_many_splits => 14,
            _ => 6,
        }
    }

    #[inline(never)]
    pub fn locate_batch(&self, shape: &Shape, queries: &[Point], read: Reading, sink: BatchSink) {
        let mut progress = Progress::new();
        for (start, queries) in (0..).step_by(BLOCK).zip(queries.chunks(BLOCK)) {
            let mut stages = Stages { grid: self, shape, queries, progress: &mut progress };
            let unsure = stages.start();
            if unsure > 0 {
                stages.finish(unsure, read);
            }
            sink(start, &progress.cells[..queries.len()]);
        }
    }
}

struct Stages<'a> {
    grid: &'a Grid,
    shape: &'a Shape,
    queries: &'a [Point],
    progress: &'a mut Progress,
}

/// Stages 2 and 3, for so many open queries. Gives how many are left.
impl Job for (&mut Stages<'_>, &mut Locals, usize) {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> usize {
        let (stages, locals, mut count) = self;
        if !stages.grid.children.is_empty() {
            count = stages.descend(locals, count);
        }
        match stages.grid.format {
            Format::Polygon => stages.test_quickly::<PolygonLeaves, L>(locals, count),
            Format::Faces => stages.test_quickly::<FaceLeaves, L>(locals, count),
            Format::Triangles => stages.test_quickly::<TriangleLeaves, L>(locals, count),
        }
    }
}

impl Stages<'_> {
    /// Stages 1 to 3. It is a call of its own so that its arrays have left the stack before the
    /// exact arithmetic of stage 4 needs the room.
    #[inline(never)]
    fn start(&mut self) -> usize {
        let mut locals = [Local::default(); BLOCK];
        match self.progress.read_roots(self.grid, self.queries, &mut locals) {
            0 => 0,
            count => self.grid.kernels.run_wide([0.0; 3], (self, &mut locals, count)),
        }
    }

    /// Follows splits. Afterwards the open queries are those in leaves, and this gives their count.
    #[inline(always)]
    fn descend(&mut self, locals: &mut Locals, count: usize) -> usize {
        let (Progress { cells, open }, mut splits) =
            (&mut *self.progress, [Open::default(); BLOCK]);
        // Each query is written to both lists, and counted in at most one.
        let (mut leaf_count, mut split_count) = (0, 0);
        for index in 0..count {
            let next = open[index % BLOCK];
            let cell = Cell(cells[next.query()]);
            (open[leaf_count % BLOCK], splits[split_count % BLOCK]) = (next, next);
            leaf_count += usize::from(cell.is_leaf());
            split_count += usize::from(cell.is_split());
        }
        // Each round takes every query that is still in a split down one level.
        let (lattice, queries) = (self.grid.lattice, self.queries);
        while split_count > 0 {
            for index in 0..std::mem::take(&mut split_count) {
                let (query, mut shift) =
                    (splits[index % BLOCK].query(), splits[index % BLOCK].shift());
                let snapped = lattice.snap(queries[query]);
                let cell = self.grid.child(Cell(cells[query]), snapped, &mut shift);
                (cells[query], locals[query]) = (cell.0, snapped.local(shift));
                let next = Open::new(query, shift);
                (open[leaf_count % BLOCK], splits[split_count % BLOCK]) = (next, next);
                leaf_count += usize::from(cell.is_leaf());
                split_count += usize::from(cell.is_split());
            }
        }
        leaf_count
    }

    /// Answers what the quick test can. The rest stay open, and this gives their count.
    #[inline(always)]
    fn test_quickly<K: QuickTest, L: Lanes>(&mut self, locals: &Locals, count: usize) -> usize {
        let (leaves, rule) = (self.grid.leaves(), self.shape.fill_rule);
        let Progress { cells, open } = &mut *self.progress;
        // The first leaves are all asked for at once, and then one more for each that is tested.
        for ahead in &open[..count.min(LEAVES_AHEAD)] {
            leaves.prefetch_head::<K>(Cell(cells[ahead.query()]), 0);
        }
        let mut unsure = 0;
        for index in 0..count.min(BLOCK) {
            let ahead = open[(index + LEAVES_AHEAD).min(count - 1) % BLOCK];
            leaves.prefetch_head::<K>(Cell(cells[ahead.query()]), 0);
            let (next, query) = (open[index], open[index].query());
            let (cell, local) = (Cell(cells[query]), locals[query]);
            match leaves.test_quickly::<K, L>(cell, local.into(), rule) {
                Some(face) => cells[query] = face,
                None => {
                    // The leaf may be a long one, and stage 4 will read all of it.
                    leaves.prefetch(cell, K::CACHE_LINES..2 * K::CACHE_LINES);
                    open[unsure % BLOCK] = next;
                    unsure += 1;
                }
            }
        }
        unsure
    }

    /// Stage 4, for so many open queries.
    #[inline(never)]
    fn finish(&mut self, count: usize, read: Reading) {
        let Progress { cells, open } = self.progress;
        // The fallback has stages of its own, so its queries are gathered at the front of the list.
        let mut for_fallback = 0;
        for index in 0..count {
            let (query, shift) = (open[index].query(), open[index].shift());
            let (cell, point) = (Cell(cells[query]), self.queries[query]);
            if cell == Cell::FALLBACK && self.grid.fallback.is_some() && point.is_finite() {
                open[for_fallback] = open[index];
                for_fallback += 1;
            } else {
                cells[query] = read(self.grid.test_slowly(self.shape, point, cell, shift));
            }
        }
        if let Some(fallback) = &self.grid.fallback {
            self.ask_fallback(fallback, for_fallback, read);
        }
    }

    /// Apart, so that its arrays and a leaf's exact test are never on the stack together.
    #[inline(never)]
    fn ask_fallback(&mut self, fallback: &Fallback, count: usize, read: Reading) {
        let Progress { cells, open } = self.progress;
        for group in open[..count].chunks(fallback::LANES) {
            let mut points = [Point::default(); fallback::LANES];
            let mut probes = [Probe::NOTHING; fallback::LANES];
            for (point, open) in points.iter_mut().zip(group) {
                *point = self.queries[open.query()];
            }
            fallback.probe_batch(self.shape, &points[..group.len()], &mut probes[..group.len()]);
            for (&probe, open) in probes.iter().zip(group) {
                cells[open.query()] = read(probe);
            }
        }
    }
}
