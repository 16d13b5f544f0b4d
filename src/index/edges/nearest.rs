//! The nearest of many segments: the filter keeps a shortlist, and exact comparisons decide it.

use std::cmp::Ordering;

use super::block::{Radius, each_lane, square_range};
use super::cover::LISTED;
use super::{Block, Segment, SegmentSet};
use crate::geom::{NONE, Point, lesser};
use crate::index::box_tree::{Child, NearestFirst, Node, Step, Visitor, WIDTH, lanes_where, least};

/// Which segment within the radius a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The lowest-numbered of the nearest.
    Nearest,
    Any,
}

impl SegmentSet {
    /// The lowest-numbered of the segments nearest to a finite query, if it is within `radius`,
    /// which is not negative.
    #[inline]
    pub fn nearest(&self, query: Point, radius: f64) -> Option<Segment> {
        self.find(query, radius, Goal::Nearest)
    }

    /// Whether [`Self::nearest`] would find anything.
    #[inline]
    pub fn any_within(&self, query: Point, radius: f64) -> bool {
        self.find(query, radius, Goal::Any).is_some()
    }

    #[inline]
    pub(super) fn find(&self, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
        match self.index.cover.blocks_near(query) {
            Some(listed) => self
                .nearest_among(listed, query)
                .filter(|best| radius == f64::INFINITY || best.is_within(query, radius)),
            None => self.find_in_tree(query, radius, goal),
        }
    }

    /// The lowest-numbered of the nearest segments in one of the cover's lists.
    fn nearest_among(&self, listed: &[u32; LISTED], query: Point) -> Option<Segment> {
        let [first, second, third, fourth] = listed.map(|block| self.blocks.get(block as usize));
        let (blocks, tolerance) =
            ([first?, second?, third?, fourth?], self.index.cover.tolerance());
        // A short list repeats its last block, so all four are filtered with no branch.
        let mut left = self.index.kernels.vectorised_at(
            [query.x, query.y, tolerance],
            #[inline(always)]
            move |[x, y, tolerance]| {
                let (mut squares, mut nearest) = ([[0.0; WIDTH]; LISTED], [f64::INFINITY; WIDTH]);
                for (squares, block) in squares.iter_mut().zip(blocks) {
                    *squares = block.squares(Point::new(x, y));
                    for lane in 0..WIDTH {
                        nearest[lane] = lesser(squares[lane], nearest[lane]);
                    }
                }
                let (reach, mut left) = (least(nearest) + tolerance, 0);
                for (index, squares) in squares.iter().enumerate() {
                    left |= lanes_where(|lane| squares[lane] <= reach) << (index * WIDTH);
                }
                left
            },
        );
        let repeats =
            listed[..LISTED - 1].iter().filter(|&&block| block == listed[LISTED - 1]).count();
        left &= u32::MAX >> (WIDTH * repeats);

        // Mostly one is left, or the two that meet at the nearest vertex.
        let mut best: Option<Segment> = None;
        for at in each_lane(left) {
            let segment = blocks[at / WIDTH].segment(at);
            if segment.id != NONE
                && best.is_none_or(|best| precedence(&segment, &best, query).is_lt())
            {
                best = Some(segment);
            }
        }
        best
    }

    fn find_in_tree(&self, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
        let Some(tree) = &self.index.tree else {
            return nearest_by_scan(&mut self.blocks.iter().copied(), query, radius, goal);
        };
        self.index.kernels.vectorised_at(
            [query.x, query.y, radius],
            #[inline(always)]
            move |[x, y, radius]| {
                let mut walk =
                    Walk { set: self, search: Search::new(Point::new(x, y), radius, goal) };
                tree.search(&mut walk);
                walk.search.finish(radius)
            },
        )
    }
}

/// The nearer segment comes first, and then the lower-numbered. The pieces of a curve share a number.
#[inline(always)]
fn precedence(s: &Segment, t: &Segment, query: Point) -> Ordering {
    s.compare_distance(t, query).then(s.id.cmp(&t.id)).then_with(|| s.order(t))
}

