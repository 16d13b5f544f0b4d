//! The crowd against the scan, on inputs so small that the grid would never hand them over.

use fastrand::Rng;

use super::{Crowd, LANES, Tree};
use crate::base::{Buf, FillRule};
use crate::geom::{Point, Probe, RingSizes, Shape};

fn tangle(rng: &mut Rng, reach: i32, scale: f64) -> Shape {
    let rule = [FillRule::EvenOdd, FillRule::NonZero][rng.usize(..2)];
    let sizes: Vec<u32> = (0..rng.usize(1..12)).map(|_| rng.u32(1..7)).collect();
    let faces: Vec<u32> = sizes.iter().map(|_| rng.u32(..6)).collect();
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

#[test]
fn agrees_with_the_scan_where_edges_cross_touch_and_overlap() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..6000 {
        let (reach, scale) = (rng.i32(1..6), [1.0, 1.0, 0.1, 2e-323, 2_f64.powi(1020)][case % 5]);
        let shape = tangle(rng, reach, scale);
        let faces: Vec<_> = shape.solid_faces().collect();
        let crowd = match case % 3 {
            0 => Crowd::new(&shape, &faces).unwrap(),
            _ => Crowd::Tree(Tree::new(&shape, &faces).unwrap()),
        };
        let mut along =
            || f64::from(rng.i32(-4 * reach - 1..=4 * reach + 1) & -rng.i32(1..5)) / 4.0 * scale;
        let queries: [Point; LANES] = std::array::from_fn(|_| Point::new(along(), along()));
        let mut batched = [Probe::NOTHING; LANES];
        crowd.probe_batch(&shape, &queries, &mut batched);
        for (query, batched) in queries.into_iter().zip(batched) {
            let read = |probe: Probe| (probe.face(), probe.owner, probe.touched == probe.face());
            assert_eq!(
                read(crowd.probe(&shape, query)),
                read(shape.scan(query)),
                "{case} {query:?}"
            );
            assert_eq!(batched, crowd.probe(&shape, query));
        }
    }
}
