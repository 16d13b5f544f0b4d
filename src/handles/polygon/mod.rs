//! The polygon handle: membership in any number of rings under a fill rule.

mod cast;
mod closest;
mod scan;

pub use scan::locate_in_rings;
pub(crate) use scan::scan_rings;

use crate::base::{Boxed, Buf, Method, Options, Result, Stats, answer_each, budget};
use crate::geom::{Bounds, Location, NONE, Point, Probe, Raster, RowSink, Shape};
use crate::index::edges::EdgeIndex;
use crate::index::grid::Grids;
use crate::index::locator::Locator;
use crate::index::special::Special;

/// Rings under a fill rule, prepared for membership queries.
///
/// Queries are exact, allocate nothing and take O(log n) at worst away from crossing edges. A NaN
/// or infinite query is outside. The batch forms panic if the two slices differ in length.
#[derive(Debug)]
pub struct Polygon {
    pub(crate) shape: Shape,
    pub(crate) locator: Locator,
    pub(crate) edges: EdgeIndex,
    pub(crate) bounds: Bounds,
    special: Option<Boxed<Special>>,
    method: Method,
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

    pub(crate) fn from_shape(shape: Shape, options: &Options) -> Result<Self> {
        let (special, locator) = match options.method {
            Method::Convex | Method::Star => {
                (Some(Boxed::new(Special::new(&shape, options.method)?)?), Locator::Scan)
            }
            _ => (None, Locator::new(&shape, options)?),
        };
        let edges = EdgeIndex::new(&shape, options)?;
        let bounds = Bounds::of(shape.points().iter().copied());
        Ok(Self { shape, locator, edges, bounds, special, method: options.method })
    }

    #[inline(always)]
    fn ask<R>(&self, query: Point, read: impl Fn(Probe) -> R) -> R {
        match &self.locator {
            Locator::Grids(Grids::Outlines(grid)) => grid.probe(&self.shape, query, read),
            Locator::Grids(Grids::Small(small)) => small.probe(&self.shape, query, read),
            _ => read(self.probe(query)),
        }
    }

    fn ask_batch<R>(&self, queries: &[Point], out: &mut [R], read: impl Fn(Probe) -> R) {
        match &self.locator {
            Locator::Grids(Grids::Outlines(grid)) => {
                grid.probe_batch(&self.shape, queries, out, read)
            }
            Locator::Grids(Grids::Small(small)) => {
                small.probe_batch(&self.shape, queries, out, read)
            }
            Locator::Scan => answer_each(queries, out, |query| read(self.probe(query))),
            locator => locator.probe_batch(&self.shape, queries, out, read),
        }
    }

    #[inline(never)]
    fn probe(&self, query: Point) -> Probe {
        match &self.special {
            Some(special) => special.probe(&self.shape, query),
            None => self.locator.probe(&self.shape, query),
        }
    }

    /// `Boundary` on any segment of any ring; otherwise the fill rule decides.
    #[inline(always)]
    pub fn locate(&self, query: Point) -> Location {
        self.ask(query, Probe::location)
    }

    /// Whether the point is inside or on the boundary.
    #[inline(always)]
    pub fn contains(&self, query: Point) -> bool {
        self.ask(query, is_contained)
    }

    /// The fill rule at (x + ε, y + ε²): left and bottom edges are in, so each point of a tiling
    /// has exactly one owner.
    #[inline(always)]
    pub fn owns(&self, query: Point) -> bool {
        self.ask(query, is_owned)
    }

    /// [`Self::locate`] for each query.
    pub fn locate_batch(&self, queries: &[Point], out: &mut [Location]) {
        self.ask_batch(queries, out, Probe::location);
    }

    /// [`Self::contains`] for each query.
    pub fn contains_batch(&self, queries: &[Point], out: &mut [bool]) {
        self.ask_batch(queries, out, is_contained);
    }

    /// [`Self::owns`] for each query.
    pub fn owns_batch(&self, queries: &[Point], out: &mut [bool]) {
        self.ask_batch(queries, out, is_owned);
    }

    /// [`Self::locate`] for each pixel, row after row. Panics unless `out` has one place for each.
    pub fn locate_raster(&self, raster: &Raster, out: &mut [Location]) {
        self.locate_rows(raster, &mut raster.packed(out));
    }

    pub(crate) fn locate_rows(&self, raster: &Raster, sink: RowSink<'_, Location>) {
        match &self.locator {
            Locator::Grids(Grids::Outlines(grid)) => {
                grid.probe_raster(&self.shape, raster, sink, Probe::location)
            }
            _ => raster.by_batches(sink, |queries, out| self.locate_batch(queries, out)),
        }
    }

    /// The polygon's method, levels and size.
    pub fn stats(&self) -> Stats {
        let (levels, nodes) =
            self.special.as_ref().map_or(self.locator.extent(), |_| Special::extent(&self.shape));
        Stats { method: self.method, levels, nodes, bytes: self.memory() }
    }

    /// The bytes that the polygon holds, itself included.
    pub fn memory(&self) -> usize {
        let special = self.special.as_ref().map_or(0, |_| size_of::<Special>());
        size_of::<Self>()
            + self.shape.memory()
            + self.locator.memory()
            + self.edges.memory()
            + special
    }
}

#[inline]
fn is_contained(probe: Probe) -> bool {
    probe.face() != NONE
}

#[inline]
fn is_owned(probe: Probe) -> bool {
    probe.owner != NONE
}
