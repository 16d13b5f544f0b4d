//! The ordered list that a sweep line carries: a weak AVL tree (Haeupler, Sen and Tarjan,
//! "Rank-balanced trees", 2015).
//!
//! It is at most 2 log n high and an update rotates at most twice, so an update changes O(1) links.
//! That is what lets the slabs keep every version in linear space.
//!
//! In the paper's words, an i-child is i ranks lower than its parent, and an i,j node has an i-child
//! and a j-child. The rank rule is that every child, even a missing one, is a 1-child or a 2-child,
//! and that every leaf is a 1,1 node. Ranks here are the paper's plus one, so that they are unsigned.
//! The paper names its cases; they are numbered here in the order of its figures.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::base::{Buf, NoRoom, hooks};
use crate::geom::NONE;

/// Where an item is kept, until it is removed.
pub(super) type Slot = u32;

/// Stands for a missing child, and for both ends of the list. It holds a default item, which comes
/// before all others: the root is its upper child.
pub(super) const END: Slot = 0;
pub(super) const DOWN: usize = 0;
pub(super) const UP: usize = 1;

#[derive(Clone, Copy)]
struct TreeNode {
    /// In a free slot, this is the next free slot.
    parent: Slot,
    children: [Slot; 2],
    /// 1 for a leaf, and 1 or 2 more than each child's. 0 for `END` and for a free slot.
    rank: u8,
    /// The next slot in the list of changed nodes, or `NONE` outside that list.
    next_changed: Slot,
}

/// The items in their slots. It reads as its [`Links`], which do not depend on the type of item.
pub(super) struct Tree<T> {
    links: Links,
    items: Buf<T>,
}

/// The shape of a tree.
pub(super) struct Links {
    nodes: Buf<TreeNode>,
    /// The heads of the list of free slots, and of the list of changed nodes.
    free: Slot,
    changed: Slot,
}

impl<T: Copy + Default> Tree<T> {
    #[inline(never)]
    pub fn new() -> Result<Self, NoRoom> {
        let links = Links { nodes: Buf::new(), free: END, changed: END };
        let mut tree = Self { links, items: Buf::new() };
        // `END` counts as changed for good, so that it never enters that list.
        tree.links.nodes.push(TreeNode {
            parent: END,
            children: [END; 2],
            rank: 0,
            next_changed: END,
        })?;
        tree.items.push(T::default())?;
        Ok(tree)
    }

    /// The last slot whose item is `is_low`, which must hold for a prefix of the list.
    pub fn last_where(&self, is_low: impl Fn(&T) -> bool) -> Slot {
        let (mut found, mut slot) = (END, self.root());
        // A low item is the best so far, and only its upper subtree can hold a better.
        while slot != END {
            let is_low = is_low(&self[slot]);
            found = if is_low { slot } else { found };
            slot = self.child(slot, usize::from(is_low));
        }
        found
    }

    pub fn insert_after(&mut self, previous: Slot, item: T) -> Result<Slot, NoRoom> {
        // With no free slot, the links are about to add one.
        if self.links.free == END {
            self.items.push(item)?;
        }
        let slot = self.links.add_after(previous)?;
        self[slot] = item;
        Ok(slot)
    }
}

impl Links {
    pub fn root(&self) -> Slot {
        self.child(END, UP)
    }

    #[inline]
    pub fn child(&self, slot: Slot, side: usize) -> Slot {
        self.nodes[slot as usize].children[side]
    }

    #[inline]
    pub fn parent(&self, slot: Slot) -> Slot {
        self.nodes[slot as usize].parent
    }

    /// The next slot on `side`.
    #[inline]
    pub fn neighbour(&self, mut slot: Slot, side: usize) -> Slot {
        if self.child(slot, side) != END {
            return self.outermost(self.child(slot, side), 1 - side);
        }
        // With no subtree on that side, it is the first ancestor that is reached from the other.
        while slot != END {
            let (parent, side_of_parent) = self.position(slot);
            slot = parent;
            if side_of_parent != side {
                break;
            }
        }
        slot
    }

