//! The polygon handle: membership in any number of rings under a fill rule.

mod cast;
mod closest;
mod saving;
mod scan;

pub use scan::locate_in_rings;
pub(crate) use scan::{RingScan, Vertices, locate_in_short_ring, scan_rings};

use crate::base::{Array, Buf, Options, Output, Parts, Recipe, Result, Stats, budget};
use crate::geom::{
    Bounds, Location, Membership, NONE, Point, Probe, Raster, RowSink, Shape, are_finite,
};
use crate::index::edges::EdgeIndex;
use crate::index::locator::Locator;

/// Rings under a fill rule, prepared for membership queries.
///
/// Queries are exact, allocate nothing and take O(log n) at worst away from crossing edges. A NaN
/// or infinite query is outside. The batch forms panic if the two slices differ in length.
///
/// ```
/// use polyloc::{Location, Options, Point, Polygon};
///
/// // A square with a triangular hole.
/// let rings = [(0, 0), (9, 0), (9, 9), (0, 9), (2, 2), (6, 2), (2, 6)];
/// let vertices = rings.map(|(x, y)| Point::new(x.into(), y.into()));
/// let plate = Polygon::new(&vertices, Some(&[4, 3]), &Options::new())?;
/// assert!(plate.contains(Point::new(8.0, 8.0)));
/// assert_eq!(plate.locate(Point::new(3.0, 3.0)), Location::Outside);
/// assert_eq!(plate.locate(Point::new(4.0, 4.0)), Location::Boundary);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
// What a membership query reads comes first, and so lies in two cache lines.
#[repr(C)]
pub struct Polygon {
    pub(crate) locator: Locator,
    pub(crate) shape: Shape,
    pub(crate) bounds: Bounds,
    pub(crate) edges: EdgeIndex,
    recipe: Recipe,
    /// The size of the arrays, if they follow the handle in its own block, and otherwise 0.
    pub(crate) tail_bytes: u32,
}

