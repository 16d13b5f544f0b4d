//! What the fuzz targets do with their bytes: drive the C API, and hold it against the oracle.
#![allow(unsafe_code, reason = "calls the C API")]

mod calls;
mod input;
pub mod location;
pub mod picking;
pub mod points;
pub mod drawing;
pub mod svg;
pub mod voronoi;
pub mod opening;
pub mod surface;
pub mod casts;
