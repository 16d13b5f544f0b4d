//! Insertion, of one item or of many as one edit.

use super::super::silhouette::Silhouette;
use super::super::tree::Record;
use super::super::{Drawable, Figure, Item, ItemId};
use super::{Items, Slot, depth, silhouette_of};
use crate::base::{Buf, Error, Result, check_count, radix_sort};
use crate::geom::NONE;
use crate::handles::polygon::Polygon;

/// A scene that has doubled to at least this many items is packed afresh.
const LEAST_PACKED: usize = 256;

impl<S: Drawable> Items<S> {
    /// The first half of an insertion, which may fail. It puts `count` items into the tree, and
    /// [`Self::commit`] must follow for each of them in order.
    pub fn admit<'a>(
        &mut self,
        count: usize,
        describe: &dyn Fn(usize) -> (Figure<'a>, Item),
    ) -> Result<()> {
        // Step 1: make room. Free slots are used first, and then new ones at the end.
        let next_free =
            |&index: &u32| Some(self.slot(index).user as u32).filter(|&next| next != NONE);
        let free =
            std::iter::successors(Some(self.first_free).filter(|&first| first != NONE), next_free);
        let added = count - free.take(count).count();
        let limit = self.slots.len().saturating_add(added);
        check_count(limit)?;
        self.slots.reserve(added)?;
        self.silhouettes.resize(limit.max(self.silhouettes.len()), Silhouette::UNKNOWN)?;
        self.tree.reserve_records(limit)?;
        // Serials only rise, so they run out in the end even in a small scene.
        if self.next_serial.checked_add(count as u32).is_none() {
            self.renumber()?;
        }
        // Step 2: check each item and enter it, or leave many to be packed together.
        let is_bulk = self.is_bulk(count);
        let mut entered = 0;
        let mut outcome = self.enter(count, describe, is_bulk, &mut entered);
        if is_bulk && outcome.is_ok() {
            outcome = self.tree.repack().map_err(Error::from);
        }
        // No slot has been written yet, so rebuilding from the slots takes those items out again.
        if outcome.is_err() && entered > 0 {
            self.recover();
        }
        outcome?;
        // Step 3: packing makes a better tree than insertions do, and is cheap at each doubling.
        let total = self.count + count;
        if is_bulk || (total >= LEAST_PACKED.max(2 * self.packed_count) && self.is_bulk(total)) {
            self.packed_count = total;
            if !is_bulk {
                // Without the memory for it, the tree stays as it is.
                _ = self.tree.repack();
            }
        }
        Ok(())
    }

    fn enter<'a>(
        &mut self,
        count: usize,
        describe: &dyn Fn(usize) -> (Figure<'a>, Item),
        is_bulk: bool,
        entered: &mut usize,
    ) -> Result<()> {
        let (mut free, mut fresh) = (self.first_free, self.slots.len() as u32..);
        // The newest item, while it lives, lends its picture to the next of the same polygon.
        let mut previous = self.newest();
        for position in 0..count {
            let (figure, item) = describe(position);
            let own = figure.bounds();
            let sides = (self.sides_of(&item.transform, &own, item.half_width))
                .map_err(|refusal| refusal.error(position, count))?;
            // This takes the slots in the order in which `commit` will.
            let index = match self.slots.get(free as usize) {
                Some(slot) => std::mem::replace(&mut free, slot.user as u32),
                None => fresh.next().unwrap_or(NONE),
            };
            self.silhouettes[index as usize] = match (figure, previous) {
                (Figure::Fill(polygon), Some((same, lender))) if std::ptr::eq(polygon, same) => {
                    self.silhouettes[lender as usize]
                }
                _ => silhouette_of(figure),
            };
            if let Figure::Fill(polygon) = figure {
                previous = Some((polygon, index));
            }
            let depth = depth(item.z, self.next_serial + position as u32);
            let record = Record::new(sides, depth, item.layers);
            match is_bulk {
                true => self.tree.stage(index, Some(record)),
                false => self.tree.insert(index, record)?,
            }
            *entered += 1;
        }
        Ok(())
    }

    /// The address of the polygon in the last slot, if it shows one, and that slot.
    fn newest(&self) -> Option<(*const Polygon, u32)> {
        match self.slots.last()?.shape.as_ref()?.figure() {
            Figure::Fill(polygon) => Some((polygon, self.slots.len() as u32 - 1)),
            Figure::Stroke(_) => None,
        }
    }

    /// The second half of an insertion: writes the slot of the next item that was admitted.
    #[inline(never)]
    pub fn commit(&mut self, shape: S, item: Item) -> ItemId {
        let Item { transform, half_width, user, z, layers } = item;
        let (own, serial) = (shape.figure().bounds(), self.next_serial);
        let (index_lines, shape) = (shape.figure().index_lines(), Some(shape));
        let slot = Slot {
            transform,
            shape,
            index_lines,
            own,
            half_width,
            user,
            generation: 1,
            serial,
            z,
            layers,
        };
        // The free slots form a list through their `user` fields.
        let mut index = self.first_free;
        if let Some(free) = self.slots.get_mut(index as usize) {
            self.first_free = free.user as u32;
            // A new generation keeps the ids of the slot's earlier items stale.
            *free = Slot { generation: free.serial + 1, ..slot };
        } else {
            index = self.slots.len() as u32;
            self.slots.push(slot).expect("room was reserved");
        }
        (self.next_serial, self.count) = (serial + 1, self.count + 1);
        self.hit(index).item
    }

    /// Gives the items the lowest serials, in the same order. It runs once in about 2^32 insertions.
    #[cold]
    fn renumber(&mut self) -> Result<()> {
        let live = (0..).zip(&self.slots).filter(|(_, slot)| slot.generation != 0);
        let mut order = Buf::new();
        for (index, slot) in live {
            order.push((u64::from(slot.serial), index))?;
        }
        radix_sort(&mut order)?;
        for (serial, &(_, index)) in (0..).zip(&order) {
            self.slots[index as usize].serial = serial;
        }
        self.next_serial = order.len() as u32;
        self.recover();
        Ok(())
    }
}

#[test]
fn renumbering_keeps_the_order_of_insertion() {
    use super::super::Hit;
    use crate::base::Options;
    use crate::geom::Point;
    let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
    let polygon = Polygon::new(&corners, None, &Options::default()).unwrap();
    let scene = super::super::Scene::new(&Options::default()).unwrap();
    scene.items.write().next_serial = u32::MAX - 20;
    let insert = |user| scene.insert(&polygon, Item { user, ..Item::default() }).unwrap();
    // The later items take the earlier slots.
    let spares: Vec<_> = (0..10).map(insert).collect();
    spares.into_iter().for_each(|id| scene.remove(id).unwrap());
    (0..30).for_each(|user| _ = insert(user));
    let mut hits = [Hit::default(); 30];
    assert_eq!(scene.hits(corners[0], super::super::Pick::POINT, &mut hits), 30);
    assert!(hits.iter().map(|hit| hit.user).eq((0..30).rev()));
    assert_eq!(scene.topmost(corners[0], super::super::Pick::POINT), Some(hits[0]));
    assert_eq!(scene.items.read().next_serial, 30);
}
