//! A coarse picture of a small polygon, kept beside its item. It answers most picks without the
//! cache misses of a visit to the polygon, and never changes an answer.
//!
//! The polygon's box is cut into 16 by 16 cells. A cell is *crossed* if an edge may meet it.
//! Any other cell is wholly filled or wholly empty.

use super::image::contains;
use crate::geom::{Bounds, Point, greater, lesser};
use crate::handles::polygon::Polygon;

const SIDE: usize = 16;
/// A larger polygon gets no picture, so that an insertion takes a bounded time.
const MOST_CORNERS: u32 = 512;
/// Edges are drawn this much thicker, in cells. It is far more than the rounding of `in_cells`.
const MARGIN: f64 = 1e-6;
/// A box that is thinner than this, or longer than its inverse, gets no picture.
const LEAST_SIZE: f64 = 1e-150;

/// A row of bits for each row of cells, from the bottom.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Silhouette {
    crossed: [u16; SIDE],
    filled: [u16; SIDE],
}

/// A point of the box, measured in cells from its corner.
#[inline(always)]
fn in_cells(own: &Bounds, point: Point) -> Point {
    let along = |value: f64, min: f64, max: f64| {
        (value - min) / greater(max - min, LEAST_SIZE) * SIDE as f64
    };
    Point::new(along(point.x, own.min.x, own.max.x), along(point.y, own.min.y, own.max.y))
}

/// The row or the column at a place that is measured in cells.
#[inline(always)]
fn cell_at(place: f64) -> usize {
    lesser(greater(place, 0.0), SIDE as f64 - 0.5) as i32 as usize % SIDE
}

/// The bits of the columns from one place to another.
#[inline(always)]
fn columns(left: f64, right: f64) -> u16 {
    ((2_u32 << cell_at(right)) - (1 << cell_at(left))) as u16
}

/// A vertex measured in cells, and the first and last rows and columns that it is in or very near.
#[derive(Clone, Copy)]
struct Vertex {
    place: Point,
    rows: [u32; 2],
    columns: [u32; 2],
}

impl Vertex {
    #[inline(always)]
    fn at(place: Point) -> Self {
        // Adding 2^40 leaves the place in the low bits, in 4096ths of a cell. One of those either
        // way is more than the margin.
        let near = |value: f64| {
            let fixed = (value + (1_u64 << 40) as f64).to_bits() as u32;
            let cell = |end: u32| (end >> 12).min(SIDE as u32 - 1);
            [cell(fixed.saturating_sub(1)), cell(fixed + 1)]
        };
        Self { place, rows: near(place.y), columns: near(place.x) }
    }
}

impl Silhouette {
    /// Leaves every question to the shape.
    pub const UNKNOWN: Self = Self { crossed: [u16::MAX; SIDE], filled: [0; SIDE] };

    pub fn of(polygon: &Polygon, own: &Bounds) -> Self {
        let size = Point::new(own.max.x - own.min.x, own.max.y - own.min.y);
        let is_ordinary = |size: f64| (LEAST_SIZE..1.0 / LEAST_SIZE).contains(&size);
        if polygon.shape.corner_count() > MOST_CORNERS
            || !is_ordinary(size.x)
            || !is_ordinary(size.y)
        {
            return Self::UNKNOWN;
        }
        // Step 1: draw the edges.
        let mut picture = Self { crossed: [0; SIDE], filled: [0; SIDE] };
        let scale = Point::new(SIDE as f64 / size.x, SIDE as f64 / size.y);
        let vertex = |corner: u32| {
            let Point { x, y } = polygon.shape.point(corner);
            Vertex::at(Point::new((x - own.min.x) * scale.x, (y - own.min.y) * scale.y))
        };
        for ring in polygon.shape.face_rings(0) {
            let corners = polygon.shape.ring_corners(ring);
            // The ring's first edge is the one that closes it.
            let Some(mut from) = corners.clone().next_back().map(vertex) else { continue };
            for corner in corners {
                let to = vertex(corner);
                picture.draw(from, to);
                from = to;
            }
        }
        // Step 2: each run of uncrossed cells in a row is all filled or all empty.
        let (mut open_below, mut filled_below) = (0, 0);
        for row in 0..SIDE {
            let mut open = u32::from(!picture.crossed[row]);
            while open != 0 {
                // Adding the lowest bit carries through the lowest run, and so picks it out.
                let run = open & !(open + (1 << open.trailing_zeros()));
                let centre = Point::new(
                    own.min.x + (f64::from(run.trailing_zeros()) + 0.5) / SIDE as f64 * size.x,
                    own.min.y + (row as f64 + 0.5) / SIDE as f64 * size.y,
                );
                if run & open_below != 0 {
                    // It joins a run of the row below, and is the same as that.
                    picture.filled[row] |= if run & filled_below != 0 { run as u16 } else { 0 };
                } else if Self::cell_of(own, centre) != (row, run.trailing_zeros() as usize) {
                    // The box is only a few ulps wide, so the cell's centre rounded out of it.
                    return Self::UNKNOWN;
                } else if contains(polygon, centre) {
                    // A run that joins none below is decided by the polygon, at one cell's centre.
                    picture.filled[row] |= run as u16;
                }
                open &= !run;
            }
            (open_below, filled_below) =
                ((!picture.crossed[row]).into(), picture.filled[row].into());
        }
        picture
    }

