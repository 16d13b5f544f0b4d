//! A scene's items, and the edits of them.
//!
//! The slots are the truth, and the tree follows from them. Every edit first checks its arguments,
//! then changes the tree, and writes the slots last, when nothing can fail any more. So an edit
//! that fails, or even panics, is undone by rebuilding the tree from the slots.

mod insert;
mod moves;

use super::image::Image;
use super::lines::Lines;
use super::silhouette::Silhouette;
use super::transform::{MOST_REACH, Placed};
use super::tree::{NOWHERE, Record, Sides, Tree, round_outwards};
use super::{Drawable, Figure, Hit, Item, ItemId, Transform};
use crate::base::cpu::Kernels;
use crate::base::{Buf, Error, Options, Result};
use crate::geom::{Bounds, NONE};

/// An edit of at least one item in so many works on the whole tree, and not item by item.
const BULK_SHARE: usize = 8;

/// An item. A batch of moves checks with the second cache line, and then writes the first.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Slot<S> {
    pub transform: Transform,
    /// Nothing while the slot is free.
    shape: Option<S>,
    /// Lets a pick fetch the shape's index together with its handle, and not after it.
    pub index_lines: Lines,
    /// The shape's own box, so that a move need not visit the shape.
    pub own: Bounds,
    pub half_width: f64,
    /// The caller's id; in a free slot, the next free one.
    user: u64,
    /// The upper half of its id, from 1; 0 while the slot is free.
    generation: u32,
    /// Rises with each insertion, and orders items of one z; in a free slot, its last generation.
    serial: u32,
    z: i32,
    layers: u32,
}

impl<S: Drawable> Slot<S> {
    #[inline(always)]
    pub fn image(&self) -> Image<'_> {
        let shape = self.shape.as_ref().expect("the tree holds only items that exist");
        Image { figure: shape.figure(), transform: &self.transform }
    }

    /// Greater is nearer the front.
    #[inline(always)]
    pub fn depth(&self) -> i64 {
        depth(self.z, self.serial)
    }

    /// Nothing for an item that no query can find: one with no shape to speak of, or a hidden one.
    #[inline(never)]
    pub fn placed(&self) -> Option<Placed> {
        place(&self.transform, &self.own, self.half_width, true).ok()?
    }
}

#[inline(always)]
fn depth(z: i32, serial: u32) -> i64 {
    // z comes first, and the order of insertion breaks ties.
    i64::from(z) << 32 | i64::from(serial)
}

#[inline(always)]
fn tight_sides(placed: Option<Placed>) -> Sides {
    placed.map_or(NOWHERE, |placed| round_outwards(placed.sides()))
}

/// Why an item cannot be placed.
#[derive(Clone, Copy, Debug)]
enum Refusal {
    NotFinite,
    Singular,
    HalfWidth,
    TooFar,
}

impl Refusal {
    /// The error of an edit, or of one position in a batch of `count`.
    #[cold]
    #[inline(never)]
    fn error(self, position: usize, count: usize) -> Error {
        macro_rules! message {
            ($text:literal) => {
                if count > 1 { concat!("entry {} of the batch: ", $text) } else { $text }
            };
        }
        let error = match self {
            Self::NotFinite => {
                Error::argument(message!("the transform has a NaN or infinite value"))
            }
            Self::Singular => Error::argument(message!(
                "the transform is singular, nearly so, or scales by 1e100 or more either way"
            )),
            Self::HalfWidth => {
                Error::argument(message!("half_width must be finite and not negative"))
            }
            Self::TooFar => Error::limit(message!("the item would reach past 1e200")),
        };
        error.with([position])
    }
}

/// Checks a transform, and says where it puts a shape. That is nowhere if the shape is empty, or if
/// the transform is singular and `hides_singular`.
#[inline(never)]
fn place(
    transform: &Transform,
    own: &Bounds,
    half_width: f64,
    hides_singular: bool,
) -> Result<Option<Placed>, Refusal> {
    if let placed @ Some(_) = place_ordinary(transform, own, half_width) {
        return Ok(placed);
    }
    let is_empty = own.min.x > own.max.x;
    // The item is nowhere. That is allowed only for an empty shape, or for a hidden item.
    match (transform.is_finite(), transform.is_regular()) {
        (false, _) => Err(Refusal::NotFinite),
        (true, false) if !hides_singular => Err(Refusal::Singular),
        (true, true) if !is_empty => Err(Refusal::TooFar),
        _ => Ok(None),
    }
}

