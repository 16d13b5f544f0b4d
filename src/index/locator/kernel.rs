//! A point strictly inside a polygon's kernel, in expected linear time.
//!
//! Four exact linear programs (Seidel, "Small-dimensional linear programming and convex hulls made
//! easy", 1991) find the kernel's two ends and its furthest corner on each side of the chord
//! between them. The mean of those corners is inside it, which is then verified after rounding.

use super::ring::{blame, wrapped};
use crate::base::{Buf, Random, Result};
use crate::geom::exact::{self, Rounded, difference, product};
use crate::geom::{
    Bounds, NONE, Point, UNDERFLOW_ERROR, compare_along, cross_terms, orient, sign_beyond,
    turn_between,
};

/// The sum of two products of `K` factors.
type Terms<const K: usize> = [[f64; K]; 2];

/// The closed half-plane to the left of an edge.
#[derive(Clone, Copy)]
struct Side {
    ends: [Point; 2],
    /// Where the edge starts in the ring; `NONE` for a side of the bounding box.
    vertex: u32,
}

impl Side {
    /// The terms of a, b and c, where the half-plane is ax + by + c >= 0.
    fn coefficients(&self) -> (Terms<1>, Terms<1>, Terms<2>) {
        let [p, q] = self.ends;
        (difference(p.y, q.y), difference(q.x, p.x), [[p.x, q.y], [-p.y, q.x]])
    }

    #[inline(never)]
    fn turn_to(&self, other: &Self) -> i32 {
        turn_between(self.ends, other.ends)
    }

    /// 1 if the point is inside, 0 if it is on the line, and -1 if it is outside.
    #[inline(never)]
    fn side_of(&self, point: Point) -> i32 {
        orient(self.ends[0], self.ends[1], point)
    }

    /// Whether the crossing of two lines is outside the half-plane. The first turns left into the
    /// second.
    #[inline(never)]
    fn excludes(&self, [first, second]: [&Self; 2]) -> bool {
        // This is the sign of the determinant of the three lines. The filter measures from a point on
        // the first line, which leaves two of its three terms.
        let origin = first.ends[0];
        let cross = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
            let (left, right) = ((b.x - a.x) * (d.y - c.y), (b.y - a.y) * (d.x - c.x));
            (left - right, left.abs() + right.abs() + UNDERFLOW_ERROR / f64::EPSILON)
        };
        let offset = |side: &Self| cross(side.ends, [side.ends[0], origin]);
        let (a, b) = (offset(self), cross(first.ends, second.ends));
        let (c, d) = (offset(second), cross(self.ends, first.ends));
        let error = 8.0 * f64::EPSILON * (a.1 * b.1 + c.1 * d.1) + UNDERFLOW_ERROR;
        let sign = sign_beyond(a.0 * b.0 + c.0 * d.0, error).unwrap_or_else(|| {
            let terms = |row: &Self, next: &Self, last: &Self| {
                product(cross_terms(next.ends, last.ends), row.coefficients().2)
            };
            let two_rows = terms(self, first, second).chain(terms(first, second, self));
            exact::sign_of_sum::<4>(two_rows.chain(terms(second, self, first)))
        });
        sign < 0
    }
}

/// Where two lines that are not parallel cross, to within a few ulps.
fn crossing([first, second]: [&Side; 2]) -> Point {
    let ((a1, b1, c1), (a2, b2, c2)) = (first.coefficients(), second.coefficients());
    // Cramer's rule, with each determinant summed exactly and rounded once.
    let divisor = Rounded::sum(cross_terms(first.ends, second.ends));
    Point::new(minor(b1, c2, b2, c1).over(divisor), minor(a2, c1, a1, c2).over(divisor))
}

/// pc - qd.
#[inline(never)]
fn minor(p: Terms<1>, c: Terms<2>, q: Terms<1>, d: Terms<2>) -> Rounded {
    Rounded::sum::<3>(product(p, c).chain(product(q.map(|[term]| [-term]), d)))
}

