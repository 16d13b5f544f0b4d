//! The diagram handle: point location among faces that may be unbounded.

mod geometry;
mod index;
mod sweep;

use super::mesh::Edges;
use crate::base::{
    Kind, Method, Opener, Options, Part, Parts, Recipe, Result, Stored, Writer, budget,
};
use crate::geom::Point;
use crate::index::subdivision::Slabs;
use geometry::Geometry;
use index::Index;

/// A subdivision of the whole plane by segments, rays and lines, prepared for point location.
///
/// Queries are exact however far away they are, allocate nothing, and take O(log n) at worst.
///
/// ```
/// use polyloc::{Diagram, Edges, Options, Point};
///
/// // The whole line y = x, with face 7 above it and face 3 below.
/// let vertices = [(0.0, 0.0), (1.0, 1.0)].map(Point::from);
/// let edges = Edges { indices: None, left_faces: &[7], right_faces: Some(&[3]) };
/// let open_ends = [Diagram::OPEN_START | Diagram::OPEN_END];
/// let diagram = Diagram::new(&vertices, edges, Some(&open_ends), &Options::new())?;
/// assert_eq!(diagram.locate(Point::new(-1e300, 0.0)), 7);
/// assert_eq!(diagram.locate(Point::new(1e300, 1e300)), 3);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Diagram {
    geometry: Geometry,
    index: Index,
    recipe: Recipe,
}

impl Diagram {
    /// The edge runs on for ever past its first vertex.
    pub const OPEN_START: u8 = geometry::OPEN_START;
    /// The edge runs on for ever past its second vertex.
    pub const OPEN_END: u8 = geometry::OPEN_END;

    /// Builds a diagram in O(n log n) time and O(n) space. `open_ends` has the bits above for each
    /// edge. The outside may be a face like any other, and [`crate::NONE`] is no face.
    ///
    /// Edges may touch and overlap, so each may be given once with both its faces or once from each
    /// side. An edge of no length is ignored, unless it is open. Edges that cross, or that disagree
    /// about a face, are refused by name.
    pub fn new(
        vertices: &[Point],
        edges: Edges<'_>,
        open_ends: Option<&[u8]>,
        options: &Options,
    ) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Slabs])?;
        budget::within(options.max_bytes, || {
            let geometry = Geometry::new(vertices, edges, open_ends)?;
            Ok(Self { index: sweep::build(&geometry)?, geometry, recipe: Recipe::of(options) })
        })
    }

    /// The lowest-numbered face whose closure holds the point; [`crate::NONE`] if there is none or
    /// the point is not finite.
    pub fn locate(&self, query: Point) -> u32 {
        self.index.locate(query)
    }

    /// [`Self::locate`] for each query. Panics if the two slices differ in length.
    pub fn locate_batch(&self, queries: &[Point], out: &mut [u32]) {
        assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
        for (queries, out) in queries.chunks(Slabs::LANES).zip(out.chunks_mut(Slabs::LANES)) {
            self.index.locate_together(queries, out);
        }
    }

    /// The bytes that the diagram holds, this struct included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}

const INDEX: Part = Part::new(b"SLAB", 1);

impl Parts for Diagram {
    const KIND: Kind = Kind::Diagram;
    const INDEXES: &[Part] = &[INDEX];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.geometry.write(out));
        out.index(INDEX, &self.index);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let geometry = file.geometry(Geometry::is_valid)?;
        let index = file.index(INDEX, Index::is_valid, |_| sweep::build(&geometry))?;
        Ok(Self { geometry, index, recipe: file.recipe() })
    }
}
