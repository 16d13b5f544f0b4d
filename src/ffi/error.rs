//! Statuses, and the error record that a failed call fills.

use std::ffi::c_char;
use std::fmt::{self, Write};

use super::POLYLOC_NONE;
use super::layout::assert_layout;
use crate::base::Error;

/// The outcome of a call that can fail.
pub type polyloc_status = u32;
/// Success.
pub const POLYLOC_OK: polyloc_status = 0;
/// An argument breaks the call's contract.
pub const POLYLOC_INVALID_ARGUMENT: polyloc_status = 1;
/// A vertex is not finite, or the chosen method cannot represent the shape.
pub const POLYLOC_INVALID_GEOMETRY: polyloc_status = 2;
/// The input is past a stated limit, or the build is past max_bytes.
pub const POLYLOC_LIMIT: polyloc_status = 3;
/// The allocator refused.
pub const POLYLOC_OUT_OF_MEMORY: polyloc_status = 4;
/// A bug in polyloc. Please report it.
pub const POLYLOC_INTERNAL: polyloc_status = 5;
/// Saved bytes or text cannot be read.
pub const POLYLOC_INVALID_DATA: polyloc_status = 6;

/// The error names no element.
pub const POLYLOC_ELEMENT_NONE: u32 = 0;
/// Positions in the vertex or point array.
pub const POLYLOC_ELEMENT_VERTEX: u32 = 1;
/// Edge numbers: the position of an edge's first corner in the ring list, or of a segment or an edge
/// in its list.
pub const POLYLOC_ELEMENT_EDGE: u32 = 2;
/// The caller's face numbers.
pub const POLYLOC_ELEMENT_FACE: u32 = 3;
/// Positions in the list of rings.
pub const POLYLOC_ELEMENT_RING: u32 = 4;
/// Positions in a path's list of commands.
pub const POLYLOC_ELEMENT_COMMAND: u32 = 5;
/// Byte offsets in a text.
pub const POLYLOC_ELEMENT_OFFSET: u32 = 6;

/// Why a call failed. The caller owns it; every call that takes one fills it, on success too.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_error {
    /// The x of the fault, or NaN.
    pub x: f64,
    /// The y of the fault, or NaN.
    pub y: f64,
    /// The status that the call returned.
    pub status: polyloc_status,
    /// A POLYLOC_ELEMENT_ constant: what `element` numbers.
    pub element_kind: u32,
    /// The elements at fault, padded with POLYLOC_NONE.
    pub element: [u32; 3],
    /// The cause in English, NUL-terminated; empty on success.
    pub message: [c_char; 220],
}

assert_layout!(polyloc_error, size 256, align 8, x 0, y 8, status 16, element_kind 20, element 24, message 36);

impl polyloc_error {
    const SUCCESS: Self = Self {
        x: f64::NAN,
        y: f64::NAN,
        status: POLYLOC_OK,
        element_kind: POLYLOC_ELEMENT_NONE,
        element: [POLYLOC_NONE; 3],
        message: [0; 220],
    };

    fn describing(error: &Error) -> Self {
        let mut record = Self::SUCCESS;
        record.status = error.status() as u32;
        [record.x, record.y] = error.place().unwrap_or([f64::NAN; 2]);
        record.element_kind = error.element_kind().map_or(POLYLOC_ELEMENT_NONE, |kind| kind as u32);
        record.element[..error.elements().len()].copy_from_slice(error.elements());
        let [text @ .., _terminator] = &mut record.message;
        // `Truncating` never fails.
        let _ = error.describe(&mut Truncating(text.iter_mut()), "POLYLOC_");
        record
    }
}

struct Truncating<'a>(std::slice::IterMut<'a, c_char>);

impl Write for Truncating<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for (byte, slot) in text.bytes().zip(&mut self.0) {
            *slot = byte as c_char;
        }
        Ok(())
    }
}

/// Notes success in `record`, which is NULL or writable.
#[inline(always)]
pub(super) unsafe fn report_success(record: *mut polyloc_error) -> polyloc_status {
    #[inline(never)]
    unsafe fn clear(record: *mut polyloc_error) {
        // SAFETY: the caller's promise.
        unsafe { record.write(polyloc_error::SUCCESS) };
    }
    if !record.is_null() {
        // SAFETY: a record that is not NULL is writable.
        unsafe { clear(record) };
    }
    POLYLOC_OK
}

/// The status of the error, which is also described in `record` unless that is NULL.
#[cold]
#[inline(never)]
pub(super) unsafe fn report_failure(error: &Error, record: *mut polyloc_error) -> polyloc_status {
    if !record.is_null() {
        // SAFETY: a record that is not NULL is writable.
        unsafe { record.write(polyloc_error::describing(error)) };
    }
    error.status() as u32
}
