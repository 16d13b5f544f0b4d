//! The hull handle: the extreme point of a set in any direction.

pub(crate) mod corners;
mod normals;
mod verify;

use crate::base::cpu::Kernels;
use crate::base::{
    Array, Kind, MAX_COUNT, Method, Opener, Options, Part, Parts, Recipe, Result, Stored, Writer,
    all_below, budget, stored,
};
use crate::geom::{Coordinates, NONE, Point, are_finite, check_points};
use normals::Normals;

/// The convex hull of a set of points, prepared for extreme-point queries.
///
/// Queries are exact, allocate nothing and take O(log n) at worst. The batch form panics if the two
/// slices differ in length.
///
/// ```
/// use polyloc::{Hull, Options, Point};
///
/// let points = [[1.0, 1.0], [0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
/// let hull = Hull::new(&points, &Options::default())?;
/// assert_eq!(hull.corners(), [1, 2, 3]);
/// assert_eq!(hull.extreme(Point::new(0.0, 1.0)), 3);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Hull {
    ring: Ring,
    index: Index,
    recipe: Recipe,
}

/// The saved geometry, whose layout never changes.
#[derive(Debug)]
struct Ring {
    /// The strict corners, anticlockwise from the least.
    points: Array<Point>,
    /// The caller's index of each.
    indices: Array<u32>,
}

#[derive(Debug)]
struct Index {
    normals: Normals,
    /// The answer for a zero direction.
    lowest: u32,
    kernels: Kernels,
}

stored!(Ring { points, indices });
stored!(Index { normals, lowest, kernels });

impl Index {
    #[inline(never)]
    fn new(ring: &Ring, options: &Options) -> Result<Self> {
        Ok(Self {
            normals: Normals::new(&ring.points, &ring.indices, options.method)?,
            lowest: ring.indices.iter().copied().min().unwrap_or(NONE),
            kernels: Kernels::choose(options),
        })
    }
}

impl Hull {
    /// Builds the hull of any points in O(n log n). See also [`Options::simple_polygon`].
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        check_points(points)?;
        budget::within(options.max_bytes, || {
            let linear = options.simple_polygon.then(|| corners::of_simple_polygon(points));
            // If the points were not a simple polygon after all, sorting still finds their hull.
            let indices = match linear.transpose()?.flatten() {
                Some(indices) => indices,
                None => corners::by_sorting(points)?,
            };
            let points = corners::gather(points, &indices)?.freeze()?;
            let ring = Ring { points, indices: indices.freeze()? };
            Ok(Self { index: Index::new(&ring, options)?, ring, recipe: Recipe::of(options) })
        })
    }

    /// The index of the corner with the greatest dot product; on a tie, or for a zero direction, the
    /// lowest index among the tied corners. [`NONE`] if there is none or the direction is not finite.
    #[inline(always)]
    pub fn extreme(&self, direction: Point) -> u32 {
        self.extreme_if_clear(direction).unwrap_or_else(|| self.search(direction))
    }

    /// [`Self::extreme`], unless rounding leaves it in doubt. This part cannot panic.
    #[inline(always)]
    pub(crate) fn extreme_if_clear(&self, direction: Point) -> Option<u32> {
        self.index.normals.extreme(direction)
    }

    /// [`Self::extreme`] for each direction.
    pub fn extreme_batch(&self, directions: &[Point], out: &mut [u32]) {
        assert!(directions.len() == out.len(), "a batch needs one result for each query");
        self.index.kernels.vectorised(
            #[inline(always)]
            || {
                self.index
                    .normals
                    .extreme_batch(directions, out, |direction| self.search(direction))
            },
        );
    }

    /// [`Self::extreme`] for any direction.
    #[cold]
    #[inline(never)]
    pub(crate) fn search(&self, direction: Point) -> u32 {
        let Ring { points, indices } = &self.ring;
        if points.is_empty() || !direction.is_finite() {
            return NONE;
        }
        // Every corner ties.
        if direction == Point::default() {
            return self.index.lowest;
        }
        if self.index.normals.has_table() {
            return self.index.normals.search(points, direction);
        }
        // Method SCAN takes the highest corner, and of those that tie, the one of lowest index.
        let best = (0..points.len()).min_by(|&a, &b| {
            let by_height = normals::rise(direction, &points[a], &points[b]).cmp(&0);
            by_height.then(indices[a].cmp(&indices[b]))
        });
        best.map_or(NONE, |corner| indices[corner])
    }

    /// The indices of the strict corners, anticlockwise from the one of least x, and then least y.
    /// Of equal points the lowest index is given.
    pub fn corners(&self) -> &[u32] {
        &self.ring.indices
    }

    /// The bytes that the hull holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}

const NORMALS: Part = Part::new(b"HUL2", 1);

impl Parts for Hull {
    const KIND: Kind = Kind::Hull;
    const INDEXES: &[Part] = &[NORMALS];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.ring.write(out));
        out.index(NORMALS, &self.index);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let ring = file.geometry(|Ring { points, indices }| {
            points.len() == indices.len()
                && are_finite(points)
                && all_below(indices, MAX_COUNT)
                && match points.len() {
                    ..3 => points.is_sorted_by(|a, b| a < b),
                    _ => verify::is_convex(points),
                }
        })?;
        let is_valid = |index: &Index| index.normals.is_valid(ring.points.len());
        let index = file.index(NORMALS, is_valid, |options| Index::new(&ring, options))?;
        Ok(Self { ring, index, recipe: file.recipe() })
    }
}
