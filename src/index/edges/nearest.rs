//! The nearest of many segments: the filter keeps a shortlist, and exact comparisons decide it.

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::block::{Radius, each_lane, square_range};
use super::cover::LISTED;
use super::distance::{Projection, dot, offset};
use super::segment::any_edge_in;
use super::{Block, Segment, SegmentSet};
use crate::base::cpu::{Doubles, Job, Lanes};
use crate::geom::{Bounds, Point, Shape, lesser};
use crate::index::box_tree::{BoxTree, Child, NearestFirst, Node, Octet, Step, Visitor, WIDTH};

/// Which segment within the radius a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The lowest-numbered of the nearest.
    Nearest,
    /// Only whether there is one matters, so the search may stop early and give any segment.
    Any,
}

/// The segments that the filter could not tell from the nearest.
#[derive(Clone, Copy, Default)]
struct Shortlist {
    blocks: [u32; LISTED],
    /// Eight bits for each of the blocks, one for each of its segments.
    lanes: u32,
}

impl SegmentSet {
    /// The lowest-numbered of the segments nearest to a finite query, if it is within `radius`,
    /// which is not negative.
    #[inline(always)]
    pub fn nearest(&self, query: Point, radius: f64) -> Option<Segment> {
        match &self.index.tree {
            // Only a position comes back, so that each caller loads just what it needs.
            Some(tree) => self.segment(self.find(tree, query, radius, Goal::Nearest)?),
            None => self.find_by_scan(query, radius, Goal::Nearest),
        }
    }

    /// Whether [`Self::nearest`] would find anything.
    #[inline]
    pub fn any_within(&self, query: Point, radius: f64) -> bool {
        match &self.index.tree {
            Some(tree) => self.find(tree, query, radius, Goal::Any).is_some(),
            None => self.find_by_scan(query, radius, Goal::Any).is_some(),
        }
    }

    #[inline(never)]
    fn find_by_scan(&self, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
        let starts = self.blocks.iter().map(|block| block.least_square_to_a_start(query));
        let least =
            if goal == Goal::Any { f64::INFINITY } else { starts.fold(f64::INFINITY, lesser) };
        scan(&|window, test| self.any_in(window, test), least, query, radius, goal)
    }

    /// The position of the segment that the goal asks for.
    #[inline(never)]
    fn find(&self, tree: &BoxTree, query: Point, radius: f64, goal: Goal) -> Option<usize> {
        // Step 1: filter in floating point, from the cover's list if it has one for this query.
        let mut shortlist = Shortlist::default();
        if let Some(listed) = self.listed_blocks(query, radius, goal) {
            shortlist = Shortlist { blocks: *listed, lanes: self.filter_listed(listed, query)? };
        } else {
            let filter = TreeFilter { set: self, tree, goal, shortlist: &mut shortlist };
            if self.index.kernels.run_at([query.x, query.y, radius], filter) {
                // Some segment is surely within the radius, and no caller asks which.
                return Some(0);
            }
        }
        // Step 2: decide exactly which is the nearest, and whether it is near enough.
        let best = self.decide(&shortlist, query)?;
        let segment = self.segment(best)?;
        (radius == f64::INFINITY || segment.is_within(query, radius)).then_some(best)
    }

    /// The cover's list for a search, unless the tree is the quicker. That turns a query away within
    /// a few nodes if its radius is small, and can stop at the first segment if any will do.
    #[inline(always)]
    pub(super) fn listed_blocks(
        &self,
        query: Point,
        radius: f64,
        goal: Goal,
    ) -> Option<&[u32; LISTED]> {
        let cover = &self.index.cover;
        if goal == Goal::Nearest && cover.suits(radius) { cover.blocks_near(query) } else { None }
    }

    /// The lanes of the list's shortlist. Nothing if, being forged, it names a missing block.
    #[inline(always)]
    fn filter_listed(&self, listed: &[u32; LISTED], query: Point) -> Option<u32> {
        let [first, second, third, fourth] = listed.map(|block| self.blocks.get(block as usize));
        let blocks = [first?, second?, third?, fourth?];
        let at = [query.x, query.y, self.index.cover.tolerance()];
        let lanes = self.index.kernels.run_at(at, ListFilter(blocks));
        // Clear the lanes of the repeats, so that no segment is compared with itself.
        let repeats =
            listed[..LISTED - 1].iter().filter(|&&block| block == listed[LISTED - 1]).count();
        Some(lanes & (u32::MAX >> (WIDTH * repeats)))
    }

