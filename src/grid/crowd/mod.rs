//! The logarithmic structure behind crowded cells.
