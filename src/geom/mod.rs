//! Points, bounds, exact predicates, and the rings and faces that the searches index.

pub(crate) mod bearing;
mod bounds;
pub(crate) mod circles;
pub(crate) mod exact;
mod fixed_point;
mod point;
mod predicates;
mod probe;
mod raster;
mod shape;
pub(crate) mod space;
mod weld;

pub(crate) use bounds::{Bounds, greater, lesser};
pub(crate) use point::{Coordinates, are_finite, check_ends, check_points, non_finite_vertex};
pub use point::{Point, Point3};
pub(crate) use predicates::*;
pub use probe::{Location, NONE};
pub(crate) use probe::{Membership, Probe, Winding};
pub use raster::Raster;
pub(crate) use raster::{RowSink, STRIP};
pub(crate) use shape::{RingSizes, Shape, check_ring_sizes};
pub(crate) use weld::{sort_points, weld};
