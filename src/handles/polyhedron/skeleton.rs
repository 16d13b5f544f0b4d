//! The true corners, edges and faces of a hull, in which coplanar triangles are merged.
//!
//! Corners are numbered in the order of their points in the input. Every list starts at its lowest
//! corner, so the result depends only on the hull and not on how it was built.

use super::quickhull::{HalfEdge, Triangulation};
use crate::base::{Buf, FrozenGroups, NoRoom, Sort, all_below, plain, stored};
use crate::geom::space::Triangle;
use crate::geom::{NONE, Point3};

/// An edge, as seen from one of its corners.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Spoke {
    pub end: u32,
    /// The face between this edge and the next.
    pub face: u32,
}

plain!(Spoke { end, face });

#[derive(Debug)]
pub(super) struct Skeleton {
    /// The corners of each face, anticlockwise from outside.
    pub faces: FrozenGroups<u32>,
    /// The edges at each corner, anticlockwise from outside.
    pub spokes: FrozenGroups<Spoke>,
}

stored!(Skeleton { faces, spokes });

/// The hull that an index is over. Fast paths take it whole, and read only the parts that they need.
pub(super) trait Surface {
    fn points(&self) -> &[Point3];

    /// The caller's index of each corner.
    fn indices(&self) -> &[u32];

    fn skeleton(&self) -> &Skeleton;
}

/// What is known about the three half-edges of a triangle.
#[derive(Clone, Copy)]
struct Sides {
    /// Whether each is a *crease*: part of a true edge, between triangles that are not coplanar.
    is_crease: [bool; 3],
    /// The true face, for a crease that has been traced.
    faces: [u32; 3],
}

struct Tracer<'a> {
    hull: &'a Triangulation<'a>,
    sides: Buf<Sides>,
    /// The number of each input point among the corners, or `NONE`.
    numbers: Buf<u32>,
}

impl Tracer<'_> {
    fn is_crease(&self, edge: HalfEdge) -> bool {
        self.sides[edge.triangle()].is_crease[edge.place()]
    }

    fn number_at(&self, edge: HalfEdge) -> u32 {
        self.numbers[self.hull.origin(edge) as usize]
    }

    /// The crease that leaves the next corner of the same true face.
    #[inline]
    fn next_in_face(&self, mut edge: HalfEdge) -> HalfEdge {
        loop {
            edge = edge.next();
            // Turn past the diagonals of the face.
            while !self.is_crease(edge) {
                edge = self.hull.twin(edge).next();
            }
            // Go straight on at a vertex in the middle of a true edge.
            if self.number_at(edge) != NONE {
                return edge;
            }
        }
    }

    /// The next crease anticlockwise round the same vertex.
    #[inline]
    fn next_at_vertex(&self, mut edge: HalfEdge) -> HalfEdge {
        loop {
            edge = self.hull.twin(edge.next().next());
            if self.is_crease(edge) {
                return edge;
            }
        }
    }
}

