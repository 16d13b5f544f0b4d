//! The structure that answers in the grid cells that splitting cannot thin out.
//!
//! It holds every face that reaches such a cell. Faces that neither cross nor overlap go into
//! Kirkpatrick's hierarchy. Only the faces at fault go into the trapezoid `tree`, which takes any
//! input but is larger and slower to build. Where edges cross throughout, that tree in turn hands
//! over to a `segment_tree`. A large face that only crosses itself, and seldom, is `uncrossed` instead.

#[cfg(test)]
mod forgery_tests;
mod lines;
mod segment_tree;
#[cfg(test)]
mod tests;
mod tree;
mod uncrossed;

use crate::base::{Boxed, Result, stored};
use crate::geom::{Point, Probe, Shape};
use crate::index::subdivision::{Planar, heap_bytes};
use tree::TrapezoidTree;
use uncrossed::UncrossedFace;

/// How many queries [`Fallback::probe_batch`] takes.
pub(crate) const LANES: usize = 32;

/// A face with fewer corners than this is not worth uncrossing, because its tree is quick to build.
const LARGE_FACE: usize = 2048;

#[derive(Debug)]
pub(crate) struct Fallback {
    sound_faces: Option<Planar>,
    faulty_faces: FaultyFaces,
}

stored!(Fallback { sound_faces, faulty_faces });

#[derive(Debug)]
enum FaultyFaces {
    None,
    Uncrossed(Boxed<UncrossedFace>),
    Tree(TrapezoidTree),
}

stored!(enum FaultyFaces { 0 => None, 1 => Uncrossed(face), 2 => Tree(tree) });

impl FaultyFaces {
    fn new(shape: &Shape, faces: &[u32]) -> Result<Self> {
        if let &[face] = faces
            && shape.face_points(face).nth(LARGE_FACE).is_some()
            && let Some(uncrossed) = UncrossedFace::new(shape, face)?
        {
            return Ok(Self::Uncrossed(Boxed::new(uncrossed)?));
        }
        Ok(if faces.is_empty() {
            Self::None
        } else {
            Self::Tree(TrapezoidTree::new(shape, faces)?)
        })
    }
}

impl Fallback {
    /// `faces` is in rising order, and none is void.
    pub fn new(shape: &Shape, faces: &[u32]) -> Result<Self> {
        let (sound_faces, faulty) = Planar::of_sound_faces(shape, faces)?;
        Ok(Self { sound_faces, faulty_faces: FaultyFaces::new(shape, &faulty)? })
    }

    /// Whether every query ends, and names only faces of the shape, if this came from saved bytes.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.sound_faces.as_ref().is_none_or(|planar| planar.is_valid(shape))
            && match &self.faulty_faces {
                FaultyFaces::None => true,
                FaultyFaces::Uncrossed(face) => face.is_valid(shape),
                FaultyFaces::Tree(tree) => tree.is_valid(shape),
            }
    }

    /// The query is finite.
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        let sound = self.sound_faces.as_ref().map_or(Probe::NOTHING, |planar| planar.probe(query));
        match &self.faulty_faces {
            FaultyFaces::None => sound,
            FaultyFaces::Uncrossed(face) => sound.merge(face.probe(shape, query)),
            FaultyFaces::Tree(tree) => sound.merge(tree.probe(shape, query)),
        }
    }

    /// [`Self::probe`] for up to [`LANES`] queries.
    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        match &self.sound_faces {
            Some(planar) => planar.probe_batch(queries, out),
            None => out.fill(Probe::NOTHING),
        }
        match &self.faulty_faces {
            FaultyFaces::None => {}
            FaultyFaces::Uncrossed(face) => face.merge_batch(shape, queries, out),
            FaultyFaces::Tree(tree) => tree.merge_batch(shape, queries, out),
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        let faulty = match &self.faulty_faces {
            FaultyFaces::None => (0, 0),
            FaultyFaces::Uncrossed(face) => face.extent(),
            FaultyFaces::Tree(tree) => tree.extent(),
        };
        add_extents(self.sound_faces.as_ref().map_or((0, 0), Planar::extent), faulty)
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        heap_bytes(self)
    }
}

/// The levels and the nodes of two structures that a query searches one after the other.
fn add_extents(first: (u32, u32), second: (u32, u32)) -> (u32, u32) {
    (first.0.saturating_add(second.0), first.1.saturating_add(second.1))
}
