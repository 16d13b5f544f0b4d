//! Runs the searches of a batch in step, so that their waits for memory overlap.
//!
//! A lone search waits for each node before it knows the next. Here every search takes one step and
//! asks for its next node, which has then arrived by the time that its turn comes round again.

use std::hint::select_unpredictable;

use crate::base::hooks;
use crate::geom::Point;

/// The most searches that run together.
pub(crate) const LANES: usize = 64;

const ALL_LANES: [u32; LANES] = {
    let (mut lanes, mut lane) = ([0; LANES], 0);
    while lane < LANES {
        (lanes[lane], lane) = (lane as u32, lane + 1);
    }
    lanes
};

/// Takes up to [`LANES`] searches a step at a time, for at most so many steps.
///
/// A step has two passes, since a node often only names the edge that the query is tested against.
/// `fetch` reads a search's node, and starts loading the edge's ends. `advance` also takes the
/// search's lane, makes the test, starts loading the next node, and says whether there is one. The
/// searches are left in no order, so `advance` must keep their answers.
#[inline(always)]
pub(crate) fn in_step<S: Copy>(
    searches: &mut [S],
    most_steps: u32,
    fetch: impl Fn(&mut S),
    mut advance: impl FnMut(usize, &mut S) -> bool,
) {
    debug_assert!(searches.len() <= LANES);
    let mut lanes = ALL_LANES;
    let (mut count, mut steps) = (searches.len().min(LANES), 0);
    while count > 0 && steps < most_steps {
        // This loop is short enough for the processor to have many of its loads under way at once.
        searches.iter_mut().take(count).for_each(&fetch);
        // The searches that go on move to the front, each with its lane.
        let searches = &mut searches[..std::mem::take(&mut count)];
        for index in 0..searches.len() {
            let (lane, mut search) = (lanes[index % LANES], searches[index]);
            let goes_on = advance(lane as usize % LANES, &mut search);
            (lanes[count % LANES], searches[count]) = (lane, search);
            count += usize::from(goes_on);
        }
        steps += 1;
    }
}

/// A binary search among `len` items for each of some keys. Sets each count to the length of the
/// prefix of items that are `is_before` that key.
#[inline(always)]
pub(super) fn bisect_together<K>(
    mut len: u32,
    keys: &[K],
    counts: &mut [u32],
    is_before: impl Fn(usize, &K) -> bool,
) {
    counts.fill(0);
    // The prefix ends within `len` of its count. All searches share that, so none has a branch.
    while len > 0 {
        let step = len.div_ceil(2);
        for (count, key) in counts.iter_mut().zip(keys) {
            hooks::step();
            let further = *count + step;
            *count = select_unpredictable(is_before(further as usize - 1, key), further, *count);
        }
        len -= step;
    }
}

/// For each query, how many of some points in lexicographic order are not greater than it.
#[inline(never)]
pub(crate) fn count_points_up_to(points: &[Point], queries: &[Point], counts: &mut [u32]) {
    bisect_together(points.len() as u32, queries, counts, |index, query| {
        is_at_most(points[index], query)
    });
}

/// The same for one query. It makes the same comparisons, so the two agree even on forged bytes.
#[inline(never)]
pub(crate) fn points_up_to(points: &[Point], query: Point) -> u32 {
    let mut count = [0];
    bisect_together(points.len() as u32, &[query], &mut count, |index, query| {
        is_at_most(points[index], query)
    });
    count[0]
}

/// `point <= query` without a branch, which would be mispredicted half of the time.
#[inline(always)]
fn is_at_most(point: Point, query: &Point) -> bool {
    (point.x < query.x) | ((point.x == query.x) & (point.y <= query.y))
}
