//! A mesh's fuller answers against the oracle, under every method that takes the faces.

mod common;

use common::agree::check;
use common::number::{Exact, exact};
use common::oracle::{self, Rings, on_segment};
use common::planar::{METHODS, untangled};
use common::shapes::{
    self, exact_placement, fill_rule, lattice_point, placement, probes, tangle, tiles,
};
use common::{options, seeded};
use fastrand::Rng;
use polyloc::{Faces, Feature, FillRule, Mesh, Method, NONE, Point, Status, Swept, sweep_locate};
use proptest::prelude::*;

/// An edge's number, its face and its ends. The meshes here are unwelded, so the number is also the
/// index of its first vertex.
type Edge = (u32, u32, Point, Point);

fn solid_edges(faces: &[Rings]) -> Vec<Edge> {
    let all =
        (0..).zip(faces).flat_map(|(id, face)| oracle::edges(face).map(move |(a, b)| (id, a, b)));
    let numbered = (0..).zip(all).map(|(number, (face, a, b))| (number, face, a, b));
    numbered.filter(|edge| !oracle::is_flat(&faces[edge.1 as usize])).collect()
}

fn first_edge(edges: &[Edge], query: Point, way: f64) -> u32 {
    // How far along the ray an edge is, as a fraction.
    let reach = |&(number, _, a, b): &Edge| {
        let (a, b) = if a < b { (a, b) } else { (b, a) };
        let (over, under) = match exact(b.x) - exact(a.x) {
            _ if query.x < a.x || b.x < query.x => return None,
            width if width.sign() == 0 => {
                (exact(query.y.clamp(a.y, b.y)) - exact(query.y), exact(1.0))
            }
            width => {
                let climb = (exact(b.y) - exact(a.y)) * (exact(query.x) - exact(a.x));
                ((exact(a.y) - exact(query.y)) * width.clone() + climb, width)
            }
        };
        Some((over * exact(way), under, number)).filter(|(over, ..)| over.sign() >= 0)
    };
    let first = edges
        .iter()
        .filter_map(reach)
        .min_by(|s, t| (s.0.clone() * t.1.clone()).cmp(&(t.0.clone() * s.1.clone())));
    first.map_or(NONE, |(.., number)| number)
}

fn check_answers(faces: &[Rings], rule: FillRule, rng: &mut Rng) {
    let methods = [Method::Auto, Method::Scan].into_iter().chain(METHODS);
    let builds = methods.flat_map(|method| {
        [false, true].map(|is_indexed| {
            let mut options = options(method, rule);
            (options.index_rays, options.index_all_faces) = (is_indexed, is_indexed);
            shapes::mesh(faces, &options)
                .inspect_err(|error| assert_eq!(error.status(), Status::InvalidGeometry))
        })
    });
    let meshes: Vec<_> = builds.flatten().collect();
    assert!(matches!(meshes.len(), 4 | 12));
    let (edges, queries) = (solid_edges(faces), probes(&faces.concat(), 12, rng));
    let through = |query: Point| edges.iter().filter(move |edge| on_segment(edge.2, edge.3, query));

    let features: Vec<_> = queries
        .iter()
        .map(|&query| {
            let face = oracle::containing_faces(faces, rule, query).next()?;
            let own = || through(query).filter(|edge| edge.1 == face);
            let number = |edge: Option<&Edge>| edge.map_or(NONE, |edge| edge.0);
            Some(Feature {
                face,
                edge: number(own().next()),
                vertex: number(own().find(|edge| edge.2 == query)),
            })
        })
        .collect();
    check("feature", &meshes, &queries, &features, Mesh::feature, Mesh::feature_batch);
    let [below, above] = [-1.0, 1.0]
        .map(|way| Vec::from_iter(queries.iter().map(|&query| first_edge(&edges, query, way))));
    check("below", &meshes, &queries, &below, Mesh::edge_below, Mesh::edge_below_batch);
    check("above", &meshes, &queries, &above, Mesh::edge_above, Mesh::edge_above_batch);
    for &query in &queries {
        let all: Vec<_> = oracle::containing_faces(faces, rule, query).collect();
        for mesh in &meshes {
            let mut out = vec![NONE; rng.usize(..all.len() + 2)];
            assert_eq!(mesh.locate_all(query, &mut out), all.len());
            assert!(out.iter().zip(all.iter().chain([&NONE])).all(|(a, b)| a == b), "{query:?}");
        }
    }

    let rings = faces.concat();
    let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
    let numbers: Vec<u32> =
        (0..).zip(faces).flat_map(|(number, face)| vec![number; face.len()]).collect();
    let layout = Faces { ring_sizes: Some(&sizes), ring_faces: Some(&numbers), ..Faces::default() };
    let mut swept = vec![Swept::NOWHERE; queries.len()];
    let outcome =
        sweep_locate(&rings.concat(), layout, &options(Method::Auto, rule), &queries, &mut swept);
    assert_eq!(outcome.is_ok(), meshes.len() == 12);
    for ((&query, feature), swept) in queries.iter().zip(features).zip(swept) {
        let edge = through(query).next().map_or(NONE, |edge| edge.0);
        let right = Swept { face: feature.map_or(NONE, |feature| feature.face), edge };
        assert_eq!(swept, if outcome.is_ok() { right } else { Swept::NOWHERE }, "{query:?}");
    }
}

