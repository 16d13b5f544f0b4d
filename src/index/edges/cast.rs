//! Walks a cast through a set's tree, front to back.

use super::block::each_lane;
use super::distance::offset;
use super::{Cast, FirstHit, SegmentSet};
use crate::base::hooks;
use crate::geom::{NONE, Point, greater, lesser};
use crate::index::box_tree::{Child, Lanes, Node, Order, Step, Visitor, WIDTH, lanes_where};

/// A parameter that is beyond the end of every cast.
const MISSED: f64 = 2.0;

/// A cast's progress along one axis, for Kay and Kajiya's slab test. As in Ize's robust traversal,
/// entries are rounded down and exits up, so that no box that the cast touches is ever missed.
#[derive(Clone, Copy)]
struct Slab {
    start: f64,
    /// Whether the cast comes to a box's high side first.
    is_falling: bool,
    /// A little less and a little more than the parameter for each unit along the axis.
    entry_rate: f64,
    exit_rate: f64,
    /// Added to each exit.
    slack: f64,
}

impl Slab {
    #[inline(always)]
    fn new(start: f64, end: f64) -> Self {
        const LEAST_RUN: f64 = 1e-60;
        let run = (end - start).abs();
        // A cast that hardly moves along this axis is given a finite rate, which makes its entries
        // early, and enough slack never to leave a slab that it is in. One that moves too far for a
        // rate to be accurate is not tested at all.
        let rate = if run < 1e300 { 1.0 / greater(run, LEAST_RUN) } else { 0.0 };
        let slack = if (LEAST_RUN..1e300).contains(&run) { 1e-300 } else { MISSED };
        let rate = if end < start { -rate } else { rate };
        let [entry_rate, exit_rate] = [-4.0, 4.0].map(|ulps| rate * (1.0 + ulps * f64::EPSILON));
        Self { start, is_falling: end < start, entry_rate, exit_rate, slack }
    }
}

/// The parameters, from 0 to `reach`, between which the cast may be in each child's box.
#[inline(always)]
fn spans(node: &Node<'_, 2>, slabs: &[Slab; 2], reach: f64) -> (Lanes, Lanes) {
    hooks::step();
    let (mut entries, mut exits) = ([0.0; WIDTH], [reach; WIDTH]);
    for (axis, slab) in slabs.iter().enumerate() {
        let (near, far) = (node.sides(axis, slab.is_falling), node.sides(axis, !slab.is_falling));
        for lane in 0..WIDTH {
            // A NaN, which only an overflow can cause, changes nothing.
            entries[lane] = greater((near[lane] - slab.start) * slab.entry_rate, entries[lane]);
            exits[lane] =
                lesser((far[lane] - slab.start) * slab.exit_rate + slab.slack, exits[lane]);
        }
    }
    (entries, exits)
}

/// The children by rising entry. Floats are exact enough for that, and eight fill one register.
#[derive(Clone, Copy, Default)]
struct FrontToBack {
    /// The bits of each entry, with its lane in the lowest three.
    keys: [u32; WIDTH],
    /// A bit for each child that is waiting.
    lanes: u32,
    /// At most the least of their keys.
    floor: u32,
}

impl FrontToBack {
    const LANE_BITS: u32 = WIDTH as u32 - 1;

    #[inline(always)]
    fn new(entries: Lanes, exits: Lanes) -> Self {
        let mut keys = [0; WIDTH];
        for (lane, key) in keys.iter_mut().enumerate() {
            let entry = if entries[lane] <= exits[lane] { entries[lane] } else { MISSED };
            *key = (entry as f32).to_bits() & !Self::LANE_BITS | lane as u32;
        }
        Self { keys, lanes: lanes_where(|lane| entries[lane] <= exits[lane]), floor: 0 }
    }
}

impl Order for FrontToBack {
    /// Rounding never reverses an order, so an entry within the bound stays within it.
    #[inline(always)]
    fn has_next(&self, bound: f64) -> bool {
        (self.lanes != 0) & (self.floor <= (bound as f32).to_bits() | Self::LANE_BITS)
    }

    #[inline(always)]
    fn take(&mut self) -> usize {
        // One child, which is the usual number, needs no ordering.
        if self.lanes & (self.lanes - 1) == 0 {
            return std::mem::take(&mut self.lanes).trailing_zeros() as usize;
        }
        let taken = self.keys.into_iter().fold(u32::MAX, u32::min);
        for key in &mut self.keys {
            *key = if *key == taken { u32::MAX } else { *key };
        }
        self.floor = self.keys.into_iter().fold(u32::MAX, u32::min);
        self.lanes &= !(1 << (taken & Self::LANE_BITS));
        (taken & Self::LANE_BITS) as usize
    }
}

struct Walk<'a> {
    set: &'a SegmentSet,
    from: Point,
    to: Point,
    slabs: [Slab; 2],
    first: FirstHit,
    /// The position of the segment that is first so far.
    position: usize,
}

impl Walk<'_> {
    #[inline(always)]
    fn offer(&mut self, group: usize) {
        let block = &self.set.blocks[group];
        for lane in each_lane(block.astride(self.from, offset(self.from, self.to))) {
            let segment = block.segment(lane);
            if segment.id != NONE && self.first.offer_with(segment.a, segment.b, segment.id, true) {
                self.position = group * WIDTH + lane;
            }
        }
    }
}

impl Visitor<2> for Walk<'_> {
    type Order = FrontToBack;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, 2>) -> FrontToBack {
        let ((mut entries, exits), index) =
            (spans(node, &self.slabs, self.first.reach()), &self.set.index);
        if let Some(quads) = index.quads.of_overlapping(node.number) {
            for (entry, later) in
                entries.iter_mut().zip(quads.entries(self.from, self.to, index.kernels))
            {
                *entry = greater(later, *entry);
            }
        }
        FrontToBack::new(entries, exits)
    }

    #[inline(always)]
    fn bound(&self) -> f64 {
        self.first.reach()
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, 2>) -> Step {
        if let Some(group) = child.group() {
            self.offer(group);
        }
        Step::Enter
    }
}

impl SegmentSet {
    /// The first point of the closed segment between two finite points that is on one of the set.
    #[inline(never)]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        let slabs = [Slab::new(from.x, to.x), Slab::new(from.y, to.y)];
        let mut walk =
            Walk { set: self, from, to, slabs, first: FirstHit::new(from, to), position: 0 };
        match &self.index.tree {
            Some(tree) => {
                _ = self.index.kernels.vectorised_wide(
                    #[inline(always)]
                    || tree.search(&mut walk),
                )
            }
            None => (0..self.blocks.len()).for_each(|group| walk.offer(group)),
        }
        walk.first.finish(self.index.faces.get(walk.position).copied().unwrap_or(NONE))
    }
}
