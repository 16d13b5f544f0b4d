//! Builds segment trees from the top down, in O(n log² n).

use std::mem::take;

use super::nodes::{BRANCH_WIDTH, Branch, Extent, LEAF_WIDTH, Leaf};
use super::{LooseLine, SegmentTrees, SlabNode};
use crate::base::cpu::Kernels;
use crate::base::{Buf, NoRoom, Sort};
use crate::geom::{NONE, Point, greater};
use crate::index::fallback::lines::{Line, Slab, is_before, select_point};

/// A slab with no more lines than this, besides those that span it, is not cut.
const MOST_LOOSE: usize = 32;
/// Fewer spanning lines than this are not worth a leaf, and go down to the children.
const LEAST_SPANNING: usize = LEAF_WIDTH / 2;
/// The root of a tree of no lines. It is more than any slab's index, and leaves the caller a bit.
const NO_SLAB: u32 = 1 << 30;

/// Whether a line is small enough for the filter's arithmetic.
pub(in crate::index::fallback) fn takes(line: &Line) -> bool {
    [line.from.x, line.from.y, line.to.x, line.to.y].iter().all(|value| value.abs() < 1e30)
}

/// A line of a slab that is still to be built.
#[derive(Clone, Copy)]
struct Member {
    line: Line,
    id: u32,
    rise: i8,
}

/// A line that spans the slab, as a point of the k-d tree.
#[derive(Clone, Copy)]
struct Spanning {
    /// At the left wall and at the right.
    heights: [f64; 2],
    /// Its place on the stack.
    member: u32,
}

#[derive(Default)]
pub(in crate::index::fallback) struct SegmentTreeBuilder {
    slabs: Buf<SlabNode>,
    branches: Buf<Branch>,
    leaves: Buf<Leaf>,
    leaf_lines: Buf<[u32; LEAF_WIDTH]>,
    loose: Buf<LooseLine>,
    /// The lines of the slabs that are still to be built, one slab after another.
    stack: Buf<Member>,
    /// Scratch space for a cut.
    left: Buf<Member>,
    spanning: Buf<Spanning>,
    /// The ends of lines strictly between the walls.
    inner: Buf<Point>,
    extents: Buf<Extent>,
}

impl SegmentTreeBuilder {
    /// Adds a tree of some lines, each with its rise, that reach into a slab. Returns its root.
    #[inline(never)]
    pub fn add(
        &mut self,
        lines: &[Line],
        members: impl Iterator<Item = (u32, i32)>,
        slab: Slab,
    ) -> Result<u32, NoRoom> {
        for (id, mut rest) in members {
            // A line that stands for very many edges is listed several times.
            loop {
                let rise = rest.clamp(i8::MIN.into(), i8::MAX.into());
                self.stack.push(Member { line: lines[id as usize], id, rise: rise as i8 })?;
                rest -= rise;
                if rest == 0 {
                    break;
                }
            }
        }
        Ok(self.build(0, slab)?.min(NO_SLAB))
    }

    #[inline(never)]
    pub fn finish(&mut self, kernels: Kernels) -> Result<SegmentTrees, NoRoom> {
        Ok(SegmentTrees {
            slabs: take(&mut self.slabs).freeze()?,
            branches: take(&mut self.branches).freeze()?,
            leaves: take(&mut self.leaves).freeze()?,
            leaf_lines: take(&mut self.leaf_lines).freeze()?,
            loose: take(&mut self.loose).freeze()?,
            kernels,
        })
    }

    /// Builds the slab whose lines are on the stack from `start` on, and takes them off it.
    fn build(&mut self, start: usize, slab: Slab) -> Result<u32, NoRoom> {
        let Some(first) = self.stack.get(start) else { return Ok(NONE) };
        let mut node = SlabNode {
            cut: first.line.from,
            walls: [0.0; 2],
            children: [NONE; 2],
            first_leaf: self.leaves.len() as u32,
            leaf_count: 0,
            first_branch: self.branches.len() as u32,
            is_on_line: 0,
            loose: [0; 2],
        };
        // The node takes its place before its children do, and is written again when it knows them.
        let index = self.slabs.len();
        if index.max(self.loose.len()).max(self.leaves.len()) >= NO_SLAB as usize {
            return Err(NoRoom::TooLarge);
        }
        self.slabs.push(node)?;

        // Step 1: keep the lines that span the slab here, if there are enough.
        self.survey(start, &slab, &mut node)?;
        if self.spanning.len() >= LEAST_SPANNING || node.is_on_line != 0 {
            node.walls = [slab.left.x, slab.right.x];
            node.leaf_count = self.add_kd_tree()?;
            // Only the lines with an end between the walls go further down.
            let mut kept = start;
            for index in start..self.stack.len() {
                let member = self.stack[index];
                self.stack[kept] = member;
                let Line { from, to } = member.line;
                kept += usize::from(is_before(slab.left, from) | is_before(to, slab.right));
            }
            self.stack.truncate(kept);
        }

        if self.stack.len() - start <= MOST_LOOSE {
            // Step 2: if few lines are left, list them.
            let loose = self.stack[start..].iter();
            node.loose[0] = self.loose.len() as u32;
            self.loose
                .extend(loose.map(|each| LooseLine { line: each.id, rise: each.rise.into() }))?;
            node.loose[1] = self.loose.len() as u32;
            self.stack.truncate(start);
        } else {
            // Step 3: otherwise cut at the median end. The left half's lines go on top of the stack.
            let half = self.inner.len() / 2;
            let cut = select_point(&mut self.inner, half);
            let middle = self.split(start, cut)?;
            node.cut = cut;
            node.children[0] = self.build(middle, Slab { right: cut, ..slab })?;
            node.children[1] = self.build(start, Slab { left: cut, ..slab })?;
        }
        self.slabs[index] = node;
        Ok(index as u32)
    }

