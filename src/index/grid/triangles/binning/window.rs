//! Finds the cells that small triangles touch and cover, for sixteen triangles at once.
//!
//! Each triangle has a *window* of 4 by 4 cells, which starts at the lower left of its box. Within
//! that, its corners fit in 16 bits. Every loop over the triangles is free of branches, so that the
//! compiler makes vector instructions of it.

use crate::geom::{greater, lesser};
use crate::index::grid::build::Layer;
use crate::index::grid::lattice::{MARGIN, ROUNDER};

/// How many triangles are tested together.
pub(super) const STAGE: usize = 16;
/// The cells along a side of a window.
pub(super) const WINDOW: usize = 4;
/// Within the window, a cell's side is 2^this.
const CELL_BITS: u32 = 13;
const HALF_CELL: i16 = 1 << (CELL_BITS - 1);

/// A value for each triangle.
type Each<T> = [T; STAGE];

/// The cells that each triangle reaches. The cell in some column and row of its window has bit
/// 4 row + column. No bits mean that the triangle has to be binned row by row.
pub(super) struct Footprints {
    /// The column and the row of the window's first cell, which may be just outside the tiling.
    firsts: [Each<i16>; 2],
    /// The cells that it touches but does not cover.
    touched: Each<u16>,
    covered: Each<u16>,
}

/// The triangles along one axis. Only `extents` means anything for one that outgrows its window.
#[derive(Default)]
struct Axis {
    /// The place of each corner in the window.
    corners: [Each<i16>; 3],
    firsts: Each<i16>,
    /// How many more cells than the first come within the margin of the box, up to `WINDOW`.
    extents: Each<i16>,
}

impl Axis {
    /// Both axes share this one copy for each instruction set.
    #[inline(never)]
    fn fill(&mut self, values: &[Each<f64>; 3], axis: usize, layer: &Layer) {
        let Layer { lattice, tiling, kernels, .. } = layer;
        let map = [lattice.origin, lattice.scale].map(|point| <[f64; 2]>::from(point)[axis]);
        let corner = [tiling.corner.x, tiling.corner.y][axis];
        // The result is made in a local, which the compiler knows that `values` cannot overlap.
        kernels.vectorised(
            #[inline(always)]
            || *self = Self::of(values, map, corner, tiling.shift),
        );
    }

    #[inline(always)]
    fn of(values: &[Each<f64>; 3], [origin, scale]: [f64; 2], corner: u64, shift: u32) -> Self {
        let mut axis = Self::default();
        // These are `Lattice::snap` and `Tiling::reach`, but with the rounder's bits left in. That
        // keeps every number positive, and cancels in each difference.
        let first_of_tiling = (ROUNDER.to_bits() + corner) >> shift;
        for lane in 0..STAGE {
            let snapped = |corner: usize| (values[corner][lane] - origin) * scale + ROUNDER;
            let [a, b, c] = [snapped(0), snapped(1), snapped(2)];
            let first = (lesser(lesser(a, b), c).to_bits() - MARGIN as u64 - 1) >> shift;
            let last = (greater(greater(a, b), c).to_bits() + MARGIN as u64) >> shift;
            // Rounding down moves a corner by less than 1, and the margin is less than 1 too.
            for (places, value) in axis.corners.iter_mut().zip([a, b, c]) {
                places[lane] =
                    ((value.to_bits() >> (shift - CELL_BITS)) - (first << CELL_BITS)) as i16;
            }
            axis.firsts[lane] = first.wrapping_sub(first_of_tiling) as i16;
            axis.extents[lane] = ((last - first) as i64).min(WINDOW as i64) as i16;
        }
        axis
    }

    /// `pattern << (step * i)` for each column or row i that is both in a triangle's box and among
    /// the tiling's `count`.
    #[inline(always)]
    fn wanted(&self, lane: usize, count: i64, pattern: u16, step: i16) -> u16 {
        let (first, extent) = (self.firsts[lane], self.extents[lane]);
        (0..WINDOW as i16).fold(0, |bits, index| {
            // A negative column or row wraps round past every count.
            let exists = (first.wrapping_add(index) as u16) < count as u16;
            bits | mask(exists & (index <= extent)) & (pattern << (step * index))
        })
    }
}

