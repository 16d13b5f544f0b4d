//! The C API: checks arguments, reads views and calls the handles. It holds no geometry.
//!
//! The doc comments of public items here become include/polyloc.h, whose preamble (in
//! cbindgen.toml) is the safety contract of every function: each pointer is NULL or valid for what
//! the call does with it, and each handle is live.
#![allow(non_camel_case_types, reason = "these are the C names")]
#![allow(clippy::missing_safety_doc, reason = "the header's preamble states the contract once")]

pub mod allocator;
mod batch;
mod boundary;
pub mod error;
mod layout;
pub mod options;
mod saving;
pub mod views;

pub mod polygon;

pub mod mesh;

pub mod raster;

pub mod mesh_answers;

pub mod weights;

pub mod subdivision;

pub mod lines;

pub mod diagram;

pub mod hull;

pub mod polyhedron;

pub mod sites;

pub mod range;

pub mod closest;

pub mod segments;

pub mod cast;

pub mod surface;

pub mod path;

pub mod stroke;

pub mod scene;

pub mod saved;

/// No face, edge or point.
pub const POLYLOC_NONE: u32 = u32::MAX;

/// The most vertices, rings or points that one handle takes. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_COUNT: u32 = 268_435_456;

/// The most corners that the rings of a mesh may have in all. More is POLYLOC_LIMIT.
pub const POLYLOC_MAX_CORNERS: u32 = 1_073_741_824;

/// Where a point lies against a closed shape.
pub type polyloc_location = u8;
/// Neither inside nor on the boundary.
pub const POLYLOC_OUTSIDE: polyloc_location = 0;
/// Filled, and on no edge.
pub const POLYLOC_INSIDE: polyloc_location = 1;
/// On an edge or at a vertex.
pub const POLYLOC_BOUNDARY: polyloc_location = 2;

static_assertions::const_assert_eq!(POLYLOC_MAX_COUNT as usize, crate::base::MAX_COUNT);
static_assertions::const_assert_eq!(POLYLOC_MAX_CORNERS as usize, crate::base::MAX_CORNERS);

/// The library's version, in the form of POLYLOC_VERSION. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub extern "C" fn polyloc_version() -> u32 {
    const fn number(digits: &str) -> u32 {
        match u32::from_str_radix(digits, 10) {
            Ok(number) => number,
            Err(_) => panic!("a version part is a number"),
        }
    }
    const {
        number(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
            + number(env!("CARGO_PKG_VERSION_MINOR")) * 1000
            + number(env!("CARGO_PKG_VERSION_PATCH"))
    }
}
