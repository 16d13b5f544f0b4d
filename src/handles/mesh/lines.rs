//! A mesh from the lines of a drawing.
