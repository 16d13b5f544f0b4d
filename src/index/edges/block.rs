//! Eight segments side by side, and the floating-point filters that test them all at once.

use super::Segment;
use super::distance::{dot, offset};
use crate::base::{hooks, plain};
use crate::geom::{DETERMINANT_ERROR, NONE, Point, UNDERFLOW_ERROR, greater, lesser};
use crate::index::box_tree::{Lanes, WIDTH, lanes_where};

/// Bounds the error of a computed squared distance, as a share of |w|², where w runs from the
/// segment's first end to the query. With u = 2^-53: rounding the two differences moves the segment
/// and the query by 2u|w|, the computed parameter misplaces the foot by 6u|w|, and the residual
/// rounds by 3u|w|. So the distance, which is at most |w|, is off by 11u|w|, and its square, with
/// two more roundings, by 24u|w|². This is 128u, which also covers the rounding of a box's distance.
pub(super) const RELATIVE_ERROR: f64 = 64.0 * f64::EPSILON;
/// Covers underflow. If |e|² < 1e-300 the parameter may be anything, which costs at most
/// 2|w||e| + |e|² ≤ u|w|² + 2|e|²/u.
const ABSOLUTE_ERROR: f64 = 1e-280;

/// Two numbers that a radius's square lies between, with room for the rounding of a box's distance.
#[derive(Clone, Copy)]
pub(super) struct Radius {
    pub below: f64,
    pub above: f64,
}

impl Radius {
    #[inline(always)]
    pub fn new(radius: f64) -> Self {
        // Callers pass the greatest double for "any distance", so its square must not overflow.
        const LIMIT: f64 = 1e153;
        // The cap is on the bits, or the compiler would square first and choose afterwards.
        let capped = f64::from_bits(radius.abs().to_bits().min(LIMIT.to_bits()));
        let square = capped * capped;
        let above = square * (1.0 + RELATIVE_ERROR) + ABSOLUTE_ERROR;
        Self {
            below: square * (1.0 - RELATIVE_ERROR),
            above: if radius < LIMIT { above } else { f64::INFINITY },
        }
    }
}

/// From the nearest point of the segment along `edge` to the query, which is at `offset` from the
/// segment's start. A segment of no length divides nothing by zero.
#[inline(always)]
pub(super) fn residual(edge: Point, offset: Point) -> Point {
    let square = edge.x * edge.x + edge.y * edge.y;
    let along = lesser(greater(offset.x * edge.x + offset.y * edge.y, 0.0), square)
        / greater(square, 1e-300);
    Point::new(offset.x - along * edge.x, offset.y - along * edge.y)
}

/// Two numbers that the squared distance lies between. After an overflow they are infinite.
#[inline(always)]
pub(super) fn square_range(query: Point, a: Point, b: Point) -> (f64, f64) {
    let (e, w) = (Point::new(b.x - a.x, b.y - a.y), Point::new(query.x - a.x, query.y - a.y));
    let (ee, ww, r) = (e.x * e.x + e.y * e.y, w.x * w.x + w.y * w.y, residual(e, w));
    let square = r.x * r.x + r.y * r.y;
    // The last term is NaN if anything may have overflowed.
    let error = RELATIVE_ERROR * ww + ABSOLUTE_ERROR + (ee + ww) * 4.0 * 0.0;
    (greater(square - error, f64::NEG_INFINITY), lesser(square + error, f64::INFINITY))
}

/// The cross product of two rounded differences, and a bound on its error.
#[inline(always)]
pub(super) fn cross_with_error(u: Point, v: Point) -> (f64, f64) {
    let (left, right) = (u.x * v.y, u.y * v.x);
    (left - right, DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR)
}

/// An array of these is the geometry part of saved segments, so the layout must never change.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(crate) struct Block {
    ax: Lanes,
    ay: Lanes,
    bx: Lanes,
    by: Lanes,
    /// `NONE` in a spare lane, which repeats the first segment.
    ids: [u32; WIDTH],
}

plain!(Block { ax, ay, bx, by, ids });

impl Block {
    /// Packs the segments eight at a time.
    #[inline]
    pub(super) fn pack(segments: impl Iterator<Item = Segment>) -> impl Iterator<Item = Self> {
        let mut segments = segments.fuse();
        std::iter::from_fn(move || {
            let Segment { a, b, id, .. } = segments.next()?;
            let [ax, ay, bx, by] = [a.x, a.y, b.x, b.y].map(|value| [value; WIDTH]);
            let mut block = Self { ax, ay, bx, by, ids: [NONE; WIDTH] };
            block.ids[0] = id;
            for (lane, Segment { a, b, id, .. }) in (1..WIDTH).zip(&mut segments) {
                (block.ax[lane], block.ay[lane], block.bx[lane], block.by[lane]) =
                    (a.x, a.y, b.x, b.y);
                block.ids[lane] = id;
            }
            Some(block)
        })
    }

    #[inline(always)]
    pub(super) fn segment(&self, lane: usize) -> Segment {
        let lane = lane % WIDTH;
        Segment::new(
            Point::new(self.ax[lane], self.ay[lane]),
            Point::new(self.bx[lane], self.by[lane]),
            self.ids[lane],
        )
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        (0..WIDTH).map(|lane| self.segment(lane)).filter(|segment| segment.id != NONE)
    }

    pub fn is_finite(&self) -> bool {
        [&self.ax, &self.ay, &self.bx, &self.by].into_iter().all(|row| are_finite(row))
    }

    /// Each squared distance, rounded. Nothing may overflow.
    #[inline(always)]
    pub(super) fn squares(&self, query: Point) -> Lanes {
        hooks::step();
        let mut squares = [0.0; WIDTH];
        for (lane, square) in squares.iter_mut().enumerate() {
            let Segment { a, b, .. } = self.segment(lane);
            let way = residual(offset(a, b), offset(a, query));
            *square = dot(way, way);
        }
        squares
    }

    /// The least and the most that each squared distance can be.
    #[inline(always)]
    pub(super) fn square_ranges(&self, query: Point) -> (Lanes, Lanes) {
        hooks::step();
        let (mut lows, mut highs) = ([0.0; WIDTH], [0.0; WIDTH]);
        for lane in 0..WIDTH {
            let Segment { a, b, .. } = self.segment(lane);
            (lows[lane], highs[lane]) = square_range(query, a, b);
        }
        (lows, highs)
    }

    /// A bit for each segment that is not certainly to one side of the line from `origin` along
    /// `heading`, which is a rounded difference.
    #[inline(always)]
    pub(super) fn astride(&self, origin: Point, heading: Point) -> u32 {
        hooks::step();
        // How far the nearer end is beyond the errors, if both ends are on one side.
        let mut clearances = [0.0; WIDTH];
        for (lane, clearance) in clearances.iter_mut().enumerate() {
            let side = |x: f64, y: f64| cross_with_error(heading, offset(origin, Point::new(x, y)));
            let (a, a_error) = side(self.ax[lane], self.ay[lane]);
            let (b, b_error) = side(self.bx[lane], self.by[lane]);
            // After an overflow the errors make this NaN or negative.
            *clearance = greater(lesser(a, b), -greater(a, b)) - (a_error + b_error);
        }
        lanes_where(|lane| clearances[lane] > 0.0) ^ ((1 << WIDTH) - 1)
    }
}

/// Whether no number is NaN or infinite, in a loop that the compiler vectorises.
pub(super) fn are_finite(values: &[f64]) -> bool {
    values.iter().fold(true, |all, value| all & value.is_finite())
}

/// The lanes whose bits are set, lowest first.
#[inline(always)]
pub(super) fn each_lane(mut lanes: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}
