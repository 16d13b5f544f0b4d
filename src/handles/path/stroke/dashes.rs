//! Where the dashes of a pattern fall along a subpath.

use crate::base::{Buf, Error, Result};

/// The most dashes that one stroke may have.
pub const MAX_DASHES: usize = 1 << 20;

/// The dashes repeat for ever, and are numbered from the start of the first period. Each position
/// is computed from its number, so rounding does not add up along the path.
pub(super) struct Pattern {
    /// The start and the end of each dash of one period.
    dashes: Buf<[f64; 2]>,
    period: f64,
    /// Where a subpath starts, from 0 up to the period.
    offset: f64,
    /// The number of the first dash that a subpath can show.
    first: usize,
}

impl Pattern {
    /// Gives nothing for a solid stroke. The lengths are finite and not negative.
    #[inline(never)]
    pub fn new(lengths: &[f64], offset: f64) -> Result<Option<Self>> {
        // An odd list is gone through twice, so that its dashes become gaps.
        let count = if lengths.len().is_multiple_of(2) { lengths.len() / 2 } else { lengths.len() };
        let (mut dashes, mut period) = (Buf::with_capacity(count)?, 0.0);
        for dash in 0..count {
            let end = period + lengths[2 * dash % lengths.len()];
            dashes.push([period, end])?;
            period = end + lengths[(2 * dash + 1) % lengths.len()];
        }
        // SVG draws a pattern whose lengths are all 0 as a solid stroke.
        if period == 0.0 {
            return Ok(None);
        }
        if !period.is_finite() {
            return Err(Error::limit("the dashes add up to more than a double holds"));
        }
        // A tiny negative offset rounds up to the whole period.
        let offset = offset.rem_euclid(period) % period;
        // A dash that ends just where the subpath starts is not shown, unless it has no length.
        let first = dashes.partition_point(|&[start, end]| start < offset && end <= offset);
        Ok(Some(Self { dashes, period, offset, first }))
    }

    /// How many dashes a subpath of this length shows, or some number over [`MAX_DASHES`]. They
    /// are those that start before its end, or at its start.
    #[inline(never)]
    pub fn count(&self, length: f64) -> usize {
        // The starts never decrease, so gallop and then bisect for the first that is too late.
        let (mut low, mut high) = (0, MAX_DASHES + 1);
        while low < high {
            let middle = usize::midpoint(low, high).min(2 * low);
            let start = self.unclipped(middle)[0];
            let is_shown = start < length || start <= 0.0;
            (low, high) = if is_shown { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// The distances along a subpath of this length at which one of its dashes starts and ends.
    pub fn dash(&self, index: usize, length: f64) -> [f64; 2] {
        self.unclipped(index).map(|distance| distance.max(0.0).min(length))
    }

    #[inline(never)]
    fn unclipped(&self, index: usize) -> [f64; 2] {
        let (number, per_period) = (self.first + index, self.dashes.len());
        let period_start = (number / per_period) as f64 * self.period - self.offset;
        self.dashes[number % per_period].map(|distance| period_start + distance)
    }
}

pub(super) fn check_dash_count(count: usize) -> Result<()> {
    if count > MAX_DASHES {
        return Err(Error::limit("the pattern makes more than {} dashes").with([MAX_DASHES]));
    }
    Ok(())
}
