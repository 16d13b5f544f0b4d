//! Errors that name their cause. Making one allocates nothing, since memory may be the cause.

use std::fmt;

use super::NoRoom;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// An argument breaks the call's contract.
    InvalidArgument = 1,
    /// A vertex is not finite, or the chosen method cannot represent the shape.
    InvalidGeometry = 2,
    /// The input is past a stated limit, or the build is past `max_bytes`.
    Limit = 3,
    /// The allocator refused.
    OutOfMemory = 4,
    /// A bug in polyloc.
    Internal = 5,
    /// Saved bytes or text cannot be read.
    InvalidData = 6,
}

/// What the elements of an [`Error`] number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ElementKind {
    /// Positions in the vertex or point array.
    Vertex = 1,
    /// Edge numbers: the position of an edge's first corner in the ring list, or of a segment or an
    /// edge in its list.
    Edge = 2,
    /// The caller's face numbers.
    Face = 3,
    /// Positions in the list of rings.
    Ring = 4,
    /// Positions in a path's list of commands.
    Command = 5,
    /// Byte offsets in a text.
    Offset = 6,
}

/// Why a build or an edit failed.
#[derive(Clone, Copy, Debug)]
pub struct Error {
    status: Status,
    /// Each `{}` stands for the next of `values`. A `$` comes before the name of a constant, where C
    /// has the prefix `POLYLOC_` and Rust has nothing.
    message: &'static str,
    /// The magnitudes of the numbers. Every fallible function returns an error, so it is kept small.
    values: [u64; 3],
    /// One bit for each number that is negative.
    signs: u8,
    kind: Option<ElementKind>,
    elements: [u32; 3],
    element_count: u8,
    has_place: bool,
    place: [f64; 2],
}

impl Error {
    const fn new(status: Status, message: &'static str) -> Self {
        Self {
            status,
            message,
            values: [0; 3],
            signs: 0,
            kind: None,
            elements: [0; 3],
            element_count: 0,
            has_place: false,
            place: [0.0; 2],
        }
    }

    pub(crate) const fn argument(message: &'static str) -> Self {
        Self::new(Status::InvalidArgument, message)
    }

    pub(crate) const fn geometry(message: &'static str) -> Self {
        Self::new(Status::InvalidGeometry, message)
    }

    pub(crate) const fn limit(message: &'static str) -> Self {
        Self::new(Status::Limit, message)
    }

    pub(crate) const fn data(message: &'static str) -> Self {
        Self::new(Status::InvalidData, message)
    }

    pub(crate) const fn internal(message: &'static str) -> Self {
        Self::new(Status::Internal, message)
    }

    /// Sets the numbers that the message prints.
    pub(crate) fn with<T: TryInto<i128>, const N: usize>(mut self, values: [T; N]) -> Self {
        self.signs = 0;
        for (index, value) in values.into_iter().enumerate() {
            let value: i128 = value.try_into().unwrap_or(i128::MAX);
            self.values[index] = value.unsigned_abs().try_into().unwrap_or(u64::MAX);
            self.signs |= u8::from(value < 0) << index;
        }
        self
    }

    /// Names up to three elements at fault. The message prints them, unless `with` follows.
    pub(crate) fn naming<const N: usize>(mut self, kind: ElementKind, elements: [u32; N]) -> Self {
        self.kind = Some(kind);
        self.elements[..N].copy_from_slice(&elements);
        self.element_count = N as u8;
        self.with(elements)
    }

    pub(crate) fn at(mut self, place: impl Into<[f64; 2]>) -> Self {
        (self.has_place, self.place) = (true, place.into());
        self
    }

    /// The class of the failure.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What [`Self::elements`] numbers, if it is not empty.
    pub fn element_kind(&self) -> Option<ElementKind> {
        self.kind
    }

    /// The elements at fault.
    pub fn elements(&self) -> &[u32] {
        &self.elements[..usize::from(self.element_count)]
    }

    /// The x and y of the fault, if it has a place.
    pub fn place(&self) -> Option<[f64; 2]> {
        self.has_place.then_some(self.place)
    }
}

impl Error {
    /// Writes the message, with `prefix` before the name of each constant.
    pub(crate) fn describe(&self, out: &mut dyn fmt::Write, prefix: &str) -> fmt::Result {
        let mut values = self.values.iter().enumerate();
        for letter in self.message.chars() {
            match letter {
                '$' => out.write_str(prefix)?,
                '{' => {
                    let (index, magnitude) = values.next().unwrap_or((3, &0));
                    let sign = if self.signs >> index & 1 == 1 { "-" } else { "" };
                    write!(out, "{sign}{magnitude}")?;
                }
                '}' => {}
                _ => out.write_char(letter)?,
            }
        }
        match self.place() {
            Some([x, y]) => write!(out, " at ({x:?}, {y:?})"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(out, "")
    }
}

impl std::error::Error for Error {}

impl From<NoRoom> for Error {
    #[cold]
    #[inline(never)]
    fn from(cause: NoRoom) -> Self {
        match cause {
            NoRoom::OutOfMemory => Self::new(Status::OutOfMemory, "out of memory"),
            NoRoom::OverBudget => Self::limit("the build needs more memory than max_bytes allows"),
            NoRoom::TooLarge => Self::limit("the index would be too large to address"),
        }
    }
}
