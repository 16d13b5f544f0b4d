//! The winding number of one face whose edges cross throughout: the sum over the lines under a point.
//!
//! A segment tree (Bentley, 1977) halves the plane into slabs at median vertices, and keeps each line
//! in the O(log n) slabs that it spans. A query passes through O(log n) slabs.
//!
//! Within a slab a line is the pair of its heights at the two walls, and a query asks for the sum
//! over a half-plane of such pairs. The pairs form a k-d tree, packed into `nodes` of 16 children and
//! leaves of 32 lines. A child that is wholly under the query gives its sum at once, so among m lines
//! that cross at random a query opens O(√m) leaves. The size is O(n log n).

mod build;
mod nodes;

use super::lines::{Line, is_before};
use crate::base::cpu::{Kernels, prefetch, prefetch_value};
use crate::base::{Array, hooks, plain, stored};
use crate::geom::{Point, Winding};
pub(super) use build::{SegmentTreeBuilder, takes};
use nodes::{BRANCH_WIDTH, Branch, LEAF_WIDTH, Leaf};

/// Each slab has at most half of its parent's vertices.
const MAX_DEPTH: usize = 34;

/// A slab: the points from its left wall up to, but not including, its right wall.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct SlabNode {
    /// The end of a line. If there are children, the right one starts there.
    cut: Point,
    /// The x of the two walls, if there are leaves.
    walls: [f64; 2],
    /// Left, then right. `NONE` is a slab with no line.
    children: [u32; 2],
    /// The k-d tree of the lines that span the slab. Its branches follow one another level by level
    /// from the bottom, and child j of branch i is node 16i + j of the level below.
    first_leaf: u32,
    leaf_count: u32,
    first_branch: u32,
    /// 1 if the slab has no width and a vertical line runs all along it; else 0.
    is_on_line: u32,
    /// In a slab with no children, where its other lines start and end in `loose`.
    loose: [u32; 2],
}

plain!(SlabNode { cut, walls, children, first_leaf, leaf_count, first_branch, is_on_line, loose });

/// A line that a query tests exactly.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct LooseLine {
    line: u32,
    rise: i32,
}

plain!(LooseLine { line, rise });

/// Any number of segment trees. A query tolerates any bytes in them, so they need no check.
#[derive(Debug)]
pub(super) struct SegmentTrees {
    slabs: Array<SlabNode>,
    branches: Array<Branch>,
    leaves: Array<Leaf>,
    /// The lines of each leaf, which only the exact test needs.
    leaf_lines: Array<[u32; LEAF_WIDTH]>,
    loose: Array<LooseLine>,
    kernels: Kernels,
}

stored!(SegmentTrees { slabs, branches, leaves, leaf_lines, loose, kernels });

impl SlabNode {
    /// Where a level of the k-d tree starts, and how many nodes it has. Level 0 is the leaves.
    #[inline]
    fn level(&self, level: u16) -> (u32, u32) {
        // Each level has a sixteenth as many nodes as the one below, rounded up.
        let (mut start, mut count) = (self.first_leaf, self.leaf_count);
        let (mut next_start, mut reached) = (self.first_branch, 0);
        while reached < level && count > 1 {
            (start, count) = (next_start, count.div_ceil(BRANCH_WIDTH as u32));
            (next_start, reached) = (next_start.wrapping_add(count), reached + 1);
        }
        (start, count)
    }

    /// A line's height at `x` is its heights at the two walls, mixed in these proportions.
    #[inline]
    fn weights(&self, x: f64) -> [f64; 2] {
        let [left, right] = self.walls;
        let width = right - left;
        // A slab of no width has only one height for each line.
        if left < right { [(right - x) / width, (x - left) / width] } else { [1.0, 0.0] }
    }
}

impl SegmentTrees {
    /// Adds all the lines of the tree at `root` to a winding number. The query is finite, and within
    /// the slab that the tree was built for.
    #[inline(never)]
    pub fn add_to(&self, winding: &mut Winding, root: u32, lines: &[Line], query: Point) {
        // Step 1: find the slabs that hold the query, and queue the root of each one's k-d tree.
        let (mut path, mut queue) = ([(0, [0.0; 2]); MAX_DEPTH], Queue::new());
        let (mut index, mut loose): (_, &[LooseLine]) = (root, &[]);
        for (depth, step) in (0..).zip(&mut path) {
            hooks::step();
            let Some(slab) = self.slabs.get(index as usize) else { break };
            // The lines that end at a cut are only in the left child, which the cut is not in.
            winding.on_edge |= slab.is_on_line != 0 || query == slab.cut;
            if (1..=self.leaves.len()).contains(&(slab.leaf_count as usize)) {
                *step = (index.into(), slab.weights(query.x));
                // The root is at the first level that has a single node.
                let level = (slab.leaf_count - 1).checked_ilog2();
                let level = level.map_or(0, |bits| (bits / BRANCH_WIDTH.ilog2()) as u16 + 1);
                self.enqueue(&mut queue, Visit { depth, level, index: slab.level(level).0 });
            }
            loose = self.loose.get(slab.loose[0] as usize..slab.loose[1] as usize).unwrap_or(&[]);
            index = slab.children[usize::from(!is_before(query, slab.cut))];
        }
        // The loose lines are tested last, and so have time to arrive.
        loose.iter().for_each(|each| prefetch(lines, each.line as usize));

        // Step 2: add the lines that span those slabs.
        let sum = self.kernels.vectorised(
            #[inline(always)]
            || self.sum_spanning(&path, &mut queue, winding, lines, query),
        );
        winding.number = winding.number.wrapping_add(sum);

        // Step 3: test the lines that the last slab only lists.
        for each in loose {
            if let Some(line) = lines.get(each.line as usize) {
                line.add_to(winding, each.rise, query);
            }
        }
    }

