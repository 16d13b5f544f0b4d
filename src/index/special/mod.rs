//! The methods for polygons of a special shape: CONVEX and STAR. Both search the ring where it lies.

mod convex;
mod kernel;
mod star;

use std::ops::Range;

use crate::base::{ElementKind, Error, Method, Result, search_levels};
use crate::geom::{Coordinates, Point, Probe, Shape};
use convex::Convex;
use star::Star;

#[derive(Debug)]
pub(crate) enum Special {
    Empty,
    Convex(Convex),
    Star(Star),
}

impl Special {
    pub fn new(shape: &Shape, method: Method) -> Result<Self> {
        let mut rings = (0..shape.ring_count()).map(|ring| shape.ring_corners(ring));
        if let Some(second) = rings.by_ref().filter(|ring| !Range::is_empty(ring)).nth(1) {
            return Err(blame(
                "vertex {} starts a second ring, and this method takes only one",
                shape.points(),
                second.start as usize,
            ));
        }
        Ok(match (shape.points(), method) {
            ([], _) => Self::Empty,
            (ring, Method::Convex) => Self::Convex(Convex::new(ring)?),
            (ring, _) => Self::Star(Star::new(ring)?),
        })
    }

    /// `query` may be NaN or infinite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            Self::Convex(convex) if query.is_finite() => convex.probe(shape.points(), query),
            Self::Star(star) if query.is_finite() => star.probe(shape.points(), query),
            _ => Probe::NOTHING,
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(shape: &Shape) -> (u32, u32) {
        (search_levels(shape.points().len()), shape.corner_count())
    }
}

fn blame(message: &'static str, ring: &[Point], vertex: usize) -> Error {
    Error::geometry(message).naming(ElementKind::Vertex, [vertex as u32]).at(ring[vertex])
}

/// The vertex at a position below twice the ring's length.
#[inline]
fn wrapped(ring: &[Point], position: usize) -> Point {
    ring[position.checked_sub(ring.len()).unwrap_or(position)]
}

/// The first position of the least vertex.
fn least(ring: &[Point]) -> usize {
    (0..ring.len()).min_by(|&a, &b| ring[a].order(&ring[b])).unwrap_or(0)
}
