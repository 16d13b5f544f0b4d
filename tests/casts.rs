//! Casts, rectangles, discs and lists of segments against exact arithmetic.

mod common;

use common::distance::{Parameter, Square, coast};
use common::oracle::{self, Rings};
use common::shapes::{self, fill_rule, lattice_point, placement, probes, tangle, tiles};
use common::{both_paths, every_build, hard, options, seeded};
use fastrand::Rng;
use polyloc::{Cast, Command, FillRule, Location, Method, NONE, Options, Point, Polygon, Segments};
use proptest::prelude::*;

type Edge = (Point, Point);

fn builds(rule: FillRule) -> [Options; 3] {
    let scanned = options(Method::Auto, rule);
    let [simd, portable] = both_paths(scanned.with_index_casts(true));
    [simd, portable, scanned]
}

/// Pairs of the points, some of which are one point twice.
fn pairs(points: &[Point], count: usize, rng: &mut Rng) -> Vec<Edge> {
    let mut pick = || points[rng.usize(..points.len())];
    (0..count)
        .map(|index| (index, pick(), pick()))
        .map(|(index, a, b)| (a, if index % 8 == 0 { a } else { b }))
        .collect()
}

/// Checks the builds' answers to a cast, and gives the index of the edge that it meets.
fn check_cast(
    edges: &[Edge],
    (from, to): Edge,
    [found, others @ ..]: [Option<Cast>; 3],
) -> Option<(usize, Cast)> {
    assert_eq!(others, [found; 2], "the builds differ from {from:?} to {to:?}");
    let right = Parameter::of_first((from, to), edges);
    assert_eq!(found.is_some(), right.is_some(), "from {from:?} to {to:?}");
    let ((index, t), found) = right.zip(found)?;
    let (a, b) = edges[index];
    let about = format!("{found:?} from {from:?} to {to:?} on {:?}", (a, b));

    assert!(t.compare(&Parameter::of(found.t - 1e-12)).is_ge(), "{about}");
    assert!(t.compare(&Parameter::of(found.t + 1e-12)).is_le(), "{about}");
    assert!((0.0..=1.0).contains(&found.t), "{about}");
    assert_eq!(found.t == 0.0, t.compare(&Parameter::of(0.0)).is_eq(), "{about}");
    let slack = [from, to, a, b]
        .iter()
        .fold(1e-322, |most: f64, p| most.max(4e-12 * p.x.abs().max(p.y.abs())));
    assert!(Square::to_segment(found.point, a, b).is_within(slack), "{about}");
    assert!(Square::to_segment(found.point, from, to).is_within(slack), "{about}");

    // The normal is a quarter turn from the edge, or from the cast if that runs along the edge.
    let unit = |p: Point, q: Point| {
        let half = if (q.x - p.x).is_finite() && (q.y - p.y).is_finite() { 1.0 } else { 0.5 };
        let (x, y) = (q.x * half - p.x * half, q.y * half - p.y * half);
        let (x, y) = (x / x.abs().max(y.abs()), y / x.abs().max(y.abs()));
        Point::new(x / x.hypot(y), y / x.hypot(y))
    };
    let left = Point::new(-unit(a, b).y, unit(a, b).x);
    let normal = match (oracle::orient(a, b, from), oracle::orient(a, b, to)) {
        (1, _) | (0, -1) => left,
        (-1, _) | (0, 1) => Point::new(-left.x, -left.y),
        _ if from != to => unit(to, from),
        _ if a != b => left,
        _ => Point::new(1.0, 0.0),
    };
    assert!((normal.x - found.normal.x).hypot(normal.y - found.normal.y) < 1e-15, "{about}");
    Some((index, found))
}

fn check_mesh(faces: &[Rings], rng: &mut Rng) {
    let meshes = builds(FillRule::EvenOdd).map(|options| shapes::mesh(faces, &options).unwrap());
    let all = (0..)
        .zip(faces)
        .flat_map(|(face, rings)| oracle::edges(rings).map(move |edge| (face, edge)));
    let solid = (0..).zip(all).filter(|(_, (face, _))| !oracle::is_flat(&faces[*face as usize]));
    let (names, edges): (Vec<(u32, u32)>, Vec<_>) =
        solid.map(|(id, (face, edge))| ((face, id), edge)).unzip();
    for (from, to) in pairs(&probes(&faces.concat(), 6, rng), 16, rng) {
        let answers = meshes.each_ref().map(|mesh| mesh.cast(from, to));
        if let Some((index, found)) = check_cast(&edges, (from, to), answers) {
            assert_eq!((found.face, found.edge), names[index]);
        }
    }
}

