//! Range counts and lists against brute force.

mod common;

use common::number::exact;
use common::shapes::{self, cloud, fill_rule, placement, probes, tangle};
use common::{both_paths, hard, options, seeded};
use fastrand::Rng;
use polyloc::{Method, NONE, Options, Point, Range};
use proptest::prelude::*;

/// `list` must give those points, into a buffer of any size.
fn check_list(
    points: &[Point],
    is_in: impl Fn(Point) -> bool,
    list: impl Fn(&mut [u32]) -> usize,
) -> usize {
    let right: Vec<u32> =
        (0..).zip(points).filter(|&(_, &point)| is_in(point)).map(|(index, _)| index).collect();
    for capacity in [0, right.len() / 2, right.len() + 1] {
        let mut out = vec![NONE; capacity];
        assert_eq!(list(&mut out), right.len());
        out.truncate(right.len());
        out.sort_unstable();
        assert!(
            out.is_sorted_by(|a, b| a < b)
                && out.iter().all(|index| right.binary_search(index).is_ok())
        );
    }
    right.len()
}

fn check_rectangle(range: &Range, points: &[Point], a: Point, b: Point) {
    let within = |v: f64, s: f64, t: f64| (s <= v && v <= t) || (t <= v && v <= s);
    let is_in = |p: Point| within(p.x, a.x, b.x) && within(p.y, a.y, b.y);
    assert_eq!(range.count(a, b), check_list(points, is_in, |out| range.in_rectangle(a, b, out)));
    assert_eq!(range.dominated(a), points.iter().filter(|p| p.x <= a.x && p.y <= a.y).count());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn rectangles_and_discs(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let most = [3, 70, 700][rng.usize(..3)];
        let points = place.rings(&[cloud(rng, most)]).remove(0);
        let mut corners = probes(std::slice::from_ref(&points), 10, rng);
        let centres = corners.clone();
        corners.extend([[f64::INFINITY, 0.0], [-f64::INFINITY; 2], [f64::INFINITY; 2], [0.0, f64::NAN]].map(Point::from));
        for options in both_paths(Options::default()) {
            let range = Range::new(&points, &options).unwrap();
            for &corner in &corners {
                check_rectangle(&range, &points, corner, corners[rng.usize(..corners.len())]);
            }
            let mut counts = vec![usize::MAX; corners.len()];
            range.dominated_batch(&corners, &mut counts);
            assert!(counts.into_iter().eq(corners.iter().map(|&corner| range.dominated(corner))));
            for _ in 0..4 {
                let (centre, radius) = (centres[rng.usize(..centres.len())], f64::from(5 * rng.i32(0..9)) * place.scale);
                let square = |a: f64, b: f64| (exact(a) - exact(b)) * (exact(a) - exact(b));
                let is_in = |p: Point| square(p.x, centre.x) + square(p.y, centre.y) <= square(radius, 0.0);
                check_list(&points, is_in, |out| range.in_disc(centre, radius, out));
                assert_eq!(range.in_disc(centre, f64::INFINITY, &mut []), points.len());
                assert_eq!(range.in_disc(centre, -5e-324, &mut []) + range.in_disc(centre, f64::NAN, &mut []), 0);
            }
        }
    }

    #[test]
    fn lassos(rings in tangle(40, 7), place in placement(), rule in fill_rule(), is_indexed: bool, seed: u64) {
        let points = place.rings(&[cloud(&mut Rng::with_seed(seed), 3000)]).remove(0);
        let mut options = options(Method::Auto, rule);
        options.index_closest = is_indexed;
        let lasso = shapes::polygon(&place.rings(&rings), &options).unwrap();
        let range = Range::new(&points, &options).unwrap();
        check_list(&points, |point| lasso.contains(point), |out| range.in_polygon(&lasso, out));
    }
}

#[test]
fn thin_rectangles_that_outlast_the_trees_patience() {
    let (rng, points) = (&mut Rng::with_seed(1), hard::scattered(100_000));
    let range = Range::new(&points, &Options::default()).unwrap();
    for _ in 0..20 {
        let y = rng.f64();
        check_rectangle(&range, &points, Point::new(0.01, y), Point::new(0.99, y + 1e-4));
    }
}

/// Among so many points, a rectangle that seems small is counted by the tree. In the cluster it is
/// not small after all, and the count falls back on the ranks.
#[test]
fn small_rectangles_and_discs_among_many_points() {
    let (rng, mut points) = (&mut Rng::with_seed(1), hard::scattered(70_001));
    points[..20_000].iter_mut().for_each(|p| *p = Point::new(p.x / 100.0, p.y / 100.0));
    for options in both_paths(Options::default()) {
        let range = Range::new(&points, &options).unwrap();
        for case in 0..24 {
            let low = points[rng.usize(..[20_000, points.len()][case % 2])];
            let side = [0.0, 0.001, 0.01, 0.05][case / 2 % 4];
            check_rectangle(&range, &points, low, Point::new(low.x + side, low.y + side));
            let is_in = |p: Point| (p.x - low.x).hypot(p.y - low.y) <= side;
            check_list(&points, is_in, |out| range.in_disc(low, side, out));
        }
        for len in [1, 2, 16, 17, 35] {
            let mut counts = vec![usize::MAX; len];
            range.dominated_batch(&points[30_000..][..len], &mut counts);
            for (corner, count) in points[30_000..].iter().zip(counts) {
                let is_dominated = |p: &&Point| p.x <= corner.x && p.y <= corner.y;
                assert_eq!(count, points.iter().filter(is_dominated).count());
            }
        }
    }
}
