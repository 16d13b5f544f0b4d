//! Draws the rings around a centerline.
//!
//! The painted area is a union of parts: the region between each two normals, the joins and the
//! caps. The rings are the sum of those parts' counter-clockwise boundaries, less the edges that
//! cancel. So no winding number is negative, and the non-zero rule gives the union.
//!
//! Where a curve is tighter than the half width, its normals cross. The region between two of them
//! is then two triangles, and a plain offset curve would go round the far one, the swallowtail,
//! backwards. So the ring goes through the crossing, and the swallowtail gets a ring of its own:
//!
//! ```text
//!     a ------- b     centerline
//!       \     /
//!          x          crossing
//!       /     \
//!     b' ------ a'    swallowtail
//! ```

use std::f64::consts::PI;

use super::centerline::{Centerline, Link, Node};
use super::style::{Cap, Join, Stroke};
use crate::base::{Buf, Result};
use crate::geom::Point;
use crate::handles::path::arc::Arc;
use crate::handles::path::flatten::check_outline_size;
use crate::handles::path::trigonometry::angle_of;
use crate::handles::path::vector::{Vector, point_at, position};

/// What the right side of the stroke does between two nodes, or at a cap.
#[derive(Clone, Copy)]
enum Course {
    /// It runs straight from the end of one normal to the end of the next.
    Offset,
    /// It goes round the outside of a corner.
    Join,
    /// The normals cross at this point.
    Crossing(Vector),
    /// It follows the normals back to the centerline: inside a corner, or at a butt cap.
    Inward,
    /// The sides of two lines meet at this point, which replaces the ends of both normals.
    Meeting(Vector),
}

impl Course {
    /// Whether the ring needs the end of the normal that lies between two courses.
    fn needs_offset(before: Self, after: Self) -> bool {
        match (before, after) {
            (Self::Meeting(_), _) | (_, Self::Meeting(_)) => false,
            // It would go out along the normal and straight back, and rounding could open that
            // spike into a crack.
            (Self::Crossing(_) | Self::Inward, Self::Crossing(_) | Self::Inward) => false,
            _ => true,
        }
    }
}

/// Finished rings, and after them the vertices of one that is being drawn.
#[derive(Default)]
struct Rings {
    points: Buf<Point>,
    sizes: Buf<u32>,
    finished: usize,
    /// A vertex this close to the one before is left out. All the normals of a circle meet in one
    /// point, and their rounded crossings must not enclose a pinhole there.
    weld: f64,
}

impl Rings {
    fn is_welded(&self, a: Vector, b: Point) -> bool {
        (a - position(b)).magnitude() <= self.weld
    }

    #[inline(never)]
    fn push(&mut self, vertex: Vector) -> Result<()> {
        if self.points[self.finished..].last().is_some_and(|&last| self.is_welded(vertex, last)) {
            return Ok(());
        }
        check_outline_size(self.points.len())?;
        Ok(self.points.push(point_at(vertex))?)
    }

    /// Finishes the ring, or drops it if it has no area.
    #[inline(never)]
    fn close(&mut self) -> Result<()> {
        let mut size = self.points.len() - self.finished;
        // The last vertex is left out too if it is welded to the first.
        if let [first, .., last] = self.points[self.finished..] {
            size -= usize::from(self.is_welded(position(first), last));
        }
        // The vertices of a ring that is dropped are written over by the next.
        if size >= 3 {
            self.sizes.push(size as u32)?;
            self.finished += size;
        }
        self.points.truncate(self.finished);
        Ok(())
    }
}

pub(super) struct Outline {
    rings: Rings,
    swallowtails: Rings,
    half_width: f64,
    cap: Cap,
    join: Join,
    miter_limit: f64,
    /// For round caps and joins. It is a part of the width at most, so that a dot has an area.
    arc_tolerance: f64,
}

impl Outline {
    pub fn new(stroke: &Stroke<'_>, tolerance: f64) -> Self {
        let half_width = stroke.width / 2.0;
        let rings = || Rings { weld: tolerance.min(half_width) / 4096.0, ..Rings::default() };
        Self {
            rings: rings(),
            swallowtails: rings(),
            half_width,
            cap: stroke.cap,
            join: stroke.join,
            miter_limit: stroke.miter_limit.min(1e100),
            arc_tolerance: (tolerance * (15.0 / 16.0)).min(half_width / 4.0).max(f64::MIN_POSITIVE),
        }
    }

