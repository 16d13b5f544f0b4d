//! A polygon's closest points, distances and pick radii.

use super::Polygon;
use crate::geom::{Bounds, Location, NONE, Point};
use crate::index::edges::{Closest, Precision, STAGE, Searches, Segment, Stage, stages};

/// These queries scan the edges unless the polygon was built with [`crate::Options::index_closest`].
impl Polygon {
    /// The closest point of the filled polygon, if it comes within `max_distance`.
    pub fn closest(
        &self,
        query: Point,
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        self.closest_from(query, self.contains(query), max_distance, precision)
    }

    #[inline(always)]
    fn closest_from(
        &self,
        query: Point,
        is_contained: bool,
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        // The index speaks of faces, and a polygon is the one face 0.
        let face = |is_contained| if is_contained { 0 } else { NONE };
        let locate = |point| face(self.contains(point));
        self.edges.closest(
            &self.shape,
            (query, face(is_contained)),
            max_distance,
            precision,
            &locate,
        )
    }

    /// The distance to the nearest edge, negative inside and 0 only on the boundary. Infinite if
    /// there is no edge or the query is not finite.
    pub fn signed_distance(&self, query: Point) -> f64 {
        self.signed_distance_from(query, self.locate(query))
    }

    #[inline(never)]
    fn signed_distance_from(&self, query: Point, location: Location) -> f64 {
        // On the boundary the distance is known to be 0 with no search.
        let sign = match location {
            Location::Boundary => return 0.0,
            Location::Inside => -1.0,
            Location::Outside => 1.0,
        };
        self.nearest_edge(query, f64::INFINITY)
            .map_or(f64::INFINITY, |(_, distance)| sign * distance)
    }

    /// Whether the filled polygon comes within `radius`. Exact.
    pub fn hit(&self, query: Point, radius: f64) -> bool {
        self.hit_from(query, self.contains(query), radius)
    }

    #[inline(always)]
    fn hit_from(&self, query: Point, is_contained: bool, radius: f64) -> bool {
        // A disc of no radius touches an edge only at its centre, which is then contained.
        (radius >= 0.0 && is_contained)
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
        self.closest_each(queries, max_distance, precision, out);
    }

    pub(crate) fn closest_each<R: From<Option<Closest>>>(
        &self,
        queries: &[Point],
        max_distance: f64,
        precision: Precision,
        out: &mut [R],
    ) {
        // A contained query is nearly always its own answer, so it is not staged.
        let search = EdgeSearch { radius: max_distance, is_any: false, from_inside: false };
        self.search_each(queries, search, out, |query, location| {
            self.closest_from(query, location != Location::Outside, max_distance, precision).into()
        });
    }

    /// [`Self::signed_distance`] for each query.
    pub fn signed_distance_batch(&self, queries: &[Point], out: &mut [f64]) {
        let search = EdgeSearch { radius: f64::INFINITY, is_any: false, from_inside: true };
        self.search_each(queries, search, out, |query, at| self.signed_distance_from(query, at));
    }

    /// [`Self::hit`] for each query.
    pub fn hit_batch(&self, queries: &[Point], radius: f64, out: &mut [bool]) {
        let search = EdgeSearch { radius, is_any: true, from_inside: false };
        self.search_each(queries, search, out, |query, location| {
            self.hit_from(query, location != Location::Outside, radius)
        });
    }

    /// A staged batch in which each query is located, and then perhaps searches the edges.
    #[inline(always)]
    pub(super) fn search_each<R>(
        &self,
        queries: &[Point],
        search: EdgeSearch,
        out: &mut [R],
        answer: impl Fn(Point, Location) -> R,
    ) {
        let mut locations = [Location::Outside; STAGE];
        for (queries, out) in stages(queries, out) {
            let stage = self.stage(queries, search, &mut locations);
            stage.answer(queries, out, |index, query| answer(query, locations[index % STAGE]));
        }
    }

    #[inline(never)]
    fn stage(
        &self,
        queries: &[Point],
        search: EdgeSearch,
        locations: &mut [Location; STAGE],
    ) -> Stage<'_> {
        // Locating comes first, since it tells which queries will search the edges at all.
        self.locate_batch(queries, &mut locations[..queries.len()]);
        let EdgeSearch { radius, is_any, from_inside } = search;
        let is_needed =
            &|index: usize| from_inside || locations[index % STAGE] == Location::Outside;
        Stage::new(self.edges.set(), queries, Searches::Near { radius, is_any, is_needed })
    }
}

/// How the queries of a batch search the edges.
#[derive(Clone, Copy)]
pub(super) struct EdgeSearch {
    pub radius: f64,
    /// Whether any edge within the radius will do.
    pub is_any: bool,
    /// Whether a query that the polygon contains searches too.
    pub from_inside: bool,
}
