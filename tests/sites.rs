//! Nearest sites and Voronoi cells against the oracle.

mod common;

use common::agree::check;
use common::number::exact;
use common::point_sets::{nearest, square};
use common::shapes::{cloud, placement, probes};
use common::{every_build, hard, seeded};
use fastrand::Rng;
use polyloc::{Method, NONE, Options, Point, Sites};
use proptest::prelude::*;

/// AUTO with SIMD and without, then SCAN, then SLABS.
fn every_method(points: &[Point]) -> Vec<Sites> {
    let builds = every_build().into_iter().chain([Options::new().with_method(Method::Slabs)]);
    builds.map(|options| Sites::new(points, &options).unwrap()).collect()
}

fn k_nearest(sites: &Sites, query: Point, k: usize) -> Vec<u32> {
    let mut out = vec![NONE; k];
    let count = sites.k_nearest(query, &mut out);
    out[..count].to_vec()
}

fn in_disc(sites: &Sites, centre: Point, radius: f64) -> Vec<u32> {
    let mut out = vec![NONE; sites.in_disc(centre, radius, &mut [])];
    assert_eq!(sites.in_disc(centre, radius, &mut out), out.len());
    out.sort();
    out
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn lattices_circles_and_lines(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let most = [4, 30, 150][rng.usize(..3)];
        let [points, mut queries] = [cloud(rng, most), cloud(rng, 15)].map(|points| place.rings(&[points]).remove(0));
        queries.extend(probes(std::slice::from_ref(&points), 8, rng));
        queries.push(place.point(Point::default()));
        let right: Vec<_> = queries.iter().map(|&query| nearest(&points, query)).collect();
        let sites = every_method(&points);
        check("nearest", &sites, &queries, &right, Sites::nearest, Sites::nearest_batch);
    }

    #[test]
    fn the_k_nearest_and_the_sites_in_a_disc(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let most = [4, 30, 150][rng.usize(..3)];
        let [points, mut queries] = [cloud(rng, most), cloud(rng, 2)].map(|points| place.rings(&[points]).remove(0));
        queries.push(place.point(Point::default()));
        let handles = every_method(&points);
        for &query in &queries {
            let mut ranked: Vec<_> = points.iter().map(|&point| square(point, query)).zip(0_u32..).collect();
            ranked.sort();
            // Radii that pass through a site, or very nearly.
            let through = rng.choice(&points).map_or(1.0, |point| (point.x - query.x).hypot(point.y - query.y).min(f64::MAX));
            for sites in &handles[1..] {
                for k in [0, 1, rng.usize(2..=16), rng.usize(17..160), 257] {
                    let right: Vec<_> = ranked.iter().take(k).map(|site| site.1).collect();
                    assert_eq!(k_nearest(sites, query, k), right, "{k} at {query:?}");
                }
                for radius in [0.0, through, through.next_down().max(0.0)] {
                    let limit = exact(radius) * exact(radius);
                    let mut right: Vec<_> = ranked.iter().take_while(|site| site.0 <= limit).map(|site| site.1).collect();
                    right.sort();
                    assert_eq!(in_disc(sites, query, radius), right, "{radius} at {query:?}");
                }
                assert_eq!(in_disc(sites, query, f64::INFINITY).len(), points.len());
            }
        }
    }

    #[test]
    fn every_method_gives_the_same_cells(place in placement(), seed: u64) {
        let points = place.rings(&[cloud(&mut Rng::with_seed(seed), 14)]).remove(0);
        let handles = every_method(&points);
        for index in 0..=points.len() as u32 {
            let cells: Vec<Vec<_>> = handles[1..].iter().map(|sites| sites.cell(index).collect()).collect();
            assert!(cells.iter().all(|cell| cell == &cells[0]), "site {index}: {cells:?}");
        }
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
        let mut sites = every_method(&points);
        let right: Vec<_> = queries.iter().map(|&query| sites[2].nearest(query)).collect();
        sites.remove(2);
        check(name, &sites, &queries, &right, Sites::nearest, Sites::nearest_batch);
    }
}

/// The grid's rounding and the slabs' boundaries matter only within a hair of an edge or a vertex.
#[test]
fn queries_at_and_beside_the_vertices_and_edges_of_cells() {
    let rng = &mut Rng::with_seed(2);
    let mut clustered = |_| {
        let (spread, centre) = (0.1_f64.powi(rng.i32(0..9)), f64::from(rng.u32(..3)));
        Point::new(centre + spread * rng.f64(), spread * rng.f64())
    };
    let clustered: Vec<_> = (0..400).map(&mut clustered).collect();
    let offset = hard::scattered(400).iter().map(|p| Point::new(p.x + 1e12, p.y / 50.0)).collect();
    let row = (0..100).map(|i| Point::new(f64::from(i * i) / 7.0, 0.3)).collect();
    for points in [hard::scattered(400), clustered, offset, row] {
        let mut sites = every_method(&points);
        let mut queries = Vec::new();
        for edge in (0..points.len() as u32).step_by(9).flat_map(|site| sites[0].cell(site)) {
            for Point { x, y } in [edge.midway, edge.start.unwrap_or(edge.midway)] {
                let hair = edge.direction.x.hypot(edge.direction.y) * 0.5_f64.powi(rng.i32(6..18));
                let xs = [x, x.next_up(), x.next_down(), x + hair, x - hair];
                queries.extend(xs.map(|x| Point::new(x, y)));
            }
        }
        let scan = sites.remove(2);
        let right: Vec<_> = queries.iter().map(|&query| scan.nearest(query)).collect();
        check("nearest", &sites, &queries, &right, Sites::nearest, Sites::nearest_batch);
    }
}

