//! Indexing that costs less code than a slice's does.
//!
//! Each check on a slice has a failure path and a record of its line, about 80 bytes in all. The checks
//! of a function that indexes these containers share one path. Debug builds still name the line.

use std::ops::{Index, IndexMut};
use std::slice::SliceIndex;

use super::{Array, Buf};

#[cold]
#[inline(never)]
#[cfg_attr(debug_assertions, track_caller)]
fn out_of_range() -> ! {
    panic!("an index is out of range")
}

impl<T, I: SliceIndex<[T]>> Index<I> for Buf<T> {
    type Output = I::Output;

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn index(&self, index: I) -> &I::Output {
        let Some(found) = self.get(index) else { out_of_range() };
        found
    }
}

impl<T, I: SliceIndex<[T]>> IndexMut<I> for Buf<T> {
    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        let Some(found) = self.get_mut(index) else { out_of_range() };
        found
    }
}

impl<T: Copy, I: SliceIndex<[T]>> Index<I> for Array<T> {
    type Output = I::Output;

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn index(&self, index: I) -> &I::Output {
        let Some(found) = self.get(index) else { out_of_range() };
        found
    }
}
