//! The item nearest to a point, by branch and bound over the tree's boxes.

use super::image::Image;
use super::items::Items;
use super::tree::{Sides, each_side};
use super::{Drawable, Figure, Hit, Pick};
use crate::geom::{Bounds, NONE, Point, greater, lesser};
use crate::index::edges::{Segment, can_reach};

/// A shape with more edges than this under its tree is first asked for its own nearest edge.
const FEW_EDGES: usize = 32;

/// An item's nearest edge.
#[derive(Clone, Copy)]
struct Approach {
    edge: Segment,
    /// The rounded distance to the edge, and a length that the true one does not exceed.
    distance: f64,
    at_most: f64,
}

impl Approach {
    #[inline(never)]
    fn new(edge: Segment, query: Point) -> Self {
        // A distance is right to twelve digits, or to thirty of the way to the edge's ends.
        let (distance, way) =
            (edge.distance(query), Bounds::of([edge.a, edge.b, query]).magnitude());
        Self { edge, distance, at_most: distance * (1.0 + 1e-9) + way * 1e-28 + 1e-300 }
    }
}

/// The nearest of the edges that are within the radius.
fn nearest_edge(image: Image<'_>, query: Point, mut radius: f64) -> Option<Approach> {
    // What is nearest in the shape's coordinates need not be nearest in the scene's, but it does
    // narrow the search.
    if image.indexed_edges() > FEW_EDGES {
        let local = image.transform.to_shape(query);
        let guess = match image.figure {
            Figure::Fill(polygon) => polygon.nearest_edge(local, f64::INFINITY),
            Figure::Stroke(segments) => segments.nearest_edge(local, f64::INFINITY),
        };
        if let Some((edge, _)) = guess {
            radius = lesser(radius, Approach::new(image.of_edge(edge), query).at_most);
        }
    }
    // Every edge within the radius is compared in the scene's coordinates, and each that is the
    // nearest so far shrinks the radius for those after it.
    let mut best: Option<Approach> = None;
    image.any_edge_in(&Pick { radius, ..Pick::POINT }.window(query), &mut |edge| {
        if edge.is_within(query, radius) {
            let found = Approach::new(edge, query);
            // The rounded distances settle most comparisons, and the rest are exact.
            if best.is_none_or(|best| {
                found.at_most < best.distance || edge.compare_distance(&best.edge, query).is_lt()
            }) {
                (best, radius) = (Some(found), lesser(radius, found.at_most));
            }
        }
        false
    });
    best
}

/// A rank that falls as a squared distance grows.
fn rank_of(square: f64) -> i64 {
    // Doubles that are not negative are in the order of their bits.
    -(square.to_bits() as i64)
}

impl<S: Drawable> Items<S> {
    /// The nearest item that the pick hits, and its distance. `front` is what the pick finds
    /// without its radius.
    #[inline(never)]
    pub fn nearest(&self, query: Point, pick: Pick, front: u32) -> Option<(Hit, f64)> {
        if !can_reach(query, pick.radius) {
            return None;
        }
        // Step 1: the items that hold the point tie at 0, and a pick finds the front one fastest.
        if front != NONE || pick.radius == 0.0 {
            return (front != NONE).then(|| (self.hit(front), 0.0));
        }
        // Step 2: search the nearer boxes first, within a bound that shrinks with each find.
        let (mut best, mut bound) = (None::<(u32, Approach)>, pick.radius);
        let rank = |sides: Sides, _| {
            // The right and the top are kept negated.
            let [left, bottom, right, top] = each_side(sides, f64::from);
            let x = greater(greater(left - query.x, right + query.x), 0.0);
            let y = greater(greater(bottom - query.y, top + query.y), 0.0);
            Some(rank_of(x * x + y * y))
        };
        self.tree.best_first((&pick.window(query)).into(), pick.mask, &rank, &mut |index| {
            let slot = self.slot(index);
            // A clip hides the item from a point outside it, however near the item's edges are.
            if self.clip(index).is_none_or(|clip| clip.fills(query))
                && let Some(found) = nearest_edge(slot.image(), query, bound + slot.half_width)
                && best.is_none_or(|best| self.is_preferred((index, found), best, query))
            {
                best = Some((index, found));
                bound = lesser(pick.radius, greater(found.at_most - slot.half_width, 0.0));
            }
            // Callers pass the greatest double for "any distance", and its square would overflow.
            if bound < 1e150 { rank_of(bound * bound * (1.0 + 1e-9) + 1e-300) } else { i64::MIN }
        });
        let (index, found) = best?;
        let distance = found.distance - self.slot(index).half_width;
        // The point is outside the item and within the radius, whatever the rounding says.
        Some((self.hit(index), lesser(greater(distance, f64::MIN_POSITIVE), pick.radius)))
    }

    /// Whether one item is nearer than another, or as near and in front of it.
    fn is_preferred(
        &self,
        (index, own): (u32, Approach),
        (other, theirs): (u32, Approach),
        query: Point,
    ) -> bool {
        let (slot, other) = (self.slot(index), self.slot(other));
        // Equal half-widths cancel, and leave two distances to edges, which compare exactly.
        let order = match slot.half_width == other.half_width {
            true => own.edge.compare_distance(&theirs.edge, query),
            false => {
                (own.distance - slot.half_width).total_cmp(&(theirs.distance - other.half_width))
            }
        };
        order.then(other.depth().cmp(&slot.depth())).is_lt()
    }
}
