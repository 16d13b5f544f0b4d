//! Samples and questions for the segments handle.