/// [`place`] for an item that is somewhere. Nothing for any other, be it refused or not.
#[inline(always)]
fn place_ordinary(transform: &Transform, own: &Bounds, half_width: f64) -> Option<Placed> {
    let is_ordinary = transform.is_regular() && own.min.x <= own.max.x;
    if is_ordinary { transform.place(own, half_width) } else { None }
}

#[derive(Debug)]
pub(super) struct Items<S> {
    pub slots: Buf<Slot<S>>,
    /// One for each slot.
    pub silhouettes: Buf<Silhouette>,
    /// As long as the last slot that has had a clip needs.
    clips: Buf<Option<S>>,
    pub tree: Tree,
    pub count: usize,
    /// The count when the tree was last packed for growth, or the least since.
    packed_count: usize,
    first_free: u32,
    next_serial: u32,
    hides_singular: bool,
    pub kernels: Kernels,
}

impl<S: Drawable> Items<S> {
    pub fn new(options: &Options) -> Self {
        Self {
            slots: Buf::new(),
            silhouettes: Buf::new(),
            clips: Buf::new(),
            tree: Tree::EMPTY,
            count: 0,
            packed_count: 0,
            first_free: NONE,
            next_serial: 0,
            hides_singular: options.hide_singular,
            kernels: Kernels::choose(options),
        }
    }

    #[inline(always)]
    pub fn slot(&self, index: u32) -> &Slot<S> {
        &self.slots[index as usize]
    }

    #[inline(always)]
    pub fn hit(&self, index: u32) -> Hit {
        // An id is the slot's number, under a generation that changes whenever the slot is reused.
        let slot = self.slot(index);
        Hit { item: ItemId(u64::from(slot.generation) << 32 | u64::from(index)), user: slot.user }
    }

