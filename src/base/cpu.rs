//! Which SIMD kernels this processor can run.

use super::Options;

/// A handle chooses once, when it is built, so that queries need no lazy initialisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernels {
    Portable,
    /// AVX2 with FMA, BMI1, BMI2 and POPCNT.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Kernels {
    pub fn choose(options: &Options) -> Self {
        if options.portable {
            return Self::Portable;
        }
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
        {
            return Self::Avx2;
        }
        #[cfg(target_arch = "aarch64")]
        if cfg!(target_feature = "neon") {
            return Self::Neon;
        }
        Self::Portable
    }

    /// Runs plain Rust compiled for these instructions. Only what is inlined into `work`, which
    /// must itself be `#[inline(always)]`, gains from it.
    #[inline(always)]
    pub fn vectorised<R>(self, work: impl FnOnce() -> R) -> R {
        self.vectorised_at(
            [0.0; 3],
            #[inline(always)]
            |_| work(),
        )
    }

    /// The same for a single query, whose coordinates stay in registers. Captured, they would be
    /// stored one by one and loaded together, and that load waits for every earlier query to end.
    #[inline(always)]
    pub fn vectorised_at<R>(self, [x, y, z]: [f64; 3], work: impl FnOnce([f64; 3]) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Avx2 {
            #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
            fn with_avx2<R>(x: f64, y: f64, z: f64, work: impl FnOnce([f64; 3]) -> R) -> R {
                work([x, y, z])
            }
            // SAFETY: `choose` gives `Avx2` only on a processor with those features.
            return unsafe { with_avx2(x, y, z, work) };
        }
        #[inline(never)]
        fn with_baseline<R>(x: f64, y: f64, z: f64, work: impl FnOnce([f64; 3]) -> R) -> R {
            work([x, y, z])
        }
        with_baseline(x, y, z, work)
    }
}

/// Starts loading the line at which `items[index]` starts. An index out of range is harmless.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    prefetch_address(items.as_ptr().wrapping_add(index).cast());
}

/// Starts loading a value that starts a cache line, up to so many bytes of it.
#[inline(always)]
pub(crate) fn prefetch_value<T>(value: &T, most_bytes: usize) {
    for line in 0..size_of::<T>().min(most_bytes).div_ceil(64) {
        prefetch_address(std::ptr::from_ref(value).cast::<u8>().wrapping_add(64 * line));
    }
}

#[inline(always)]
fn prefetch_address(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no register or memory.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
