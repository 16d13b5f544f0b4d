//! AUTO against SCAN on shapes large enough to split, to crowd and to mix kinds of leaf.
//! tests/location.rs holds SCAN to the oracle.

mod common;

use common::oracle::{Ring, Rings};
use common::shapes::{self, fill_rule, placement, probes, tiles};
use common::{both_paths, options, seeded};
use fastrand::Rng;
use polyloc::{
    Command, Faces, FillRule, Location, Mesh, Method, Point, Polygon, Raster, locate_in_rings,
};
use proptest::prelude::*;

/// A walk whose steps range over many scales, on whole numbers so that it often meets itself.
fn walk(rng: &mut Rng, corners: usize) -> Ring {
    let (coarsest, restless) = (rng.u32(2..30), rng.u32(4..200));
    let (mut at, mut scale) = (Point::new(0.0, 0.0), rng.u32(1..coarsest));
    let mut step = || {
        if rng.u32(..restless) == 0 {
            scale = rng.u32(1..=coarsest);
        }
        let [dx, dy] = [(); 2].map(|()| rng.i32(-1 << scale..=1 << scale) * rng.i32(0..4).min(1));
        at = Point::new(at.x + f64::from(dx), at.y + f64::from(dy));
        at
    };
    (0..corners).map(|_| step()).collect()
}

/// Spokes of one turn or several, which make it convex, star-shaped or neither.
fn wheel(rng: &mut Rng, centre: Point, radius: f64, corners: usize) -> Ring {
    let turns = [1.0, -1.0, 1.0, 2.0][rng.usize(..4)];
    let dent = [0.0, 0.9][rng.usize(..2)];
    (0..corners)
        .map(|corner| {
            let (sin, cos) =
                (std::f64::consts::TAU * turns * corner as f64 / corners as f64).sin_cos();
            let reach = radius * (1.0 - dent * rng.f64());
            Point::new((centre.x + reach * cos).round(), (centre.y + reach * sin).round())
        })
        .collect()
}

/// Brings a walk within the reach that a placement keeps finite.
fn shrunk(rings: &[Ring]) -> Rings {
    let scale = 0.5_f64.powi(32);
    rings
        .iter()
        .map(|ring| ring.iter().map(|p| Point::new(p.x * scale, p.y * scale)).collect())
        .collect()
}

/// Queries on and beside the edges, and in their neighbourhood at every distance.
fn queries(rings: &[Ring], rng: &mut Rng) -> Vec<Point> {
    let mut queries = probes(rings, 60, rng);
    for _ in 0..400 {
        let ring = &rings[rng.usize(..rings.len())];
        let corner = rng.usize(..ring.len());
        let (a, b) = (ring[corner], ring[(corner + 1) % ring.len()]);
        let along = [0.0, rng.f64()][rng.usize(..2)];
        let across = (rng.f64() - 0.5) * 0.5_f64.powi(rng.i32(-2..30));
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        queries.push(Point::new(a.x + along * dx - across * dy, a.y + along * dy + across * dx));
        queries.push(Point::new(a.x + across * dx, a.y));
    }
    queries
}

/// A raster between two queries, of any direction, and its pixels.
fn raster(queries: &[Point], rng: &mut Rng) -> (Raster, Vec<Point>) {
    let [first, last] = [(); 2].map(|()| queries[rng.usize(..queries.len())]);
    let (width, height) = (rng.u32(0..300), rng.u32(0..5));
    let raster = Raster {
        first,
        step: Point::new((last.x - first.x) / 128.0, (last.y - first.y) / 2.0),
        width,
        height,
    };
    (raster, (0..width * height).map(|pixel| raster.centre(pixel % width, pixel / width)).collect())
}

