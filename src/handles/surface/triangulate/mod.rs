//! Splits faces into triangles: a fan where that covers the face, and a sweep for any other.

mod crossings;
mod sweep;

use super::triangles::{Link, Record};
use crate::base::{Buf, ElementKind, Error, Result, check_count};
use crate::geom::{Point3, Shape, orient};
use sweep::{End, Segment, Sweep};

/// How often a face's edges are cut at their crossings before it is refused. Rounding a crossing
/// can make new ones, but each round merges crossings from twice as far as the last.
const ROUNDS: u32 = 40;

pub(super) struct Triangulator<'a> {
    shape: &'a Shape,
    heights: &'a [f64],
    pub records: Buf<Record>,
    pub crossings: Buf<Point3>,
    sweep: Sweep,
}

impl<'a> Triangulator<'a> {
    pub fn new(shape: &'a Shape, heights: &'a [f64]) -> Result<Self> {
        let expected = shape.corner_count().saturating_sub(2 * shape.ring_count());
        let records = Buf::with_capacity(expected as usize)?;
        Ok(Self { shape, heights, records, crossings: Buf::new(), sweep: Sweep::default() })
    }

    /// Appends the face's triangles, with every side marked as a border.
    pub fn add_face(&mut self, face: u32) -> Result<()> {
        let mut rings = self.shape.face_rings(face);
        let only_ring = if rings.len() == 1 { rings.next() } else { None };
        let is_done = only_ring.map_or(Ok(false), |ring| self.add_fan(face, ring))?;
        if !is_done && !self.shape.is_void(face) {
            self.add_swept(face)?;
        }
        check_count(self.records.len())
    }

    /// Adds the fan from the ring's first corner, if that covers the ring exactly once, as it does
    /// any convex one. Returns whether it did.
    fn add_fan(&mut self, face: u32, ring: u32) -> Result<bool> {
        let (shape, corners) = (self.shape, self.shape.ring_corners(ring));
        if corners.len() < 3 {
            return Ok(true);
        }
        let (hub, mut last) = (corners.start, corners.end - 1);
        let at = |corner: u32| shape.point(corner);
        // A closed ring repeats its first corner.
        while last > hub + 2 && at(last) == at(hub) {
            last -= 1;
        }
        let turn = |from: u32, to: u32| orient(at(hub), at(from), at(to));

        // Step 1: corners in line with the hub may lead away from it at the start, and back to it at
        // the end. The triangles with area are those from `first` to `end`.
        let Some((first, sign)) = (hub + 1..last).map(|k| (k, turn(k, k + 1))).find(|k| k.1 != 0)
        else {
            return Ok(true);
        };
        let end = (first + 1..last).rfind(|&k| turn(k, k + 1) != 0).unwrap_or(first) + 1;
        let runs_straight = |from: u32, to: u32, goal: u32| {
            let is_rising = at(from) < at(goal);
            (from..to).all(|k| at(k) == at(k + 1) || (at(k) < at(k + 1)) == is_rising)
                && (at(to) == at(goal) || (at(to) < at(goal)) == is_rising)
        };
        // Step 2: the spokes between must all turn one way, and by no more than half a turn in all.
        let is_fan = (first == hub + 1 || runs_straight(hub, first, first))
            && (end == last || runs_straight(end, last, hub))
            && (first + 1..end).all(|k| {
                at(k) == at(k + 1) || (turn(k, k + 1) == sign && turn(first, k + 1) != -sign)
            })
            && (first == hub + 1 || end == last || end > first + 1);
        if !is_fan {
            return Ok(false);
        }

        // Step 3: a neighbour may end at a corner that is in line with the hub. So that they share
        // a side, the first and last triangles are divided at such corners.
        let mut add = |corners: [u32; 3], edges: [u32; 3]| {
            if at(corners[0]) == at(corners[1])
                || at(corners[1]) == at(corners[2])
                || at(corners[2]) == at(corners[0])
            {
                return Ok(());
            }
            let [a, b, c] = corners.map(|corner| shape.vertex(corner));
            let [ab, bc, ca] = edges.map(Link::border);
            self.records.push(match sign > 0 {
                true => Record::new([a, b, c], [ab, bc, ca], face, 0),
                false => Record::new([a, c, b], [ca, bc, ab], face, Record::REVERSED),
            })
        };
        for k in first..end {
            if k == first && first > hub + 1 && (end == last || k + 1 < end) {
                (hub..first).try_for_each(|j| add([j, j + 1, k + 1], [j, k, k + 1]))?;
            } else if k + 1 == end && end < last {
                (end..last).try_for_each(|j| add([k, j, j + 1], [k, j, hub]))?;
                add([k, last, hub], [k, last, hub])?;
            } else {
                add([hub, k, k + 1], [k - 1, k, k + 1])?;
            }
        }
        Ok(true)
    }

    fn add_swept(&mut self, face: u32) -> Result<()> {
        let shape = self.shape;
        let end = |corner: u32| End { at: shape.point(corner), vertex: shape.vertex(corner) };
        let edges = shape.face_edges(face);
        let mut segments = Buf::collect(edges.filter_map(|edge| {
            Segment::new(end(edge.corner), end(edge.next_corner), edge.corner)
        }))?;
        // Each edge is cut at most once by each other one, but for the crossings that rounding adds.
        let most = segments.len().saturating_mul(segments.len()).saturating_mul(8);
        for round in 0..ROUNDS {
            if self.sweep.run(&mut segments, shape.fill_rule)? {
                let own = shape.points().len() as u32;
                let records = self.sweep.triangles.iter().map(|&(vertices, edges)| {
                    let has_crossing = vertices.iter().any(|&vertex| vertex >= own);
                    let flags = if has_crossing { Record::HAS_CROSSING } else { 0 };
                    Record::new(vertices, edges.map(Link::border), face, flags)
                });
                return Ok(self.records.extend(records)?);
            }
            segments = self.cut_at_crossings(&segments, round)?;
            if segments.len() > most {
                break;
            }
        }
        let ring = shape.face_rings(face).next().unwrap_or(0);
        Err(Error::geometry("the edges of face {} cross too closely to be told apart")
            .naming(ElementKind::Ring, [ring])
            .with([shape.face_number(face)]))
    }
}
