//! Leaves of edges, for faces of any form: the crossing test, finished locally.
//!
//! A face's winding number in a cell is a constant plus a term for each edge near the cell. The
//! term is the edge's crossing of the ray to the right, after an end that lies right of the cell has
//! been drawn out along the edge to infinite height. Summed over the edges that stay clear of the
//! cell, those terms do not vary within it: they are the constant.
//!
//! A leaf is a group for each face, lowest first. A group is a header of four values (the face, the
//! edge count with a flag on the last group, the constant), blocks of up to 16 edges, and the edges'
//! corners. A block is four rows: the lines' angles and offsets, and the heights of the two ends.

mod pieces;
mod write;

use std::hint::select_unpredictable;

use super::cell::ALIGNMENT;
use super::lanes::{Lanes, WIDTH, each_lane, first_lanes};
use super::lattice::{Local, MARGIN};
use super::line::{self, CERTAIN};
use super::{Leaves, Query, join};
use crate::base::hooks;
use crate::geom::{NONE, Point, Probe, Shape, Winding};
pub(super) use pieces::Edges;

const HEADER: usize = 4;
const ROWS: usize = 4;
const BLOCK: usize = ROWS * WIDTH;
/// The most edges in a leaf.
const MOST_EDGES: usize = 32 * WIDTH;
const LAST_GROUP: i16 = i16::MIN;

#[derive(Debug)]
pub(crate) struct Outlines;

#[derive(Clone, Copy)]
struct Header {
    face: u32,
    count: usize,
    constant: i32,
    is_last: bool,
}

impl Header {
    #[inline(always)]
    fn read(values: &[i16; HEADER]) -> Self {
        let count = (values[2] & !LAST_GROUP) as usize;
        Self { face: join(values), count, constant: values[3].into(), is_last: values[2] < 0 }
    }
}

/// The values in a group of `count` edges, after its header.
#[inline(always)]
fn group_len(count: usize) -> usize {
    ((ROWS + 2) * count).next_multiple_of(ALIGNMENT)
}

/// What a block's edges say of a point, as bits of lanes.
struct Crossings {
    upwards: u32,
    downwards: u32,
    /// The point is too near the edge's line to call.
    near: u32,
    /// The point is too nearly level with an end to say which is higher. That alone misleads no sum
    /// of these bits, since both edges at a vertex take it the same way.
    level: u32,
}

impl Crossings {
    #[inline(always)]
    fn of<L: Lanes>(block: &[i16; BLOCK], len: usize, local: Local) -> Self {
        hooks::step();
        let (angles, offsets) = (L::row(block, 0, len), L::row(block, 1, len));
        let values = line::values(angles, offsets, L::splat(local.x), L::splat(local.y));
        let (from, to, height) = (L::row(block, 2, len), L::row(block, 3, len), local.y >> 1);
        let [at, below] = [L::splat(height), L::splat(height - 1)];
        let (from_above, to_above) = (from.above(at).bits(), to.above(at).bits());
        let (left, used) = (values.above(L::splat(0)).bits(), first_lanes(len));
        Self {
            upwards: to_above & !from_above & left & used,
            downwards: from_above & !to_above & !left & used,
            near: L::splat(CERTAIN).above(values.abs()).bits() & used,
            level: (from.above(below).bits() ^ from_above | to.above(below).bits() ^ to_above)
                & used,
        }
    }

    #[inline(always)]
    fn sum(&self, lanes: u32) -> i32 {
        let count = |bits: u32| (bits & lanes & 0x5555_5555).count_ones() as i32;
        count(self.upwards) - count(self.downwards)
    }
}

/// Adds one edge's term, exactly.
fn add_edge(winding: &mut Winding, corner: u32, query: &Query<'_>) {
    let edge = query.shape.edge(corner);
    winding.add_edge(edge.from, edge.to, query.point);
    let wall = query.spot.floor(query.shift).x + (1 << query.shift) + MARGIN as u64;
    let [from, to] = [edge.from, edge.to].map(|end| query.lattice.spot(end));
    let is_drawn_up = if to.x > wall { to.y >= from.y } else { from.y >= to.y };
    // What the ray crosses of a line straight up or down from an end on the right.
    let drawn = |end: Point| i32::from(is_drawn_up) - i32::from(end.y > query.point.y);
    winding.number += if to.x > wall { drawn(edge.to) } else { 0 };
    winding.number -= if from.x > wall { drawn(edge.from) } else { 0 };
}

impl Leaves for Outlines {
    const CACHE_LINES: usize = 2;

    #[inline(always)]
    fn glance<L: Lanes>(leaf: &[i16], local: Local, shape: &Shape) -> Option<(u32, bool)> {
        let (header, block) = leaf.first_chunk::<{ HEADER + BLOCK }>()?.split_first_chunk()?;
        let Header { face, constant, .. } = Header::read(header);
        // Huge unless the first group is the last.
        let count = usize::from((header[2] ^ LAST_GROUP) as u16);
        let crossings = Crossings::of::<L>(block.first_chunk()?, count.min(WIDTH), local);
        let is_filled = shape.fill_rule.fills(constant + crossings.sum(u32::MAX));
        Some((
            select_unpredictable(is_filled, face, NONE),
            (crossings.near == 0) & (count <= WIDTH),
        ))
    }

    #[inline(always)]
    fn filter<L: Lanes>(mut leaf: &[i16], local: Local, shape: &Shape) -> Option<u32> {
        loop {
            let (header, group) = leaf.split_first_chunk()?;
            let Header { face, count, constant: mut winding, is_last } = Header::read(header);
            let (mut rest, mut left, mut near) = (group, count, 0);
            loop {
                let crossings = Crossings::of::<L>(rest.first_chunk()?, left.min(WIDTH), local);
                (winding, near) = (winding + crossings.sum(u32::MAX), near | crossings.near);
                if left <= WIDTH {
                    break;
                }
                (rest, left) = (&rest[BLOCK..], left - WIDTH);
            }
            if near != 0 {
                return None;
            }
            let is_filled = shape.fill_rule.fills(winding);
            if is_last {
                return Some(select_unpredictable(is_filled, face, NONE));
            }
            if is_filled {
                return Some(face);
            }
            leaf = group.get(group_len(count)..)?;
        }
    }

    #[inline(always)]
    fn decide<L: Lanes>(mut leaf: &[i16], query: &Query<'_>) -> Probe {
        let (mut probe, local) = (Probe::NOTHING, query.spot.local(query.shift));
        loop {
            let (header, group) = leaf.split_first_chunk().expect("a leaf has a last group");
            let Header { face, count, constant, is_last } = Header::read(header);
            let mut winding = Winding { number: constant, on_edge: false };
            for done in (0..count).step_by(WIDTH) {
                let block = group[ROWS * done..].first_chunk().expect("leaves end in padding");
                let crossings = Crossings::of::<L>(block, (count - done).min(WIDTH), local);
                let doubtful = crossings.near | crossings.level;
                winding.number += crossings.sum(!doubtful);
                for lane in each_lane(doubtful) {
                    add_edge(&mut winding, join(&group[ROWS * count + 2 * (done + lane)..]), query);
                }
            }
            if probe.include(face, winding, query.shape.fill_rule) || is_last {
                return probe;
            }
            leaf = &group[group_len(count)..];
        }
    }
}