fn check_polygon(rings: &[Ring], rule: FillRule, rng: &mut Rng) {
    let scan = shapes::polygon(rings, &options(Method::Scan, rule)).unwrap();
    let queries = queries(rings, rng);
    let right: Vec<_> = queries.iter().map(|&q| (scan.locate(q), scan.owns(q))).collect();
    let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
    let vertices = rings.concat();
    for (&query, &(location, _)) in queries.iter().zip(&right).step_by(3) {
        assert_eq!(locate_in_rings(&vertices, Some(&sizes), rule, query).unwrap(), location);
    }
    let lean = options(Method::Auto, rule);
    let indexed = (vertices.len() < 300).then(|| lean.with_index_small(true));
    for options in both_paths(lean).into_iter().chain(indexed) {
        let auto = shapes::polygon(rings, &options).unwrap();
        let (mut located, mut owned) =
            (vec![Location::Outside; right.len()], vec![false; right.len()]);
        auto.locate_batch(&queries, &mut located);
        auto.owns_batch(&queries, &mut owned);
        for (index, &query) in queries.iter().enumerate() {
            assert_eq!((auto.locate(query), auto.owns(query)), right[index], "{query:?}");
            assert_eq!((located[index], owned[index]), right[index], "batch {query:?}");
        }
        let (raster, pixels) = raster(&queries, rng);
        for polygon in [&auto, &scan] {
            let mut mask = vec![Location::Boundary; pixels.len()];
            polygon.locate_raster(&raster, &mut mask);
            assert!(
                mask.into_iter().eq(pixels.iter().map(|&pixel| auto.locate(pixel))),
                "{raster:?}"
            );
        }
    }
}

fn check_mesh(faces: &[Rings], rule: FillRule, rng: &mut Rng) {
    let scan = shapes::mesh(faces, &options(Method::Scan, rule)).unwrap();
    let queries = queries(&faces.concat(), rng);
    let right: Vec<_> = queries.iter().map(|&q| (scan.locate(q), scan.owner(q))).collect();
    for options in both_paths(options(Method::Auto, rule)) {
        let auto = shapes::mesh(faces, &options).unwrap();
        let (mut located, mut owners) = (vec![0; right.len()], vec![0; right.len()]);
        auto.locate_batch(&queries, &mut located);
        auto.owner_batch(&queries, &mut owners);
        for (index, &query) in queries.iter().enumerate() {
            assert_eq!((auto.locate(query), auto.owner(query)), right[index], "{query:?}");
            assert_eq!((located[index], owners[index]), right[index], "batch {query:?}");
        }
        let (raster, pixels) = raster(&queries, rng);
        let mut ids = vec![1 << 30; pixels.len()];
        auto.locate_raster(&raster, &mut ids);
        assert!(ids.into_iter().eq(pixels.iter().map(|&pixel| auto.locate(pixel))), "{raster:?}");
    }
}

