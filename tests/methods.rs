//! HIERARCHY, SLABS, CHAINS and TRAPEZOIDS against the oracle: what they answer and what they refuse.

mod common;

use common::agree::{check_meshes, check_polygons};
use common::oracle::{self, Ring, Rings};
use common::planar::{METHODS, cross, untangled};
use common::shapes::{self, exact_placement, fill_rule, placement, probes, tangle, tiles};
use common::{options, seeded};
use fastrand::Rng;
use polyloc::{
    ElementKind, Error, Faces, FillRule, HierarchyTriangle, Location, Mesh, Method, Point, Status,
};
use proptest::prelude::*;

/// The edges in the order of their numbers; `None` for those of void faces.
fn solid_edges(faces: &[Rings]) -> Vec<Option<(Point, Point)>> {
    let of_face = |face| {
        let is_solid = !oracle::is_flat(face);
        oracle::edges(face).map(move |edge| is_solid.then_some(edge))
    };
    faces.iter().map(Vec::as_slice).flat_map(of_face).collect()
}

fn any_cross(edges: &[Option<(Point, Point)>]) -> bool {
    let edges = edges.iter().flatten();
    edges.clone().enumerate().any(|(i, &a)| edges.clone().take(i).any(|&b| cross(a, b)))
}

fn check_crossing(error: &Error, edges: &[Option<(Point, Point)>]) {
    assert_eq!(error.status(), Status::InvalidGeometry);
    assert_eq!(error.element_kind(), Some(ElementKind::Edge), "{error}");
    let [first, second] = [0, 1].map(|i| edges[error.elements()[i] as usize].unwrap());
    assert!(cross(first, second), "{error}");
    let [x, y] = error.place().unwrap();
    for (a, b) in [first, second] {
        assert!(a.x.min(b.x) <= x && x <= a.x.max(b.x) && a.y.min(b.y) <= y && y <= a.y.max(b.y));
    }
}

fn check_polygon(rings: &[Ring], rule: FillRule, rng: &mut Rng) {
    let built = METHODS.map(|method| shapes::polygon(rings, &options(method, rule)));
    let edges: Vec<_> = oracle::edges(rings).map(Some).collect();
    if any_cross(&edges) {
        return built.into_iter().for_each(|result| check_crossing(&result.unwrap_err(), &edges));
    }
    check_polygons(&built.map(Result::unwrap), rings, rule, &probes(rings, 30, rng));
}

