//! Samples and questions for the range handle.

use polyloc::{Options, Point, Polygon, Range};

use super::Subject;

fn scattered(count: i32) -> Vec<Point> {
    (0..count).map(|i| Point::new(f64::from(i * 37 % 101), f64::from(i * i % 97))).collect()
}

impl Subject for Range {
    fn samples(base: Options) -> Vec<Self> {
        [0, 1, 32, 300].map(|count| Self::new(&scattered(count), &base).unwrap()).into()
    }

    fn answers(&self) -> Vec<u64> {
        let mut corners = scattered(18);
        corners.extend([[f64::INFINITY; 2], [f64::NAN, 0.0]].map(Point::from));
        let mut answers = vec![0; corners.len()];
        self.dominated_batch(&corners, &mut answers);
        let mut list = |ask: &dyn Fn(&mut [u32]) -> usize| {
            // Lists come in no particular order, so they are compared by their sums.
            let mut found = [0; 300];
            answers.push(ask(&mut found));
            answers.push(found.iter().fold(0, |sum, &index| index.wrapping_add(sum)) as usize);
        };
        for pair in corners.windows(2) {
            list(&|_| self.count(pair[0], pair[1]) + self.dominated(pair[0]));
            list(&|out| self.in_rectangle(pair[0], pair[1], out));
            list(&|out| self.in_disc(pair[0], 15.0, out));
        }
        let lasso = Polygon::new(&corners[..5], None, &Options::new()).unwrap();
        list(&|out| self.in_polygon(&lasso, out));
        answers.into_iter().map(|answer| answer as u64).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Range);
