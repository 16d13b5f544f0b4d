//! Casts: the walk through a set's tree from front to back, and the scan where there is no tree.

use super::block::{clearance, each_lane};
use super::segment::any_edge_in;
use super::stage::{STAGE, Searches, Stage, stages};
use super::{Cast, EdgeIndex, FirstHit, Segment, SegmentSet};
use crate::base::cpu::Doubles;
use crate::base::hooks;
use crate::geom::{Bounds, Coordinates, NONE, Point, Shape, greater, lesser};
use crate::index::box_tree::{Child, Lanes, Node, Octet, Order, Step, Visitor, WIDTH, lanes_where};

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
        // Four ulps each way cover the rounding of the run, the rate, the offset and the product.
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

/// Roughly the parameter at which a cast enters each child's box, or more than 1 if it misses. It
/// only guides prefetching, so it takes no care over rounding.
#[inline(always)]
pub(super) fn entries_of<V: Doubles>(node: &Node<'_, 2>, from: Point, to: Point) -> Octet<V> {
    let (mut entries, mut exits) = (Octet::splat(0.0), Octet::splat(1.0));
    for (axis, start, end) in [(0, from.x, to.x), (1, from.y, to.y)] {
        let rate = Octet::splat(1.0 / greater((end - start).abs(), 1e-60).copysign(end - start));
        let [lows, highs] = node.sides_in(axis);
        let (low, high) =
            ((lows - Octet::splat(start)) * rate, (highs - Octet::splat(start)) * rate);
        (entries, exits) = (low.min(high).max(entries), low.max(high).min(exits));
    }
    // A box that is left before it is entered is missed.
    entries.if_above(exits, Octet::splat(MISSED), entries)
}

/// The children by rising entry. Floats are exact enough for that, and eight fill one register.
#[derive(Clone, Copy, Default)]
struct FrontToBack {
    /// The bits of each entry, with its lane in the lowest three.
    keys: [u32; WIDTH],
    /// A bit for each child that is waiting.
    lanes: u32,
    /// At most the least of their keys, and more than that of any child already taken.
    floor: u32,
}

impl FrontToBack {
    const LANE_BITS: u32 = WIDTH as u32 - 1;

    #[inline(always)]
    fn new(entries: Lanes, exits: Lanes) -> Self {
        let mut keys = [0; WIDTH];
        for (lane, key) in keys.iter_mut().enumerate() {
            // The cast misses a box if it leaves one slab before it enters the other.
            let entry = if entries[lane] <= exits[lane] { entries[lane] } else { MISSED };
            *key = (entry as f32).to_bits() & !Self::LANE_BITS | lane as u32;
        }
        Self { keys, lanes: lanes_where(|lane| entries[lane] <= exits[lane]), floor: 0 }
    }

    /// The least key that is at least `floor`. Subtracting makes the lower ones wrap round to the top.
    #[inline(always)]
    fn least_from(&self, floor: u32) -> u32 {
        let above = self.keys.map(|key| key.wrapping_sub(floor));
        above.into_iter().fold(u32::MAX, u32::min).wrapping_add(floor)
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
        let taken = self.least_from(self.floor);
        self.floor = self.least_from(taken + 1);
        self.lanes &= !(1 << (taken & Self::LANE_BITS));
        (taken & Self::LANE_BITS) as usize
    }
}

struct Walk<'a> {
    set: &'a SegmentSet,
    from: Point,
    to: Point,
    slabs: [Slab; 2],
    group_count: usize,
    first: &'a mut FirstHit,
    /// The position of the segment that is first so far.
    position: &'a mut usize,
}

