//! The steps that every export shares: stop panics, and hand out handles.

use std::any::Any;
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::error::{polyloc_error, polyloc_status, report_failure, report_success};
use super::options::{polyloc_options, read_options};
use super::views::{Points, polyloc_points};
use crate::base::{Boxed, Error, Options, Result, allocator, budget, hooks};
use crate::geom::Coordinates;

/// Runs a call that returns a status. `error` is NULL or writable.
#[inline(always)]
pub(super) unsafe fn guard(
    error: *mut polyloc_error,
    call: impl FnOnce() -> Result<()>,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe {
        match catch_unwind(AssertUnwindSafe(call)) {
            Ok(Ok(())) => report_success(error),
            Ok(Err(failure)) => report_failure(&failure, error),
            Err(payload) => report_panic(payload, error),
        }
    }
}

/// `error` is NULL or writable.
#[cold]
#[inline(never)]
unsafe fn report_panic(payload: Box<dyn Any + Send>, error: *mut polyloc_error) -> polyloc_status {
    discard(payload);
    // SAFETY: the caller's promise.
    unsafe { report_failure(&Error::internal("polyloc hit a bug of its own"), error) }
}

/// Frees what a panic carried, in one place for all the exports.
#[cold]
#[inline(never)]
fn discard(payload: Box<dyn Any + Send>) {
    drop(payload);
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
        Some(handle) => catch_unwind(AssertUnwindSafe(|| ask(handle))).unwrap_or_else(|payload| {
            discard(payload);
            nothing
        }),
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
    let mut build = Some(build);
    let mut build_boxed = |options: &Options| {
        let Some(build) = build.take() else { return Ok(std::ptr::null_mut()) };
        let handle = build(options)?;
        hooks::step();
        Ok(Boxed::new(handle)?.into_raw().cast())
    };
    // SAFETY: the caller's promise.
    unsafe { create_any(options, out.cast(), error, &mut build_boxed) }
}

/// The part of [`create`] that is the same for every handle. It calls `build` at most once.
#[inline(never)]
unsafe fn create_any(
    options: *const polyloc_options,
    out: *mut *mut c_void,
    error: *mut polyloc_error,
    build: &mut dyn FnMut(&Options) -> Result<*mut c_void>,
) -> polyloc_status {
    allocator::default_to_libc();
    // SAFETY: the caller's promise, and `out` is checked before it is written.
    unsafe {
        guard(error, || {
            if out.is_null() {
                return Err(Error::argument("out is NULL"));
            }
            out.write(std::ptr::null_mut());
            let options = read_options(options)?;
            out.write(budget::within(options.max_bytes, || build(&options))?);
            Ok(())
        })
    }
}

/// Frees a handle that came from [`create`], unless it is NULL.
pub(super) unsafe fn free<H>(handle: *mut H) {
    // SAFETY: `create` made it from a `Boxed`, and the caller gives it up.
    drop(NonNull::new(handle).map(|handle| unsafe { Boxed::from_raw(handle) }));
}

/// Gives up one share of a live handle whose count of owners is at `owners`, and frees it with the
/// last. No reference to the handle is held, since another owner may free it the moment the count
/// has fallen.
pub(super) unsafe fn release<H>(handle: *mut H, owners: *const AtomicUsize) {
    // SAFETY: this share keeps the count alive until it is given up, and only the last owner frees.
    unsafe {
        if (*owners).fetch_sub(1, Ordering::AcqRel) == 1 {
            free(handle);
        }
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
            let copy;
            let packed = match points.as_packed() {
                Some(packed) => packed,
                None => {
                    copy = points.copy()?;
                    &copy
                }
            };
            build(packed, options)
        })
    }
}
