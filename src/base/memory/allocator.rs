//! Where the containers get their blocks.
//!
//! polyloc installs no global allocator, so it can share a process with other Rust code. The source
//! of its memory is fixed for good by the first build, so every block goes back to where it came
//! from. That source is the host's pair of functions if it gave one. Otherwise it is libc if the
//! first build came through the C API, and Rust's global allocator if it came through the Rust API.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU8, Ordering};

use super::system::SystemMemory;
use super::{NoRoom, budget};

/// The functions that a host gives to `polyloc_set_allocator`.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    pub allocate: unsafe extern "C" fn(*mut c_void, usize, usize) -> *mut c_void,
    pub deallocate: unsafe extern "C" fn(*mut c_void, *mut c_void, usize, usize),
    pub user: *mut c_void,
}

#[derive(Clone, Copy)]
enum Source {
    Global,
    Libc,
    Host(Host),
}

/// Nothing has been allocated yet.
const OPEN: u8 = 0;
/// One thread is writing the source.
const CHANGING: u8 = 1;
/// The source will never change again.
const SEALED: u8 = 2;

struct Choice {
    state: AtomicU8,
    source: UnsafeCell<Source>,
}

// SAFETY: `source` is written only while CHANGING, by one thread, and shared only once SEALED.
unsafe impl Sync for Choice {}

static CHOICE: Choice =
    Choice { state: AtomicU8::new(OPEN), source: UnsafeCell::new(Source::Global) };

impl Choice {
    /// Changes the source and enters the state `next`. Returns false if it was already sealed.
    #[cold]
    fn change(&self, next: u8, change: &dyn Fn(Source) -> Source) -> bool {
        loop {
            match self.state.compare_exchange(OPEN, CHANGING, Ordering::AcqRel, Ordering::Acquire) {
                Ok(_) => break,
                Err(SEALED) => return false,
                Err(_) => std::thread::yield_now(),
            }
        }
        // SAFETY: this thread alone holds CHANGING.
        unsafe { self.source.get().write(change(self.source.get().read())) };
        self.state.store(next, Ordering::Release);
        true
    }

    #[inline]
    fn is_sealed(&self) -> bool {
        self.state.load(Ordering::Acquire) == SEALED
    }

    #[inline]
    fn sealed(&self) -> Source {
        if !self.is_sealed() {
            self.change(SEALED, &|source| source);
        }
        // SAFETY: the state is SEALED, so nothing writes the source any more.
        unsafe { self.source.get().read() }
    }
}

/// Chooses the host's functions, or libc. Returns false if something has been allocated already.
///
/// # Safety
/// The functions must behave as `polyloc_allocate_fn` and `polyloc_deallocate_fn` say.
pub(crate) unsafe fn choose(host: Option<Host>) -> bool {
    CHOICE.change(OPEN, &|_| host.map_or(Source::Libc, Source::Host))
}

/// Makes libc the default, unless something has been allocated already. The C API calls this.
#[inline]
pub(crate) fn default_to_libc() {
    if !CHOICE.is_sealed() {
        CHOICE.change(OPEN, &|source| match source {
            Source::Global => Source::Libc,
            chosen => chosen,
        });
    }
}

/// A fresh block, charged to the build's `max_bytes`.
#[inline(never)]
pub(super) fn allocate(layout: Layout) -> Result<NonNull<u8>, NoRoom> {
    assert!(layout.size() > 0);
    budget::charge(layout.size())?;
    // SAFETY: the layout is not empty.
    let block = unsafe { allocate_from(CHOICE.sealed(), layout) };
    or_refund(block, layout.size())
}

/// Moves a block's bytes into one of `size` bytes. On failure the old block is untouched.
///
/// # Safety
/// `block` must be live and have come from here with `layout`. `size` must be more than 0, and make
/// a valid layout with the same alignment.
#[inline(never)]
pub(super) unsafe fn reallocate(
    block: NonNull<u8>,
    layout: Layout,
    size: usize,
) -> Result<NonNull<u8>, NoRoom> {
    let added = size.saturating_sub(layout.size());
    budget::charge(added)?;
    let (source, block) = (CHOICE.sealed(), block.as_ptr());
    // SAFETY: the caller's promise, and the source is the one that gave the block.
    let moved = unsafe {
        match source {
            Source::Global => std::alloc::realloc(block, layout, size),
            Source::Libc => SystemMemory.realloc(block, layout, size),
            Source::Host(host) => {
                let moved = (host.allocate)(host.user, size, layout.align()).cast::<u8>();
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    (host.deallocate)(host.user, block.cast(), layout.size(), layout.align());
                }
                moved
            }
        }
    };
    or_refund(moved, added).inspect(|_| budget::refund(layout.size().saturating_sub(size)))
}

/// Gives a block back.
///
/// # Safety
/// `block` must be live and have come from here with `layout`.
#[inline(never)]
pub(super) unsafe fn deallocate(block: NonNull<u8>, layout: Layout) {
    budget::refund(layout.size());
    let block = block.as_ptr();
    // SAFETY: the caller's promise, and the source is the one that gave the block.
    unsafe {
        match CHOICE.sealed() {
            Source::Global => std::alloc::dealloc(block, layout),
            Source::Libc => SystemMemory.dealloc(block, layout),
            Source::Host(host) => {
                (host.deallocate)(host.user, block.cast(), layout.size(), layout.align());
            }
        }
    }
}

/// The layout must not be empty.
unsafe fn allocate_from(source: Source, layout: Layout) -> *mut u8 {
    // SAFETY: the caller's promise, and `choose` vouched for the host's function.
    unsafe {
        match source {
            Source::Global => std::alloc::alloc(layout),
            Source::Libc => SystemMemory.alloc(layout),
            Source::Host(host) => (host.allocate)(host.user, layout.size(), layout.align()).cast(),
        }
    }
}

fn or_refund(block: *mut u8, charged: usize) -> Result<NonNull<u8>, NoRoom> {
    NonNull::new(block).ok_or_else(|| {
        budget::refund(charged);
        NoRoom::OutOfMemory
    })
}
