//! Membership without a handle: the crossing test straight over the caller's vertices.

#[cfg(any(test, not(target_arch = "x86_64")))]
mod plain;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "SIMD kernels")]
mod sse2;

use std::ops::Range;

#[cfg(not(target_arch = "x86_64"))]
use plain as filters;
#[cfg(target_arch = "x86_64")]
use sse2 as filters;

use crate::base::{FillRule, Result, check_count};
use crate::geom::{
    Coordinates, Location, Membership, Point, Probe, Winding, are_finite, check_ring_sizes,
    non_finite_vertex,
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
        scan.add_ring(&self[ring], query);
    }
}

/// A ring so short that the general call's preparations would take longer than its test. Nothing if
/// it is longer, if a point is not finite, or if the query needs the exact test.
#[inline(always)]
pub(crate) fn locate_in_short_ring(
    ring: &[Point],
    rule: FillRule,
    query: Point,
) -> Option<Location> {
    Some(Membership::clear(rule.fills(filters::wind_short_ring(ring, query)?)).location)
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
    // Only a ring that failed is read again, to name the vertex.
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
    /// Adds a ring that is not empty. The query is finite.
    #[inline]
    pub fn add_ring(&mut self, ring: &[Point], query: Point) {
        self.add_chain(&ring[ring.len() - 1], ring, query);
    }

    /// Adds the edges from `start` through each of the points. The query is finite.
    #[inline(never)]
    pub fn add_chain<'a>(&mut self, mut start: &'a Point, points: &'a [Point], query: Point) {
        // A filter that is not sure costs only its own piece an exact pass.
        for piece in points.chunks(PIECE) {
            match filters::sum_crossings(start, piece, query) {
                Some(sum) => self.winding.number += sum,
                None => self.add_exactly(*start, piece, query),
            }
            start = &piece[piece.len() - 1];
        }
    }

    #[cold]
    #[inline(never)]
    fn add_exactly(&mut self, start: Point, points: &[Point], query: Point) {
        // The exact predicates take only finite points, and after one that is not, nothing matters.
        self.is_finite &= start.is_finite() && are_finite(points);
        if self.is_finite {
            points.iter().fold(start, |from, &to| {
                self.winding.add_edge(from, to, query);
                to
            });
        }
    }
}

/// Gives `take` the points four at a time from the end. An odd group, which comes first, is filled up
/// with repeats.
#[inline(always)]
fn in_fours(points: &[Point], mut take: impl FnMut([&Point; 4])) {
    let (fours, rest) = points.as_chunks::<4>();
    if let Some(last) = rest.last() {
        take([&rest[0], &rest[rest.len() / 2], last, last]);
    }
    fours.iter().rev().for_each(|four| take(four.each_ref()));
}

/// The edges that cross the level line, as bits. Bit i of `above` is whether point i is above it, and
/// edge i ends there. Also gives the same for the edges' starts.
#[inline(always)]
fn crossing_edges(starts_above: bool, above: u64, len: usize) -> (u64, u64) {
    debug_assert!(len <= PIECE);
    let before = above << 1 | u64::from(starts_above);
    ((above ^ before) & ((1 << len) - 1), before)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filters_are_right_when_sure_and_sure_in_general_position() {
        let mut rng = fastrand::Rng::with_seed(1);
        let odd = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
        for case in 0..20_000 {
            // On the lattice many queries are level with a vertex, or on an edge.
            let scale = [1.0, 1.0, 1e-160, 1e154, 1e307][rng.usize(..5)];
            let is_lattice = case % 2 == 0;
            let len = 1 + rng.usize(..[24, PIECE][case / 2 % 2]);
            let mut value = || scale * if is_lattice { rng.i32(-4..5).into() } else { rng.f64() };
            let mut points: Vec<_> = (0..=len).map(|_| Point::new(value(), value())).collect();
            if case % 7 == 0 {
                let point = &mut points[rng.usize(..=len)];
                *[&mut point.x, &mut point.y][rng.usize(..2)] = odd[rng.usize(..3)];
            }
            let (query, ring) = (points[0], &points[1..]);
            let last = &ring[len - 1];
            let mut sums = vec![filters::sum_crossings(last, ring, query)];
            sums.push(plain::sum_crossings(last, ring, query));
            if len <= 24 {
                sums.push(filters::wind_short_ring(ring, query));
                sums.push(plain::wind_short_ring(ring, query));
            }
            if !are_finite(&points) {
                assert!(sums.iter().all(Option::is_none), "{points:?}");
                continue;
            }
            let mut exact = Winding::default();
            exact.add_ring(ring.iter().copied(), query);
            for sum in sums {
                assert!(sum.is_none_or(|number| exact == Winding { number, on_edge: false }));
                assert!(is_lattice || scale != 1.0 || sum.is_some());
            }
        }
    }
}
