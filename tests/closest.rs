//! Closest points, distances, pick radii and the nearest segment against exact arithmetic.

mod common;

use common::agree::check;
use common::distance::{Square, coast};
use common::oracle::{self, Rings};
use common::shapes::{self, fill_rule, lattice_point, placement, probes, tangle, tiles};
use common::{both_paths, every_build, hard, options, seeded};
use fastrand::Rng;
use polyloc::{
    Closest, Faces, FillRule, Location, Mesh, Method, NONE, Options, Point, Precision, Segments,
    Status,
};
use proptest::prelude::*;

type Numbered = (u32, (Point, Point));

fn builds(rule: FillRule) -> [Options; 3] {
    let scanned = options(Method::Auto, rule);
    let mut indexed = scanned;
    indexed.index_closest = true;
    let [simd, portable] = both_paths(indexed);
    [simd, portable, scanned]
}

fn nearest(edges: &[Numbered], query: Point) -> Option<(Square, Numbered)> {
    let squares = edges.iter().map(|&(id, (a, b))| (Square::to_segment(query, a, b), (id, (a, b))));
    squares.min_by(|s, t| s.0.compare(&t.0))
}

fn as_floats(point: Point) -> Point {
    Point::new((point.x as f32).into(), (point.y as f32).into())
}

/// Radii on both sides of `distance`, as near as doubles come.
fn radii(distance: f64) -> [f64; 5] {
    let distance = distance.min(f64::MAX.next_down());
    [0.0, distance.next_down().max(0.0), distance, distance.next_up(), f64::MAX]
}

/// Checks a filled shape, whose right answer to `locate` is given.
fn check_filled(
    edges: &[Numbered],
    query: Point,
    locate: impl Fn(Point) -> u32,
    closest: impl Fn(f64, Precision) -> [Option<Closest>; 3],
) {
    let ask = |radius, precision| {
        let [first, rest @ ..] = closest(radius, precision);
        assert_eq!(rest, [first; 2], "the builds differ at {query:?}");
        first
    };
    let Some((square, (edge, (a, b)))) = nearest(edges, query) else {
        return assert_eq!(ask(f64::INFINITY, Precision::F64), None);
    };
    let found = ask(f64::INFINITY, Precision::F64).unwrap();
    assert_ne!(found.face, NONE);
    assert_eq!(found.face, locate(found.point), "{query:?}");
    if locate(query) == NONE {
        assert_eq!(found.edge, edge, "{query:?}");
        square.assert_root(found.distance, query, a);
        for radius in radii(found.distance) {
            let within = ask(radius, Precision::F64);
            assert_eq!(within.is_some(), square.is_within(radius), "{query:?} within {radius:e}");
            assert!(within.is_none_or(|within| within.distance <= radius));
        }
    } else {
        assert_eq!((found.point, found.distance, found.edge), (query, 0.0, NONE));
    }
    match ask(f64::INFINITY, Precision::F32) {
        Some(stored) => {
            assert_ne!(locate(as_floats(stored.point)), NONE, "{query:?}");
            assert_eq!(locate(stored.point), stored.face);
            let ulps = 1e-5 * [a.x, a.y, b.x, b.y].iter().fold(1e-38, |m: f64, v| m.max(v.abs()));
            assert!(
                stored.point == query || Square::to_segment(stored.point, a, b).is_within(ulps),
                "{query:?}"
            );
            assert_eq!((stored.distance, stored.edge), (found.distance, found.edge));
        }
        None => assert!(as_floats(a) != a && as_floats(b) != b, "{query:?}"),
    }
}

