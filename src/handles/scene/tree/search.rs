//! The searches of the tree. Each sees the items on a mask's layers whose boxes meet a window.

use super::Tree;
use super::node::{Node, Sides, WIDTH, Window, compress, lanes_in};
use crate::base::cpu::prefetch_value;
use crate::base::hooks;

/// The most candidates that [`Tree::gather`] lists for one query.
const MOST_CANDIDATES: usize = 32;
/// A visit in [`Tree::gather`] is a node, and below it this many bits for the query.
const QUERY_BITS: u32 = 5;
/// How many visits ahead it fetches nodes.
const AHEAD: usize = 8;

/// The items that one query may hit, from front to back.
#[derive(Clone, Copy)]
pub(in super::super) struct Candidates {
    items: [u32; MOST_CANDIDATES],
    /// More than `MOST_CANDIDATES` if they did not fit.
    len: u32,
}

impl Candidates {
    pub const NONE: Self = Self { items: [0; MOST_CANDIDATES], len: 0 };

    /// Nothing if there were too many to list.
    #[inline(always)]
    pub fn items(&self) -> Option<&[u32]> {
        self.items.get(..self.len as usize)
    }

    #[inline(always)]
    fn sort_from(&mut self, found: &Unsorted) {
        self.len = found.len as u32;
        match found.len {
            0..=8 => self.sort_up_to::<8>(found),
            9..=MOST_CANDIDATES => self.sort_up_to::<MOST_CANDIDATES>(found),
            _ => {}
        }
    }

    /// Sorts by counting how many depths exceed each one. That is quadratic, but it compiles to
    /// vector instructions and has no branch that depends on the depths.
    #[inline(always)]
    fn sort_up_to<const N: usize>(&mut self, found: &Unsorted) {
        let mut depths = [i64::MIN; N];
        for (place, depth) in depths.iter_mut().enumerate() {
            *depth = if place < found.len { found.depths[place] } else { i64::MIN };
        }
        for place in 0..found.len {
            let mut rank = 0;
            for &other in &depths {
                rank += usize::from(other > found.depths[place]);
            }
            self.items[rank % MOST_CANDIDATES] = found.items[place];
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

impl Tree {
    /// Lists the candidates of several queries at once; one without a window has none. It goes down
    /// level by level, and fetches each level's nodes well before it reads them, so that their
    /// cache misses overlap. Says false if a level has more than `ROOM - 16` nodes to visit.
    #[inline(always)]
    pub fn gather<const ROOM: usize>(
        &self,
        windows: &[Option<Window>],
        mask: u32,
        lists: &mut [Candidates],
    ) -> bool {
        debug_assert!(windows.len() <= 1 << QUERY_BITS && lists.iter().all(|list| list.len == 0));
        let split = |visit: u32| (visit >> QUERY_BITS, visit as usize % (1 << QUERY_BITS));
        let [mut visits, mut next] = [&mut [0_u32; ROOM], &mut [0_u32; ROOM]];
        let mut len = 0;
        for (query, window) in (0..).zip(windows) {
            visits[len] = self.root << QUERY_BITS | query;
            len += usize::from(window.is_some() && self.height > 0);
        }
        let window_of = |query: usize| windows[query].unwrap_or(Window::UNUSED);
        // Step 1: go down to the leaves. The visits stay in the order of their queries.
        for level in (1..self.height).rev() {
            let mut next_len = 0;
            for place in 0..len {
                hooks::step();
                if level == 1 {
                    self.prefetch_visits(&visits[..len], place, Node::TESTED_BYTES);
                }
                let (node, query) = split(visits[place]);
                let node = self.node(node);
                let Some(room) = next.get_mut(next_len..next_len + WIDTH) else { return false };
                next_len += compress::<2>(node.meeting(window_of(query), mask), |place, lane| {
                    room[place % WIDTH] = node.children[lane] << QUERY_BITS | query as u32;
                });
            }
            (visits, next, len) = (next, visits, next_len);
        }
        // Step 2: collect each query's items from its run of leaves, and sort them.
        let mut found = Unsorted { depths: [0; _], items: [0; _], len: 0 };
        for place in 0..len {
            hooks::step();
            self.prefetch_visits(&visits[..len], place, Node::SEARCHED_BYTES);
            let (leaf, query) = split(visits[place]);
            let (leaf, first) = (self.node(leaf), found.len);
            if first <= MOST_CANDIDATES {
                found.len += compress::<4>(leaf.meeting(window_of(query), mask), |place, lane| {
                    found.depths[first + place % WIDTH] = leaf.depths[lane];
                    found.items[first + place % WIDTH] = leaf.children[lane];
                });
            }
            if place + 1 == len || split(visits[place + 1]).1 != query {
                lists[query].sort_from(&found);
                found.len = 0;
            }
        }
        true
    }

    /// Keeps the nodes of the `AHEAD` visits after this place on their way from memory.
    #[inline(always)]
    fn prefetch_visits(&self, visits: &[u32], place: usize, bytes: usize) {
        let first = if place == 0 { 0 } else { place + AHEAD };
        for &visit in visits.get(first..visits.len().min(place + AHEAD + 1)).unwrap_or_default() {
            prefetch_value(self.node(visit >> QUERY_BITS), bytes);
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
            children[len] = node.children[lane];
            len += 1;
        }
        let children = &children[..len];
        if node.level == 0 {
            return visit(children);
        }
        children.iter().for_each(|&child| prefetch_value(self.node(child), Node::TESTED_BYTES));
        children.iter().for_each(|&child| self.each_below(child, window, mask, visit));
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
