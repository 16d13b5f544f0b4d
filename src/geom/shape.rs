//! Validated rings and faces: the input of every polygon and mesh method.
//!
//! A *corner* is a position in the ring list, and numbers the edge that starts there. A *face* is a
//! dense id; ids have the order of the caller's face numbers. An array that would hold the identity
//! stays empty, so a triangle mesh costs only its vertices and indices.

use std::ops::Range;

use super::{Coordinates, NONE, Point, Probe, Winding, check_points, orient};
use crate::base::{
    Buf, ElementKind, Error, FillRule, MAX_CORNERS, Result, check_count, check_limit,
};

/// How the ring list divides into rings.
pub(crate) enum RingSizes {
    /// Every ring has this many corners, which is not 0.
    Each(u32),
    Listed(Buf<u32>),
}

impl RingSizes {
    /// As a mesh's caller gives them: the list if there is one, else one size, where 0 means 3.
    pub fn new(listed: Option<Buf<u32>>, each: u32) -> Self {
        listed.map_or(Self::Each(if each == 0 { 3 } else { each }), Self::Listed)
    }
}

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
    points: Buf<Point>,
    /// The vertex of each corner.
    vertices: Buf<u32>,
    /// The first corner of each ring, then the corner count; empty if all have `ring_size`.
    ring_starts: Buf<u32>,
    /// Rings in the order of their faces.
    grouped_rings: Buf<u32>,
    /// Where each face starts in `grouped_rings`, then the ring count.
    face_starts: Buf<u32>,
    face_numbers: Buf<u32>,
    /// The caller's number for the edge at each corner, where the caller gave edges and not rings.
    edge_numbers: Buf<u32>,
    ring_size: u32,
    corner_count: u32,
    ring_count: u32,
    is_polygon: bool,
    pub fill_rule: FillRule,
}

impl Shape {
    /// One face made of all the rings. Without sizes there is one ring.
    pub fn polygon(
        points: Buf<Point>,
        ring_sizes: Option<Buf<u32>>,
        fill_rule: FillRule,
    ) -> Result<Self> {
        let one_ring = || RingSizes::Each(points.len().max(1) as u32);
        let sizes = ring_sizes.map_or_else(one_ring, RingSizes::Listed);
        let mut shape = Self::mesh(points, None, sizes, None, fill_rule)?;
        shape.is_polygon = true;
        Ok(shape)
    }

    /// Without indices the corners are the points in order; without `ring_faces` ring i is face i.
    pub fn mesh(
        points: Buf<Point>,
        indices: Option<Buf<u32>>,
        ring_sizes: RingSizes,
        ring_faces: Option<&[u32]>,
        fill_rule: FillRule,
    ) -> Result<Self> {
        check_points(&points)?;
        let corner_count = indices.as_ref().map_or(points.len(), |indices| indices.len());
        check_limit(corner_count, MAX_CORNERS)?;
        let vertices = indices.unwrap_or_default();
        if let Some(corner) = vertices.iter().position(|&vertex| vertex as usize >= points.len()) {
            return Err(Error::argument("indices[{}] is {}, but there are {} vertices")
                .naming(ElementKind::Edge, [corner as u32])
                .with([corner, vertices[corner] as usize, points.len()]));
        }
        let mut shape = Self {
            points,
            vertices,
            ring_starts: Buf::new(),
            grouped_rings: Buf::new(),
            face_starts: Buf::new(),
            face_numbers: Buf::new(),
            edge_numbers: Buf::new(),
            ring_size: 0,
            corner_count: corner_count as u32,
            ring_count: 0,
            is_polygon: false,
            fill_rule,
        };
        shape.divide_into_rings(ring_sizes)?;
        if let Some(ring_faces) = ring_faces {
            shape.group_into_faces(ring_faces)?;
        }
        Ok(shape)
    }

