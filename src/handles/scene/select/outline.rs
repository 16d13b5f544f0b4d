//! A closed set of the plane that has straight edges: an item's shape, its clip, or a region.

use super::super::Figure;
use super::super::image::Image;
use crate::geom::{Bounds, Point};
use crate::index::edges::Segment;

#[derive(Clone, Copy)]
pub(super) enum Outline<'a> {
    Image(Image<'a>),
    /// Finite and not empty.
    Rectangle(Bounds),
}

impl Outline<'_> {
    /// As [`Image::any_edge_in`].
    #[inline(never)]
    pub fn any_edge_in(&self, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
        match self {
            Self::Image(image) => image.any_edge_in(window, test),
            Self::Rectangle(rectangle) => {
                let corners = rectangle.corners();
                let mut sides =
                    (0..4).map(|side| Segment::new(corners[side], corners[(side + 1) % 4], 0));
                sides.any(|side| side.bounds().meets(window) && test(side))
            }
        }
    }

    /// Shows every edge that decides what the set holds within the window. A fill's winding numbers
    /// need all its edges, each in its own direction.
    #[inline(never)]
    pub fn each_edge_for(&self, window: &Bounds, visit: &mut dyn FnMut(Segment)) {
        let window = match self {
            Self::Image(image @ Image { figure: Figure::Fill(polygon), .. }) => {
                let edges = polygon.shape.face_edges(0);
                return edges
                    .for_each(|edge| visit(image.of_edge(Segment::new(edge.from, edge.to, 0))));
            }
            // A stroke has no inside, so only its edges near the window matter.
            Self::Image(_) => window,
            Self::Rectangle(rectangle) => rectangle,
        };
        self.any_edge_in(window, &mut |edge| {
            visit(edge);
            false
        });
    }

    /// Whether the set holds the points that have this winding number.
    pub fn fills(&self, winding: i32) -> bool {
        match self {
            Self::Image(Image { figure: Figure::Fill(polygon), .. }) => {
                polygon.shape.fill_rule.fills(winding)
            }
            Self::Image(_) => false,
            Self::Rectangle(_) => winding != 0,
        }
    }

    /// Whether the set holds all of the window, if none of its edges comes near.
    #[inline(never)]
    pub fn holds_all_or_none(&self, window: &Bounds) -> Option<bool> {
        // An image rounds the point that it tests, so its edges must also be clear of that rounding.
        let (margin, holds): (_, &dyn Fn(Point) -> bool) = match self {
            Self::Image(image) => {
                (image.transform.fill_error(&image.figure.bounds()), &|point| image.fills(point))
            }
            Self::Rectangle(rectangle) => (0.0, &|point| rectangle.contains(point)),
        };
        // With no edge near, any one point of the window speaks for all of it.
        (!self.any_edge_in(&window.widened(margin), &mut |_| true)).then(|| holds(window.min))
    }
}
