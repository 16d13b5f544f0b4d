//! A scene's items and their tree. An edit either succeeds or changes nothing.

use super::node::{Entry, sides_round, window};
use super::tree::Tree;
use super::{Drawable, Hit, Item, ItemId, Pick, Transform};
use crate::base::cpu::prefetch_value;
use crate::base::{Buf, Error, Output, Result, Shortlist, check_count};
use crate::geom::{Bounds, NONE, Point};

/// An item's box in the tree is wider by this share of its size, so that small moves fit in it.
const SLACK: f64 = 0.0625;
/// How many candidates are gathered, to be tested from the top down.
const CANDIDATES: usize = 16;

#[derive(Debug)]
#[repr(align(64))]
struct Slot<S> {
    /// Nothing while the slot is free.
    shape: Option<S>,
    item: Item,
    /// The shape's own box, so that a move need not visit the shape.
    own_bounds: Bounds,
    /// The item's box in the tree.
    sides: [f32; 4],
    /// When it was inserted; in a free slot, the next one.
    serial: u64,
    /// The upper half of its id, from 1.
    generation: u32,
}

#[derive(Debug)]
pub(super) struct Items<S> {
    slots: Buf<Slot<S>>,
    tree: Tree,
    free: u32,
    inserted: u64,
    pub count: usize,
}

impl<S: Drawable> Items<S> {
    pub const EMPTY: Self =
        Self { slots: Buf::new(), tree: Tree::EMPTY, free: NONE, inserted: 0, count: 0 };

    pub fn insert(&mut self, shape: S, item: Item) -> Result<ItemId> {
        item.transform.check()?;
        if !(item.half_width >= 0.0 && item.half_width.is_finite()) {
            return Err(Error::argument("half_width must be finite and not negative"));
        }
        let own_bounds = shape.figure().bounds();
        let [_, reach] = item.transform.place(&own_bounds, item.half_width)?;
        let index = if self.free == NONE { self.slots.len() as u32 } else { self.free };
        check_count(index as usize + 1)?;
        self.tree.reserve(index)?;
        let entry = Entry::new(&with_slack(reach), item.z, index);
        let (sides, serial) = (entry.sides, self.inserted);
        let slot = Slot { shape: Some(shape), item, own_bounds, sides, serial, generation: 1 };
        match self.slots.get_mut(index as usize) {
            None => self.slots.push(slot)?,
            Some(unused) => {
                self.free = unused.serial as u32;
                *unused = Slot { generation: unused.generation + 1, ..slot };
            }
        }
        self.tree.insert(entry);
        (self.inserted, self.count) = (serial + 1, self.count + 1);
        Ok(self.hit(index).item)
    }

    #[inline]
    fn index_of(&self, ItemId(id): ItemId) -> Result<u32> {
        match self.slots.get(id as u32 as usize) {
            Some(slot) if slot.shape.is_some() && u64::from(slot.generation) == id >> 32 => {
                Ok(id as u32)
            }
            _ => Err(Error::argument("item {} is not in the scene").with([id])),
        }
    }

    pub fn remove(&mut self, id: ItemId) -> Result<Option<S>> {
        let index = self.index_of(id)?;
        self.tree.remove(index);
        self.count -= 1;
        let slot = &mut self.slots[index as usize];
        // A slot that has run out of ids is not used again.
        if slot.generation < u32::MAX {
            slot.serial = std::mem::replace(&mut self.free, index).into();
        }
        Ok(slot.shape.take())
    }

    /// Moves an item if that leaves the tree as it is. Otherwise gives its index and its new reach.
    #[inline]
    pub fn nudge(&mut self, id: ItemId, transform: &Transform) -> Result<Option<(u32, Bounds)>> {
        let index = self.index_of(id)?;
        transform.check()?;
        let slot = &mut self.slots[index as usize];
        let [_, reach] = transform.place(&slot.own_bounds, slot.item.half_width)?;
        let sides = sides_round(&reach);
        // A box with much more room than the slack would turn up for queries that are far off.
        let size = -(sides[0] + sides[2]).min(sides[1] + sides[3]);
        let fits = |side: usize| {
            (slot.sides[side] <= sides[side]) & (sides[side] - slot.sides[side] <= size)
        };
        if (0..4).fold(true, |all, side| all & fits(side)) {
            slot.item.transform = *transform;
            return Ok(None);
        }
        Ok(Some((index, reach)))
    }

    /// The rest of a move that [`Self::nudge`] could not make.
    pub fn relocate(&mut self, index: u32, transform: &Transform, reach: Bounds) -> Result<()> {
        self.tree.reserve(index)?;
        let slot = &mut self.slots[index as usize];
        let entry = Entry::new(&with_slack(reach), slot.item.z, index);
        (slot.item.transform, slot.sides) = (*transform, entry.sides);
        self.tree.update(entry);
        Ok(())
    }

