//! Nearest sites and Voronoi cells against the oracle.

mod common;

use common::agree::check;
use common::point_sets::nearest;
use common::shapes::{cloud, placement, probes};
use common::{every_build, hard, seeded};
use fastrand::Rng;
use polyloc::{Options, Point, Sites};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lattices_circles_and_lines(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let most = [4, 30, 150][rng.usize(..3)];
        let [points, mut queries] = [cloud(rng, most), cloud(rng, 15)].map(|points| place.rings(&[points]).remove(0));
        queries.extend(probes(std::slice::from_ref(&points), 8, rng));
        queries.push(place.point(Point::default()));
        let right: Vec<_> = queries.iter().map(|&query| nearest(&points, query)).collect();
        let sites = every_build().map(|options| Sites::new(&points, &options).unwrap());
        check("nearest", &sites, &queries, &right, Sites::nearest, Sites::nearest_batch);
    }

    #[test]
    fn a_cell_is_the_points_nearest_its_site(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let points = cloud(rng, 40);
        let sites = Sites::new(&points, &Options::default()).unwrap();
        let queries: Vec<_> = (0..30).map(|i| Point::from([(); 2].map(|()| (rng.f64() - 0.5) * 1.4_f64.powi(i)))).collect();
        for (index, &site) in (0..).zip(&points) {
            let edges: Vec<_> = sites.cell(index).collect();
            for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
                assert_eq!(edge.end, next.start);
                assert!(edge.start.is_none() || edge.start != edge.end);
                assert_eq!(nearest(&points, points[edge.neighbour as usize]), edge.neighbour);
                let distance = |from: Point, to: Point| (from.x - to.x).hypot(from.y - to.y);
                let (across, vertex) = (points[edge.neighbour as usize], edge.end.unwrap_or(edge.midway));
                assert!((distance(vertex, site) / distance(vertex, across) - 1.0).abs() < 1e-12);
            }
            assert!(edges.iter().all(|edge| edge.start.is_some()) || edges[0].start.is_none());
            for &query in &queries {
                let is_inside = edges.iter().all(|edge| {
                    edge.direction.x * (query.y - edge.midway.y) > edge.direction.y * (query.x - edge.midway.x)
                });
                assert_eq!(is_inside, points[sites.nearest(query) as usize] == site);
            }
        }
        assert_eq!(sites.cell(points.len() as u32).count(), 0);
    }
}

/// Too large for the oracle, so SCAN, which the first test holds to it, stands in.
#[test]
fn hard_sets_deep_enough_for_the_hierarchy() {
    let rng = &mut Rng::with_seed(1);
    for (name, make) in hard::POINT_SETS {
        let points = make(1500);
        let queries =
            [probes(std::slice::from_ref(&points), 30, rng), hard::far_and_near(&points, 200, rng)]
                .concat();
        let sites = every_build().map(|options| Sites::new(&points, &options).unwrap());
        let right: Vec<_> = queries.iter().map(|&query| sites[2].nearest(query)).collect();
        check(name, &sites[..2], &queries, &right, Sites::nearest, Sites::nearest_batch);
    }
}
