//! The surface handle: faces in space over a ground plane, for navmeshes and terrain.
