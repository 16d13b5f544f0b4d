//! Subdivisions whose faces may be unbounded.
