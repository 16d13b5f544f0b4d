//! The mesh_answers calls.
