//! A scene against a plain list of its items, through random edits.

mod common;

use std::sync::Arc;

use common::distance::Square;
use common::oracle::{self, Rings};
use common::shapes::{self, fill_rule, tangle};
use common::{options, seeded};
use fastrand::Rng;
use polyloc::{
    Figure, FillRule, Hit, Item, ItemId, Location, Method, Options, Pick, Point, Polygon, Scene,
    Segments, Status, Transform,
};
use proptest::prelude::*;

/// Shears, flips, quarter turns and doublings, under which lattice points round nowhere.
fn transform(rng: &mut Rng, reach: i32) -> Transform {
    let [shear, first, second] =
        [rng.i32(-1..=1), [-2, 1, 1][rng.usize(..3)], [-1, 1, 4][rng.usize(..3)]].map(f64::from);
    let [x, y] = [(); 2].map(|()| rng.i32(-reach..=reach).into());
    match rng.bool() {
        true => Transform { xx: first, yx: 0.0, xy: shear, yy: second, x, y },
        false => Transform { xx: 0.0, yx: first, xy: second, yy: shear, x, y },
    }
}

fn apply(t: &Transform, p: Point) -> Point {
    Point::new(t.xx * p.x + t.xy * p.y + t.x, t.yx * p.x + t.yy * p.y + t.y)
}

struct Model {
    id: ItemId,
    item: Item,
    is_stroke: bool,
}

impl Model {
    fn meets(&self, rings: &Rings, low: Point, high: Point) -> bool {
        let all = rings.concat();
        let images = all
            .iter()
            .flat_map(|a| all.iter().map(|b| apply(&self.item.transform, Point::new(a.x, b.y))));
        let reaches = |test: &dyn Fn(Point) -> bool| images.clone().any(test);
        let width = self.item.half_width;
        reaches(&|p| p.x + width >= low.x)
            && reaches(&|p| p.x - width <= high.x)
            && reaches(&|p| p.y + width >= low.y)
            && reaches(&|p| p.y - width <= high.y)
    }

    fn is_hit(&self, rings: &Rings, rule: FillRule, query: Point, radius: f64) -> bool {
        let Transform { x, y, .. } = self.item.transform;
        if (x - query.x).abs().max((y - query.y).abs()) > 30.0 {
            return false;
        }
        let image: Rings = rings
            .iter()
            .map(|ring| ring.iter().map(|&p| apply(&self.item.transform, p)).collect())
            .collect();
        (!self.is_stroke && oracle::locate(&image, rule, query) != Location::Outside)
            || oracle::edges(&image).any(|(a, b)| {
                Square::to_segment(query, a, b).is_within(radius + self.item.half_width)
            })
    }
}

/// The models are in the order of insertion.
fn front_to_back(models: &[Model], mask: u32, passes: impl Fn(&Model) -> bool) -> Vec<Hit> {
    let mut found: Vec<_> =
        models.iter().filter(|model| model.item.layers & mask != 0 && passes(model)).collect();
    found.sort_by_key(|model| model.item.z);
    found.iter().rev().map(|model| Hit { item: model.id, user: model.item.user }).collect()
}

