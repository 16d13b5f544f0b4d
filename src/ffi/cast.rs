//! Casts, and a polygon against a rectangle or a disc.

use std::mem::MaybeUninit;

use super::batch::batch;
use super::boundary::{find, guard, query, results};
use super::error::polyloc_status;
use super::layout::assert_layout;
use super::mesh::polyloc_mesh;
use super::polygon::polyloc_polygon;
use super::segments::polyloc_segments;
use super::views::{Points, polyloc_points};
use super::{POLYLOC_NONE, POLYLOC_OUTSIDE, polyloc_location};
use crate::base::Error;
use crate::geom::Point;
use crate::index::edges::{Cast, STAGE, Walls};

/// The first point of a cast that is on an edge. When there is none, x and y are NaN, t is infinite,
/// the normal is 0, and face and edge are POLYLOC_NONE.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_cast {
    /// The point's x. It is exact at a vertex or at an end of the cast. Elsewhere it is rounded, and
    /// so may be a little to either side of the edge.
    pub x: f64,
    /// Its y.
    pub y: f64,
    /// How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the start.
    pub t: f64,
    /// The x of the edge's unit normal, on the side of the start. From the edge's own line it
    /// opposes the cast, and along that line or at an edge of no length it points straight back.
    /// A cast of no length gets the normal to the edge's left, or (1, 0) if neither has a length.
    pub normal_x: f64,
    /// Its y.
    pub normal_y: f64,
    /// The lowest-numbered face that has that edge; 0 for a polygon; POLYLOC_NONE for segments.
    pub face: u32,
    /// The lowest-numbered of the edges or segments through the point.
    pub edge: u32,
}

assert_layout!(polyloc_cast, size 48, align 8, x 0, y 8, t 16, normal_x 24, normal_y 32, face 40, edge 44);

impl From<Option<Cast>> for polyloc_cast {
    #[inline]
    fn from(found: Option<Cast>) -> Self {
        let Cast { point, t, normal, face, edge } = found.unwrap_or(Cast {
            point: Point::new(f64::NAN, f64::NAN),
            t: f64::INFINITY,
            normal: Point::default(),
            face: POLYLOC_NONE,
            edge: POLYLOC_NONE,
        });
        Self { x: point.x, y: point.y, t, normal_x: normal.x, normal_y: normal.y, face, edge }
    }
}

/// Runs a batch of casts against a handle's walls, which are missing if it is NULL. `out` is NULL or
/// writable for one result to each start, and the views are NULL or valid.
#[inline(never)]
unsafe fn cast_batch(
    walls: Option<Walls<'_>>,
    starts: *const polyloc_points,
    ends: *const polyloc_points,
    out: *mut polyloc_cast,
) -> polyloc_status {
    // SAFETY: the caller's promise, each stage's results lie within `out`, and a result is plain
    // numbers.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let walls = walls.ok_or(Error::argument("the handle is NULL"))?;
            let (starts, ends) = (Points::<Point>::new(starts)?, Points::<Point>::new(ends)?);
            if starts.len() != ends.len() {
                return Err(Error::argument("the starts and the ends differ in number"));
            }
            let [mut from, mut to] = [[MaybeUninit::uninit(); STAGE]; 2];
            for done in (0..starts.len()).step_by(STAGE) {
                let len = STAGE.min(starts.len() - done);
                let out = results(out.wrapping_add(done), len)?;
                walls.cast_each(
                    starts.convert(done, &mut from[..len]),
                    ends.convert(done, &mut to[..len]),
                    out,
                );
            }
            Ok(())
        })
    }
}

/// Whether the closed segment from (x0, y0) to (x1, y1) meets an edge, from inside or outside. That,
/// and which edge it meets first, is exact, through vertices and along edges too. An edge or a cast
/// of no length is a point, and counts. An end that is not finite meets nothing. Fills *out either
/// way, unless out is NULL. With POLYLOC_FLAG_INDEX_CASTS or POLYLOC_FLAG_INDEX_CLOSEST, O(log n) on
/// typical input, and O(n) at worst, where the cast passes close by many edges or many meet at the
/// point found. Without either, O(n). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_cast(
    polygon: *const polyloc_polygon,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    out: *mut polyloc_cast,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        find(polygon, out, |handle| handle.polygon.cast(Point::new(x0, y0), Point::new(x1, y1)))
    }
}

