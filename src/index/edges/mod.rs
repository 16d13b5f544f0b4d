//! The edge index: closest points, windows, rays and casts, on polygons, meshes and loose segments.
//!
//! A [`SegmentSet`] keeps segments in blocks of eight under a box tree. Where upright boxes fit
//! badly, a node also has a quadrilateral round each child. Every query filters whole blocks in
//! floating point, and decides among the few segments that are left with exact predicates. An outline
//! also has a cover of its Voronoi cells, from which most nearest searches get those few at once.

mod arrange;
mod block;
mod cast;
mod cover;
mod distance;
mod enclose;
mod first_hit;
mod nearest;
mod quads;
mod segment;
mod set;
mod snap;

pub(crate) use block::Block;
pub use first_hit::Cast;
pub(crate) use first_hit::FirstHit;
pub(crate) use segment::Segment;
pub(crate) use set::{SegmentSet, SetIndex};

use crate::base::{Boxed, Options, Part, Result, stored};
use crate::geom::{Bounds, Coordinates, NONE, Point, Shape};
use nearest::{Goal, nearest_by_scan};
use snap::snap_inside;

/// The answer to a closest-point query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closest {
    /// A representable point close to the true nearest one. A polygon or a mesh contains it.
    pub point: Point,
    /// The distance to the true nearest point; 0 only if that is the query.
    pub distance: f64,
    /// The face that `point` is located in: 0 for a polygon, [`NONE`] for segments.
    pub face: u32,
    /// The lowest-numbered of the nearest edges or segments, or [`NONE`] if the query is contained.
    pub edge: u32,
}

/// How the caller will store a closest point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precision {
    /// As it is.
    #[default]
    F64,
    /// As floats: the shape must still contain the point after that rounding. If neither end of the
    /// nearest edge is a pair of floats, there may be no such point beside that edge and within the
    /// greatest distance, and then there is no answer.
    F32,
}

/// The edges of a shape under a tree, if the options asked for that. Without one, queries scan.
#[derive(Debug, Default)]
pub(crate) struct EdgeIndex(Option<Boxed<SegmentSet>>);

stored!(EdgeIndex { 0 });

impl EdgeIndex {
    pub const PART: Part = Part::new(b"EDGE", 1);

