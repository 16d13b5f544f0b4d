//! The items under a point.
//!
//! In a large scene a pick mostly waits for memory: for the tree's nodes, then an item's slot, then
//! its shape. So it works in stages, and each stage starts to fetch all that the next will read.
//! A batch takes many queries through the stages together, and a single query is a batch of one.
//! A small scene has nothing to wait for, and skips the stages.

use std::cmp::Reverse;

use super::image::Image;
use super::items::Items;
use super::lines::Lines;
use super::tree::{Candidates, STAGE, Window, lanes_in};
use super::{Drawable, Figure, Hit, Pick};
use crate::base::cpu::prefetch_value;
use crate::base::{Collector, Output, Shortlist};
use crate::geom::{Bounds, NONE, Point};
use crate::index::edges::can_reach;

/// The room for the nodes that one query visits on two levels, and that a whole stage does.
const SINGLE_ROOM: usize = 2 * 40;
const STAGE_ROOM: usize = 2 * 24 * STAGE;
/// How many of a query's candidates are screened in one round.
const SCREENED: usize = 4;
/// How much of a shape's handle a pick reads.
const HANDLE_BYTES: usize = 96;
/// A scene of no more items than this stays in the cache, shapes and all. Stages would only
/// slow it down, so each item is tested as the search comes to it.
const FEW_ITEMS: usize = 256;
/// In a smaller scene than this, searching the tree twice costs more than the waits that it saves.
const MANY_ITEMS: usize = 2048;

impl<S: Drawable> Items<S> {
    /// Whether an item is hit, if its slot and its silhouette can tell.
    #[inline(always)]
    fn screen(&self, index: u32, query: Point, radius: f64) -> Option<bool> {
        let (slot, silhouette) = (self.slot(index), &self.silhouettes[index as usize]);
        let reach = radius + slot.half_width;
        match silhouette.contains(&slot.own, slot.transform.to_shape(query))? {
            // Inside the fill, only a clip could still hide the item.
            true => self.clip(index).is_none().then_some(true),
            // Without a radius a fill is hit only inside, but a stroke is still hit on its edges.
            false if reach == 0.0 && matches!(slot.image().figure, Figure::Fill(_)) => Some(false),
            // Otherwise the item is missed for sure only if no edge comes near.
            false => self.is_clear_of_edges(index, query, reach).then_some(false),
        }
    }

