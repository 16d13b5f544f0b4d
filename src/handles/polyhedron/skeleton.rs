//! The true edges of a triangulated hull: those between faces that are not coplanar.

use super::build::Face;
use super::support::Spoke;
use crate::base::{Buf, Groups, NoRoom};
use crate::geom::space::side_of_plane;
use crate::geom::{NONE, Point3};

/// The true edges at each point. A corner has three or more, a point inside an edge two, and any
/// other point none.
pub(super) fn spokes(
    points: &[Point3],
    indices: &[u32],
    faces: &[Face],
) -> Result<Groups<Spoke>, NoRoom> {
    let is_crease = Buf::collect(faces.iter().map(|face| {
        [0, 1, 2].map(|edge| {
            let beyond = &faces[face.neighbours[edge] as usize];
            let tip = beyond.vertices[(beyond.place_of(face.vertices[edge]) + 1) % 3];
            side_of_plane(face.triangle(points), points[tip as usize]) != 0
        })
    }))?;

    let mut lowest = Buf::filled(NONE, faces.len())?;
    let mut patch = Buf::new();
    for first in 0..faces.len() {
        if lowest[first] != NONE {
            continue;
        }
        patch.clear();
        patch.push(first)?;
        lowest[first] = 0;
        let (mut done, mut least) = (0, NONE);
        while let Some(&face) = patch.get(done) {
            done += 1;
            for edge in 0..3 {
                least = least.min(indices[faces[face].vertices[edge] as usize]);
                let beyond = faces[face].neighbours[edge] as usize;
                if !is_crease[face][edge] && std::mem::replace(&mut lowest[beyond], 0) == NONE {
                    patch.push(beyond)?;
                }
            }
        }
        patch.iter().for_each(|&face| lowest[face] = least);
    }

    let mut is_listed = Buf::filled(false, points.len())?;
    let mut spokes = Buf::with_capacity(3 * faces.len())?;
    for (first, vertex) in
        faces.iter().enumerate().flat_map(|(at, face)| face.vertices.map(|v| (at, v)))
    {
        let mut face = first;
        while !is_listed[vertex as usize] {
            let Face { vertices, neighbours } = faces[face];
            let edge = faces[face].place_of(vertex);
            if is_crease[face][edge] {
                spokes.push((
                    vertex,
                    Spoke { end: vertices[(edge + 1) % 3], face_lowest: lowest[face] },
                ))?;
            }
            face = neighbours[(edge + 2) % 3] as usize;
            is_listed[vertex as usize] = face == first;
        }
    }
    Groups::new(points.len(), spokes.iter().copied())
}
