//! Segments in blocks under a box tree: how they are built, saved and visited.
//!
//! ```text
//! blocks:  | distinct segments, one block to each of the tree's groups | copies, sorted by their ends |
//! ```
//!
//! Of equal segments only the lowest-numbered is under the tree, since no other can be the nearest
//! or the first. The copies are kept only for lists.

use super::arrange::arrange;
use super::block::Radius;
use super::cover::Cover;
use super::quads::QuadTable;
use super::{Block, Segment};
use crate::base::cpu::{Kernels, PlainDoubles, prefetch_address};
use crate::base::{
    Array, Buf, NoRoom, Options, Result, Sort, bisect, ordered_bits, radix_sort, stored,
};
use crate::geom::{Bounds, Coordinates, NONE, Point};
use crate::index::box_tree::{Aabb, BoxTree, Node, Step, WIDTH};

#[derive(Debug)]
pub(crate) struct SegmentSet {
    pub blocks: Array<Block>,
    pub index: SetIndex,
}

stored!(SegmentSet { blocks, index });

/// All of a set that can be built again from its blocks.
#[derive(Debug)]
pub(crate) struct SetIndex {
    bounds: Bounds,
    /// Nothing if the blocks are to be scanned.
    pub(super) tree: Option<BoxTree>,
    pub(super) quads: QuadTable,
    pub(super) cover: Cover,
    /// The face of each segment under the tree. Empty if none has one.
    pub(super) faces: Array<u32>,
    /// Whether some segments may share a number, as the pieces of a curve do.
    pub numbers_repeat: bool,
    pub(super) kernels: Kernels,
}

stored!(SetIndex { bounds, tree, quads, cover, faces, numbers_repeat, kernels });

impl SetIndex {
    /// Whether every query is safe on so many finite blocks. Links other than the tree's are checked
    /// as they are followed.
    #[inline(never)]
    pub fn is_valid(&self, block_count: usize) -> bool {
        let Bounds { min, max } = self.bounds;
        // Only a set with no blocks may have the empty box, whose sides are infinite.
        let is_box = min.is_finite() && max.is_finite() && min.x <= max.x && min.y <= max.y;
        let is_tree = |tree: &BoxTree| tree.is_valid(tree.group_count().min(block_count));
        (is_box || (block_count == 0 && self.bounds == Bounds::EMPTY))
            && self.tree.as_ref().is_none_or(is_tree)
            && self.quads.is_valid()
            && self.cover.is_valid()
    }
}

impl SegmentSet {
    /// A set that keeps only the lowest-numbered of equal segments. O(n log n). It may have a cover
    /// only under `index_closest`.
    pub fn indexed(segments: Buf<Segment>, options: &Options) -> Result<Self> {
        Ok(Self::build(segments, false, options)?)
    }

    /// A set whose [`Self::for_each_within`] finds every copy of a segment.
    pub fn indexed_with_copies(segments: Buf<Segment>, options: &Options) -> Result<Self> {
        Ok(Self::build(segments, true, options)?)
    }

    #[inline(never)]
    fn build(
        segments: Buf<Segment>,
        keeps_copies: bool,
        options: &Options,
    ) -> Result<Self, NoRoom> {
        // Step 1: sort the copies out, and put the rest in the order of the tree.
        let mut distinct = sorted_by_ends(segments)?;
        let copies = take_copies(&mut distinct, keeps_copies)?;
        arrange(&mut distinct)?;
        // Step 2: pack them into blocks, and index those.
        let mut set = Self::packed([&distinct, &copies], options)?;
        set.add_index(&distinct, options)?;
        Ok(set)
    }

