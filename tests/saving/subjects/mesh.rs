//! Samples and questions for the mesh handle.
