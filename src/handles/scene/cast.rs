//! The first edge of any item that a segment meets.

use super::image::Image;
use super::items::Items;
use super::tree::{Sides, each_side};
use super::{Drawable, Hit};
use crate::geom::{Bounds, Coordinates, Point, greater, lesser};
use crate::index::edges::{Cast, FirstHit, Segment};

/// More than the error of a parameter that [`Path::span_in`] computes.
const PARAMETER_ERROR: f64 = 1e-14;
/// A shape of n indexed edges is searched in about √(n / this) boxes along the cast.
const EDGES_PER_BOX: usize = 64;

/// The way that a cast takes, from parameter 0 to 1.
#[derive(Clone, Copy)]
struct Path {
    from: Point,
    to: Point,
}

impl Path {
    /// Parameters outside which the cast is not in the box, by the slab test.
    #[inline(always)]
    fn span_in(&self, Bounds { min, max }: &Bounds) -> Option<(f64, f64)> {
        let (mut enter, mut exit) = (0.0, 1.0);
        let axes =
            [(self.from.x, self.to.x, [min.x, max.x]), (self.from.y, self.to.y, [min.y, max.y])];
        for (from, to, sides) in axes {
            // Halving avoids overflow, and so does keeping each side between the cast's ends.
            let length = 0.5 * to - 0.5 * from;
            // An axis along which the cast hardly moves cannot narrow the span.
            if length.abs() > 1e-290 {
                let [a, b] = sides.map(|side| {
                    (0.5 * lesser(greater(side, lesser(from, to)), greater(from, to)) - 0.5 * from)
                        / length
                });
                enter = greater(lesser(a, b) - PARAMETER_ERROR, enter);
                exit = lesser(greater(a, b) + PARAMETER_ERROR, exit);
            }
        }
        (enter <= exit).then_some((enter, exit))
    }

    /// A box round the part of the cast between two parameters.
    fn bounds_between(&self, start: f64, end: f64) -> Bounds {
        let Self { from, to } = *self;
        let at = |t: f64| Point::new(from.x * (1.0 - t) + to.x * t, from.y * (1.0 - t) + to.y * t);
        let error = 4.0 * f64::EPSILON * Bounds::of([from, to]).magnitude() + 1e-300;
        Bounds::of([at(start), at(end)]).widened(error)
    }

    /// Where the cast first meets one edge, if it does.
    #[inline(never)]
    fn meeting(&self, edge: Segment, face: u32) -> Option<Cast> {
        let mut first = FirstHit::new(self.from, self.to);
        first.offer(edge);
        first.finish(face)
    }

    /// Whether the edge `back` is met strictly before `front`, and at least the earlier parameter.
    fn compare(&self, front: Segment, back: Segment) -> (bool, f64) {
        // Of two edges with one number, the one offered first wins a tie.
        let mut first = FirstHit::new(self.from, self.to);
        first.offer(Segment { id: 0, ..front });
        (first.offer(Segment { id: 0, ..back }), first.reach())
    }

    /// The shape's first edge on the cast, if that is met within the span. It may also give one
    /// that is met later.
    fn first_edge(
        &self,
        image: Image<'_>,
        clip: Option<Image<'_>>,
        (start, end): (f64, f64),
    ) -> Option<Segment> {
        let (mut first, mut found) = (FirstHit::new(self.from, self.to), None);
        // A clipped item's edge counts only if the cast meets it inside the clip.
        let is_shown = |edge: Segment| {
            clip.is_none_or(|clip| self.meeting(edge, 0).is_some_and(|cast| clip.fills(cast.point)))
        };
        // One box round a long slanted cast would hold most of a large shape, so take it in parts.
        let parts = (image.indexed_edges() / EDGES_PER_BOX).isqrt().max(1);
        let mut near = start;
        for part in 1..=parts {
            let far = if part == parts {
                end
            } else {
                start + (end - start) * part as f64 / parts as f64
            };
            image.any_edge_in(&self.bounds_between(near, far), &mut |edge| {
                if is_shown(edge) && first.offer(edge) {
                    found = Some(edge);
                }
                false
            });
            // Every edge that is met sooner has been seen by now.
            if first.reach() < far {
                break;
            }
            near = far;
        }
        found
    }
}

impl<S: Drawable> Items<S> {
    /// The item whose edge the closed segment meets first, and where.
    #[inline(never)]
    pub fn cast(&self, from: Point, to: Point, mask: u32) -> Option<(Hit, Cast)> {
        if !(from.is_finite() && to.is_finite()) {
            return None;
        }
        let (path, mut best, mut reach) = (Path { from, to }, None::<(u32, Segment)>, 1.0);
        // The sooner the cast enters a box, the higher the box ranks.
        let rank_of = |t: f64| -(t.to_bits() as i64);
        let rank = |sides: Sides, _| {
            let [left, bottom, right, top] = each_side(sides, f64::from);
            let bounds = Bounds { min: Point::new(left, bottom), max: Point::new(-right, -top) };
            path.span_in(&bounds).map(|(enter, _)| rank_of(enter))
        };
        self.tree.best_first((&Bounds::of([from, to])).into(), mask, &rank, &mut |index| {
            let slot = self.slot(index);
            // The box in the tree may have slack, so the item's own box is tested first.
            if let Some((enter, exit)) =
                slot.placed().and_then(|placed| path.span_in(&placed.reach()))
                && enter <= reach
                && let Some(edge) =
                    path.first_edge(slot.image(), self.clip(index), (enter, lesser(exit, reach)))
            {
                // The front item's edge wins a tie.
                let mut pair = [(index, edge), best.unwrap_or((index, edge))];
                if self.slot(pair[1].0).depth() > slot.depth() {
                    pair.reverse();
                }
                let (is_back_first, at_most) = path.compare(pair[0].1, pair[1].1);
                (best, reach) = (Some(pair[usize::from(is_back_first)]), at_most);
            }
            // A box that the cast enters only after the first meeting so far is skipped.
            rank_of(reach)
        });
        // Only the winner's point and normal are worked out.
        let (index, edge) = best?;
        let face = self.slot(index).image().figure.face();
        Some((self.hit(index), path.meeting(edge, face)?))
    }
}