/// Only so many sites have neighbours whose offsets do not fit 16 bits, and tables within tables.
#[test]
fn many_sites() {
    let points = hard::scattered(70_000);
    let sites = Sites::new(&points, &Options::new()).unwrap();
    assert!(sites.memory() <= 64 * points.len());
    for query in hard::far_and_near(&points, 3000, &mut Rng::with_seed(3)) {
        if query.x.abs() + query.y.abs() < 1e3 {
            assert_eq!(k_nearest(&sites, query, 1), [sites.nearest(query)], "at {query:?}");
        }
    }
}

#[test]
fn queries_that_are_not_finite_and_batches_with_places_left_over() {
    let points = [(0.0, 0.0), (2.0, 0.0), (-0.0, 0.0)].map(Point::from);
    for sites in every_method(&points) {
        let queries = [(3.0, 0.0), (f64::NAN, 0.0), (0.0, f64::INFINITY)].map(Point::from);
        check(
            "nearest",
            &[&sites],
            &queries,
            &[1, NONE, NONE],
            |sites, query| sites.nearest(query),
            |sites, queries, out| sites.nearest_batch(queries, out),
        );
        let mut out = [7; 12];
        sites.k_nearest_batch(&queries, &mut out, 4);
        assert_eq!((&out[..4], &out[4..]), (&[1, 0, 2, NONE][..], &[NONE; 8][..]));
        for (centre, radius) in [(queries[1], 9.0), (queries[0], -1.0), (queries[0], f64::NAN)] {
            assert_eq!(in_disc(&sites, centre, radius), []);
        }
    }
}

/// Short lists are first tried with rounded keys, which the ties of a lattice seldom let through.
#[test]
fn short_lists_among_scattered_sites_some_repeated_and_some_a_hair_apart() {
    let mut points = hard::scattered(300);
    points.extend_from_within(..40);
    points.extend(hard::scattered(300)[30..60].iter().map(|p| Point::new(p.x.next_up(), p.y)));
    let sites = every_method(&points);
    for (turn, query) in
        hard::far_and_near(&points, 300, &mut Rng::with_seed(4)).into_iter().enumerate()
    {
        let k = 1 + turn % 17;
        assert_eq!(
            k_nearest(&sites[0], query, k),
            k_nearest(&sites[2], query, k),
            "{k} at {query:?}"
        );
    }
}

/// More than 256 are kept in a heap, which only more sites than that can fill.
#[test]
fn long_lists_among_ties_and_repeats() {
    let points = hard::lattice(400);
    for sites in &every_method(&points)[1..3] {
        for query in [(3.0, 4.0), (5.5, 5.5), (-20.0, 0.1)].map(Point::from) {
            let mut ranked: Vec<_> = (0..points.len() as u32).collect();
            ranked.sort_by_cached_key(|&index| square(points[index as usize], query));
            for k in [256, 257, 600] {
                assert_eq!(k_nearest(sites, query, k), ranked[..k], "{k} at {query:?}");
            }
        }
    }
}

/// The k-th site is in a crowd: of copies, of sites on one circle, or of a small and distant cluster.
#[test]
fn lists_that_end_in_a_crowd() {
    let near = [(0.0, 1.0), (2.0, 0.0), (0.0, -3.0)].map(Point::from);
    let far = |p: &Point| Point::new(1e5 + p.x, p.y);
    let copies = [Point::new(7.0, 0.0), Point::new(0.0, -7.0)].repeat(300);
    let ring = hard::circle(300).iter().map(|p| Point::new(9.0 * p.x, 9.0 * p.y)).collect();
    for crowd in [copies, ring, hard::scattered(600).iter().map(far).collect()] {
        let (points, query) = ([&near[..], &crowd].concat(), Point::default());
        let mut ranked: Vec<_> = (0..points.len() as u32).collect();
        ranked.sort_by_cached_key(|&index| square(points[index as usize], query));
        for sites in &every_method(&points)[1..3] {
            for k in [5, 20, 100, 256] {
                assert_eq!(k_nearest(sites, query, k), ranked[..k], "{k}");
            }
        }
    }
}

/// So many sites that batches fetch ahead. On a circle the grid is unsure of most queries, so they
/// also go through the hierarchy together.
#[test]
fn batches_among_many_sites_on_a_circle() {
    let (points, rng) = (hard::circle(17_000), &mut Rng::with_seed(1));
    let mut queries: Vec<_> =
        (0..150).map(|_| Point::new(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0)).collect();
    queries[70].x = f64::NAN;
    let [sites, scan] = [Method::Auto, Method::Scan]
        .map(|method| Sites::new(&points, &Options::new().with_method(method)).unwrap());
    let mut lists = vec![0; 3 * queries.len()];
    sites.k_nearest_batch(&queries, &mut lists, 3);
    for (&query, list) in queries.iter().zip(lists.chunks(3)) {
        let mut right = k_nearest(&scan, query, 3);
        right.resize(3, NONE);
        assert_eq!(list, right);
    }
    let right: Vec<_> = queries.iter().map(|&query| scan.nearest(query)).collect();
    check("nearest", &[sites], &queries, &right, Sites::nearest, Sites::nearest_batch);
}

#[test]
fn a_scan_keeps_only_the_points() {
    let sites =
        Sites::new(&hard::scattered(1000), &Options::new().with_method(Method::Scan)).unwrap();
    assert_eq!(sites.memory(), size_of::<Sites>() + 16 * 1000);
}
