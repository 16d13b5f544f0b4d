//! A B-tree of boxes that takes insertions, removals and moves in O(log n) (Kamel and Faloutsos,
//! "Hilbert R-tree: an improved R-tree using fractals", 1994).
//!
//! It departs from the paper in three ways. An inner entry keeps the least key below it, where the
//! paper keeps the largest. A full node splits in two without asking its siblings. And keys only
//! choose where entries go, so a node need not be in order and no answer depends on them.

mod bulk;
mod key;
mod node;
mod search;

use crate::base::cpu::prefetch;
use crate::base::{Buf, NoRoom, Sort, hooks};
use crate::geom::NONE;
use key::SizeClasses;
use node::{Entry, Node, VACANT_NODE, WIDTH};
pub(super) use node::{NOWHERE, Sides, Window, each_side, lanes_in, round_outwards};
pub(super) use search::{Candidates, STAGE};

/// A node with fewer entries than this joins or borrows from a neighbour. The root may have fewer.
const LEAST: usize = WIDTH / 4;
/// The most entries that are shared out between two nodes.
const MOST_POOLED: usize = WIDTH + LEAST;

/// What the tree knows of an item. The whole tree can be rebuilt from these.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Record {
    /// The item's box in its leaf holds this one.
    pub sides: Sides,
    /// Greater is nearer the front. No two items have the same.
    pub depth: i64,
    pub layers: u32,
    /// `NONE` if there is no such item.
    leaf: u32,
}

impl Record {
    const ABSENT: Self = Self { sides: NOWHERE, depth: 0, layers: 0, leaf: NONE };

    pub fn new(sides: Sides, depth: i64, layers: u32) -> Self {
        Self { sides, depth, layers, leaf: 0 }
    }

    #[inline]
    fn entry(&self, item: u32, key: u64) -> Entry {
        Entry { sides: self.sides, depth: self.depth, key, layers: self.layers, child: item }
    }
}

#[derive(Debug)]
pub(super) struct Tree {
    nodes: Buf<Node>,
    records: Buf<Record>,
    classes: SizeClasses,
    root: u32,
    /// The number of levels; 0 if there are no nodes.
    height: usize,
    /// An unused node, whose parent is the next.
    free: u32,
}

impl Tree {
    pub const EMPTY: Self = Self {
        nodes: Buf::new(),
        records: Buf::new(),
        classes: SizeClasses::DEFAULT,
        root: NONE,
        height: 0,
        free: NONE,
    };

    /// Makes room for the records of items numbered below `limit`.
    #[inline(never)]
    pub fn reserve_records(&mut self, limit: usize) -> Result<(), NoRoom> {
        self.records.resize(self.records.len().max(limit), Record::ABSENT)
    }

    /// Makes room for a split at every level and a new root, so that one insertion cannot fail.
    fn reserve_splits(&mut self) -> Result<(), NoRoom> {
        self.nodes.reserve(self.height + 1)
    }

    #[inline]
    pub fn record(&self, item: u32) -> &Record {
        &self.records[item as usize]
    }

    #[inline]
    pub fn prefetch_record(&self, item: u32) {
        prefetch(&self.records, item as usize);
    }

