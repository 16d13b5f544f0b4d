//! Walks a cast through a set's tree, front to back.

use super::block::each_lane;
use super::distance::offset;
use super::{Cast, FirstHit, SegmentSet};
use crate::base::hooks;
use crate::geom::{NONE, Point, greater, lesser};
use crate::index::box_tree::{Child, Lanes, NearestFirst, Node, Step, Visitor, WIDTH};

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

/// At most the parameter at which the cast enters each child's box, or `MISSED`.
#[inline(always)]
fn entries(node: &Node<'_, 2>, slabs: &[Slab; 2]) -> Lanes {
    hooks::step();
    let (mut entries, mut exits) = ([0.0; WIDTH], [1.0; WIDTH]);
    for (axis, slab) in slabs.iter().enumerate() {
        let (near, far) = (node.sides(axis, slab.is_falling), node.sides(axis, !slab.is_falling));
        for lane in 0..WIDTH {
            // A NaN, which only an overflow can cause, changes nothing.
            entries[lane] = greater((near[lane] - slab.start) * slab.entry_rate, entries[lane]);
            exits[lane] =
                lesser((far[lane] - slab.start) * slab.exit_rate + slab.slack, exits[lane]);
        }
    }
    for (entry, exit) in entries.iter_mut().zip(exits) {
        *entry = if *entry <= exit { *entry } else { MISSED };
    }
    entries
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
            if segment.id != NONE && self.first.offer_with(segment, true) {
                self.position = group * WIDTH + lane;
            }
        }
    }
}

impl Visitor<2> for Walk<'_> {
    type Order = NearestFirst;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, 2>) -> NearestFirst {
        let (mut entries, index) = (entries(node, &self.slabs), &self.set.index);
        if let Some(quads) = index.quads.of_overlapping(node.number) {
            for (entry, later) in
                entries.iter_mut().zip(quads.entries(self.from, self.to, index.kernels))
            {
                *entry = greater(later, *entry);
            }
        }
        NearestFirst::new(entries)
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
    #[inline]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        self.index.kernels.vectorised_at(
            [from.x, from.y, to.x],
            #[inline(always)]
            move |[x0, y0, x1]| {
                let (from, to) = (Point::new(x0, y0), Point::new(x1, to.y));
                let slabs = [Slab::new(from.x, to.x), Slab::new(from.y, to.y)];
                let mut walk = Walk {
                    set: self,
                    from,
                    to,
                    slabs,
                    first: FirstHit::new(from, to),
                    position: 0,
                };
                match &self.index.tree {
                    Some(tree) => _ = tree.search(&mut walk),
                    None => (0..self.blocks.len()).for_each(|group| walk.offer(group)),
                }
                walk.first.finish(self.index.faces.get(walk.position).copied().unwrap_or(NONE))
            },
        )
    }
}
