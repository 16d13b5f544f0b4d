//! One value on the heap.

use std::alloc::Layout;
use std::fmt;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use super::{NoRoom, allocator};

/// A `Box` that can fail. It keeps a rarely used part out of a small handle.
pub(crate) struct Boxed<T>(NonNull<T>, PhantomData<T>);

// SAFETY: it owns its value, as a `Box` does.
unsafe impl<T: Send> Send for Boxed<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Boxed<T> {}

impl<T> Boxed<T> {
    #[inline]
    pub fn new(value: T) -> Result<Self, NoRoom> {
        const { assert!(size_of::<T>() > 0) };
        let place = allocator::allocate(Layout::new::<T>())?.cast::<T>();
        // SAFETY: `place` is fresh memory with the layout of `T`.
        unsafe { place.write(value) };
        Ok(Self(place, PhantomData))
    }

    pub fn into_raw(self) -> *mut T {
        ManuallyDrop::new(self).0.as_ptr()
    }

    /// # Safety
    /// `value` must have come from [`Self::into_raw`], and must not be used afterwards.
    pub unsafe fn from_raw(value: NonNull<T>) -> Self {
        Self(value, PhantomData)
    }
}

/// A value may share its block with a *tail* of bytes, into which its arrays point. It then costs
/// one allocation in all. Such a value is only ever held by a raw pointer.
impl<T> Boxed<T> {
    /// Gives `make` the tail, which is aligned for `T` and not initialised, and puts what it makes
    /// before that. If it makes nothing, the block is given back.
    #[inline(always)]
    pub fn with_tail(
        tail_bytes: usize,
        make: impl FnOnce(*mut u8) -> Option<T>,
    ) -> Result<Option<NonNull<T>>, NoRoom> {
        let size = size_of::<T>().saturating_add(tail_bytes);
        let layout = Layout::from_size_align(size, align_of::<T>()).or(Err(NoRoom::TooLarge))?;
        let block = Block(allocator::allocate(layout)?, layout);
        let place = block.0.cast::<T>();
        let Some(value) = make(place.as_ptr().wrapping_add(1).cast()) else { return Ok(None) };
        // SAFETY: the block starts with fresh room for a `T`.
        unsafe { place.write(value) };
        std::mem::forget(block);
        Ok(Some(place))
    }

    /// # Safety
    /// `value` must have come from [`Self::with_tail`] with that many bytes, or if they are 0, from
    /// [`Self::into_raw`]. It must not be used afterwards.
    pub unsafe fn free_with_tail(value: NonNull<T>, tail_bytes: usize) {
        // SAFETY: the caller's promise, so this is the layout that the block was allocated with.
        unsafe {
            let size = size_of::<T>() + tail_bytes;
            let _block =
                Block(value.cast(), Layout::from_size_align_unchecked(size, align_of::<T>()));
            value.drop_in_place();
        }
    }
}

/// Memory from the allocator, which goes back when this is dropped.
struct Block(NonNull<u8>, Layout);

impl Drop for Block {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the block was allocated with this layout, and its owner ends here.
        unsafe { allocator::deallocate(self.0, self.1) };
    }
}

impl<T> Drop for Boxed<T> {
    fn drop(&mut self) {
        // SAFETY: `new` allocated and initialised the value, and its owner ends here.
        unsafe {
            self.0.drop_in_place();
            allocator::deallocate(self.0.cast(), Layout::new::<T>());
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Boxed<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the value is initialised, and lives as long as its owner.
        unsafe { self.0.as_ref() }
    }
}

impl<T> DerefMut for Boxed<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`, and the owner is borrowed exclusively.
        unsafe { self.0.as_mut() }
    }
}
