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
    /// A crease that leaves each input point, if any does.
    leaving: Buf<HalfEdge>,
    /// The creases round the current corner, each with the corner that it leads to.
    fan: Buf<(u32, HalfEdge)>,
}

/// A skeleton that is being written. The starts lack their last entry.
#[derive(Default)]
struct Lists {
    spoke_starts: Buf<u32>,
    spokes: Buf<Spoke>,
    face_starts: Buf<u32>,
    corners: Buf<u32>,
}

impl Lists {
    #[inline(never)]
    fn reserve(&mut self, corners: usize, half_edges: usize) -> Result<(), NoRoom> {
        self.spoke_starts.reserve(corners + 1)?;
        self.spokes.reserve(half_edges)?;
        self.face_starts.reserve(2 * corners + 1)?;
        self.corners.reserve(half_edges)
    }

    #[inline(never)]
    fn finish(mut self) -> Result<Skeleton, NoRoom> {
        self.spoke_starts.push(self.spokes.len() as u32)?;
        self.face_starts.push(self.corners.len() as u32)?;
        let faces = FrozenGroups::from_runs(self.face_starts, self.corners)?;
        Ok(Skeleton { faces, spokes: FrozenGroups::from_runs(self.spoke_starts, self.spokes)? })
    }
}

impl<'a> Tracer<'a> {
    fn new(hull: &'a Triangulation<'a>, points: usize) -> Result<Self, NoRoom> {
        let blank = Sides { is_crease: [false; 3], faces: [NONE; 3] };
        Ok(Self {
            hull,
            sides: Buf::filled(blank, hull.capacity())?,
            numbers: Buf::filled(0, points)?,
            leaving: Buf::filled(HalfEdge::NONE, points)?,
            fan: Buf::with_capacity(16)?,
        })
    }

    /// Marks the creases, numbers the corners and lists their input indices. Returns how many
    /// half-edges are creases.
    #[inline(never)]
    fn find_corners(&mut self, indices: &mut Buf<u32>) -> Result<usize, NoRoom> {
        // An edge is a crease if the triangle across it leaves its plane. Each is seen once, from
        // its lower triangle. For now a point's number counts the creases that leave it.
        let (hull, mut creases) = (self.hull, 0);
        for triangle in hull.triangles() {
            for edge in [0, 1, 2].map(|place| HalfEdge::new(triangle, place)) {
                let twin = hull.twin(edge);
                if triangle < twin.triangle()
                    && hull.side(triangle, hull.origin(twin.next().next())) != 0
                {
                    for half in [edge, twin] {
                        self.sides[half.triangle()].is_crease[half.place()] = true;
                        self.numbers[hull.origin(half) as usize] += 1;
                        self.leaving[hull.origin(half) as usize] = half;
                    }
                    creases += 2;
                }
            }
        }
        // A corner has three or more. A vertex inside an edge has two, and one inside a face has none.
        indices.reserve(hull.capacity() / 2 + 2)?;
        for (index, number) in (0..).zip(self.numbers.iter_mut()) {
            if std::mem::replace(number, NONE) >= 3 {
                *number = indices.len() as u32;
                indices.push(index)?;
            }
        }
        Ok(creases)
    }

