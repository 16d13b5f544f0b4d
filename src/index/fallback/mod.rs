//! The structure that answers in the grid cells that splitting cannot thin out.
//!
//! It holds every face that reaches such a cell. Faces that neither cross nor overlap go into
//! Kirkpatrick's hierarchy. Only the faces at fault go into the trapezoid `tree`, which takes any
//! input but is larger and slower to build. Where edges cross throughout, that tree in turn hands
//! over to a `segment_tree`. A large face that seldom or never crosses itself is `uncrossed` instead.

#[cfg(test)]
mod forgery_tests;
mod lines;
mod segment_tree;
#[cfg(test)]
mod tests;
mod tree;
mod uncrossed;

use crate::base::cpu::Kernels;
use crate::base::{Boxed, Result, stored};
use crate::geom::{Point, Probe, Shape};
use crate::index::subdivision::Planar;
use tree::TrapezoidTree;
use uncrossed::UncrossedFace;

/// How many queries [`Fallback::probe_batch`] takes.
pub(crate) const LANES: usize = 32;

/// A face with fewer corners than this is not worth uncrossing, because its tree is quick to build.
const LARGE_FACE: usize = 2048;

/// Each face is in one of the three parts, and an answer is the lowest face that any part gives.
#[derive(Debug)]
pub(crate) struct Fallback {
    sound_faces: Option<Planar>,
    large_faulty_face: Option<Boxed<UncrossedFace>>,
    faulty_faces: Option<TrapezoidTree>,
}

stored!(Fallback { sound_faces, large_faulty_face, faulty_faces });

impl Fallback {
    /// `faces` is in rising order, and none is void.
    #[inline(never)]
    pub fn new(shape: &Shape, faces: &[u32], kernels: Kernels) -> Result<Self> {
        // Step 1: set aside the faces that cross or overlap, and put the rest in the hierarchy.
        let (sound_faces, mut faulty) = Planar::of_sound_faces(shape, faces)?;

        let mut fallback = Self { sound_faces, large_faulty_face: None, faulty_faces: None };

        // Step 2: if one large face has most of their corners, give it a hierarchy of its own. There
        // only its crossings with itself matter.
        let total = faulty.iter().map(|&face| corner_count(shape, face)).sum::<usize>();
        let is_large = |&face: &u32| corner_count(shape, face) >= LARGE_FACE.max(total / 2);
        if let Some(large) = faulty.iter().copied().find(is_large)
            && let Some(uncrossed) = UncrossedFace::new(shape, large)?
        {
            fallback.large_faulty_face = Some(Boxed::new(uncrossed)?);
            faulty.retain(|&face| face != large);
        }

        // Step 3: whatever is left goes in the tree.
        if !faulty.is_empty() {
            fallback.faulty_faces = Some(TrapezoidTree::new(shape, &faulty, kernels)?);
        }
        Ok(fallback)
    }

    /// Whether every query ends, and names only faces of the shape, if this came from saved bytes.
    #[inline(never)]
    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.sound_faces.as_ref().is_none_or(|planar| planar.is_valid(shape))
            && self.large_faulty_face.as_ref().is_none_or(|face| face.is_valid(shape))
            && self.faulty_faces.as_ref().is_none_or(|tree| tree.is_valid(shape))
    }

    /// The query is finite.
    #[inline(never)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        // Each part knows only its own faces, so the lowest of their answers is the whole one.
        let mut probe =
            self.sound_faces.as_ref().map_or(Probe::NOTHING, |planar| planar.probe(query));
        if let Some(face) = &self.large_faulty_face {
            probe = probe.merge(face.probe(shape, query));
        }
        self.faulty_faces.as_ref().map_or(probe, |tree| probe.merge(tree.probe(shape, query)))
    }

    /// [`Self::probe`] for up to [`LANES`] queries.
    #[inline(never)]
    pub fn probe_batch(&self, shape: &Shape, queries: &[Point], out: &mut [Probe]) {
        // The hierarchy sets each answer, and the other two parts can only lower it.
        match &self.sound_faces {
            Some(planar) => planar.probe_batch(queries, out),
            None => out.fill(Probe::NOTHING),
        }
        if let Some(face) = &self.large_faulty_face {
            face.merge_batch(shape, queries, out);
        }
        if let Some(tree) = &self.faulty_faces {
            tree.merge_batch(shape, queries, out);
        }
    }

    /// The levels and the nodes of [`crate::Stats`].
    #[inline(never)]
    pub fn extent(&self) -> (u32, u32) {
        let parts = [
            self.sound_faces.as_ref().map(Planar::extent),
            self.large_faulty_face.as_deref().map(UncrossedFace::extent),
            self.faulty_faces.as_ref().map(TrapezoidTree::extent),
        ];
        parts.into_iter().flatten().fold((0, 0), add_extents)
    }
}

/// The corners in all the rings of a face.
#[inline(never)]
pub(crate) fn corner_count(shape: &Shape, face: u32) -> usize {
    shape.face_rings(face).map(|ring| shape.ring_corners(ring).len()).sum()
}

/// The levels and the nodes of two structures that a query searches one after the other.
fn add_extents(first: (u32, u32), second: (u32, u32)) -> (u32, u32) {
    (first.0.saturating_add(second.0), first.1.saturating_add(second.1))
}
