//! Method AUTO: an adaptive grid whose answers are exact.
//!
//! A cell that no edge comes near holds its answer. A cell with a few edges or triangles points to
//! a leaf, and a cell with many is split. Where splitting does not help, the cell is left to the
//! logarithmic [`Fallback`].
//!
//! A query in a leaf takes up to three tests, and stops at the first that is sure:
//!
//! 1. the *quick test* has no loop and no branch, and covers a leaf of typical size;
//! 2. the *full test* reads a leaf of any size, also in 16-bit lanes;
//! 3. the *exact test* uses exact predicates on whatever is within rounding of the point.
//!
//! Queries do not trust the arrays, which may come from forged bytes. A link that leads nowhere
//! gives "no face", so opening a saved grid need not read it.

mod batch;
mod bins;
mod build;
mod cell;
mod lattice;
mod line;
mod outlines;
mod plan;
mod raster;
mod roots;
mod triangles;

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use crate::base::cpu::{Job, Kernels, Lanes, prefetch};
use crate::base::{Array, Boxed, Options, Result, hooks, stored};
use crate::geom::{Coordinates, Point, Probe, Shape};
use crate::index::fallback::Fallback;
pub(crate) use batch::{BatchSink, Reading};
use cell::Cell;
use lattice::{LEAST_SHIFT, Lattice, LatticePoint, Local, ROOT_SHIFT};
use outlines::{Edges, FaceLeaves, PolygonLeaves};
pub(crate) use triangles::Fans;
use triangles::TriangleLeaves;

/// Which kind of leaf a grid has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    /// The edges of one face.
    Polygon,
    /// The edges of several faces.
    Faces,
    Triangles,
}

stored!(enum Format { 0 => Polygon, 1 => Faces, 2 => Triangles });

/// The first test of a kind of leaf. `leaf` runs from the leaf's start to the end of all leaves.
trait QuickTest {
    /// The cache lines that the test reads in a typical leaf.
    const CACHE_LINES: usize;

    /// A face or `NONE`, and whether the point is surely strictly inside that.
    fn test_quickly<L: Lanes>(leaf: &[i16], local: Local, shape: &Shape) -> Option<(u32, bool)>;
}

/// A query that has come down to a leaf, whose cell has side 2^`shift`.
struct Query<'a> {
    shape: &'a Shape,
    lattice: &'a Lattice,
    point: Point,
    snapped: LatticePoint,
    shift: u32,
}

#[derive(Debug)]
#[repr(C)]
pub(crate) struct Grid {
    lattice: Lattice,
    /// Row by row, and then a cell for all that lies outside.
    roots: Array<Cell>,
    format: Format,
    kernels: Kernels,
    levels: u8,
    /// Whether a query near an edge meets a split too often for that branch to be predicted.
    has_many_splits: bool,
    leaves: Array<i16>,
    /// Each split's cells, row by row.
    children: Array<Cell>,
    fallback: Option<Boxed<Fallback>>,
}

stored!(Grid {
    lattice,
    roots,
    format,
    kernels,
    levels,
    has_many_splits,
    leaves,
    children,
    fallback
});

impl Grid {
    /// A grid over the edges of some faces, which are solid and in rising order.
    pub fn of_outlines(shape: &Shape, faces: &[u32], options: &Options) -> Result<Self> {
        let format = if shape.is_polygon() { Format::Polygon } else { Format::Faces };
        build::build(shape, Edges::new(shape, faces)?, format, options)
    }

    pub fn of_triangles(shape: &Shape, fans: Fans<'_>, options: &Options) -> Result<Self> {
        build::build(shape, fans, Format::Triangles, options)
    }