/// Whether the faces were accepted.
fn check_mesh(faces: &[Rings], rule: FillRule, rng: &mut Rng) -> bool {
    let built = METHODS.map(|method| shapes::mesh(faces, &options(method, rule)));
    let queries = probes(&faces.concat(), 30, rng);
    match &built[0] {
        Err(error) if error.element_kind() == Some(ElementKind::Face) => {
            let place = Point::from(error.place().unwrap());
            let there: Vec<_> = oracle::containing_faces(faces, rule, place).collect();
            assert!(error.elements().iter().all(|face| there.contains(face)), "{error}");
            assert!(!any_cross(&solid_edges(faces)));
        }
        Err(error) => check_crossing(error, &solid_edges(faces)),
        Ok(_) => {
            let owners = |q: Point| faces.iter().filter(|face| oracle::owns(face, rule, q)).count();
            assert!(queries.iter().take(40).all(|&query| owners(query) <= 1));
            check_meshes(&built.map(Result::unwrap), faces, rule, &queries);
            return true;
        }
    }
    assert!(built.iter().all(Result::is_err));
    false
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn tangles_are_refused_only_if_edges_cross(rings in tangle(2, 5), place in placement(), rule in fill_rule(), seed: u64) {
        check_polygon(&place.rings(&rings), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn rings_that_touch_and_run_along_each_other(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_polygon(&place.rings(&untangled(rng, 8)), rule, rng);
    }

    #[test]
    fn faces_that_touch_nest_and_overlap(place in exact_placement(), rule in fill_rule(), count in 1..4_usize, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut faces = vec![Vec::new(); count];
        untangled(rng, 5).into_iter().for_each(|ring| faces[rng.usize(..count)].push(ring));
        check_mesh(&place.faces(&faces), rule, rng);
    }

    #[test]
    fn soups(faces in prop::collection::vec(tangle(3, 3), 0..5), place in placement(), rule in fill_rule(), seed: u64) {
        check_mesh(&place.faces(&faces), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn tilings_are_accepted(place in exact_placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        prop_assert!(check_mesh(&place.faces(&tiles(rng, 16)), rule, rng));
    }

    #[test]
    fn tilings_as_one_polygon(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_polygon(&place.rings(&tiles(rng, 8).concat()), rule, rng);
    }
}

fn ring<const N: usize>(corners: [[f64; 2]; N]) -> Ring {
    corners.map(Point::from).to_vec()
}

#[test]
fn staged_batches_of_every_length_agree_with_the_oracle() {
    // Indexed triangles on a lattice of 9 by 9 vertices, with some left out.
    let rng = &mut Rng::with_seed(1);
    let vertices: Vec<_> =
        (0..81).map(|i| Point::new(f64::from(i % 9), f64::from(i / 9))).collect();
    let halves =
        (0..72_u32).filter(|i| i % 9 < 8).flat_map(|i| [[i, i + 1, i + 9], [i + 1, i + 9, i + 10]]);
    let triangles: Vec<_> = halves.filter(|_| rng.u8(..5) > 0).collect();
    let faces: Vec<Rings> =
        triangles.iter().map(|each| vec![each.map(|i| vertices[i as usize]).to_vec()]).collect();
    // Quarters put many queries at vertices and on edges, where a search ends before its neighbours.
    let mut along = || f64::from(rng.i32(-4..=36)) / 4.0;
    let queries = [(); 200].map(|()| Point::new(along(), along()));
    let right = queries.map(|query| oracle::mesh_locate(&faces, FillRule::NonZero, query));
    for method in [Method::Hierarchy, Method::Slabs, Method::Chains, Method::Trapezoids] {
        let given = Faces::triangles(triangles.as_flattened());
        let mesh = Mesh::new(&vertices, given, &options(method, FillRule::NonZero)).unwrap();
        for len in (0..5).chain(62..67).chain([128, 129, 200]) {
            let mut found = vec![7; len];
            mesh.locate_batch(&queries[200 - len..], &mut found);
            assert_eq!(found, right[200 - len..], "{method:?}");
        }
    }
}

#[test]
fn a_crossing_is_named_and_placed_at_any_magnitude() {
    for scale in [1.0, 5e-324, 2_f64.powi(-600), 2_f64.powi(1021)] {
        let bow_tie = [[-6.0, -6.0], [6.0, 6.0], [6.0, 0.0], [-6.0, 6.0]];
        let rings = [ring(bow_tie.map(|corner| corner.map(|value| value * scale)))];
        for method in METHODS {
            let error = shapes::polygon(&rings, &options(method, FillRule::EvenOdd)).unwrap_err();
            assert!(error.to_string().starts_with("edges 0 and 2 cross at ("), "{error}");
            assert!(error.place().unwrap().iter().all(|value| (value / scale - 2.0).abs() < 1e-9));
        }
    }
}

#[test]
fn an_overlap_is_named_in_the_callers_numbers() {
    let vertices = ring([[0.0, 0.0], [9.0, 0.0], [0.0, 9.0], [1.0, 1.0], [2.0, 1.0], [1.0, 2.0]]);
    let faces = Faces { ring_faces: Some(&[70, 30]), ..Faces::default() };
    for method in METHODS {
        let error = Mesh::new(&vertices, faces, &options(method, FillRule::EvenOdd)).unwrap_err();
        assert_eq!(error.to_string(), "faces 30 and 70 overlap at (1.0, 1.0)");
    }
}

#[test]
fn the_whole_range_of_doubles_and_both_zeros() {
    let (huge, tiny) = (f64::MAX, 5e-324);
    let faces = [
        vec![ring([[-huge, -huge], [huge, -huge], [-0.0, -0.0]])],
        vec![ring([[huge, huge], [-huge, huge], [0.0, tiny]])],
        vec![ring([[0.0, 0.0], [1.0, -0.0], [huge, tiny]])],
        vec![ring([[-tiny, 0.0], [-1.0, -0.0], [-huge, -1.0]])],
    ];
    assert!(check_mesh(&faces, FillRule::EvenOdd, &mut Rng::with_seed(1)));
    let meshes = METHODS.map(|m| shapes::mesh(&faces, &options(m, FillRule::EvenOdd)).unwrap());
    let values = [-huge, -1.0, -0.5, -tiny, -0.0, 0.0, tiny, 0.5, 1.0, huge];
    let queries = values.map(|x| values.map(|y| Point::new(x, y))).concat();
    check_meshes(&meshes, &faces, FillRule::EvenOdd, &queries);
}

/// A triangle of the hierarchy, with its far corners so far out that no sign on a small lattice differs.
fn finite_corners(triangle: &HierarchyTriangle) -> [Point; 3] {
    let frame = |direction: Point| match [direction.x, direction.y] {
        [-1.0, 0.0] => Point::new(-1e12, -1e6),
        [0.0, -1.0] => Point::new(1e12, -1e24),
        [0.0, 1.0] => Point::new(1e12, 1e24),
        other => panic!("{other:?} is not one of the three directions"),
    };
    [0, 1, 2]
        .map(|i| if triangle.is_far[i] { frame(triangle.corners[i]) } else { triangle.corners[i] })
}

/// 1 if the point is strictly inside the triangle, 0 if it is on a side, and -1 if it is outside.
fn position_in(triangle: &HierarchyTriangle, point: Point) -> i32 {
    let [a, b, c] = finite_corners(triangle);
    oracle::orient(a, b, point).min(oracle::orient(b, c, point)).min(oracle::orient(c, a, point))
}

#[test]
fn a_trace_descends_through_levels_that_each_tile_the_plane() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..6 {
        let (faces, rule) = (tiles(rng, 12), FillRule::EvenOdd);
        let mesh = shapes::mesh(&faces, &options(Method::Hierarchy, rule)).unwrap();
        let top = mesh.stats().levels;
        let levels: Vec<Vec<_>> = (0..=top).map(|i| mesh.hierarchy_level(i).collect()).collect();
        assert_eq!((levels[top as usize].len(), mesh.hierarchy_level(top + 1).count()), (1, 0));
        for level in &levels {
            // By Euler's formula, a triangle round n vertices is cut into 2n + 1.
            let mut vertices: Vec<_> = level.iter().flat_map(finite_corners).collect();
            vertices.sort_by(|a, b| a.partial_cmp(b).unwrap());
            vertices.dedup();
            assert_eq!(level.len(), 2 * (vertices.len() - 3) + 1);
        }
        for case in 0..20 {
            let mut along = || f64::from(rng.i32(-16..64)) / [1.0, 4.0, 4.0, 3.7][case % 4];
            let query = Point::new(along(), along());
            let trace: Vec<_> = mesh.hierarchy_trace(query).collect();
            let mut next_level = Some(top);
            for triangle in &trace {
                assert_eq!(Some(triangle.last_level), next_level);
                assert!(position_in(triangle, query) >= 0);
                let level = &levels[rng.u32(triangle.first_level..=triangle.last_level) as usize];
                assert!(level.contains(triangle));
                assert!(
                    level.iter().all(|other| other == triangle || position_in(other, query) < 1)
                );
                next_level = triangle.first_level.checked_sub(1);
            }
            match next_level {
                None => assert_eq!(trace[trace.len() - 1].face, mesh.locate(query)),
                Some(_) => {
                    assert_eq!(oracle::locate(&faces.concat(), rule, query), Location::Boundary)
                }
            }
        }
    }
}

#[test]
fn a_trace_has_the_callers_numbers_and_needs_the_hierarchy() {
    let vertices = ring([[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]]);
    let faces = Faces { ring_faces: Some(&[70]), ..Faces::default() };
    for method in METHODS.into_iter().chain([Method::Auto, Method::Scan]) {
        let mesh = Mesh::new(&vertices, faces, &options(method, FillRule::EvenOdd)).unwrap();
        let found = mesh.hierarchy_trace(Point::new(1.0, 1.0)).last().map(|triangle| triangle.face);
        let in_face = mesh.hierarchy_level(0).filter(|triangle| triangle.face == 70).count();
        let expected = if method == Method::Hierarchy { (Some(70), 1) } else { (None, 0) };
        assert_eq!((found, in_face), expected);
        assert_eq!(mesh.hierarchy_trace(Point::new(f64::NAN, 1.0)).count(), 0);
    }
}
