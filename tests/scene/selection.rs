//! Marquees and lassos, against samples that miss nothing and against the oracle.

use fastrand::Rng;
use polyloc::Selection::{Enclosed, Touching};
use polyloc::{
    Figure, FillRule, Item, Location, Method, Options, Point, Scene, Segments, Transform,
};

use crate::common::distance::{Parameter, Square};
use crate::common::options;
use crate::common::oracle::{self, Ring, Rings};
use crate::common::shapes::polygon;

/// A ring on the whole numbers from 0 to 4 whose edges are upright, level or diagonal.
fn octilinear_ring(rng: &mut Rng) -> Ring {
    let corners: Vec<_> = (0..rng.usize(1..5)).map(|_| [rng.i32(0..5), rng.i32(0..5)]).collect();
    let mut ring = Vec::new();
    for (&[x, y], &[to_x, to_y]) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let run = (to_x - x).abs().min((to_y - y).abs());
        let diagonal = [x + run * (to_x - x).signum(), y + run * (to_y - y).signum()];
        ring.extend([[x, y], [diagonal, [to_x, y], [x, to_y]][rng.usize(..3)]]);
    }
    ring.into_iter().map(|corner| corner.map(f64::from).into()).collect()
}

fn octilinear(rng: &mut Rng) -> Rings {
    (0..rng.usize(1..3)).map(|_| octilinear_ring(rng)).collect()
}

fn box_ring(low: Point, high: Point) -> Ring {
    vec![low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
}

/// Such rings cut the plane into pieces that each hold a point of the lattice of quarters, and a
/// margin of a half that enters a piece holds one of the lattice of sixteenths. So picks at those
/// points, which other tests hold to the oracle, give the right answer.
#[test]
fn agrees_with_picks_at_every_point_that_matters() {
    let (rng, mut outcomes) = (&mut Rng::with_seed(1), [0; 3]);
    for case in 0..1500 {
        let rule = [FillRule::EvenOdd, FillRule::NonZero][rng.usize(..2)];
        let options = options(Method::Auto, rule).with_index_closest(rng.bool());
        let [shape, clip, lasso] = [(); 3].map(|()| octilinear(rng));
        let [low, high] = [0..3, 1..6]
            .map(|span| Point::from([(); 2].map(|()| f64::from(rng.i32(span.clone())))));
        let is_marquee = rng.bool();
        let lasso = match rng.u32(..8) {
            _ if is_marquee => vec![box_ring(low, high)],
            0 => shape.clone(),
            1..4 => [lasso, vec![box_ring(Point::new(-1.0, 0.0), Point::new(5.0, 5.0))]].concat(),
            _ => lasso,
        };
        let ends: Vec<_> = oracle::edges(&shape).skip(1).flat_map(|(a, b)| [a, b]).collect();
        let stroke = Segments::new(&ends, None, &options).unwrap();
        let [fill, clip_polygon, region] =
            [&shape, &clip, &lasso].map(|rings| polygon(rings, &options).unwrap());
        let transforms = [[1, 0, 0, 1, 0, 0], [0, 1, -1, 0, 4, 0], [-1, 0, 0, 1, 4, 1]];
        let transform = Transform::from(transforms[rng.usize(..3)].map(f64::from));
        let half_width = if case % 10 == 0 { 0.5 } else { 0.0 };
        let (scene, is_stroke, is_clipped) =
            (Scene::new(&options).unwrap(), rng.u32(..3) == 0, rng.bool());
        let figure = if is_stroke { Figure::Stroke(&stroke) } else { Figure::Fill(&fill) };
        let id = scene.insert(figure, Item { transform, half_width, ..Item::default() }).unwrap();
        scene.set_clip(id, is_clipped.then_some(Figure::Fill(&clip_polygon))).unwrap();

        let (fineness, mut seen) = (if half_width > 0.0 { 16 } else { 4 }, [false; 2]);
        let axis =
            || (-fineness / 2..=9 * fineness / 2).map(|step| f64::from(step) / f64::from(fineness));
        for own in axis().flat_map(|x| axis().map(move |y| Point::new(x, y))) {
            let is_inside = region.contains(transform.apply(own));
            seen[usize::from(is_inside)] = seen[usize::from(is_inside)]
                || ((!is_clipped || clip_polygon.contains(own))
                    && if is_stroke {
                        stroke.hit(own, half_width)
                    } else {
                        fill.hit(own, half_width)
                    });
        }
        let right = [seen[1], seen[1] && !seen[0]].map(usize::from);
        let found = [Touching, Enclosed].map(|mode| match is_marquee {
            true => scene.select_rectangle(high, low, mode, 1, &mut []),
            false => scene.select_polygon(&region, mode, 1, &mut []),
        });
        assert_eq!(
            found, right,
            "case {case}: {shape:?}, clipped {is_clipped} to {clip:?}, in {lasso:?}"
        );
        outcomes[right[0] + right[1]] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 150), "{outcomes:?}");
}

