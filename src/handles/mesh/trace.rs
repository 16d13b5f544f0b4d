//! The path of a query through a mesh's hierarchy.
