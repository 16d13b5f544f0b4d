//! The planar graph that every method searches, and the answers that its parts carry.
//!
//! Points are compared by x and then by y, as if the plane were sheared a very little. So no two
//! vertices share an abscissa and no edge is vertical: an upright edge runs left to right from its
//! lower end, and what is to its left counts as above it.

use super::staging::{LANES, count_points_up_to, points_up_to};
use super::{every, is_none_or_below};
use crate::base::cpu::prefetch;
use crate::base::{Array, Groups, NoRoom, plain, stored};
use crate::geom::{NONE, Point, Probe, are_finite, orient};

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Vertex {
    /// With `owner`, the [`Probe`] at the vertex.
    pub touched: u32,
    pub owner: u32,
    /// The lowest of the caller's edges through the vertex.
    pub number: u32,
    /// The nearest edge that passes under the vertex, or `NONE`.
    pub below: u32,
}

plain!(Vertex { touched, owner, number, below });

/// Meets other edges only at its ends. It stands for all the caller's edges that run along it.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Edge {
    /// Less than `to`.
    pub from: u32,
    pub to: u32,
    /// With `owner`, the [`Probe`] between its ends.
    pub touched: u32,
    pub owner: u32,
    /// The lowest of the caller's edges along it.
    pub number: u32,
    /// The face that fills the region above it, or `NONE`.
    pub face_above: u32,
}

plain!(Edge { from, to, touched, owner, number, face_above });

/// The two ends of an edge, for [`Graph::edges_by`].
pub(crate) const FROM: usize = 0;
pub(crate) const TO: usize = 1;

/// Where a point is in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Place {
    Vertex(u32) = 0,
    Edge(u32) = 1,
    /// In a region: the nearest edge below and the nearest above, each possibly `NONE`. With this tag,
    /// every bit of [`Self::NOWHERE`] is set, so an array of those is filled in one call.
    Between([u32; 2]) = NONE,
}

impl Place {
    /// Under no edge and over none.
    pub const NOWHERE: Self = Self::Between([NONE; 2]);

    pub fn probe(self, vertices: &[Vertex], edges: &[Edge]) -> Probe {
        match self {
            Self::Vertex(vertex) => {
                let Vertex { touched, owner, .. } = vertices[vertex as usize];
                Probe { touched, owner }
            }
            Self::Edge(edge) => {
                let Edge { touched, owner, .. } = edges[edge as usize];
                Probe { touched, owner }
            }
            // A region takes its face from the edge under it. Under all the edges there is none.
            Self::Between([below, _]) => {
                Probe::inside(edges.get(below as usize).map_or(NONE, |edge| edge.face_above))
            }
        }
    }

    /// The lowest of the caller's edges through the place, or `NONE`.
    pub fn number(self, vertices: &[Vertex], edges: &[Edge]) -> u32 {
        match self {
            Self::Vertex(vertex) => vertices[vertex as usize].number,
            Self::Edge(edge) => edges[edge as usize].number,
            Self::Between(_) => NONE,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// The vertices' positions, in increasing order.
    pub points: Array<Point>,
    pub vertices: Array<Vertex>,
    /// In either `EdgeOrder`. Both list the edges that leave one vertex from the bottom up.
    pub edges: Array<Edge>,
}

stored!(Graph { points, vertices, edges });

impl Graph {
    /// Whether a graph from saved bytes has finite points, and names only its own vertices and
    /// faces below `face_count`. No query reads a vertex's `below`.
    pub(super) fn is_valid(&self, face_count: u32) -> bool {
        let count = self.points.len() as u32;
        let is_face = |face| is_none_or_below(face, face_count);
        // The order of the points needs no check, since a binary search ends whatever it is.
        are_finite(&self.points)
            && self.vertices.len() == self.points.len()
            && every(&self.vertices, |vertex| is_face(vertex.touched) & is_face(vertex.owner))
            && every(&self.edges, |edge| {
                (edge.from.max(edge.to) < count)
                    & every([edge.touched, edge.owner, edge.face_above], is_face)
            })
    }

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
        self.slab_after(points_up_to(&self.points, point), point)
    }

    /// [`Self::slab`] for up to [`LANES`] points. One that gets its place instead has `NONE`.
    #[inline(never)]
    pub(super) fn slabs_together(&self, points: &[Point], places: &mut [Place]) -> [u32; LANES] {
        let mut slabs = [NONE; LANES];
        count_points_up_to(&self.points, points, &mut slabs[..points.len()]);
        for ((slab, &point), place) in slabs.iter_mut().zip(points).zip(places) {
            *slab = self.slab_after(*slab, point).map_err(|found| *place = found).unwrap_or(NONE);
        }
        slabs
    }

    /// [`Self::slab`], given how many vertices are not greater than the point.
    #[inline]
    fn slab_after(&self, count: u32, point: Point) -> Result<u32, Place> {
        // With no vertex at or before the point, the number wraps round past them all.
        let vertex = count.wrapping_sub(1);
        match self.points.get(vertex as usize) {
            None => Err(Place::NOWHERE),
            Some(&last) if last == point => Err(Place::Vertex(vertex)),
            Some(_) => Ok(vertex),
        }
    }

    /// Starts loading the two ends of an edge, if there is such an edge.
    #[inline]
    pub(super) fn prefetch_ends(&self, edge: u32) {
        if let Some(edge) = self.edges.get(edge as usize) {
            prefetch(&self.points, edge.from as usize);
            prefetch(&self.points, edge.to as usize);
        }
    }

    pub fn face_above(&self, edge: u32) -> u32 {
        self.edges.get(edge as usize).map_or(NONE, |edge| edge.face_above)
    }

    #[inline(never)]
    pub(super) fn probe(&self, place: Place) -> Probe {
        place.probe(&self.vertices, &self.edges)
    }

    pub(super) fn number(&self, place: Place) -> u32 {
        place.number(&self.vertices, &self.edges)
    }

    /// The first vertex or edge that a truly vertical ray meets, from a point and its place.
    #[inline(never)]
    pub(super) fn first_met(&self, point: Point, place: Place, upwards: bool) -> Place {
        // A ray that starts on an edge or at a vertex has met it already.
        let Place::Between(bounds) = place else { return place };
        let edge = bounds[usize::from(upwards)];
        // The sheared ray slips past the vertices that the true one meets. The first of those is
        // next to the point in lexicographic order, and counts unless the edge hides it.
        let vertex = points_up_to(&self.points, point).wrapping_sub(u32::from(!upwards));
        let hidden_side = if upwards { 1 } else { -1 };
        match self.points.get(vertex as usize).filter(|next| next.x == point.x) {
            Some(&next) if edge == NONE || self.side(edge, next) != hidden_side => {
                Place::Vertex(vertex)
            }
            _ if edge == NONE => place,
            _ => Place::Edge(edge),
        }
    }

    /// The edges at each vertex that is their given end, in the order of the graph.
    pub fn edges_by(&self, end: usize) -> Result<Groups<u32>, NoRoom> {
        let vertex =
            |edge: u32| [self.edges[edge as usize].from, self.edges[edge as usize].to][end];
        Groups::of_numbers(self.points.len(), self.edges.len(), &vertex)
    }
}
