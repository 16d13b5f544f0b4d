//! The coin flips of the randomised builds (SplitMix64). The seed is fixed, so a build is repeatable
//! and the same on every platform; no answer depends on it.

#[derive(Default)]
pub(crate) struct Random(u64);

impl Random {
    /// A number below `count`, which is from 1 to 2^32.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((bits >> 32) * count as u64) >> 32) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}
