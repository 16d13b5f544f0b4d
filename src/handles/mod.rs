//! The handles: one module for each, named as in C. They are the public Rust API.

pub(crate) mod diagram;
pub(crate) mod hull;
pub(crate) mod mesh;
mod outline;
pub(crate) mod path;
pub(crate) mod polygon;
pub(crate) mod polyhedron;
pub(crate) mod range;
pub(crate) mod saved;
pub(crate) mod scene;
pub(crate) mod segments;
pub(crate) mod sites;
pub(crate) mod surface;
