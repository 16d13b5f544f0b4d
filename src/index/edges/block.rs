//! Eight segments side by side, and the floating-point filter on their distances.

use std::cmp::Ordering;

use super::gap::Gap;
use crate::base::{Buf, NoRoom, hooks};
use crate::geom::{Bounds, NONE, Point, Shape, greater, lesser};
use crate::index::box_tree::{Lanes, WIDTH};

/// Bounds the error of a computed squared distance, as a share of |w|², where w runs from the
/// segment's first end to the query. With u = 2^-53: rounding the two differences moves the segment
/// and the query by 2u|w|, the computed parameter misplaces the foot by 6u|w|, and the residual
/// rounds by 3u|w|. So the distance, which is at most |w|, is off by 11u|w|, and its square, with
/// two more roundings, by 24u|w|². This is 128u, which also covers the 32u of a box's key.
const RELATIVE_ERROR: f64 = 64.0 * f64::EPSILON;
/// Covers underflow. If |e|² < 1e-300 the parameter may be anything, which costs at most
/// 2|w||e| + |e|² ≤ u|w|² + 2|e|²/u.
const ABSOLUTE_ERROR: f64 = 1e-280;

/// A numbered segment. Its ends are in lexicographic order, so that copies are equal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Segment {
    pub a: Point,
    pub b: Point,
    pub id: u32,
}

impl Segment {
    #[inline]
    pub fn new(from: Point, to: Point, id: u32) -> Self {
        let (a, b) = if to < from { (to, from) } else { (from, to) };
        Self { a, b, id }
    }

    /// The edges of the faces that are not void.
    pub fn each_of(shape: &Shape) -> impl Iterator<Item = Self> {
        shape
            .solid_edges()
            .map(|edge| Self::new(edge.from, edge.to, shape.edge_number(edge.corner)))
    }

    pub fn all_of(shape: &Shape) -> Result<Buf<Self>, NoRoom> {
        let mut edges = Buf::with_capacity(shape.corner_count() as usize)?;
        edges.extend(Self::each_of(shape))?;
        Ok(edges)
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.a, self.b])
    }

    #[inline]
    pub fn gap(&self, query: Point) -> Gap {
        Gap::between(query, self.a, self.b)
    }

    /// Whether the segment comes within the radius, which is not negative. Exact.
    #[inline]
    pub fn is_within(&self, query: Point, radius: f64) -> bool {
        let (low, high) = square_range(query, self.a, self.b);
        if low > square_above(radius) {
            return false;
        }
        radius == f64::INFINITY
            || high < lesser(radius * radius, f64::MAX) * (1.0 - RELATIVE_ERROR)
            || self.gap(query).compare(Gap::Length(radius), query) != Ordering::Greater
    }
}

/// At least the square of `radius`, with room for the error of a box's key.
#[inline]
pub(super) fn square_above(radius: f64) -> f64 {
    radius * radius * (1.0 + RELATIVE_ERROR) + ABSOLUTE_ERROR
}

/// Two numbers that the squared distance lies between. After an overflow they are infinite.
#[inline(always)]
fn square_range(query: Point, a: Point, b: Point) -> (f64, f64) {
    let (ex, ey, wx, wy) = (b.x - a.x, b.y - a.y, query.x - a.x, query.y - a.y);
    let (ee, ww) = (ex * ex + ey * ey, wx * wx + wy * wy);
    let along = lesser(greater((wx * ex + wy * ey) / ee, 0.0), 1.0);
    let (rx, ry) = (wx - along * ex, wy - along * ey);
    let square = rx * rx + ry * ry;
    // The last term is NaN if anything may have overflowed.
    let error = RELATIVE_ERROR * ww + ABSOLUTE_ERROR + (ee + ww) * 4.0 * 0.0;
    (greater(square - error, f64::NEG_INFINITY), lesser(square + error, f64::INFINITY))
}

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Block {
    ax: Lanes,
    ay: Lanes,
    bx: Lanes,
    by: Lanes,
    /// `NONE` in a spare lane, which repeats the first segment.
    ids: [u32; WIDTH],
}

impl Block {
    /// Takes the next eight segments, or those that are left.
    #[inline]
    pub fn take(segments: &mut impl Iterator<Item = Segment>) -> Option<Self> {
        let Segment { a, b, id } = segments.next()?;
        let [ax, ay, bx, by] = [a.x, a.y, b.x, b.y].map(|value| [value; WIDTH]);
        let mut block = Self { ax, ay, bx, by, ids: [NONE; WIDTH] };
        block.ids[0] = id;
        for (lane, Segment { a, b, id }) in (1..WIDTH).zip(segments) {
            (block.ax[lane], block.ay[lane], block.bx[lane], block.by[lane]) = (a.x, a.y, b.x, b.y);
            block.ids[lane] = id;
        }
        Some(block)
    }

    #[inline(always)]
    pub fn segment(&self, lane: usize) -> Segment {
        Segment {
            a: Point::new(self.ax[lane], self.ay[lane]),
            b: Point::new(self.bx[lane], self.by[lane]),
            id: self.ids[lane],
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        (0..WIDTH).map(|lane| self.segment(lane)).take_while(|segment| segment.id != NONE)
    }

    /// The least and the most that each squared distance can be.
    #[inline(always)]
    pub fn square_ranges(&self, query: Point) -> (Lanes, Lanes) {
        hooks::step();
        let (mut lows, mut highs) = ([0.0; WIDTH], [0.0; WIDTH]);
        for lane in 0..WIDTH {
            let Segment { a, b, .. } = self.segment(lane);
            (lows[lane], highs[lane]) = square_range(query, a, b);
        }
        (lows, highs)
    }
}
