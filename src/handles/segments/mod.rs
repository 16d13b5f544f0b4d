//! The segments handle: which of many loose segments is nearest, is within reach, or stops a cast.

mod saving;

use crate::base::{
    Buf, Collector, Method, Options, Output, Parts, Recipe, Result, Shortlist, budget,
};
use crate::geom::{Bounds, NONE, Point, check_ends};
use crate::index::edges::{
    Cast, Closest, Searches, Segment, SegmentSet, Stage, Walls, can_reach, stages,
};

/// How many different numbers one search can gather on the stack.
const NUMBERS_AT_ONCE: usize = 256;

/// Numbered segments, prepared for nearest-segment queries and casts. They may cross, repeat and be
/// points.
///
/// Indices are exact, and queries allocate nothing. A query takes O(log n) on typical input, which
/// includes long parallel segments and fans. It takes O(n) at worst: where many long segments cross,
/// or many are almost equally near. A NaN or infinite query finds nothing. The batch forms panic if
/// their slices differ in length.
///
/// ```
/// use polyloc::{Options, Point, Segments};
///
/// let ends = [(0.0, 0.0), (4.0, 0.0), (0.0, 3.0), (4.0, 3.0)].map(Point::from);
/// let rails = Segments::new(&ends, None, &Options::new())?;
/// assert_eq!(rails.nearest(Point::new(1.0, 2.0)), 1);
/// assert_eq!(rails.cast(Point::new(1.0, 2.0), Point::new(1.0, -2.0)).unwrap().edge, 0);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Segments {
    set: SegmentSet,
    pub(crate) bounds: Bounds,
    recipe: Recipe,
}

impl Segments {
    /// Segment i joins the vertices at positions 2i and 2i + 1 of `indices`, or without those, of
    /// `vertices`. Takes [`Method::Auto`] and [`Method::Scan`].
    #[inline(never)]
    pub fn new(vertices: &[Point], indices: Option<&[u32]>, options: &Options) -> Result<Self> {
        let segments = (0..).zip(check_ends(vertices, indices)?).map(|(id, [from, to])| {
            Segment::new(vertices[from as usize], vertices[to as usize], id)
        });
        budget::within(options.max_bytes, || Self::from_segments(Buf::collect(segments)?, options))
    }

    #[inline(never)]
    pub(crate) fn from_segments(segments: Buf<Segment>, options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        // Only the pieces of a path share numbers, and those come in order.
        let numbers_repeat = !segments.is_sorted_by(|s, t| s.id < t.id);
        let mut set = match options.method {
            Method::Scan => SegmentSet::unindexed(&segments, options)?,
            _ => SegmentSet::indexed_with_copies(segments, &options.with_index_closest(true))?,
        };
        set.index.numbers_repeat = numbers_repeat;
        Ok(Self::of(set, Recipe::of(options)))
    }

    fn of(set: SegmentSet, recipe: Recipe) -> Self {
        Self { bounds: set.bounds(), set, recipe }
    }

    #[inline(always)]
    fn find(&self, query: Point, radius: f64) -> Option<Segment> {
        can_reach(query, radius).then(|| self.set.nearest(query, radius))?
    }

    /// The lowest-numbered of the nearest segments and its rounded distance, if it is within `radius`.
    pub(crate) fn nearest_edge(&self, query: Point, radius: f64) -> Option<(Segment, f64)> {
        self.find(query, radius).map(|segment| (segment, segment.distance(query).min(radius)))
    }

    /// About how many edges are under the tree; 0 if [`Self::any_in`] scans.
    pub(crate) fn indexed_edges(&self) -> usize {
        self.set.indexed_count()
    }

    /// Whether `test` passes a segment. It sees at least those that meet the window.
    pub(crate) fn any_in(&self, window: &Bounds, test: impl FnMut(Segment) -> bool) -> bool {
        self.set.any_in(window, test)
    }

    /// The lowest index among the nearest segments, or [`NONE`].
    pub fn nearest(&self, query: Point) -> u32 {
        self.find(query, f64::INFINITY).map_or(NONE, |segment| segment.id)
    }

    /// That segment, its nearest point and the distance, if it is within `max_distance`.
    #[inline(never)]
    pub fn closest(&self, query: Point, max_distance: f64) -> Option<Closest> {
        let nearest = self.find(query, max_distance)?;
        let foot = nearest.foot(query);
        // The distance is rounded, but was found exactly to be within the limit.
        let distance = foot.distance.min(max_distance);
        Some(Closest { point: foot.point, distance, face: NONE, edge: nearest.id })
    }

