//! Eight segments side by side, and the floating-point filters that test them all at once.

use super::Segment;
use super::distance::{dot, offset};
use crate::base::cpu::Doubles;
use crate::base::{hooks, plain};
use crate::geom::{Bounds, DETERMINANT_ERROR, NONE, Point, UNDERFLOW_ERROR, greater, lesser};
use crate::index::box_tree::{Lanes, Octet, WIDTH, lanes_where, least, rolled};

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
    // The foot is this share of the way along, which is clamped before it is divided.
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

/// Positive only if `a` and `b` are surely on one side of the line through `from` and `to`.
#[inline(always)]
pub(super) fn clearance(from: Point, to: Point, a: Point, b: Point) -> f64 {
    let side = |end| cross_with_error(offset(from, to), offset(from, end));
    let ((a_side, a_error), (b_side, b_error)) = (side(a), side(b));
    common_height(a_side, b_side) - (a_error + b_error)
}

/// The lesser magnitude of two heights, if they have one sign. Otherwise it is not positive.
#[inline(always)]
fn common_height(first: f64, second: f64) -> f64 {
    greater(lesser(first, second), -greater(first, second))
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
    /// Packs from one to eight segments.
    #[inline(never)]
    pub(super) fn of(run: &[Segment]) -> Self {
        let zeros = [0.0; WIDTH];
        let mut block = Self { ax: zeros, ay: zeros, bx: zeros, by: zeros, ids: [NONE; WIDTH] };
        // A spare lane repeats a real segment, so that no filter need treat it differently.
        let spare = Segment { id: NONE, ..run[0] };
        for lane in rolled(WIDTH) {
            let (&Segment { a, b, id, .. }, lane) = (run.get(lane).unwrap_or(&spare), lane % WIDTH);
            (block.ax[lane], block.ay[lane], block.bx[lane], block.by[lane]) = (a.x, a.y, b.x, b.y);
            block.ids[lane] = id;
        }
        block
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
        rolled(WIDTH).map(|lane| self.segment(lane)).filter(|segment| segment.id != NONE)
    }

    /// Whether `test` passes one of the segments whose boxes meet the window.
    #[inline(never)]
    pub(super) fn any_in(&self, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
        let meeting = lanes_where(|lane| self.segment(lane).bounds().meets(window));
        each_lane(meeting)
            .map(|lane| self.segment(lane))
            .any(|found| found.id != NONE && test(found))
    }

    #[inline(never)]
    pub fn is_finite(&self) -> bool {
        are_finite(&[self.ax, self.ay, self.bx, self.by])
    }

    /// The rounded squared distance from the query to the nearest of the first ends.
    #[inline(always)]
    pub(super) fn least_square_to_a_start(&self, query: Point) -> f64 {
        let way = |lane| offset(query, self.segment(lane).a);
        least(std::array::from_fn(|lane| dot(way(lane), way(lane))))
    }

    /// Each squared distance, rounded, and then the squared lengths of each segment and of the way
    /// from its first end to the query. This is [`residual`] for all eight.
    #[inline(always)]
    pub(super) fn squares<V: Doubles>(&self, query: Point) -> [Octet<V>; 3] {
        hooks::step();
        let (ax, ay) = (Octet::new(self.ax), Octet::new(self.ay));
        let (ex, ey) = (Octet::new(self.bx) - ax, Octet::new(self.by) - ay);
        let (wx, wy) = (Octet::splat(query.x) - ax, Octet::splat(query.y) - ay);
        let ee = ex * ex + ey * ey;
        let along =
            (wx * ex + wy * ey).max(Octet::splat(0.0)).min(ee) / ee.max(Octet::splat(1e-300));
        let (rx, ry) = (wx - along * ex, wy - along * ey);
        [rx * rx + ry * ry, ee, wx * wx + wy * wy]
    }

    /// [`square_range`] for all eight.
    #[inline(always)]
    pub(super) fn square_ranges<V: Doubles>(&self, query: Point) -> (Octet<V>, Octet<V>) {
        let [square, ee, ww] = self.squares(query);
        // After an overflow the error is NaN, and the last line widens that to an endless range.
        let error = Octet::splat(RELATIVE_ERROR) * ww
            + Octet::splat(ABSOLUTE_ERROR)
            + (ee + ww) * Octet::splat(4.0) * Octet::splat(0.0);
        (
            (square - error).max(Octet::splat(f64::NEG_INFINITY)),
            (square + error).min(Octet::splat(f64::INFINITY)),
        )
    }

    /// A bit for each segment that a cast may meet at a parameter from 0 to `reach`.
    #[inline(always)]
    pub(super) fn may_meet(&self, from: Point, to: Point, reach: f64) -> u32 {
        hooks::step();
        let mut clearances = [0.0; WIDTH];
        for (lane, clear) in clearances.iter_mut().enumerate() {
            let Segment { a, b, .. } = self.segment(lane);
            // They miss if the segment's ends are on one side of the cast's line,
            let aside = clearance(from, to, a, b);
            // or if the cast, as far as it reaches, is on one side of the segment's. The height there
            // is a mix of those at the cast's ends, and mixing at most triples their errors.
            let height = |end| cross_with_error(offset(a, b), offset(a, end));
            let ((start, start_error), (end, end_error)) = (height(from), height(to));
            let last = start * (1.0 - reach) + end * reach;
            // After an overflow the errors make either of the two NaN or negative.
            *clear = greater(aside, common_height(start, last) - 3.0 * (start_error + end_error));
        }
        lanes_where(|lane| clearances[lane] > 0.0) ^ ((1 << WIDTH) - 1)
    }
}

/// Whether no number is NaN or infinite, in a loop that the compiler vectorises.
#[inline(always)]
pub(super) fn are_finite(rows: &[Lanes; 4]) -> bool {
    // An exponent of all ones carries into the top bit when one is added to it.
    let carry = |value: &f64| (value.to_bits() & (0x7ff << 52)) + (1 << 52);
    rows.as_flattened().iter().fold(0, |any, value| any | carry(value)) >> 63 == 0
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
