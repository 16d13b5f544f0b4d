//! Deals edges to cells, and finds each cell's constant as a rasteriser would: an edge that passes
//! over a column's right wall changes the winding of every cell below it.

use super::super::build::{Bins, Pieces};
use super::super::lanes::WIDTH;
use super::super::lattice::{Lattice, MARGIN, Span, Tiling};
use super::super::{halves, line};
use super::{BLOCK, Ends, HEADER, LAST_GROUP, Outlines, ROWS, group_len};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, NONE, Shape};

/// The height of an end on the right that is drawn upwards. No other end has it.
const DRAWN_UP: i16 = i16::MAX;

#[derive(Clone, Copy)]
struct Edge {
    vertices: [u32; 2],
    corner: u32,
    /// The face's place in `Edges::faces`.
    slot: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    /// The edge's value in each row of a block.
    lane: [i16; ROWS],
    edge: u32,
    /// The face's constant in the cell, for ends on the right that are drawn downwards.
    constant: i32,
}

pub(crate) struct Edges<'a> {
    shape: &'a Shape,
    edges: Buf<Edge>,
    faces: Buf<(u32, Bounds)>,
    /// Scratch for one face: see [`Patch`].
    windings: Buf<i32>,
}

/// The cells of a tiling under one face's bounds. Each has a slot in `Edges::windings`, top row
/// first, after a row that holds changes for whole columns.
struct Patch {
    columns: Span,
    rows: Span,
}

impl Patch {
    #[inline(always)]
    fn slot(&self, column: i64, row: i64) -> usize {
        ((self.rows.last + 1 - row) * self.columns.len() + column - self.columns.first) as usize
    }
}

/// An edge while it is being dealt.
struct Line {
    edge: u32,
    face: u32,
    ends: [[i64; 2]; 2],
    normal: [f64; 2],
}

impl Line {
    #[inline(always)]
    fn add(
        &self,
        bins: &mut Bins<Entry>,
        (tiling, patch): (&Tiling, &Patch),
        column: i64,
        row: i64,
    ) -> Result<(), NoRoom> {
        let within = |[x, y]: [i64; 2]| [x - (column << tiling.shift), y - (row << tiling.shift)];
        let lane = encode([within(self.ends[0]), within(self.ends[1])], self.normal, tiling);
        // The slot stands in for the constant until that is known.
        let entry = Entry { lane, edge: self.edge, constant: patch.slot(column, row) as i32 };
        bins.add((row * tiling.columns + column) as usize, self.face, entry)
    }
}

impl<'a> Edges<'a> {
    pub fn new(shape: &'a Shape, solid_faces: &[u32]) -> Result<Self, NoRoom> {
        let (mut edges, mut faces) = (Buf::new(), Buf::with_capacity(solid_faces.len())?);
        for (slot, &face) in (0..).zip(solid_faces) {
            let mut bounds = Bounds::EMPTY;
            for ring in shape.face_rings(face) {
                let before = edges.len();
                edges.reserve(shape.ring_corners(ring).len())?;
                for edge in shape.ring_edges(ring) {
                    let is_only = edge.next_corner <= edge.corner && edges.len() == before;
                    // An edge of no length matters only in a ring that is a point.
                    if edge.from != edge.to || is_only {
                        let vertices = [shape.vertex(edge.corner), shape.vertex(edge.next_corner)];
                        edges.push(Edge { vertices, corner: edge.corner, slot })?;
                        bounds = bounds.union(Bounds { min: edge.from, max: edge.from });
                    }
                }
            }
            faces.push((face, bounds))?;
        }
        Ok(Self { shape, edges, faces, windings: Buf::new() })
    }

    #[inline(always)]
    fn ends(&self, entry: &Entry, lattice: &Lattice, tiling: &Tiling) -> [[i64; 2]; 2] {
        let [from, to] = self.edges[entry.edge as usize].vertices;
        let offset =
            |vertex: u32| tiling.offset(lattice.spot(self.shape.points()[vertex as usize]));
        [offset(from), offset(to)]
    }

