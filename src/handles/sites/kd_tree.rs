//! A balanced k-d tree (Bentley, 1975), which also decides the order in which the sites are kept.
//!
//! Each node is a range of the sites, and its children are the two halves of that range. So the tree
//! needs no links: it is only a cut for each inner node, with node i's children at 2i and 2i + 1.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, hooks, ordered_bits, radix_sort, search_levels, stored};
use crate::geom::{Bounds, Point, greater};

/// The most sites in a leaf.
pub(super) const LEAF_SIZE: usize = 16;
/// The halving goes on below the leaves until it reaches this, for the Delaunay triangulation.
pub(super) const SMALLEST_RANGE: usize = 3;
/// A tree of `MAX_COUNT` sites has this many levels of cuts.
const MAX_DEPTH: usize = 24;
/// How many queries of a batch go down the tree together.
pub(super) const STAGE: usize = 16;
/// Up to so many sites stay in the cache, and are not worth prefetching.
pub(super) const CACHED_SITES: usize = 1 << 14;

#[derive(Debug)]
pub(super) struct KdTree {
    /// No site of a node's first half is beyond its cut, and none of its second half is before it.
    cuts: Array<f64>,
    /// Whether each cut is in x (0) or in y (1).
    axes: Array<u8>,
    /// The bounds of the sites of the root and of every other node above the lowest level of cuts.
    /// They keep a search from the empty parts of the nodes' rectangles.
    boxes: Array<Bounds>,
}