    /// Lists the spokes of the corner at an input index, and the faces there that are new.
    #[inline(never)]
    fn go_round(&mut self, index: u32, lists: &mut Lists) -> Result<(), NoRoom> {
        // Step 1: collect its creases, and note the one that leads to the lowest corner.
        let (mut edge, mut lowest) = (self.leaving[index as usize], (NONE, 0));
        self.fan.clear();
        while self.fan.first().is_none_or(|first| first.1 != edge) {
            let end = self.number_at(self.next_in_face(edge));
            lowest = lowest.min((end, self.fan.len()));
            self.fan.push((end, edge))?;
            edge = self.next_at_vertex(edge);
        }
        // Step 2: from that one on, each becomes a spoke with the face on its left.
        lists.spoke_starts.push(lists.spokes.len() as u32)?;
        for &(end, first) in self.fan[lowest.1..].iter().chain(&self.fan[..lowest.1]) {
            let mut face = self.sides[first.triangle()].faces[first.place()];
            if face == NONE {
                // The face is new, so follow its creases round until they come back to this one.
                face = lists.face_starts.len() as u32;
                lists.face_starts.push(lists.corners.len() as u32)?;
                let mut edge = first;
                while let mark @ &mut NONE = &mut self.sides[edge.triangle()].faces[edge.place()] {
                    *mark = face;
                    lists.corners.push(self.number_at(edge))?;
                    edge = self.next_in_face(edge);
                }
            }
            lists.spokes.push(Spoke { end, face })?;
        }
        Ok(())
    }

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
            // The edge before this one in its triangle arrives at the vertex, so its twin leaves
            // it.
            edge = self.hull.twin(edge.next().next());
            if self.is_crease(edge) {
                return edge;
            }
        }
    }
}

impl Skeleton {
    /// The skeleton of the hull of so many points, and the input index of each corner.
    #[inline(never)]
    pub fn of_solid(hull: &Triangulation<'_>, points: usize) -> Result<(Self, Buf<u32>), NoRoom> {
        // Step 1: find the creases, and from them the corners.
        let (mut tracer, mut indices) = (Tracer::new(hull, points)?, Buf::new());
        let creases = tracer.find_corners(&mut indices)?;

        // Step 2: go round each corner in turn. A face is traced when it is first met, which is at
        // its lowest corner.
        let mut lists = Lists::default();
        lists.reserve(indices.len(), creases)?;
        for &index in &indices {
            tracer.go_round(index, &mut lists)?;
        }
        Ok((lists.finish()?, indices))
    }

    /// The same for a flat hull, given the input indices of its corners in order round it. A polygon
    /// has a face on each side. A segment, a point and nothing have no faces.
    #[inline(never)]
    pub fn of_flat(mut ring: Buf<u32>) -> Result<(Self, Buf<u32>), NoRoom> {
        // Step 1: number the corners in the order of their indices.
        let mut indices = Buf::from_slice(&ring)?;
        indices.quicksort();
        for index in ring.iter_mut() {
            *index = indices.partition_point(|other| other < index) as u32;
        }
        let (count, mut places) = (ring.len(), Buf::filled(0, ring.len())?);
        ring.iter().enumerate().for_each(|(place, &corner)| places[corner as usize] = place);

        // Step 2: the two faces go opposite ways round the ring, the first from corner 0 to the
        // lower of its neighbours. A step back is as good as all but one forward.
        let first = places.first().copied().unwrap_or(0);
        let mut steps = [1, count.saturating_sub(1)];
        if count > 2 && ring[(first + 1) % count] > ring[(first + count - 1) % count] {
            steps.reverse();
        }
        // A segment's two ways round are one, and a point has none.
        let steps = &steps[..count.saturating_sub(1).min(2)];
        let mut lists = Lists::default();
        lists.reserve(count, steps.len() * count)?;
        for &step in if count > 2 { steps } else { &[] } {
            lists.face_starts.push(lists.corners.len() as u32)?;
            let mut place = first;
            for _ in 0..count {
                lists.corners.push(ring[place])?;
                place = (place + step) % count;
            }
        }

        // Step 3: each corner has a spoke to its successor in each face.
        for &place in &places {
            lists.spoke_starts.push(lists.spokes.len() as u32)?;
            for (face, step) in (0..).zip(steps) {
                lists.spokes.push(Spoke { end: ring[(place + step) % count], face })?;
            }
        }
        Ok((lists.finish()?, indices))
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
        // Queries take a face's first three corners without a check.
        self.faces.is_valid(face_count)
            && self.spokes.is_valid(corner_count)
            && all_below(&self.faces.items, corner_count)
            && self.spokes.items.iter().all(is_linked)
            && (0..face_count as u32).all(|face| self.faces.span(face).len() >= 3)
    }
}
