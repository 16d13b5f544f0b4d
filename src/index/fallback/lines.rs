//! The edges of the faces at fault, merged where they coincide, and how two of them lie within a slab.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::Range;

use crate::base::{Buf, NoRoom, Sort, hooks, plain};
use crate::geom::{DETERMINANT_ERROR, UNDERFLOW_ERROR};
use crate::geom::{Point, Shape, Winding, compare_heights, nudged, orient, turn_between};

/// A segment whose `from` is not after its `to`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[repr(C, align(32))]
pub(super) struct Line {
    pub from: Point,
    pub to: Point,
}

plain!(Line { from, to });

/// The part of the plane between two vertical walls, each through a point.
#[derive(Clone, Copy)]
pub(super) struct Slab {
    pub left: Point,
    pub right: Point,
}

/// How a line lies within a slab, against one that spans it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Below,
    Above,
    /// It spans the slab too, and in the same place.
    Along,
    /// It crosses or touches.
    Meeting,
}

impl Line {
    /// Whether the point is on the line, and whether (x + ε, y + ε²) is over it.
    #[inline]
    pub fn place(&self, point: Point) -> (bool, bool) {
        let Self { from, to } = *self;
        let (left, right) =
            ((from.x - point.x) * (to.y - point.y), (from.y - point.y) * (to.x - point.x));
        let error = DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR;
        // A point beside the line is not over it, and one strictly between its ends is where the filter
        // says. Which of those holds cannot be predicted, so only the rare doubt takes a branch.
        let is_beside = (point.x < from.x) | (point.x > to.x);
        let is_between = (from.x < point.x) & (point.x < to.x);
        hooks::step();
        if select_unpredictable(is_between, (left - right).abs() > error, is_beside) {
            return (false, is_between & (left > right));
        }
        self.place_exactly(point)
    }

    #[cold]
    #[inline(never)]
    fn place_exactly(&self, point: Point) -> (bool, bool) {
        if point < self.from || point > self.to {
            return (false, false);
        }
        let side = orient(self.from, self.to, point);
        // The nudge takes a point at the right end past the line.
        (side == 0, point != self.to && nudged(side, self.from, self.to) > 0)
    }

    /// Adds `rise` to a winding number if the query is over the line.
    #[inline]
    pub fn add_to(&self, winding: &mut Winding, rise: i32, query: Point) {
        let (is_on, is_over) = self.place(query);
        winding.on_edge |= is_on;
        winding.number = winding.number.wrapping_add(rise & -i32::from(is_over));
    }

    /// Whether two lines meet in one point that is inside both.
    #[inline(never)]
    pub fn crosses(&self, other: &Self) -> bool {
        // They cross if the ends of each are strictly on opposite sides of the other.
        let parts = |a: &Self, b: &Self| a.side(b.from) * a.side(b.to) < 0;
        self.from.x <= other.to.x
            && other.from.x <= self.to.x
            && parts(self, other)
            && parts(other, self)
    }

    #[inline]
    pub fn spans(&self, slab: &Slab) -> bool {
        self.from <= slab.left && self.to >= slab.right
    }

    /// [`Self::side_inlined`] where the time does not matter.
    #[inline(never)]
    fn side(&self, point: Point) -> i32 {
        self.side_inlined(point)
    }

    /// 1 if the point is over the straight line through this one, -1 if under it, and 0 if on it.
    #[inline(always)]
    fn side_inlined(&self, point: Point) -> i32 {
        // A shared vertex is common, and would defeat the filter.
        if point == self.from || point == self.to { 0 } else { orient(self.from, self.to, point) }
    }

    /// `self` spans the slab, and `other` reaches into it.
    #[inline(never)]
    pub fn position_of(&self, other: &Self, slab: &Slab) -> Position {
        let (start, end) = (self.side_inlined(other.from), self.side_inlined(other.to));
        let side = match (start, end) {
            // Both ends of `other` are on the straight line through `self`, or on one side of it.
            (0, 0) if other.spans(slab) => return Position::Along,
            _ if start == end => start,
            // One end is on it, which matters only if that end is within the slab.
            (0, _) if other.from <= slab.left => end,
            (_, 0) if other.to >= slab.right => start,
            (0, _) | (_, 0) => 0,
            _ => match (other.side(self.from), other.side(self.to)) {
                // The lines meet outside `self`, so outside the slab.
                (first, last) if first * last >= 0 => -(first + last).signum(),
                // They do cross: before the slab, after it, or within it.
                _ if self.order_crossing(other, end, slab.left).is_le() => end,
                _ if self.order_crossing(other, end, slab.right).is_ge() => start,
                _ => 0,
            },
        };
        [Position::Below, Position::Meeting, Position::Above][(side + 1) as usize]
    }

