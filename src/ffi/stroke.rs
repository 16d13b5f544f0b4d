//! Polygons from strokes.

use super::boundary::create;
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use super::path::{polyloc_path, read_path};
use super::polygon::polyloc_polygon;
use crate::base::{Buf, Error, Result, check_count};
use crate::handles::path::{Cap, Join, MAX_DASHES, Stroke};

/// Stroke cap: cut off at the end. Since 0.1.1.
pub const POLYLOC_CAP_BUTT: u32 = 0;
/// Stroke cap: a half disc. Since 0.1.1.
pub const POLYLOC_CAP_ROUND: u32 = 1;
/// Stroke cap: half of a square. Since 0.1.1.
pub const POLYLOC_CAP_SQUARE: u32 = 2;

/// Stroke join: the sides run on until they meet. Past the miter limit it is a bevel. Since 0.1.1.
pub const POLYLOC_JOIN_MITER: u32 = 0;
/// Stroke join: a sector of a disc. Since 0.1.1.
pub const POLYLOC_JOIN_ROUND: u32 = 1;
/// Stroke join: cut straight across. Since 0.1.1.
pub const POLYLOC_JOIN_BEVEL: u32 = 2;

/// The most dashes that one stroke may have. More is POLYLOC_LIMIT. Since 0.1.1.
pub const POLYLOC_MAX_DASHES: u32 = 1_048_576;

static_assertions::const_assert_eq!(POLYLOC_MAX_DASHES as usize, MAX_DASHES);

/// SVG's stroke properties. Start from POLYLOC_STROKE_INIT. Since 0.1.1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_stroke {
    /// sizeof(polyloc_stroke), so that the struct can grow. 0 means this first layout.
    pub size: u32,
    /// A POLYLOC_CAP_ constant.
    pub cap: u32,
    /// A POLYLOC_JOIN_ constant.
    pub join: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The whole width. 0 paints nothing.
    pub width: f64,
    /// The longest miter, in widths: at least 1, or 0 for SVG's default of 4.
    pub miter_limit: f64,
    /// How far into the pattern each subpath starts. It may be negative.
    pub dash_offset: f64,
    /// The lengths of dashes and gaps in turn, none negative. An odd list is repeated, and one
    /// that is empty or all 0 gives a solid stroke. No alignment is assumed.
    pub dashes: *const f64,
    /// The number of lengths.
    pub dash_count: usize,
}

#[cfg(target_pointer_width = "64")]
super::layout::assert_layout!(
    polyloc_stroke, size 56, align 8, size 0, cap 4, join 8, reserved 12, width 16, miter_limit 24,
    dash_offset 32, dashes 40, dash_count 48
);

/// A larger `size` is taken for garbage, so that no unknown tail is read past this.
const MAX_STROKE_SIZE: usize = 4096;

/// `stroke` must be NULL, or readable for as many bytes as its size says.
unsafe fn read_stroke(stroke: *const polyloc_stroke) -> Result<polyloc_stroke> {
    const KNOWN: usize = size_of::<polyloc_stroke>();
    if stroke.is_null() {
        return Err(Error::argument("stroke is NULL"));
    }
    // SAFETY: every layout starts with its size.
    let size = match unsafe { stroke.cast::<u32>().read_unaligned() } as usize {
        0 => KNOWN,
        size => size,
    };
    if !size.is_multiple_of(4) || !(KNOWN..=MAX_STROKE_SIZE).contains(&size) {
        return Err(Error::argument(
            "stroke.size is {}, the size of no layout: use POLYLOC_STROKE_INIT",
        )
        .with([size]));
    }
    // SAFETY: the caller's struct is `size` bytes long, and starts with the known fields.
    let (known, unknown) = unsafe {
        (
            stroke.read_unaligned(),
            std::slice::from_raw_parts(stroke.add(1).cast::<u8>(), size - KNOWN),
        )
    };
    if known.reserved != 0 || unknown.iter().any(|&byte| byte != 0) {
        return Err(Error::argument("stroke sets a reserved field, or one of a later version"));
    }
    if known.dash_count > 0 && known.dashes.is_null() {
        return Err(Error::argument("the stroke's dashes are NULL"));
    }
    check_count(known.dash_count)?;
    Ok(known)
}

impl polyloc_stroke {
    fn with_dashes<'a>(&self, dashes: &'a [f64]) -> Result<Stroke<'a>> {
        let mut stroke =
            Stroke { dashes, dash_offset: self.dash_offset, ..Stroke::new(self.width) };
        stroke.cap = match self.cap {
            POLYLOC_CAP_BUTT => Cap::Butt,
            POLYLOC_CAP_ROUND => Cap::Round,
            POLYLOC_CAP_SQUARE => Cap::Square,
            cap => return Err(Error::argument("unknown cap {}").with([cap])),
        };
        stroke.join = match self.join {
            POLYLOC_JOIN_MITER => Join::Miter,
            POLYLOC_JOIN_ROUND => Join::Round,
            POLYLOC_JOIN_BEVEL => Join::Bevel,
            join => return Err(Error::argument("unknown join {}").with([join])),
        };
        if self.miter_limit != 0.0 {
            stroke.miter_limit = self.miter_limit;
        }
        Ok(stroke)
    }
}

/// The area that SVG paints for the stroke, to within `tolerance`, whatever the options' fill rule.
/// Subpaths and dashes of no length paint their caps. On a closed subpath the last dash joins the
/// first, as in browsers. The result is an ordinary polygon, so in a scene its width follows the
/// item's transform. Its rings may overlap, so some of its edges lie inside the painted area, and
/// points on those are POLYLOC_BOUNDARY. The tolerance is as for polyloc_polygon_create_from_path.
/// More than POLYLOC_MAX_DASHES dashes are POLYLOC_LIMIT at once, and an outline may have
/// POLYLOC_MAX_PATH_SEGMENTS vertices. Linear in those, plus the polygon's build. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_create_from_stroke(
    path: *const polyloc_path,
    stroke: *const polyloc_stroke,
    tolerance: f64,
    options: *const polyloc_options,
    out: *mut *mut polyloc_polygon,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract, and each index of a dash is below the count.
    unsafe {
        create(options, out, error, |options| {
            let (path, stroke) = (read_path(path)?, read_stroke(stroke)?);
            let dash = |index| stroke.dashes.add(index).read_unaligned();
            let dashes = Buf::collect((0..stroke.dash_count).map(dash))?;
            Ok(path.stroke(&stroke.with_dashes(&dashes)?, tolerance, options)?.into())
        })
    }
}
