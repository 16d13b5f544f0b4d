//! The save and open calls of every immutable handle, apart from the handle's type.

use std::ffi::c_void;

use super::boundary::{create, query};
use super::error::{polyloc_error, polyloc_status};
use super::options::polyloc_options;
use crate::base::{Error, Parts, Result, saving};

/// Runs a save call on the handle that `inner` finds. `handle` is NULL or live, and `out` is NULL
/// or writable for `capacity` bytes.
pub(super) unsafe fn save<C, H: Parts>(
    handle: *const C,
    out: *mut c_void,
    capacity: usize,
    inner: impl FnOnce(&C) -> &H,
) -> usize {
    let out = out.cast::<u8>();
    // SAFETY: the caller's promise. The bytes are zeroed before they become a slice.
    unsafe {
        let room = |size: usize| {
            (!out.is_null() && size <= capacity).then(|| {
                out.write_bytes(0, size);
                std::slice::from_raw_parts_mut(out, size)
            })
        };
        query(handle, 0, |handle| saving::save(inner(handle), room))
    }
}

/// Runs an open call, and passes the handle through `wrap`. Each pointer is NULL or valid, and the
/// caller keeps the promises of the options' flags.
pub(super) unsafe fn open<C, H: Parts>(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut C,
    error: *mut polyloc_error,
    wrap: impl FnOnce(H) -> C,
) -> polyloc_status {
    // SAFETY: the caller's promise.
    unsafe {
        create(options, out, error, |options| {
            saving::open(read_bytes(bytes, size)?, options).map(wrap)
        })
    }
}

/// `bytes` is NULL or readable for `size` bytes during `'a`.
pub(super) unsafe fn read_bytes<'a>(bytes: *const c_void, size: usize) -> Result<&'a [u8]> {
    match size {
        0 => Ok(&[]),
        _ if bytes.is_null() => Err(Error::argument("bytes is NULL")),
        _ if size > isize::MAX as usize => Err(Error::limit("the size is more than memory holds")),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { std::slice::from_raw_parts(bytes.cast(), size) }),
    }
}
