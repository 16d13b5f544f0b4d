//! The plane sweep that cuts a diagram's edges into pieces, checks them, and records the slabs.
//!
//! Edges that overlap share a piece, and a vertex on an edge cuts it. Each two pieces that become
//! neighbours are tested for a crossing, which finds the leftmost if there is any (Shamos and Hoey,
//! 1976), and must agree about the face between them. No point is constructed: each test is on the
//! caller's vertices or on the directions of the edges.

use std::cmp::Ordering;

use super::geometry::{Geometry, OPEN_END, OPEN_START};
use super::index::{Index, Piece, SlabFaces};
use crate::base::{Buf, ElementKind, Error, NoRoom, Result, Sort};
use crate::geom::{NONE, Point, orient, sort_points, turn_between};
use crate::index::subdivision::SlabSweep;

/// Where the edges that are open to the left start, unless they are vertical.
const FAR_LEFT: Point = Point::new(f64::NEG_INFINITY, 0.0);
/// Where those that are open to the right end.
const FAR_RIGHT: Point = Point::new(f64::INFINITY, 0.0);

const BELOW: usize = 0;
const ABOVE: usize = 1;

/// One of the caller's edges, turned to run from left to right.
#[derive(Clone, Copy)]
struct Edge {
    line: [Point; 2],
    /// The faces below it and above it.
    faces: [u32; 2],
    end: Point,
}

/// Of the edges that run along a piece, those that matter further on.
#[derive(Clone, Copy)]
struct Bundle {
    /// The edge that reaches furthest.
    longest: u32,
    /// Below and above, the edge that reaches furthest of those with a face there; or `NONE`.
    with_face: [u32; 2],
}

/// The face of a region, and an edge to blame for it.
#[derive(Clone, Copy)]
struct Claim {
    face: u32,
    edge: u32,
}

struct Sweep {
    edges: Buf<Edge>,
    line: SlabSweep,
    /// An item for each piece.
    bundles: Buf<Bundle>,
    /// The regions below and above everything on the sweep line, once any edge has been met.
    outer: Option<[Claim; 2]>,
    /// The edges that leave the current vertex.
    leaving: Buf<u32>,
    /// The first fault among the faces. It waits until the end, since a crossing further on would be
    /// its likely cause, and the better thing to report.
    wrong_face: Option<Error>,
}

#[inline(never)]
pub(super) fn build(geometry: &Geometry) -> Result<Index> {
    // Step 1: list the edges' ends in order. End 2i is the start of edge i, and 2i + 1 is its end.
    let (edges, ends) = turn_edges(geometry)?;
    // An edge of no length has no ends, and the sweep never reaches the far right.
    let has_length =
        |&end: &u32| edges[end as usize / 2].line[0] != edges[end as usize / 2].line[1];
    let wanted =
        (0..ends.len() as u32).filter(has_length).filter(|&end| ends[end as usize] != FAR_RIGHT);
    let events = sort_points(&ends, wanted)?;
    drop(ends);

    // Step 2: visit each vertex. The first slab starts at the far left, even if no edge does.
    let (far_left, events) = events.split_at(events.partition_point(|event| event.0 == FAR_LEFT));
    let groups = std::iter::once(far_left).chain(events.chunk_by(|a, b| a.0 == b.0));
    let line = SlabSweep::new(groups.clone().count(), edges.len())?;
    let mut sweep = Sweep {
        edges,
        line,
        bundles: Buf::new(),
        outer: None,
        leaving: Buf::new(),
        wrong_face: None,
    };
    let (mut vertices, mut slab_faces) = (Buf::new(), Buf::<SlabFaces>::new());
    for group in groups {
        let vertex = group.first().map_or(FAR_LEFT, |event| event.0);
        let was_blank = sweep.outer.is_none();
        let at_vertex = sweep.visit(vertex, group)?;
        sweep.line.record_slab()?;
        // A query under all of the slab's pieces is in the bottom region.
        let [bottom, top] = sweep.outer.map_or([NONE; 2], |claims| claims.map(|claim| claim.face));
        if let Some(first) = slab_faces.first_mut().filter(|_| was_blank) {
            // No edge crosses the first slab, so it is all in the face that is left of this vertex.
            first.bottom = top;
        }
        slab_faces.push(SlabFaces { at_vertex, bottom })?;
        vertices.extend(Some(vertex).filter(|&vertex| vertex != FAR_LEFT))?;
    }

    if let Some(error) = sweep.wrong_face {
        return Err(error);
    }

    // Step 3: keep of each piece only what a query needs.
    let pieces = Buf::collect((0..sweep.bundles.len() as u32).map(|piece| Piece {
        line: sweep.longest(piece).line,
        faces: [BELOW, ABOVE].map(|side| sweep.claim(piece, side).face),
    }))?;
    vertices.shrink()?;
    slab_faces.shrink()?;
    Ok(Index {
        vertices: vertices.freeze()?,
        slab_faces: slab_faces.freeze()?,
        pieces: pieces.freeze()?,
        slabs: sweep.line.finish()?,
    })
}

