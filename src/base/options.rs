//! How a handle is built, and what it reports about itself.

use super::{Error, Result};

/// The search structure behind a handle. Every method gives the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest structure for the handle. Takes any finite input.
    #[default]
    Auto = 0,
    /// Kirkpatrick's triangulation hierarchy.
    Hierarchy = 1,
    /// Slabs over a persistent balanced tree.
    Slabs = 2,
    /// Lee and Preparata's separating chains, with fractional cascading.
    Chains = 3,
    /// Preparata's trapezoid method.
    Trapezoids = 4,
    /// No index: every query reads the whole input. Takes any finite input.
    Scan = 5,
    /// Binary search in the two chains of a convex polygon.
    Convex = 6,
    /// Binary search in the wedges of a star-shaped polygon.
    Star = 7,
}

/// Which points a set of rings fills.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    /// Those of odd winding number.
    #[default]
    EvenOdd = 0,
    /// Those of any winding number but 0.
    NonZero = 1,
}

impl FillRule {
    /// The bits of a winding number of which a filled point has at least one.
    #[inline]
    pub(crate) fn mask(self) -> i32 {
        match self {
            Self::EvenOdd => 1,
            Self::NonZero => -1,
        }
    }

    #[inline]
    pub(crate) fn fills(self, winding: i32) -> bool {
        winding & self.mask() != 0
    }
}

/// Start from `Options::default()` and set fields. A handle ignores a switch it has no use for.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The search structure.
    pub method: Method,
    /// The fill rule of a polygon, or of each face of a mesh.
    pub fill_rule: FillRule,
    /// Uses no SIMD kernels. The answers are the same.
    pub portable: bool,
    /// Says that a hull's points are a simple polygon in order, which makes its build linear. A
    /// wrong claim costs time, never correctness.
    pub simple_polygon: bool,
    /// Builds the index for closest points, distances and pick radii.
    pub index_closest: bool,
    /// Builds the index for vertical rays.
    pub index_rays: bool,
    /// Builds the index for listing all the faces that contain a point.
    pub index_all_faces: bool,
    /// The most memory that the build may hold at once, or 0 for no cap.
    pub max_bytes: u64,
}

impl Options {
    /// Refuses a method that the handle does not have.
    pub(crate) fn require_method(&self, offered: &[Method]) -> Result<()> {
        if offered.contains(&self.method) {
            return Ok(());
        }
        Err(Error::argument("method {} does not apply to this kind of handle")
            .with([self.method as u32]))
    }
}

/// What a polygon or a mesh built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The method asked for.
    pub method: Method,
    /// The most levels that a query descends; 0 for a scan.
    pub levels: u32,
    /// The cells, triangles or nodes of the search structure; 0 for a scan.
    pub nodes: u32,
    /// All the memory that the handle holds.
    pub bytes: usize,
}
