//! The default allocator: libc's, with large blocks on huge pages under Linux.
//!
//! A query on a big mesh misses the TLB at almost every load unless the index is on huge pages.
//! Such blocks are mapped afresh, because memory that malloc recycles already has small pages, and
//! because advice on it would outlive the block and change the host's heap.

#[cfg(not(target_os = "linux"))]
pub(super) use std::alloc::System as SystemMemory;

#[cfg(target_os = "linux")]
pub(super) use linux::SystemMemory;

#[cfg(target_os = "linux")]
mod linux {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::ptr::null_mut;

    const HUGE_PAGE: usize = 2 << 20;
    /// A multiple of every ordinary page size.
    const PAGE: usize = 64 << 10;

    pub(in crate::base::memory) struct SystemMemory;

    fn is_mapped(size: usize, align: usize) -> bool {
        // A mapping that has moved may be aligned only to the smallest page.
        size >= HUGE_PAGE && align <= 4096
    }

    /// A block's last part is on small pages, which each take a fault of their own. So it is rounded
    /// up to a huge page wherever that adds no more than an eighth.
    fn mapped_length(size: usize) -> usize {
        let rounded = size.next_multiple_of(HUGE_PAGE);
        if rounded - size <= size / 8 { rounded } else { size.next_multiple_of(PAGE) }
    }

    /// Maps a huge page more than `size`, and trims that to start on a huge page's boundary.
    fn map(size: usize) -> *mut u8 {
        let length = mapped_length(size);
        let (access, kind) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: the mapping is fresh, and the other calls touch only whole pages of it.
        unsafe {
            let start = libc::mmap(null_mut(), length + HUGE_PAGE, access, kind, -1, 0);
            if start == libc::MAP_FAILED {
                return null_mut();
            }
            // Give back what lies before the boundary, and what is then left over at the end.
            let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
            let block = start.byte_add(skipped);
            if skipped > 0 {
                libc::munmap(start, skipped);
            }
            libc::munmap(block.byte_add(length), HUGE_PAGE - skipped);
            // Only advice: where it is refused, the block keeps small pages.
            libc::madvise(block, length, libc::MADV_HUGEPAGE);
            block.cast()
        }
    }

    /// Lengthens a mapping, and moves it if need be. The kernel moves its pages as they are, so none
    /// is copied or cleared. On failure it gives NULL, and the block is untouched.
    ///
    /// # Safety
    /// `block` must be a live mapping from here, of fewer than `size` bytes.
    unsafe fn remap(block: *mut u8, old_size: usize, size: usize) -> *mut u8 {
        let [held, length] = [old_size, size].map(mapped_length);
        // Since Linux 6.7, a mapping of whole huge pages is placed on their boundary.
        let rounded = size.next_multiple_of(HUGE_PAGE);
        // SAFETY: the caller's promise, and only the excess of the new mapping is given back.
        unsafe {
            let moved = libc::mremap(block.cast(), held, rounded, libc::MREMAP_MAYMOVE);
            if moved == libc::MAP_FAILED {
                return null_mut();
            }
            if length < rounded {
                libc::munmap(moved.byte_add(length), rounded - length);
            }
            moved.cast()
        }
    }

    /// Copies a mapping that an older kernel has moved off a huge page's boundary, and so broken into
    /// small pages. If there is no room for that, it serves as it is.
    ///
    /// # Safety
    /// `block` must be a live mapping of `size` bytes from here, and `used` no more than that.
    unsafe fn realign(block: *mut u8, used: usize, size: usize) -> *mut u8 {
        let aligned = if block.addr().is_multiple_of(HUGE_PAGE) { null_mut() } else { map(size) };
        if aligned.is_null() {
            return block;
        }
        // SAFETY: the caller's promise, and the fresh mapping is as long.
        unsafe {
            aligned.copy_from_nonoverlapping(block, used);
            libc::munmap(block.cast(), mapped_length(size));
        }
        aligned
    }

    /// `realloc` by allocating, copying and freeing. It has the contract of `realloc`.
    unsafe fn move_block(
        allocator: &impl GlobalAlloc,
        block: *mut u8,
        layout: Layout,
        size: usize,
    ) -> *mut u8 {
        // SAFETY: the caller promises a valid new size, and a block of `layout` from this allocator.
        unsafe {
            let moved = allocator.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                allocator.dealloc(block, layout);
            }
            moved
        }
    }

    // SAFETY: a block's layout says which of the two sources it came from, and it goes back there.
    unsafe impl GlobalAlloc for SystemMemory {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            if is_mapped(layout.size(), layout.align()) {
                return map(layout.size());
            }
            // SAFETY: the caller's promise, passed on.
            unsafe { System.alloc(layout) }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            // SAFETY: the caller's promise, and `map` kept exactly this length.
            unsafe {
                if is_mapped(layout.size(), layout.align()) {
                    libc::munmap(block.cast(), mapped_length(layout.size()));
                } else {
                    System.dealloc(block, layout);
                }
            }
        }

        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            // SAFETY: the caller's promise, passed on.
            unsafe {
                if is_mapped(size, layout.align()) && size <= layout.size() {
                    // A mapping shrinks where it is, which spares clearing and copying its pages.
                    let [kept, held] = [size, layout.size()].map(mapped_length);
                    if kept < held {
                        libc::munmap(block.add(kept).cast(), held - kept);
                    }
                    block
                } else if is_mapped(layout.size().max(size), layout.align()) {
                    // A mapping grows without a copy, unless the kernel refuses.
                    if is_mapped(layout.size().min(size), layout.align()) {
                        let grown = remap(block, layout.size(), size);
                        if !grown.is_null() {
                            return realign(grown, layout.size(), size);
                        }
                    }
                    move_block(self, block, layout, size)
                } else {
                    System.realloc(block, layout, size)
                }
            }
        }
    }

    #[test]
    fn a_block_keeps_its_bytes_across_the_threshold_both_ways() {
        let sizes = [
            100,
            HUGE_PAGE - 1,
            HUGE_PAGE,
            3 * HUGE_PAGE + 1,
            3 * HUGE_PAGE + 2,
            9 * HUGE_PAGE,
            HUGE_PAGE + 7,
            50,
        ];
        let layout = |size| Layout::from_size_align(size, 64).unwrap();
        // SAFETY: each call gets the block and the layout that the one before left.
        unsafe {
            let mut block = SystemMemory.alloc(layout(sizes[0]));
            for (fill, pair) in (1..).zip(sizes.windows(2)) {
                block.write_bytes(fill, pair[0]);
                block = SystemMemory.realloc(block, layout(pair[0]), pair[1]);
                assert_eq!(block.addr() % if pair[1] < HUGE_PAGE { 64 } else { HUGE_PAGE }, 0);
                let kept = std::slice::from_raw_parts(block, pair[0].min(pair[1]));
                assert!(kept.iter().all(|&byte| byte == fill));
            }
            SystemMemory.dealloc(block, layout(50));
        }
    }
}
