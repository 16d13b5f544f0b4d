//! Splits faces into triangles: a fan where that covers the face, and a sweep for any other.

mod crossings;
mod sweep;

use super::triangle::turn;
use super::triangles::{Link, Record};
use crate::base::{Buf, ElementKind, Error, NoRoom, Result, check_count};
use crate::geom::{Point, Point3, Shape};
use crossings::Rounding;
use sweep::{End, Segment, Sweep};

/// How often a face's edges are cut at their crossings before it is refused. Rounding a crossing
/// can make new ones, but each round merges crossings from twice as far as the last.
const ROUNDS: u32 = 40;

/// Fills three empty buffers: with the triangles of all the faces, every side marked as a border;
/// with the points where a face's own edges cross; and with each face's first triangle, then the end.
#[inline(never)]
pub(super) fn triangulate(
    shape: &Shape,
    heights: &[f64],
    records: &mut Buf<Record>,
    crossings: &mut Buf<Point3>,
    face_starts: &mut Buf<u32>,
) -> Result<()> {
    // A ring of k corners makes k - 2 triangles, unless it is a hole or crosses itself.
    records.reserve(shape.corner_count().saturating_sub(2 * shape.ring_count()) as usize)?;
    *face_starts = Buf::filled(0, shape.face_count() as usize + 1)?;
    let sweep = Sweep::default();
    let mut triangulator = Triangulator { shape, heights, records, crossings, sweep };
    for (face, end) in (0..).zip(&mut face_starts[1..]) {
        // Only a face of one ring can be a fan. Whatever is not, and has some area, is swept.
        let mut rings = shape.face_rings(face);
        let only_ring = if rings.len() == 1 { rings.next() } else { None };
        let is_done = only_ring.map_or(Ok(false), |ring| triangulator.add_fan(face, ring))?;
        if !is_done && !shape.is_void(face) {
            triangulator.add_swept(face)?;
        }
        check_count(triangulator.records.len())?;
        *end = triangulator.records.len() as u32;
    }
    Ok(())
}

struct Triangulator<'a> {
    shape: &'a Shape,
    heights: &'a [f64],
    records: &'a mut Buf<Record>,
    crossings: &'a mut Buf<Point3>,
    sweep: Sweep,
}

/// The corners of a shape by number. Its methods are calls, since a fan asks them in many places.
#[derive(Clone, Copy)]
struct Corners<'a>(&'a Shape);

impl Corners<'_> {
    #[inline(never)]
    fn at(self, corner: u32) -> Point {
        self.0.point(corner)
    }

    #[inline(never)]
    fn coincide(self, a: u32, b: u32) -> bool {
        self.0.point(a) == self.0.point(b)
    }

    #[inline(never)]
    fn turn(self, a: u32, b: u32, c: u32) -> i32 {
        turn(self.0.point(a), self.0.point(b), self.0.point(c))
    }

    /// Whether the corners from `from` to `to`, which are in line, lead to `goal` and never back.
    #[inline(never)]
    fn run_straight(self, from: u32, to: u32, goal: u32) -> bool {
        let is_rising = self.at(from) < self.at(goal);
        (from..to + 1).all(|k| {
            let (here, next) = (self.at(k), self.at(if k == to { goal } else { k + 1 }));
            here == next || (here < next) == is_rising
        })
    }
}

