//! Feeds a caller's queries, in any layout, to a handle's batch.

use super::boundary::{guard, require, results};
use super::error::polyloc_status;
use super::views::{Points, polyloc_points};
use crate::geom::Coordinates;

/// How many packed queries go to a handle at once: their results stay cached after being zeroed.
const PACKED_BLOCK: usize = 4096;
/// Queries of any other layout are converted on the stack, in blocks of this many doubles.
const CONVERTED_BLOCK: usize = 256;

/// Runs a batch query block by block. `out` is as for [`results`]; the rest are NULL or valid.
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
            if let Some(packed) = queries.as_packed() {
                for (index, block) in packed.chunks(PACKED_BLOCK).enumerate() {
                    ask(
                        handle,
                        block,
                        results(out.wrapping_add(index * PACKED_BLOCK), block.len())?,
                    );
                }
                return Ok(());
            }
            let (mut room, step) = ([0.0_f64; CONVERTED_BLOCK], CONVERTED_BLOCK / P::AXES);
            for start in (0..queries.len()).step_by(step) {
                let len = step.min(queries.len() - start);
                let block = std::slice::from_raw_parts_mut(room.as_mut_ptr().cast::<P>(), len);
                queries.read(start, block);
                ask(handle, block, results(out.wrapping_add(start), block.len())?);
            }
            Ok(())
        })
    }
}
