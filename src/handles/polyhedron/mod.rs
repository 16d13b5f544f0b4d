//! The polyhedron handle: the convex hull of points in space, with its corners and faces, membership
//! and extreme points.
//!
//! `quickhull` makes triangles, and `skeleton` merges them into true faces. Over those, `support`
//! finds extreme corners, and `solid` locates points.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "a SIMD kernel")]
mod avx2;
mod candidates;
mod caps;
mod chambers;
mod climb;
mod cones;
mod filter;
mod octants;
mod outline;
mod planes;
mod quickhull;
mod skeleton;
mod solid;
mod support;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "a SIMD kernel")]
mod wide_scan;

use crate::base::{
    Array, Buf, Error, Kind, MAX_COUNT, Method, Opener, Options, Part, Parts, Recipe, Result,
    Stored, Writer, answer_each, budget, stored,
};
use crate::geom::space::side_of_plane;
use crate::geom::{Coordinates, Location, Point3, are_finite, check_points};
use outline::Outline;
use planes::Frame;
use quickhull::Span;
use skeleton::Skeleton;
use solid::Solid;
use support::Support;

/// The exact convex hull of points in space.
///
/// Queries are exact and allocate nothing. A NaN or infinite query is outside. The batch forms panic
/// if the two slices differ in length.
///
/// ```
/// use polyloc::{Location, Options, Point3, Polyhedron};
///
/// // A pyramid, and a point in the middle of its base.
/// let points = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [1, 1, 0], [1, 1, 3]];
/// let points = points.map(|point| Point3::from(point.map(f64::from)));
/// let pyramid = Polyhedron::new(&points, &Options::default())?;
/// assert_eq!(pyramid.locate(Point3::new(1.0, 1.0, 1.0)), Location::Inside);
/// assert_eq!(pyramid.extreme(Point3::new(0.0, 0.0, 1.0)), 5);
/// assert_eq!(pyramid.corners(), [0, 1, 2, 3, 5]);
/// assert_eq!(pyramid.face_count(), 5);
/// assert!((0..5).any(|face| pyramid.face(face).eq([0, 3, 2, 1])));
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Polyhedron {
    corners: Corners,
    indexes: Indexes,
    #[cfg(target_arch = "x86_64")]
    scan: wide_scan::WideScan,
    recipe: Recipe,
}

/// The saved geometry, whose layout never changes.
#[derive(Debug)]
struct Corners {
    points: Array<Point3>,
    /// The caller's index of each, in rising order.
    indices: Array<u32>,
}

#[derive(Debug)]
struct Indexes {
    skeleton: Skeleton,
    support: Support,
    body: Body,
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one to a handle")]
enum Body {
    Solid(Solid),
    /// A polygon, a segment, a point or nothing: an axis that does not flatten it, and its view
    /// along that axis.
    Flat(u8, Outline),
}

stored!(Corners { points, indices });
stored!(Indexes { skeleton, support, body });
stored!(enum Body { 0 => Solid(solid), 1 => Flat(axis, view) });

/// `names` is for a rebuild from saved corners, and holds the caller's index of each.
#[inline(never)]
fn build(input: &[Point3], names: Option<&[u32]>, options: &Options) -> Result<(Corners, Indexes)> {
    // Step 1: find the corners and the faces.
    let ((skeleton, indices), flat) = match quickhull::triangulate(input)? {
        Span::Volume(hull) => (Skeleton::of_solid(&hull, input.len())?, None),
        Span::Flat(axis) => {
            // A hull with no volume is the outline of its view along an axis.
            let (view, ring) = Outline::new(input, axis)?;
            (Skeleton::of_flat(ring)?, Some(Body::Flat(axis as u8, view)))
        }
    };
    let points = Array::collect(indices.iter().map(|&index| input[index as usize]))?;
    let indices = indices.freeze()?;
    // Step 2: index them for each of the two queries. Both start from the faces' planes.
    let frame = Frame::new(&points);
    let planes = if flat.is_none() { frame.planes(&points, &skeleton)? } else { Buf::new() };
    let support =
        Support::new(&frame, &points, names.unwrap_or(&indices), &skeleton, &planes, options)?;
    let body = match flat {
        Some(body) => body,
        None => Body::Solid(Solid::new(frame, &points, &skeleton, &planes, options)?),
    };
    Ok((Corners { points, indices }, Indexes { skeleton, support, body }))
}

impl Polyhedron {
    /// Builds the hull in expected O(n log n). The points may repeat, and lie in a plane or on a line.
    pub fn new(points: &[Point3], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        check_points(points)?;
        budget::within(options.max_bytes, || {
            let (corners, indexes) = build(points, None, options)?;
            Self::assemble(corners, indexes, Recipe::of(options))
        })
    }

    /// The indices of the corners, in rising order. A point inside an edge or a face is no corner,
    /// and of equal points the lowest index is given.
    pub fn corners(&self) -> &[u32] {
        &self.corners.indices
    }

    /// The number of faces. Each is a whole convex polygon, so a box has six. A flat hull has two,
    /// one for each side; a segment, a point and an empty hull have none.
    pub fn face_count(&self) -> usize {
        self.indexes.skeleton.faces.key_count()
    }

