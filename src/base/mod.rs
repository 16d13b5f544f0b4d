//! What every layer needs and none owns: errors, options, fallible memory and small containers.

pub(crate) mod budget;
mod buf;
#[allow(unsafe_code, reason = "the prefetch intrinsic")]
pub(crate) mod cpu;
mod error;
mod groups;
pub mod hooks;
mod loops;
mod options;
mod random;
mod shortlist;

pub(crate) use buf::{Boxed, Buf, NoRoom};
pub(crate) use error::Result;
pub use error::{ElementKind, Error, Status};
pub(crate) use groups::Groups;
pub(crate) use loops::{answer_each, bisect, search_levels};
pub use options::{FillRule, Method, Options, Stats};
pub(crate) use random::Random;
pub(crate) use shortlist::{Collector, Shortlist};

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
