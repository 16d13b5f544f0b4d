//! Batches, in stages over a block on the stack: root cells for all, then one level at a time for
//! those still open, then leaves behind a prefetch. No stage branches on a query's fate, and the
//! cache misses of many queries overlap.

use super::cell::Cell;
use super::crowd;
use super::lanes::{self, Job, Lanes};
use super::lattice::{Local, ROOT_SHIFT};
use super::{Grid, Leaves};
use crate::base::{answer_each, hooks};
use crate::geom::{Point, Probe, Shape};

/// A power of two, so that an index modulo this needs no check.
const BLOCK: usize = 256;
/// The queries whose open ones one word can flag.
const GROUP: usize = 64;
/// Fewer queries than this do not pay for setting up the stages.
const LEAST_STAGED: usize = 8;
/// How many leaves are on their way while one is read.
const LEAVES_AHEAD: usize = 12;

/// A query that has reached `cell`, of side 2^`shift`.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Open {
    cell: Cell,
    query: u16,
    shift: u16,
}

struct Roots {
    indices: [u32; BLOCK],
    cells: [Cell; BLOCK],
}

impl<K: Leaves> Grid<K> {
    /// `read` may be shown a face that does not exist; that result is then overwritten.
    pub fn probe_batch<R>(
        &self,
        shape: &Shape,
        queries: &[Point],
        out: &mut [R],
        read: impl Fn(Probe) -> R,
    ) {
        if queries.len() < LEAST_STAGED || queries.len() != out.len() {
            return answer_each(queries, out, |query| self.probe(shape, query, &read));
        }
        lanes::run(self.kernels, Batch { grid: self, shape, queries, out, read });
    }
}

struct Batch<'a, K, R, F> {
    grid: &'a Grid<K>,
    shape: &'a Shape,
    queries: &'a [Point],
    out: &'a mut [R],
    read: F,
}

impl<K: Leaves, R, F: Fn(Probe) -> R> Job for Batch<'_, K, R, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self { grid, shape, queries, out, read } = self;
        let mut roots = Roots { indices: [0; BLOCK], cells: [Cell::default(); BLOCK] };
        let mut locals = [Local::default(); BLOCK];
        let mut open = [Open::default(); BLOCK];
        let mut leaves = [Open::default(); BLOCK];
        for (queries, out) in queries.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            let mut block = Block { grid, shape, queries, out, read: &read, locals: &mut locals };
            let open_count = block.read_roots::<L>(&mut roots, &mut open);
            let leaf_count = block.descend(&mut open, open_count, &mut leaves);
            let unsettled = block.glance::<L>(&mut leaves[..leaf_count]);
            let undecided = block.filter::<L>(&mut leaves[..unsettled]);
            if undecided > 0 {
                block.decide(&mut leaves[..undecided]);
            }
        }
    }
}

struct Block<'a, K, R, F> {
    grid: &'a Grid<K>,
    shape: &'a Shape,
    queries: &'a [Point],
    out: &'a mut [R],
    read: F,
    /// Each query's place in the cell that it has reached.
    locals: &'a mut [Local; BLOCK],
}

