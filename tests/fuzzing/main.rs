//! The fuzz targets' checks, on seeded random bytes.

/// The saving tests run these, so here they are left out.
macro_rules! saving_tests {
    ($handle:ty) => {};
}

#[path = "../saving/bytes.rs"]
#[allow(dead_code, reason = "the saving tests use the rest")]
mod bytes;
mod checks;
#[path = "../common/mod.rs"]
mod common;
#[path = "../saving/subjects/mod.rs"]
#[allow(dead_code, reason = "the saving tests use the rest")]
mod subjects;

use proptest::collection::vec;
use proptest::prelude::*;

proptest! {
    #![proptest_config(common::seeded(400))]

    #[test]
    fn location(bytes in vec(any::<u8>(), 0..160)) {
        checks::location::check(&bytes);
    }

    #[test]
    fn points(bytes in vec(any::<u8>(), 0..160)) {
        checks::points::check(&bytes);
    }

    #[test]
    fn picking(bytes in vec(any::<u8>(), 0..160)) {
        checks::picking::check(&bytes);
    }

    #[test]
    fn drawing(bytes in vec(any::<u8>(), 0..160)) {
        checks::drawing::check(&bytes);
    }

    #[test]
    fn svg(bytes in vec(any::<u8>(), 0..160)) {
        checks::svg::check(&bytes);
    }

    #[test]
    fn voronoi(bytes in vec(any::<u8>(), 0..160)) {
        checks::voronoi::check(&bytes);
    }

    #[test]
    fn opening(bytes in vec(any::<u8>(), 0..160)) {
        checks::opening::check(&bytes);
    }

    #[test]
    fn surface(bytes in vec(any::<u8>(), 0..160)) {
        checks::surface::check(&bytes);
    }

    #[test]
    fn casts(bytes in vec(any::<u8>(), 0..160)) {
        checks::casts::check(&bytes);
    }
}
