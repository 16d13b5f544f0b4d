//! The outline of a Voronoi cell, with its vertices rounded.

use super::Sites;
use crate::geom::circles::{circumcentre, in_circle_by_integers};
use crate::geom::{Point, orient};

/// One side of a Voronoi cell, which lies on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellEdge {
    /// The lowest index among the sites across it.
    pub neighbour: u32,
    /// Where it starts, unless it comes from infinity.
    pub start: Option<Point>,
    /// Where it ends, unless it goes to infinity.
    pub end: Option<Point>,
    /// Halfway between the two sites: a point of its line, though perhaps not of the edge.
    pub midway: Point,
    /// The way that it runs, not normalised.
    pub direction: Point,
}

impl Sites {
    /// The edges of a site's Voronoi cell, anticlockwise; an unbounded cell's start from infinity.
    /// Equal sites share a cell. There are none if the cell is the whole plane or there is no such
    /// site. A vertex is within a few ulps, or infinite if it is out of range. O(edges).
    pub fn cell(&self, index: u32) -> impl Iterator<Item = CellEdge> {
        self.places.get(index as usize).into_iter().flat_map(|&site| {
            let diagram = &self.levels[0];
            let (ring, centre) = (diagram.neighbours(site), diagram.point(site));
            let len = ring.len();
            let end = move |place: usize| diagram.point(ring[place % len]);
            let is_closed = move |place: usize| orient(centre, end(place), end(place + 1)) > 0;
            let vertex = move |place: usize| {
                is_closed(place).then(|| circumcentre(centre, end(place), end(place + 1)))
            };
            let has_length = move |&place: &usize| {
                !(is_closed(place - 1) && is_closed(place))
                    || in_circle_by_integers([centre, end(place - 1), end(place), end(place + 1)])
                        != 0
            };
            let gap = (0..len).find(|&place| !is_closed(place)).unwrap_or(0);
            (gap + 1..=gap + len).filter(has_length).map(move |place| {
                let other = end(place);
                CellEdge {
                    neighbour: diagram.index(ring[place % len]),
                    start: vertex(place - 1),
                    end: vertex(place),
                    midway: Point::new(centre.x.midpoint(other.x), centre.y.midpoint(other.y)),
                    direction: Point::new(centre.y - other.y, other.x - centre.x),
                }
            })
        })
    }
}
