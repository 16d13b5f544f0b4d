//! Packs a tree from the top down, by median cuts.

use super::node::{Axis, CacheLine};
use super::{Aabb, BoxTree, Levels, WIDTH};
use crate::base::{Buf, NoRoom, Sort};

impl<const D: usize> BoxTree<D> {
    /// Reorders `items` so that each run of `group_size` lies close together, and indexes those
    /// runs: group g is `items[g * group_size..]`. The boxes must be finite. O(n log n).
    pub fn new<T: Copy, B: Into<Aabb<D>>>(
        items: &mut [T],
        group_size: usize,
        bounds: impl Fn(&T) -> B,
    ) -> Result<Self, NoRoom> {
        // Only the centres are sorted, so that one copy of that code serves every kind of item.
        let count = u32::try_from(items.len()).or(Err(NoRoom::TooLarge))?;
        let mut order =
            Buf::collect(items.iter().map(|item| bounds(item).into().centre()).zip(0..count))?;
        arrange(&mut order, group_size);
        let arranged = Buf::collect(order.iter().map(|&(_, index)| items[index as usize]))?;
        items.copy_from_slice(&arranged);
        drop((order, arranged));

        let enclose = |group: &[T]| {
            group.iter().map(|item| bounds(item).into()).fold(Aabb::EMPTY, Aabb::union)
        };
        Self::over(Buf::collect(items.chunks(group_size).map(enclose))?)
    }

    /// A tree over groups that have these finite boxes, in the order given. O(n).
    pub fn over(mut boxes: Buf<Aabb<D>>) -> Result<Self, NoRoom> {
        let levels = Levels::over(boxes.len()).ok_or(NoRoom::TooLarge)?;
        let mut lines =
            Buf::filled(CacheLine::default(), (D * levels.node_count as usize).div_ceil(2))?;
        let mut axes = lines.iter_mut().flat_map(|line| &mut line.0);
        for &width in &levels.children[..levels.count as usize] {
            // Each run of eight boxes makes a node, whose own box takes their place for the next level.
            for first in (0..width as usize).step_by(WIDTH) {
                let children = &boxes[first..(first + WIDTH).min(width as usize)];
                for (axis, place) in (0..D).zip(&mut axes) {
                    let mut intervals = [[0.0; 2]; WIDTH];
                    for (interval, child) in intervals.iter_mut().zip(children) {
                        *interval = [child.min[axis], child.max[axis]];
                    }
                    *place = Axis::enclosing(&intervals[..children.len()]);
                }
                boxes[first / WIDTH] = children.iter().copied().fold(Aabb::EMPTY, Aabb::union);
            }
        }
        Ok(Self { lines: lines.freeze()?, levels })
    }
}

/// Where to cut a run of more than one group in two: near its middle, between whole subtrees. At
/// most two thirds of the subtrees are on a side, so repeated cuts go at most 33 deep.
pub(crate) fn first_cut(count: usize, group_size: usize) -> usize {
    debug_assert!(count > group_size);
    let mut subtree = group_size;
    while subtree < count.div_ceil(WIDTH) {
        subtree *= WIDTH;
    }
    count.div_ceil(subtree) / 2 * subtree
}

/// Cuts across the longest side of the centres' box, and then each part in the same way.
fn arrange<const D: usize>(centres: &mut [([f64; D], u32)], group_size: usize) {
    if centres.len() <= group_size {
        return;
    }
    let Aabb { min, max } = Aabb::of(centres.iter().map(|item| item.0));
    let length = |axis: usize| max[axis] * 0.5 - min[axis] * 0.5;
    let axis = (1..D).fold(0, |best, axis| if length(axis) > length(best) { axis } else { best });
    let cut = first_cut(centres.len(), group_size);
    centres.select_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (before, after) = centres.split_at_mut(cut);
    arrange(before, group_size);
    arrange(after, group_size);
}
