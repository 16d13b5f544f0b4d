//! The choice of leaves for a shape: triangles for small faces, outlines for the rest.

use super::outlines::Edges;
use super::small::Small;
use super::triangles::Fans;
use super::{Grid, Outlines, Triangles};
use crate::base::{Boxed, Buf, Options, Result};
use crate::geom::{NONE, Point, Probe, Shape};

#[derive(Debug)]
pub(crate) enum Grids {
    Outlines(Grid<Outlines>),
    Small(Small),
    Triangles(Grid<Triangles>),
    /// A few large or irregular faces do not cost the others their faster leaves.
    Both(Boxed<(Grid<Triangles>, Grid<Outlines>)>),
}

/// How many queries go to both grids at once.
const MERGED_BLOCK: usize = 128;

impl Grids {
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        let outlines = |faces: &[u32]| Grid::build(shape, Edges::new(shape, faces)?, options);
        if shape.is_polygon() {
            if let Some(small) = Small::new(shape, options)? {
                return Ok(Self::Small(small));
            }
            return Ok(Self::Outlines(outlines(if shape.is_void(0) { &[] } else { &[0] })?));
        }
        let (fans, others) = Fans::new(shape)?;
        let other_corners: usize = others.iter().map(|&face| shape.face_points(face).count()).sum();
        Ok(if others.is_empty() {
            Self::Triangles(Grid::build(shape, fans, options)?)
        } else if other_corners > shape.corner_count() as usize / 2 {
            drop(fans);
            Self::Outlines(outlines(&Buf::collect(shape.solid_faces())?)?)
        } else {
            Self::Both(Boxed::new((Grid::build(shape, fans, options)?, outlines(&others)?))?)
        })
    }

    #[inline(never)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let keep = |probe| probe;
        match self {
            Self::Outlines(grid) => grid.probe(shape, query, keep),
            Self::Small(small) => small.probe(shape, query, keep),
            Self::Triangles(grid) => grid.probe(shape, query, keep),
            Self::Both(both) => {
                both.0.probe(shape, query, keep).merge(both.1.probe(shape, query, keep))
            }
        }
    }

    /// `read` picks one of a probe's faces.
    pub fn find_faces(
        &self,
        shape: &Shape,
        queries: &[Point],
        out: &mut [u32],
        read: impl Fn(Probe) -> u32 + Copy,
    ) {
        match self {
            Self::Outlines(grid) => grid.probe_batch(shape, queries, out, read),
            Self::Small(small) => small.probe_batch(shape, queries, out, read),
            Self::Triangles(grid) => grid.probe_batch(shape, queries, out, read),
            Self::Both(both) => {
                both.0.probe_batch(shape, queries, out, read);
                for (queries, out) in queries.chunks(MERGED_BLOCK).zip(out.chunks_mut(MERGED_BLOCK))
                {
                    let others = &mut [NONE; MERGED_BLOCK][..out.len()];
                    both.1.probe_batch(shape, queries, others, read);
                    out.iter_mut()
                        .zip(others)
                        .for_each(|(face, other)| *face = (*face).min(*other));
                }
            }
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        match self {
            Self::Outlines(grid) => grid.extent(),
            Self::Small(_) => (1, 1),
            Self::Triangles(grid) => grid.extent(),
            Self::Both(both) => {
                let (first, second) = (both.0.extent(), both.1.extent());
                (first.0 + second.0, first.1.saturating_add(second.1))
            }
        }
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        match self {
            Self::Outlines(grid) => grid.memory(),
            Self::Small(small) => small.memory(),
            Self::Triangles(grid) => grid.memory(),
            Self::Both(both) => size_of_val(&**both) + both.0.memory() + both.1.memory(),
        }
    }
}
