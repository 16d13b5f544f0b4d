//! Paths: their verbs, SVG path data, and the polygons and segments that they flatten to.

use std::ffi::c_char;

use super::boundary::{create, free};
use super::error::{polyloc_error, polyloc_status};
#[cfg(target_pointer_width = "64")]
use super::layout::assert_layout;
use super::options::polyloc_options;
use super::polygon::polyloc_polygon;
use super::segments::polyloc_segments;
use crate::base::{Buf, ElementKind, Error, Result, check_count};
use crate::geom::Point;
use crate::handles::path::{Command, EllipticalArc, Path, PathStep, check_svg_length, parse_svg};

/// Path verb, with the values x, y: starts a subpath. A path must begin with one.
pub const POLYLOC_PATH_MOVE: u8 = 0;
/// Path verb, with the values x, y: a straight line.
pub const POLYLOC_PATH_LINE: u8 = 1;
/// Path verb, with the values x1, y1, x, y: a quadratic Bezier curve.
pub const POLYLOC_PATH_QUADRATIC: u8 = 2;
/// Path verb, with the values x1, y1, x2, y2, x, y: a cubic Bezier curve.
pub const POLYLOC_PATH_CUBIC: u8 = 3;
/// Path verb, with the values rx, ry, rotation, large, sweep, x, y: SVG's elliptical arc, but with
/// the rotation in radians. large and sweep are 0 or 1; sweep 1 turns from +x towards +y. Radii too
/// small to span the arc are scaled up, a radius of 0 makes it a line, and an arc to its own start
/// is left out.
pub const POLYLOC_PATH_ARC: u8 = 4;
/// Path verb, with no values: a line back to the subpath's start, where the next subpath starts
/// unless a move follows.
pub const POLYLOC_PATH_CLOSE: u8 = 5;
/// Path verb, with the values x1, y1, x, y, weight: a conic, as in Skia and Flutter. A weight of 0
/// gives a line, under 1 an ellipse, 1 a parabola and over 1 a hyperbola; a negative one is
/// POLYLOC_INVALID_GEOMETRY. Since 0.1.1.
pub const POLYLOC_PATH_CONIC: u8 = 6;
/// Path verb, with the values bulge, x, y: a circular arc, as in a polyline of DXF. The bulge is
/// the tangent of a quarter of the arc's angle, so 0 gives a line and 1 a half circle. A positive
/// one turns from +x towards +y. Since 0.1.1.
pub const POLYLOC_PATH_BULGE: u8 = 7;

/// The most segments that one curve may flatten to. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_CURVE_SEGMENTS: u32 = 1_048_576;
/// The most segments that all the curves of a path may flatten to. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_PATH_SEGMENTS: u32 = 16_777_216;
/// The most bytes of SVG path data that are read. More is POLYLOC_LIMIT. Since 0.1.1.
pub const POLYLOC_MAX_SVG_BYTES: u32 = 268_435_456;

static_assertions::const_assert_eq!(
    POLYLOC_MAX_CURVE_SEGMENTS as usize,
    crate::handles::path::MAX_CURVE_SEGMENTS
);
static_assertions::const_assert_eq!(
    POLYLOC_MAX_PATH_SEGMENTS as usize,
    crate::handles::path::MAX_PATH_SEGMENTS
);
static_assertions::const_assert_eq!(
    POLYLOC_MAX_SVG_BYTES as usize,
    crate::handles::path::MAX_SVG_BYTES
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
#[inline(never)]
pub(super) unsafe fn read_path(path: *const polyloc_path) -> Result<Path> {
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
    let mut commands = Path::with_capacity(path.verb_count)?;
    for (index, verb) in (0..).zip(verbs) {
        let command = read_command(verb, &mut values);
        commands.push(
            command
                .map_err(|fault| Error::argument(fault).naming(ElementKind::Command, [index]))?,
        )?;
    }
    match values.len() {
        0 => Ok(commands),
        left => {
            Err(Error::argument("the path has {} more values than its verbs take").with([left]))
        }
    }
}

/// The step that a verb stands for, or what is wrong with it.
#[inline]
fn read_command(
    verb: u8,
    values: &mut impl Iterator<Item = f64>,
) -> Result<PathStep, &'static str> {
    /// How many values each verb takes.
    const COUNTS: [u8; 8] = [2, 2, 4, 6, 7, 0, 5, 3];
    let count = COUNTS.get(usize::from(verb)).ok_or("command {} has an unknown verb")?;
    let mut taken = [0.0; 7];
    for (position, value) in taken.iter_mut().take((*count).into()).enumerate() {
        *value = values.next().ok_or("the path's values run out at command {}")?;
        if verb == POLYLOC_PATH_ARC && matches!(position, 3 | 4) && !matches!(*value, 0.0 | 1.0) {
            return Err("the arc at command {} has a flag that is not 0 or 1");
        }
    }
    let point = |first: usize| Point::new(taken[first], taken[first + 1]);
    Ok(match verb {
        POLYLOC_PATH_MOVE => Command::Move(point(0)).into(),
        POLYLOC_PATH_LINE => Command::Line(point(0)).into(),
        POLYLOC_PATH_QUADRATIC => Command::Quadratic(point(0), point(2)).into(),
        POLYLOC_PATH_CUBIC => Command::Cubic(point(0), point(2), point(4)).into(),
        POLYLOC_PATH_ARC => {
            let (rotation, large, sweep) = (taken[2], taken[3] == 1.0, taken[4] == 1.0);
            Command::Arc(EllipticalArc { radii: point(0), rotation, large, sweep, to: point(5) })
                .into()
        }
        POLYLOC_PATH_CONIC => PathStep::Conic { control: point(0), to: point(2), weight: taken[4] },
        POLYLOC_PATH_BULGE => PathStep::Bulge { bulge: taken[0], to: point(1) },
        _ => Command::Close.into(),
    })
}

