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

#[test]
fn a_thin_rectangle_costs_what_it_finds() {
    let range = Range::new(&hard::scattered(400_000), &Options::default()).unwrap();
    let (found, steps) =
        count_steps(|| range.in_rectangle(Point::new(0.0, 0.5), Point::new(1.0, 0.5), &mut []));
    assert!(found == 0 && steps < 150, "{steps}");
}
