//! Samples and questions for the hull handle.

use polyloc::{Hull, Method, Options, Point};

use super::Subject;

impl Subject for Hull {
    fn samples(base: Options) -> Vec<Self> {
        let parabola: Vec<_> = (-20..=20).map(|x| Point::new(x.into(), (x * x).into())).collect();
        // The square has a normal at the very end of the turn.
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(Point::from);
        let sets = [&parabola, &square[..], &square[..2], &square[..1], &[]];
        let builds = sets.map(|points| (points, Method::Auto)).into_iter();
        (builds.chain([(&square[..], Method::Scan)]))
            .map(|(points, method)| Self::new(points, &base.with_method(method)).unwrap())
            .collect()
    }

    fn answers(&self) -> Vec<u64> {
        let mut directions: Vec<_> =
            (0..81).map(|i| Point::new(f64::from(i % 9 - 4), f64::from(i / 9 - 4))).collect();
        directions.extend([[f64::MAX; 2], [f64::NAN, 0.0], [-1.0, -0.0]].map(Point::from));
        let mut found = vec![0; directions.len()];
        self.extreme_batch(&directions, &mut found);
        found.extend(directions.iter().map(|&direction| self.extreme(direction)));
        found.iter().chain(self.corners()).map(|&index| index.into()).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Hull);
