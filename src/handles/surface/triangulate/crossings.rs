//! Cuts a face's edges where they cross each other, so that the sweep can take them.

use super::super::line::share_to_line;
use super::super::triangle::{distance, ground, lerp_points};
use super::super::triangles::Vertices;
use super::Triangulator;
use super::sweep::{End, Segment};
use crate::base::{Buf, NoRoom, Result, Sort, check_count};
use crate::geom::exact::Rounded;
use crate::geom::{Bounds, Point, is_acute, lesser, orient_terms};
use crate::handles::mesh::share_along;
use crate::index::arrangement::crossing;

/// Where a crossing is put.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rounding {
    /// At an end of one segment, if that is within the rounding of the largest coordinate of the two.
    /// This suits edges that run together.
    Merging,
    /// At the nearest doubles. This suits edges so unlike in size that one is smaller than the other's
    /// rounding, where merging can go round in circles.
    Nearest,
}

impl Triangulator<'_> {
    /// The pieces of the segments, which are in order of their left ends. Each crossing is rounded,
    /// and takes its height from one of its two segments.
    #[inline(never)]
    pub(super) fn cut_at_crossings(
        &mut self,
        segments: &[Segment],
        rounding: Rounding,
        round: u32,
    ) -> Result<Buf<Segment>> {
        // Step 1: find each pair that crosses, among those that overlap in x.
        let mut cuts = Buf::new();
        for (i, one) in (0..).zip(segments) {
            let later = (i + 1..).zip(&segments[i as usize + 1..]);
            for (j, other) in later.take_while(|(_, other)| other.left.at.x <= one.right.at.x) {
                if one.crosses(other) {
                    let end = self.crossing(one, other, rounding, round)?;
                    check_count(self.crossings.len())?;
                    cuts.extend_from_slice(&[(i, end), (j, end)])?;
                }
            }
        }
        // Step 2: lead each segment through its crossings in order.
        Ok(pieces_between(segments, &cuts)?)
    }

    /// A new vertex where the segments cross, or an end of one if that is within rounding of the
    /// other. Segments that run together thus merge, instead of crossing again in every round.
    #[inline(never)]
    fn crossing(
        &mut self,
        one: &Segment,
        other: &Segment,
        how: Rounding,
        round: u32,
    ) -> Result<End, NoRoom> {
        // Case 1: an end is so near the other segment that it can stand for the crossing.
        let ends = [(one.left, other), (one.right, other), (other.left, one), (other.right, one)];
        let rounding = Bounds::of(ends.map(|end| end.0.at)).magnitude() * f64::EPSILON + 5e-324;
        let (mut nearest, mut least) = (None, rounding * (2_u64 << round) as f64);
        for (end, segment) in ends {
            let gap = distance_to(segment, end.at);
            if gap < least {
                (nearest, least) = (Some(end), gap);
            }
        }
        if let Some(end) = nearest.filter(|_| how == Rounding::Merging) {
            return Ok(end);
        }
        // Case 2: a new vertex is made on the first segment.
        let vertices = Vertices::new(self.shape, self.heights, self.crossings);
        let share =
            share_to_line([one.left.at, one.right.at], [other.left.at, other.right.at], true);
        let mut point =
            lerp_points(vertices.get(one.left.vertex), vertices.get(one.right.vertex), share);
        if how == Rounding::Nearest {
            let at = crossing([one.left.at, one.right.at], [other.left.at, other.right.at]);
            (point.x, point.y) = (at.x, at.y);
        }
        // Crossings are numbered after the caller's vertices.
        let vertex = (self.heights.len() + self.crossings.len()) as u32;
        self.crossings.push(point)?;
        Ok(End { at: ground(point), vertex })
    }
}

/// The pieces into which the cuts divide the segments. A cut is a segment's position and a point.
#[inline(never)]
fn pieces_between(segments: &[Segment], cuts: &[(u32, End)]) -> Result<Buf<Segment>, NoRoom> {
    let count = u32::try_from(cuts.len()).or(Err(NoRoom::TooLarge))?;
    let (mut order, mut pieces) = (Buf::filled((0_u64, 0_u32), cuts.len())?, Buf::new());
    (0..count).zip(order.iter_mut()).for_each(|(cut, key)| key.1 = cut);
    // The order is by segment, then by the share of the way along it, and then by vertex.
    sort_by_keys(&mut order, 0, &|cut, rank| {
        let (position, end) = cuts[cut as usize];
        let Segment { left, right, .. } = &segments[position as usize];
        [position.into(), share_along(left.at, right.at, end.at).to_bits(), end.vertex.into()][rank]
    });
    let mut cuts = order.iter().map(|key| &cuts[key.1 as usize]).peekable();
    for (position, segment) in (0..).zip(segments) {
        let mut from = segment.left;
        while let Some(&(_, to)) = cuts.next_if(|cut| cut.0 == position) {
            segment.add_piece(from, to, &mut pieces)?;
            from = to;
        }
        segment.add_piece(from, segment.right, &mut pieces)?;
    }
    Ok(pieces)
}

/// Sorts (key, number) pairs by three keys of each number in turn, from the one of this `rank`.
#[inline(never)]
fn sort_by_keys(pairs: &mut [(u64, u32)], rank: usize, key: &dyn Fn(u32, usize) -> u64) {
    pairs.iter_mut().for_each(|pair| pair.0 = key(pair.1, rank));
    pairs.quicksort();
    for run in pairs.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1 && rank < 2) {
        sort_by_keys(run, rank + 1, key);
    }
}

/// The distance from a point to a segment, precise even where the point is nearly on it.
#[inline(never)]
fn distance_to(segment: &Segment, at: Point) -> f64 {
    let (a, b) = (segment.left.at, segment.right.at);
    // A point beyond the segment is measured to the nearer end.
    if !(is_acute(a, b, at) && is_acute(b, a, at)) {
        return lesser(distance(a, at), distance(b, at));
    }
    // Otherwise it is a triangle's height: twice its area over its base.
    let half_base = distance(Point::new(a.x / 2.0, a.y / 2.0), Point::new(b.x / 2.0, b.y / 2.0));
    let base = Rounded::sum([[2.0, half_base.clamp(5e-324, f64::MAX)]]);
    Rounded::sum(orient_terms(a, b, at)).over(base).abs()
}
