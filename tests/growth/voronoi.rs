//! Sites and diagrams: bytes for each element, and steps for each element and each bit of n.

use polyloc::{Diagram, Edges};

use super::*;

/// The most of each that a handle of n elements may take.
struct Limits {
    bytes_per_element: usize,
    /// For each element and each bit of n.
    build_steps: u64,
    /// For each bit of n.
    query_steps: u64,
}

/// The same limits hold at both sizes, and leave no room for another factor of log n.
fn assert_within<H>(
    (name, make): Family,
    limits: &Limits,
    build: impl Fn(&[Point]) -> H,
    memory: fn(&H) -> usize,
    ask: impl Fn(&H, Point),
) {
    for n in [500, 16_000] {
        let (points, bits) = (make(n), u64::from(n.ilog2()));
        let (handle, steps) = count_steps(|| build(&points));
        let mut queries = hard::far_and_near(&points, 600, &mut Rng::with_seed(1));
        queries.extend(points.iter().step_by(n / 100));
        let worst =
            queries.iter().map(|&query| count_steps(|| ask(&handle, query)).1).max().unwrap();
        let (bytes, build_steps) = (memory(&handle) / n, steps / (n as u64 * bits));
        assert!(bytes <= limits.bytes_per_element, "{name}: {bytes} bytes each at {n}");
        assert!(build_steps <= limits.build_steps, "{name}: the build takes {steps} steps at {n}");
        assert!(worst <= limits.query_steps * bits, "{name}: a query takes {worst} steps at {n}");
    }
}

fn assert_sites_within(method: Method, limits: &Limits) {
    for family in POINT_SETS {
        let sites = |points: &[Point]| Sites::new(points, &with(method)).unwrap();
        assert_within(family, limits, sites, Sites::memory, |sites, query| {
            _ = sites.nearest(query)
        });
    }
}

#[test]
fn nearest_sites() {
    assert_sites_within(
        Method::Auto,
        &Limits { bytes_per_element: 70, build_steps: 16, query_steps: 55 },
    );
}

#[test]
fn nearest_sites_under_slabs() {
    assert_sites_within(
        Method::Slabs,
        &Limits { bytes_per_element: 250, build_steps: 4, query_steps: 4 },
    );
}

#[test]
fn the_nearest_eight_among_scattered_sites() {
    let points = hard::scattered(16_000);
    let sites = Sites::new(&points, &Options::new()).unwrap();
    let ask = || points.iter().take(500).for_each(|&query| _ = sites.k_nearest(query, &mut [0; 8]));
    assert!(count_steps(ask).1 <= 500 * 100);
}

/// Every edge crosses very many slabs, so listing each slab's edges would take quadratic space.
#[test]
fn diagrams() {
    let families: [Family; 2] = [
        ("staggered rays", |n| {
            (0..n)
                .flat_map(|i| {
                    [0.0, 1.0].map(|step| Point::new((i * 7919 % n) as f64 + step, i as f64))
                })
                .collect()
        }),
        ("rays from one hub", |n| {
            hard::circle(n).into_iter().flat_map(|rim| [Point::default(), rim]).collect()
        }),
    ];
    let build = |ends: &[Point]| {
        let (faces, open_ends) = (vec![0; ends.len() / 2], vec![Diagram::OPEN_END; ends.len() / 2]);
        let edges = Edges { indices: None, left_faces: &faces, right_faces: Some(&faces) };
        Diagram::new(ends, edges, Some(&open_ends), &Options::new()).unwrap()
    };
    let limits = Limits { bytes_per_element: 180, build_steps: 2, query_steps: 3 };
    for family in families {
        assert_within(family, &limits, build, Diagram::memory, |diagram, query| {
            _ = diagram.locate(query)
        });
    }
}
