//! Convex quadrilaterals that certainly enclose a few points or a run of segments.

use super::Segment;
use super::distance::{advance, cross, direction, dot, offset, size, times};
use super::set::bounds_of;
use crate::base::Sort;
use crate::geom::{Bounds, Point, greater, lesser, orient};

/// Four corners, anticlockwise. Neighbours may coincide.
pub(super) type Quad = [Point; 4];

/// The most points that [`tight_quad`] takes.
pub(super) const MOST_POINTS: usize = 32;

/// Twice the area, rounded.
pub(super) fn double_area([a, b, c, d]: Quad) -> f64 {
    cross(offset(a, c), offset(b, d))
}

/// A rectangle round the segments that is turned to follow them, as in Ballard's strip trees. O(n).
#[inline(never)]
pub(super) fn strip(segments: &[Segment]) -> Quad {
    // The strip runs between the two ends that are extreme along the longer side of the box.
    let bounds = bounds_of(segments);
    let ends =
        || (0..2 * segments.len()).map(|at| [segments[at / 2].a, segments[at / 2].b][at % 2]);
    let extent = offset(bounds.min, bounds.max);
    let level = |point: Point| if extent.x > extent.y { point.x } else { point.y };
    let [first, last] = [bounds.min, bounds.max]
        .map(|side| ends().find(|&end| level(end) == level(side)).unwrap_or(side));
    if size(extent) < 1e-100 {
        return bounds.corners();
    }
    let ahead = direction(first, last);
    // Take the box of the ends in a frame that is turned that way, and turn its corners back.
    let turned =
        Bounds::of(ends().map(|end| {
            Point::new(dot(ahead, offset(first, end)), cross(ahead, offset(first, end)))
        }));
    // The margin is thousands of times what the turn there and back can lose to rounding.
    let corners = turned.widened(bounds.magnitude() * 1e-11).corners();
    corners.map(|corner| {
        advance(advance(first, ahead, corner.x), Point::new(-ahead.y, ahead.x), corner.y)
    })
}

/// A small quadrilateral round the points. If `hub` is a corner of their hull, it stays one.
///
/// It takes their convex hull, and then removes one side at a time by prolonging its two neighbours
/// until they meet. The new corner is rounded, so the hull is taken again, exactly, with that corner
/// added. The polygon therefore only ever grows.
#[inline(never)]
pub(super) fn tight_quad(points: &[Point], hub: Option<Point>) -> Quad {
    let bounds = Bounds::of(points.iter().copied());
    let (mut corners, mut count) = ([Point::default(); MOST_POINTS + 1], points.len());
    corners[..count].copy_from_slice(points);
    count = convex_hull(&mut corners[..count]);
    let mut margin = bounds.magnitude() * 4e-15;
    for _ in 0..2 * MOST_POINTS {
        if count <= 4 {
            return std::array::from_fn(|index| corners[index.min(count - 1)]);
        }
        // A polygon that cannot be simplified further falls back to the box.
        let Some(corner) =
            cheapest_new_corner(&corners[..count], hub, margin).filter(|_| count <= MOST_POINTS)
        else {
            break;
        };
        corners[count] = corner;
        let fewer = convex_hull(&mut corners[..=count]);
        if fewer >= count {
            // Rounding left the corner short of a side that it should have hidden.
            margin *= 4.0;
        }
        count = fewer;
    }
    bounds.corners()
}

/// The point that replaces a side of a convex polygon at the least cost in area, moved a little outwards.
fn cheapest_new_corner(hull: &[Point], hub: Option<Point>, margin: f64) -> Option<Point> {
    let mut best = (f64::INFINITY, None);
    for index in 0..hull.len() {
        // The side from b to c would go, and the sides before and after it be prolonged.
        let [a, b, c, d] = [0, 1, 2, 3].map(|step| hull[(index + step) % hull.len()]);
        let (before, side, after) = (offset(a, b), offset(b, c), offset(c, d));
        let (turn, middle) = (cross(before, after), advance(b, side, 0.5));
        let corner = match turn > 1e-9 * size(before) * size(after) {
            // A side at the hub must stay, or the hub would be a corner no longer.
            _ if hub == Some(b) || hub == Some(c) => continue,
            true => advance(b, before, greater(cross(side, after), 0.0) / turn),
            // All three sides are nearly in line.
            false if dot(before, after) > 0.0 && dot(before, side) > 0.0 => middle,
            // The neighbours never meet.
            false => continue,
        };
        // The cost is twice the area of the triangle that is added.
        let cost = cross(offset(b, corner), side);
        if cost < best.0 && size(corner) < 1e110 {
            let outwards = direction(b, c);
            let corner = advance(corner, offset(middle, corner), 1e-6);
            let push = margin + 1e-9 * lesser(size(side), size(times(offset(a, d), 0.5)));
            best = (cost, Some(advance(corner, Point::new(outwards.y, -outwards.x), push)));
        }
    }
    best.1
}

/// Andrew's monotone chain. Leaves the hull's corners at the front, anticlockwise, and counts them.
#[inline(never)]
fn convex_hull(points: &mut [Point]) -> usize {
    points.quicksort_by(Point::order);
    let (mut hull, mut count) = ([Point::default(); 2 * MOST_POINTS + 2], 0);
    let last = points.len() - 1;
    // The lower chain from left to right, then the upper one back, which must leave the lower alone.
    let mut kept = 1;
    for step in 0..=2 * last {
        let point = points[last - step.abs_diff(last)];
        // Drop each corner at which the chain would not turn left.
        while count > kept && orient(hull[count - 2], hull[count - 1], point) <= 0 {
            count -= 1;
        }
        if count == 0 || hull[count - 1] != point {
            (hull[count], count) = (point, count + 1);
        }
        kept = if step == last { count } else { kept };
    }
    // The first corner has come round again.
    let count = (count - 1).max(1);
    points[..count].copy_from_slice(&hull[..count]);
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_encloses(quad: Quad, points: &[Point]) {
        for side in 0..4 {
            let is_inside = |&point: &Point| orient(quad[side], quad[(side + 1) % 4], point) >= 0;
            assert!(points.iter().chain(&quad).all(is_inside), "{quad:?} round {points:?}");
        }
        let bounds = Bounds::of(quad);
        assert!(points.iter().all(|&point| bounds.contains(point)), "{quad:?} round {points:?}");
    }

    #[test]
    fn quadrilaterals_are_convex_and_enclose_their_points() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..1500 {
            let (shift, width) = ([0.0, 1e9][round % 2], [1.0, 1e-9, 0.0][round % 3]);
            let point = |_| {
                let along = if round % 5 == 0 { f64::from(rng.u8(0..3)) } else { rng.f64() };
                Point::new(shift + along, 0.3 * along + width * f64::from(rng.u8(0..4)))
            };
            let points: Vec<_> = (0..2 + round % 16 * 2).map(point).collect();
            assert_encloses(tight_quad(&points, Some(points[0])), &points);
            let segments: Vec<_> =
                points.chunks(2).map(|ends| Segment::new(ends[0], ends[1], 0)).collect();
            assert_encloses(strip(&segments), &points);
        }
    }
}