    /// Marks the cells that an edge may meet.
    #[inline(always)]
    fn draw(&mut self, from: Vertex, to: Vertex) {
        let span = |a: [u32; 2], b: [u32; 2]| (a[0].min(b[0]) as usize, a[1].max(b[1]) as usize);
        let ((first, last), (left, right)) =
            (span(from.rows, to.rows), span(from.columns, to.columns));
        if last - first > 2 || (last - first == 2 && right - left > 2) {
            return self.draw_row_by_row(from.place, to.place, first, last);
        }
        // An edge that is short or nearly level takes its whole box, which has up to three rows.
        let run = ((2_u32 << right) - (1 << left)) as u16;
        for row in [first, first.midpoint(last), last] {
            self.crossed[row % SIDE] |= run;
        }
    }

    /// The edge spans three rows or more, so its slope is safe to compute.
    fn draw_row_by_row(&mut self, from: Point, to: Point, first: usize, last: usize) {
        let Bounds { min, max } = Bounds::of([from, to]);
        let slope = (to.x - from.x) / (to.y - from.y);
        let x_at = |y: f64| from.x + (lesser(greater(y, min.y), max.y) - from.y) * slope;
        for row in first..=last {
            // Within a row, the edge lies between where it crosses the row's bottom and its top.
            let (low, high) = (x_at(row as f64 - MARGIN), x_at(row as f64 + (1.0 + MARGIN)));
            self.crossed[row] |= columns(lesser(low, high) - MARGIN, greater(low, high) + MARGIN);
        }
    }

    #[inline(always)]
    fn cell_of(own: &Bounds, point: Point) -> (usize, usize) {
        let Point { x, y } = in_cells(own, point);
        (cell_at(y), cell_at(x))
    }

    /// Whether the polygon contains a point, if the picture can tell.
    #[inline(always)]
    pub fn contains(&self, own: &Bounds, point: Point) -> Option<bool> {
        if !own.contains(point) {
            return Some(false);
        }
        let (row, column) = Self::cell_of(own, point);
        (self.crossed[row] >> column & 1 == 0).then_some(self.filled[row] >> column & 1 != 0)
    }

    /// False if no edge meets the window.
    pub fn may_have_edges_in(&self, own: &Bounds, window: &Bounds) -> bool {
        let Some(common) = common_part(own, window) else { return false };
        let (min, max) = (in_cells(own, common.min), in_cells(own, common.max));
        // The map to cells is monotone, so the window lies in the cells between its corners'.
        let run = columns(min.x, greater(min.x, max.x));
        (cell_at(min.y)..=cell_at(greater(min.y, max.y))).any(|row| self.crossed[row] & run != 0)
    }
}

/// The intersection of two boxes, unless it is empty.
pub(super) fn common_part(a: &Bounds, b: &Bounds) -> Option<Bounds> {
    a.meets(b).then(|| Bounds {
        min: Point::new(greater(a.min.x, b.min.x), greater(a.min.y, b.min.y)),
        max: Point::new(lesser(a.max.x, b.max.x), lesser(a.max.y, b.max.y)),
    })
}
