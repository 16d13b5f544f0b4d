//! Samples and questions for the segments handle.

use polyloc::{Command, Method, NONE, Options, Point, Segments};

use super::Subject;

impl Subject for Segments {
    fn samples(base: Options) -> Vec<Self> {
        let at = |x: u32, y: u32| Point::new(x.into(), y.into());
        let mut rng = fastrand::Rng::with_seed(1);
        // On so small a lattice some segments repeat, and some are points.
        let scattered: Vec<_> =
            (0..120).map(|_| at(10 * rng.u32(..4), 10 * rng.u32(..4))).collect();
        let fan: Vec<_> =
            (0..100).flat_map(|index| [at(0, 0), at(100 + index, 200 - index)]).collect();
        let parabola: Vec<_> = (0..320)
            .flat_map(|x| [at(40 * x, x * x), at(40 * x + 40, (x + 1) * (x + 1))])
            .collect();
        let coast = crate::common::distance::coast(520);
        let coast: Vec<_> =
            coast.windows(2).flatten().map(|p| Point::new(40.0 * p.x, 40.0 * p.y)).collect();
        let path =
            [Command::Move(at(0, 0)), Command::Quadratic(at(20, 50), at(40, 0)), Command::Close];
        [
            Self::new(&[], None, &base),
            Self::new(&scattered, None, &base),
            Self::new(&scattered, None, &base.with_method(Method::Scan)),
            Self::new(&fan, None, &base),
            Self::new(&parabola, None, &base),
            Self::new(&coast, None, &base),
            Self::from_path(&path, 0.1, &base),
        ]
        .map(Result::unwrap)
        .into()
    }

    fn answers(&self) -> Vec<u64> {
        let queries =
            [(0.0, 0.0), (-5.0, -9.0), (10.0, 15.0), (25.0, 30.0), (150.0, 140.0), (9e3, 1e3)]
                .map(Point::from);
        let ends = queries.map(|query| Point::new(query.y + 7.0, 40.0 - query.x));
        let (mut nearest, mut closest, mut hits, mut casts) =
            ([NONE; 6], [None; 6], [false; 6], [None; 6]);
        self.nearest_batch(&queries, &mut nearest);
        self.closest_batch(&queries, 50.0, &mut closest);
        self.hit_batch(&queries, 4.0, &mut hits);
        self.cast_batch(&queries, &ends, &mut casts);
        let mut answers = Vec::new();
        for (index, &query) in queries.iter().enumerate() {
            let mut list = [NONE; 4];
            answers.push(self.in_disc(query, 6.0, &mut list) as u32);
            answers.extend(list);
            answers.extend([nearest[index], self.nearest(query), hits[index].into()]);
            answers.extend(
                [closest[index].map(|at| at.edge), casts[index].map(|at| at.edge)]
                    .map(|edge| edge.unwrap_or(NONE)),
            );
        }
        answers.into_iter().map(u64::from).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Segments);
