//! Lets tests count a query's steps and inject a panic. Without the `test-hooks` feature these
//! calls compile to nothing.

#[cfg(feature = "test-hooks")]
use std::cell::Cell;

#[cfg(feature = "test-hooks")]
thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static PANIC_AFTER: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Records one step: a predicate, a node visited or a leaf block read.
#[inline(always)]
pub(crate) fn step() {
    #[cfg(feature = "test-hooks")]
    {
        STEPS.set(STEPS.get() + 1);
        if STEPS.get() > PANIC_AFTER.get() {
            PANIC_AFTER.set(u64::MAX);
            panic!("injected panic");
        }
    }
}

/// How many steps `work` takes.
#[cfg(feature = "test-hooks")]
pub fn count_steps<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let before = STEPS.get();
    let result = work();
    (result, STEPS.get() - before)
}

/// Makes this thread panic, once, after `steps` further steps.
#[cfg(feature = "test-hooks")]
pub fn panic_after(steps: u64) {
    PANIC_AFTER.set(STEPS.get().saturating_add(steps));
}
