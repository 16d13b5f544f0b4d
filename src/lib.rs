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
pub use handles::diagram::Diagram;
pub use handles::hull::Hull;
pub use handles::mesh::{Corner, CornerWeight, Edges, Faces, Feature, Mesh, Weights, sweep_locate};
pub use handles::path::{
    Cap, Command, EllipticalArc, Join, MAX_CURVE_SEGMENTS, MAX_DASHES, MAX_PATH_SEGMENTS,
    MAX_SVG_BYTES, Path, PathStep, Stroke,
};
pub use handles::polygon::{Polygon, locate_in_rings};
pub use handles::polyhedron::Polyhedron;
pub use handles::range::Range;
pub use handles::saved::SavedInfo;
pub use handles::scene::{Drawable, Figure, Hit, Item, ItemId, Pick, Scene, Selection, Transform};
pub use handles::segments::Segments;
pub use handles::sites::{CellEdge, Sites};
pub use handles::surface::{Stride, Surface, SurfacePoint};
pub use index::arrangement::MAX_CROSSINGS;
pub use index::edges::{Cast, Closest, Precision};
pub use index::subdivision::{HierarchyTriangle, Swept};
