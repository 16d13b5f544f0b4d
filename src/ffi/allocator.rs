//! Lets the host supply the allocator.

use std::ffi::c_void;

use super::boundary::guard;
use super::error::{polyloc_error, polyloc_status};
use crate::base::Error;
use crate::base::allocator::{self, Host};

/// Returns `size` bytes at a multiple of `alignment`, or NULL. `size` is not 0, and `alignment` is
/// a power of two, perhaps smaller than a pointer. Must not throw, longjmp or call polyloc.
pub type polyloc_allocate_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, size: usize, alignment: usize) -> *mut c_void>;

/// Takes back a block, with the size and the alignment that it was asked for. `block` is not NULL.
pub type polyloc_deallocate_fn = Option<
    unsafe extern "C" fn(user: *mut c_void, block: *mut c_void, size: usize, alignment: usize),
>;

/// Routes the library's allocations through the host, in place of libc. Both functions NULL means
/// libc again. They are called on any thread that creates, edits or frees a handle, never by a
/// query, and must stay valid until the last handle is freed.
///
/// Call this before any create call. Once the library has allocated, it returns
/// POLYLOC_INVALID_ARGUMENT and changes nothing. It affects polyloc alone, and no other Rust code in
/// the process. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_set_allocator(
    allocate: polyloc_allocate_fn,
    deallocate: polyloc_deallocate_fn,
    user: *mut c_void,
    error: *mut polyloc_error,
) -> polyloc_status {
    let set = || {
        let host = match (allocate, deallocate) {
            (Some(allocate), Some(deallocate)) => Some(Host { allocate, deallocate, user }),
            (None, None) => None,
            _ => return Err(Error::argument("only one of allocate and deallocate is NULL")),
        };
        // SAFETY: the header's contract for the two functions.
        unsafe { allocator::choose(host) }.then_some(()).ok_or(Error::argument(
            "too late: polyloc has already allocated, so set the allocator before any create",
        ))
    };
    // SAFETY: `error` is NULL or writable.
    unsafe { guard(error, set) }
}
