//! A scene as a plain list, whose answers come from the oracle.

use fastrand::Rng;
use polyloc::{
    Figure, FillRule, Hit, Item, ItemId, Location, Options, Pick, Point, Polygon, Scene, Segments,
    Transform,
};

use crate::common::distance::{Parameter, Square};
use crate::common::oracle::{self, Rings};
use crate::common::shapes;

/// Rings, which can be shown filled or stroked.
pub struct Shape {
    pub rings: Rings,
    rule: FillRule,
    polygon: Polygon,
    stroke: Segments,
}

impl Shape {
    pub fn new(rings: Rings, options: &Options) -> Self {
        let ends: Vec<_> = oracle::edges(&rings).flat_map(|(a, b)| [a, b]).collect();
        let polygon = shapes::polygon(&rings, options).unwrap();
        let stroke = Segments::new(&ends, None, options).unwrap();
        Self { rings, rule: options.fill_rule, polygon, stroke }
    }

    pub fn figure(&self, is_stroke: bool) -> Figure<'_> {
        if is_stroke { Figure::Stroke(&self.stroke) } else { Figure::Fill(&self.polygon) }
    }

    fn image(&self, transform: &Transform) -> Rings {
        self.rings.iter().map(|ring| ring.iter().map(|&p| transform.apply(p)).collect()).collect()
    }

    fn fills(&self, transform: &Transform, query: Point) -> bool {
        oracle::locate(&self.image(transform), self.rule, query) != Location::Outside
    }
}

/// Shears, flips, quarter turns and doublings, under which lattice points round nowhere.
pub fn exact_transform(rng: &mut Rng, reach: i32) -> Transform {
    let [shear, first, second] =
        [rng.i32(-1..=1), [-2, 1, 1][rng.usize(..3)], [-1, 1, 4][rng.usize(..3)]].map(f64::from);
    let [x, y] = [(); 2].map(|()| rng.i32(-reach..=reach).into());
    match rng.bool() {
        true => Transform { xx: first, yx: 0.0, xy: shear, yy: second, x, y },
        false => Transform { xx: 0.0, yx: first, xy: second, yy: shear, x, y },
    }
}

#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub id: ItemId,
    pub item: Item,
    pub shape: &'a Shape,
    pub is_stroke: bool,
    pub clip: Option<&'a Shape>,
}

impl Model<'_> {
    fn hit(&self) -> Hit {
        Hit { item: self.id, user: self.item.user }
    }

    fn is_shown_at(&self, point: Point) -> bool {
        self.clip.is_none_or(|clip| clip.fills(&self.item.transform, point))
    }

    /// Whether the box round the image of the shape's box, widened, meets a rectangle.
    fn meets(&self, low: Point, high: Point) -> bool {
        let all = self.shape.rings.concat();
        let images = all
            .iter()
            .flat_map(|a| all.iter().map(|b| self.item.transform.apply(Point::new(a.x, b.y))));
        let reaches = |test: &dyn Fn(Point) -> bool| images.clone().any(test);
        let width = self.item.half_width;
        reaches(&|p| p.x + width >= low.x)
            && reaches(&|p| p.x - width <= high.x)
            && reaches(&|p| p.y + width >= low.y)
            && reaches(&|p| p.y - width <= high.y)
    }

    /// A quick way to leave out most items: whether some vertex is on each side of the box.
    fn is_near(&self, [a, b]: [Point; 2], radius: f64) -> bool {
        let margin = radius + self.item.half_width;
        let any = |test: &dyn Fn(Point) -> bool| {
            self.shape.rings.iter().flatten().any(|&p| test(self.item.transform.apply(p)))
        };
        any(&|p| p.x + margin >= a.x.min(b.x))
            && any(&|p| p.x - margin <= a.x.max(b.x))
            && any(&|p| p.y + margin >= a.y.min(b.y))
            && any(&|p| p.y - margin <= a.y.max(b.y))
    }

    /// The squared distance to the shape, if the item is hit.
    fn square_within(&self, query: Point, radius: f64) -> Option<Square> {
        if !self.is_near([query; 2], radius) || !self.is_shown_at(query) {
            return None;
        }
        if !self.is_stroke && self.shape.fills(&self.item.transform, query) {
            return Some(Square::to_segment(query, query, query));
        }
        let image = self.shape.image(&self.item.transform);
        let least = oracle::edges(&image)
            .map(|(a, b)| Square::to_segment(query, a, b))
            .min_by(Square::compare);
        least.filter(|square| square.is_within(radius + self.item.half_width))
    }
}

/// The items that a mask sees, from front to back. The models are in the order of insertion.
fn visible<'a, 'b>(models: &'b [Model<'a>], mask: u32) -> Vec<&'b Model<'a>> {
    let is_regular = |t: &Transform| t.xx * t.yy != t.xy * t.yx;
    let is_seen =
        |model: &&Model| model.item.layers & mask != 0 && is_regular(&model.item.transform);
    let mut found: Vec<_> = models.iter().filter(is_seen).collect();
    found.sort_by_key(|model| model.item.z);
    found.reverse();
    found
}

fn check_list(right: &[Hit], rng: &mut Rng, list: impl Fn(&mut [Hit]) -> usize) {
    let mut out = vec![Hit::default(); rng.usize(..=right.len())];
    assert_eq!(list(&mut out), right.len());
    assert_eq!(out, right[..out.len()]);
}

