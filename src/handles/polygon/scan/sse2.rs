//! The crossing test's filters in SSE2. Every x86-64 processor has that, and a call with no handle
//! has nowhere to keep the choice of anything wider.

use std::arch::x86_64::*;
use std::hint::select_unpredictable;

use super::{crossing_edges, in_fours};
use crate::geom::{DETERMINANT_ERROR, Point, UNDERFLOW_ERROR};

/// Up to this many edges, testing them all is quicker than picking out those that cross.
const MOST_EDGES: usize = 24;

/// The winding number of a ring, with no branch on any edge. Nothing if it is empty or not short, if
/// a point may not be finite, or if the query may be on an edge.
#[inline(always)]
pub(super) fn wind_short_ring(ring: &[Point], query: Point) -> Option<i32> {
    if ring.len() > MOST_EDGES {
        return None;
    }
    // Each lane walks half of the ring. If the halves share a vertex, the second lane begins with
    // an edge of no length, which crosses nothing.
    let half = ring.len().div_ceil(2);
    let (first, second) = (ring.get(..half)?, ring.get(ring.len() - half..)?);
    // SAFETY: SSE2 is part of x86-64.
    unsafe {
        let zero = _mm_setzero_pd();
        let (mut ax, mut ay) = offsets(second.last()?, first.last()?, query);
        let mut starts_above = _mm_cmplt_pd(zero, ay);
        let (mut twice, mut least, mut total) = (_mm_setzero_si128(), _mm_set1_pd(f64::MAX), zero);
        for (a, b) in first.iter().zip(second) {
            let (bx, by) = offsets(a, b, query);
            let ends_above = _mm_cmplt_pd(zero, by);
            let crosses = _mm_xor_pd(starts_above, ends_above);
            // An edge that does not cross keeps only the first product. That is 0 if the query is at
            // its start or level with its end, which it must be to lie on such an edge.
            let left = _mm_mul_pd(ax, by);
            let cross = _mm_sub_pd(left, _mm_and_pd(_mm_mul_pd(ay, bx), crosses));
            // Each crossing of the whole level line counts 1 or -1, in the lane's upper half.
            let sign =
                _mm_or_si128(_mm_srai_epi32::<31>(_mm_castpd_si128(cross)), _mm_set1_epi32(1));
            twice = _mm_add_epi32(twice, _mm_and_si128(sign, _mm_castpd_si128(crosses)));
            (least, total) = (_mm_min_pd(least, abs(cross)), _mm_add_pd(total, abs(left)));
            (ax, ay, starts_above) = (bx, by, ends_above);
        }
        // Where a sign is in doubt the two products are nearly equal, so twice the total bounds their
        // sum. Every coordinate is a factor of the total, so it is finite only if they all are. The
        // doubling also overflows wherever an overflow of the second product could mislead.
        let error = _mm_mul_pd(_mm_add_pd(total, total), _mm_set1_pd(2.0 * DETERMINANT_ERROR));
        let is_sure = _mm_cmplt_pd(_mm_add_pd(error, _mm_set1_pd(2.0 * UNDERFLOW_ERROR)), least);
        let both = _mm_add_epi32(_mm_shuffle_epi32::<1>(twice), _mm_shuffle_epi32::<3>(twice));
        (_mm_movemask_pd(is_sure) == 0b11).then_some(_mm_cvtsi128_si32(both) >> 1)
    }
}

