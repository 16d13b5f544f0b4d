//! Packs a tree from the top down, by median cuts.

use super::node::{Axis, CacheLine};
use super::{Aabb, BoxTree, Levels, WIDTH, rolled};
use crate::base::{Buf, NoRoom, Sort};

/// The centre of an item's box, and the item's number.
pub(crate) type Centre<const D: usize> = ([f64; D], u32);

/// Gives the box of the item at a position, so that one copy of the build serves every kind of item.
type Boxes<'a, const D: usize> = &'a dyn Fn(usize) -> Aabb<D>;

impl<const D: usize> BoxTree<D> {
    /// Reorders `items` so that each run of `group_size` lies close together, and indexes those
    /// runs: group g is `items[g * group_size..]`. The boxes must be finite. O(n log n).
    #[inline]
    pub fn new<T: Copy, B: Into<Aabb<D>>>(
        items: &mut [T],
        group_size: usize,
        bounds: impl Fn(&T) -> B,
    ) -> Result<Self, NoRoom> {
        // Only the centres are sorted, and then the items themselves move once.
        let order = Self::order(items.len(), group_size, &|at| bounds(&items[at]).into())?;
        permute(items, order)?;
        Self::over_runs(items.len(), group_size, &|at| bounds(&items[at]).into())
    }

    /// The centres of so many boxes, in the order of their tree.
    #[inline(never)]
    fn order(
        count: usize,
        group_size: usize,
        boxes: Boxes<'_, D>,
    ) -> Result<Buf<Centre<D>>, NoRoom> {
        u32::try_from(count).or(Err(NoRoom::TooLarge))?;
        let mut centres = Buf::with_capacity(count)?;
        for at in 0..count {
            centres.push((boxes(at).centre(), at as u32))?;
        }
        arrange(&mut centres, group_size);
        Ok(centres)
    }

    /// A tree over so many items that are already in order, `group_size` to a group. O(n).
    #[inline(never)]
    pub fn over_runs(count: usize, group_size: usize, boxes: Boxes<'_, D>) -> Result<Self, NoRoom> {
        let mut groups = Buf::with_capacity(count.div_ceil(group_size))?;
        for first in (0..count).step_by(group_size) {
            let run = first..count.min(first + group_size);
            groups.push(run.map(boxes).fold(Aabb::EMPTY, Aabb::union))?;
        }
        Self::over(groups)
    }

    /// A tree over groups that have these finite boxes, in the order given. O(n).
    #[inline(never)]
    pub fn over(mut boxes: Buf<Aabb<D>>) -> Result<Self, NoRoom> {
        let levels = Levels::over(boxes.len()).ok_or(NoRoom::TooLarge)?;
        let mut lines =
            Buf::filled(CacheLine::default(), (D * levels.node_count as usize).div_ceil(2))?;
        // The axes are written in the order in which they are stored, two to a cache line.
        let mut place = 0;
        for &width in levels.children.iter().take(levels.count as usize) {
            // Each run of eight boxes makes a node, whose own box takes their place for the next level.
            for first in (0..width as usize).step_by(WIDTH) {
                let children = &boxes[first..(first + WIDTH).min(width as usize)];
                let mut whole = Aabb::EMPTY;
                for axis in rolled(D) {
                    let side = |lane: usize| [children[lane].min[axis], children[lane].max[axis]];
                    // A parent's box comes from the exact boxes, so that rounding does not build up.
                    let (grid, extent) = Axis::enclosing(children.len(), &side);
                    lines[place / 2].0[place % 2] = grid;
                    [whole.min[axis], whole.max[axis]] = extent;
                    place += 1;
                }
                boxes[first / WIDTH] = whole;
            }
        }
        Ok(Self { lines: lines.freeze()?, levels })
    }
}

/// Puts the items in the order of their centres.
#[inline(never)]
pub(crate) fn permute<T: Copy, const D: usize>(
    items: &mut [T],
    order: Buf<Centre<D>>,
) -> Result<(), NoRoom> {
    let old = Buf::from_slice(items)?;
    for (item, &(_, number)) in items.iter_mut().zip(&order) {
        *item = old[number as usize];
    }
    Ok(())
}

/// Where to cut a run of more than one group in two: near its middle, between whole subtrees. At
/// most two thirds of the subtrees are on a side, so repeated cuts go at most 33 deep.
pub(crate) fn first_cut(count: usize, group_size: usize) -> usize {
    debug_assert!(count > group_size);
    // Find how many items a full child of this run's node holds.
    let mut subtree = group_size;
    while subtree < count.div_ceil(WIDTH) {
        subtree *= WIDTH;
    }
    count.div_ceil(subtree) / 2 * subtree
}

/// Cuts across the longest side of the centres' box, and then each part in the same way.
pub(crate) fn arrange<const D: usize>(centres: &mut [Centre<D>], group_size: usize) {
    if centres.len() <= group_size {
        return;
    }
    let Aabb { min, max } = Aabb::of(centres.iter().map(|item| item.0));
    // Halving first keeps a length finite.
    let length = |axis: usize| max[axis] * 0.5 - min[axis] * 0.5;
    let axis = (1..D).fold(0, |best, axis| if length(axis) > length(best) { axis } else { best });
    // The cut falls between whole subtrees, which keeps every node but the last of a level
    // full.
    let cut = first_cut(centres.len(), group_size);
    select_along(centres, axis, cut);
    let (before, after) = centres.split_at_mut(cut);
    arrange(before, group_size);
    arrange(after, group_size);
}

/// Moves the `rank` centres that are lowest along an axis to the front, and gives the next one's
/// coordinate. O(n) in expectation.
#[inline(never)]
pub(crate) fn select_along<const D: usize>(
    centres: &mut [Centre<D>],
    axis: usize,
    rank: usize,
) -> f64 {
    centres.select_by(rank, move |a, b| a.0[axis].total_cmp(&b.0[axis])).0[axis]
}
