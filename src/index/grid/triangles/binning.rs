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
use crate::geom::{Bounds, Point, lesser};

/// A triangle within a square of this many cells a side is tested against all of them at once.
const WINDOW: i64 = 4;
/// Within the window, a cell's side is 2^this.
const WINDOW_BITS: u32 = 13;
/// Triangles are binned this many at a time. The first pass over them does the arithmetic, so that
/// the mispredicted loops of the second do not wait for it.
const STAGE: usize = 32;

/// The cells that a triangle reaches, in the window at its lower left. The cell in some column and
/// row of the window has bit 8 row + 2 column. No bits mean that the triangle is larger.
#[derive(Clone, Copy, Default)]
struct Footprint {
    /// The index that the window's first cell has, or would have if it were in the tiling.
    first: i32,
    touched: u32,
    covered: u32,
}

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
        self.triangles().face(triangle)
    }

    fn size(&self, &triangle: &u32, _: u32, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let [a, b, c]: [[f64; 2]; 3] =
            self.triangles().corners(triangle).map(|point| lattice.within(cell, point).into());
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
        let (source, mut footprints) = (self.triangles(), [Footprint::default(); STAGE]);
        let places: [i32; WIDTH] =
            from_fn(|lane| (lane as i64 / WINDOW * tiling.columns + lane as i64 % WINDOW) as i32);
        for (next, stage) in (STAGE..).step_by(STAGE).zip(triangles.chunks(STAGE)) {
            triangles.iter().skip(next).take(STAGE).for_each(|&triangle| source.prefetch(triangle));
            for (footprint, &triangle) in footprints.iter_mut().zip(stage) {
                let corners = source.corners(triangle);
                let offset = |corner: usize| tiling.offset(lattice.snap(corners[corner]));
                *footprint = Footprint::of::<L>([offset(0), offset(1), offset(2)], tiling);
            }
            for (&Footprint { first, mut touched, mut covered }, &triangle) in
                footprints.iter().zip(stage)
            {
                let face = source.face(triangle);
                if touched | covered == 0 {
                    let corners = source.corners(triangle);
                    if !bin_rows(corners, (triangle, face), lattice, tiling, bins)? {
                        return Ok(false);
                    }
                }
                let cell = |bits: u32| {
                    (first + places[bits.trailing_zeros() as usize / 2 % WIDTH]) as usize
                };
                while covered != 0 {
                    cover(&mut bins.covers[cell(covered)], face);
                    covered &= covered - 1;
                }
                while touched != 0 {
                    bins.add(cell(touched), face, triangle, 1)?;
                    touched &= touched - 1;
                }
            }
            if !bins.visit(0) {
                return Ok(false);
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
        self.triangles().write::<L::Doubles>(triangles, lattice, cell, cover, leaves)
    }
}

#[inline(always)]
fn cover(cell: &mut Cell, face: u32) {
    *cell = Cell::answer(cell.face().min(face));
}

/// The columns and the rows that come within the margin of a triangle's box.
#[inline(always)]
fn spans([a, b, c]: [[i64; 2]; 3], tiling: &Tiling) -> [Span; 2] {
    let reach = |i: usize| tiling.reach(a[i].min(b[i]).min(c[i]), a[i].max(b[i]).max(c[i]));
    [reach(0), reach(1)]
}

impl Footprint {
    #[inline(always)]
    fn of<L: Lanes>(corners: [[i64; 2]; 3], tiling: &Tiling) -> Self {
        let [columns, rows] = spans(corners, tiling);
        let first = rows.first.wrapping_mul(tiling.columns).wrapping_add(columns.first) as i32;
        let (touched, covered) = if columns.is_one_of(tiling.columns) & rows.is_one_of(tiling.rows)
        {
            (1, 0)
        } else if (columns.last - columns.first) | (rows.last - rows.first) < WINDOW {
            test_window::<L>(corners, [columns, rows], tiling)
        } else {
            (0, 0)
        };
        Self { first, touched, covered }
    }
}

/// The cells of the window that a triangle touches but does not cover, and those that it covers.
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
    // Only the cells that are in both the triangle's box and the tiling count. There are some, since
    // a cell lists only the triangles whose boxes reach it.
    let mut is_wanted = L::splat(-1);
    for (span, count, centres) in [(spans[0], tiling.columns, xs), (spans[1], tiling.rows, ys)] {
        let wall = |index: i64| L::splat(((index - span.first) << WINDOW_BITS) as i16);
        let last_centre = wall(span.last.min(count - 1)).add(L::splat(HALF as i16 + 1));
        is_wanted =
            is_wanted.and(centres.above(wall(span.first.max(0)))).and(last_centre.above(centres));
    }
    let wanted = is_wanted.bits() & 0x5555_5555;
    // Four products were rounded down, which in all costs less than 3 either way.
    let covered = inner.above(L::splat(2)).bits() & wanted;
    (outer.above(L::splat(-3)).bits() & wanted & !covered, covered)
}

/// Bins a triangle of any size, row by row. False if the bins overflow.
#[inline(always)]
fn bin_rows(
    corners: [Point; 3],
    (triangle, face): (u32, u32),
    lattice: &Lattice,
    tiling: &Tiling,
    bins: &mut Bins<u32>,
) -> Result<bool, NoRoom> {
    let [columns, rows] =
        tiling.clip(spans(corners.map(|point| tiling.offset(lattice.snap(point))), tiling));
    let sides = Sides::new(corners.map(|point| lattice.within(tiling, point)));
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