impl Polygon {
    /// Builds a polygon from rings that follow one another in `vertices`. Without `ring_sizes`
    /// there is one ring. Rings close by themselves.
    pub fn new(vertices: &[Point], ring_sizes: Option<&[u32]>, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let ring_sizes = ring_sizes.map(Buf::from_slice).transpose()?;
            Self::from_shape(
                Shape::polygon(Buf::from_slice(vertices)?, ring_sizes, options.fill_rule)?,
                options,
            )
        })
    }

    #[inline]
    pub(crate) fn from_shape(shape: Shape, options: &Options) -> Result<Self> {
        Self::build(shape, Locator::SMALL, options)
    }

    /// [`Self::from_shape`] for a flattened curve, which has many corners but is seldom asked about
    /// often enough to repay a grid.
    pub(crate) fn from_flattened(shape: Shape, options: &Options) -> Result<Self> {
        Self::build(shape, Locator::MEDIUM, options)
    }

    #[inline(never)]
    fn build(shape: Shape, most_compact: u32, options: &Options) -> Result<Self> {
        let bounds = shape.bounds();
        let locator = Locator::of_polygon(&shape, &bounds, most_compact, options)?;
        let edges = EdgeIndex::new(&shape, options)?;
        Ok(Self { locator, shape, bounds, edges, recipe: Recipe::of(options), tail_bytes: 0 })
    }

    /// The values that [`Self::in_place`] needs room for. Nothing if a ring of so many corners is
    /// to have more than the compact index, or if the build has a cap.
    #[inline]
    pub(crate) fn room_in_place(corners: usize, options: &Options) -> Option<usize> {
        let is_plain = options.max_bytes == 0 && !EdgeIndex::is_asked_for(options);
        Locator::compact_len(corners, options).filter(|_| is_plain)
    }

    /// Builds a small ring without allocating. Its index goes in `room`, which is zeroed, and which
    /// `keep` turns into an array. Nothing if the points need the ordinary build, if only to be
    /// refused.
    #[inline(always)]
    pub(crate) fn in_place(
        points: Array<Point>,
        room: &mut [i16],
        keep: impl FnOnce(&[i16]) -> Array<i16>,
        options: &Options,
    ) -> Option<Self> {
        if !are_finite(&points) {
            return None;
        }
        let tail_bytes = (size_of_val(&*points) + size_of_val(room)) as u32;
        let shape = Shape::ring(points, options.fill_rule);
        let bounds = shape.bounds();
        let locator = Locator::compact_in(room, keep, (&shape, &bounds), options)?;
        let (edges, recipe) = (EdgeIndex::default(), Recipe::of(options));
        Some(Self { locator, shape, bounds, edges, recipe, tail_bytes })
    }

    /// The addresses of the block that a membership query reads after the handle; empty if none.
    pub(crate) fn hot_bytes(&self) -> std::ops::Range<usize> {
        self.locator.hot_bytes()
    }

    /// Starts loading what a membership query reads after [`Self::hot_bytes`].
    #[inline]
    pub(crate) fn prefetch(&self, query: Point) {
        self.locator.prefetch(query);
    }

    /// `Boundary` on any segment of any ring; otherwise the fill rule decides.
    #[inline(always)]
    pub fn locate(&self, query: Point) -> Location {
        self.locator.ask_polygon(&self.shape, query).location
    }

    /// Whether the point is inside or on the boundary.
    #[inline(always)]
    pub fn contains(&self, query: Point) -> bool {
        self.locator.ask_polygon(&self.shape, query).location != Location::Outside
    }

    /// The fill rule at (x + ε, y + ε²): left and bottom edges are in, so each point of a tiling
    /// has exactly one owner.
    #[inline(always)]
    pub fn owns(&self, query: Point) -> bool {
        self.locator.ask_polygon(&self.shape, query).is_owned
    }

    /// A small batch, straight into `out`. False, and nothing is done, if the ordinary batch is
    /// quicker.
    #[inline(always)]
    pub(crate) fn ask_few<R: Copy>(
        &self,
        queries: &[Point],
        out: Output<'_, R>,
        read: impl Fn(Membership) -> R + Copy,
    ) -> bool {
        self.locator.ask_few(&self.shape, queries, out, read)
    }

    /// [`Self::locate`] for each query.
    #[inline(never)]
    pub fn locate_batch(&self, queries: &[Point], out: &mut [Location]) {
        // A polygon's one face is 0, so 1 is free to stand for its boundary. Then each reading is
        // one less than its location.
        let read = |probe: Probe| if probe.touched == NONE { probe.owner } else { 1 };
        self.locator.ask_batch(
            &self.shape,
            queries,
            out,
            |query| self.locate(query),
            read,
            |reading| match reading.wrapping_add(1) as u8 {
                0 => Location::Outside,
                1 => Location::Inside,
                _ => Location::Boundary,
            },
        );
    }

    /// [`Self::contains`] for each query.
    pub fn contains_batch(&self, queries: &[Point], out: &mut [bool]) {
        self.test_batch(queries, out, true);
    }

    /// [`Self::owns`] for each query.
    pub fn owns_batch(&self, queries: &[Point], out: &mut [bool]) {
        self.test_batch(queries, out, false);
    }

    /// Whether each point is owned, or is on the boundary of a polygon that `is_closed`.
    #[inline(never)]
    fn test_batch(&self, queries: &[Point], out: &mut [bool], is_closed: bool) {
        let single = |query| {
            let Membership { location, is_owned } = self.locator.ask_polygon(&self.shape, query);
            is_owned | (is_closed & (location == Location::Boundary))
        };
        let read = if is_closed { Probe::face } else { |probe: Probe| probe.owner };
        self.locator.ask_batch(&self.shape, queries, out, single, read, |face| face != NONE);
    }

    /// [`Self::locate`] for each pixel, row after row. Panics unless `out` has one place for each.
    pub fn locate_raster(&self, raster: &Raster, out: &mut [Location]) {
        self.locate_rows(raster, &mut raster.packed(out));
    }

    pub(crate) fn locate_rows(&self, raster: &Raster, sink: RowSink<'_, Location>) {
        if !self.locator.locate_rows(&self.shape, raster, sink) {
            raster.by_batches(sink, |queries, out| self.locate_batch(queries, out));
        }
    }

    /// The polygon's method, levels and size.
    pub fn stats(&self) -> Stats {
        let (levels, nodes) = self.locator.extent(&self.shape);
        Stats { method: self.recipe.method(), levels, nodes, bytes: self.memory() }
    }

    /// The bytes that the polygon holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held() + self.tail_bytes as usize
    }
}
