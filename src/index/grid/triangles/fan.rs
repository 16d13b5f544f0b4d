//! Cuts small faces into fans of triangles.

use std::ops::Range;

use crate::base::cpu::prefetch;
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, Point, Shape, orient};

/// The triangles of a mesh's small faces, numbered in the order of their faces.
pub(crate) struct Fans<'a> {
    points: &'a [Point],
    /// Each triangle's vertices, if the shape lists them so already.
    borrowed: &'a [[u32; 3]],
    /// Otherwise each triangle's vertices, and its face.
    cut: Buf<[u32; 3]>,
    faces: Buf<u32>,
    /// The triangles that are not flat, and their bounds. Unused vertices, however far off, must
    /// not stretch the grid.
    pub(super) solid: Buf<u32>,
    pub(super) bounds: Bounds,
}

impl<'a> Fans<'a> {
    /// Also gives the solid faces that are not small fans. Nothing if those have most of the corners.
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
            solid: Buf::new(),
            bounds: Bounds::EMPTY,
        };
        let others = if fans.borrowed.is_empty() { fans.cut_faces(shape)? } else { Buf::new() };
        let rings = others.iter().flat_map(|&face| shape.face_rings(face));
        if rings.map(|ring| shape.ring_corners(ring).len()).sum::<usize>() > most_others {
            return Ok(None);
        }
        let (triangles, count) = (fans.triangles(), fans.triangles().vertices.len());
        let (mut solid, mut bounds) = (Buf::with_capacity(count)?, Bounds::EMPTY);
        for triangle in 0..count as u32 {
            let [a, b, c] = triangles.corners(triangle);
            if orient(a, b, c) != 0 {
                solid.push(triangle)?;
                let of = |point: Point| Bounds { min: point, max: point };
                bounds = bounds.union(of(a).union(of(b)).union(of(c)));
            }
        }
        Ok(Some((Self { solid, bounds, ..fans }, others)))
    }

    fn cut_faces(&mut self, shape: &Shape) -> Result<Buf<u32>, NoRoom> {
        let mut others = Buf::new();
        self.cut.reserve(shape.face_count() as usize)?;
        if shape.is_plain_triangles() {
            self.cut.extend((0..shape.face_count()).map(|face| [0, 1, 2].map(|i| 3 * face + i)))?;
            return Ok(others);
        }
        for face in shape.solid_faces() {
            let Some((corners, apex)) = fan_apex(shape, face) else {
                others.push(face)?;
                continue;
            };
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
        let [a, b, c] = self.vertices[triangle as usize];
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    #[inline(always)]
    pub(super) fn face(&self, triangle: u32) -> u32 {
        self.faces.get(triangle as usize).copied().unwrap_or(triangle)
    }

    /// Starts loading a triangle's corners.
    #[inline(always)]
    pub(super) fn prefetch(&self, triangle: u32) {
        for vertex in self.vertices[triangle as usize] {
            prefetch(self.points, vertex as usize);
        }
    }
}

/// The corner some steps further round a ring.
fn after(ring: &Range<u32>, corner: u32, steps: u32) -> u32 {
    if corner + steps < ring.end { corner + steps } else { corner + steps - ring.len() as u32 }
}

/// A face with more corners is cheaper as an outline.
const MOST_CORNERS: u32 = 16;

/// A face's ring, and a corner from which it is a fan of triangles that do not overlap, as every
/// convex face and every simple quad is. The face must not be void.
fn fan_apex(shape: &Shape, face: u32) -> Option<(Range<u32>, u32)> {
    let mut rings = shape.face_rings(face);
    let corners = shape.ring_corners(rings.next().filter(|_| rings.len() == 0)?);
    let (first, count) = (corners.start, corners.len() as u32);
    match count {
        3 => return Some((corners, first)),
        4..=MOST_CORNERS => {}
        _ => return None,
    }
    let apex = corners.clone().find(|&apex| {
        let at = |step: u32| shape.point(after(&corners, apex, step));
        // The spokes must turn one way, by less than a full turn in all. Two may coincide only as
        // a repeated vertex, since an edge along a spoke could lie inside the fan.
        let end = (2..=count).rfind(|&end| at(end - 1) != at(0)).unwrap_or(2);
        let (mut way, mut is_past_half) = (0, false);
        (1..end - 1).filter(|&step| at(step) != at(step + 1)).all(|step| {
            let turn = orient(at(0), at(step), at(step + 1));
            way = if way == 0 { turn } else { way };
            let was_past_half = is_past_half;
            is_past_half = orient(at(0), at(1), at(step + 1)) == -way;
            turn != 0 && turn == way && (is_past_half || !was_past_half)
        })
    })?;
    Some((corners, apex))
}
