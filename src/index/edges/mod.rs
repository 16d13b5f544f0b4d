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
mod double_double;
mod enclose;
mod first_hit;
mod nearest;
mod quads;
mod segment;
mod set;
mod snap;
mod stage;

pub(crate) use block::Block;
pub(crate) use cast::Walls;
pub(crate) use double_double::DoubleDouble;
pub use first_hit::Cast;
pub(crate) use first_hit::FirstHit;
pub(crate) use segment::Segment;
pub(crate) use set::{SegmentSet, SetIndex, sorted_by_key};
pub(crate) use stage::{STAGE, Searches, Stage, stages};

use crate::base::{Boxed, Options, Part, Result, stored};
use crate::geom::{Bounds, Coordinates, NONE, Point, Shape};
use nearest::{Goal, nearest_by_scan};
use segment::any_edge_in;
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

    #[inline]
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        if Self::is_asked_for(options) { Self::build(shape, options) } else { Ok(Self(None)) }
    }

    #[inline(never)]
    fn build(shape: &Shape, options: &Options) -> Result<Self> {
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

    /// Nothing if queries scan.
    #[inline(always)]
    pub fn set(&self) -> Option<&SegmentSet> {
        self.0.as_deref()
    }

    /// About how many edges are under the tree; 0 if queries scan.
    pub fn indexed_count(&self) -> usize {
        self.0.as_ref().map_or(0, |set| set.indexed_count())
    }

    /// The lowest-numbered of the nearest edges, if it is within the radius.
    #[inline(always)]
    pub fn nearest(&self, shape: &Shape, query: Point, radius: f64) -> Option<Segment> {
        match &self.0 {
            _ if !can_reach(query, radius) => None,
            Some(set) => set.nearest(query, radius),
            None => nearest_by_scan(shape, query, radius, Goal::Nearest),
        }
    }

    /// Whether any edge is within the radius.
    #[inline(never)]
    pub fn any_within(&self, shape: &Shape, query: Point, radius: f64) -> bool {
        match &self.0 {
            _ if !can_reach(query, radius) => false,
            Some(set) => set.any_within(query, radius),
            None => nearest_by_scan(shape, query, radius, Goal::Any).is_some(),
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
        Walls::Of(shape, self).cast(from, to)
    }

    /// The first edge that the closed vertical ray from a finite point meets, or `NONE`.
    #[inline(never)]
    pub fn ray(&self, shape: &Shape, from: Point, upwards: bool) -> u32 {
        let bounds = self.set().map_or_else(|| shape.bounds(), SegmentSet::bounds);
        self.cast(shape, from, end_of_ray(&bounds, from, upwards)).map_or(NONE, |cast| cast.edge)
    }

    /// The closest point of the filled shape. `locate` gives the face at a point, and `face` is the
    /// one at the query.
    #[inline(always)]
    pub fn closest(
        &self,
        shape: &Shape,
        (query, face): (Point, u32),
        max_distance: f64,
        precision: Precision,
        locate: &dyn Fn(Point) -> u32,
    ) -> Option<Closest> {
        if face != NONE && precision == Precision::F64 && max_distance >= 0.0 {
            return Some(Closest { point: query, distance: 0.0, face, edge: NONE });
        }
        self.search_closest(shape, query, face, max_distance, precision, locate)
    }

    #[inline(never)]
    fn search_closest(
        &self,
        shape: &Shape,
        query: Point,
        face: u32,
        max_distance: f64,
        precision: Precision,
        locate: &dyn Fn(Point) -> u32,
    ) -> Option<Closest> {
        if !can_reach(query, max_distance) {
            return None;
        }
        // A contained query comes here only for floats, and is its own answer if it stays
        // contained as those.
        let is_contained = face != NONE;
        if is_contained && locate(precision.round(query)) != NONE {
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
            false => snap_inside(&nearest, (query, max_distance), foot.point, precision, locate)?,
        };
        // The distance is rounded, but was found exactly to be within the radius.
        let (distance, edge) =
            if is_contained { (0.0, NONE) } else { (foot.distance.min(radius), nearest.id) };
        Some(Closest { point, distance, face, edge })
    }
}

/// A vertical ray is a cast that ends level with the top or the bottom of all that it can meet.
#[inline]
pub(crate) fn end_of_ray(bounds: &Bounds, from: Point, upwards: bool) -> Point {
    Point::new(from.x, if upwards { from.y.max(bounds.max.y) } else { from.y.min(bounds.min.y) })
}

/// Whether a query is finite and its radius neither negative nor NaN.
#[inline]
pub(crate) fn can_reach(query: Point, radius: f64) -> bool {
    query.is_finite() && radius >= 0.0
}
