//! The nearest site, and Voronoi cells.

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create_from_points, free, query};
use super::error::{polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::options::polyloc_options;
use super::views::polyloc_points;
use crate::base::{Collector, Output};
use crate::geom::Point;
use crate::handles::sites::{CellEdge, Sites};

/// Points, prepared for nearest-site queries. Immutable.
pub struct polyloc_sites(Sites);

static_assertions::assert_impl_all!(polyloc_sites: Send, Sync);

/// Cell edge flag: it comes from infinity, and (x0, y0) is only a point of its line.
pub const POLYLOC_CELL_OPEN_START: u32 = 1;
/// Cell edge flag: it goes to infinity, and (x1, y1) is only a point of its line.
pub const POLYLOC_CELL_OPEN_END: u32 = 2;

/// One side of a Voronoi cell, which lies on its left. Its ends are within a few ulps, or infinite
/// if they are out of range. An open end repeats the other, or if both are open, they are the point
/// halfway between the two sites.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_cell_edge {
    /// The x of its start.
    pub x0: f64,
    /// The y of its start.
    pub y0: f64,
    /// The x of its end.
    pub x1: f64,
    /// The y of its end.
    pub y1: f64,
    /// The x of the way that it runs, not normalised.
    pub dx: f64,
    /// The y of that way.
    pub dy: f64,
    /// The lowest index among the sites across it.
    pub neighbour: u32,
    /// POLYLOC_CELL_ bits.
    pub flags: u32,
}

assert_layout!(polyloc_cell_edge, size 56, align 8, x0 0, y0 8, x1 16, y1 24, dx 32, dy 40, neighbour 48, flags 52);

impl From<CellEdge> for polyloc_cell_edge {
    fn from(CellEdge { neighbour, start, end, midway, direction }: CellEdge) -> Self {
        let [from, to] = [start.or(end), end.or(start)].map(|point| point.unwrap_or(midway));
        let flags =
            start.map_or(POLYLOC_CELL_OPEN_START, |_| 0) | end.map_or(POLYLOC_CELL_OPEN_END, |_| 0);
        Self {
            x0: from.x,
            y0: from.y,
            x1: to.x,
            y1: to.y,
            dx: direction.x,
            dy: direction.y,
            neighbour,
            flags,
        }
    }
}

/// Builds the Voronoi diagram of any points: they may repeat, and lie on a line or a circle. Takes
/// POLYLOC_AUTO and POLYLOC_SCAN. O(n log n). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_create(
    points: *const polyloc_points,
    options: *const polyloc_options,
    out: *mut *mut polyloc_sites,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        create_from_points(points, options, out, error, |points, options| {
            Sites::new(points, options).map(polyloc_sites)
        })
    }
}

/// The lowest index among the nearest sites, or POLYLOC_NONE if there are none. O(1) on typical
/// input, and an expected O(log n) steps on any. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_nearest(sites: *const polyloc_sites, x: f64, y: f64) -> u32 {
    // SAFETY: the header's contract.
    unsafe { query(sites, POLYLOC_NONE, |sites| sites.0.nearest(Point::new(x, y))) }
}

/// polyloc_sites_nearest for each query. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_nearest_batch(
    sites: *const polyloc_sites,
    queries: *const polyloc_points,
    out: *mut u32,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { batch(sites, queries, out, |sites, block, out| sites.0.nearest_batch(block, out)) }
}

/// Lists the edges of a site's Voronoi cell, anticlockwise; an unbounded cell's start from infinity.
/// Equal sites share a cell. There are none if the cell is the whole plane or there is no such
/// site. O(edges). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_cell(
    sites: *const polyloc_sites,
    site: u32,
    out: *mut polyloc_cell_edge,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(sites, 0, |sites| {
            Collector::list(Output::from_raw(out, capacity), sites.0.cell(site).map(Into::into))
        })
    }
}

/// The bytes that the sites hold. O(1). Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_memory(sites: *const polyloc_sites) -> usize {
    // SAFETY: the header's contract.
    unsafe { query(sites, 0, |sites| sites.0.memory()) }
}

/// Frees the sites. Since 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_free(sites: *mut polyloc_sites) {
    // SAFETY: the header's contract.
    unsafe { free(sites) }
}
