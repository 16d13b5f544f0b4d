//! Feeds a caller's queries, in any layout, to a handle's batch.

use std::mem::MaybeUninit;

use super::boundary::{guard, require, results};
use super::error::polyloc_status;
use super::views::{Points, polyloc_points};
use crate::geom::Coordinates;

/// How many packed queries go to a handle at once: their results stay cached after being zeroed.
const PACKED_BLOCK: usize = 4096;
/// Queries of any other layout are converted on the stack, in blocks of this many doubles.
const CONVERTED_BLOCK: usize = 384;

/// Runs a batch query block by block. `out` is as for [`results`]; the rest are NULL or valid.
#[inline(always)]
pub(super) unsafe fn batch<H, P: Coordinates, R>(
    handle: *const H,
    queries: *const polyloc_points,
    out: *mut R,
    ask: impl Fn(&H, &[P], &mut [R]),
) -> polyloc_status {
    // SAFETY: the caller's promise, each block of results lies within `out`, and a `P` is
    // `P::AXES` doubles.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let (handle, queries) = (require(handle)?, Points::<P>::new(queries)?);
            let mut room = [MaybeUninit::<f64>::uninit(); CONVERTED_BLOCK];
            let room =
                std::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), CONVERTED_BLOCK / P::AXES);
            let (packed, mut done) = (queries.as_packed(), 0);
            while done < queries.len() {
                let (left, most) = (queries.len() - done, room.len());
                let block = match packed {
                    Some(packed) => &packed[done..][..left.min(PACKED_BLOCK)],
                    None => queries.convert(done, &mut room[..left.min(most)]),
                };
                ask(handle, block, results(out.wrapping_add(done), block.len())?);
                done += block.len();
            }
            Ok(())
        })
    }
}
