//! Holds a build to `max_bytes`: the most that its buffers may hold at any one time.
//!
//! The tally is thread-local so that it need not pass through every function of every build. It is
//! touched only while some build has a cap, and never by a query.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::NoRoom;

const UNCAPPED: u64 = u64::MAX;

static CAPPED_BUILDS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static BYTES_LEFT: Cell<u64> = const { Cell::new(UNCAPPED) };
}

/// Runs `build` under a cap of `max_bytes`; 0 means none. A build inside a capped build shares the
/// outer cap.
#[inline(always)]
pub(crate) fn within<T>(max_bytes: u64, build: impl FnOnce() -> T) -> T {
    let _cap = if max_bytes == 0 { None } else { Cap::impose(max_bytes) };
    build()
}

/// This thread's cap, which is lifted when the build returns or panics.
struct Cap;

impl Cap {
    /// Nothing if the thread has a cap already.
    #[cold]
    #[inline(never)]
    fn impose(max_bytes: u64) -> Option<Self> {
        bytes_left().is_none().then(|| {
            CAPPED_BUILDS.fetch_add(1, Relaxed);
            BYTES_LEFT.set(max_bytes.min(UNCAPPED / 2));
            Self
        })
    }
}

impl Drop for Cap {
    #[cold]
    #[inline(never)]
    fn drop(&mut self) {
        BYTES_LEFT.set(UNCAPPED);
        CAPPED_BUILDS.fetch_sub(1, Relaxed);
    }
}

/// Counts `bytes` against the cap, or refuses them.
pub(crate) fn charge(bytes: usize) -> Result<(), NoRoom> {
    if let Some(left) = bytes_left() {
        BYTES_LEFT.set(left.checked_sub(bytes as u64).ok_or(NoRoom::OverBudget)?);
    }
    Ok(())
}

/// Gives back bytes that were charged.
pub(crate) fn refund(bytes: usize) {
    if let Some(left) = bytes_left() {
        BYTES_LEFT.set(left + bytes as u64);
    }
}

fn bytes_left() -> Option<u64> {
    (CAPPED_BUILDS.load(Relaxed) > 0).then(|| BYTES_LEFT.get()).filter(|&left| left != UNCAPPED)
}
