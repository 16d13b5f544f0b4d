//! A scene against its model, through random edits.

use fastrand::Rng;
use polyloc::{Figure, Item, ItemId, Method, Options, Point, Scene, Status, Transform};
use proptest::prelude::*;

use crate::common::shapes::{fill_rule, tangle};
use crate::common::{options, seeded};
use crate::model::{Model, Shape, check_queries, exact_transform};

/// A scene that hides singular items, and its model in the order of insertion.
pub struct Editor<'a> {
    pub scene: Scene<Figure<'a>>,
    pub models: Vec<Model<'a>>,
    shapes: &'a [Shape],
    reach: i32,
}

/// How many kinds of edit there are. The last three are removal and the two insertions.
pub const KINDS: u32 = 12;

impl<'a> Editor<'a> {
    pub fn new(shapes: &'a [Shape], reach: i32, options: &Options) -> Self {
        let scene = Scene::new(&options.with_hide_singular(true)).unwrap();
        Self { scene, models: Vec::new(), shapes, reach }
    }

    pub fn check(&self, rng: &mut Rng) {
        check_queries(&self.scene, &self.models, self.reach, rng);
    }

    fn transform(&self, rng: &mut Rng) -> Transform {
        if rng.u32(..20) == 0 {
            Transform::scale(0.0, 1.0)
        } else {
            exact_transform(rng, self.reach)
        }
    }

    fn fresh(&self, rng: &mut Rng) -> Model<'a> {
        let (z, half_width) = (rng.i32(-3..3), f64::from(rng.u32(..4) / 3));
        let item = Item {
            transform: self.transform(rng),
            half_width,
            user: rng.u64(..),
            z,
            layers: rng.u32(1..4),
        };
        let shape = &self.shapes[rng.usize(..self.shapes.len())];
        Model { id: ItemId(0), item, shape, is_stroke: rng.u32(..4) == 0, clip: None }
    }

    /// Makes one edit. The model follows only once the scene has taken it.
    pub fn edit(&mut self, kind: u32, rng: &mut Rng) {
        let (chosen, fresh, scene) =
            (rng.usize(..self.models.len().max(1)), self.fresh(rng), &self.scene);
        let figure = fresh.shape.figure(fresh.is_stroke);
        let Some(mut model) = self.models.get(chosen).copied().filter(|_| kind < 10) else {
            return match kind {
                11 => self.insert_batch(rng),
                _ => self
                    .models
                    .push(Model { id: scene.insert(figure, fresh.item).unwrap(), ..fresh }),
            };
        };
        let (id, item) = (model.id, &mut model.item);
        match kind {
            0 | 1 => {
                let nudged = Transform { x: item.transform.x + 0.25, ..item.transform };
                item.transform = if kind == 0 { fresh.item.transform } else { nudged };
                scene.move_item(id, &item.transform)
            }
            2 => scene.reorder(id, fresh.item.z).map(|()| item.z = fresh.item.z),
            3 => {
                item.layers = rng.u32(..4);
                scene.set_layers(id, item.layers)
            }
            4 => {
                item.half_width = f64::from(rng.u32(..3)) / 2.0;
                scene.set_half_width(id, item.half_width)
            }
            5 => {
                (model.shape, model.is_stroke) = (fresh.shape, fresh.is_stroke);
                scene.set_shape(id, figure)
            }
            6 => {
                model.clip = rng.bool().then_some(fresh.shape);
                scene.set_clip(id, model.clip.map(|clip| clip.figure(false)))
            }
            7 | 8 => return self.move_batch(kind == 8 && rng.u32(..4) == 0, rng),
            _ => {
                scene.remove(id).unwrap();
                assert_eq!(scene.item(id), None);
                assert_eq!(scene.reorder(id, 0).unwrap_err().status(), Status::InvalidArgument);
                self.models.remove(chosen);
                return;
            }
        }
        .unwrap();
        self.models[chosen] = model;
    }

    /// One in four has a bad entry, and must change nothing.
    fn insert_batch(&mut self, rng: &mut Rng) {
        let count = if rng.u32(..30) == 0 { 70 } else { rng.usize(..4) };
        let mut fresh: Vec<_> = (0..count).map(|_| self.fresh(rng)).collect();
        let is_bad = count > 0 && rng.u32(..4) == 0;
        if is_bad {
            fresh[rng.usize(..count)].item.half_width = f64::NAN;
        }
        let figures: Vec<_> =
            fresh.iter().map(|model| model.shape.figure(model.is_stroke)).collect();
        let (items, mut ids): (Vec<_>, Vec<_>) =
            fresh.iter().map(|model| (model.item, model.id)).unzip();
        assert_eq!(self.scene.insert_batch(&figures, &items, &mut ids).is_err(), is_bad);
        if !is_bad {
            self.models.extend(fresh.into_iter().zip(ids).map(|(model, id)| Model { id, ..model }));
        }
    }

    /// The same for moves, which are all short or all long, and may name an item twice.
    fn move_batch(&mut self, is_large: bool, rng: &mut Rng) {
        let (count, is_short) =
            (if is_large { self.models.len() / 2 } else { rng.usize(..4) }, rng.bool());
        let chosen: Vec<_> = (0..count).map(|_| rng.usize(..self.models.len())).collect();
        let (mut ids, mut transforms) = (Vec::new(), Vec::new());
        for Model { id, item, .. } in chosen.iter().map(|&place| self.models[place]) {
            let step = Transform::translation(rng.i32(-1..=1).into(), 0.5);
            ids.push(id);
            transforms.push(if is_short {
                item.transform.then(&step)
            } else {
                self.transform(rng)
            });
        }
        let is_bad = count > 0 && rng.u32(..4) == 0;
        match rng.bool() {
            true if is_bad => ids[rng.usize(..count)].0 += 1 << 32,
            false if is_bad => transforms[rng.usize(..count)].y = f64::INFINITY,
            _ => {}
        }
        assert_eq!(self.scene.move_batch(&ids, &transforms).is_err(), is_bad);
        for (place, transform) in chosen.into_iter().zip(transforms).filter(|_| !is_bad) {
            self.models[place].item.transform = transform;
        }
    }
}

/// Large scenes are searched in stages. The more crowded ones have queries with too many candidates
/// to list, and then too many nodes to visit.
#[test]
fn large_scenes_agree_with_the_model_however_crowded() {
    let ring = [[0.0, 0.0], [4.0, 1.0], [1.0, 4.0]].map(Point::from).to_vec();
    let (shapes, rng) = ([Shape::new(vec![ring], &Options::default())], &mut Rng::with_seed(1));
    for (count, reach, checks) in [(2100, 150, 12), (400, 30, 40), (400, 10, 12), (900, 2, 4)] {
        let mut editor =
            Editor::new(&shapes, reach, &Options::default().with_portable(reach == 10));
        (0..count).for_each(|_| editor.edit(10, rng));
        (0..checks).for_each(|_| editor.check(rng));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn follows_every_edit(first in tangle(4, 4), second in tangle(3, 4), rule in fill_rule(), reach in 15..120, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let options = options(Method::Auto, rule).with_index_closest(rng.bool()).with_portable(rng.bool());
        let shapes = [first, second].map(|rings| Shape::new(rings, &options));
        let mut editor = Editor::new(&shapes, reach, &options);
        for step in 0..2700 {
            // It fills, drains and fills again.
            let kind = match rng.u32(..KINDS + 4) {
                10.. if step / 900 == 1 => 9,
                kind => kind.min(10 + kind % 2),
            };
            editor.edit(kind, rng);
            if step % 90 == 0 {
                editor.check(rng);
            }
        }
    }
}
