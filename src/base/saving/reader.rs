//! Reads the fields and the arrays of one part.

use super::writer::alignment_of;
use crate::base::{Array, NoRoom, Options, Plain, read_plain, zeroed};

/// Why a part could not be read. Small, because every field passes it up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReadError {
    Malformed,
    NoRoom(NoRoom),
}

impl From<NoRoom> for ReadError {
    fn from(cause: NoRoom) -> Self {
        Self::NoRoom(cause)
    }
}

pub(crate) struct Reader<'a> {
    /// The part's fields that have not been read yet.
    pub(super) fields: &'a [u8],
    pub(super) arrays: &'a [u8],
    /// Arrays must follow one another, so their copies never take more memory than the bytes do.
    pub(super) arrays_end: usize,
    /// Whether the caller keeps `arrays` alive and unchanged for as long as the handle.
    pub(super) borrows: bool,
    pub(super) options: Options,
    /// The first failure to read a field or an array. Those then read as zeros or as empty, so that
    /// no structure needs code to abandon itself half read.
    pub(super) failure: Option<ReadError>,
}

impl<'a> Reader<'a> {
    /// The options that the handle was built with, and the opening caller's `portable`.
    pub fn options(&self) -> &Options {
        &self.options
    }

    #[inline(never)]
    pub(super) fn field<T: Plain>(&mut self) -> T {
        let Some(value) = read_plain(self.fields) else {
            self.failure.get_or_insert(ReadError::Malformed);
            return zeroed();
        };
        self.fields = self.fields.get(size_of::<T>()..).unwrap_or_default();
        value
    }

    #[inline(never)]
    pub(super) fn flag(&mut self) -> bool {
        let byte: u8 = self.field();
        if byte > 1 {
            self.failure.get_or_insert(ReadError::Malformed);
        }
        byte == 1
    }

    #[inline(never)]
    pub(super) fn array<T: Plain>(&mut self) -> Array<T> {
        let array = match self.item_bytes(size_of::<T>(), const { alignment_of::<T>() }) {
            None => Err(ReadError::Malformed),
            Some([]) => return Array::new(),
            #[allow(unsafe_code, reason = "the one place where an array borrows")]
            Some(bytes) if self.borrows => {
                // SAFETY: `borrows` is set only by `Opener::new`, whose caller keeps the bytes alive
                // and unchanged for as long as the handle.
                unsafe { Array::view_of(bytes) }.ok_or(ReadError::Malformed)
            }
            Some(bytes) => Array::copy_of(bytes).map_err(ReadError::NoRoom),
        };
        array.unwrap_or_else(|cause| {
            self.failure.get_or_insert(cause);
            Array::new()
        })
    }

    #[inline(never)]
    fn item_bytes(&mut self, item_size: usize, alignment: usize) -> Option<&'a [u8]> {
        let len = self.field::<u32>() as usize;
        if len == 0 || self.failure.is_some() {
            return Some(&[]);
        }
        let start = usize::try_from(self.field::<u64>()).ok();
        let start = start.filter(|&at| at >= self.arrays_end && at.is_multiple_of(alignment))?;
        let bytes = self.arrays.get(start..)?.get(..len.checked_mul(item_size)?)?;
        self.arrays_end = start + bytes.len();
        Some(bytes)
    }
}
