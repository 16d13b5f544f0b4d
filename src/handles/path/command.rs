//! What a path is made of.

use crate::geom::{Point, are_finite};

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

/// SVG's arc. Radii too small to span it are scaled up, a radius of 0 makes it a line, and an arc
/// to its own start is left out.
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

/// One step of a [`Path`](crate::Path): a command of SVG, or a curve that SVG does not have.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PathStep {
    /// A command of SVG.
    Command(Command),
    /// A rational quadratic Bézier curve, as in Skia and Flutter.
    Conic {
        /// Where the tangents at the two ends meet.
        control: Point,
        /// The end of the curve.
        to: Point,
        /// 0 gives a line, under 1 an ellipse, 1 a parabola and over 1 a hyperbola.
        weight: f64,
    },
    /// A circular arc, as in a polyline of DXF.
    Bulge {
        /// The tangent of a quarter of the arc's angle: 0 gives a line and 1 a half circle. A
        /// positive bulge turns from +x towards +y.
        bulge: f64,
        /// The end of the arc.
        to: Point,
    },
}

impl From<Command> for PathStep {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl PathStep {
    #[inline(never)]
    pub(super) fn is_finite(&self) -> bool {
        let (zero, number) = (Point::default(), |value: f64| Point::new(value, 0.0));
        are_finite(&match *self {
            Self::Command(Command::Move(to) | Command::Line(to)) => [to, zero, zero],
            Self::Command(Command::Quadratic(control, to)) => [control, to, zero],
            Self::Command(Command::Cubic(a, b, to)) => [a, b, to],
            Self::Command(Command::Arc(arc)) => [arc.radii, number(arc.rotation), arc.to],
            Self::Command(Command::Close) => [zero; 3],
            Self::Conic { control, to, weight } => [control, to, number(weight)],
            Self::Bulge { bulge, to } => [number(bulge), to, zero],
        })
    }
}
