//! The frozen array that handles are made of.

use std::alloc::Layout;
use std::fmt;
use std::ops::Deref;
use std::ptr::NonNull;

use super::buf::RawBlock;
use super::{Buf, NoRoom, Plain};

/// A read-only slice that either owns its items, or points into saved bytes or its handle's own block.
/// Queries cannot tell which. Make one with [`Buf::freeze`].
pub(crate) struct Array<T: Copy> {
    start: NonNull<T>,
    len: u32,
    /// The items that the block has room for, or 0 if the array owns no block.
    capacity: u32,
}

// SAFETY: the items are owned or borrowed, and never written.
unsafe impl<T: Copy + Send + Sync> Send for Array<T> {}
// SAFETY: as above.
unsafe impl<T: Copy + Sync> Sync for Array<T> {}

impl<T: Copy> Array<T> {
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), len: 0, capacity: 0 }
    }

    /// # Safety
    /// `start` must point to `len` valid items that do not change while the array lives. Unless
    /// `capacity` is 0, it must be a buffer's block of that capacity, which the array takes over.
    pub(super) unsafe fn from_raw_parts(start: NonNull<T>, len: u32, capacity: u32) -> Self {
        Self { start, len, capacity }
    }

    /// The items where they lie.
    ///
    /// # Safety
    /// They must stay alive and unchanged for as long as the array does.
    #[inline]
    pub unsafe fn borrowing(items: &[T]) -> Self {
        debug_assert!(u32::try_from(items.len()).is_ok());
        Self { start: NonNull::from(items).cast(), len: items.len() as u32, capacity: 0 }
    }

    #[inline]
    pub fn collect(items: impl IntoIterator<Item = T>) -> Result<Self, NoRoom> {
        Buf::collect(items)?.freeze()
    }

    #[inline]
    pub fn from_slice(items: &[T]) -> Result<Self, NoRoom> {
        Buf::from_slice(items)?.freeze()
    }

    /// The bytes that the array owns.
    pub fn memory(&self) -> usize {
        self.capacity as usize * size_of::<T>()
    }
}

impl<T: Plain> Array<T> {
    /// A copy of the whole items in `bytes`, which need not be aligned.
    pub fn copy_of(bytes: &[u8]) -> Result<Self, NoRoom> {
        // SAFETY: any bytes are a valid `T`, and the slice holds this many.
        unsafe { Buf::copy_unaligned(bytes.as_ptr(), bytes.len() / size_of::<T>()) }?.freeze()
    }

    /// The whole items in `bytes`, where they lie. Nothing if they are misaligned or too many.
    ///
    /// # Safety
    /// The bytes must stay alive and unchanged for as long as the array does.
    pub unsafe fn view_of(bytes: &[u8]) -> Option<Self> {
        let start = NonNull::from(bytes).cast::<T>();
        let len = u32::try_from(bytes.len() / size_of::<T>()).ok()?;
        start.is_aligned().then_some(Self { start, len, capacity: 0 })
    }
}

impl<T: Copy> Drop for Array<T> {
    #[inline]
    fn drop(&mut self) {
        let block = RawBlock { start: self.start.cast(), capacity: self.capacity as usize };
        // SAFETY: with a capacity, this is a buffer's block of `T`, and the array ends here.
        unsafe { block.release(Layout::new::<T>()) };
    }
}

impl<T: Copy> Default for Array<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}

impl<T: Copy> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: every constructor leaves `len` valid items at an aligned start.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len as usize) }
    }
}

impl<'a, T: Copy> IntoIterator for &'a Array<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
