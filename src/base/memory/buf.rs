//! The growable array that builds work in.

use std::alloc::Layout;
use std::fmt;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use super::{Array, NoRoom, allocator};

/// A block of items whose type is not known, so that all buffers share one copy of this code.
#[derive(Clone, Copy)]
pub(super) struct RawBlock {
    /// Aligned for the items, and dangling while the capacity is 0.
    pub start: NonNull<u8>,
    pub capacity: usize,
}

/// An item's size times 256, plus the logarithm of its alignment. It travels in one register.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct ItemLayout(u32);

impl ItemLayout {
    #[inline(always)]
    const fn new(item: Layout) -> Self {
        assert!(item.size() > 0 && item.size() < 1 << 24);
        Self((item.size() as u32) << 8 | item.align().trailing_zeros())
    }

    fn size(self) -> usize {
        self.0 as usize >> 8
    }

    fn align(self) -> usize {
        1 << (self.0 & 0xff)
    }

    /// `capacity` must be that of a block, for which `set_capacity` has checked this very layout.
    unsafe fn array(self, capacity: usize) -> Layout {
        // SAFETY: the caller's promise.
        unsafe { Layout::from_size_align_unchecked(capacity * self.size(), self.align()) }
    }
}

// The functions that are not inlined are `extern "C"` to tell the compiler that they never unwind.
// Otherwise every growth and every drop would come with code to drop all the other live buffers.
#[allow(improper_ctypes_definitions, reason = "only Rust calls these")]
impl RawBlock {
    /// Gives the block room for exactly `capacity` items, and keeps those that fit.
    ///
    /// # Safety
    /// `item` must be the layout of the block's items.
    #[inline(never)]
    unsafe extern "C" fn set_capacity(
        &mut self,
        item: ItemLayout,
        capacity: usize,
    ) -> Result<(), NoRoom> {
        let bytes = capacity.checked_mul(item.size()).ok_or(NoRoom::TooLarge)?;
        let layout = Layout::from_size_align(bytes, item.align()).or(Err(NoRoom::TooLarge))?;
        // SAFETY: a block with a capacity came from the allocator with that capacity's layout.
        self.start = unsafe {
            match (self.capacity, capacity) {
                (_, 0) => {
                    Self::free(self.start, self.capacity, item);
                    NonNull::new_unchecked(std::ptr::without_provenance_mut(item.align()))
                }
                (0, _) => allocator::allocate(layout)?,
                _ => allocator::reallocate(self.start, item.array(self.capacity), bytes)?,
            }
        };
        self.capacity = capacity;
        Ok(())
    }

    /// Makes room for `more` items after `len`, at least doubling. `item` is as above.
    #[cold]
    #[inline(never)]
    unsafe extern "C" fn grow(
        &mut self,
        item: ItemLayout,
        len: usize,
        more: usize,
    ) -> Result<(), NoRoom> {
        // SAFETY: the caller's promise.
        unsafe { self.set_capacity(item, len.saturating_add(more).max(2 * self.capacity).max(4)) }
    }

    /// Cuts the block down to its `len` items, unless little is spare. `item` is as above.
    #[inline(never)]
    unsafe extern "C" fn trim(&mut self, item: ItemLayout, len: usize) -> Result<(), NoRoom> {
        let spare = self.capacity - len;
        if spare * item.size() <= 64 || spare <= len / 16 {
            return Ok(());
        }
        // SAFETY: the caller's promise, and all the items still fit.
        unsafe { self.set_capacity(item, len) }
    }

    /// Frees the block, if there is one. `item` is as above, and the block must not be used again.
    #[inline(always)]
    pub unsafe fn release(self, item: Layout) {
        // SAFETY: the caller's promise.
        unsafe { Self::free(self.start, self.capacity, ItemLayout::new(item)) }
    }

    /// [`Self::release`], with the block's fields in registers.
    #[inline(never)]
    unsafe extern "C" fn free(start: NonNull<u8>, capacity: usize, item: ItemLayout) {
        if capacity > 0 {
            // SAFETY: the block came from the allocator with this layout.
            unsafe { allocator::deallocate(start, item.array(capacity)) };
        }
    }
}