    fn divide_into_rings(&mut self, sizes: RingSizes) -> Result<()> {
        match sizes {
            RingSizes::Each(size) => {
                (self.ring_size, self.ring_count) = (size, self.corner_count / size);
                check_count(self.ring_count as usize)?;
                if !self.corner_count.is_multiple_of(size) {
                    return Err(Error::argument(
                        "ring {} is cut short: {} corners do not make rings of {}",
                    )
                    .naming(ElementKind::Ring, [self.ring_count])
                    .with([self.ring_count, self.corner_count, size]));
                }
            }
            RingSizes::Listed(sizes) => {
                check_count(sizes.len())?;
                check_ring_sizes(sizes.iter().copied(), self.corner_count as usize)?;
                self.ring_count = sizes.len() as u32;
                if sizes.iter().all(|&size| size == sizes[0]) {
                    self.ring_size = sizes.first().copied().unwrap_or(0);
                } else {
                    self.ring_starts = Buf::filled(0, sizes.len() + 1)?;
                    for (ring, size) in sizes.iter().enumerate() {
                        self.ring_starts[ring + 1] = self.ring_starts[ring] + size;
                    }
                }
            }
        }
        Ok(())
    }

    fn group_into_faces(&mut self, ring_faces: &[u32]) -> Result<()> {
        if ring_faces.len() != self.ring_count as usize {
            return Err(Error::argument("ring_faces has {} entries, but there are {} rings")
                .with([ring_faces.len(), self.ring_count as usize]));
        }
        if let Some(ring) = ring_faces.iter().position(|&number| number == NONE) {
            return Err(Error::argument("ring {} has POLYLOC_NONE as its face number")
                .naming(ElementKind::Ring, [ring as u32]));
        }
        let mut rings = Buf::collect(0..self.ring_count)?;
        rings.sort_unstable_by_key(|&ring| (ring_faces[ring as usize], ring));
        let (mut starts, mut numbers) = (Buf::new(), Buf::new());
        for (position, &ring) in (0..).zip(&rings) {
            if numbers.last() != Some(&ring_faces[ring as usize]) {
                numbers.push(ring_faces[ring as usize])?;
                starts.push(position)?;
            }
        }
        starts.push(self.ring_count)?;
        let unless_identity = |values: &[u32]| {
            let is_identity = (0..).zip(values).all(|(index, &value)| index == value);
            Buf::from_slice(if is_identity { &[] } else { values })
        };
        self.grouped_rings = unless_identity(&rings)?;
        self.face_starts = unless_identity(&starts)?;
        self.face_numbers = unless_identity(&numbers)?;
        Ok(())
    }

    pub fn with_edge_numbers(self, edge_numbers: Buf<u32>) -> Self {
        Self { edge_numbers, ..self }
    }

    pub fn is_polygon(&self) -> bool {
        self.is_polygon
    }

    /// Whether face i is the triangle of corners 3i to 3i + 2.
    #[inline]
    pub fn is_plain_triangles(&self) -> bool {
        let is_ungrouped = self.grouped_rings.is_empty() && self.face_starts.is_empty();
        self.ring_size == 3 && is_ungrouped && !self.is_polygon
    }