    /// The vertices and the sizes of all the rings.
    pub fn finish(mut self) -> Result<(Buf<Point>, Buf<u32>)> {
        check_outline_size(self.rings.points.len() + self.swallowtails.points.len())?;
        self.rings.points.extend_from_slice(&self.swallowtails.points)?;
        self.rings.sizes.extend_from_slice(&self.swallowtails.sizes)?;
        Ok((self.rings.points, self.rings.sizes))
    }

    /// Refuses in advance so many dashes that their round caps alone would be too large.
    pub fn expect_dashes(&self, count: usize) -> Result<()> {
        if self.cap != Cap::Round {
            return Ok(());
        }
        let end = Node { point: Vector::ZERO, tangent: Vector::new(1.0, 0.0), link: Link::Line };
        let per_cap =
            self.arc_about(&end, PI).segments(self.half_width, self.arc_tolerance) as usize;
        check_outline_size((2 * count).saturating_mul(per_cap))
    }

    /// Draws one ring: along the right side, round the end, and the same on the way back. It
    /// leaves `line` empty.
    #[inline(never)]
    pub fn draw_open(&mut self, line: &mut Centerline) -> Result<()> {
        // A butt cap is the last normal itself, and any other starts from that normal's end.
        let at_cap = if self.cap == Cap::Butt { Course::Inward } else { Course::Offset };
        self.draw_open_side(line, at_cap)?;
        self.draw_open_side(line, at_cap)?;
        line.nodes.clear();
        self.rings.close()
    }

    /// Draws the right side and the cap at its end, and reverses the line.
    #[inline(never)]
    fn draw_open_side(&mut self, line: &mut Centerline, at_cap: Course) -> Result<()> {
        self.draw_side(&line.nodes, [at_cap; 2], false)?;
        self.draw_cap(&line.nodes[line.nodes.len() - 1])?;
        line.reverse();
        Ok(())
    }

    /// Draws a ring along each side of a line whose last node repeats its first. It leaves `line`
    /// empty.
    pub fn draw_closed(&mut self, line: &mut Centerline) -> Result<()> {
        self.draw_closed_side(line)?;
        self.draw_closed_side(line)?;
        line.nodes.clear();
        Ok(())
    }

    /// Draws the ring on the right side, and reverses the line.
    #[inline(never)]
    fn draw_closed_side(&mut self, line: &mut Centerline) -> Result<()> {
        // Before the first node comes the last course, and after the last node the first.
        let nodes = &line.nodes;
        let beyond = [self.course(nodes, nodes.len() - 1, true), self.course(nodes, 1, true)];
        self.draw_side(nodes, beyond, true)?;
        line.reverse();
        self.rings.close()
    }

    /// The end of a node's normal on the right side.
    fn offset(&self, node: &Node) -> Vector {
        node.point - node.tangent.left() * self.half_width
    }

    /// `beyond` has the courses before the first node and after the last.
    #[inline(never)]
    fn draw_side(&mut self, nodes: &[Node], beyond: [Course; 2], is_closed: bool) -> Result<()> {
        // `tail_start` is the first node of the present run of crossing normals.
        let (mut before, mut tail_start) = (beyond[0], None);
        for (index, node) in nodes.iter().enumerate() {
            let next = nodes.get(index + 1);
            // The courses on both sides of a node say whether the ring goes to the end of its
            // normal.
            let after = next.map_or(beyond[1], |_| self.course(nodes, index + 1, is_closed));
            if Course::needs_offset(before, after) {
                self.rings.push(self.offset(node))?;
            }
            // A swallowtail runs along its crossings, and back along the ends of its normals.
            if let (Course::Crossing(crossing), Some(_)) = (after, next) {
                tail_start.get_or_insert(index);
                self.swallowtails.push(crossing)?;
            } else if let Some(start) = tail_start.take() {
                for node in nodes[start..=index].iter().rev() {
                    self.swallowtails.push(self.offset(node))?;
                }
                self.swallowtails.close()?;
            }
            let Some(next) = next else { break };
            match after {
                Course::Offset => {}
                Course::Join => self.draw_join(node, next)?,
                Course::Crossing(point) | Course::Meeting(point) => self.rings.push(point)?,
                Course::Inward => self.rings.push(node.point)?,
            }
            before = after;
        }
        Ok(())
    }

