//! The one dispatcher of SIMD kernels, and prefetching.
//!
//! A kernel is written once and compiled for each instruction set. It is either plain Rust that the
//! compiler vectorises ([`Kernels::vectorised`]), or a [`Job`] that computes in [`Lanes`].

#[cfg(target_arch = "x86_64")]
mod avx2;
mod doubles;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(target_arch = "aarch64", all(target_arch = "wasm32", target_feature = "simd128")))]
mod pairs;
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;

use super::Options;
pub(crate) use doubles::{Doubles, PlainDoubles};
pub(crate) use lanes::{Lanes, WIDTH, each_lane, first_lanes};

/// An instruction set that this processor has. A handle chooses once, when it is built or opened,
/// so that queries need no lazy initialisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kernels {
    Portable,
    /// AVX2 with FMA, BMI1, BMI2 and POPCNT.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// All of those, and AVX-512 F, BW, DQ and VL. Most work still runs as under `Avx2`.
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128,
}

/// Work that is compiled once for each instruction set. `run` must be `#[inline(always)]`, and so
/// must all that it calls with the lanes.
pub(crate) trait Job {
    type Output;

    /// `at` is what was given to [`Kernels::run_at`], or zeros.
    fn run<L: Lanes>(self, at: [f64; 3]) -> Self::Output;
}

/// A closure as a job that has no use for the lanes.
struct Closure<F>(F);

impl<R, F: FnOnce([f64; 3]) -> R> Job for Closure<F> {
    type Output = R;

    #[inline(always)]
    fn run<L: Lanes>(self, at: [f64; 3]) -> R {
        (self.0)(at)
    }
}

impl Kernels {
    #[inline]
    pub fn choose(options: &Options) -> Self {
        if options.portable { Self::Portable } else { Self::fastest() }
    }

    fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
        {
            // VBMI2 is not used. It rules out the early processors that slow down for wide vectors.
            let has_avx512 = is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512dq")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512vbmi2");
            return if has_avx512 { Self::Avx512 } else { Self::Avx2 };
        }
        #[cfg(target_arch = "aarch64")]
        if cfg!(target_feature = "neon") {
            return Self::Neon;
        }
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        return Self::Simd128;
        #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
        Self::Portable
    }

    /// Every choice that this processor can run.
    #[cfg(test)]
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let between = (Self::fastest() == Self::Avx512).then_some(Self::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let between = None;
        [Self::Portable, Self::fastest()].into_iter().chain(between)
    }

    #[inline(always)]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        self.run_at([0.0; 3], job)
    }

    /// The same for a single query, whose coordinates stay in registers. As part of the job they
    /// would be stored one by one and loaded together, and that load waits for every earlier query.
    #[inline(always)]
    pub fn run_at<J: Job>(self, [x, y, z]: [f64; 3], job: J) -> J::Output {
        match self {
            #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
            Self::Portable => portable::run(x, y, z, job),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `choose` gives these only on a processor with AVX2 and its companions.
            Self::Avx2 | Self::Avx512 => unsafe { avx2::run(x, y, z, job) },
            #[cfg(target_arch = "aarch64")]
            // SAFETY: `choose` gives this only where NEON is part of the target.
            Self::Neon => unsafe { neon::run(x, y, z, job) },
            // Such a module does not even load without SIMD, so a plain copy would be dead weight.
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Portable | Self::Simd128 => simd128::run(x, y, z, job),
        }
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

    /// The same for a single query, as with [`Self::run_at`].
    #[inline(always)]
    pub fn vectorised_at<R>(self, at: [f64; 3], work: impl FnOnce([f64; 3]) -> R) -> R {
        // Elsewhere the target's own instructions are all that there is, so one copy serves.
        let kernels = if cfg!(target_arch = "x86_64") { self } else { Self::Portable };
        kernels.run_at(at, Closure(work))
    }

    /// [`Self::run_at`] with a third copy of the job, for AVX-512.
    #[inline(always)]
    pub fn run_wide<J: Job>(self, at: [f64; 3], job: J) -> J::Output {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Avx512 {
            // SAFETY: `choose` gives `Avx512` only on a processor with those features.
            return unsafe { avx2::run_wide(at[0], at[1], at[2], job) };
        }
        self.run_at(at, job)
    }

    /// [`Self::vectorised`] with a third copy of the work, for AVX-512.
    #[inline(always)]
    pub fn vectorised_wide<R>(self, work: impl FnOnce() -> R) -> R {
        if !cfg!(target_arch = "x86_64") {
            return self.vectorised(work);
        }
        let job = Closure(
            #[inline(always)]
            |_| work(),
        );
        self.run_wide([0.0; 3], job)
    }
}

/// Starts loading the line at which `items[index]` starts. An index out of range is harmless.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    prefetch_pointer(items.as_ptr().wrapping_add(index).cast());
}

/// Starts loading a value that starts a cache line, up to so many bytes of it.
#[inline(always)]
pub(crate) fn prefetch_value<T>(value: &T, most_bytes: usize) {
    for line in 0..size_of::<T>().min(most_bytes).div_ceil(64) {
        prefetch_pointer(std::ptr::from_ref(value).cast::<u8>().wrapping_add(64 * line));
    }
}

/// Starts loading the line that holds an address. Any address is harmless.
#[inline(always)]
pub(crate) fn prefetch_address(address: usize) {
    prefetch_pointer(std::ptr::without_provenance(address));
}

#[inline(always)]
fn prefetch_pointer(address: *const u8) {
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
