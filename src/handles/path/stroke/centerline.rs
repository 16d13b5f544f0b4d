//! Samples one dash or one solid subpath, so finely that straight edges can join the ends of the
//! normals.

use crate::base::{Buf, ElementKind, Result};
use crate::handles::path::bezier::{Bezier, Sample};
use crate::handles::path::curve::{MAX_CURVE_SEGMENTS, TOO_FINE};
use crate::handles::path::flatten::check_outline_size;
use crate::handles::path::trigonometry::{angle_of, sin_cos};
use crate::handles::path::vector::Vector;

/// The share of the tolerance for the steps along a curve. The rest covers rounding, and corners
/// that are too slight to draw.
const STEP_SHARE: f64 = 7.0 / 8.0;

/// A Bézier curve of the path, and the command that it came from.
pub(super) struct Piece {
    pub bezier: Bezier,
    pub command: u32,
}

/// How the path gets from one node to the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    /// Straight, with the same tangent at both nodes.
    Line,
    /// One step along a curve.
    Curve,
    /// It stays at one point and changes its tangent, which calls for a join.
    Corner,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub point: Vector,
    /// Of length 1.
    pub tangent: Vector,
    /// From the node before. It means nothing in the first node.
    pub link: Link,
}

pub(super) struct Centerline {
    pub nodes: Buf<Node>,
    half_width: f64,
    tolerance: f64,
}

impl Centerline {
    pub fn new(half_width: f64, tolerance: f64) -> Self {
        Self { nodes: Buf::default(), half_width, tolerance }
    }

    /// Continues along the part of a piece between two parameters.
    #[inline(never)]
    pub fn append(&mut self, piece: &Piece, [from, to]: [f64; 2]) -> Result<()> {
        let bezier = &piece.bezier;
        let link = if bezier.is_line() { Link::Line } else { Link::Curve };
        // The piece starts with a corner, unless it carries on smoothly from the last.
        self.turn_to(bezier.sample(from), link)?;
        // A line has one normal all along, and so needs only its ends.
        if link == Link::Line {
            return self.push(bezier.sample(to), link);
        }
        let most = self.nodes.len() + MAX_CURVE_SEGMENTS;
        bezier.walk([from, to], self.half_width, self.step_tolerance(), &mut |end, is_cusp| {
            if is_cusp {
                self.pivot(end.tangent)?;
            }
            if self.nodes.len() > most {
                return Err(TOO_FINE.naming(ElementKind::Command, [piece.command]));
            }
            self.push(end, link)
        })
    }

    /// Joins the end to the start, so that the last node repeats the first.
    pub fn close(&mut self) -> Result<()> {
        let first = self.nodes[0];
        self.turn_to(Sample { point: first.point, tangent: first.tangent }, self.nodes[1].link)?;
        let last = self.nodes.len() - 1;
        // Both ends must have the very same normal, or the rings would not close on it.
        self.nodes[last].point = first.point;
        self.nodes[0].tangent = self.nodes[last].tangent;
        Ok(())
    }

    /// Makes it run the other way, so that its left side becomes its right.
    #[inline(never)]
    pub fn reverse(&mut self) {
        self.nodes.reverse();
        // A link is kept in the node that it leads to, so each moves on by one node.
        let mut link = Link::Line;
        for node in self.nodes.iter_mut() {
            node.tangent = -node.tangent;
            std::mem::swap(&mut node.link, &mut link);
        }
    }

    fn step_tolerance(&self) -> f64 {
        STEP_SHARE * self.tolerance
    }

    #[inline(never)]
    fn push(&mut self, Sample { point, tangent }: Sample, link: Link) -> Result<()> {
        check_outline_size(self.nodes.len())?;
        Ok(self.nodes.push(Node { point, tangent, link })?)
    }

    /// Makes `start` the last node, ready for a link of the kind `next`.
    #[inline(never)]
    fn turn_to(&mut self, start: Sample, next: Link) -> Result<()> {
        if let Some(last) = self.nodes.last_mut() {
            // Curves that are meant to meet smoothly seldom do so exactly. If the normals nearly
            // agree, one serves for both. A line keeps its own, so that its sides stay parallel.
            let kink = (start.tangent - last.tangent).length();
            let is_slight = kink <= 0.1 && kink * self.half_width <= self.tolerance / 8.0;
            if is_slight && (last.link, next) != (Link::Line, Link::Line) {
                if next == Link::Line {
                    last.tangent = start.tangent;
                }
                return Ok(());
            }
        }
        self.push(start, Link::Corner)
    }

    /// Turns the normal about the last point until it suits `tangent`. At a cusp that sweeps a
    /// disc, as it does on every curve that is nearly a cusp.
    #[cold]
    #[inline(never)]
    fn pivot(&mut self, tangent: Vector) -> Result<()> {
        let Node { point, tangent: before, .. } = self.nodes[self.nodes.len() - 1];
        let sin = before.cross(tangent);
        let angle = angle_of(sin.abs(), before.dot(tangent));
        // The normal turns the shorter way round.
        let sideways = if sin < 0.0 { -before.left() } else { before.left() };
        // Over a step δ, the end of the normal strays from its chord by δ²/8 half widths.
        let tolerance = self.step_tolerance().min(self.half_width / 8.0);
        let steps = (angle * (self.half_width / tolerance / 8.0).sqrt()).ceil().min(1e7) as u32;
        (1..=steps).try_for_each(|step| {
            let (sin, cos) = sin_cos(angle * f64::from(step) / f64::from(steps));
            self.push(Sample { point, tangent: before * cos + sideways * sin }, Link::Curve)
        })
    }
}
