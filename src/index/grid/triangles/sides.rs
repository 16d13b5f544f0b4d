//! A triangle as three lines that face inwards.
//!
//! The lines are those of the triangle between the snapped vertices. The true triangle lies within
//! the lattice's rounding of that one, so a point clear of its sides has the same answer in both,
//! even where rounding flattens or flips it.

use super::super::lattice::Span;
use super::super::line;
use crate::base::cpu::Doubles;
use crate::geom::{Point, greater, lesser, orient};

/// Each vector has a value for each side, and the last twice. Lengths are in sides of a tiling's cells.
pub(super) struct Sides<D> {
    /// The parts of each normal.
    pub a: D,
    pub b: D,
    /// The value of each at the centre of the tiling's first cell.
    pub at_first: D,
}

impl<D: Doubles> Sides<D> {
    /// The corners are from `Lattice::within`.
    #[inline(always)]
    pub fn new([a, b, c]: [Point; 3]) -> Self {
        // The normals of a clockwise triangle are turned round, so that they too face inwards.
        let (way, from, to) = match orient(a, b, c) {
            0 => flat_sides([a, b, c]),
            way => (f64::from(way), [a, b, c, c], [b, c, a, a]),
        };
        let (from, to) = (D::unzip(from.map(Point::into)), D::unzip(to.map(Point::into)));
        let normal = line::normals(to[0] - from[0], to[1] - from[1], D::splat(way));
        Self { a: normal[0], b: normal[1], at_first: line::at_centre(from, normal) }
    }

    /// The columns of a row in which each side's value may be at least `-reach`.
    #[inline(always)]
    pub fn columns(&self, at_row: D, reach: f64, all: Span) -> Span {
        // A level side sets no limit. Any other slope is so much larger than this that adding it
        // changes nothing, and it keeps the division from raising a flag.
        const NOT_ZERO: f64 = 1e-100;
        let limits = (D::splat(-reach) - at_row) / (self.a + D::splat(NOT_ZERO));
        // A side that faces right limits the first column, and one that faces left the last.
        let (zero, first, last) =
            (D::splat(0.0), D::splat(all.first as f64), D::splat(all.last as f64));
        let [a, b, c, _] = self.a.if_above(zero, limits, first).max(first).values();
        let [d, e, f, _] = zero.if_above(self.a, limits, last).min(last).values();
        let (first, last) = (greater(greater(a, b), c), lesser(lesser(d, e), f));
        Span { first: line::rounded(lesser(first, 1e9)), last: -line::rounded(lesser(-last, 1.0)) }
    }
}

/// The way, the starts and the ends for a flat triangle: both directions of a line through its corners.
#[cold]
#[inline(never)]
fn flat_sides([a, b, c]: [Point; 3]) -> (f64, [Point; 4], [Point; 4]) {
    // If the corners all coincide, any line through them will do.
    let other = [b, c].into_iter().find(|&other| other != a).unwrap_or(Point::new(a.x + 1.0, a.y));
    (1.0, [a, other, a, a], [other, a, other, other])
}
