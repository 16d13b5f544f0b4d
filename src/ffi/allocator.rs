//! The allocator calls.
