//! Small levels whose answers are worked out by hand.

use polyloc::{
    Faces, Method, NONE, Options, Point, Point3, Precision, Status, Stride, Surface, SurfacePoint,
};

use crate::{FAR, slab, stand, surface_of};

const GROUND: [[f64; 3]; 3] = [[0.0, 0.0, 0.0], [10.0, 0.0, 0.0], [0.0, 10.0, 0.0]];

#[track_caller]
fn assert_at(place: &SurfacePoint, expected: [f64; 3]) {
    let found = <[f64; 3]>::from(place.point);
    assert!((0..3).all(|axis| (found[axis] - expected[axis]).abs() < 1e-12), "{place:?}");
}

fn walk(surface: &Surface, from: [f64; 3], to: [f64; 2], step: f64, gap: f64) -> SurfacePoint {
    surface.walk(&stand(surface, from), to.into(), Stride { step, gap }).unwrap()
}

#[test]
fn looks_down_on_the_upper_floor() {
    let level = surface_of(&[GROUND, [[0.0, 0.0, 3.0], [10.0, 0.0, 5.0], [0.0, 10.0, 3.0]]]);
    let found = level.locate(Point3::new(2.0, 2.0, 6.0), FAR, 0.0).unwrap();
    assert_at(&found, [2.0, 2.0, 3.4]);
    assert_eq!(found.face, 1);
    assert_eq!(level.locate(Point3::new(2.0, 2.0, 3.0), FAR, 0.0).unwrap().face, 0);
    assert_eq!(level.locate(Point3::new(2.0, 2.0, 6.0), 2.5, FAR), None);
}

#[test]
fn snaps_to_the_balcony_and_not_the_ground() {
    let level = surface_of(&[GROUND, [[0.0, 0.0, 4.0], [3.0, 0.0, 4.0], [0.0, 3.0, 4.0]]]);
    let found = level.closest(Point3::new(1.75, 1.75, 4.0), FAR, Precision::F64).unwrap();
    assert_at(&found, [1.5, 1.5, 4.0]);
}

#[test]
fn walks_in_an_l() {
    let ring = [[0.0, 0.0], [10.0, 0.0], [10.0, 4.0], [4.0, 4.0], [4.0, 10.0], [0.0, 10.0]];
    let level = surface_of(&[ring.map(|[x, y]| [x, y, 0.0])]);
    let stopped = walk(&level, [7.0, 1.0, 0.0], [1.1, 7.0], 0.0, 0.0);
    assert_at(&stopped, [4.05, 4.0, 0.0]);
    assert_eq!(stopped.edge, 2);
    assert_eq!(walk(&level, [1.0, 0.0, 0.0], [9.0, 0.0], 0.0, 0.0).edge, NONE);
    assert_eq!(walk(&level, [7.0, 1.0, 0.0], [1.0, 7.0], 0.0, 0.0).edge, NONE);
    let wall = level.nearest_wall(&stand(&level, [3.0, 2.5, 0.0]), FAR, Stride::default()).unwrap();
    assert_at(&wall, [4.0, 4.0, 0.0]);
    assert!((wall.distance - 1.803).abs() < 1e-3);
}

#[test]
fn has_a_height_on_the_very_edge_of_a_quad() {
    let quad = [[-13.0, -10.0, 0.0], [-15.0, -10.0, 0.0], [-14.0, -8.5, 1.5], [-13.0, -8.5, 1.5]];
    assert_at(&stand(&surface_of(&[quad]), [-13.0, -9.0, 0.0]), [-13.0, -9.0, 1.0]);
}

#[test]
fn splits_a_convex_face_from_its_first_corner() {
    let mut saddle = [[0.0, 0.0, 0.0], [2.0, 0.0, 1.0], [2.0, 2.0, 0.0], [0.0, 2.0, 1.0]];
    for turn in 0..8 {
        let found = stand(&surface_of(&[saddle]), [1.0, 1.0, 0.0]);
        assert_eq!((found.point.z, found.vertices), (saddle[0][2], [0, 1, 2]));
        if turn == 3 { saddle.reverse() } else { saddle.rotate_left(1) }
    }
}

