//! Samples and questions for the surface handle.
