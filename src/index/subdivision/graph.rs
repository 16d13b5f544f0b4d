//! The planar graph that every method searches, and the answers that its parts carry.
//!
//! Points are compared by x and then by y, as if the plane were sheared a very little. So no two
//! vertices share an abscissa and no edge is vertical: an upright edge runs left to right from its
//! lower end, and what is to its left counts as above it.

use crate::base::{Buf, Groups, NoRoom, hooks};
use crate::geom::{NONE, Point, Probe, orient};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub probe: Probe,
    /// The lowest of the caller's edges through the vertex.
    pub number: u32,
    /// The nearest edge that passes under the vertex, or `NONE`.
    pub below: u32,
}

/// Meets other edges only at its ends. It stands for all the caller's edges that run along it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// Less than `to`.
    pub from: u32,
    pub to: u32,
    pub probe: Probe,
    /// The lowest of the caller's edges along it.
    pub number: u32,
    /// The face that fills the region above it, or `NONE`.
    pub face_above: u32,
}

/// Where a point is in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Vertex(u32),
    Edge(u32),
    /// In a region: the nearest edge below and the nearest above, each possibly `NONE`.
    Between([u32; 2]),
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// The vertices' positions, in increasing order.
    pub points: Buf<Point>,
    pub vertices: Buf<Vertex>,
    /// Of two edges that one vertical line meets, the lower comes first.
    pub edges: Buf<Edge>,
}

impl Graph {
    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// 1 if the point is above the line through two vertices, the lesser first; -1 below; 0 on it.
    #[inline]
    pub fn side_of_line(&self, from: u32, to: u32, point: Point) -> i32 {
        orient(self.point(from), self.point(to), point)
    }

    #[inline]
    pub fn side(&self, edge: u32, point: Point) -> i32 {
        let Edge { from, to, .. } = self.edges[edge as usize];
        self.side_of_line(from, to, point)
    }

    /// The vertex at the left of the slab that holds the point; or the point's place, if it is at a
    /// vertex or left of them all.
    pub(super) fn slab(&self, point: Point) -> Result<u32, Place> {
        match self.vertices_up_to(point).checked_sub(1) {
            None => Err(Place::Between([NONE; 2])),
            Some(vertex) if self.point(vertex) == point => Err(Place::Vertex(vertex)),
            Some(vertex) => Ok(vertex),
        }
    }

    fn vertices_up_to(&self, point: Point) -> u32 {
        self.points.partition_point(|&vertex| {
            hooks::step();
            vertex <= point
        }) as u32
    }

    pub fn face_above(&self, edge: u32) -> u32 {
        self.edges.get(edge as usize).map_or(NONE, |edge| edge.face_above)
    }

    pub(super) fn probe(&self, place: Place) -> Probe {
        match place {
            Place::Vertex(vertex) => self.vertices[vertex as usize].probe,
            Place::Edge(edge) => self.edges[edge as usize].probe,
            Place::Between([below, _]) => Probe { touched: NONE, owner: self.face_above(below) },
        }
    }

    /// The lowest of the caller's edges through a place, or `NONE`.
    pub(super) fn number(&self, place: Place) -> u32 {
        match place {
            Place::Vertex(vertex) => self.vertices[vertex as usize].number,
            Place::Edge(edge) => self.edges[edge as usize].number,
            Place::Between(_) => NONE,
        }
    }

    /// The first vertex or edge that a truly vertical ray meets, from a point and its place.
    pub(super) fn first_met(&self, point: Point, place: Place, upwards: bool) -> Place {
        let Place::Between(bounds) = place else { return place };
        let edge = bounds[usize::from(upwards)];
        // The sheared ray slips past the vertices that the true one meets. The first of those is
        // next to the point in lexicographic order, and counts unless the edge hides it.
        let vertex = self.vertices_up_to(point).wrapping_sub(u32::from(!upwards));
        let hidden_side = if upwards { 1 } else { -1 };
        match self.points.get(vertex as usize).filter(|next| next.x == point.x) {
            Some(&next) if edge == NONE || self.side(edge, next) != hidden_side => {
                Place::Vertex(vertex)
            }
            _ if edge == NONE => place,
            _ => Place::Edge(edge),
        }
    }

    /// The edges at each vertex that is their given end, from the bottom up.
    pub fn edges_by(&self, end: impl Fn(&Edge) -> u32 + Copy) -> Result<Groups<u32>, NoRoom> {
        Groups::new(self.points.len(), self.edges.iter().map(end).zip(0..))
    }

    pub fn memory(&self) -> usize {
        self.points.memory() + self.vertices.memory() + self.edges.memory()
    }
}
