//! Samples and questions for the polyhedron handle.
