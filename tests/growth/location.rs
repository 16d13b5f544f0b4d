//! Polygons and meshes.

use super::*;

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
