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
use crate::base::{Array, Boxed, FillRule, Options, Result, hooks, stored};
use crate::geom::{Coordinates, Membership, NONE, Point, Probe, Shape};
use crate::index::fallback::Fallback;
pub(crate) use batch::{BatchSink, Reading};
use build::PADDING;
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

/// The cache lines that the quick test reads of the largest leaf that it takes.
const FULL_LEAF_LINES: usize = 5;

/// The start of a leaf, and whatever follows it. The array of leaves is padded to allow that.
type LeafHead = [i16; PADDING];

/// The x and y of a [`Local`], as two values. The compiler would pack a struct into one register, and
/// unpack it again.
type Place = (i16, i16);

impl From<Local> for Place {
    #[inline(always)]
    fn from(local: Local) -> Self {
        (local.x, local.y)
    }
}

/// The place of a point in its cell of side 2^`shift`, as `LatticePoint::local` gives it.
#[inline(always)]
fn place(snapped: LatticePoint, shift: u32) -> Place {
    let along = |axis: u64| (axis >> (shift - 16)) as i16 ^ i16::MIN;
    (along(snapped.x), along(snapped.y))
}

/// The first test of a kind of leaf.
trait QuickTest {
    /// The cache lines that the test reads in a typical leaf.
    const CACHE_LINES: usize;

    /// The face that the point is strictly inside, or `NONE`. Nothing if the test is not sure.
    fn test_quickly<L: Lanes>(leaf: &LeafHead, place: Place, rule: FillRule) -> Option<u32>;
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
// What every query reads comes first, and lies in one cache line's length.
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
    pub fn ask_polygon(&self, shape: &Shape, query: Point) -> Membership {
        hooks::step();
        let root = self.root(self.lattice.snap(query));
        // A polygon has one face, so any face at all means inside.
        if root.is_answer() {
            return Membership::clear(root.face() != NONE);
        }
        self.kernels.run_wide([query.x, query.y, 0.0], PolygonDescent(self, shape, root))
    }

