//! Sixteen 16-bit lanes, in AVX2, NEON or plain Rust. Code written against [`Lanes`] is compiled
//! once for each, and all give the same bits.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

use crate::base::cpu::Kernels;

pub(super) const WIDTH: usize = 16;

/// Arithmetic wraps. A comparison fills each lane with ones or zeros.
pub(crate) trait Lanes: Copy {
    fn load(values: &[i16; WIDTH]) -> Self;
    fn splat(value: i16) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    /// The upper half of the product.
    fn mul_high(self, other: Self) -> Self;
    fn above(self, other: Self) -> Self;
    /// Two bits for each lane of a comparison, the first lane lowest.
    fn bits(self) -> u32;

    /// Row `index` of a block whose rows have `len` lanes. The lanes past `len` hold what follows.
    #[inline(always)]
    fn row(block: &[i16], index: usize, len: usize) -> Self {
        Self::load(block[index * len..].first_chunk().expect("leaves end in padding"))
    }
}

/// The [`Lanes::bits`] of the first `len` lanes, from 0 to [`WIDTH`].
#[inline(always)]
pub(super) fn first_lanes(len: usize) -> u32 {
    ((1_u64 << (2 * len)) - 1) as u32
}

/// The lanes that are set in some [`Lanes::bits`], lowest first.
#[inline(always)]
pub(super) fn each_lane(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() / 2)?;
        bits &= !(3 << (2 * lane));
        Some(lane as usize)
    })
}

/// Work that is generic over the lanes. `run` must be `#[inline(always)]`, and so must all that it
/// calls with them, to be compiled with the kernel's instructions.
pub(super) trait Job {
    type Output;

    fn run<L: Lanes>(self) -> Self::Output;
}

#[inline(always)]
pub(super) fn run<J: Job>(kernels: Kernels, job: J) -> J::Output {
    match kernels {
        Kernels::Portable => portable::run(job),
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `Kernels::choose` gives this only on a processor with those features.
        Kernels::Avx2 => unsafe { avx2::run(job) },
        #[cfg(target_arch = "aarch64")]
        // SAFETY: `Kernels::choose` gives this only where NEON is part of the target.
        Kernels::Neon => unsafe { neon::run(job) },
    }
}