stored!(KdTree { cuts, axes, boxes });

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
    /// Takes one or more distinct points in lexicographic order, each with a number, and puts them in
    /// the order of the tree. O(n log n).
    pub fn new(sorted: &[(Point, u32)]) -> Result<(Self, Buf<Point>, Buf<u32>), NoRoom> {
        // Step 1: rank the points by (x, y) and by (y, x), so that the rest compares only integers.
        let [mut by_x, mut by_y] = rank_both_ways(sorted)?;

        // Step 2: halve both lists again and again, keeping each half in order.
        let node_count = node_count(sorted.len());
        let mut builder = Builder {
            sorted,
            cuts: Buf::filled(0.0, node_count)?,
            axes: Buf::filled(0, node_count)?,
            boxes: Buf::filled(Bounds::of([sorted[0].0]), (node_count / 2).max(2))?,
            scratch: Buf::filled(0, sorted.len() / 2 + 2)?,
        };
        builder.boxes[1] = builder.bounds([&by_x, &by_y]);
        builder.halve([&mut by_x, &mut by_y], 1, 0);

        // Step 3: the list by x is now in the tree's order, and lexicographic in the smallest ranges.
        let (points, numbers) = gather(sorted, &by_x)?;
        Ok((builder.finish()?, points, numbers))
    }

    pub fn bounds(&self) -> Bounds {
        self.boxes[1]
    }

    /// The axis on which a node's range is halved. Below the leaves the axes take turns.
    pub fn axis(&self, node: usize, parent_axis: usize) -> usize {
        self.axes.get(node).map_or(1 - parent_axis, |&axis| axis.into())
    }

    /// Passes leaves to `visit`, the query's own first. That returns a squared distance, and leaves
    /// that are further away than it are skipped from then on.
    #[inline(never)]
    pub fn search(
        &self,
        points: &[Point],
        query: Point,
        visit: &mut dyn FnMut(Range<usize>) -> f64,
    ) {
        let mut stack = [Subtree::default(); MAX_DEPTH + 1];
        stack[0] = Subtree { node: 1, start: 0, end: points.len() as u32, squares: [0.0; 2] };
        let (mut pending, mut limit, query) = (1, f64::INFINITY, <[f64; 2]>::from(query));
        'subtrees: while pending > 0 {
            pending -= 1;
            let Subtree { mut node, mut start, mut end, mut squares } = stack[pending];
            // The limit may have fallen since this subtree was put by.
            if squares[0] + squares[1] > limit {
                continue;
            }
            // Go down on the query's side of each cut, and keep the other side for later.
            while let Some(&cut) = self.cuts.get(node as usize) {
                hooks::step();
                // Once there is a limit, a node's own box is a sharper test than the cuts above it.
                if let Some(bounds) =
                    self.boxes.get(node as usize).filter(|_| limit < f64::INFINITY)
                {
                    let [min, max] = [bounds.min, bounds.max].map(<[f64; 2]>::from);
                    let gaps = [0, 1].map(|axis| {
                        greater(greater(min[axis] - query[axis], query[axis] - max[axis]), 0.0)
                    });
                    squares = gaps.map(|gap| gap * gap);
                    if squares[0] + squares[1] > limit {
                        continue 'subtrees;
                    }
                }
                // The eight cuts three levels down lie together.
                prefetch(&self.cuts, 8 * node as usize);
                prefetch(&self.axes, 8 * node as usize);
                let axis = usize::from(self.axes[node as usize] % 2);
                let (offset, middle) = (query[axis] - cut, start + (end - start) / 2);
                let (ends, near) = ([start, middle, end], usize::from(offset >= 0.0));
                // The far side is always written, but kept only if it is within the limit.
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

    /// Starts loading what searches for up to [`STAGE`] queries will read: the nodes on the way to
    /// each one's leaf, and the sites of the four leaves under that leaf's grandparent.
    #[inline(never)]
    pub fn fetch(&self, points: &[Point], numbers: &[u32], queries: &[Point]) {
        if points.len() <= CACHED_SITES {
            return;
        }
        // A node, and the start and the end of its range.
        let mut paths = [[1, 0, points.len()]; STAGE];
        // Every leaf is equally deep, so all the queries take each level together.
        for _ in 2..search_levels(self.cuts.len() / 2) {
            for ([node, start, end], query) in paths.iter_mut().zip(queries) {
                let along = select_unpredictable(self.axes[*node] == 0, query.x, query.y);
                let (is_upper, middle) = (along >= self.cuts[*node], *start + (*end - *start) / 2);
                (*start, *end) = select_unpredictable(is_upper, (middle, *end), (*start, middle));
                *node = 2 * *node + usize::from(is_upper);
                prefetch(&self.cuts, *node);
                prefetch(&self.axes, *node);
                prefetch(&self.boxes, *node);
            }
        }
        // The last two levels are left to the searches, which may need any of those four leaves.
        for &[node, start, end] in paths.iter().take(queries.len()) {
            prefetch(&self.cuts, 2 * node);
            prefetch(&self.axes, 2 * node);
            // A cache line holds four points.
            let mut site = start;
            while site < end + 3 {
                prefetch(points, site);
                prefetch(numbers, site);
                site += 4;
            }
        }
    }

    /// The cuts and the boxes only steer a search, so they may be anything.
    pub fn is_valid(&self, site_count: usize) -> bool {
        self.cuts.len() == node_count(site_count) && self.axes.len() == self.cuts.len()
    }
}

/// One more than the inner nodes, since there is no node 0. It equals the number of leaves.
fn node_count(site_count: usize) -> usize {
    site_count.div_ceil(LEAF_SIZE).next_power_of_two()
}

/// A point's rank by (x, y) in the low 32 bits, and its rank by (y, x) in the high ones.
type Ranks = u64;

#[inline(always)]
fn rank(ranks: Ranks, axis: usize) -> u32 {
    (ranks >> (32 * axis)) as u32
}

/// The ranks of points that are in lexicographic order: in that order, and in the order of y.
#[inline(never)]
fn rank_both_ways(sorted: &[(Point, u32)]) -> Result<[Buf<Ranks>; 2], NoRoom> {
    // The sort is stable, so points of equal y stay in the order of x.
    let mut keys = Buf::collect(sorted.iter().map(|site| ordered_bits(site.0.y)).zip(0..))?;
    radix_sort(&mut keys)?;
    let by_y = keys.iter().zip(0_u64..).map(|(key, rank)| rank << 32 | u64::from(key.1));
    let by_y = Buf::collect(by_y)?;
    drop(keys);
    let mut by_x = Buf::filled(0, sorted.len())?;
    by_y.iter().for_each(|&ranks| by_x[rank(ranks, 0) as usize] = ranks);
    Ok([by_x, by_y])
}

/// The points and the numbers, in the order of a list.
#[inline(never)]
fn gather(sorted: &[(Point, u32)], list: &[Ranks]) -> Result<(Buf<Point>, Buf<u32>), NoRoom> {
    let (mut points, mut numbers) =
        (Buf::with_capacity(list.len())?, Buf::with_capacity(list.len())?);
    for (place, &ranks) in list.iter().enumerate() {
        prefetch(sorted, list.get(place + 32).map_or(0, |&ahead| rank(ahead, 0) as usize));
        let (point, number) = sorted[rank(ranks, 0) as usize];
        points.push(point)?;
        numbers.push(number)?;
    }
    Ok((points, numbers))
}

struct Builder<'a> {
    sorted: &'a [(Point, u32)],
    cuts: Buf<f64>,
    axes: Buf<u8>,
    boxes: Buf<Bounds>,
    scratch: Buf<Ranks>,
}

