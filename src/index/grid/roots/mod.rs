//! The first stage of a batch, which reads the root cells, and the state that the stages share.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "SIMD kernels")]
mod x86;

use super::Grid;
use super::cell::Cell;
use super::lattice::{Local, ROOT_SHIFT};
use crate::base::cpu::prefetch;
use crate::base::hooks;
use crate::geom::Point;

/// The queries in a block. A query's number is a byte, so it indexes these arrays with no check.
pub(super) const BLOCK: usize = 256;
/// The kernels write whole vectors, and so up to this many entries past the end of the open list.
const SLACK: usize = 16;

/// A query that has no answer yet. The low byte is its number, and its cell has side 2^(high byte).
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub(super) struct Open(u16);

impl Open {
    #[inline(always)]
    pub fn new(query: usize, shift: u32) -> Self {
        Self(query as u16 | (shift as u16) << 8)
    }

    #[inline(always)]
    pub fn query(self) -> usize {
        (self.0 as u8).into()
    }

    #[inline(always)]
    pub fn shift(self) -> u32 {
        (self.0 >> 8).into()
    }
}

/// Each query's place in the cell that it has reached.
pub(super) type Locals = [Local; BLOCK];

/// How far each query of a block has come.
#[repr(C, align(64))]
pub(super) struct Progress {
    /// The cell that each has reached, and in the end its answer.
    pub cells: [u32; BLOCK],
    pub open: [Open; BLOCK + SLACK],
}

impl Progress {
    #[inline(always)]
    pub fn new() -> Self {
        Self { cells: [0; BLOCK], open: [Open::default(); BLOCK + SLACK] }
    }

    /// Starts a block of up to [`BLOCK`] queries, and gives how many of them are open.
    #[inline]
    pub fn read_roots(&mut self, grid: &Grid, queries: &[Point], locals: &mut Locals) -> usize {
        queries.iter().for_each(|_| hooks::step());
        #[cfg(target_arch = "x86_64")]
        if let Some((done, count)) = x86::read_roots(self, grid, queries, locals) {
            // AVX2 leaves those after its last whole vector.
            return if done == queries.len() {
                count
            } else {
                self.read_each(grid, queries, locals, done, count)
            };
        }
        self.read_each(grid, queries, locals, 0, 0)
    }

    /// The same in plain Rust for the queries from `first` on, when `count` are open so far.
    #[inline(never)]
    fn read_each(
        &mut self,
        grid: &Grid,
        queries: &[Point],
        locals: &mut Locals,
        first: usize,
        mut count: usize,
    ) -> usize {
        let (lattice, cells) = (grid.lattice, &mut self.cells[first..queries.len()]);
        // The first loop vectorises, and leaves each root's index where the second puts the cell.
        for ((root, local), &query) in
            cells.iter_mut().zip(&mut locals[first..]).zip(&queries[first..])
        {
            let snapped = lattice.snap(query);
            (*root, *local) = (lattice.root_or_next(snapped), snapped.local(ROOT_SHIFT));
        }
        // Every query is written to the open list, but only one with no answer is counted.
        for (query, cell) in (first..).zip(cells) {
            prefetch(queries, query + BLOCK);
            *cell = grid.roots[*cell as usize].0;
            self.open[count % BLOCK] = Open::new(query, ROOT_SHIFT);
            count += usize::from(!Cell(*cell).is_answer());
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::cpu::Kernels;
    use crate::base::{Buf, FillRule, Options};
    use crate::geom::Shape;

    /// The other tests reach only the fastest kernel and the portable one.
    #[test]
    fn every_kernel_reads_the_cells_that_a_single_query_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let ring =
            (0..900).map(|step| f64::from(step) / 143.0).map(|a| Point::new(a.cos(), a.sin()));
        let shape = Shape::polygon(Buf::collect(ring).unwrap(), None, FillRule::EvenOdd).unwrap();
        let mut grid = Grid::of_outlines(&shape, &[0], &Options::default()).unwrap();
        let odd = [f64::NAN, -f64::NAN, f64::INFINITY, f64::MIN, 1e5, -1e5, 2e3, -1.0, 1.0];
        for len in 0..=BLOCK {
            let mut value = || odd.get(rng.usize(..60)).copied().unwrap_or(2.2 * rng.f64() - 1.1);
            let queries: Vec<_> = (0..len).map(|_| Point::new(value(), value())).collect();
            let snapped: Vec<_> = queries.iter().map(|&query| grid.lattice.snap(query)).collect();
            let cells: Vec<_> = snapped.iter().map(|&point| grid.root(point).0).collect();
            let open: Vec<_> = (0..len).filter(|&query| !Cell(cells[query]).is_answer()).collect();
            for kernels in Kernels::available() {
                let (mut progress, mut locals) = (Progress::new(), [Local::default(); BLOCK]);
                grid.kernels = kernels;
                assert_eq!(
                    progress.read_roots(&grid, &queries, &mut locals),
                    open.len(),
                    "{kernels:?}"
                );
                assert_eq!(progress.cells[..len], cells, "{kernels:?}");
                for (listed, &query) in progress.open.iter().zip(&open) {
                    assert_eq!((listed.query(), listed.shift()), (query, ROOT_SHIFT));
                    assert_eq!(locals[query], snapped[query].local(ROOT_SHIFT));
                }
            }
        }
    }
}
