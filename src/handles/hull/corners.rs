//! The corners of a convex hull: by sorting (Andrew, 1979), or for a simple polygon in one pass
//! (Melkman, 1987) whose result is then verified.

use super::verify::{holds_all, is_convex};
use crate::base::{Buf, NoRoom};
use crate::geom::{Point, orient, weld};

/// A point and its index.
pub(crate) type Corner = (Point, u32);

/// The strict corners, anticlockwise from the least, each with the lowest index at its place.
pub(crate) fn by_sorting(points: &[Point]) -> Result<Buf<Corner>, NoRoom> {
    let sorted = weld(points)?;
    if sorted.len() < 3 {
        return Ok(sorted);
    }
    // The lower chain runs from the least point to the greatest, and the upper one back.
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

/// As [`by_sorting`], in O(n). It is sure to succeed only on a simple polygon, and never gives a wrong hull.
pub(super) fn of_simple_polygon(points: &[Point]) -> Result<Option<Buf<Corner>>, NoRoom> {
    let Some(mut corners) = melkman(points)? else { return Ok(None) };
    let least = (0..corners.len()).min_by(|&a, &b| corners[a].0.order(&corners[b].0));
    corners.rotate_left(least.unwrap_or(0));
    let is_hull = is_convex(&corners, |corner| corner.0) && holds_all(&mut corners, points)?;
    Ok(is_hull.then_some(corners))
}

/// Nothing if the points are on one line.
fn melkman(points: &[Point]) -> Result<Option<Buf<Corner>>, NoRoom> {
    // Step 1: the first triangle is the two ends of the run of collinear points that the polygon
    // starts with, and the point after that run.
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
    // Step 2: add the points in order. The hull is `deque[low..=high]`, with the latest corner at both ends.
    let mut deque = Buf::filled(third as u32, 2 * points.len() + 4)?;
    let (mut low, mut high) = (points.len(), points.len() + 3);
    deque[low + 1..high].copy_from_slice(&ends);
    for (index, &point) in (0..).zip(points).skip(third + 1) {
        let side = |deque: &[u32], edge: usize| orient(at(deque[edge]), at(deque[edge + 1]), point);
        // A simple polygon can leave the hull only through the two edges at the latest corner.
        // So a point that is inside those is inside the hull.
        let (mut at_low, mut at_high) = (side(&deque, low), side(&deque, high - 1));
        if at_low >= 0 && at_high >= 0 {
            continue;
        }
        // Otherwise it hides corners at both ends of the deque, and becomes the latest corner.
        while high - low > 1 && at_high <= 0 {
            high -= 1;
            at_high = side(&deque, high - 1);
        }
        while high - low > 1 && at_low <= 0 {
            low += 1;
            at_low = side(&deque, low);
        }
        (low, high) = (low - 1, high + 1);
        (deque[low], deque[high]) = (index, index);
    }
    Buf::collect(deque[low..high].iter().map(|&index| (at(index), index))).map(Some)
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
            let sorted = by_sorting(&ring).unwrap();
            let linear = of_simple_polygon(&ring).unwrap();
            assert_eq!(linear.as_deref(), Some(&sorted[..]), "{ring:?}");
        }
    }
}