    /// Takes any query on any shape.
    #[inline(always)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        hooks::step();
        let at = [query.x, query.y, 0.0];
        // Sixteen lanes take a whole block of triangles, so only outlines gain from AVX-512.
        match self.format {
            Format::Triangles if self.has_many_splits => self.descend_triangles(shape, query),
            Format::Triangles => self.kernels.run_at(at, RootTriangles(self, shape)),
            _ => self.kernels.run_wide(at, Descent::<FaceLeaves>(self, shape, PhantomData)),
        }
    }

    /// [`Self::probe`] for each of a few queries, in one call of the kernel.
    #[inline(always)]
    pub fn probe_few(&self, shape: &Shape, queries: &[Point], put: impl FnMut(Probe)) {
        self.kernels.run(Few(self, shape, queries, put));
    }

    pub fn kernels(&self) -> Kernels {
        self.kernels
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
        // No build goes this deep. The check ends a cycle of splits in forged bytes.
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
        // A root that is not split reads the first child, which is cached, and ignores it.
        let index = select_unpredictable(is_split, first + snapped.child(*shift, bits), 0);
        let child = self.children.get(index).copied().unwrap_or(Cell::NOTHING);
        select_unpredictable(is_split, child, root)
    }

    #[inline(always)]
    fn leaves(&self) -> Leaves<'_> {
        // Where many cells had to be split, most leaves are nearly full.
        Leaves { values: &self.leaves, are_full: self.has_many_splits }
    }

    /// A single query from its root cell on.
    #[inline(always)]
    fn descend<K: QuickTest, L: Lanes, A: From<Probe>>(
        &self,
        shape: &Shape,
        query: Point,
        mut cell: Cell,
    ) -> A {
        let (snapped, mut shift) = (self.lattice.snap(query), ROOT_SHIFT);
        // Where splits are common, a branch on the first one would often be mispredicted.
        if self.has_many_splits {
            cell = self.child_or_same(cell, snapped, &mut shift);
        }
        while !cell.is_leaf() {
            if cell.is_answer() {
                return Probe::inside(cell.face()).into();
            }
            cell = self.child(cell, snapped, &mut shift);
        }
        self.test_leaf::<K, L, A>(shape, query, snapped, cell, shift)
    }

    #[inline(never)]
    fn descend_triangles(&self, shape: &Shape, query: Point) -> Probe {
        let descent = Descent::<TriangleLeaves>(self, shape, PhantomData);
        self.kernels.run_at([query.x, query.y, 0.0], descent)
    }

    /// A single query in a leaf of side 2^`shift`.
    #[inline(always)]
    fn test_leaf<K: QuickTest, L: Lanes, A: From<Probe>>(
        &self,
        shape: &Shape,
        query: Point,
        snapped: LatticePoint,
        cell: Cell,
        shift: u32,
    ) -> A {
        // The rows' places depend on the leaf's header, so without this they would wait for it.
        self.leaves().prefetch_head::<K>(cell, 1);
        match self.leaves().test_quickly::<K, L>(cell, place(snapped, shift), shape.fill_rule) {
            Some(face) => Probe::inside(face).into(),
            None => self.test_slowly_as(shape, query, cell, shift),
        }
    }

    /// Apart, so that a kernel can end by jumping here, and so needs no frame.
    #[cold]
    #[inline(never)]
    fn test_slowly_as<A: From<Probe>>(
        &self,
        shape: &Shape,
        at: Point,
        cell: Cell,
        shift: u32,
    ) -> A {
        self.test_slowly(shape, at, cell, shift).into()
    }

    /// The answer where the quick test was not sure.
    #[inline(never)]
    fn test_slowly(&self, shape: &Shape, point: Point, cell: Cell, shift: u32) -> Probe {
        // A shape too large or too small for a lattice has one cell, which any query may reach.
        match &self.fallback {
            _ if !point.is_finite() => Probe::NOTHING,
            Some(fallback) if cell == Cell::FALLBACK => fallback.probe(shape, point),
            _ => {
                let snapped = self.lattice.snap(point);
                let query = Query { shape, lattice: &self.lattice, point, snapped, shift };
                let leaf = self.leaves.get(cell.leaf_start()..).unwrap_or_default();
                self.kernels.run_wide([0.0; 3], SlowTests(self.format, leaf, &query))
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

/// What the quick test needs of a grid. A loop that holds this copy can keep it in registers.
#[derive(Clone, Copy)]
struct Leaves<'a> {
    values: &'a [i16],
    are_full: bool,
}

impl Leaves<'_> {
    /// Fetches some cache lines of a leaf.
    #[inline(always)]
    fn prefetch(self, cell: Cell, lines: std::ops::Range<usize>) {
        lines.for_each(|line| prefetch(self.values, cell.leaf_start().wrapping_add(32 * line)));
    }

    /// Fetches what the quick test will read of a leaf, from a cache line on.
    #[inline(always)]
    fn prefetch_head<K: QuickTest>(self, cell: Cell, first_line: usize) {
        self.prefetch(cell, first_line..K::CACHE_LINES);
        if self.are_full {
            self.prefetch(cell, K::CACHE_LINES..FULL_LEAF_LINES);
        }
    }

    /// The quick test of a cell that is a leaf.
    #[inline(always)]
    fn test_quickly<K: QuickTest, L: Lanes>(
        self,
        cell: Cell,
        place: Place,
        rule: FillRule,
    ) -> Option<u32> {
        // A cell of the fallback reads as a leaf past the end.
        let (start, end) = (cell.leaf_start(), cell.leaf_start().checked_add(PADDING)?);
        if end > self.values.len() {
            return None;
        }
        let leaf = &self.values[start..end].as_chunks().0[0];
        if L::IS_PLAIN {
            return test_apart::<K, L>(leaf, place, rule);
        }
        K::test_quickly::<L>(leaf, place, rule)
    }
}

/// A test in plain lanes is so long that a call adds nothing to it, so its callers share one copy.
#[inline(never)]
fn test_apart<K: QuickTest, L: Lanes>(
    leaf: &LeafHead,
    place: Place,
    rule: FillRule,
) -> Option<u32> {
    K::test_quickly::<L>(leaf, place, rule)
}

/// A single query among triangles, where most root cells are leaves. With no split to follow, it has
/// no registers to save, and the processor can overlap the cache misses of more such queries.
struct RootTriangles<'a>(&'a Grid, &'a Shape);

impl Job for RootTriangles<'_> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Probe {
        let (Self(grid, shape), query) = (self, Point::new(x, y));
        let snapped = grid.lattice.snap(query);
        match grid.root(snapped) {
            root if root.is_leaf() => {
                grid.test_leaf::<TriangleLeaves, L, _>(shape, query, snapped, root, ROOT_SHIFT)
            }
            root if root.is_answer() => Probe::inside(root.face()),
            // A split is rare here, so the general kernel may start again from the root.
            _ => grid.descend_triangles(shape, query),
        }
    }
}

/// Several queries in turn, each of whose answers is given to the closure.
struct Few<'a, F>(&'a Grid, &'a Shape, &'a [Point], F);

impl<F: FnMut(Probe)> Job for Few<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self(grid, shape, queries, mut put) = self;
        // Only the quickest kernel is worth a copy in the loop.
        let is_inlined = !L::IS_PLAIN && grid.format == Format::Triangles && !grid.has_many_splits;
        for &query in queries {
            put(match is_inlined {
                true => RootTriangles(grid, shape).run::<L>([query.x, query.y, 0.0]),
                false => grid.probe(shape, query),
            });
        }
    }
}

/// A single query.
struct Descent<'a, K>(&'a Grid, &'a Shape, PhantomData<K>);

impl<K: QuickTest> Job for Descent<'_, K> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Probe {
        let (Self(grid, shape, _), query) = (self, Point::new(x, y));
        grid.descend::<K, L, _>(shape, query, grid.root(grid.lattice.snap(query)))
    }
}

/// A single query on a polygon, whose root cell has been read already.
struct PolygonDescent<'a>(&'a Grid, &'a Shape, Cell);

impl Job for PolygonDescent<'_> {
    type Output = Membership;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Membership {
        let Self(grid, shape, root) = self;
        grid.descend::<PolygonLeaves, L, _>(shape, Point::new(x, y), root)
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
        // A malformed leaf can only have come from forged bytes.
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
                    true => Probe::from(grid.ask_polygon(shape, query)).face(),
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