impl Triangulator<'_> {
    /// Adds the fan from the ring's first corner, if that covers the ring exactly once, as it does
    /// any convex one. Returns whether it did.
    #[inline(never)]
    fn add_fan(&mut self, face: u32, ring: u32) -> Result<bool, NoRoom> {
        let (corners, ring) = (Corners(self.shape), self.shape.ring_corners(ring));
        if ring.len() < 3 {
            return Ok(true);
        }
        let (hub, mut last) = (ring.start, ring.end - 1);
        // A closed ring repeats its first corner.
        while last > hub + 2 && corners.coincide(last, hub) {
            last -= 1;
        }
        let turn = |from: u32, to: u32| corners.turn(hub, from, to);

        // Step 1: corners in line with the hub may lead away from it at the start, and back to it at
        // the end. The triangles with area are those from `first` to `end`.
        let Some((first, sign)) = (hub + 1..last).map(|k| (k, turn(k, k + 1))).find(|k| k.1 != 0)
        else {
            return Ok(true);
        };
        let end = (first + 1..last).rfind(|&k| turn(k, k + 1) != 0).unwrap_or(first) + 1;
        // Step 2: the spokes between must all turn one way, and by no more than half a turn in all.
        let is_fan = (first == hub + 1 || corners.run_straight(hub, first, first))
            && (end == last || corners.run_straight(end, last, hub))
            && (first + 1..end).all(|k| {
                (turn(k, k + 1) == sign && turn(first, k + 1) != -sign)
                    || corners.coincide(k, k + 1)
            })
            && (first == hub + 1 || end == last || end > first + 1);
        if !is_fan {
            return Ok(false);
        }

        // Step 3: a neighbour may end at a corner that is in line with the hub. So that they share
        // a side, the first and last triangles are divided at such corners.
        let mut add = |corners, edges| self.add_triangle(face, corners, edges, sign);
        for k in first..end {
            if k == first && first > hub + 1 && (end == last || k + 1 < end) {
                // The first triangle becomes a fan from its far corner, over the corners in line.
                (hub..first).try_for_each(|j| add([j, j + 1, k + 1], [j, k, k + 1]))?;
            } else if k + 1 == end && end < last {
                // So does the last.
                (end..last).try_for_each(|j| add([k, j, j + 1], [k, j, hub]))?;
                add([k, last, hub], [k, last, hub])?;
            } else {
                add([hub, k, k + 1], [k - 1, k, k + 1])?;
            }
        }
        Ok(true)
    }

    /// Adds the triangle on three corners that turn by `sign`, unless two of them coincide.
    #[inline(never)]
    fn add_triangle(
        &mut self,
        face: u32,
        [a, b, c]: [u32; 3],
        [ab, bc, ca]: [u32; 3],
        sign: i32,
    ) -> Result<(), NoRoom> {
        let (shape, points) = (self.shape, self.shape.points());
        let (a, b, c) = (shape.vertex(a), shape.vertex(b), shape.vertex(c));
        let (p, q, r) = (points[a as usize], points[b as usize], points[c as usize]);
        if p == q || q == r || r == p {
            return Ok(());
        }
        // Triangles are kept anticlockwise, so a clockwise one has two corners swapped.
        let (vertices, edges, flags) = match sign > 0 {
            true => ([a, b, c], [ab, bc, ca], 0),
            false => ([a, c, b], [ca, bc, ab], Record::REVERSED),
        };
        self.records.push(Record::new(vertices, edges.map(Link::border), face, flags))
    }

    /// The face's edges that have a length.
    #[inline(never)]
    fn segments_of(&self, face: u32) -> Result<Buf<Segment>, NoRoom> {
        let (shape, mut segments) = (self.shape, Buf::new());
        let end = |corner: u32| End { at: Corners(shape).at(corner), vertex: shape.vertex(corner) };
        for ring in shape.face_rings(face).map(|ring| shape.ring_corners(ring)) {
            segments.reserve(ring.len())?;
            for corner in ring.clone() {
                let next = if corner + 1 == ring.end { ring.start } else { corner + 1 };
                Segment::of_edge(corner).add_piece(end(corner), end(next), &mut segments)?;
            }
        }
        Ok(segments)
    }

    #[inline(never)]
    fn add_swept(&mut self, face: u32) -> Result<()> {
        let kept = self.crossings.len();
        for rounding in [Rounding::Merging, Rounding::Nearest] {
            self.crossings.truncate(kept);
            if self.try_sweep(face, rounding)? {
                return Ok(());
            }
        }
        let ring = self.shape.face_rings(face).next().unwrap_or(0);
        Err(Error::geometry("the edges of face {} cross too closely to be told apart")
            .naming(ElementKind::Ring, [ring])
            .with([self.shape.face_number(face)]))
    }

    /// Adds the face's triangles, unless rounding its crossings in this way keeps making new ones.
    #[inline(never)]
    fn try_sweep(&mut self, face: u32, rounding: Rounding) -> Result<bool> {
        let (shape, mut segments) = (self.shape, self.segments_of(face)?);
        // Each edge is cut at most once by each other one, but for the crossings that rounding adds.
        let most = segments.len().saturating_mul(segments.len()).saturating_mul(8);
        for round in 0..ROUNDS {
            if self.sweep.run(&mut segments, shape.fill_rule)? {
                let own = shape.points().len() as u32;
                for &(vertices, edges) in &self.sweep.triangles {
                    let has_crossing = vertices.iter().any(|&vertex| vertex >= own);
                    let flags = if has_crossing { Record::HAS_CROSSING } else { 0 };
                    self.records.push(Record::new(
                        vertices,
                        edges.map(Link::border),
                        face,
                        flags,
                    ))?;
                }
                return Ok(true);
            }
            // The sweep met a crossing. Cut at all of them, and start again.
            segments = self.cut_at_crossings(&segments, rounding, round)?;
            if segments.len() > most {
                break;
            }
        }
        Ok(false)
    }
}