/// Asks each kind of query once, somewhere within `reach` of the origin.
pub fn check_queries(scene: &Scene<Figure<'_>>, models: &[Model<'_>], reach: i32, rng: &mut Rng) {
    assert_eq!(scene.count(), models.len());
    assert!(models.iter().all(|model| scene.item(model.id) == Some(model.item)));
    let queries: Vec<_> = (0..rng.usize(1..40))
        .map(|_| Point::from([(); 2].map(|()| f64::from(rng.i32(-2 * reach..=2 * reach)) / 2.0)))
        .collect();
    let pick = Pick { radius: [0.0, 0.0, 0.5, 5.0][rng.usize(..4)], mask: rng.u32(1..4) };
    let (query, visible) = (queries[0], visible(models, pick.mask));

    let hit: Vec<_> = visible
        .iter()
        .filter_map(|&model| Some((model, model.square_within(query, pick.radius)?)))
        .collect();
    let right: Vec<_> = hit.iter().map(|(model, _)| model.hit()).collect();
    check_list(&right, rng, |out| scene.hits(query, pick, out));
    assert_eq!(scene.topmost(query, pick), right.first().copied());
    check_nearest(scene.nearest(query, pick), &hit, query);

    let far = Point::new(query.x + 9.0, [query.y, f64::INFINITY][rng.usize(..2)]);
    let right: Vec<_> =
        visible.iter().filter(|model| model.meets(query, far)).map(|model| model.hit()).collect();
    check_list(&right, rng, |out| scene.in_rectangle(far, query, pick.mask, out));

    let (x, y) = (f64::from(rng.i32(-1..=1)), f64::from(rng.i32(-2..=2)));
    let ends: Vec<_> =
        queries.iter().map(|from| Point::new(from.x + 8.0 * x, from.y + 4.0 * y)).collect();
    check_cast(scene, &visible, (query, ends[0]), pick.mask);

    let (mut fronts, mut nearest) =
        (vec![Hit::default(); queries.len()], vec![None; queries.len()]);
    let mut casts = vec![None; queries.len()];
    scene.topmost_batch(&queries, pick, &mut fronts);
    scene.nearest_batch(&queries, pick, &mut nearest);
    scene.cast_batch(&queries, &ends, pick.mask, &mut casts);
    for (place, &query) in queries.iter().enumerate().step_by(5) {
        let mut front = [Hit::default()];
        scene.hits(query, pick, &mut front);
        assert_eq!([fronts[place], scene.topmost(query, pick).unwrap_or_default()], [front[0]; 2]);
        assert_eq!(nearest[place], scene.nearest(query, pick));
        assert_eq!(casts[place], scene.cast(query, ends[place], pick.mask));
    }
}

/// `hit` has the items that are hit, from front to back, and their shapes' squared distances.
fn check_nearest(found: Option<(Hit, f64)>, hit: &[(&Model<'_>, Square)], query: Point) {
    assert_eq!(found.is_some(), !hit.is_empty());
    let Some((found, distance)) = found else { return };
    if let Some((front, _)) =
        hit.iter().find(|(model, square)| square.is_within(model.item.half_width))
    {
        return assert_eq!((found, distance), (front.hit(), 0.0));
    }
    // It is exactly the first among items of its own half-width, and no other is clearly nearer.
    let width = hit.iter().find(|(model, _)| model.hit() == found).unwrap().0.item.half_width;
    let alike = hit.iter().filter(|(model, _)| model.item.half_width == width);
    let (first, square) = alike.min_by(|a, b| a.1.compare(&b.1)).unwrap();
    assert_eq!(found, first.hit());
    square.assert_root(distance + width, query, query);
    assert!(
        hit.iter()
            .all(|(model, square)| !square.is_within(distance + model.item.half_width - 1e-9))
    );
}

fn check_cast(scene: &Scene<Figure<'_>>, visible: &[&Model<'_>], cast: (Point, Point), mask: u32) {
    let (mut edges, mut names) = (Vec::new(), Vec::new());
    for model in visible.iter().filter(|model| model.is_near(cast.into(), 0.0)) {
        for (number, (a, b)) in (0..).zip(oracle::edges(&model.shape.image(&model.item.transform)))
        {
            // Whether a clip holds the point is decided after rounding, in the scene's own way.
            let is_shown = |clip: &Shape| {
                let alone = Segments::new(&[a, b], None, &Options::default()).unwrap();
                let scene = Scene::new(&Options::default()).unwrap();
                scene
                    .insert(
                        clip.figure(false),
                        Item { transform: model.item.transform, ..Item::default() },
                    )
                    .unwrap();
                alone
                    .cast(cast.0, cast.1)
                    .is_some_and(|met| scene.topmost(met.point, Pick::POINT).is_some())
            };
            if model.clip.is_none_or(is_shown) {
                edges.push((a, b));
                names.push((model.hit(), number));
            }
        }
    }
    let found = scene.cast(cast.0, cast.1, mask).map(|(hit, met)| (hit, met.edge));
    assert_eq!(found, Parameter::of_first(cast, &edges).map(|(place, _)| names[place]));
}
