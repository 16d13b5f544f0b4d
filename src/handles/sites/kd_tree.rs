//! A balanced k-d tree (Bentley, 1975), which also decides the order in which the sites are kept.
//!
//! Each node is a range of the sites, and its children are the two halves of that range. So the tree
//! needs no links: it is only a cut for each inner node, with node i's children at 2i and 2i + 1.

use std::ops::Range;

use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, hooks, ordered_bits, radix_sort, stored};
use crate::geom::{Bounds, Point, are_finite, greater};

/// The most sites in a leaf.
const LEAF_SIZE: usize = 16;
/// The halving goes on below the leaves until it reaches this, for the Delaunay triangulation.
pub(super) const SMALLEST_RANGE: usize = 3;
/// A tree of `MAX_COUNT` sites has this many levels of cuts.
const MAX_DEPTH: usize = 24;

#[derive(Debug)]
pub(super) struct KdTree {
    bounds: Bounds,
    /// No site of a node's first half is beyond its cut, and none of its second half is before it.
    cuts: Array<f64>,
    /// Whether each cut is in x (0) or in y (1).
    axes: Array<u8>,
}

stored!(KdTree { bounds, cuts, axes });

/// A node that a search has yet to visit.
#[derive(Clone, Copy, Default)]
struct Subtree {
    node: u32,
    start: u32,
    end: u32,
    /// The squares of the query's distances from the node's rectangle, in x and in y.
    squares: [f64; 2],
}

impl KdTree {
    /// Takes distinct points in lexicographic order, each with a number, and puts them in the order
    /// of the tree. O(n log n).
    pub fn new(sorted: &[(Point, u32)]) -> Result<(Self, Buf<Point>, Buf<u32>), NoRoom> {
        // Step 1: rank the points by (x, y) and by (y, x), so that the rest compares only integers.
        let mut keys = Buf::collect(sorted.iter().map(|site| ordered_bits(site.0.y)).zip(0..))?;
        radix_sort(&mut keys)?;
        let by_y = Buf::collect(keys.iter().zip(0..).map(|(key, rank)| [key.1, rank]))?;
        drop(keys);
        let mut by_x = Buf::filled([0; 2], sorted.len())?;
        by_y.iter().for_each(|&ranks| by_x[ranks[0] as usize] = ranks);

        // Step 2: halve both lists again and again, keeping each half in order.
        let node_count = node_count(sorted.len());
        let (mut cuts, mut axes) = (Buf::filled(0.0, node_count)?, Buf::filled(0, node_count)?);
        let (mut lists, mut scratch) = ([by_x, by_y], Buf::filled([0; 2], sorted.len() / 2 + 2)?);
        let [by_x, by_y] = &mut lists;
        let mut builder =
            Builder { sorted, cuts: &mut cuts, axes: &mut axes, scratch: &mut scratch };
        builder.halve([by_x, by_y], 1, 0);

        // Step 3: the list by x is now in the tree's order, and lexicographic in the smallest ranges.
        let (mut points, mut numbers) =
            (Buf::with_capacity(by_x.len())?, Buf::with_capacity(by_x.len())?);
        for ranks in by_x.iter() {
            let (point, number) = sorted[ranks[0] as usize];
            points.push(point)?;
            numbers.push(number)?;
        }
        let bounds = Bounds::of(points.iter().copied());
        Ok((Self { bounds, cuts: cuts.freeze()?, axes: axes.freeze()? }, points, numbers))
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The axis on which a node's range is halved. Below the leaves the axes take turns.
    pub fn axis(&self, node: usize, parent_axis: usize) -> usize {
        self.axes.get(node).map_or(1 - parent_axis, |&axis| axis.into())
    }

    /// Passes leaves to `visit`, the query's own first. That returns a squared distance, and leaves
    /// that are further away than it are skipped from then on.
    pub fn search(
        &self,
        points: &[Point],
        query: Point,
        visit: &mut dyn FnMut(Range<usize>) -> f64,
    ) {
        let Bounds { min, max } = self.bounds;
        let outside =
            |value: f64, min: f64, max: f64| greater(greater(min - value, value - max), 0.0);
        let squares =
            [outside(query.x, min.x, max.x), outside(query.y, min.y, max.y)].map(|gap| gap * gap);
        let mut stack = [Subtree::default(); MAX_DEPTH + 1];
        stack[0] = Subtree { node: 1, start: 0, end: points.len() as u32, squares };
        let (mut pending, mut limit, query) = (1, f64::INFINITY, <[f64; 2]>::from(query));
        while pending > 0 {
            pending -= 1;
            let Subtree { mut node, mut start, mut end, squares } = stack[pending];
            if squares[0] + squares[1] > limit {
                continue;
            }
            // Go down on the query's side of each cut, and keep the other side for later.
            while let Some(&cut) = self.cuts.get(node as usize) {
                hooks::step();
                let axis = usize::from(self.axes[node as usize] % 2);
                let (offset, middle) = (query[axis] - cut, start + (end - start) / 2);
                let (ends, near) = ([start, middle, end], usize::from(offset >= 0.0));
                let far = &mut stack[pending];
                *far = Subtree {
                    node: 2 * node + 1 - near as u32,
                    start: ends[1 - near],
                    end: ends[2 - near],
                    squares,
                };
                far.squares[axis] = offset * offset;
                pending += usize::from(offset * offset + squares[1 - axis] <= limit);
                (node, start, end) = (2 * node + near as u32, ends[near], ends[near + 1]);
            }
            // The leaf's sibling is often needed too, so the two wait for memory together.
            let first = start as usize - (node as usize % 2 * LEAF_SIZE).min(start as usize);
            (0..=2 * LEAF_SIZE).step_by(4).for_each(|site| prefetch(points, first + site));
            limit = visit(start as usize..end as usize);
        }
    }

    pub fn is_valid(&self, site_count: usize) -> bool {
        self.cuts.len() == node_count(site_count)
            && self.axes.len() == self.cuts.len()
            && are_finite(&[self.bounds.min, self.bounds.max])
    }
}

/// One more than the inner nodes, since there is no node 0. It equals the number of leaves.
fn node_count(site_count: usize) -> usize {
    site_count.div_ceil(LEAF_SIZE).next_power_of_two()
}

/// A point's rank by (x, y) and its rank by (y, x).
type Ranks = [u32; 2];

struct Builder<'a> {
    sorted: &'a [(Point, u32)],
    cuts: &'a mut [f64],
    axes: &'a mut [u8],
    scratch: &'a mut [Ranks],
}

