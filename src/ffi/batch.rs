//! Feeds a caller's queries, in any layout, to a handle's batch.

use std::mem::MaybeUninit;

use super::boundary::{guard, query};
use super::error::{POLYLOC_INTERNAL, POLYLOC_INVALID_ARGUMENT, POLYLOC_OK, polyloc_status};
use super::views::{Points, polyloc_points};
use crate::base::cpu::Kernels;
use crate::base::{Error, Output};
use crate::geom::Coordinates;

/// From one more query than this on, every handle's ordinary batch pays for itself.
const FEW: usize = 31;
/// How many packed queries go to a handle at once: their results stay cached after being zeroed.
const PACKED_BLOCK: usize = 4096;
/// Queries of any other layout are converted on the stack, in blocks of this many doubles.
const CONVERTED_BLOCK: usize = 384;

/// Runs a batch query block by block. All-zero bytes must be a valid `R`, and `out` must be NULL or
/// writable for one `R` for each query. The other pointers are NULL or valid.
#[inline(always)]
pub(super) unsafe fn batch<H, P: Coordinates, R>(
    handle: *const H,
    queries: *const polyloc_points,
    out: *mut R,
    ask: impl Fn(&H, &[P], &mut [R]),
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe { batch_with(handle, queries, out, |_| Kernels::Portable, ask) }
}

/// [`batch`], which converts other layouts with the kernels that the handle has chosen.
#[inline(always)]
unsafe fn batch_with<H, P: Coordinates, R>(
    handle: *const H,
    queries: *const polyloc_points,
    out: *mut R,
    kernels: impl FnOnce(&H) -> Kernels,
    ask: impl Fn(&H, &[P], &mut [R]),
) -> polyloc_status {
    // SAFETY: the caller's promise, and `in_blocks` gives a zeroed result for each query.
    unsafe {
        let Some(handle) = handle.as_ref() else { return POLYLOC_INVALID_ARGUMENT };
        in_blocks(queries, out.cast(), size_of::<R>(), kernels(handle), &|block: &[P], out| {
            ask(handle, block, std::slice::from_raw_parts_mut(out.cast(), block.len()));
        })
    }
}

/// [`batch`] for queries so quick that cutting a batch into blocks would cost more than a few of them.
/// Up to [`FEW`] packed queries are first offered to `ask_few`, which says whether it has put all
/// their results in the caller's array.
#[inline(always)]
pub(super) unsafe fn few_or_batch<H, P: Coordinates, R: Copy>(
    handle: *const H,
    queries: *const polyloc_points,
    out: *mut R,
    kernels: impl FnOnce(&H) -> Kernels,
    ask_few: impl FnOnce(&H, &[P], Output<'_, R>) -> bool,
    ask: impl Fn(&H, &[P], &mut [R]),
) -> polyloc_status {
    // SAFETY: the promise that `batch` asks for.
    unsafe {
        if let Some(few) = Points::<P>::packed(queries, FEW)
            && !handle.is_null()
            && !out.is_null()
        {
            let out = Output::from_raw(out, few.len());
            match query(handle, None, |handle| Some(ask_few(handle, few, out))) {
                Some(true) => return POLYLOC_OK,
                Some(false) => {}
                None => return POLYLOC_INTERNAL,
            }
        }
        batch_with(handle, queries, out, kernels, ask)
    }
}

/// The one body of every batch. It gives `ask` each block of queries, and the zeroed room for its
/// results, which have `result_size` bytes each.
#[inline(never)]
unsafe fn in_blocks<P: Coordinates>(
    queries: *const polyloc_points,
    out: *mut u8,
    result_size: usize,
    kernels: Kernels,
    ask: &dyn Fn(&[P], *mut u8),
) -> polyloc_status {
    // SAFETY: the promise made to `batch`, each block of results lies within `out`, and a `P` is
    // `P::AXES` doubles.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let queries = Points::<P>::new(queries)?;
            if out.is_null() && queries.len() > 0 {
                return Err(Error::argument("out is NULL"));
            }
            let mut room = [MaybeUninit::<f64>::uninit(); CONVERTED_BLOCK];
            let room =
                std::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), CONVERTED_BLOCK / P::AXES);
            let (packed, mut done) = (queries.as_packed(), 0);
            while done < queries.len() {
                let (left, most) = (queries.len() - done, room.len());
                let block = match packed {
                    Some(packed) => &packed[done..][..left.min(PACKED_BLOCK)],
                    None => queries.convert_with(kernels, done, &mut room[..left.min(most)]),
                };
                let results = out.add(done * result_size);
                results.write_bytes(0, block.len() * result_size);
                ask(block, results);
                done += block.len();
            }
            Ok(())
        })
    }
}
