//! A polygon's closest points, distances and pick radii.

use super::Polygon;
use crate::base::answer_each;
use crate::geom::{Bounds, Location, NONE, Point};
use crate::index::edges::{Closest, Precision, Segment};

/// These queries scan the edges unless the polygon was built with [`crate::Options::index_closest`].
impl Polygon {
    /// The closest point of the filled polygon, if it comes within `max_distance`.
    pub fn closest(
        &self,
        query: Point,
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        let locate = |point| if self.contains(point) { 0 } else { NONE };
        self.edges.closest(&self.shape, query, max_distance, precision, locate)
    }

    /// The distance to the nearest edge, negative inside and 0 only on the boundary. Infinite if
    /// there is no edge or the query is not finite.
    pub fn signed_distance(&self, query: Point) -> f64 {
        let sign = match self.locate(query) {
            Location::Boundary => return 0.0,
            Location::Inside => -1.0,
            Location::Outside => 1.0,
        };
        self.nearest_edge(query, f64::INFINITY)
            .map_or(f64::INFINITY, |(_, distance)| sign * distance)
    }

    /// Whether the filled polygon comes within `radius`. Exact.
    pub fn hit(&self, query: Point, radius: f64) -> bool {
        (radius >= 0.0 && self.contains(query))
            || (radius > 0.0 && self.edges.any_within(&self.shape, query, radius))
    }

    /// The lowest-numbered of the nearest edges and its rounded distance, if it is within `radius`.
    pub(crate) fn nearest_edge(&self, query: Point, radius: f64) -> Option<(Segment, f64)> {
        let edge = self.edges.nearest(&self.shape, query, radius)?;
        Some((edge, edge.distance(query).min(radius)))
    }

    /// About how many edges are under the tree; 0 if [`Self::any_in`] scans.
    pub(crate) fn indexed_edges(&self) -> usize {
        self.edges.indexed_count()
    }

    /// Whether `test` passes an edge. It sees at least those that meet the window.
    pub(crate) fn any_in(&self, window: &Bounds, test: impl FnMut(Segment) -> bool) -> bool {
        self.edges.any_in(&self.shape, window, test)
    }

    /// [`Self::closest`] for each query.
    pub fn closest_batch(
        &self,
        queries: &[Point],
        max_distance: f64,
        precision: Precision,
        out: &mut [Option<Closest>],
    ) {
        answer_each(queries, out, |query| self.closest(query, max_distance, precision));
    }

    /// [`Self::signed_distance`] for each query.
    pub fn signed_distance_batch(&self, queries: &[Point], out: &mut [f64]) {
        answer_each(queries, out, |query| self.signed_distance(query));
    }

    /// [`Self::hit`] for each query.
    pub fn hit_batch(&self, queries: &[Point], radius: f64, out: &mut [bool]) {
        answer_each(queries, out, |query| self.hit(query, radius));
    }
}
