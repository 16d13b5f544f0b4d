//! The fuzz targets' checks, on seeded random bytes.

mod checks;
#[path = "../common/mod.rs"]
mod common;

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
}
