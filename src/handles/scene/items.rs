//! A scene's items, and the edits of them.
//!
//! The slots are the truth, and the tree follows from them. Every edit first checks its arguments,
//! then changes the tree, and writes the slots last, when nothing can fail any more. So an edit
//! that fails, or even panics, is undone by rebuilding the tree from the slots.

use super::image::Image;
use super::silhouette::Silhouette;
use super::transform::{MOST_REACH, Placed};
use super::tree::{NOWHERE, Record, Sides, Tree, round_outwards};
use super::{Drawable, Figure, Hit, Item, ItemId, Transform};
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Buf, Error, Options, Result, check_count, radix_sort};
use crate::geom::{Bounds, NONE};
use crate::handles::polygon::Polygon;

/// Once an item has moved by itself, its box in the tree is wider by this share of its size, so
/// that further small moves leave the tree alone.
const SLACK: f64 = 0.0625;
/// An edit of at least one item in so many works on the whole tree, and not item by item.
const BULK_SHARE: usize = 8;
/// A scene that has doubled to at least this many items is packed afresh.
const LEAST_PACKED: usize = 256;
/// How many items ahead a batch of moves starts to fetch.
const AHEAD: usize = 12;

/// An item. A batch of moves checks with the second cache line, and then writes the first.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Slot<S> {
    pub transform: Transform,
    /// Nothing while the slot is free.
    shape: Option<S>,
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
    pub fn placed(&self) -> Option<Placed> {
        place(&self.transform, &self.own, self.half_width, true).ok()?
    }
}

