//! The slabs of a diagram, and the search in them.
//!
//! Points are compared by x and then by y, as if the plane were sheared a very little. So a vertical
//! edge runs from left to right, with what is truly left of it above it. The open end of a vertical
//! edge is a vertex like any other, whose y is infinite. Every other open end is beyond all the slabs.

use crate::base::{Array, plain, stored};
use crate::geom::{Coordinates, NONE, Point, are_finite, orient};
use crate::index::subdivision::{Slabs, count_points_up_to, points_up_to};

/// A part of a line between two vertices, with no vertex inside it.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Piece {
    /// Two of the caller's points on its line, the lesser first.
    pub line: [Point; 2],
    /// The faces below it and above it.
    pub faces: [u32; 2],
}

plain!(Piece { line, faces });

/// The answers in a slab that no piece gives.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct SlabFaces {
    /// The lowest face round the vertex at which the slab starts.
    pub at_vertex: u32,
    /// The face below all the slab's pieces, which fills it if it has none.
    pub bottom: u32,
}

plain!(SlabFaces { at_vertex, bottom });

#[derive(Debug)]
pub(super) struct Index {
    /// The vertex at which each slab but the first starts, in rising order.
    pub vertices: Array<Point>,
    pub slab_faces: Array<SlabFaces>,
    pub pieces: Array<Piece>,
    pub slabs: Slabs,
}

stored!(Index { vertices, slab_faces, pieces, slabs });

impl Index {
    pub fn locate(&self, query: Point) -> u32 {
        match self.slab(query) {
            Ok(slab) => self.face(slab, self.slabs.search(slab, |piece| self.side(piece, query))),
            Err(face) => face,
        }
    }

    /// [`Self::locate`] for up to `Slabs::LANES` queries.
    #[inline(never)]
    pub fn locate_together(&self, queries: &[Point], out: &mut [u32]) {
        // A query that is not finite is searched for as the origin, since comparing it could trap.
        let (mut slabs, mut finite) = ([NONE; Slabs::LANES], [Point::default(); Slabs::LANES]);
        for (place, &query) in finite.iter_mut().zip(queries).filter(|(_, query)| query.is_finite())
        {
            *place = query;
        }
        count_points_up_to(&self.vertices, &finite, &mut slabs[..queries.len()]);
        for ((slab, &query), face) in slabs.iter_mut().zip(queries).zip(&mut *out) {
            let found =
                if query.is_finite() { self.unless_vertex(*slab, query) } else { Err(NONE) };
            *slab = found.map_err(|answer| *face = answer).unwrap_or(NONE);
        }
        // The queries that still have a slab search it together.
        let found = self
            .slabs
            .search_together(slabs, &self.pieces, |lane, piece| self.side(piece, queries[lane]));
        for (lane, face) in out.iter_mut().enumerate().filter(|&(lane, _)| slabs[lane] != NONE) {
            *face = self.face(slabs[lane], found[lane]);
        }
    }

    /// The slab that holds a point; or as `Err`, the answer for one that is a vertex or is not finite.
    fn slab(&self, query: Point) -> Result<u32, u32> {
        if !query.is_finite() {
            return Err(NONE);
        }
        self.unless_vertex(points_up_to(&self.vertices, query), query)
    }

    /// A point's slab; or as `Err`, the answer if it is the vertex at which that slab starts.
    fn unless_vertex(&self, slab: u32, query: Point) -> Result<u32, u32> {
        // The first slab starts at no vertex, and its number wraps round past them all.
        match self.vertices.get((slab as usize).wrapping_sub(1)) {
            Some(&vertex) if vertex == query => Err(self.slab_faces[slab as usize].at_vertex),
            _ => Ok(slab),
        }
    }

    #[inline]
    fn side(&self, piece: u32, query: Point) -> i32 {
        let [a, b] = self.pieces[piece as usize].line;
        orient(a, b, query)
    }

    #[inline(never)]
    fn face(&self, slab: u32, place: Result<[u32; 2], u32>) -> u32 {
        let faces = |piece: u32| self.pieces[piece as usize].faces;
        match place {
            // A point on a piece is in both of its faces. Any other takes its face from the piece
            // below it.
            Err(piece) => faces(piece)[0].min(faces(piece)[1]),
            Ok([NONE, _]) => self.slab_faces[slab as usize].bottom,
            Ok([below, _]) => faces(below)[1],
        }
    }

    /// The vertices are only compared, so they may be anything.
    pub fn is_valid(&self) -> bool {
        self.slab_faces.len() == self.vertices.len() + 1
            && self.slabs.is_valid(self.slab_faces.len(), self.pieces.len())
            && self.pieces.iter().fold(true, |all, piece| all & are_finite(&piece.line))
    }
}