    /// Builds straight into the set, so that a failure has only that to drop.
    #[inline(never)]
    fn add_index(&mut self, distinct: &[Segment], options: &Options) -> Result<(), NoRoom> {
        let index = &mut self.index;
        let boxes = boxes_of(distinct)?;
        let tree = index.tree.insert(BoxTree::over_runs(boxes.len(), 1, &|at| boxes[at].into())?);
        index.quads = QuadTable::new(distinct, &boxes, index.bounds, tree)?;
        // Only a mesh's edges have faces to keep.
        if distinct.iter().any(|segment| segment.face != NONE) {
            index.faces = Array::collect(distinct.iter().map(|segment| segment.face))?;
        }
        // The cover takes most of the time, and casts have no use for it. The copies are left out.
        if options.index_closest {
            let blocks = &self.blocks[..boxes.len()];
            index.cover = Cover::new(blocks, &boxes, index.bounds, index.kernels)?;
        }
        Ok(())
    }

    /// A set that every query scans.
    pub fn unindexed(segments: &[Segment], options: &Options) -> Result<Self> {
        Ok(Self::packed([segments, &[]], options)?)
    }

    /// Each of the two lists starts a block.
    #[inline(never)]
    fn packed(lists: [&[Segment]; 2], options: &Options) -> Result<Self, NoRoom> {
        let mut blocks =
            Buf::with_capacity(lists.iter().map(|list| list.len().div_ceil(WIDTH)).sum())?;
        for run in lists[0].chunks(WIDTH).chain(lists[1].chunks(WIDTH)) {
            blocks.push(Block::of(run))?;
        }
        let blocks = blocks.freeze()?;
        let index = SetIndex {
            bounds: bounds_of(lists[0]),
            tree: None,
            quads: QuadTable::default(),
            cover: Cover::default(),
            faces: Array::new(),
            numbers_repeat: true,
            kernels: Kernels::choose(options),
        };
        Ok(Self { blocks, index })
    }

    pub fn is_valid(&self) -> bool {
        self.blocks.iter().all(Block::is_finite) && self.index.is_valid(self.blocks.len())
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.index.bounds
    }

    /// About how many segments are under the tree; 0 if there is none.
    pub fn indexed_count(&self) -> usize {
        self.index.tree.as_ref().map_or(0, |tree| tree.group_count() * WIDTH)
    }

    /// Starts loading a block. A number out of range is harmless.
    #[inline(always)]
    pub(super) fn prefetch(&self, block: usize) {
        // A block is four and a half cache lines long, and starts at either half of one.
        let start = self.blocks.as_ptr().wrapping_add(block).addr();
        (0..5).for_each(|line| prefetch_address(start.wrapping_add(64 * line)));
    }

    /// The segment at a position, counted lane by lane through the blocks.
    #[inline]
    pub(super) fn segment(&self, position: usize) -> Option<Segment> {
        let segment = self.blocks.get(position / WIDTH)?.segment(position % WIDTH);
        (segment.id != NONE).then_some(segment)
    }

    /// Whether `test` passes a segment. It sees at least those that meet the window, although of
    /// equal segments perhaps only the lowest-numbered.
    #[inline]
    pub fn any_in(&self, window: &Bounds, mut test: impl FnMut(Segment) -> bool) -> bool {
        self.any_in_window(window, &mut test)
    }