/// A growable array that reads as a slice. What a handle keeps becomes an [`Array`].
pub(crate) struct Buf<T> {
    block: RawBlock,
    /// The items before this one are initialised.
    len: usize,
    items: PhantomData<T>,
}

// SAFETY: a buffer owns its items, as a `Vec` does.
unsafe impl<T: Send> Send for Buf<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Buf<T> {}

impl<T> Buf<T> {
    const ITEM: ItemLayout = ItemLayout::new(Layout::new::<T>());

    pub const fn new() -> Self {
        let block = RawBlock { start: NonNull::<T>::dangling().cast(), capacity: 0 };
        Self { block, len: 0, items: PhantomData }
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self, NoRoom> {
        let mut buf = Self::new();
        // SAFETY: `ITEM` is the layout of the block's items.
        unsafe { buf.block.set_capacity(Self::ITEM, capacity)? };
        Ok(buf)
    }

    #[inline]
    pub fn collect(items: impl IntoIterator<Item = T>) -> Result<Self, NoRoom> {
        let items = items.into_iter();
        let mut buf = Self::with_capacity(items.size_hint().0)?;
        buf.extend(items)?;
        Ok(buf)
    }

    #[inline]
    fn start(&self) -> *mut T {
        self.block.start.as_ptr().cast()
    }

    /// Makes room for `more` items, at least doubling if it has to grow.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<(), NoRoom> {
        if more <= self.block.capacity - self.len {
            return Ok(());
        }
        // SAFETY: `ITEM` is the layout of the block's items.
        unsafe { self.block.grow(Self::ITEM, self.len, more) }
    }

    /// Reserves `more` places after the items, and lends them out.
    #[inline]
    fn spare(&mut self, more: usize) -> Result<&mut [MaybeUninit<T>], NoRoom> {
        self.reserve(more)?;
        // SAFETY: the block has that many places past the items, and nothing else refers to them.
        Ok(unsafe { std::slice::from_raw_parts_mut(self.start().add(self.len).cast(), more) })
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), NoRoom> {
        self.spare(1)?[0].write(item);
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<(), NoRoom> {
        let mut items = items.into_iter();
        let (least, most) = items.size_hint();
        let places = self.spare(least)?;
        if most != Some(least) {
            return items.try_for_each(|item| self.push(item));
        }
        // With the length known, the loop has no check for room and can be vectorised.
        self.len += places.iter_mut().zip(items).fold(0, |written, (place, item)| {
            place.write(item);
            written + 1
        });
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: that item was initialised, and is no longer counted.
        Some(unsafe { self.start().add(self.len).read() })
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if let Some(dropped) = self.get_mut(len..) {
            let dropped: *mut [T] = dropped;
            self.len = len;
            // SAFETY: those items were initialised, and are no longer counted.
            unsafe { dropped.drop_in_place() };
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Gives back the spare capacity.
    pub fn shrink(&mut self) -> Result<(), NoRoom> {
        if self.len == self.block.capacity {
            return Ok(());
        }
        // SAFETY: `ITEM` is the layout of the block's items, all of which still fit.
        unsafe { self.block.set_capacity(Self::ITEM, self.len) }
    }

    /// [`Self::shrink`], unless so little is spare that the copy is not worth it.
    #[inline]
    pub fn trim(&mut self) -> Result<(), NoRoom> {
        // SAFETY: `ITEM` is the layout of the block's items, of which there are `len`.
        unsafe { self.block.trim(Self::ITEM, self.len) }
    }

    /// The bytes held, not counting what the items themselves own.
    pub fn memory(&self) -> usize {
        self.block.capacity * size_of::<T>()
    }
}

impl<T: Copy> Buf<T> {
    #[inline(never)]
    pub fn filled(item: T, len: usize) -> Result<Self, NoRoom> {
        let mut buf = Self::with_capacity(len)?;
        buf.resize(len, item)?;
        Ok(buf)
    }

    #[inline]
    pub fn from_slice(items: &[T]) -> Result<Self, NoRoom> {
        let mut buf = Self::with_capacity(items.len())?;
        buf.extend_from_slice(items)?;
        Ok(buf)
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) -> Result<(), NoRoom> {
        let places = self.spare(items.len())?.as_mut_ptr().cast::<T>();
        // SAFETY: there is a place for each item, and the spare places overlap no slice.
        unsafe { places.copy_from_nonoverlapping(items.as_ptr(), items.len()) };
        self.len += items.len();
        Ok(())
    }

    #[inline(never)]
    pub fn resize(&mut self, len: usize, item: T) -> Result<(), NoRoom> {
        self.spare(len.saturating_sub(self.len))?.fill(MaybeUninit::new(item));
        self.len = len;
        Ok(())
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len {
            self[kept] = self[index];
            kept += usize::from(keep(&self[kept]));
        }
        self.len = kept;
    }

    /// Drops each item that is `same` as the one kept before it, which is the second argument.
    pub fn dedup_by(&mut self, mut same: impl FnMut(&mut T, &mut T) -> bool) {
        let mut kept = self.len.min(1);
        for index in 1..self.len {
            let mut item = self[index];
            if !same(&mut item, &mut self[kept - 1]) {
                self[kept] = item;
                kept += 1;
            }
        }
        self.len = kept;
    }

    /// Trims the buffer and makes it read-only, for a handle to keep.
    #[inline(never)]
    pub fn freeze(mut self) -> Result<Array<T>, NoRoom> {
        self.trim()?;
        let capacity = u32::try_from(self.block.capacity).or(Err(NoRoom::TooLarge))?;
        let buf = ManuallyDrop::new(self);
        // SAFETY: the array takes over the block, whose first `len` items are initialised.
        Ok(unsafe { Array::from_raw_parts(buf.block.start.cast(), buf.len as u32, capacity) })
    }

    /// `len` items whose bytes are those at `source`, which need not be aligned.
    ///
    /// # Safety
    /// `source` must be readable for `len` valid items.
    pub(super) unsafe fn copy_unaligned(source: *const u8, len: usize) -> Result<Self, NoRoom> {
        let mut buf = Self::with_capacity(len)?;
        // SAFETY: the caller's promise, and the fresh block has room for that many.
        unsafe { buf.start().cast::<u8>().copy_from_nonoverlapping(source, len * size_of::<T>()) };
        buf.len = len;
        Ok(buf)
    }
}

impl<T> Drop for Buf<T> {
    #[inline]
    fn drop(&mut self) {
        self.clear();
        // SAFETY: the block's items are of type `T`, and the buffer ends here.
        unsafe { self.block.release(Layout::new::<T>()) };
    }
}

impl<T> Default for Buf<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Buf<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}

impl<T> Deref for Buf<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the start is aligned, and the first `len` items are initialised.
        unsafe { std::slice::from_raw_parts(self.start(), self.len) }
    }
}