/// The edges from left to right, and where each starts and ends.
#[inline(never)]
fn turn_edges(geometry: &Geometry) -> Result<(Buf<Edge>, Buf<Point>)> {
    let count = geometry.ends.len();
    let (mut edges, mut ends) = (Buf::with_capacity(count)?, Buf::with_capacity(2 * count)?);
    for number in 0..count {
        let mut line = geometry.ends[number].map(|vertex| geometry.vertices[vertex as usize]);
        let mut is_open = [OPEN_START, OPEN_END].map(|bit| geometry.open_ends[number] & bit != 0);
        if line[0] == line[1] && is_open != [false; 2] {
            return Err(Error::geometry(
                "edge {} is open, but has no direction: its vertices are equal",
            )
            .naming(ElementKind::Edge, [number as u32])
            .at(line[0]));
        }
        // The left face of an edge that runs to the right is above it.
        let mut faces = geometry.faces[number];
        if line[0] < line[1] {
            faces.reverse();
        } else {
            line.reverse();
            is_open.reverse();
        }
        // A vertical ray ends at a vertex of infinite height, and any other beyond all the slabs.
        let far = match line[0].x == line[1].x {
            true => [f64::NEG_INFINITY, f64::INFINITY].map(|y| Point::new(line[0].x, y)),
            false => [FAR_LEFT, FAR_RIGHT],
        };
        let [start, end] = [0, 1].map(|end| if is_open[end] { far[end] } else { line[end] });
        edges.push(Edge { line, faces, end })?;
        ends.extend_from_slice(&[start, end])?;
    }
    Ok((edges, ends))
}

impl Edge {
    /// 1 if a vertex in the edge's span is above it, -1 if it is below, 0 if it is on it.
    #[inline(never)]
    fn side(&self, vertex: Point) -> i32 {
        // A vertex of infinite height is above or below every edge but the ray that ends there.
        match vertex.y.abs() == f64::INFINITY {
            false => orient(self.line[0], self.line[1], vertex),
            true if vertex == self.end => 0,
            true if vertex.y > 0.0 => 1,
            true => -1,
        }
    }

    /// 1 if the other edge heads to the left of this one, -1 if to the right, 0 if they are parallel.
    #[inline(never)]
    fn turn_to(&self, other: &Self) -> i32 {
        turn_between(self.line, other.line)
    }

    /// Whether this edge, which is below the other on the sweep line, gets above it before one ends.
    fn crosses(&self, upper: &Self) -> bool {
        // Two rays cross if they converge. Otherwise the first to end does so on the wrong side of
        // the other.
        if self.end == FAR_RIGHT && upper.end == FAR_RIGHT {
            upper.turn_to(self) > 0
        } else if self.end <= upper.end {
            upper.side(self.end) > 0
        } else {
            self.side(upper.end) < 0
        }
    }

    /// The order, from the bottom up, of two edges that leave a vertex. Equal ones overlap.
    #[inline(never)]
    fn order(&self, other: &Self, vertex: Point) -> Ordering {
        // A half-edge and its twin are common, and only exact arithmetic could show them parallel.
        if self.line == other.line {
            return Ordering::Equal;
        }
        match other.turn_to(self) {
            // At the far left the steeper edge is the lower, and parallel edges may be apart.
            0 if vertex == FAR_LEFT => other.side(self.line[0]).cmp(&0),
            turn if vertex == FAR_LEFT => 0.cmp(&turn),
            turn => turn.cmp(&0),
        }
    }
}

impl Sweep {
    fn longest(&self, piece: u32) -> &Edge {
        &self.edges[self.bundles[piece as usize].longest as usize]
    }

    /// What a piece says of the region on one side of it.
    #[inline(never)]
    fn claim(&self, piece: u32, side: usize) -> Claim {
        // Where none of its edges has a face on that side, it claims that there is none.
        match self.bundles[piece as usize] {
            Bundle { longest, with_face } if with_face[side] == NONE => {
                Claim { face: NONE, edge: longest }
            }
            Bundle { with_face, .. } => Claim {
                face: self.edges[with_face[side] as usize].faces[side],
                edge: with_face[side],
            },
        }
    }

