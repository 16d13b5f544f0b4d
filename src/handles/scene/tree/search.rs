//! The searches of the tree. Each sees the items on a mask's layers whose boxes meet a window.

use super::Tree;
use super::node::{Node, Sides, WIDTH, Window, lanes_in};
use crate::base::cpu::prefetch_value;
use crate::base::hooks;

/// The most candidates that [`Tree::gather`] lists for one query.
const MOST_CANDIDATES: usize = 32;
/// A visit in [`Tree::gather`] is a node, and below it this many bits for the query.
const QUERY_BITS: u32 = 5;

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

    /// Sorts by counting how many depths exceed each one. That is quadratic, but has no branch that
    /// depends on the data, and takes eight items at a time.
    #[inline(always)]
    fn sort_from(&mut self, found: &Unsorted) {
        self.len = found.len as u32;
        let Some(depths) = found.depths[..MOST_CANDIDATES].get(..found.len) else { return };
        for first in (0..found.len).step_by(8) {
            let (own, mut ranks) = (&found.depths[first..first + 8], [0_u64; 8]);
            for &other in depths {
                for lane in 0..8 {
                    ranks[lane] += u64::from(other > own[lane]);
                }
            }
            for (rank, &item) in ranks.into_iter().zip(&found.items[first..found.len]) {
                self.items[rank as usize % MOST_CANDIDATES] = item;
            }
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
    /// level by level, and fetches all the nodes of a level before it reads any, so that their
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
        // Step 1: go down to the leaves. The visits stay in the order of their queries.
        for level in (1..self.height).rev() {
            let mut next_len = 0;
            for &visit in &visits[..len] {
                hooks::step();
                let (node, query) = split(visit);
                let node = self.node(node);
                if next_len + WIDTH > ROOM {
                    return false;
                }
                for lane in lanes_in(node.meeting(windows[query].unwrap_or_default(), mask)) {
                    let child = node.children[lane];
                    match level {
                        1 => prefetch_value(self.node(child), Node::SEARCHED_BYTES),
                        2 => prefetch_value(self.node(child), Node::TESTED_BYTES),
                        _ => {}
                    }
                    next[next_len] = child << QUERY_BITS | query as u32;
                    next_len += 1;
                }
            }
            (visits, next, len) = (next, visits, next_len);
        }
        // Step 2: collect each query's items from its run of leaves, and sort them.
        let mut found = Unsorted { depths: [0; _], items: [0; _], len: 0 };
        for leaves in visits[..len].chunk_by(|&a, &b| split(a).1 == split(b).1) {
            let query = split(leaves[0]).1;
            let window = windows[query].unwrap_or_default();
            found.len = 0;
            for &visit in leaves {
                hooks::step();
                let leaf = self.node(split(visit).0);
                for lane in lanes_in(leaf.meeting(window, mask)) {
                    found.depths[found.len] = leaf.depths[lane];
                    found.items[found.len] = leaf.children[lane];
                    found.len += 1;
                }
                if found.len > MOST_CANDIDATES {
                    break;
                }
            }
            lists[query].sort_from(&found);
        }
        true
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
