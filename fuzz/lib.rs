//! The checks and the oracle live with the tests, which run them on seeded bytes.

/// The saving tests run these, so here they are left out.
macro_rules! saving_tests {
    ($handle:ty) => {};
}

#[path = "../tests/saving/bytes.rs"]
#[allow(dead_code, reason = "the saving tests use the rest")]
mod bytes;
#[path = "../tests/saving/subjects/mod.rs"]
#[allow(dead_code, reason = "the saving tests use the rest")]
mod subjects;
#[path = "../tests/fuzzing/checks/mod.rs"]
pub mod checks;
#[path = "../tests/common/mod.rs"]
mod common;
