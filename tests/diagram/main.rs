//! Diagrams against the oracle, and the faults that they refuse.

mod arrangement;
#[path = "../common/mod.rs"]
mod common;

use arrangement::{Arrangement, Edge, build, queries};
use common::agree::check;
use common::oracle::orient;
use common::seeded;
use fastrand::Rng;
use polyloc::{Diagram, Edges, ElementKind, Method, NONE, Options, Point, Status};
use proptest::prelude::*;

/// The edge as a segment, long enough to hold every crossing among the small edges of these tests.
fn extended(edge: &Edge) -> [Point; 2] {
    [0, 1].map(|end| {
        let (here, there, reach) =
            (edge.ends[end], edge.ends[1 - end], 1e4 * f64::from(edge.is_open[end]));
        Point::new(here.x + reach * (here.x - there.x), here.y + reach * (here.y - there.y))
    })
}

fn cross(first: &Edge, second: &Edge) -> bool {
    let splits = |[a, b]: [Point; 2], [c, d]: [Point; 2]| orient(a, b, c) * orient(a, b, d) < 0;
    splits(extended(first), extended(second)) && splits(extended(second), extended(first))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn arrangements_of_lines(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let arrangement = Arrangement::new(rng, 6);
        let (edges, queries) = (arrangement.edges(rng), queries(rng, 25));
        let right: Vec<_> = queries.iter().map(|&query| arrangement.locate(query)).collect();
        let diagram = build(&edges, &Options::new()).unwrap();
        check("locate", &[diagram], &queries, &right, Diagram::locate, Diagram::locate_batch);
    }

    #[test]
    fn exactly_the_edges_that_cross_are_refused(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut edges = Vec::<Edge>::new();
        for _ in 0..25 {
            let ends = [(); 2].map(|()| Point::new(rng.i32(-2..=2).into(), rng.i32(-2..=2).into()));
            let edge = Edge { ends, faces: [4; 2], is_open: [(); 2].map(|()| ends[0] != ends[1] && rng.u32(..4) == 0) };
            let is_crossing = edges.iter().any(|other| cross(other, &edge));
            edges.push(edge);
            match build(&edges, &Options::new()) {
                Ok(_) => assert!(!is_crossing, "{edges:?}"),
                Err(error) => {
                    let &[a, b] = error.elements() else { panic!("{error}") };
                    assert!(cross(&edges[a as usize], &edges[b as usize]), "{error}: {edges:?}");
                    edges.pop();
                }
            }
        }
    }

    #[test]
    fn a_wrong_face_is_refused_and_named(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut edges = Arrangement::new(rng, 6).edges(rng);
        let wrong = rng.usize(..edges.len());
        // A whole line may be all that bounds a face, and then any number is right for that.
        edges[wrong].faces[rng.usize(..2)] = 5000;
        if edges[wrong].is_open != [true; 2] {
            let error = build(&edges, &Options::new()).unwrap_err();
            assert_eq!((error.status(), error.element_kind()), (Status::InvalidGeometry, Some(ElementKind::Edge)));
            assert!(error.elements().contains(&(wrong as u32)), "{error}: {wrong} of {edges:?}");
        }
    }
}

fn edge(ends: [(f64, f64); 2], faces: [u32; 2], is_open: [bool; 2]) -> Edge {
    Edge { ends: ends.map(Point::from), faces, is_open }
}

#[test]
fn each_fault_has_its_message() {
    let level = |y: f64, faces| edge([(0.0, y), (1.0, y)], faces, [true; 2]);
    let hardly_rising = edge([(0.0, 0.0), (1e300, 1e-300)], [1; 2], [false, true]);
    let cases = [
        (vec![level(1.0, [0, 1]), hardly_rising], "edges 0 and 1 cross"),
        (
            vec![level(1.0, [0, 1]), level(0.0, [2, 3])],
            "edges 0 and 1 disagree about the face between them",
        ),
        (
            vec![level(1.0, [0, 1]), level(1.0, [0, 2])],
            "edges 0 and 1 overlap, but have different faces on one side",
        ),
        (
            vec![edge([(0.0, 0.0), (0.0, 1.0)], [0, 1], [false, true])],
            "edge 0 has two different faces, but does not separate them",
        ),
        (
            vec![edge([(2.0, 1.0); 2], [0, 1], [false, true])],
            "edge 0 is open, but has no direction: its vertices are equal at (2.0, 1.0)",
        ),
        (vec![level(f64::NAN, [0, 1])], "vertex 0 is NaN or infinite"),
    ];
    for (edges, message) in cases {
        let error = build(&edges, &Options::new()).unwrap_err();
        assert_eq!(
            (error.status(), error.to_string().as_str()),
            (Status::InvalidGeometry, message)
        );
    }
}

#[test]
fn bad_arguments_are_refused() {
    let (vertices, options) = ([(0.0, 0.0), (1.0, 0.0)].map(Point::from), Options::new());
    let edges = Edges { indices: None, left_faces: &[0], right_faces: Some(&[1]) };
    let refused = [
        Diagram::new(&vertices, edges, Some(&[4]), &options),
        Diagram::new(&vertices, edges, Some(&[3, 3]), &options),
        Diagram::new(&vertices, Edges { left_faces: &[], ..edges }, Some(&[3]), &options),
        Diagram::new(&vertices, Edges { indices: Some(&[0, 2]), ..edges }, Some(&[3]), &options),
        Diagram::new(&vertices, edges, Some(&[3]), &options.with_method(Method::Chains)),
    ];
    assert!(
        refused.iter().all(|made| made
            .as_ref()
            .is_err_and(|error| error.status() == Status::InvalidArgument))
    );
}

#[test]
fn an_island_of_half_edges_and_nothing_at_all() {
    let vertices = [(0.0, 0.0), (4.0, 0.0), (0.0, 4.0)].map(Point::from);
    // The last edge has no length.
    let indices = [0, 1, 1, 2, 2, 0, 1, 0, 2, 1, 0, 2, 1, 1];
    let queries =
        [(1.0, 1.0), (2.0, 2.0), (-9.0, 0.0), (9.0, 0.0), (f64::NAN, 0.0)].map(Point::from);
    for (count, right) in [(7, [5, 2, 2, 2, NONE]), (3, [5, 5, NONE, NONE, NONE]), (0, [NONE; 5])] {
        let edges = Edges {
            indices: Some(&indices[..2 * count]),
            left_faces: &[5, 5, 5, 2, 2, 2, 0][..count],
            right_faces: None,
        };
        let diagram = Diagram::new(&vertices, edges, None, &Options::new()).unwrap();
        check("locate", &[diagram], &queries, &right, Diagram::locate, Diagram::locate_batch);
    }
}
