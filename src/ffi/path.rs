//! Polygons and strokes from paths.

use super::boundary::create;
use super::error::{polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::options::polyloc_options;
use super::polygon::polyloc_polygon;
use super::segments::polyloc_segments;
use crate::base::{Buf, ElementKind, Error, Result, check_count};
use crate::geom::Point;
use crate::handles::path::{Command, EllipticalArc};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;

/// Path verb, with the values x, y: starts a subpath. A path must begin with one.
pub const POLYLOC_PATH_MOVE: u8 = 0;
/// Path verb, with the values x, y: a straight line.
pub const POLYLOC_PATH_LINE: u8 = 1;
/// Path verb, with the values x1, y1, x, y: a quadratic Bezier curve.
pub const POLYLOC_PATH_QUADRATIC: u8 = 2;
/// Path verb, with the values x1, y1, x2, y2, x, y: a cubic Bezier curve.
pub const POLYLOC_PATH_CUBIC: u8 = 3;
/// Path verb, with the values rx, ry, rotation, large, sweep, x, y: SVG's elliptical arc, but with
/// the rotation in radians. large and sweep are 0 or 1; sweep 1 turns from +x towards +y.
pub const POLYLOC_PATH_ARC: u8 = 4;
/// Path verb, with no values: a line back to the subpath's start, where the next subpath starts
/// unless a move follows.
pub const POLYLOC_PATH_CLOSE: u8 = 5;

/// The most segments that one curve may flatten to. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_CURVE_SEGMENTS: u32 = 1_048_576;
/// The most segments that all the curves of a path may flatten to. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_PATH_SEGMENTS: u32 = 16_777_216;

static_assertions::const_assert_eq!(
    POLYLOC_MAX_CURVE_SEGMENTS as usize,
    crate::handles::path::MAX_CURVE_SEGMENTS
);
static_assertions::const_assert_eq!(
    POLYLOC_MAX_PATH_SEGMENTS as usize,
    crate::handles::path::MAX_PATH_SEGMENTS
);

/// A borrowed path. Each command is a verb and its values, in absolute coordinates.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_path {
    /// POLYLOC_PATH_ constants.
    pub verbs: *const u8,
    /// The number of verbs.
    pub verb_count: usize,
    /// The values of each verb in turn. No alignment is assumed.
    pub values: *const f64,
    /// The number of values, which must be what the verbs take.
    pub value_count: usize,
}

#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_path, size 32, align 8, verbs 0, verb_count 8, values 16, value_count 24);

/// `path` must be NULL or describe readable memory.
unsafe fn read_path(path: *const polyloc_path) -> Result<Buf<Command>> {
    // SAFETY: the caller's promise.
    let path = unsafe { path.as_ref() }.ok_or(Error::argument("path is NULL"))?;
    if (path.verb_count > 0 && path.verbs.is_null())
        || (path.value_count > 0 && path.values.is_null())
    {
        return Err(Error::argument("the path's verbs or values are NULL"));
    }
    check_count(path.verb_count)?;
    // SAFETY: each index is below its array's count.
    let (verbs, mut values) = unsafe {
        (
            (0..path.verb_count).map(|index| path.verbs.add(index).read()),
            (0..path.value_count).map(|index| path.values.add(index).read_unaligned()),
        )
    };
    let mut commands = Buf::with_capacity(path.verb_count)?;
    for (index, verb) in (0..).zip(verbs) {
        let command = read_command(verb, &mut values);
        commands.push(command.map_err(|error| error.naming(ElementKind::Command, [index]))?)?;
    }
    match values.len() {
        0 => Ok(commands),
        left => {
            Err(Error::argument("the path has {} more values than its verbs take").with([left]))
        }
    }
}

fn read_command(verb: u8, values: &mut impl Iterator<Item = f64>) -> Result<Command> {
    fn value(values: &mut impl Iterator<Item = f64>) -> Result<f64> {
        values.next().ok_or(Error::argument("the path's values run out at command {}"))
    }
    fn point(values: &mut impl Iterator<Item = f64>) -> Result<Point> {
        Ok(Point::new(value(values)?, value(values)?))
    }
    fn flag(values: &mut impl Iterator<Item = f64>) -> Result<bool> {
        match value(values)? {
            0.0 => Ok(false),
            1.0 => Ok(true),
            _ => Err(Error::argument("the arc at command {} has a flag that is not 0 or 1")),
        }
    }
    Ok(match verb {
        POLYLOC_PATH_MOVE => Command::Move(point(values)?),
        POLYLOC_PATH_LINE => Command::Line(point(values)?),
        POLYLOC_PATH_QUADRATIC => Command::Quadratic(point(values)?, point(values)?),
        POLYLOC_PATH_CUBIC => Command::Cubic(point(values)?, point(values)?, point(values)?),
        POLYLOC_PATH_ARC => Command::Arc(EllipticalArc {
            radii: point(values)?,
            rotation: value(values)?,
            large: flag(values)?,
            sweep: flag(values)?,
            to: point(values)?,
        }),
        POLYLOC_PATH_CLOSE => Command::Close,
        _ => return Err(Error::argument("command {} has an unknown verb")),
    })
}

/// Fills a path under the options' fill rule: each subpath becomes a ring, closed or not. The
/// outline stays within `tolerance` of the curves, and every answer is exact for that outline. The
/// tolerance must be positive and finite; one that needs too many segments, or is under about
/// 2e-13 of a curve's coordinates, is POLYLOC_LIMIT at once. O(n log n) in the segments. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_create_from_path(
    path: *const polyloc_path,
    tolerance: f64,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            Ok(Polygon::from_path(&read_path(path)?, tolerance, options)?.into())
        })
    }
}

/// Strokes a path, flattened as by polyloc_polygon_create_from_path and at the same cost; a subpath
/// stays open unless it is closed. Each segment has the index of the command that drew it.
/// polyloc_segments_hit takes the half-width. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_segments_create_from_path(
    path: *const polyloc_path,
    tolerance: f64,
    options: *const polyloc_options,
    out: *mut *mut polyloc_segments,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create(options, out, error, |options| {
            Ok(Segments::from_path(&read_path(path)?, tolerance, options)?.into())
        })
    }
}
