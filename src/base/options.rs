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

impl Method {
    /// The method that has this number in the C API and in saved handles.
    pub(crate) fn numbered(number: u32) -> Option<Self> {
        use Method::{Auto, Chains, Convex, Hierarchy, Scan, Slabs, Star, Trapezoids};
        [Auto, Hierarchy, Slabs, Chains, Trapezoids, Scan, Convex, Star]
            .get(number as usize)
            .copied()
    }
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
    /// The rule that has this number in the C API and in saved handles.
    pub(crate) fn numbered(number: u32) -> Option<Self> {
        [Self::EvenOdd, Self::NonZero].get(number as usize).copied()
    }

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

/// How to build a handle. A handle ignores a switch that it has no use for.
///
/// ```
/// use polyloc::{FillRule, Options};
///
/// let options = Options::new().with_fill_rule(FillRule::NonZero).with_index_closest(true);
/// assert!(options.index_closest);
/// ```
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
    /// Builds the index for casts.
    pub index_casts: bool,
    /// Gives even a small polygon the larger, faster index that big ones have.
    pub index_small: bool,
    /// Makes a scene keep an item under a singular transform, and never hit it, instead of refusing it.
    pub hide_singular: bool,
    /// The most memory that the build may hold at once, or 0 for no cap.
    pub max_bytes: u64,
    /// Opens saved bytes in place. Rust callers ask for this through `Save`, which keeps it sound.
    pub(crate) borrow: bool,
    /// Opens saved bytes without checking them. The same holds.
    pub(crate) trusted: bool,
}

/// Defines a builder method for each field.
macro_rules! builders {
    ($($name:ident sets $field:ident: $type:ty,)+) => {$(
        #[doc = concat!("These options with another `", stringify!($field), "`.")]
        #[must_use = "this returns new options, and leaves the old ones as they were"]
        pub const fn $name(self, $field: $type) -> Self {
            Self { $field, ..self }
        }
    )+};
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    builders! {
        with_method sets method: Method,
        with_fill_rule sets fill_rule: FillRule,
        with_portable sets portable: bool,
        with_simple_polygon sets simple_polygon: bool,
        with_index_closest sets index_closest: bool,
        with_index_rays sets index_rays: bool,
        with_index_all_faces sets index_all_faces: bool,
        with_index_casts sets index_casts: bool,
        with_index_small sets index_small: bool,
        with_hide_singular sets hide_singular: bool,
        with_max_bytes sets max_bytes: u64,
    }

    /// The switches that ask for an index, each with its bit in the C API and in saved handles.
    #[inline]
    fn index_switches(&mut self) -> [(u32, &mut bool); 5] {
        [
            (4, &mut self.index_closest),
            (8, &mut self.index_rays),
            (16, &mut self.index_all_faces),
            (128, &mut self.index_casts),
            (512, &mut self.index_small),
        ]
    }

    #[inline]
    pub(crate) fn index_flags(mut self) -> u32 {
        self.index_switches().into_iter().map(|(bit, is_on)| if *is_on { bit } else { 0 }).sum()
    }

    #[inline]
    pub(crate) fn set_index_flags(&mut self, flags: u32) {
        self.index_switches().into_iter().for_each(|(bit, is_on)| *is_on = flags & bit != 0);
    }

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