    #[inline(never)]
    fn add_after(&mut self, previous: Slot) -> Result<Slot, NoRoom> {
        hooks::step();
        let mut leaf = TreeNode { parent: END, children: [END; 2], rank: 1, next_changed: NONE };
        // Take a free slot if there is one. It may still be linked into the list of changed nodes.
        let mut slot = self.free;
        if slot == END {
            slot = self.nodes.len() as Slot;
            self.nodes.push(leaf)?;
        } else {
            let unused = &mut self.nodes[slot as usize];
            (self.free, leaf.next_changed) = (unused.parent, unused.next_changed);
            *unused = leaf;
        }
        // The new leaf replaces the one missing child between `previous` and the item after it.
        match self.child(previous, UP) {
            END => self.link(previous, UP, slot),
            upper => self.link(self.outermost(upper, DOWN), DOWN, slot),
        }
        self.mark_changed(slot);
        self.rebalance_after_insertion(slot);
        Ok(slot)
    }

    #[inline(never)]
    pub fn remove(&mut self, slot: Slot) {
        hooks::step();
        let TreeNode { children: [lower, upper], rank, .. } = self.nodes[slot as usize];
        let (parent, side) = self.position(slot);
        let mut shrunk = (parent, side);
        if lower == END || upper == END {
            // A leaf or a unary node is replaced by its child, if it has one.
            self.link(parent, side, lower.max(upper));
        } else {
            // A binary node is replaced by its successor, which takes over its rank. The links
            // move rather than the items, because callers hold on to slots.
            let successor = self.outermost(upper, DOWN);
            shrunk = (successor, UP);
            if successor != upper {
                shrunk = (self.parent(successor), DOWN);
                self.link(shrunk.0, DOWN, self.child(successor, UP));
                self.link(successor, UP, upper);
            }
            self.link(successor, DOWN, lower);
            self.link(parent, side, successor);
            self.nodes[successor as usize].rank = rank;
        }
        let unused = &mut self.nodes[slot as usize];
        (unused.parent, unused.rank, self.free) = (self.free, 0, slot);
        self.rebalance_after_deletion(shrunk);
    }

    /// Puts a slot in the list of changed nodes, as happens to each that is new or has a new child.
    #[inline]
    pub fn mark_changed(&mut self, slot: Slot) {
        let node = &mut self.nodes[slot as usize];
        if node.next_changed == NONE {
            (node.next_changed, self.changed) = (self.changed, slot);
        }
    }

    /// Takes a slot that is still in use from the list of changed nodes.
    pub fn take_changed(&mut self) -> Option<Slot> {
        while self.changed != END {
            let slot = self.changed;
            let node = &mut self.nodes[slot as usize];
            (self.changed, node.next_changed) = (node.next_changed, NONE);
            // A slot may have been freed since it was listed.
            if node.rank > 0 {
                return Some(slot);
            }
        }
        None
    }

    /// Bounds the height of the tree.
    pub fn root_rank(&self) -> u32 {
        self.rank(self.root()).into()
    }

    /// Bottom-up rebalancing after an insertion. The rank rule
    /// can be broken only at `slot`, by its being a 0-child.
    fn rebalance_after_insertion(&mut self, mut slot: Slot) {
        loop {
            let (parent, side) = self.position(slot);
            if parent == END || self.rank_difference(parent, side) > 0 {
                return;
            }
            // Case 1, promote: the parent is a 0,1 node. That may make it a 0-child in its turn.
            if self.rank_difference(parent, 1 - side) == 1 {
                self.promote(parent, 1);
                slot = parent;
                continue;
            }
            debug_assert_eq!(self.rank_difference(parent, 1 - side), 2);
            if self.rank_difference(slot, 1 - side) == 2 {
                // Case 2, rotate: the parent is a 0,2 node, and the inner child is a 2-child.
                self.rotate_up(slot);
            } else {
                // Case 3, double rotate: the inner child is a 1-child, and rises above both.
                let inner = self.child(slot, 1 - side);
                self.rotate_up(inner);
                self.rotate_up(inner);
                self.promote(inner, 1);
                self.promote(slot, -1);
            }
            // Both rotations demote the old parent and end the rebalancing.
            return self.promote(parent, -1);
        }
    }

