//! Cuts small faces into fans of triangles, and deals those to cells.
//!
//! The lines are those of the triangle between the vertices' spots. The true triangle lies within
//! the lattice's rounding of that one, so a point clear of its sides has the same answer in both,
//! even where rounding flattens or flips it.

use super::super::bins::Bins;
use super::super::build::Pieces;
use super::super::cell::Cell;
use super::super::lanes::{Lanes, WIDTH};
use super::super::lattice::{Lattice, MARGIN, Span, Tiling};
use super::super::{halves, line};
use super::{BLOCK, HEADER, PER_TRIANGLE, Triangles};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, Shape, orient};

/// A face with more corners is cheaper as an outline.
const MOST_CORNERS: u32 = 16;

/// A corner from which a face is a fan of triangles that do not overlap, as every convex face and
/// every simple quad is. The face must not be void.
fn fan_apex(shape: &Shape, face: u32) -> Option<u32> {
    let mut rings = shape.face_rings(face);
    let corners = shape.ring_corners(rings.next().filter(|_| rings.len() == 0)?);
    let (first, count) = (corners.start, corners.len() as u32);
    match count {
        3 => return Some(first),
        4..=MOST_CORNERS => {}
        _ => return None,
    }
    corners.into_iter().find(|&apex| {
        let at = |step: u32| shape.point(first + (apex - first + step) % count);
        // The spokes must turn one way, by less than a full turn in all. Two may coincide only as
        // a repeated vertex, since an edge along a spoke could lie inside the fan.
        let end = (2..=count).rfind(|&end| at(end - 1) != at(0)).unwrap_or(2);
        let (mut way, mut is_past_half) = (0, false);
        (1..end - 1).filter(|&step| at(step) != at(step + 1)).all(|step| {
            let turn = orient(at(0), at(step), at(step + 1));
            way = if way == 0 { turn } else { way };
            let was_past_half = is_past_half;
            is_past_half = orient(at(0), at(1), at(step + 1)) == -way;
            turn != 0 && turn == way && (is_past_half || !was_past_half)
        })
    })
}

#[derive(Clone, Copy)]
struct Triangle {
    vertices: [u32; 3],
    face: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    /// The angle and the offset of each side.
    lines: [[i16; 2]; 3],
    triangle: u32,
    face: u32,
}

pub(crate) struct Fans<'a> {
    points: &'a [Point],
    triangles: Buf<Triangle>,
    bounds: Bounds,
}

impl<'a> Fans<'a> {
    /// Also gives the solid faces that are not small fans.
    pub fn new(shape: &'a Shape) -> Result<(Self, Buf<u32>), NoRoom> {
        let mut others = Buf::new();
        let (points, mut bounds) = (shape.points(), Bounds::EMPTY);
        let mut triangles = Buf::with_capacity(shape.face_count() as usize)?;
        let mut add = |face: u32, corners: [u32; 3]| {
            let vertices = corners.map(|corner| shape.vertex(corner));
            let [a, b, c] = vertices.map(|vertex| points[vertex as usize]);
            if orient(a, b, c) == 0 {
                return Ok(());
            }
            bounds = bounds.union(Bounds::of([a, b, c]));
            triangles.push(Triangle { vertices, face })
        };
        for face in 0..shape.face_count() {
            if shape.is_plain_triangles() {
                add(face, [0, 1, 2].map(|corner| 3 * face + corner))?;
            } else if shape.is_void(face) {
            } else if let Some(apex) = fan_apex(shape, face) {
                let ring = shape.face_rings(face).next().unwrap_or_default();
                let corners = shape.ring_corners(ring);
                let count = corners.len() as u32;
                let at = |step: u32| corners.start + (apex - corners.start + step) % count;
                (1..count - 1).try_for_each(|step| add(face, [apex, at(step), at(step + 1)]))?;
            } else {
                others.push(face)?;
            }
        }
        Ok((Self { points, triangles, bounds }, others))
    }

    #[inline(always)]
    fn offsets(&self, triangle: u32, lattice: &Lattice, tiling: &Tiling) -> [[i64; 2]; 3] {
        let [a, b, c] = self.triangles[triangle as usize].vertices;
        let offset = |vertex: u32| tiling.offset(lattice.spot(self.points[vertex as usize]));
        [offset(a), offset(b), offset(c)]
    }
}

/// A triangle's sides, facing inwards, in units of a tiling's cells.
struct Sides {
    normals: [[f64; 2]; 3],
    /// The value of each at the centre of the tiling's first cell.
    at_first: [f64; 3],
}

impl Sides {
    #[inline(always)]
    fn new(offsets: [[i64; 2]; 3], per_side: f64) -> Self {
        let point = |[x, y]: [i64; 2]| Point::new(x as f64 * per_side, y as f64 * per_side);
        let [a, b, c] = [point(offsets[0]), point(offsets[1]), point(offsets[2])];
        let (way, ends) = match orient(a, b, c) {
            0 => (1.0, Self::of_flat([a, b, c])),
            way => (f64::from(way), [[a, b], [b, c], [c, a]]),
        };
        let mut sides = Self { normals: [[0.0; 2]; 3], at_first: [0.0; 3] };
        for (side, [from, to]) in ends.into_iter().enumerate() {
            let normal = line::normal(way * (to.x - from.x), way * (to.y - from.y));
            sides.normals[side] = normal;
            sides.at_first[side] = normal[0] * (0.5 - from.x) + normal[1] * (0.5 - from.y);
        }
        sides
    }