fn check_mesh(faces: &[Rings], rule: FillRule, rng: &mut Rng) {
    let meshes = builds(rule).map(|options| shapes::mesh(faces, &options).unwrap());
    let all = faces.iter().flat_map(|face| {
        let is_solid = !oracle::is_flat(face);
        oracle::edges(face).map(move |edge| is_solid.then_some(edge))
    });
    let edges: Vec<_> = (0..).zip(all).filter_map(|(id, edge)| Some((id, edge?))).collect();
    for query in probes(&faces.concat(), 4, rng) {
        check_filled(
            &edges,
            query,
            |point| oracle::mesh_locate(faces, rule, point),
            |radius, precision| meshes.each_ref().map(|m| m.closest(query, radius, precision)),
        );
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn polygons(rings in tangle(5, 8), place in placement(), rule in fill_rule(),
                lattice in prop::collection::vec(lattice_point(8), 10), seed: u64) {
        let rings = place.rings(&rings);
        let polygons = builds(rule).map(|options| shapes::polygon(&rings, &options).unwrap());
        let edges: Vec<_> = (0..).zip(oracle::edges(&rings)).collect();
        let mut queries = probes(&rings, 4, &mut Rng::with_seed(seed));
        queries.extend(lattice.iter().map(|&point| place.point(point)));
        for query in queries {
            check_filled(
                &edges,
                query,
                |p| if oracle::locate(&rings, rule, p) == Location::Outside { NONE } else { 0 },
                |radius, precision| polygons.each_ref().map(|p| p.closest(query, radius, precision)),
            );
            let Some((square, (_, (end, _)))) = nearest(&edges, query) else { continue };
            let location = oracle::locate(&rings, rule, query);
            for polygon in &polygons {
                let signed = polygon.signed_distance(query);
                prop_assert_eq!(signed < 0.0, location == Location::Inside);
                square.assert_root(signed.abs(), query, end);
                for radius in radii(signed.abs()) {
                    let is_hit = location != Location::Outside || square.is_within(radius);
                    prop_assert_eq!(polygon.hit(query, radius), is_hit);
                }
            }
        }
    }

    #[test]
    fn overlapping_faces(faces in prop::collection::vec(tangle(5, 4), 0..5), place in placement(), rule in fill_rule(), seed: u64) {
        check_mesh(&place.faces(&faces), rule, &mut Rng::with_seed(seed));
    }

    #[test]
    fn tilings(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_mesh(&place.faces(&tiles(rng, 4)), FillRule::EvenOdd, rng);
    }

    #[test]
    fn segments(starts in prop::collection::vec((lattice_point(20), lattice_point(3)), 0..150),
                lattice in prop::collection::vec(lattice_point(25), 12), place in placement(), seed: u64) {
        let pairs: Rings = starts.iter().map(|&(a, d)| vec![a, Point::new(a.x + d.x, a.y + d.y)]).collect();
        let pairs = place.rings(&pairs);
        let edges: Vec<_> = (0..).zip(pairs.iter().map(|pair| (pair[0], pair[1]))).collect();
        let [simd, portable] = both_paths(Options::default());
        let handles = [simd, portable, options(Method::Scan, FillRule::EvenOdd)]
            .map(|options| Segments::new(&pairs.concat(), None, &options).unwrap());
        let mut queries = probes(&pairs, 2, &mut Rng::with_seed(seed));
        queries.extend(lattice.iter().map(|&point| place.point(point)));
        for query in queries {
            let right = nearest(&edges, query);
            for handle in &handles {
                prop_assert_eq!(handle.nearest(query), right.as_ref().map_or(NONE, |right| right.1.0));
                let Some((square, (id, (a, b)))) = &right else { continue };
                let found = handle.closest(query, f64::INFINITY).unwrap();
                prop_assert_eq!(found.edge, *id);
                square.assert_root(found.distance, query, *a);
                let ulps = 1e-14 * [a.x, a.y, b.x, b.y].iter().fold(1e-309, |m: f64, v| m.max(v.abs()));
                prop_assert!(Square::to_segment(found.point, *a, *b).is_within(ulps));
                prop_assert!(Square::to_segment(query, found.point, found.point)
                    .is_within((found.distance * (1.0 + 1e-12) + ulps).min(f64::MAX)) || found.distance > 1e308);
                for radius in radii(found.distance) {
                    prop_assert_eq!(handle.hit(query, radius), square.is_within(radius));
                }
            }
        }
    }
}

#[test]
fn a_clamped_point_stays_on_a_far_sliver() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let origin = 10_f64.powi(rng.i32(0..7));
        let mut near = |reach: f64| {
            Point::new(origin + reach * (rng.f64() - 0.5), reach * (rng.f64() - 0.5) - origin)
        };
        let (a, b, query) = (as_floats(near(20.0)), as_floats(near(20.0)), near(30.0));
        let c = Point::new((b.x as f32).next_up().into(), b.y);
        let faces = [vec![vec![a, b, c]]];
        let mesh = shapes::mesh(&faces, &builds(FillRule::EvenOdd)[0]).unwrap();
        if oracle::is_flat(&faces[0]) {
            continue;
        }
        let [exact, stored] = [Precision::F64, Precision::F32]
            .map(|precision| mesh.closest(query, f64::INFINITY, precision).unwrap());
        assert_eq!(oracle::mesh_locate(&faces, FillRule::EvenOdd, exact.point), 0);
        assert_eq!(oracle::mesh_locate(&faces, FillRule::EvenOdd, as_floats(stored.point)), 0);
        let way = (exact.point.x - query.x).hypot(exact.point.y - query.y);
        assert!((way - exact.distance).abs() <= 1e-9 * origin, "{exact:?} from {query:?}");
    }
}

