//! A polygon's closest points, distances and pick radii.

use super::Polygon;
use crate::base::answer_each;
use crate::geom::{Location, NONE, Point};
use crate::index::edges::{Closest, Precision};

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
        let nearest = self.edges.nearest(&self.shape, query, f64::INFINITY);
        let distance = nearest.map_or(f64::INFINITY, |edge| edge.gap(query).foot(query).distance);
        if self.locate(query) == Location::Inside { -distance } else { distance }
    }

    /// Whether the filled polygon comes within `radius`. Exact.
    pub fn hit(&self, query: Point, radius: f64) -> bool {
        (radius >= 0.0 && self.contains(query))
            || (radius > 0.0 && self.edges.nearest(&self.shape, query, radius).is_some())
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
