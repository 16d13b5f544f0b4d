//! Sixteen 16-bit lanes, in AVX2, NEON or plain Rust. Code written against [`Lanes`] is compiled
//! once for each, and all give the same bits.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

use super::cell::Cell;
use super::lattice::{Lattice, Local, ROOT_SHIFT};
use crate::base::cpu::{Kernels, prefetch};
use crate::geom::Point;

pub(super) const WIDTH: usize = 16;

/// Arithmetic wraps. A comparison fills each lane with ones or zeros.
pub(crate) trait Lanes: Copy {
    fn load(values: &[i16; WIDTH]) -> Self;
    fn store(self, values: &mut [i16; WIDTH]);
    fn splat(value: i16) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    /// The upper half of the product.
    fn mul_high(self, other: Self) -> Self;
    fn above(self, other: Self) -> Self;
    /// Two bits for each lane of a comparison, the first lane lowest.
    fn bits(self) -> u32;

    /// [`place_each`] for eight queries.
    #[inline(always)]
    fn place_eight(
        lattice: &Lattice,
        queries: &[Point; 8],
        roots: &mut [u32; 8],
        locals: &mut [Local; 8],
    ) {
        place_each(lattice, queries, roots, locals);
    }

    /// A bit for each cell that holds no answer.
    #[inline(always)]
    fn open_cells(cells: &[Cell; 8]) -> u8 {
        (0..8).fold(0, |bits, index| bits | u8::from(!cells[index].is_answer()) << index)
    }

    /// Row `index` of a block whose rows have `len` lanes. The lanes past `len` hold what follows.
    #[inline(always)]
    fn row(block: &[i16], index: usize, len: usize) -> Self {
        Self::load(block[index * len..].first_chunk().expect("leaves end in padding"))
    }
}

/// Each query's root cell, or the one after the last if it has none, and its place in that cell.
#[inline(always)]
pub(super) fn place<L: Lanes>(
    lattice: &Lattice,
    queries: &[Point],
    roots: &mut [u32],
    locals: &mut [Local],
) {
    /// The hardware's own prefetch stalls during the other stages.
    const AHEAD: usize = 256;
    let (eights, rest) = queries.as_chunks::<8>();
    let results = roots.as_chunks_mut().0.iter_mut().zip(locals.as_chunks_mut().0);
    for (eight, (roots, locals)) in eights.iter().zip(results) {
        prefetch(eight, AHEAD);
        prefetch(eight, AHEAD + 4);
        L::place_eight(lattice, eight, roots, locals);
    }
    let done = 8 * eights.len();
    place_each(lattice, rest, &mut roots[done..], &mut locals[done..]);
}

#[inline(always)]
fn place_each(lattice: &Lattice, queries: &[Point], roots: &mut [u32], locals: &mut [Local]) {
    for ((root, local), &query) in roots.iter_mut().zip(locals).zip(queries) {
        let spot = lattice.spot(query);
        (*root, *local) = (lattice.root_or_next(spot), spot.local(ROOT_SHIFT));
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
