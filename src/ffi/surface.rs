//! Surfaces: navmeshes and terrain.

use std::ffi::c_void;

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create, find, free, guard, query, require};
use super::closest::read_precision;
use super::error::{POLYLOC_INVALID_ARGUMENT, polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::mesh::{polyloc_faces, read_mesh};
use super::options::polyloc_options;
use super::saving::{open, save};
use super::views::{Points, polyloc_points};
use crate::base::{Buf, Error};
use crate::geom::{Point, Point3};
use crate::handles::surface::{Start, Stride, Surface, SurfacePoint};

/// Faces in space, of which several may lie over one point of the ground: a navmesh or a terrain.
/// x and y span the ground and z is up; an engine whose y is up points the view's y at its z, and
/// the view's z at its y. Immutable. Since 0.1.1.
pub struct polyloc_surface(Surface);

static_assertions::assert_impl_all!(polyloc_surface: Send, Sync);

/// A place on a surface. polyloc_surface_locate finds every one again, given a below and an above
/// that cover any rounding of z. When nothing is found, x, y and z are NaN, distance is infinite,
/// the weights are 0, and the vertices, the face and the edge are POLYLOC_NONE. Since 0.1.1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_surface_point {
    /// The face lies exactly over or under (x, y).
    pub x: f64,
    /// See x.
    pub y: f64,
    /// The face's height there, rounded. It is exact on a level face.
    pub z: f64,
    /// Not negative. Each call says what it measures.
    pub distance: f64,
    /// The point as a mix of the vertices. They are not negative, and add up to 1 within rounding.
    pub weight: [f64; 3],
    /// The vertices of the triangle, in the face, that holds the point.
    pub vertex: [u32; 3],
    /// The face's number.
    pub face: u32,
    /// The edge of the face that stopped a walk or is the nearest wall, numbered as in a mesh.
    /// Otherwise POLYLOC_NONE.
    pub edge: u32,
    /// 0.
    pub reserved: u32,
}

assert_layout!(polyloc_surface_point, size 80, align 8, x 0, y 8, z 16, distance 24, weight 32, vertex 56, face 68, edge 72, reserved 76);

impl From<Option<SurfacePoint>> for polyloc_surface_point {
    #[inline]
    fn from(found: Option<SurfacePoint>) -> Self {
        let SurfacePoint { point: Point3 { x, y, z }, distance, weights, vertices, face, edge } =
            found.unwrap_or(SurfacePoint {
                point: Point3::new(f64::NAN, f64::NAN, f64::NAN),
                distance: f64::INFINITY,
                weights: [0.0; 3],
                vertices: [POLYLOC_NONE; 3],
                face: POLYLOC_NONE,
                edge: POLYLOC_NONE,
            });
        Self { x, y, z, distance, weight: weights, vertex: vertices, face, edge, reserved: 0 }
    }
}

impl polyloc_surface_point {
    #[inline]
    fn read(&self) -> SurfacePoint {
        let Self { x, y, z, distance, weight, vertex, face, edge, .. } = *self;
        SurfacePoint {
            point: Point3::new(x, y, z),
            distance,
            weights: weight,
            vertices: vertex,
            face,
            edge,
        }
    }
}

/// Builds a surface from points that have a z, and faces as a mesh takes them. Faces are closed, and
/// whatever has no area on the ground is ignored. A face of more than three corners is split into
/// triangles; a convex one as a fan from its first corner. Where a face's own edges cross, the
/// crossing is rounded. Takes POLYLOC_AUTO and POLYLOC_SCAN. Of the index flags it needs only
/// POLYLOC_FLAG_INDEX_CLOSEST, for closest points from far off. O(n log n), or O(k * k) for a face
/// of k corners whose edges cross. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_create(
    vertices: *const polyloc_points,
    faces: *const polyloc_faces,
    options: *const polyloc_options,
    out: *mut *mut polyloc_surface,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::<Point3>::new(vertices)?;
            let shape = read_mesh(vertices, faces, options.fill_rule)?;
            let mut heights = Buf::filled(0.0, points.len())?;
            (0..).zip(heights.iter_mut()).for_each(|(index, height)| *height = points.get(index).z);
            Surface::from_shape(shape, heights.freeze()?, options).map(polyloc_surface)
        })
    }
}

