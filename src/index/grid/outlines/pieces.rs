//! Deals edges to cells, and finds each cell's constant as a rasteriser would: an edge that passes
//! over a column's right wall changes the winding of every cell below it.

use super::super::bins::Bins;
use super::super::build::Pieces;
use super::super::cell::Cell;
use super::super::lanes::{Lanes, WIDTH};
use super::super::lattice::{Lattice, MARGIN, Span, Tiling};
use super::super::{halves, line};
use super::write::write_group;
use super::{BLOCK, LAST_GROUP, MOST_EDGES, Outlines, ROWS};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, NONE, Point, Shape};

#[derive(Clone, Copy, Default)]
struct Edge {
    vertices: [u32; 2],
    corner: u32,
}

#[derive(Clone, Copy)]
struct Face {
    id: u32,
    /// The number of the first edge after the face's own.
    end: u32,
    bounds: Bounds,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    edge: u32,
    /// The face's constant in the cell, for ends on the right that are drawn downwards.
    constant: i32,
}

pub(crate) struct Edges<'a> {
    shape: &'a Shape,
    edges: Buf<Edge>,
    faces: Buf<Face>,
    /// Scratch for [`Patch`].
    windings: Buf<i32>,
}

impl<'a> Edges<'a> {
    pub fn new(shape: &'a Shape, solid_faces: &[u32]) -> Result<Self, NoRoom> {
        let (mut edges, mut faces) = (Buf::new(), Buf::with_capacity(solid_faces.len())?);
        let points = shape.points();
        for &id in solid_faces {
            let mut bounds = Bounds::EMPTY;
            for corners in shape.face_rings(id).map(|ring| shape.ring_corners(ring)) {
                let start = edges.len();
                edges.resize(start + corners.len(), Edge::default())?;
                let (ring, mut kept) = (&mut edges[start..], 0);
                for corner in corners.clone() {
                    let next = if corner + 1 == corners.end { corners.start } else { corner + 1 };
                    let vertices = [shape.vertex(corner), shape.vertex(next)];
                    let [from, to] = vertices.map(|vertex| points[vertex as usize]);
                    bounds = bounds.union(Bounds { min: from, max: from });
                    ring[kept] = Edge { vertices, corner };
                    kept += usize::from(from != to);
                }
                // An edge of no length matters only in a ring that is a point.
                edges.truncate(start + kept.max(1));
            }
            faces.push(Face { id, end: edges.len() as u32, bounds })?;
        }
        Ok(Self { shape, edges, faces, windings: Buf::new() })
    }

    #[inline]
    fn face_of(&self, entry: &Entry) -> &Face {
        &self.faces[self.faces.partition_point(|face| face.end <= entry.edge)]
    }
}

#[inline(always)]
fn ends(edge: &Edge, points: &[Point]) -> [Point; 2] {
    [points[edge.vertices[0] as usize], points[edge.vertices[1] as usize]]
}

/// The cells of a tiling under one face's bounds, while the face is dealt.
struct Patch<'a> {
    face: u32,
    tiling: Tiling,
    columns: Span,
    rows: Span,
    /// For each cell, top row first, how its constant differs from the one above. Before them is a
    /// row that says how each column's differs from the one to its right.
    windings: &'a mut [i32],
}

