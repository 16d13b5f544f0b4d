//! The convex outline of a hull as seen along an axis.

use crate::base::{Array, Buf, NoRoom, bisect, stored};
use crate::geom::{Location, Point, Point3, are_finite};
use crate::handles::hull::corners::{by_sorting, gather, side};

/// The strict corners, anticlockwise. There may be fewer than three.
#[derive(Debug)]
pub(super) struct Outline {
    ring: Array<Point>,
}

stored!(Outline { ring });

/// The points as seen along an axis.
#[inline(never)]
pub(super) fn view(points: &[Point3], axis: usize) -> Result<Buf<Point>, NoRoom> {
    Buf::collect(points.iter().map(|point| point.without(axis)))
}

impl Outline {
    /// The outline, and the number of the first point at each of its corners.
    pub fn new(points: &[Point3], axis: usize) -> Result<(Self, Buf<u32>), NoRoom> {
        let view = view(points, axis)?;
        let numbers = by_sorting(&view)?;
        Ok((Self { ring: gather(&view, &numbers)?.freeze()? }, numbers))
    }

    /// Where a finite point lies, in O(log n).
    pub fn locate(&self, query: Point) -> Location {
        let (first, second, last) = match self.ring[..] {
            [first, second, .., last] => (first, second, last),
            // A segment and a point are all boundary.
            [a, b] if side(a, b, query) == 0 && a <= query && query <= b => {
                return Location::Boundary;
            }
            [a] if a == query => return Location::Boundary,
            _ => return Location::Outside,
        };
        // The diagonals from the first corner cut the ring into triangles. Find the point's, and
        // test the edges that bound it or the whole fan.
        let ring = &self.ring[..];
        let end = bisect(2..ring.len() - 1, |corner| side(first, ring[corner], query) > 0);
        let edges = [[first, second], [ring[end - 1], ring[end]], [last, first]];
        // The point is only as far inside as it is left of the worst of them.
        match edges.into_iter().map(|[from, to]| side(from, to, query)).min() {
            Some(1) => Location::Inside,
            Some(0) => Location::Boundary,
            _ => Location::Outside,
        }
    }

    pub fn is_valid(&self) -> bool {
        are_finite(&self.ring)
    }
}
