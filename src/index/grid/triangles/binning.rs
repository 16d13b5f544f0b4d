//! Triangles as the builder's pieces: finds the cells that each touches, and those that it covers.

use std::array::from_fn;

use super::super::bins::Bins;
use super::super::build::{LeafWriter, Pieces};
use super::super::cell::Cell;
use super::super::lattice::{Lattice, MARGIN, Span, Tiling};
use super::super::line;
use super::sides::{PerSide, Sides};
use super::{Fans, PER_TRIANGLE};
use crate::base::cpu::{Lanes, WIDTH};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, lesser};

/// A triangle within a square of this many cells a side is tested against all of them at once.
const WINDOW: i64 = 4;
/// Within the window, a cell's side is 2^this.
const WINDOW_BITS: u32 = 13;
/// How many triangles ahead the vertices are prefetched.
const AHEAD: usize = 8;

impl Pieces for Fans<'_> {
    /// A triangle's number.
    type Entry = u32;

    const PIECE_BYTES: f64 = 2.0 * PER_TRIANGLE as f64;
    const BUDGET_BYTES: f64 = 98.0;
    const ROOTS_PER_PIECE: f64 = 0.45;
    const CHILDREN_PER_PIECE: f64 = 1.0;
    const FEW: usize = WIDTH + WIDTH / 2;
    const MANY: usize = 12 * WIDTH;

    fn take_all(&mut self) -> (Buf<u32>, Bounds) {
        (std::mem::take(&mut self.solid), self.bounds)
    }

    #[inline]
    fn count(triangles: &[u32]) -> usize {
        triangles.len()
    }

    fn expected_entries(_: usize, triangles: usize) -> usize {
        4 * triangles
    }

    fn face(&self, &triangle: &u32) -> u32 {
        self.face_of(triangle)
    }

    fn size(&self, &triangle: &u32, _: u32, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let [a, b, c]: [[f64; 2]; 3] =
            self.corners(triangle).map(|point| lattice.within(cell, point).into());
        let sides = [[a, b], [b, c], [c, a]].map(|[from, to]| line::size_in_cell(from, to));
        let [width, height] = [0, 1].map(|axis| sides.iter().map(|side| side[axis] / 2.0).sum());
        let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        [width, height, area.min(width * height / 2.0)]
    }

    #[inline(always)]
    fn bin<L: Lanes>(
        &mut self,
        triangles: &[u32],
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<u32>,
    ) -> Result<bool, NoRoom> {
        for (index, &triangle) in triangles.iter().enumerate() {
            self.prefetch(triangles[(index + AHEAD).min(triangles.len() - 1)]);
            let (corners, face) = (self.corners(triangle), self.face_of(triangle));
            let offset = |corner: usize| tiling.offset(lattice.snap(corners[corner]));
            let [a, b, c] = [offset(0), offset(1), offset(2)];
            let reach = |i: usize| tiling.reach(a[i].min(b[i]).min(c[i]), a[i].max(b[i]).max(c[i]));
            let (columns, rows) = (reach(0), reach(1));
            let first = rows.first.wrapping_mul(tiling.columns).wrapping_add(columns.first);
            if columns.is_one_of(tiling.columns) & rows.is_one_of(tiling.rows) {
                // Case 1: it lies in one cell.
                bins.add(first as usize, face, triangle, 1)?;
            } else if (columns.last - columns.first) | (rows.last - rows.first) < WINDOW {
                // Case 2: it lies in a window, which has a lane for each cell.
                let cell = |bits: u32| {
                    let lane = i64::from(bits.trailing_zeros() / 2);
                    (first + lane / WINDOW * tiling.columns + lane % WINDOW) as usize
                };
                let (mut touched, mut covered) =
                    test_window::<L>([a, b, c], [columns, rows], tiling);
                while covered != 0 {
                    cover(&mut bins.covers[cell(covered)], face);
                    covered &= covered - 1;
                }
                while touched != 0 {
                    bins.add(cell(touched), face, triangle, 1)?;
                    touched &= touched - 1;
                }
                if !bins.visit(1) {
                    return Ok(false);
                }
            } else {
                // Case 3: it is large, and is scanned row by row.
                let sides = Sides::new(corners.map(|point| lattice.within(tiling, point)));
                if !bin_rows(&sides, (triangle, face), tiling.clip([columns, rows]), tiling, bins)?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn write_leaf<L: Lanes>(
        &mut self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        self.write(triangles, lattice, cell, cover, leaves)
    }
}

#[inline(always)]
fn cover(cell: &mut Cell, face: u32) {
    *cell = Cell::answer(cell.face().min(face));
}

/// The cells of the window at a triangle's lower left that it touches but does not cover, and those
/// that it covers. Lane 4 row + column has bit 2 lane.
#[inline(always)]
fn test_window<L: Lanes>(corners: [[i64; 2]; 3], spans: [Span; 2], tiling: &Tiling) -> (u32, u32) {
    const HALF: i32 = 1 << (WINDOW_BITS - 1);
    let centres = |place: fn(usize) -> usize| -> [i16; WIDTH] {
        from_fn(|lane| ((2 * place(lane) + 1) as i32 * HALF) as i16)
    };
    let (xs, ys) = (L::load(&centres(|lane| lane % 4)), L::load(&centres(|lane| lane / 4)));
    // Rounding down moves a corner by less than 1, and the margin is less than 1 too.
    let in_window = |corner: usize, axis: usize| {
        let offset = corners[corner][axis] - (spans[axis].first << tiling.shift);
        (offset >> (tiling.shift - WINDOW_BITS)) as i32
    };
    let corner = |corner: usize| [in_window(corner, 0), in_window(corner, 1)];
    let [a, b, c] = [corner(0), corner(1), corner(2)];
    let is_clockwise = (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]);
    let (b, c) = std::hint::select_unpredictable(is_clockwise, (c, b), (b, c));
    let (mut outer, mut inner) = (L::splat(i16::MAX), L::splat(i16::MAX));
    for [from, to] in [[a, b], [b, c], [c, a]] {
        // The side's value at each centre, and how much that can change within the cell.
        let [x, y] = [L::splat(from[0] as i16), L::splat(from[1] as i16)];
        let (dx, dy) = (L::splat(to[0] as i16).sub(x), L::splat(to[1] as i16).sub(y));
        let values = dx.mul_high(ys.sub(y)).sub(dy.mul_high(xs.sub(x)));
        let reach = L::splat(HALF as i16 + 2);
        let change = dx.abs().mul_high(reach).add(dy.abs().mul_high(reach));
        (outer, inner) = (outer.min(values.add(change)), inner.min(values.sub(change)));
    }
    // Only the cells that are in both the triangle's box and the tiling count.
    let between = |span: Span, window: Span, bits: i64| {
        let before = |index: i64| (1_u64 << (bits * (index - window.first).clamp(0, WINDOW))) - 1;
        (before(span.last + 1) & !before(span.first)) as u32
    };
    let [columns, rows] = tiling.clip(spans);
    let wanted = (between(columns, spans[0], 2) & 0x55) * 0x0101_0101 & between(rows, spans[1], 8);
    // Four products were rounded down, which in all costs less than 3 either way.
    let covered = inner.above(L::splat(2)).bits() & wanted;
    (outer.above(L::splat(-3)).bits() & wanted & !covered, covered)
}

/// Bins a triangle of any size within some columns and rows. False if the bins overflow.
#[inline(always)]
fn bin_rows(
    sides: &Sides,
    (triangle, face): (u32, u32),
    [columns, rows]: [Span; 2],
    tiling: &Tiling,
    bins: &mut Bins<u32>,
) -> Result<bool, NoRoom> {
    // From a cell's centre to the margin round it, in sides of the cell.
    let reach = 0.5 + MARGIN as f64 * tiling.per_side();
    for row in rows.iter() {
        let at_row = from_fn(|side| sides.at_first[side] + sides.b[side] * row as f64);
        let columns =
            if columns.len() > 4 { sides.columns(at_row, reach, columns) } else { columns };
        if !bins.visit(columns.len().max(1)) {
            return Ok(false);
        }
        for column in columns.iter() {
            let values: PerSide = from_fn(|side| at_row[side] + sides.a[side] * column as f64);
            let depth = lesser(lesser(values[0], values[1]), lesser(values[2], values[3]));
            let cell = (row * tiling.columns + column) as usize;
            if depth > reach {
                cover(&mut bins.covers[cell], face);
            } else if depth >= -reach {
                bins.add(cell, face, triangle, 1)?;
            }
        }
    }
    Ok(true)
}
