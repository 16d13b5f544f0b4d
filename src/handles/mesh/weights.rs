//! Barycentric weights.

use crate::base::answer_each;
use crate::geom::exact::Rounded;
use crate::geom::{NONE, Point, orient_terms};
use crate::handles::mesh::Mesh;

/// How many queries of a batch are located at once.
const STAGE: usize = 128;

/// A point as a mix of its triangle's vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    /// Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They
    /// add up to 1 within rounding.
    pub weights: [f64; 3],
    /// The index of the vertex that each weighs.
    pub vertices: [u32; 3],
    /// The face that [`Mesh::locate`] gives.
    pub face: u32,
}

impl Mesh {
    /// The weights of the point in the face that [`Self::locate`] gives, if that is one ring of
    /// three corners.
    pub fn barycentric(&self, query: Point) -> Option<Weights> {
        self.weigh(self.locate_face(query), query)
    }

    /// [`Self::barycentric`] for each query.
    pub fn barycentric_batch(&self, queries: &[Point], out: &mut [Option<Weights>]) {
        self.weigh_each(queries, out);
    }

    pub(crate) fn weigh_each<R: From<Option<Weights>>>(&self, queries: &[Point], out: &mut [R]) {
        if queries.len() != out.len() {
            return answer_each(queries, out, |query| self.barycentric(query).into());
        }
        let mut faces = [NONE; STAGE];
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            self.locate_faces(queries, &mut faces[..queries.len()]);
            for ((result, &face), &query) in out.iter_mut().zip(&faces).zip(queries) {
                *result = self.weigh(face, query).into();
            }
        }
    }

    #[inline]
    fn weigh(&self, face: u32, query: Point) -> Option<Weights> {
        let shape = &self.shape;
        let mut rings =
            (face != NONE).then(|| shape.face_rings(face)).filter(|rings| rings.len() == 1)?;
        let corners =
            Some(shape.ring_corners(rings.next()?)).filter(|corners| corners.len() == 3)?;
        let vertices = [0, 1, 2].map(|step| shape.vertex(corners.start + step));
        let triangle = vertices.map(|vertex| shape.points()[vertex as usize]);
        Some(Weights { weights: weights(triangle, query), vertices, face: shape.face_number(face) })
    }
}

/// The point is in the triangle, which is not flat.
#[inline]
fn weights(triangle: [Point; 3], query: Point) -> [f64; 3] {
    let offsets = triangle.map(|corner| Point::new(corner.x - query.x, corner.y - query.y));
    let mut size = 0.0;
    let areas = [[1, 2], [2, 0], [0, 1]].map(|[from, to]: [usize; 2]| {
        let (left, right) = (offsets[from].x * offsets[to].y, offsets[from].y * offsets[to].x);
        size += left.abs() + right.abs();
        (left - right).abs()
    });
    let total = areas[0] + areas[1] + areas[2];
    // Each area is off by at most 4e-16 of `size`.
    let is_sound =
        total > (1e-3 * size).max(1e-280) && areas.iter().all(|&area| area > 1e-15 * size);
    if is_sound { areas.map(|area| area / total) } else { exact_weights(triangle, query) }
}

#[cold]
fn exact_weights([a, b, c]: [Point; 3], query: Point) -> [f64; 3] {
    let total = Rounded::sum(orient_terms(a, b, c));
    [[b, c], [c, a], [a, b]]
        .map(|[from, to]| Rounded::sum(orient_terms(from, to, query)).over(total).abs())
}
