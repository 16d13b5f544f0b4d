//! Follows one edge from its start to its end, and says exactly what a set holds of each piece.
//!
//! ```text
//!                   left
//!   a ------------x========x------------ b      x is a cut, where another edge meets this one.
//!                   right                       = is the open piece from one cut to the next.
//! ```
//!
//! A cut is not a pair of doubles, so it is kept as the line that makes it. The winding number
//! beside a piece is the sum of the edges that cross the edge's whole line before that piece.

use std::cmp::Ordering;

use super::outline::Outline;
use crate::geom::exact::{self, Rounded, product};
use crate::geom::{Point, UNDERFLOW_ERROR, orient, orient_terms, sign_beyond};
use crate::index::edges::Segment;

/// A place on the edge's line: where the line through these two points crosses it, going from its
/// right to its left.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cut(Point, Point);

/// What a set holds at a cut and just after it.
#[derive(Clone, Copy)]
pub(super) struct Cover {
    pub cut: bool,
    pub piece: bool,
    /// The points just beside the piece.
    pub left: bool,
    pub right: bool,
}

impl Cover {
    /// All that is known of a set on one of its own edges.
    pub const OWN_EDGE: Self = Self { cut: true, piece: true, left: false, right: false };

    pub fn all(holds: bool) -> Self {
        Self { cut: holds, piece: holds, left: holds, right: holds }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            cut: self.cut & other.cut,
            piece: self.piece & other.piece,
            left: self.left & other.left,
            right: self.right & other.right,
        }
    }

    pub fn complement(self) -> Self {
        Self { cut: !self.cut, piece: !self.piece, left: !self.left, right: !self.right }
    }

    pub fn any(self) -> bool {
        self.cut | self.piece | self.left | self.right
    }
}

pub(super) struct Trace {
    edge: Segment,
    /// A second point of the line: the edge's end, unless the edge is only a point.
    towards: Point,
}

impl Trace {
    pub fn new(edge: Segment) -> Self {
        let Point { x, y } = edge.a;
        // A point has no line of its own, so it is given a level one.
        let elsewhere = Point::new(if x == 0.0 { 1.0 } else { 0.0 }, y);
        Self { edge, towards: if edge.a == edge.b { elsewhere } else { edge.b } }
    }

    pub fn ends(&self) -> [Cut; 2] {
        [self.edge.a, self.edge.b].map(|end| self.cut_at(end))
    }

    /// The cut at a point of the line.
    #[inline(never)]
    fn cut_at(&self, Point { x, y }: Point) -> Cut {
        let (a, b) = (self.edge.a, self.towards);
        let step = |is_one: bool| f64::from(u8::from(is_one));
        // The cut is a vertical line through the point, or a level one if the edge is vertical. Its
        // two points are put in order so that it crosses from right to left.
        match a.x == b.x {
            true => Cut(Point::new(step(a.y < b.y), y), Point::new(step(a.y > b.y), y)),
            false => Cut(Point::new(x, step(a.x > b.x)), Point::new(x, step(a.x < b.x))),
        }
    }

    /// `Less` if the first cut comes before the second.
    #[inline(never)]
    fn order(&self, first: Cut, second: Cut) -> Ordering {
        if first == second {
            return Ordering::Equal;
        }
        // With heights h and k of the two points over a cut's line, h > k and the cut's parameter
        // is h / (h - k). Multiplying out leaves h₂k₁ - h₁k₂.
        let (a, b) = (self.edge.a, self.towards);
        let height = |Cut(c, d): Cut, p: Point| {
            let (plus, minus) = ((c.x - p.x) * (d.y - p.y), (c.y - p.y) * (d.x - p.x));
            (plus - minus, plus.abs() + minus.abs())
        };
        let [h1, k1, h2, k2] =
            [(first, a), (first, b), (second, a), (second, b)].map(|(cut, p)| height(cut, p));
        let error = 8.0 * f64::EPSILON * (h2.1 * k1.1 + h1.1 * k2.1)
            + UNDERFLOW_ERROR * (1.0 + h1.1 + k1.1 + h2.1 + k2.1);
        // Where rounding could have changed the sign, the same sum is taken exactly.
        let sign = sign_beyond(h2.0 * k1.0 - h1.0 * k2.0, error).unwrap_or_else(|| {
            let (Cut(c, d), Cut(e, f)) = (first, second);
            let plus = product(orient_terms(e, f, a), orient_terms(c, d, b));
            exact::sign_of_sum::<4>(
                plus.chain(product(orient_terms(d, c, a), orient_terms(e, f, b))),
            )
        });
        sign.cmp(&0)
    }

    /// The point of a cut that is on the edge. It is exact at the edge's ends, and otherwise rounded.
    #[inline(never)]
    pub fn point(&self, cut @ Cut(c, d): Cut) -> Point {
        let Segment { a, b, .. } = self.edge;
        if let Some(end) = [a, b].into_iter().find(|&end| self.cut_at(end) == cut) {
            return end;
        }
        // The point is (h b - k a) / (h - k), with both sums exact before the one division.
        let (h, minus_k) = (orient_terms(c, d, a), orient_terms(d, c, b));
        let drop = Rounded::sum([h, minus_k].as_flattened().iter().copied());
        let along = |a: f64, b: f64| {
            let terms = [h.map(|[p, q]| [p, q, b]), minus_k.map(|[p, q]| [p, q, a])];
            Rounded::sum(terms.as_flattened().iter().copied()).over(drop).clamp(a.min(b), a.max(b))
        };
        Point::new(along(a.x, b.x), along(a.y, b.y))
    }

    /// The order of `other` and `cut`. If `other` is between `cut` and `next`, it becomes `next`.
    #[inline(never)]
    fn place(&self, other: Cut, cut: Cut, next: &mut Cut) -> Ordering {
        let order = self.order(other, cut);
        if order.is_gt() && self.order(other, *next).is_lt() {
            *next = other;
        }
        order
    }

    /// What a set holds at a cut and after it. If one of the set's edges makes a cut between this
    /// one and `next`, the first such becomes `next`.
    #[inline(never)]
    pub fn survey(&self, set: &Outline<'_>, cut: Cut, next: &mut Cut) -> Cover {
        let (mut on_edge, mut left, mut right) = (Cover::all(false), 0, 0);
        let mut compare = |other: Cut| self.place(other, cut, next);
        set.each_edge_for(&self.edge.bounds(), &mut |Segment { a: from, b: to, .. }| {
            let [start, end] = [from, to].map(|end| orient(self.edge.a, self.towards, end));
            if start == 0 && end == 0 {
                // Case 1: it lies along the line, and holds what is between its ends.
                let (first, second) = (compare(self.cut_at(from)), compare(self.cut_at(to)));
                on_edge.cut |= first.min(second).is_le() && first.max(second).is_ge();
                on_edge.piece |= first.min(second).is_le() && first.max(second).is_gt();
            } else if start != end {
                // Case 2: it meets the line in one point. Ending there, it counts for one side only.
                let (other, way) =
                    if start < end { (Cut(from, to), 1) } else { (Cut(to, from), -1) };
                let order = compare(other);
                on_edge.cut |= order.is_eq();
                // Crossings up to and at the cut make the winding numbers just after it.
                if order.is_le() {
                    left += if start.max(end) > 0 { way } else { 0 };
                    right += if start.min(end) < 0 { way } else { 0 };
                }
            }
        });
        // The set is closed, so it holds the limits of what it holds.
        let (left, right) = (set.fills(left), set.fills(right));
        let piece = on_edge.piece | left | right;
        Cover { cut: on_edge.cut | piece, piece, left, right }
    }
}
