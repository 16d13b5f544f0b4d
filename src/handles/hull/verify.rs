//! Checks in O(n) that a ring is the convex hull of some points, in whatever order they come.
//!
//! Each point must be over the ring's lower chain and under its upper one, so it needs the edge of
//! each chain at its x. Searching for those would cost O(log n) each. Instead a table over x gives
//! nearly all of them at once. The points in the table's crowded columns are radix sorted, which is
//! linear since a double has 64 bits, and then merged with the chain.

use crate::base::{Buf, NoRoom, hooks, ordered_bits, radix_sort};
use crate::geom::{NONE, Point, greater, orient};

/// A column of the table with more corners than this is crowded.
const MOST_PASSED: u32 = 6;

/// Whether the points go once round a strictly convex polygon, anticlockwise from the least.
#[inline(never)]
pub(super) fn is_convex(ring: &[Point]) -> bool {
    let &[first, second, .., last] = ring else { return false };
    if !(first < last && first < second) {
        return false;
    }
    // The points must rise, then fall, and turn left all the way.
    let (mut before, mut here, mut is_falling) = (last, first, false);
    (1..ring.len() + 1).all(|place| {
        let next = *ring.get(place).unwrap_or(&first);
        let is_sound = orient(before, here, next) > 0 && !(is_falling && here < next);
        (before, here, is_falling) = (here, next, next < here);
        is_sound
    })
}

/// Whether a ring that [`is_convex`] holds every point. If so, each corner's index has been lowered
/// to that of the first point at its place.
pub(super) fn holds_all(
    ring: &[Point],
    indices: &mut [u32],
    points: &[Point],
) -> Result<bool, NoRoom> {
    // Only the points that were not taken as corners need a test.
    let mut others = Buf::collect(0..points.len() as u32)?;
    indices.iter().for_each(|&index| others[index as usize] = NONE);
    others.retain(|&index| index != NONE);
    // Half a turn makes the upper chain a lower one.
    Ok(others.is_empty()
        || (Chain::new(ring, indices, 1.0)?.is_under_all(points, &others)?
            && Chain::new(ring, indices, -1.0)?.is_under_all(points, &others)?))
}

/// The lower chain of a ring, without its upright edges.
struct Chain<'a> {
    /// From left to right, each with its place in the ring. There are at least two.
    corners: Buf<(Point, u32)>,
    /// The input index of each corner of the ring.
    indices: &'a mut [u32],
    /// -1 if every point is given half a turn, and otherwise 1.
    sign: f64,
}

impl<'a> Chain<'a> {
    #[inline(never)]
    fn new(ring: &[Point], indices: &'a mut [u32], sign: f64) -> Result<Self, NoRoom> {
        let at = |place: usize| turned(ring[place], sign);
        // The ring starts at its least corner, or after half a turn at its greatest.
        let mut place = (1..ring.len()).take_while(|&place| at(place) < at(place - 1)).count();
        // From there the chain goes on for as long as x rises.
        let mut corners: Buf<(Point, u32)> = Buf::with_capacity(ring.len())?;
        while corners.last().is_none_or(|last| at(place).x > last.0.x) {
            corners.push((at(place), place as u32))?;
            place = if place + 1 < ring.len() { place + 1 } else { 0 };
        }
        debug_assert!(corners.len() >= 2);
        Ok(Self { corners, indices, sign })
    }

    /// Whether the points at these indices are all on the chain or straight over it.
    #[inline(never)]
    fn is_under_all(&mut self, points: &[Point], indices: &[u32]) -> Result<bool, NoRoom> {
        // Step 1: list the first edge of each column. Rounding keeps the columns in order.
        let columns = self.corners.len();
        let (left, right) = (self.corners[0].0.x, self.corners[columns - 1].0.x);
        let scale = columns as f64 / greater(0.5 * right - 0.5 * left, 1e-290);
        let column = |x: f64| (((0.5 * x - 0.5 * left) * scale) as u32 as usize).min(columns);
        let mut firsts = Buf::with_capacity(columns + 2)?;
        for (edge, (end, _)) in (0..).zip(&self.corners[1..]) {
            while firsts.len() <= column(end.x) {
                firsts.push(edge)?;
            }
        }
        firsts.resize(columns + 2, columns as u32 - 2)?;

        // Step 2: test the points in the columns that are not crowded.
        let mut crowded = Buf::new();
        for &index in indices {
            let point = turned(points[index as usize], self.sign);
            if point.x < left || point.x > right {
                return Ok(false);
            }
            let (first, last) = (firsts[column(point.x)], firsts[column(point.x) + 1]);
            if last - first > MOST_PASSED {
                crowded.push((ordered_bits(point.x), index))?;
            } else if self.edge_under(first as usize, point, index).is_none() {
                return Ok(false);
            }
        }

        // Step 3: test the rest from left to right, each from the edge of the one before.
        radix_sort(&mut crowded)?;
        let merged = crowded.iter().try_fold(0, |edge, &(_, index)| {
            self.edge_under(edge, turned(points[index as usize], self.sign), index)
        });
        Ok(merged.is_some())
    }

    /// Walks right from an edge to the one at the point's x. Nothing if the point is below that one.
    #[inline]
    fn edge_under(&mut self, mut edge: usize, point: Point, index: u32) -> Option<usize> {
        while self.corners[edge + 1].0.x < point.x {
            hooks::step();
            edge += 1;
        }
        let ends = [self.corners[edge], self.corners[edge + 1]];
        // A copy of a corner is on the chain, and may have a lower index than the one that was
        // taken.
        if let Some(&(_, place)) = ends.iter().find(|end| end.0 == point) {
            let lowest = &mut self.indices[place as usize];
            *lowest = index.min(*lowest);
            return Some(edge);
        }
        (orient(ends[0].0, ends[1].0, point) >= 0).then_some(edge)
    }
}

fn turned(point: Point, sign: f64) -> Point {
    Point::new(sign * point.x, sign * point.y)
}
