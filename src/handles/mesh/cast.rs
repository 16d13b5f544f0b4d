//! A mesh's casts.

use super::Mesh;
use crate::geom::Point;
use crate::index::edges::{Cast, Walls};

/// These queries scan the edges unless the mesh was built with [`crate::Options::index_casts`] or
/// [`crate::Options::index_closest`].
impl Mesh {
    /// The first point of the closed segment that is on an edge of any face, shared edges included.
    /// Whether there is one, and on which edge, is exact. Faces that hold nothing have no edges.
    #[inline]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        self.walls().cast(from, to)
    }

    #[inline]
    pub(crate) fn walls(&self) -> Walls<'_> {
        Walls::Of(&self.shape, &self.edges)
    }

    /// [`Self::cast`] from each start to the end of the same index.
    pub fn cast_batch(&self, starts: &[Point], ends: &[Point], out: &mut [Option<Cast>]) {
        self.walls().cast_each(starts, ends, out);
    }
}
