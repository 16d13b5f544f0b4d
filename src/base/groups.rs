//! Items gathered by a small integer key, with a stable counting sort.

use std::ops::Range;

use super::{Array, Buf, NoRoom, Plain, is_partition, stored};

#[derive(Debug)]
pub(crate) struct Groups<T> {
    /// Where each key's items start, then the item count.
    starts: Buf<u32>,
    pub items: Buf<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Keys are below `key_count`. There must be fewer than 2^32 items.
    pub fn new(
        key_count: usize,
        keyed: impl Iterator<Item = (u32, T)> + Clone,
    ) -> Result<Self, NoRoom> {
        // Shifted by one, so that filling a group moves its cursor to where the next one starts.
        let mut starts = Buf::filled(0_u32, key_count + 2)?;
        // Count each key's items, turn the counts into starts, and then put each item at its cursor.
        keyed.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        let mut items = Buf::filled(T::default(), accumulate(&mut starts))?;
        keyed.for_each(|(key, item)| {
            let cursor = &mut starts[key as usize + 1];
            items[*cursor as usize] = item;
            *cursor += 1;
        });
        starts.pop();
        Ok(Self { starts, items })
    }

    #[inline]
    pub fn span(&self, key: u32) -> Range<usize> {
        span(&self.starts, key)
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        &self.items[self.span(key)]
    }
}

impl Groups<u32> {
    /// The numbers below `count`, by their keys. All callers share this one copy of the sort.
    #[inline(never)]
    pub fn of_numbers(
        key_count: usize,
        count: usize,
        key: &dyn Fn(u32) -> u32,
    ) -> Result<Self, NoRoom> {
        Self::new(key_count, (0..count as u32).map(|number| (key(number), number)))
    }
}

/// Turns counts into running sums, and gives the last.
#[inline(never)]
fn accumulate(counts: &mut [u32]) -> usize {
    let mut sum = 0;
    for count in counts {
        sum += *count;
        *count = sum;
    }
    sum as usize
}

/// [`Groups`] as a handle keeps them.
#[derive(Debug)]
pub(crate) struct FrozenGroups<T: Copy> {
    starts: Array<u32>,
    pub items: Array<T>,
}

stored!(FrozenGroups<T: Plain> { starts, items });

impl<T: Copy> FrozenGroups<T> {
    /// Takes items that are already in order of key. `starts` ends with their count.
    pub fn from_runs(starts: Buf<u32>, items: Buf<T>) -> Result<Self, NoRoom> {
        Ok(Self { starts: starts.freeze()?, items: items.freeze()? })
    }

    pub fn key_count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn new(groups: Groups<T>) -> Result<Self, NoRoom> {
        Self::from_runs(groups.starts, groups.items)
    }

    #[inline]
    pub fn span(&self, key: u32) -> Range<usize> {
        span(&self.starts, key)
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        &self.items[self.span(key)]
    }

    /// Whether groups from saved bytes have a run of items for each of so many keys.
    pub fn is_valid(&self, key_count: usize) -> bool {
        self.starts.len() == key_count + 1 && is_partition(&self.starts, self.items.len())
    }
}

#[inline]
fn span(starts: &[u32], key: u32) -> Range<usize> {
    starts[key as usize] as usize..starts[key as usize + 1] as usize
}