    pub fn is_asked_for(options: &Options) -> bool {
        options.index_closest || options.index_casts
    }

    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        if !Self::is_asked_for(options) {
            return Ok(Self(None));
        }
        let mut edges = Segment::all_of(shape)?;
        if shape.is_polygon() {
            // There is only one face, so it need not be kept for each edge.
            edges.iter_mut().for_each(|edge| edge.face = NONE);
        }
        Ok(Self(Some(Boxed::new(SegmentSet::indexed(edges, options)?)?)))
    }

    /// Whether every query is safe on an index from saved bytes. Its numbers are only handed back,
    /// so they need not fit the shape.
    pub fn is_valid(&self, _: &Shape) -> bool {
        self.0.as_ref().is_none_or(|set| set.is_valid())
    }

    /// About how many edges are under the tree; 0 if queries scan.
    pub fn indexed_count(&self) -> usize {
        self.0.as_ref().map_or(0, |set| set.indexed_count())
    }

    /// The lowest-numbered of the nearest edges, if it is within the radius.
    #[inline]
    pub fn nearest(&self, shape: &Shape, query: Point, radius: f64) -> Option<Segment> {
        self.find(shape, query, radius, Goal::Nearest)
    }

    /// Whether any edge is within the radius.
    #[inline]
    pub fn any_within(&self, shape: &Shape, query: Point, radius: f64) -> bool {
        self.find(shape, query, radius, Goal::Any).is_some()
    }

    #[inline]
    fn find(&self, shape: &Shape, query: Point, radius: f64, goal: Goal) -> Option<Segment> {
        match &self.0 {
            _ if !can_reach(query, radius) => None,
            Some(set) => set.find(query, radius, goal),
            None => nearest_by_scan(&mut Block::pack(Segment::each_of(shape)), query, radius, goal),
        }
    }

    /// Whether `test` passes an edge. It sees at least those that meet the window, although of equal
    /// edges perhaps only the lowest-numbered.
    #[inline]
    pub fn any_in(
        &self,
        shape: &Shape,
        window: &Bounds,
        mut test: impl FnMut(Segment) -> bool,
    ) -> bool {
        match &self.0 {
            Some(set) => set.any_in(window, test),
            None => any_edge_in(shape, window, &mut test),
        }
    }

    /// Roughly what [`Self::any_in`] costs, in membership queries.
    pub fn cost_of_a_window(&self, shape: &Shape) -> usize {
        if self.0.is_some() { 32 } else { shape.corner_count() as usize }
    }

    /// The first point of the closed segment that is on an edge.
    #[inline]
    pub fn cast(&self, shape: &Shape, from: Point, to: Point) -> Option<Cast> {
        if !(from.is_finite() && to.is_finite()) {
            return None;
        }
        let cast = match &self.0 {
            Some(set) => set.cast(from, to),
            None => cast_by_scan(shape, from, to),
        };
        if shape.is_polygon() { cast.map(|cast| Cast { face: 0, ..cast }) } else { cast }
    }

    /// The first edge that the closed vertical ray from a finite point meets, or `NONE`.
    pub fn ray(&self, shape: &Shape, from: Point, upwards: bool) -> u32 {
        // The ray is a cast that ends level with the shape's top or bottom.
        let Bounds { min, max } = match &self.0 {
            Some(set) => set.bounds(),
            None => Bounds::of(shape.points().iter().copied()),
        };
        let end = if upwards { from.y.max(max.y) } else { from.y.min(min.y) };
        self.cast(shape, from, Point::new(from.x, end)).map_or(NONE, |cast| cast.edge)
    }

    /// The closest point of the filled shape, in which `locate` gives the face at a point.
    pub fn closest(
        &self,
        shape: &Shape,
        query: Point,
        max_distance: f64,
        precision: Precision,
        locate: impl Fn(Point) -> u32,
    ) -> Option<Closest> {
        if !can_reach(query, max_distance) {
            return None;
        }
        let face = locate(query);
        let is_contained = face != NONE;
        if is_contained && (precision == Precision::F64 || locate(precision.round(query)) != NONE) {
            return Some(Closest { point: query, distance: 0.0, face, edge: NONE });
        }
        // A contained query that rounds to the outside is right beside an edge.
        let radius = if is_contained { f64::INFINITY } else { max_distance };
        let nearest = self.nearest(shape, query, radius)?;
        let foot = nearest.foot(query);
        // A polygon contains its own corners. Any other foot may have rounded to the outside.
        let is_corner = [nearest.a, nearest.b].contains(&foot.point);
        let (point, face) = match shape.is_polygon() && is_corner && precision == Precision::F64 {
            true => (foot.point, 0),
            false => snap_inside(&nearest, (query, max_distance), foot.point, precision, &locate)?,
        };
        let (distance, edge) =
            if is_contained { (0.0, NONE) } else { (foot.distance.min(radius), nearest.id) };
        Some(Closest { point, distance, face, edge })
    }
}

#[inline(never)]
fn any_edge_in(shape: &Shape, window: &Bounds, test: &mut dyn FnMut(Segment) -> bool) -> bool {
    Segment::each_of(shape).any(|edge| edge.bounds().meets(window) && test(edge))
}

#[inline(never)]
fn cast_by_scan(shape: &Shape, from: Point, to: Point) -> Option<Cast> {
    let (mut first, mut face) = (FirstHit::new(from, to), NONE);
    any_edge_in(shape, &Bounds::of([from, to]), &mut |edge| {
        face = if first.offer(edge) { edge.face } else { face };
        false
    });
    first.finish(face)
}

/// Answers casts one by one. Panics if the three slices differ in length.
#[inline]
pub(crate) fn cast_each(
    starts: &[Point],
    ends: &[Point],
    out: &mut [Option<Cast>],
    cast: impl Fn(Point, Point) -> Option<Cast>,
) {
    assert!(
        starts.len() == ends.len() && starts.len() == out.len(),
        "a batch needs one end and one result for each start"
    );
    for ((&from, &to), result) in starts.iter().zip(ends).zip(out) {
        *result = cast(from, to);
    }
}

/// Whether a query is finite and its radius neither negative nor NaN.
#[inline]
pub(crate) fn can_reach(query: Point, radius: f64) -> bool {
    query.is_finite() && radius >= 0.0
}