#[test]
fn a_float_is_found_beside_a_sharp_corner_of_doubles() {
    let corners = [(1000.1, 1000.1), (1010.1, 1003.1), (1010.1, 1003.2)];
    let ring = corners.map(|(x, y)| Point::new(x, y)).to_vec();
    let polygon = shapes::polygon(&[ring], &Options::default()).unwrap();
    let found = polygon.closest(Point::new(990.0, 990.0), 100.0, Precision::F32).unwrap();
    assert!(polygon.contains(as_floats(found.point)));
    assert!((found.point.x - 1000.1).abs() < 0.02, "{found:?}");
}

/// The cover of an outline's Voronoi cells, against the scan that the tests above hold to the oracle.
#[test]
fn an_outline_answers_as_a_scan_does() {
    let rng = &mut Rng::with_seed(1);
    // On the lattice there are many ties, and at 1e9 the corners of the cover's squares are rounded.
    for (scale, shift, is_on_lattice) in
        [(1.0, 0.0, false), (256.0, 0.0, true), (1.0, 1e9, false), (1e-90, 0.0, false)]
    {
        let place = |p: Point| {
            let along = |value: f64| {
                if is_on_lattice { (value * scale).round() } else { value * scale + shift }
            };
            Point::new(along(p.x), along(p.y))
        };
        let rings = [coast(1500).into_iter().map(place).collect::<Vec<_>>()];
        let ends: Vec<_> = oracle::edges(&rings).flat_map(|(a, b)| [a, b]).collect();
        let handles = every_build().map(|options| Segments::new(&ends, None, &options).unwrap());
        assert!(
            handles[0].memory() > handles[2].memory() + 4 * 1500,
            "there is no cover at scale {scale}"
        );
        let mut queries = probes(&rings, 20, rng).split_off(5);
        queries.extend(
            (0..300).map(|_| place(Point::new(2.4 * rng.f64() - 1.2, 2.4 * rng.f64() - 1.2))),
        );
        for query in queries {
            let [simd, portable, scan] = handles.each_ref().map(|handle| {
                (handle.closest(query, f64::INFINITY), handle.hit(query, 0.1 * scale))
            });
            assert_eq!([simd, portable], [scan; 2], "at {query:?}");
        }
    }
}

/// Holds each handle's single calls and batch to the last handle's single calls, which scan.
fn check_against_scan<H, R: Clone + Default + PartialEq + std::fmt::Debug>(
    verb: &str,
    handles: &[H; 3],
    queries: &[Point],
    single: impl Fn(&H, Point) -> R,
    batch: impl Fn(&H, &[Point], &mut [R]),
) {
    let right: Vec<_> = queries.iter().map(|&query| single(&handles[2], query)).collect();
    check(verb, handles, queries, &right, single, batch);
}

