//! Deals triangles to cells, and writes their leaves.
//!
//! The lines are those of the triangle between the vertices' spots. The true triangle lies within
//! the lattice's rounding of that one, so a point clear of its sides has the same answer in both,
//! even where rounding flattens or flips it.

use std::array::from_fn;

use super::super::bins::Bins;
use super::super::build::Pieces;
use super::super::cell::Cell;
use super::super::lanes::{Lanes, WIDTH};
use super::super::lattice::{Lattice, MARGIN, Span, Tiling};
use super::super::{halves, line};
use super::fan::{self, Triangle};
use super::{BLOCK, PER_TRIANGLE, Triangles};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, Shape, orient};

/// A value for each side. The last is there twice, which lets the compiler use one vector.
type PerSide<T> = [T; 4];

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    angles: [i16; 3],
    offsets: [i16; 3],
    triangle: u32,
    face: u32,
}

pub(crate) struct Fans<'a> {
    points: &'a [Point],
    triangles: Buf<Triangle>,
}

impl<'a> Fans<'a> {
    /// Also gives the solid faces that are not small fans.
    pub fn new(shape: &'a Shape) -> Result<(Self, Buf<u32>), NoRoom> {
        let (triangles, others) = fan::cut(shape)?;
        Ok((Self { points: shape.points(), triangles }, others))
    }

    #[inline(always)]
    fn corners(&self, triangle: &Triangle, lattice: &Lattice, tiling: &Tiling) -> [Point; 3] {
        let within =
            |index: usize| lattice.within(tiling, self.points[triangle.vertices[index] as usize]);
        [within(0), within(1), within(2)]
    }
}

/// A triangle's sides, facing inwards, in units of a tiling's cells.
#[derive(Clone, Copy, Default)]
struct Sides {
    /// The parts of each normal.
    a: PerSide<f64>,
    b: PerSide<f64>,
    /// The value of each at the centre of the tiling's first cell.
    at_first: PerSide<f64>,
}

impl Sides {
    #[inline(always)]
    fn new([a, b, c]: [Point; 3]) -> Self {
        let (way, from, to) = match orient(a, b, c) {
            0 => {
                // Both directions of a line through all three corners.
                let other = [b, c].into_iter().find(|&other| other != a);
                let other = other.unwrap_or(Point::new(a.x + 1.0, a.y));
                (1.0, [a, other, a, a], [other, a, other, other])
            }
            way => (f64::from(way), [a, b, c, c], [b, c, a, a]),
        };
        let mut sides = Self { a: [0.0; 4], b: [0.0; 4], at_first: [0.0; 4] };
        for (side, (from, to)) in from.into_iter().zip(to).enumerate() {
            let [a, b] = line::normal(way * (to.x - from.x), way * (to.y - from.y));
            (sides.a[side], sides.b[side]) = (a, b);
            sides.at_first[side] = a * (0.5 - from.x) + b * (0.5 - from.y);
        }
        sides
    }

    /// The columns of a row in which each side's value may be at least `-reach`.
    #[inline(always)]
    fn columns(&self, at_row: PerSide<f64>, reach: f64, all: Span) -> Span {
        let limits: PerSide<f64> = from_fn(|side| (-reach - at_row[side]) / self.a[side]);
        let (mut first, mut last) = (all.first as f64, all.last as f64);
        for (slope, limit) in self.a.into_iter().zip(limits) {
            first = if (slope > 0.0) & (limit > first) { limit } else { first };
            last = if (slope < 0.0) & (limit < last) { limit } else { last };
        }
        Span { first: line::rounded(least(first, 1e9)), last: -line::rounded(least(-last, 1.0)) }
    }
}

/// A triangle that is ready to be dealt to a tiling.
#[derive(Clone, Copy, Default)]
struct Prepared {
    entry: Entry,
    sides: Sides,
    columns: Span,
    rows: Span,
}

/// From a cell's centre to the margin round it, in sides of the cell.
#[inline(always)]
fn reach(tiling: &Tiling) -> f64 {
    0.5 + MARGIN as f64 * tiling.per_side()
}

impl Prepared {
    #[inline(always)]
    fn new(entry: Entry, corners @ [a, b, c]: [Point; 3], tiling: &Tiling) -> Self {
        let near = |[a, b, c]: [f64; 3], count: i64| Span {
            first: line::rounded(least(least(a, b), c) - reach(tiling)).max(0),
            last: line::rounded(reach(tiling) - 1.0 - least(least(-a, -b), -c)).min(count - 1),
        };
        let sides = Sides::new(corners);
        let [angles @ .., _]: PerSide<i16> =
            from_fn(|side| line::angle([sides.a[side], sides.b[side]]));
        let (columns, rows) =
            (near([a.x, b.x, c.x], tiling.columns), near([a.y, b.y, c.y], tiling.rows));
        Self { entry: Entry { angles, ..entry }, sides, columns, rows }
    }

