//! A shape under a transform. Its edges join the rounded images of the shape's vertices, and every
//! test of those edges is exact.

use super::{Figure, Pick, Transform};
use crate::geom::{Bounds, Point};
use crate::handles::polygon::Polygon;
use crate::index::edges::Segment;

/// [`Polygon::contains`] as a call, so that the scene has one copy of it.
#[inline(never)]
pub(super) fn contains(polygon: &Polygon, point: Point) -> bool {
    polygon.contains(point)
}

/// The transform is regular, and keeps the shape finite.
#[derive(Clone, Copy)]
pub(super) struct Image<'a> {
    pub figure: Figure<'a>,
    pub transform: &'a Transform,
}

impl Image<'_> {
    /// Whether the fill contains a point, once that is rounded into the shape's coordinates.
    #[inline]
    pub fn fills(&self, point: Point) -> bool {
        match self.figure {
            Figure::Fill(polygon) => contains(polygon, self.transform.to_shape(point)),
            Figure::Stroke(_) => false,
        }
    }

    #[inline]
    pub fn of_edge(&self, edge: Segment) -> Segment {
        Segment { a: self.transform.apply(edge.a), b: self.transform.apply(edge.b), ..edge }
    }

    /// Whether `test` passes an edge. It sees all those that meet the window, which may be infinite,
    /// and none whose box misses it.
    #[inline(never)]
    pub fn any_edge_in(&self, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
        let own = self.figure.bounds();
        if own == Bounds::EMPTY {
            return false;
        }
        // The shape's index is searched in its own coordinates, and what that finds is mapped back.
        let near = self.transform.window_in_shape(window, &own);
        let test: &mut dyn FnMut(Segment) -> bool = &mut |edge| {
            // The first test spares most edges the mapping, and the second is the one promised.
            edge.bounds().meets(&near) && {
                let image = self.of_edge(edge);
                image.bounds().meets(window) && test(image)
            }
        };
        own.meets(&near)
            && match self.figure {
                Figure::Fill(polygon) => polygon.any_in(&near, test),
                Figure::Stroke(segments) => segments.any_in(&near, test),
            }
    }

    /// Whether the shape comes within `radius`, which is not negative, of a finite point.
    #[inline]
    pub fn is_within(&self, query: Point, radius: f64) -> bool {
        match self.figure {
            Figure::Fill(_) if self.fills(query) => true,
            Figure::Fill(_) if radius == 0.0 => false,
            _ => self.has_edge_within(query, radius),
        }
    }

    #[inline(never)]
    fn has_edge_within(&self, query: Point, radius: f64) -> bool {
        let window = Pick { radius, ..Pick::POINT }.window(query);
        self.any_edge_in(&window, &mut |edge| edge.is_within(query, radius))
    }

    /// How many edges lie under the shape's tree; 0 if [`Self::any_edge_in`] scans them.
    pub fn indexed_edges(&self) -> usize {
        match self.figure {
            Figure::Fill(polygon) => polygon.indexed_edges(),
            Figure::Stroke(segments) => segments.indexed_edges(),
        }
    }
}
