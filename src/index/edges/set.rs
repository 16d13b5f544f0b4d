//! Segments in blocks under a box tree: how they are built, saved and visited.
//!
//! ```text
//! blocks:  | distinct segments, one block to each of the tree's groups | copies, sorted by their ends |
//! ```
//!
//! Of equal segments only the lowest-numbered is under the tree, since no other can be the nearest
//! or the first. The copies are kept only for lists.

use super::arrange::arrange;
use super::block::{Radius, are_finite};
use super::cover::Cover;
use super::quads::QuadTable;
use super::{Block, Segment};
use crate::base::cpu::Kernels;
use crate::base::{
    Array, Buf, NoRoom, Options, Result, Sort, bisect, ordered_bits, radix_sort, stored,
};
use crate::geom::{Bounds, NONE, Point};
use crate::index::box_tree::{
    Aabb, BoxTree, Child, InOrder, Node, Step, Visitor, WIDTH, lanes_where,
};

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
    pub fn is_valid(&self, block_count: usize) -> bool {
        let Bounds { min, max } = self.bounds;
        let is_box = are_finite(&[min.x, min.y, max.x, max.y]) && min.x <= max.x && min.y <= max.y;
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
        let mut segments = sorted_by_ends(segments)?;
        segments.dedup_by(|s, t| s.order(t).is_eq());
        Ok(Self::over(&mut segments, &[], options)?)
    }

    /// A set whose [`Self::for_each_within`] finds every copy of a segment.
    pub fn indexed_with_copies(segments: Buf<Segment>, options: &Options) -> Result<Self> {
        let (mut segments, mut copies) = (sorted_by_ends(segments)?, Buf::new());
        copies.extend(
            segments.windows(2).filter(|pair| pair[0].order(&pair[1]).is_eq()).map(|pair| pair[1]),
        )?;
        segments.dedup_by(|s, t| s.order(t).is_eq());
        Ok(Self::over(&mut segments, &copies, options)?)
    }

    fn over(
        distinct: &mut [Segment],
        copies: &[Segment],
        options: &Options,
    ) -> Result<Self, NoRoom> {
        arrange(distinct)?;
        let tree = BoxTree::over(Buf::collect(
            distinct.chunks(WIDTH).map(|run| Aabb::from(bounds_of(run))),
        )?)?;
        let mut set = Self::packed([distinct, copies], options)?;
        if distinct.iter().any(|segment| segment.face != NONE) {
            set.index.faces = Array::collect(distinct.iter().map(|segment| segment.face))?;
        }
        set.index.quads = QuadTable::new(distinct, set.bounds(), &tree)?;
        if options.index_closest {
            set.index.cover =
                Cover::new(&set.blocks[..tree.group_count()], set.bounds(), set.index.kernels)?;
        }
        set.index.tree = Some(tree);
        Ok(set)
    }

    /// A set that every query scans.
    pub fn unindexed(segments: &[Segment], options: &Options) -> Result<Self> {
        Ok(Self::packed([segments, &[]], options)?)
    }

    /// Each of the two lists starts a block.
    fn packed(lists: [&[Segment]; 2], options: &Options) -> Result<Self, NoRoom> {
        let mut blocks =
            Buf::with_capacity(lists.iter().map(|list| list.len().div_ceil(WIDTH)).sum())?;
        for list in lists {
            blocks.extend(Block::pack(list.iter().copied()))?;
        }
        let index = SetIndex {
            bounds: bounds_of(lists[0]),
            tree: None,
            quads: QuadTable::default(),
            cover: Cover::default(),
            faces: Array::new(),
            numbers_repeat: true,
            kernels: Kernels::choose(options),
        };
        Ok(Self { blocks: blocks.freeze()?, index })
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

    fn any_in_window(&self, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
        let quads = &self.index.quads;
        self.any_block(
            &|node| {
                let lanes = node.meeting(&Aabb::from(*window));
                quads
                    .of_overlapping(node.number)
                    .map_or(lanes, |quads| lanes & quads.meeting(window))
            },
            &mut |block| {
                block.segments().any(|segment| segment.bounds().meets(window) && test(segment))
            },
        )
    }

    /// Visits each segment within the radius of a finite query, exactly once.
    pub fn for_each_within(&self, query: Point, radius: f64, visit: &mut dyn FnMut(Segment)) {
        let reach = Radius::new(radius).above;
        let groups = self.index.tree.as_ref().map_or(self.blocks.len(), BoxTree::group_count);
        let copies = groups * WIDTH..self.blocks.len() * WIDTH;
        let near = |node: &Node<'_, 2>| {
            let squares = self.index.quads.square_distances(node, query, self.index.kernels);
            lanes_where(|lane| squares[lane] <= reach)
        };
        self.any_block(&near, &mut |block| {
            for found in block.segments().filter(|segment| segment.is_within(query, radius)) {
                visit(found);
                // Its copies, if it has any, follow one another.
                let order = |position| self.segment(position).map(|copy| copy.order(&found));
                let first = bisect(copies.clone(), |position| {
                    order(position).is_some_and(|order| order.is_lt())
                });
                let run = (first..copies.end).map_while(|position| self.segment(position));
                run.take_while(|copy| copy.order(&found).is_eq()).for_each(&mut *visit);
            }
            false
        });
    }

    /// Whether `test` passes a block. `select` gives a bit for each child of a node that is worth a look.
    fn any_block(
        &self,
        select: &dyn Fn(&Node<'_, 2>) -> u32,
        test: &mut dyn FnMut(&Block) -> bool,
    ) -> bool {
        match &self.index.tree {
            Some(tree) => tree.search(&mut Selection { blocks: &self.blocks, select, test }),
            None => self.blocks.iter().any(test),
        }
    }
}

struct Selection<'a> {
    blocks: &'a [Block],
    select: &'a dyn Fn(&Node<'_, 2>) -> u32,
    test: &'a mut dyn FnMut(&Block) -> bool,
}

impl Visitor<2> for Selection<'_> {
    type Order = InOrder;

    fn test(&mut self, node: &Node<'_, 2>) -> InOrder {
        InOrder((self.select)(node))
    }

    fn visit(&mut self, child: Child<'_, 2>) -> Step {
        match child.group() {
            Some(group) if (self.test)(&self.blocks[group]) => Step::Stop,
            _ => Step::Enter,
        }
    }
}

pub(super) fn bounds_of(segments: &[Segment]) -> Bounds {
    segments.iter().map(Segment::bounds).fold(Bounds::EMPTY, Bounds::union)
}

/// Brings copies together, the lowest-numbered first.
fn sorted_by_ends(segments: Buf<Segment>) -> Result<Buf<Segment>, NoRoom> {
    // A radix sort on the least x does nearly all of the work.
    let least_x = |segment: &Segment| ordered_bits(segment.bounds().min.x);
    let mut keys = Buf::collect(segments.iter().map(least_x).zip(0..))?;
    radix_sort(&mut keys)?;
    let mut sorted = Buf::collect(keys.iter().map(|&(_, index)| segments[index as usize]))?;
    for run in sorted.chunk_by_mut(|s, t| least_x(s) == least_x(t)) {
        run.quicksort_by(|s, t| s.order(t).then((s.id, s.face).cmp(&(t.id, t.face))));
    }
    Ok(sorted)
}
