//! One numbered segment, and the exact questions that can be put to it.

use std::cmp::Ordering;

use super::block::{Radius, square_range};
use super::distance::{Foot, NearestFeature, foot};
use crate::base::{Buf, NoRoom};
use crate::geom::{Bounds, NONE, Point, Shape, greater, lesser, orient};

/// A closed segment from `a` to `b`, which may be the same point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Segment {
    pub a: Point,
    pub b: Point,
    pub id: u32,
    /// The caller's number for the face that it bounds, or `NONE`.
    pub face: u32,
}

impl Segment {
    #[inline]
    pub fn new(from: Point, to: Point, id: u32) -> Self {
        Self { a: from, b: to, id, face: NONE }
    }

    /// The edges of the faces that are not void.
    #[inline(never)]
    pub fn all_of(shape: &Shape) -> Result<Buf<Self>, NoRoom> {
        let mut edges = Buf::with_capacity(shape.corner_count() as usize)?;
        // There is room for every edge, so no push fails.
        any_edge_in(shape, &Bounds::EVERYTHING, &mut |edge| edges.push(edge).is_err());
        Ok(edges)
    }

    /// Whether the two have the same ends, either way round.
    #[inline(never)]
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        (self.a == other.a && self.b == other.b) || (self.a == other.b && self.b == other.a)
    }

    #[inline]
    pub(super) fn ends_at(&self, point: Point) -> bool {
        self.a == point || self.b == point
    }

    /// The ends in lexicographic order, which copies share whichever way they run.
    #[inline]
    pub fn sorted_ends(&self) -> [Point; 2] {
        let (a, b) = (self.a, self.b);
        // The comparison is written without branches, since either order is as likely.
        let is_backwards = (b.x < a.x) | ((b.x == a.x) & (b.y < a.y));
        [[a, b][usize::from(is_backwards)], [b, a][usize::from(is_backwards)]]
    }

    /// An order in which only copies are equal.
    #[inline(never)]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let ([a, b], [c, d]) = (self.sorted_ends(), other.sorted_ends());
        a.order(&c).then_with(|| b.order(&d))
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.a, max: self.a }.union(Bounds { min: self.b, max: self.b })
    }

    /// [`orient`] of a point, out of line, for the many uses that are not in a hot loop.
    #[inline(never)]
    pub fn side(&self, point: Point) -> i32 {
        orient(self.a, self.b, point)
    }

    /// Whether the point is on the segment. Exact.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.bounds().contains(point) && self.side(point) == 0
    }

    /// The point nearest to the query and its distance, both rounded.
    #[inline]
    pub fn foot(&self, query: Point) -> Foot {
        foot(query, self.a, self.b)
    }

    /// The rounded distance, which is 0 only if the query is on the segment.
    pub fn distance(&self, query: Point) -> f64 {
        self.foot(query).distance
    }

    /// `Less` if this segment is the nearer to the query. Exact.
    #[inline(never)]
    pub fn compare_distance(&self, other: &Self, query: Point) -> Ordering {
        NearestFeature::of(query, self).compare(&NearestFeature::of(query, other), query)
    }

    /// Whether the segment comes within the radius, which is not negative. Exact.
    #[inline]
    pub fn is_within(&self, query: Point, radius: f64) -> bool {
        Self::comes_within(self.a, self.b, query, radius)
    }

    /// The ends come in registers, since loading a segment that was just stored is slow.
    #[inline(never)]
    fn comes_within(a: Point, b: Point, query: Point, radius: f64) -> bool {
        // The filter settles all but a segment whose distance is the radius to within rounding.
        let ((low, high), squares) = (square_range(query, a, b), Radius::new(radius));
        low <= squares.above
            && (radius == f64::INFINITY
                || high < squares.below
                || Self::new(a, b, 0).compare_with_length(query, radius).is_le())
    }

    /// Whether the segment comes strictly nearer than a finite length, which is not negative. Exact.
    pub fn is_nearer_than(&self, query: Point, length: f64) -> bool {
        self.compare_with_length(query, length).is_lt()
    }

    fn compare_with_length(&self, query: Point, length: f64) -> Ordering {
        NearestFeature::of(query, self).compare(&NearestFeature::Length(length), query)
    }

    /// Whether the segment meets a closed rectangle, which may be infinite. Exact.
    pub fn meets_rectangle(&self, rectangle: &Bounds) -> bool {
        let own = self.bounds();
        if !own.meets(rectangle) {
            return false;
        }
        if rectangle.contains(self.a) || rectangle.contains(self.b) {
            return true;
        }
        // Only the part within the segment's own box matters, and that part is finite.
        let min =
            Point::new(greater(own.min.x, rectangle.min.x), greater(own.min.y, rectangle.min.y));
        let max =
            Point::new(lesser(own.max.x, rectangle.max.x), lesser(own.max.y, rectangle.max.y));
        !self.passes_by(&Bounds { min, max })
    }

    /// Whether the segment's line has the whole of a finite box strictly on one side. Exact.
    #[inline(never)]
    pub fn passes_by(&self, &Bounds { min, max }: &Bounds) -> bool {
        // Only the two corners that lie furthest to its left and to its right need a test.
        let xs = if self.a.y <= self.b.y { [min.x, max.x] } else { [max.x, min.x] };
        let ys = if self.a.x <= self.b.x { [max.y, min.y] } else { [min.y, max.y] };
        self.side(Point::new(xs[0], ys[0])) < 0 || self.side(Point::new(xs[1], ys[1])) > 0
    }
}

/// Whether `test` passes an edge of a face that is not void. It sees those whose boxes meet the
/// window, face after face. O(n).
#[inline(never)]
pub(super) fn any_edge_in(
    shape: &Shape,
    window: &Bounds,
    test: &mut dyn FnMut(Segment) -> bool,
) -> bool {
    let point = shape.corner_points();
    for face in 0..shape.face_count() {
        // Most faces have no edge in the window, so this is found out only when one has.
        let mut is_void = None;
        for ring in shape.face_rings(face) {
            let corners = shape.ring_corners(ring);
            for corner in corners.clone() {
                // The last edge of a ring closes it.
                let next = if corner + 1 == corners.end { corners.start } else { corner + 1 };
                let edge = Segment::new(point(corner), point(next), corner);
                if edge.bounds().meets(window)
                    && !*is_void.get_or_insert_with(|| shape.is_void(face))
                    && test(Segment {
                        id: shape.edge_number(corner),
                        face: shape.face_number(face),
                        ..edge
                    })
                {
                    return true;
                }
            }
        }
    }
    false
}
