//! Cuts small faces into fans of triangles.

use std::ops::Range;

use super::super::bins::Entries;
use crate::base::cpu::prefetch;
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, Shape, orient};
use crate::index::fallback::corner_count;

/// The triangles of a mesh's small faces, numbered in the order of their faces.
pub(crate) struct Fans<'a> {
    points: &'a [Point],
    /// Each triangle's vertices, if the shape lists them so already.
    borrowed: &'a [[u32; 3]],
    /// Otherwise each triangle's vertices, and its face.
    cut: Buf<[u32; 3]>,
    faces: Buf<u32>,
    /// Triangles by number. Level 0 has all that are not flat.
    pub(super) entries: Entries<u32>,
    /// The bounds of those. Unused vertices, however far off, must not stretch the grid.
    pub(super) bounds: Bounds,
}

impl<'a> Fans<'a> {
    /// Also gives the solid faces that are not small fans. Nothing if those have most of the corners.
    #[inline(never)]
    pub fn new(shape: &'a Shape) -> Result<Option<(Self, Buf<u32>)>, NoRoom> {
        let most_others = shape.corner_count() as usize / 2;
        let sizes = (0..shape.ring_count()).map(|ring| shape.ring_corners(ring).len());
        // A map of long rings is ruled out before any of its faces has been cut.
        if !shape.is_plain_triangles()
            && sizes.filter(|&size| size > MOST_CORNERS as usize).sum::<usize>() > most_others
        {
            return Ok(None);
        }
        let mut fans = Self {
            points: shape.points(),
            borrowed: shape.indexed_triangles(),
            cut: Buf::new(),
            faces: Buf::new(),
            entries: Entries::new(),
            bounds: Bounds::EMPTY,
        };
        let others = if fans.borrowed.is_empty() { fans.cut_faces(shape)? } else { Buf::new() };
        // Some small faces may have turned out to be no fans, so the others are counted again.
        if others.iter().map(|&face| corner_count(shape, face)).sum::<usize>() > most_others {
            return Ok(None);
        }
        fans.list_solid()?;
        Ok(Some((fans, others)))
    }

    /// Fills level 0 and the bounds.
    #[inline(never)]
    fn list_solid(&mut self) -> Result<(), NoRoom> {
        let triangles = self.triangles();
        let count = triangles.vertices.len() as u32;
        let (mut solid, mut bounds) = (Buf::with_capacity(count as usize)?, Bounds::EMPTY);
        for triangle in 0..count {
            triangles.prefetch_corners(triangle + AHEAD as u32);
            let [a, b, c] = triangles.corners(triangle);
            // A flat triangle holds nothing, not even its edges.
            if orient(a, b, c) != 0 {
                solid.push(triangle)?;
                let of = |point: Point| Bounds { min: point, max: point };
                bounds = bounds.union(of(a).union(of(b)).union(of(c)));
            }
        }
        self.bounds = bounds;
        self.entries.levels.push(solid)
    }

    /// Cuts each face that is a small fan, and gives the other solid faces.
    #[inline(never)]
    fn cut_faces(&mut self, shape: &Shape) -> Result<Buf<u32>, NoRoom> {
        let mut others = Buf::new();
        self.cut.reserve(shape.face_count() as usize)?;
        // Triangles without indices need only their corners numbered.
        if shape.is_plain_triangles() {
            self.cut.extend((0..shape.face_count()).map(|face| [0, 1, 2].map(|i| 3 * face + i)))?;
            return Ok(others);
        }
        for face in shape.solid_faces() {
            let Some((corners, apex)) = fan_apex(shape, face) else {
                others.push(face)?;
                continue;
            };
            // Each edge that does not touch the apex makes a triangle with it.
            let at = |step: u32| shape.vertex(after(&corners, apex, step));
            for step in 1..corners.len() as u32 - 1 {
                self.cut.push([at(0), at(step), at(step + 1)])?;
                self.faces.push(face)?;
            }
        }
        Ok(others)
    }

    #[inline(always)]
    pub(super) fn triangles(&self) -> Triangles<'_> {
        let vertices = if self.borrowed.is_empty() { &self.cut } else { self.borrowed };
        Triangles { points: self.points, vertices, faces: &self.faces }
    }
}

/// The arrays of the [`Fans`], which a loop can keep in registers.
#[derive(Clone, Copy)]
pub(super) struct Triangles<'a> {
    points: &'a [Point],
    vertices: &'a [[u32; 3]],
    /// Empty if triangle i is face i.
    faces: &'a [u32],
}

