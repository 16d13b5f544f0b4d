//! The edge index.

use polyloc::Segments;

use super::*;

#[test]
fn rays_with_their_index() {
    let mut options = with(Method::Hierarchy);
    options.index_rays = true;
    let build = |triangles: &[Point]| mesh(triangles, &options);
    assert_growth(MESHES[1], 8, build, Mesh::memory, |mesh, query| _ = mesh.edge_below(query));
}

fn sides(ring: &[Point]) -> Vec<Point> {
    (0..ring.len()).flat_map(|index| [ring[index], ring[(index + 1) % ring.len()]]).collect()
}

/// From -1 to 1, like the other sets.
fn diagonals(n: usize) -> Vec<Point> {
    (0..n)
        .map(|index| index as f64 / n as f64)
        .flat_map(|x| [Point::new(x - 1.0, -1.0), Point::new(x, 1.0)])
        .collect()
}

/// Spokes and a rim.
fn wheel(n: usize) -> Vec<Point> {
    hard::fan(n / 2)
        .chunks(3)
        .flat_map(|corners| [corners[0], corners[1], corners[1], corners[2]])
        .collect()
}

/// The mean steps of a query at n and at 10 n, which must differ by much less than a search of the
/// square root's 3.2 times. The bytes and the build's steps are bounded for each segment.
fn assert_slow_growth(
    make: fn(usize) -> Vec<Point>,
    spread: f64,
    most: u64,
    ask: fn(&Segments, Point, Point),
) {
    let [small, large] = [N, 10 * N].map(|n| {
        let ends = make(n);
        let (segments, steps) =
            count_steps(|| Segments::new(&ends, None, &Options::new()).unwrap());
        assert!(segments.memory() <= 68 * n, "{} bytes for {n}", segments.memory());
        assert!(steps <= 150 * n as u64, "{steps} steps to build {n}");
        let mut rng = Rng::with_seed(1);
        let mut point =
            || Point::new(spread * (2.0 * rng.f64() - 1.0), spread * (2.0 * rng.f64() - 1.0));
        count_steps(|| (0..200).for_each(|_| ask(&segments, point(), point()))).1 / 200
    });
    assert!(large <= 2 * small && large <= most, "{small} steps became {large}");
}

fn nearest(segments: &Segments, query: Point, _: Point) {
    segments.nearest(query);
}

#[test]
fn long_diagonals() {
    assert_slow_growth(diagonals, 1.0, 40, nearest);
    assert_slow_growth(diagonals, 1.0, 40, |segments, from, to| _ = segments.cast(from, to));
}

#[test]
fn a_fan_at_its_hub_and_beside_it() {
    assert_slow_growth(wheel, 0.0, 60, nearest);
    assert_slow_growth(wheel, 1e-6, 80, nearest);
}

#[test]
fn a_smooth_curve_from_afar() {
    assert_slow_growth(|n| sides(&hard::circle(n)), 1.0, 80, nearest);
}

#[test]
fn a_rough_outline_is_covered() {
    assert_slow_growth(|n| sides(&common::distance::coast(n)), 1.0, 16, nearest);
}
