//! The searches of the tree. Each sees the items on a mask's layers whose boxes meet a window.

use super::Tree;
use super::node::{Node, Sides, WIDTH, Window, compress, lanes_in};
use crate::base::cpu::prefetch_value;
use crate::base::hooks;

/// The most candidates that [`Tree::gather`] lists for one query.
const MOST_CANDIDATES: usize = 32;
/// A visit in [`Tree::gather`] is a node, and below it this many bits for the query.
const QUERY_BITS: u32 = 4;
/// The most queries that it takes at once.
pub(in super::super) const STAGE: usize = 1 << QUERY_BITS;
/// How many depths are compared at once when candidates are sorted.
const BLOCK: usize = 8;
/// Up to this many are sorted one by one.
const FEW: usize = 3;
/// How many visits ahead it fetches nodes.
const AHEAD: usize = 8;

/// The items that one query may hit, from front to back.
#[derive(Clone, Copy)]
pub(in super::super) struct Candidates {
    /// Where they are sought. A query without one has none.
    pub window: Option<Window>,
    items: [u32; MOST_CANDIDATES],
    /// More than `MOST_CANDIDATES` if they did not fit.
    len: u32,
}

impl Candidates {
    pub const NONE: Self = Self { window: None, items: [0; MOST_CANDIDATES], len: 0 };

    /// An empty list, to be filled from this window.
    #[inline(always)]
    pub fn within(window: Option<Window>) -> Self {
        Self { window, ..Self::NONE }
    }

    /// Nothing if there were too many to list.
    #[inline(always)]
    pub fn items(&self) -> Option<&[u32]> {
        self.items.get(..self.len as usize)
    }

    /// Sorts by counting how many depths exceed each one. That is quadratic, but it compiles to
    /// vector instructions and has no branch that depends on the depths.
    #[inline(always)]
    fn sort_from(&mut self, found: &mut Unsorted) {
        let len = std::mem::take(&mut found.len);
        self.len = len as u32;
        if len > MOST_CANDIDATES {
            return;
        }
        if len <= FEW {
            // A vector load would have to wait for the stores that have only just been made.
            let depth = |place: usize| if place < len { found.depths[place] } else { i64::MIN };
            let depths: [i64; FEW] = std::array::from_fn(depth);
            // Going backwards, any place past the end is written before the item of the same rank.
            for place in (0..FEW).rev() {
                let rank =
                    depths.iter().map(|&other| usize::from(other > depths[place])).sum::<usize>();
                self.items[rank] = found.items[place];
            }
            return;
        }
        // The last block is filled up with depths that exceed none.
        found.depths[len..len + BLOCK].fill(i64::MIN);
        // No two items have the same depth, so the counts are all different.
        let blocks = &found.depths.as_chunks::<BLOCK>().0[..len.div_ceil(BLOCK)];
        for (&depth, &item) in found.depths[..len].iter().zip(&found.items) {
            let (mut rank, mut rest) = (0, blocks);
            while let [block, later @ ..] = rest {
                rank += (0..BLOCK).fold(0, |sum, lane| sum + usize::from(block[lane] > depth));
                rest = later;
            }
            self.items[rank % MOST_CANDIDATES] = item;
        }
    }
}

/// One query's candidates as they are found. There is room for one leaf too many.
struct Unsorted {
    depths: [i64; MOST_CANDIDATES + WIDTH],
    items: [u32; MOST_CANDIDATES + WIDTH],
    len: usize,
}

/// The state of [`Tree::best_first`].
struct BestFirst<'a> {
    window: Window,
    mask: u32,
    rank: &'a dyn Fn(Sides, i64) -> Option<i64>,
    visit: &'a mut dyn FnMut(u32) -> i64,
    floor: i64,
}

/// Marks every query that has a window as having too many candidates.
#[cold]
#[inline(never)]
fn overflow(lists: &mut [Candidates]) {
    for list in lists.iter_mut().filter(|list| list.window.is_some()) {
        list.len = u32::MAX;
    }
}

