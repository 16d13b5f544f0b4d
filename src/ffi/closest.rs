//! The closest calls.
