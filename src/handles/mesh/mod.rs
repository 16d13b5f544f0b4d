//! The mesh handle: which of many numbered faces holds a point.

mod answers;
mod arrangement;
mod cast;
mod closest;
mod edge_list;
mod lines;
mod rays;
mod saving;
mod trace;
mod weights;

pub use answers::{Corner, Feature};
pub use edge_list::Edges;
pub use weights::*;

use crate::base::{Buf, FillRule, Method, Options, Output, Parts, Recipe, Result, Stats, budget};
use crate::geom::{NONE, Point, Probe, Raster, RingSizes, RowSink, Shape};
use crate::index::edges::EdgeIndex;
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
///
/// ```
/// use polyloc::{Faces, Mesh, NONE, Options, Point};
///
/// let square = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)].map(Point::from);
/// let mesh = Mesh::new(&square, Faces::triangles(&[0, 1, 2, 0, 2, 3]), &Options::new())?;
/// assert_eq!(mesh.locate(Point::new(1.0, 3.0)), 1);
/// assert_eq!(mesh.locate(Point::new(2.0, 2.0)), 0); // On a shared edge, the lower face wins.
/// assert_eq!(mesh.locate(Point::new(5.0, 1.0)), NONE);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
// What a location query reads comes first.
#[repr(C)]
pub struct Mesh {
    pub(crate) locator: Locator,
    pub(crate) shape: Shape,
    pub(crate) edges: EdgeIndex,
    answers: AnswerIndex,
    recipe: Recipe,
}

impl Mesh {
    /// Builds a mesh of triangles, quads or general faces.
    pub fn new(vertices: &[Point], faces: Faces<'_>, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            Self::from_shape(faces.to_shape(vertices, options.fill_rule)?, options)
        })
    }

    pub(crate) fn from_shape(shape: Shape, options: &Options) -> Result<Self> {
        let locator = Locator::of_mesh(&shape, options)?;
        let edges = EdgeIndex::new(&shape, options)?;
        let answers = AnswerIndex::new(&shape, options)?;
        Ok(Self { shape, locator, edges, answers, recipe: Recipe::of(options) })
    }

    #[inline]
    pub(crate) fn probe(&self, query: Point) -> Probe {
        let Probe { touched, owner } = self.locator.probe_mesh(&self.shape, query);
        Probe { touched: self.shape.existing_face(touched), owner: self.shape.existing_face(owner) }
    }

    /// What [`Self::locate_strictly`] gives for a point on an edge. No face has this id.
    pub(crate) const ON_EDGE: u32 = NONE - 1;

    /// For plain triangles, the dense id of the one that each point is strictly inside.
    pub(crate) fn locate_strictly(&self, queries: &[Point], out: &mut [u32]) {
        let read = |probe: Probe| if probe.touched == NONE { probe.owner } else { Self::ON_EDGE };
        let count = self.shape.face_count();
        let checked = move |face: u32| if face < count { face } else { face.max(Self::ON_EDGE) };
        let single = |query| checked(read(self.locator.probe_mesh(&self.shape, query)));
        self.locator.ask_batch(&self.shape, queries, out, single, read, checked);
    }

    /// [`Self::locate_batch`] as dense ids of the shape.
    #[inline(never)]
    pub(crate) fn locate_faces(&self, queries: &[Point], out: &mut [u32]) {
        self.read_faces(queries, out, Probe::face);
    }

    #[inline(always)]
    fn read_faces(&self, queries: &[Point], out: &mut [u32], read: fn(Probe) -> u32) {
        // This is `Shape::existing_face`, in a form that vectorises.
        let count = self.shape.face_count();
        let checked = move |face: u32| if face < count { face } else { NONE };
        let single = |query| checked(read(self.locator.probe_mesh(&self.shape, query)));
        self.locator.ask_batch(&self.shape, queries, out, single, read, checked);
    }

    /// [`Self::locate`] as a dense id of the shape.
    #[inline(always)]
    pub(crate) fn locate_face(&self, query: Point) -> u32 {
        self.shape.existing_face(self.locator.probe_mesh(&self.shape, query).face())
    }

    /// A small batch, straight into `out`: the number of the face that `read` takes from each probe.
    /// False, and nothing is done, if the ordinary batch is quicker.
    #[inline(always)]
    pub(crate) fn locate_few(
        &self,
        queries: &[Point],
        out: Output<'_, u32>,
        read: impl Fn(Probe) -> u32 + Copy,
    ) -> bool {
        let (shape, count) = (&self.shape, self.shape.face_count());
        self.locator.probe_few(shape, queries, out, move |probe| match read(probe) {
            // As in any batch, a forged index cannot name a face that the mesh lacks.
            face if face < count => shape.face_number(face),
            _ => NONE,
        })
    }

    /// The lowest-numbered face that contains the point, edges included, or [`NONE`]. A face
    /// whose vertices all lie on one line holds nothing.
    #[inline(always)]
    pub fn locate(&self, query: Point) -> u32 {
        self.shape.face_number(self.locator.probe_mesh(&self.shape, query).face())
    }

    /// The lowest-numbered face that is filled at (x + ε, y + ε²), or [`NONE`].
    #[inline(always)]
    pub fn owner(&self, query: Point) -> u32 {
        self.shape.face_number(self.locator.probe_mesh(&self.shape, query).owner)
    }

    /// [`Self::locate`] for each query.
    pub fn locate_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.locate_faces(queries, out);
        self.shape.number_faces(out);
    }

    /// [`Self::owner`] for each query.
    pub fn owner_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.read_faces(queries, out, |probe| probe.owner);
        self.shape.number_faces(out);
    }

    /// [`Self::locate`] for each pixel, row after row. Panics unless `out` has one place for each.
    pub fn locate_raster(&self, raster: &Raster, out: &mut [u32]) {
        self.locate_rows(raster, &mut raster.packed(out));
    }

    pub(crate) fn locate_rows(&self, raster: &Raster, sink: RowSink<'_, u32>) {
        if !self.locator.number_rows(&self.shape, raster, sink) {
            raster.by_batches(sink, |queries, out| self.locate_batch(queries, out));
        }
    }

    /// The mesh's method, levels and size.
    pub fn stats(&self) -> Stats {
        let (levels, nodes) = self.locator.extent(&self.shape);
        Stats { method: self.recipe.method(), levels, nodes, bytes: self.memory() }
    }

    /// The bytes that the mesh holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}