/// Each marquee has a side through a vertex or an ulp from it, or is one point of an edge, rounded.
#[test]
fn is_exact_under_any_rotation() {
    let (rng, options) = (&mut Rng::with_seed(2), Options::default());
    for case in 0..600 {
        let shape =
            vec![(0..rng.usize(1..6)).map(|_| Point::new(rng.f64(), rng.f64())).collect::<Ring>()];
        let transform = Transform::rotation(7.0 * rng.f64())
            .then(&Transform::translation(1e3 * rng.f64(), 0.1));
        let image = vec![shape[0].iter().map(|&corner| transform.apply(corner)).collect::<Ring>()];
        let (a, b) = oracle::edges(&image).next().unwrap();
        let nudge = [f64::next_down, |same| same, f64::next_up][rng.usize(..3)];
        let middle = Point::new(nudge(a.x.midpoint(b.x)), a.y.midpoint(b.y));
        let (low, high) = match case % 3 {
            0 => (Point::new(nudge(a.x), a.y - 2.0), Point::new(a.x + 2.0, a.y + 2.0 * rng.f64())),
            1 => (middle, middle),
            _ => (middle, Point::new(middle.x + rng.f64(), middle.y + rng.f64())),
        };
        let half_width = [0.0, 0.0, 1e-14, 0.1][rng.usize(..4)];
        let (region, fill) = (vec![box_ring(low, high)], polygon(&shape, &options).unwrap());
        let scene = Scene::new(&options).unwrap();
        scene.insert(&fill, Item { transform, half_width, ..Item::default() }).unwrap();

        let is_in = |rings: &Rings, point| {
            oracle::locate(rings, FillRule::EvenOdd, point) != Location::Outside
        };
        let is_near = |rings: &Rings, point| {
            is_in(rings, point)
                || oracle::edges(rings)
                    .any(|(a, b)| Square::to_segment(point, a, b).is_within(half_width))
        };
        let sides: Vec<_> = oracle::edges(&region).collect();
        let touches = image[0].iter().any(|&corner| is_near(&region, corner))
            || region[0].iter().any(|&corner| is_near(&image, corner))
            || oracle::edges(&image).any(|edge| Parameter::of_first(edge, &sides).is_some());
        let margin =
            Square::to_segment(Point::new(half_width, 0.0), Point::default(), Point::default());
        let is_enclosed = image[0].iter().all(|&corner| {
            is_in(&region, corner)
                && sides
                    .iter()
                    .all(|&(a, b)| Square::to_segment(corner, a, b).compare(&margin).is_ge())
        });
        let lasso = polygon(&region, &options).unwrap();
        for (mode, right) in [(Touching, touches), (Enclosed, is_enclosed)] {
            let found = [
                scene.select_rectangle(low, high, mode, 1, &mut []),
                scene.select_polygon(&lasso, mode, 1, &mut []),
            ];
            assert_eq!(
                found,
                [usize::from(right); 2],
                "case {case}, {mode:?}: {image:?} in {region:?}"
            );
        }
    }
}
