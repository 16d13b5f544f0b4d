//! A mesh from edges that know their faces, as a half-edge structure holds them.

use super::Mesh;
use crate::base::{Buf, ElementKind, Error, Options, Result, Sort, budget};
use crate::geom::{NONE, Point, RingSizes, Shape, check_ends};

/// Directed edges, and the face on each side. [`NONE`] is no face, and must stand for the outside.
#[derive(Clone, Copy, Debug)]
pub struct Edges<'a> {
    /// Edge i runs between the vertices at positions 2i and 2i + 1. `None`: the vertices in order.
    pub indices: Option<&'a [u32]>,
    /// The face on the left of each edge.
    pub left_faces: &'a [u32],
    /// The face on the right of each edge. `None`: these are half-edges, which know only their left.
    pub right_faces: Option<&'a [u32]>,
}

/// An edge as the face on its left sees it.
#[derive(Clone, Copy)]
struct BoundaryEdge {
    face: u32,
    from: u32,
    to: u32,
    number: u32,
}

impl Mesh {
    /// Builds a mesh from edges in any order, in O(n log n). Each face's edges must close up; equal
    /// vertices count as one. An edge's number is its position in the list.
    pub fn from_edges(vertices: &[Point], edges: Edges<'_>, options: &Options) -> Result<Self> {
        budget::within(options.max_bytes, || {
            let halves = edges.halves(vertices)?;
            Self::from_shape(trace_rings(vertices, halves, options)?, options)
        })
    }
}

impl Edges<'_> {
    #[inline(never)]
    fn halves(&self, vertices: &[Point]) -> Result<Buf<BoundaryEdge>> {
        let ends = check_ends(vertices, self.indices)?;
        let sides = [Some(self.left_faces), self.right_faces];
        if let Some(faces) = sides.into_iter().flatten().find(|faces| faces.len() != ends.len()) {
            return Err(Error::argument("there are {} edges, but {} faces on one side of them")
                .with([ends.len(), faces.len()]));
        }
        // An edge gives one half to the face on its left, and one that runs back to the face on its
        // right.
        let mut halves = Buf::new();
        for (number, [from, to]) in (0..).zip(ends.clone()) {
            let right = self.right_faces.map_or(NONE, |faces| faces[number as usize]);
            let left = BoundaryEdge { face: self.left_faces[number as usize], from, to, number };
            let both = [left, BoundaryEdge { face: right, from: to, to: from, number }];
            halves.extend(both.into_iter().filter(|half| half.face != NONE))?;
        }
        // The unbounded region cannot be a face, and some edge always borders on it.
        if !halves.is_empty() && halves.len() == 2 * ends.len() {
            return Err(Error::argument("every edge has two faces, but the outside must be $NONE"));
        }
        Ok(halves)
    }
}

/// Any way of joining a face's edges into rings gives it the same winding numbers.
#[inline(never)]
fn trace_rings(
    vertices: &[Point],
    mut halves: Buf<BoundaryEdge>,
    options: &Options,
) -> Result<Shape> {
    let order = |(face, a): (u32, u32), (other, b): (u32, u32)| {
        face.cmp(&other).then_with(|| vertices[a as usize].order(&vertices[b as usize]))
    };
    // Step 1: sort the halves by their face and their start, and again by their face and their end.
    halves.quicksort_by(|a, b| {
        order((a.face, a.from), (b.face, b.from)).then(a.number.cmp(&b.number))
    });
    let mut arriving = Buf::collect(0..halves.len() as u32)?;
    let end = |half: u32| (halves[half as usize].face, halves[half as usize].to);
    arriving.quicksort_by(|&a, &b| order(end(a), end(b)).then(a.cmp(&b)));

    // Step 2: if every face closes up, both orders list the same places. The k-th half to arrive is
    // then followed by the k-th to leave. At the first mismatch, the lesser place lacks a partner.
    let mut next = Buf::filled(NONE, halves.len())?;
    for ((leaving, half), &arrived) in (0..).zip(&halves).zip(&arriving) {
        let places = [end(arrived), (half.face, half.from)];
        let comparison = order(places[0], places[1]);
        if comparison.is_ne() {
            let (face, vertex) = places[usize::from(comparison.is_gt())];
            return Err(Error::geometry("the edges of face {} do not close up at vertex {}")
                .naming(ElementKind::Face, [face])
                .with([face, vertex])
                .at(vertices[vertex as usize]));
        }
        next[arrived as usize] = leaving;
    }
    drop(arriving);

    // Step 3: follow each ring from its first half, and erase the links on the way.
    let mut rings = Rings::default();
    for first in 0..halves.len() {
        let mut half = first;
        while next[half] != NONE {
            rings.add_corner(halves[half].from, halves[half].number)?;
            half = std::mem::replace(&mut next[half], NONE) as usize;
        }
        rings.close(halves[first].face)?;
    }
    rings.into_shape(vertices, options)
}

/// Rings as they are traced.
#[derive(Default)]
pub(super) struct Rings {
    indices: Buf<u32>,
    edge_numbers: Buf<u32>,
    sizes: Buf<u32>,
    faces: Buf<u32>,
    /// The corners in closed rings.
    closed: usize,
}

impl Rings {
    #[inline(never)]
    pub fn add_corner(&mut self, vertex: u32, edge_number: u32) -> Result<()> {
        self.indices.push(vertex)?;
        Ok(self.edge_numbers.push(edge_number)?)
    }

    /// Gives the corners added since the last call to a face, or drops them if that is `NONE`.
    #[inline(never)]
    pub fn close(&mut self, face: u32) -> Result<()> {
        if face == NONE {
            self.indices.truncate(self.closed);
            self.edge_numbers.truncate(self.closed);
        } else if self.indices.len() > self.closed {
            self.sizes.push((self.indices.len() - self.closed) as u32)?;
            self.faces.push(face)?;
            self.closed = self.indices.len();
        }
        Ok(())
    }

    #[inline(never)]
    pub fn into_shape(mut self, vertices: &[Point], options: &Options) -> Result<Shape> {
        self.indices.trim()?;
        self.edge_numbers.trim()?;
        let (points, sizes) = (Buf::from_slice(vertices)?, RingSizes::Listed(self.sizes));
        let shape =
            Shape::mesh(points, Some(self.indices), sizes, Some(&self.faces), options.fill_rule)?;
        Ok(shape.with_edge_numbers(self.edge_numbers.freeze()?))
    }
}
