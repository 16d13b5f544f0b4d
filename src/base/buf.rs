//! The library's only containers. Each call that may grow one returns an error instead of aborting.
#![allow(clippy::disallowed_types, reason = "this is the fallible wrapper round Vec")]

use std::ops::{Deref, DerefMut};

use super::budget;

/// Why a buffer could not grow. Small, so that `push(..)?` is cheap in a hot loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoRoom {
    OutOfMemory,
    OverBudget,
    /// A size or an offset does not fit its integer type.
    TooLarge,
}

/// A growable array that reads as a slice.
#[derive(Debug)]
pub(crate) struct Buf<T>(Vec<T>);

impl<T> Buf<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn with_capacity(capacity: usize) -> Result<Self, NoRoom> {
        let mut buf = Self::new();
        buf.grow_to(capacity)?;
        Ok(buf)
    }

    pub fn collect(items: impl IntoIterator<Item = T>) -> Result<Self, NoRoom> {
        let items = items.into_iter();
        let mut buf = Self::with_capacity(items.size_hint().0)?;
        buf.extend(items)?;
        Ok(buf)
    }

    /// Makes room for `more` items, at least doubling if it has to grow.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<(), NoRoom> {
        if more <= self.0.capacity() - self.0.len() {
            return Ok(());
        }
        self.grow_to(self.0.len().saturating_add(more).max(2 * self.0.capacity()).max(4))
    }

    #[cold]
    fn grow_to(&mut self, capacity: usize) -> Result<(), NoRoom> {
        let bytes =
            capacity.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
        let added = bytes.ok_or(NoRoom::TooLarge)? - self.memory();
        budget::charge(added)?;
        self.0.try_reserve_exact(capacity - self.0.len()).map_err(|_| {
            budget::refund(added);
            NoRoom::OutOfMemory
        })
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), NoRoom> {
        self.reserve(1)?;
        self.0.push(item);
        Ok(())
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<(), NoRoom> {
        let mut items = items.into_iter();
        let (least, most) = items.size_hint();
        self.reserve(least)?;
        if most == Some(least) {
            self.0.extend(items);
            return Ok(());
        }
        items.try_for_each(|item| self.push(item))
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    /// Drops each item that is `same` as the one kept before it, which is the second argument.
    pub fn dedup_by(&mut self, same: impl FnMut(&mut T, &mut T) -> bool) {
        self.0.dedup_by(same);
    }

    /// Gives back spare capacity. It copies, because `Vec::shrink_to_fit` aborts on failure.
    pub fn shrink(&mut self) -> Result<(), NoRoom> {
        if self.0.len() < self.0.capacity() {
            let mut exact = Self::with_capacity(self.0.len())?;
            exact.0.append(&mut self.0);
            *self = exact;
        }
        Ok(())
    }

    /// [`Self::shrink`], unless so little is spare that the copy is not worth it.
    pub fn trim(&mut self) -> Result<(), NoRoom> {
        let spare = self.0.capacity() - self.0.len();
        if spare * size_of::<T>() <= 64 || spare <= self.0.len() / 16 {
            Ok(())
        } else {
            self.shrink()
        }
    }

    /// The bytes held, not counting what the items themselves own.
    pub fn memory(&self) -> usize {
        self.0.capacity() * size_of::<T>()
    }
}

impl<T: Clone> Buf<T> {
    pub fn filled(item: T, len: usize) -> Result<Self, NoRoom> {
        let mut buf = Self::with_capacity(len)?;
        buf.0.resize(len, item);
        Ok(buf)
    }

    pub fn from_slice(items: &[T]) -> Result<Self, NoRoom> {
        let mut buf = Self::with_capacity(items.len())?;
        buf.0.extend_from_slice(items);
        Ok(buf)
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) -> Result<(), NoRoom> {
        self.reserve(items.len())?;
        self.0.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    pub fn resize(&mut self, len: usize, item: T) -> Result<(), NoRoom> {
        self.reserve(len.saturating_sub(self.0.len()))?;
        self.0.resize(len, item);
        Ok(())
    }
}

impl<T> Drop for Buf<T> {
    fn drop(&mut self) {
        budget::refund(self.memory());
    }
}

impl<T> Default for Buf<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for Buf<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Buf<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<'a, T> IntoIterator for &'a Buf<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

/// One value on the heap, which keeps a rarely used part out of a small handle.
#[derive(Debug)]
pub(crate) struct Boxed<T>(Buf<T>);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Result<Self, NoRoom> {
        Buf::collect([value]).map(Self)
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0[0]
    }
}
