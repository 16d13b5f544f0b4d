//! Weights in a face of any size.