    #[inline(never)]
    fn any_in_window(&self, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
        let select = |node: &Node<'_, 2>| {
            // A child must meet the window with its box, and with its quadrilateral if it has one.
            let lanes = node.meeting(&Aabb::from(*window));
            let quads = self.index.quads.of_overlapping(node.number);
            quads.map_or(lanes, |quads| lanes & quads.meeting(window))
        };
        self.any_segment(&select, window, test)
    }

    /// Visits each segment within the radius of a finite query, exactly once.
    #[inline(never)]
    pub fn for_each_within(&self, query: Point, radius: f64, visit: &mut dyn FnMut(Segment)) {
        let reach = Radius::new(radius).above;
        // The copies lie in the blocks after those that the tree indexes.
        let groups = self.index.tree.as_ref().map_or(self.blocks.len(), BoxTree::group_count);
        let copies = groups * WIDTH..self.blocks.len() * WIDTH;
        let near = |node: &Node<'_, 2>| {
            let SetIndex { quads, kernels, .. } = &self.index;
            quads.square_distances::<PlainDoubles>(node, query, *kernels).within(reach)
        };
        // The square round the disc spares most segments the test of their distance.
        let window = Bounds { min: query, max: query }.widened(reach.sqrt());
        self.any_segment(&near, &window, &mut |found| {
            if found.is_within(query, radius) {
                visit(found);
                // Its copies, if it has any, follow one another among the sorted ones.
                let mut position = bisect(copies.clone(), |position| {
                    self.segment(position).is_some_and(|copy| copy.order(&found).is_lt())
                });
                while let Some(copy) = self.segment(position).filter(|copy| copy.is_copy_of(&found))
                {
                    visit(copy);
                    position += 1;
                }
            }
            false
        });
    }

    /// Whether `test` passes a segment whose box meets the window. `select` gives a bit for each child
    /// of a node that is worth a look.
    #[inline(never)]
    fn any_segment(
        &self,
        select: &dyn Fn(&Node<'_, 2>) -> u32,
        window: &Bounds,
        test: &mut dyn FnMut(Segment) -> bool,
    ) -> bool {
        let Some(tree) = &self.index.tree else {
            return self.blocks.iter().any(|block| block.any_in(window, test));
        };
        tree.search_in_order(select, &mut |child| match child.group() {
            Some(group) if self.blocks[group].any_in(window, test) => Step::Stop,
            _ => Step::Enter,
        })
    }
}

#[inline(never)]
pub(super) fn bounds_of(segments: &[Segment]) -> Bounds {
    segments.iter().map(Segment::bounds).fold(Bounds::EMPTY, Bounds::union)
}

/// The exact box of each block's segments.
#[inline(never)]
fn boxes_of(segments: &[Segment]) -> Result<Buf<Bounds>, NoRoom> {
    Buf::collect(segments.chunks(WIDTH).map(bounds_of))
}

/// Brings copies together, the lowest-numbered first.
#[inline(never)]
fn sorted_by_ends(segments: Buf<Segment>) -> Result<Buf<Segment>, NoRoom> {
    // A radix sort on the least x does nearly all of the work.
    let least_x = |segment: &Segment| segment.bounds().min.x;
    let mut sorted = sorted_by_key(&segments, &|segment| ordered_bits(least_x(segment)))?;
    // Segments that share their least x, as those at one vertex do, are then compared in full.
    for run in sorted.chunk_by_mut(|s, t| least_x(s) == least_x(t)) {
        run.quicksort_by(order_then_number);
    }
    Ok(sorted)
}

#[inline(never)]
fn order_then_number(s: &Segment, t: &Segment) -> std::cmp::Ordering {
    s.order(t).then((s.id, s.face).cmp(&(t.id, t.face)))
}

/// The segments by rising key, and where keys are equal, in the order given. O(n).
#[inline(never)]
pub(crate) fn sorted_by_key(
    segments: &[Segment],
    key: &dyn Fn(&Segment) -> u64,
) -> Result<Buf<Segment>, NoRoom> {
    let mut keys = Buf::collect(segments.iter().map(key).zip(0..))?;
    radix_sort(&mut keys)?;
    Buf::collect(keys.iter().map(|&(_, index)| segments[index as usize]))
}

/// Leaves only the first of each run of equal segments, and returns the others if they are wanted.
#[inline(never)]
fn take_copies(sorted: &mut Buf<Segment>, are_wanted: bool) -> Result<Buf<Segment>, NoRoom> {
    let (mut copies, mut outcome) = (Buf::new(), Ok(()));
    sorted.dedup_by(|later, kept| {
        let is_copy = later.is_copy_of(kept);
        if is_copy && are_wanted && outcome.is_ok() {
            outcome = copies.push(*later);
        }
        is_copy
    });
    outcome.map(|()| copies)
}