/// polyloc_polygon_cast for the edges of a mesh's faces, at the same cost. Edges between two faces
/// count too. Faces that hold nothing have no edges. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_cast(
    mesh: *const polyloc_mesh,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    out: *mut polyloc_cast,
) -> bool {
    // SAFETY: the header's contract.
    unsafe { find(mesh, out, |handle| handle.0.cast(Point::new(x0, y0), Point::new(x1, y1))) }
}

/// polyloc_polygon_cast for segments, which need no flag for the index. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_cast(
    segments: *const polyloc_segments,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
    out: *mut polyloc_cast,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        find(segments, out, |handle| handle.segments.cast(Point::new(x0, y0), Point::new(x1, y1)))
    }
}

/// polyloc_polygon_cast from each start to the end of the same index. Different counts are
/// POLYLOC_INVALID_ARGUMENT. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_cast_batch(
    polygon: *const polyloc_polygon,
    starts: *const polyloc_points,
    ends: *const polyloc_points,
    out: *mut polyloc_cast,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { cast_batch(polygon.as_ref().map(|handle| handle.polygon.walls()), starts, ends, out) }
}

/// polyloc_mesh_cast from each start to the end of the same index. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_cast_batch(
    mesh: *const polyloc_mesh,
    starts: *const polyloc_points,
    ends: *const polyloc_points,
    out: *mut polyloc_cast,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { cast_batch(mesh.as_ref().map(|handle| handle.0.walls()), starts, ends, out) }
}

/// polyloc_segments_cast from each start to the end of the same index. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_cast_batch(
    segments: *const polyloc_segments,
    starts: *const polyloc_points,
    ends: *const polyloc_points,
    out: *mut polyloc_cast,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        cast_batch(segments.as_ref().map(|handle| handle.segments.walls()), starts, ends, out)
    }
}

/// Whether the polygon crosses, contains or is apart from the closed rectangle with these opposite
/// corners. It is POLYLOC_BOUNDARY if any edge meets the rectangle, if only by touching it or by
/// lying within it. Otherwise all of the rectangle is POLYLOC_INSIDE, or all POLYLOC_OUTSIDE. Exact.
/// The corners may be infinite; a NaN gives POLYLOC_OUTSIDE. With either index flag of
/// polyloc_polygon_cast, O(log n) on typical input, and O(n) at worst, where many edges pass close
/// by. Without either, O(n). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate_rectangle(
    polygon: *const polyloc_polygon,
    x0: f64,
    y0: f64,
    x1: f64,
    y1: f64,
) -> polyloc_location {
    // SAFETY: the header's contract.
    unsafe {
        query(polygon, POLYLOC_OUTSIDE, |handle| {
            handle.polygon.locate_rectangle(Point::new(x0, y0), Point::new(x1, y1)) as u8
        })
    }
}

/// polyloc_polygon_locate_rectangle for a closed disc. A negative or NaN radius gives
/// POLYLOC_OUTSIDE. Costs no more than polyloc_polygon_closest. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate_disc(
    polygon: *const polyloc_polygon,
    x: f64,
    y: f64,
    radius: f64,
) -> polyloc_location {
    // SAFETY: the header's contract.
    unsafe {
        query(polygon, POLYLOC_OUTSIDE, |handle| {
            handle.polygon.locate_disc(Point::new(x, y), radius) as u8
        })
    }
}

/// polyloc_polygon_locate_disc for each centre. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate_disc_batch(
    polygon: *const polyloc_polygon,
    centres: *const polyloc_points,
    radius: f64,
    out: *mut polyloc_location,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        batch(polygon, centres, out, |handle, block, out| {
            handle.polygon.locate_each_disc(block, radius, out, |location| location as u8)
        })
    }
}
