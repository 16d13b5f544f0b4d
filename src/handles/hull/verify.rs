//! Checks in O(n) that a ring is the convex hull of some points, in whatever order they come.
//!
//! Each point must be over the ring's lower chain and under its upper one, so it needs the edge of
//! each chain at its x. Searching for those would cost O(log n) each. Instead a table over x gives
//! nearly all of them at once. The points in the table's crowded columns are radix sorted, which is
//! linear since a double has 64 bits, and then merged with the chain.

use crate::base::{Buf, NoRoom, hooks, ordered_bits, radix_sort};
use crate::geom::{Point, greater, orient};

/// A column of the table with more corners than this is crowded.
const MOST_PASSED: u32 = 6;

/// Whether so many points go once round a strictly convex polygon, anticlockwise from the least.
pub(super) fn is_convex(count: usize, point: &dyn Fn(usize) -> Point) -> bool {
    let at = |corner: usize| point(if corner < count { corner } else { corner - count });
    let greatest = (0..count).take_while(|&corner| at(corner) < at(corner + 1)).count();
    count >= 3
        && (greatest..count).all(|corner| at(corner) > at(corner + 1))
        && (0..count).all(|corner| orient(at(corner), at(corner + 1), at(corner + 2)) > 0)
}

/// Whether a ring that [`is_convex`] holds every point. If so, each corner's index has been lowered
/// to that of the first point at its place.
pub(super) fn holds_all(ring: &mut [(Point, u32)], points: &[Point]) -> Result<bool, NoRoom> {
    // Half a turn makes the upper chain a lower one.
    for sign in [1.0, -1.0] {
        let turned = |point: Point| Point::new(sign * point.x, sign * point.y);
        let mut chain = Chain::new(ring, turned)?;
        let (left, right) = (chain.corners[0].0.x, chain.corners[chain.corners.len() - 1].0.x);

        // Step 1: list the first edge of each column. Rounding keeps the columns in order.
        let columns = 2 * chain.corners.len();
        let scale = columns as f64 / greater(0.5 * right - 0.5 * left, 1e-290);
        let column = |x: f64| (((0.5 * x - 0.5 * left) * scale) as u32 as usize).min(columns);
        let mut firsts = Buf::with_capacity(columns + 2)?;
        for (edge, (end, _)) in (0..).zip(&chain.corners[1..]) {
            firsts.resize(column(end.x) + 1, edge)?;
        }
        firsts.resize(columns + 2, chain.corners.len() as u32 - 2)?;

        // Step 2: test the points in the columns that are not crowded.
        let mut crowded = Buf::new();
        for (index, point) in (0..).zip(points.iter().map(|&point| turned(point))) {
            if point.x < left || point.x > right {
                return Ok(false);
            }
            let (first, last) = (firsts[column(point.x)], firsts[column(point.x) + 1]);
            if last - first > MOST_PASSED {
                crowded.push((ordered_bits(point.x), index))?;
            } else if chain.edge_under(first as usize, point, index).is_none() {
                return Ok(false);
            }
        }

        // Step 3: test the rest from left to right.
        radix_sort(&mut crowded)?;
        let merged = crowded.iter().try_fold(0, |edge, &(_, index)| {
            chain.edge_under(edge, turned(points[index as usize]), index)
        });
        if merged.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The lower chain of a ring, without its upright edges.
struct Chain<'a> {
    /// From left to right, each with its place in the ring. There are at least two.
    corners: Buf<(Point, u32)>,
    ring: &'a mut [(Point, u32)],
}

impl<'a> Chain<'a> {
    fn new(ring: &'a mut [(Point, u32)], turned: impl Fn(Point) -> Point) -> Result<Self, NoRoom> {
        let at = |place: usize| turned(ring[place].0);
        let least = (0..ring.len()).min_by(|&a, &b| at(a).order(&at(b))).unwrap_or(0);
        let mut corners: Buf<(Point, u32)> = Buf::new();
        for place in (least..ring.len()).chain(0..least) {
            if corners.last().is_some_and(|last| at(place).x <= last.0.x) {
                break;
            }
            corners.push((at(place), place as u32))?;
        }
        debug_assert!(corners.len() >= 2);
        Ok(Self { corners, ring })
    }

    /// Walks right from an edge to the one at the point's x. Nothing if the point is below that one.
    #[inline]
    fn edge_under(&mut self, mut edge: usize, point: Point, index: u32) -> Option<usize> {
        while self.corners[edge + 1].0.x < point.x {
            hooks::step();
            edge += 1;
        }
        let ends = [self.corners[edge], self.corners[edge + 1]];
        if let Some(&(_, place)) = ends.iter().find(|end| end.0 == point) {
            let lowest = &mut self.ring[place as usize].1;
            *lowest = index.min(*lowest);
            return Some(edge);
        }
        (orient(ends[0].0, ends[1].0, point) >= 0).then_some(edge)
    }
}