    /// Both directions of a line through all three corners.
    #[cold]
    fn of_flat([a, b, c]: [Point; 3]) -> [[Point; 2]; 3] {
        let other = [b, c].into_iter().find(|&other| other != a);
        let other = other.unwrap_or(Point::new(a.x + 1.0, a.y));
        [[a, other], [other, a], [a, other]]
    }

    /// The columns of a row in which each side's value may be at least `-reach`.
    fn columns(&self, at_row: [f64; 3], reach: f64, all: Span) -> Span {
        let (mut first, mut last) = (all.first as f64, all.last as f64);
        for ([slope, _], value) in self.normals.into_iter().zip(at_row) {
            let limit = (-reach - value) / slope;
            if slope > 0.0 {
                first = first.max(limit);
            } else if slope < 0.0 {
                last = last.min(limit);
            }
        }
        Span { first: first.min(1e9) as i64, last: last.max(-1.0) as i64 }
    }
}

#[inline(always)]
fn extremes(offsets: [[i64; 2]; 3]) -> [[i64; 2]; 2] {
    let [a, b, c] = offsets;
    [
        [a[0].min(b[0]).min(c[0]), a[1].min(b[1]).min(c[1])],
        [a[0].max(b[0]).max(c[0]), a[1].max(b[1]).max(c[1])],
    ]
}

impl Pieces for Fans<'_> {
    type Format = Triangles;
    type Entry = Entry;

    const ENTRY_BYTES: f64 = 2.0 * PER_TRIANGLE as f64;
    const CREDIT_BYTES: f64 = 98.0;
    const ROOTS_PER_PIECE: f64 = 0.45;
    const CHILDREN_PER_ENTRY: f64 = 0.6;
    const FEW: usize = WIDTH;
    const MANY: usize = 12 * WIDTH;
    const PADDING: usize = BLOCK;

    fn count(&self) -> usize {
        self.triangles.len()
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn whole(piece: usize) -> Entry {
        Entry { triangle: piece as u32, ..Entry::default() }
    }

    fn face(&self, entry: &Entry) -> u32 {
        self.triangles[entry.triangle as usize].face
    }

    fn size(&self, entry: &Entry, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let offsets = self.offsets(entry.triangle, lattice, cell);
        let [a, b, c] = offsets.map(|offset| offset.map(|axis| axis as f64 * cell.per_side()));
        let sides = [[a, b], [b, c], [c, a]].map(|[from, to]| line::size_in_cell(from, to));
        let [width, height] = [0, 1].map(|axis| sides.iter().map(|side| side[axis] / 2.0).sum());
        let area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        [width, height, area.min(width * height / 2.0)]
    }

    #[inline(always)]
    fn deal(
        &mut self,
        entries: impl Iterator<Item = Entry>,
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        let reach = 0.5 + MARGIN as f64 * tiling.per_side();
        for Entry { triangle, .. } in entries {
            let face = self.triangles[triangle as usize].face;
            let offsets = self.offsets(triangle, lattice, tiling);
            let [low, high] = extremes(offsets);
            let [columns, rows] = tiling.cells_near(low, high);
            let sides = Sides::new(offsets, tiling.per_side());
            let ([a, b, c], at_first) = (sides.normals, sides.at_first);
            let angles = [line::angle(a), line::angle(b), line::angle(c)];
            for row in rows.iter() {
                let y = row as f64;
                let at_row =
                    [at_first[0] + a[1] * y, at_first[1] + b[1] * y, at_first[2] + c[1] * y];
                let columns =
                    if columns.len() > 4 { sides.columns(at_row, reach, columns) } else { columns };
                if !bins.visit(columns.len().max(1)) {
                    return Ok(false);
                }
                for column in columns.iter() {
                    let x = column as f64;
                    let values = [at_row[0] + a[0] * x, at_row[1] + b[0] * x, at_row[2] + c[0] * x];
                    let least = |a: f64, b: f64| if a < b { a } else { b };
                    let depth = least(least(values[0], values[1]), values[2]);
                    let cell = (row * tiling.columns + column) as usize;
                    if depth > reach {
                        bins.covers[cell] = Cell::answer(bins.covers[cell].face().min(face));
                    } else if depth >= -reach {
                        let line = |side: usize| [angles[side], line::offset(values[side])];
                        let lines = [line(0), line(1), line(2)];
                        bins.add(cell, face, Entry { lines, triangle, face })?;
                    }
                }
            }
        }
        Ok(true)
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
        let start = leaves.len();
        leaves.resize(start + HEADER + entries.len() * PER_TRIANGLE, 0)?;
        let (header, blocks) = leaves[start..].split_at_mut(HEADER);
        header[..2].copy_from_slice(&halves(cover));
        header[2] = entries.len() as i16;
        for (block, entries) in blocks.chunks_mut(BLOCK).zip(entries.chunks(WIDTH)) {
            let len = entries.len();
            for (lane, entry) in entries.iter().enumerate() {
                for (row, &value) in entry.lines.as_flattened().iter().enumerate() {
                    block[row * len + lane] = value;
                }
                block[6 * len + 2 * lane..][..2].copy_from_slice(&halves(entry.face));
            }
        }
        Ok(())
    }
}
