//! Samples and questions for the polygon handle.

use polyloc::{FillRule, Location, Method, NONE, Options, Point, Polygon, Precision, Raster};

use super::Subject;

fn at(x: i32, y: i32) -> Point {
    Point::new(x.into(), y.into())
}

/// A ring that is convex, and so also star-shaped.
fn parabola(corners: i32) -> Vec<Point> {
    (0..corners).map(|x| Point::new(f64::from(2 * x), f64::from(x * x) / 16.0)).collect()
}

/// Queries on vertices, on edges and clear of both, and enough of them for a staged batch.
pub(super) fn queries() -> Vec<Point> {
    let lattice =
        (0..28).map(|index| Point::new(f64::from(index % 7 * 6), f64::from(index / 7 * 9)));
    let others = [(2.0, 0.0625), (1.0, 0.5), (200.0, 700.0), (-3.0, 9e9), (f64::NAN, 1.0)];
    lattice.chain(others.map(Point::from)).collect()
}

pub(super) const RASTER: Raster =
    Raster { first: Point::new(-1.0, 0.5), step: Point::new(7.0, 11.0), width: 6, height: 2 };

impl Subject for Polygon {
    fn samples(base: Options) -> Vec<Self> {
        let holed =
            [(0, 0), (36, 0), (36, 27), (0, 27), (6, 9), (18, 9), (6, 18)].map(|(x, y)| at(x, y));
        // Far from a lone vertex, the others crowd into one root cell, which splits.
        let crowded = [parabola(40), vec![at(-3000, 5000)]].concat();
        // No lattice spans this, so the fallback has it all.
        let vast = [(0.0, 0.0), (1e305, 0.0), (0.0, 1e305)].map(Point::from);
        let indexed = base.with_index_closest(true).with_index_casts(true);
        let mut samples = vec![
            Self::new(&[], None, &base),
            Self::new(&parabola(9), None, &base),
            Self::new(&holed, Some(&[4, 0, 3]), &indexed.with_fill_rule(FillRule::NonZero)),
            Self::new(&parabola(70), None, &base),
            Self::new(&crowded, None, &base.with_index_small(true)),
            Self::new(&vast, None, &base.with_index_small(true)),
        ];
        for method in [Method::Scan, Method::Convex, Method::Star, Method::Hierarchy] {
            samples.push(Self::new(&parabola(12), None, &base.with_method(method)));
        }
        samples.into_iter().map(Result::unwrap).collect()
    }

    fn answers(&self) -> Vec<u64> {
        let queries = queries();
        let (mut located, mut owned) =
            (vec![Location::Outside; queries.len()], vec![false; queries.len()]);
        let mut pixels = [Location::Outside; 12];
        self.locate_batch(&queries, &mut located);
        self.owns_batch(&queries, &mut owned);
        self.locate_raster(&RASTER, &mut pixels);
        let mut answers: Vec<u32> =
            located.iter().chain(&pixels).map(|&location| location as u32).collect();
        answers.extend(owned.into_iter().map(u32::from));
        answers.extend(queries.iter().map(|&query| self.locate(query) as u32));
        for &query in queries.iter().step_by(6) {
            let other = Point::new(query.y + 5.0, 30.0 - query.x);
            answers.extend([
                self.closest(query, 20.0, Precision::F64).map_or(NONE, |closest| closest.edge),
                self.cast(query, other).map_or(NONE, |cast| cast.edge),
                self.hit(query, 2.0).into(),
                (self.signed_distance(query) < 0.0).into(),
                self.locate_disc(query, 2.0) as u32,
                self.locate_rectangle(query, other) as u32,
            ]);
        }
        answers.push(self.stats().method as u32);
        answers.into_iter().map(u64::from).collect()
    }

    fn memory(&self) -> usize {
        self.memory()
    }
}

saving_tests!(Polygon);
