//! Planar subdivisions: meshes from edges and segments, their rings, the offline sweep, and the
//! levels of Kirkpatrick's hierarchy.

mod create;
mod faces;
mod hierarchy;
mod sweep;

pub use create::*;
pub use faces::*;
pub use hierarchy::*;
pub use sweep::*;
