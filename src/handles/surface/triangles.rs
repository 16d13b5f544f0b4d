//! The triangles of all the faces, each linked to those with which it shares a side.

use std::ops::Range;

use super::triangle::{NEXT, Triangle, clamp, ground};
use super::triangulate::Triangulator;
use crate::base::{Array, Buf, Groups, NoRoom, Result, Sort, is_partition, plain, stored};
use crate::geom::{Point, Point3, Shape, are_finite, sort_points};

/// What lies beyond a side of a triangle:
///
/// ```text
/// | 0 | neighbour: 29 bits | its side: 2 bits |      a shared side
/// | 1 | the edge's number: 31 bits            |      a border
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Link(u32);

plain!(Link { 0 });

impl Link {
    const BORDER: u32 = 1 << 31;

    pub fn border(edge: u32) -> Self {
        Self(Self::BORDER | edge)
    }

    /// The neighbour, and which of its sides this is.
    #[inline(always)]
    pub fn neighbour(self) -> Option<(u32, usize)> {
        (self.0 < Self::BORDER).then_some((self.0 >> 2, self.0 as usize & 3))
    }

    /// The number of a border's edge.
    #[inline(always)]
    pub fn edge(self) -> u32 {
        self.0 & !Self::BORDER
    }
}

/// A triangle as it is kept. It fills one cache line, and if the vertices are all floats, as an
/// engine's are, then a query reads nothing else about it.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Record {
    /// Copies of the vertices, if the record `HAS_CORNERS`.
    corners: [[f32; 3]; 3],
    /// Anticlockwise on the ground.
    pub vertices: [u32; 3],
    pub links: [Link; 3],
    /// The face's dense id, with the flags above it.
    label: u32,
}

plain!(Record { corners, vertices, links, label });

impl Record {
    /// The face's corners run clockwise, and the last two vertices have been swapped.
    pub const REVERSED: u32 = 1 << 29;
    /// A vertex is a crossing of two edges.
    pub const HAS_CROSSING: u32 = 1 << 30;
    /// Floats hold all three vertices exactly.
    const HAS_CORNERS: u32 = 1 << 31;

    #[inline]
    pub fn new(vertices: [u32; 3], links: [Link; 3], face: u32, flags: u32) -> Self {
        Self { corners: [[0.0; 3]; 3], vertices, links, label: face | flags }
    }

    #[inline(always)]
    pub fn face(&self) -> u32 {
        self.label & (Self::REVERSED - 1)
    }

    #[inline(always)]
    pub fn is_reversed(&self) -> bool {
        self.label & Self::REVERSED != 0
    }

    #[inline(always)]
    pub fn has_crossing(&self) -> bool {
        self.label & Self::HAS_CROSSING != 0
    }

    #[inline(always)]
    pub fn has_corners(&self) -> bool {
        self.label & Self::HAS_CORNERS != 0
    }

    /// Copies the vertices in, if that rounds nothing. Subnormal floats are left out, since a
    /// thread that flushes them to zero would read other corners.
    fn take_corners(&mut self, Triangle(points): Triangle) {
        let (mut corners, mut are_exact) = ([[0.0; 3]; 3], true);
        for (corner, point) in corners.iter_mut().zip(points) {
            for (float, value) in corner.iter_mut().zip([point.x, point.y, point.z]) {
                *float = clamp(value, -1e38, 1e38) as f32;
                are_exact &= f64::from(*float).to_bits() == value.to_bits();
                are_exact &= !float.is_subnormal();
            }
        }
        if are_exact {
            (self.corners, self.label) = (corners, self.label | Self::HAS_CORNERS);
        }
    }

    #[inline(always)]
    fn corner(&self, corner: usize) -> Point3 {
        let [x, y, z] = self.corners[corner];
        Point3::new(x.into(), y.into(), z.into())
    }
}

/// The caller's vertices, and numbered after them the points where a face's own edges cross.
#[derive(Clone, Copy)]
pub(super) struct Vertices<'a> {
    points: &'a [Point],
    heights: &'a [f64],
    crossings: &'a [Point3],
}

impl<'a> Vertices<'a> {
    #[inline(always)]
    pub fn new(shape: &'a Shape, heights: &'a [f64], crossings: &'a [Point3]) -> Self {
        Self { points: shape.points(), heights: &heights[..shape.points().len()], crossings }
    }

    #[inline(always)]
    pub fn get(&self, vertex: u32) -> Point3 {
        match self.points.get(vertex as usize) {
            Some(point) => Point3::new(point.x, point.y, self.heights[vertex as usize]),
            None => self.crossings[vertex as usize - self.points.len()],
        }
    }

    /// Where one of a triangle's corners is on the ground.
    #[inline(always)]
    pub fn ground(&self, record: &Record, corner: usize) -> Point {
        match record.has_corners() {
            true => ground(record.corner(corner)),
            false => ground(self.get(record.vertices[corner])),
        }
    }

    #[inline(always)]
    pub fn triangle(&self, record: &Record) -> Triangle {
        if record.has_corners() {
            return Triangle([record.corner(0), record.corner(1), record.corner(2)]);
        }
        let [a, b, c] = record.vertices;
        Triangle([self.get(a), self.get(b), self.get(c)])
    }
}