/// The signed crossings of the ray by the edges from `start` through a piece's points. Nothing if a
/// vertex is level with the query, if one of the points or the query may not be finite, or if rounding
/// leaves a side in doubt.
#[inline(always)]
pub(super) fn sum_crossings(start: &Point, points: &[Point], query: Point) -> Option<i32> {
    // Step 1: only an edge with one end above the ray can cross it, and there are few of those.
    let above = find_above(points, query).filter(|_| start.y != query.y)?;
    let (mut crossing, before) = crossing_edges(start.y > query.y, above, points.len());
    // A rising edge counts 1 from its left and a falling one -1 from its right. That is 1 for each
    // that rises, less 1 for each that runs clockwise round the query. Rising and falling alternate,
    // so an edge is taken with the next, and only a last odd one needs its direction looked up.
    let (mut number, mut sure) = (0, 0b11);
    // SAFETY: SSE2 is part of x86-64, and each bit of `crossing` is the index of a point.
    unsafe {
        let edge = |bits: u64| {
            let to = points.as_ptr().add(bits.trailing_zeros() as usize);
            (&*select_unpredictable(bits & 1 != 0, &raw const *start, to.wrapping_sub(1)), &*to)
        };
        // Step 2: find the side of two edges at a time. An odd one fills both lanes.
        while crossing != 0 {
            let rest = crossing & (crossing - 1);
            let (first, second) = (edge(crossing), edge(if rest == 0 { crossing } else { rest }));
            let ((ax, ay), (bx, by)) =
                (offsets(first.0, second.0, query), offsets(first.1, second.1, query));
            let (left, right) = (_mm_mul_pd(ax, by), _mm_mul_pd(ay, bx));
            let (cross, size) = (_mm_sub_pd(left, right), _mm_add_pd(abs(left), abs(right)));
            let error = _mm_mul_pd(size, _mm_set1_pd(DETERMINANT_ERROR));
            let error = _mm_add_pd(error, _mm_set1_pd(UNDERFLOW_ERROR));
            sure &= _mm_movemask_pd(_mm_cmplt_pd(error, abs(cross)));
            let clockwise = _mm_movemask_pd(cross);
            let falls = i32::from(before & crossing != 0);
            number += 1 - (clockwise & 1) - select_unpredictable(rest == 0, falls, clockwise >> 1);
            crossing = rest & rest.wrapping_sub(1);
        }
    }
    (sure == 0b11).then_some(number)
}

/// The xs and the ys of two points, less the query's.
#[inline(always)]
fn offsets(a: &Point, b: &Point, query: Point) -> (__m128d, __m128d) {
    // SAFETY: SSE2 is part of x86-64.
    let axis = |a, b, origin| unsafe { _mm_sub_pd(_mm_setr_pd(a, b), _mm_set1_pd(origin)) };
    (axis(a.x, b.x, query.x), axis(a.y, b.y, query.y))
}

#[inline(always)]
fn abs(values: __m128d) -> __m128d {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { _mm_andnot_pd(_mm_set1_pd(-0.0), values) }
}

/// A bit for each point that is above the query, the first lowest; the bits past the last mean
/// nothing. Nothing if one may be level with the query, or if one or the query may not be finite.
#[inline(always)]
fn find_above(points: &[Point], query: Point) -> Option<u64> {
    // SAFETY: SSE2 is part of x86-64, and a point is two readable doubles.
    unsafe {
        let load = |point: &Point| _mm_loadu_pd(std::ptr::from_ref(point).cast());
        let (mut below, height) = (0_u64, _mm_set1_pd(query.y));
        let (mut levellest, mut sum) = (_mm_set1_epi16(1), _mm_setr_pd(query.x, query.y));
        in_fours(points, |[a, b, c, d]| {
            let (a, b, c, d) = (load(a), load(b), load(c), load(d));
            sum = _mm_add_pd(sum, _mm_add_pd(_mm_add_pd(a, b), _mm_add_pd(c, d)));
            // The upper 32 bits of a height hold its sign and its exponent, which is all that matters.
            let heights = |a, b| _mm_castpd_ps(_mm_sub_pd(_mm_unpackhi_pd(a, b), height));
            let uppers = _mm_shuffle_ps::<0b11_01_11_01>(heights(a, b), heights(c, d));
            below = below << 4 | _mm_movemask_ps(uppers) as u64;
            let magnitudes = _mm_and_si128(_mm_castps_si128(uppers), _mm_set1_epi16(i16::MAX));
            levellest = _mm_min_epi16(levellest, magnitudes);
        });
        // A height of 0 has nothing in its top 16 bits, and a finite sum has only finite terms.
        let level = _mm_castsi128_ps(_mm_cmpeq_epi16(levellest, _mm_setzero_si128()));
        let nan_unless_finite = _mm_mul_pd(sum, _mm_setzero_pd());
        let is_odd = _mm_cmpunord_pd(nan_unless_finite, nan_unless_finite);
        (_mm_movemask_ps(_mm_or_ps(level, _mm_castpd_ps(is_odd))) == 0).then_some(!below)
    }
}
