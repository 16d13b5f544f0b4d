//! Membership without a handle: the crossing test straight over the caller's vertices.

use std::ops::Range;

use crate::base::cpu::{BaselineDoubles as Four, Doubles};
use crate::base::{FillRule, Result, check_count};
use crate::geom::{
    Coordinates, DETERMINANT_ERROR, Location, Point, Probe, UNDERFLOW_ERROR, Winding,
    are_finite, check_ring_sizes, greater, lesser, non_finite_vertex,
};

/// A long chain is cut into pieces of this many edges, most of which their boxes settle.
const PIECE: usize = 16;

/// [`Polygon::locate`](crate::Polygon::locate) for a shape that is asked about only once. It takes
/// O(n) and allocates nothing.
pub fn locate_in_rings(
    vertices: &[Point],
    ring_sizes: Option<&[u32]>,
    fill_rule: FillRule,
    query: Point,
) -> Result<Location> {
    scan_rings(&vertices, ring_sizes.map(|sizes| sizes.iter().copied()), fill_rule, query)
}

/// Vertices in any layout.
pub(crate) trait Vertices {
    fn count(&self) -> usize;

    fn vertex(&self, index: usize) -> Point;

    /// Adds the ring of these vertices, of which there is at least one.
    fn add_ring(&self, ring: Range<usize>, scan: &mut RingScan);
}

impl Vertices for &[Point] {
    fn count(&self) -> usize {
        self.len()
    }

    fn vertex(&self, index: usize) -> Point {
        self[index]
    }

    #[inline]
    fn add_ring(&self, ring: Range<usize>, scan: &mut RingScan) {
        scan.add_chain(self[ring.end - 1], &self[ring]);
    }
}

#[inline]
pub(crate) fn scan_rings(
    vertices: &impl Vertices,
    ring_sizes: Option<impl Iterator<Item = u32> + Clone>,
    fill_rule: FillRule,
    query: Point,
) -> Result<Location> {
    let count = vertices.count();
    check_count(count)?;
    // The vertices are checked even if the query is not finite, so any finite one stands in for it.
    let is_finite = query.is_finite();
    let stand_in = if is_finite { query } else { Point::default() };
    let mut scan = RingScan { query: stand_in, winding: Winding::default(), is_finite: true };
    if let Some(sizes) = ring_sizes {
        check_ring_sizes(sizes.clone(), count)?;
        sizes.filter(|&size| size > 0).fold(0, |start, size| {
            vertices.add_ring(start..start + size as usize, &mut scan);
            start + size as usize
        });
    } else if count > 0 {
        vertices.add_ring(0..count, &mut scan);
    }
    if !scan.is_finite {
        let finite = (0..count).take_while(|&index| vertices.vertex(index).is_finite());
        return Err(non_finite_vertex(finite.count()));
    }
    let mut probe = Probe::NOTHING;
    if is_finite {
        probe.include(0, scan.winding, fill_rule);
    }
    Ok(probe.location())
}

/// The crossing test on vertices that have not been checked, which it checks in the same pass.
pub(crate) struct RingScan {
    query: Point,
    winding: Winding,
    is_finite: bool,
}

impl RingScan {
    /// Adds the edges from `start` through each of the points, of which there is at least one.
    #[inline]
    pub fn add_chain(&mut self, start: Point, points: &[Point]) {
        if points.len() <= PIECE { self.add_piece(start, points) } else { self.add_pieces(start, points) }
    }

    #[inline(never)]
    fn add_pieces(&mut self, mut start: Point, points: &[Point]) {
        let (pieces, rest) = points.as_chunks::<PIECE>();
        let (query, mut sum) = (self.query, side_by_side([start; 2]));
        for piece in pieces {
            // Two boxes grow side by side. Only their ys matter for most pieces.
            let (mut low, mut high, mut part) = (side_by_side([start; 2]), side_by_side([start; 2]), sum);
            for (index, &pair) in piece.as_chunks().0.iter().enumerate() {
                let pair = side_by_side(pair);
                (low, high, part) = (low.min(pair), high.max(pair), if index == 0 { pair } else { part + pair });
            }
            let (low, high, end) = (low.values(), high.values(), piece[PIECE - 1]);
            if (lesser(low[1], low[3]) <= query.y) & (query.y <= greater(high[1], high[3])) {
                if lesser(low[0], low[2]) > query.x {
                    // Wholly to the right, it crosses the ray as the chord between its ends does.
                    self.winding.number += i32::from(end.y > query.y) - i32::from(start.y > query.y);
                } else if greater(high[0], high[2]) >= query.x {
                    self.add_piece(start, piece);
                }
            }
            (start, sum) = (end, sum + part);
        }
        // A finite sum has only finite terms. Any other may merely have overflowed.
        self.is_finite &= sum.values().iter().all(|sum| sum * 0.0 == 0.0) || are_finite(points);
        if !rest.is_empty() {
            self.add_piece(start, rest);
        }
    }

    /// Tests every edge without a branch, and starts again if rounding leaves any in doubt.
    #[inline(never)]
    fn add_piece(&mut self, start: Point, points: &[Point]) {
        // The last point fills any spare lanes, as edges of no length.
        let at = |index: usize| -> [f64; 2] { points[index.min(points.len() - 1)].into() };
        let (mut from, mut number, mut is_sure) = (start.into(), Four::splat(0.0), true);
        for first in (0..points.len().div_ceil(4)).map(|step| 4 * step) {
            let [a, b, c, d] = [at(first), at(first + 1), at(first + 2), at(first + 3)];
            let (terms, are_sure) = crossings([from, a, b, c], [a, b, c, d], self.query);
            (from, number, is_sure) = (d, number + terms, is_sure & are_sure);
        }
        let [a, b, c, d] = number.values();
        match is_sure {
            true => self.winding.number += ((a + c) + (b + d)) as i32,
            false => self.add_exactly(start, points),
        }
    }

    #[cold]
    #[inline(never)]
    fn add_exactly(&mut self, start: Point, points: &[Point]) {
        self.is_finite &= start.is_finite() && are_finite(points);
        if self.is_finite {
            points.iter().fold(start, |from, &to| {
                self.winding.add_edge(from, to, self.query);
                to
            });
        }
    }
}

#[inline(always)]
fn side_by_side([a, b]: [Point; 2]) -> Four {
    Four::new([a.x, a.y, b.x, b.y])
}

/// Four edges' terms in the winding number, and whether all are sure and all their ends finite.
#[inline(always)]
fn crossings(from: [[f64; 2]; 4], to: [[f64; 2]; 4], query: Point) -> (Four, bool) {
    let splat = Four::splat;
    let ([from_x, from_y], [to_x, to_y]) = (Four::unzip(from), Four::unzip(to));
    let (x, y, zero, one) = (splat(query.x), splat(query.y), splat(0.0), splat(1.0));
    let (left, right) = ((from_x - x) * (to_y - y), (from_y - y) * (to_x - x));
    let cross = left - right;
    let error = splat(DETERMINANT_ERROR) * (left.abs() + right.abs()) + splat(UNDERFLOW_ERROR);
    // The sign does not matter for an edge wholly above or below, unless an end is not finite.
    let error = ((from_y - y) * (to_y - y)).if_above(cross * zero, splat(-1.0), error);
    // A rising edge counts from its left, and a falling one from its right.
    let rise = to_y.if_above(y, one, zero) - from_y.if_above(y, one, zero);
    ((rise * cross).if_above(zero, rise, zero), cross.abs().are_all_above(error))
}
