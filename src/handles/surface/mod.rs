//! The surface handle: faces in space over a ground plane, for navmeshes and terrain.
//!
//! Every face is split into triangles, which are linked where they share an edge. A grid over the
//! ground lists the triangles of all floors together. Whatever concerns only the ground (which
//! triangles lie over a point, which edges a walk crosses and in what order) is decided exactly.
//! Heights and distances are rounded.

mod batch;
mod closest;
mod grid;
mod line;
mod locate;
mod snap;
mod triangle;
mod triangles;
mod triangulate;
mod walk;
mod walls;

use crate::base::{
    Array, Buf, Kind, Method, Opener, Options, Part, Parts, Recipe, Result, Writer, budget, stored,
};
use crate::geom::{Coordinates, Point, Point3, Shape, non_finite_vertex};
use crate::handles::mesh::{Faces, fan_weights};
pub(crate) use batch::Start;
use closest::Tree;
use grid::Grid;
use triangle::{Cover, Mix, Triangle, ground};
use triangles::{Triangles, Vertices};

/// A place on a [`Surface`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// The face lies exactly over or under its x and y. Its z is the face's height there, rounded.
    pub point: Point3,
    /// Not negative. Each query says what it measures.
    pub distance: f64,
    /// The point as a mix of `vertices`. They are not negative, and add up to 1 within rounding.
    pub weights: [f64; 3],
    /// The vertices of the triangle, in the face, that holds the point.
    pub vertices: [u32; 3],
    /// The face's number.
    pub face: u32,
    /// The edge of the face that stopped a walk or is the nearest wall, or else [`NONE`](crate::NONE).
    pub edge: u32,
}

/// What a walk may cross between faces that share no edge. The default allows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stride {
    /// The greatest difference in height.
    pub step: f64,
    /// The widest crack, measured on the ground along the walk.
    pub gap: f64,
}

impl Stride {
    /// False if either is negative or NaN.
    fn is_valid(self) -> bool {
        self.step >= 0.0 && self.gap >= 0.0
    }
}

/// Faces in space, of which several may lie over one point of the ground. x and y span the ground,
/// and z is up.
///
/// Faces are closed, and whatever has no area on the ground is ignored. Queries allocate nothing,
/// and find nothing for a NaN or infinite point. The batch forms panic if their slices differ in
/// length.
///
/// ```
/// use polyloc::{Faces, Options, Point, Point3, Stride, Surface};
///
/// let ground = [[0.0, 0.0, 0.0], [10.0, 0.0, 0.0], [0.0, 10.0, 0.0]];
/// let balcony = [[0.0, 0.0, 4.0], [3.0, 0.0, 4.0], [0.0, 3.0, 4.0]];
/// let vertices: Vec<Point3> = ground.into_iter().chain(balcony).map(Point3::from).collect();
/// let level = Surface::new(&vertices, Faces::default(), &Options::new())?;
///
/// let agent = level.locate(Point3::new(1.0, 1.0, 4.2), 0.5, 0.5).unwrap();
/// assert_eq!((agent.face, agent.point.z), (1, 4.0));
/// // The ground goes on below, but the balcony ends.
/// let end = level.walk(&agent, Point::new(5.0, 1.0), Stride::default()).unwrap();
/// assert_eq!(end.edge, 4);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Surface {
    /// The faces as they lie on the ground.
    shape: Shape,
    /// The z of each of the shape's points.
    heights: Array<f64>,
    index: Index,
    recipe: Recipe,
}

/// The grid and the tree refer to the triangles by number, so the three are saved as one part.
#[derive(Debug)]
struct Index {
    triangles: Triangles,
    grid: Grid,
    tree: Option<Tree>,
}

stored!(Index { triangles, grid, tree });

impl Index {
    const PART: Part = Part::new(b"SURF", 1);

    #[inline(never)]
    fn new(shape: &Shape, heights: &[f64], options: &Options) -> Result<Self> {
        let triangles = Triangles::new(shape, heights)?;
        let vertices = Vertices::new(shape, heights, &triangles.crossings);
        // The grid and the tree read the triangles through one function, and keep only numbers.
        let triangle = |id: u32| vertices.triangle(&triangles.records[id as usize]);
        let (count, scans) = (triangles.records.len() as u32, options.method == Method::Scan);
        let grid = Grid::new(count, &triangle, scans)?;
        // Only a query from far off needs the tree, so it is built on request.
        let tree = (options.index_closest && !scans).then(|| Tree::new(count, &triangle));
        Ok(Self { tree: tree.transpose()?, triangles, grid })
    }