impl Builder<'_> {
    #[inline(never)]
    fn finish(self) -> Result<KdTree, NoRoom> {
        Ok(KdTree {
            cuts: self.cuts.freeze()?,
            axes: self.axes.freeze()?,
            boxes: self.boxes.freeze()?,
        })
    }

    fn point(&self, ranks: Ranks) -> Point {
        self.sorted[rank(ranks, 0) as usize].0
    }

    fn bounds(&self, [by_x, by_y]: [&[Ranks]; 2]) -> Bounds {
        let [min, max] = [0, by_x.len() - 1]
            .map(|end| Point::new(self.point(by_x[end]).x, self.point(by_y[end]).y));
        Bounds { min, max }
    }

    /// The lists hold a node's points, in the order of each axis. It recurses log n deep.
    fn halve(&mut self, lists: [&mut [Ranks]; 2], node: usize, parent_axis: usize) {
        let len = lists[0].len();
        if len <= SMALLEST_RANGE {
            // The triangulation takes so few as they are.
            return;
        }
        let (middle, mut axis) = (len / 2, 1 - parent_axis);
        let is_inner = node < self.cuts.len();
        if is_inner {
            // An inner node is cut across its longer side.
            let bounds @ Bounds { min, max } = self.bounds([lists[0], lists[1]]);
            axis = usize::from(max.y - min.y > max.x - min.x);
            if let Some(kept) = self.boxes.get_mut(node) {
                *kept = bounds;
            }
        }
        // The list along the axis is halved already, so only the other needs it.
        let median = lists[axis][middle];
        prefetch(self.sorted, rank(median, 0) as usize);
        let lower = partition(lists[1 - axis], &mut self.scratch, axis, rank(median, axis));
        debug_assert_eq!(lower, middle);
        let [(x_lower, x_upper), (y_lower, y_upper)] = lists.map(|list| list.split_at_mut(middle));
        self.halve([x_lower, y_lower], 2 * node, axis);
        self.halve([x_upper, y_upper], 2 * node + 1, axis);
        // The cut is written last, by when the median's point has arrived from memory.
        if is_inner {
            (self.cuts[node], self.axes[node]) =
                (<[f64; 2]>::from(self.point(median))[axis], axis as u8);
        }
    }
}

/// Moves the points whose rank is below the median to the front, keeps both parts in order, and
/// counts the first. Each point is written to both parts, so that no branch depends on its rank.
#[inline(always)]
fn partition(list: &mut [Ranks], scratch: &mut [Ranks], axis: usize, median: u32) -> usize {
    let mut lower = 0;
    for index in 0..list.len() {
        let ranks = list[index];
        (list[lower], scratch[index - lower]) = (ranks, ranks);
        lower += usize::from(rank(ranks, axis) < median);
    }
    let upper = &mut list[lower..];
    upper.copy_from_slice(&scratch[..upper.len()]);
    lower
}
