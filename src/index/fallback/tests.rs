//! The fallback against the scan, on inputs so small that the grid would never hand them over.

use fastrand::Rng;

use super::lines::{Line, Slab};
use super::segment_tree::SegmentTreeBuilder;
use super::{Fallback, LANES, TrapezoidTree, UncrossedFace};
use crate::base::cpu::Kernels;
use crate::base::{Boxed, Buf, FillRule};
use crate::geom::{Bounds, Point, Probe, RingSizes, Shape, Winding};
use crate::index::subdivision::intersection;

/// Random walks on a small lattice, in up to `most_rings` rings of up to `most_corners` each.
pub(super) fn tangle(
    rng: &mut Rng,
    reach: i32,
    scale: f64,
    [most_rings, most_corners]: [u32; 2],
) -> Shape {
    let rule = [FillRule::EvenOdd, FillRule::NonZero][rng.usize(..2)];
    let sizes: Vec<u32> = (0..rng.u32(1..=most_rings)).map(|_| rng.u32(1..=most_corners)).collect();
    let faces: Vec<u32> = sizes.iter().map(|_| rng.u32(..most_rings)).collect();
    let (stride, height) = (rng.i32(1..=2 * reach), rng.i32(0..=reach));
    let mut at = [0, 0];
    let points = Buf::collect((0..sizes.iter().sum::<u32>()).map(|_| {
        at = [0, 1].map(|axis| {
            let limit = [reach, height][axis];
            (at[axis] + rng.i32(-stride..=stride)).clamp(-limit, limit)
        });
        Point::new(f64::from(at[0]) * scale, f64::from(at[1]) * scale)
    }));
    let (points, sizes) = (points.unwrap(), Buf::from_slice(&sizes).unwrap());
    match rng.bool() {
        true => Shape::polygon(points, Some(sizes), rule).unwrap(),
        false => Shape::mesh(points, None, RingSizes::Listed(sizes), Some(&faces), rule).unwrap(),
    }
}

/// A point of the lattice, or a half or a quarter of the way between two.
pub(super) fn lattice_query(rng: &mut Rng, reach: i32, scale: f64) -> Point {
    let mut along =
        || f64::from(rng.i32(-4 * reach - 1..=4 * reach + 1) & -rng.i32(1..5)) / 4.0 * scale;
    Point::new(along(), along())
}

/// Each choice of kernels in turn.
pub(super) fn kernels(case: usize) -> Kernels {
    Kernels::available().nth(case % 2).unwrap()
}

fn check(fallback: &Fallback, shape: &Shape, queries: [Point; LANES], case: usize) {
    assert!(fallback.is_valid(shape), "{case}");
    let mut batched = [Probe::NOTHING; LANES];
    fallback.probe_batch(shape, &queries, &mut batched);
    for (query, batched) in queries.into_iter().zip(batched) {
        let read = |probe: Probe| (probe.face(), probe.owner, probe.touched == probe.face());
        assert_eq!(read(fallback.probe(shape, query)), read(shape.scan(query)), "{case} {query:?}");
        assert_eq!(batched, fallback.probe(shape, query));
    }
}

#[test]
fn agrees_with_the_scan_where_edges_cross_touch_and_overlap() {
    let rng = &mut Rng::with_seed(1);
    let mut split_cases = 0;
    for case in 0..2000 {
        let (reach, scale) = (rng.i32(1..6), [1.0, 1.0, 0.1, 2e-323, 2_f64.powi(1020)][case % 5]);
        let shape = tangle(rng, reach, scale, [12, 6]);
        let faces: Vec<_> = shape.solid_faces().collect();
        let fallback = match case % 3 {
            0 => {
                let tree = TrapezoidTree::new(&shape, &faces, kernels(case)).unwrap();
                Fallback { sound_faces: None, large_faulty_face: None, faulty_faces: Some(tree) }
            }
            _ => Fallback::new(&shape, &faces, kernels(case)).unwrap(),
        };
        split_cases += u32::from(fallback.sound_faces.is_some() && fallback.faulty_faces.is_some());
        check(&fallback, &shape, [(); LANES].map(|()| lattice_query(rng, reach, scale)), case);
    }
    assert!(split_cases > 60, "only {split_cases} cases have both sound and faulty faces");
}

/// The fallback of a polygon, uncrossed however small it is.
pub(super) fn uncrossed(shape: &Shape) -> Option<Fallback> {
    let face = UncrossedFace::new(shape, 0).unwrap().filter(|_| shape.is_polygon())?;
    let large_faulty_face = Some(Boxed::new(face).unwrap());
    Some(Fallback { sound_faces: None, large_faulty_face, faulty_faces: None })
}

