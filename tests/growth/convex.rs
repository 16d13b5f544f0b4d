//! Hulls, polyhedra and ranges.

use super::*;

#[test]
fn sets_of_points() {
    let options = &Options::default();
    for family in POINT_SETS {
        let hull = |points: &[Point]| Hull::new(points, options).unwrap();
        assert_growth(family, 4, hull, Hull::memory, |hull, query| _ = hull.extreme(query));
        let range = |points: &[Point]| Range::new(points, options).unwrap();
        assert_growth(family, 3, range, Range::memory, |range, query| {
            _ = range.count(query, Point::new(0.3, 0.9))
        });
    }
}

#[test]
fn bytes_for_each_corner_or_point_stay_bounded() {
    for n in [1000, 30_000] {
        let parabola: Vec<_> = (0..n).map(|x| Point::new(x as f64, (x * x) as f64)).collect();
        let hull = Hull::new(&parabola, &Options::default()).unwrap().memory() / n;
        let range = Range::new(&parabola, &Options::default()).unwrap().memory() / n;
        assert!(hull <= 45 && range <= 48, "{hull} and {range} bytes at {n}");
    }
}

#[test]
fn polyhedra() {
    // The wheel lifts to a cone, and the scattered points to a bowl.
    let lift = |p: Point| {
        Point3::new(
            p.x,
            p.y,
            if p == Point::default() { 0.0 } else { (p.x * p.x + p.y * p.y) as f32 as f64 },
        )
    };
    let build = |points: &[Point]| {
        Polyhedron::new(&points.iter().copied().map(lift).collect::<Vec<_>>(), &Options::default())
            .unwrap()
    };
    for family in [POINT_SETS[0], POINT_SETS[4], POINT_SETS[6]] {
        assert_growth(family, 2 * AUTO_PER_BIT, build, Polyhedron::memory, |hull, query| {
            _ = hull.locate(Point3::new(query.x, query.y, 0.9))
        });
        assert_growth(family, 150, build, Polyhedron::memory, |hull, query| {
            _ = hull.extreme(Point3::new(query.x, query.y, -0.5))
        });
    }
}

/// A simple polygon: a parabola, a zigzag down between its arms, and a way back. Searching for each
/// point's edge, even from the last point's, takes O(n log n) on it.
fn parabola_with_zigzag(reach: i32) -> Vec<Point> {
    let arms = (-reach..=reach).map(f64::from).map(|x| [x, x * x]);
    let zigzag =
        (2..reach).rev().map(f64::from).flat_map(|x| [[1.0 - x, x * x + x], [x - 1.0, x * x]]);
    let back = (0..reach).map(f64::from).map(|x| [-x, x * x + 0.5]);
    arms.chain(zigzag).chain(back).map(Point::from).collect()
}

#[test]
fn the_hull_of_a_simple_polygon_takes_linear_steps() {
    let mut options = Options::default();
    options.simple_polygon = true;
    // A far corner crowds all the others into one column of the verification's table.
    for far in [None, Some(Point::new(1e15, 1e22))] {
        let [small, large] = [200, 20_000].map(|reach| {
            let mut ring = parabola_with_zigzag(reach);
            ring.splice(2 * reach as usize + 1..2 * reach as usize + 1, far);
            let steps = count_steps(|| Hull::new(&ring, &options).unwrap()).1;
            steps as f64 / ring.len() as f64
        });
        // A claim that was wrongly rejected would add the four steps a point of the sorting build.
        assert!(large <= 5.5 && large <= 1.02 * small, "{small} and {large} steps for each point");
    }
}

#[test]
fn a_tilted_circle_builds_in_few_steps_and_bytes() {
    for n in [N, 10 * N] {
        let on_circle = |step: usize| {
            let (u, v) = (step as f64 * std::f64::consts::TAU / n as f64).sin_cos();
            Point3::new(0.6 * u + 0.48 * v, 0.8 * u - 0.36 * v, 0.8 * v)
        };
        let points: Vec<_> = (0..n).map(on_circle).collect();
        let (hull, steps) = count_steps(|| Polyhedron::new(&points, &Options::default()).unwrap());
        let (steps, bytes) = (steps / n as u64, hull.memory() / n);
        assert!(steps <= 120 && bytes <= 600, "{steps} steps and {bytes} bytes a point at {n}");
    }
}

#[test]
fn a_thin_rectangle_costs_what_it_finds() {
    let range = Range::new(&hard::scattered(400_000), &Options::default()).unwrap();
    let (found, steps) =
        count_steps(|| range.in_rectangle(Point::new(0.0, 0.5), Point::new(1.0, 0.5), &mut []));
    assert!(found == 0 && steps < 150, "{steps}");
}

/// Every one of these rectangles seems small, and most hold thousands of points.
#[test]
fn a_count_that_starts_in_the_tree_stays_logarithmic() {
    let mut points = hard::scattered(100_000);
    points.push(Point::new(1000.0, 1000.0));
    let range = Range::new(&points, &Options::default()).unwrap();
    for pair in points.windows(2).take(300) {
        let level = Point::new(pair[1].x, pair[0].y);
        for opposite in [pair[1], level] {
            let steps = count_steps(|| range.count(pair[0], opposite)).1;
            assert!(steps <= 2 * 17 + 50, "{steps}");
        }
    }
}
