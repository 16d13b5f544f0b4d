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

use super::lines::Line;
use crate::base::cpu::prefetch_value;
use crate::base::{Array, hooks, plain, stored};
use crate::geom::{NONE, Point, Winding};
pub(super) use build::{SegmentTreeBuilder, takes};
use nodes::{BRANCH_WIDTH, Branch, LEAF_WIDTH, Leaf};

/// Each slab has at most half of its parent's vertices.
const MAX_DEPTH: usize = 34;
/// The leaves, and enough levels of branches for 2^32 of them.
const MAX_LEVELS: usize = 9;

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
}

stored!(SegmentTrees { slabs, branches, leaves, leaf_lines, loose });

impl SegmentTrees {
    /// Adds all the lines of the tree at `root` to a winding number. The query is finite, and within
    /// the slab that the tree was built for.
    pub fn add_to(&self, winding: &mut Winding, root: u32, lines: &[Line], query: Point) {
        let pending = [(0, [0.0; 2]); PENDING_LEAVES];
        let mut search = Search { trees: self, lines, query, winding, pending, pending_count: 0 };
        let mut index = root;
        for _ in 0..MAX_DEPTH {
            hooks::step();
            let Some(slab) = self.slabs.get(index as usize) else { break };
            index = slab.children[usize::from(query >= slab.cut)];
            if let Some(next) = self.slabs.get(index as usize) {
                prefetch_value(next, size_of::<SlabNode>());
            }
            // The lines that end at a cut are only in the left child, which the cut is not in.
            search.winding.on_edge |= slab.is_on_line != 0 || query == slab.cut;
            search.add_spanning_lines(slab);
            let [start, end] = slab.loose.map(|position| position as usize);
            for loose in self.loose.get(start..end).unwrap_or_default() {
                search.add_line(loose.line, loose.rise);
            }
        }
        search.add_pending_leaves();
    }

    pub fn node_count(&self) -> usize {
        self.slabs.len() + self.branches.len() + self.leaves.len()
    }
}

/// How many leaves are on their way from memory before the first is read.
const PENDING_LEAVES: usize = 32;

struct Search<'a> {
    trees: &'a SegmentTrees,
    lines: &'a [Line],
    query: Point,
    winding: &'a mut Winding,
    /// Leaves to open, each with the query's weights for the two walls of its slab.
    pending: [(u32, [f64; 2]); PENDING_LEAVES],
    pending_count: usize,
}

impl Search<'_> {
    /// Walks a slab's k-d tree depth first, and opens only the children that the query may be in.
    fn add_spanning_lines(&mut self, slab: &SlabNode) {
        let leaf_count = slab.leaf_count.min(self.trees.leaves.len() as u32);
        if leaf_count == 0 {
            return;
        }
        // A line's height at the query is its heights at the walls, mixed in these proportions.
        let [left, right] = slab.walls;
        let weights = match left < right {
            true => [right - self.query.x, self.query.x - left].map(|part| part / (right - left)),
            false => [1.0, 0.0],
        };
        // Level 0 is the leaves, and the top level is the root alone.
        let (mut starts, mut counts) = ([slab.first_leaf; MAX_LEVELS], [leaf_count; MAX_LEVELS]);
        let (mut top, mut next_start) = (0, slab.first_branch);
        while counts[top] > 1 {
            top += 1;
            (starts[top], counts[top]) =
                (next_start, counts[top - 1].div_ceil(BRANCH_WIDTH as u32));
            next_start = next_start.wrapping_add(counts[top]);
        }
        if top == 0 {
            return self.defer_leaf(slab.first_leaf, weights);
        }

        let mut stack = [(top as u32, 0); MAX_LEVELS * BRANCH_WIDTH];
        let mut height = 1;
        while height > 0 {
            height -= 1;
            let (level, position): (u32, u32) = stack[height];
            let index = starts[level as usize].wrapping_add(position);
            let Some(branch) = self.trees.branches.get(index as usize) else { return };
            let (sum, mut doubtful) = branch.sum_under(weights, self.query.y);
            self.winding.number = self.winding.number.wrapping_add(sum);
            let below = level as usize - 1;
            while doubtful != 0 {
                let child = position * BRANCH_WIDTH as u32 + doubtful.trailing_zeros();
                doubtful &= doubtful - 1;
                let index = starts[below].wrapping_add(child);
                if child >= counts[below] {
                    break;
                } else if below == 0 {
                    self.defer_leaf(index, weights);
                } else if let Some(branch) = self.trees.branches.get(index as usize) {
                    prefetch_value(branch, size_of::<Branch>());
                    stack[height] = (level - 1, child);
                    height += 1;
                }
            }
        }
    }

    #[inline]
    fn defer_leaf(&mut self, index: u32, weights: [f64; 2]) {
        let Some(leaf) = self.trees.leaves.get(index as usize) else { return };
        if self.pending_count == PENDING_LEAVES {
            self.add_pending_leaves();
        }
        prefetch_value(leaf, size_of::<Leaf>());
        self.pending[self.pending_count] = (index, weights);
        self.pending_count += 1;
    }

    #[inline(never)]
    fn add_pending_leaves(&mut self) {
        for position in 0..std::mem::take(&mut self.pending_count) {
            let (index, weights) = self.pending[position];
            let leaf = &self.trees.leaves[index as usize];
            let (sum, mut doubtful) = leaf.sum_under(weights, self.query.y);
            self.winding.number = self.winding.number.wrapping_add(sum);
            // The few lines that pass very close to the query get the exact test.
            while doubtful != 0 {
                let lane = doubtful.trailing_zeros() as usize;
                doubtful &= doubtful - 1;
                let line = self.trees.leaf_lines.get(index as usize).map_or(NONE, |all| all[lane]);
                self.add_line(line, leaf.rises[lane].into());
            }
        }
    }

    #[inline]
    fn add_line(&mut self, line: u32, rise: i32) {
        if let Some(line) = self.lines.get(line as usize) {
            line.add_to(self.winding, rise, self.query);
        }
    }
}
