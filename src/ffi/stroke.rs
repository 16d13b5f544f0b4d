//! Polygons from strokes.