    /// Orders the crossing of two lines against a finite wall within the reach of `self`. `other`
    /// ends on the side `end` of `self`.
    fn order_crossing(&self, other: &Self, end: i32, wall: Point) -> Ordering {
        // If the crossing has the wall's x, a line that is not upright says whether it is above or
        // below.
        let (upright, slanted) =
            if self.from.x == self.to.x { (self, other) } else { (other, self) };
        // Past the crossing, `other` is on the side `end`, so the heights at the wall give the order.
        let by_x = match upright.from.x == upright.to.x {
            true => upright.from.x.partial_cmp(&wall.x).unwrap_or(Ordering::Equal),
            false => {
                let heights = compare_heights([other.from, other.to], [self.from, self.to], wall.x);
                0.cmp(&(heights * end))
            }
        };
        by_x.then_with(|| 0.cmp(&slanted.side(wall)))
    }

    /// A total order of lines of some length, in which those on one straight line are equal.
    #[inline(never)]
    pub fn order_of_carriers(&self, other: &Self) -> Ordering {
        // A sort compares each line with itself or its copy, which only exact arithmetic could settle.
        if self == other {
            return Ordering::Equal;
        }
        // Go by direction first, and among parallel lines by height.
        let turn = turn_between([self.from, self.to], [other.from, other.to]);
        0.cmp(&turn).then_with(|| 0.cmp(&self.side(other.from)))
    }
}

/// `a < b` without a branch, which would be mispredicted half of the time.
#[inline]
pub(super) fn is_before(a: Point, b: Point) -> bool {
    (a.x < b.x) | ((a.x == b.x) & (a.y < b.y))
}

/// The point of some rank in lexicographic order. The others are left in any order.
#[inline(never)]
pub(super) fn select_point(points: &mut [Point], rank: usize) -> Point {
    points.select_by(rank, |&a, &b| is_before(b, a).cmp(&is_before(a, b)))
}

/// How much greater a face's winding number is above a line than below it.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub face: u32,
    pub rise: i32,
}

#[inline(never)]
fn order_of_ends([a, b]: &[Point; 2], [c, d]: &[Point; 2]) -> Ordering {
    a.order(c).then_with(|| b.order(d))
}

/// Lines, each with one term for every face that has an edge along it, lowest face first.
pub(super) struct Lines {
    pub lines: Buf<Line>,
    /// Where each line's terms end.
    ends: Buf<usize>,
    terms: Buf<Term>,
}

impl Lines {
    #[inline(never)]
    pub fn new(shape: &Shape, faces: &[u32]) -> Result<Self, NoRoom> {
        let mut edges: Buf<([Point; 2], Term)> = Buf::new();
        for &face in faces {
            for ring in shape.face_rings(face) {
                // An edge of no length matters only if its ring has no other.
                for (index, edge) in shape.ring_edges(ring).enumerate() {
                    if edge.from != edge.to || index == 0 {
                        edges.push(match edge.from < edge.to {
                            true => ([edge.from, edge.to], Term { face, rise: 1 }),
                            false => ([edge.to, edge.from], Term { face, rise: -1 }),
                        })?;
                    }
                }
            }
        }
        // Edges with the same two ends become one line.
        edges.quicksort_by(|a, b| order_of_ends(&a.0, &b.0));
        let mut lines = Self { lines: Buf::new(), ends: Buf::new(), terms: Buf::new() };
        lines.terms.reserve(edges.len())?;
        for copies in edges.chunk_by(|a, b| a.0 == b.0) {
            lines.terms.extend(copies.iter().map(|&(_, term)| term))?;
            let [from, to] = copies[0].0;
            lines.close(Line { from, to })?;
        }
        Ok(lines)
    }

    fn span(&self, line: usize) -> Range<usize> {
        line.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[line]
    }

    #[inline(never)]
    pub fn terms(&self, line: u32) -> &[Term] {
        &self.terms[self.span(line as usize)]
    }

    /// A new line that stands for several that run along one another throughout some slab.
    #[inline(never)]
    pub fn merge(&mut self, members: &[u32]) -> Result<u32, NoRoom> {
        // Within the slab the members are all in one place, so any of them can stand for the rest.
        for &member in members {
            for term in self.span(member as usize) {
                self.terms.push(self.terms[term])?;
            }
        }
        self.close(self.lines[members[0] as usize])
    }

    /// Adds a line with the terms that no line has yet, summed face by face.
    #[inline(never)]
    fn close(&mut self, line: Line) -> Result<u32, NoRoom> {
        let start = self.ends.last().copied().unwrap_or(0);
        // Sorting brings the terms of a face together. One that sums to 0 is kept, since its face
        // still touches the line.
        self.terms[start..].quicksort_by_key(|term| term.face);
        let mut last = start;
        for index in start + 1..self.terms.len() {
            let term = self.terms[index];
            if term.face == self.terms[last].face {
                self.terms[last].rise += term.rise;
            } else {
                last += 1;
                self.terms[last] = term;
            }
        }
        self.terms.truncate(last + 1);
        self.ends.push(last + 1)?;
        self.lines.push(line)?;
        i32::try_from(self.lines.len() - 1).map(i32::cast_unsigned).or(Err(NoRoom::TooLarge))
    }
}
