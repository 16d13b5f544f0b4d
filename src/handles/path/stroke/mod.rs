//! The polygon that a stroke paints.
//!
//! SVG defines that area as what a segment of the stroke's width sweeps as it moves along the path
//! at right angles to it, together with the caps and the joins. It is built in three stages:
//!
//! 1. `dashes` measures the curves and finds the parts of them that are painted.
//! 2. `centerline` samples each such part, with the tangent at each sample.
//! 3. `outline` draws rings around the samples, whose non-zero fill is the painted area.

mod centerline;
mod dashes;
mod length;
mod outline;
mod style;

use std::ops::Range;

pub use dashes::MAX_DASHES;
pub use style::{Cap, Join, Stroke};

use super::bezier::Bezier;
use super::curve::{MAX_MAGNITUDE, can_resolve};
use super::flatten::{Steps, polygon_of};
use super::vector::Vector;
use crate::base::{Buf, Error, FillRule, Options, Result, budget};
use crate::geom::Point;
use crate::handles::polygon::Polygon;
use centerline::{Centerline, Piece};
use dashes::Pattern;
use length::Ruler;
use outline::Outline;

/// A closing line shorter than this share of the path's coordinates comes from the rounding of
/// relative commands. Its direction means nothing, and must not get a miter.
const CLOSING_ERROR: f64 = 64.0 * f64::EPSILON;

struct Subpath {
    start: Vector,
    /// Empty for a subpath of no length.
    pieces: Range<usize>,
    is_closed: bool,
}

/// A path as Bézier curves, without those of no length.
struct Subpaths {
    list: Buf<Subpath>,
    pieces: Buf<Piece>,
    /// About the greatest coordinate.
    magnitude: f64,
}

impl Subpaths {
    #[inline(never)]
    fn of(steps: Steps<'_>, tolerance: f64) -> Result<Self> {
        let mut list = Buf::with_capacity(steps.extent(tolerance)?.subpaths)?;
        let (mut pieces, mut magnitude) = (Buf::default(), 0.0_f64);
        steps.for_each_curve(tolerance, &mut |curve, place| {
            if place.starts_subpath {
                let pieces = pieces.len()..pieces.len();
                list.push(Subpath { start: curve.from, pieces, is_closed: false })?;
            }
            curve.for_each_bezier(&mut |bezier: Bezier| {
                let size = bezier.size();
                magnitude = magnitude.max(bezier.from.magnitude()).max(size);
                // A piece of no length has no direction, so the join goes between its neighbours.
                if bezier.is_point() || (place.closes_subpath && size < CLOSING_ERROR * magnitude) {
                    return Ok(());
                }
                Ok(pieces.push(Piece { bezier, command: place.command })?)
            })?;
            // The subpath is brought up to date after each curve, since any may be its last.
            let last = list.len() - 1;
            (list[last].pieces.end, list[last].is_closed) = (pieces.len(), place.closes_subpath);
            Ok(())
        })?;
        Ok(Self { list, pieces, magnitude })
    }
}

impl Stroke<'_> {
    pub(super) fn paint(
        &self,
        steps: Steps<'_>,
        tolerance: f64,
        options: &Options,
    ) -> Result<Polygon> {
        self.check()?;
        budget::within(options.max_bytes, || {
            let (points, sizes) = self.outline(steps, tolerance)?;
            polygon_of(points, sizes, &Options { fill_rule: FillRule::NonZero, ..*options })
        })
    }

    /// The vertices of the outline's rings, and how many each has.
    #[inline(never)]
    fn outline(&self, steps: Steps<'_>, tolerance: f64) -> Result<(Buf<Point>, Buf<u32>)> {
        let mut outline = Outline::new(self, tolerance);
        self.draw(&Subpaths::of(steps, tolerance)?, tolerance, &mut outline)?;
        outline.finish()
    }

    #[inline(never)]
    fn draw(&self, path: &Subpaths, tolerance: f64, outline: &mut Outline) -> Result<()> {
        let half_width = self.width / 2.0;
        if half_width == 0.0 {
            return Ok(());
        }
        // Even a straight stroke has computed vertices, so their rounding must fit the tolerance.
        if path.magnitude.max(half_width) > MAX_MAGNITUDE {
            return Err(Error::limit("the stroke reaches past 1e300"));
        }
        if !can_resolve(path.magnitude.max(half_width), tolerance) {
            return Err(Error::limit("the tolerance is too fine for a stroke of this size"));
        }
        let line = &mut Centerline::new(half_width, tolerance);
        match Pattern::new(self.dashes, self.dash_offset)? {
            Some(pattern) => draw_dashed(path, &pattern, line, outline),
            None => {
                path.list.iter().try_for_each(|subpath| draw_solid(path, subpath, line, outline))
            }
        }
    }
}