impl Patch<'_> {
    #[inline(always)]
    fn slot(&self, column: i64, row: i64) -> usize {
        let width = self.columns.last + 1 - self.columns.first;
        ((self.rows.last + 1 - row) * width + column - self.columns.first) as usize
    }

    #[inline(always)]
    fn list(&self, edge: u32, column: i64, row: i64, bins: &mut Bins<Entry>) -> Result<(), NoRoom> {
        // The slot stands in for the constant until that is known.
        let entry = Entry { edge, constant: self.slot(column, row) as i32 };
        bins.add((row * self.tiling.columns + column) as usize, self.face, entry)
    }

    /// Lists an edge in the cells near it, and notes what it changes for the cells clear of it.
    #[inline(always)]
    fn deal(
        &mut self,
        edge: u32,
        [from, to]: [[i64; 2]; 2],
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        let tiling = self.tiling;
        let reach = |axis: usize| tiling.reach(from[axis].min(to[axis]), from[axis].max(to[axis]));
        let (columns, rows) = (reach(0), reach(1));
        if columns.is_one_of(tiling.columns) & rows.is_one_of(tiling.rows) {
            return self.list(edge, columns.first, rows.first, bins).map(|()| true);
        }
        if rows.last >= tiling.rows {
            self.note_end(from, -1);
            self.note_end(to, 1);
        }
        let is_rightwards = from[0] <= to[0];
        let last_passed = tiling.reach(from[0].max(to[0]), 0).first;
        let is_short = columns.last - columns.first + rows.last - rows.first <= 2;
        for column in columns.within(self.columns).iter() {
            let near = if is_short { rows } else { self.rows_near([from, to], column) };
            if column < last_passed && near.first > self.rows.first {
                let slot = self.slot(column, (near.first - 1).min(self.rows.last));
                self.windings[slot] += if is_rightwards { -1 } else { 1 };
            }
            let rows = near.within(self.rows);
            if !bins.visit(rows.len().max(1)) {
                return Ok(false);
            }
            for row in rows.iter() {
                self.list(edge, column, row, bins)?;
            }
        }
        Ok(true)
    }

    /// An end above the tiling may be right of some of its columns but not of the whole. Ends that
    /// two listed edges share cancel.
    #[inline(always)]
    fn note_end(&mut self, [x, y]: [i64; 2], change: i32) {
        let passed = self.tiling.reach(x, x).first;
        let is_above = y >> self.tiling.shift >= self.tiling.rows;
        if is_above && passed > self.columns.first && passed < self.tiling.columns {
            let slot = self.slot((passed - 1).min(self.columns.last), self.rows.last + 1);
            self.windings[slot] += change;
        }
    }

    /// The rows that an edge comes near within one column.
    #[inline(always)]
    fn rows_near(&self, [from, to]: [[i64; 2]; 2], column: i64) -> Span {
        let (left, right) = if from[0] <= to[0] { (from, to) } else { (to, from) };
        let slope = (right[1] - left[1]) as f64 / (right[0] - left[0]).max(1) as f64;
        let height_at = |x: i64| left[1] + line::rounded((x - left[0]) as f64 * slope);
        let shift = self.tiling.shift;
        let walls = [(column << shift) - MARGIN, ((column + 1) << shift) + MARGIN];
        let enters = height_at(walls[0].max(left[0]));
        let leaves = if walls[1] >= right[0] { right[1] } else { height_at(walls[1]) };
        self.tiling.reach(enters.min(leaves), enters.max(leaves))
    }

    /// Sums the changes. That gives the constants of the entries from `first` on, and the cells
    /// that the face covers.
    #[inline(always)]
    fn settle(&mut self, constant: i32, mask: i32, first: usize, bins: &mut Bins<Entry>) {
        let mut rows = self.windings.chunks_exact_mut(self.columns.len() as usize);
        let (mut above, mut running) = (rows.next().unwrap_or_default(), constant);
        for change in above.iter_mut().rev() {
            running += *change;
            *change = running;
        }
        for (windings, row) in rows.zip(self.rows.iter().rev()) {
            let covers =
                &mut bins.covers[(row * self.tiling.columns + self.columns.first) as usize..];
            for ((winding, above), cover) in windings.iter_mut().zip(&*above).zip(covers) {
                *winding += above;
                *cover = Cell::answer(cover.face().min(if *winding & mask != 0 {
                    self.face
                } else {
                    NONE
                }));
            }
            above = windings;
        }
        for (cell, entry) in &mut bins.dealt[first..] {
            entry.constant = self.windings[entry.constant as usize];
            // A cell that lists the face is not covered by it, and was not by any lower face.
            bins.covers[*cell as usize] = bins.inherited_cover;
        }
    }
}