    pub fn reorder(&mut self, id: ItemId, z: i32) -> Result<()> {
        let index = self.index_of(id)?;
        self.slots[index as usize].item.z = z;
        self.tree.update(Entry { z, ..self.tree.entry(index) });
        Ok(())
    }

    pub fn set_layers(&mut self, id: ItemId, layers: u32) -> Result<()> {
        let index = self.index_of(id)?;
        self.slots[index as usize].item.layers = layers;
        Ok(())
    }

    fn hit(&self, index: u32) -> Hit {
        let slot = &self.slots[index as usize];
        Hit {
            item: ItemId(u64::from(slot.generation) << 32 | u64::from(index)),
            user: slot.item.user,
        }
    }

    /// Greater is nearer the front.
    #[inline(always)]
    fn depth(&self, index: u32) -> (i32, u64) {
        (self.slots[index as usize].item.z, self.slots[index as usize].serial)
    }

    #[inline(always)]
    fn is_hit(&self, index: u32, query: Point, pick: Pick) -> bool {
        let Slot { shape, item, .. } = &self.slots[index as usize];
        let hits =
            |shape: &S| item.transform.hits(shape.figure(), query, pick.radius + item.half_width);
        item.layers & pick.mask != 0 && shape.as_ref().is_some_and(hits)
    }

    /// The query can reach.
    #[inline(always)]
    pub fn topmost(&self, query: Point, pick: Pick) -> Option<Hit> {
        let (mut candidates, mut count, mut best) = ([0; CANDIDATES], 0, None);
        self.tree.search(
            window(&pick.window(query)),
            #[inline(always)]
            |index, z| {
                prefetch_value(&self.slots[index as usize], usize::MAX);
                candidates[count % CANDIDATES] = i64::from(z) << 32 | i64::from(index);
                count += 1;
                if count == CANDIDATES {
                    (best, count) = (self.front_hit(&mut candidates, best, query, pick), 0);
                }
                best.map_or(i32::MIN, |best| self.depth(best).0)
            },
        );
        self.front_hit(&mut candidates[..count], best, query, pick).map(|best| self.hit(best))
    }

    /// The front one of `best` and the candidates that are hit. Each is a z and then an index.
    #[inline(never)]
    fn front_hit(
        &self,
        mut candidates: &mut [i64],
        mut best: Option<u32>,
        query: Point,
        pick: Pick,
    ) -> Option<u32> {
        while let Some(top) = (0..candidates.len()).max_by_key(|&place| candidates[place]) {
            let (z, index) = ((candidates[top] >> 32) as i32, candidates[top] as u32);
            if best.is_some_and(|best| z < self.depth(best).0) {
                break;
            }
            if best.is_none_or(|best| self.depth(index) > self.depth(best))
                && self.is_hit(index, query, pick)
            {
                best = Some(index);
            }
            candidates[top] = candidates[0];
            candidates = &mut candidates[1..];
        }
        best
    }

    pub fn hits(&self, query: Point, pick: Pick, out: Output<'_, Hit>) -> usize {
        self.list(&pick.window(query), out, |index| self.is_hit(index, query, pick))
    }

    pub fn in_rectangle(&self, rectangle: &Bounds, mask: u32, out: Output<'_, Hit>) -> usize {
        self.list(rectangle, out, |index| {
            let Slot { item, own_bounds, .. } = &self.slots[index as usize];
            let placed = item.transform.place(own_bounds, item.half_width);
            item.layers & mask != 0
                && placed
                    .is_ok_and(|[bounds, _]| bounds != Bounds::EMPTY && bounds.meets(rectangle))
        })
    }

    /// Lists, front to back, the items near a rectangle that pass a test.
    fn list(&self, near: &Bounds, out: Output<'_, Hit>, passes: impl Fn(u32) -> bool) -> usize {
        let mut list = Shortlist::new(out, |hit| std::cmp::Reverse(self.depth(hit.item.0 as u32)));
        self.tree.search(window(near), |index, _| {
            if passes(index) {
                list.offer(self.hit(index));
            }
            i32::MIN
        });
        list.finish()
    }

    /// The bytes held on the heap, not counting the shapes.
    pub fn memory(&self) -> usize {
        self.slots.memory() + self.tree.memory()
    }
}

fn with_slack(reach: Bounds) -> Bounds {
    reach.widened(SLACK * (reach.max.x - reach.min.x).min(reach.max.y - reach.min.y).max(0.0))
}
