//! A readers-writer lock that never parks, since parking allocates and uses a thread-local.
//!
//! Everyone only tries parking_lot's lock. Whoever fails takes a ticket and tries again on their
//! turn, and while anyone waits, newcomers queue behind them. So neither side starves.

use std::sync::atomic::{AtomicU32, Ordering};

use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};

/// How often a waiter spins before it starts to yield.
const SPINS: u32 = 64;

#[derive(Debug)]
pub(super) struct Lock<T> {
    value: RwLock<T>,
    issued: AtomicU32,
    serving: AtomicU32,
}

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        Self { value: RwLock::new(value), issued: AtomicU32::new(0), serving: AtomicU32::new(0) }
    }

    #[inline]
    pub fn read(&self) -> RwLockReadGuard<'_, T> {
        self.acquire(|| self.value.try_read())
    }

    #[inline]
    pub fn write(&self) -> RwLockWriteGuard<'_, T> {
        self.acquire(|| self.value.try_write())
    }

    #[inline(always)]
    fn acquire<G>(&self, attempt: impl Fn() -> Option<G>) -> G {
        // The tickets only order the waiters; the lock itself orders the data.
        let is_quiet = self.issued.load(Ordering::Relaxed) == self.serving.load(Ordering::Relaxed);
        is_quiet.then(&attempt).flatten().unwrap_or_else(|| self.queue(attempt))
    }

    #[cold]
    fn queue<G>(&self, attempt: impl Fn() -> Option<G>) -> G {
        let (ticket, mut spins) = (self.issued.fetch_add(1, Ordering::Relaxed), 0);
        loop {
            if self.serving.load(Ordering::Relaxed) == ticket
                && let Some(guard) = attempt()
            {
                self.serving.store(ticket.wrapping_add(1), Ordering::Relaxed);
                return guard;
            }
            if spins < SPINS {
                spins += 1;
                std::hint::spin_loop();
            } else {
                std::thread::yield_now();
            }
        }
    }
}
