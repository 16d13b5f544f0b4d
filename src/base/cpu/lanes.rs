//! Sixteen 16-bit lanes, in AVX2, NEON, SIMD128 or plain Rust. All give the same bits.

use super::Doubles;

pub(crate) const WIDTH: usize = 16;

/// Arithmetic wraps. A comparison fills each lane with ones or zeros.
pub(crate) trait Lanes: Copy {
    /// Four doubles in the same instruction set.
    type Doubles: Doubles;
    /// Whether the lanes are an array in plain Rust, and not vector registers. A test in those is so
    /// long that a call adds nothing to it, so its callers share one copy.
    const IS_PLAIN: bool = false;
    /// Whether code that is given these lanes may use AVX-512 too.
    #[cfg(target_arch = "x86_64")]
    const HAS_AVX512: bool = false;

    fn load(values: &[i16; WIDTH]) -> Self;
    fn splat(value: i16) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The upper half of the product.
    fn mul_high(self, other: Self) -> Self;
    /// Whether each lane is greater than the other's.
    fn above(self, other: Self) -> Self;
    /// Two bits for each lane of a comparison, the first lane lowest.
    fn bits(self) -> u32;

    /// Row `index` of a block whose rows have `len` lanes. The lanes past `len` hold what follows.
    #[inline(always)]
    fn row(block: &[i16], index: usize, len: usize) -> Self {
        Self::load(block[index * len..].first_chunk().expect("blocks end in padding"))
    }
}

/// The [`Lanes::bits`] of the first `len` lanes, from 0 to [`WIDTH`].
#[inline(always)]
pub(crate) fn first_lanes(len: usize) -> u32 {
    ((1_u64 << (2 * len)) - 1) as u32
}

/// The lanes that are set in some [`Lanes::bits`], lowest first.
#[inline(always)]
pub(crate) fn each_lane(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() / 2)?;
        bits &= !(3 << (2 * lane));
        Some(lane as usize)
    })
}
