//! The polyhedron calls.
