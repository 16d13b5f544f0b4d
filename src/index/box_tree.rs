//! A static tree of boxes, eight to a node, for "which meet this rectangle" and "which is nearest".
//!
//! It is packed top-down by median cuts, so every node but the last of a level is full, children
//! are found by arithmetic, and a walk needs one record for each level. The nearest search is the
//! depth-first branch and bound of Roussopoulos, Kelley and Vincent.

use std::array::from_fn;
use std::ops::Range;

use crate::base::cpu::prefetch_value;
use crate::base::{Buf, NoRoom, Sort, hooks};
use crate::geom::{Bounds, Point, greater, lesser};

/// The children of a node.
pub(crate) const WIDTH: usize = 8;
/// Enough for 2^33 groups.
const MAX_LEVELS: usize = 11;

/// One number for each child. Loops over these compile to vector instructions.
pub(crate) type Lanes = [f64; WIDTH];

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Node {
    min_x: Lanes,
    min_y: Lanes,
    max_x: Lanes,
    max_y: Lanes,
}

/// What a walk does about a box.
pub(crate) enum Step {
    Enter,
    Skip,
    Stop,
}

#[derive(Debug, Default)]
pub(crate) struct BoxTree {
    /// Level after level, from the one above the groups up to the root.
    nodes: Buf<Node>,
    /// Where each level starts in `nodes`.
    starts: [u32; MAX_LEVELS],
    /// How many children the nodes of each level have in all.
    children: [u32; MAX_LEVELS],
    levels: usize,
}

impl BoxTree {
    /// Reorders `items` so that each run of `group_size` lies close together, and indexes those
    /// runs: group g is `items[g * group_size..]`. The boxes must be finite. O(n log n).
    pub fn new<T: Copy>(
        items: &mut [T],
        group_size: usize,
        bounds: impl Fn(&T) -> Bounds,
    ) -> Result<Self, NoRoom> {
        let mut tree = Self::default();
        let mut count =
            u32::try_from(items.len().div_ceil(group_size)).or(Err(NoRoom::TooLarge))?;
        let mut total = 0;
        while count > 1 || (count == 1 && tree.levels == 0) {
            (tree.starts[tree.levels], tree.children[tree.levels]) = (total, count);
            count = count.div_ceil(WIDTH as u32);
            total += count;
            tree.levels += 1;
        }
        tree.nodes = Buf::with_capacity(total as usize)?;
        arrange(items, group_size, &|item| {
            let Bounds { min, max } = bounds(item);
            Point::new(min.x * 0.5 + max.x * 0.5, min.y * 0.5 + max.y * 0.5)
        });
        let enclose = |group: &[T]| group.iter().map(&bounds).fold(Bounds::EMPTY, Bounds::union);
        for run in items.chunks(group_size * WIDTH) {
            tree.nodes.push(Node::new(run.chunks(group_size).map(enclose)))?;
        }
        for level in 1..tree.levels {
            let end = tree.starts[level] as usize;
            for first in (tree.starts[level - 1] as usize..end).step_by(WIDTH) {
                let children = &tree.nodes[first..end.min(first + WIDTH)];
                tree.nodes.push(Node::new(children.iter().map(Node::bounds)))?;
            }
        }
        Ok(tree)
    }

    /// Visits the groups whose boxes meet the closed rectangle, in rising order, until `visit`
    /// returns true. Returns whether it did.
    #[inline(always)]
    pub fn any_meeting(&self, window: &Bounds, mut visit: impl FnMut(usize) -> bool) -> bool {
        self.walk(window, |_, groups| match groups.len() == 1 && visit(groups.start) {
            true => Step::Stop,
            false => Step::Enter,
        })
    }

    /// Shows `judge` each box that meets the closed rectangle, from the top down, with the groups
    /// under it; those of the last box may run past the end. Returns whether it stopped the walk.
    #[inline(always)]
    pub fn walk(
        &self,
        window: &Bounds,
        mut judge: impl FnMut(Bounds, Range<usize>) -> Step,
    ) -> bool {
        let Some(root) = self.nodes.last() else { return false };
        let (mut level, mut index) = (self.levels - 1, 0);
        let mut unvisited = [0; MAX_LEVELS];
        unvisited[level] = root.meeting(window);
        while level < self.levels {
            let child = index * WIDTH + unvisited[level].trailing_zeros() as usize;
            if unvisited[level] == 0 || child >= self.children[level] as usize {
                (level, index) = (level + 1, index / WIDTH);
                continue;
            }
            unvisited[level] &= unvisited[level] - 1;
            let span = 1 << (level * WIDTH.ilog2() as usize);
            let bounds = self.node(level, index).child(child % WIDTH);
            match judge(bounds, child * span..(child + 1) * span) {
                Step::Stop => return true,
                Step::Enter if level > 0 => {
                    (level, index) = (level - 1, child);
                    unvisited[level] = self.node(level, index).meeting(window);
                    // The first child is read at once, but the wait for the second can be hidden.
                    let later = unvisited[level] & unvisited[level].wrapping_sub(1);
                    if level > 0 && later != 0 {
                        let second = index * WIDTH + later.trailing_zeros() as usize;
                        let place = self.starts[level - 1] as usize + second;
                        self.nodes.get(place).inspect(|node| prefetch_value(*node, usize::MAX));
                    }
                }
                _ => {}
            }
        }
        false
    }

