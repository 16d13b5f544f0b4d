//! The convex outline of a hull as seen along an axis.

use crate::base::{Array, Buf, NoRoom, bisect, stored};
use crate::geom::{Location, Point, Point3, are_finite, orient};
use crate::handles::hull::corners::by_sorting;

/// The strict corners, anticlockwise. There may be fewer than three.
#[derive(Debug)]
pub(super) struct Outline {
    ring: Array<Point>,
}

stored!(Outline { ring });

impl Outline {
    /// The outline, and the number of the first point at each of its corners.
    pub fn new(points: &[Point3], axis: usize) -> Result<(Self, Buf<u32>), NoRoom> {
        let corners = by_sorting(&Buf::collect(points.iter().map(|point| point.without(axis)))?)?;
        let ring = Array::collect(corners.iter().map(|corner| corner.0))?;
        Ok((Self { ring }, Buf::collect(corners.iter().map(|corner| corner.1))?))
    }

    /// Where a finite point lies, in O(log n).
    pub fn locate(&self, query: Point) -> Location {
        let (first, second, last) = match self.ring[..] {
            [first, second, .., last] => (first, second, last),
            [a, b] if orient(a, b, query) == 0 && a <= query && query <= b => {
                return Location::Boundary;
            }
            [a] if a == query => return Location::Boundary,
            _ => return Location::Outside,
        };
        // The diagonals from the first corner cut the ring into triangles. Find the point's, and
        // test the edges that bound it or the whole fan.
        let ring = &self.ring[..];
        let end = bisect(2..ring.len() - 1, |corner| orient(first, ring[corner], query) > 0);
        let edges = [[first, second], [ring[end - 1], ring[end]], [last, first]];
        match edges.into_iter().map(|[from, to]| orient(from, to, query)).min() {
            Some(1) => Location::Inside,
            Some(0) => Location::Boundary,
            _ => Location::Outside,
        }
    }

    pub fn is_valid(&self) -> bool {
        are_finite(&self.ring)
    }
}