/// A path that owns its arrays. The caller gets a pointer to `view`, which comes first.
#[repr(C)]
struct OwnedPath {
    view: polyloc_path,
    verbs: Buf<u8>,
    values: Buf<f64>,
}

impl OwnedPath {
    fn from_svg(text: &[u8]) -> Result<Self> {
        let (mut verbs, mut values) = (Buf::default(), Buf::default());
        parse_svg(text, &mut |command| {
            let (verb, taken): (u8, &[f64]) = match command {
                Command::Move(to) => (POLYLOC_PATH_MOVE, &[to.x, to.y]),
                Command::Line(to) => (POLYLOC_PATH_LINE, &[to.x, to.y]),
                Command::Quadratic(a, to) => (POLYLOC_PATH_QUADRATIC, &[a.x, a.y, to.x, to.y]),
                Command::Cubic(a, b, to) => (POLYLOC_PATH_CUBIC, &[a.x, a.y, b.x, b.y, to.x, to.y]),
                Command::Arc(EllipticalArc { radii, rotation, large, sweep, to }) => (
                    POLYLOC_PATH_ARC,
                    &[radii.x, radii.y, rotation, large.into(), sweep.into(), to.x, to.y],
                ),
                Command::Close => (POLYLOC_PATH_CLOSE, &[]),
            };
            verbs.push(verb)?;
            Ok(values.extend_from_slice(taken)?)
        })?;
        let view = polyloc_path {
            verbs: verbs.as_ptr(),
            verb_count: verbs.len(),
            values: values.as_ptr(),
            value_count: values.len(),
        };
        Ok(Self { view, verbs, values })
    }
}

/// Reads `length` bytes of SVG path data, the text of a `d` attribute, whatever the locale. The
/// text needs no NUL at its end, and empty text is an empty path. The result has the verbs MOVE to
/// CLOSE in absolute coordinates, one for each command or repeat, and its fields may be read. Any
/// syntax error is POLYLOC_INVALID_DATA, with the byte offset as the error's element; no prefix is
/// kept. O(length), up to POLYLOC_MAX_SVG_BYTES. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_path_create_from_svg(
    text: *const c_char,
    length: usize,
    out: *mut *mut polyloc_path,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, and an `OwnedPath` starts with its view.
    unsafe {
        create(std::ptr::null(), out.cast::<*mut OwnedPath>(), error, |_| {
            check_svg_length(length)?;
            OwnedPath::from_svg(match length {
                0 => &[],
                _ if text.is_null() => return Err(Error::argument("text is NULL")),
                _ => std::slice::from_raw_parts(text.cast(), length),
            })
        })
    }
}

/// Frees a path that polyloc_path_create_from_svg made, and no other. Handles that were built from
/// it do not need it. O(1). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_path_free(path: *mut polyloc_path) {
    // SAFETY: the header's contract: it is NULL, or the view at the start of an `OwnedPath`.
    unsafe { free(path.cast::<OwnedPath>()) }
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
        create(options, out, error, |options| Ok(read_path(path)?.fill(tolerance, options)?.into()))
    }
}

/// Strokes a path, flattened as by polyloc_polygon_create_from_path and at the same cost; a subpath
/// stays open unless it is closed. Each segment has the index of the command that drew it.
/// polyloc_segments_hit takes the half-width, and caps and joins are round; for other styles see
/// polyloc_polygon_create_from_stroke. Since 0.1.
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
            Ok(read_path(path)?.segments(tolerance, options)?.into())
        })
    }
}
