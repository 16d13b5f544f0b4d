//! The integer coordinates in which cells are squares whose side is a power of two.
//!
//! Vertices and queries go through one monotone function, [`Lattice::snap`]. Coordinates stay
//! below 2^50, so its three roundings land within 0.75 of the true affine image, and an affine map
//! changes no answer.

use crate::base::cpu::Doubles;
use crate::base::plain;
use crate::geom::{Bounds, Point};

/// A root cell has side 2^this.
pub(super) const ROOT_SHIFT: u32 = 36;
/// The smallest cell has side 2^this, which keeps the lattice's rounding far below a leaf's.
pub(super) const LEAST_SHIFT: u32 = 18;
/// The most root cells along a side.
pub(super) const MOST_ROOTS: usize = 1 << (50 - ROOT_SHIFT);
/// A cell lists all that comes this near it. Rounding a vertex, a query and a line costs under 3.
pub(super) const MARGIN: i64 = 8;

/// Adding this leaves a number's nearest integer in the low bits.
pub(super) const ROUNDER: f64 = (1_u64 << 52) as f64;

/// The map from the plane to the lattice, and how many root cells it spans.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Lattice {
    pub origin: Point,
    pub scale: Point,
    pub columns: u32,
    pub rows: u32,
}

plain!(Lattice { origin, scale, columns, rows });

/// A point of the lattice. A query outside it, or not finite, has a huge coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LatticePoint {
    pub x: u64,
    pub y: u64,
}

/// A point within its cell, which spans all of `i16` on each axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(4))]
pub(super) struct Local {
    pub x: i16,
    pub y: i16,
}

impl Lattice {
    /// Sends every finite query to its one cell.
    pub const COLLAPSED: Self =
        Self { origin: Point::new(0.0, 0.0), scale: Point::new(0.0, 0.0), columns: 1, rows: 1 };

    /// Nothing if the bounds are so large or so small that the map could overflow or underflow.
    pub fn over(bounds: Bounds, columns: usize, rows: usize) -> Option<Self> {
        let (width, height) = (bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);
        let scale = |extent: f64, cells: usize| {
            // Any scale serves a flat shape. The span stops short of the last wall, so that rounding
            // cannot carry a vertex past it.
            let extent = if extent == 0.0 { 1.0 } else { extent };
            let span = (((cells as u64) << ROOT_SHIFT) - 4 * MARGIN as u64) as f64;
            (1e-250..1e300).contains(&extent).then(|| span / extent)
        };
        Some(Self {
            origin: bounds.min,
            scale: Point::new(scale(width, columns)?, scale(height, rows)?),
            columns: columns as u32,
            rows: rows as u32,
        })
    }

    /// The root cells. Nothing if no lattice has such sides.
    #[inline]
    pub fn root_count(&self) -> Option<usize> {
        let [columns, rows] = [self.columns as usize, self.rows as usize];
        let are_real = (1..=MOST_ROOTS).contains(&columns) && (1..=MOST_ROOTS).contains(&rows);
        are_real.then(|| columns * rows)
    }

