//! A triangle as three lines that face inwards.
//!
//! The lines are those of the triangle between the snapped vertices. The true triangle lies within
//! the lattice's rounding of that one, so a point clear of its sides has the same answer in both,
//! even where rounding flattens or flips it.

use std::array::from_fn;

use super::super::lattice::Span;
use super::super::line;
use crate::base::cpu::{Doubles, PlainDoubles};
use crate::geom::{Point, lesser, orient};

/// A value for each side. The last is there twice, which lets the compiler use one vector.
pub(super) type PerSide = [f64; 4];

/// Lengths are in sides of a tiling's cells.
pub(super) struct Sides {
    /// The parts of each normal.
    pub a: PerSide,
    pub b: PerSide,
    /// The value of each at the centre of the tiling's first cell.
    pub at_first: PerSide,
}

impl Sides {
    /// The corners are from `Lattice::within`.
    #[inline(never)]
    pub fn new([a, b, c]: [Point; 3]) -> Self {
        let (way, from, to) = match orient(a, b, c) {
            0 => {
                // Both directions of a line through all three corners.
                let other = [b, c].into_iter().find(|&other| other != a);
                let other = other.unwrap_or(Point::new(a.x + 1.0, a.y));
                (1.0, [a, other, a, a], [other, a, other, other])
            }
            way => (f64::from(way), [a, b, c, c], [b, c, a, a]),
        };
        let [from, to] = [from, to].map(|ends| PlainDoubles::unzip(ends.map(Point::into)));
        let normal = line::normals(to[0] - from[0], to[1] - from[1], PlainDoubles::splat(way));
        Self { a: normal[0].0, b: normal[1].0, at_first: line::at_centre(from, normal).0 }
    }

    /// The columns of a row in which each side's value may be at least `-reach`.
    #[inline(always)]
    pub fn columns(&self, at_row: PerSide, reach: f64, all: Span) -> Span {
        // A level side sets no limit. Any other slope is so much larger than this that adding it
        // changes nothing, and it keeps the division from raising a flag.
        const NOT_ZERO: f64 = 1e-100;
        let limits: PerSide = from_fn(|side| (-reach - at_row[side]) / (self.a[side] + NOT_ZERO));
        let (mut first, mut last) = (all.first as f64, all.last as f64);
        for (slope, limit) in self.a.into_iter().zip(limits) {
            first = if (slope > 0.0) & (limit > first) { limit } else { first };
            last = if (slope < 0.0) & (limit < last) { limit } else { last };
        }
        Span { first: line::rounded(lesser(first, 1e9)), last: -line::rounded(lesser(-last, 1.0)) }
    }
}
