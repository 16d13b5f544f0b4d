//! Method AUTO: an adaptive grid whose answers are exact.
//!
//! A cell that no edge comes near holds its answer. A cell with a few edges or triangles points to
//! a leaf, which settles a query in 16-bit lanes unless it is within rounding of an edge; then the
//! exact predicate does. A cell with many splits, and where splitting does not help it hands over
//! to the logarithmic [`Crowd`].

mod batch;
mod bins;
mod build;
mod cell;
mod crowd;
mod grids;
#[allow(unsafe_code, reason = "the SIMD kernels")]
mod lanes;
mod lattice;
mod line;
mod outlines;
mod raster;
mod small;
mod triangles;

use std::marker::PhantomData;

use crate::base::cpu::Kernels;
use crate::base::{Boxed, Buf, hooks};
use crate::geom::{Point, Probe, Shape};
use cell::Cell;
use crowd::Crowd;
pub(crate) use grids::Grids;
use lanes::{Job, Lanes};
use lattice::{Lattice, Local, ROOT_SHIFT, Spot};
use outlines::Outlines;
use triangles::Triangles;

/// The format of a grid's leaves. `leaf` runs from the leaf's start to the end of all leaves.
pub(crate) trait Leaves {
    /// The cache lines that a typical leaf lies in.
    const CACHE_LINES: usize;

    /// [`Self::filter`] without a branch, as far as the leaf's first block can tell: a face, and
    /// whether that is the answer. Nothing for a crowded cell.
    fn glance<L: Lanes>(leaf: &[i16], local: Local, shape: &Shape) -> Option<(u32, bool)>;

    /// The face that the point is strictly inside, or `NONE`; nothing if it is too close to call.
    fn filter<L: Lanes>(leaf: &[i16], local: Local, shape: &Shape) -> Option<u32>;

    fn decide<L: Lanes>(leaf: &[i16], query: &Query<'_>) -> Probe;
}

/// A query that a leaf's filter could not settle.
pub(crate) struct Query<'a> {
    shape: &'a Shape,
    lattice: &'a Lattice,
    point: Point,
    spot: Spot,
    /// The leaf's cell has side 2^shift.
    shift: u32,
}

#[derive(Debug)]
pub(crate) struct Grid<K> {
    lattice: Lattice,
    /// Row by row, and then a cell for all that lies outside.
    roots: Buf<Cell>,
    children: Buf<Cell>,
    leaves: Buf<i16>,
    crowd: Option<Boxed<Crowd>>,
    kernels: Kernels,
    levels: u8,
    format: PhantomData<K>,
}

impl<K: Leaves> Grid<K> {
    /// Takes any query. `read` is inlined into the path that costs one load.
    #[inline(always)]
    pub fn probe<R>(&self, shape: &Shape, query: Point, read: impl Fn(Probe) -> R) -> R {
        hooks::step();
        let spot = self.lattice.spot(query);
        let Some(root) = self.lattice.root(spot) else { return read(Probe::NOTHING) };
        let cell = self.roots[root];
        if cell.is_answer() {
            return read(Probe::inside(cell.face()));
        }
        read(lanes::run(self.kernels, Descent { grid: self, shape, query, spot, cell }))
    }

    /// One level down from a split cell of side 2^`shift`.
    #[inline(always)]
    fn child(&self, split: Cell, spot: Spot, shift: &mut u32) -> Cell {
        hooks::step();
        let (first, bits) = split.children();
        *shift -= bits;
        let along = |axis: u64| (axis >> *shift) as usize & ((1 << bits) - 1);
        self.children[first + (along(spot.y) << bits) + along(spot.x)]
    }

    /// Fetches as much as a typical leaf takes, after `skipped` times that.
    #[inline(always)]
    fn prefetch_leaf(&self, cell: Cell, skipped: usize) {
        for line in skipped * K::CACHE_LINES..(skipped + 1) * K::CACHE_LINES {
            crate::base::cpu::prefetch(&self.leaves, cell.leaf_start() + 32 * line);
        }
    }

    /// A crowded cell reads as an empty leaf.
    #[inline(always)]
    fn leaf(&self, cell: Cell) -> &[i16] {
        self.leaves.get(cell.leaf_start()..).unwrap_or_default()
    }

    #[inline(always)]
    fn filter<L: Lanes>(&self, shape: &Shape, cell: Cell, local: Local) -> Option<u32> {
        // Most queries end in the first block, which is much quicker outside any loop.
        match K::glance::<L>(self.leaf(cell), local, shape)? {
            (face, true) => Some(face),
            _ => K::filter::<L>(self.leaf(cell), local, shape),
        }
    }

    /// The exact answer in a leaf or a crowded cell.
    #[cold]
    #[inline(never)]
    fn decide(&self, shape: &Shape, point: Point, cell: Cell, shift: u32) -> Probe {
        match &self.crowd {
            Some(crowd) if cell == Cell::CROWDED => crowd.probe(shape, point),
            _ => {
                let spot = self.lattice.spot(point);
                let query = Query { shape, lattice: &self.lattice, point, spot, shift };
                let leaf = &self.leaves[cell.leaf_start()..];
                lanes::run(self.kernels, Decision { leaf, query, format: self.format })
            }
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        let (levels, nodes) = self.crowd.as_ref().map_or((0, 0), |crowd| crowd.extent());
        (
            u32::from(self.levels) + levels,
            nodes.saturating_add((self.roots.len() + self.children.len()) as u32),
        )
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        let crowd = self.crowd.as_ref().map_or(0, |crowd| size_of::<Crowd>() + crowd.memory());
        self.roots.memory() + self.children.memory() + self.leaves.memory() + crowd
    }
}

/// The rest of a single query whose root cell holds no answer.
struct Descent<'a, K> {
    grid: &'a Grid<K>,
    shape: &'a Shape,
    query: Point,
    spot: Spot,
    cell: Cell,
}

impl<K: Leaves> Job for Descent<'_, K> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Probe {
        let Self { grid, shape, query, spot, mut cell } = self;
        let mut shift = ROOT_SHIFT;
        while !cell.is_leaf() {
            cell = grid.child(cell, spot, &mut shift);
            if cell.is_answer() {
                return Probe::inside(cell.face());
            }
        }
        grid.prefetch_leaf(cell, 0);
        match grid.filter::<L>(shape, cell, spot.local(shift)) {
            Some(face) => Probe::inside(face),
            None => grid.decide(shape, query, cell, shift),
        }
    }
}

struct Decision<'a, K> {
    leaf: &'a [i16],
    query: Query<'a>,
    format: PhantomData<K>,
}

impl<K: Leaves> Job for Decision<'_, K> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Probe {
        K::decide::<L>(self.leaf, &self.query)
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