    /// The nearest lattice point.
    #[inline(always)]
    pub fn snap(&self, point: Point) -> LatticePoint {
        // A negative value borrows from the exponent, and so wraps round to a huge coordinate.
        let round = |value: f64| (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        LatticePoint {
            x: round((point.x - self.origin.x) * self.scale.x),
            y: round((point.y - self.origin.y) * self.scale.y),
        }
    }

    /// A snapped vertex measured from a cell's corner, in sides of the cell. That adds no rounding.
    #[inline(always)]
    pub fn within(&self, cell: &Tiling, vertex: Point) -> Point {
        let along = |value: f64, origin: f64, scale: f64, corner: u64| {
            // Both terms of the difference are integers plus `ROUNDER`, so it is exact.
            let rounded_corner = f64::from_bits(ROUNDER.to_bits() + corner);
            ((value - origin) * scale + ROUNDER - rounded_corner) * cell.per_side()
        };
        Point::new(
            along(vertex.x, self.origin.x, self.scale.x, cell.corner.x),
            along(vertex.y, self.origin.y, self.scale.y, cell.corner.y),
        )
    }

    /// [`Self::within`] for four vertices, as their xs and their ys.
    #[inline(always)]
    pub fn four_within<D: Doubles>(&self, cell: &Tiling, [a, b, c, d]: [Point; 4]) -> [D; 2] {
        let [x, y] = D::unzip([a.into(), b.into(), c.into(), d.into()]);
        let rounded = |corner: u64| f64::from_bits(ROUNDER.to_bits() + corner);
        let x = (x - D::splat(self.origin.x)) * D::splat(self.scale.x) + D::splat(ROUNDER);
        let y = (y - D::splat(self.origin.y)) * D::splat(self.scale.y) + D::splat(ROUNDER);
        [
            (x - D::splat(rounded(cell.corner.x))) * D::splat(cell.per_side()),
            (y - D::splat(rounded(cell.corner.y))) * D::splat(cell.per_side()),
        ]
    }

    /// [`Self::within`] for two vertices, as x, y, x and y.
    #[inline(always)]
    pub fn two_within<D: Doubles>(&self, cell: &Tiling, a: Point, b: Point) -> D {
        let twice = |x: f64, y: f64| D::new([x, y, x, y]);
        let rounded = |corner: u64| f64::from_bits(ROUNDER.to_bits() + corner);
        let scaled = (D::new([a.x, a.y, b.x, b.y]) - twice(self.origin.x, self.origin.y))
            * twice(self.scale.x, self.scale.y);
        (scaled + D::splat(ROUNDER) - twice(rounded(cell.corner.x), rounded(cell.corner.y)))
            * D::splat(cell.per_side())
    }

    /// The index of the point's root cell. Outside the lattice there is none, or it is past the last.
    #[inline(always)]
    pub fn root(&self, snapped: LatticePoint) -> Option<usize> {
        // Only the column needs a check, since a row outside gives an index past the last.
        let (column, row) = (snapped.x >> ROOT_SHIFT, snapped.y >> ROOT_SHIFT);
        let columns = u64::from(self.columns);
        usize::try_from(row * columns + column).ok().filter(|_| column < columns)
    }

    /// The same in a form that vectorises; outside it gives the index after the last root.
    #[inline(always)]
    pub fn root_or_next(&self, snapped: LatticePoint) -> u32 {
        let (column, row) = ((snapped.x >> ROOT_SHIFT) as i32, (snapped.y >> ROOT_SHIFT) as i32);
        let (columns, rows) = (self.columns as i32, self.rows as i32);
        let index = row.wrapping_mul(columns).wrapping_add(column);
        (if (column < columns) & (row < rows) { index } else { columns * rows }) as u32
    }

    pub fn roots(&self) -> Tiling {
        let corner = LatticePoint { x: 0, y: 0 };
        Tiling { corner, shift: ROOT_SHIFT, columns: self.columns.into(), rows: self.rows.into() }
    }
}

impl LatticePoint {
    /// Its place in a cell of side 2^`shift`.
    #[inline(always)]
    pub fn local(self, shift: u32) -> Local {
        // Keep the top 16 bits within the cell, and move their zero to its centre.
        let along = |axis: u64| (axis >> (shift - 16)) as i16 ^ i16::MIN;
        Local { x: along(self.x), y: along(self.y) }
    }

    /// Its cell of side 2^`shift`, among the children of a split with 2^`bits` along each side.
    #[inline(always)]
    pub fn child(self, shift: u32, bits: u32) -> usize {
        let along = |axis: u64| (axis >> shift) as usize & ((1 << bits) - 1);
        (along(self.y) << bits) + along(self.x)
    }

