//! Rasters: the pixels of a row that share a cell share the descent to it, and its answer too if it
//! has one. The columns' lattice coordinates serve every row.

use std::marker::PhantomData;

use super::lattice::{LatticePoint, ROOT_SHIFT};
use super::outlines::{FaceLeaves, PolygonLeaves};
use super::triangles::TriangleLeaves;
use super::{Format, Grid, QuickTest, place};
use crate::base::cpu::{Job, Lanes};
use crate::geom::{Location, Probe, Raster, RowSink, STRIP, Shape};

/// A run is filled in steps of this many pixels. The next run overwrites any excess.
const FILL: usize = 16;

impl Grid {
    /// Locates each pixel against a polygon.
    pub fn locate_rows(&self, shape: &Shape, raster: &Raster, sink: RowSink<'_, Location>) {
        let (read, test) = (Probe::location, PhantomData::<PolygonLeaves<true>>);
        self.kernels.run(Rows { grid: self, shape, raster, sink, read, test });
    }

    /// Finds the number of each pixel's face in a mesh.
    pub fn number_rows(&self, shape: &Shape, raster: &Raster, sink: RowSink<'_, u32>) {
        let (grid, number) = (self, shape.face_numbering());
        let read = move |probe: Probe| number(probe.face());
        if self.format == Format::Triangles {
            let test = PhantomData::<TriangleLeaves>;
            self.kernels.run(Rows { grid, shape, raster, sink, read, test });
        } else {
            let test = PhantomData::<FaceLeaves<true>>;
            self.kernels.run(Rows { grid, shape, raster, sink, read, test });
        }
    }
}

struct Rows<'a, 'b, K, R, F> {
    grid: &'a Grid,
    shape: &'a Shape,
    raster: &'a Raster,
    sink: RowSink<'b, R>,
    read: F,
    test: PhantomData<K>,
}

impl<K: QuickTest, R: Copy + Default, F: Fn(Probe) -> R> Job for Rows<'_, '_, K, R, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self { grid, shape, raster, sink, read, .. } = self;
        let (leaves, rule) = (grid.leaves(), shape.fill_rule);
        let (mut xs, mut root_ends) = ([0; STRIP], [0_u16; STRIP]);
        let mut results = [R::default(); STRIP + FILL];
        for (start, width) in raster.strips(STRIP) {
            let centre = |column: usize, row: u32| raster.centre(start + column as u32, row);
            // Snap each column, and note where the columns that share its root cell end.
            let xs = &mut xs[..width];
            for column in (0..width).rev() {
                xs[column] = grid.lattice.snap(centre(column, 0)).x;
                root_ends[column] = match xs.get(column + 1) {
                    Some(next) if (next ^ xs[column]) >> ROOT_SHIFT == 0 => root_ends[column + 1],
                    _ => column as u16 + 1,
                };
            }
            for row in 0..raster.height {
                let (y, mut column) = (grid.lattice.snap(centre(0, row)).y, 0);
                while column < width {
                    let snapped = LatticePoint { x: xs[column], y };
                    // Find the next pixel's cell, and the run of pixels that share it.
                    let mut cell = grid.root(snapped);
                    let (mut shift, mut end) = (ROOT_SHIFT, usize::from(root_ends[column]));
                    if cell.is_split() {
                        while cell.is_split() {
                            cell = grid.child(cell, snapped, &mut shift);
                        }
                        let is_past = |&next: &usize| (xs[next] ^ snapped.x) >> shift != 0;
                        end = (column + 1..end).find(is_past).unwrap_or(end);
                    }
                    // An answer serves the whole run. In a leaf, each pixel is tested.
                    if cell.is_answer() {
                        let result = read(Probe::inside(cell.face()));
                        while column < end {
                            results[column..column + FILL].fill(result);
                            column += FILL;
                        }
                    } else {
                        for column in column..end {
                            let place = place(LatticePoint { x: xs[column], y }, shift);
                            let tested = leaves.test_quickly::<K, L>(cell, place, rule);
                            results[column] = read(match tested {
                                Some(face) => Probe::inside(face),
                                None => grid.test_slowly(shape, centre(column, row), cell, shift),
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
