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
    ElementKind, Error, FillRule, MAX_CORNERS, MAX_COUNT, Method, Options, Stats, Status,
};
pub use geom::{Location, NONE, Point, Point3, Raster};
pub use handles::hull::Hull;
pub use handles::mesh::{Corner, Edges, Faces, Feature, Mesh, Weights, sweep_locate};
pub use handles::path::{Command, EllipticalArc, MAX_CURVE_SEGMENTS, MAX_PATH_SEGMENTS};
pub use handles::polygon::{Polygon, locate_in_rings};
pub use handles::polyhedron::Polyhedron;
pub use handles::range::Range;
pub use handles::scene::{Drawable, Figure, Hit, Item, ItemId, Pick, Scene, Transform};
pub use handles::segments::Segments;
pub use handles::sites::{CellEdge, Sites};
pub use index::edges::{Closest, Precision};
pub use index::subdivision::Swept;
