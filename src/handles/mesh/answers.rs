//! A mesh's fuller answers: the feature at a point, all the faces there, and a face's rings.

use super::Mesh;
use super::rays::RayIndex;
use super::weights::{each_edge, holds};
use crate::base::{
    Array, Boxed, Buf, Collector, NoRoom, Options, Output, Part, Result, Shortlist, all_below,
    stored,
};
use crate::geom::{Bounds, NONE, Point, Probe, Shape};
use crate::index::box_tree::BoxTree;
use crate::index::edges::{STAGE, stages};

/// How many faces share one of the tree's smallest boxes.
const GROUP: usize = 4;

/// Where a point is in the face that [`Mesh::locate`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature {
    /// That face.
    pub face: u32,
    /// The lowest-numbered of its edges through the point, or [`NONE`] in its interior.
    pub edge: u32,
    /// The lowest index among its vertices at the point, or [`NONE`].
    pub vertex: u32,
}

/// A place in one of a face's rings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    /// The index of the vertex there.
    pub vertex: u32,
    /// The number of the edge that starts there.
    pub edge: u32,
    /// Which of the face's rings it is in, from 0.
    pub ring: u32,
}

/// The optional indexes of these queries.
#[derive(Debug)]
pub(crate) struct AnswerIndex {
    /// A tree over the faces' boxes, and the faces in its order.
    faces: Option<Boxed<(BoxTree, Array<u32>)>>,
    pub(super) rays: RayIndex,
}

stored!(AnswerIndex { faces, rays });

impl AnswerIndex {
    pub const PART: Part = Part::new(b"ANSW", 1);

    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        let faces = options.index_all_faces.then(|| index_faces(shape)).transpose()?;
        Ok(Self { faces, rays: RayIndex::new(shape, options)? })
    }

    /// Whether every query is safe on an index from saved bytes.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        self.rays.is_valid(shape)
            && self.faces.as_deref().is_none_or(|(tree, faces)| {
                tree.is_valid(faces.len().div_ceil(GROUP))
                    && all_below(faces, shape.face_count() as usize)
            })
    }
}

#[inline(never)]
fn index_faces(shape: &Shape) -> Result<Boxed<(BoxTree, Array<u32>)>, NoRoom> {
    let mut bounded = Buf::with_capacity(shape.face_count() as usize)?;
    for face in shape.solid_faces() {
        bounded.push((Bounds::of(shape.face_points(face)), face))?;
    }
    // The tree puts the faces in its order, and then only their ids are kept.
    let tree = BoxTree::new(&mut bounded, GROUP, |item| item.0)?;
    Boxed::new((tree, Array::collect(bounded.iter().map(|item| item.1))?))
}

impl Mesh {
    /// Whether the point is in the interior of its face, on an edge or at a vertex, and which. On a
    /// boundary it also reads all the edges of that face.
    #[inline(never)]
    pub fn feature(&self, query: Point) -> Option<Feature> {
        let probe = self.probe(query);
        // Only a point that touches the face's boundary needs its edges read.
        match probe.touched != NONE && probe.touched <= probe.owner {
            true => Some(self.boundary_feature(probe.touched, query)),
            false => self.interior(probe.owner),
        }
    }

    #[inline(always)]
    fn interior(&self, face: u32) -> Option<Feature> {
        (face != NONE).then(|| Feature {
            face: self.shape.face_number(face),
            edge: NONE,
            vertex: NONE,
        })
    }

    #[inline(never)]
    fn boundary_feature(&self, face: u32, query: Point) -> Feature {
        let shape = &self.shape;
        let mut feature = Feature { face: shape.face_number(face), edge: NONE, vertex: NONE };
        each_edge(shape, face, &mut |edge| {
            if edge.contains(query) {
                feature.edge = feature.edge.min(shape.edge_number(edge.id));
            }
            if edge.a == query {
                feature.vertex = feature.vertex.min(shape.vertex(edge.id));
            }
        });
        feature
    }

    /// [`Self::feature`] for each query.
    pub fn feature_batch(&self, queries: &[Point], out: &mut [Option<Feature>]) {
        self.feature_each(queries, out);
    }

    pub(crate) fn feature_each<R: From<Option<Feature>>>(&self, queries: &[Point], out: &mut [R]) {
        let mut faces = [NONE; STAGE];
        for (queries, out) in stages(queries, out) {
            // The queries are located together, and the few that are on edges are asked again singly.
            // Those read as face 0, because a locator of two parts keeps the lower of two readings.
            let read = |probe: Probe| if probe.touched == NONE { probe.owner } else { 0 };
            let (shape, faces) = (&self.shape, &mut faces[..queries.len()]);
            self.locator.ask_batch(shape, queries, faces, |_| 0, read, |face| face);
            for ((result, &face), &query) in out.iter_mut().zip(&*faces).zip(queries) {
                let found = match face {
                    0 => self.feature(query),
                    _ => self.interior(shape.existing_face(face)),
                };
                *result = found.into();
            }
        }
    }

    /// Writes the lowest-numbered of the faces that contain the point, in rising order and as far as
    /// they fit, and returns how many there are in all. With [`Options::index_all_faces`] it tests
    /// the faces whose boxes are near the point; without, all of them.
    pub fn locate_all(&self, query: Point, out: &mut [u32]) -> usize {
        self.list_all(query, out.into())
    }

    pub(crate) fn list_all(&self, query: Point, out: Output<'_, u32>) -> usize {
        let (shape, probe) = (&self.shape, self.probe(query));
        if probe.face() == NONE {
            return 0;
        }
        // The planar methods refuse overlapping faces, so off the edges there is only one.
        if probe.touched == NONE && self.locator.planar().is_some() {
            return Collector::list(out, [shape.face_number(probe.owner)]);
        }
        let mut list = Shortlist::new(out, |&number| number);
        let offer: &mut dyn FnMut(u32) = &mut |face| {
            if holds(shape, face, query).is_some() {
                list.offer(shape.face_number(face));
            }
        };
        match self.answers.faces.as_deref() {
            // No face below the one that was located can contain the point.
            None => (probe.face()..shape.face_count()).for_each(offer),
            Some((tree, faces)) => {
                tree.any_meeting(&Bounds::of([query]), |group| {
                    faces[GROUP * group..].iter().take(GROUP).for_each(|&face| offer(face));
                    false
                });
            }
        }
        list.finish()
    }

    /// How many different face numbers there are.
    pub fn face_count(&self) -> usize {
        self.shape.face_count() as usize
    }

    /// A face's corners, ring after ring; none if no face has that number.
    pub fn face_corners(&self, face: u32) -> impl Iterator<Item = Corner> {
        let shape = &self.shape;
        let rings = shape.numbered_face(face).into_iter().flat_map(|face| shape.face_rings(face));
        (0..).zip(rings).flat_map(move |(ring, id)| {
            let corner = move |at: u32| Corner {
                vertex: shape.vertex(at),
                edge: shape.edge_number(at),
                ring,
            };
            shape.ring_corners(id).map(corner)
        })
    }
}