impl<T> DerefMut for Buf<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the buffer is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.start(), self.len) }
    }
}

impl<'a, T> IntoIterator for &'a Buf<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::Buf;

    #[test]
    fn behaves_as_a_vec_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut buf, mut vec) = (Buf::new(), Vec::new());
        for _ in 0..5000 {
            let (item, len) = (rng.u64(..5), rng.usize(..40));
            let some = || (0..len as u64).filter(|number| number % 3 == 0);
            match rng.u8(..9) {
                0 => (buf.push(item).unwrap(), vec.push(item)).0,
                1 => assert_eq!(buf.pop(), vec.pop()),
                2 => (buf.resize(len, item).unwrap(), vec.resize(len, item)).0,
                3 => (buf.extend(0..item).unwrap(), vec.extend(0..item)).0,
                4 => (buf.extend(some()).unwrap(), vec.extend(some())).0,
                5 => (buf.retain(|&kept| kept != item), vec.retain(|&kept| kept != item)).0,
                6 => (buf.dedup_by(|a, b| a == b), vec.dedup()).0,
                7 => (buf.truncate(len), vec.truncate(len)).0,
                _ => buf.shrink().unwrap(),
            }
            assert_eq!(*buf, *vec);
        }
        assert_eq!(*buf.freeze().unwrap(), *vec);
    }

    #[test]
    fn drops_each_item_once() {
        let shared = std::rc::Rc::new(());
        let mut buf = Buf::collect(std::iter::repeat_n(shared.clone(), 9)).unwrap();
        buf.truncate(4);
        assert_eq!(std::rc::Rc::strong_count(&shared), 5);
        drop(buf);
        assert_eq!(std::rc::Rc::strong_count(&shared), 1);
    }
}