    #[inline]
    fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    fn node_mut(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    #[inline(never)]
    fn add_node(&mut self, level: u8) -> u32 {
        // A node that was dropped is used again before the array grows.
        let mut node = self.free;
        if node == NONE {
            node = self.nodes.len() as u32;
            self.nodes
                .extend_from_slice(std::slice::from_ref(&VACANT_NODE))
                .expect("room was reserved");
        } else {
            self.free = self.node(node).parent;
        }
        self.node_mut(node).reset(level, NONE);
        node
    }

    fn drop_node(&mut self, node: u32) {
        self.node_mut(node).parent = std::mem::replace(&mut self.free, node);
    }

    /// Adds an entry to a node that has room, and points the child back at it.
    #[inline(never)]
    fn attach(&mut self, node: u32, entry: &Entry) {
        self.node_mut(node).push(entry);
        // A leaf's children are items, whose records name it. Any other node's are nodes.
        match self.node(node).level {
            0 => self.records[entry.child as usize].leaf = node,
            _ => self.node_mut(entry.child).parent = node,
        }
    }

    /// Sorts the entries by key, and gives the lower half to one node and the upper to the other.
    #[inline(never)]
    fn distribute(&mut self, nodes: [u32; 2], entries: &[Entry]) {
        debug_assert!((2 * LEAST..=MOST_POOLED).contains(&entries.len()));
        let mut order = [(0_u64, 0_u32); MOST_POOLED];
        let order = &mut order[..entries.len()];
        for (position, (pair, entry)) in (0..).zip(order.iter_mut().zip(entries)) {
            *pair = (entry.key, position);
        }
        order.quicksort();
        for node in nodes {
            let Node { level, parent, .. } = *self.node(node);
            self.node_mut(node).reset(level, parent);
        }
        for (rank, &(_, position)) in order.iter().enumerate() {
            self.attach(nodes[usize::from(rank >= order.len() / 2)], &entries[position as usize]);
        }
    }

    /// Brings the node's entry in its parent up to date. Gives that parent, if anything changed.
    #[inline(never)]
    fn update_parent(&mut self, node: u32) -> Option<u32> {
        let parent = Some(self.node(node).parent).filter(|&parent| parent != NONE)?;
        let summary = self.node(node).summary(node);
        self.node_mut(parent).replace(&summary).then_some(parent)
    }

    /// The paper's AdjustTree: passes a change upwards for as long as it changes anything.
    #[inline(never)]
    fn adjust(&mut self, mut node: u32) {
        hooks::step();
        while let Some(parent) = self.update_parent(node) {
            hooks::step();
            node = parent;
        }
    }

    /// Adds an item whose record has been reserved. Changes nothing if it fails.
    #[inline(never)]
    pub fn insert(&mut self, item: u32, record: Record) -> Result<(), NoRoom> {
        debug_assert_eq!(self.record(item).leaf, NONE);
        self.reserve_splits()?;
        self.records[item as usize] = record;
        self.insert_entry(record.entry(item, self.classes.key(record.sides)));
        Ok(())
    }

    #[inline(never)]
    fn insert_entry(&mut self, mut entry: Entry) {
        if self.height == 0 {
            (self.root, self.height) = (self.add_node(0), 1);
        }
        // ChooseLeaf: go down by the key, as in any B-tree.
        let mut node = self.root;
        for _ in 1..self.height {
            hooks::step();
            node = self.node(node).child_for(entry.key, NONE);
        }
        debug_assert_eq!(self.node(node).level, 0);
        // HandleOverflow: a full node splits, and its new sibling is then inserted one level up.
        while self.node(node).len() == WIDTH {
            // The new entry keeps the last place, after the node's own.
            let mut entries = [entry; WIDTH + 1];
            self.node(node).copy_entries(&mut entries);
            let level = self.node(node).level;
            let sibling = self.add_node(level);
            self.distribute([node, sibling], &entries);
            // The tree grows taller only here, when the root splits.
            if node == self.root {
                (self.root, self.height) = (self.add_node(level + 1), self.height + 1);
                self.attach(self.root, &self.node(node).summary(node));
            }
            self.update_parent(node);
            // The sibling's entry is the one that now needs a place.
            (entry, node) = (self.node(sibling).summary(sibling), self.node(node).parent);
        }
        self.attach(node, &entry);
        self.adjust(node);
    }

    #[inline(never)]
    pub fn remove(&mut self, item: u32) {
        // The record names the leaf, so there is no search for it.
        let mut node = std::mem::replace(&mut self.records[item as usize].leaf, NONE);
        self.node_mut(node).remove(item);
        // Underflow: pool a node that is too empty with its neighbour in the order of keys.
        while node != self.root && self.node(node).len() < LEAST {
            hooks::step();
            let parent = self.node(node).parent;
            // The parent has another child, since even the root keeps at least two.
            let sibling = self.node(parent).child_for(self.node(node).summary(node).key, node);
            let mut entries = [Entry::VACANT; MOST_POOLED];
            let own = self.node(node).copy_entries(&mut entries);
            let count = own + self.node(sibling).copy_entries(&mut entries[own..]);
            if count > WIDTH - LEAST {
                // Case 1: there are enough entries for two nodes, so borrow.
                self.distribute([node, sibling], &entries[..count]);
                self.update_parent(node);
            } else {
                // Case 2: merge. The parent loses an entry, and may underflow in its turn.
                entries[..own].iter().for_each(|entry| self.attach(sibling, entry));
                self.node_mut(parent).remove(node);
                self.drop_node(node);
            }
            self.update_parent(sibling);
            node = parent;
        }
        self.adjust(node);
        // The tree grows shorter only here, when the root has one child left.
        if self.height > 1 && self.node(self.root).len() == 1 {
            let only = self.node(self.root).children[0];
            self.drop_node(self.root);
            (self.root, self.height, self.node_mut(only).parent) = (only, self.height - 1, NONE);
        }
    }

    /// Gives an item a new record. This cannot fail.
    #[inline(never)]
    pub fn update(&mut self, item: u32, record: Record) {
        let leaf = self.record(item).leaf;
        self.records[item as usize] = Record { leaf, ..record };
        let entry = record.entry(item, self.classes.key(record.sides));
        // An item whose key still belongs in its leaf stays there. So does one that there is no
        // memory to move, which only makes searches slower.
        if self.node(leaf).spans(entry.key) || self.reserve_splits().is_err() {
            self.node_mut(leaf).replace(&entry);
            self.adjust(leaf);
        } else {
            self.remove(item);
            self.insert_entry(entry);
        }
    }

    /// Gives an item a new depth and new layers, which leaves it in its leaf.
    pub fn restack(&mut self, item: u32, depth: i64, layers: u32) {
        let record = &mut self.records[item as usize];
        (record.depth, record.layers) = (depth, layers);
        let mut node = record.leaf;
        // As in `adjust`, but the boxes and the keys need no second look.
        let mut entry = (item, depth, layers);
        while let Some((depth, layers)) = self.node_mut(node).restack(entry) {
            hooks::step();
            (entry, node) = ((node, depth, layers), self.node(node).parent);
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.nodes.memory() + self.records.memory()
    }
}
