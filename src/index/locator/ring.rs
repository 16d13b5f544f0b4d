//! What CONVEX and STAR share. Both search a polygon's one ring where it lies, by *positions* that
//! may run on past its end into a second lap.

use crate::base::{ElementKind, Error, Result};
use crate::geom::{Point, Shape};

/// The vertices of a polygon, unless more than one of its rings has any.
#[inline(never)]
pub(super) fn only_ring(shape: &Shape) -> Result<&[Point]> {
    let rings = (0..shape.ring_count()).map(|ring| shape.ring_corners(ring));
    match rings.filter(|ring| !ring.is_empty()).nth(1) {
        None => Ok(shape.points()),
        Some(second) => Err(blame(
            "vertex {} starts a second ring, and this method takes only one",
            shape.points(),
            second.start as usize,
        )),
    }
}

#[cold]
#[inline(never)]
pub(super) fn blame(message: &'static str, ring: &[Point], vertex: usize) -> Error {
    Error::geometry(message).naming(ElementKind::Vertex, [vertex as u32]).at(ring[vertex])
}

/// The vertex at a position below twice the ring's length.
#[inline]
pub(super) fn wrapped(ring: &[Point], position: usize) -> Point {
    ring[position.checked_sub(ring.len()).unwrap_or(position)]
}

/// The first position of the least vertex.
#[inline(never)]
pub(super) fn least(ring: &[Point]) -> usize {
    (0..ring.len()).min_by(|&a, &b| ring[a].order(&ring[b])).unwrap_or(0)
}
