//! Samples and questions for the diagram handle.