    #[inline(always)]
    pub fn clip(&self, index: u32) -> Option<Image<'_>> {
        let figure = self.clips.get(index as usize)?.as_ref()?.figure();
        Some(Image { figure, transform: &self.slot(index).transform })
    }

    #[inline(always)]
    fn find(&self, ItemId(id): ItemId) -> Option<u32> {
        // A free slot has generation 0, which no id has.
        let slot = self.slots.get(id as u32 as usize)?;
        (u64::from(slot.generation) == id >> 32 && id >> 32 != 0).then_some(id as u32)
    }

    #[inline(always)]
    fn index_of(&self, id: ItemId) -> Result<u32> {
        #[cold]
        #[inline(never)]
        fn stale<T>(ItemId(id): ItemId) -> Result<T> {
            Err(Error::argument("item {} is not in the scene").with([id]))
        }
        self.find(id).map_or_else(|| stale(id), Ok)
    }

    /// Whether so many items repay work on the whole tree, which reads the free slots too.
    fn is_bulk(&self, count: usize) -> bool {
        count > 1 && count >= self.slots.len() / BULK_SHARE
    }

    pub fn get(&self, id: ItemId) -> Option<Item> {
        let &Slot { transform, half_width, user, z, layers, .. } = self.slot(self.find(id)?);
        Some(Item { transform, half_width, user, z, layers })
    }

    /// The box in the tree of an item whose half-width has not been checked yet.
    #[inline(never)]
    fn sides_of(
        &self,
        transform: &Transform,
        own: &Bounds,
        half_width: f64,
    ) -> Result<Sides, Refusal> {
        if !(half_width.is_finite() && half_width >= 0.0) {
            return Err(Refusal::HalfWidth);
        }
        place(transform, own, half_width, self.hides_singular).map(tight_sides)
    }

    /// Rebuilds the tree from the slots. This cannot fail.
    #[cold]
    #[inline(never)]
    pub fn recover(&mut self) {
        // A record may have been written for a slot that the failed edit never filled.
        for index in self.tree.reserved() {
            let slot = self.slots.get(index as usize).filter(|slot| slot.generation != 0);
            let record =
                slot.map(|slot| Record::new(tight_sides(slot.placed()), slot.depth(), slot.layers));
            self.tree.stage(index, record);
        }
        self.tree.recover();
    }

    /// Gives back the item's shape and its clip.
    pub fn remove(&mut self, id: ItemId) -> Result<[Option<S>; 2]> {
        let index = self.index_of(id)?;
        self.tree.remove(index);
        self.count -= 1;
        // A scene that shrinks and then doubles again is packed afresh too.
        self.packed_count = self.packed_count.min(self.count);
        let slot = &mut self.slots[index as usize];
        // The free slot remembers its generation, so that its next item gets a new id.
        slot.serial = std::mem::take(&mut slot.generation);
        // A slot that has run out of ids is not used again.
        if slot.serial < u32::MAX {
            slot.user = std::mem::replace(&mut self.first_free, index).into();
        }
        Ok([slot.shape.take(), self.clips.get_mut(index as usize).and_then(Option::take)])
    }

    /// Changes an item's z, its layers, or both.
    #[inline(never)]
    pub fn restack(&mut self, id: ItemId, z: Option<i32>, layers: Option<u32>) -> Result<()> {
        let index = self.index_of(id)?;
        let slot = &mut self.slots[index as usize];
        let (z, layers) = (z.unwrap_or(slot.z), layers.unwrap_or(slot.layers));
        self.tree.restack(index, depth(z, slot.serial), layers);
        (slot.z, slot.layers) = (z, layers);
        Ok(())
    }

    /// Gives an item the box of another shape or half-width.
    #[inline(never)]
    fn resize(&mut self, index: u32, own: Bounds, half_width: f64) -> Result<()> {
        let slot = self.slot(index);
        let sides = (self.sides_of(&slot.transform, &own, half_width))
            .map_err(|refusal| refusal.error(0, 1))?;
        // The new size has been checked, and nothing from here on can fail.
        self.tree.update(index, Record::new(sides, slot.depth(), slot.layers));
        let slot = &mut self.slots[index as usize];
        (slot.own, slot.half_width) = (own, half_width);
        Ok(())
    }

    pub fn set_half_width(&mut self, id: ItemId, half_width: f64) -> Result<()> {
        let index = self.index_of(id)?;
        self.resize(index, self.slot(index).own, half_width)
    }

    /// Swaps the item's shape with the one given, whose picture and box these are.
    pub fn swap_shape(
        &mut self,
        id: ItemId,
        shape: &mut Option<S>,
        own: Bounds,
        picture: Silhouette,
    ) -> Result<()> {
        let index = self.index_of(id)?;
        let index_lines = shape.as_ref().map(|shape| shape.figure().index_lines());
        // This is the last step that can fail.
        self.resize(index, own, self.slot(index).half_width)?;
        self.slots[index as usize].index_lines = index_lines.unwrap_or_default();
        self.silhouettes[index as usize] = picture;
        std::mem::swap(&mut self.slots[index as usize].shape, shape);
        Ok(())
    }

    /// Swaps the item's clip with the one given.
    pub fn swap_clip(&mut self, id: ItemId, clip: &mut Option<S>) -> Result<()> {
        let index = self.index_of(id)? as usize;
        match clip.as_ref().map(S::figure) {
            Some(Figure::Stroke(_)) => return Err(Error::argument("a clip must be a polygon")),
            // This keeps its image finite under every transform.
            Some(figure) if figure.bounds().magnitude() >= MOST_REACH => {
                return Err(Error::limit("the clip reaches past 1e200"));
            }
            Some(_) => {
                self.clips.reserve((index + 1).saturating_sub(self.clips.len()))?;
                while self.clips.len() <= index {
                    self.clips.push(None)?;
                }
            }
            None => {}
        }
        // The old clip goes back to the caller, who drops it outside the lock.
        if let Some(own) = self.clips.get_mut(index) {
            std::mem::swap(own, clip);
        }
        Ok(())
    }

    /// The bytes held on the heap, not counting the shapes.
    pub fn memory(&self) -> usize {
        self.slots.memory() + self.silhouettes.memory() + self.clips.memory() + self.tree.memory()
    }
}

#[inline(never)]
pub(super) fn silhouette_of(figure: Figure<'_>) -> Silhouette {
    match figure {
        Figure::Fill(polygon) => Silhouette::of(polygon, &figure.bounds()),
        Figure::Stroke(_) => Silhouette::UNKNOWN,
    }
}
