//! Saving, opening and measuring handles, all from one description of each structure's arrays.
//!
//! A structure lists its fields once, with [`stored!`]. A handle lists its structures once, in its
//! [`Parts`]. The geometry is a part whose layout never changes. Each index is a part with a version
//! of its own, and is rebuilt from the geometry by a release that has another version.
//! docs/saving.md describes the bytes.

mod checks;
mod header;
mod open;
mod reader;
mod save;
mod stored;
mod writer;

pub(crate) use checks::{all_below, is_partition, is_permutation};
pub use header::Kind;
pub(crate) use header::{Header, Part, Recipe};
pub(crate) use open::Opener;
pub(crate) use reader::{ReadError, Reader};
pub use save::{Borrowed, Save};
pub(crate) use save::{Parts, open, save};
pub(crate) use stored::{Stored, stored};
pub(crate) use writer::Writer;