/// The kernel's furthest corner in a direction, or the side at which the kernel became empty. The
/// first four sides are the bounding box, anticlockwise from the bottom.
#[inline(never)]
fn furthest(sides: &[Side], direction: Point) -> Result<Point, u32> {
    // The optimum starts at the box's corner, and moves only when a half-plane cuts it off.
    let quarter = match (direction.x > 0.0, direction.y > 0.0) {
        (true, false) => 0,
        (true, true) => 1,
        (false, true) => 2,
        (false, false) => 3,
    };
    let mut corner = [&sides[quarter], &sides[(quarter + 1) % 4]];
    for (index, line) in sides.iter().enumerate().skip(4) {
        if !line.excludes(corner) {
            continue;
        }
        // The new optimum is on this line, at one end of the stretch that the others leave.
        let (mut start, mut end) = (None, None);
        for other in &sides[..index] {
            // A side that turns left from this one ends the stretch, and one that turns right starts
            // it. A parallel one leaves all of the line or none.
            match line.turn_to(other) {
                0 if other.side_of(line.ends[0]) < 0 => {
                    return Err(line.vertex);
                }
                1 if end.is_none_or(|end| other.excludes([line, end])) => end = Some(other),
                -1 if start.is_none_or(|start| other.excludes([start, line])) => {
                    start = Some(other)
                }
                _ => {}
            }
        }
        let stretch = start.zip(end).filter(|(start, end)| !start.excludes([line, end]));
        let (start, end) = stretch.ok_or(line.vertex)?;
        let is_onward = compare_along(direction, line.ends[0], line.ends[1]) > 0;
        corner = if is_onward { [line, end] } else { [start, line] };
    }
    Ok(crossing(corner))
}

/// The first half-plane that the point is not strictly inside.
#[inline(never)]
fn first_not_holding(sides: &[Side], point: Point) -> Option<&Side> {
    sides.iter().find(|side| side.side_of(point) <= 0)
}

/// The ring has some area, and `way` is 1 if it runs anticlockwise and -1 if not.
#[inline(never)]
pub(super) fn inner_point(ring: &[Point], way: i32) -> Result<Point> {
    // Step 1: the box keeps the programs bounded, and a random order of the edges after it makes the
    // expected time linear.
    let (mut sides, frame) =
        (Buf::with_capacity(ring.len() + 4)?, Bounds::of(ring.iter().copied()).corners());
    for index in 0..ring.len() + 4 {
        let (from, to, vertex) = match index.checked_sub(4) {
            None => (frame[index], frame[(index + 1) % 4], NONE),
            Some(first) => (ring[first], wrapped(ring, first + 1), first as u32),
        };
        let ends = if way > 0 || vertex == NONE { [from, to] } else { [to, from] };
        if from != to || vertex == NONE {
            sides.push(Side { ends, vertex })?;
        }
    }
    Random::default().shuffle(&mut sides[4..]);
    let corner = |x: f64, y: f64| furthest(&sides, Point::new(x, y));
    // Step 2: find the kernel's two ends, and its furthest corners across the chord between them.
    let four_corners = || {
        let (left, right) = (corner(-1.0, 0.0)?, corner(1.0, 0.0)?);
        let (run, rise) = (right.x / 2.0 - left.x / 2.0, right.y / 2.0 - left.y / 2.0);
        Ok([left, right, corner(-rise, run)?, corner(rise, -run)?])
    };
    let [left, right, top, bottom] = four_corners().map_err(|vertex: u32| {
        let message =
            "the polygon is not star-shaped: with the edge from vertex {} its kernel is empty";
        blame(message, ring, vertex as usize)
    })?;
    let mean =
        |of: fn(Point) -> f64| of(left).midpoint(of(right)).midpoint(of(top).midpoint(of(bottom)));
    let (x, y) = (mean(|point| point.x), mean(|point| point.y));

    // Step 3: verify their mean. In a kernel a few ulps wide, it may round to the outside where a
    // neighbour does not.
    let beside =
        |value: f64| [value, value.next_down().max(f64::MIN), value.next_up().min(f64::MAX)];
    let (xs, ys, mut fault) = (beside(x), beside(y), 0);
    for point in (0..9).map(|index| Point::new(xs[index / 3], ys[index % 3])) {
        match first_not_holding(&sides[4..], point) {
            Some(side) => fault = side.vertex as usize,
            None => return Ok(point),
        }
    }
    Err(blame("the edge from vertex {} leaves the kernel too thin to hold a point", ring, fault))
}