    /// Visits, nearer boxes first, every group whose box may be within the squared distance
    /// `reach` of `query`. Each visit returns the reach from then on.
    ///
    /// A box's squared distance is computed to within a factor of 1 + 2^-48 and is raised to at
    /// least 1e-300, so the reach must allow for both.
    #[inline(always)]
    pub fn nearest_first(&self, query: Point, mut reach: f64, mut visit: impl FnMut(usize) -> f64) {
        let Some(root) = self.nodes.last() else { return };
        let (mut level, mut index) = (self.levels - 1, 0);
        let mut keys = [[0.0; WIDTH]; MAX_LEVELS];
        let mut next = [0.0; MAX_LEVELS];
        keys[level] = root.keys(query);
        next[level] = least(keys[level]);
        while level < self.levels {
            let key = next[level];
            if key > reach.min(f64::MAX) {
                (level, index) = (level + 1, index / WIDTH);
                continue;
            }
            next[level] = least(keys[level].map(|k| if k > key { k } else { f64::INFINITY }));
            let child = index * WIDTH + key.to_bits() as usize % WIDTH;
            if child >= self.children[level] as usize {
                continue;
            }
            if level == 0 {
                reach = visit(child);
            } else {
                (level, index) = (level - 1, child);
                keys[level] = self.node(level, index).keys(query);
                next[level] = least(keys[level]);
            }
        }
    }

    #[inline(always)]
    fn node(&self, level: usize, index: usize) -> &Node {
        &self.nodes[self.starts[level] as usize + index]
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.nodes.memory()
    }
}

impl Node {
    fn new(mut children: impl Iterator<Item = Bounds>) -> Self {
        let boxes: [Bounds; WIDTH] = from_fn(|_| children.next().unwrap_or(Bounds::EMPTY));
        Self {
            min_x: boxes.map(|bounds| bounds.min.x),
            min_y: boxes.map(|bounds| bounds.min.y),
            max_x: boxes.map(|bounds| bounds.max.x),
            max_y: boxes.map(|bounds| bounds.max.y),
        }
    }

    #[inline(always)]
    fn child(&self, lane: usize) -> Bounds {
        Bounds {
            min: Point::new(self.min_x[lane], self.min_y[lane]),
            max: Point::new(self.max_x[lane], self.max_y[lane]),
        }
    }

    fn bounds(&self) -> Bounds {
        (0..WIDTH).map(|lane| self.child(lane)).fold(Bounds::EMPTY, Bounds::union)
    }

    #[inline(always)]
    fn meeting(&self, window: &Bounds) -> u32 {
        hooks::step();
        (0..WIDTH).fold(0, |bits, lane| bits | u32::from(self.child(lane).meets(window)) << lane)
    }

    /// Each child's squared distance, with its lane in the lowest bits. The keys are distinct,
    /// finite and normal, so their order survives flush-to-zero.
    #[inline(always)]
    fn keys(&self, query: Point) -> Lanes {
        hooks::step();
        let mut keys = [0.0; WIDTH];
        for (lane, key) in keys.iter_mut().enumerate() {
            let dx = greater(greater(self.min_x[lane] - query.x, query.x - self.max_x[lane]), 0.0);
            let dy = greater(greater(self.min_y[lane] - query.y, query.y - self.max_y[lane]), 0.0);
            let square = lesser(greater(dx * dx + dy * dy, 1e-300), f64::MAX);
            *key = f64::from_bits(square.to_bits() & !(WIDTH as u64 - 1) | lane as u64);
        }
        keys
    }
}

#[inline(always)]
pub(crate) fn least(lanes: Lanes) -> f64 {
    let half: [f64; 4] = from_fn(|lane| lesser(lanes[lane], lanes[lane + 4]));
    lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
}

/// Cuts across the longer side, between whole subtrees. Each cut leaves at most two thirds of the
/// subtrees on a side, so the recursion is at most 33 deep.
fn arrange<T: Copy>(items: &mut [T], group_size: usize, centre: &impl Fn(&T) -> Point) {
    if items.len() <= group_size {
        return;
    }
    let mut subtree = group_size;
    while subtree < items.len().div_ceil(WIDTH) {
        subtree *= WIDTH;
    }
    let cut = items.len().div_ceil(subtree) / 2 * subtree;
    let Bounds { min, max } = Bounds::of(items.iter().map(centre));
    if max.x - min.x > max.y - min.y {
        items.select_by(cut, |a, b| centre(a).x.total_cmp(&centre(b).x));
    } else {
        items.select_by(cut, |a, b| centre(a).y.total_cmp(&centre(b).y));
    }
    let (before, after) = items.split_at_mut(cut);
    arrange(before, group_size, centre);
    arrange(after, group_size, centre);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walks_reach_every_box_that_they_should() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point = || Point::new(rng.f64(), rng.f64());
        for count in [0, 1, 7, 8, 9, 64, 65, 513, 5000] {
            let mut boxes: Vec<_> = (0..count).map(|_| Bounds::of([point(), point()])).collect();
            let tree = BoxTree::new(&mut boxes, 1, |&bounds| bounds).unwrap();
            for window in
                [Bounds::of([point()]), Bounds::of([point(), point()]), Bounds::EVERYTHING]
            {
                let mut found = Vec::new();
                tree.any_meeting(&window, |group| {
                    found.push(group);
                    false
                });
                assert!(found.into_iter().eq((0..count).filter(|&i| boxes[i].meets(&window))));
            }
            let mut found = Vec::new();
            tree.nearest_first(Point::new(1e200, 0.0), f64::INFINITY, |group| {
                found.push(group);
                f64::INFINITY
            });
            found.sort_unstable();
            assert!(found.into_iter().eq(0..count));
        }
    }
}
