//! The nearest of many segments: the filter keeps a shortlist, and exact comparisons decide it.

use std::cmp::Ordering;

use super::block::{Block, Segment, square_above};
use crate::base::cpu::Kernels;
use crate::base::{Buf, Options, Result, Sort};
use crate::geom::{Bounds, NONE, Point, lesser};
use crate::index::box_tree::{BoxTree, WIDTH, least};

/// Segments in blocks, under a tree unless they are to be scanned.
#[derive(Debug)]
pub(crate) struct SegmentSet {
    blocks: Buf<Block>,
    tree: Option<BoxTree>,
    kernels: Kernels,
}

impl SegmentSet {
    /// Of equal segments only the lowest-numbered is kept, since no other can be an answer.
    pub fn indexed(mut segments: Buf<Segment>, options: &Options) -> Result<Self> {
        segments.quicksort_by(|s, t| {
            s.a.order(&t.a).then_with(|| s.b.order(&t.b)).then(s.id.cmp(&t.id))
        });
        segments.dedup_by(|s, t| (s.a, s.b) == (t.a, t.b));
        let tree = BoxTree::new(&mut segments, WIDTH, Segment::bounds)?;
        Ok(Self { tree: Some(tree), ..Self::unindexed(&segments, options)? })
    }

    pub fn unindexed(segments: &[Segment], options: &Options) -> Result<Self> {
        let mut blocks = Buf::with_capacity(segments.len().div_ceil(WIDTH))?;
        blocks.extend(in_blocks(segments.iter().copied()))?;
        Ok(Self { blocks, tree: None, kernels: Kernels::choose(options) })
    }

    /// The lowest-numbered of the nearest segments, if it is within `radius`, which is not negative.
    pub fn nearest(&self, query: Point, radius: f64) -> Option<Segment> {
        let Some(tree) = &self.tree else {
            return nearest_in(self.blocks.iter().copied(), query, radius);
        };
        self.kernels.vectorised_at(
            [query.x, query.y, radius],
            #[inline(always)]
            move |[x, y, radius]| {
                let query = Point::new(x, y);
                let mut search = Search::new(query, radius);
                tree.nearest_first(
                    query,
                    search.reach,
                    #[inline(always)]
                    |block| search.offer(&self.blocks[block]),
                );
                search.finish(radius)
            },
        )
    }

    /// Whether `test` passes a segment. It sees at least those whose boxes meet the window.
    pub fn any_in(&self, window: &Bounds, test: impl Fn(Segment) -> bool) -> bool {
        let passes = |block: &Block| block.segments().any(&test);
        match &self.tree {
            Some(tree) => tree.any_meeting(window, |block| passes(&self.blocks[block])),
            None => self.blocks.iter().any(passes),
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.blocks.memory() + self.tree.as_ref().map_or(0, BoxTree::memory)
    }
}

pub(super) fn in_blocks(segments: impl Iterator<Item = Segment>) -> impl Iterator<Item = Block> {
    let mut segments = segments.fuse();
    std::iter::from_fn(move || Block::take(&mut segments))
}

/// [`SegmentSet::nearest`] by a scan.
#[inline(never)]
pub(super) fn nearest_in(
    blocks: impl Iterator<Item = Block>,
    query: Point,
    radius: f64,
) -> Option<Segment> {
    let mut search = Search::new(query, radius);
    for block in blocks {
        search.offer(&block);
    }
    search.finish(radius)
}

const SHORTLIST: usize = 8;

struct Search {
    query: Point,
    /// The nearest segment's squared distance is at most this.
    reach: f64,
    /// Segments that may be the nearest, each with the least that its squared distance can be.
    shortlist: [(Segment, f64); SHORTLIST],
    len: usize,
}

impl Search {
    #[inline(always)]
    fn new(query: Point, radius: f64) -> Self {
        Self { query, reach: square_above(radius), shortlist: Default::default(), len: 0 }
    }

    /// Takes in a block, and returns the reach.
    #[inline(always)]
    fn offer(&mut self, block: &Block) -> f64 {
        let (lows, highs) = block.square_ranges(self.query);
        let reach = lesser(least(highs), self.reach);
        let mut lanes = 0_u32;
        for (lane, &low) in lows.iter().enumerate() {
            lanes |= u32::from(low <= reach) << lane;
        }
        self.reach = reach;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % WIDTH;
            lanes &= lanes - 1;
            if self.len == SHORTLIST {
                self.decide();
            }
            self.shortlist[self.len] = (block.segment(lane), lows[lane]);
            self.len += usize::from(self.shortlist[self.len].0.id != NONE);
        }
        reach
    }

    /// Leaves only the best of the shortlist, if any is still within reach.
    #[inline(never)]
    fn decide(&mut self) {
        let query = self.query;
        let best = self.shortlist[..self.len].iter().filter(|(_, low)| *low <= self.reach).min_by(
            |(s, _), (t, _)| -> Ordering {
                s.gap(query).compare(t.gap(query), query).then(s.id.cmp(&t.id))
            },
        );
        self.len = usize::from(best.is_some());
        if let Some(&best) = best {
            self.shortlist[0] = best;
        }
    }

    #[inline(always)]
    fn finish(&mut self, radius: f64) -> Option<Segment> {
        self.decide();
        let (best, _) = self.shortlist[..self.len].first()?;
        (radius == f64::INFINITY || best.is_within(self.query, radius)).then_some(*best)
    }
}
