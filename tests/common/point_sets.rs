//! The right answers for hulls and sites, by brute force in exact arithmetic.

use polyloc::{NONE, Point};

use super::number::{Exact, exact};
use super::oracle::orient;

/// By gift wrapping, where the library sorts.
pub fn corners(points: &[Point]) -> Vec<u32> {
    let all = || 0..points.len() as u32;
    let at = |index: u32| points[index as usize];
    let mut ring = Vec::from_iter(all().min_by(|&a, &b| at(a).partial_cmp(&at(b)).unwrap()));
    while let Some(&last) = ring.last() {
        let wraps = |best: u32, other: u32| match orient(at(last), at(best), at(other)) {
            0 => at(other) != at(best) && (at(last) < at(best)) == (at(best) < at(other)),
            side => side < 0,
        };
        let others = all().filter(|&index| at(index) != at(last));
        match others.reduce(|best, other| if wraps(best, other) { other } else { best }) {
            Some(next) if next != ring[0] => ring.push(next),
            _ => break,
        }
    }
    ring
}

pub fn extreme(points: &[Point], corners: &[u32], direction: Point) -> u32 {
    let height = |corner: u32| {
        let point = points[corner as usize];
        exact(point.x) * exact(direction.x) + exact(point.y) * exact(direction.y)
    };
    let finite =
        corners.iter().copied().filter(|_| direction.x.is_finite() && direction.y.is_finite());
    finite.max_by_key(|&corner| (height(corner), !corner)).unwrap_or(NONE)
}

pub fn square(a: Point, b: Point) -> Exact {
    let (x, y) = (exact(a.x) - exact(b.x), exact(a.y) - exact(b.y));
    x.clone() * x + y.clone() * y
}

pub fn nearest(points: &[Point], query: Point) -> u32 {
    (0..)
        .zip(points)
        .min_by_key(|&(_, &point)| square(point, query))
        .map_or(NONE, |(index, _)| index)
}
