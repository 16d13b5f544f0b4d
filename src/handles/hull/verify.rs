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

/// Whether the points go once round a strictly convex polygon, anticlockwise from the least.
pub(super) fn is_convex<T>(ring: &[T], point: impl Fn(&T) -> Point) -> bool {
    let [first, _, .., last] = ring else { return false };
    // The points must rise, then fall, and turn left all the way.
    let (mut before, mut here, mut is_falling) = (point(last), point(first), false);
    here < before
        && here < point(&ring[1])
        && ring[1..].iter().chain([first]).map(point).all(|next| {
            let is_sound = orient(before, here, next) > 0 && !(is_falling && here < next);
            (before, here, is_falling) = (here, next, next < here);
            is_sound
        })
}

/// Whether a ring that [`is_convex`] holds every point. If so, each corner's index has been lowered
/// to that of the first point at its place.
pub(super) fn holds_all(ring: &mut [(Point, u32)], points: &[Point]) -> Result<bool, NoRoom> {
    // Only the points that were not taken as corners need a test.
    let mut others = Buf::filled(true, points.len())?;
    ring.iter().for_each(|corner| others[corner.1 as usize] = false);
    let others = Buf::collect((0..points.len() as u32).filter(|&index| others[index as usize]))?;
    if others.is_empty() {
        return Ok(true);
    }
    // Half a turn makes the upper chain a lower one.
    for sign in [1.0, -1.0] {
        let turned = |point: Point| Point::new(sign * point.x, sign * point.y);
        let mut chain = Chain::new(ring, turned)?;
        let (left, right) = (chain.corners[0].0.x, chain.corners[chain.corners.len() - 1].0.x);

        // Step 1: list the first edge of each column. Rounding keeps the columns in order.
        let columns = chain.corners.len();
        let scale = columns as f64 / greater(0.5 * right - 0.5 * left, 1e-290);
        let column = |x: f64| (((0.5 * x - 0.5 * left) * scale) as u32 as usize).min(columns);
        let mut firsts = Buf::with_capacity(columns + 2)?;
        for (edge, (end, _)) in (0..).zip(&chain.corners[1..]) {
            while firsts.len() <= column(end.x) {
                firsts.push(edge)?;
            }
        }
        firsts.resize(columns + 2, chain.corners.len() as u32 - 2)?;

        // Step 2: test the points in the columns that are not crowded.
        let mut crowded = Buf::new();
        for &index in &others {
            let point = turned(points[index as usize]);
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
        // The ring starts at its least corner, or after half a turn at its greatest.
        let least = (1..ring.len()).take_while(|&place| at(place) < at(place - 1)).count();
        let mut corners: Buf<(Point, u32)> = Buf::with_capacity(ring.len())?;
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
