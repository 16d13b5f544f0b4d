//! Samples and questions for the hull handle.
