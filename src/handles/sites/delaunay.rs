//! The Delaunay triangulation, by divide and conquer (Guibas and Stolfi, 1985) with cuts along
//! alternating axes (Dwyer, 1987). O(n log n) at worst, and exact for all finite doubles.
//!
//! Of four sites on one circle, the one of lowest index counts as a little nearer to everything. So
//! that site is a neighbour of all the others on its circle, and wins their ties.

use std::cmp::Ordering;

use crate::base::{Buf, Groups, NoRoom, Sort};
use crate::geom::circles::in_circle;
use crate::geom::{NONE, Point, orient};

/// A point and its index.
pub(super) type Site = (Point, u32);

/// One direction of an edge. Half `h ^ 1` is the other.
#[derive(Clone, Copy)]
struct Half {
    /// `NONE` if the edge has been deleted.
    origin: u32,
    /// The next half round the origin, anticlockwise and clockwise.
    around: [u32; 2],
}

const ANTICLOCKWISE: usize = 0;
const CLOCKWISE: usize = 1;

struct Builder<'a> {
    sites: &'a mut [Site],
    halves: Buf<Half>,
    /// A deleted edge, which links to the next.
    free: u32,
}

/// Reorders distinct sites so that neighbours are close in memory, and gives each one's neighbours
/// anticlockwise.
pub(super) fn triangulate(sites: &mut [Site]) -> Result<Groups<u32>, NoRoom> {
    let count = sites.len();
    let mut builder = Builder { sites, halves: Buf::with_capacity(6 * count)?, free: NONE };
    if count > 1 {
        builder.build(0..count, false)?;
    }
    let halves = &builder.halves;
    let mut firsts = Buf::filled(NONE, count)?;
    for (half, Half { origin, .. }) in (0..).zip(halves).filter(|(_, half)| half.origin != NONE) {
        firsts[*origin as usize] = half;
    }
    let spokes = firsts.iter().filter(|&&first| first != NONE).flat_map(|&first| {
        let next = move |&half: &u32| {
            Some(halves[half as usize].around[ANTICLOCKWISE]).filter(|&next| next != first)
        };
        std::iter::successors(Some(first), next)
    });
    Groups::new(count, spokes.map(|half| (builder.origin(half), builder.origin(half ^ 1))))
}

/// By x and then y, or the same after a quarter turn.
fn order(a: Point, b: Point, is_turned: bool) -> Ordering {
    let turned = |point: Point| if is_turned { Point::new(point.y, -point.x) } else { point };
    turned(a).order(&turned(b))
}

