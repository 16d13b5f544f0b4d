//! Paths of lines and curves, flattened into a polygon to fill or into segments to stroke.

mod curve;

use crate::base::{Buf, ElementKind, Error, Options, Result, budget, check_count};
use crate::geom::{Coordinates, Point, Shape};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;
use crate::index::edges::Segment;
use curve::Curve;

/// The most segments that one curve may flatten to.
pub const MAX_CURVE_SEGMENTS: usize = 1 << 20;
/// The most segments that all the curves of a path may flatten to.
pub const MAX_PATH_SEGMENTS: usize = 1 << 24;

/// One step of a path, as in SVG with absolute coordinates. The last point is where the pen goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    /// Starts a subpath. A path must begin with one.
    Move(Point),
    /// A straight line.
    Line(Point),
    /// A quadratic Bézier curve.
    Quadratic(Point, Point),
    /// A cubic Bézier curve.
    Cubic(Point, Point, Point),
    /// An elliptical arc.
    Arc(EllipticalArc),
    /// A line back to the subpath's start, where the next subpath starts unless a move follows.
    Close,
}

/// SVG's arc. Radii too small to span it are scaled up, and a radius of 0 makes it a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EllipticalArc {
    /// The radii along the ellipse's own x and y.
    pub radii: Point,
    /// The angle of the ellipse's x axis, in radians.
    pub rotation: f64,
    /// Whether to take the longer way round.
    pub large: bool,
    /// Whether to turn from +x towards +y.
    pub sweep: bool,
    /// The end of the arc.
    pub to: Point,
}

impl Command {
    fn is_finite(&self) -> bool {
        let points = match *self {
            Self::Move(to) | Self::Line(to) => [to; 3],
            Self::Quadratic(control, to) => [control, to, to],
            Self::Cubic(first, second, to) => [first, second, to],
            Self::Arc(arc) => [arc.radii, Point::new(arc.rotation, 0.0), arc.to],
            Self::Close => return true,
        };
        points.iter().all(Point::is_finite)
    }
}

/// The size of a flattened path. Counting first refuses an absurd tolerance before any work is done
/// for it.
struct Extent {
    segments: usize,
    /// Those that draw anything.
    subpaths: usize,
}

impl Extent {
    fn of(commands: &[Command], tolerance: f64) -> Result<Self> {
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            return Err(Error::argument("the tolerance must be positive and finite"));
        }
        check_count(commands.len())?;
        let (mut segments, mut subpaths, mut on_curves) = (0, 0, 0);
        for_each_curve(commands, tolerance, |_, curve, starts_subpath| {
            subpaths += usize::from(starts_subpath);
            segments += curve.segments;
            on_curves += if curve.segments > 1 { curve.segments } else { 0 };
            if on_curves > MAX_PATH_SEGMENTS {
                return Err(Error::limit("at this tolerance the curves need over {} segments")
                    .with([MAX_PATH_SEGMENTS]));
            }
            Ok(())
        })?;
        check_count(segments + subpaths)?;
        Ok(Self { segments, subpaths })
    }
}

/// Visits each command that draws: its index, its curve, and whether it is the first of its subpath.
fn for_each_curve(
    commands: &[Command],
    tolerance: f64,
    mut visit: impl FnMut(u32, &Curve, bool) -> Result<()>,
) -> Result<()> {
    let (mut start, mut pen, mut is_drawing) = (Point::default(), Point::default(), false);
    for (index, &command) in (0..).zip(commands) {
        let blame = |error: Error| error.naming(ElementKind::Command, [index]);
        if !command.is_finite() {
            return Err(blame(Error::geometry("command {} has a NaN or infinite value")));
        }
        let curve = match command {
            Command::Move(to) => {
                (start, pen, is_drawing) = (to, to, false);
                continue;
            }
            _ if index == 0 => {
                return Err(blame(Error::argument("a path must begin with a move")));
            }
            Command::Line(to) => Ok(Curve::line(pen, to)),
            Command::Close => Ok(Curve::line(pen, start)),
            Command::Quadratic(control, to) => Curve::quadratic([pen, control, to], tolerance),
            Command::Cubic(first, second, to) => Curve::cubic([pen, first, second, to], tolerance),
            Command::Arc(arc) => Curve::arc(pen, arc, tolerance),
        };
        let curve = curve.map_err(blame)?;
        visit(index, &curve, !is_drawing)?;
        (pen, is_drawing) = (curve.to, command != Command::Close);
    }
    Ok(())
}

impl Polygon {
    /// Fills a path: each subpath becomes a ring, closed or not. The outline stays within
    /// `tolerance` of the curves, and every answer is exact for that outline.
    pub fn from_path(commands: &[Command], tolerance: f64, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let Extent { segments, subpaths } = Extent::of(commands, tolerance)?;
            let mut points = Buf::with_capacity(segments + subpaths)?;
            let mut sizes = Buf::with_capacity(subpaths)?;
            for_each_curve(commands, tolerance, |_, curve, starts_subpath| {
                if starts_subpath {
                    points.push(curve.from)?;
                    sizes.push(1)?;
                }
                let ring = sizes.len() - 1;
                sizes[ring] += curve.segments as u32;
                Ok(points.extend(curve.points())?)
            })?;
            Self::from_shape(Shape::polygon(points, Some(sizes), options.fill_rule)?, options)
        })
    }
}

impl Segments {
    /// Strokes a path, flattened as by [`Polygon::from_path`]; a subpath stays open unless it is
    /// closed. Each segment has the index of the command that drew it.
    pub fn from_path(commands: &[Command], tolerance: f64, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let mut segments = Buf::with_capacity(Extent::of(commands, tolerance)?.segments)?;
            for_each_curve(commands, tolerance, |command, curve, _| {
                let mut pen = curve.from;
                let draw = |to| Segment::new(std::mem::replace(&mut pen, to), to, command);
                Ok(segments.extend(curve.points().map(draw))?)
            })?;
            Self::from_segments(segments, options)
        })
    }
}