    #[inline(never)]
    fn is_clear_of_edges(&self, index: u32, query: Point, radius: f64) -> bool {
        let slot = self.slot(index);
        // The silhouette is in the shape's coordinates, so the box round the pick goes there too.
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

    #[inline(never)]
    fn prefetch_items(&self, indices: &[u32]) {
        for &index in indices {
            prefetch_value(self.slot(index), usize::MAX);
            prefetch_value(&self.silhouettes[index as usize], usize::MAX);
        }
    }

    #[inline(never)]
    fn prefetch_shape(&self, index: u32) {
        let slot = self.slot(index);
        let handle = match slot.image().figure {
            Figure::Fill(polygon) => Lines::of(polygon, HANDLE_BYTES),
            Figure::Stroke(segments) => Lines::of(segments, HANDLE_BYTES),
        };
        handle.prefetch();
        // The slot knows where the shape's index is, so that need not wait for the handle.
        slot.index_lines.prefetch();
    }

    #[inline(always)]
    fn prefetch_cell(&self, index: u32, query: Point) {
        let Image { figure, transform } = self.slot(index).image();
        if let Figure::Fill(polygon) = figure {
            polygon.prefetch(transform.to_shape(query));
        }
    }

    /// Fills the lists. The walk's room is in this frame, and so is not on the stack during the exact
    /// tests that follow.
    #[inline(never)]
    fn gather(&self, lists: &mut [Candidates], mask: u32) {
        // A single query clears only the little room that it needs.
        let (mut single, mut whole_stage);
        let room: &mut [u32] = if lists.len() == 1 {
            single = [0; SINGLE_ROOM];
            &mut single
        } else {
            whole_stage = [0; STAGE_ROOM];
            &mut whole_stage
        };
        self.kernels.vectorised(
            #[inline(always)]
            || self.tree.gather(lists, mask, room),
        );
    }

    /// Finds the front item that each of up to [`STAGE`] queries hits, or `NONE`. There is a list
    /// from [`list_for`] for each query.
    #[inline(never)]
    fn topmost_in_stages(
        &self,
        queries: &[Point],
        pick: Pick,
        lists: &mut [Candidates],
    ) -> [u32; STAGE] {
        // Stage 1: list the items whose boxes are near, from front to back.
        self.gather(lists, pick.mask);
        let (mut found, mut open) = ([NONE; STAGE], 0_u32);
        for (query, list) in lists.iter().enumerate() {
            match list.items() {
                Some(items) => {
                    self.prefetch_items(round_of(items, 0));
                    open |= u32::from(!items.is_empty()) << query;
                }
                // A query with too many candidates to list is searched by itself.
                None => found[query % STAGE] = self.topmost_one_by_one(queries[query], pick),
            }
        }
        // Each round takes the next few candidates of every query that is still open.
        let items_of = |query: usize| lists[query].items().unwrap_or_default();
        let mut first = 0;
        while open != 0 {
            // Stage 2: screen them, as far as one that is surely hit.
            let (mut undecided, mut waiting) = ([0_u8; STAGE], 0_u32);
            for query in lanes_in(open) {
                for (place, &index) in round_of(items_of(query), first).iter().enumerate() {
                    match self.screen(index, queries[query], pick.radius) {
                        Some(false) => {}
                        // Nothing behind this item matters, but those that are undecided are in
                        // front.
                        Some(true) => {
                            found[query] = index;
                            break;
                        }
                        None => {
                            self.prefetch_shape(index);
                            (undecided[query], waiting) =
                                (undecided[query] | 1 << place, waiting | 1 << query);
                        }
                    }
                }
                // The next round's slots load while the shapes of this one are asked.
                match round_of(items_of(query), first + SCREENED) {
                    next @ [_, ..] if found[query] == NONE => self.prefetch_items(next),
                    _ => open &= !(1 << query),
                }
            }
            let undecided_of = |query: usize| {
                lanes_in(undecided[query].into()).map(move |place| items_of(query)[first + place])
            };
            // Stage 3: a large polygon has one more level to fetch, which a batch has time for.
            if queries.len() > 1 {
                for query in lanes_in(waiting) {
                    undecided_of(query)
                        .take(1)
                        .for_each(|index| self.prefetch_cell(index, queries[query]));
                }
            }
            // Stage 4: ask the shapes, which are all in front of any sure hit.
            for query in lanes_in(waiting) {
                let is_hit = |&index: &u32| self.decide(index, queries[query], pick.radius);
                if let Some(index) = undecided_of(query).find(is_hit) {
                    (found[query], open) = (index, open & !(1 << query));
                }
            }
            first += SCREENED;
        }
        found
    }

    /// The front item that a query hits, or `NONE`. It searches the front subtrees first, and so
    /// need not see all of a tall stack of items.
    #[inline(never)]
    fn topmost_one_by_one(&self, query: Point, pick: Pick) -> u32 {
        if !can_reach(query, pick.radius) {
            return NONE;
        }
        let (mut best, mut floor) = (NONE, i64::MIN);
        let window = Window::from(&pick.window(query));
        // A subtree ranks by its greatest depth, and each hit rules out all that is behind it.
        self.tree.best_first(window, pick.mask, &|_, depth| Some(depth), &mut |index| {
            if self.is_hit(index, query, pick.radius) {
                (best, floor) = (index, self.slot(index).depth());
            }
            floor
        });
        best
    }

    /// The front item that a query hits, or `NONE`.
    #[inline(never)]
    pub fn topmost(&self, query: Point, pick: Pick) -> u32 {
        // Distances are dear, so with a radius it pays sooner to take the items strictly in order.
        if self.count <= if pick.radius > 0.0 { FEW_ITEMS / 8 } else { FEW_ITEMS } {
            return self.topmost_one_by_one(query, pick);
        }
        self.topmost_in_stages(&[query], pick, &mut [list_for(query, pick)])[0]
    }

    /// [`Self::topmost`] for up to [`STAGE`] queries.
    #[inline(never)]
    pub fn topmost_batch(&self, queries: &[Point], pick: Pick) -> [u32; STAGE] {
        // A single query would not repay clearing a whole stage's lists.
        if self.count <= FEW_ITEMS || queries.len() == 1 {
            let mut found = [NONE; STAGE];
            found
                .iter_mut()
                .zip(queries)
                .for_each(|(found, &query)| *found = self.topmost(query, pick));
            return found;
        }
        self.topmost_in_stages(queries, pick, lists_for(queries, pick, &mut [Candidates::NONE; _]))
    }

    /// Lists all the items that a query hits, and counts them.
    #[inline(always)]
    pub fn hits(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        if self.count <= FEW_ITEMS {
            return self.hits_one_by_one(query, pick, out);
        }
        let (mut out, mut count) = (Some(out), [0]);
        let room = &mut || out.take().expect("one query takes one room");
        self.hits_in_stages(&[query], pick, &mut [list_for(query, pick)], room, &mut count);
        count[0]
    }

    /// [`Self::hits`] for up to [`STAGE`] queries, each in the next room that `rooms` gives.
    pub fn hits_batch<'a>(
        &self,
        queries: &[Point],
        pick: Pick,
        rooms: &mut dyn FnMut() -> Output<'a, Hit>,
        counts: &mut [usize],
    ) {
        if self.count <= FEW_ITEMS {
            for (&query, count) in queries.iter().zip(counts) {
                *count = self.hits_one_by_one(query, pick, rooms());
            }
        } else {
            let lists = &mut [Candidates::NONE; _];
            self.hits_in_stages(queries, pick, lists_for(queries, pick, lists), rooms, counts);
        }
    }

