//! Closest points, distances and pick radii, on polygons, meshes and loose segments.

mod block;
mod gap;
mod search;
mod settle;

pub(crate) use block::Segment;

use crate::base::{Boxed, Options, Result};
use crate::geom::{Bounds, Coordinates, NONE, Point, Shape};
pub(crate) use search::SegmentSet;
use search::{in_blocks, nearest_in};
use settle::settle;

/// The answer to a closest-point query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closest {
    /// A representable point close to the true nearest one. A polygon or a mesh contains it.
    pub point: Point,
    /// The distance to the true nearest point; 0 only if that is the query.
    pub distance: f64,
    /// The face that `point` is located in: 0 for a polygon, [`NONE`] for segments.
    pub face: u32,
    /// The lowest-numbered of the nearest edges or segments, or [`NONE`] if the query is contained.
    pub edge: u32,
}

/// How the caller will store a closest point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precision {
    /// As it is.
    #[default]
    F64,
    /// As floats: the shape must still contain the point after that rounding. If the vertices are
    /// not all floats there may be no such point near, and then there is no answer.
    F32,
}

/// The edges of a shape under a tree, if the options asked for that.
#[derive(Debug)]
pub(crate) struct EdgeIndex(Option<Boxed<SegmentSet>>);

impl EdgeIndex {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        if !options.index_closest {
            return Ok(Self(None));
        }
        Ok(Self(Some(Boxed::new(SegmentSet::indexed(Segment::all_of(shape)?, options)?)?)))
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.0.as_ref().map_or(0, |set| size_of::<SegmentSet>() + set.memory())
    }

    pub fn nearest(&self, shape: &Shape, query: Point, radius: f64) -> Option<Segment> {
        match &self.0 {
            _ if !can_reach(query, radius) => None,
            Some(set) => set.nearest(query, radius),
            None => nearest_in(in_blocks(Segment::each_of(shape)), query, radius),
        }
    }

    /// Whether `test` passes an edge. It sees at least those whose boxes meet the window.
    pub fn any_in(&self, shape: &Shape, window: &Bounds, test: impl Fn(Segment) -> bool) -> bool {
        match &self.0 {
            Some(set) => set.any_in(window, test),
            None => Segment::each_of(shape).any(test),
        }
    }

    /// Roughly what [`Self::any_in`] costs, in membership queries.
    pub fn cost_of_a_window(&self, shape: &Shape) -> usize {
        if self.0.is_some() { 32 } else { shape.corner_count() as usize }
    }

    pub fn closest(
        &self,
        shape: &Shape,
        query: Point,
        max_distance: f64,
        precision: Precision,
        locate: impl Fn(Point) -> u32,
    ) -> Option<Closest> {
        if !can_reach(query, max_distance) {
            return None;
        }
        let face = locate(query);
        let is_contained = face != NONE;
        if is_contained && (precision == Precision::F64 || locate(precision.round(query)) != NONE) {
            return Some(Closest { point: query, distance: 0.0, face, edge: NONE });
        }
        // A contained query that rounds to the outside is right beside an edge.
        let radius = if is_contained { f64::INFINITY } else { max_distance };
        let nearest = self.nearest(shape, query, radius)?;
        let foot = nearest.gap(query).foot(query);
        let is_corner = [nearest.a, nearest.b].contains(&foot.point);
        let (point, face) = match shape.is_polygon() && is_corner && precision == Precision::F64 {
            true => (foot.point, 0),
            false => settle(&nearest, query, foot.point, precision, &locate)?,
        };
        let (distance, edge) =
            if is_contained { (0.0, NONE) } else { (foot.distance.min(radius), nearest.id) };
        Some(Closest { point, distance, face, edge })
    }
}

/// Whether a query is finite and its radius neither negative nor NaN.
#[inline]
pub(crate) fn can_reach(query: Point, radius: f64) -> bool {
    query.is_finite() && radius >= 0.0
}
