//! The structure that answers in the grid cells that splitting cannot thin out.
//!
//! It holds every face that reaches such a cell. Faces that neither cross nor overlap go into
//! Kirkpatrick's hierarchy. Only the faces at fault go into the trapezoid `tree`, which takes any
//! input but is larger and slower to build. Where edges cross throughout, that tree in turn hands
//! over to a `segment_tree`.

#[cfg(test)]
mod forgery_tests;
mod lines;
mod segment_tree;
#[cfg(test)]
mod tests;
mod tree;

use crate::base::{Result, stored};
use crate::geom::{Point, Probe, Shape};
use crate::index::subdivision::{Planar, heap_bytes};
use tree::TrapezoidTree;

/// How many queries [`Fallback::probe_batch`] takes.
pub(crate) const LANES: usize = 32;

#[derive(Debug)]
pub(crate) struct Fallback {
    sound_faces: Option<Planar>,
    faulty_faces: Option<TrapezoidTree>,
}

stored!(Fallback { sound_faces, faulty_faces });

impl Fallback {
    /// `faces` is in rising order, and none is void.
    pub fn new(shape: &Shape, faces: &[u32]) -> Result<Self> {
        let (sound_faces, faulty) = Planar::of_sound_faces(shape, faces)?;
        let faulty_faces = (!faulty.is_empty()).then(|| TrapezoidTree::new(shape, &faulty));
        Ok(Self { sound_faces, faulty_faces: faulty_faces.transpose()? })
    }

    /// Whether every query ends, and names only faces of the shape, if this came from saved bytes.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.sound_faces.as_ref().is_none_or(|planar| planar.is_valid(shape))
            && self.faulty_faces.as_ref().is_none_or(|tree| tree.is_valid(shape))
    }

    /// The query is finite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let sound = self.sound_faces.as_ref().map_or(Probe::NOTHING, |planar| planar.probe(query));
        self.faulty_faces.as_ref().map_or(sound, |tree| sound.merge(tree.probe(shape, query)))
    }

    /// [`Self::probe`] for up to [`LANES`] queries.
    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        match &self.sound_faces {
            Some(planar) => planar.probe_batch(queries, out),
            None => out.fill(Probe::NOTHING),
        }
        if let Some(tree) = &self.faulty_faces {
            tree.merge_batch(shape, queries, out);
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        let sound = self.sound_faces.as_ref().map_or((0, 0), Planar::extent);
        let faulty = self.faulty_faces.as_ref().map_or((0, 0), TrapezoidTree::extent);
        (sound.0.saturating_add(faulty.0), sound.1.saturating_add(faulty.1))
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        heap_bytes(self)
    }
}