    /// Tests each item as the search comes to it. This suits a scene that is all in the cache, and a
    /// query with too many candidates to list.
    #[inline(never)]
    fn hits_one_by_one(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        if !can_reach(query, pick.radius) {
            return 0;
        }
        self.list(&pick.window(query), pick.mask, out, &|index| {
            self.is_hit(index, query, pick.radius)
        })
    }

    /// There is a list from [`list_for`] for each query.
    #[inline(never)]
    fn hits_in_stages<'a>(
        &self,
        queries: &[Point],
        pick: Pick,
        lists: &mut [Candidates],
        rooms: &mut dyn FnMut() -> Output<'a, Hit>,
        counts: &mut [usize],
    ) {
        // Stage 1: list the items whose boxes are near, from front to back.
        self.gather(lists, pick.mask);
        let (mut hits, mut undecided) = ([0; STAGE], [0; STAGE]);
        // Stage 2: screen them all.
        self.screen_all(queries, pick.radius, lists, &mut hits, &mut undecided);
        // Stage 3: ask the shapes, and write the hits, which are already in order.
        for (position, ((list, &query), count)) in lists.iter().zip(queries).zip(counts).enumerate()
        {
            // A query with too many candidates to list is searched by itself.
            let Some(items) = list.items() else {
                *count = self.hits_one_by_one(query, pick, rooms());
                continue;
            };
            let (hits, mut out) = (hits[position % STAGE], Collector::new(rooms()));
            // The bits are in the order of the candidates, so the lowest is the front one.
            let mut left = hits | undecided[position % STAGE];
            while left != 0 {
                let place = left.trailing_zeros();
                let index = items[place as usize];
                if hits >> place & 1 != 0 || self.decide(index, query, pick.radius) {
                    out.push(self.hit(index));
                }
                left &= left - 1;
            }
            *count = out.count;
        }
    }

    /// Sets a bit for each of each query's candidates that is surely hit, and one for each that only
    /// its shape can decide. It starts to fetch those shapes.
    #[inline(never)]
    fn screen_all(
        &self,
        queries: &[Point],
        radius: f64,
        lists: &[Candidates],
        hits: &mut [u32; STAGE],
        undecided: &mut [u32; STAGE],
    ) {
        let lists = || lists.iter().map(|list| list.items().unwrap_or_default());
        lists().for_each(|items| self.prefetch_items(items));
        for ((items, &query), (hits, undecided)) in
            lists().zip(queries).zip(hits.iter_mut().zip(undecided))
        {
            for (place, &index) in items.iter().enumerate() {
                match self.screen(index, query, radius) {
                    Some(is_hit) => *hits |= u32::from(is_hit) << place,
                    None => {
                        self.prefetch_shape(index);
                        *undecided |= 1 << place;
                    }
                }
            }
        }
    }

    /// Fetches the nodes, slots and shapes that lie at up to [`STAGE`] points.
    #[inline(never)]
    pub fn prefetch_at(&self, points: &[Point], mask: u32) {
        if self.count >= MANY_ITEMS && points.len() > 1 {
            let lists = &mut [Candidates::NONE; _];
            let lists = lists_for(points, Pick { radius: 0.0, mask }, lists);
            self.gather(lists, mask);
            self.screen_all(points, 0.0, lists, &mut [0; STAGE], &mut [0; STAGE]);
        }
    }

    /// Lists, front to back, the items near a rectangle that pass a test.
    #[inline(never)]
    pub fn list(
        &self,
        near: &Bounds,
        mask: u32,
        out: Output<'_, Hit>,
        passes: &dyn Fn(u32) -> bool,
    ) -> usize {
        // The caller's room is a heap that keeps the front ones, so no other memory is needed.
        let depth = |hit: &Hit| Reverse(self.slot(hit.item.0 as u32).depth());
        let mut list = Shortlist::new(out, depth);
        self.tree.each_meeting(near.into(), mask, &mut |indices| {
            if self.count > FEW_ITEMS {
                self.prefetch_items(indices);
            }
            indices
                .iter()
                .filter(|&&index| passes(index))
                .for_each(|&index| list.offer(self.hit(index)));
        });
        list.finish()
    }
}

/// The candidates that are screened in the round that starts at `first`.
#[inline(always)]
fn round_of(items: &[u32], first: usize) -> &[u32] {
    items.get(first..items.len().min(first + SCREENED)).unwrap_or_default()
}

/// An empty list of a query's candidates, with the window in which to seek them.
#[inline(always)]
fn list_for(query: Point, pick: Pick) -> Candidates {
    Candidates::within(can_reach(query, pick.radius).then(|| Window::from(&pick.window(query))))
}

/// [`list_for`] for each of up to [`STAGE`] queries.
#[inline(never)]
fn lists_for<'a>(
    queries: &[Point],
    pick: Pick,
    room: &'a mut [Candidates; STAGE],
) -> &'a mut [Candidates] {
    let lists = &mut room[..queries.len()];
    lists
        .iter_mut()
        .zip(queries)
        .for_each(|(list, &query)| list.window = list_for(query, pick).window);
    lists
}
