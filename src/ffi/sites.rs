//! The sites calls.
