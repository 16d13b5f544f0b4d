//! Cuts a face's edges where they cross each other, so that the sweep can take them.

use super::super::line::share_to_line;
use super::super::triangle::{distance, ground, lerp_points};
use super::super::triangles::Vertices;
use super::Triangulator;
use super::sweep::{End, Segment};
use crate::base::{Buf, Result, Sort, check_count};
use crate::geom::Bounds;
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

    /// A new vertex where the segments cross, or an end of theirs if that is within rounding of it.
    fn crossing(&mut self, one: &Segment, other: &Segment, round: u32) -> Result<End> {
        let vertices = Vertices::new(self.shape, self.heights, &self.crossings);
        let share =
            share_to_line([one.left.at, one.right.at], [other.left.at, other.right.at], true);
        let point =
            lerp_points(vertices.get(one.left.vertex), vertices.get(one.right.vertex), share);
        let ends = [one.left, one.right, other.left, other.right];
        let rounding = Bounds::of(ends.map(|end| end.at)).magnitude() * f64::EPSILON + 5e-324;
        let gap = |end: &End| distance(end.at, ground(point));
        let nearest = ends.into_iter().fold(one.left, |a, b| if gap(&b) < gap(&a) { b } else { a });
        if gap(&nearest) <= rounding * (2_u64 << round) as f64 {
            return Ok(nearest);
        }
        let vertex = (self.heights.len() + self.crossings.len()) as u32;
        self.crossings.push(point)?;
        check_count(self.crossings.len())?;
        Ok(End { at: ground(point), vertex })
    }
}
