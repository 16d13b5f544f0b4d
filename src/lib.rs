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
#[allow(unsafe_code, reason = "the C boundary")]
#[doc(hidden)]
pub mod ffi;
mod geom;
mod handles;
mod index;

#[cfg(feature = "test-hooks")]
#[doc(hidden)]
pub use base::hooks;
pub use base::{
    Borrowed, ElementKind, Error, FillRule, Kind, MAX_CORNERS, MAX_COUNT, Method, Options, Save,
    Stats, Status,
};
pub use geom::{Location, NONE, Point, Point3, Raster};
pub use handles::diagram::*;
pub use handles::hull::*;
pub use handles::mesh::*;
pub use handles::path::*;
pub use handles::polygon::*;
pub use handles::polyhedron::*;
pub use handles::range::*;
pub use handles::saved::SavedInfo;
pub use handles::scene::*;
pub use handles::segments::*;
pub use handles::sites::*;
pub use handles::surface::*;
pub use index::arrangement::MAX_CROSSINGS;
pub use index::edges::*;
pub use index::subdivision::Swept;