    /// Bottom-up rebalancing after a deletion. The rank rule
    /// can be broken only at `slot`: it is a 2,2 leaf, or has a 3-child on `side`.
    fn rebalance_after_deletion(&mut self, (mut slot, mut side): (Slot, usize)) {
        while slot != END && (self.rank_difference(slot, side) == 3 || self.is_2_2_leaf(slot)) {
            let sibling = self.child(slot, 1 - side);
            if self.rank_difference(slot, 1 - side) == 1 {
                // Case 3, rotate: the sibling's outer child is a 1-child. If the old parent is now
                // a leaf it is demoted twice, since a leaf has the lowest rank. Then stop.
                if self.rank_difference(sibling, 1 - side) == 1 {
                    self.rotate_up(sibling);
                    self.promote(sibling, 1);
                    self.promote(slot, -1);
                    return self.promote(slot, -i8::from(self.is_2_2_leaf(slot)));
                }
                // Case 4, double rotate: only the sibling's inner child is a 1-child. Then stop.
                if self.rank_difference(sibling, side) == 1 {
                    let inner = self.child(sibling, side);
                    self.rotate_up(inner);
                    self.rotate_up(inner);
                    self.promote(inner, 2);
                    self.promote(sibling, -1);
                    return self.promote(slot, -2);
                }
                // Case 2, double demote: the sibling is a 2,2 node, and goes down with its parent.
                self.promote(sibling, -1);
            }
            // Case 1, demote: the sibling is a 2-child, or this is a 2,2 leaf. Here and in case 2,
            // the demoted node may become a 3-child in its turn.
            self.promote(slot, -1);
            (slot, side) = self.position(slot);
        }
    }

    /// Makes a slot the parent of its parent, and keeps the order of the list.
    #[inline(never)]
    fn rotate_up(&mut self, slot: Slot) {
        let (parent, side) = self.position(slot);
        let (grandparent, parent_side) = self.position(parent);
        // The inner subtree lies between the two, and so passes to the old parent.
        self.link(parent, side, self.child(slot, 1 - side));
        self.link(slot, 1 - side, parent);
        self.link(grandparent, parent_side, slot);
    }

    #[inline]
    fn link(&mut self, parent: Slot, side: usize, child: Slot) {
        self.nodes[parent as usize].children[side] = child;
        self.nodes[child as usize].parent = parent;
        self.mark_changed(parent);
    }

    /// A slot's parent, and its side of that parent.
    #[inline]
    fn position(&self, slot: Slot) -> (Slot, usize) {
        let parent = self.parent(slot);
        (parent, usize::from(self.child(parent, UP) == slot))
    }

    #[inline]
    fn outermost(&self, mut slot: Slot, side: usize) -> Slot {
        while self.child(slot, side) != END {
            slot = self.child(slot, side);
        }
        slot
    }

    #[inline]
    fn rank(&self, slot: Slot) -> u8 {
        self.nodes[slot as usize].rank
    }

    #[inline]
    fn promote(&mut self, slot: Slot, by: i8) {
        self.nodes[slot as usize].rank = self.rank(slot).wrapping_add_signed(by);
    }

    /// How much lower the rank of the child on `side` is.
    #[inline]
    fn rank_difference(&self, slot: Slot, side: usize) -> u8 {
        self.rank(slot) - self.rank(self.child(slot, side))
    }

    #[inline]
    fn is_2_2_leaf(&self, slot: Slot) -> bool {
        self.rank(slot) == 2 && self.nodes[slot as usize].children == [END; 2]
    }
}

impl<T> Deref for Tree<T> {
    type Target = Links;

    #[inline]
    fn deref(&self) -> &Links {
        &self.links
    }
}

impl<T> DerefMut for Tree<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Links {
        &mut self.links
    }
}

impl<T> Index<Slot> for Tree<T> {
    type Output = T;

    #[inline]
    fn index(&self, slot: Slot) -> &T {
        &self.items[slot as usize]
    }
}

impl<T> IndexMut<Slot> for Tree<T> {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut T {
        &mut self.items[slot as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_its_order_and_its_rank_rule_with_few_changed_links() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut tree, mut slots) = (Tree::<u32>::new().unwrap(), vec![END]);
        for update in 0..6000 {
            let at = if update / 500 % 3 == 0 { slots.len() - 1 } else { rng.usize(..slots.len()) };
            if at > 0 && rng.u32(..6000) < update {
                tree.remove(slots.remove(at));
            } else {
                slots.insert(at + 1, tree.insert_after(slots[at], update).unwrap());
            }
            assert!(std::iter::from_fn(|| tree.take_changed()).count() <= 8);
            for pair in slots.windows(2) {
                assert_eq!(tree.neighbour(pair[0], UP), pair[1]);
                assert_eq!(tree.neighbour(pair[1], DOWN), pair[0]);
                assert!(
                    [DOWN, UP]
                        .iter()
                        .all(|&side| matches!(tree.rank_difference(pair[1], side), 1 | 2))
                );
                assert!(!tree.is_2_2_leaf(pair[1]));
            }
        }
    }
}
