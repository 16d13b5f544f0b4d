//! The triangles of Kirkpatrick's hierarchy, for drawing it and a search through it.

use super::Mesh;
use crate::geom::{Coordinates, Point};
use crate::index::subdivision::HierarchyTriangle;
use crate::index::subdivision::{Levels, Planar};

impl Mesh {
    /// The triangles that locating a point passes through, from the last level down. Each holds the
    /// point. They end with a triangle of level 0, or sooner if the point is on an edge of the mesh.
    /// There are none if the point is not finite, or the method is not [`crate::Method::Hierarchy`].
    ///
    /// ```
    /// use polyloc::{Faces, Mesh, Method, Options, Point};
    ///
    /// let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
    /// let mut options = Options::default();
    /// options.method = Method::Hierarchy;
    /// let mesh = Mesh::new(&corners, Faces::default(), &options)?;
    /// let trace: Vec<_> = mesh.hierarchy_trace(Point::new(1.0, 1.0)).collect();
    /// assert_eq!(trace[0].is_far, [true; 3]);
    /// assert_eq!(trace[trace.len() - 1].face, 0);
    /// # Ok::<(), polyloc::Error>(())
    /// ```
    pub fn hierarchy_trace(&self, query: Point) -> impl Iterator<Item = HierarchyTriangle> {
        let levels = self.levels().filter(|_| query.is_finite());
        levels.into_iter().flat_map(move |all| all.trace(query)).map(|each| self.numbered(each))
    }

    /// The triangles of one level, which tile the plane. Levels run from 0 to the `levels` of
    /// [`Self::stats`]. There are none if the method is not [`crate::Method::Hierarchy`].
    pub fn hierarchy_level(&self, level: u32) -> impl Iterator<Item = HierarchyTriangle> {
        let levels = self.levels();
        levels.into_iter().flat_map(move |all| all.level(level)).map(|each| self.numbered(each))
    }

    fn levels(&self) -> Option<Levels<'_>> {
        self.locator.planar().and_then(Planar::levels)
    }

    /// Puts the caller's number in place of the dense id of a triangle's face.
    fn numbered(&self, triangle: HierarchyTriangle) -> HierarchyTriangle {
        HierarchyTriangle { face: self.shape.face_number(triangle.face), ..triangle }
    }
}
