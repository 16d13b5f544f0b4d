//! The adaptive grid of method AUTO.

mod crowd;
