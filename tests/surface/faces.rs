//! Faces of any shape: concave, with holes, touching and crossing themselves.

use fastrand::Rng;
use polyloc::{
    Faces, FillRule, Location, NONE, Options, Point, Point3, Stride, Surface, locate_in_rings,
};

use crate::{FAR, assert_found_again, each_case};

/// Whole coordinates, so that the oracle's products are exact.
type Lattice = [i64; 2];

fn turn(a: Lattice, b: Lattice, c: Lattice) -> i64 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn winding(edges: &[[Lattice; 2]], at: Lattice) -> i64 {
    let crossed = edges.iter().filter(|[a, b]| (a[1] <= at[1]) != (b[1] <= at[1]));
    crossed.map(|&[a, b]| (turn(a, b, at) + (b[1] - a[1]).signum()) / 2).sum()
}

/// Random corners, which cross; or corners in order round a centre, which at most touch.
fn ring(rng: &mut Rng, is_star: bool) -> Vec<Lattice> {
    let mut ring: Vec<_> =
        (0..rng.usize(3..10)).map(|_| [8 * rng.i64(0..5), 8 * rng.i64(0..5)]).collect();
    if is_star {
        let angle = |at: &Lattice| (at[1] as f64 - 15.0).atan2(at[0] as f64 - 17.0);
        ring.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        ring.rotate_left(rng.usize(..3));
    }
    if rng.bool() {
        ring.reverse();
    }
    ring
}

#[test]
fn a_face_covers_just_what_its_rings_fill() {
    each_case(1500, |rng, case| {
        let rule = [FillRule::EvenOdd, FillRule::NonZero][case as usize % 2];
        let rings: Vec<_> =
            (0..[1, 1, 1, 2, 3][case as usize % 5]).map(|_| ring(rng, case % 3 > 0)).collect();
        let sides = |ring: &Vec<Lattice>| {
            (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]]).collect::<Vec<_>>()
        };
        let edges: Vec<_> = rings.iter().flat_map(sides).collect();
        let lift = |[x, y]: Lattice| Point3::new(x as f64, y as f64, (x + 2 * y) as f64 / 8.0);
        let vertices: Vec<_> = edges.iter().map(|edge| lift(edge[0])).collect();
        let sizes: Vec<_> = rings.iter().map(|ring| ring.len() as u32).collect();
        let numbers = vec![7; rings.len()];
        let faces =
            Faces { ring_sizes: Some(&sizes), ring_faces: Some(&numbers), ..Faces::default() };
        let surface = Surface::new(&vertices, faces, &Options::new().with_fill_rule(rule)).unwrap();

        for _ in 0..20 {
            let [at, to] = [(); 2].map(|()| [rng.i64(-1..34), rng.i64(-1..34)]);
            if edges.iter().any(|&[a, b]| a != b && turn(a, b, at) == 0) {
                continue;
            }
            let found = surface.locate(lift(at), FAR, FAR);
            let is_filled =
                winding(&edges, at) & if rule == FillRule::EvenOdd { 1 } else { -1 } != 0;
            assert_eq!(found.is_some(), is_filled, "{at:?} in {rings:?} under {rule:?}");
            let Some(place) = found else { continue };
            let mixed = (0..3).map(|i| place.weights[i] * vertices[place.vertices[i] as usize].z);
            assert!(place.face == 7 && place.distance < 1e-12);
            assert!((mixed.sum::<f64>() - place.point.z).abs() < 1e-12);

            // No diagonal stops a walk, and the edge that does is the one reported.
            let end = surface
                .walk(&place, Point::new(to[0] as f64, to[1] as f64), Stride::default())
                .unwrap();
            assert_found_again(&surface, &end);
            if end.edge != NONE {
                let [a, b] = edges[end.edge as usize].map(lift);
                let length = |a: Point3, b: Point3| (a.x - b.x).hypot(a.y - b.y);
                let detour = length(a, end.point) + length(end.point, b) - length(a, b);
                assert!(detour < 1e-12, "{at:?} to {to:?} in {rings:?} under {rule:?}: {end:?}");
            }
        }
    });
}

/// Rounding leaves a wall that should be vertical with a twisted sliver of ground.
#[test]
fn takes_faces_that_are_vertical_but_for_rounding() {
    each_case(300, |rng, case| {
        let (angle, count) = (7.0 * rng.f64(), rng.usize(4..12));
        let corner = |_| {
            let along = 9.0 * rng.f64();
            let at = [100.0 + along * angle.cos(), along * angle.sin(), rng.f64()];
            Point3::from(if case % 2 == 0 { at.map(|value| f64::from(value as f32)) } else { at })
        };
        let vertices: Vec<_> = (0..count).map(corner).collect();
        let faces = Faces { ring_size: count as u32, ..Faces::default() };
        let surface = Surface::new(&vertices, faces, &Options::new()).unwrap();
        let found = surface.closest(Point3::new(100.0, 3.0, 0.0), FAR, polyloc::Precision::F64);
        found.inspect(|place| assert_found_again(&surface, place));
        assert!(found.is_some() || case % 2 == 1);
    });
}

/// One edge may be smaller than the rounding of another that it crosses.
#[test]
fn takes_tangled_faces_whose_coordinates_span_any_range() {
    each_case(6000, |rng, case| {
        let decades = [16.0, 300.0][case as usize % 2];
        let values = [(); 7]
            .map(|()| (2.0 * rng.f64() - 1.0) * 10_f64.powf(decades * (2.0 * rng.f64() - 1.0)));
        let ring = [(); 7].map(|()| Point::new(values[rng.usize(..7)], values[rng.usize(..7)]));
        let vertices = ring.map(|at| Point3::new(at.x, at.y, 0.0));
        let faces = Faces { ring_size: 7, ..Faces::default() };
        let surface = Surface::new(&vertices, faces, &Options::new()).unwrap();
        // At the scale of the whole face, a random point is far from all that was rounded.
        let reach = ring.iter().fold(0.0, |most, at| at.x.abs().max(at.y.abs()).max(most));
        for _ in 0..4 {
            let [x, y] = [(); 2].map(|()| reach * (2.0 * rng.f64() - 1.0));
            let exact = locate_in_rings(&ring, None, FillRule::EvenOdd, Point::new(x, y)).unwrap();
            let found = surface.locate(Point3::new(x, y, 0.0), FAR, FAR);
            assert_eq!(found.is_some(), exact != Location::Outside, "{x}, {y} in {ring:?}");
        }
    });
}
