//! Casts, and overlap with rectangles and discs.