impl Footprints {
    /// Takes the xs of the triangles' three corners, and their ys. Each triangle's box comes within
    /// the margin of the layer's tiling.
    #[inline(always)]
    pub fn of(values: [&[Each<f64>; 3]; 2], layer: &Layer) -> Self {
        // Step 1: find each window, and the corners within it.
        let mut axes = [Axis::default(), Axis::default()];
        axes[0].fill(values[0], 0, layer);
        axes[1].fill(values[1], 1, layer);

        // Step 2: make every triangle anticlockwise, so that its inside is left of each side.
        let [x, y] = &axes;
        let mut is_clockwise = [0; STAGE];
        for (lane, is_clockwise) in is_clockwise.iter_mut().enumerate() {
            let from_first = |Axis { corners, .. }: &Axis, to: usize| {
                i32::from(corners[to][lane].wrapping_sub(corners[0][lane]))
            };
            let turn = (from_first(x, 1) * from_first(y, 2))
                .wrapping_sub(from_first(y, 1) * from_first(x, 2));
            *is_clockwise = (turn >> 31) as i16;
        }
        // A side's value at a point is dx times the point's height over its start, less dy times
        // the point's distance to the right. Each product has a step and a start.
        let (mut steps, mut starts) = ([[[0; STAGE]; 3]; 2], [[[0; STAGE]; 3]; 2]);
        for (axis, Axis { corners, .. }) in axes.iter().enumerate() {
            for lane in 0..STAGE {
                // Exchange the second corner and the third where the mask is set.
                let swap = (corners[1][lane] ^ corners[2][lane]) & is_clockwise[lane];
                let ends = [corners[0][lane], corners[1][lane] ^ swap, corners[2][lane] ^ swap];
                for side in 0..3 {
                    steps[axis][side][lane] = ends[(side + 1) % 3].wrapping_sub(ends[side]);
                    starts[1 - axis][side][lane] = ends[side];
                }
            }
        }

        // Step 3: take the first product at the centre of each row, and the second at that of each
        // column. Within a cell, the value differs from the centre's by at most `changes`.
        let (steps, starts) =
            (steps.as_flattened().as_flattened(), starts.as_flattened().as_flattened());
        let mut terms = [[[[0; STAGE]; 3]; 2]; WINDOW];
        for (index, terms) in terms.iter_mut().enumerate() {
            let centre = (2 * index as i16 + 1) * HALF_CELL;
            for (at, term) in terms.as_flattened_mut().as_flattened_mut().iter_mut().enumerate() {
                *term = mul_high(steps[at], centre.wrapping_sub(starts[at]));
            }
        }
        let mut changes = [[0; STAGE]; 3];
        for (at, change) in changes.as_flattened_mut().iter_mut().enumerate() {
            let part = |step: i16| mul_high(step.wrapping_abs(), HALF_CELL + 2);
            *change = part(steps[at]) + part(steps[3 * STAGE + at]);
        }

        // Step 4: a cell is touched if no side is negative all over it, and covered if every side is
        // positive all over it. Four products were rounded down, which costs less than 3 either way.
        let (mut touched, mut covered) = ([0; STAGE], [0; STAGE]);
        for bit in 0..WINDOW * WINDOW {
            let (row, column) = (&terms[bit / WINDOW], &terms[bit % WINDOW]);
            for lane in 0..STAGE {
                let (mut outer, mut inner) = (i16::MAX, i16::MAX);
                for side in 0..3 {
                    let value = row[0][side][lane].wrapping_sub(column[1][side][lane]);
                    outer = outer.min(value.wrapping_add(changes[side][lane]));
                    inner = inner.min(value.wrapping_sub(changes[side][lane]));
                }
                touched[lane] |= mask(outer > -3) & (1 << bit);
                covered[lane] |= mask(inner > 2) & (1 << bit);
            }
        }

        // Step 5: keep the cells that are in both the box and the tiling. A triangle whose box is
        // within one cell touches that cell, however flat it has become.
        for lane in 0..STAGE {
            let extent = x.extents[lane] | y.extents[lane];
            let wanted = x.wanted(lane, layer.tiling.columns, 0x1111, 1)
                & y.wanted(lane, layer.tiling.rows, 0xf, 4)
                & mask(extent < WINDOW as i16);
            covered[lane] &= wanted & mask(extent != 0);
            touched[lane] = (touched[lane] | mask(extent == 0)) & wanted & !covered[lane];
        }
        Self { firsts: [x.firsts, y.firsts], touched, covered }
    }

    /// The index that a window's first cell has, or would have, and the bits of the cells that its
    /// triangle touches and covers.
    #[inline(always)]
    pub fn get(&self, lane: usize, columns: u32) -> (u32, u32, u32) {
        let [column, row] = [0, 1].map(|axis| self.firsts[axis][lane] as u32);
        let first = row.wrapping_mul(columns).wrapping_add(column);
        (first, self.touched[lane].into(), self.covered[lane].into())
    }
}

#[inline(always)]
fn mask(condition: bool) -> u16 {
    u16::from(condition).wrapping_neg()
}

/// The upper half of the product.
#[inline(always)]
fn mul_high(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b)) >> 16) as i16
}