    /// Moves the sweep line past a vertex, given the ends that are there. Returns the lowest face
    /// round it.
    #[inline(never)]
    fn visit(&mut self, vertex: Point, ends: &[(Point, u32)]) -> Result<u32> {
        let mut lowest = NONE;
        let lowest_face = |sweep: &Self, piece: u32| {
            sweep.claim(piece, BELOW).face.min(sweep.claim(piece, ABOVE).face)
        };
        // The even ends are the starts of edges.
        self.leaving.clear();
        self.leaving.extend(ends.iter().filter(|end| end.1 % 2 == 0).map(|end| end.1 / 2))?;

        // Step 1: end the pieces that arrive at the vertex. Those of their edges that go on leave it.
        let mut lower = self.line.last_where(|piece| self.longest(piece).side(vertex) > 0);
        let (mut upper, mut passing) = (self.line.above(lower), NONE);
        while upper != NONE && self.longest(upper).side(vertex) == 0 {
            let Bundle { longest, with_face: [below, above] } = self.bundles[upper as usize];
            // The bundle's other edges add nothing, so only these three are carried past the
            // vertex.
            let goes_on = |&edge: &u32| edge != NONE && self.edges[edge as usize].end != vertex;
            if goes_on(&longest) {
                // Two that pass through the vertex cross there. A piece that ended there kept them apart.
                if passing != NONE {
                    return Err(crossing(passing, longest).at(vertex));
                }
                passing = longest;
            }
            self.leaving.extend([longest, below, above].into_iter().filter(goes_on))?;
            lowest = lowest.min(lowest_face(self, upper));
            if let Some(outer) = self.outer.filter(|_| vertex.y == f64::INFINITY) {
                // Past a vertical ray that runs up, the top region is the one right of the ray.
                self.outer = Some([outer[BELOW], self.claim(upper, BELOW)]);
            }
            self.line.remove(upper);
            upper = self.line.above(lower);
        }

        // Step 2: start a piece in each direction in which edges leave, from the bottom up.
        let first_new = self.bundles.len() as u32;
        self.bundle_leaving_edges(vertex)?;
        let new = first_new..self.bundles.len() as u32;
        if !new.is_empty() {
            // The first edges show what surrounds them. At the far left, and past a vertical ray that
            // runs down, the bottom region is a new one.
            let [bottom, top] = self.outer.unwrap_or([self.claim(new.end - 1, ABOVE); 2]);
            let is_bottom_new = vertex == FAR_LEFT || vertex.y == f64::NEG_INFINITY;
            self.outer =
                Some([if is_bottom_new { self.claim(new.start, BELOW) } else { bottom }, top]);
        }

        // Step 3: check each two pieces that have become neighbours.
        for piece in new {
            self.line.insert_above(lower, piece)?;
            self.check_neighbours(lower, piece)?;
            (lower, lowest) = (piece, lowest.min(lowest_face(self, piece)));
        }
        self.check_neighbours(lower, upper)?;
        Ok(lowest)
    }

    /// Makes a bundle of each group of leaving edges that overlap.
    #[inline(never)]
    fn bundle_leaving_edges(&mut self, vertex: Point) -> Result<()> {
        let edges = &self.edges;
        let order = |a: u32, b: u32| edges[a as usize].order(&edges[b as usize], vertex);
        // Sorting from the bottom up brings the edges that overlap together.
        self.leaving.quicksort_by(|&a, &b| order(a, b).then(a.cmp(&b)));
        for group in self.leaving.chunk_by(|&a, &b| order(a, b).is_eq()) {
            let mut bundle = Bundle { longest: group[0], with_face: [NONE; 2] };
            for &number in group {
                let edge = &edges[number as usize];
                // `NONE` is outlasted by every edge.
                let outlasts =
                    |other: u32| edges.get(other as usize).is_none_or(|other| edge.end > other.end);
                if outlasts(bundle.longest) {
                    bundle.longest = number;
                }
                // On each side, all the edges that have a face must have the same one.
                for (side, other) in bundle
                    .with_face
                    .iter_mut()
                    .enumerate()
                    .filter(|&(side, _)| edge.faces[side] != NONE)
                {
                    if *other != NONE && edges[*other as usize].faces[side] != edge.faces[side] {
                        let error = Error::geometry(
                            "edges {} and {} overlap, but have different faces on one side",
                        );
                        self.wrong_face
                            .get_or_insert(error.naming(ElementKind::Edge, [*other, number]));
                    }
                    if outlasts(*other) {
                        *other = number;
                    }
                }
            }
            if self.bundles.len() >= NONE as usize {
                return Err(NoRoom::TooLarge.into());
            }
            self.bundles.push(bundle)?;
        }
        Ok(())
    }

    /// Checks two pieces that are next to each other. `NONE` is an end of the sweep line.
    fn check_neighbours(&mut self, lower: u32, upper: u32) -> Result<()> {
        // Until the first edge has been met, there is nothing to disagree with.
        let Some([bottom, top]) = self.outer else { return Ok(()) };
        if lower != NONE && upper != NONE && self.longest(lower).crosses(self.longest(upper)) {
            return Err(crossing(
                self.bundles[lower as usize].longest,
                self.bundles[upper as usize].longest,
            ));
        }
        // Both claim the region between them. At an end of the sweep line, the outer region stands
        // in.
        let a = if lower == NONE { bottom } else { self.claim(lower, ABOVE) };
        let b = if upper == NONE { top } else { self.claim(upper, BELOW) };
        if a.face != b.face {
            self.wrong_face.get_or_insert(match a.edge == b.edge {
                true => {
                    Error::geometry("edge {} has two different faces, but does not separate them")
                        .naming(ElementKind::Edge, [a.edge])
                }
                false => Error::geometry("edges {} and {} disagree about the face between them")
                    .naming(ElementKind::Edge, [a.edge.min(b.edge), a.edge.max(b.edge)]),
            });
        }
        Ok(())
    }
}

#[inline(never)]
fn crossing(a: u32, b: u32) -> Error {
    Error::geometry("edges {} and {} cross").naming(ElementKind::Edge, [a.min(b), a.max(b)])
}
