//! The checks and the oracle live with the tests, which run them on seeded bytes.

#[path = "../tests/fuzzing/checks/mod.rs"]
pub mod checks;
#[path = "../tests/common/mod.rs"]
mod common;