#[test]
fn passes_a_shared_edge_that_ends_in_line_with_the_first_corner() {
    let bent =
        [[0.0, 0.0, 0.0], [1.0, 0.0, 0.7], [3.0, 0.0, 0.0], [3.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
    for turn in 0..10 {
        let mut ring = bent.to_vec();
        ring.rotate_left(turn % 5);
        if turn >= 5 {
            ring.reverse();
        }
        let level = surface_of(&[ring, vec![bent[0], bent[1], [0.5, -2.0, 0.0]]]);
        assert_eq!(walk(&level, [0.5, 1.0, 0.0], [0.5, -1.0], 0.0, 0.0).edge, NONE);
        assert_eq!(walk(&level, [0.5, -1.0, 0.0], [0.5, 1.0], 0.0, 0.0).edge, NONE);
    }
}

#[test]
fn steps_and_gaps_are_closed_limits() {
    let riser = [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 0.25], [1.0, 0.0, 0.25]];
    let level =
        surface_of(&[slab([0.0, 0.0], [1.0, 1.0], 0.0), riser, slab([1.5, 0.0], [3.0, 1.0], 0.25)]);
    let start = [0.5, 0.5, 0.0];
    assert_at(&walk(&level, start, [2.0, 0.5], 0.25, 0.5), [2.0, 0.5, 0.25]);
    // Too high, too wide, too wide along a slanting walk, and a target in the crack.
    for (target, step, gap) in [
        ([2.0, 0.5], 0.24, 0.5),
        ([2.0, 0.5], 0.25, 0.49),
        ([2.0, 0.9], 0.25, 0.5),
        ([1.2, 0.5], FAR, FAR),
    ] {
        let end = walk(&level, start, target, step, gap);
        assert_eq!((end.point.x, end.face, end.edge), (1.0, 0, 1));
    }
    assert_eq!(level.locate(Point3::new(1.0, 0.5, 0.2), 0.1, 0.1), None, "a riser is no floor");
}

#[test]
fn level_floors_tie_only_when_they_are_exactly_as_far() {
    let level = surface_of(&[1.0, -1.0].map(|z| slab([0.0, 0.0], [1.0, 1.0], z)));
    assert_eq!([0.0, 1e-30, -1e-30].map(|z| stand(&level, [0.3, 0.4, z]).face), [0, 0, 1]);
    assert_eq!(level.locate(Point3::new(0.3, 0.4, -1e-30), 0.0, 1.0), None);
}

#[test]
fn refuses_bad_input_and_finds_nothing_for_bad_queries() {
    let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, f64::NAN], [0.0, 1.0, 0.0]].map(Point3::from);
    let error = Surface::new(&vertices, Faces::default(), &Options::new()).unwrap_err();
    assert_eq!((error.status(), error.elements()), (Status::InvalidGeometry, &[1][..]));
    assert!(
        Surface::new(&[], Faces::default(), &Options::new().with_method(Method::Slabs)).is_err()
    );

    let (level, empty) = (surface_of(&[GROUND]), surface_of::<[[f64; 3]; 3]>(&[]));
    let (mut place, stride) = (stand(&level, [1.0, 1.0, 0.0]), Stride::default());
    assert_eq!(empty.locate(Point3::default(), FAR, FAR), None);
    assert_eq!(empty.closest(place.point, FAR, Precision::F64), None);
    assert_eq!(empty.walk(&place, Point::default(), stride), None);
    for bad in [f64::NAN, -1.0] {
        assert_eq!(level.locate(place.point, bad, bad), None);
        assert_eq!(level.closest(place.point, bad, Precision::F64), None);
        assert_eq!(level.walk(&place, Point::default(), Stride { step: bad, gap: 0.0 }), None);
        assert_eq!(level.nearest_wall(&place, FAR, Stride { step: 0.0, gap: bad }), None);
    }
    assert_eq!(level.walk(&place, Point::new(FAR, 0.0), stride), None);
    place.vertices = [NONE; 3];
    assert!(level.walk(&place, Point::default(), stride).is_some());
    place.point.x = 20.0;
    assert_eq!(level.walk(&place, Point::default(), stride), None);
}