/// Under `test-hooks` even these small sets are staged, by the cover and by the tree.
#[test]
fn staged_batches_answer_as_a_scan_does() {
    let (rng, rule) = (&mut Rng::with_seed(1), FillRule::EvenOdd);
    let rings = [coast(700)];
    let ends: Vec<_> = oracle::edges(&rings).flat_map(|(a, b)| [a, b]).collect();
    let segments = every_build().map(|options| Segments::new(&ends, None, &options).unwrap());
    let polygons = builds(rule).map(|options| shapes::polygon(&rings, &options).unwrap());
    let ears: Vec<_> = rings[0].chunks_exact(3).map(|ear| vec![ear.to_vec()]).collect();
    let meshes = builds(rule).map(|options| shapes::mesh(&ears, &options).unwrap());

    // The queries fill two stages and part of a third, and some are on edges or are not finite.
    let mut at = probes(&rings, 3, rng);
    at.extend((0..150).map(|_| Point::new(3.0 * rng.f64() - 1.5, 3.0 * rng.f64() - 1.5)));
    at.truncate(148);
    at.extend([Point::new(f64::NAN, 0.0), Point::new(0.0, f64::INFINITY)]);
    rng.shuffle(&mut at);

    check_against_scan("nearest", &segments, &at, Segments::nearest, Segments::nearest_batch);
    check_against_scan(
        "distance",
        &polygons,
        &at,
        |h, q| h.signed_distance(q),
        |h, qs, out| h.signed_distance_batch(qs, out),
    );
    for (r, precision) in
        [(f64::INFINITY, Precision::F64), (0.05, Precision::F32), (-1.0, Precision::F64)]
    {
        check_against_scan(
            "closest",
            &segments,
            &at,
            |h, q| h.closest(q, r),
            |h, qs, out| h.closest_batch(qs, r, out),
        );
        check_against_scan(
            "hit",
            &segments,
            &at,
            |h, q| h.hit(q, r),
            |h, qs, out| h.hit_batch(qs, r, out),
        );
        check_against_scan(
            "hit",
            &polygons,
            &at,
            |h, q| h.hit(q, r),
            |h, qs, out| h.hit_batch(qs, r, out),
        );
        check_against_scan(
            "disc",
            &polygons,
            &at,
            |h, q| h.locate_disc(q, r),
            |h, qs, out| h.locate_disc_batch(qs, r, out),
        );
        check_against_scan(
            "closest",
            &polygons,
            &at,
            |h, q| h.closest(q, r, precision),
            |h, qs, out| h.closest_batch(qs, r, precision, out),
        );
        check_against_scan(
            "closest",
            &meshes,
            &at,
            |h, q| h.closest(q, r, precision),
            |h, qs, out| h.closest_batch(qs, r, precision, out),
        );
    }
}

/// A scan starts from the nearest vertex, which here belongs to no face.
#[test]
fn an_unused_vertex_does_not_mislead_a_scan() {
    let vertices = [(0.0, 0.0), (4.0, 0.0), (0.0, 4.0), (1.0, -9.0)].map(Point::from);
    let mesh = Mesh::new(&vertices, Faces::triangles(&[0, 1, 2]), &Options::new()).unwrap();
    let found = mesh.closest(Point::new(1.0, -8.0), f64::INFINITY, Precision::F64).unwrap();
    assert_eq!((found.edge, found.distance), (0, 8.0));
}

