//! The WebAssembly module of the npm package: every function of polyloc.h, and an allocator for the
//! arguments and results that JavaScript must place in the module's memory.

use std::alloc::{Layout, alloc, dealloc};

// Linking the crate exports its C ABI.
use polyloc as _;

/// Enough for every struct and typed array.
const ALIGNMENT: usize = 8;

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), ALIGNMENT).ok()
}

/// A block of `size` bytes, or null if there is no room.
#[unsafe(no_mangle)]
pub extern "C" fn allocate(size: usize) -> *mut u8 {
    // SAFETY: the layout is not empty.
    layout(size).map_or(std::ptr::null_mut(), |layout| unsafe { alloc(layout) })
}

/// Gives a block back.
///
/// # Safety
/// `block` must be live, and have come from `allocate(size)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deallocate(block: *mut u8, size: usize) {
    if let Some(layout) = layout(size) {
        // SAFETY: the caller's promise, and `allocate` used this layout.
        unsafe { dealloc(block, layout) }
    }
}
