//! Reads the fields and the arrays of one part.

use super::Stored;
use super::writer::alignment_of;
use crate::base::{Array, NoRoom, Options, Plain, read_plain};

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
}

impl<'a> Reader<'a> {
    /// The options that the handle was built with, and the opening caller's `portable`.
    pub fn options(&self) -> &Options {
        &self.options
    }

    #[inline]
    pub(super) fn field<T: Plain>(&mut self) -> Result<T, ReadError> {
        let value = read_plain(self.fields).ok_or(ReadError::Malformed)?;
        self.fields = &self.fields[size_of::<T>()..];
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn array<T: Plain>(&mut self) -> Result<Array<T>, ReadError> {
        match self.item_bytes(size_of::<T>(), const { alignment_of::<T>() })? {
            [] => Ok(Array::new()),
            #[allow(unsafe_code, reason = "the one place where an array borrows")]
            // SAFETY: `borrows` is set only by `Opener::new`, whose caller keeps the bytes alive
            // and unchanged for as long as the handle.
            bytes if self.borrows => unsafe { Array::view_of(bytes) }.ok_or(ReadError::Malformed),
            bytes => Ok(Array::copy_of(bytes)?),
        }
    }

    #[inline(never)]
    fn item_bytes(&mut self, item_size: usize, alignment: usize) -> Result<&'a [u8], ReadError> {
        let len = u32::read(self)? as usize;
        if len == 0 {
            return Ok(&[]);
        }
        let start = usize::try_from(u64::read(self)?).ok();
        let start = start.filter(|&at| at >= self.arrays_end && at.is_multiple_of(alignment));
        let items =
            || Some((start?, self.arrays.get(start?..)?.get(..len.checked_mul(item_size)?)?));
        let (start, bytes) = items().ok_or(ReadError::Malformed)?;
        self.arrays_end = start + bytes.len();
        Ok(bytes)
    }
}