fn check_list(right: &[Hit], rng: &mut Rng, list: impl Fn(&mut [Hit]) -> usize) {
    let mut out = vec![Hit::default(); rng.usize(..=right.len())];
    assert_eq!(list(&mut out), right.len());
    assert_eq!(out, right[..out.len()]);
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn follows_every_edit(rings in tangle(4, 5), rule in fill_rule(), reach in 5..150, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut options = options(Method::Auto, rule);
        (options.index_closest, options.portable) = (rng.bool(), rng.bool());
        let polygon = shapes::polygon(&rings, &options).unwrap();
        let ends: Vec<_> = oracle::edges(&rings).flat_map(|(a, b)| [a, b]).collect();
        let stroke = Segments::new(&ends, None, &options).unwrap();
        let (scene, mut models) = (Scene::new(&options).unwrap(), Vec::<Model>::new());
        for step in 0..3000 {
            let chosen = rng.usize(..models.len().max(1));
            // It fills, drains and fills again.
            let inserts = if step / 1000 == 1 { 0 } else { 6 };
            match (rng.u32(..10), models.get_mut(chosen)) {
                (0, Some(model)) => {
                    model.item.transform = transform(rng, reach);
                    scene.move_item(model.id, &model.item.transform).unwrap();
                }
                (1, Some(model)) => {
                    model.item.transform.x += 0.25;
                    scene.move_item(model.id, &model.item.transform).unwrap();
                }
                (2, Some(model)) => {
                    (model.item.z, model.item.layers) = (rng.i32(-3..3), rng.u32(..4));
                    scene.reorder(model.id, model.item.z).unwrap();
                    scene.set_layers(model.id, model.item.layers).unwrap();
                }
                (kind, Some(_)) if kind + inserts < 10 => {
                    let id = models.remove(chosen).id;
                    scene.remove(id).unwrap();
                    assert_eq!(scene.reorder(id, 0).unwrap_err().status(), Status::InvalidArgument);
                }
                _ => {
                    let (z, half_width, is_stroke) = (rng.i32(-3..3), f64::from(rng.u32(..4) / 3), rng.u32(..4) == 0);
                    let item = Item { transform: transform(rng, reach), half_width, user: step, z, layers: rng.u32(1..4) };
                    let figure = if is_stroke { Figure::Stroke(&stroke) } else { Figure::Fill(&polygon) };
                    models.push(Model { id: scene.insert(figure, item).unwrap(), item, is_stroke });
                }
            }
            if step % 60 == 0 {
                assert_eq!(scene.count(), models.len());
                let query = Point::from([(); 2].map(|()| f64::from(rng.i32(-2 * reach..=2 * reach)) / 2.0));
                let pick = Pick { radius: [0.0, 0.0, 0.5, 5.0][rng.usize(..4)], mask: rng.u32(1..4) };
                let right = front_to_back(&models, pick.mask, |model| model.is_hit(&rings, rule, query, pick.radius));
                check_list(&right, rng, |out| scene.hits(query, pick, out));
                let mut batched = [Hit::default()];
                scene.topmost_batch(&[query], pick, &mut batched);
                assert_eq!(scene.topmost(query, pick), right.first().copied());
                assert_eq!(batched[0], right.first().copied().unwrap_or_default());
                let far = Point::new(query.x + 9.0, [query.y, f64::INFINITY][rng.usize(..2)]);
                let right = front_to_back(&models, pick.mask, |model| model.meets(&rings, query, far));
                check_list(&right, rng, |out| scene.in_rectangle(far, query, pick.mask, out));
            }
        }
    }

    #[test]
    fn the_tree_never_hides_what_the_rounded_point_hits(scale in -60..60, distortion in 0..11, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(Point::from);
        let polygon = Polygon::new(&square, None, &Options::default()).unwrap();
        let (size, (sin, cos)) = (10_f64.powi(scale), rng.f64().sin_cos());
        let thin = size * 0.1_f64.powi(distortion);
        let (xx, yx) = (size * cos, size * sin);
        let t = Transform { xx, yx, xy: xx - thin * sin, yy: yx + thin * cos, x: size * rng.f64(), y: 0.0 };
        let scene = Scene::new(&Options::default()).unwrap();
        scene.insert(&polygon, Item { transform: t, ..Item::default() }).unwrap();
        for corner in (0..400).map(|i| apply(&t, square[i % 4])) {
            let beyond = 1.0 + (rng.f64() - 0.5) * 0.1_f64.powi(rng.i32(4..17));
            let query = Point::new(corner.x * beyond, corner.y * beyond);
            let (x, y, determinant) = (query.x - t.x, query.y - t.y, t.xx * t.yy - t.xy * t.yx);
            let local = Point::new((t.yy * x - t.xy * y) / determinant, (t.xx * y - t.yx * x) / determinant);
            assert_eq!(scene.topmost(query, Pick::POINT).is_some(), polygon.contains(local));
        }
    }
}

#[test]
fn keeps_a_shape_alive_and_refuses_bad_edits() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
    let shape = Arc::new(Polygon::new(&corners, None, &Options::default()).unwrap());
    let (scene, watcher) = (Scene::new(&Options::default()).unwrap(), Arc::downgrade(&shape));
    let id = scene.insert(shape, Item::default()).unwrap();
    let one = Transform::IDENTITY;
    for bad in [
        Transform { yy: 0.0, ..one },
        Transform { xy: 1.0, yx: 1.0, ..one },
        Transform { x: f64::NAN, ..one },
        Transform { y: 1e300, ..one },
    ] {
        assert!(scene.move_item(id, &bad).is_err());
    }
    assert_eq!(scene.topmost(Point::new(2.0, 2.0), Pick::POINT).map(|hit| hit.item), Some(id));
    scene.remove(id).unwrap();
    assert!(watcher.upgrade().is_none());
}
