//! One numbered segment, and the exact questions that can be put to it.

use std::cmp::Ordering;

use super::block::{Radius, square_range};
use super::distance::{Foot, NearestFeature};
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
    pub fn each_of(shape: &Shape) -> impl Iterator<Item = Self> {
        shape.solid_faces().flat_map(move |face| {
            shape.face_edges(face).map(move |edge| Self {
                a: edge.from,
                b: edge.to,
                id: shape.edge_number(edge.corner),
                face: shape.face_number(face),
            })
        })
    }

    pub fn all_of(shape: &Shape) -> Result<Buf<Self>, NoRoom> {
        let mut edges = Buf::with_capacity(shape.corner_count() as usize)?;
        edges.extend(Self::each_of(shape))?;
        Ok(edges)
    }

    /// The ends in lexicographic order, which copies share whichever way they run.
    #[inline]
    pub fn sorted_ends(&self) -> [Point; 2] {
        let (a, b) = (self.a, self.b);
        let is_backwards = (b.x < a.x) | ((b.x == a.x) & (b.y < a.y));
        std::hint::select_unpredictable(is_backwards, [b, a], [a, b])
    }

    /// An order in which only copies are equal.
    #[inline]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let ([a, b], [c, d]) = (self.sorted_ends(), other.sorted_ends());
        a.order(&c).then_with(|| b.order(&d))
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.a, max: self.a }.union(Bounds { min: self.b, max: self.b })
    }

    #[inline]
    pub(super) fn nearest_feature(&self, query: Point) -> NearestFeature {
        let [a, b] = self.sorted_ends();
        NearestFeature::of(query, a, b)
    }

    /// The point nearest to the query and its distance, both rounded.
    pub fn foot(&self, query: Point) -> Foot {
        self.nearest_feature(query).foot(query)
    }

    /// The rounded distance, which is 0 only if the query is on the segment.
    pub fn distance(&self, query: Point) -> f64 {
        self.foot(query).distance
    }

    /// `Less` if this segment is the nearer to the query. Exact.
    pub fn compare_distance(&self, other: &Self, query: Point) -> Ordering {
        self.nearest_feature(query).compare(other.nearest_feature(query), query)
    }

    /// Whether the segment comes within the radius, which is not negative. Exact.
    #[inline]
    pub fn is_within(&self, query: Point, radius: f64) -> bool {
        let ((low, high), squares) = (square_range(query, self.a, self.b), Radius::new(radius));
        low <= squares.above
            && (radius == f64::INFINITY
                || high < squares.below
                || self
                    .nearest_feature(query)
                    .compare(NearestFeature::Length(radius), query)
                    .is_le())
    }

    /// Whether the segment comes strictly nearer than a finite length, which is not negative. Exact.
    pub fn is_nearer_than(&self, query: Point, length: f64) -> bool {
        self.nearest_feature(query).compare(NearestFeature::Length(length), query).is_lt()
    }

    /// Whether the segment meets a closed rectangle, which may be infinite. Exact.
    pub fn meets_rectangle(&self, rectangle: &Bounds) -> bool {
        let own = self.bounds();
        if !own.meets(rectangle) {
            return false;
        }
        // Only the part within the segment's own box matters, and that part is finite. The segment
        // misses it only if all its corners are strictly on one side.
        let shared = Bounds {
            min: Point::new(
                greater(own.min.x, rectangle.min.x),
                greater(own.min.y, rectangle.min.y),
            ),
            max: Point::new(lesser(own.max.x, rectangle.max.x), lesser(own.max.y, rectangle.max.y)),
        };
        rectangle.contains(self.a)
            || rectangle.contains(self.b)
            || shared
                .corners()
                .map(|corner| orient(self.a, self.b, corner))
                .iter()
                .sum::<i32>()
                .abs()
                < 4
    }
}
