//! A run of cache lines, kept only to be prefetched.

use std::ops::Range;

use crate::base::cpu::prefetch_address;

const LINE: usize = 64;
/// A longer run is cut short, since a query would read little of it.
const MOST_LINES: usize = 20;

/// The address of the first line, and in its low bits the number of lines.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lines(usize);

impl From<Range<usize>> for Lines {
    #[inline(always)]
    fn from(addresses: Range<usize>) -> Self {
        let first = addresses.start / LINE * LINE;
        Self(first | (addresses.end - first).div_ceil(LINE).min(MOST_LINES))
    }
}

impl Lines {
    /// The lines that hold the first bytes of a value.
    #[inline(always)]
    pub fn of<T>(value: &T, bytes: usize) -> Self {
        let start = std::ptr::from_ref(value).addr();
        (start..start + bytes.min(size_of::<T>())).into()
    }

    #[inline(always)]
    pub fn prefetch(self) {
        let first = self.0 / LINE * LINE;
        (0..self.0 % LINE).for_each(|line| prefetch_address(first + line * LINE));
    }
}