    /// The course from the node before `index` to the node at it.
    #[inline(never)]
    fn course(&self, nodes: &[Node], index: usize, is_closed: bool) -> Course {
        let (a, b) = (&nodes[index - 1], &nodes[index]);
        // The right side is the inner one where the line turns right.
        let right_turn = b.tangent.cross(a.tangent);
        match b.link {
            Link::Line => Course::Offset,
            Link::Curve => {
                // The normals' lines meet at these distances from a and b, times `right_turn`.
                let chord = b.point - a.point;
                let (from_a, from_b) = (chord.dot(b.tangent).max(0.0), chord.dot(a.tangent));
                let reach = self.half_width + self.rings.weld / 4.0;
                // They cross on this side if the curve turns right, and within the half width.
                if right_turn > 0.0 && from_a.max(from_b) <= reach * right_turn {
                    Course::Crossing(a.point - a.tangent.left() * (from_a / right_turn))
                } else {
                    Course::Offset
                }
            }
            Link::Corner => {
                let is_inner = right_turn > 0.0;
                let fallback = if is_inner { Course::Inward } else { Course::Join };
                let Some(shorter) = shorter_line(nodes, index, is_closed) else { return fallback };
                // The sides of two lines meet at a miter, and inside a corner. There the ring cuts
                // off a kite that both lines cover, if it reaches at most half way along each.
                let sum = a.tangent + b.tangent;
                let meets = if is_inner {
                    let least_cos = (sum.dot(sum) / 2.0).min(1.0);
                    2.0 * self.half_width * right_turn <= shorter * least_cos && least_cos > 0.0
                } else {
                    a.tangent == b.tangent || self.has_miter(sum)
                };
                if meets { Course::Meeting(self.miter(a.point, sum)) } else { fallback }
            }
        }
    }

    /// `sum` is that of the corner's two tangents. The miter is 2 / |sum| widths long.
    fn has_miter(&self, sum: Vector) -> bool {
        self.join == Join::Miter && sum.length() * self.miter_limit >= 2.0
    }

    fn miter(&self, corner: Vector, sum: Vector) -> Vector {
        // The miter lies along the bisector, 1 / cos(half the turn) half widths from the corner.
        corner - sum.left() * (2.0 / sum.dot(sum)) * self.half_width
    }

    /// Draws what lies between the ends of the two normals. For a bevel that is nothing.
    fn draw_join(&mut self, a: &Node, b: &Node) -> Result<()> {
        // A miter that is over the limit falls back to a bevel, as in SVG.
        let sum = a.tangent + b.tangent;
        if self.join == Join::Round {
            self.draw_arc(a, angle_of(a.tangent.cross(b.tangent).abs(), a.tangent.dot(b.tangent)))
        } else if self.has_miter(sum) {
            self.rings.push(self.miter(a.point, sum))
        } else {
            Ok(())
        }
    }

    /// Draws what lies between the right end of the last normal and its left end.
    fn draw_cap(&mut self, end: &Node) -> Result<()> {
        match self.cap {
            Cap::Butt => Ok(()),
            Cap::Round => self.draw_arc(end, PI),
            Cap::Square => {
                // The two corners lie half a width beyond the end, first on the right and then on
                // the left.
                let ahead = end.tangent * self.half_width;
                self.rings.push(end.point + ahead - ahead.left())?;
                self.rings.push(end.point + ahead + ahead.left())
            }
        }
    }

    /// The arc that starts at the right end of a node's normal, and turns left about the node.
    fn arc_about(&self, node: &Node, sweep: f64) -> Arc {
        let ahead = node.tangent * self.half_width;
        Arc { from: self.offset(node), ahead, inward: ahead.left(), sweep }
    }

    #[inline(never)]
    fn draw_arc(&mut self, node: &Node, sweep: f64) -> Result<()> {
        let arc = self.arc_about(node, sweep);
        let segments = arc.segments(self.half_width, self.arc_tolerance) as usize;
        (1..segments).try_for_each(|index| self.rings.push(arc.vertex(index, segments)))
    }
}

/// If lines lie on both sides of the corner that ends at `index`, the length of the shorter.
fn shorter_line(nodes: &[Node], index: usize, is_closed: bool) -> Option<f64> {
    let last = nodes.len() - 1;
    let length = |end: usize| {
        (nodes[end].link == Link::Line).then(|| (nodes[end].point - nodes[end - 1].point).length())
    };
    // On a closed line, the links before the first node and after the last wrap round.
    let before = if index > 1 { index - 1 } else { is_closed.then_some(last)? };
    let after = if index < last { index + 1 } else { is_closed.then_some(1)? };
    Some(length(before)?.min(length(after)?))
}
