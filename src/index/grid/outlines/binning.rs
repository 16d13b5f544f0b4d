//! The edges of some faces as the builder's pieces. Successive edges in one cell travel as a run.

use std::ops::Range;

use super::super::bins::{Bin, Bins, Entries};
use super::super::build::{Layer, LeafWriter, Pieces};
use super::super::cell::Cell;
use super::super::line;
use super::super::plan::Prices;
use super::patch::Patch;
use super::write::{Draft, Writing};
use super::{MOST_EDGES, QUICK_EDGES, ROWS};
use crate::base::cpu::prefetch;
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, Shape};

/// Successive edges of one ring.
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    /// The corner at which the first edge starts.
    pub corner: u32,
    pub len: u32,
    /// The corner at which the last edge ends, which may be the ring's first.
    pub last_corner: u32,
    /// A place in the list of faces.
    pub face: u32,
    /// The face's constant in the cell, for ends on the right that are drawn downwards.
    pub constant: i32,
}

impl Run {
    /// The corner at which one of its edges ends.
    #[inline(always)]
    pub fn after(&self, corner: u32) -> u32 {
        if corner + 1 == self.corner + self.len { self.last_corner } else { corner + 1 }
    }

    /// Its edges from one corner up to another.
    #[inline(always)]
    pub fn part(&self, corner: u32, end: u32) -> Self {
        Self { corner, len: end - corner, last_corner: self.after(end - 1), ..*self }
    }
}

pub(super) struct Face {
    pub id: u32,
    bounds: Bounds,
}

/// The corners of the faces. Runs number them by their place here.
pub(super) struct Corners<'a> {
    /// The shape's points, if it has no indices, so that its corners serve as they are.
    borrowed: &'a [Point],
    /// Otherwise the points of these faces alone, ring by ring, and the shape's number for each.
    copied: Buf<Point>,
    pub numbers: Buf<u32>,
}

impl Corners<'_> {
    #[inline(always)]
    pub fn points(&self) -> &[Point] {
        if self.borrowed.is_empty() { &self.copied } else { self.borrowed }
    }

    /// Takes in one of the shape's rings, and gives the place of its first corner.
    fn add(&mut self, shape: &Shape, ring: Range<u32>) -> Result<u32, NoRoom> {
        if !self.borrowed.is_empty() {
            return Ok(ring.start);
        }
        let first = self.numbers.len() as u32;
        for corner in ring {
            self.copied.push(shape.point(corner))?;
            self.numbers.push(corner)?;
        }
        Ok(first)
    }
}

pub(crate) struct Edges<'a> {
    pub(super) corners: Corners<'a>,
    pub(super) faces: Buf<Face>,
    /// Level 0 has the whole rings, less their edges of no length.
    pub(super) entries: Entries<Run>,
    /// The bits of a winding number of which any fills a face.
    fill_mask: i32,
    /// Scratch for each [`Patch`].
    windings: Buf<i32>,
    pub(super) draft: Draft,
}

impl<'a> Edges<'a> {
    #[inline(never)]
    pub fn new(shape: &'a Shape, solid_faces: &[u32]) -> Result<Self, NoRoom> {
        // A mesh with indices has its corners copied, so that the points of every run are side by
        // side.
        let borrowed = if shape.has_indices() { &[] } else { shape.points() };
        let mut edges = Self {
            corners: Corners { borrowed, copied: Buf::new(), numbers: Buf::new() },
            faces: Buf::new(),
            entries: Entries::new(),
            fill_mask: shape.fill_rule.mask(),
            windings: Buf::new(),
            draft: Draft::default(),
        };
        edges.add_faces(shape, solid_faces)?;
        Ok(edges)
    }

    #[inline(never)]
    fn add_faces(&mut self, shape: &Shape, solid_faces: &[u32]) -> Result<(), NoRoom> {
        self.draft.allocate()?;
        self.faces.reserve(solid_faces.len())?;
        self.entries.levels.push(Buf::new())?;
        let runs = &mut self.entries.levels[0];
        runs.reserve(solid_faces.len())?;
        for (face, &id) in (0..).zip(solid_faces) {
            // Each ring starts as one run. The constant is 0, since no edge passes over the whole
            // lattice.
            let mut bounds = Bounds::EMPTY;
            let rings = shape.face_rings(id).map(|ring| shape.ring_corners(ring));
            for corners in rings.filter(|corners| !corners.is_empty()) {
                let (len, corner) = (corners.len() as u32, self.corners.add(shape, corners)?);
                let ring = Run { corner, len, last_corner: corner, face, constant: 0 };
                let points = &self.corners.points()[corner as usize..][..len as usize];
                bounds = bounds.union(add_ring(ring, points, runs)?);
            }
            self.faces.push(Face { id, bounds })?;
        }
        Ok(())
    }

