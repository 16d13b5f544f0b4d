//! The weights of a point in a face of any size.

mod common;

use polyloc::{CornerWeight, Faces, Mesh, Options, Point};

fn weights_in(mesh: &Mesh, face: u32, query: Point) -> Vec<CornerWeight> {
    let mut out = vec![CornerWeight::default(); mesh.face_weights(face, query, &mut [])];
    assert_eq!(mesh.face_weights(face, query, &mut out), out.len());
    out
}

fn one_face(rings: &[&[[f64; 2]]]) -> Mesh {
    let vertices: Vec<_> = rings.concat().into_iter().map(Point::from).collect();
    let sizes: Vec<_> = rings.iter().map(|ring| ring.len() as u32).collect();
    let numbers = vec![0; rings.len()];
    let faces = Faces { ring_sizes: Some(&sizes), ring_faces: Some(&numbers), ..Faces::default() };
    Mesh::new(&vertices, faces, &Options::new()).unwrap()
}

/// Stacked faces of random corners, which are concave, crossed and have several rings.
#[test]
fn weights_reproduce_linear_functions_in_every_face() {
    let (mut rng, mut inside) = (fastrand::Rng::with_seed(1), 0);
    for case in 0..common::seeded(300).cases as usize {
        let scale = [1.0, 0.1, 1e-300, 1e300, 3e307][case % 5];
        let sizes: Vec<_> = (0..4).map(|_| rng.u32(3..8)).collect();
        let mut point = |fineness: i32| {
            let mut axis =
                || f64::from(rng.i32(-3 * fineness..=3 * fineness)) / f64::from(fineness);
            Point::new(axis() * scale, axis() * scale)
        };
        let vertices: Vec<_> = (0..sizes.iter().sum()).map(|_| point(1)).collect();
        let faces =
            Faces { ring_sizes: Some(&sizes), ring_faces: Some(&[5, 2, 9, 2]), ..Faces::default() };
        let mesh = Mesh::new(&vertices, faces, &Options::new()).unwrap();
        for query in [1, 2, 2, 3, 1000, 1000].map(point) {
            let mut holders = [0; 3];
            let count = mesh.locate_all(query, &mut holders);
            for face in [0, 2, 5, 9] {
                let weights = weights_in(&mesh, face, query);
                assert_eq!(!weights.is_empty(), holders[..count].contains(&face));
                if weights.is_empty() {
                    continue;
                }
                let corners = mesh.face_corners(face).map(|corner| (corner.vertex, corner.edge));
                assert!(corners.eq(weights.iter().map(|one| (one.vertex, one.edge))));
                let linear = |at: Point| 2.0 * (at.x / scale) - at.y / scale + 5.0;
                let mixed =
                    weights.iter().map(|one| one.weight * linear(vertices[one.vertex as usize]));
                let total: f64 = weights.iter().map(|one| one.weight).sum();
                assert!(
                    (mixed.sum::<f64>() - linear(query)).abs() < 1e-9,
                    "{query:?}: {weights:?}"
                );
                assert!((total - 1.0).abs() < 1e-10);
                inside += 1;
            }
        }
    }
    assert!(inside > 500);
}

#[test]
fn a_convex_face_has_positive_weights_that_meet_its_edges() {
    let mesh = one_face(&[&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]]);
    let at =
        |x: f64, y: f64| weights_in(&mesh, 0, Point::new(x, y)).into_iter().map(|one| one.weight);
    assert!(at(2.0, 2.0).all(|weight| (weight - 0.25).abs() < 1e-15));
    assert!(at(1.0, 0.0).eq([0.75, 0.25, 0.0, 0.0]) && at(4.0, 4.0).eq([0.0, 0.0, 1.0, 0.0]));
    for y in [1e-9, 1e-200, 5e-324] {
        assert!(
            at(1.0, y).zip(at(1.0, 0.0)).all(|(near, on)| near >= 0.0 && (near - on).abs() < 1e-8)
        );
    }
    assert_eq!(at(1.0, -5e-324).count() + at(f64::NAN, 1.0).count(), 0);
}

#[test]
fn weights_do_not_depend_on_how_a_hole_winds() {
    let outer = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    let holes = [[[3.0, 3.0], [6.0, 3.0], [4.0, 6.0]], [[3.0, 3.0], [4.0, 6.0], [6.0, 3.0]]];
    let [one, other] =
        holes.map(|hole| weights_in(&one_face(&[&outer, &hole]), 0, Point::new(4.0, 2.0)));
    assert!((0..7).all(|i| (one[i].weight - other[[0, 1, 2, 3, 4, 6, 5][i]].weight).abs() < 1e-14));
    assert!(one[4].weight > 0.2, "the hole's nearest corner counts");
}