#[inline(never)]
fn draw_solid(
    path: &Subpaths,
    subpath: &Subpath,
    line: &mut Centerline,
    outline: &mut Outline,
) -> Result<()> {
    let pieces = &path.pieces[subpath.pieces.clone()];
    if pieces.is_empty() {
        // A subpath of no length is its two caps, facing along x.
        let bezier = Bezier::line(subpath.start, subpath.start);
        line.append(&Piece { bezier, command: 0 }, [0.0, 0.0])?;
    }
    pieces.iter().try_for_each(|piece| line.append(piece, [0.0, 1.0]))?;
    // A closed subpath has a join where it closes, and an open one has caps.
    if subpath.is_closed && !pieces.is_empty() {
        line.close()?;
        outline.draw_closed(line)
    } else {
        outline.draw_open(line)
    }
}

#[inline(never)]
fn draw_dashed(
    path: &Subpaths,
    pattern: &Pattern,
    line: &mut Centerline,
    outline: &mut Outline,
) -> Result<()> {
    // Count all the dashes first, so that too many are refused before any is drawn.
    let (mut ruler, mut count) = (Ruler::default(), 0);
    for subpath in &path.list {
        count += pattern.count(ruler.measure(&path.pieces[subpath.pieces.clone()])?);
        dashes::check_dash_count(count)?;
    }
    outline.expect_dashes(count)?;
    for subpath in &path.list {
        let pieces = &path.pieces[subpath.pieces.clone()];
        // The ruler keeps only one subpath's intervals, so each is measured again here.
        let length = ruler.measure(pieces)?;
        let mut dashes = 0..pattern.count(length);
        if dashes.is_empty() {
            continue;
        }
        let (first, last) = (pattern.dash(0, length), pattern.dash(dashes.end - 1, length));
        // A dash that covers the whole subpath is a solid stroke, with no caps if that is closed.
        if first == [0.0, length] && (dashes.len() == 1 || length == 0.0) {
            draw_solid(path, subpath, line, outline)?;
            continue;
        }
        // On a closed subpath, a dash that reaches the end goes on into one at the start.
        if subpath.is_closed && first[0] == 0.0 && first[1] > 0.0 && last[1] == length {
            ruler.trace(pieces, last, line)?;
            ruler.trace(pieces, first, line)?;
            outline.draw_open(line)?;
            dashes = 1..dashes.end - 1;
        }
        // Every other dash is an open line with a cap at each end.
        for index in dashes {
            ruler.trace(pieces, pattern.dash(index, length), line)?;
            outline.draw_open(line)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::handles::path::{Path, PathStep};

    /// Saved polygons hold these vertices, so their bits must not depend on the platform.
    #[test]
    fn vertices_are_the_same_everywhere() {
        let text = "M0 0A6.5 6.5 0 0 1 5 12a3 1 25 1 0 4-1 1 2 70 0 1 5 5c9 9 0 9 9 0q1 4 3 0";
        let mut path = Path::from_svg(text).unwrap();
        for weight in [0.6, 3.0] {
            let (control, to) = (Point::new(9.0, -9.0), Point::new(weight, -5.0));
            path.push(PathStep::Conic { control, to, weight }).unwrap();
        }
        path.push(PathStep::Bulge { bulge: -1.3, to: Point::new(-4.0, 1.0) }).unwrap();
        let steps = Steps::Any(path.steps());
        let dashes = &[5.0, 1.0];
        let stroke = Stroke { cap: Cap::Round, join: Join::Round, dashes, ..Stroke::new(3.0) };
        let (fill, _) = steps.rings(0.01).unwrap();
        let (outline, _) = stroke.outline(steps, 0.01).unwrap();
        let bits =
            fill.iter().chain(&outline).flat_map(|point| [point.x, point.y].map(f64::to_bits));
        let hash = bits.fold(0, |hash: u64, bits| (hash.rotate_left(5) ^ bits).wrapping_mul(31));
        assert_eq!(hash, 13_129_266_274_251_616_824);
    }
}
