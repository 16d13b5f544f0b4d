//! Batches on a small polygon turn the test round: each lane is a query, and the edges take turns.

use super::{Compact, ROUNDER, SPAN};
#[cfg(target_arch = "x86_64")]
use crate::base::cpu::Kernels;
use crate::base::hooks;
use crate::geom::{NONE, Point, Shape, greater};
use crate::index::grid::{BatchSink, Reading};

/// The queries that are tested together.
const LANES: usize = 32;
/// The queries that are quantised together.
const STAGE: usize = 6 * LANES;

impl Compact {
    /// Fewer queries than this are quicker one by one. With many edges, any number is.
    #[inline]
    pub fn least_batch(&self) -> usize {
        // A single query skips edges by their boxes, so only wide vectors can afford them all.
        let most_slots = match self.kernels {
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx512 => 300,
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx2 => 160,
            _ => 33,
        };
        // The fewer edges a single query has, the fuller a vector of queries must be to beat it.
        match self.only_block {
            _ if self.slots > most_slots => usize::MAX,
            0 => LANES / 2,
            _ => LANES * 3 / 4,
        }
    }

    #[inline(never)]
    pub fn locate_batch(&self, shape: &Shape, queries: &[Point], read: Reading, sink: BatchSink) {
        let (mut faces, mask) = ([NONE; STAGE], shape.fill_rule.mask() as i16);
        let (mut xs, mut ys) = ([0; STAGE], [0; STAGE]);
        for (start, queries) in (0..).step_by(STAGE).zip(queries.chunks(STAGE)) {
            let mut doubts = [0; STAGE / LANES];
            self.kernels.vectorised_wide(
                #[inline(always)]
                || {
                    // Step 1: quantise the queries, and test them a vector at a time.
                    for ((x, y), &query) in xs.iter_mut().zip(&mut ys).zip(queries) {
                        let [across, up] = self.scaled(query);
                        (*x, *y) = (clamp_and_round(across), clamp_and_round(up));
                    }
                    for (group, doubts) in
                        doubts.iter_mut().enumerate().take(queries.len().div_ceil(LANES))
                    {
                        let (xs, ys) = (&xs.as_chunks().0[group], &ys.as_chunks().0[group]);
                        *doubts =
                            self.test_lanes(xs, ys, mask, &mut faces.as_chunks_mut().0[group]);
                    }
                },
            );
            // Step 2: redo exactly those in doubt. Lanes past the last query hold stale points.
            for (first, mut doubts) in (0..).step_by(LANES).zip(doubts) {
                while doubts != 0 {
                    let index = first + doubts.trailing_zeros() as usize;
                    if let Some(&query) = queries.get(index) {
                        faces[index] = read(self.ask_exactly(shape, query).into());
                    }
                    doubts &= doubts - 1;
                }
            }
            sink(start, &faces[..queries.len()]);
        }
    }

    /// `EdgeTest` for each lane against every edge. Gives a bit for each lane that is in doubt.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "one index across arrays vectorises")]
    fn test_lanes(
        &self,
        x: &[i16; LANES],
        y: &[i16; LANES],
        mask: i16,
        faces: &mut [u32; LANES],
    ) -> u32 {
        let high = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
        let slots = usize::from(self.slots);
        // The least cross product of a crossing, and the least height of a vertex, by magnitude.
        let (mut twice, mut nearest, mut levellest) =
            ([0_i16; LANES], [u16::MAX; LANES], [u16::MAX; LANES]);
        for index in 0..self.block_count() {
            let Some(block) = self.block(index) else { break };
            let row = |start: usize| self.values.get(start..=start + block.len).unwrap_or(&[0]);
            let (xs, ys) = (row(slots + block.slot), row(block.slot));
            // Each edge starts where the one before it ended, so its offsets are kept.
            let (mut ax, mut ay) = ([0; LANES], [0; LANES]);
            for lane in 0..LANES {
                (ax[lane], ay[lane]) = (xs[0].wrapping_sub(x[lane]), ys[0].wrapping_sub(y[lane]));
            }
            for (end_x, end_y) in xs[1..].iter().zip(&ys[1..]) {
                hooks::step();
                for lane in 0..LANES {
                    let (bx, by) = (end_x.wrapping_sub(x[lane]), end_y.wrapping_sub(y[lane]));
                    let cross = high(ax[lane], by).wrapping_sub(high(ay[lane], bx));
                    // An end that is level is in doubt, so it may count as above.
                    let crosses = (ay[lane] ^ by) >> 15;
                    twice[lane] = twice[lane].wrapping_add(crosses & (cross >> 15 | 1));
                    nearest[lane] = nearest[lane].min(cross.unsigned_abs() | !crosses as u16);
                    levellest[lane] = levellest[lane].min(by.unsigned_abs());
                    (ax[lane], ay[lane]) = (bx, by);
                }
            }
        }
        // Each crossing of the whole line counted 1, so the sum is twice the winding number.
        let mut doubts = 0;
        for lane in 0..LANES {
            faces[lane] = if twice[lane] >> 1 & mask != 0 { 0 } else { NONE };
            doubts |= u32::from((nearest[lane] < 2) | (levellest[lane] == 0)) << lane;
        }
        doubts
    }
}

/// Quantises a scaled coordinate. NaN, and all else outside the bounds, stay a little outside them.
#[inline(always)]
fn clamp_and_round(value: f32) -> i16 {
    let raised = greater(value, -60.0);
    (if raised < SPAN + 60.0 { raised } else { SPAN + 60.0 } + ROUNDER).to_bits() as i16
}
