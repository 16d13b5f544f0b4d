//! The library's only containers. They call the allocator themselves, and each call that may
//! allocate returns an error instead of aborting.

pub(crate) mod allocator;
mod array;
mod boxed;
pub(crate) mod budget;
mod buf;
mod indexing;
mod output;
mod plain;
mod system;

pub(crate) use array::Array;
pub(crate) use boxed::Boxed;
pub(crate) use buf::Buf;
pub(crate) use output::Output;
pub(crate) use plain::{Plain, bytes_of, plain, read_plain, zeroed};

/// Why a container could not grow. Small, so that `push(..)?` is cheap in a hot loop, but a whole word,
/// so that a `Result` that holds a buffer is not copied in odd pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum NoRoom {
    OutOfMemory,
    OverBudget,
    /// A size or an offset does not fit its integer type.
    TooLarge,
}
