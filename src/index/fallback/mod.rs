//! What answers in the grid's crowded cells.
