//! Diagrams with every kind of edge.

use polyloc::{Diagram, Edges, Options, Point};

use super::Subject;

impl Subject for Diagram {
    fn samples(base: Options) -> Vec<Self> {
        // A triangle with a ray from each corner, two of them upright, and a whole line to its left.
        let vertices = [(0, 0), (4, 2), (0, 4), (0, -1), (6, 3), (0, 5), (-3, 0), (-3, 1)];
        let vertices = vertices.map(|(x, y)| Point::new(x.into(), y.into()));
        let indices = [0, 1, 1, 2, 2, 0, 0, 3, 1, 4, 2, 5, 6, 7];
        let (left, right) = ([0, 0, 0, 1, 2, 3, 4], [1, 2, 3, 3, 1, 2, 3]);
        let open_ends = [0, 0, 0, 2, 2, 2, 3];
        let first = |count: usize| {
            let edges = Edges {
                indices: Some(&indices[..2 * count]),
                left_faces: &left[..count],
                right_faces: Some(&right[..count]),
            };
            Self::new(&vertices, edges, Some(&open_ends[..count]), &base).unwrap()
        };
        vec![first(7), first(0)]
    }

    fn answers(&self) -> Vec<u64> {
        let queries: Vec<_> =
            (0..90).map(|i| Point::new(f64::from(i % 10 - 4), f64::from(i / 10 - 2))).collect();
        let mut answers = vec![0; queries.len()];
        self.locate_batch(&queries, &mut answers);
        answers.extend(queries.iter().map(|&query| self.locate(query)));
        answers.into_iter().map(u64::from).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Diagram);