    /// Lists an edge in the cells near it, and notes what it changes for the cells clear of it.
    #[inline(always)]
    fn deal_edge(
        &mut self,
        (entry, face): (Entry, u32),
        [from, to]: [[i64; 2]; 2],
        (tiling, patch): (&Tiling, &Patch),
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        let normal = line::normal_between(from, to);
        let line = Line { edge: entry.edge, face, ends: [from, to], normal };
        let reach = |axis: usize| tiling.reach(from[axis].min(to[axis]), from[axis].max(to[axis]));
        let (columns, rows) = (reach(0), reach(1));
        if columns.is_one_of(tiling.columns) & rows.is_one_of(tiling.rows) {
            return line.add(bins, (tiling, patch), columns.first, rows.first).map(|()| true);
        }
        let (left, right, way) = if from[0] <= to[0] { (from, to, 1) } else { (to, from, -1) };
        let [start, end] = [left, right].map(|end| tiling.reach(end[0], end[0]));
        // An end above the tiling is right of some of its columns but not of the whole. Ends that
        // two listed edges share cancel, wherever they are.
        for (end, height, change) in [(start, left[1], -way), (end, right[1], way)] {
            let is_above = height >> tiling.shift >= tiling.rows;
            if is_above && end.first > patch.columns.first && end.first < tiling.columns {
                let column = (end.first - 1).min(patch.columns.last);
                self.windings[patch.slot(column, patch.rows.last + 1)] += change;
            }
        }
        let slope = (right[1] - left[1]) as f64 / (right[0] - left[0]).max(1) as f64;
        let height_at = |x: i64| left[1] + ((x - left[0]) as f64 * slope) as i64;
        for column in columns.within(patch.columns).iter() {
            let walls =
                [(column << tiling.shift) - MARGIN, ((column + 1) << tiling.shift) + MARGIN];
            let enters = if walls[0] <= left[0] { left[1] } else { height_at(walls[0]) };
            let leaves = if walls[1] >= right[0] { right[1] } else { height_at(walls[1]) };
            let near = tiling.reach(enters.min(leaves), enters.max(leaves));
            if column < end.first && near.first > patch.rows.first {
                self.windings[patch.slot(column, (near.first - 1).min(patch.rows.last))] -= way;
            }
            let rows = near.within(patch.rows);
            if !bins.visit(rows.len().max(1)) {
                return Ok(false);
            }
            for row in rows.iter() {
                line.add(bins, (tiling, patch), column, row)?;
            }
        }
        Ok(true)
    }

    /// Sums the changes down each column. That gives the constants of the entries from `first` on,
    /// and the cells that the face covers.
    fn settle(
        &mut self,
        (face, constant): (u32, i32),
        first: usize,
        (tiling, patch): (&Tiling, &Patch),
        bins: &mut Bins<Entry>,
    ) {
        let width = patch.columns.len() as usize;
        let mut running = constant;
        for change in self.windings[..width].iter_mut().rev() {
            running += *change;
            *change = running;
        }
        let mut rows = self.windings.chunks_exact_mut(width);
        let mut above = rows.next().unwrap_or_default();
        for row in rows {
            row.iter_mut().zip(&*above).for_each(|(winding, above)| *winding += above);
            above = row;
        }
        for (_, entry) in &mut bins.dealt[first..] {
            entry.constant = self.windings[entry.constant as usize];
        }
        let mask = self.shape.fill_rule.mask();
        for row in patch.rows.iter() {
            let windings = &self.windings[patch.slot(patch.columns.first, row)..][..width];
            let cells = &mut bins.cells[(row * tiling.columns + patch.columns.first) as usize..];
            for (bin, winding) in cells.iter_mut().zip(windings) {
                bin.cover = bin.cover.min(if winding & mask != 0 { face } else { NONE });
            }
        }
        // A cell that lists the face is not covered by it, and was not by any lower face.
        for &(cell, _) in &bins.dealt[first..] {
            bins.cells[cell as usize].cover = bins.inherited_cover;
        }
    }

    #[inline(always)]
    fn write_group(&self, entries: &[Entry], group: &mut [i16]) {
        let (header, group) = group.split_at_mut(HEADER);
        let (blocks, corners) = group.split_at_mut(ROWS * entries.len());
        let mut constant = entries[0].constant;
        for (block, entries) in blocks.chunks_mut(BLOCK).zip(entries.chunks(WIDTH)) {
            for (lane, entry) in entries.iter().enumerate() {
                let [.., from, to] = entry.lane.map(|height| i32::from(height == DRAWN_UP));
                constant -= to - from;
                for (row, value) in entry.lane.into_iter().enumerate() {
                    block[row * entries.len() + lane] = value;
                }
            }
        }
        for (place, entry) in corners.chunks_exact_mut(2).zip(entries) {
            place.copy_from_slice(&halves(self.edges[entry.edge as usize].corner));
        }
        // The edges cannot bring a constant this large to 0, so only its parity matters.
        let bound = 2 * Self::MANY as i32;
        let constant = if constant.abs() > bound { bound + (constant & 1) } else { constant };
        let [low, high] = halves(self.face(&entries[0]));
        header.copy_from_slice(&[low, high, entries.len() as i16, constant as i16]);
    }
}

