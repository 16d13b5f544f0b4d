//! Cuts small faces into fans of triangles.

use std::ops::Range;

use crate::base::{Buf, NoRoom};
use crate::geom::{Shape, orient};

#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub vertices: [u32; 3],
    pub face: u32,
}

/// The triangles, none of them flat, and the solid faces that are not small fans.
pub(super) fn cut(shape: &Shape) -> Result<(Buf<Triangle>, Buf<u32>), NoRoom> {
    let (mut triangles, mut others) =
        (Buf::with_capacity(shape.face_count() as usize)?, Buf::new());
    for face in 0..shape.face_count() {
        if shape.is_plain_triangles() {
            add(shape, face, [3 * face, 3 * face + 1, 3 * face + 2], &mut triangles)?;
        } else if !shape.is_void(face) {
            match fan_apex(shape, face) {
                Some((corners, apex)) => {
                    let at = |step: u32| after(&corners, apex, step);
                    for step in 1..corners.len() as u32 - 1 {
                        add(shape, face, [apex, at(step), at(step + 1)], &mut triangles)?;
                    }
                }
                None => others.push(face)?,
            }
        }
    }
    Ok((triangles, others))
}

#[inline(always)]
fn add(
    shape: &Shape,
    face: u32,
    [a, b, c]: [u32; 3],
    triangles: &mut Buf<Triangle>,
) -> Result<(), NoRoom> {
    let vertices = [shape.vertex(a), shape.vertex(b), shape.vertex(c)];
    let point = |index: usize| shape.points()[vertices[index] as usize];
    match orient(point(0), point(1), point(2)) {
        0 => Ok(()),
        _ => triangles.push(Triangle { vertices, face }),
    }
}

/// The corner some steps further round a ring.
fn after(ring: &Range<u32>, corner: u32, steps: u32) -> u32 {
    if corner + steps < ring.end { corner + steps } else { corner + steps - ring.len() as u32 }
}

/// A face with more corners is cheaper as an outline.
const MOST_CORNERS: u32 = 16;

/// A face's ring, and a corner from which it is a fan of triangles that do not overlap, as every convex face and
/// every simple quad is. The face must not be void.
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
