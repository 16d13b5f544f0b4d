//! Quantising a query in one register, and the test of 32 edges at a time with AVX-512.

use std::arch::x86_64::*;

use super::{Compact, ROUNDER};
use crate::base::cpu::Kernels;
use crate::base::hooks;
use crate::geom::{Membership, Point, Shape};

const LANES: usize = 32;
/// Testing all of this many edges, with no branch to mispredict, beats testing their boxes first.
const MOST_EDGES: usize = 5 * LANES;

/// `Compact::quantise_plainly`, whose two axes the compiler would compute one after the other.
#[inline(always)]
pub(super) fn quantise(compact: &Compact, point: Point) -> Option<(i16, i16)> {
    let (origin, [across, up]) = (compact.origin, compact.scale);
    // SAFETY: SSE2 is part of x86-64.
    unsafe {
        let offset = _mm_sub_pd(_mm_setr_pd(point.x, point.y), _mm_setr_pd(origin.x, origin.y));
        let scaled = _mm_mul_ps(_mm_cvtpd_ps(offset), _mm_setr_ps(across, up, 0.0, 0.0));
        let sum = _mm_castps_si128(_mm_add_ps(scaled, _mm_set1_ps(ROUNDER)));
        // The two idle lanes are tested too. Otherwise the compiler would fill them with whatever
        // follows the scale in memory, which as floats may be slow or raise an exception.
        let rounder = _mm_castps_si128(_mm_set1_ps(ROUNDER));
        let in_range = _mm_cmpeq_epi32(_mm_and_si128(sum, _mm_set1_epi32(!0x7fff)), rounder);
        (_mm_movemask_epi8(in_range) == 0xffff)
            .then(|| (_mm_extract_epi16::<0>(sum) as i16, _mm_extract_epi16::<2>(sum) as i16))
    }
}

/// Nothing unless there is AVX-512 and the polygon is one ring of up to [`MOST_EDGES`].
#[inline(always)]
pub(super) fn ask_ring(compact: &Compact, shape: &Shape, query: Point) -> Option<Membership> {
    let slots = usize::from(compact.slots);
    let applies = compact.kernels == Kernels::Avx512
        && slots.wrapping_sub(2) < MOST_EDGES
        && shape.ring_count() == 1
        && compact.values.len() >= slots + slots.max(LANES + 1);
    // SAFETY: `Kernels::choose` gives `Avx512` only on a processor with these features, and the
    // lengths have just been checked.
    applies.then(|| unsafe { with_avx512(compact, shape, query.x, query.y) })
}

/// This is `EdgeTest`, summed over the ring. There must be at least 2 slots, and after the ys there
/// must be that many values, and no fewer than `LANES + 1`.
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
unsafe fn with_avx512(compact: &Compact, shape: &Shape, x: f64, y: f64) -> Membership {
    let query = Point::new(x, y);
    let Some((x, y)) = compact.quantise(query) else { return Membership::clear(false) };
    let (x, y, zero) = (_mm512_set1_epi16(x), _mm512_set1_epi16(y), _mm512_setzero_si512());
    let slots = usize::from(compact.slots);
    // The odd edges go first, so that all the later steps are of whole vectors.
    let (mut slot, mut len) = (0, (slots - 2) % LANES + 1);
    let mut used = _bzhi_u32(u32::MAX, len as u32);
    // The least cross product of a crossing, and the least height of a vertex, by magnitude.
    let (mut sum, mut nearest, mut levellest) = (0, _mm512_set1_epi16(2), _mm512_set1_epi16(1));
    loop {
        hooks::step();
        // SAFETY: the first step reads `LANES + 1` values of each row, and the others end by its
        // last slot.
        let row = |at: usize| unsafe { _mm512_loadu_si512(compact.values.as_ptr().add(at).cast()) };
        let (ay, by) = (_mm512_sub_epi16(y, row(slot)), _mm512_sub_epi16(y, row(slot + 1)));
        let ax = _mm512_sub_epi16(x, row(slots + slot));
        let bx = _mm512_sub_epi16(x, row(slots + slot + 1));
        let cross = _mm512_sub_epi16(_mm512_mulhi_epi16(ax, by), _mm512_mulhi_epi16(ay, bx));
        let crosses = _mm512_mask_cmplt_epi16_mask(used, _mm512_xor_si512(ay, by), zero);
        let anticlockwise = _mm512_mask_cmpgt_epi16_mask(crosses, cross, zero);
        sum += 2 * anticlockwise.count_ones() as i32 - crosses.count_ones() as i32;
        // An edge whose ends are surely to one side has the right sense, however short it is.
        let may_be_near = _mm512_mask_cmple_epi16_mask(crosses, _mm512_mulhi_epi16(ax, bx), zero);
        nearest = _mm512_mask_min_epu16(nearest, may_be_near, nearest, _mm512_abs_epi16(cross));
        // A lane past the odd edges may hold anything, which at worst raises a needless doubt.
        levellest = _mm512_min_epu16(levellest, ay);
        (slot, len, used) = (slot + len, LANES, u32::MAX);
        if slot >= slots - 1 {
            break;
        }
    }
    let is_sure = _mm512_cmplt_epu16_mask(nearest, _mm512_set1_epi16(2)) == 0
        && _mm512_cmpeq_epi16_mask(levellest, zero) == 0;
    compact.conclude(shape, query, is_sure.then_some(sum))
}
