//! How counted steps and bytes grow from n to 10n on hard shapes, and the methods' stated bounds.
#![cfg(feature = "test-hooks")]

#[path = "../common/mod.rs"]
mod common;
mod convex;
mod edges;
mod location;
mod scene;
mod voronoi;

use common::hard::{self, Family, MESHES, POINT_SETS, RINGS};
use common::options;
use fastrand::Rng;
use polyloc::hooks::count_steps;
use polyloc::{
    Faces, FillRule, Hull, Mesh, Method, Options, Point, Point3, Polygon, Polyhedron, Range, Sites,
};

const N: usize = 3000;

fn with(method: Method) -> Options {
    options(method, FillRule::EvenOdd)
}

fn mesh(triangles: &[Point], options: &Options) -> Mesh {
    Mesh::new(triangles, Faces::default(), options).unwrap()
}

/// Asserts that the build's steps and the bytes grow about linearly, and that no query takes more
/// than `per_bit` steps for each bit of n.
fn assert_growth<H>(
    (name, make): Family,
    per_bit: u64,
    build: impl Fn(&[Point]) -> H,
    memory: fn(&H) -> usize,
    ask: impl Fn(&H, Point),
) {
    let [small, large] = [N, 10 * N].map(|n| {
        let points = make(n);
        let (handle, steps) = count_steps(|| build(&points));
        let mut queries = hard::far_and_near(&points, 2000, &mut Rng::with_seed(1));
        queries.extend(points.iter().step_by(n / 100));
        let worst =
            queries.iter().map(|&query| count_steps(|| ask(&handle, query)).1).max().unwrap();
        assert!(
            worst <= per_bit * u64::from(n.ilog2()),
            "{name}: a query takes {worst} steps at {n}"
        );
        // A structure may rightly begin, at a few steps for each element, only between the sizes.
        (steps.max(80 * n as u64), memory(&handle).max(32 * n))
    });
    // At these sizes n log n grows 12.9 times. Steps get more room, since capped walks lengthen too.
    assert!(large.0 <= 23 * small.0, "{name}: {} steps grew to {}", small.0, large.0);
    assert!(large.1 <= 11 * small.1, "{name}: {} bytes grew to {}", small.1, large.1);
}

/// A leaf of the grid holds a bounded number of edges, which an exact answer may all have to test.
const AUTO_PER_BIT: u64 = 60;