    fn is_valid(&self, shape: &Shape) -> bool {
        let count = self.triangles.records.len();
        self.triangles.is_valid(shape)
            && self.grid.is_valid(count)
            && self.tree.as_ref().is_none_or(|tree| tree.is_valid(count))
    }
}

/// A point of the ground in one of the triangles that lie over it.
#[derive(Clone, Copy, Debug)]
struct Place {
    triangle: u32,
    at: Point,
    mix: Mix,
}

impl Surface {
    /// Builds a surface from faces as a mesh takes them. A face of more than three corners is split
    /// into triangles; a convex one as a fan from its first corner. Takes [`Method::Auto`] and
    /// [`Method::Scan`]. O(n log n), or O(k²) for a face of k corners whose edges cross.
    pub fn new(vertices: &[Point3], faces: Faces<'_>, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let points = Buf::collect(vertices.iter().copied().map(ground))?;
            let heights = Array::collect(vertices.iter().map(|vertex| vertex.z))?;
            Self::from_shape(faces.to_shape(&points, options.fill_rule)?, heights, options)
        })
    }

    #[inline(never)]
    pub(crate) fn from_shape(shape: Shape, heights: Array<f64>, options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        if let Some(vertex) = heights.iter().position(|height| !height.is_finite()) {
            return Err(non_finite_vertex(vertex));
        }
        let index = Index::new(&shape, &heights, options)?;
        Ok(Self { shape, heights, index, recipe: Recipe::of(options) })
    }

    /// The bytes that the surface holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }

    #[inline(always)]
    fn vertices(&self) -> Vertices<'_> {
        Vertices::new(&self.shape, &self.heights, &self.index.triangles.crossings)
    }

    #[inline(always)]
    fn record(&self, triangle: u32) -> &triangles::Record {
        &self.index.triangles.records[triangle as usize]
    }

    #[inline(always)]
    fn triangle(&self, id: u32) -> Triangle {
        self.vertices().triangle(self.record(id))
    }

    /// [`Self::triangle`] as a call, for wherever size matters more than the last nanosecond.
    #[inline(never)]
    fn load(&self, id: u32) -> Triangle {
        self.triangle(id)
    }

    /// The place over a point in a triangle, if that covers it.
    #[inline(never)]
    fn place_in(&self, triangle: u32, at: Point) -> Option<Place> {
        match at.is_finite().then(|| self.triangle(triangle).cover(at))? {
            Cover::Outside => None,
            Cover::Inside(mix) => Some(Place { triangle, at, mix }),
            Cover::Unsure => self.place_near_side(triangle, at),
        }
    }

    /// [`Self::place_in`] for a finite point that the quick test was unsure of.
    #[inline(never)]
    fn place_near_side(&self, triangle: u32, at: Point) -> Option<Place> {
        self.triangle(triangle).mix_near_side(at).map(|mix| Place { triangle, at, mix })
    }

    /// Puts a place in the caller's terms.
    #[inline(never)]
    fn answer(&self, place: &Place, distance: f64, edge: u32) -> SurfacePoint {
        let Place { triangle, at, mix } = *place;
        let record = self.record(triangle);
        // Triangles are kept anticlockwise, and reported in the order of the face's own corners.
        let [second, third] = if record.is_reversed() { [2, 1] } else { [1, 2] };
        let mut vertices = [record.vertices[0], record.vertices[second], record.vertices[third]];
        let mut weights = [mix.weights[0], mix.weights[second], mix.weights[third]];
        if record.has_crossing() {
            // A crossing of two edges is no vertex of the caller's, so it cannot be reported.
            let (corners, mixed) = fan_weights(&self.shape, record.face(), at);
            (vertices, weights) = (corners.map(|corner| self.shape.vertex(corner)), mixed);
        }
        let (point, face) =
            (Point3::new(at.x, at.y, mix.height), self.shape.face_number(record.face()));
        SurfacePoint { point, distance, weights, vertices, face, edge }
    }
}

impl Parts for Surface {
    const KIND: Kind = Kind::Surface;
    const INDEXES: &[Part] = &[Index::PART];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        use crate::base::Stored;
        out.geometry(|out| {
            self.shape.write(out);
            self.heights.write(out);
        });
        out.index(Index::PART, &self.index);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let (shape, heights) = file.geometry(|(shape, heights): &(Shape, Array<f64>)| {
            shape.is_valid()
                && !shape.is_polygon()
                && heights.len() == shape.points().len()
                && heights.iter().fold(true, |all, height| all & height.is_finite())
        })?;
        // An index that is missing, or of another version, is built again from the geometry.
        let index = file.index(
            Index::PART,
            |index: &Index| index.is_valid(&shape),
            |options| Index::new(&shape, &heights, options),
        )?;
        Ok(Self { shape, heights, index, recipe: file.recipe() })
    }
}
