//! The corners of a convex hull: by sorting (Andrew, 1979), or for a simple polygon in one pass
//! (Melkman, 1987) whose result is then verified.

use super::verify::{holds_all, is_convex};
use crate::base::{Buf, NoRoom};
use crate::geom::{Point, orient, weld};

/// A point and its index.
type Corner = (Point, u32);

/// [`orient`] out of line, for the places where speed does not matter.
#[inline(never)]
pub(crate) fn side(a: Point, b: Point, c: Point) -> i32 {
    orient(a, b, c)
}

/// The points at these indices.
#[inline(never)]
pub(crate) fn gather(points: &[Point], indices: &[u32]) -> Result<Buf<Point>, NoRoom> {
    Buf::collect(indices.iter().map(|&index| points[index as usize]))
}

/// The indices of the strict corners, anticlockwise from the least, each the lowest at its place.
#[inline(never)]
pub(crate) fn by_sorting(points: &[Point]) -> Result<Buf<u32>, NoRoom> {
    let mut sorted = weld(points)?;
    // The lower chain runs from the least point to the greatest, and the upper one back.
    let mut corners = Buf::new();
    extend_chain(&mut corners, &sorted)?;
    sorted.reverse();
    extend_chain(&mut corners, &sorted)?;
    // Each chain leaves out its last corner, so a lone point is in neither.
    let corners = if sorted.len() == 1 { &sorted } else { &corners };
    Buf::collect(corners.iter().map(|corner| corner.1))
}

/// Appends the chain that turns left along the points, without its last corner.
#[inline(never)]
fn extend_chain(corners: &mut Buf<Corner>, points: &[Corner]) -> Result<(), NoRoom> {
    let start = corners.len();
    for &next in points {
        // A corner at which the chain would go straight on or turn right is inside the hull.
        while let [.., a, b] = corners[start..]
            && orient(a.0, b.0, next.0) <= 0
        {
            corners.pop();
        }
        corners.push(next)?;
    }
    // The other chain starts with the last corner.
    corners.pop();
    Ok(())
}

/// As [`by_sorting`], in O(n). It is sure to succeed only on a simple polygon, and never gives a
/// wrong hull.
#[inline(never)]
pub(super) fn of_simple_polygon(points: &[Point]) -> Result<Option<Buf<u32>>, NoRoom> {
    let Some(mut indices) = melkman(points)? else { return Ok(None) };
    let ring = gather(points, &indices)?;
    // The claim may have been false, so the result must be shown to be the hull.
    let is_hull = is_convex(&ring) && holds_all(&ring, &mut indices, points)?;
    Ok(is_hull.then_some(indices))
}

/// The indices of the corners, from the least. Nothing if the points are on one line.
#[inline(never)]
fn melkman(points: &[Point]) -> Result<Option<Buf<u32>>, NoRoom> {
    // Step 1: the first triangle is the two ends of the run of collinear points that the polygon
    // starts with, and the point after that run.
    let Some(&first) = points.first() else { return Ok(None) };
    let second = points.iter().copied().find(|&point| point != first).unwrap_or(first);
    let Some(third) = points.iter().position(|&point| side(first, second, point) != 0) else {
        return Ok(None);
    };
    let at = |index: u32| points[index as usize];
    let mut ends = [0, 0];
    for (index, &point) in (0..).zip(&points[..third]) {
        ends[0] = if point < at(ends[0]) { index } else { ends[0] };
        ends[1] = if point < at(ends[1]) { ends[1] } else { index };
    }
    if side(at(ends[0]), at(ends[1]), points[third]) < 0 {
        ends.reverse();
    }
    // Step 2: add the points in order. The hull is `deque[low..=high]`, with the latest corner at
    // both ends.
    let mut deque = Buf::filled(third as u32, 2 * points.len() + 4)?;
    let (mut low, mut high) = (points.len(), points.len() + 3);
    deque[low + 1..high].copy_from_slice(&ends);
    for (index, &point) in (0..).zip(points).skip(third + 1) {
        let beside =
            |deque: &[u32], edge: usize| orient(at(deque[edge]), at(deque[edge + 1]), point);
        // A simple polygon can leave the hull only through the two edges at the latest corner.
        // So a point that is inside those is inside the hull.
        let (mut at_low, mut at_high) = (beside(&deque, low), beside(&deque, high - 1));
        if at_low >= 0 && at_high >= 0 {
            continue;
        }
        // Otherwise it hides corners at both ends of the deque, and becomes the latest corner.
        while high - low > 1 && at_high <= 0 {
            high -= 1;
            at_high = beside(&deque, high - 1);
        }
        while high - low > 1 && at_low <= 0 {
            low += 1;
            at_low = beside(&deque, low);
        }
        (low, high) = (low - 1, high + 1);
        (deque[low], deque[high]) = (index, index);
    }
    // Step 3: cut the ring open at its least corner.
    let ring = &deque[low..high];
    let least = (1..ring.len())
        .fold(0, |least, new| if at(ring[new]) < at(ring[least]) { new } else { least });
    let mut indices = Buf::with_capacity(ring.len())?;
    indices.extend_from_slice(&ring[least..])?;
    indices.extend_from_slice(&ring[..least])?;
    Ok(Some(indices))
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