fn meets_rectangle(edge: Edge, p: Point, q: Point) -> bool {
    let ring = vec![p, Point::new(q.x, p.y), q, Point::new(p.x, q.y)];
    let between = |v: f64, s: f64, t: f64| s.min(t) <= v && v <= s.max(t);
    (between(edge.0.x, p.x, q.x) && between(edge.0.y, p.y, q.y))
        || oracle::edges(&[ring]).any(|side| Parameter::of_meeting(side, edge).is_some())
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn polygons(rings in tangle(5, 8), place in placement(), rule in fill_rule(),
                lattice in prop::collection::vec(lattice_point(7), 20), seed: u64) {
        let (rings, rng) = (place.rings(&rings), &mut Rng::with_seed(seed));
        let polygons = builds(rule).map(|options| shapes::polygon(&rings, &options).unwrap());
        let edges: Vec<_> = oracle::edges(&rings).collect();
        let mut points = probes(&rings, 4, rng);
        points.extend(lattice.iter().map(|&point| place.point(point)));
        for (p, q) in pairs(&points, 24, rng) {
            let answers = polygons.each_ref().map(|polygon| polygon.cast(p, q));
            if let Some((index, found)) = check_cast(&edges, (p, q), answers) {
                prop_assert_eq!((found.face, found.edge), (0, index as u32));
            }
            let place = |is_met: bool| if is_met { Location::Boundary } else { oracle::locate(&rings, rule, p) };
            let rectangle = place(edges.iter().any(|&edge| meets_rectangle(edge, p, q)));
            prop_assert_eq!(polygons.each_ref().map(|polygon| polygon.locate_rectangle(p, q)), [rectangle; 3]);
            let radius = polygons[0].signed_distance(p).abs().min(1e308);
            let radius = [radius.next_down().max(0.0), radius, radius.next_up()][rng.usize(..3)];
            let disc = place(edges.iter().any(|&(a, b)| Square::to_segment(p, a, b).is_within(radius)));
            prop_assert_eq!(polygons.each_ref().map(|polygon| polygon.locate_disc(p, radius)), [disc; 3]);
        }
    }

    #[test]
    fn overlapping_faces(faces in prop::collection::vec(tangle(5, 4), 0..5), place in placement(), seed: u64) {
        check_mesh(&place.faces(&faces), &mut Rng::with_seed(seed));
    }

    #[test]
    fn tilings(place in placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        check_mesh(&place.faces(&tiles(rng, 4)), rng);
    }

    #[test]
    fn segments(starts in prop::collection::vec((lattice_point(6), lattice_point(2)), 0..120),
                lattice in prop::collection::vec(lattice_point(9), 20), place in placement(), seed: u64) {
        let ends: Rings = starts.iter().map(|&(a, d)| vec![a, Point::new(a.x + d.x, a.y + d.y)]).collect();
        let (ends, rng) = (place.rings(&ends), &mut Rng::with_seed(seed));
        let edges: Vec<_> = ends.iter().map(|pair| (pair[0], pair[1])).collect();
        let handles = every_build().map(|options| Segments::new(&ends.concat(), None, &options).unwrap());
        let mut points = probes(&ends, 2, rng);
        points.extend(lattice.iter().map(|&point| place.point(point)));
        for (from, to) in pairs(&points, 8, rng) {
            let answers = handles.each_ref().map(|handle| handle.cast(from, to));
            if let Some((index, found)) = check_cast(&edges, (from, to), answers) {
                prop_assert_eq!((found.face, found.edge), (NONE, index as u32));
            }
            let radius = place.scale * f64::from(rng.u8(0..4));
            let is_near = |&index: &u32| Square::to_segment(from, edges[index as usize].0, edges[index as usize].1).is_within(radius);
            let right: Vec<_> = (0..edges.len() as u32).filter(is_near).collect();
            for handle in &handles {
                let mut out = vec![NONE; rng.usize(..=right.len())];
                prop_assert_eq!(handle.in_disc(from, radius, &mut out), right.len());
                prop_assert_eq!(&out[..], &right[..out.len()]);
            }
        }
    }
}

/// Sets whose upright boxes overlap or are loose, so that the index has quadrilaterals.
fn slender_sets(rng: &mut Rng) -> [Vec<Point>; 7] {
    let (count, hub) = (700, Point::new(3.0, -2.0));
    let spoke = |(at, length): (Point, f64)| {
        [hub, Point::new(hub.x + at.x * length, hub.y + at.y * length)]
    };
    let rung = |index: u32, from: u32, to: u32| {
        [from, to].map(|up| Point::new((index + up).into(), up.into()))
    };
    let rim = hard::circle(count);
    [
        (0..700).flat_map(|index| rung(index, 0, 512)).collect(),
        (0..700).flat_map(|index| rung(index, rng.u32(..300), rng.u32(300..600))).collect(),
        rim.iter().map(|&at| (at, 0.1 + rng.f64())).flat_map(spoke).collect(),
        hard::circle(5 * count)[..count].iter().map(|&at| (at, 1.0)).flat_map(spoke).collect(),
        hard::fan(300).chunks(3).flat_map(|t| [t[0], t[1], t[1], t[2], t[2], t[0]]).collect(),
        (0..count).flat_map(|index| [rim[index], rim[(index + 1) % count]]).collect(),
        (0..2 * count).map(|_| Point::new(rng.u8(..40).into(), rng.u8(..40).into())).collect(),
    ]
}

