//! Editable scenes.

mod types;

mod handle;

mod edits;

mod picks;

mod regions;

pub use edits::*;
pub use handle::*;
pub use picks::*;
pub use regions::*;
pub use types::*;
