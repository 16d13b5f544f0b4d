//! Whether what an item's clip leaves of it has a point inside a region, or one outside.
//!
//! The edges of the item, the clip and the region cut the plane into cells, pieces of edges, and
//! points, and each set holds all or none of each. If the three have a point in common, they also
//! have a cut, a piece or the side of a piece in common. So it is enough to follow every edge.
//!
//! A half-width adds the points near the item's edges. If those reach into the rest, they reach a
//! piece of its boundary, so the pieces of the clip's and the region's edges are tested for that.

use super::super::image::Image;
use super::outline::Outline;
use super::trace::{Cover, Trace};
use crate::geom::{Bounds, Point};
use crate::index::edges::Segment;

/// The three sets, as places in an array.
const ITEM: usize = 0;
const CLIP: usize = 1;
const REGION: usize = 2;

/// Where a point is sought. The region is closed, so its edges are inside.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Inside,
    Outside,
}

pub(super) struct Overlap<'a> {
    pub item: Image<'a>,
    pub half_width: f64,
    /// A box round the widened item.
    pub reach: &'a Bounds,
    pub clip: Option<Image<'a>>,
    pub region: Outline<'a>,
}

impl<'a> Overlap<'a> {
    fn set(&self, which: usize) -> Option<Outline<'a>> {
        match which {
            ITEM => Some(Outline::Image(self.item)),
            CLIP => self.clip.map(Outline::Image),
            _ => Some(self.region),
        }
    }

    #[inline(never)]
    pub fn has_point(&self, side: Side) -> bool {
        self.has_point_on(ITEM, side)
            || self.has_point_on(CLIP, side)
            || self.has_point_on(REGION, side)
    }

    /// Whether there is such a point on or beside an edge of the set `owner`.
    #[inline(never)]
    fn has_point_on(&self, owner: usize, side: Side) -> bool {
        // Of the item, only the edges near a rectangle can be inside it.
        let window = match &self.region {
            Outline::Rectangle(rectangle) if owner == ITEM && side == Side::Inside => rectangle,
            _ => self.reach,
        };
        self.set(owner).is_some_and(|set| {
            set.any_edge_in(window, &mut |edge| self.has_point_along(edge, owner, side))
        })
    }

    /// Whether there is such a point on or beside one edge of the set `owner`.
    #[inline(never)]
    fn has_point_along(&self, edge: Segment, owner: usize, side: Side) -> bool {
        let is_widened = self.half_width > 0.0 && owner != ITEM;
        let wanted = |which: usize, cover: Cover| {
            if which == REGION && side == Side::Outside { cover.complement() } else { cover }
        };
        // Step 1: a set with no edge near this one is the same all along it, and may rule it out.
        let mut known = [None; 3];
        for which in [REGION, CLIP, ITEM] {
            let margin = if which == ITEM { self.half_width } else { 0.0 };
            known[which] = match self.set(which) {
                None => Some(Cover::all(true)),
                // The outside of the region lies beside its edges, so those are traced too.
                Some(_) if which == owner && which == REGION && side == Side::Outside => None,
                Some(_) if which == owner => Some(Cover::OWN_EDGE),
                Some(set) => set.holds_all_or_none(&edge.bounds().widened(margin)).map(Cover::all),
            };
            if known[which].is_some_and(|cover| !wanted(which, cover).any()) {
                return false;
            }
        }
        // Step 2: go from cut to cut. No piece follows the edge's end, but the points beside it still
        // count, since they are all that shows the outside of a ring that is a single point.
        let trace = Trace::new(edge);
        let [mut cut, end] = trace.ends();
        loop {
            // Each survey brings `next` back to its own set's first cut after this one.
            let mut next = end;
            let [item, clip, region] = [ITEM, CLIP, REGION].map(|which| {
                let survey = || self.set(which).map(|set| trace.survey(&set, cut, &mut next));
                wanted(which, known[which].or_else(survey).unwrap_or(Cover::all(true)))
            });
            // What is wanted is in the clip, on the right side of the region, and in the item.
            let mut rest = clip.and(region);
            rest.piece &= cut != end;
            if rest.and(item).any() {
                return true;
            }
            // Step 3: the item's margin counts if it touches a wanted cut or piece, or gets past a
            // piece that only has wanted points beside it.
            if is_widened && rest.any() {
                let (start, finish) = (trace.point(cut), trace.point(next));
                let is_reached = (rest.cut
                    && !rest.piece
                    && self.margin_reaches(Segment::new(start, start, 0), true))
                    || ((rest.piece | rest.left | rest.right)
                        && self.margin_reaches(Segment::new(start, finish, 0), rest.piece));
                if is_reached {
                    return true;
                }
            }
            if cut == end {
                return false;
            }
            cut = next;
        }
    }

    /// Whether an edge of the item comes nearer than the half-width to a piece that it does not
    /// cross, or if `is_closed`, as near.
    #[inline(never)]
    fn margin_reaches(&self, piece: Segment, is_closed: bool) -> bool {
        self.item.any_edge_in(&piece.bounds().widened(self.half_width), &mut |edge| {
            // Two segments that do not cross are nearest at an end of one of them.
            let ends = [(edge, piece.a), (edge, piece.b), (piece, edge.a), (piece, edge.b)];
            ends.iter().any(|(segment, end)| is_near(segment, *end, self.half_width, is_closed))
        })
    }
}

/// Whether a segment comes nearer than a length to a point, or if `is_closed`, as near.
#[inline(never)]
fn is_near(segment: &Segment, point: Point, length: f64, is_closed: bool) -> bool {
    segment.is_within(point, length) && (is_closed || segment.is_nearer_than(point, length))
}
