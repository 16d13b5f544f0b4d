//! Meshes from the lines of a drawing.