#[inline(always)]
fn depth(z: i32, serial: u32) -> i64 {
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
#[inline(always)]
fn place(
    transform: &Transform,
    own: &Bounds,
    half_width: f64,
    hides_singular: bool,
) -> Result<Option<Placed>, Refusal> {
    let is_empty = own.min.x > own.max.x;
    if transform.is_regular()
        && !is_empty
        && let Some(placed) = transform.place(own, half_width)
    {
        return Ok(Some(placed));
    }
    match (transform.is_finite(), transform.is_regular()) {
        (false, _) => Err(Refusal::NotFinite),
        (true, false) if !hides_singular => Err(Refusal::Singular),
        (true, true) if !is_empty => Err(Refusal::TooFar),
        _ => Ok(None),
    }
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
        let slot = self.slot(index);
        Hit { item: ItemId(u64::from(slot.generation) << 32 | u64::from(index)), user: slot.user }
    }

    #[inline(always)]
    pub fn clip(&self, index: u32) -> Option<Image<'_>> {
        let figure = self.clips.get(index as usize)?.as_ref()?.figure();
        Some(Image { figure, transform: &self.slot(index).transform })
    }

    #[inline(always)]
    fn index_of(&self, ItemId(id): ItemId) -> Result<u32> {
        match self.slots.get(id as u32 as usize) {
            Some(slot) if u64::from(slot.generation) == id >> 32 && id >> 32 != 0 => Ok(id as u32),
            _ => Err(Error::argument("item {} is not in the scene").with([id])),
        }
    }

    pub fn get(&self, id: ItemId) -> Option<Item> {
        let &Slot { transform, half_width, user, z, layers, .. } =
            self.slot(self.index_of(id).ok()?);
        Some(Item { transform, half_width, user, z, layers })
    }

    /// The box in the tree of an item whose half-width has not been checked yet.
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
    pub fn recover(&mut self) {
        for index in self.tree.reserved() {
            let slot = self.slots.get(index as usize).filter(|slot| slot.generation != 0);
            let record =
                slot.map(|slot| Record::new(tight_sides(slot.placed()), slot.depth(), slot.layers));
            self.tree.stage(index, record);
        }
        self.tree.recover();
    }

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
        if self.next_serial.checked_add(count as u32).is_none() {
            self.renumber()?;
        }
        // Step 2: check each item and enter it, or leave many to be packed together.
        let is_bulk = count > 1 && count >= self.count / BULK_SHARE;
        let mut entered = 0;
        let mut outcome = self.enter(count, describe, is_bulk, &mut entered);
        if is_bulk && outcome.is_ok() {
            outcome = self.tree.repack().map_err(Error::from);
        }
        if outcome.is_err() && entered > 0 {
            self.recover();
        }
        outcome?;
        // Step 3: packing makes a better tree than insertions do, and is cheap at each doubling.
        let total = self.count + count;
        if is_bulk || total >= LEAST_PACKED.max(2 * self.packed_count) {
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
    pub fn commit(&mut self, shape: S, item: Item) -> ItemId {
        let Item { transform, half_width, user, z, layers } = item;
        let (own, serial) = (shape.figure().bounds(), self.next_serial);
        let shape = Some(shape);
        let slot =
            Slot { transform, shape, own, half_width, user, generation: 1, serial, z, layers };
        let mut index = self.first_free;
        if let Some(free) = self.slots.get_mut(index as usize) {
            self.first_free = free.user as u32;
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
        let mut order = Buf::collect(live.map(|(index, slot)| (u64::from(slot.serial), index)))?;
        radix_sort(&mut order)?;
        for (serial, &(_, index)) in (0..).zip(&order) {
            self.slots[index as usize].serial = serial;
        }
        self.next_serial = order.len() as u32;
        self.recover();
        Ok(())
    }

    /// Gives back the item's shape and its clip.
    pub fn remove(&mut self, id: ItemId) -> Result<[Option<S>; 2]> {
        let index = self.index_of(id)?;
        self.tree.remove(index);
        self.count -= 1;
        self.packed_count = self.packed_count.min(self.count);
        let slot = &mut self.slots[index as usize];
        slot.serial = std::mem::take(&mut slot.generation);
        // A slot that has run out of ids is not used again.
        if slot.serial < u32::MAX {
            slot.user = std::mem::replace(&mut self.first_free, index).into();
        }
        Ok([slot.shape.take(), self.clips.get_mut(index as usize).and_then(Option::take)])
    }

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
        let is_bulk = count > 1 && count >= self.count / BULK_SHARE;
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

    /// Changes an item's z, its layers, or both.
    pub fn restack(&mut self, id: ItemId, z: Option<i32>, layers: Option<u32>) -> Result<()> {
        let index = self.index_of(id)?;
        let slot = &mut self.slots[index as usize];
        let (z, layers) = (z.unwrap_or(slot.z), layers.unwrap_or(slot.layers));
        let sides = self.tree.record(index).sides;
        self.tree.update(index, Record::new(sides, depth(z, slot.serial), layers));
        (slot.z, slot.layers) = (z, layers);
        Ok(())
    }

    /// Gives an item the box of another shape or half-width.
    fn resize(&mut self, index: u32, own: Bounds, half_width: f64) -> Result<()> {
        let slot = self.slot(index);
        let sides = (self.sides_of(&slot.transform, &own, half_width))
            .map_err(|refusal| refusal.error(0, 1))?;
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
        self.resize(index, own, self.slot(index).half_width)?;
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
            Some(_) => self.clips.extend((self.clips.len()..index + 1).map(|_| None))?,
            None => {}
        }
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

pub(super) fn silhouette_of(figure: Figure<'_>) -> Silhouette {
    match figure {
        Figure::Fill(polygon) => Silhouette::of(polygon, &figure.bounds()),
        Figure::Stroke(_) => Silhouette::UNKNOWN,
    }
}

#[test]
fn renumbering_keeps_the_order_of_insertion() {
    use crate::geom::Point;
    let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
    let polygon = Polygon::new(&corners, None, &Options::default()).unwrap();
    let scene = super::Scene::new(&Options::default()).unwrap();
    scene.items.write().next_serial = u32::MAX - 20;
    let insert = |user| scene.insert(&polygon, Item { user, ..Item::default() }).unwrap();
    // The later items take the earlier slots.
    let spares: Vec<_> = (0..10).map(insert).collect();
    spares.into_iter().for_each(|id| scene.remove(id).unwrap());
    (0..30).for_each(|user| _ = insert(user));
    let mut hits = [Hit::default(); 30];
    assert_eq!(scene.hits(corners[0], super::Pick::POINT, &mut hits), 30);
    assert!(hits.iter().map(|hit| hit.user).eq((0..30).rev()));
    assert_eq!(scene.topmost(corners[0], super::Pick::POINT), Some(hits[0]));
    assert_eq!(scene.items.read().next_serial, 30);
}
