//! Samples and questions for the sites handle.
