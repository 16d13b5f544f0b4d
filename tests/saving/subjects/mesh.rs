//! Samples and questions for the mesh handle.

use polyloc::{Faces, Mesh, Method, NONE, Options, Point, Precision};

use super::Subject;
use super::polygon::{RASTER, queries};

/// The vertices of 4 by 4 squares, then some that make a comb, and last one that is far away.
fn vertices() -> Vec<Point> {
    let lattice = (0..25).map(|index| (index % 5 * 9, index / 5 * 9));
    let comb = (0..18).map(|index| (40 + index, 5 + index % 2 * 20));
    let others = [(57, 0), (40, 0), (900, 700)];
    lattice
        .chain(comb)
        .chain(others)
        .map(|(x, y): (i32, i32)| Point::new(x.into(), y.into()))
        .collect()
}

impl Subject for Mesh {
    fn samples(base: Options) -> Vec<Self> {
        let vertices = vertices();
        let corners = (0..16).map(|square| square / 4 * 5 + square % 4);
        let quads: Vec<u32> = corners.clone().flat_map(|v| [v, v + 1, v + 6, v + 5]).collect();
        let triangles: Vec<u32> =
            corners.flat_map(|v| [v, v + 1, v + 6, v, v + 6, v + 5]).collect();
        // With the far vertex, the other triangles crowd into one root cell, which splits.
        let crowded = [&triangles[..], &[45, 43, 42]].concat();
        let comb: Vec<u32> = (25..45).collect();
        let (mixed, mixed_sizes) = ([&quads[..], &comb].concat(), [&[4; 16][..], &[20]].concat());
        let rings = |indices, sizes, faces| Faces {
            indices: Some(indices),
            ring_sizes: Some(sizes),
            ring_faces: faces,
            ring_size: 0,
        };
        // Faces of several rings, which are out of order and have gaps in their numbers.
        let numbers: Vec<u32> = (0..17).map(|ring| ring * 3 % 7 * 10).collect();
        let indexed = base
            .with_index_closest(true)
            .with_index_casts(true)
            .with_index_rays(true)
            .with_index_all_faces(true);
        let few = Faces::triangles(&triangles[..18]);
        let mut samples = vec![
            Self::new(&[], Faces::default(), &base),
            Self::new(&vertices, Faces::triangles(&crowded), &base),
            Self::new(&vertices, rings(&mixed[..], &mixed_sizes[..], None), &base),
            Self::new(&vertices, rings(&mixed[..], &mixed_sizes[..], Some(&numbers[..])), &base),
            Self::new(&vertices, few, &indexed),
            Self::from_segments(&vertices, Some(&[0, 4, 4, 24, 24, 0, 24, 20, 20, 0]), &base),
        ];
        for method in
            [Method::Scan, Method::Hierarchy, Method::Slabs, Method::Chains, Method::Trapezoids]
        {
            samples.push(Self::new(&vertices, few, &base.with_method(method)));
        }
        samples.into_iter().map(Result::unwrap).collect()
    }

    fn answers(&self) -> Vec<u64> {
        let queries = queries();
        let (mut answers, mut owners) = (vec![NONE; queries.len()], vec![NONE; queries.len()]);
        let (mut features, mut weights) = (vec![None; queries.len()], vec![None; queries.len()]);
        let mut pixels = [NONE; 12];
        self.locate_batch(&queries, &mut answers);
        self.owner_batch(&queries, &mut owners);
        self.locate_raster(&RASTER, &mut pixels);
        self.feature_batch(&queries, &mut features);
        self.barycentric_batch(&queries, &mut weights);
        answers.extend(owners.into_iter().chain(pixels));
        answers.extend(features.iter().map(|feature| feature.map_or(NONE, |feature| feature.edge)));
        answers.extend(weights.iter().map(|weights| u32::from(weights.is_some())));
        answers.extend(queries.iter().map(|&query| self.locate(query)));
        for &query in queries.iter().step_by(6) {
            let (other, mut all) = (Point::new(query.y + 5.0, 30.0 - query.x), [NONE; 3]);
            answers.extend([
                self.closest(query, 20.0, Precision::F64).map_or(NONE, |closest| closest.edge),
                self.cast(query, other).map_or(NONE, |cast| cast.edge),
                self.edge_below(query),
                self.edge_above(query),
                self.locate_all(query, &mut all) as u32,
            ]);
            answers.extend(all);
            answers.extend(self.face_corners(self.owner(query)).map(|corner| corner.edge));
        }
        answers.extend([self.face_count() as u32, self.stats().method as u32]);
        answers.into_iter().map(u64::from).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Mesh);
