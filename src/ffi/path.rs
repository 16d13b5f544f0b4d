//! The path calls.
