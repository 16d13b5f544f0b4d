//! Method SLABS: one binary search for the slab between two successive vertices, and one among the
//! edges that cross it (Dobkin and Lipton, 1976).
//!
//! The slabs' lists are the versions of one balanced tree, kept in O(n) space by node copying
//! (Sarnak and Tarjan, "Planar point location using persistent search trees", 1986): a node has room
//! for one later child, and is copied only when that room is taken.
//!
//! The structure knows edges and slabs only by number. The caller finds the query's slab and tests
//! it against an edge, so the edges may be segments, rays, lines or the bisectors of sites.

use std::hint::select_unpredictable;

use super::staging::{LANES, in_step};
use super::tree::{DOWN, END, Slot, Tree, UP};
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, plain, search_levels, stored};
use crate::geom::NONE;

/// A weak AVL tree of fewer than 2^32 items is no higher than this.
const MAX_HEIGHT: u32 = 64;

/// A node of the persistent tree. A child that is `NONE` is missing.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct PersistentNode {
    edge: u32,
    /// The lower and the upper child that the node was made with.
    children: [u32; 2],
    /// Replaces one of `children` from some slab on.
    later_child: u32,
    /// Twice the first slab that has `later_child`, plus its side; `NONE` while there is none.
    since: u32,
}

plain!(PersistentNode { edge, children, later_child, since });

impl PersistentNode {
    #[inline]
    fn child(&self, side: usize, slab: u32) -> u32 {
        // A `since` of `NONE` is later than every slab.
        let is_replaced = (self.since % 2 == side as u32) & (self.since / 2 <= slab);
        select_unpredictable(is_replaced, self.later_child, self.children[side])
    }
}

/// For each slab, the edges that cross it, from the bottom up.
#[derive(Debug)]
pub(crate) struct Slabs {
    /// The root of each slab's tree.
    roots: Array<u32>,
    nodes: Array<PersistentNode>,
    /// No path from a root has more nodes.
    height: u32,
}

stored!(Slabs { roots, nodes, height });

impl Slabs {
    pub const LANES: usize = LANES;

    /// The nearest edges below and above the query in its slab, each possibly `NONE`; or as `Err`,
    /// an edge that it is on. `side` is positive if the query is above an edge, and 0 if on it.
    #[inline]
    pub fn search(&self, slab: u32, mut side: impl FnMut(u32) -> i32) -> Result<[u32; 2], u32> {
        let (mut bounds, mut index) = ([NONE; 2], self.roots[slab as usize]);
        // Links run both forwards and backwards in the array, so it is the height that stops a
        // search in forged bytes from going round for ever.
        for _ in 0..self.height {
            let Some(node) = self.nodes.get(index as usize) else { break };
            // Both children are fetched while the edge decides between them.
            let children = [DOWN, UP].map(|side| node.child(side, slab));
            children.iter().for_each(|&child| prefetch(&self.nodes, child as usize));
            let side = match side(node.edge) {
                0 => return Err(node.edge),
                side => usize::from(side > 0),
            };
            // The edge is the nearest so far on one side, and the search goes on to the other.
            bounds[1 - side] = node.edge;
            index = children[side];
        }
        Ok(bounds)
    }

    /// [`Self::search`] in several slabs at once, a level at a time, so that the searches' waits for
    /// memory overlap. A lane whose slab is `NONE` is idle. `side` takes a lane and an edge, and
    /// `edges` is the array that it looks the edge up in.
    #[inline]
    pub fn search_together<T>(
        &self,
        slabs: [u32; LANES],
        edges: &[T],
        side: impl Fn(usize, u32) -> i32,
    ) -> [Result<[u32; 2], u32>; LANES] {
        self.search_in_step(&slabs, |edge| prefetch(edges, edge as usize), side)
    }

