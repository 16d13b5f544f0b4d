//! The subdivision calls.
