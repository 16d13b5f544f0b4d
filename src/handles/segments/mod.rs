//! The segments handle: which of many loose segments is nearest, and strokes.

use crate::base::{Buf, Method, Options, Result, answer_each, budget};
use crate::geom::{Bounds, NONE, Point, check_ends};
use crate::index::edges::{Closest, Segment, SegmentSet, can_reach};

/// Numbered segments, prepared for nearest-segment queries. They may cross, repeat and be points.
///
/// Indices are exact, and queries allocate nothing. A query takes O(log n) on typical input, and
/// O(n) where many segments' boxes are nearer than the nearest segment. A NaN or infinite query
/// finds nothing. The batch forms panic if the two slices differ in length.
#[derive(Debug)]
pub struct Segments {
    set: SegmentSet,
    pub(crate) bounds: Bounds,
}

impl Segments {
    /// Segment i joins the vertices at positions 2i and 2i + 1 of `indices`, or without those, of
    /// `vertices`. Takes [`Method::Auto`] and [`Method::Scan`].
    pub fn new(vertices: &[Point], indices: Option<&[u32]>, options: &Options) -> Result<Self> {
        let segments = (0..).zip(check_ends(vertices, indices)?).map(|(id, [from, to])| {
            Segment::new(vertices[from as usize], vertices[to as usize], id)
        });
        budget::within(options.max_bytes, || Self::from_segments(Buf::collect(segments)?, options))
    }

    pub(crate) fn from_segments(segments: Buf<Segment>, options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        let bounds = segments.iter().map(Segment::bounds).fold(Bounds::EMPTY, Bounds::union);
        let set = match options.method {
            Method::Scan => SegmentSet::unindexed(&segments, options)?,
            _ => SegmentSet::indexed(segments, options)?,
        };
        Ok(Self { set, bounds })
    }

    fn find(&self, query: Point, radius: f64) -> Option<Segment> {
        can_reach(query, radius).then(|| self.set.nearest(query, radius))?
    }

    /// Whether `test` passes a segment. It sees at least those whose boxes meet the window.
    pub(crate) fn any_in(&self, window: &Bounds, test: impl Fn(Segment) -> bool) -> bool {
        self.set.any_in(window, test)
    }

    /// The lowest index among the nearest segments, or [`NONE`].
    pub fn nearest(&self, query: Point) -> u32 {
        self.find(query, f64::INFINITY).map_or(NONE, |segment| segment.id)
    }

    /// That segment, its nearest point and the distance, if it is within `max_distance`.
    pub fn closest(&self, query: Point, max_distance: f64) -> Option<Closest> {
        let nearest = self.find(query, max_distance)?;
        let foot = nearest.gap(query).foot(query);
        let distance = foot.distance.min(max_distance);
        Some(Closest { point: foot.point, distance, face: NONE, edge: nearest.id })
    }

    /// Whether a segment comes within `radius`: the hit test of a stroke of that half-width, with
    /// round joins and caps. Exact.
    pub fn hit(&self, query: Point, radius: f64) -> bool {
        self.find(query, radius).is_some()
    }

    /// [`Self::nearest`] for each query.
    pub fn nearest_batch(&self, queries: &[Point], out: &mut [u32]) {
        answer_each(queries, out, |query| self.nearest(query));
    }

    /// [`Self::closest`] for each query.
    pub fn closest_batch(&self, queries: &[Point], max_distance: f64, out: &mut [Option<Closest>]) {
        answer_each(queries, out, |query| self.closest(query, max_distance));
    }

    /// [`Self::hit`] for each query.
    pub fn hit_batch(&self, queries: &[Point], radius: f64, out: &mut [bool]) {
        answer_each(queries, out, |query| self.hit(query, radius));
    }

    /// The bytes that the segments hold, this struct included.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.set.memory()
    }
}
