//! The mesh handle: which of many numbered faces holds a point.

mod answers;
mod arrangement;
mod cast;
mod closest;
mod edge_list;
mod lines;
mod rays;
mod trace;
mod weights;

pub use answers::{Corner, Feature};
pub use edge_list::Edges;
pub use trace::*;
pub use weights::*;

use crate::base::{Buf, FillRule, Method, Options, Result, Stats, budget};
use crate::geom::{NONE, Point, Probe, Raster, RingSizes, RowSink, Shape};
use crate::index::edges::EdgeIndex;
use crate::index::grid::Grids;
use crate::index::locator::Locator;
use crate::index::subdivision::{Swept, sweep_queries};
use answers::AnswerIndex;

/// How a mesh's vertices form faces. The default takes them three at a time as triangles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faces<'a> {
    /// The vertex at each corner, ring after ring. `None`: the vertices in order.
    pub indices: Option<&'a [u32]>,
    /// The corners in each ring. `None`: every ring has `ring_size`.
    pub ring_sizes: Option<&'a [u32]>,
    /// Each ring's face number, in any order and with gaps allowed. A face is its rings under the
    /// fill rule. `None`: ring i is face i.
    pub ring_faces: Option<&'a [u32]>,
    /// The corners in every ring when there are no `ring_sizes`; 0 means 3.
    pub ring_size: u32,
}

impl<'a> Faces<'a> {
    /// Triangles, each three successive indices.
    pub fn triangles(indices: &'a [u32]) -> Self {
        Self { indices: Some(indices), ..Self::default() }
    }

    pub(crate) fn to_shape(self, vertices: &[Point], fill_rule: FillRule) -> Result<Shape> {
        let ring_sizes =
            RingSizes::new(self.ring_sizes.map(Buf::from_slice).transpose()?, self.ring_size);
        let indices = self.indices.map(Buf::from_slice).transpose()?;
        Shape::mesh(Buf::from_slice(vertices)?, indices, ring_sizes, self.ring_faces, fill_rule)
    }
}

/// Locates all the queries in one sweep over a mesh, with no handle, in O((n + q) log(n + q)). It
/// allocates, and refuses crossing edges and overlapping faces. Panics if the last two slices differ
/// in length.
pub fn sweep_locate(
    vertices: &[Point],
    faces: Faces<'_>,
    options: &Options,
    queries: &[Point],
    out: &mut [Swept],
) -> Result<()> {
    options.require_method(&[Method::Auto])?;
    budget::within(options.max_bytes, || {
        sweep_queries(&faces.to_shape(vertices, options.fill_rule)?, queries, out)
    })
}

/// Numbered faces, prepared for point location.
///
/// Queries are exact, allocate nothing and take O(log n) at worst away from crossing edges. A NaN
/// or infinite query is in no face. The batch forms panic if the two slices differ in length.
#[derive(Debug)]
pub struct Mesh {
    pub(crate) shape: Shape,
    pub(crate) locator: Locator,
    pub(crate) edges: EdgeIndex,
    answers: AnswerIndex,
    method: Method,
}

impl Mesh {
    /// Builds a mesh of triangles, quads or general faces.
    pub fn new(vertices: &[Point], faces: Faces<'_>, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            Self::from_shape(faces.to_shape(vertices, options.fill_rule)?, options)
        })
    }

    pub(crate) fn from_shape(shape: Shape, options: &Options) -> Result<Self> {
        let locator = Locator::new(&shape, options)?;
        let edges = EdgeIndex::new(&shape, options)?;
        let answers = AnswerIndex::new(&shape, options)?;
        Ok(Self { shape, locator, edges, answers, method: options.method })
    }

    #[inline(always)]
    fn ask<R>(&self, query: Point, read: impl Fn(Probe) -> R) -> R {
        match &self.locator {
            Locator::Grids(Grids::Triangles(grid)) => grid.probe(&self.shape, query, read),
            Locator::Grids(Grids::Outlines(grid)) => grid.probe(&self.shape, query, read),
            locator => read(locator.probe(&self.shape, query)),
        }
    }

    fn ask_batch(&self, queries: &[Point], out: &mut [u32], read: impl Fn(Probe) -> u32 + Copy) {
        match &self.locator {
            Locator::Grids(grids) => grids.find_faces(&self.shape, queries, out, read),
            locator => locator.probe_batch(&self.shape, queries, out, read),
        }
    }

    #[inline]
    pub(crate) fn probe(&self, query: Point) -> Probe {
        self.ask(query, |probe| probe)
    }

    /// What [`Self::locate_strictly`] gives for a point on an edge. No face has this id.
    pub(crate) const ON_EDGE: u32 = NONE - 1;

    /// For plain triangles, the dense id of the one that each point is strictly inside.
    pub(crate) fn locate_strictly(&self, queries: &[Point], out: &mut [u32]) {
        self.ask_batch(queries, out, |probe| {
            if probe.touched == NONE { probe.owner } else { Self::ON_EDGE }
        });
    }

    /// [`Self::locate_batch`] as dense ids of the shape.
    pub(crate) fn locate_faces(&self, queries: &[Point], out: &mut [u32]) {
        self.ask_batch(queries, out, Probe::face);
    }

    /// [`Self::locate`] as a dense id of the shape.
    #[inline(always)]
    pub(crate) fn locate_face(&self, query: Point) -> u32 {
        self.ask(query, Probe::face)
    }

    /// The lowest-numbered face that contains the point, edges included, or [`NONE`]. A face
    /// whose vertices all lie on one line holds nothing.
    #[inline(always)]
    pub fn locate(&self, query: Point) -> u32 {
        self.shape.face_number(self.locate_face(query))
    }

    /// The lowest-numbered face that is filled at (x + ε, y + ε²), or [`NONE`].
    #[inline(always)]
    pub fn owner(&self, query: Point) -> u32 {
        self.shape.face_number(self.ask(query, |probe| probe.owner))
    }

    /// [`Self::locate`] for each query.
    pub fn locate_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.locate_faces(queries, out);
        self.shape.number_faces(out);
    }

    /// [`Self::owner`] for each query.
    pub fn owner_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.ask_batch(queries, out, |probe| probe.owner);
        self.shape.number_faces(out);
    }

    /// [`Self::locate`] for each pixel, row after row. Panics unless `out` has one place for each.
    pub fn locate_raster(&self, raster: &Raster, out: &mut [u32]) {
        self.locate_rows(raster, &mut raster.packed(out));
    }

    pub(crate) fn locate_rows(&self, raster: &Raster, sink: RowSink<'_, u32>) {
        let (shape, read) = (&self.shape, |probe: Probe| self.shape.face_number(probe.face()));
        match &self.locator {
            Locator::Grids(Grids::Triangles(grid)) => grid.probe_raster(shape, raster, sink, read),
            Locator::Grids(Grids::Outlines(grid)) => grid.probe_raster(shape, raster, sink, read),
            _ => raster.by_batches(sink, |queries, out| self.locate_batch(queries, out)),
        }
    }

    /// The mesh's method, levels and size.
    pub fn stats(&self) -> Stats {
        let (levels, nodes) = self.locator.extent();
        Stats { method: self.method, levels, nodes, bytes: self.memory() }
    }

    /// The bytes that the mesh holds, itself included.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.shape.memory()
            + self.locator.memory()
            + self.edges.memory()
            + self.answers.memory()
    }
}