struct Walk<'a> {
    set: &'a SegmentSet,
    search: Search,
}

impl Visitor<2> for Walk<'_> {
    type Order = NearestFirst;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, 2>) -> NearestFirst {
        let index = &self.set.index;
        NearestFirst::new(index.quads.square_distances(node, self.search.query, index.kernels))
    }

    #[inline(always)]
    fn bound(&self) -> f64 {
        self.search.reach
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, 2>) -> Step {
        let (node, lane) = child.place();
        if let Some(quads) = self.set.index.quads.of_overlapping(node)
            && let Some(spoke) = quads.spoke_nearest_to(lane, self.search.query)
        {
            // All the spokes tie at their hub, and one stands for them.
            self.search.offer_one(self.set.segment(spoke));
        } else if let Some(group) = child.group() {
            self.search.offer(&self.set.blocks[group]);
        } else {
            return Step::Enter;
        }
        if self.search.is_done() { Step::Stop } else { Step::Skip }
    }
}

#[inline(never)]
pub(super) fn nearest_by_scan(
    blocks: &mut dyn Iterator<Item = Block>,
    query: Point,
    radius: f64,
    goal: Goal,
) -> Option<Segment> {
    let mut search = Search::new(query, radius, goal);
    while let Some(block) = blocks.next().filter(|_| !search.is_done()) {
        search.offer(&block);
    }
    search.finish(radius)
}

const SHORTLIST: usize = 4;

struct Search {
    query: Point,
    /// The nearest segment's squared distance is at most this.
    reach: f64,
    /// A reach below this ends the search.
    enough: f64,
    /// Segments that may be the nearest, each with the least that its squared distance can be.
    shortlist: [(Segment, f64); SHORTLIST],
    len: usize,
}

impl Search {
    #[inline(always)]
    fn new(query: Point, radius: f64, goal: Goal) -> Self {
        let Radius { below, above } = Radius::new(radius);
        let enough = if goal == Goal::Any { below } else { 0.0 };
        Self { query, reach: above, enough, shortlist: Default::default(), len: 0 }
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.reach < self.enough
    }

    #[inline(always)]
    fn offer(&mut self, block: &Block) {
        let (lows, highs) = block.square_ranges(self.query);
        let reach = lesser(least(highs), self.reach);
        self.reach = reach;
        for lane in each_lane(lanes_where(|lane| lows[lane] <= reach)) {
            self.list(block.segment(lane), lows[lane]);
        }
    }

    #[inline(never)]
    fn offer_one(&mut self, segment: Option<Segment>) {
        if let Some(segment) = segment {
            let (low, high) = square_range(self.query, segment.a, segment.b);
            self.reach = lesser(high, self.reach);
            self.list(segment, low);
        }
    }

    #[inline(always)]
    fn list(&mut self, segment: Segment, low: f64) {
        if self.len == SHORTLIST {
            self.decide();
        }
        self.shortlist[self.len] = (segment, low);
        self.len += usize::from(segment.id != NONE);
    }

    /// Leaves only the best of the shortlist, if any is still within reach.
    #[inline(never)]
    fn decide(&mut self) {
        let in_reach = self.shortlist[..self.len].iter().filter(|(_, low)| *low <= self.reach);
        let best = in_reach.min_by(|(s, _), (t, _)| precedence(s, t, self.query));
        self.len = usize::from(best.is_some());
        if let Some(&best) = best {
            self.shortlist[0] = best;
        }
    }

    #[inline(always)]
    fn finish(&mut self, radius: f64) -> Option<Segment> {
        self.decide();
        let (best, _) = self.shortlist[..self.len].first()?;
        (radius == f64::INFINITY || self.is_done() || best.is_within(self.query, radius))
            .then_some(*best)
    }
}