    /// The position of the first of a shortlist by [`precedence`].
    #[inline(always)]
    fn decide(&self, shortlist: &Shortlist, query: Point) -> Option<usize> {
        // Mostly there is one segment, or the two that meet at the nearest vertex.
        each_lane(shortlist.lanes)
            .map(|at| {
                (shortlist.blocks[at / WIDTH % LISTED] as usize).wrapping_mul(WIDTH) + at % WIDTH
            })
            .reduce(|best, position| self.first_of(best, position, query))
    }

    /// Whichever of two positions comes first by [`precedence`]. A spare lane comes last.
    #[inline(never)]
    fn first_of(&self, one: usize, other: usize, query: Point) -> usize {
        let Some(s) = self.segment(one) else { return other };
        let Some(t) = self.segment(other) else { return one };
        // The usual tie, at a shared vertex, needs no distance at all.
        let (on_s, on_t) = (Projection::of(query, s.a, s.b), Projection::of(query, t.a, t.b));
        let is_tie = on_s.is_surely_end & on_t.is_surely_end & (on_s.end == on_t.end);
        let is_other_first = if is_tie && s.id != t.id {
            t.id < s.id
        } else {
            precedence(&{ t }, &{ s }, query).is_lt()
        };
        std::hint::select_unpredictable(is_other_first, other, one)
    }

    /// Makes room in a full shortlist, by leaving only its best, in the first place.
    #[inline(never)]
    fn thin_out(&self, shortlist: &mut Shortlist, query: Point) {
        let best = self.decide(shortlist, query);
        *shortlist = best.map_or_else(Shortlist::default, |position| Shortlist {
            blocks: [(position / WIDTH) as u32; LISTED],
            lanes: 1 << (position % WIDTH),
        });
    }
}

/// The nearer segment comes first, and then the lower-numbered. The pieces of a curve share a number.
#[inline(never)]
fn precedence(s: &Segment, t: &Segment, query: Point) -> Ordering {
    s.compare_distance(t, query).then(s.id.cmp(&t.id)).then_with(|| s.order(t))
}

/// Gives a bit for each segment of a cover's list that may be the nearest.
struct ListFilter<'a>([&'a Block; LISTED]);

impl Job for ListFilter<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, tolerance]: [f64; 3]) -> u32 {
        // A short list repeats its last block, so all four are filtered with no branch.
        let mut nearest = Octet::<L::Doubles>::splat(f64::INFINITY);
        let mut squares = [nearest; LISTED];
        for (squares, block) in squares.iter_mut().zip(self.0) {
            [*squares, ..] = block.squares(Point::new(x, y));
            nearest = squares.min(nearest);
        }
        // Keep each segment that only rounding may have put behind the nearest.
        let (reach, mut lanes) = (nearest.least() + tolerance, 0);
        for (index, squares) in squares.iter().enumerate() {
            lanes |= squares.within(reach) << (index * WIDTH);
        }
        lanes
    }
}

/// Fills a shortlist by a walk of the tree.
struct TreeFilter<'a> {
    set: &'a SegmentSet,
    tree: &'a BoxTree,
    goal: Goal,
    shortlist: &'a mut Shortlist,
}

impl Job for TreeFilter<'_> {
    /// Whether the walk stopped early.
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, radius]: [f64; 3]) -> bool {
        let Self { set, tree, goal, shortlist } = self;
        tree.search(&mut Walk::<L::Doubles>::new(set, Point::new(x, y), radius, goal, shortlist))
    }
}

/// A branch and bound over the tree. All its lengths are squared.
struct Walk<'a, V> {
    set: &'a SegmentSet,
    query: Point,
    /// The answer is at most this far away.
    reach: f64,
    /// A reach below this ends the search.
    enough: f64,
    /// No segment on the shortlist is nearer than this.
    floor: f64,
    shortlist: &'a mut Shortlist,
    /// How many of the shortlist's places are taken.
    len: usize,
    vectors: PhantomData<V>,
}

impl<'a, V: Doubles> Walk<'a, V> {
    #[inline(always)]
    fn new(
        set: &'a SegmentSet,
        query: Point,
        radius: f64,
        goal: Goal,
        shortlist: &'a mut Shortlist,
    ) -> Self {
        let Radius { below, above: reach } = Radius::new(radius);
        let enough = if goal == Goal::Any { below } else { 0.0 };
        Self {
            set,
            query,
            reach,
            enough,
            floor: f64::INFINITY,
            shortlist,
            len: 0,
            vectors: PhantomData,
        }
    }

