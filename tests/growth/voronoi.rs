//! Sites and diagrams.

use super::*;

#[test]
fn nearest_sites() {
    let options = &Options::default();
    for family in POINT_SETS {
        let sites = |points: &[Point]| Sites::new(points, options).unwrap();
        assert_growth(family, 150, sites, Sites::memory, |sites, query| _ = sites.nearest(query));
    }
}
