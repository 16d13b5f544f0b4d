//! The walks against a scan of the boxes.

use std::array::from_fn;

use super::{Aabb, BoxTree};

fn walks_reach_every_box_that_they_should<const D: usize>() {
    let mut rng = fastrand::Rng::with_seed(1);
    let frames = [(0.0, 1.0), (1e15, 4.0), (0.0, 1e-320), (0.0, f64::MAX), (-3.0, 0.0)];
    for ((offset, scale), count) in
        frames.into_iter().flat_map(|frame| [0, 1, 8, 9, 65, 600].map(|count| (frame, count)))
    {
        let mut point = || -> [f64; D] {
            from_fn(|_| offset + scale * (2.2 * rng.f64() - 1.1).clamp(-1.0, 1.0))
        };
        let mut boxes: Vec<_> =
            (0..count).map(|i| Aabb::of((0..=i % 2).map(|_| point()))).collect();
        let tree = BoxTree::<D>::new(&mut boxes, 1, |&aabb| aabb).unwrap();
        assert!(tree.is_valid(count) && !tree.is_valid(count + 1));

        // A corner of each box is found by a window of no size, and by a ball of no size.
        for (group, aabb) in boxes.iter().enumerate().step_by(7) {
            for corner in [aabb.min, aabb.max] {
                assert!(tree.any_meeting(&Aabb::of([corner]), |found| found == group));
                let mut is_found = false;
                tree.nearest_first(corner, 0.0, |found| {
                    is_found |= found == group;
                    0.0
                });
                assert!(is_found);
            }
        }

        // An endless ball finds each group once, even when the distances overflow.
        let mut found = Vec::new();
        tree.nearest_first([1e200; D], f64::INFINITY, |group| {
            found.push(group);
            f64::INFINITY
        });
        found.sort_unstable();
        assert!(found.into_iter().eq(0..count));
    }
}

#[test]
fn walks_in_the_plane_reach_every_box_that_they_should() {
    walks_reach_every_box_that_they_should::<2>();
}

#[test]
fn walks_in_space_reach_every_box_that_they_should() {
    walks_reach_every_box_that_they_should::<3>();
}

#[test]
fn an_outlier_leaves_the_other_boxes_tight() {
    let mut points: Vec<_> = (0..4096).map(|i| [f64::from(i % 64), f64::from(i / 64)]).collect();
    points.push([1e300, -1e300]);
    let tree = BoxTree::<2>::new(&mut points, 1, |&point| Aabb::of([point])).unwrap();
    let mut visits = 0;
    tree.any_meeting(&Aabb::of([[20.0, 30.0]]), |_| {
        visits += 1;
        false
    });
    assert!((1..=8).contains(&visits), "{visits}");
}
