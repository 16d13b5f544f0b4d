//! Locates every pixel of a raster.

use super::boundary::{guard, require};
use super::error::polyloc_status;
#[cfg(target_pointer_width = "64")]
use super::layout::assert_layout;
use super::mesh::polyloc_mesh;
use super::polygon::polyloc_polygon;
use super::polyloc_location;
use crate::base::Error;
use crate::geom::{Location, Point, Raster, RowSink};

/// A rectangle of pixel centres. The pixel in column i and row j is the point
/// (x + i * step_x, y + j * step_y), with each product and sum rounded, and its result is
/// out[j * row_stride + i]. What lies between the rows of out is left alone.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_raster {
    /// The x of the first column's centres.
    pub x: f64,
    /// The y of the first row's centres.
    pub y: f64,
    /// From one column to the next. May be negative.
    pub step_x: f64,
    /// From one row to the next. Negative for an image whose first row is at the top.
    pub step_y: f64,
    /// The pixels in a row.
    pub width: u32,
    /// The rows.
    pub height: u32,
    /// The results, not bytes, from the start of one row to the next; 0 means width.
    pub row_stride: usize,
}

#[cfg(target_pointer_width = "64")]
assert_layout!(polyloc_raster, size 48, align 8, x 0, y 8, step_x 16, step_y 24, width 32, height 36, row_stride 40);

/// Each pointer is NULL or valid, and `out` is writable for each pixel of the raster.
unsafe fn fill<H, R: Copy>(
    handle: *const H,
    raster: *const polyloc_raster,
    out: *mut R,
    ask: impl FnOnce(&H, &Raster, RowSink<'_, R>),
) -> polyloc_status {
    // SAFETY: the caller's promise; the sink is given only pixels of the raster.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let handle = require(handle)?;
            let polyloc_raster { x, y, step_x, step_y, width, height, row_stride } =
                *raster.as_ref().ok_or(Error::argument("the raster is NULL"))?;
            let stride = if row_stride == 0 { width as usize } else { row_stride };
            if stride < width as usize || (out.is_null() && width > 0 && height > 0) {
                return Err(Error::argument("the rows overlap, or out is NULL"));
            }
            super::views::check_span(height as usize, stride.saturating_mul(size_of::<R>()))?;
            let (first, step) = (Point::new(x, y), Point::new(step_x, step_y));
            ask(handle, &Raster { first, step, width, height }, &mut |column, row, values| {
                out.add(row * stride + column)
                    .copy_from_nonoverlapping(values.as_ptr(), values.len());
            });
            Ok(())
        })
    }
}

/// polyloc_polygon_locate for each pixel: a hit mask. Under POLYLOC_AUTO it is faster than a batch,
/// since neighbours share their cell. A row_stride below the width is POLYLOC_INVALID_ARGUMENT.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_polygon_locate_raster(
    polygon: *const polyloc_polygon,
    raster: *const polyloc_raster,
    out: *mut polyloc_location,
) -> polyloc_status {
    // SAFETY: the header's contract; a `Location` is one byte.
    unsafe {
        fill(polygon, raster, out.cast::<Location>(), |handle, raster, sink| {
            handle.polygon.locate_rows(raster, sink)
        })
    }
}

/// polyloc_mesh_locate for each pixel: an id buffer. Otherwise as polyloc_polygon_locate_raster.
/// Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_mesh_locate_raster(
    mesh: *const polyloc_mesh,
    raster: *const polyloc_raster,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { fill(mesh, raster, out, |handle, raster, sink| handle.0.locate_rows(raster, sink)) }
}
