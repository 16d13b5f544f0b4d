//! Samples and questions for the polygon handle.
