//! How counted steps and bytes grow from n to 10n on hard shapes, and the methods' stated bounds.
#![cfg(feature = "test-hooks")]

mod common;

use common::hard::{self, Family, MESHES, POINT_SETS, RINGS};
use common::planar::METHODS;
use common::{options, shapes};
use fastrand::Rng;
use polyloc::hooks::count_steps;
use polyloc::{
    Faces, FillRule, Hull, Item, Mesh, Method, Options, Pick, Point, Point3, Polygon, Polyhedron,
    Range, Scene, Sites, Transform,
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
            worst <= per_bit.saturating_mul(n.ilog2().into()),
            "{name}: a query takes {worst} steps at {n}"
        );
        // A structure may rightly begin, at a few steps for each element, only between the sizes.
        (steps.max(80 * n as u64), memory(&handle).max(128 * n))
    });
    // At these sizes n log n grows 12.9 times. Steps get more room, since capped walks lengthen too.
    assert!(
        large.0 <= 23 * small.0 && 2 * large.1 <= 25 * small.1,
        "{name}: {small:?} grew to {large:?}"
    );
}

fn assert_mesh_growth(family: Family, per_bit: u64, options: Options) {
    assert_growth(
        family,
        per_bit,
        |points| mesh(points, &options),
        Mesh::memory,
        |mesh, query| _ = mesh.locate(query),
    );
}

fn assert_polygon_growth(family: Family, per_bit: u64, method: Method) {
    let build = |ring: &[Point]| Polygon::new(ring, None, &with(method)).unwrap();
    assert_growth(family, per_bit, build, Polygon::memory, |polygon, query| {
        _ = polygon.locate(query)
    });
}

/// A leaf of the grid holds a bounded number of edges, which an exact answer may all have to test.
const AUTO_PER_BIT: u64 = 60;

#[test]
fn meshes_under_every_method() {
    for family in MESHES {
        assert_mesh_growth(family, AUTO_PER_BIT, with(Method::Auto));
        METHODS.into_iter().for_each(|method| assert_mesh_growth(family, 8, with(method)));
    }
}

#[test]
fn polygons_under_every_method() {
    for family in RINGS {
        assert_polygon_growth(family, AUTO_PER_BIT, Method::Auto);
        METHODS.into_iter().for_each(|method| assert_polygon_growth(family, 8, method));
    }
    assert_polygon_growth(RINGS[2], 4, Method::Convex);
    assert_polygon_growth(RINGS[2], 4, Method::Star);
}

#[test]
fn crossings_slow_only_the_queries_near_them() {
    let nicked: Family = ("one crossing", |n| {
        [hard::slivers(n), [[1.5, -1.0], [3.5, -1.0], [2.5, 0.25]].map(Point::from).to_vec()]
            .concat()
    });
    let overlaid: Family = ("a triangle over a fan", |n| {
        [hard::fan(n), [[-0.9, -0.3], [0.8, -0.1], [0.1, 0.7]].map(Point::from).to_vec()].concat()
    });
    let coincident: Family = ("coincident faces", |n| hard::fan(3)[..3].repeat(n));
    for family in [nicked, coincident] {
        assert_mesh_growth(family, AUTO_PER_BIT, with(Method::Auto));
    }
    // Beside an edge that crosses thousands, a query still reads a small share of the 90,000.
    assert_mesh_growth(overlaid, 5 * AUTO_PER_BIT, with(Method::Auto));
    assert_polygon_growth(("scribble", hard::scattered), u64::MAX, Method::Auto);
    assert_mesh_growth(("pile", |n| hard::scattered(3 * n)), u64::MAX, with(Method::Auto));
}

#[test]
fn rays_with_their_index() {
    let mut options = with(Method::Hierarchy);
    options.index_rays = true;
    let build = |triangles: &[Point]| mesh(triangles, &options);
    assert_growth(MESHES[1], 8, build, Mesh::memory, |mesh, query| _ = mesh.edge_below(query));
}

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
        let sites = |points: &[Point]| Sites::new(points, options).unwrap();
        assert_growth(family, 150, sites, Sites::memory, |sites, query| _ = sites.nearest(query));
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

#[test]
fn scene_edits_and_picks_in_any_order() {
    let shape = shapes::polygon(&[hard::circle(5)], &Options::default()).unwrap();
    let (scene, n) = (Scene::new(&Options::default()).unwrap(), 10 * N);
    let at = |i: usize, row: f64| Transform { x: 3.0 * i as f64, y: row, ..Transform::IDENTITY };
    let insert =
        |i| scene.insert(&shape, Item { transform: at(i, 0.0), ..Item::default() }).unwrap();
    let (ids, mut steps): (Vec<_>, _) = count_steps(|| (0..n).map(insert).collect());
    steps +=
        count_steps(|| (0..n).for_each(|i| scene.move_item(ids[i], &at(n - i, 50.0)).unwrap())).1;
    steps += count_steps(|| {
        (1..=n).for_each(|i| {
            assert!(scene.topmost(Point::new(3.0 * i as f64, 50.0), Pick::POINT).is_some())
        })
    })
    .1;
    assert!(scene.memory() < 512 * n);
    steps += count_steps(|| ids.iter().for_each(|&id| scene.remove(id).unwrap())).1;
    assert!(steps < 4 * n as u64 * u64::from(n.ilog2()), "{steps}");
}

#[test]
fn the_hierarchy_and_the_trapezoids_keep_their_bounds() {
    for (name, make) in MESHES {
        for n in [8, 100, 10 * N] {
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