/// The scan is held to the oracle above, and here the index is held to the scan.
#[test]
fn long_segments_fans_and_circles_answer_as_a_scan_does() {
    let rng = &mut Rng::with_seed(1);
    for (round, ends) in [slender_sets(rng), slender_sets(rng)].concat().into_iter().enumerate() {
        let (scale, shift) = [(1.0, 0.0), (0.1, 1e6), (1e-90, 0.0), (1e90, 0.0)]
            [if round < 7 { 0 } else { 1 + round % 3 }];
        let mut rings: Rings = ends
            .chunks(2)
            .map(|pair| pair.iter().map(|p| Point::new(p.x * scale + shift, p.y * scale)).collect())
            .collect();
        rng.shuffle(&mut rings);
        let handles =
            every_build().map(|options| Segments::new(&rings.concat(), None, &options).unwrap());
        let polygons =
            builds(FillRule::EvenOdd).map(|options| shapes::polygon(&rings, &options).unwrap());
        let mut points = probes(&rings, 12, rng);
        for (p, q) in pairs(&points[5..], 30, rng) {
            points.push(Point::new(p.x + 2.0 * (p.x - q.x), p.y + 2.0 * (p.y - q.y)));
        }
        for (from, to) in pairs(&points[5..], 60, rng) {
            let radius = scale * rng.f64().powi(4);
            let near = Point::new(from.x + radius, from.y - radius);
            let [simd, portable, scan] = [0, 1, 2].map(|build| {
                let (handle, mut list) = (&handles[build], [NONE; 8]);
                let count = handle.in_disc(from, radius, &mut list);
                let rectangle = polygons[build].locate_rectangle(from, near);
                (handle.closest(from, f64::INFINITY), handle.cast(from, to), count, list, rectangle)
            });
            assert_eq!([simd, portable], [scan; 2], "set {round}, from {from:?} to {to:?}");
        }
    }
}

#[test]
fn nothing_slips_through_a_corner() {
    let (ring, rng) = (hard::circle(500), &mut Rng::with_seed(1));
    let polygon = Polygon::new(&ring, None, &Options::new().with_index_casts(true)).unwrap();
    for &corner in &ring {
        let from = Point::new(rng.f64() - 0.5, rng.f64() - 0.5);
        let beyond = Point::new(2.0 * corner.x - from.x, 2.0 * corner.y - from.y);
        assert!(polygon.cast(from, beyond).is_some());
        assert_eq!(
            polygon.cast(from, corner).map(|cast| (cast.point, cast.t)),
            Some((corner, 1.0))
        );
    }
}

#[test]
fn a_command_is_listed_once_however_many_pieces_it_has() {
    let at = |x: u32, y: f64| Point::new(x.into(), y);
    let mut path = vec![Command::Move(at(0, 0.0))];
    path.extend((1..=600).map(|x| Command::Quadratic(at(x, 5.0), at(x, 0.0))));
    for options in every_build() {
        let (curves, mut out) = (Segments::from_path(&path, 0.1, &options).unwrap(), [NONE; 599]);
        assert_eq!(curves.in_disc(at(0, 0.0), f64::INFINITY, &mut out), 600);
        assert!(out.into_iter().eq(1..600));
        assert_eq!((curves.in_disc(at(7, 0.0), 0.0, &mut out), &out[..2]), (2, &[7, 8][..]));
    }
}

/// Under `test-hooks` even this small set is staged.
#[test]
fn a_staged_batch_casts_as_a_scan_does() {
    let (rng, rings) = (&mut Rng::with_seed(1), [coast(700)]);
    let polygons =
        builds(FillRule::EvenOdd).map(|options| shapes::polygon(&rings, &options).unwrap());
    let mut points = probes(&rings, 20, rng);
    points.push(Point::new(f64::NAN, 0.0));
    let (starts, ends): (Vec<_>, Vec<_>) = pairs(&points, 150, rng).into_iter().unzip();
    let right: Vec<_> = starts.iter().zip(&ends).map(|(&p, &q)| polygons[2].cast(p, q)).collect();
    assert!(right.iter().any(Option::is_some) && right.iter().any(Option::is_none));
    for polygon in &polygons {
        let mut batched = vec![None; right.len()];
        polygon.cast_batch(&starts, &ends, &mut batched);
        assert_eq!(batched, right);
    }
}
