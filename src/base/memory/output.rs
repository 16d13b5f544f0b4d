//! The caller's room for a list, which a C caller need not have initialised.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// Fills from the front, and reads as a slice of only what has been written.
pub(crate) struct Output<'a, T> {
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    room: PhantomData<&'a mut [T]>,
}

impl<T: Copy> Output<'_, T> {
    /// NULL has no room.
    ///
    /// # Safety
    /// `start` must be NULL, or aligned and writable for `capacity` items while the output lives.
    #[inline]
    pub unsafe fn from_raw(start: *mut T, capacity: usize) -> Self {
        let (start, capacity) = match NonNull::new(start) {
            Some(start) => (start, capacity.min(isize::MAX as usize / size_of::<T>())),
            None => (NonNull::dangling(), 0),
        };
        Self { start, len: 0, capacity, room: PhantomData }
    }

    /// The same room from its start, for an attempt that may be abandoned.
    pub fn reborrow(&mut self) -> Output<'_, T> {
        Output { len: 0, room: PhantomData, ..*self }
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Appends the item if it fits, and says whether it did.
    #[inline]
    pub fn push(&mut self, item: T) -> bool {
        let fits = self.len < self.capacity;
        if fits {
            // SAFETY: that place is within the capacity.
            unsafe { self.start.add(self.len).write(item) };
            self.len += 1;
        }
        fits
    }

    /// Appends as many of the items as fit.
    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        let fitting = items.len().min(self.capacity - self.len);
        // SAFETY: those places are within the capacity, and no slice overlaps them.
        unsafe {
            self.start.add(self.len).as_ptr().copy_from_nonoverlapping(items.as_ptr(), fitting)
        };
        self.len += fitting;
    }
}

impl<'a, T> From<&'a mut [T]> for Output<'a, T> {
    #[inline]
    fn from(room: &'a mut [T]) -> Self {
        Self { capacity: room.len(), start: NonNull::from(room).cast(), len: 0, room: PhantomData }
    }
}

impl<T> Deref for Output<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` places have been written.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Output<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the output is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}