    /// The lower left corner of its cell of side 2^`shift`.
    #[inline]
    pub fn floor(self, shift: u32) -> Self {
        Self { x: self.x >> shift << shift, y: self.y >> shift << shift }
    }
}

/// A block of cells of side 2^`shift`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tiling {
    pub corner: LatticePoint,
    pub shift: u32,
    pub columns: i64,
    pub rows: i64,
}

/// Cells from `first` to `last` inclusive along one axis.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub first: i64,
    pub last: i64,
}

impl Span {
    #[inline]
    pub fn len(self) -> i64 {
        (self.last - self.first + 1).max(0)
    }

    #[inline]
    pub fn within(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
    }

    #[inline]
    pub fn iter(self) -> std::ops::Range<i64> {
        self.first..self.last + 1
    }
}

impl Tiling {
    pub fn single(corner: LatticePoint, shift: u32) -> Self {
        Self { corner, shift, columns: 1, rows: 1 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.columns * self.rows) as usize
    }

    /// The point measured from the corner.
    #[inline]
    pub fn offset(&self, snapped: LatticePoint) -> [i64; 2] {
        [snapped.x.wrapping_sub(self.corner.x) as i64, snapped.y.wrapping_sub(self.corner.y) as i64]
    }

    /// The cells that come within the margin of the offsets from `low` to `high`, were there no end
    /// to them.
    #[inline]
    pub fn reach(&self, low: i64, high: i64) -> Span {
        Span { first: (low - MARGIN - 1) >> self.shift, last: (high + MARGIN) >> self.shift }
    }

    /// The columns and the rows that come within the margin of a box of offsets.
    #[inline]
    pub fn cells_near(&self, low: [i64; 2], high: [i64; 2]) -> [Span; 2] {
        self.clip([self.reach(low[0], high[0]), self.reach(low[1], high[1])])
    }

    /// Those of some columns and rows that the tiling has.
    #[inline(always)]
    pub fn clip(&self, [columns, rows]: [Span; 2]) -> [Span; 2] {
        [
            columns.within(Span { first: 0, last: self.columns - 1 }),
            rows.within(Span { first: 0, last: self.rows - 1 }),
        ]
    }

    /// The column and the row of an offset, and whether it is well inside a cell of the tiling.
    #[inline(always)]
    pub fn cell_of(&self, offset: [i64; 2]) -> ([i64; 2], bool) {
        let cell = [offset[0] >> self.shift, offset[1] >> self.shift];
        let exists =
            ((cell[0] as u64) < self.columns as u64) & ((cell[1] as u64) < self.rows as u64);
        (cell, exists & self.is_well_inside(cell, offset))
    }

    /// Whether an offset is in a cell, and beyond the margins of all the others.
    #[inline(always)]
    pub fn is_well_inside(&self, cell: [i64; 2], offset: [i64; 2]) -> bool {
        // An offset short of the margin wraps round, so one comparison covers all four walls.
        let past_margin =
            |axis: usize| (offset[axis] - ((cell[axis] << self.shift) + MARGIN + 1)) as u64;
        past_margin(0).max(past_margin(1)) < ((1 << self.shift) - 2 * MARGIN - 1) as u64
    }

    /// One over the side of a cell.
    #[inline]
    pub fn per_side(&self) -> f64 {
        f64::from_bits(u64::from(1023 - self.shift) << 52)
    }

    /// One of the cells, as a tiling of its own.
    #[inline]
    pub fn cell(&self, index: usize) -> Self {
        let (index, columns) = (index as u32, self.columns as u32);
        let [column, row] = [index % columns, index / columns].map(|n| u64::from(n) << self.shift);
        Self::single(LatticePoint { x: self.corner.x + column, y: self.corner.y + row }, self.shift)
    }

    /// A single cell cut into 2^`bits` along each side.
    pub fn split(&self, bits: u32) -> Self {
        Self { corner: self.corner, shift: self.shift - bits, columns: 1 << bits, rows: 1 << bits }
    }
}