impl Pieces for Edges<'_> {
    type Format = Outlines;
    type Entry = Entry;

    const ENTRY_BYTES: f64 = 2.0 * (ROWS + 2) as f64;
    const CREDIT_BYTES: f64 = 72.0;
    const ROOTS_PER_PIECE: f64 = 3.0;
    const CHILDREN_PER_ENTRY: f64 = 0.6;
    const FEW: usize = 2 * WIDTH;
    const MANY: usize = MOST_EDGES;
    const PADDING: usize = BLOCK;

    fn count(&self) -> usize {
        self.edges.len()
    }

    fn bounds(&self) -> Bounds {
        self.faces.iter().fold(Bounds::EMPTY, |all, face| all.union(face.bounds))
    }

    fn whole(piece: usize) -> Entry {
        Entry { edge: piece as u32, constant: 0 }
    }

    fn face(&self, entry: &Entry) -> u32 {
        self.face_of(entry).id
    }

    fn size(&self, entry: &Entry, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let [from, to] = ends(&self.edges[entry.edge as usize], self.shape.points())
            .map(|end| cell.offset(lattice.spot(end)).map(|axis| axis as f64 * cell.per_side()));
        let [width, height] = line::size_in_cell(from, to);
        [width, height, 0.0]
    }

    #[inline(always)]
    fn deal(
        &mut self,
        mut entries: impl Iterator<Item = Entry>,
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        let (lattice, tiling) = (*lattice, *tiling);
        let offset = |point: Point| tiling.offset(lattice.spot(point));
        let mut next = entries.next();
        while let Some(leader) = next {
            let face = *self.face_of(&leader);
            let [columns, rows] =
                tiling.cells_near(offset(face.bounds.min), offset(face.bounds.max));
            if !bins.visit(columns.len() * rows.len()) {
                return Ok(false);
            }
            self.windings.clear();
            self.windings.resize((columns.len() * (rows.len() + 1)) as usize, 0)?;
            let mut patch =
                Patch { face: face.id, tiling, columns, rows, windings: &mut self.windings };
            let (first, points, edges) =
                (bins.dealt.len(), self.shape.points(), &self.edges[..face.end as usize]);
            while let Some(Entry { edge: number, .. }) = next {
                let Some(edge) = edges.get(number as usize) else { break };
                let [from, to] = ends(edge, points);
                if !patch.deal(number, [offset(from), offset(to)], bins)? {
                    return Ok(false);
                }
                next = entries.next();
            }
            patch.settle(leader.constant, self.shape.fill_rule.mask(), first, bins);
        }
        Ok(true)
    }

    fn release_scratch(&mut self) {
        self.windings = Buf::new();
    }

    #[inline(always)]
    fn write_leaf<L: Lanes>(
        &self,
        mut entries: &[Entry],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut Buf<i16>,
    ) -> Result<(), NoRoom> {
        let (mut start, points, edges) = (leaves.len(), self.shape.points(), &self.edges[..]);
        while let [leader, .., last] | [leader @ last] = entries {
            let face = self.face_of(leader);
            let count = match last.edge < face.end {
                true => entries.len(),
                false => entries.partition_point(|entry| entry.edge < face.end),
            };
            let edge = |index: usize| {
                let edge = &edges[entries[index].edge as usize];
                (ends(edge, points), edge.corner)
            };
            start = leaves.len();
            write_group::<L>((face.id, leader.constant, count), edge, lattice, cell, leaves)?;
            entries = &entries[count..];
        }
        if cover != NONE {
            start = leaves.len();
            let [low, high] = halves(cover);
            leaves.extend_from_slice(&[low, high, 0, 1])?;
        }
        leaves[start + 2] |= LAST_GROUP;
        Ok(())
    }
}