/// Whether a face lies straight over or under the point, from z - below to z + above. The window is
/// closed and may be infinite. Fills *out either way, unless out is NULL, with the nearest in height
/// and the lowest-numbered on a tie; distance is the difference in height. Which faces lie over the
/// point is exact. Their heights are rounded and then compared exactly, so ties between level faces,
/// and along a shared edge, are exact. O(1) on typical input, plus the number of floors there.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_locate(
    surface: *const polyloc_surface,
    x: f64,
    y: f64,
    z: f64,
    below: f64,
    above: f64,
    out: *mut polyloc_surface_point,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(surface, out, |surface| surface.0.locate(Point3::new(x, y, z), below, above)) }
}

/// Whether the surface comes within max_distance in space, which may be INFINITY. Fills *out either
/// way, unless out is NULL, with the nearest point. The choice is by rounded distances, and a tie
/// goes to the lowest-numbered face. flags is 0 or POLYLOC_CLOSEST_F32, with which the point is still
/// on the surface after it has been stored as floats; other flags, or a negative or NaN
/// max_distance, find nothing. O(1) on typical input within a few faces' widths of the surface.
/// Further off, typically O(log n) with POLYLOC_FLAG_INDEX_CLOSEST, and O(n) without. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_closest(
    surface: *const polyloc_surface,
    x: f64,
    y: f64,
    z: f64,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_surface_point,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        find(surface, out, |surface| {
            surface.0.closest(Point3::new(x, y, z), max_distance, read_precision(flags)?)
        })
    }
}

/// Follows the surface from an earlier result straight towards (x, y), and says whether it arrives.
/// Fills *out either way, unless out is NULL, with where it ends; distance is the ground covered. out
/// may be from. It always passes a shared edge. Elsewhere it passes to a face whose height differs
/// by at most step, over a crack at most gap wide along the walk; of several, to the nearest in
/// height. So unwelded tiles and T-junctions need no preparation. A target in a crack is not reached.
/// Heights and cracks are rounded and all else is exact, so step 0 and gap 0 pass a shared vertex and
/// an exact level T-junction. It finds nothing if from is not on its face, or step or gap is negative
/// or NaN. On typical input, O(1) for each triangle crossed. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_walk(
    surface: *const polyloc_surface,
    from: *const polyloc_surface_point,
    x: f64,
    y: f64,
    step: f64,
    gap: f64,
    out: *mut polyloc_surface_point,
) -> bool {
    let mut has_arrived = false;
    // SAFETY: the header's contract. `from` has been copied by the time `out` is written.
    unsafe {
        find(surface, out, |surface| {
            let end =
                surface.0.walk(&from.as_ref()?.read(), Point::new(x, y), Stride { step, gap });
            end.inspect(|end| has_arrived = end.edge == POLYLOC_NONE)
        });
    }
    has_arrived
}

/// Whether a wall on the floor of an earlier result comes within max_distance on the ground, which
/// may be INFINITY. Fills *out either way, unless out is NULL, with its nearest point and its edge.
/// out may be from. A wall is a part of an edge that a walk with this step and gap, heading squarely
/// at it, does not pass. So seams between tiles are not walls, nor are the edges of floors above and
/// below. All of this is decided by rounded values. The cost grows with the number of triangles that
/// are about as near as the wall. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_nearest_wall(
    surface: *const polyloc_surface,
    from: *const polyloc_surface_point,
    max_distance: f64,
    step: f64,
    gap: f64,
    out: *mut polyloc_surface_point,
) -> bool {
    // SAFETY: the header's contract. `from` has been copied by the time `out` is written.
    unsafe {
        find(surface, out, |surface| {
            surface.0.nearest_wall(&from.as_ref()?.read(), max_distance, Stride { step, gap })
        })
    }
}

/// polyloc_surface_locate for each query, which has a z. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_locate_batch(
    surface: *const polyloc_surface,
    queries: *const polyloc_points,
    below: f64,
    above: f64,
    out: *mut polyloc_surface_point,
) -> polyloc_status {
    let ask = |surface: &Surface, at| surface.locate(at, below, above).into();
    // SAFETY: the header's contract.
    unsafe { answer_points(surface, queries, [below, above], out, &ask) }
}

/// polyloc_surface_closest for each query, which has a z. Unknown flags are
/// POLYLOC_INVALID_ARGUMENT. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_closest_batch(
    surface: *const polyloc_surface,
    queries: *const polyloc_points,
    max_distance: f64,
    flags: u32,
    out: *mut polyloc_surface_point,
) -> polyloc_status {
    let Some(precision) = read_precision(flags) else { return POLYLOC_INVALID_ARGUMENT };
    let ask = |surface: &Surface, at| surface.closest(at, max_distance, precision).into();
    // SAFETY: the header's contract.
    unsafe { answer_points(surface, queries, [max_distance; 2], out, &ask) }
}

