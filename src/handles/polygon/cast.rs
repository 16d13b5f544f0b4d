//! Casts against a polygon.
