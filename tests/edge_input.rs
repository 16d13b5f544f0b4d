//! Meshes from edge lists and from bare segments.

mod common;

use common::agree::check_meshes;
use common::oracle::{self, Ring, Rings, on_segment};
use common::planar::{METHODS, untangled};
use common::shapes::{exact_placement, probes, tiles};
use common::{options, seeded};
use fastrand::Rng;
use polyloc::{Edges, FillRule, Location, Mesh, Method, NONE, Options, Point, Status};
use proptest::prelude::*;

const RULE: FillRule = FillRule::EvenOdd;

fn every_method() -> impl Iterator<Item = Options> {
    [Method::Auto, Method::Scan].into_iter().chain(METHODS).map(|method| options(method, RULE))
}

fn rings_of(mesh: &Mesh, vertices: &[Point], face: u32) -> Rings {
    let corners: Vec<_> = mesh.face_corners(face).collect();
    let ring = |ring: &[polyloc::Corner]| {
        ring.iter().map(|corner| vertices[corner.vertex as usize]).collect()
    };
    corners.chunk_by(|a, b| a.ring == b.ring).map(ring).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn edges_in_any_order_make_the_faces_that_they_bound(place in exact_placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let faces = place.faces(&tiles(rng, 8));
        let mut list: Vec<([Point; 2], [u32; 2])> = Vec::new();
        for (number, face) in (0..).zip(&faces) {
            for (a, b) in oracle::edges(face) {
                match list.iter_mut().find(|edge| *edge.0.as_slice() == [b, a] && edge.1[1] == NONE) {
                    Some(twin) => twin.1[1] = number,
                    None => list.push(if rng.bool() { ([a, b], [number, NONE]) } else { ([b, a], [NONE, number]) }),
                }
            }
        }
        rng.shuffle(&mut list);
        let vertices: Vec<_> = list.iter().flat_map(|edge| edge.0).collect();
        let [left, right] = [0, 1].map(|side| Vec::from_iter(list.iter().map(|edge| edge.1[side])));
        let edges = Edges { indices: None, left_faces: &left, right_faces: Some(&right) };
        let meshes: Vec<_> = every_method().map(|options| Mesh::from_edges(&vertices, edges, &options).unwrap()).collect();
        let queries = probes(&faces.concat(), 15, rng);
        check_meshes(&meshes, &faces, RULE, &queries);
        for &query in &queries {
            if let Some(first) = list.iter().position(|edge| on_segment(edge.0[0], edge.0[1], query)) {
                assert!(meshes.iter().all(|mesh| mesh.edge_above(query) as usize == first));
            }
        }
    }

    #[test]
    fn segments_enclose_faces_that_no_segment_divides(place in exact_placement(), seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let rings = place.rings(&untangled(rng, 6));
        let mut segments: Vec<_> = oracle::edges(&rings).filter(|_| rng.u32(..8) > 0).collect();
        rng.shuffle(&mut segments);
        let vertices: Ring = segments.iter().flat_map(|&(a, b)| [a, b]).collect();
        let meshes: Vec<_> = every_method().map(|options| Mesh::from_segments(&vertices, None, &options).unwrap()).collect();
        let mesh = &meshes[0];
        let faces: Vec<_> = (0..mesh.face_count() as u32).map(|face| rings_of(mesh, &vertices, face)).collect();
        let queries = probes(&rings, 20, rng);
        check_meshes(&meshes, &faces, RULE, &queries);

        // Euler: each piece between vertices that closes a cycle adds one bounded face.
        let mut group: Vec<_> = (0..vertices.len()).collect();
        let (mut pieces, mut cycles) = (Vec::new(), 0);
        for &(a, b) in &segments {
            let mut stops: Ring = vertices.iter().copied().filter(|&p| on_segment(a, b, p)).collect();
            stops.sort_by(|p, q| p.partial_cmp(q).unwrap());
            stops.dedup();
            for piece in stops.windows(2).map(|ends| [0, 1].map(|i| vertices.iter().position(|&p| p == ends[i]).unwrap())) {
                if !pieces.contains(&piece) {
                    pieces.push(piece);
                    let [from, to] = piece.map(|end| group[end]);
                    cycles += usize::from(from == to);
                    group.iter_mut().filter(|id| **id == from).for_each(|id| *id = to);
                }
            }
        }
        assert_eq!(faces.len(), cycles);
        for (number, face) in (0..).zip(&faces) {
            for (corner, (a, b)) in mesh.face_corners(number).zip(oracle::edges(face)) {
                let (from, to) = segments[corner.edge as usize];
                assert!(on_segment(from, to, a) && on_segment(from, to, b));
            }
        }
        for &query in &queries {
            let is_enclosed = faces.iter().any(|face| oracle::locate(&face[..1], RULE, query) != Location::Outside);
            assert_eq!(mesh.locate(query) != NONE, is_enclosed);
        }
    }
}

#[test]
fn faults_are_named() {
    let square = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]].map(Point::from);
    let refusal = |indices: &[u32], left_faces: &[u32], right_faces| {
        let edges = Edges { indices: Some(indices), left_faces, right_faces };
        Mesh::from_edges(&square, edges, &Options::default()).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(&[0, 1, 1, 2], &[7, 7], None),
        "the edges of face 7 do not close up at vertex 0 at (0.0, 0.0)"
    );
    assert!(refusal(&[0, 1, 1, 2, 2, 0], &[7; 3], Some(&[0; 3])).contains("outside"));
    assert!(refusal(&[0, 1, 1, 2], &[7], None).starts_with("there are 2 edges, but 1 faces"));
    let error =
        Mesh::from_segments(&square, Some(&[0, 1, 0, 2, 1, 3]), &Options::default()).unwrap_err();
    assert_eq!(
        (error.status(), error.to_string().as_str()),
        (Status::InvalidGeometry, "edges 1 and 2 cross at (1.0, 1.0)")
    );
}