/// Faces along a walk, each about as large as the step that led to it.
fn strewn_faces(rng: &mut Rng, count: usize, most_corners: usize) -> Vec<Rings> {
    let centres = walk(rng, count + 1);
    let face = |pair: &[Point]| {
        let radius = 2.0 + (pair[1].x - pair[0].x).abs();
        let corners = rng.usize(3..=most_corners);
        let rings = if most_corners > 16 { rng.usize(1..3) } else { 1 };
        (0..rings).map(|_| wheel(rng, pair[1], radius, corners)).collect()
    };
    centres.windows(2).map(face).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn walks(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let rings: Rings = (0..rng.usize(1..4)).map(|ring| walk(rng, 600 >> (3 * ring))).collect();
        check_polygon(&place.rings(&shrunk(&rings)), rule, rng);
    }

    #[test]
    fn small_walks(corners in 1..200_usize, place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let rings: Rings = (0..rng.usize(1..4)).map(|ring| walk(rng, 1 + (corners >> (2 * ring)))).collect();
        check_polygon(&place.rings(&shrunk(&rings)), rule, rng);
    }

    #[test]
    fn small_wheels(corners in 3..270_usize, rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let radius = 2_f64.powi(rng.i32(2..24));
        check_polygon(&[wheel(rng, Point::new(7.0, -3.0), radius, corners)], rule, rng);
    }

    /// A path keeps the compact index for far more corners than a plain polygon does.
    #[test]
    fn long_paths(corners in 260..2100_usize, rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let rings = [if rng.bool() { walk(rng, corners) } else { wheel(rng, Point::new(7.0, -3.0), 1e6, corners) }];
        let lines = rings[0][1..].iter().map(|&corner| Command::Line(corner));
        let path: Vec<_> = [Command::Move(rings[0][0])].into_iter().chain(lines).collect();
        let auto = Polygon::from_path(&path, 1.0, &options(Method::Auto, rule)).unwrap();
        let scan = shapes::polygon(&rings, &options(Method::Scan, rule)).unwrap();
        for query in queries(&rings, rng).into_iter().step_by(7) {
            assert_eq!(auto.locate(query), scan.locate(query), "{query:?}");
        }
    }

    #[test]
    fn many_tiny_rings(count in 1..260_usize, rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let corners = walk(rng, 264);
        let rings: Rings = corners.chunks(264 / count).map(<[Point]>::to_vec).collect();
        check_polygon(&rings, rule, rng);
    }

    #[test]
    fn wheels(corners in 3..2500_usize, rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let radius = 2_f64.powi(rng.i32(4..50));
        check_polygon(&[wheel(rng, Point::new(7.0, -3.0), radius, corners)], rule, rng);
    }

    #[test]
    fn strewn_triangles(place in placement(), rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let faces: Vec<Rings> = strewn_faces(rng, 300, 3).iter().map(|rings| shrunk(rings)).collect();
        check_mesh(&place.faces(&faces), rule, rng);
    }

    #[test]
    fn strewn_polygons(most_corners in 4..40_usize, rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_mesh(&strewn_faces(rng, 150, most_corners), rule, rng);
    }

    #[test]
    fn large_tilings(rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_mesh(&tiles(rng, 64), rule, rng);
    }

    #[test]
    fn slivers_between_the_steps_of_a_walk(rule in fill_rule(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let faces: Vec<Rings> = walk(rng, 500).windows(3).map(|corners| vec![corners.to_vec()]).collect();
        check_mesh(&faces, rule, rng);
    }
}

#[test]
fn outlines_whose_corners_have_indices() {
    let rng = &mut Rng::with_seed(1);
    // With few corners most faces are fans, and the outlines are only some of the mesh's rings.
    for most_corners in [12, 60] {
        let faces = strewn_faces(rng, 100, most_corners);
        let rings = faces.concat();
        let sizes: Vec<u32> = rings.iter().map(|ring| ring.len() as u32).collect();
        let vertices: Vec<Point> = rings.concat().into_iter().rev().collect();
        let indices: Vec<u32> = (0..vertices.len() as u32).rev().collect();
        let given = Faces { indices: Some(&indices), ring_sizes: Some(&sizes), ..Faces::default() };
        let scan = Mesh::new(&vertices, given, &options(Method::Scan, FillRule::EvenOdd)).unwrap();
        let autos = both_paths(options(Method::Auto, FillRule::EvenOdd))
            .map(|options| Mesh::new(&vertices, given, &options).unwrap());
        for query in queries(&rings, rng) {
            let right = (scan.locate(query), scan.owner(query));
            for auto in &autos {
                assert_eq!((auto.locate(query), auto.owner(query)), right, "{query:?}");
            }
        }
    }
}

#[test]
fn a_mesh_too_large_for_the_cache_holds_each_centroid_in_its_own_triangle() {
    const SIDE: u32 = 132;
    // The spacing grows along both axes, so that the roots at one corner are split.
    let along = |step: u32| f64::from(step * step);
    let vertices: Vec<_> =
        (0..SIDE * SIDE).map(|i| Point::new(along(i % SIDE), along(i / SIDE))).collect();
    let squares = (0..SIDE * (SIDE - 1)).filter(|i| i % SIDE < SIDE - 1);
    let mut triangles: Vec<_> =
        squares.flat_map(|i| [[i, i + 1, i + SIDE], [i + 1, i + SIDE, i + SIDE + 1]]).collect();
    Rng::with_seed(1).shuffle(&mut triangles);
    let options = options(Method::Auto, FillRule::NonZero);
    let mesh = Mesh::new(&vertices, Faces::triangles(triangles.as_flattened()), &options).unwrap();
    for (face, triangle) in (0..).zip(&triangles) {
        let [a, b, c] = triangle.map(|vertex| vertices[vertex as usize]);
        let centroid = Point::new((a.x + b.x + c.x) / 3.0, (a.y + b.y + c.y) / 3.0);
        assert_eq!(mesh.locate(centroid), face);
    }
}

#[test]
fn a_winding_number_past_sixteen_bits_keeps_its_parity() {
    let square = |side: f64| [(-side, -side), (side, -side), (side, side), (-side, side)];
    let turns =
        |count: usize| square(1000.0).repeat(count).into_iter().map(|(x, y)| Point::new(x, y));
    for count in [65_536, 65_537] {
        let island = square(1.0).map(|(x, y)| Point::new(x, y)).to_vec();
        for rule in [FillRule::EvenOdd, FillRule::NonZero] {
            let rings = [turns(count).collect(), island.clone()];
            let polygon = shapes::polygon(&rings, &options(Method::Auto, rule)).unwrap();
            for (x, winding) in [(0.99, count + 1), (1.01, count)] {
                let is_filled = rule == FillRule::NonZero || winding % 2 == 1;
                assert_eq!(polygon.contains(Point::new(x, 0.3)), is_filled);
            }
        }
    }
}

#[test]
fn batches_of_every_length_agree_with_single_queries() {
    let (rng, options) = (&mut Rng::with_seed(1), options(Method::Auto, FillRule::NonZero));
    let centre = Point::new(0.0, 0.0);
    let rings = [12, 100, 200, 600].map(|corners| [wheel(rng, centre, 99.0, corners)]);
    let polygons = rings.each_ref().map(|rings| shapes::polygon(rings, &options).unwrap());
    let mut faces: Vec<Rings> = (0..60).map(|_| vec![wheel(rng, centre, 80.0, 3)]).collect();
    faces.push(rings[1].to_vec());
    let mesh = shapes::mesh(&faces, &options).unwrap();
    let odd = [f64::NAN, f64::INFINITY, f64::MIN, 1e30];
    for len in (0..70).chain([127, 128, 129, 255, 256, 257, 600]) {
        let mut value = || odd.get(rng.usize(..80)).copied().unwrap_or(rng.i32(-110..110).into());
        let queries: Vec<_> = (0..len).map(|_| Point::new(value(), value())).collect();
        let (mut located, mut found) = (vec![Location::Boundary; len], vec![7; len]);
        for polygon in &polygons {
            polygon.locate_batch(&queries, &mut located);
            assert!(
                queries.iter().map(|&q| polygon.locate(q)).eq(located.iter().copied()),
                "{len}"
            );
        }
        mesh.locate_batch(&queries, &mut found);
        assert!(queries.iter().map(|&q| mesh.locate(q)).eq(found), "{len}");
    }
}

#[test]
fn a_ring_with_no_handle_refuses_a_vertex_that_is_not_finite_wherever_it_is() {
    let rng = &mut Rng::with_seed(1);
    for corners in [1, 2, 16, 17, 50] {
        let ring = wheel(rng, Point::new(0.0, 0.0), 99.0, corners);
        for (place, bad) in
            (0..2 * corners).zip([f64::NAN, f64::INFINITY, -f64::INFINITY].iter().cycle())
        {
            let (mut spoilt, vertex) = (ring.clone(), place / 2);
            *(if place % 2 == 0 { &mut spoilt[vertex].x } else { &mut spoilt[vertex].y }) = *bad;
            for query in [(1.0, 2.0), (1.0, 500.0), (-500.0, -3.0), (f64::NAN, 0.0)] {
                let error =
                    locate_in_rings(&spoilt, None, FillRule::EvenOdd, query.into()).unwrap_err();
                assert_eq!(error.elements(), [vertex as u32]);
            }
        }
    }
}