    /// Gives the sum of what is surely under the query in each queued node, and opens what is in
    /// doubt. `path` has each slab and its weights. Lines that need the exact test go to `winding`.
    #[inline(always)]
    fn sum_spanning(
        &self,
        path: &[(u64, [f64; 2]); MAX_DEPTH],
        queue: &mut Queue,
        winding: &mut Winding,
        lines: &[Line],
        query: Point,
    ) -> i32 {
        let mut total = 0_i32;
        while let Some(Visit { depth, level, index }) = queue.pop() {
            let (slab, weights) = path[depth as usize];
            if level == 0 {
                // Case 1: in a leaf, a line that passes very close to the query is in doubt.
                let Some(leaf) = self.leaves.get(index as usize) else { continue };
                let (sum, is_sure) = leaf.sum_under(weights, query.y);
                total = total.wrapping_add(sum);
                if !is_sure {
                    self.add_doubtful(index as usize, weights, winding, lines, query);
                }
            } else if let Some(branch) = self.branches.get(index as usize) {
                // Case 2: in a branch, a child whose lines may be on both sides is in doubt.
                let (sum, doubtful) = branch.sum_under(weights, query.y);
                total = total.wrapping_add(sum);
                // Its children are the sixteen nodes at the same position in the level below.
                let slab = &self.slabs[slab as usize];
                let first_child = index.wrapping_sub(slab.level(level).0) * BRANCH_WIDTH as u32;
                let (start, count) = slab.level(level - 1);
                let children = set_bits(doubtful).map(|lane| first_child + lane);
                for child in children.filter(|&child| child < count) {
                    let index = start.wrapping_add(child);
                    self.enqueue(queue, Visit { depth, level: level - 1, index });
                }
            }
        }
        total
    }

    /// Gives the exact test to those lines of a leaf that its filter is not sure of.
    #[cold]
    #[inline(never)]
    fn add_doubtful(
        &self,
        index: usize,
        weights: [f64; 2],
        winding: &mut Winding,
        lines: &[Line],
        query: Point,
    ) {
        let (leaf, Some(ids)) = (&self.leaves[index], self.leaf_lines.get(index)) else { return };
        for lane in leaf.doubtful_lanes(weights, query.y) {
            if let Some(line) = lines.get(ids[lane] as usize) {
                line.add_to(winding, leaf.rises[lane].into(), query);
            }
        }
    }

    /// Queues a node, and starts to fetch it.
    #[inline(always)]
    fn enqueue(&self, queue: &mut Queue, visit: Visit) {
        let index = visit.index as usize;
        match (visit.level, self.leaves.get(index), self.branches.get(index)) {
            (0, Some(leaf), _) => prefetch_value(leaf, usize::MAX),
            (1.., _, Some(branch)) => prefetch_value(branch, usize::MAX),
            _ => {}
        }
        queue.push(visit);
    }

    pub fn node_count(&self) -> usize {
        self.slabs.len() + self.branches.len() + self.leaves.len()
    }
}

fn set_bits(mut bits: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros());
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// A node that a query has still to read.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// Its slab's place on the query's path.
    depth: u16,
    level: u16,
    /// Among the leaves at level 0, and otherwise among the branches.
    index: u32,
}

/// A ring of visits. The oldest is taken first, since its node has had longest to arrive from memory.
/// While there are many, the newest is taken instead. That goes depth first, and so adds fewer than
/// 16 visits for each of at most 8 levels of branches.
struct Queue {
    visits: [Visit; 256],
    start: u8,
    len: u8,
}

impl Queue {
    const MANY: u8 = 96;

    fn new() -> Self {
        Self { visits: [Visit::default(); 256], start: 0, len: 0 }
    }

    #[inline]
    fn push(&mut self, visit: Visit) {
        self.visits[usize::from(self.start.wrapping_add(self.len))] = visit;
        self.len += 1;
    }

    #[inline]
    fn pop(&mut self) -> Option<Visit> {
        self.len = self.len.checked_sub(1)?;
        let mut place = self.start.wrapping_add(self.len);
        if self.len < Self::MANY {
            (place, self.start) = (self.start, self.start.wrapping_add(1));
        }
        Some(self.visits[usize::from(place)])
    }
}