impl Builder<'_> {
    fn origin(&self, half: u32) -> u32 {
        self.halves[half as usize].origin
    }

    fn start(&self, half: u32) -> Point {
        self.sites[self.origin(half) as usize].0
    }

    fn around(&self, half: u32, way: usize) -> u32 {
        self.halves[half as usize].around[way]
    }

    /// The side of a half that another's origin is on.
    fn side(&self, half: u32, other: u32) -> i32 {
        orient(self.start(half), self.start(half ^ 1), self.start(other))
    }

    /// Adds an edge, each end of which comes just anticlockwise of a half there, or stands alone.
    fn add(&mut self, ends: [(u32, Option<u32>); 2]) -> Result<u32, NoRoom> {
        let mut edge = self.free;
        if edge == NONE {
            edge = self.halves.len() as u32;
            self.halves.extend([Half { origin: NONE, around: [NONE; 2] }; 2])?;
        } else {
            self.free = self.around(edge, 0);
        }
        for (half, (origin, before)) in (edge..).zip(ends) {
            let around =
                before.map_or([half; 2], |before| [self.around(before, ANTICLOCKWISE), before]);
            self.halves[half as usize] = Half { origin, around };
            self.halves[around[0] as usize].around[CLOCKWISE] = half;
            self.halves[around[1] as usize].around[ANTICLOCKWISE] = half;
        }
        Ok(edge)
    }

    fn join(&mut self, before: [u32; 2]) -> Result<u32, NoRoom> {
        self.add(before.map(|half| (self.origin(half), Some(half))))
    }

    fn delete(&mut self, edge: u32) {
        for half in [edge, edge ^ 1] {
            let [after, before] = self.halves[half as usize].around;
            self.halves[after as usize].around[CLOCKWISE] = before;
            self.halves[before as usize].around[ANTICLOCKWISE] = after;
            self.halves[half as usize].origin = NONE;
        }
        self.halves[edge as usize & !1].around[0] = self.free;
        self.free = edge & !1;
    }

    /// Gives a half of the hull that has the outside on its right. It recurses log n deep.
    fn build(&mut self, range: std::ops::Range<usize>, is_turned: bool) -> Result<u32, NoRoom> {
        let (first, sites) = (range.start as u32, &mut self.sites[range.clone()]);
        if sites.len() <= 3 {
            sites.quicksort_by(|a, b| a.0.order(&b.0));
            let a = self.add([(first, None), (first + 1, None)])?;
            if range.len() == 2 {
                return Ok(a);
            }
            let b = self.add([(first + 1, Some(a ^ 1)), (first + 2, None)])?;
            return match self.side(a, b ^ 1) {
                0 => Ok(a),
                turn => self.join([b ^ 1, a]).map(|_| if turn > 0 { a } else { a ^ 1 }),
            };
        }
        sites.select_by(range.len() / 2, |a, b| order(a.0, b.0, is_turned));
        let middle = range.start + range.len() / 2;
        let left = self.build(range.start..middle, !is_turned)?;
        let right = self.build(middle..range.end, !is_turned)?;
        let (left, right) = (
            self.outermost(left, is_turned, Ordering::Greater),
            self.outermost(right, is_turned, Ordering::Less),
        );
        self.merge(self.around(left, CLOCKWISE), right)
    }

    /// The half of a hull that leaves its greatest or its least site.
    fn outermost(&self, first: u32, is_turned: bool, wanted: Ordering) -> u32 {
        let (mut best, mut half) = (first, self.around(first ^ 1, ANTICLOCKWISE));
        while half != first {
            if order(self.start(half), self.start(best), is_turned) == wanted {
                best = half;
            }
            half = self.around(half ^ 1, ANTICLOCKWISE);
        }
        best
    }

    /// `left` runs clockwise round its hull, and `right` anticlockwise round its own, from the two
    /// sites nearest the cut. Gives their lower common tangent.
    fn merge(&mut self, mut left: u32, mut right: u32) -> Result<u32, NoRoom> {
        loop {
            if self.side(left, right) > 0 {
                left = self.around(left ^ 1, CLOCKWISE);
            } else if self.side(right, left) < 0 {
                right = self.around(right ^ 1, ANTICLOCKWISE);
            } else {
                break;
            }
        }
        let tangent = self.join([left, self.around(right, CLOCKWISE)])?;
        let mut base = tangent;
        loop {
            let (left, right) =
                (self.candidate(base, ANTICLOCKWISE), self.candidate(base, CLOCKWISE));
            let is_right_better =
                |left: u32, right: u32| self.is_inside([base, base ^ 1, left ^ 1, right ^ 1]);
            base = match (left, right) {
                (None, None) => return Ok(tangent),
                (_, Some(right)) if left.is_none_or(|left| is_right_better(left, right)) => {
                    self.join([base, self.around(right ^ 1, CLOCKWISE)])?
                }
                (left, _) => {
                    self.join([left.unwrap_or(NONE) ^ 1, self.around(base ^ 1, CLOCKWISE)])?
                }
            };
        }
    }

    /// The edge from one end of the base to the next site on that side, once the edges that the
    /// merge spoils there are deleted.
    fn candidate(&mut self, base: u32, way: usize) -> Option<u32> {
        let end = base ^ way as u32;
        let mut half = self.around(end, way);
        if self.side(base, half ^ 1) <= 0 {
            return None;
        }
        loop {
            let next = self.around(half, way);
            if next == end
                || !self.is_inside([base, base ^ 1, half ^ 1, next ^ 1])
                || self.side(base, next ^ 1) <= 0
            {
                return Some(half);
            }
            self.delete(half);
            half = next;
        }
    }

    /// Whether the origin of the last half is inside the circle through those of the others, which
    /// are anticlockwise.
    fn is_inside(&self, halves: [u32; 4]) -> bool {
        let [a, b, c, d] = halves.map(|half| self.sites[self.origin(half) as usize]);
        match in_circle(a.0, b.0, c.0, d.0) {
            0 => {
                let others =
                    [(a.1, [c, b, d]), (b.1, [a, c, d]), (c.1, [b, a, d]), (d.1, [a, b, c])];
                let lowest = others.into_iter().min_by_key(|&(index, _)| index);
                lowest.is_some_and(|(_, [p, q, r])| orient(p.0, q.0, r.0) > 0)
            }
            sign => sign > 0,
        }
    }
}