    /// Whether queries are safe. They may then still give faces that do not exist.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.lattice.root_count().is_some_and(|count| self.roots.len() == count + 1)
            && self.fallback.as_ref().is_none_or(|fallback| fallback.is_valid(shape))
    }

    /// Takes any query on a polygon. Most root cells hold their answer, so that path is inlined.
    #[inline(always)]
    pub fn ask_polygon<R>(&self, shape: &Shape, query: Point, read: impl Fn(Probe) -> R) -> R {
        hooks::step();
        let root = self.root(self.lattice.snap(query));
        if root.is_answer() {
            return read(Probe::inside(root.face()));
        }
        let descent = Descent::<PolygonLeaves>(self, shape, PhantomData);
        read(self.kernels.run_wide([query.x, query.y, 0.0], (descent, root)))
    }

    /// Takes any query on any shape.
    #[inline(always)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        hooks::step();
        let at = [query.x, query.y, 0.0];
        match self.format {
            Format::Triangles => {
                self.kernels.run_at(at, Descent::<TriangleLeaves>(self, shape, PhantomData))
            }
            _ => self.kernels.run_wide(at, Descent::<FaceLeaves>(self, shape, PhantomData)),
        }
    }

    /// Starts loading the root cell of a query.
    #[inline]
    pub fn prefetch(&self, query: Point) {
        prefetch(&self.roots, self.lattice.root(self.lattice.snap(query)).unwrap_or(0));
    }

    #[inline(always)]
    fn root(&self, snapped: LatticePoint) -> Cell {
        let root = self.lattice.root(snapped).and_then(|root| self.roots.get(root));
        root.copied().unwrap_or(Cell::NOTHING)
    }

    /// One level down from a split cell of side 2^`shift`.
    #[inline(always)]
    fn child(&self, split: Cell, snapped: LatticePoint, shift: &mut u32) -> Cell {
        hooks::step();
        let (first, bits) = split.children();
        if *shift < LEAST_SHIFT + bits {
            return Cell::NOTHING;
        }
        *shift -= bits;
        self.children.get(first + snapped.child(*shift, bits)).copied().unwrap_or(Cell::NOTHING)
    }

    /// [`Self::child`] of a root cell if that is split, and otherwise the cell. It does not branch.
    #[inline(always)]
    fn child_or_same(&self, root: Cell, snapped: LatticePoint, shift: &mut u32) -> Cell {
        let ((first, bits), is_split) = (root.children(), root.is_split());
        *shift = select_unpredictable(is_split, ROOT_SHIFT - bits, ROOT_SHIFT);
        let index = select_unpredictable(is_split, first + snapped.child(*shift, bits), 0);
        let child = self.children.get(index).copied().unwrap_or(Cell::NOTHING);
        select_unpredictable(is_split, child, root)
    }

    /// Fetches so many cache lines of a leaf.
    #[inline(always)]
    fn prefetch_leaf(&self, cell: Cell, lines: std::ops::Range<usize>) {
        lines.for_each(|line| prefetch(&self.leaves, cell.leaf_start().wrapping_add(32 * line)));
    }

    /// A cell of the fallback reads as a leaf that is cut short.
    #[inline(always)]
    fn leaf(&self, cell: Cell) -> &[i16] {
        self.leaves.get(cell.leaf_start()..).unwrap_or_default()
    }

    /// The answer where the quick test was not sure.
    #[inline(never)]
    fn test_slowly(&self, shape: &Shape, point: Point, cell: Cell, shift: u32) -> Probe {
        match &self.fallback {
            _ if !point.is_finite() => Probe::NOTHING,
            Some(fallback) if cell == Cell::FALLBACK => fallback.probe(shape, point),
            _ => {
                let snapped = self.lattice.snap(point);
                let query = Query { shape, lattice: &self.lattice, point, snapped, shift };
                self.kernels.run_wide([0.0; 3], SlowTests(self.format, self.leaf(cell), &query))
            }
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        let (levels, nodes) = self.fallback.as_ref().map_or((0, 0), |fallback| fallback.extent());
        let cells = (self.roots.len() as u32).saturating_add(self.children.len() as u32);
        (levels.saturating_add(self.levels.into()), nodes.saturating_add(cells))
    }
}

