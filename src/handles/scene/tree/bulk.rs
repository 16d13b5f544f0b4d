//! Edits of many items at once. The caller changes their records, and then the whole tree is
//! refitted, or packed afresh (Kamel and Faloutsos, "On packing R-trees", 1993).

use super::key::{SizeClasses, finite};
use super::node::{NOWHERE, Sides, WIDTH, union};
use super::{Record, Tree};
use crate::base::cpu::{prefetch, prefetch_value};
use crate::base::{Buf, NoRoom, hooks, radix_sort};
use crate::geom::NONE;

/// A refitted tree is packed afresh once its leaves have spread over this many times the area that
/// they had, on average.
const MOST_SPREAD: f64 = 3.0;
/// The size classes are chosen from about this many items.
const SAMPLE: usize = 500;

/// The sum of the leaves' spreads, and their number.
#[derive(Default)]
struct Spread {
    sum: f64,
    leaves: f64,
}

impl Spread {
    /// Counts the box round both where a leaf is and where its keys say it is. So a leaf that has
    /// moved as a whole counts too, since later insertions would go by its keys.
    fn add(&mut self, home: Sides, now: Sides) {
        // Half the perimeter. Unlike the area, it is not 0 for a row of flat items.
        let girth = |sides: Sides| -finite(sides).iter().sum::<f64>();
        // A leaf of items that were hidden when they got their keys has no order at all.
        let growth = match (home == NOWHERE, now == NOWHERE) {
            (_, true) => 1.0,
            (true, false) => f64::from(u32::MAX),
            (false, false) => girth(union(home, now)) / girth(home),
        };
        (self.sum, self.leaves) = (self.sum + growth * growth, self.leaves + 1.0);
    }
}

impl Tree {
    /// Changes an item's box, for a [`Self::refit`] to follow.
    #[inline]
    pub fn stage_sides(&mut self, item: u32, sides: Sides) {
        self.records[item as usize].sides = sides;
    }

    /// Adds, changes or removes an item, for a [`Self::repack`] to follow.
    #[inline]
    pub fn stage(&mut self, item: u32, record: Option<Record>) {
        self.records[item as usize] = record.unwrap_or(Record::ABSENT);
    }

    /// The items whose records have been reserved.
    pub fn reserved(&self) -> std::ops::Range<u32> {
        0..self.records.len() as u32
    }

    /// Recomputes every box from the records, in O(n). This cannot fail.
    #[inline(never)]
    pub fn refit(&mut self) {
        let mut spread = Spread::default();
        if self.height > 0 {
            self.refit_below(self.root, &mut spread);
        }
        if self.height > 1 && spread.sum > MOST_SPREAD * spread.leaves {
            // Without the memory to sort, the tree is still right, and only slower.
            _ = self.repack();
        }
    }

    fn refit_below(&mut self, index: u32, spread: &mut Spread) -> Sides {
        hooks::step();
        let (node, mut all) = (&mut self.nodes[index as usize], NOWHERE);
        // A leaf takes its boxes from the records, and any other node from its children.
        if node.level == 0 {
            for lane in 0..node.len().min(WIDTH) {
                let sides = self.records[node.children[lane] as usize].sides;
                node.set_sides(lane, sides);
                all = union(all, sides);
            }
            spread.add(node.home, all);
            return all;
        }
        for lane in 0..node.len() {
            self.prefetch_leaves(index, lane);
            let sides = self.refit_below(self.node(index).children[lane], spread);
            self.node_mut(index).set_sides(lane, sides);
            all = union(all, sides);
        }
        all
    }

    /// While one leaf of a node is refitted, fetches the next one's records and the one after that.
    #[inline(always)]
    fn prefetch_leaves(&self, parent: u32, lane: usize) {
        let parent = self.node(parent);
        let leaf = |lane: usize| {
            let child = *parent.children.get(lane).filter(|_| parent.level == 1)?;
            self.nodes.get(child as usize)
        };
        if let Some(later) = leaf(lane + 2) {
            prefetch_value(later, usize::MAX);
        }
        if let Some(next) = leaf(lane + 1) {
            next.children[..next.len()].iter().for_each(|&item| self.prefetch_record(item));
        }
    }

    fn present(&self) -> impl Iterator<Item = (u32, &Record)> {
        (0..).zip(&self.records).filter(|(_, record)| record.leaf != NONE)
    }

    /// Builds the tree afresh from the records, in O(n). If it fails, the nodes are as they were.
    #[inline(never)]
    pub fn repack(&mut self) -> Result<(), NoRoom> {
        // Step 1: sort the items by key.
        let sample = self.records.iter().step_by(1 + self.records.len() / SAMPLE);
        let sample = sample.filter(|record| record.leaf != NONE).map(|record| record.sides);
        let classes = SizeClasses::suiting(sample);
        let mut order = Buf::with_capacity(self.records.len())?;
        for (item, record) in self.present() {
            order.push((classes.key(record.sides), item))?;
        }
        radix_sort(&mut order)?;
        // Step 2: fill the nodes in that order.
        let levels = std::iter::successors(Some(order.len().div_ceil(WIDTH)), |&nodes| {
            (nodes > 1).then(|| nodes.div_ceil(WIDTH))
        });
        // This is the last step that can fail, and the nodes are still untouched.
        self.nodes.reserve(levels.sum::<usize>().saturating_sub(self.nodes.len()))?;
        self.classes = classes;
        self.pack(order.len(), Some(&order));
        Ok(())
    }

    /// [`Self::repack`] for no more items than the tree has held, which cannot fail: a packed tree
    /// has the fewest nodes of any. Without the memory to sort, it takes the items as they come.
    #[cold]
    pub fn recover(&mut self) {
        if self.repack().is_err() {
            self.pack(self.present().count(), None);
        }
    }

    /// Packs the items, in the order of the (key, item) pairs or else of their numbers.
    #[inline(never)]
    fn pack(&mut self, mut count: usize, order: Option<&[(u64, u32)]>) {
        self.nodes.clear();
        (self.root, self.height, self.free) = (NONE, 0, NONE);
        let (mut next_item, mut first_child) = (0, 0);
        // Each turn makes one level from the `count` items or nodes below it.
        while count > usize::from(self.height > 0) {
            let (nodes, first_node) = (count.div_ceil(WIDTH), self.nodes.len());
            let mut place = 0;
            for made in 0..nodes {
                hooks::step();
                // The last node to be made is the root.
                self.root = self.add_node(self.height as u8);
                // The entries are shared out evenly, so that the last node is not nearly empty.
                for _ in 0..count / nodes + usize::from(made < count % nodes) {
                    let entry = match order {
                        // The level below was made in order, so its nodes have successive numbers.
                        _ if self.height > 0 => {
                            let child = (first_child + place) as u32;
                            self.node(child).summary(child)
                        }
                        Some(order) => {
                            let ahead = order.get(place + WIDTH).map_or(0, |pair| pair.1);
                            prefetch(&self.records, ahead as usize);
                            let (key, item) = order[place];
                            self.record(item).entry(item, key)
                        }
                        // Without an order, the next record that is present goes in.
                        None => {
                            while self.record(next_item).leaf == NONE {
                                next_item += 1;
                            }
                            let record = self.record(next_item);
                            next_item += 1;
                            record.entry(next_item - 1, self.classes.key(record.sides))
                        }
                    };
                    self.attach(self.root, &entry);
                    place += 1;
                }
            }
            (count, first_child, self.height) = (nodes, first_node, self.height + 1);
        }
    }
}