#[derive(Debug)]
pub(super) struct Triangles {
    /// In the order of their faces, so that a lower triangle never has a higher face.
    pub records: Array<Record>,
    /// Each face's first triangle, then the number of triangles.
    pub face_starts: Array<u32>,
    pub crossings: Array<Point3>,
}

stored!(Triangles { records, face_starts, crossings });

impl Triangles {
    pub fn new(shape: &Shape, heights: &[f64]) -> Result<Self> {
        let mut triangulator = Triangulator::new(shape, heights)?;
        let mut face_starts = Buf::with_capacity(shape.face_count() as usize + 1)?;
        face_starts.push(0)?;
        for face in 0..shape.face_count() {
            triangulator.add_face(face)?;
            face_starts.push(triangulator.records.len() as u32)?;
        }
        let Triangulator { mut records, crossings, .. } = triangulator;
        let vertices = Vertices::new(shape, heights, &crossings);
        link(&mut records, &weld(vertices)?)?;
        records.iter_mut().for_each(|record| record.take_corners(vertices.triangle(record)));
        Ok(Self {
            records: records.freeze()?,
            face_starts: face_starts.freeze()?,
            crossings: crossings.freeze()?,
        })
    }

    #[inline(always)]
    pub fn of_face(&self, face: u32) -> Range<u32> {
        self.face_starts[face as usize]..self.face_starts[face as usize + 1]
    }

    /// Whether every number in triangles from saved bytes is in range. The links may still be
    /// wrong, so whatever follows them counts its steps.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        let (count, faces) = (self.records.len(), shape.face_count());
        let vertex_count = shape.points().len() + self.crossings.len();
        let is_sound = |record: &Record| {
            let link_is_sound = |link: Link| {
                link.neighbour().is_none_or(|(other, side)| ((other as usize) < count) & (side < 3))
            };
            (0..3).fold(record.face() < faces, |all, side| {
                let [x, y, z] = record.corners[side];
                all & x.is_finite()
                    & y.is_finite()
                    & z.is_finite()
                    & ((record.vertices[side] as usize) < vertex_count)
                    & link_is_sound(record.links[side])
            }) && !(record.has_crossing() && self.crossings.is_empty())
        };
        self.face_starts.len() == faces as usize + 1
            && is_partition(&self.face_starts, count)
            && are_finite(&self.crossings)
            && (count == 0 || shape.corner_count() > 0)
            && self.records.iter().all(is_sound)
    }
}

/// For each vertex, one of the vertices at the same place in space: the same one for them all.
fn weld(vertices: Vertices<'_>) -> Result<Buf<u32>> {
    let mut points = Buf::from_slice(vertices.points)?;
    points.extend(vertices.crossings.iter().copied().map(ground))?;
    let mut sorted = sort_points(&points, 0..points.len() as u32)?;
    let mut welded = Buf::collect(0..points.len() as u32)?;
    // Adding 0 turns -0 into 0.
    let height = |item: &(Point, u32)| (vertices.get(item.1).z + 0.0).to_bits();
    for column in sorted.chunk_by_mut(|a, b| a.0 == b.0).filter(|column| column.len() > 1) {
        column.quicksort_by_key(height);
        for same in column.chunk_by(|a, b| height(a) == height(b)) {
            same.iter().for_each(|item| welded[item.1 as usize] = same[0].1);
        }
    }
    Ok(welded)
}

/// Links each side to the lowest triangle that has the same side the other way round.
fn link(records: &mut [Record], welded: &[u32]) -> std::result::Result<(), NoRoom> {
    let ends = |record: &Record, side: usize| {
        (welded[record.vertices[side] as usize], welded[record.vertices[NEXT[side]] as usize])
    };
    // Step 1: gather the sides by their start, each as its end and then the link that leads to it.
    let sides = (0_u32..).zip(records.iter()).flat_map(|(id, record)| {
        (0..3).map(move |side| {
            let (from, to) = ends(record, side);
            (from, u64::from(to) << 32 | u64::from(id << 2 | side as u32))
        })
    });
    let mut leaving = Groups::new(welded.len(), sides)?;
    // Step 2: sort the sides round busy vertices, where a linear search would be quadratic in all.
    const FEW: usize = 16;
    for vertex in 0..welded.len() as u32 {
        let span = leaving.span(vertex);
        if span.len() > FEW {
            leaving.items[span].quicksort();
        }
    }
    // Step 3: look for each side's twin among those that leave its end.
    for record in records {
        for side in 0..3 {
            let (from, to) = ends(record, side);
            let (mut sides, first) = (leaving.of(to), u64::from(from) << 32);
            if sides.len() > FEW {
                sides = &sides[sides.partition_point(|&key| key < first)..];
                sides = &sides[..sides.len().min(1)];
            }
            let twin = sides.iter().fold(u64::MAX, |least, key| least.min(key.wrapping_sub(first)));
            record.links[side] = u32::try_from(twin).map_or(record.links[side], Link);
        }
    }
    Ok(())
}
