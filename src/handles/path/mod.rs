//! Paths of lines and curves, flattened into a polygon to fill, a polygon that a stroke paints, or
//! bare segments.

mod arc;
mod bezier;
mod command;
mod curve;
mod double_double;
mod flatten;
mod stroke;
mod svg;
mod trigonometry;
mod vector;

pub use command::{Command, EllipticalArc, PathStep};
pub use curve::MAX_CURVE_SEGMENTS;
pub use flatten::MAX_PATH_SEGMENTS;
pub use stroke::{Cap, Join, MAX_DASHES, Stroke};
pub use svg::MAX_SVG_BYTES;
pub(crate) use svg::{check_svg_length, parse_svg};

use crate::base::{Buf, Options, Result};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;
use flatten::Steps;

/// A list of lines and curves, from which to build handles. It is checked when one is built.
///
/// ```
/// use polyloc::{Cap, Options, Path, Point, Stroke};
///
/// let path = Path::from_svg("M0 0 h100 v100")?;
/// let fill = path.fill(0.01, &Options::default())?;
/// assert!(fill.contains(Point::new(70.0, 30.0)));
///
/// let mut stroke = Stroke::new(20.0);
/// stroke.cap = Cap::Square;
/// let painted = path.stroke(&stroke, 0.01, &Options::default())?;
/// assert!(painted.contains(Point::new(-9.0, 9.0)));
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Path {
    steps: Buf<PathStep>,
}

impl Path {
    /// Copies [`Command`]s or [`PathStep`]s.
    pub fn new(steps: impl IntoIterator<Item: Into<PathStep>>) -> Result<Self> {
        Ok(Self { steps: Buf::collect(steps.into_iter().map(Into::into))? })
    }

    /// Reads SVG path data, in time linear in its length. Empty text is an empty path. A syntax
    /// error is [`Status::InvalidData`](crate::Status::InvalidData), and names its byte offset.
    pub fn from_svg(text: impl AsRef<[u8]>) -> Result<Self> {
        let mut path = Self::default();
        parse_svg(text.as_ref(), &mut |command| path.push(command))?;
        Ok(path)
    }

    /// Appends a [`Command`] or a [`PathStep`].
    #[inline]
    pub fn push(&mut self, step: impl Into<PathStep>) -> Result<()> {
        Ok(self.steps.push(step.into())?)
    }

    pub(crate) fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self { steps: Buf::with_capacity(capacity)? })
    }

    /// The steps in order, in absolute coordinates.
    pub fn steps(&self) -> &[PathStep] {
        &self.steps
    }

    /// As [`Polygon::from_path`].
    pub fn fill(&self, tolerance: f64, options: &Options) -> Result<Polygon> {
        Steps::Any(&self.steps).fill(tolerance, options)
    }

    /// As [`Segments::from_path`].
    pub fn segments(&self, tolerance: f64, options: &Options) -> Result<Segments> {
        Steps::Any(&self.steps).segments(tolerance, options)
    }

    /// The area that SVG paints for the stroke, to within `tolerance`, whatever the options' fill
    /// rule. The polygon's rings may overlap, so some of its edges lie inside the painted area.
    pub fn stroke(
        &self,
        stroke: &Stroke<'_>,
        tolerance: f64,
        options: &Options,
    ) -> Result<Polygon> {
        stroke.paint(Steps::Any(&self.steps), tolerance, options)
    }
}

impl Polygon {
    /// Fills a path: each subpath becomes a ring, closed or not. The outline stays within
    /// `tolerance` of the curves, and every answer is exact for that outline.
    pub fn from_path(commands: &[Command], tolerance: f64, options: &Options) -> Result<Self> {
        Steps::Commands(commands).fill(tolerance, options)
    }
}

impl Segments {
    /// Strokes a path, flattened as by [`Polygon::from_path`]; a subpath stays open unless it is
    /// closed. Each segment has the index of the command that drew it.
    pub fn from_path(commands: &[Command], tolerance: f64, options: &Options) -> Result<Self> {
        Steps::Commands(commands).segments(tolerance, options)
    }
}
