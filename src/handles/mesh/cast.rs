//! A mesh's casts.

use super::Mesh;
use crate::geom::Point;
use crate::index::edges::{Cast, cast_each};

/// These queries scan the edges unless the mesh was built with [`crate::Options::index_casts`] or
/// [`crate::Options::index_closest`].
impl Mesh {
    /// The first point of the closed segment that is on an edge of any face, shared edges included.
    /// Whether there is one, and on which edge, is exact. Faces that hold nothing have no edges.
    #[inline]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        self.edges.cast(&self.shape, from, to)
    }

    /// [`Self::cast`] from each start to the end of the same index.
    pub fn cast_batch(&self, starts: &[Point], ends: &[Point], out: &mut [Option<Cast>]) {
        cast_each(starts, ends, out, |from, to| self.cast(from, to));
    }
}
