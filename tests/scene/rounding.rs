//! Transforms that round: no box or picture may change an answer.

use fastrand::Rng;
use polyloc::{Figure, Item, Method, Options, Pick, Point, Polygon, Scene, Segments, Transform};
use proptest::prelude::*;

use crate::common::distance::{Parameter, Square};
use crate::common::shapes::{self, fill_rule, placement, tangle};
use crate::common::{options, oracle, seeded};
use crate::rectangle;

/// How a scene maps a query into a shape's coordinates.
fn to_shape(t: &Transform, query: Point) -> Point {
    let (x, y, determinant) = (query.x - t.x, query.y - t.y, t.xx * t.yy - t.xy * t.yx);
    Point::new((t.yy * x - t.xy * y) / determinant, (t.xx * y - t.yx * x) / determinant)
}

/// Turns, stretches and shears, and moves by up to 10^`far`.
fn any_transform(rng: &mut Rng, far: i32) -> Transform {
    let mut stretch = || 0.1 + 3.0 * rng.f64();
    let linear = Transform { xy: stretch() - 1.0, ..Transform::scale(stretch(), -stretch()) };
    let [x, y] = [(); 2].map(|()| (rng.f64() - 0.5) * 10_f64.powi(far));
    linear.then(&Transform::rotation(7.0 * rng.f64())).then(&Transform::translation(x, y))
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_tree_never_hides_what_the_rounded_point_hits(scale in -60..60, distortion in 0..11, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(Point::from);
        let polygon = rectangle(0.0, 0.0, 1.0, 1.0);
        let (size, (sin, cos)) = (10_f64.powi(scale), rng.f64().sin_cos());
        let thin = size * 0.1_f64.powi(distortion);
        let (xx, yx) = (size * cos, size * sin);
        let t = Transform { xx, yx, xy: xx - thin * sin, yy: yx + thin * cos, x: size * rng.f64(), y: 0.0 };
        let scene = Scene::new(&Options::default()).unwrap();
        scene.insert(&polygon, Item { transform: t, ..Item::default() }).unwrap();
        for corner in (0..400).map(|i| t.apply(square[i % 4])) {
            let beyond = 1.0 + (rng.f64() - 0.5) * 0.1_f64.powi(rng.i32(4..17));
            let query = Point::new(corner.x * beyond, corner.y * beyond);
            assert_eq!(scene.topmost(query, Pick::POINT).is_some(), polygon.contains(to_shape(&t, query)));
        }
    }

    /// A lattice of 16 puts vertices, edges and queries on the borders of the silhouette's cells.
    #[test]
    fn a_silhouette_changes_no_answer(rings in tangle(8, 6), rule in fill_rule(), placement in placement(), seed: u64) {
        let (rng, rings) = (&mut Rng::with_seed(seed), placement.rings(&rings));
        let polygon = shapes::polygon(&rings, &options(Method::Scan, rule)).unwrap();
        let scene = Scene::new(&Options::default()).unwrap();
        prop_assume!(scene.insert(&polygon, Item::default()).is_ok());
        let lattice = (0..35 * 35).map(|i| Point::new(f64::from(i % 35 - 17) / 2.0, f64::from(i / 35 - 17) / 2.0));
        let unit = placement.point(Point::new(0.5, 0.0)).x - placement.point(Point::default()).x;
        for query in lattice.map(|point| placement.point(point)).chain(shapes::probes(&rings, 200, rng)) {
            let radius = [0.0, 0.0, unit.abs()][rng.usize(..3)];
            let is_hit = scene.topmost(query, Pick { radius, ..Pick::POINT }).is_some();
            assert_eq!(is_hit, polygon.hit(query, radius), "{query:?} within {radius:e}");
        }
    }

    #[test]
    fn distances_are_exact_to_the_rounded_images(rings in tangle(4, 4), far in 0..14, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let transform = any_transform(rng, far);
        let ends: Vec<_> = oracle::edges(&rings).flat_map(|(a, b)| [a, b]).collect();
        let images: Vec<_> = ends.iter().map(|&end| transform.apply(end)).collect();
        let stroke = Segments::new(&ends, None, &Options::default()).unwrap();
        let scene = Scene::new(&Options::default()).unwrap();
        scene.insert(&stroke, Item { transform, ..Item::default() }).unwrap();
        for end in &images {
            let aside = [0.0, 1e-9, 1.0][rng.usize(..3)];
            let query = Point::new(end.x + aside * rng.f64(), end.y - aside * rng.f64());
            let squares = images.chunks(2).map(|ends| Square::to_segment(query, ends[0], ends[1]));
            let right = squares.min_by(Square::compare).unwrap();
            let (_, distance) = scene.nearest(query, Pick { radius: f64::INFINITY, ..Pick::POINT }).unwrap();
            right.assert_root(distance, query, images[0]);
            for radius in [distance.next_down().max(0.0), distance, distance.next_up()] {
                let pick = Pick { radius, ..Pick::POINT };
                assert_eq!(scene.topmost(query, pick).is_some(), right.is_within(radius));
                assert_eq!(scene.nearest(query, pick).is_some(), right.is_within(radius));
            }
        }
    }
}

/// A large shape is searched through its tree, in parts along a cast and from a first guess.
#[test]
fn casts_and_nearest_edges_of_a_large_shape() {
    let rng = &mut Rng::with_seed(1);
    let corner =
        |i| Transform::rotation(f64::from(i) / 191.0).apply(Point::new(9.0 + rng.f64(), 0.0));
    let ring: Vec<_> = (0..1200).map(corner).collect();
    let polygon = Polygon::new(&ring, None, &Options::new().with_index_casts(true)).unwrap();
    for far in [1, 9] {
        let transform = any_transform(rng, far);
        let image = [ring.iter().map(|&corner| transform.apply(corner)).collect::<Vec<_>>()];
        let edges: Vec<_> = oracle::edges(&image).collect();
        let plain = Polygon::new(&image[0], None, &Options::default()).unwrap();
        let scene = Scene::new(&Options::default()).unwrap();
        scene.insert(Figure::Fill(&polygon), Item { transform, ..Item::default() }).unwrap();
        for turn in 0..200 {
            let mut anywhere =
                || transform.apply(Point::new(30.0 * rng.f64() - 15.0, 30.0 * rng.f64() - 15.0));
            let (from, to) =
                (anywhere(), if turn % 2 == 0 { anywhere() } else { image[0][turn * 5] });
            let found = scene.cast(from, to, 1).map(|(_, cast)| cast);
            assert_eq!(found, plain.cast(from, to));
            if turn < 6 {
                let right = Parameter::of_first((from, to), &edges);
                assert_eq!(found.map(|cast| cast.edge as usize), right.map(|(edge, _)| edge));
            }
            let (_, distance) = scene.nearest(from, Pick { radius: 1e3, mask: 1 }).unwrap();
            assert_eq!(distance, plain.signed_distance(from).max(0.0));
        }
    }
}
