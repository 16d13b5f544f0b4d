//! Polygons and meshes: the bytes and the build's steps for each corner, and a query's steps.

use super::*;

/// From one to the other, log n grows by 1.44.
const SIZES: [usize; 2] = [512, 8192];

/// What one shape costs.
#[derive(Clone, Copy, Debug)]
struct Cost {
    /// For each corner.
    bytes: f64,
    /// For each corner and each bit of their number.
    build_steps: f64,
    /// In the slowest query, for each bit of the number of corners.
    query_steps: f64,
}

impl Cost {
    const fn limit(bytes: f64, build_steps: f64, query_steps: f64) -> Self {
        Self { bytes, build_steps, query_steps }
    }

    fn of<H>(
        points: &[Point],
        build: impl Fn() -> H,
        memory: fn(&H) -> usize,
        ask: impl Fn(&H, Point),
    ) -> Self {
        let (handle, steps) = count_steps(build);
        let mut queries = hard::far_and_near(points, 400, &mut Rng::with_seed(1));
        queries.extend(points.iter().skip(50).step_by(points.len() / 50));
        let slowest = queries.iter().map(|&query| count_steps(|| ask(&handle, query)).1).max();
        let (count, bits) = (points.len() as f64, (points.len() as f64).log2());
        Self {
            bytes: memory(&handle) as f64 / count,
            build_steps: steps as f64 / count / bits,
            query_steps: slowest.unwrap() as f64 / bits,
        }
    }

    fn of_mesh(points: &[Point], method: Method) -> Self {
        let build = || mesh(points, &with(method));
        Self::of(points, build, Mesh::memory, |mesh, query| _ = mesh.locate(query))
    }

    fn of_polygon(ring: &[Point], method: Method) -> Self {
        let build = || Polygon::new(ring, None, &with(method)).unwrap();
        Self::of(ring, build, Polygon::memory, |polygon, query| _ = polygon.locate(query))
    }

    fn assert_within(self, limit: Self, what: &str) {
        assert!(
            self.bytes <= limit.bytes
                && self.build_steps <= limit.build_steps
                && self.query_steps <= limit.query_steps,
            "{what}: {self:.1?} is over {limit:?}"
        );
    }
}

type Measure = fn(&[Point], Method) -> Cost;

/// A leaf of the grid holds a bounded number of edges, which an exact answer may all have to test.
const AUTO_LIMIT: Cost = Cost::limit(230.0, 3.0, 12.0);

/// Each classic method's limit, and how much its bytes for each corner may grow between the sizes.
/// Only the trapezoids may take O(n log n). The slabs copy fewer nodes while their tree is low.
const CLASSIC_LIMITS: [(Method, Cost, f64); 4] = [
    (Method::Hierarchy, Cost::limit(200.0, 2.5, 3.0), 1.05),
    (Method::Slabs, Cost::limit(165.0, 2.5, 3.0), 1.2),
    (Method::Chains, Cost::limit(230.0, 2.5, 6.0), 1.05),
    (Method::Trapezoids, Cost::limit(260.0, 8.0, 3.0), 1.44),
];

fn assert_every_method((name, make): Family, cost: Measure) {
    let shapes = SIZES.map(make);
    cost(&shapes[1], Method::Auto).assert_within(AUTO_LIMIT, name);
    for (method, limit, growth) in CLASSIC_LIMITS {
        let what = format!("{name} under {method:?}");
        let [small, large] = [0, 1].map(|size| cost(&shapes[size], method));
        [small, large].iter().for_each(|cost| cost.assert_within(limit, &what));
        assert!(large.bytes <= growth * small.bytes, "{what}: {small:.1?} grew to {large:.1?}");
    }
}

#[test]
fn meshes_under_every_method() {
    MESHES.into_iter().for_each(|family| assert_every_method(family, Cost::of_mesh));
}

#[test]
fn polygons_under_every_method() {
    RINGS.into_iter().for_each(|family| assert_every_method(family, Cost::of_polygon));
    for method in [Method::Convex, Method::Star] {
        let cost = Cost::of_polygon(&hard::circle(SIZES[1]), method);
        cost.assert_within(Cost::limit(20.0, 2.0, 4.0), &format!("{method:?}"));
    }
}

#[test]
fn a_few_crossings_add_little_to_the_build_and_the_memory() {
    let n = SIZES[1];
    let with_triangle =
        |mesh: &[Point], corners: [[f64; 2]; 3]| [mesh, &corners.map(Point::from)].concat();
    let (slivers, fan, comb) = (hard::slivers(n), hard::fan(n), hard::comb(n));
    let nicked = with_triangle(&slivers, [[1.5, -1.0], [3.5, -1.0], [2.5, 0.25]]);
    let overlaid = with_triangle(&fan, [[-0.9, -0.3], [0.8, -0.1], [0.1, 0.7]]);
    let mut bent = comb.clone();
    bent.swap(1, 3);
    let cases: [(_, _, _, Measure); 3] = [
        ("slivers with one crossing", slivers, nicked, Cost::of_mesh),
        ("a triangle over a fan", fan, overlaid, Cost::of_mesh),
        ("a comb with two teeth crossed", comb, bent, Cost::of_polygon),
    ];
    for (name, plain, crossed, cost) in cases {
        let plain = cost(&plain, Method::Auto);
        let limit = Cost::limit(1.1 * plain.bytes, 3.0 * plain.build_steps, AUTO_LIMIT.query_steps);
        cost(&crossed, Method::Auto).assert_within(limit, name);
    }
}

#[test]
fn where_edges_cross_throughout_a_query_reads_few_of_them() {
    let n = 4 * SIZES[1];
    // A scan would take over 2,000 steps for each bit.
    let limit = Cost::limit(260.0, 3.0, 12.0);
    Cost::of_polygon(&hard::scattered(n), Method::Auto).assert_within(limit, "scribble");
    Cost::of_polygon(&hard::laps(n), Method::Auto).assert_within(limit, "laps");
    let (pile, coincident) = (hard::scattered(n / 4 * 3), hard::fan(3)[..3].repeat(n / 4));
    Cost::of_mesh(&pile, Method::Auto).assert_within(AUTO_LIMIT, "pile");
    Cost::of_mesh(&coincident, Method::Auto).assert_within(AUTO_LIMIT, "coincident faces");
}

#[test]
fn the_hierarchy_and_the_trapezoids_keep_their_bounds() {
    for (name, make) in MESHES {
        for n in [8, 100, SIZES[1]] {
            let mut points = make(n);
            let [hierarchy, trapezoids] = [Method::Hierarchy, Method::Trapezoids]
                .map(|method| mesh(&points, &with(method)).stats());
            points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            points.dedup();
            let vertices = points.len() as f64;
            assert!(
                f64::from(hierarchy.levels) <= vertices.ln() / (18.0_f64 / 17.0).ln() + 1.0,
                "{name}"
            );
            assert!(f64::from(hierarchy.nodes) <= 8.0 * vertices + 1.0, "{name}");
            assert!(f64::from(trapezoids.levels) <= 4.0 * vertices.log2().ceil() + 3.0, "{name}");
        }
    }
}
