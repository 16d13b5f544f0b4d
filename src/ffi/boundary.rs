//! The steps that every export shares: stop panics, hand out handles, run batches.

use std::alloc::{Layout, alloc};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::error::{polyloc_error, polyloc_status, report};
use super::options::{polyloc_options, read_options};
use super::views::{Points, polyloc_points};
use crate::base::{Error, NoRoom, Options, Result, budget, hooks};
use crate::geom::Coordinates;

/// Pins the size, the alignment and the field offsets of a C struct.
macro_rules! assert_layout {
    ($name:ty, size $size:literal, align $align:literal $(, $field:ident $offset:literal)*) => {
        static_assertions::const_assert!(
            size_of::<$name>() == $size
                // 32-bit x86 aligns doubles to 4.
                && (align_of::<$name>() == $align || cfg!(target_arch = "x86"))
                $(&& std::mem::offset_of!($name, $field) == $offset)*
        );
    };
}
pub(super) use assert_layout;

/// Runs a call that returns a status. `error` is NULL or writable.
pub(super) unsafe fn guard(
    error: *mut polyloc_error,
    call: impl FnOnce() -> Result<()>,
) -> polyloc_status {
    let panicked = |_| Err(Error::internal("polyloc hit a bug of its own"));
    // SAFETY: the caller's promise.
    unsafe { report(catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(panicked), error) }
}

/// Runs a query on `handle`, which is NULL or live. NULL and a panic both give `nothing`.
#[inline(always)]
pub(super) unsafe fn query<H, R: Copy>(
    handle: *const H,
    nothing: R,
    ask: impl FnOnce(&H) -> R,
) -> R {
    // SAFETY: the caller's promise.
    match unsafe { handle.as_ref() } {
        Some(handle) => catch_unwind(AssertUnwindSafe(|| ask(handle))).unwrap_or(nothing),
        None => nothing,
    }
}

/// The handle of a call that returns a status. `handle` is NULL or live for `'a`.
pub(super) unsafe fn require<'a, H>(handle: *const H) -> Result<&'a H> {
    // SAFETY: the caller's promise.
    unsafe { handle.as_ref() }.ok_or(Error::argument("the handle is NULL"))
}

/// Runs a create call under the options' memory cap. Each pointer is NULL or valid.
pub(super) unsafe fn create<H>(
    options: *const polyloc_options,
    out: *mut *mut H,
    error: *mut polyloc_error,
    build: impl FnOnce(&Options) -> Result<H>,
) -> polyloc_status {
    silence_panics();
    // SAFETY: the caller's promise, and `out` is checked before it is written.
    unsafe {
        guard(error, || {
            if out.is_null() {
                return Err(Error::argument("out is NULL"));
            }
            out.write(std::ptr::null_mut());
            let options = read_options(options)?;
            out.write(budget::within(options.max_bytes, || to_heap(build(&options)?))?);
            Ok(())
        })
    }
}

/// The library prints nothing. A Rust program that links the crate keeps its own panic hook.
#[allow(clippy::disallowed_methods, reason = "boxing a closure of no size allocates nothing")]
pub(super) fn silence_panics() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    if cfg!(all(c_library, not(feature = "test-hooks"))) {
        ONCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    }
}

/// `Box::new` that can fail.
fn to_heap<H>(handle: H) -> Result<*mut H> {
    const { assert!(size_of::<H>() > 0) };
    hooks::step();
    budget::charge(size_of::<H>())?;
    // SAFETY: the layout is not empty.
    let place = unsafe { alloc(Layout::new::<H>()) }.cast::<H>();
    if place.is_null() {
        return Err(NoRoom::OutOfMemory.into());
    }
    // SAFETY: `place` is fresh memory with the layout of `H`.
    unsafe { place.write(handle) };
    Ok(place)
}

/// Frees a handle that came from [`create`], unless it is NULL.
pub(super) unsafe fn free<H>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: `to_heap` allocated it as a `Box` would, and the caller gives it up.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// The caller's array of `len` results, zeroed so that it can be a slice. All-zero bytes must be a
/// valid `R`, and `out` must be NULL or writable for `len` of them during `'a`.
pub(super) unsafe fn results<'a, R>(out: *mut R, len: usize) -> Result<&'a mut [R]> {
    match len {
        0 => Ok(&mut []),
        _ if out.is_null() => Err(Error::argument("out is NULL")),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe {
            out.write_bytes(0, len);
            std::slice::from_raw_parts_mut(out, len)
        }),
    }
}

/// The caller's buffer for a list of unknown length, which is not cleared, since the list may be
/// much shorter. NULL has no room. `R` must be plain integers or floats, and `out` must be NULL or
/// writable for `capacity` of them during `'a`.
pub(super) unsafe fn buffer<'a, R>(out: *mut R, capacity: usize) -> &'a mut [R] {
    if out.is_null() {
        return &mut [];
    }
    let capacity = capacity.min(isize::MAX as usize / size_of::<R>());
    // SAFETY: the caller's promise. Any bytes are a valid `R`, and no query reads a place that it
    // has not written.
    unsafe { std::slice::from_raw_parts_mut(out, capacity) }
}

/// Runs a query that fills a record and says whether it found anything. `handle` is NULL or live,
/// and `out` NULL or writable.
#[inline]
pub(super) unsafe fn find<H, A: Copy, R: From<Option<A>>>(
    handle: *const H,
    out: *mut R,
    ask: impl FnOnce(&H) -> Option<A>,
) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let found = query(handle, None, ask);
        if !out.is_null() {
            out.write(found.into());
        }
        found.is_some()
    }
}

/// Runs the create call of a handle that takes only points. Each pointer is NULL or valid.
pub(super) unsafe fn create_from_points<P: Coordinates, H>(
    points: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut *mut H,
    error: *mut polyloc_error,
    build: impl FnOnce(&[P], &Options) -> Result<H>,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe {
        create(options, out, error, |options| {
            let points = Points::new(points)?;
            match points.as_packed() {
                Some(packed) => build(packed, options),
                None => build(&points.copy()?, options),
            }
        })
    }
}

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
