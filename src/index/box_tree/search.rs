//! The walk of a tree: depth first, steered by a visitor whose bound may shrink as it goes.
//!
//! With the children nearest first, this is the branch and bound of Roussopoulos, Kelley and Vincent.

use std::ops::Range;

use super::{Aabb, BoxTree, Lanes, MAX_LEVELS, Node, Octet, WIDTH};
use crate::base::cpu::{Doubles, PlainDoubles, prefetch};
use crate::geom::{greater, lesser};

/// What a walk does about a box.
pub(crate) enum Step {
    /// Goes on to its children, if it has any.
    Enter,
    Skip,
    Stop,
}

/// One query's part in a walk. Mark the methods `#[inline(always)]` to have them vectorised.
pub(crate) trait Visitor<const D: usize> {
    /// Usually [`InOrder`] or [`NearestFirst`].
    type Order: Order;

    /// Tests the eight children of a node at once.
    fn test(&mut self, node: &Node<'_, D>) -> Self::Order;

    /// Under [`NearestFirst`], children with a greater key than this are passed over. It never grows.
    #[inline(always)]
    fn bound(&self) -> f64 {
        f64::INFINITY
    }

    /// Takes each child that passed, be it a group or a node.
    fn visit(&mut self, child: Child<'_, D>) -> Step;
}

/// A box that a walk has come to.
pub(crate) struct Child<'a, const D: usize> {
    tree: &'a BoxTree<D>,
    /// The level of its parent.
    level: usize,
    /// Its place among all the children of that level.
    index: usize,
}

impl<const D: usize> Child<'_, D> {
    /// The group, if this is one of the smallest boxes.
    #[inline(always)]
    pub fn group(&self) -> Option<usize> {
        (self.level == 0).then_some(self.index)
    }

    /// The groups under the box. Those of a level's last box may run past the end.
    #[inline(always)]
    pub fn groups(&self) -> Range<usize> {
        // Each level up multiplies the groups under a box by eight.
        let shift = self.level * WIDTH.ilog2() as usize;
        self.index << shift..(self.index + 1) << shift
    }

    /// Its parent's [`Node::number`], and its lane there.
    #[inline(always)]
    pub fn place(&self) -> (usize, usize) {
        (self.tree.node_number(self.level, self.index / WIDTH), self.index % WIDTH)
    }

    #[inline(always)]
    pub fn bounds(&self) -> Aabb<D> {
        self.tree.node(self.level, self.index / WIDTH).child(self.index % WIDTH)
    }
}

/// The children of one node that are still to be visited.
pub(crate) trait Order: Copy + Default {
    fn has_next(&self, bound: f64) -> bool;

    /// Removes the next child, and gives its lane.
    fn take(&mut self) -> usize;
}

/// The children whose bits are set, lowest first.
#[derive(Clone, Copy, Default)]
pub(crate) struct InOrder(pub u32);

impl Order for InOrder {
    #[inline(always)]
    fn has_next(&self, _: f64) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    fn take(&mut self) -> usize {
        let lane = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        lane
    }
}

/// The children by rising key, for as long as that is within the bound.
#[derive(Clone, Copy)]
pub(crate) struct NearestFirst<V = PlainDoubles> {
    /// Each has its lane in its lowest bits, so the keys differ, and the least names its child.
    keys: Octet<V>,
    next: f64,
}

const LANE_BITS: u64 = WIDTH as u64 - 1;
/// Keys are raised to this, a normal number, so that their order survives flushing to zero.
const LEAST_KEY: f64 = 1e-300;

impl NearestFirst {
    /// A child's key is at most the cost of anything in it. Negative keys and NaN count as 0. An
    /// infinite key is within only an infinite bound.
    #[inline(always)]
    pub fn new(keys: Lanes) -> Self {
        Self::of(Octet::new(keys))
    }
}

