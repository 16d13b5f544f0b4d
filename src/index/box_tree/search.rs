//! The walk of a tree: depth first, steered by a visitor whose bound may shrink as it goes.
//!
//! With the children nearest first, this is the branch and bound of Roussopoulos, Kelley and Vincent.

use std::ops::Range;

use super::{Aabb, BoxTree, Lanes, MAX_LEVELS, Node, WIDTH, least};
use crate::geom::{Bounds, greater, lesser};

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
#[derive(Clone, Copy, Default)]
pub(crate) struct NearestFirst {
    /// Each has its lane in its lowest bits, so the keys differ, and the least names its child.
    keys: Lanes,
    next: f64,
}

impl NearestFirst {
    const LANE_BITS: u64 = WIDTH as u64 - 1;

    /// A child's key is at most the cost of anything in it. Negative keys and NaN count as 0. An
    /// infinite key is within only an infinite bound.
    #[inline(always)]
    pub fn new(mut keys: Lanes) -> Self {
        for (lane, key) in keys.iter_mut().enumerate() {
            *key = f64::from_bits(Self::normal_bits(*key) & !Self::LANE_BITS | lane as u64);
        }
        Self { keys, next: least(keys) }
    }

    /// The bits of the nearest finite, normal number, whose order survives flushing to zero.
    #[inline(always)]
    fn normal_bits(key: f64) -> u64 {
        lesser(greater(key, 1e-300), f64::MAX).to_bits()
    }
}

impl Order for NearestFirst {
    #[inline(always)]
    fn has_next(&self, bound: f64) -> bool {
        self.next.to_bits() <= Self::normal_bits(bound) | Self::LANE_BITS
    }

    #[inline(always)]
    fn take(&mut self) -> usize {
        let (taken, mut later) = (self.next, self.keys);
        for key in &mut later {
            *key = if *key > taken { *key } else { f64::INFINITY };
        }
        self.next = least(later);
        (taken.to_bits() & Self::LANE_BITS) as usize
    }
}

/// A node that the walk will come back to.
#[derive(Clone, Copy, Default)]
struct Frame<O> {
    waiting: O,
    level: u32,
    first_child: u32,
}

impl<const D: usize> BoxTree<D> {
    /// Walks the tree with a visitor, and returns whether that stopped it.
    #[inline(always)]
    pub fn search<V: Visitor<D>>(&self, visitor: &mut V) -> bool {
        let Some(mut level) = (self.levels.count as usize).checked_sub(1) else { return false };
        let (mut stack, mut depth) = ([Frame::<V::Order>::default(); MAX_LEVELS], 0);
        let mut index = 0;
        loop {
            // Open a node.
            let mut waiting = visitor.test(&self.node(level, index));
            let mut first_child = index * WIDTH;
            loop {
                // When it has nothing left within the bound, go back to the last node that had.
                while !waiting.has_next(visitor.bound()) {
                    let Some(below) = usize::checked_sub(depth, 1) else { return false };
                    let frame = stack[below];
                    (depth, waiting) = (below, frame.waiting);
                    (level, first_child) = (frame.level as usize, frame.first_child as usize);
                }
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
            // Descend. The frame is always written, but kept only if it will be needed.
            stack[depth] = Frame { waiting, level: level as u32, first_child: first_child as u32 };
            depth += usize::from(waiting.has_next(visitor.bound()));
            level -= 1;
        }
    }

    #[inline(always)]
    fn node(&self, level: usize, index: usize) -> Node<'_, D> {
        Node::at(&self.lines, self.node_number(level, index))
    }

    /// Visits, in rising order, at least the groups whose boxes meet the closed window, until `visit`
    /// returns true. Returns whether it did.
    #[inline(always)]
    pub fn any_meeting(
        &self,
        window: &(impl Into<Aabb<D>> + Copy),
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        self.search(&mut Window(
            (*window).into(),
            #[inline(always)]
            |child: Child<'_, D>| match child.group() {
                Some(group) if visit(group) => Step::Stop,
                _ => Step::Enter,
            },
        ))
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

impl BoxTree<2> {
    /// Shows `judge` each box that meets the closed rectangle, from the top down, with its
    /// [`Child::groups`]. Returns whether it stopped the walk.
    #[inline(always)]
    pub fn walk(
        &self,
        window: &Bounds,
        mut judge: impl FnMut(Bounds, Range<usize>) -> Step,
    ) -> bool {
        self.search(&mut Window(
            (*window).into(),
            #[inline(always)]
            |child: Child<'_, 2>| judge(child.bounds().into(), child.groups()),
        ))
    }
}

struct Window<const D: usize, F>(Aabb<D>, F);

impl<const D: usize, F: FnMut(Child<'_, D>) -> Step> Visitor<D> for Window<D, F> {
    type Order = InOrder;

    #[inline(always)]
    fn test(&mut self, node: &Node<'_, D>) -> InOrder {
        InOrder(node.meeting(&self.0))
    }

    #[inline(always)]
    fn visit(&mut self, child: Child<'_, D>) -> Step {
        (self.1)(child)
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