impl Tree {
    /// Lists the candidates of up to [`STAGE`] queries at once. It goes down level by level, and
    /// fetches each level's nodes well before it reads them, so that their cache misses overlap.
    /// If a level has more nodes to visit than fit in half of `room`, every list is too long.
    #[inline(always)]
    pub fn gather(&self, lists: &mut [Candidates], mask: u32, room: &mut [u32]) {
        debug_assert!(lists.len() <= STAGE && lists.iter().all(|list| list.len == 0));
        let split = |visit: u32| (visit >> QUERY_BITS, visit as usize % STAGE);
        let ((mut visits, mut next), mut len) = (room.split_at_mut(room.len() / 2), 0);
        for (query, list) in (0..).zip(&*lists) {
            // Every query that has a window starts with a visit to the root.
            visits[len] = self.root << QUERY_BITS | query;
            len += usize::from(list.window.is_some() && self.height > 0);
        }
        let window_of = |list: &Candidates| list.window.unwrap_or(Window::UNUSED);
        // Step 1: go down to the leaves. The visits stay in the order of their queries.
        for level in (1..self.height).rev() {
            let mut next_len = 0;
            let mut fetched = if level == 1 { 0 } else { len };
            for (place, &visit) in visits[..len].iter().enumerate() {
                hooks::step();
                // The levels above this one are small, and stay in the cache.
                self.prefetch_visits(&visits[..len], &mut fetched, place, Node::TESTED_BYTES);
                let (node, query) = split(visit);
                let node = self.node(node);
                // There must be room for all sixteen children, whichever of them meet the window.
                let Some(room) = next.get_mut(next_len..next_len + WIDTH) else {
                    return overflow(lists);
                };
                let meeting = node.meeting(window_of(&lists[query]), mask);
                next_len += compress::<2>(meeting, |place, lane| {
                    room[place % WIDTH] = node.children[lane] << QUERY_BITS | query as u32;
                });
            }
            (visits, next, len) = (next, visits, next_len);
        }
        // Step 2: collect each query's items from its run of leaves, and sort them.
        let (visits, mut fetched) = (&visits[..len], 0);
        let mut found = Unsorted { depths: [0; _], items: [0; _], len: 0 };
        for (place, &visit) in visits.iter().enumerate() {
            hooks::step();
            self.prefetch_visits(visits, &mut fetched, place, Node::SEARCHED_BYTES);
            let (leaf, query) = split(visit);
            let (leaf, list, first) = (self.node(leaf), &mut lists[query], found.len);
            // A list that is already too long stays so, and needs no more items.
            if first <= MOST_CANDIDATES {
                found.len += compress::<4>(leaf.meeting(window_of(list), mask), |place, lane| {
                    found.depths[first + place % WIDTH] = leaf.depths[lane];
                    found.items[first + place % WIDTH] = leaf.children[lane];
                });
            }
            // This was the query's last leaf.
            if visits.get(place + 1).is_none_or(|&later| split(later).1 != query) {
                list.sort_from(&mut found);
            }
        }
    }

    /// Keeps the nodes of the `AHEAD` visits after this place on their way from memory. Those before
    /// `fetched` already are.
    #[inline(always)]
    fn prefetch_visits(&self, visits: &[u32], fetched: &mut usize, place: usize, bytes: usize) {
        while let Some(&visit) = visits.get(*fetched).filter(|_| *fetched <= place + AHEAD) {
            prefetch_value(self.node(visit >> QUERY_BITS), bytes);
            *fetched += 1;
        }
    }

    /// Shows `visit` all the items, a leaf's at a time and in no order.
    pub fn each_meeting(&self, window: Window, mask: u32, visit: &mut dyn FnMut(&[u32])) {
        if self.height > 0 {
            self.each_below(self.root, window, mask, visit);
        }
    }

    fn each_below(&self, node: u32, window: Window, mask: u32, visit: &mut dyn FnMut(&[u32])) {
        hooks::step();
        let (node, mut children, mut len) = (self.node(node), [0; WIDTH], 0);
        for lane in lanes_in(node.meeting(window, mask)) {
            children[len % WIDTH] = node.children[lane];
            len += 1;
            // All the children are on their way before the first is searched.
            if node.level > 0 {
                prefetch_value(self.node(node.children[lane]), Node::TESTED_BYTES);
            }
        }
        match node.level {
            0 => visit(&children[..len]),
            _ => children[..len]
                .iter()
                .for_each(|&child| self.each_below(child, window, mask, visit)),
        }
    }

    /// Depth-first branch and bound. `rank` takes an entry's box and depth, and gives the best that
    /// anything in it can score, or nothing to skip it. Each visit returns a floor, and what ranks
    /// below that is skipped too.
    pub fn best_first(
        &self,
        window: Window,
        mask: u32,
        rank: &dyn Fn(Sides, i64) -> Option<i64>,
        visit: &mut dyn FnMut(u32) -> i64,
    ) {
        if self.height > 0 {
            self.best_below(
                self.root,
                &mut BestFirst { window, mask, rank, visit, floor: i64::MIN },
            );
        }
    }

    fn best_below(&self, node: u32, search: &mut BestFirst<'_>) {
        hooks::step();
        let (node, mut ranks) = (self.node(node), [0; WIDTH]);
        // All the children that meet the window are ranked before any is visited.
        let mut unvisited = node.meeting(search.window, search.mask);
        for lane in lanes_in(unvisited) {
            match (search.rank)(node.sides(lane), node.depths[lane]) {
                Some(rank) => ranks[lane] = rank,
                None => unvisited &= !(1 << lane),
            }
        }
        // The best child goes first, since it is the likeliest to raise the floor over the others.
        while let Some(lane) = lanes_in(unvisited).max_by_key(|&lane| ranks[lane])
            && ranks[lane] >= search.floor
        {
            unvisited &= !(1 << lane);
            match node.level {
                0 => search.floor = (search.visit)(node.children[lane]),
                _ => self.best_below(node.children[lane], search),
            }
        }
    }
}
