//! Follows a path's commands, and flattens its curves into rings or into segments.

use super::command::{Command, PathStep};
use super::curve::Curve;
use super::vector::{Vector, point_at, position};
use crate::base::{Buf, ElementKind, Error, Options, Result, budget, check_count};
use crate::geom::{Point, Shape};
use crate::handles::polygon::Polygon;
use crate::handles::segments::Segments;
use crate::index::edges::Segment;

/// The most segments that all the curves of a path may flatten to, and the most vertices of a
/// stroke's outline.
pub const MAX_PATH_SEGMENTS: usize = 1 << 24;

/// A fill of up to this many vertices is flattened without being counted first.
const MOST_UNCOUNTED: usize = 1 << 14;

/// A borrowed path in either of its forms.
#[derive(Clone, Copy)]
pub(super) enum Steps<'a> {
    Commands(&'a [Command]),
    Any(&'a [PathStep]),
}

/// Where a curve stands in its path.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub command: u32,
    pub starts_subpath: bool,
    pub closes_subpath: bool,
}

/// The size of a flattened path.
pub(super) struct Extent {
    pub segments: usize,
    /// Those that draw anything.
    pub subpaths: usize,
}

impl Steps<'_> {
    fn len(self) -> usize {
        match self {
            Self::Commands(commands) => commands.len(),
            Self::Any(steps) => steps.len(),
        }
    }

    fn get(self, index: usize) -> PathStep {
        match self {
            Self::Commands(commands) => commands[index].into(),
            Self::Any(steps) => steps[index],
        }
    }

    /// Checks the path and counts its segments. Counting first refuses an absurd tolerance before
    /// any work is done for it.
    #[inline(never)]
    pub fn extent(self, tolerance: f64) -> Result<Extent> {
        let (mut segments, mut subpaths, mut on_curves) = (0, 0, 0);
        self.for_each_curve(tolerance, &mut |curve, place| {
            subpaths += usize::from(place.starts_subpath);
            segments += curve.segments;
            // Lines are bounded by the length of the path, so only the curves count to the limit.
            on_curves += if curve.segments > 1 { curve.segments } else { 0 };
            if on_curves > MAX_PATH_SEGMENTS {
                return Err(Error::limit("at this tolerance the curves need over {} segments")
                    .with([MAX_PATH_SEGMENTS]));
            }
            Ok(())
        })?;
        check_count(segments + subpaths)?;
        Ok(Extent { segments, subpaths })
    }

    /// Visits each command that draws.
    #[inline(never)]
    pub fn for_each_curve(
        self,
        tolerance: f64,
        visit: &mut dyn FnMut(&Curve, Place) -> Result<()>,
    ) -> Result<()> {
        if !(tolerance.is_finite() && tolerance > 0.0) {
            return Err(Error::argument("the tolerance must be positive and finite"));
        }
        check_count(self.len())?;
        let (mut start, mut pen, mut is_drawing) = (Vector::ZERO, Vector::ZERO, false);
        for command in 0..self.len() as u32 {
            let step = self.get(command as usize);
            // A curve knows what is wrong with it, and only this loop knows its number.
            let blame = |error: Error| error.naming(ElementKind::Command, [command]);
            if !step.is_finite() {
                return Err(blame(Error::geometry("command {} has a NaN or infinite value")));
            }
            let curve = match step {
                // A move draws nothing, so a subpath begins only at the command after it.
                PathStep::Command(Command::Move(to)) => {
                    (start, pen, is_drawing) = (position(to), position(to), false);
                    continue;
                }
                _ if command == 0 => {
                    return Err(blame(Error::argument("a path must begin with a move")));
                }
                PathStep::Command(Command::Line(to)) => Ok(Curve::line(pen, position(to))),
                PathStep::Command(Command::Close) => Ok(Curve::line(pen, start)),
                PathStep::Command(Command::Quadratic(control, to)) => {
                    Curve::quadratic([pen, position(control), position(to)], tolerance)
                }
                PathStep::Command(Command::Cubic(first, second, to)) => {
                    Curve::cubic([pen, position(first), position(second), position(to)], tolerance)
                }
                // SVG leaves out an arc to its own start.
                PathStep::Command(Command::Arc(arc)) if position(arc.to) == pen => continue,
                PathStep::Command(Command::Arc(arc)) => Curve::arc(pen, &arc, tolerance),
                PathStep::Conic { control, to, weight } => {
                    Curve::conic([pen, position(control), position(to)], weight, tolerance)
                }
                PathStep::Bulge { bulge, to } => Curve::bulge(pen, bulge, position(to), tolerance),
            };
            let curve = curve.map_err(blame)?;
            let closes_subpath = matches!(step, PathStep::Command(Command::Close));
            visit(&curve, Place { command, starts_subpath: !is_drawing, closes_subpath })?;
            // After a close, the next command starts a new subpath at the same point.
            (pen, is_drawing) = (curve.to, !closes_subpath);
        }
        Ok(())
    }

    /// The vertices of the subpaths, and how many each has.
    pub fn rings(self, tolerance: f64) -> Result<(Buf<Point>, Buf<u32>)> {
        let mut points = Buf::with_capacity(self.len().saturating_mul(4).min(MOST_UNCOUNTED))?;
        let (mut sizes, mut ring_start, mut is_counted) = (Buf::default(), 0, false);
        self.for_each_curve(tolerance, &mut |curve, place| {
            // Counting costs as much as flattening an icon does, so only a large path pays for it.
            if !is_counted && points.len() + curve.segments > MOST_UNCOUNTED {
                let Extent { segments, subpaths } = self.extent(tolerance)?;
                points.reserve((segments + subpaths).saturating_sub(points.len()))?;
                is_counted = true;
            }
            if place.starts_subpath {
                ring_start = points.len();
                points.push(point_at(curve.from))?;
                sizes.push(0)?;
            }
            curve.flatten(tolerance, &mut points)?;
            // The ring's size is kept up to date, since its end is not known in advance.
            let ring = sizes.len() - 1;
            sizes[ring] = (points.len() - ring_start) as u32;
            Ok(())
        })?;
        Ok((points, sizes))
    }

    pub fn fill(self, tolerance: f64, options: &Options) -> Result<Polygon> {
        budget::within(options.max_bytes, || {
            // A fault in the path comes before a lack of memory, wherever in the path it is.
            let (points, sizes) = self
                .rings(tolerance)
                .map_err(|error| self.extent(tolerance).err().unwrap_or(error))?;
            polygon_of(points, sizes, options)
        })
    }

    pub fn segments(self, tolerance: f64, options: &Options) -> Result<Segments> {
        budget::within(options.max_bytes, || {
            let mut segments = Buf::with_capacity(self.extent(tolerance)?.segments)?;
            // Each curve is flattened by itself, so that its segments can be given its number.
            let mut ends = Buf::default();
            self.for_each_curve(tolerance, &mut |curve, place| {
                ends.clear();
                curve.flatten(tolerance, &mut ends)?;
                let mut pen = point_at(curve.from);
                for &to in &ends {
                    segments.push(Segment::new(
                        std::mem::replace(&mut pen, to),
                        to,
                        place.command,
                    ))?;
                }
                Ok(())
            })?;
            drop(ends);
            Segments::from_segments(segments, options)
        })
    }
}

/// The polygon whose rings have these vertices and these sizes.
#[inline(never)]
pub(super) fn polygon_of(
    points: Buf<Point>,
    sizes: Buf<u32>,
    options: &Options,
) -> Result<Polygon> {
    Polygon::from_flattened(Shape::polygon(points, Some(sizes), options.fill_rule)?, options)
}

/// Refuses a stroke's outline of so many vertices.
pub(super) fn check_outline_size(vertices: usize) -> Result<()> {
    if vertices > MAX_PATH_SEGMENTS {
        return Err(Error::limit("at this tolerance the stroke needs over {} vertices")
            .with([MAX_PATH_SEGMENTS]));
    }
    Ok(())
}
