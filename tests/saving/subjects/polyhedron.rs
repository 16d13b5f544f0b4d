//! Samples and questions for the polyhedron handle.

use polyloc::{Location, Method, Options, Point3, Polyhedron};

use super::Subject;

fn point(axes: [i32; 3]) -> Point3 {
    axes.map(f64::from).into()
}

impl Subject for Polyhedron {
    fn samples(base: Options) -> Vec<Self> {
        let cube: Vec<_> =
            (0..8).map(|i| point([i & 1, i >> 1 & 1, i >> 2].map(|v| 4 * v))).collect();
        // A bowl has enough faces for cones.
        let lifted = |x: i32, y: i32| point([x, y, x * x + y * y]);
        let bowl: Vec<_> = (0..169).map(|i| lifted(i % 13 - 6, i / 13 - 6)).collect();
        // A flat hull of so many corners has a table of starts.
        let parabola: Vec<_> = (-35..35).map(|x| lifted(x, 0)).collect();
        // A cone with so many faces at its apex has caps.
        let rim = (-150..150).map(|x| point([x, x * x - 9, 0]));
        let cone: Vec<_> = rim.chain([point([0, 0, 9])]).collect();
        let sets =
            [&cube, &bowl, &bowl[..30], &cone, &parabola, &cube[..4], &cube[..2], &cube[..1], &[]];
        let builds = sets.map(|points| (points, Method::Auto)).into_iter();
        (builds.chain([(&cube[..], Method::Scan)]))
            .map(|(points, method)| Self::new(points, &base.with_method(method)).unwrap())
            .collect()
    }

    fn answers(&self) -> Vec<u64> {
        let mut queries: Vec<_> =
            (0..64).map(|i| point([i % 4 * 2 - 2, i / 4 % 4 * 2 - 2, i / 16 * 4 - 4])).collect();
        queries.extend([[f64::MAX; 3], [f64::NAN, 0.0, 0.0], [0.3, 0.1, 0.7]].map(Point3::from));
        let (mut places, mut found) =
            (vec![Location::Outside; queries.len()], vec![0; queries.len()]);
        self.locate_batch(&queries, &mut places);
        self.extreme_batch(&queries, &mut found);
        found.extend(places.into_iter().map(|place| place as u32));
        found.extend(queries.iter().flat_map(|&at| [self.locate(at) as u32, self.extreme(at)]));
        found.extend((0..self.face_count() as u32).flat_map(|face| self.face(face)));
        found.iter().chain(self.corners()).map(|&answer| answer.into()).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Polyhedron);
