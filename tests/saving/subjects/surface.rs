//! Surfaces with floors above floors, a crowded cell, a face that crosses itself, and none at all.

use polyloc::{Faces, Method, Options, Point, Point3, Precision, Stride, Surface, SurfacePoint};

use super::Subject;

impl Subject for Surface {
    fn samples(base: Options) -> Vec<Self> {
        let at = |x: i32, y: i32, z: i32| Point3::new(x.into(), y.into(), f64::from(z) / 4.0);
        let slab = |x: i32, y: i32, z: i32| {
            [at(x, y, z), at(x + 8, y, z), at(x + 8, y + 8, z + 1), at(x, y + 8, z + 1)]
        };
        let slabs =
            (0..12).flat_map(|i| slab(i % 3 * 8, i / 3 % 2 * 8 + i % 3, i / 6 * 12 + i / 3 % 2));
        let bow_tie = [at(24, 0, 0), at(31, 9, 1), at(31, 0, 0), at(24, 8, 1)];
        let quads: Vec<_> = slabs.chain(bow_tie).collect();
        let numbers: Vec<_> = (0..13).map(|ring| 40 - 3 * ring).collect();
        let numbered = Faces { ring_size: 4, ring_faces: Some(&numbers), ..Faces::default() };
        let rim = (0..=90).map(|i| Point3::new(30.0, f64::from(i) / 16.0, f64::from(i % 3)));
        let fan: Vec<_> = [at(0, 0, 0)].into_iter().chain(rim).collect();
        let sizes = [fan.len() as u32];
        vec![
            Self::new(&quads, numbered, &base.with_index_closest(true)).unwrap(),
            Self::new(&quads, numbered, &base.with_method(Method::Scan)).unwrap(),
            Self::new(&fan, Faces { ring_sizes: Some(&sizes), ..Faces::default() }, &base).unwrap(),
            Self::new(&[], Faces::default(), &base).unwrap(),
        ]
    }

    fn answers(&self) -> Vec<u64> {
        let point = |i: u32| {
            Point3::new(f64::from(i * 7 % 34), f64::from(i * i % 19) / 2.0, f64::from(i % 4))
        };
        let points: Vec<_> = (0..10).map(point).chain([Point3::new(-90.0, 70.0, 50.0)]).collect();
        let (mut found, stride) = (vec![None; points.len()], Stride { step: 0.3, gap: 0.1 });
        self.locate_batch(&points, 2.0, f64::INFINITY, &mut found);
        let mut answers = found.clone();
        self.closest_batch(&points, f64::INFINITY, Precision::F32, &mut found);
        answers.extend(&found);
        for (from, to) in found.iter().flatten().zip(points.iter().rev()) {
            answers.push(self.walk(from, Point::new(to.x, to.y), stride));
            answers.push(self.nearest_wall(from, 3.0, stride));
        }
        let code = |place: SurfacePoint| u64::from(place.face) << 32 | u64::from(place.edge);
        answers.into_iter().map(|found| found.map_or(u64::MAX, code)).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Surface);
