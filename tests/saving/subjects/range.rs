//! Samples and questions for the range handle.