impl Walk<'_> {
    #[inline(always)]
    fn offer(&mut self, group: usize) {
        let block = &self.set.blocks[group];
        // The filter seldom leaves more than the one segment that the cast does meet.
        for lane in each_lane(block.may_meet(self.from, self.to, self.first.reach())) {
            let segment = block.segment(lane);
            if segment.id != NONE && self.first.offer_with(segment.a, segment.b, segment.id, true) {
                *self.position = group * WIDTH + lane;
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
        // A cast must enter both the box and the quadrilateral, so the later entry counts.
        if let Some(quads) = index.quads.of_overlapping(node.number) {
            for (entry, later) in
                entries.iter_mut().zip(quads.entries(self.from, self.to, index.kernels))
            {
                *entry = greater(later, *entry);
            }
        }
        let order = FrontToBack::new(entries, exits);
        // The nodes just above the blocks come first. A cast seldom enters more than two of a node's
        // blocks, so the lowest and the highest start loading while they are put in order.
        let first = node.number * WIDTH;
        if first < self.group_count && order.lanes != 0 {
            self.set.prefetch(first + order.lanes.trailing_zeros() as usize);
            self.set.prefetch(first + order.lanes.ilog2() as usize);
        }
        order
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

/// What a cast can meet: loose segments, or a shape's edges with or without their index.
#[derive(Clone, Copy)]
pub(crate) enum Walls<'a> {
    Loose(&'a SegmentSet),
    Of(&'a Shape, &'a EdgeIndex),
}

impl<'a> Walls<'a> {
    #[inline(always)]
    fn set(self) -> Option<&'a SegmentSet> {
        match self {
            Self::Loose(set) => Some(set),
            Self::Of(_, edges) => edges.set(),
        }
    }

    /// The first point of the closed segment that is on a wall.
    #[inline(never)]
    pub fn cast(self, from: Point, to: Point) -> Option<Cast> {
        if !(from.is_finite() && to.is_finite()) {
            return None;
        }
        let (mut first, mut face) = (FirstHit::new(from, to), NONE);
        match self.set().and_then(|set| Some((set, set.index.tree.as_ref()?))) {
            Some((set, tree)) => {
                let (slabs, mut position) = ([Slab::new(from.x, to.x), Slab::new(from.y, to.y)], 0);
                set.index.kernels.vectorised_wide(
                    #[inline(always)]
                    || {
                        let (first, position) = (&mut first, &mut position);
                        tree.search(&mut Walk {
                            set,
                            from,
                            to,
                            slabs,
                            group_count: tree.group_count(),
                            first,
                            position,
                        })
                    },
                );
                face = set.index.faces.get(position).copied().unwrap_or(NONE);
            }
            None => self.scan(from, to, &mut first, &mut face),
        }
        // A polygon's index keeps no faces, since there is only one.
        first.finish(if matches!(self, Self::Of(shape, _) if shape.is_polygon()) {
            0
        } else {
            face
        })
    }

    /// Offers every wall whose box meets the cast's, and keeps the face of the first.
    #[inline(never)]
    fn scan(self, from: Point, to: Point, first: &mut FirstHit, face: &mut u32) {
        let by_ends = matches!(self, Self::Loose(_));
        let offer = &mut |Segment { a, b, id, face: own }| {
            // Most of the window's walls are plainly to one side of the cast.
            if clearance(from, to, a, b) > 0.0 {
                return false;
            }
            *face = if first.offer_with(a, b, id, by_ends) { own } else { *face };
            false
        };
        let window = &Bounds::of([from, to]);
        match self {
            Self::Loose(set) => set.any_in(window, offer),
            Self::Of(shape, _) => any_edge_in(shape, window, offer),
        };
    }

    /// [`Self::cast`] from each start to the end of the same index. Panics if the three slices differ
    /// in length.
    #[inline(never)]
    pub fn cast_each<R: From<Option<Cast>>>(self, starts: &[Point], ends: &[Point], out: &mut [R]) {
        assert!(starts.len() == ends.len(), "a batch needs one end for each start");
        for ((starts, out), ends) in stages(starts, out).zip(ends.chunks(STAGE)) {
            let stage = Stage::new(self.set(), starts, Searches::Casts { ends });
            stage.answer(starts, out, |index, from| self.cast(from, ends[index]).into());
        }
    }
}
