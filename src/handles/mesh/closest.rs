//! A mesh's closest points.

use super::Mesh;
use crate::geom::{NONE, Point};
use crate::index::edges::{Closest, Precision, STAGE, Searches, Stage, stages};

/// These queries scan the edges unless the mesh was built with [`crate::Options::index_closest`].
impl Mesh {
    /// The closest point of any face, if one comes within `max_distance`.
    pub fn closest(
        &self,
        query: Point,
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        self.closest_from((query, self.locate(query)), max_distance, precision)
    }

    /// The same for a query and the face at it.
    #[inline(always)]
    fn closest_from(
        &self,
        located: (Point, u32),
        max_distance: f64,
        precision: Precision,
    ) -> Option<Closest> {
        self.edges
            .closest(&self.shape, located, max_distance, precision, &|point| self.locate(point))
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
        radius: f64,
        precision: Precision,
        out: &mut [R],
    ) {
        let mut faces = [NONE; STAGE];
        for (queries, out) in stages(queries, out) {
            // Only the queries that no face holds go on to search the edges.
            self.locate_batch(queries, &mut faces[..queries.len()]);
            let is_needed = &|index: usize| faces[index % STAGE] == NONE;
            let searches = Searches::Near { radius, is_any: false, is_needed };
            Stage::new(self.edges.set(), queries, searches).answer(queries, out, |index, query| {
                self.closest_from((query, faces[index % STAGE]), radius, precision).into()
            });
        }
    }
}