/// Answers a batch of points in space. The pointers are as for [`batch`].
#[inline(never)]
unsafe fn answer_points(
    surface: *const polyloc_surface,
    queries: *const polyloc_points,
    reach: [f64; 2],
    out: *mut polyloc_surface_point,
    ask: &dyn Fn(&Surface, Point3) -> polyloc_surface_point,
) -> polyloc_status {
    // SAFETY: the caller's promise; a result is plain numbers.
    unsafe {
        batch(surface, queries, out, |polyloc_surface(surface), block, out| {
            surface.answer_points(block, reach, out, ask)
        })
    }
}

/// What a batch asks from each place.
enum Question {
    /// A walk to each of these targets, which are NULL or valid.
    Walk(*const polyloc_points),
    NearestWall {
        count: usize,
        max_distance: f64,
    },
}

/// Answers for each of the question's places. `surface` is NULL or live, `from` is NULL or readable
/// for that many, and `out` is NULL or writable for them; it may be `from`.
#[inline(never)]
unsafe fn answer_places(
    surface: *const polyloc_surface,
    from: *const polyloc_surface_point,
    question: Question,
    stride: Stride,
    out: *mut polyloc_surface_point,
) -> polyloc_status {
    // SAFETY: the caller's promise. Each place is copied before its result is written.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let surface = &require(surface)?.0;
            let (targets, count, max_distance) = match question {
                Question::Walk(targets) => {
                    let targets = Points::<Point>::new(targets)?;
                    let count = targets.len();
                    (Some(targets), count, 0.0)
                }
                Question::NearestWall { count, max_distance } => (None, count, max_distance),
            };
            if count > 0 && (from.is_null() || out.is_null()) {
                return Err(Error::argument("from or out is NULL"));
            }
            let mut block = [Point::default(); Surface::BLOCK];
            for first in (0..count).step_by(Surface::BLOCK) {
                let len = Surface::BLOCK.min(count - first);
                if let Some(targets) = &targets {
                    targets.read(first, &mut block[..len]);
                }
                let target = |later: usize| targets.as_ref().map(|_| block[later]);
                surface.prefetch_starts(len, &|later| {
                    let polyloc_surface_point { x, y, face, .. } = *from.add(first + later);
                    Start { face, at: Point::new(x, y), target: target(later) }
                });
                for later in 0..len {
                    let place = &(*from.add(first + later)).read();
                    let found = match target(later) {
                        Some(target) => surface.walk(place, target, stride),
                        None => surface.nearest_wall(place, max_distance, stride),
                    };
                    out.add(first + later).write(found.into());
                }
            }
            Ok(())
        })
    }
}

/// polyloc_surface_walk from each of as many places as there are targets, whose z is not read. A
/// walk has arrived if its result has a face and no edge. out may be from. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_walk_batch(
    surface: *const polyloc_surface,
    from: *const polyloc_surface_point,
    targets: *const polyloc_points,
    step: f64,
    gap: f64,
    out: *mut polyloc_surface_point,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { answer_places(surface, from, Question::Walk(targets), Stride { step, gap }, out) }
}

/// polyloc_surface_nearest_wall for each of count places. out may be from. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_nearest_wall_batch(
    surface: *const polyloc_surface,
    from: *const polyloc_surface_point,
    count: usize,
    max_distance: f64,
    step: f64,
    gap: f64,
    out: *mut polyloc_surface_point,
) -> polyloc_status {
    let question = Question::NearestWall { count, max_distance };
    // SAFETY: the header's contract.
    unsafe { answer_places(surface, from, question, Stride { step, gap }, out) }
}

/// The bytes that the surface holds. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_memory(surface: *const polyloc_surface) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(surface, 0, |surface| surface.0.memory()) }
}

/// Returns the size of the saved surface, and writes it to out if it fits in capacity. O(n).
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_save(
    surface: *const polyloc_surface,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(surface, out, capacity, |surface| &surface.0) }
}

/// Opens a saved surface. Bytes that are not one are POLYLOC_INVALID_DATA. O(n), or O(1) with both
/// POLYLOC_FLAG_BORROW and POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_surface,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_surface) }
}

/// Frees the surface. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_surface_free(surface: *mut polyloc_surface) {
    // SAFETY: the header's contract.
    unsafe { free(surface) }
}
