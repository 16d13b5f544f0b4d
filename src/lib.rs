//! Exact geometric search: build an immutable handle once, then query it from any thread without
//! allocating.
//!
//! ```
//! use polyloc::{Location, Options, Point, Polygon};
//!
//! let corners = [Point::new(0.0, 0.0), Point::new(4.0, 0.0), Point::new(0.0, 4.0)];
//! let triangle = Polygon::new(&corners, None, &Options::default())?;
//! assert_eq!(triangle.locate(Point::new(2.0, 2.0)), Location::Boundary);
//! # Ok::<(), polyloc::Error>(())
//! ```
#![cfg_attr(
    not(test),
    warn(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)
)]

mod base;
mod closest;
#[allow(unsafe_code, reason = "the C boundary")]
#[doc(hidden)]
pub mod ffi;
mod geom;
mod grid;
mod hull;
mod locator;
mod mesh;
mod nearest;
mod path;
mod polygon;
mod polyhedron;
mod range;
mod scene;
mod subdivision;

#[cfg(feature = "test-hooks")]
#[doc(hidden)]
pub use base::hooks;
pub use base::{
    ElementKind, Error, FillRule, MAX_CORNERS, MAX_COUNT, Method, Options, Stats, Status,
};
pub use closest::*;
pub use geom::{Location, NONE, Point, Point3, Raster};
pub use hull::*;
pub use mesh::*;
pub use nearest::*;
pub use path::*;
pub use polygon::*;
pub use polyhedron::*;
pub use range::*;
pub use scene::*;