impl<V: Doubles> NearestFirst<V> {
    /// [`NearestFirst::new`] in a kernel's own vectors.
    #[inline(always)]
    pub fn of(keys: Octet<V>) -> Self {
        // A key must be finite to carry a lane, which would turn an infinity into NaN.
        let mut keys = keys.max(Octet::splat(LEAST_KEY)).min(Octet::splat(f64::MAX)).values();
        // Hiding the lanes' numbers keeps the compiler from treating 0 and 7 as special cases.
        let lanes = std::hint::black_box(&[0, 1, 2, 3, 4, 5, 6, 7]);
        for (key, lane) in keys.iter_mut().zip(lanes) {
            *key = f64::from_bits(key.to_bits() & !LANE_BITS | lane);
        }
        let keys = Octet::new(keys);
        Self { keys, next: keys.least() }
    }
}

impl<V: Doubles> Default for NearestFirst<V> {
    #[inline(always)]
    fn default() -> Self {
        Self { keys: Octet::splat(0.0), next: 0.0 }
    }
}

impl<V: Doubles> Order for NearestFirst<V> {
    #[inline(always)]
    fn has_next(&self, bound: f64) -> bool {
        // Positive doubles are in the order of their bits. The bound gets the greatest lane, so
        // that no key's own lane can put it out of reach.
        self.next.to_bits() <= lesser(greater(bound, LEAST_KEY), f64::MAX).to_bits() | LANE_BITS
    }

    #[inline(always)]
    fn take(&mut self) -> usize {
        // The keys stay as they are. The next child is the least of those after the one taken.
        let taken = self.next;
        self.next =
            self.keys.if_above(Octet::splat(taken), self.keys, Octet::splat(f64::INFINITY)).least();
        (taken.to_bits() & LANE_BITS) as usize
    }
}

/// The room in each list of [`BoxTree::descend_together`].
pub(crate) const FIRST_GROUPS: usize = 4;

impl<const D: usize> BoxTree<D> {
    /// Walks the tree with a visitor, and returns whether that stopped it.
    #[inline(always)]
    pub fn search<V: Visitor<D>>(&self, visitor: &mut V) -> bool {
        let Some(mut level) = (self.levels.count as usize).checked_sub(1) else { return false };
        // For each level above the current one, the children that wait there, and a bit that says
        // whether any does.
        let (mut stack, mut unfinished) = ([V::Order::default(); MAX_LEVELS], 0_u32);
        let mut index = 0;
        loop {
            // Open a node.
            let mut waiting = visitor.test(&self.node(level, index));
            let mut first_child = index * WIDTH;
            loop {
                // When it has nothing left within the bound, go back to the last node that had.
                while !waiting.has_next(visitor.bound()) {
                    let above = unfinished.trailing_zeros() as usize;
                    let Some(&earlier) = stack.get(above) else { return false };
                    // Each level up divides the number of an ancestor by eight.
                    first_child >>= (above - level) * WIDTH.ilog2() as usize;
                    first_child -= first_child % WIDTH;
                    (level, waiting, unfinished) = (above, earlier, unfinished & (unfinished - 1));
                }
                // The last node of a level may have spare lanes.
                index = first_child + waiting.take();
                if index >= self.levels.children[level] as usize {
                    continue;
                }
                match visitor.visit(Child { tree: self, level, index }) {
                    Step::Stop => return true,
                    Step::Enter if level > 0 => break,
                    _ => {}
                }
            }
            // Descend. The children are always stacked, but count only if one will be needed.
            stack[level] = waiting;
            unfinished |= u32::from(waiting.has_next(visitor.bound())) << level;
            level -= 1;
        }
    }

