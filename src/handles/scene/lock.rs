//! A readers-writer lock that allocates nothing and uses no thread-local, as a query must not.
//!
//! Readers wait only for a writer, never for each other: there is no queue of readers for a
//! descheduled one to block. A writer first shuts out new readers and then waits for those inside,
//! so readers cannot starve it. Writers take the lock in any order, which is fastest, until some
//! thread is overdue. Then they hold back for it, so writers cannot starve anyone either.
#![allow(unsafe_code, reason = "a lock lends out its contents, and sleeps by a system call")]

use std::cell::UnsafeCell;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

/// The bit of `Gate::state` that shuts out new readers and other writers.
const WRITER: u32 = 1 << 31;
/// How often a waiter looks again before it sleeps.
const SPINS: u32 = 100;
/// How often a writer waits in vain before it is overdue.
const PATIENCE: u32 = 4;

pub(super) struct Lock<T> {
    gate: Gate,
    value: UnsafeCell<T>,
}

// SAFETY: the gate lets in either readers, who share the value, or one writer on any thread.
unsafe impl<T: Send + Sync> Sync for Lock<T> {}

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        Self { gate: Gate::default(), value: UnsafeCell::new(value) }
    }

    #[inline]
    pub fn read(&self) -> ReadGuard<'_, T> {
        if !self.gate.try_to_enter() {
            self.gate.wait_to_enter();
        }
        ReadGuard(self)
    }

    #[inline]
    pub fn write(&self) -> WriteGuard<'_, T> {
        let gate = &self.gate;
        // With nobody inside and nobody overdue, one exchange takes the lock.
        if !(gate.is_turn_of(None)
            && gate.state.compare_exchange(0, WRITER, SeqCst, SeqCst).is_ok())
        {
            gate.wait_to_write();
        }
        WriteGuard(self)
    }
}

impl<T> fmt::Debug for Lock<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Lock").finish_non_exhaustive()
    }
}

/// Every reader writes here, so it has a cache line to itself.
#[derive(Default)]
#[repr(align(64))]
struct Gate {
    /// `WRITER`, and the number of readers inside.
    state: AtomicU32,
    /// Readers that have waited for one writer and then found another. No writer goes before them.
    overdue_readers: AtomicU32,
    /// Overdue writers take tickets, and go in that order and before other writers.
    next_ticket: AtomicU32,
    first_ticket: AtomicU32,
    /// A writer has left, or the last overdue reader has entered.
    opened: Event,
    /// The last reader that a writer was waiting for has left.
    drained: Event,
}

impl Gate {
    #[inline]
    fn has_writer(&self) -> bool {
        self.state.load(SeqCst) & WRITER != 0
    }

    /// Counts a reader in. This cannot fail because of other readers.
    #[inline]
    fn try_to_enter(&self) -> bool {
        let is_open = self.state.fetch_add(1, SeqCst) & WRITER == 0;
        // The writer waits for the count to fall to 0, so this reader must count itself out.
        if !is_open {
            self.leave();
        }
        is_open
    }

    #[inline]
    fn leave(&self) {
        // Only the last reader to leave while a writer waits has anyone to wake.
        if self.state.fetch_sub(1, SeqCst) == WRITER + 1 {
            self.drained.notify();
        }
    }

    #[cold]
    fn wait_to_enter(&self) {
        let attempt = || self.opened.wait(&|| !self.has_writer()) && self.try_to_enter();
        if attempt() {
            return;
        }
        // Another writer got in first. From now on only one that is already on its way can.
        self.overdue_readers.fetch_add(1, SeqCst);
        // Writers now hold back, so this ends after one more writer for each that was on its way.
        while !attempt() {}
        // Writers that held back for the overdue readers may now go on.
        if self.overdue_readers.fetch_sub(1, SeqCst) == 1 {
            self.opened.notify();
        }
    }

    /// Whether nobody who is overdue comes before a writer with this ticket, or with none.
    #[inline]
    fn is_turn_of(&self, ticket: Option<u32>) -> bool {
        let ticket = ticket.unwrap_or_else(|| self.next_ticket.load(SeqCst));
        self.first_ticket.load(SeqCst) == ticket && self.overdue_readers.load(SeqCst) == 0
    }

    #[cold]
    fn wait_to_write(&self) {
        // Step 1: become the one writer. Until then readers come and go freely.
        let (mut ticket, mut failures) = (None, 0);
        while !(self.opened.wait(&|| self.is_turn_of(ticket) && !self.has_writer())
            && self.state.fetch_or(WRITER, SeqCst) & WRITER == 0)
        {
            // A writer that keeps losing to others takes a ticket, and then goes before them.
            if ticket.is_none() {
                failures += 1;
                ticket = (failures == PATIENCE).then(|| self.next_ticket.fetch_add(1, SeqCst));
            }
        }
        // The next ticket's holder is woken when this writer leaves.
        if ticket.is_some() {
            self.first_ticket.fetch_add(1, SeqCst);
        }
        // Step 2: wait for the readers that were already inside.
        while !self.drained.wait(&|| self.state.load(SeqCst) == WRITER) {}
    }
}

/// An eventcount. Its lowest bit says that a thread may be asleep, and the rest counts wake-ups.
#[derive(Default)]
struct Event(AtomicU32);

