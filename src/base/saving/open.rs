//! Checks saved bytes, and hands their parts to the handle that is being opened.

use xxhash_rust::xxh64::xxh64;

use super::header::{ALIGNMENT, CHECKED_FROM};
use super::{Header, Kind, Part, ReadError, Reader, Recipe, Stored};
use crate::base::{Error, Options, Result};

pub(crate) struct Opener<'a> {
    bytes: &'a [u8],
    header: Header,
    reader: Reader<'a>,
    is_trusted: bool,
}

impl<'a> Opener<'a> {
    /// # Safety
    /// Under `options.borrow`, the bytes must outlive the handle and not change. Under
    /// `options.trusted`, they must be as a save wrote them, if their header and size are.
    #[allow(unsafe_code, reason = "passes the caller's promises on to the arrays")]
    #[inline(never)]
    pub(super) unsafe fn new(bytes: &'a [u8], kind: Kind, options: &Options) -> Result<Self> {
        let header = Header::read(bytes)?;
        header.require_kind(kind)?;
        if header.size() != bytes.len() {
            return Err(Error::data("the size is {}, but the saved handle has {} bytes")
                .with([bytes.len(), header.size()]));
        }
        if options.borrow && !bytes.as_ptr().addr().is_multiple_of(ALIGNMENT) {
            return Err(Error::argument(
                "borrowed bytes are misaligned: they must be aligned to 64",
            ));
        }
        if !options.trusted && xxh64(&bytes[CHECKED_FROM..], 0) != header.checksum {
            return Err(Error::data("the bytes are damaged: their checksum is wrong"));
        }
        let reader = Reader {
            fields: &[],
            arrays: &bytes[header.arrays_at as usize..],
            arrays_end: 0,
            borrows: options.borrow,
            failure: None,
            options: header.recipe.options(options).ok_or(Error::data(
                "the bytes were built with options that this release does not know",
            ))?,
        };
        Ok(Self { bytes, header, reader, is_trusted: options.trusted })
    }

    pub fn recipe(&self) -> Recipe {
        self.header.recipe
    }

    /// Reads the geometry. `is_valid` must pass only what a create call could have made, since
    /// indexes may be built from it. It is skipped for trusted bytes.
    #[inline(always)]
    pub fn geometry<T: Stored>(&mut self, is_valid: impl Fn(&T) -> bool) -> Result<T> {
        self.part(Part::GEOMETRY, &is_valid, &mut |_| Err(damaged(Part::GEOMETRY)))
    }

    /// Reads an index, or builds it again if it was saved in another version. Parts are read in the
    /// order in which they were written.
    ///
    /// `is_valid` must pass only an index on which no query can panic, read out of bounds or run
    /// for ever, although it may give wrong answers. It is skipped for trusted bytes.
    #[inline(always)]
    pub fn index<T: Stored>(
        &mut self,
        part: Part,
        is_valid: impl Fn(&T) -> bool,
        mut rebuild: impl FnMut(&Options) -> Result<T>,
    ) -> Result<T> {
        self.part(part, &is_valid, &mut rebuild)
    }

    /// One copy serves all the handles that have a part of this type.
    #[inline(never)]
    fn part<T: Stored>(
        &mut self,
        part: Part,
        is_valid: &dyn Fn(&T) -> bool,
        rebuild: &mut dyn FnMut(&Options) -> Result<T>,
    ) -> Result<T> {
        let Some(fields) = self.header.find(self.bytes, part)? else {
            return rebuild(&self.reader.options);
        };
        self.reader.fields = fields;
        let value = T::read(&mut self.reader).map_err(|cause| self.explain(part, cause))?;
        let is_whole = self.reader.failure.is_none() && self.reader.fields.is_empty();
        if is_whole && (self.is_trusted || is_valid(&value)) {
            return Ok(value);
        }
        Err(self.explain(part, ReadError::Malformed))
    }

    /// The error for a part that could not be read. An earlier failure may have led to `cause`.
    #[cold]
    #[inline(never)]
    fn explain(&self, part: Part, cause: ReadError) -> Error {
        match self.reader.failure.unwrap_or(cause) {
            ReadError::NoRoom(cause) => cause.into(),
            ReadError::Malformed => damaged(part),
        }
    }
}

#[cold]
#[inline(never)]
fn damaged(part: Part) -> Error {
    Error::data(match part {
        Part::GEOMETRY => "the bytes are damaged: their geometry is not valid",
        _ => "the bytes are damaged: an index is not valid",
    })
}
