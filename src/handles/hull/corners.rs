//! The corners of a convex hull: by sorting (Andrew, 1979), or for a simple polygon in one pass
//! (Melkman, 1987) and a second that verifies it.

use crate::base::{Buf, NoRoom, Sort, bisect};
use crate::geom::{Point, orient};

/// A point and its index.
pub(crate) type Corner = (Point, u32);

/// The strict corners, anticlockwise from the least, each with the lowest index at its place.
pub(crate) fn by_sorting(points: impl Iterator<Item = Point>) -> Result<Buf<Corner>, NoRoom> {
    let mut sorted = Buf::collect(points.zip(0..))?;
    sorted.quicksort_by(|a: &Corner, b| a.0.order(&b.0).then(a.1.cmp(&b.1)));
    sorted.dedup_by(|a, b| a.0 == b.0);
    if sorted.len() < 3 {
        return Ok(sorted);
    }
    let mut corners = Buf::new();
    extend_chain(&mut corners, sorted.iter())?;
    extend_chain(&mut corners, sorted.iter().rev())?;
    Ok(corners)
}

/// Appends the chain that turns left along the points, without its last corner.
fn extend_chain<'a>(
    corners: &mut Buf<Corner>,
    points: impl Iterator<Item = &'a Corner>,
) -> Result<(), NoRoom> {
    let start = corners.len();
    for &next in points {
        while let [.., a, b] = corners[start..]
            && orient(a.0, b.0, next.0) <= 0
        {
            corners.pop();
        }
        corners.push(next)?;
    }
    corners.pop();
    Ok(())
}

/// As [`by_sorting`]. It is sure to succeed only on a simple polygon, and never gives a wrong hull.
pub(super) fn of_simple_polygon(points: &[Point]) -> Result<Option<Buf<Corner>>, NoRoom> {
    let Some(mut corners) = melkman(points)? else { return Ok(None) };
    let least = (0..corners.len()).min_by(|&a, &b| corners[a].0.order(&corners[b].0));
    corners.rotate_left(least.unwrap_or(0));
    corners.push(corners[0])?;
    let is_hull = verify(points, &mut corners);
    corners.pop();
    Ok(is_hull.then_some(corners))
}

/// Nothing if the points are on one line.
fn melkman(points: &[Point]) -> Result<Option<Buf<Corner>>, NoRoom> {
    let Some(&first) = points.first() else { return Ok(None) };
    let second = points.iter().copied().find(|&point| point != first).unwrap_or(first);
    let Some(third) = points.iter().position(|&point| orient(first, second, point) != 0) else {
        return Ok(None);
    };
    let line = || 0..third as u32;
    let at = |index: u32| points[index as usize];
    let order = |a: &u32, b: &u32| at(*a).order(&at(*b));
    let mut ends = [line().min_by(order), line().max_by(order)].map(Option::unwrap_or_default);
    if orient(at(ends[0]), at(ends[1]), points[third]) < 0 {
        ends.reverse();
    }
    // The hull is `deque[low..=high]`, with the latest corner at both ends.
    let mut deque = Buf::filled(third as u32, 2 * points.len() + 4)?;
    let (mut low, mut high) = (points.len(), points.len() + 3);
    deque[low + 1..high].copy_from_slice(&ends);
    for (index, &point) in (0..).zip(points).skip(third + 1) {
        let side = |deque: &[u32], edge: usize| orient(at(deque[edge]), at(deque[edge + 1]), point);
        if side(&deque, low) >= 0 && side(&deque, high - 1) >= 0 {
            continue;
        }
        while high - low > 1 && side(&deque, high - 1) <= 0 {
            high -= 1;
        }
        while high - low > 1 && side(&deque, low) <= 0 {
            low += 1;
        }
        (low, high) = (low - 1, high + 1);
        (deque[low], deque[high]) = (index, index);
    }
    Buf::collect(deque[low..high].iter().map(|&index| (at(index), index))).map(Some)
}

/// Whether the closed ring is strictly convex and holds every point. Lowers each corner's index to
/// the first at its place.
fn verify(points: &[Point], ring: &mut [Corner]) -> bool {
    let last = ring.len() - 1;
    let greatest = ring.windows(2).take_while(|pair| pair[0].0 < pair[1].0).count();
    let is_convex = ring[greatest..].windows(2).all(|pair| pair[0].0 > pair[1].0)
        && ring.windows(3).all(|three| orient(three[0].0, three[1].0, three[2].0) > 0);
    let (mut lower, mut upper) = (0, greatest);
    is_convex
        && (0..).zip(points).all(|(index, &point)| {
            if point < ring[0].0 || point > ring[greatest].0 {
                return false;
            }
            lower = gallop(0..greatest, lower, |edge| ring[edge].0 <= point);
            upper = gallop(greatest..last, upper, |edge| ring[edge].0 >= point);
            [lower, upper].into_iter().all(|edge| {
                if ring[edge].0 == point {
                    ring[edge].1 = ring[edge].1.min(index);
                    return true;
                }
                orient(ring[edge].0, ring[edge + 1].0, point) >= 0
            })
        })
}

/// The last edge that `is_reached`, as the first is, in time logarithmic in its distance from `near`.
fn gallop(edges: std::ops::Range<usize>, near: usize, is_reached: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high, mut stride) = (near, near + 1, 1);
    while !is_reached(low) {
        (low, high, stride) = (low.saturating_sub(stride).max(edges.start), low, 2 * stride);
    }
    while high < edges.end && is_reached(high) {
        (low, high, stride) = (high, (high + stride).min(edges.end), 2 * stride);
    }
    bisect(low + 1..high, is_reached) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_simple_polygon_needs_no_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            // Two monotone chains, with flat stretches and repeated vertices.
            let width = rng.i32(1..12);
            let mut chain = |sign: i32| -> Vec<Point> {
                let point = |x: i32| Point::new(x.into(), (sign * rng.i32(1..4)).into());
                (0..=width).map(point).flat_map(|point| [point; 2]).skip(1).collect()
            };
            let mut ring = chain(-1);
            ring.extend(chain(1).into_iter().rev());
            let start = rng.usize(..ring.len());
            ring.rotate_left(start);
            if rng.bool() {
                ring.reverse();
            }
            let sorted = by_sorting(ring.iter().copied()).unwrap();
            let linear = of_simple_polygon(&ring).unwrap();
            assert_eq!(linear.as_deref(), Some(&sorted[..]), "{ring:?}");
        }
    }
}