    /// The indices of a face's corners, anticlockwise as seen from outside, starting at the lowest.
    /// There are none if there is no such face. Faces are numbered in order of their first corners.
    pub fn face(&self, face: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        // The number comes from the caller, so it may be anything.
        let exists = (face as usize) < self.face_count();
        let corners = if exists { self.indexes.skeleton.faces.of(face) } else { &[] };
        corners.iter().map(|&corner| self.corners.indices[corner as usize])
    }

    /// Where the point lies against the hull. A flat hull is all boundary. O(log n) at worst.
    #[inline(always)]
    pub fn locate(&self, query: Point3) -> Location {
        match &self.indexes.body {
            Body::Solid(solid) => solid.locate(self, query),
            Body::Flat(axis, view) => self.locate_flat(usize::from(*axis), view, query),
        }
    }

    #[inline(never)]
    fn locate_flat(&self, axis: usize, view: &Outline, query: Point3) -> Location {
        // The point must be in the plane, on the line or at the point that the hull spans.
        let is_level = match self.corners.points[..] {
            _ if !query.is_finite() => false,
            [a, b, c, ..] => side_of_plane([a, b, c], query) == 0,
            [a, b] => filter::axis_with_area([a, b, query]).is_none(),
            [a] => a == query,
            [] => false,
        };
        // Within that span, the view along the axis loses nothing.
        let is_on = is_level && view.locate(query.without(axis)) != Location::Outside;
        if is_on { Location::Boundary } else { Location::Outside }
    }

    /// The index of the corner with the greatest dot product; on a tie, or for a zero direction, the
    /// lowest index among the tied corners. [`crate::NONE`] if there is none or the direction is not
    /// finite. O(1) on a round hull, and expected O(√n log n) on any.
    #[inline(always)]
    pub fn extreme(&self, direction: Point3) -> u32 {
        self.extreme_or(direction, Self::extreme_portably)
    }

    /// [`Self::extreme`] by a kernel that cannot panic, which ends by calling `otherwise` if it is
    /// not certain. So the C boundary need only guard that call, and can jump to the kernel.
    #[inline(always)]
    pub(crate) fn extreme_or(
        &self,
        direction: Point3,
        otherwise: impl Fn(&Self, f64, f64, f64) -> u32,
    ) -> u32 {
        Support::extreme(self, direction, otherwise)
    }

    /// [`Self::extreme`] without SIMD. It takes the direction in registers, so that the kernels
    /// need no stack.
    #[inline(never)]
    pub(crate) fn extreme_portably(&self, x: f64, y: f64, z: f64) -> u32 {
        self.indexes.support.extreme_portably(self, Point3::new(x, y, z))
    }

    /// [`Self::locate`] for each query.
    pub fn locate_batch(&self, queries: &[Point3], out: &mut [Location]) {
        assert!(queries.len() == out.len(), "a batch needs one result for each query");
        match &self.indexes.body {
            Body::Solid(solid) => solid.locate_batch(self, queries, out),
            Body::Flat(axis, view) => {
                answer_each(queries, out, |query| self.locate_flat(usize::from(*axis), view, query))
            }
        }
    }

    /// [`Self::extreme`] for each direction.
    pub fn extreme_batch(&self, directions: &[Point3], out: &mut [u32]) {
        Support::extreme_batch(self, directions, out);
    }

    /// The bytes that the polyhedron holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }

    fn points(&self) -> &[Point3] {
        &self.corners.points
    }

    fn skeleton(&self) -> &Skeleton {
        &self.indexes.skeleton
    }

    /// Completes a polyhedron that has been built or opened, with what is never saved.
    fn assemble(corners: Corners, indexes: Indexes, recipe: Recipe) -> Result<Self> {
        Ok(Self {
            #[cfg(target_arch = "x86_64")]
            scan: indexes.support.wide_scan(&indexes.body, &corners)?,
            corners,
            indexes,
            recipe,
        })
    }
}

const INDEXES: Part = Part::new(b"HUL3", 1);

impl Parts for Polyhedron {
    const KIND: Kind = Kind::Polyhedron;
    const INDEXES: &[Part] = &[INDEXES];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.corners.write(out));
        out.index(INDEXES, &self.indexes);
        // The scan is not saved, but this same listing measures the handle's memory.
        #[cfg(target_arch = "x86_64")]
        out.count_heap(self.scan.memory());
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let corners = file.geometry(|Corners { points, indices }| {
            points.len() == indices.len()
                && are_finite(points)
                && indices.is_sorted_by(|a, b| a < b)
                && indices.last().is_none_or(|&last| (last as usize) < MAX_COUNT)
        })?;
        // Saved indexes must stay within those corners. Outdated ones are built again from them.
        let count = corners.points.len();
        let is_valid = |Indexes { skeleton, support, body }: &Indexes| {
            skeleton.is_valid(count)
                && support.is_valid(count)
                && match body {
                    Body::Solid(solid) => solid.is_valid(skeleton.faces.key_count()),
                    Body::Flat(_, view) => view.is_valid(),
                }
        };
        let indexes = file.index(INDEXES, is_valid, |options| {
            let (kept, indexes) = build(&corners.points, Some(&corners.indices), options)?;
            // Saved corners are their own hull, unless they were forged.
            if kept.points.len() != count {
                return Err(Error::data("the bytes are damaged: a corner is inside the hull"));
            }
            Ok(indexes)
        })?;
        Self::assemble(corners, indexes, file.recipe())
    }
}