    /// The same, where `fetch` starts loading whatever `side` will read of an edge.
    #[inline]
    pub fn search_in_step(
        &self,
        slabs: &[u32; LANES],
        fetch: impl Fn(u32),
        side: impl Fn(usize, u32) -> i32,
    ) -> [Result<[u32; 2], u32>; LANES] {
        // Copying a static takes one call, where filling the array would be unrolled.
        static NOTHING: [Result<[u32; 2], u32>; LANES] = [Ok([NONE; 2]); LANES];
        let (mut found, mut indices) = (NOTHING, *slabs);
        self.find_roots(&mut indices);
        let node = |index: u32| self.nodes.get(index as usize);
        let fetch = |index: &mut u32| node(*index).into_iter().for_each(|node| fetch(node.edge));
        in_step(&mut indices, self.height, fetch, |lane, index| {
            let (Some(node), Ok(bounds)) = (node(*index), &mut found[lane]) else { return false };
            let side = side(lane, node.edge);
            if side == 0 {
                found[lane] = Err(node.edge);
                return false;
            }
            // The edge is the nearest so far on one side, and the search goes on to the other.
            bounds[usize::from(side < 0)] = node.edge;
            *index = node.child(usize::from(side > 0), slabs[lane]);
            prefetch(&self.nodes, *index as usize);
            *index != NONE
        });
        found
    }

    /// Replaces each slab with its root. An idle lane has none, and so ends at its first step.
    #[inline(never)]
    fn find_roots(&self, slabs: &mut [u32]) {
        for slab in slabs {
            *slab = self.roots.get(*slab as usize).copied().unwrap_or(NONE);
        }
    }

    /// Whether slabs from saved bytes can be searched at each of so many slabs, and name only edges
    /// below `edge_count`. The links need no check, because a search tolerates any.
    pub fn is_valid(&self, slab_count: usize, edge_count: usize) -> bool {
        self.roots.len() == slab_count
            && self.height <= MAX_HEIGHT
            && self.nodes.iter().fold(true, |all, node| all & ((node.edge as usize) < edge_count))
    }

    /// The levels of both searches together, and the nodes.
    pub fn extent(&self) -> (u32, u32) {
        (search_levels(self.roots.len()) + self.height, self.nodes.len() as u32)
    }
}

/// An edge in the current version of the tree, and the persistent node that records it.
#[derive(Clone, Copy)]
struct Current {
    edge: u32,
    node: u32,
}

impl Default for Current {
    fn default() -> Self {
        Self { edge: NONE, node: NONE }
    }
}

/// The list of the edges on a sweep line, which keeps a version of itself for each slab.
///
/// Wherever an edge is given or returned, `NONE` stands for both ends of the list.
pub(crate) struct SlabSweep {
    tree: Tree<Current>,
    /// Where each edge is in the tree, while it is on the sweep line.
    slots: Buf<Slot>,
    roots: Buf<u32>,
    nodes: Buf<PersistentNode>,
    height: u32,
}

impl SlabSweep {
    /// An empty list, with room for so many slabs and edges. There may be more of either.
    #[inline(never)]
    pub fn new(slab_count: usize, edge_count: usize) -> Result<Self, NoRoom> {
        Ok(Self {
            tree: Tree::new()?,
            slots: Buf::filled(END, edge_count)?,
            roots: Buf::with_capacity(slab_count)?,
            nodes: Buf::new(),
            height: 0,
        })
    }

    fn slot(&self, edge: u32) -> Slot {
        self.slots.get(edge as usize).copied().unwrap_or(END)
    }

    /// Puts `edge` just above `below`.
    #[inline(never)]
    pub fn insert_above(&mut self, below: u32, edge: u32) -> Result<(), NoRoom> {
        let item = Current { edge, node: NONE };
        if edge as usize >= self.slots.len() {
            self.slots.resize(edge as usize + 1, END)?;
        }
        self.slots[edge as usize] = self.tree.insert_after(self.slot(below), item)?;
        Ok(())
    }

    #[inline(never)]
    pub fn remove(&mut self, edge: u32) {
        debug_assert!(self.slot(edge) != END, "the edge is on the sweep line");
        self.tree.remove(std::mem::replace(&mut self.slots[edge as usize], END));
    }

    /// The highest edge that `is_low`, which must hold for a prefix of the list.
    pub fn last_where(&self, is_low: impl Fn(u32) -> bool) -> u32 {
        self.tree[self.tree.last_where(|current| is_low(current.edge))].edge
    }

    /// The next edge up.
    pub fn above(&self, edge: u32) -> u32 {
        self.tree[self.tree.neighbour(self.slot(edge), UP)].edge
    }

