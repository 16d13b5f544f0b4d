//! A diagram's edges as the caller gave them.

use crate::base::{Array, Buf, ElementKind, Error, MAX_COUNT, Result, all_below, stored};
use crate::geom::{NONE, Point, are_finite, check_ends};
use crate::handles::mesh::Edges;

pub(super) const OPEN_START: u8 = 1;
pub(super) const OPEN_END: u8 = 2;

/// The last three arrays have an item for each edge.
#[derive(Debug)]
pub(super) struct Geometry {
    pub vertices: Array<Point>,
    /// The vertices that the edge runs from and to.
    pub ends: Array<[u32; 2]>,
    /// The faces on its left and on its right.
    pub faces: Array<[u32; 2]>,
    pub open_ends: Array<u8>,
}

stored!(Geometry { vertices, ends, faces, open_ends });

impl Geometry {
    #[inline(never)]
    pub fn new(vertices: &[Point], edges: Edges<'_>, open_ends: Option<&[u8]>) -> Result<Self> {
        let ends = check_ends(vertices, edges.indices)?;
        let count = ends.len();
        // Each list that is given must have an item for every edge.
        let sides = [Some(edges.left_faces), edges.right_faces];
        if let Some(faces) = sides.into_iter().flatten().find(|faces| faces.len() != count) {
            return Err(Error::argument("there are {} edges, but {} faces on one side of them")
                .with([count, faces.len()]));
        }
        if let Some(bytes) = open_ends.filter(|bytes| bytes.len() != count) {
            return Err(Error::argument("there are {} edges, but open_ends has {} bytes")
                .with([count, bytes.len()]));
        }
        if let Some((edge, &bits)) = (0..)
            .zip(open_ends.unwrap_or_default())
            .find(|&(_, &bits)| bits > OPEN_START | OPEN_END)
        {
            return Err(Error::argument("open_ends[{}] is {}, which has an unknown bit")
                .naming(ElementKind::Edge, [edge])
                .with([edge, bits.into()]));
        }
        // A list that is absent is kept as one of no faces, or of closed ends.
        let (mut pairs, mut faces, mut bits) =
            (Buf::with_capacity(count)?, Buf::with_capacity(count)?, Buf::with_capacity(count)?);
        for (edge, pair) in ends.enumerate() {
            let right = edges.right_faces.and_then(|faces| faces.get(edge));
            pairs.push(pair)?;
            faces.push([edges.left_faces.get(edge), right].map(|face| *face.unwrap_or(&NONE)))?;
            bits.push(*open_ends.and_then(|bytes| bytes.get(edge)).unwrap_or(&0))?;
        }
        Ok(Self {
            vertices: Array::from_slice(vertices)?,
            ends: pairs.freeze()?,
            faces: faces.freeze()?,
            open_ends: bits.freeze()?,
        })
    }

    /// Whether saved geometry is safe to sweep. The sweep itself refuses edges that do not fit together.
    pub fn is_valid(&self) -> bool {
        self.vertices.len().max(self.ends.len()) <= MAX_COUNT
            && are_finite(&self.vertices)
            && all_below(self.ends.as_flattened(), self.vertices.len())
            && self.faces.len() == self.ends.len()
            && self.open_ends.len() == self.ends.len()
    }
}
