//! Validated rings and faces: the input of every polygon and mesh method.
//!
//! A *corner* is a position in the ring list, and numbers the edge that starts there. A *face* is a
//! dense id; ids have the order of the caller's face numbers. An array that would hold the identity
//! stays empty, so a triangle mesh costs only its vertices and indices.

mod build;
mod check;
mod saving;
mod scan;

use std::ops::Range;

use super::{Bounds, NONE, Point, orient};
use crate::base::cpu::prefetch;
use crate::base::{Array, Boxed, Buf, FillRule, NoRoom};
pub(crate) use build::{RingSizes, check_ring_sizes};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub from: Point,
    pub to: Point,
    /// The corner at `from`.
    pub corner: u32,
    /// The corner at `to`.
    pub next_corner: u32,
}

#[derive(Debug)]
pub(crate) struct Shape {
    points: Array<Point>,
    /// A polygon whose rings are all of one size has none, which keeps a small handle small.
    tables: Option<Boxed<Tables>>,
    ring_size: u32,
    corner_count: u32,
    ring_count: u32,
    is_polygon: bool,
    /// Whether there are `face_numbers`. A query reads this sooner than it could find the tables.
    is_renumbered: bool,
    pub fill_rule: FillRule,
}

#[derive(Debug, Default)]
struct Tables {
    /// The vertex of each corner.
    vertices: Array<u32>,
    /// The first corner of each ring, then the corner count; empty if all have `ring_size`.
    ring_starts: Array<u32>,
    /// Rings in the order of their faces.
    grouped_rings: Array<u32>,
    /// Where each face starts in `grouped_rings`, then the ring count.
    face_starts: Array<u32>,
    face_numbers: Array<u32>,
    /// The caller's number for the edge at each corner, where the caller gave edges and not rings.
    edge_numbers: Array<u32>,
}

static NO_TABLES: Tables = Tables {
    vertices: Array::new(),
    ring_starts: Array::new(),
    grouped_rings: Array::new(),
    face_starts: Array::new(),
    face_numbers: Array::new(),
    edge_numbers: Array::new(),
};

impl Shape {
    #[inline(always)]
    fn tables(&self) -> &Tables {
        self.tables.as_deref().unwrap_or(&NO_TABLES)
    }

    #[inline]
    pub fn is_polygon(&self) -> bool {
        self.is_polygon
    }

    /// Whether corners name their vertices, and are not simply the vertices in order.
    #[allow(dead_code, reason = "not every index asks")]
    pub fn has_indices(&self) -> bool {
        !self.tables().vertices.is_empty()
    }

    /// Whether face i is the triangle of corners 3i to 3i + 2.
    #[inline]
    pub fn is_plain_triangles(&self) -> bool {
        let is_ungrouped =
            self.tables().grouped_rings.is_empty() && self.tables().face_starts.is_empty();
        self.ring_size == 3 && is_ungrouped && !self.is_polygon
    }

    /// Each face's vertices, if the faces are plain triangles that have indices. Otherwise empty.
    pub fn indexed_triangles(&self) -> &[[u32; 3]] {
        if self.is_plain_triangles() { self.tables().vertices.as_chunks().0 } else { &[] }
    }

    /// The caller's vertices, used by a ring or not.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The bounds of [`Self::points`].
    #[inline]
    pub fn bounds(&self) -> Bounds {
        // Two boxes grow side by side, so that neither waits for the other.
        let (pairs, odd) = self.points.as_chunks::<2>();
        let grown = |bounds: Bounds, point| bounds.union(Bounds { min: point, max: point });
        let start = [Bounds::of(odd.iter().copied()); 2];
        let [first, second] =
            pairs.iter().fold(start, |[a, b], &[p, q]| [grown(a, p), grown(b, q)]);
        first.union(second)
    }

    #[inline]
    pub fn corner_count(&self) -> u32 {
        self.corner_count
    }

    #[inline]
    pub fn ring_count(&self) -> u32 {
        self.ring_count
    }

    #[inline]
    pub fn face_count(&self) -> u32 {
        match self.tables().face_starts.len() {
            _ if self.is_polygon => 1,
            0 => self.ring_count,
            len => len as u32 - 1,
        }
    }

    #[inline]
    pub fn vertex(&self, corner: u32) -> u32 {
        mapped(&self.tables().vertices, corner)
    }

    #[inline]
    pub fn point(&self, corner: u32) -> Point {
        self.points[self.vertex(corner) as usize]
    }

    /// [`Self::point`] for a hot loop, which then need not find the arrays again and again.
    #[inline(always)]
    pub fn corner_points(&self) -> impl Fn(u32) -> Point + Copy {
        let (points, vertices) = (&self.points[..], &self.tables().vertices[..]);
        #[inline(always)]
        move |corner| points[mapped(vertices, corner) as usize]
    }

    /// The face, or `NONE` if the shape has no such face, as an index from forged bytes may claim.
    #[inline(always)]
    pub fn existing_face(&self, face: u32) -> u32 {
        if face < self.face_count() { face } else { NONE }
    }

    /// The caller's number for a face; `NONE` stays `NONE`.
    #[inline]
    pub fn face_number(&self, face: u32) -> u32 {
        if self.is_renumbered { mapped(&self.tables().face_numbers, face) } else { face }
    }

