//! Staged batches: the queries of a stage find their first blocks together, so that their waits for
//! memory overlap. Each is then answered by the single call, while the blocks of a later one load.
//!
//! A stage only guesses what will be read, so it cannot change an answer.

use super::SegmentSet;
use super::block::Radius;
use super::cast::entries_of;
use super::nearest::Goal;
use crate::base::cpu::{Job, Lanes};
use crate::geom::{Coordinates, NONE, Point};
use crate::index::box_tree::{BoxTree, FIRST_GROUPS};

/// The most queries in a stage.
pub(crate) const STAGE: usize = 64;
/// A set of fewer blocks stays in the caches, and staging would only add work. Tests stage small
/// sets too.
const LEAST_BLOCKS: usize = if cfg!(feature = "test-hooks") { 2 } else { 1 << 14 };
/// Staging is no use where there is no instruction to prefetch with.
const CAN_PREFETCH: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
/// If none of so many queries gets to a block, the others are taken to be as quickly turned away.
const SAMPLE: u32 = 8;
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
        let mut stage = Self(None);
        if let Some(set) = set.filter(|set| CAN_PREFETCH && set.blocks.len() >= LEAST_BLOCKS)
            && let Some(tree) = &set.index.tree
            // Where the root's boxes overlap, they say nothing of where a query will go.
            && set.index.quads.of_overlapping(tree.node_count().wrapping_sub(1)).is_none()
        {
            let (_, lists) = stage.0.insert((set, [[NONE; FIRST_GROUPS]; STAGE]));
            if !fill_lists(set, tree, queries, searches, lists) {
                stage.0 = None;
            }
        }
        stage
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

/// Guesses each query's blocks. False if a sample shows that the queries seldom read any.
#[inline(always)]
fn fill_lists(
    set: &SegmentSet,
    tree: &BoxTree,
    queries: &[Point],
    searches: Searches<'_>,
    lists: &mut [[u32; FIRST_GROUPS]; STAGE],
) -> bool {
    let bound = match searches {
        Searches::Near { radius, .. } => Radius::new(radius).above,
        Searches::Casts { .. } => 1.0,
    };
    let (mut descending, mut is_worth_it) = (0_u64, false);
    for (index, &query) in queries.iter().enumerate().take(STAGE) {
        let mut descends = query.is_finite();
        match searches {
            Searches::Casts { ends } => descends &= ends[index].is_finite(),
            Searches::Near { radius, is_any, is_needed } => {
                descends &= is_needed(index);
                // A query that the cover has a list for needs no descent.
                let goal = if is_any { Goal::Any } else { Goal::Nearest };
                if descends && let Some(listed) = set.listed_blocks(query, radius, goal) {
                    (lists[index], descends, is_worth_it) = (*listed, false, true);
                }
            }
        }
        descending |= u64::from(descends) << index;
        // The first few go down by themselves, as the sample, and then all the rest.
        if (!is_worth_it && descending.count_ones() == SAMPLE) || index + 1 == queries.len() {
            let descent = Descent { tree, queries, searches, descending, bound, lists };
            is_worth_it |= set.index.kernels.run(descent) != 0;
            if !is_worth_it {
                break;
            }
            descending = 0;
        }
    }
    is_worth_it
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
    /// A bit for each query that got to the bottom.
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> u64 {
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
        )
    }
}

#[inline(never)]
fn load_blocks(set: &SegmentSet, list: &[u32]) {
    list.iter().filter(|&&block| block != NONE).for_each(|&block| set.prefetch(block as usize));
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
