//! Cuts a face's edges where they cross each other, so that the sweep can take them.

use super::super::line::share_to_line;
use super::super::triangle::{distance, ground, lerp_points};
use super::super::triangles::Vertices;
use super::Triangulator;
use super::sweep::{End, Segment};
use crate::base::{Buf, Result, Sort, check_count};
use crate::geom::exact::Rounded;
use crate::geom::{Bounds, Point, is_acute, lesser, orient_terms};
use crate::handles::mesh::share_along;

impl Triangulator<'_> {
    /// The pieces of the segments, which are in order of their left ends. Each crossing is rounded,
    /// and takes its height from one of its two segments.
    pub(super) fn cut_at_crossings(
        &mut self,
        segments: &[Segment],
        round: u32,
    ) -> Result<Buf<Segment>> {
        // Step 1: find each pair that crosses, among those that overlap in x.
        let mut cuts: Buf<(u32, f64, End)> = Buf::new();
        for (i, one) in (0..).zip(segments) {
            let later = (i + 1..).zip(&segments[i as usize + 1..]);
            for (j, other) in later.take_while(|(_, other)| other.left.at.x <= one.right.at.x) {
                if one.crosses(other) {
                    let end = self.crossing(one, other, round)?;
                    let share = |of: &Segment| share_along(of.left.at, of.right.at, end.at);
                    cuts.extend([(i, share(one), end), (j, share(other), end)])?;
                }
            }
        }
        // Step 2: lead each segment through its crossings in order.
        cuts.quicksort_by_key(|&(segment, share, end)| (segment, share.to_bits(), end.vertex));
        let (mut cuts, mut pieces) = (cuts.iter().peekable(), Buf::new());
        for (i, segment) in (0..).zip(segments) {
            let mut from = segment.left;
            while let Some(&(_, _, to)) = cuts.next_if(|cut| cut.0 == i) {
                pieces.extend(segment.piece(from, to))?;
                from = to;
            }
            pieces.extend(segment.piece(from, segment.right))?;
        }
        Ok(pieces)
    }

    /// A new vertex where the segments cross, or an end of one if that is within rounding of the
    /// other. Segments that run together thus merge, instead of crossing again in every round.
    fn crossing(&mut self, one: &Segment, other: &Segment, round: u32) -> Result<End> {
        let ends = [(one.left, other), (one.right, other), (other.left, one), (other.right, one)];
        let rounding = Bounds::of(ends.map(|end| end.0.at)).magnitude() * f64::EPSILON + 5e-324;
        let (mut nearest, mut least) = (None, rounding * (2_u64 << round) as f64);
        for (end, segment) in ends {
            // A triangle's height is twice its area over its base. An end beyond the base is measured
            // to the base's nearer end.
            let (a, b, at) = (segment.left.at, segment.right.at, end.at);
            let gap = if is_acute(a, b, at) && is_acute(b, a, at) {
                let half_base =
                    distance(Point::new(a.x / 2.0, a.y / 2.0), Point::new(b.x / 2.0, b.y / 2.0));
                let base = Rounded::sum([[2.0, half_base.clamp(5e-324, f64::MAX)]]);
                Rounded::sum(orient_terms(a, b, at)).over(base).abs()
            } else {
                lesser(distance(a, at), distance(b, at))
            };
            if gap < least {
                (nearest, least) = (Some(end), gap);
            }
        }
        if let Some(end) = nearest {
            return Ok(end);
        }
        let vertices = Vertices::new(self.shape, self.heights, &self.crossings);
        let share =
            share_to_line([one.left.at, one.right.at], [other.left.at, other.right.at], true);
        let point =
            lerp_points(vertices.get(one.left.vertex), vertices.get(one.right.vertex), share);
        let vertex = (self.heights.len() + self.crossings.len()) as u32;
        self.crossings.push(point)?;
        check_count(self.crossings.len())?;
        Ok(End { at: ground(point), vertex })
    }
}
