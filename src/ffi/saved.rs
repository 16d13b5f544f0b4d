//! What saved bytes hold.
