//! A mesh from bare segments: its faces are the bounded regions that they enclose.

use super::Mesh;
use super::edge_list::Rings;
use crate::base::{Buf, Options, Result, budget};
use crate::geom::{NONE, Point, Shape, check_ends};
use crate::index::subdivision::{FROM, TO, graph_of_segments};

impl Mesh {
    /// Finds the faces among segments that may touch and overlap but not cross, in O(n log n).
    /// Segment i joins the vertices at positions 2i and 2i + 1 of `indices`, or without those, of
    /// `vertices`, and its edges have the number i.
    ///
    /// Faces are numbered from 0 by their least vertex, in x and then y, and there from the bottom
    /// up. A face's first ring is its outline, anticlockwise, and the rest are its holes; see
    /// [`Self::face_corners`]. A loose end is a spike of the face that it lies in.
    pub fn from_segments(
        vertices: &[Point],
        indices: Option<&[u32]>,
        options: &Options,
    ) -> Result<Self> {
        budget::within(options.max_bytes, || {
            Self::from_shape(find_faces(vertices, indices, options)?, options)
        })
    }
}

/// Half 2e of the graph's edge e runs rightwards, under the face on its left; half 2e + 1 runs back.
pub(super) fn find_faces(
    vertices: &[Point],
    indices: Option<&[u32]>,
    options: &Options,
) -> Result<Shape> {
    let (graph, callers_vertices) = graph_of_segments(vertices, check_ends(vertices, indices)?)?;
    let (leaving, arriving) = (graph.edges_by(FROM)?, graph.edges_by(TO)?);
    let count = graph.points.len() as u32;

    // Step 1: link the halves. One that arrives at a vertex goes on along the next one clockwise.
    let mut next = Buf::filled(NONE, 2 * graph.edges.len())?;
    for vertex in 0..count {
        // Anticlockwise from straight down come the leaving edges upwards, and then the arriving
        // ones downwards.
        let (out, back) = (leaving.of(vertex), arriving.of(vertex));
        let count = out.len() + back.len();
        let half = |place: usize| match out.get(place) {
            Some(edge) => 2 * edge,
            None => 2 * back[count - 1 - place] + 1,
        };
        for place in 0..count {
            next[half((place + 1) % count) as usize ^ 1] = half(place);
        }
    }

    // Step 2: trace each ring from its least vertex. Going from left to right, a face's outline is
    // traced before its holes, and so is any ring under the vertex.
    let (mut rings, mut face_count) = (Rings::default(), 0);
    let mut faces = Buf::filled(None, next.len())?;
    let mut trace = |faces: &mut [Option<u32>], mut half: u32, face: u32| {
        // The ring is closed when it comes to a half that has its face already.
        while faces[half as usize].replace(face).is_none() {
            let edge = &graph.edges[half as usize / 2];
            let from = if half.is_multiple_of(2) { edge.from } else { edge.to };
            rings.add_corner(callers_vertices[from as usize], edge.number)?;
            half = next[half as usize];
        }
        rings.close(face)
    };
    for vertex in 0..count {
        // A ring that opens to the left of its least vertex is a hole in the face that lies there.
        if let ([], [.., top]) = (arriving.of(vertex), leaving.of(vertex))
            && faces[2 * *top as usize].is_none()
        {
            let below = graph.vertices[vertex as usize].below;
            let around = if below == NONE { None } else { faces[2 * below as usize] };
            trace(&mut faces, 2 * top, around.unwrap_or(NONE))?;
        }
        // A ring that opens to the right, between two leaving edges, is the outline of a new face.
        for edge in leaving.of(vertex) {
            if faces[2 * *edge as usize].is_none() {
                trace(&mut faces, 2 * edge, face_count)?;
                face_count += 1;
            }
        }
    }
    rings.into_shape(vertices, options)
}