    /// Replaces the lines from `start` on with those that reach the right of a cut, and then those that
    /// reach its left. Returns where the latter start.
    fn split(&mut self, start: usize, cut: Point) -> Result<usize, NoRoom> {
        let members = &mut self.stack[start..];
        self.left.resize(self.left.len().max(members.len()), members[0])?;
        let (mut left_count, mut right_count) = (0, 0);
        // Each line is written to both lists, and counted in those that it reaches.
        for index in 0..members.len() {
            let member = members[index];
            (self.left[left_count], members[right_count]) = (member, member);
            left_count += usize::from(is_before(member.line.from, cut));
            right_count += usize::from(is_before(cut, member.line.to));
        }
        self.stack.truncate(start + right_count);
        self.stack.extend_from_slice(&self.left[..left_count])?;
        Ok(start + right_count)
    }

    /// Fills `spanning` and `inner` for the lines from `start` on.
    fn survey(&mut self, start: usize, slab: &Slab, node: &mut SlabNode) -> Result<(), NoRoom> {
        self.spanning.clear();
        self.inner.clear();
        for (member, Member { line, .. }) in (start as u32..).zip(&self.stack[start..]) {
            let Line { from, to } = *line;
            if from > slab.left {
                self.inner.push(from)?;
            }
            if to < slab.right {
                self.inner.push(to)?;
            } else if from <= slab.left && from.x == to.x {
                // Every query in the slab is on this line, and by the nudge to the right, not over it.
                node.is_on_line = 1;
            } else if from <= slab.left {
                // The heights are rounded, and each frame's error allows for that.
                let height = |x: f64| from.y + (to.y - from.y) * ((x - from.x) / (to.x - from.x));
                let heights = [slab.left.x, slab.right.x].map(height);
                self.spanning.push(Spanning { heights, member })?;
            }
        }
        Ok(())
    }

    /// Packs `spanning` into leaves and branches. Returns how many leaves it has made.
    #[inline(never)]
    fn add_kd_tree(&mut self) -> Result<u32, NoRoom> {
        let Self { stack, spanning, extents, .. } = self;
        kd_sort(spanning);
        let extent_of = |&Spanning { heights, member }: &Spanning| {
            let Member { line, rise, .. } = stack[member as usize];
            let magnitude = greater(line.from.y.abs(), line.to.y.abs());
            Extent { low: heights, high: heights, magnitude, sum: rise.into() }
        };
        extents.clear();
        // In k-d order, successive lines are close at both walls, and make a tight leaf.
        for group in spanning.chunks(LEAF_WIDTH) {
            let whole = Extent::union(group.iter().map(extent_of));
            let id =
                |lane: usize| group.get(lane).map_or(NONE, |each| stack[each.member as usize].id);
            self.leaves.push(Leaf::new(&whole, group.iter().map(extent_of)))?;
            self.leaf_lines.push(std::array::from_fn(id))?;
            extents.push(whole)?;
        }
        // Each level of branches overwrites the extents of the level below it.
        let leaf_count = extents.len() as u32;
        while extents.len() > 1 {
            let count = extents.len().div_ceil(BRANCH_WIDTH);
            for position in 0..count {
                let children = &extents[position * BRANCH_WIDTH..];
                let children = &children[..children.len().min(BRANCH_WIDTH)];
                // A branch has one frame round all its children, and its own extent goes to the
                // next level.
                let whole = Extent::union(children.iter().copied());
                self.branches.push(Branch::new(&whole, children))?;
                extents[position] = whole;
            }
            extents.truncate(count);
        }
        Ok(leaf_count)
    }
}

/// Orders the lines as the leaves of a k-d tree, in which every packed node is a subtree.
fn kd_sort(lines: &mut [Spanning]) {
    if lines.len() <= LEAF_WIDTH {
        return;
    }
    // Split at the wall where the heights are furthest apart, judging by a sample.
    let sample = lines.iter().step_by(lines.len() / 16);
    let Extent { low, high, .. } = Extent::union(sample.map(|line| Extent {
        low: line.heights,
        high: line.heights,
        magnitude: 0.0,
        sum: 0,
    }));
    let wall = usize::from(high[1] - low[1] > high[0] - low[0]);
    // The lower part is a whole number of the largest nodes that are smaller than this one.
    let mut node_size = LEAF_WIDTH;
    while node_size <= (lines.len() - 1) / BRANCH_WIDTH {
        node_size *= BRANCH_WIDTH;
    }
    let middle = lines.len().div_ceil(node_size) / 2 * node_size;
    let is_less = |a: &Spanning, b: &Spanning| a.heights[wall] < b.heights[wall];
    lines.select_by(middle, |a, b| is_less(b, a).cmp(&is_less(a, b)));
    let (lower, upper) = lines.split_at_mut(middle);
    kd_sort(lower);
    kd_sort(upper);
}
