//! The polyhedron module.
