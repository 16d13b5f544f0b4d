//! The hull calls.
