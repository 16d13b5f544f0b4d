//! Moves, of one item or of many as one edit.

use super::super::transform::Placed;
use super::super::tree::{NOWHERE, Record, round_outwards};
use super::super::{Drawable, ItemId, Transform};
use super::{Items, Slot, place, place_ordinary, tight_sides};
use crate::base::Result;
use crate::base::cpu::prefetch;

/// Once an item has moved by itself, its box in the tree is wider by this share of its size, so
/// that further small moves leave the tree alone.
const SLACK: f64 = 0.0625;
/// How many items ahead a batch of moves starts to fetch.
const AHEAD: usize = 24;

impl<S: Drawable> Items<S> {
    /// Checks one move of a batch of `count` that is not ordinary. If it is allowed, it puts the item nowhere.
    #[cold]
    #[inline(never)]
    fn check_move(
        &self,
        id: ItemId,
        transform: &Transform,
        [position, count]: [usize; 2],
    ) -> Result<u32> {
        let index = self.index_of(id)?;
        let Slot { own, half_width, .. } = self.slot(index);
        match place(transform, own, *half_width, self.hides_singular) {
            Ok(_) => Ok(index),
            Err(refusal) => Err(refusal.error(position, count)),
        }
    }

    /// The item and its new place, unless the move is refused or puts it nowhere.
    #[inline(always)]
    fn ordinary_move(&self, id: ItemId, transform: &Transform) -> Option<(u32, Placed)> {
        let index = self.find(id)?;
        let Slot { own, half_width, .. } = self.slot(index);
        Some((index, place_ordinary(transform, own, *half_width)?))
    }

    /// Checks a move, and gives the item a box in the tree that suits its new place, unless it has one.
    #[inline(never)]
    fn follow(&mut self, id: ItemId, transform: &Transform) -> Result<()> {
        self.tree.prefetch_record(id.0 as u32);
        let (index, placed) = match self.ordinary_move(id, transform) {
            Some((index, placed)) => (index, Some(placed)),
            None => (self.check_move(id, transform, [0, 1])?, None),
        };
        let Record { sides: old, depth, layers, .. } = *self.tree.record(index);
        let mut sides = NOWHERE;
        if let Some(placed) = placed {
            // A box with much more room than the slack would turn up for queries that are far off.
            let (tight, loosest) =
                (round_outwards(placed.sides()), round_outwards(placed.sides_with_slack(1.0)));
            if (0..4).fold(true, |all, side| {
                all & (old[side] <= tight[side]) & (loosest[side] <= old[side])
            }) {
                return Ok(());
            }
            sides = round_outwards(placed.sides_with_slack(SLACK));
        }
        self.tree.update(index, Record::new(sides, depth, layers));
        Ok(())
    }

    #[inline]
    pub fn move_item(&mut self, id: ItemId, transform: &Transform) -> Result<()> {
        self.follow(id, transform)?;
        self.slots[id.0 as u32 as usize].transform = *transform;
        Ok(())
    }

    /// Checks moves, up to one that is refused or puts its item nowhere, and gives how many came
    /// before that. If `is_bulk`, it stages their boxes.
    #[inline(always)]
    fn check_ordinary(&mut self, ids: &[ItemId], transforms: &[Transform], is_bulk: bool) -> usize {
        self.kernels.vectorised(
            #[inline(always)]
            || {
                for (position, (&id, transform)) in ids.iter().zip(transforms).enumerate() {
                    // Ids come in any order, so each item's slot and record are fetched in advance.
                    let later = ahead(ids, position);
                    if let Some(slot) = self.slots.get(later as usize) {
                        prefetch(std::slice::from_ref(&slot.own), 0);
                    }
                    self.tree.prefetch_record(later);
                    let Some((index, placed)) = self.ordinary_move(id, transform) else {
                        return position;
                    };
                    if is_bulk {
                        self.tree.stage_sides(index, round_outwards(placed.sides()));
                    }
                }
                ids.len()
            },
        )
    }

    /// The slices have one length. An item that is named twice gets the later transform.
    pub fn move_batch(&mut self, ids: &[ItemId], transforms: &[Transform]) -> Result<()> {
        let (count, is_bulk) = (ids.len(), self.is_bulk(ids.len()));
        // Step 1: check every move. A bulk move notes the new boxes as it goes.
        let mut checked = 0;
        loop {
            checked += self.check_ordinary(&ids[checked..], &transforms[checked..], is_bulk);
            // The quick loop stopped at a move that is either refused, or hides its item.
            let Some(&id) = ids.get(checked) else { break };
            match self.check_move(id, &transforms[checked], [checked, count]) {
                Ok(index) if is_bulk => self.tree.stage_sides(index, NOWHERE),
                Ok(_) => {}
                Err(error) => {
                    // The nodes are untouched, so only the boxes that were noted need to be put back.
                    for index in
                        ids[..if is_bulk { checked } else { 0 }].iter().map(|id| id.0 as u32)
                    {
                        self.tree.stage_sides(index, tight_sides(self.slot(index).placed()));
                    }
                    return Err(error);
                }
            }
            checked += 1;
        }
        // Step 2: change the tree.
        // Every move is good, so neither of these can fail.
        if is_bulk {
            self.tree.refit();
        } else {
            for (&id, transform) in ids.iter().zip(transforms) {
                self.follow(id, transform)?;
            }
        }
        // Step 3: write the slots.
        for (position, (id, transform)) in ids.iter().zip(transforms).enumerate() {
            prefetch(&self.slots, ahead(ids, position) as usize);
            self.slots[id.0 as u32 as usize].transform = *transform;
        }
        Ok(())
    }
}

/// The slot of the move that comes `AHEAD` after this position, or else any.
#[inline(always)]
fn ahead(ids: &[ItemId], position: usize) -> u32 {
    ids.get(position + AHEAD).map_or(0, |id| id.0 as u32)
}
