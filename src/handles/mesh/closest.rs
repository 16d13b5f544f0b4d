//! A mesh's closest points.

use super::Mesh;
use crate::base::answer_each;
use crate::geom::Point;
use crate::index::edges::{Closest, Precision};

/// These queries scan the edges unless the mesh was built with [`crate::Options::index_closest`].
impl Mesh {
    /// The closest point of any face, if one comes within `max_distance`.
    pub fn closest(
        &self,
        query: Point,
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        let locate = |point| self.locate(point);
        self.edges.closest(&self.shape, query, max_distance, precision, locate)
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
}