impl Event {
    /// Waits for the condition, but sleeps at most once. Says whether it then holds.
    #[inline(never)]
    fn wait(&self, holds: &dyn Fn() -> bool) -> bool {
        for _ in 0..SPINS {
            if holds() {
                return true;
            }
            std::hint::spin_loop();
        }
        // The bit is set before the last look, and a notifier looks at it after its own change, so
        // at least one of the two sees the other.
        let seen = self.0.fetch_or(1, SeqCst) | 1;
        if !holds() {
            system::sleep(&self.0, seen);
        }
        holds()
    }

    #[inline]
    fn notify(&self) {
        let seen = self.0.load(SeqCst);
        // If the exchange fails, another thread has cleared the bit and wakes the sleepers.
        if seen & 1 != 0
            && self.0.compare_exchange(seen, seen.wrapping_add(1), SeqCst, SeqCst).is_ok()
        {
            system::wake_all(&self.0);
        }
    }
}

#[cfg(any(target_os = "linux", target_os = "android"))]
mod system {
    use std::sync::atomic::AtomicU32;

    /// Sleeps unless the word has changed from `seen`. It may return early.
    pub fn sleep(word: &AtomicU32, seen: u32) {
        futex(word, libc::FUTEX_WAIT, seen);
    }

    #[cold]
    pub fn wake_all(word: &AtomicU32) {
        futex(word, libc::FUTEX_WAKE, i32::MAX as u32);
    }

    fn futex(word: &AtomicU32, operation: i32, value: u32) {
        let (operation, no_timeout) =
            (operation | libc::FUTEX_PRIVATE_FLAG, std::ptr::null::<u8>());
        // SAFETY: the kernel only reads the word, which is live and aligned.
        unsafe { libc::syscall(libc::SYS_futex, word.as_ptr(), operation, value, no_timeout) };
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod system {
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

    /// Yields while the word is still `seen`. In the end it sleeps for a moment, since yielding
    /// need not let a holder of lower priority run.
    pub fn sleep(word: &AtomicU32, seen: u32) {
        for _ in 0..64 {
            if word.load(SeqCst) != seen {
                return;
            }
            std::thread::yield_now();
        }
        #[cfg(not(target_family = "wasm"))]
        std::thread::sleep(std::time::Duration::from_micros(50));
    }

    pub fn wake_all(_: &AtomicU32) {}
}

pub(super) struct ReadGuard<'a, T>(&'a Lock<T>);

impl<T> Deref for ReadGuard<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: this reader is counted in, so no writer has the value.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> Drop for ReadGuard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.gate.leave();
    }
}

pub(super) struct WriteGuard<'a, T>(&'a Lock<T>);

impl<T> Deref for WriteGuard<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: this writer set `WRITER`, and then saw that no reader was inside.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for WriteGuard<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`, and the guard is borrowed exclusively.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for WriteGuard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // Readers that are about to count themselves out again may be in the count, so it is kept.
        self.0.gate.state.fetch_sub(WRITER, SeqCst);
        self.0.gate.opened.notify();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::thread::{scope, yield_now};

    fn until(holds: impl Fn() -> bool) {
        while !holds() {
            yield_now();
        }
    }

    #[test]
    fn a_waiting_writer_goes_before_later_readers() {
        let lock = Lock::new(0);
        scope(|threads| {
            let early = lock.read();
            threads.spawn(|| *lock.write() = 1);
            until(|| lock.gate.has_writer());
            let late = threads.spawn(|| *lock.read());
            until(|| lock.gate.opened.0.load(SeqCst) & 1 != 0 || late.is_finished());
            assert_eq!(*early, 0);
            drop(early);
            assert_eq!(late.join().unwrap(), 1);
        });
    }

    /// The counters stand for a reader and a writer that became overdue and were then descheduled.
    #[test]
    fn whoever_is_overdue_holds_back_writers_but_no_reader() {
        let lock = Lock::new(0);
        let Gate { overdue_readers, next_ticket, first_ticket, opened, .. } = &lock.gate;
        let reader =
            (overdue_readers, &(|| overdue_readers.fetch_sub(1, SeqCst)) as &dyn Fn() -> u32);
        let writer = (next_ticket, &(|| first_ticket.fetch_add(1, SeqCst)) as &dyn Fn() -> u32);
        for (round, (counter, resume)) in [reader, writer].into_iter().enumerate() {
            counter.fetch_add(1, SeqCst);
            scope(|threads| {
                let later = threads.spawn(|| *lock.write() += 1);
                // Each notification makes the later writer fail once, until it takes a ticket too.
                let tickets = first_ticket.load(SeqCst) + round as u32;
                while next_ticket.load(SeqCst) == tickets {
                    assert!(!later.is_finished() && *lock.read() == round);
                    opened.notify();
                    yield_now();
                }
                resume();
                opened.notify();
            });
        }
        assert_eq!(*lock.read(), 2);
    }

    #[test]
    fn writers_exclude_everyone_and_no_wake_up_is_lost() {
        let lock = Lock::new([0; 2]);
        scope(|threads| {
            for thread in 0..6 {
                let lock = &lock;
                threads.spawn(move || {
                    for turn in 0..3000 {
                        let pause = || (turn % 300 == 0).then(yield_now);
                        if (thread + turn) % 3 == 0 {
                            let mut pair = lock.write();
                            pair[0] += 1;
                            pause();
                            pair[1] += 1;
                        } else {
                            let pair = lock.read();
                            let first = pair[0];
                            pause();
                            assert_eq!(first, pair[1]);
                        }
                    }
                });
            }
        });
        assert_eq!(*lock.read(), [6000; 2]);
    }
}
