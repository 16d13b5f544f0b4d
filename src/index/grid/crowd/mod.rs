//! The former name of the fallback.

pub(super) use crate::index::fallback::{Fallback as Crowd, LANES};
