//! Sites under each method.

use polyloc::{Method, Options, Point, Sites};

use super::Subject;

impl Subject for Sites {
    fn samples(base: Options) -> Vec<Self> {
        // A scatter with repeats, and a site that neighbours all of a long row.
        let scatter = (0..130_u32).map(|i| (i * i * 7 % 61, i * i * i % 53));
        let fan = (0..40).map(|i| (2 * i, 0)).chain([(40, 90)]);
        let [scatter, fan]: [Vec<_>; 2] =
            [scatter.collect::<Vec<_>>(), fan.collect()].map(|points| {
                points.into_iter().map(|(x, y)| Point::new(x.into(), y.into())).collect()
            });
        let scatter = [&scatter[..], &scatter[..5]].concat();
        [
            (&scatter[..], Method::Auto),
            (&fan, Method::Auto),
            (&scatter[..30], Method::Slabs),
            (&fan[..5], Method::Slabs),
            (&scatter[..9], Method::Scan),
            (&fan[..1], Method::Auto),
            (&[], Method::Auto),
        ]
        .map(|(points, method)| Self::new(points, &base.with_method(method)).unwrap())
        .into()
    }

    fn answers(&self) -> Vec<u64> {
        let near = (0..20).map(|i| Point::new(f64::from(i * 37 % 70), f64::from(i * 29 % 95)));
        let queries: Vec<_> =
            near.chain([Point::new(-900.0, 3.0), Point::new(41.0, 1e9)]).collect();
        let mut answers = vec![0; queries.len()];
        self.nearest_batch(&queries, &mut answers);
        answers.extend(queries.iter().map(|&query| self.nearest(query)));
        for (k, &query) in [3, 40, 257].into_iter().zip(&queries[1..]) {
            let mut out = [0; 257];
            let count = self.k_nearest(query, &mut out[..k]);
            answers.extend(&out[..count]);
            let count = self.in_disc(query, 15.0, &mut out).min(out.len());
            out[..count].sort();
            answers.extend(&out[..count]);
        }
        answers
            .extend([0, 4].into_iter().flat_map(|site| self.cell(site)).map(|edge| edge.neighbour));
        answers.into_iter().map(u64::from).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Sites);
