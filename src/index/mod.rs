//! The search structures that handles share.

pub(crate) mod arrangement;
pub(crate) mod box_tree;
pub(crate) mod edges;
pub(crate) mod fallback;
pub(crate) mod grid;
pub(crate) mod locator;
pub(crate) mod subdivision;