impl Builder<'_> {
    fn coordinate(&self, ranks: Ranks, axis: usize) -> f64 {
        <[f64; 2]>::from(self.sorted[ranks[0] as usize].0)[axis]
    }

    /// The lists hold a node's points, in the order of each axis. It recurses log n deep.
    fn halve(&mut self, lists: [&mut [Ranks]; 2], node: usize, parent_axis: usize) {
        let len = lists[0].len();
        if len <= SMALLEST_RANGE {
            return;
        }
        let (middle, mut axis) = (len / 2, 1 - parent_axis);
        if node < self.cuts.len() {
            // An inner node is cut across its longer side.
            let [width, height] = [0, 1].map(|axis| {
                self.coordinate(lists[axis][len - 1], axis) - self.coordinate(lists[axis][0], axis)
            });
            axis = usize::from(height > width);
            (self.cuts[node], self.axes[node]) =
                (self.coordinate(lists[axis][middle], axis), axis as u8);
        }
        // The list along the axis is halved already. In the other, each point is written to both
        // halves and counted in one, so that no branch depends on which.
        let (median, other) = (lists[axis][middle][axis], &mut *lists[1 - axis]);
        let mut lower = 0;
        for index in 0..len {
            let ranks = other[index];
            (other[lower], self.scratch[index - lower]) = (ranks, ranks);
            lower += usize::from(if axis == 0 { ranks[0] } else { ranks[1] } < median);
        }
        debug_assert_eq!(lower, middle);
        other[middle..].copy_from_slice(&self.scratch[..len - middle]);
        let [(x_lower, x_upper), (y_lower, y_upper)] = lists.map(|list| list.split_at_mut(middle));
        self.halve([x_lower, y_lower], 2 * node, axis);
        self.halve([x_upper, y_upper], 2 * node + 1, axis);
    }
}