    /// [`Self::face_number`] for a hot loop.
    #[inline(always)]
    pub fn face_numbering(&self) -> impl Fn(u32) -> u32 + Copy {
        let numbers = &self.tables().face_numbers[..];
        move |face| mapped(numbers, face)
    }

    /// The face that has one of the caller's numbers. O(log faces).
    pub fn numbered_face(&self, number: u32) -> Option<u32> {
        match self.tables().face_numbers.is_empty() {
            true => (number < self.face_count()).then_some(number),
            false => self.tables().face_numbers.binary_search(&number).ok().map(|face| face as u32),
        }
    }

    /// The caller's number for the edge that starts at a corner.
    #[inline]
    pub fn edge_number(&self, corner: u32) -> u32 {
        mapped(&self.tables().edge_numbers, corner)
    }

    /// [`Self::face_number`] for each face, in place.
    pub fn number_faces(&self, faces: &mut [u32]) {
        if self.is_renumbered {
            let number = self.face_numbering();
            faces.iter_mut().for_each(|face| *face = number(*face));
        }
    }

    #[inline]
    pub fn ring_corners(&self, ring: u32) -> Range<u32> {
        match self.tables().ring_starts.get(ring as usize..ring as usize + 2) {
            Some(starts) => starts[0]..starts[1],
            None => ring * self.ring_size..(ring + 1) * self.ring_size,
        }
    }

    /// O(log rings).
    #[inline]
    pub fn ring_of(&self, corner: u32) -> u32 {
        // Empty rings share their start with the next, so the last that starts in time is meant.
        match self.tables().ring_starts.len() {
            0 => corner / self.ring_size,
            _ => self.tables().ring_starts.partition_point(|&start| start <= corner) as u32 - 1,
        }
    }

    #[inline]
    pub fn face_rings(&self, face: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        // A polygon's one face has all the rings, without a table to say so.
        let positions = match self.is_polygon {
            true => 0..self.ring_count,
            false => {
                mapped(&self.tables().face_starts, face)
                    ..mapped(&self.tables().face_starts, face + 1)
            }
        };
        positions.map(|position| mapped(&self.tables().grouped_rings, position))
    }

    #[inline]
    pub fn face_points(&self, face: u32) -> impl Iterator<Item = Point> + Clone {
        self.face_rings(face)
            .flat_map(|ring| self.ring_corners(ring))
            .map(|corner| self.point(corner))
    }

    /// O(log rings).
    #[inline]
    pub fn edge(&self, corner: u32) -> Edge {
        self.edge_in(&self.ring_corners(self.ring_of(corner)), corner)
    }

    #[inline]
    fn edge_in(&self, ring: &Range<u32>, corner: u32) -> Edge {
        let next_corner = if corner + 1 == ring.end { ring.start } else { corner + 1 };
        Edge { from: self.point(corner), to: self.point(next_corner), corner, next_corner }
    }

    /// One edge for each corner, those of no length included.
    #[inline]
    pub fn ring_edges(&self, ring: u32) -> impl Iterator<Item = Edge> + Clone {
        let corners = self.ring_corners(ring);
        corners.clone().map(move |corner| self.edge_in(&corners, corner))
    }

    #[inline]
    pub fn face_edges(&self, face: u32) -> impl Iterator<Item = Edge> + Clone {
        self.face_rings(face).flat_map(|ring| self.ring_edges(ring))
    }

    /// Whether the face holds nothing, not even its edges: a mesh's face with all its vertices on
    /// one line. A flat polygon keeps its boundary.
    pub fn is_void(&self, face: u32) -> bool {
        if self.is_plain_triangles() {
            let point = self.corner_points();
            return orient(point(3 * face), point(3 * face + 1), point(3 * face + 2)) == 0;
        }
        if self.is_polygon {
            return self.corner_count == 0;
        }
        // The first two distinct vertices fix the line, and any vertex off it gives the face area.
        let mut line: Option<(Point, Point)> = None;
        for ring in self.face_rings(face) {
            for point in self.ring_corners(ring).map(self.corner_points()) {
                match line {
                    None => line = Some((point, point)),
                    Some((first, second)) if first == second => line = Some((first, point)),
                    Some((first, second)) if orient(first, second, point) != 0 => return false,
                    Some(_) => {}
                }
            }
        }
        true
    }

    /// The faces that are not void, lowest first.
    pub fn solid_faces(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.face_count()).filter(|&face| !self.is_void(face))
    }

    /// [`Self::solid_faces`] as a list.
    #[inline(never)]
    pub fn list_solid_faces(&self) -> Result<Buf<u32>, NoRoom> {
        const AHEAD: usize = 24;
        let mut faces = Buf::with_capacity(self.face_count() as usize)?;
        let triangles = self.indexed_triangles();
        for face in 0..self.face_count() {
            // Vertices come in no order, so those of a triangle further on are fetched meanwhile.
            for &vertex in triangles.get(face as usize + AHEAD).into_iter().flatten() {
                prefetch(&self.points, vertex as usize);
            }
            if !self.is_void(face) {
                faces.push(face)?;
            }
        }
        Ok(faces)
    }
}

/// Reads an array that is left empty when it is the identity.
#[inline]
fn mapped(values: &[u32], index: u32) -> u32 {
    values.get(index as usize).copied().unwrap_or(index)
}
