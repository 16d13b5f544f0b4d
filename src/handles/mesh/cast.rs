//! Casts against a mesh.
