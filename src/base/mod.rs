//! What every layer needs and none owns: errors, options, fallible memory and small containers.

#[allow(unsafe_code, reason = "calls kernels for the processor's features, and prefetches")]
pub(crate) mod cpu;
mod error;
mod groups;
pub mod hooks;
mod loops;
#[allow(unsafe_code, reason = "the containers own raw memory")]
mod memory;
mod options;
mod random;
pub(crate) mod saving;
mod shortlist;
mod sort;

pub(crate) use error::Result;
pub use error::{ElementKind, Error, Status};
pub(crate) use groups::{FrozenGroups, Groups};
pub(crate) use loops::*;
pub(crate) use memory::*;
pub use options::{FillRule, Method, Options, Stats};
pub(crate) use random::Random;
pub use saving::{Borrowed, Kind, Save};
pub(crate) use saving::{
    Opener, Part, Parts, ReadError, Reader, Recipe, Stored, Writer, all_below, is_partition,
    is_permutation, stored,
};
pub(crate) use shortlist::{Collector, Shortlist};
pub(crate) use sort::*;

/// The most vertices, rings or points that one handle takes.
pub const MAX_COUNT: usize = 1 << 28;

/// The most corners that the rings of a mesh may have in all.
pub const MAX_CORNERS: usize = 1 << 30;

/// Refuses more than [`MAX_COUNT`] elements, so that every id fits in 32 bits with room for tags.
pub(crate) fn check_count(count: usize) -> Result<()> {
    check_limit(count, MAX_COUNT)
}

pub(crate) fn check_limit(count: usize, limit: usize) -> Result<()> {
    if count > limit {
        return Err(Error::limit("{} elements are more than the limit of {}").with([count, limit]));
    }
    Ok(())
}
