//! The nearest sites, and Voronoi cells.

use std::ffi::c_void;

use super::POLYLOC_NONE;
use super::batch::batch;
use super::boundary::{create_from_points, free, guard, query, require, results};
use super::error::{polyloc_error, polyloc_status};
use super::layout::assert_layout;
use super::options::polyloc_options;
use super::saving::{open, save};
use super::views::{Points, polyloc_points};
use crate::base::{Collector, Error, Output};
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
/// POLYLOC_AUTO, POLYLOC_SCAN, which only copies the points, and since 0.1.1 POLYLOC_SLABS.
/// O(n log n) time and O(n) space. Since 0.1.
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

/// The lowest index among the nearest sites, or POLYLOC_NONE if there are none. Under POLYLOC_AUTO it
/// takes O(1) on typical input, and O(log^2 n) on any in expectation over a random sample of the
/// sites. The sample's seed is fixed, so input made to defeat it can take O(n). Under POLYLOC_SLABS it
/// takes O(log n) at worst, and under POLYLOC_SCAN O(n). Since 0.1.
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

/// Writes the indices of the k nearest sites, nearest first, and the lower index first on a tie. Equal
/// sites count separately. Returns how many were written: fewer than k if there are fewer sites, and
/// 0 if out is NULL or the query is not finite. O(log n + k log k) on typical input; O(n log k) at
/// worst, as at the centre of a circle of sites, and under POLYLOC_SCAN. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_k_nearest(
    sites: *const polyloc_sites,
    x: f64,
    y: f64,
    out: *mut u32,
    k: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(sites, 0, |sites| sites.0.list_k_nearest(Point::new(x, y), Output::from_raw(out, k)))
    }
}

/// polyloc_sites_k_nearest for each query. out has k places for each, and POLYLOC_NONE fills those
/// that are left over. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_k_nearest_batch(
    sites: *const polyloc_sites,
    queries: *const polyloc_points,
    out: *mut u32,
    k: usize,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(std::ptr::null_mut(), || {
            let (sites, queries) = (require(sites)?, Points::<Point>::new(queries)?);
            let len = queries
                .len()
                .checked_mul(k)
                .filter(|&len| len <= isize::MAX as usize / size_of::<u32>());
            let out = results(
                out,
                len.ok_or(Error::limit("k results for each query are more than memory holds"))?,
            )?;
            // The queries may have any layout, so they are copied a stage at a time.
            let mut stage = [Point::default(); Sites::LIST_STAGE];
            for (number, rows) in out.chunks_mut(k.saturating_mul(stage.len()).max(1)).enumerate() {
                let stage = &mut stage[..rows.len() / k];
                for (query, index) in stage.iter_mut().zip(number * Sites::LIST_STAGE..) {
                    *query = queries.get(index);
                }
                sites.0.k_nearest_batch(stage, rows, k);
            }
            Ok(())
        })
    }
}

/// Lists the indices of the sites within the radius of (x, y), in no particular order. The disc is
/// closed. The radius may be INFINITY; a negative or NaN one finds nothing. O(log n) and time for
/// each site found or near the circle, or O(n) under POLYLOC_SCAN. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_in_disc(
    sites: *const polyloc_sites,
    x: f64,
    y: f64,
    radius: f64,
    out: *mut u32,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        query(sites, 0, |sites| {
            sites.0.list_in_disc(Point::new(x, y), radius, Output::from_raw(out, capacity))
        })
    }
}

/// Lists the edges of a site's Voronoi cell, anticlockwise; an unbounded cell's start from infinity.
/// Equal sites share a cell. There are none if the cell is the whole plane or there is no such
/// site. It takes O(1) for each of the site's Delaunay neighbours, or O(n) for each under POLYLOC_SCAN.
/// The neighbours are the edges, unless four sites lie on one empty circle. Since 0.1.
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

/// Saves the sites. Returns the size, and writes only if it fits. O(size). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_save(
    sites: *const polyloc_sites,
    out: *mut c_void,
    capacity: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { save(sites, out, capacity, |sites| &sites.0) }
}

/// Opens what polyloc_sites_save wrote. O(size), or O(1) with both POLYLOC_FLAG_BORROW and
/// POLYLOC_FLAG_TRUSTED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polyloc_sites_open(
    bytes: *const c_void,
    size: usize,
    options: *const polyloc_options,
    out: *mut *mut polyloc_sites,
    error: *mut polyloc_error,
) -> polyloc_status {
    // SAFETY: the header's contract.
    unsafe { open(bytes, size, options, out, error, polyloc_sites) }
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