/// A single query.
struct Descent<'a, K>(&'a Grid, &'a Shape, PhantomData<K>);

impl<K: QuickTest> Job for Descent<'_, K> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, at @ [x, y, _]: [f64; 3]) -> Probe {
        let root = self.0.root(self.0.lattice.snap(Point::new(x, y)));
        (self, root).run::<L>(at)
    }
}

/// The same from a root cell that has been read already.
impl<K: QuickTest> Job for (Descent<'_, K>, Cell) {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Probe {
        let ((Descent(grid, shape, _), mut cell), query) = (self, Point::new(x, y));
        let (snapped, mut shift) = (grid.lattice.snap(query), ROOT_SHIFT);
        if grid.has_many_splits {
            cell = grid.child_or_same(cell, snapped, &mut shift);
        }
        while !cell.is_leaf() {
            if cell.is_answer() {
                return Probe::inside(cell.face());
            }
            cell = grid.child(cell, snapped, &mut shift);
        }
        // The rows' places depend on the leaf's header, so without this they would wait for it.
        grid.prefetch_leaf(cell, 1..K::CACHE_LINES);
        match K::test_quickly::<L>(grid.leaf(cell), snapped.local(shift), shape) {
            Some((face, true)) => Probe::inside(face),
            _ => grid.test_slowly(shape, query, cell, shift),
        }
    }
}

/// The full test of a leaf, and then if need be the exact one.
struct SlowTests<'a>(Format, &'a [i16], &'a Query<'a>);

impl Job for SlowTests<'_> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Probe {
        let probe = match self {
            Self(Format::Triangles, leaf, query) => triangles::test_slowly::<L>(leaf, query),
            Self(_, leaf, query) => outlines::test_slowly::<L>(leaf, query),
        };
        probe.unwrap_or(Probe::NOTHING)
    }
}

/// Leaves are arrays of 16-bit values, so a face or a corner takes two.
#[inline(always)]
fn join(halves: &[i16]) -> u32 {
    u32::from(halves[0] as u16) | u32::from(halves[1] as u16) << 16
}

#[inline(always)]
fn halves(value: u32) -> [i16; 2] {
    [value as i16, (value >> 16) as i16]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Buf, FillRule};
    use crate::geom::RingSizes;

    /// The public API reaches only the fastest kernel and the portable one.
    #[test]
    fn every_kernel_agrees_with_the_scan() {
        let (mut rng, mut at) = (fastrand::Rng::with_seed(1), Point::default());
        let mut step = || f64::from(rng.i32(-6..=6)) / 2.0;
        let walk = [(); 600].map(|()| {
            at = Point::new(at.x + step(), at.y + step());
            at
        });
        let queries = walk.map(|point| Point::new(point.x + step() / 4.0, point.y + step() / 4.0));
        let (points, rule) = (|| Buf::from_slice(&walk).unwrap(), FillRule::NonZero);
        let polygon = Shape::polygon(points(), None, rule).unwrap();
        let mesh = Shape::mesh(points(), None, RingSizes::Each(60), None, rule).unwrap();
        for shape in [&polygon, &mesh] {
            let faces: Vec<_> = shape.solid_faces().collect();
            let mut grid = Grid::of_outlines(shape, &faces, &Options::default()).unwrap();
            let right = queries.map(|query| shape.scan(query).face());
            for kernels in Kernels::available() {
                grid.kernels = kernels;
                let single = |query| match shape.is_polygon() {
                    true => grid.ask_polygon(shape, query, Probe::face),
                    false => grid.probe(shape, query).face(),
                };
                let mut batched = Vec::<u32>::new();
                grid.locate_batch(shape, &queries, Probe::face, &mut |_, faces| {
                    batched.extend(faces)
                });
                assert!(queries.map(single) == right && batched == right, "{kernels:?}");
            }
        }
    }
}
