//! How a path is stroked.

use crate::base::{Error, Result};

/// The shape of the ends of open subpaths and of dashes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cap {
    /// Cut off at the end.
    #[default]
    Butt,
    /// A half disc.
    Round,
    /// Half of a square.
    Square,
}

/// The shape of the outer side of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The sides run on until they meet. Past the miter limit it is a bevel.
    #[default]
    Miter,
    /// A sector of a disc.
    Round,
    /// Cut straight across.
    Bevel,
}

/// SVG's stroke properties.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke<'a> {
    /// The whole width. 0 paints nothing.
    pub width: f64,
    /// The shape of the ends.
    pub cap: Cap,
    /// The shape of the corners.
    pub join: Join,
    /// The longest miter, in widths. At least 1.
    pub miter_limit: f64,
    /// The lengths of dashes and gaps in turn. An odd list is repeated, and one that is empty or
    /// all 0 gives a solid stroke.
    pub dashes: &'a [f64],
    /// How far into the pattern each subpath starts. It may be negative.
    pub dash_offset: f64,
}

impl Stroke<'_> {
    /// A solid stroke with SVG's defaults: butt caps, and miter joins with a limit of 4.
    pub const fn new(width: f64) -> Self {
        let (cap, join) = (Cap::Butt, Join::Miter);
        Self { width, cap, join, miter_limit: 4.0, dashes: &[], dash_offset: 0.0 }
    }

    #[inline(never)]
    pub(super) fn check(&self) -> Result<()> {
        let is_at_least = |value: f64, least| value.is_finite() && value >= least;
        let fault = if !is_at_least(self.width, 0.0) {
            "the stroke's width must be finite and not negative"
        } else if !is_at_least(self.miter_limit, 1.0) {
            "the stroke's miter_limit must be finite and at least 1"
        } else if !self.dash_offset.is_finite() {
            "the stroke's dash_offset must be finite"
        } else if let Some(index) = self.dashes.iter().position(|&dash| !is_at_least(dash, 0.0)) {
            return Err(Error::argument("dashes[{}] must be finite and not negative").with([index]));
        } else {
            return Ok(());
        };
        Err(Error::argument(fault))
    }
}
