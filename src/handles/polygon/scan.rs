//! Membership without a handle: the crossing test straight over the caller's vertices.

use std::ops::Range;

use crate::base::{FillRule, Result, check_count};
use crate::geom::{
    Bounds, Coordinates, DETERMINANT_ERROR, Location, Point, Probe, UNDERFLOW_ERROR, Winding,
    are_finite, check_ring_sizes, non_finite_vertex,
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
    #[inline(never)]
    pub fn add_chain(&mut self, mut start: Point, points: &[Point]) {
        if points.len() <= PIECE {
            return self.add_piece(start, points);
        }
        let (pieces, rest) = points.as_chunks::<PIECE>();
        for piece in pieces {
            // Two boxes grow side by side, so that neither waits for the other. The product with 0
            // is NaN exactly for what is not finite.
            let (mut boxes, mut nan) = ([Bounds { min: start, max: start }; 2], [0; 2]);
            for (index, &point) in piece.iter().enumerate() {
                boxes[index % 2] = boxes[index % 2].union(Bounds { min: point, max: point });
                nan = [nan[0] | (point.x * 0.0).to_bits(), nan[1] | (point.y * 0.0).to_bits()];
            }
            self.is_finite &= (nan[0] | nan[1]) << 1 == 0;
            let (Bounds { min, max }, query, end) =
                (boxes[0].union(boxes[1]), self.query, piece[PIECE - 1]);
            // Wholly to the right, the piece crosses the ray as the chord between its ends does.
            let rise = i32::from(end.y > query.y) - i32::from(start.y > query.y);
            self.winding.number += rise * i32::from(min.x > query.x);
            if (Bounds { min, max }).contains(query) {
                self.add_piece(start, piece);
            }
            start = end;
        }
        if !rest.is_empty() {
            self.add_piece(start, rest);
        }
    }

    /// Tests every edge without a branch, and starts again if rounding leaves any in doubt.
    #[inline(always)]
    fn add_piece(&mut self, start: Point, points: &[Point]) {
        let (mut number, mut doubt) = crossing(start, points[0], self.query);
        for (&from, &to) in points.iter().zip(&points[1..]) {
            let (term, is_in_doubt) = crossing(from, to, self.query);
            (number, doubt) = (number + term, doubt | is_in_doubt);
        }
        match doubt {
            0 => self.winding.number += number as i32,
            _ => self.add_exactly(start, points),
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

/// An edge's term in the winding number, and 1 if that may be wrong or an end is not finite. They
/// are as wide as doubles, which lets the compiler vectorise a loop of these.
#[inline(always)]
fn crossing(from: Point, to: Point, query: Point) -> (i64, i64) {
    let [a, b] = [from, to].map(|end| Point::new(end.x - query.x, end.y - query.y));
    let (left, right) = (a.x * b.y, a.y * b.x);
    let cross = left - right;
    let is_sure = cross.abs() > DETERMINANT_ERROR * (left.abs() + right.abs()) + UNDERFLOW_ERROR;
    let is_above_or_below = a.y * b.y > cross * 0.0;
    // A rising edge counts from its left, and a falling one from its right.
    let (starts_above, ends_above) = (from.y > query.y, to.y > query.y);
    let counts = (starts_above != ends_above) & (starts_above != (cross > 0.0));
    let term = if counts { 1 - 2 * i64::from(starts_above) } else { 0 };
    (term, i64::from(!(is_sure | is_above_or_below)))
}
