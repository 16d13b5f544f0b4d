//! Membership without a handle: the crossing test straight over the caller's vertices.

use std::ops::Range;

use crate::base::cpu::{BaselineDoubles as Four, Doubles};
use crate::base::{FillRule, Result, check_count};
use crate::geom::{
    Coordinates, DETERMINANT_ERROR, Location, Point, Probe, UNDERFLOW_ERROR, Winding, are_finite,
    check_ring_sizes, non_finite_vertex,
};

/// The vertices whose sides of the ray one word can hold, beside that of the vertex before them.
const PIECE: usize = 60;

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
    fn add_ring(&self, ring: Range<usize>, query: Point, scan: &mut RingScan);
}

impl Vertices for &[Point] {
    fn count(&self) -> usize {
        self.len()
    }

    fn vertex(&self, index: usize) -> Point {
        self[index]
    }

    #[inline]
    fn add_ring(&self, ring: Range<usize>, query: Point, scan: &mut RingScan) {
        scan.add_chain(self[ring.end - 1], &self[ring], query);
    }
}

#[inline(always)]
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
    let mut scan = RingScan { winding: Winding::default(), is_finite: true };
    if let Some(sizes) = ring_sizes {
        check_ring_sizes(sizes.clone(), count)?;
        sizes.filter(|&size| size > 0).fold(0, |start, size| {
            vertices.add_ring(start..start + size as usize, stand_in, &mut scan);
            start + size as usize
        });
    } else if count > 0 {
        vertices.add_ring(0..count, stand_in, &mut scan);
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
    winding: Winding,
    is_finite: bool,
}

impl RingScan {
    /// Adds the edges from `start` through each of the points. The query is finite.
    #[inline(never)]
    pub fn add_chain(&mut self, mut start: Point, points: &[Point], query: Point) {
        for piece in points.chunks(PIECE) {
            match sum_crossings(start, piece, query) {
                Some(sum) => self.winding.number += sum,
                None => self.add_exactly(start, piece, query),
            }
            start = piece[piece.len() - 1];
        }
    }

    #[cold]
    #[inline(never)]
    fn add_exactly(&mut self, start: Point, points: &[Point], query: Point) {
        self.is_finite &= start.is_finite() && are_finite(points);
        if self.is_finite {
            points.iter().fold(start, |from, &to| {
                self.winding.add_edge(from, to, query);
                to
            });
        }
    }
}

/// The signed crossings of the ray by the edges from `start` through the points. Nothing if a
/// vertex is level with the query or may not be finite, or if rounding leaves a side in doubt.
#[inline(always)]
fn sum_crossings(start: Point, points: &[Point], query: Point) -> Option<i32> {
    // Step 1: find which vertices are above the ray, four at a time from the end. The lowest bit
    // comes to be the start's.
    let mut above = 0_u64;
    let (zero, height) = (Four::splat(0.0), Four::splat(query.y));
    let (mut levellest, mut sum) = (Four::splat((start.y - query.y).abs()), zero);
    let mut take = |[a, b, c, d]: [Point; 4]| {
        let [_, ys] = Four::unzip([a.into(), b.into(), c.into(), d.into()]);
        above = above << 4 | u64::from(ys.above_bits(height));
        levellest = levellest.min((ys - height).abs());
        sum = sum + (Four::new([a.x, a.y, b.x, b.y]) + Four::new([c.x, c.y, d.x, d.y]));
    };
    let (fours, rest) = points.as_chunks();
    if let Some(&last) = rest.last() {
        take([rest[0], rest[rest.len() / 2], last, last]);
    }
    fours.iter().rev().copied().for_each(take);
    above = above << 1 | u64::from(start.y > query.y);
    // A finite sum has only finite terms, and its product with 0 is not NaN.
    let mut is_sure = levellest.above_bits(sum * zero) == 0b1111;

    // Step 2: only an edge with one end above can cross, and there are few of those.
    let (mut crossing, mut number) = ((above ^ above >> 1) & ((1 << points.len()) - 1), 0);
    while crossing != 0 {
        let edge = crossing.trailing_zeros() as usize;
        let (from, to) = (points.get(edge.wrapping_sub(1)).unwrap_or(&start), points[edge]);
        let (left, right) =
            ((from.x - query.x) * (to.y - query.y), (from.y - query.y) * (to.x - query.x));
        is_sure &=
            (left - right).abs() > DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR;
        // A rising edge counts 1 from its left, and a falling one -1 from its right.
        number += i32::from(left > right) - (above >> edge & 1) as i32;
        crossing &= crossing - 1;
    }
    is_sure.then_some(number)
}
