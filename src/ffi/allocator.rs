//! The C library's allocator: the host's, if it gave one before the first allocation, else libc's.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicU8, Ordering};

use super::boundary::guard;
use super::error::{polyloc_error, polyloc_status};
use super::system_memory::SystemMemory;
use crate::base::{Error, Result};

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
/// POLYLOC_INVALID_ARGUMENT and changes nothing. So it does when polyloc is a crate in a Rust
/// program, whose global allocator serves instead. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_set_allocator(
    allocate: polyloc_allocate_fn,
    deallocate: polyloc_deallocate_fn,
    user: *mut c_void,
    error: *mut polyloc_error,
) -> polyloc_status {
    let set = || {
        if !cfg!(c_library) {
            return Err(Error::argument("this build uses the Rust program's global allocator"));
        }
        ALLOCATOR.set(match (allocate, deallocate) {
            (Some(allocate), Some(deallocate)) => Some(Host { allocate, deallocate, user }),
            (None, None) => None,
            _ => return Err(Error::argument("only one of allocate and deallocate is NULL")),
        })
    };
    // SAFETY: `error` is NULL or writable.
    unsafe { guard(error, set) }
}

#[cfg_attr(c_library, global_allocator)]
static ALLOCATOR: Allocator = Allocator { state: AtomicU8::new(OPEN), host: UnsafeCell::new(None) };

#[derive(Clone, Copy)]
struct Host {
    allocate: unsafe extern "C" fn(*mut c_void, usize, usize) -> *mut c_void,
    deallocate: unsafe extern "C" fn(*mut c_void, *mut c_void, usize, usize),
    user: *mut c_void,
}

/// Nothing has been allocated yet.
const OPEN: u8 = 0;
/// One thread is writing `host`.
const CHANGING: u8 = 1;
/// `host` will never change again.
const SEALED: u8 = 2;

struct Allocator {
    state: AtomicU8,
    host: UnsafeCell<Option<Host>>,
}

// SAFETY: `host` is written only while CHANGING, by one thread, and read only once SEALED.
unsafe impl Sync for Allocator {}

impl Allocator {
    /// Moves from OPEN to `next`, or returns false if the state is SEALED.
    #[cold]
    fn leave_open(&self, next: u8) -> bool {
        loop {
            match self.state.compare_exchange(OPEN, next, Ordering::AcqRel, Ordering::Acquire) {
                Ok(_) => return true,
                Err(SEALED) => return false,
                Err(_) => std::hint::spin_loop(),
            }
        }
    }

    fn set(&self, host: Option<Host>) -> Result<()> {
        if !self.leave_open(CHANGING) {
            return Err(Error::argument(
                "too late: polyloc has already allocated, so set the allocator before any create",
            ));
        }
        // SAFETY: this thread alone holds CHANGING.
        unsafe { self.host.get().write(host) };
        self.state.store(OPEN, Ordering::Release);
        Ok(())
    }

    #[inline]
    fn sealed(&self) -> Option<Host> {
        if self.state.load(Ordering::Acquire) != SEALED {
            self.leave_open(SEALED);
        }
        // SAFETY: the state is SEALED.
        unsafe { self.host.get().read() }
    }
}

// SAFETY: every block goes back to the allocator that gave it, since the first one seals the
// choice. The host's functions keep the contract that their types state.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise, passed on.
        unsafe {
            match self.sealed() {
                Some(host) => (host.allocate)(host.user, layout.size(), layout.align()).cast(),
                None => SystemMemory.alloc(layout),
            }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise, passed on.
        unsafe {
            match self.sealed() {
                Some(host) => {
                    (host.deallocate)(host.user, block.cast(), layout.size(), layout.align());
                }
                None => SystemMemory.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise, passed on.
        unsafe {
            match self.sealed() {
                Some(_) => super::system_memory::move_block(self, block, layout, size),
                None => SystemMemory.realloc(block, layout, size),
            }
        }
    }
}
