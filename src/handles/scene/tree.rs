//! A B-tree of boxes that takes insertions, removals and moves in O(log n) (Kamel and Faloutsos,
//! "Hilbert R-tree", 1994).
//!
//! An entry's key is its size class and its place along a Hilbert curve. Keys only choose where
//! entries go, so a node need not be in order, and no answer depends on them.

use super::node::{Entry, Node, WIDTH};
use crate::base::cpu::prefetch_value;
use crate::base::{Buf, NoRoom, Sort, hooks};
use crate::geom::NONE;

/// A node with fewer entries than this joins or borrows from a neighbour.
const LEAST: usize = WIDTH / 4;
/// Enough for 2^30 entries at that branching.
const MAX_HEIGHT: usize = 16;

#[derive(Debug)]
pub(super) struct Tree {
    nodes: Buf<Node>,
    /// The leaf of each item.
    leaves: Buf<u32>,
    root: u32,
    /// 0 if there are no nodes.
    height: usize,
    /// An unused node, whose parent is the next.
    free: u32,
}

impl Tree {
    pub const EMPTY: Self =
        Self { nodes: Buf::new(), leaves: Buf::new(), root: NONE, height: 0, free: NONE };

    /// Makes room to insert or move this item, so that doing so cannot fail.
    pub fn reserve(&mut self, item: u32) -> Result<(), NoRoom> {
        self.leaves.resize(self.leaves.len().max(item as usize + 1), NONE)?;
        self.nodes.reserve(self.height + 1)
    }

    fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    fn node_mut(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn add_node(&mut self, level: u8) -> u32 {
        if self.free == NONE {
            self.nodes.push(Node::new(level)).expect("room was reserved");
            return self.nodes.len() as u32 - 1;
        }
        let node = self.free;
        self.free = std::mem::replace(self.node_mut(node), Node::new(level)).parent;
        node
    }

    fn drop_node(&mut self, node: u32) {
        self.node_mut(node).parent = std::mem::replace(&mut self.free, node);
    }

    fn attach(&mut self, node: u32, entry: Entry) {
        self.node_mut(node).push(entry);
        match self.node(node).level {
            0 => self.leaves[entry.child as usize] = node,
            _ => self.node_mut(entry.child).parent = node,
        }
    }

    /// Deals the entries out in the order of their keys, half to each node.
    fn share(&mut self, nodes: [u32; 2], entries: &mut [Entry]) {
        entries.quicksort_by_key(|entry| entry.key);
        let (low, high) = entries.split_at(entries.len() / 2);
        for (node, half) in nodes.into_iter().zip([low, high]) {
            self.node_mut(node).clear();
            half.iter().for_each(|&entry| self.attach(node, entry));
        }
    }

    /// Brings the node's entry in its parent up to date. Gives that parent, if anything changed.
    fn report(&mut self, node: u32) -> Option<u32> {
        let parent = Some(self.node(node).parent).filter(|&parent| parent != NONE)?;
        let summary = self.node(node).summary(node);
        self.node_mut(parent).replace(summary).then_some(parent)
    }

    fn refit(&mut self, mut node: u32) {
        while let Some(parent) = self.report(node) {
            hooks::step();
            node = parent;
        }
    }

    pub fn insert(&mut self, mut entry: Entry) {
        if self.height == 0 {
            (self.root, self.height) = (self.add_node(0), 1);
        }
        let mut node = self.root;
        for _ in 1..self.height {
            hooks::step();
            node = self.node(node).child_for(entry.key, NONE);
        }
        while self.node(node).len() == WIDTH {
            let mut entries = [entry; WIDTH + 1];
            entries.iter_mut().zip(self.node(node).entries()).for_each(|(place, old)| *place = old);
            let level = self.node(node).level;
            let sibling = self.add_node(level);
            self.share([node, sibling], &mut entries);
            if node == self.root {
                (self.root, self.height) = (self.add_node(level + 1), self.height + 1);
                self.attach(self.root, self.node(node).summary(node));
            }
            self.report(node);
            (entry, node) = (self.node(sibling).summary(sibling), self.node(node).parent);
        }
        self.attach(node, entry);
        self.refit(node);
    }

    pub fn remove(&mut self, item: u32) {
        let mut node = self.leaves[item as usize];
        self.node_mut(node).remove(item);
        while node != self.root && self.node(node).len() < LEAST {
            hooks::step();
            let parent = self.node(node).parent;
            let sibling = self.node(parent).child_for(self.node(node).summary(node).key, node);
            let mut entries = [Entry::VACANT; WIDTH + LEAST];
            let both = self.node(node).entries().chain(self.node(sibling).entries());
            let count = entries.iter_mut().zip(both).map(|(place, entry)| *place = entry).count();
            if count > WIDTH - LEAST {
                self.share([node, sibling], &mut entries[..count]);
                self.report(node);
            } else {
                entries[..self.node(node).len()]
                    .iter()
                    .for_each(|&entry| self.attach(sibling, entry));
                self.node_mut(parent).remove(node);
                self.drop_node(node);
            }
            self.report(sibling);
            node = parent;
        }
        self.refit(node);
        if self.height > 1 && self.node(self.root).len() == 1 {
            let only = self.node(self.root).children[0];
            self.drop_node(self.root);
            (self.root, self.height, self.node_mut(only).parent) = (only, self.height - 1, NONE);
        }
    }

    pub fn entry(&self, item: u32) -> Entry {
        self.node(self.leaves[item as usize]).entry_of(item)
    }

    /// Gives an item a new box, key or z.
    pub fn update(&mut self, entry: Entry) {
        let leaf = self.leaves[entry.child as usize];
        if self.node(leaf).spans(entry.key) {
            self.node_mut(leaf).replace(entry);
            self.refit(leaf);
        } else {
            self.remove(entry.child);
            self.insert(entry);
        }
    }

    /// Visits, with its z, each item whose box meets the window and whose z is at least the floor.
    /// Each visit returns the floor from then on.
    #[inline(always)]
    pub fn search(&self, window: [f32; 4], mut visit: impl FnMut(u32, i32) -> i32) {
        // Each node on the stack is being fetched while those above it are searched.
        let mut pending = [(self.root, i32::MAX); MAX_HEIGHT * WIDTH];
        let (mut len, mut floor) = (self.height.min(1), i32::MIN);
        while len > 0 {
            len -= 1;
            let (node, z) = pending[len];
            if z < floor {
                continue;
            }
            hooks::step();
            let node = self.node(node);
            let mut lanes = node.meeting(window);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % WIDTH;
                lanes &= lanes - 1;
                let (child, z) = (node.children[lane], node.zs[lane]);
                if node.level > 0 {
                    prefetch_value(self.node(child), Node::SEARCHED_BYTES);
                    pending[len] = (child, z);
                    len += 1;
                } else if z >= floor {
                    floor = visit(child, z);
                }
            }
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.nodes.memory() + self.leaves.memory()
    }
}
