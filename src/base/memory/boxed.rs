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
