//! The items under a point.
//!
//! In a large scene a pick mostly waits for memory: for the tree's nodes, then an item's slot, then
//! its shape. So it works in stages, and each stage starts to fetch all that the next will read.
//! A batch takes many queries through the stages together, and a single query is a batch of one.

use std::cmp::Reverse;

use super::image::Image;
use super::items::Items;
use super::lines::Lines;
use super::tree::{Candidates, Window};
use super::{Drawable, Figure, Hit, Pick};
use crate::base::cpu::prefetch_value;
use crate::base::{Output, Shortlist};
use crate::geom::{Bounds, NONE, Point};
use crate::index::edges::can_reach;

/// How many queries of a batch go through the stages together.
pub(super) const STAGE: usize = 32;
/// The room for the nodes that one query visits on one level, and that a whole stage does.
const SINGLE_ROOM: usize = 40;
const STAGE_ROOM: usize = 12 * STAGE;
/// How many of a query's candidates are screened in one round.
const SCREENED: usize = 4;

/// How much of a shape's handle a pick reads.
const HANDLE_BYTES: usize = 96;

/// How far one query has got with its candidates.
#[derive(Clone, Copy)]
struct Progress {
    /// The candidates of this round that only their shapes can decide, from front to back.
    undecided: [u32; SCREENED],
    undecided_len: u8,
    /// The first candidate that has not been screened.
    next: u8,
}

impl<S: Drawable> Items<S> {
    /// Without a radius a fill is hit only inside, but a stroke is still hit on its edges.
    #[inline(always)]
    fn needs_distances(&self, index: u32, radius: f64) -> bool {
        let slot = self.slot(index);
        radius + slot.half_width > 0.0 || matches!(slot.image().figure, Figure::Stroke(_))
    }

    /// Whether an item is hit, if its slot and its silhouette can tell.
    #[inline(always)]
    fn screen(&self, index: u32, query: Point, radius: f64) -> Option<bool> {
        let (slot, silhouette) = (self.slot(index), &self.silhouettes[index as usize]);
        match silhouette.contains(&slot.own, slot.transform.to_shape(query)) {
            Some(true) => self.clip(index).is_none().then_some(true),
            Some(false) if !self.needs_distances(index, radius) => Some(false),
            Some(false) => {
                self.is_clear_of_edges(index, query, radius + slot.half_width).then_some(false)
            }
            None => None,
        }
    }

    #[inline(never)]
    fn is_clear_of_edges(&self, index: u32, query: Point, radius: f64) -> bool {
        let slot = self.slot(index);
        let window = Pick { radius, ..Pick::POINT }.window(query);
        let near = slot.transform.window_in_shape(&window, &slot.own);
        !self.silhouettes[index as usize].may_have_edges_in(&slot.own, &near)
    }

    /// Whether an item is hit, by its shape and its clip.
    #[inline(never)]
    fn decide(&self, index: u32, query: Point, radius: f64) -> bool {
        let slot = self.slot(index);
        self.clip(index).is_none_or(|clip| clip.fills(query))
            && slot.image().is_within(query, radius + slot.half_width)
    }

    #[inline(never)]
    fn is_hit(&self, index: u32, query: Point, radius: f64) -> bool {
        self.screen(index, query, radius).unwrap_or_else(|| self.decide(index, query, radius))
    }

    #[inline(always)]
    fn prefetch_items(&self, indices: &[u32]) {
        for &index in indices {
            prefetch_value(self.slot(index), usize::MAX);
            prefetch_value(&self.silhouettes[index as usize], usize::MAX);
        }
    }

    #[inline(always)]
    fn prefetch_shape(&self, index: u32) {
        let slot = self.slot(index);
        match slot.image().figure {
            Figure::Fill(polygon) => Lines::of(polygon, HANDLE_BYTES).prefetch(),
            Figure::Stroke(segments) => Lines::of(segments, HANDLE_BYTES).prefetch(),
        }
        slot.index_lines.prefetch();
    }

