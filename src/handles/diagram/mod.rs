//! The diagram handle: point location among faces that may be unbounded.