    /// The caller's vertices, used by a ring or not.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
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
        match self.face_starts.len() {
            _ if self.is_polygon => 1,
            0 => self.ring_count,
            len => len as u32 - 1,
        }
    }

    #[inline]
    pub fn vertex(&self, corner: u32) -> u32 {
        mapped(&self.vertices, corner)
    }

    #[inline]
    pub fn point(&self, corner: u32) -> Point {
        self.points[self.vertex(corner) as usize]
    }

    /// The caller's number for a face; `NONE` stays `NONE`.
    #[inline]
    pub fn face_number(&self, face: u32) -> u32 {
        mapped(&self.face_numbers, face)
    }

    /// The face that has one of the caller's numbers. O(log faces).
    pub fn numbered_face(&self, number: u32) -> Option<u32> {
        match self.face_numbers.is_empty() {
            true => (number < self.face_count()).then_some(number),
            false => self.face_numbers.binary_search(&number).ok().map(|face| face as u32),
        }
    }

    /// The caller's number for the edge that starts at a corner.
    #[inline]
    pub fn edge_number(&self, corner: u32) -> u32 {
        mapped(&self.edge_numbers, corner)
    }

    /// [`Self::face_number`] for each face, in place.
    pub fn number_faces(&self, faces: &mut [u32]) {
        if !self.face_numbers.is_empty() {
            faces.iter_mut().for_each(|face| *face = self.face_number(*face));
        }
    }

    #[inline]
    pub fn ring_corners(&self, ring: u32) -> Range<u32> {
        match self.ring_starts.get(ring as usize..ring as usize + 2) {
            Some(starts) => starts[0]..starts[1],
            None => ring * self.ring_size..(ring + 1) * self.ring_size,
        }
    }

    /// O(log rings).
    #[inline]
    pub fn ring_of(&self, corner: u32) -> u32 {
        match self.ring_starts.len() {
            0 => corner / self.ring_size,
            _ => self.ring_starts.partition_point(|&start| start <= corner) as u32 - 1,
        }
    }

    #[inline]
    pub fn face_rings(&self, face: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        let positions = match self.is_polygon {
            true => 0..self.ring_count,
            false => mapped(&self.face_starts, face)..mapped(&self.face_starts, face + 1),
        };
        positions.map(|position| mapped(&self.grouped_rings, position))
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
        let mut points = self.face_points(face);
        let Some(first) = points.next() else { return true };
        !self.is_polygon
            && points
                .find(|&point| point != first)
                .is_none_or(|second| points.all(|point| orient(first, second, point) == 0))
    }

    /// The faces that are not void, lowest first.
    pub fn solid_faces(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.face_count()).filter(|&face| !self.is_void(face))
    }

    /// The edges of the faces that are not void.
    pub fn solid_edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.solid_faces().flat_map(|face| self.face_edges(face))
    }

    /// The crossing test over all of a face's rings.
    #[inline]
    pub fn winding(&self, face: u32, query: Point) -> Winding {
        let mut winding = Winding::default();
        for ring in self.face_rings(face) {
            winding.add_ring(self.ring_corners(ring).map(|corner| self.point(corner)), query);
        }
        winding
    }

    /// Method SCAN: the crossing test on every face in turn.
    pub fn scan(&self, query: Point) -> Probe {
        let mut probe = Probe::NOTHING;
        if query.is_finite() {
            for face in 0..self.face_count() {
                let winding = self.winding(face, query);
                let is_hit = winding != Winding::default() && !self.is_void(face);
                if is_hit && probe.include(face, winding, self.fill_rule) {
                    break;
                }
            }
        }
        probe
    }

    pub fn memory(&self) -> usize {
        let arrays = [
            &self.vertices,
            &self.ring_starts,
            &self.grouped_rings,
            &self.face_starts,
            &self.face_numbers,
            &self.edge_numbers,
        ];
        self.points.memory() + arrays.map(Buf::memory).iter().sum::<usize>()
    }
}

/// Reads an array that is left empty when it is the identity.
#[inline]
fn mapped(values: &[u32], index: u32) -> u32 {
    values.get(index as usize).copied().unwrap_or(index)
}

/// Refuses ring sizes that do not add up to the number of corners.
pub(crate) fn check_ring_sizes(
    sizes: impl Iterator<Item = u32>,
    corner_count: usize,
) -> Result<()> {
    let mut total = 0_u64;
    for (ring, size) in (0..).zip(sizes) {
        total += u64::from(size);
        if total > corner_count as u64 {
            return Err(Error::argument("ring {} ends after {} corners, but there are only {}")
                .naming(ElementKind::Ring, [ring])
                .with([u64::from(ring), total, corner_count as u64]));
        }
    }
    if total < corner_count as u64 {
        return Err(Error::argument("the ring sizes add up to {}, but there are {} corners")
            .with([total, corner_count as u64]));
    }
    Ok(())
}