/// From near a circle's centre, the sides and the corners differ by less than their rounding.
#[test]
fn near_ties_are_decided_exactly() {
    let rng = &mut Rng::with_seed(1);
    for scale in [1.0, 0.1, 3e30, 1e-20] {
        let ring: Vec<_> =
            hard::circle(40).iter().map(|p| Point::new(p.x * scale, p.y * scale)).collect();
        let sides: Vec<_> = oracle::edges(std::slice::from_ref(&ring)).collect();
        for edges in [sides, ring.iter().map(|&corner| (corner, corner)).collect()] {
            let ends: Vec<_> = edges.iter().flat_map(|&(a, b)| [a, b]).collect();
            let segments = Segments::new(&ends, None, &Options::new()).unwrap();
            let edges: Vec<_> = (0..).zip(edges).collect();
            for exponent in 14..36 {
                let mut near = || scale * (rng.f64() - 0.5) * 0.1_f64.powi(exponent);
                let query = Point::new(near(), near());
                assert_eq!(
                    segments.nearest(query),
                    nearest(&edges, query).unwrap().1.0,
                    "at {query:?}"
                );
            }
        }
    }
}

/// A sliver that holds no float, alone or with another face near it or touching its end.
#[test]
fn a_float_is_never_taken_from_far_off() {
    let mut rng = Rng::with_seed(1);
    for round in 0..40 {
        let (length, height) = (1.0 + 20.0 * rng.f64(), 0.1 + f64::from(round));
        let sliver = [(0.0, height), (length, height), (length, height + 1e-9)];
        let above = [(0.0, height + 0.3 * length), (length, height + 0.3 * length), (0.0, 99.0)];
        let touching = [(length, height - 1.0), (length + 1.0, height), (length, height + 1.0)];
        for (other, max_distance) in [(above, 0.2), (above, f64::INFINITY), (touching, 0.2)] {
            let rings = [sliver, other].map(|ring| ring.map(Point::from).to_vec());
            let query = Point::new(0.5 * length, height - 0.1);
            for options in builds(FillRule::EvenOdd) {
                let mesh = shapes::mesh(&rings.clone().map(|ring| vec![ring]), &options).unwrap();
                let polygon = shapes::polygon(&rings, &options).unwrap();
                assert_eq!(mesh.closest(query, max_distance, Precision::F32), None);
                assert_eq!(polygon.closest(query, max_distance, Precision::F32), None);
                assert_eq!(mesh.closest(query, max_distance, Precision::F64).unwrap().face, 0);
            }
        }
    }
}

#[test]
fn segments_name_their_faults() {
    let points = [Point::new(0.0, 0.0), Point::new(1.0, 0.0), Point::new(2.0, 0.0)];
    let fault = |indices| Segments::new(&points, indices, &Options::default()).unwrap_err();
    assert_eq!(fault(None).status(), Status::InvalidArgument);
    assert_eq!(fault(Some(&[0, 1, 1, 3])).elements(), [1]);
}

#[cfg(feature = "test-hooks")]
#[test]
fn steps_and_bytes_grow_slowly() {
    type Layout = fn(usize, usize, &mut Rng) -> Point;
    let scattered: Layout = |_, _, rng| Point::new(rng.f64(), rng.f64());
    let sorted_line: Layout = |index, count, _| Point::new(index as f64 / count as f64, 0.5);
    let duplicates: Layout = |_, _, _| Point::new(0.5, 0.5);
    let outlier: Layout =
        |index, _, rng| Point::new(rng.f64(), if index == 0 { 1e30 } else { rng.f64() });
    for layout in [scattered, sorted_line, duplicates, outlier] {
        let [small, large] = [5000, 50_000].map(|count| {
            let rng = &mut Rng::with_seed(1);
            let starts = (0..count).map(|index| layout(index, count, rng));
            let ends: Vec<_> = starts.flat_map(|p| [p, Point::new(p.x + 1e-5, p.y)]).collect();
            let segments = Segments::new(&ends, None, &Options::default()).unwrap();
            assert!(segments.memory() <= 42 * count);
            let ask = |_| segments.nearest(Point::new(rng.f64(), rng.f64()));
            polyloc::hooks::count_steps(|| (0..500).map(ask).max()).1
        });
        assert!(large <= 2 * small && large <= 500 * 40, "{small} steps became {large}");
    }
}
