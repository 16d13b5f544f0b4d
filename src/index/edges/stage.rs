//! Staged batches: the queries of a stage find their first blocks together, so that their waits for
//! memory overlap. Each is then answered by the single call, while the blocks of a later one load.
//!
//! A stage only guesses what will be read, so it cannot change an answer.

use super::SegmentSet;
use super::block::Radius;
use super::cast::entries_of;
use super::nearest::Goal;
use crate::base::cpu::{Job, Lanes, prefetch_address};
use crate::geom::{Coordinates, NONE, Point};
use crate::index::box_tree::{BoxTree, FIRST_GROUPS, run_in_octets};

/// The most queries in a stage.
pub(crate) const STAGE: usize = 64;
/// A set of fewer blocks stays in the caches, and staging would only add work. Tests stage small
/// sets too.
const LEAST_BLOCKS: usize = if cfg!(feature = "test-hooks") { 2 } else { 1 << 14 };
/// A query's blocks are asked for so many queries before its turn.
const LEAD: usize = 3;

/// What the queries of a stage will do.
#[derive(Clone, Copy)]
pub(crate) enum Searches<'a> {
    /// Each for which `is_needed` holds looks for the nearest segment within the radius, or under
    /// `is_any` for any segment there.
    Near { radius: f64, is_any: bool, is_needed: &'a dyn Fn(usize) -> bool },
    /// Each is cast to the end of the same index.
    Casts { ends: &'a [Point] },
}

/// For each query of a stage, the blocks that it is likely to read.
pub(crate) struct Stage<'a>(Option<(&'a SegmentSet, [[u32; FIRST_GROUPS]; STAGE])>);

impl<'a> Stage<'a> {
    /// A stage of at most [`STAGE`] queries, which may be anything.
    #[inline(never)]
    pub fn new(set: Option<&'a SegmentSet>, queries: &[Point], searches: Searches<'_>) -> Self {
        debug_assert!(queries.len() <= STAGE);
        let Some((set, tree)) = set.and_then(|set| Some((set, set.index.tree.as_ref()?))) else {
            return Self(None);
        };
        // Where the root's boxes overlap, they say nothing of where a query will go.
        let root = tree.node_count().wrapping_sub(1);
        if tree.group_count() < LEAST_BLOCKS || set.index.quads.of_overlapping(root).is_some() {
            return Self(None);
        }
        // A query that the cover has a list for needs no descent.
        let (mut blocks, mut descending, mut bound) = ([[NONE; FIRST_GROUPS]; STAGE], 0, 1.0);
        for (index, (&query, blocks)) in queries.iter().zip(&mut blocks).enumerate() {
            let mut descends = query.is_finite();
            match searches {
                Searches::Casts { ends } => descends &= ends[index].is_finite(),
                Searches::Near { radius, is_any, is_needed } => {
                    descends &= is_needed(index);
                    bound = Radius::new(radius).above;
                    let goal = if is_any { Goal::Any } else { Goal::Nearest };
                    if descends && let Some(listed) = set.listed_blocks(query, radius, goal) {
                        (*blocks, descends) = (*listed, false);
                    }
                }
            }
            descending |= u64::from(descends) << index;
        }
        let lists = &mut blocks;
        run_in_octets(
            set.index.kernels,
            [0.0; 3],
            Descent { tree, queries, searches, descending, bound, lists },
        );
        Self(Some((set, blocks)))
    }

    /// Sets each result to the answer for its index and its query.
    #[inline(always)]
    pub fn answer<R>(&self, queries: &[Point], out: &mut [R], answer: impl Fn(usize, Point) -> R) {
        self.take_turns(queries, &mut |index, query| {
            if let Some(result) = out.get_mut(index) {
                *result = answer(index, query);
            }
        });
    }

    #[inline(never)]
    fn take_turns(&self, queries: &[Point], answer: &mut dyn FnMut(usize, Point)) {
        let mut loaded = 0;
        for (index, &query) in queries.iter().enumerate() {
            // The loads keep a little ahead of the answers, so that the two overlap.
            while let Some((set, lists)) = &self.0
                && loaded < STAGE.min(index + LEAD + 1)
            {
                load_blocks(set, &lists[loaded]);
                loaded += 1;
            }
            answer(index, query);
        }
    }
}

/// Takes some of a stage's queries down the tree.
struct Descent<'a> {
    tree: &'a BoxTree,
    queries: &'a [Point],
    searches: Searches<'a>,
    /// A bit for each query that goes.
    descending: u64,
    /// The greatest squared distance, or parameter of a cast, that is worth following.
    bound: f64,
    lists: &'a mut [[u32; FIRST_GROUPS]; STAGE],
}

impl Job for Descent<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self { tree, queries, searches, descending, bound, lists } = self;
        tree.descend_together::<L::Doubles>(
            descending,
            bound,
            lists,
            #[inline(always)]
            |index, node| match searches {
                Searches::Near { .. } => node.square_distances_in(queries[index].into()),
                Searches::Casts { ends } => entries_of(node, queries[index], ends[index]),
            },
        );
    }
}

#[inline(never)]
fn load_blocks(set: &SegmentSet, list: &[u32]) {
    for block in list.iter().filter_map(|&block| set.blocks.get(block as usize)) {
        // A block is four and a half cache lines long, and starts at either half of one.
        let start = std::ptr::from_ref(block).addr();
        (0..5).for_each(|line| prefetch_address(start + 64 * line));
    }
}

/// The queries and their results, a stage at a time. Panics if the two slices differ in length.
#[inline(always)]
pub(crate) fn stages<'a, R>(
    queries: &'a [Point],
    out: &'a mut [R],
) -> impl Iterator<Item = (&'a [Point], &'a mut [R])> {
    assert!(queries.len() == out.len(), "a batch needs one result for each query");
    queries.chunks(STAGE).zip(out.chunks_mut(STAGE))
}
