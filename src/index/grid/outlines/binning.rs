//! The edges of some faces as the builder's pieces. Successive edges in one cell travel as a run.

use super::super::bins::Bins;
use super::super::build::{LeafWriter, Pieces};
use super::super::lattice::{Lattice, Tiling};
use super::super::line;
use super::patch::Patch;
use super::write::Draft;
use super::{MOST_EDGES, QUICK_EDGES, ROWS};
use crate::base::cpu::Lanes;
use crate::base::{Boxed, Buf, NoRoom};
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

pub(crate) struct Edges<'a> {
    shape: &'a Shape,
    faces: Buf<Face>,
    /// The whole rings, less their edges of no length.
    runs: Buf<Run>,
    /// Scratch for each [`Patch`].
    windings: Buf<i32>,
    draft: Boxed<Draft>,
}

impl<'a> Edges<'a> {
    pub fn new(shape: &'a Shape, solid_faces: &[u32]) -> Result<Self, NoRoom> {
        let mut faces = Buf::with_capacity(solid_faces.len())?;
        let (mut runs, point) = (Buf::with_capacity(solid_faces.len())?, shape.corner_points());
        for (face, &id) in (0..).zip(solid_faces) {
            let mut bounds = Bounds::EMPTY;
            let rings = shape.face_rings(id).map(|ring| shape.ring_corners(ring));
            for corners in rings.filter(|corners| !corners.is_empty()) {
                let (corner, len) = (corners.start, corners.end - corners.start);
                let ring = Run { corner, len, last_corner: corner, face, constant: 0 };
                let (mut start, mut from, runs_before) = (corner, point(corner), runs.len());
                for corner in corners.clone() {
                    let to = point(ring.after(corner));
                    bounds = bounds.union(Bounds { min: to, max: to });
                    if (from.x == to.x) & (from.y == to.y) {
                        if start < corner {
                            runs.push(ring.part(start, corner))?;
                        }
                        start = corner + 1;
                    }
                    from = to;
                }
                if start < corners.end {
                    runs.push(ring.part(start, corners.end))?;
                } else if runs.len() == runs_before {
                    // An edge of no length matters only in a ring that is a point.
                    runs.push(ring.part(corner, corner + 1))?;
                }
            }
            faces.push(Face { id, bounds })?;
        }
        Ok(Self { shape, faces, runs, windings: Buf::new(), draft: Draft::new()? })
    }
}

impl Pieces for Edges<'_> {
    type Entry = Run;

    const PIECE_BYTES: f64 = 2.0 * (ROWS + 2) as f64;
    const BUDGET_BYTES: f64 = 72.0;
    const ROOTS_PER_PIECE: f64 = 3.0;
    const CHILDREN_PER_PIECE: f64 = 0.6;
    const FEW: usize = QUICK_EDGES;
    const MANY: usize = MOST_EDGES;

    fn take_all(&mut self) -> (Buf<Run>, Bounds) {
        let bounds = self.faces.iter().fold(Bounds::EMPTY, |all, face| all.union(face.bounds));
        (std::mem::take(&mut self.runs), bounds)
    }

    #[inline]
    fn count(runs: &[Run]) -> usize {
        runs.iter().map(|run| run.len as usize).sum()
    }

    fn expected_entries(runs: usize, edges: usize) -> usize {
        runs + edges / 2
    }

    fn face(&self, run: &Run) -> u32 {
        self.faces[run.face as usize].id
    }

    fn size(&self, run: &Run, edge: u32, lattice: &Lattice, cell: &Tiling) -> [f64; 3] {
        let [from, to] = [run.corner + edge, run.after(run.corner + edge)]
            .map(|corner| lattice.within(cell, self.shape.point(corner)).into());
        let [width, height] = line::size_in_cell(from, to);
        [width, height, 0.0]
    }

    #[inline(always)]
    fn bin<L: Lanes>(
        &mut self,
        runs: &[Run],
        lattice: &Lattice,
        tiling: &Tiling,
        bins: &mut Bins<Run>,
    ) -> Result<bool, NoRoom> {
        let offset = |point: Point| tiling.offset(lattice.snap(point));
        let point = self.shape.corner_points();
        for runs in runs.chunk_by(|a, b| a.face == b.face) {
            let Face { id, bounds } = self.faces[runs[0].face as usize];
            let [columns, rows] = tiling.cells_near(offset(bounds.min), offset(bounds.max));
            if !bins.visit(columns.len() * rows.len()) {
                return Ok(false);
            }
            let first_entry = bins.added.len();
            let mut patch = Patch::new(id, *tiling, [columns, rows], &mut self.windings)?;
            for run in runs {
                if !patch.add_run(run, |corner| offset(point(corner)), bins)? {
                    return Ok(false);
                }
            }
            patch.accumulate(runs[0].constant, self.shape.fill_rule.mask(), first_entry, bins);
        }
        Ok(true)
    }

    #[inline(always)]
    fn write_leaf<L: Lanes>(
        &mut self,
        runs: &[Run],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        let counts = self.draft.list(runs);
        self.draft.encode::<L::Doubles>(counts.0, self.shape, lattice, cell);
        self.draft.pack::<L>(counts, runs, &self.faces, cover, leaves)
    }
}