    /// Whether a segment comes within `radius`: the hit test of a stroke of that half-width, with
    /// round joins and caps. Exact.
    pub fn hit(&self, query: Point, radius: f64) -> bool {
        can_reach(query, radius) && self.set.any_within(query, radius)
    }

    /// Writes the lowest indices of the segments within `radius`, in rising order and as far as they
    /// fit, and returns how many there are in all. Exact. A path's command is listed only once.
    pub fn in_disc(&self, centre: Point, radius: f64, out: &mut [u32]) -> usize {
        self.list_in_disc(centre, radius, out.into())
    }

    pub(crate) fn list_in_disc(&self, centre: Point, radius: f64, out: Output<'_, u32>) -> usize {
        if !can_reach(centre, radius) {
            return 0;
        }
        if self.set.index.numbers_repeat {
            return self.list_each_number_once(centre, radius, out);
        }
        let mut list = Shortlist::new(out, |&number| number);
        self.set.for_each_within(centre, radius, &mut |segment| list.offer(segment.id));
        list.finish()
    }

    /// Counting different numbers takes room that the caller need not have given. So each search
    /// gathers the lowest of those not yet listed, in a sorted array on the stack.
    fn list_each_number_once(&self, centre: Point, radius: f64, out: Output<'_, u32>) -> usize {
        let (mut list, mut floor) = (Collector::new(out), 0);
        loop {
            let (mut lowest, mut len) = ([0; NUMBERS_AT_ONCE], 0);
            self.set.for_each_within(centre, radius, &mut |Segment { id, .. }| {
                // A new number goes in at its place, and pushes the greatest out if the array is full.
                if let Err(place @ ..NUMBERS_AT_ONCE) = lowest[..len].binary_search(&id)
                    && id >= floor
                {
                    len = NUMBERS_AT_ONCE.min(len + 1);
                    lowest.copy_within(place..len - 1, place + 1);
                    lowest[place] = id;
                }
            });
            list.extend(&lowest[..len]);
            // Room to spare shows that no number was left out.
            if len < NUMBERS_AT_ONCE {
                return list.count;
            }
            floor = lowest[len - 1] + 1;
        }
    }

    /// The first point of the closed segment from `from` to `to` that is on one of the segments.
    /// Whether there is one, and on which, is exact.
    #[inline]
    pub fn cast(&self, from: Point, to: Point) -> Option<Cast> {
        self.walls().cast(from, to)
    }

    #[inline]
    pub(crate) fn walls(&self) -> Walls<'_> {
        Walls::Loose(&self.set)
    }

    /// A staged batch of searches within a radius, for the nearest segment or for any.
    #[inline(always)]
    fn search_each<R>(
        &self,
        queries: &[Point],
        (radius, is_any): (f64, bool),
        out: &mut [R],
        answer: impl Fn(Point) -> R,
    ) {
        for (queries, out) in stages(queries, out) {
            let searches = Searches::Near { radius, is_any, is_needed: &|_| true };
            Stage::new(Some(&self.set), queries, searches).answer(queries, out, |_, at| answer(at));
        }
    }

    /// [`Self::nearest`] for each query.
    pub fn nearest_batch(&self, queries: &[Point], out: &mut [u32]) {
        self.search_each(queries, (f64::INFINITY, false), out, |query| self.nearest(query));
    }

    /// [`Self::closest`] for each query.
    pub fn closest_batch(&self, queries: &[Point], max_distance: f64, out: &mut [Option<Closest>]) {
        self.closest_each(queries, max_distance, out);
    }

    pub(crate) fn closest_each<R: From<Option<Closest>>>(
        &self,
        queries: &[Point],
        max_distance: f64,
        out: &mut [R],
    ) {
        let answer = |query| self.closest(query, max_distance).into();
        self.search_each(queries, (max_distance, false), out, answer);
    }

    /// [`Self::hit`] for each query.
    pub fn hit_batch(&self, queries: &[Point], radius: f64, out: &mut [bool]) {
        self.search_each(queries, (radius, true), out, |query| self.hit(query, radius));
    }

    /// [`Self::cast`] from each start to the end of the same index.
    pub fn cast_batch(&self, starts: &[Point], ends: &[Point], out: &mut [Option<Cast>]) {
        self.walls().cast_each(starts, ends, out);
    }

    /// The bytes that the segments hold, this struct included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}
