//! What the fuzz targets do with their bytes: drive the C API, and hold it against the oracle.
#![allow(unsafe_code, reason = "calls the C API")]

mod calls;
pub mod casts;
pub mod drawing;
mod input;
pub mod location;
pub mod opening;
pub mod picking;
pub mod points;
pub mod surface;
pub mod svg;
pub mod voronoi;