    /// Bins the runs of a parent cell face by face. False if the bins overflow.
    #[inline(always)]
    fn add_runs(&mut self, parent: Bin, layer: &Layer, bins: &mut Bins) -> Result<bool, NoRoom> {
        // The copies can stay in registers, since no store can change them.
        let Layer { lattice, tiling, level, kernels } = *layer;
        let offset = |point: Point| tiling.offset(lattice.snap(point));
        let (points, Entries { added, levels }) = (self.corners.points(), &mut self.entries);
        let (entries, mut passed) = (&levels[level - 1], parent.start as usize);
        for runs in entries[parent.entries()].chunk_by(|a, b| a.face == b.face) {
            // A face changes only the cells under its bounds, so only those are visited.
            let Face { id, bounds } = self.faces[runs[0].face as usize];
            let [columns, rows] = tiling.cells_near(offset(bounds.min), offset(bounds.max));
            if !bins.visit(columns.len() * rows.len()) {
                return Ok(false);
            }
            let mut patch = Patch::new(id, tiling, [columns, rows], &mut self.windings, added)?;
            for run in runs {
                prefetch_ahead(entries, passed, points, &self.faces);
                passed += 1;
                if !patch.add_run(run, |corner| offset(points[corner as usize]), bins)? {
                    return Ok(false);
                }
            }
            // All of a face's runs in the parent carry the same constant.
            let (constant, mask) = (runs[0].constant, self.fill_mask);
            kernels.vectorised(
                #[inline(always)]
                || patch.accumulate(constant, mask, bins),
            );
        }
        Ok(bins.visit(0))
    }
}

/// Starts loading the first points and the face of a run a little after `entries[index]`. The runs in a
/// cell come from all over a map, and the list goes on into the next cell's.
#[inline(always)]
pub(super) fn prefetch_ahead(entries: &[Run], index: usize, points: &[Point], faces: &[Face]) {
    if let Some(run) = entries.get(index + 12) {
        prefetch(points, run.corner as usize);
        prefetch(points, run.corner as usize + 4);
        prefetch(faces, run.face as usize);
    }
}

/// Cuts a ring into runs at its edges of no length, and gives the bounds of its points.
fn add_ring(ring: Run, points: &[Point], runs: &mut Buf<Run>) -> Result<Bounds, NoRoom> {
    let (mut bounds, runs_before) = (Bounds::EMPTY, runs.len());
    let (mut start, end) = (ring.corner, ring.corner + ring.len);
    for (index, &from) in points.iter().enumerate() {
        let to = *points.get(index + 1).unwrap_or(&points[0]);
        bounds = bounds.union(Bounds { min: to, max: to });
        // An edge of no length ends the run before it, and is left out.
        if (from.x == to.x) & (from.y == to.y) {
            let corner = ring.corner + index as u32;
            if start < corner {
                runs.push(ring.part(start, corner))?;
            }
            start = corner + 1;
        }
    }
    // An edge of no length matters only in a ring that is a point.
    if start < end || runs.len() == runs_before {
        runs.push(if start < end {
            ring.part(start, end)
        } else {
            ring.part(ring.corner, ring.corner + 1)
        })?;
    }
    Ok(bounds)
}

impl Pieces for Edges<'_> {
    fn prices(&self) -> &'static Prices {
        &Prices {
            piece_bytes: 2.0 * (ROWS + 2) as f64,
            split_bytes: 3.0,
            budget_bytes: 72.0,
            roots_per_piece: 3.0,
            children_per_piece: 0.6,
            few: QUICK_EDGES,
            many: MOST_EDGES,
        }
    }

    fn all(&self) -> (Bin, Bounds) {
        let runs = &self.entries.levels[0];
        let pieces = runs.iter().map(|run| run.len).sum();
        let bounds = self.faces.iter().fold(Bounds::EMPTY, |all, face| all.union(face.bounds));
        (Bin { cell: 0, start: 0, end: runs.len() as u32, pieces }, bounds)
    }

    fn face(&self, level: usize, entry: usize) -> u32 {
        self.faces[self.entries.levels[level][entry].face as usize].id
    }

    fn size(&self, cell: &Layer, rest: &mut Bin, edge: &mut u32) -> [f64; 3] {
        // Pass over the runs that end before the edge.
        let runs = &self.entries.levels[cell.level][..];
        while runs[rest.start as usize].len <= *edge {
            *edge -= runs[rest.start as usize].len;
            rest.start += 1;
        }
        let (run, points) = (runs[rest.start as usize], self.corners.points());
        let within =
            |corner: u32| cell.lattice.within(&cell.tiling, points[corner as usize]).into();
        let corner = run.corner + *edge;
        let [width, height] = line::size_in_cell(within(corner), within(run.after(corner)));
        [width, height, 0.0]
    }

    fn bin(&mut self, parent: Bin, layer: &Layer, bins: &mut Bins) -> Result<bool, NoRoom> {
        // About every other edge crosses a wall, and so starts a new run.
        let expected = parent.entries().len() + parent.pieces as usize / 2;
        self.entries.added.clear();
        self.entries.added.reserve(expected.min(bins.most_pieces))?;
        if !self.add_runs(parent, layer, bins)? {
            return Ok(false);
        }
        self.entries.sort(layer.level, bins)?;
        // The edges in a bin are the difference of two running sums, so no loop depends on its
        // length. The sums take the place of the cells in `added`, which are no longer needed.
        let (sums, mut sum) = (&mut self.entries.added[..], 0);
        for ((slot, _), run) in sums.iter_mut().zip(&self.entries.levels[layer.level]) {
            sum += run.len;
            *slot = sum;
        }
        let mut before = 0;
        for bin in bins.occupied.iter_mut() {
            let through = sums[bin.end as usize - 1].0;
            bin.pieces = through - std::mem::replace(&mut before, through);
        }
        Ok(true)
    }

    fn release_input(&mut self) {
        self.entries.release_input();
    }

    fn write_leaves(
        &mut self,
        layer: &Layer,
        bins: &[Bin],
        cells: &mut [Cell],
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        layer.kernels.run(Writing { edges: self, layer, bins, cells, leaves })
    }
}