    #[inline(always)]
    fn prefetch_cell(&self, index: u32, query: Point) {
        let Image { figure, transform } = self.slot(index).image();
        if let Figure::Fill(polygon) = figure {
            polygon.prefetch(transform.to_shape(query));
        }
    }

    /// Lists each query's candidates, and says false if the queries have too many nodes to visit.
    #[inline(always)]
    fn gather<const N: usize, const ROOM: usize>(
        &self,
        queries: &[Point],
        pick: Pick,
        lists: &mut [Candidates; N],
    ) -> bool {
        let mut windows = [None; N];
        for (window, &query) in windows.iter_mut().zip(queries) {
            *window = can_reach(query, pick.radius).then(|| Window::from(&pick.window(query)));
        }
        // This also keeps the walk's arrays out of the stack of the exact tests that follow.
        self.kernels.vectorised_wide(
            #[inline(always)]
            || self.tree.gather::<ROOM>(&windows[..queries.len()], pick.mask, lists),
        )
    }

    /// Finds the front item that each of up to `N` queries hits, or `NONE`. Returns a bit for each
    /// query that it left unanswered, as it does one with too many candidates.
    #[inline(never)]
    fn topmost_in_stages<const N: usize, const ROOM: usize>(
        &self,
        queries: &[Point],
        pick: Pick,
        found: &mut [u32; N],
    ) -> u32 {
        // Stage 1: list the items whose boxes are near, from front to back.
        let mut lists = [Candidates::NONE; N];
        if !self.gather::<N, ROOM>(queries, pick, &mut lists) {
            return u32::MAX;
        }
        let round_of = |query: usize, first: u8| {
            let rest =
                lists[query].items().unwrap_or_default().get(first.into()..).unwrap_or_default();
            &rest[..rest.len().min(SCREENED)]
        };
        let (mut active, mut active_len, mut unanswered) = ([0_u8; N], 0, 0);
        for (query, list) in lists.iter().enumerate().take(queries.len()) {
            unanswered |= u32::from(list.items().is_none()) << query;
            self.prefetch_items(round_of(query, 0));
            active[active_len] = query as u8;
            active_len += usize::from(!round_of(query, 0).is_empty());
        }
        let mut progress = [Progress { undecided: [0; SCREENED], undecided_len: 0, next: 0 }; N];
        while active_len > 0 {
            // Stage 2: screen the next few candidates, as far as one that is surely hit.
            for query in active[..active_len].iter().map(|&query| usize::from(query) % N) {
                let own = &mut progress[query];
                let round = round_of(query, own.next);
                (own.undecided_len, own.next) = (0, own.next + SCREENED as u8);
                for &index in round {
                    match self.screen(index, queries[query], pick.radius) {
                        Some(false) => {}
                        Some(true) => {
                            (found[query], own.next) = (index, u8::MAX);
                            break;
                        }
                        None => {
                            self.prefetch_shape(index);
                            own.undecided[usize::from(own.undecided_len) % SCREENED] = index;
                            own.undecided_len += 1;
                        }
                    }
                }
                self.prefetch_items(round_of(query, own.next));
            }
            // Stage 3: a large polygon has one more level to fetch, which a batch has time for.
            for query in active[..active_len].iter().map(|&query| usize::from(query) % N) {
                if N > 1 && progress[query].undecided_len > 0 {
                    self.prefetch_cell(progress[query].undecided[0], queries[query]);
                }
            }
            // Stage 4: ask the shapes in front of the sure hit. A query with none goes round again.
            let mut kept = 0;
            for place in 0..active_len {
                let query = usize::from(active[place]) % N;
                let own = &progress[query];
                let mut is_open = true;
                for &index in own.undecided.iter().take(own.undecided_len.into()) {
                    if N > 1 && self.needs_distances(index, pick.radius) {
                        // Exact distances need the stack that a batch's arrays take. The query is
                        // asked again by itself, and finds all that it has read so far in the cache.
                        unanswered |= 1 << query;
                    } else if self.decide(index, queries[query], pick.radius) {
                        found[query] = index;
                    } else {
                        continue;
                    }
                    is_open = false;
                    break;
                }
                active[kept] = query as u8;
                kept += usize::from(is_open && !round_of(query, own.next).is_empty());
            }
            active_len = kept;
        }
        unanswered
    }