impl<K: Leaves, R, F: Fn(Probe) -> R> Block<'_, K, R, F> {
    /// Answers what the root cells can, and lists the rest.
    #[inline(always)]
    fn read_roots<L: Lanes>(&mut self, roots: &mut Roots, open: &mut [Open; BLOCK]) -> usize {
        let (lattice, cells, len) = (self.grid.lattice, &self.grid.roots[..], self.queries.len());
        lanes::place(&lattice, self.queries, &mut roots.indices, self.locals);
        // Indices past the last query are stale but real, and whole eights unroll.
        let eights =
            roots.cells.as_chunks_mut::<8>().0.iter_mut().zip(roots.indices.as_chunks::<8>().0);
        for (found, indices) in eights.take(len.div_ceil(8)) {
            for (cell, &index) in found.iter_mut().zip(indices) {
                *cell = cells[index as usize];
            }
        }
        for (result, cell) in self.out.iter_mut().zip(&roots.cells) {
            hooks::step();
            *result = (self.read)(Probe::inside(cell.face()));
        }
        let mut count = 0;
        for (first, group) in (0..len).step_by(GROUP).zip(roots.cells.as_chunks::<GROUP>().0) {
            let mut bits = 0;
            for (index, eight) in group.as_chunks::<8>().0.iter().enumerate() {
                bits |= (0..8)
                    .fold(0, |bits, at| bits | u64::from(!Cell::is_answer(eight[at])) << at)
                    << (8 * index);
            }
            bits &= u64::MAX >> (first + GROUP).saturating_sub(len);
            for at in set_bits(bits) {
                open[count % BLOCK] =
                    Open { cell: group[at], query: (first + at) as u16, shift: ROOT_SHIFT as u16 };
                count += 1;
            }
        }
        count
    }

    /// Follows splits until each query has its answer or is listed in `leaves`.
    #[inline(always)]
    fn descend(
        &mut self,
        open: &mut [Open; BLOCK],
        mut count: usize,
        leaves: &mut [Open; BLOCK],
    ) -> usize {
        if self.grid.levels == 1 {
            leaves[..count].copy_from_slice(&open[..count]);
            return count;
        }
        let mut leaf_count = 0;
        while count > 0 {
            let mut split_count = 0;
            for index in 0..count {
                let next = open[index % BLOCK];
                open[split_count % BLOCK] = next;
                leaves[leaf_count % BLOCK] = next;
                split_count += usize::from(next.cell.is_split());
                leaf_count += usize::from(next.cell.is_leaf());
            }
            count = split_count;
            for next in &mut open[..count] {
                let (query, mut shift) = (usize::from(next.query), next.shift.into());
                let spot = self.grid.lattice.spot(self.queries[query]);
                let cell = self.grid.child(next.cell, spot, &mut shift);
                self.locals[query % BLOCK] = spot.local(shift);
                *next = Open { cell, query: next.query, shift: shift as u16 };
                self.out[query] = (self.read)(Probe::inside(cell.face()));
            }
        }
        leaf_count
    }

    /// Answers what the leaves' first blocks can, and moves the rest to the front.
    #[inline(always)]
    fn glance<L: Lanes>(&mut self, leaves: &mut [Open]) -> usize {
        let grid = self.grid;
        leaves.iter().take(LEAVES_AHEAD).for_each(|ahead| grid.prefetch_leaf(ahead.cell, 0));
        let mut unsettled = [0_u64; BLOCK / GROUP];
        for (first, word) in (0..leaves.len()).step_by(GROUP).zip(&mut unsettled) {
            for index in first..leaves.len().min(first + GROUP) {
                if let Some(ahead) = leaves.get(index + LEAVES_AHEAD) {
                    grid.prefetch_leaf(ahead.cell, 0);
                }
                let (cell, query) = (leaves[index].cell, usize::from(leaves[index].query));
                let (face, is_settled) =
                    K::glance::<L>(grid.leaf(cell), self.locals[query % BLOCK], self.shape)
                        .unwrap_or_default();
                self.out[query] = (self.read)(Probe::inside(face));
                *word |= u64::from(!is_settled) << (index % GROUP);
            }
        }
        let mut count = 0;
        for (first, word) in (0..).step_by(GROUP).zip(unsettled) {
            for index in set_bits(word) {
                leaves[count] = leaves[first + index];
                grid.prefetch_leaf(leaves[count].cell, 1);
                count += 1;
            }
        }
        count
    }

    /// Answers what the whole leaves can, and moves the rest to the front.
    #[inline(always)]
    fn filter<L: Lanes>(&mut self, leaves: &mut [Open]) -> usize {
        let mut undecided = 0;
        for index in 0..leaves.len() {
            let (cell, query) = (leaves[index].cell, usize::from(leaves[index].query));
            match K::filter::<L>(self.grid.leaf(cell), self.locals[query % BLOCK], self.shape) {
                Some(face) => self.out[query] = (self.read)(Probe::inside(face)),
                None => {
                    leaves[undecided] = leaves[index];
                    undecided += 1;
                }
            }
        }
        undecided
    }

    #[inline(never)]
    fn decide(&mut self, undecided: &mut [Open]) {
        let mut crowded = 0;
        for index in 0..undecided.len() {
            let Open { cell, query, shift } = undecided[index];
            if cell == Cell::CROWDED {
                undecided[crowded].query = query;
                crowded += 1;
            } else {
                let point = self.queries[usize::from(query)];
                let probe = self.grid.decide(self.shape, point, cell, shift.into());
                self.out[usize::from(query)] = (self.read)(probe);
            }
        }
        if let Some(crowd) = &self.grid.crowd {
            self.ask_crowd(crowd, &undecided[..crowded]);
        }
    }

    /// Apart, so that its arrays and a leaf's exact test are never on the stack together.
    #[inline(never)]
    fn ask_crowd(&mut self, crowd: &crowd::Crowd, crowded: &[Open]) {
        for group in crowded.chunks(crowd::LANES) {
            let mut points = [Point::default(); crowd::LANES];
            let mut probes = [Probe::NOTHING; crowd::LANES];
            for (point, open) in points.iter_mut().zip(group) {
                *point = self.queries[usize::from(open.query)];
            }
            crowd.probe_batch(self.shape, &points[..group.len()], &mut probes[..group.len()]);
            for (&probe, open) in probes.iter().zip(group) {
                self.out[usize::from(open.query)] = (self.read)(probe);
            }
        }
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}