impl Triangles<'_> {
    #[inline(always)]
    pub(super) fn corners(&self, triangle: u32) -> [Point; 3] {
        // The four checks share one failure path, which keeps the kernels small.
        let point = |vertex: u32| self.points.get(vertex as usize).copied();
        let corners = |&[a, b, c]: &[u32; 3]| Some([point(a)?, point(b)?, point(c)?]);
        self.vertices.get(triangle as usize).and_then(corners).unwrap_or_else(|| no_such_triangle())
    }

    #[inline(always)]
    pub(super) fn face(&self, triangle: u32) -> u32 {
        self.faces.get(triangle as usize).copied().unwrap_or(triangle)
    }

    /// Starts loading a triangle's corners, if there is such a triangle.
    #[inline(always)]
    fn prefetch_corners(&self, triangle: u32) {
        if let Some(vertices) = self.vertices.get(triangle as usize) {
            vertices.iter().for_each(|&vertex| prefetch(self.points, vertex as usize));
        }
    }

    /// Starts loading what a walk along a list of triangles will need after its next `N`.
    #[inline(always)]
    pub(super) fn prefetch_ahead<const N: usize>(&self, list: &[u32]) {
        // A mesh that fits the cache would only pay for the instructions.
        if self.vertices.len() > MOST_CACHED
            && let Some(list) = list.get(..2 * AHEAD + N)
        {
            // A triangle's vertex numbers must arrive before its corners can be asked for.
            for index in AHEAD..AHEAD + N {
                prefetch(self.vertices, list[index + AHEAD] as usize);
                self.prefetch_corners(list[index]);
            }
        }
    }
}

#[cold]
#[inline(never)]
fn no_such_triangle() -> ! {
    unreachable!("a shape's indices have been checked")
}

/// How many triangles ahead their corners are fetched.
const AHEAD: usize = 32;
/// So many triangles and their vertices take about 640 KB.
const MOST_CACHED: usize = 1 << 15;

/// The corner some steps further round a ring.
fn after(ring: &Range<u32>, corner: u32, steps: u32) -> u32 {
    if corner + steps < ring.end { corner + steps } else { corner + steps - ring.len() as u32 }
}

/// A face with more corners is cheaper as an outline.
const MOST_CORNERS: u32 = 16;

/// A face's ring, and a corner from which it is a fan of triangles that do not overlap, as every
/// convex face and every simple quad is. The face must not be void.
fn fan_apex(shape: &Shape, face: u32) -> Option<(Range<u32>, u32)> {
    // A face with a hole is no fan.
    let mut rings = shape.face_rings(face);
    let corners = shape.ring_corners(rings.next().filter(|_| rings.len() == 0)?);
    let (first, count) = (corners.start, corners.len() as u32);
    // A triangle is a fan from any corner.
    match count {
        3 => return Some((corners, first)),
        4..=MOST_CORNERS => {}
        _ => return None,
    }
    // Looking the points up once keeps the search for an apex small and quick.
    let mut points = [Point::default(); 2 * MOST_CORNERS as usize];
    for (step, corner) in corners.clone().enumerate() {
        // The ring is listed twice, so that it can be read from any corner without wrapping.
        let point = shape.point(corner);
        (points[step], points[step + count as usize]) = (point, point);
    }
    let apex = points.windows(count as usize).take(count as usize).position(is_fan)?;
    Some((corners, first + apex as u32))
}

/// Whether a ring is a fan from its first corner.
fn is_fan(ring: &[Point]) -> bool {
    // Repeats of the apex at the end of the ring add nothing.
    let (apex, first) = (ring[0], ring[1]);
    let end = ring.iter().rposition(|&point| point != apex).unwrap_or(1);
    // The spokes must turn one way, by less than a full turn in all. Two may coincide only as a
    // repeated vertex, since an edge along a spoke could lie inside the fan.
    let (mut way, mut is_past_half) = (0, false);
    ring[1..=end].windows(2).filter(|pair| pair[0] != pair[1]).all(|pair| {
        let turn = orient(apex, pair[0], pair[1]);
        way = if way == 0 { turn } else { way };
        let was_past_half = is_past_half;
        is_past_half = orient(apex, first, pair[1]) == -way;
        turn != 0 && turn == way && (is_past_half || !was_past_half)
    })
}