#[test]
fn an_uncrossed_face_agrees_with_the_scan_at_and_beside_its_crossings() {
    let rng = &mut Rng::with_seed(4);
    let mut bent_cases = 0;
    for case in 0..600 {
        let (reach, scale) = (rng.i32(2..12), [1.0, 1.0, 0.1, 2e-323, 2_f64.powi(1019)][case % 5]);
        let shape = tangle(rng, reach, scale, [2, 9]);
        let Some(fallback) = uncrossed(&shape) else { continue };
        check(&fallback, &shape, [(); LANES].map(|()| lattice_query(rng, reach, scale)), case);
        // A rounded crossing is on the bent edges, and seldom on the true ones.
        let lines = shape.face_edges(0).map(|edge| match edge.from <= edge.to {
            true => Line { from: edge.from, to: edge.to },
            false => Line { from: edge.to, to: edge.from },
        });
        let pairs = lines.clone().flat_map(|a| lines.clone().map(move |b| (a, b)));
        let crossing = pairs.filter(|(a, b)| a.crosses(b));
        let places: Vec<_> =
            crossing.map(|(a, b)| intersection([a.from, a.to], [b.from, b.to])).collect();
        if !places.is_empty() {
            let mut near = || {
                let Point { x, y } = places[rng.usize(..places.len())];
                let mut nudge = |at: f64| [at, at.next_up(), at.next_down()][rng.usize(..3)];
                Point::new(nudge(x), nudge(y))
            };
            check(&fallback, &shape, [(); LANES].map(|()| near()), case);
            bent_cases += 1;
        }
    }
    assert!(bent_cases > 60, "only {bent_cases} cases had crossings and could be uncrossed");
}

#[test]
fn sound_faces_a_large_faulty_one_and_small_faulty_ones_answer_together() {
    // Face 1 is a comb whose first two teeth cross. Faces 0 and 2 cross it, and face 3 is clear of it.
    let teeth = (0..1100).flat_map(|i| [[i, 0], [i + 3, 7]]).chain([[1100, -1], [0, -1]]);
    let before = [[2, -3], [6, -3], [5, 3]];
    let after = [[-4, 1], [4, 2], [-4, 5], [-8, -8], [-2, -8], [-2, -2]];
    let corners = before.into_iter().chain(teeth).chain(after);
    let mut points = Buf::collect(corners.map(|[x, y]| Point::new(x.into(), y.into()))).unwrap();
    points.swap(4, 6);
    let sizes = RingSizes::Listed(Buf::from_slice(&[3, 2202, 3, 3]).unwrap());
    let shape = Shape::mesh(points, None, sizes, None, FillRule::NonZero).unwrap();
    let fallback = Fallback::new(&shape, &[0, 1, 2, 3], kernels(0)).unwrap();
    assert!(matches!(
        fallback,
        Fallback { sound_faces: Some(_), large_faulty_face: Some(_), faulty_faces: Some(_) }
    ));
    let rng = &mut Rng::with_seed(5);
    for case in 0..20 {
        check(&fallback, &shape, [(); LANES].map(|()| lattice_query(rng, 8, 1.0)), case);
    }
}

#[test]
fn agrees_with_the_scan_on_long_tangles() {
    let rng = &mut Rng::with_seed(2);
    for case in 0..36 {
        let (reach, scale) = (rng.i32(3..40), [1.0, 0.1, 1e-33, 1e29][case % 4]);
        let shape = tangle(rng, reach, scale, [[3, 600], [14, 250], [1, 1500]][case % 3]);
        let faces: Vec<_> = shape.solid_faces().collect();
        let fallback = Fallback::new(&shape, &faces, kernels(case)).unwrap();
        check(&fallback, &shape, [(); LANES].map(|()| lattice_query(rng, reach, scale)), case);
    }
}

#[test]
fn a_segment_tree_sums_exactly_the_lines_under_a_point() {
    let rng = &mut Rng::with_seed(3);
    for case in 0..40 {
        // Far from the origin, the lines are only a few doubles apart.
        let (reach, offset) = ([4, 30, 1 << 20][case % 3], [0.0, 1e6, -3e14, 0.3][case % 4]);
        let point = |rng: &mut Rng| {
            let Point { x, y } = lattice_query(rng, reach, [1.0, 0.7][case % 2]);
            Point::new(x + offset, y + offset)
        };
        let line = |_| match [point(rng), point(rng)] {
            [a, b] if a <= b => Line { from: a, to: b },
            [a, b] => Line { from: b, to: a },
        };
        let lines: Vec<_> = (0..[70, 300, 1000, 1000, 4000][case % 5]).map(line).collect();
        let rises: Vec<_> = lines.iter().map(|_| rng.i32(-7..=7).pow(3)).collect();
        let mut builder = SegmentTreeBuilder::default();
        let plane = Slab { left: Bounds::EVERYTHING.min, right: Bounds::EVERYTHING.max };
        let root = builder.add(&lines, (0..).zip(rises.iter().copied()), plane).unwrap();
        let trees = builder.finish(kernels(case / 4)).unwrap();
        for kind in 0..90 {
            let (Line { from, to }, share) = (lines[rng.usize(..lines.len())], rng.f64());
            let near =
                Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y));
            let query = [near, near, near, from, to, point(rng)][kind % 6];
            let [mut found, mut expected] = [Winding::default(); 2];
            trees.add_to(&mut found, root, &lines, query);
            lines
                .iter()
                .zip(&rises)
                .for_each(|(line, &rise)| line.add_to(&mut expected, rise, query));
            assert_eq!(found, expected, "{case} {query:?}");
        }
    }
}