    /// Tightens the reach by a block, and lists those of the given lanes that are within it. Returns
    /// whether that ends the search.
    #[inline(always)]
    fn offer(&mut self, group: usize, lanes: u32) -> bool {
        let Some(block) = self.set.blocks.get(group) else { return false };
        let (lows, highs) = block.square_ranges::<V>(self.query);
        let reach = lesser(highs.least(), self.reach);
        let lanes = lanes & lows.within(reach);
        // If the block is surely nearer than all that is listed, the list starts afresh. This is
        // done with masks, since no processor could predict it.
        let kept = u32::from(self.floor <= reach).wrapping_neg();
        self.shortlist.lanes &= kept;
        self.len &= kept as usize;
        (self.reach, self.floor) = (reach, lesser(lows.least(), self.floor));
        // Only where many segments all but tie does the list fill up.
        if self.len >= LISTED {
            self.set.thin_out(self.shortlist, self.query);
            self.len = 1;
        }
        // The block is always written, but takes up its place only if it has a candidate.
        self.shortlist.blocks[self.len] = group as u32;
        self.shortlist.lanes |= lanes << (WIDTH * self.len);
        self.len += usize::from(lanes != 0);
        reach < self.enough
    }
}

impl<V: Doubles> Visitor<2> for Walk<'_, V> {
    type Order = NearestFirst<V>;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, 2>) -> NearestFirst<V> {
        let index = &self.set.index;
        NearestFirst::of(index.quads.square_distances(node, self.query, index.kernels))
    }

    #[inline(always)]
    fn bound(&self) -> f64 {
        self.reach
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, 2>) -> Step {
        let (node, lane) = child.place();
        let quads = self.set.index.quads.of_overlapping(node);
        let spoke = quads.and_then(|quads| quads.spoke_nearest_to(lane, self.query));
        let (group, lanes) = match (spoke, child.group()) {
            // All the spokes of a fan tie at their hub, and one stands for them.
            (Some(spoke), _) => (spoke / WIDTH, 1 << (spoke % WIDTH)),
            (None, Some(group)) => (group, u32::MAX),
            (None, None) => return Step::Enter,
        };
        if self.offer(group, lanes) { Step::Stop } else { Step::Skip }
    }
}

/// The search among a shape's own edges, where it has no index. O(n).
#[inline(never)]
pub(super) fn nearest_by_scan(
    shape: &Shape,
    query: Point,
    radius: f64,
    goal: Goal,
) -> Option<Segment> {
    let squares = shape.points().iter().map(|&at| dot(offset(query, at), offset(query, at)));
    let least = if goal == Goal::Any { f64::INFINITY } else { squares.fold(f64::INFINITY, lesser) };
    scan(&|window, test| any_edge_in(shape, window, test), least, query, radius, goal)
}

/// Shows a test at least the segments that meet a window, and says whether it passed one.
type AnyIn<'a> = &'a dyn Fn(&Bounds, &mut dyn FnMut(Segment) -> bool) -> bool;

/// The search where there is no tree. `least` is about the squared distance of the nearest vertex.
#[inline(never)]
fn scan(any_in: AnyIn<'_>, least: f64, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
    // Few segments come as near as that vertex, so they are tried first. It is only a guess, since a
    // mesh need not use all its vertices.
    let guess = 1.001 * least.sqrt() + 1e-130;
    let found = if guess < radius { scan_within(any_in, query, guess, goal) } else { None };
    found.or_else(|| scan_within(any_in, query, radius, goal))
}

#[inline(never)]
fn scan_within(any_in: AnyIn<'_>, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
    let Radius { below, above: mut reach } = Radius::new(radius);
    let enough = if goal == Goal::Any { below } else { 0.0 };
    // The best so far, and the least that its squared distance can be.
    let (mut best, mut floor) = (None::<Segment>, f64::INFINITY);
    // Rounding never reverses an order, so the window loses no end that the true one holds.
    let window = Bounds { min: query, max: query }.widened(reach.sqrt());
    any_in(&window, &mut |segment| {
        let (low, high) = square_range(query, segment.a, segment.b);
        // Only where the two ranges overlap is an exact comparison needed.
        let is_ahead = |best: &Segment| high < floor || precedence(&segment, best, query).is_lt();
        if low <= reach && best.as_ref().is_none_or(is_ahead) {
            (best, floor, reach) = (Some(segment), low, lesser(high, reach));
        }
        reach < enough
    });
    best.filter(|best| reach < below || best.is_within(query, radius))
}
