//! Leaves of edges, for faces of any form: the crossing test, finished locally.
//!
//! A face's winding number in a cell is a constant plus a term for each edge near the cell. The
//! term is the edge's crossing of the ray to the right, after an end that lies right of the cell has
//! been drawn out along the edge to infinite height. Summed over the edges that stay clear of the
//! cell, those terms do not vary within it: they are the constant.
//!
//! A leaf of n edges in g groups is this array of 16-bit values:
//!
//! ```text
//! | n g | angles | offsets | start heights | end heights | groups | corners |
//!    2      n         n            n              n          4 g      2 n
//!
//! a group:  | face (2) | where its edges end | its constant |
//! ```
//!
//! There is a group for each face, lowest first. A face that covers the whole cell is a last group
//! of no edges. Only the exact test reads the corners, which number the edges in the shape.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "a SIMD kernel")]
mod avx512;
mod binning;
mod patch;
mod write;

use std::hint::select_unpredictable;

use super::lattice::MARGIN;
use super::line::{self, CERTAIN};
use super::{LeafHead, Place, Query, QuickTest, join, place};
use crate::base::cpu::{Lanes, WIDTH, each_lane, first_lanes};
use crate::base::{FillRule, hooks};
use crate::geom::{NONE, Point, Probe, Winding};
pub(super) use binning::Edges;

const HEADER: usize = 2;
const ROWS: usize = 4;
const GROUP: usize = 4;
/// The most edges that the quick test takes.
const QUICK_EDGES: usize = 2 * WIDTH;
/// The most edges in a leaf.
const MOST_EDGES: usize = 32 * WIDTH;

/// The quick test of leaves with up to so many groups. Where queries come `IN_RUNS` that share a leaf,
/// a branch on its size is predictable, and spares a short leaf half of the work.
pub(super) struct OutlineLeaves<const GROUPS: usize, const IN_RUNS: bool>;
pub(super) type PolygonLeaves<const IN_RUNS: bool = false> = OutlineLeaves<1, IN_RUNS>;
pub(super) type FaceLeaves<const IN_RUNS: bool = false> = OutlineLeaves<4, IN_RUNS>;

/// What some edges say of a point, as bits of lanes.
struct Crossings {
    /// The ray to the right crosses the edge.
    crossed: u32,
    /// The edge starts above the point, so that if it is crossed it runs downwards.
    starts_above: u32,
    /// The point is between the heights of the ends, and too near the edge's line to call.
    near: u32,
    /// The point is too nearly level with an end to say which is higher. That alone misleads no sum
    /// of crossings, since both edges at a vertex take it the same way.
    level: u32,
}

impl Crossings {
    /// Tests the 16 edges at the start of `rows`, which are `len` apart.
    #[inline(always)]
    fn of<L: Lanes>(rows: &[i16], len: usize, (x, y): Place) -> Self {
        hooks::step();
        let (angles, offsets) = (L::row(rows, 0, len), L::row(rows, 1, len));
        let values = line::values(angles, offsets, L::splat(x), L::splat(y));
        let (from, to, height) = (L::row(rows, 2, len), L::row(rows, 3, len), y >> 1);
        let [at, below] = [L::splat(height), L::splat(height - 1)];
        let (from_above, to_above) = (from.above(at), to.above(at));
        // A rising edge is crossed from its left, and a falling one from its right.
        let crossed = from_above.xor(to_above).and(from_above.xor(values.above(L::splat(0))));
        let spans = from.max(to).above(below).and(L::splat(height + 1).above(from.min(to)));
        Self {
            crossed: crossed.bits(),
            starts_above: from_above.bits(),
            near: L::splat(CERTAIN).above(values.abs()).and(spans).bits(),
            level: from.above(below).xor(from_above).or(to.above(below).xor(to_above)).bits(),
        }
    }
}

/// [`Crossings::of`], of which there is only one copy in plain lanes.
#[inline(always)]
fn crossings<L: Lanes>(rows: &[i16], len: usize, place: Place) -> Crossings {
    #[inline(never)]
    fn apart<L: Lanes>(rows: &[i16], len: usize, place: Place) -> Crossings {
        Crossings::of::<L>(rows, len, place)
    }
    if L::IS_PLAIN { apart::<L>(rows, len, place) } else { Crossings::of::<L>(rows, len, place) }
}

/// The signed sum of some crossings, each of which has so many bits.
#[inline(always)]
fn signed_sum(crossed: u64, starts_above: u64, bits: u32) -> i32 {
    let falling = (crossed & starts_above).count_ones();
    (crossed.count_ones() / bits) as i32 - (falling * 2 / bits) as i32
}

/// The lowest `count` bits, from 1 up to those of 32 lanes of so many `bits`.
#[inline(always)]
fn first_bits(count: u32, bits: u32) -> u64 {
    match bits {
        1 => 1_u64.wrapping_shl(count) - 1,
        _ => u64::MAX.wrapping_shr(64_u32.wrapping_sub(count)),
    }
}

/// The `crossed`, `starts_above` and `near` of 32 edges, and how many bits each lane has.
#[inline(always)]
fn quick_crossings<L: Lanes>(rows: &[i16], len: usize, place: Place) -> ([u64; 3], u32) {
    #[cfg(target_arch = "x86_64")]
    if let Some(all) = avx512::crossings::<L>(rows, len, place) {
        return (all.map(u64::from), 1);
    }
    let (low, high) =
        (crossings::<L>(rows, len, place), crossings::<L>(&rows[WIDTH..], len, place));
    let both = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
    (
        [
            both(low.crossed, high.crossed),
            both(low.starts_above, high.starts_above),
            both(low.near, high.near),
        ],
        2,
    )
}