    /// Guesses the first groups that several walks will come to: each follows its nearest child down,
    /// and lists the three nearest children of the last node. The walks go a level at a time, so that their
    /// waits for memory overlap.
    ///
    /// `walks` has a bit for each list that is to be filled. Its entries may be `NONE`, or name groups
    /// that do not exist. Returns the walks that got to the bottom.
    #[inline(always)]
    pub fn descend_together<V: Doubles>(
        &self,
        mut walks: u64,
        bound: f64,
        lists: &mut [[u32; FIRST_GROUPS]; 64],
        test: impl Fn(usize, &Node<'_, D>) -> Octet<V>,
    ) -> u64 {
        // Each walk is at one node of the current level, and all start at the root.
        let mut nodes = [0_u32; 64];
        for level in (0..self.level_count()).rev() {
            let (last, mut left) = (self.levels.children[level] - 1, walks);
            while let walk @ ..64 = left.trailing_zeros() as usize {
                left &= left - 1;
                let mut order =
                    NearestFirst::of(test(walk, &self.node(level, nodes[walk] as usize)));
                let first_child = nodes[walk] * WIDTH as u32;
                if level == 0 {
                    // Children that are out of reach become `NONE`, with no branch to mispredict.
                    for group in &mut lists[walk][..3] {
                        let unreached = u32::from(!order.has_next(bound)).wrapping_neg();
                        *group = (first_child + order.take() as u32) | unreached;
                    }
                } else {
                    // A walk that has nothing within the bound gives up, and its list stays as it is.
                    walks &= !(u64::from(!order.has_next(bound)) << walk);
                    nodes[walk] = last.min(first_child + order.take() as u32);
                    prefetch(
                        &self.lines,
                        D * self.node_number(level - 1, nodes[walk] as usize) / 2,
                    );
                }
            }
        }
        walks
    }

    #[inline(always)]
    fn node(&self, level: usize, index: usize) -> Node<'_, D> {
        Node::at(&self.lines, self.node_number(level, index))
    }

    /// [`Self::search`] in rising order, with one copy of the code for all callers. `select` gives a
    /// bit for each child of a node that `visit` is to see.
    #[inline(never)]
    pub fn search_in_order(
        &self,
        select: &dyn Fn(&Node<'_, D>) -> u32,
        visit: &mut dyn FnMut(Child<'_, D>) -> Step,
    ) -> bool {
        self.search(&mut Selection { select, visit })
    }

    /// Visits, in rising order, at least the groups whose boxes meet the closed window, until `visit`
    /// returns true. Returns whether it did.
    #[inline(always)]
    pub fn any_meeting(
        &self,
        window: &(impl Into<Aabb<D>> + Copy),
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        self.search_window(&(*window).into(), &mut |child| match child.group() {
            Some(group) if visit(group) => Step::Stop,
            _ => Step::Enter,
        })
    }

    /// Shows `visit` each box that meets the closed window, from the top down.
    #[inline(never)]
    pub fn search_window(
        &self,
        window: &Aabb<D>,
        visit: &mut dyn FnMut(Child<'_, D>) -> Step,
    ) -> bool {
        self.search_in_order(&|node| node.meeting(window), visit)
    }

    /// Visits, nearer boxes first, every group that may be within the squared distance `reach` of a
    /// finite query. Each visit returns the reach from then on, which must allow for the rounding
    /// of [`Node::square_distances`].
    #[inline(always)]
    pub fn nearest_first(
        &self,
        query: impl Into<[f64; D]>,
        reach: f64,
        visit: impl FnMut(usize) -> f64,
    ) {
        self.search(&mut Ball { centre: query.into(), reach, visit });
    }
}

struct Selection<'a, const D: usize> {
    select: &'a dyn Fn(&Node<'_, D>) -> u32,
    visit: &'a mut dyn FnMut(Child<'_, D>) -> Step,
}

impl<const D: usize> Visitor<D> for Selection<'_, D> {
    type Order = InOrder;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, D>) -> InOrder {
        InOrder((self.select)(node))
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, D>) -> Step {
        (self.visit)(child)
    }
}

struct Ball<const D: usize, F> {
    centre: [f64; D],
    reach: f64,
    visit: F,
}

impl<const D: usize, F: FnMut(usize) -> f64> Visitor<D> for Ball<D, F> {
    type Order = NearestFirst;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, D>) -> NearestFirst {
        NearestFirst::new(node.square_distances(self.centre))
    }

    #[inline(always)]
    fn bound(&self) -> f64 {
        self.reach
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, D>) -> Step {
        if let Some(group) = child.group() {
            self.reach = (self.visit)(group);
        }
        Step::Enter
    }
}
