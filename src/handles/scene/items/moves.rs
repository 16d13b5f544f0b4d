//! Moves, of one item or of many as one edit.

use super::super::transform::Placed;
use super::super::tree::{NOWHERE, Record, round_outwards};
use super::super::{Drawable, ItemId, Transform};
use super::{Items, Slot, place, tight_sides};
use crate::base::Result;
use crate::base::cpu::prefetch;

/// Once an item has moved by itself, its box in the tree is wider by this share of its size, so
/// that further small moves leave the tree alone.
const SLACK: f64 = 0.0625;
/// How many items ahead a batch of moves starts to fetch.
const AHEAD: usize = 24;

impl<S: Drawable> Items<S> {
    /// Checks one move of a batch of `count`, and says where it puts the item.
    #[inline(always)]
    fn check_move(
        &self,
        id: ItemId,
        transform: &Transform,
        [position, count]: [usize; 2],
    ) -> Result<(u32, Option<Placed>)> {
        let index = self.index_of(id)?;
        let Slot { own, half_width, .. } = self.slot(index);
        match place(transform, own, *half_width, self.hides_singular) {
            Ok(placed) => Ok((index, placed)),
            Err(refusal) => Err(refusal.error(position, count)),
        }
    }

    /// Gives an item a box in the tree that suits its new place, unless it has one.
    #[inline(always)]
    fn follow(&mut self, index: u32, placed: Option<Placed>) {
        let Record { sides: old, depth, layers, .. } = *self.tree.record(index);
        let mut sides = NOWHERE;
        if let Some(placed) = placed {
            // A box with much more room than the slack would turn up for queries that are far off.
            let (tight, loosest) =
                (round_outwards(placed.sides()), round_outwards(placed.sides_with_slack(1.0)));
            if (0..4).fold(true, |all, side| {
                all & (old[side] <= tight[side]) & (loosest[side] <= old[side])
            }) {
                return;
            }
            sides = round_outwards(placed.sides_with_slack(SLACK));
        }
        self.tree.update(index, Record::new(sides, depth, layers));
    }

    #[inline]
    pub fn move_item(&mut self, id: ItemId, transform: &Transform) -> Result<()> {
        self.tree.prefetch_record(id.0 as u32);
        let (index, placed) = self.check_move(id, transform, [0, 1])?;
        self.follow(index, placed);
        self.slots[index as usize].transform = *transform;
        Ok(())
    }

    /// The slices have one length. An item that is named twice gets the later transform.
    pub fn move_batch(&mut self, ids: &[ItemId], transforms: &[Transform]) -> Result<()> {
        let (count, mut checked) = (ids.len(), 0);
        let is_bulk = self.is_bulk(count);
        let ahead = |position: usize| ids.get(position + AHEAD).map_or(0, |id| id.0 as u32);
        // Step 1: check every move. A bulk move notes the new boxes as it goes.
        let outcome: Result<()> = self.kernels.vectorised(
            #[inline(always)]
            || {
                for (position, (&id, transform)) in ids.iter().zip(transforms).enumerate() {
                    self.slots
                        .get(ahead(position) as usize)
                        .inspect(|slot| prefetch(std::slice::from_ref(&slot.own), 0));
                    self.tree.prefetch_record(ahead(position));
                    let (index, placed) = self.check_move(id, transform, [position, count])?;
                    if is_bulk {
                        self.tree.stage_sides(index, tight_sides(placed));
                    }
                    checked = position + 1;
                }
                Ok(())
            },
        );
        if outcome.is_err() && is_bulk {
            for index in ids[..checked].iter().map(|id| id.0 as u32) {
                self.tree.stage_sides(index, tight_sides(self.slot(index).placed()));
            }
        }
        outcome?;
        // Step 2: change the tree.
        if is_bulk {
            self.tree.refit();
        } else {
            for (&id, transform) in ids.iter().zip(transforms) {
                let (index, placed) = self.check_move(id, transform, [0, 1])?;
                self.follow(index, placed);
            }
        }
        // Step 3: write the slots.
        for (position, (id, transform)) in ids.iter().zip(transforms).enumerate() {
            prefetch(&self.slots, ahead(position) as usize);
            self.slots[id.0 as u32 as usize].transform = *transform;
        }
        Ok(())
    }
}