fn area(a: Point, b: Point, c: Point) -> Exact {
    let from_a = |p: Point| (exact(p.x) - exact(a.x), exact(p.y) - exact(a.y));
    let (u, v) = (from_a(b), from_a(c));
    u.0 * v.1 - u.1 * v.0
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn overlapping_faces(faces in prop::collection::vec(tangle(4, 5), 0..8), place in placement(), rule in fill_rule(), seed: u64) {
        check_answers(&place.faces(&faces), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn faces_that_touch_and_nest(place in exact_placement(), rule in fill_rule(), count in 1..3_usize, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut faces = vec![Vec::new(); count];
        untangled(rng, 4).into_iter().for_each(|ring| faces[rng.usize(..count)].push(ring));
        check_answers(&place.faces(&faces), rule, rng);
    }

    #[test]
    fn tilings(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_answers(&place.faces(&tiles(rng, 8)), rule, rng);
    }

    #[test]
    fn weights(corners in prop::collection::vec(lattice_point(6), 12), place in placement(), thinness in 0..50, seed: u64) {
        let squash = |p: &Point| place.point(Point::new(p.x, p.x + p.y * 0.5_f64.powi(thinness)));
        let vertices: Vec<_> = corners.iter().map(squash).collect();
        let mesh = Mesh::new(&vertices, Faces::default(), &options(Method::Auto, FillRule::EvenOdd)).unwrap();
        let queries = probes(&vertices.chunks(3).map(<[_]>::to_vec).collect::<Vec<_>>(), 30, &mut Rng::with_seed(seed));
        let mut batched = vec![None; queries.len()];
        mesh.barycentric_batch(&queries, &mut batched);
        for (&query, batched) in queries.iter().zip(batched) {
            assert_eq!(mesh.barycentric(query), batched);
            assert_eq!(batched.map_or(NONE, |mix| mix.face), mesh.locate(query));
            let Some(mix) = batched else { continue };
            assert_eq!(mix.vertices, [0, 1, 2].map(|corner| 3 * mix.face + corner));
            assert!((mix.weights.iter().sum::<f64>() - 1.0).abs() < 1e-15);
            let [a, b, c] = mix.vertices.map(|vertex| vertices[vertex as usize]);
            let way = || exact(area(a, b, c).sign().into());
            for (weight, part) in mix.weights.into_iter().zip([area(query, b, c), area(a, query, c), area(a, b, query)]) {
                let share = |weight: f64| exact(weight) * area(a, b, c) * way();
                assert!(weight.is_sign_positive() && (part.sign() != 0 || weight == 0.0));
                assert!((share(weight - 1e-12)..share(weight + 1e-12)).contains(&(part * way())));
            }
        }
    }
}