impl<const GROUPS: usize, const IN_RUNS: bool> QuickTest for OutlineLeaves<GROUPS, IN_RUNS> {
    const CACHE_LINES: usize = if GROUPS == 1 { 4 } else { 3 };

    #[inline(always)]
    fn test_quickly<L: Lanes>(leaf: &LeafHead, place: Place, rule: FillRule) -> Option<u32> {
        let (header, rows) = leaf.split_at(HEADER);
        let [len, group_count] = [header[0], header[1]].map(|value| usize::from(value as u16));
        if len > QUICK_EDGES || (GROUPS > 1 && group_count > GROUPS) {
            return None;
        }
        let ([crossed, starts_above, near], bits) = if (IN_RUNS || L::IS_PLAIN) && len <= WIDTH {
            let low = crossings::<L>(rows, len, place);
            ([low.crossed.into(), low.starts_above.into(), low.near.into()], 2)
        } else {
            quick_crossings::<L>(rows, len, place)
        };
        let first = |lanes: usize| first_bits(bits * lanes as u32, bits);
        // Each group's sum is the difference of two running sums. Past the last group the values
        // are something else, and are ignored.
        let (mut faces, mut before) = ([NONE; GROUPS], 0);
        for (index, face) in faces.iter_mut().enumerate() {
            let group = &rows[ROWS * len + GROUP * index..][..GROUP];
            let end = if GROUPS == 1 { len } else { usize::from(group[2] as u16) };
            let sum = signed_sum(crossed & first(end), starts_above, bits);
            let is_filled = rule.fills(i32::from(group[3]) + sum - before);
            let is_real = index == 0 || index < group_count;
            (*face, before) = (select_unpredictable(is_filled & is_real, join(group), NONE), sum);
        }
        (near & first(len) == 0).then(|| faces.into_iter().fold(NONE, u32::min))
    }
}

/// The full test of each group in turn, and the exact one where that is not sure. Nothing if the
/// leaf is malformed.
#[inline(always)]
pub(super) fn test_slowly<L: Lanes>(leaf: &[i16], query: &Query<'_>) -> Option<Probe> {
    let (header, rows) = leaf.split_first_chunk::<HEADER>()?;
    let [count, group_count] = header.map(|value| usize::from(value as u16));
    let (groups, corners) = rows.get(ROWS * count..)?.split_at_checked(GROUP * group_count)?;
    let (mut probe, place, mut start) = (Probe::NOTHING, place(query.snapped, query.shift), 0);
    for group in groups.as_chunks::<GROUP>().0 {
        let (end, constant) = (usize::from(group[2] as u16).clamp(start, count), group[3].into());
        // Step 1: the quick test's sum, over as many vectors as the group needs.
        let mut winding = Winding { number: constant, on_edge: false };
        let mut near = 0;
        for first in (start..end).step_by(QUICK_EDGES) {
            let rows = rows.get(first..first + 3 * count + QUICK_EDGES)?;
            let ([crossed, starts_above, are_near], bits) =
                quick_crossings::<L>(rows, count, place);
            let used = first_bits(bits * (end - first).min(QUICK_EDGES) as u32, bits);
            winding.number += signed_sum(crossed & used, starts_above, bits);
            near |= are_near & used;
        }
        if near != 0 {
            // Step 2: sum again, with the near edges tested exactly. An exact term agrees with its
            // neighbour's only if both know which side of their shared vertex the ray passes, so
            // the level edges are redone too.
            winding.number = constant;
            for first in (start..end).step_by(WIDTH) {
                let crossings = crossings::<L>(&rows[first..], count, place);
                let used = first_lanes((end - first).min(WIDTH));
                let doubtful = (crossings.near | crossings.level) & used;
                let sure = crossings.crossed & used & !doubtful;
                winding.number += signed_sum(sure.into(), crossings.starts_above.into(), 2);
                for lane in each_lane(doubtful) {
                    let corner = join(corners.get(2 * (first + lane)..)?.first_chunk::<2>()?);
                    add_exactly(&mut winding, corner, query);
                }
            }
        }
        if probe.include(join(group), winding, query.shape.fill_rule) {
            break;
        }
        start = end;
    }
    Some(probe)
}

/// Adds one edge's term, exactly.
#[inline(never)]
fn add_exactly(winding: &mut Winding, corner: u32, query: &Query<'_>) {
    if corner >= query.shape.corner_count() {
        return;
    }
    let edge = query.shape.edge(corner);
    winding.add_edge(edge.from, edge.to, query.point);
    // An end beyond the cell's right wall counts as if it were drawn out to infinite height.
    let wall = query.snapped.floor(query.shift).x.wrapping_add((1 << query.shift) + MARGIN as u64);
    let [from, to] = [edge.from, edge.to].map(|end| query.lattice.snap(end));
    let is_drawn_up = if to.x > wall { to.y >= from.y } else { from.y >= to.y };
    // What the ray crosses of a line straight up or down from an end on the right.
    let drawn = |end: Point| i32::from(is_drawn_up) - i32::from(end.y > query.point.y);
    winding.number += if to.x > wall { drawn(edge.to) } else { 0 };
    winding.number -= if from.x > wall { drawn(edge.from) } else { 0 };
}