/// An edge's lane in each row of a block.
#[inline(always)]
fn encode([from, to]: [[i64; 2]; 2], normal: [f64; 2], cell: &Tiling) -> [i16; ROWS] {
    let (ends, offset) = (Ends::new([from, to], cell), line::offset_through(from, normal, cell));
    let drawn = if ends.rises_rightwards { DRAWN_UP } else { i16::MIN };
    let height = |end: [i64; 2], is_right: bool| {
        let height = ((end[1] >> (cell.shift - 15)) - (1 << 14)).clamp(-30_000, 30_000) as i16;
        std::hint::select_unpredictable(is_right, drawn, height)
    };
    [line::angle(normal), offset, height(from, ends.are_right[0]), height(to, ends.are_right[1])]
}

impl Pieces for Edges<'_> {
    type Format = Outlines;
    type Entry = Entry;

    const ENTRY_BYTES: f64 = 2.0 * (ROWS + 2) as f64;
    const CREDIT_BYTES: f64 = 72.0;
    const ROOTS_PER_PIECE: f64 = 3.0;
    const CHILDREN_PER_ENTRY: f64 = 1.0;
    const FEW: usize = 2 * WIDTH;
    const MANY: usize = 32 * WIDTH;
    const PADDING: usize = BLOCK;

    fn count(&self) -> usize {
        self.edges.len()
    }

    fn bounds(&self) -> Bounds {
        self.faces.iter().fold(Bounds::EMPTY, |all, &(_, bounds)| all.union(bounds))
    }

    fn whole(piece: usize) -> Entry {
        Entry { edge: piece as u32, ..Entry::default() }
    }

    #[inline]
    fn face(&self, entry: &Entry) -> u32 {
        self.faces[self.edges[entry.edge as usize].slot as usize].0
    }

    fn size(&self, entry: &Entry, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let ends = self.ends(entry, lattice, cell);
        let [from, to] = ends.map(|end| end.map(|axis| axis as f64 * cell.per_side()));
        let [width, height] = line::size_in_cell(from, to);
        [width, height, 0.0]
    }

    fn deal(
        &mut self,
        entries: impl Iterator<Item = Entry>,
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Entry>,
    ) -> Result<bool, NoRoom> {
        let mut entries = entries.peekable();
        while let Some(&Entry { edge, constant, .. }) = entries.peek() {
            let slot = self.edges[edge as usize].slot;
            let (face, bounds) = self.faces[slot as usize];
            let [low, high] = [bounds.min, bounds.max].map(|end| tiling.offset(lattice.spot(end)));
            let [columns, rows] = tiling.cells_near(low, high);
            let (patch, first) = (Patch { columns, rows }, bins.dealt.len());
            if !bins.visit(columns.len() * rows.len()) {
                return Ok(false);
            }
            self.windings.clear();
            self.windings.resize((columns.len() * (rows.len() + 1)) as usize, 0)?;
            while let Some(entry) = entries.next_if(|e| self.edges[e.edge as usize].slot == slot) {
                let ends = self.ends(&entry, lattice, tiling);
                if !self.deal_edge((entry, face), ends, (tiling, &patch), bins)? {
                    return Ok(false);
                }
            }
            self.settle((face, constant), first, (tiling, &patch), bins);
        }
        Ok(true)
    }

    fn write_leaf(
        &self,
        entries: &[Entry],
        cover: u32,
        leaves: &mut Buf<i16>,
    ) -> Result<(), NoRoom> {
        let slot = |entry: &Entry| self.edges[entry.edge as usize].slot;
        let mut start = leaves.len();
        for entries in entries.chunk_by(|a, b| self.faces.len() == 1 || slot(a) == slot(b)) {
            start = leaves.len();
            leaves.resize(start + HEADER + group_len(entries.len()), 0)?;
            self.write_group(entries, &mut leaves[start..]);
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
