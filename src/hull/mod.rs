//! The hull module.