    /// Keeps the list as it now stands as the next slab, sharing the nodes that have not changed.
    #[inline(never)]
    pub fn record_slab(&mut self) -> Result<(), NoRoom> {
        let Self { tree, nodes, .. } = self;
        let (slab, first_new) = (self.roots.len() as u32, nodes.len());
        // `since` must have room for twice the slab.
        if slab >= NONE / 2 {
            return Err(NoRoom::TooLarge);
        }
        // Bring the persistent node of each changed slot up to date. That may change its parent
        // too.
        while let Some(slot) = tree.take_changed() {
            let Current { edge, node } = tree[slot];
            let children = [DOWN, UP].map(|side| tree[tree.child(slot, side)].node);
            if let Some(old) = nodes.get_mut(node as usize) {
                // Case 1: the node was made for this slab, so no earlier version sees it change.
                if node as usize >= first_new {
                    old.children = children;
                    continue;
                }
                // Case 2: the changes have cancelled out.
                let differs = [DOWN, UP].map(|side| old.child(side, slab) != children[side]);
                if differs == [false; 2] {
                    continue;
                }
                // Case 3: one child is new, and the room for a later child is free, or was taken
                // for this same slab and side.
                let side = usize::from(differs[UP]);
                let since = 2 * slab + side as u32;
                if !differs[1 - side] && (old.since == NONE || old.since == since) {
                    (old.later_child, old.since) = (children[side], since);
                    continue;
                }
            }
            // Case 4: the edge is new, or its node is full and is copied. Either way its parent has
            // a new child. A copy has free room again, which makes the copying O(1) amortised.
            tree[slot].node = super::next_id(nodes)?;
            nodes.push(PersistentNode { edge, children, later_child: NONE, since: NONE })?;
            let parent = tree.parent(slot);
            tree.mark_changed(parent);
        }
        // A weak AVL tree is no higher than its root's rank.
        self.height = self.height.max(tree.root_rank());
        debug_assert!(self.height <= MAX_HEIGHT);
        self.roots.push(tree[tree.root()].node)
    }

    #[inline(never)]
    pub fn finish(mut self) -> Result<Slabs, NoRoom> {
        self.nodes.shrink()?;
        Ok(Slabs { roots: self.roots.freeze()?, nodes: self.nodes.freeze()?, height: self.height })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Slabs from random updates, and each slab's edges in order.
    fn random_slabs(rng: &mut fastrand::Rng, count: u32) -> (Slabs, Vec<Vec<u32>>) {
        let mut sweep = SlabSweep::new(count as usize, count as usize).unwrap();
        let (mut list, mut lists) = (vec![NONE], Vec::new());
        for edge in 0..count {
            let at = rng.usize(..list.len());
            sweep.insert_above(list[at], edge).unwrap();
            list.insert(at + 1, edge);
            if rng.u32(..3) == 0 {
                sweep.remove(list.remove(rng.usize(1..list.len())));
            }
            sweep.record_slab().unwrap();
            lists.push(list[1..].to_vec());
        }
        (sweep.finish().unwrap(), lists)
    }

    #[test]
    fn every_version_keeps_its_order_in_linear_space() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (slabs, lists) = random_slabs(&mut rng, 600);
        assert!(slabs.is_valid(600, 600) && !slabs.is_valid(601, 600) && !slabs.is_valid(600, 9));
        assert!(slabs.nodes.len() < 4 * 600);
        for (slab, list) in (0..).zip(&lists) {
            let gap = rng.usize(..=list.len());
            let side = |edge| if list[..gap].contains(&edge) { 1 } else { -1 };
            let expected = [gap.wrapping_sub(1), gap].map(|at| *list.get(at).unwrap_or(&NONE));
            assert_eq!(slabs.search(slab, side), Ok(expected));
        }
    }

    #[test]
    fn a_search_ends_although_the_links_go_round() {
        let node = PersistentNode { edge: 0, children: [0, 7], later_child: 0, since: 1 };
        let (roots, nodes) = (Array::collect([0]).unwrap(), Array::collect([node]).unwrap());
        let mut slabs = Slabs { roots, nodes, height: MAX_HEIGHT };
        assert!(slabs.is_valid(1, 1));
        assert_eq!(slabs.search(0, |_| -1), Ok([NONE, 0]));
        assert_eq!(slabs.search(0, |_| 1), Ok([0, NONE]));
        slabs.height = NONE;
        assert!(!slabs.is_valid(1, 1));
    }
}
