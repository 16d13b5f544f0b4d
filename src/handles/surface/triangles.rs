//! The triangles of all the faces, each linked to those with which it shares a side.

use std::ops::Range;

use super::triangle::{NEXT, Triangle, clamp, ground};
use super::triangulate::triangulate;
use crate::base::{
    Array, Buf, Groups, NoRoom, Result, Sort, is_partition, ordered_bits, plain, radix_sort, stored,
};
use crate::geom::{Point, Point3, Shape, are_finite};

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

    /// Copies the vertices in, if that rounds nothing.
    fn take_corners(&mut self, vertices: &Vertices<'_>) {
        let mut corners = [[0.0; 3]; 3];
        for (corner, &vertex) in corners.iter_mut().zip(&self.vertices) {
            let Some(floats) = vertices.as_floats(vertex) else { return };
            *corner = floats;
        }
        (self.corners, self.label) = (corners, self.label | Self::HAS_CORNERS);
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
        // Numbers past the caller's vertices are crossings.
        match self.points.get(vertex as usize) {
            Some(point) => Point3::new(point.x, point.y, self.heights[vertex as usize]),
            None => self.crossings[vertex as usize - self.points.len()],
        }
    }

    /// The vertex as floats, if they hold it exactly. Subnormal floats do not count, since a thread
    /// that flushes them to zero would read another vertex.
    #[inline(never)]
    fn as_floats(&self, vertex: u32) -> Option<[f32; 3]> {
        let (mut floats, mut are_exact) = ([0.0; 3], true);
        for (float, value) in floats.iter_mut().zip(<[f64; 3]>::from(self.get(vertex))) {
            // Clamping keeps the conversion from overflowing, which would raise an exception.
            *float = clamp(value, -1e38, 1e38) as f32;
            are_exact &= (f64::from(*float).to_bits() == value.to_bits()) & !float.is_subnormal();
        }
        are_exact.then_some(floats)
    }

    #[inline(always)]
    pub fn corner(&self, record: &Record, corner: usize) -> Point3 {
        if record.has_corners() { record.corner(corner) } else { self.get(record.vertices[corner]) }
    }

    /// Where one of a triangle's corners is on the ground.
    #[inline(always)]
    pub fn ground(&self, record: &Record, corner: usize) -> Point {
        ground(self.corner(record, corner))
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
    #[inline(never)]
    pub fn new(shape: &Shape, heights: &[f64]) -> Result<Self> {
        // Step 1: split each face by itself, which leaves every side a border.
        let (mut records, mut crossings, mut face_starts) = (Buf::new(), Buf::new(), Buf::new());
        triangulate(shape, heights, &mut records, &mut crossings, &mut face_starts)?;
        // Step 2: link the sides whose ends are at the same places, whatever their numbers.
        let vertices = &Vertices::new(shape, heights, &crossings);
        link(&mut records, &weld(vertices)?)?;
        records.iter_mut().for_each(|record| record.take_corners(vertices));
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
    #[inline(never)]
    pub fn is_valid(&self, shape: &Shape) -> bool {
        let (count, faces) = (self.records.len(), shape.face_count());
        let vertex_count = shape.points().len() + self.crossings.len();
        // Even a record that has no corners must have finite ones, since its flag may be forged.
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
#[inline(never)]
fn weld(vertices: &Vertices<'_>) -> Result<Buf<u32>, NoRoom> {
    let count = vertices.points.len() + vertices.crossings.len();
    let (mut keys, mut welded) = (Buf::filled((0, 0), count)?, Buf::filled(0, count)?);
    for (vertex, key) in (0..).zip(keys.iter_mut()) {
        *key = (ordered_bits(vertices.get(vertex).x), vertex);
    }
    // Sorting by x sets most vertices apart at once. Equal keys mean equal coordinates, with -0
    // taken for 0.
    radix_sort(&mut keys)?;
    weld_runs(vertices, &mut keys, 1, &mut welded);
    Ok(welded)
}

/// Welds (key, vertex) pairs that are in order of their coordinates before `axis`.
#[inline(never)]
fn weld_runs(vertices: &Vertices<'_>, keys: &mut [(u64, u32)], axis: usize, welded: &mut [u32]) {
    for run in keys.chunk_by_mut(|a, b| a.0 == b.0) {
        if run.len() == 1 || axis == 3 {
            run.iter().for_each(|key| welded[key.1 as usize] = run[0].1);
            continue;
        }
        // These vertices agree so far, and the next coordinate may part them.
        for key in &mut *run {
            key.0 = ordered_bits(<[f64; 3]>::from(vertices.get(key.1))[axis]);
        }
        run.quicksort();
        weld_runs(vertices, run, axis + 1, welded);
    }
}

/// A vertex that more sides leave than this has them sorted.
const FEW_SIDES: usize = 16;

/// Links each side to the lowest triangle that has the same side the other way round.
#[inline(never)]
fn link(records: &mut [Record], welded: &[u32]) -> Result<(), NoRoom> {
    // A side goes by the link that leads to it. One number in four is no link.
    let links = (0..4 * records.len() as u32).filter(|link| link % 4 < 3);
    let ends = |records: &[Record], link: u32| {
        let (vertices, side) = (&records[link as usize / 4].vertices, link as usize % 4);
        (welded[vertices[side] as usize], welded[vertices[NEXT[side]] as usize])
    };
    // Step 1: gather the sides by their start, each as its end and then its link.
    let sides = links.clone().map(|link| {
        let (from, to) = ends(records, link);
        (from, u64::from(to) << 32 | u64::from(link))
    });
    let mut leaving = Groups::new(welded.len(), sides)?;
    // Step 2: sort the sides round busy vertices, where a linear search would be quadratic in all.
    for vertex in 0..welded.len() as u32 {
        let span = leaving.span(vertex);
        if span.len() > FEW_SIDES {
            leaving.items[span].quicksort();
        }
    }
    // Step 3: look for each side's twin among those that leave its end. They are in order of link.
    for link in links {
        let (from, to) = ends(records, link);
        let mut sides = leaving.of(to);
        if sides.len() > FEW_SIDES {
            sides = &sides[sides.partition_point(|&key| key >> 32 < from.into())..];
            sides = &sides[..sides.len().min(1)];
        }
        if let Some(&twin) = sides.iter().find(|&&key| key >> 32 == from.into()) {
            records[link as usize / 4].links[link as usize % 4] = Link(twin as u32);
        }
    }
    Ok(())
}