    /// The front item that a query hits, or `NONE`. It searches the front subtrees first, and so
    /// need not see all of a tall stack of items.
    #[inline(never)]
    fn topmost_of_many(&self, query: Point, pick: Pick) -> u32 {
        let (mut best, mut floor) = (NONE, i64::MIN);
        let window = Window::from(&pick.window(query));
        self.tree.best_first(window, pick.mask, &|_, depth| Some(depth), &mut |index| {
            if self.is_hit(index, query, pick.radius) {
                (best, floor) = (index, self.slot(index).depth());
            }
            floor
        });
        best
    }

    /// The front item that a query hits, or `NONE`.
    #[inline]
    pub fn topmost(&self, query: Point, pick: Pick) -> u32 {
        let mut found = [NONE];
        match self.topmost_in_stages::<1, SINGLE_ROOM>(&[query], pick, &mut found) {
            0 => found[0],
            _ => self.topmost_of_many(query, pick),
        }
    }

    /// [`Self::topmost`] for up to [`STAGE`] queries.
    pub fn topmost_batch(&self, queries: &[Point], pick: Pick, out: &mut [Hit]) {
        let mut found = [NONE; STAGE];
        let unanswered = match queries.len() {
            // So few would not repay clearing the stages' arrays.
            ..3 => u32::MAX,
            _ => self.topmost_in_stages::<STAGE, STAGE_ROOM>(queries, pick, &mut found),
        };
        for (place, ((&query, result), mut index)) in queries.iter().zip(out).zip(found).enumerate()
        {
            if unanswered >> place & 1 != 0 {
                index = self.topmost(query, pick);
            }
            *result = if index == NONE { Hit::default() } else { self.hit(index) };
        }
    }

    /// Fetches the nodes, slots and shapes that up to [`STAGE`] queries are about to read.
    #[inline(never)]
    pub fn prefetch_for(&self, queries: &[Point], pick: Pick) {
        let mut lists = [Candidates::NONE; STAGE];
        if queries.len() > 1 && self.gather::<STAGE, STAGE_ROOM>(queries, pick, &mut lists) {
            let lists = || {
                lists.iter().zip(queries).filter_map(|(list, &query)| Some((list.items()?, query)))
            };
            lists().for_each(|(indices, _)| self.prefetch_items(indices));
            for (indices, query) in lists() {
                let undecided = indices
                    .iter()
                    .filter(|&&index| self.screen(index, query, pick.radius).is_none());
                undecided.for_each(|&index| self.prefetch_shape(index));
            }
        }
    }

    pub fn hits(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        if !can_reach(query, pick.radius) {
            return 0;
        }
        self.list(&pick.window(query), pick.mask, out, &|index| {
            self.is_hit(index, query, pick.radius)
        })
    }

    /// Lists, front to back, the items near a rectangle that pass a test.
    pub fn list(
        &self,
        near: &Bounds,
        mask: u32,
        out: Output<'_, Hit>,
        passes: &dyn Fn(u32) -> bool,
    ) -> usize {
        let depth = |hit: &Hit| Reverse(self.tree.record(hit.item.0 as u32).depth);
        let mut list = Shortlist::new(out, depth);
        self.tree.each_meeting(near.into(), mask, &mut |indices| {
            self.prefetch_items(indices);
            indices
                .iter()
                .filter(|&&index| passes(index))
                .for_each(|&index| list.offer(self.hit(index)));
        });
        list.finish()
    }
}