    #[inline(always)]
    fn deal(&self, tiling: &Tiling, bins: &mut Bins<Entry>) -> Result<bool, NoRoom> {
        let (Self { entry, sides, columns, .. }, reach) = (self, reach(tiling));
        for row in self.rows.iter() {
            let at_row = from_fn(|side| sides.at_first[side] + sides.b[side] * row as f64);
            let columns =
                if columns.len() > 4 { sides.columns(at_row, reach, *columns) } else { *columns };
            if !bins.visit(columns.len().max(1)) {
                return Ok(false);
            }
            for column in columns.iter() {
                let values: PerSide<f64> =
                    from_fn(|side| at_row[side] + sides.a[side] * column as f64);
                let depth = least(least(values[0], values[1]), least(values[2], values[3]));
                let cell = (row * tiling.columns + column) as usize;
                if depth > reach {
                    bins.covers[cell] = Cell::answer(bins.covers[cell].face().min(entry.face));
                } else if depth >= -reach {
                    let [offsets @ .., _]: PerSide<i16> =
                        from_fn(|side| line::offset(values[side]));
                    bins.add(cell, entry.face, Entry { offsets, ..*entry })?;
                }
            }
        }
        Ok(true)
    }
}

#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Pieces for Fans<'_> {
    type Format = Triangles;
    type Entry = Entry;

    const ENTRY_BYTES: f64 = 2.0 * PER_TRIANGLE as f64;
    const CREDIT_BYTES: f64 = 98.0;
    const ROOTS_PER_PIECE: f64 = 0.45;
    const CHILDREN_PER_ENTRY: f64 = 1.0;
    const FEW: usize = WIDTH + WIDTH / 2;
    const MANY: usize = 12 * WIDTH;
    const PADDING: usize = BLOCK;

    fn count(&self) -> usize {
        self.triangles.len()
    }

    fn bounds(&self) -> Bounds {
        // Unused vertices, however far off, must not stretch the grid.
        let corners =
            |triangle: &Triangle| triangle.vertices.map(|vertex| self.points[vertex as usize]);
        self.triangles
            .iter()
            .fold(Bounds::EMPTY, |all, triangle| all.union(Bounds::of(corners(triangle))))
    }

    fn whole(piece: usize) -> Entry {
        Entry { triangle: piece as u32, ..Entry::default() }
    }

    fn face(&self, entry: &Entry) -> u32 {
        self.triangles[entry.triangle as usize].face
    }

    fn size(&self, entry: &Entry, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let [a, b, c] = self
            .corners(&self.triangles[entry.triangle as usize], lattice, cell)
            .map(<[f64; 2]>::from);
        let sides = [[a, b], [b, c], [c, a]].map(|[from, to]| line::size_in_cell(from, to));
        let [width, height] = [0, 1].map(|axis| sides.iter().map(|side| side[axis] / 2.0).sum());
        let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        [width, height, area.min(width * height / 2.0)]
    }

    #[inline(always)]
    fn deal(
        &mut self,
        mut entries: impl Iterator<Item = Entry>,
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        // In stages, so that a mispredicted loop over cells does not wait on misses and divisions.
        const STAGE: usize = 32;
        let (lattice, tiling) = (*lattice, *tiling);
        let mut gathered = [(Entry::default(), [Point::default(); 3]); STAGE];
        let mut prepared = [Prepared::default(); STAGE];
        loop {
            let mut count = 0;
            for (place, entry) in gathered.iter_mut().zip(&mut entries) {
                let triangle = &self.triangles[entry.triangle as usize];
                *place = (
                    Entry { face: triangle.face, ..entry },
                    self.corners(triangle, &lattice, &tiling),
                );
                count += 1;
            }
            for (place, &(entry, corners)) in prepared.iter_mut().zip(&gathered[..count]) {
                *place = Prepared::new(entry, corners, &tiling);
            }
            for triangle in &prepared[..count] {
                if !triangle.deal(&tiling, bins)? {
                    return Ok(false);
                }
            }
            if count < STAGE {
                return Ok(true);
            }
        }
    }

    #[inline(always)]
    fn write_leaf<L: Lanes>(
        &self,
        entries: &[Entry],
        _: &Lattice,
        _: &Tiling,
        cover: u32,
        leaves: &mut Buf<i16>,
    ) -> Result<(), NoRoom> {
        let [low, high] = halves(cover);
        leaves.extend_from_slice(&[low, high, entries.len() as i16, 0])?;
        let mut rest = entries;
        while !rest.is_empty() {
            let (len, start) = (rest.len().min(WIDTH), leaves.len());
            leaves.extend_from_slice(&[0; BLOCK])?;
            let block: &mut [i16; BLOCK] = leaves[start..].first_chunk_mut().expect("just added");
            for (lane, entry) in (0..len).zip(rest) {
                let mut put = |place: usize, value: i16| block[place % BLOCK] = value;
                for side in 0..3 {
                    put(2 * side * len + lane, entry.angles[side]);
                    put((2 * side + 1) * len + lane, entry.offsets[side]);
                }
                put(6 * len + 2 * lane, halves(entry.face)[0]);
                put(6 * len + 2 * lane + 1, halves(entry.face)[1]);
            }
            leaves.truncate(start + len * PER_TRIANGLE);
            rest = &rest[len..];
        }
        Ok(())
    }
}
