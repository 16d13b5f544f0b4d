//! Rasters: the pixels of a row that share a cell share the descent to it, and its answer too if it
//! has one. The columns' lattice coordinates serve every row.

use super::cell::Cell;
use super::lanes::{self, Job, Lanes};
use super::lattice::{ROOT_SHIFT, Spot};
use super::{Grid, Leaves};
use crate::geom::{NONE, Probe, Raster, RowSink, STRIP, Shape};

/// A run is filled in steps of this many pixels. The next run overwrites any excess.
const FILL: usize = 16;

impl<K: Leaves> Grid<K> {
    pub fn probe_raster<R: Copy + Default>(
        &self,
        shape: &Shape,
        raster: &Raster,
        sink: RowSink<'_, R>,
        read: impl Fn(Probe) -> R,
    ) {
        lanes::run(self.kernels, Rows { grid: self, shape, raster, sink, read });
    }
}

struct Rows<'a, 'b, K, R, F> {
    grid: &'a Grid<K>,
    shape: &'a Shape,
    raster: &'a Raster,
    sink: RowSink<'b, R>,
    read: F,
}

impl<K: Leaves, R: Copy + Default, F: Fn(Probe) -> R> Job for Rows<'_, '_, K, R, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self { grid, shape, raster, sink, read } = self;
        let (mut xs, mut root_ends) = ([0; STRIP], [0_u16; STRIP]);
        let mut results = [R::default(); STRIP + FILL];
        for (start, width) in raster.strips(STRIP) {
            let centre = |column: usize, row: u32| raster.centre(start + column as u32, row);
            let xs = &mut xs[..width];
            for column in (0..width).rev() {
                xs[column] = grid.lattice.spot(centre(column, 0)).x;
                root_ends[column] = match xs.get(column + 1) {
                    Some(next) if (next ^ xs[column]) >> ROOT_SHIFT == 0 => root_ends[column + 1],
                    _ => column as u16 + 1,
                };
            }
            for row in 0..raster.height {
                let (y, mut column) = (grid.lattice.spot(centre(0, row)).y, 0);
                while column < width {
                    let spot = Spot { x: xs[column], y };
                    let root = grid.lattice.root(spot);
                    let mut cell = root.map_or(Cell::answer(NONE), |root| grid.roots[root]);
                    let (mut shift, mut end) = (ROOT_SHIFT, usize::from(root_ends[column]));
                    if cell.is_split() {
                        while cell.is_split() {
                            cell = grid.child(cell, spot, &mut shift);
                        }
                        let is_past = |&next: &usize| (xs[next] ^ spot.x) >> shift != 0;
                        end = (column + 1..end).find(is_past).unwrap_or(end);
                    }
                    if cell.is_answer() {
                        let result = read(Probe::inside(cell.face()));
                        while column < end {
                            results[column..column + FILL].fill(result);
                            column += FILL;
                        }
                    } else {
                        for column in column..end {
                            let spot = Spot { x: xs[column], y };
                            results[column] =
                                read(match grid.filter::<L>(shape, cell, spot.local(shift)) {
                                    Some(face) => Probe::inside(face),
                                    None => grid.decide(shape, centre(column, row), cell, shift),
                                });
                        }
                    }
                    column = end;
                }
                sink(start as usize, row as usize, &results[..width]);
            }
        }
    }
}