impl Skeleton {
    /// The skeleton of the hull of so many points, and the input index of each corner.
    pub fn of_solid(hull: &Triangulation<'_>, points: usize) -> Result<(Self, Buf<u32>), NoRoom> {
        // Step 1: find the creases, and count those at each vertex.
        let blank = Sides { is_crease: [false; 3], faces: [NONE; 3] };
        let mut sides = Buf::filled(blank, hull.capacity())?;
        let mut numbers = Buf::filled(0_u32, points)?;
        let (mut leaving, mut creases) = (Buf::filled(HalfEdge::NONE, points)?, 0);
        for triangle in hull.triangles() {
            for edge in [0, 1, 2].map(|place| HalfEdge::new(triangle, place)) {
                let twin = hull.twin(edge);
                if triangle < twin.triangle()
                    && hull.side(triangle, hull.origin(twin.next().next())) != 0
                {
                    for half in [edge, twin] {
                        sides[half.triangle()].is_crease[half.place()] = true;
                        numbers[hull.origin(half) as usize] += 1;
                        leaving[hull.origin(half) as usize] = half;
                    }
                    creases += 2;
                }
            }
        }

        // Step 2: a corner has three or more. A vertex inside an edge has two, and one inside a
        // face has none.
        let mut indices = Buf::with_capacity(hull.capacity() / 2 + 2)?;
        for (index, number) in (0..).zip(numbers.iter_mut()) {
            if std::mem::replace(number, NONE) >= 3 {
                *number = indices.len() as u32;
                indices.push(index)?;
            }
        }

        // Step 3: go round each corner in turn. A face is traced when it is first met, which is at
        // its lowest corner.
        let mut tracer = Tracer { hull, sides, numbers };
        let (mut spokes, mut corners) =
            (Buf::with_capacity(creases)?, Buf::with_capacity(creases)?);
        let mut spoke_starts = Buf::with_capacity(indices.len() + 1)?;
        let mut face_starts = Buf::with_capacity(2 * indices.len())?;
        let mut fan: Buf<(u32, HalfEdge)> = Buf::with_capacity(16)?;
        for &index in &indices {
            let (mut edge, mut lowest) = (leaving[index as usize], (NONE, 0));
            fan.clear();
            while fan.first().is_none_or(|first| first.1 != edge) {
                let end = tracer.number_at(tracer.next_in_face(edge));
                lowest = lowest.min((end, fan.len()));
                fan.push((end, edge))?;
                edge = tracer.next_at_vertex(edge);
            }
            spoke_starts.push(spokes.len() as u32)?;
            for &(end, first) in fan[lowest.1..].iter().chain(&fan[..lowest.1]) {
                let (mut edge, new) = (first, face_starts.len() as u32);
                if tracer.sides[first.triangle()].faces[first.place()] == NONE {
                    face_starts.push(corners.len() as u32)?;
                }
                while let face @ &mut NONE = &mut tracer.sides[edge.triangle()].faces[edge.place()]
                {
                    *face = new;
                    corners.push(tracer.number_at(edge))?;
                    edge = tracer.next_in_face(edge);
                }
                let face = tracer.sides[first.triangle()].faces[first.place()];
                spokes.push(Spoke { end, face })?;
            }
        }
        debug_assert_eq!(indices.len() + face_starts.len(), spokes.len() / 2 + 2, "Euler");
        spoke_starts.push(spokes.len() as u32)?;
        face_starts.push(corners.len() as u32)?;
        let faces = FrozenGroups::from_runs(face_starts, corners)?;
        Ok((Self { faces, spokes: FrozenGroups::from_runs(spoke_starts, spokes)? }, indices))
    }

    /// The same for a flat hull, given the input indices of its corners in order round it. A polygon
    /// has a face on each side. A segment, a point and nothing have no faces.
    pub fn of_flat(mut ring: Buf<u32>) -> Result<(Self, Buf<u32>), NoRoom> {
        let mut indices = Buf::from_slice(&ring)?;
        indices.quicksort();
        for index in ring.iter_mut() {
            *index = indices.partition_point(|other| other < index) as u32;
        }
        // The first face goes from corner 0 to the lower of its neighbours.
        let (count, first) = (ring.len(), ring.iter().position(|&corner| corner == 0));
        ring.rotate_left(first.unwrap_or(0));
        if count > 2 && ring[1] > ring[count - 1] {
            ring[1..].reverse();
        }
        let degree = count.saturating_sub(1).min(2);
        let mut spokes = Buf::filled(Spoke { end: 0, face: 0 }, degree * count)?;
        let face_count = if count > 2 { 2 } else { 0 };
        let mut corners = Buf::filled(0, face_count * count)?;
        for (face, step) in [1, count.saturating_sub(1)].into_iter().enumerate().take(degree) {
            for (place, &corner) in ring.iter().enumerate() {
                spokes[corner as usize * degree + face] =
                    Spoke { end: ring[(place + step) % count], face: face as u32 };
                if face_count > 0 {
                    corners[face * count + [place, (count - place) % count][face]] = corner;
                }
            }
        }
        let starts =
            |runs: usize, len: usize| Buf::collect((0..runs + 1).map(|i| (i * len) as u32));
        let faces = FrozenGroups::from_runs(starts(face_count, count)?, corners)?;
        let spokes = FrozenGroups::from_runs(starts(count, degree)?, spokes)?;
        Ok((Self { faces, spokes }, indices))
    }

    /// Three corners that span the face's plane.
    #[inline]
    pub fn triangle(&self, points: &[Point3], face: u32) -> Triangle {
        let corners = self.faces.of(face);
        [0, 1, 2].map(|place| points[corners[place] as usize])
    }

    pub fn is_valid(&self, corner_count: usize) -> bool {
        let face_count = self.faces.key_count();
        // Only the spokes of a segment have no face.
        let is_linked = |spoke: &Spoke| {
            (spoke.end as usize) < corner_count && (spoke.face as usize) < face_count.max(1)
        };
        self.faces.is_valid(face_count)
            && self.spokes.is_valid(corner_count)
            && all_below(&self.faces.items, corner_count)
            && self.spokes.items.iter().all(is_linked)
            && (0..face_count as u32).all(|face| self.faces.span(face).len() >= 3)
    }
}
