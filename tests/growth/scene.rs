//! Scenes: the steps of each edit and query, and the bytes for each item.

use polyloc::hooks::count_steps;
use polyloc::{Item, ItemId, Method, Options, Pick, Point, Polygon, Scene, Selection, Transform};

use crate::N;

const ITEMS: usize = 10 * N;

/// A square of side 2 round the origin. Its scan takes a few steps at most.
fn square() -> Polygon {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Point::from);
    Polygon::new(&corners, None, &Options::new().with_method(Method::Scan)).unwrap()
}

fn at(column: usize, row: usize) -> Transform {
    Transform::translation(3.0 * column as f64, 3.0 * row as f64)
}

fn centre(transform: Transform) -> Point {
    Point::new(transform.x, transform.y)
}

/// Asserts the mean steps of `work` over the numbers below `count`.
fn assert_mean_steps(name: &str, most: u64, count: usize, work: impl FnMut(usize)) {
    let steps = count_steps(|| (0..count).for_each(work)).1;
    assert!(steps <= most * count as u64, "{name} takes {} steps", steps as f64 / count as f64);
}

/// The tree has four or five levels. A row is a hard case for a pick, since the Hilbert curve goes
/// back and forth along it, and several subtrees overlap at each level.
#[test]
fn scene_edits_and_picks_in_sorted_order() {
    let (shape, scene, mut ids) = (square(), Scene::new(&Options::default()).unwrap(), Vec::new());
    assert_mean_steps("an insertion", 10, ITEMS, |i| {
        ids.push(scene.insert(&shape, Item { transform: at(i, 0), ..Item::default() }).unwrap());
    });
    assert_mean_steps("a move", 14, ITEMS, |i| scene.move_item(ids[i], &at(ITEMS - i, 9)).unwrap());
    assert_mean_steps("a pick", 20, ITEMS, |i| {
        assert_eq!(scene.topmost(centre(at(ITEMS - i, 9)), Pick::POINT).unwrap().item, ids[i]);
    });
    assert!(scene.memory() < 520 * ITEMS, "{}", scene.memory() / ITEMS);
    assert_mean_steps("a removal", 6, ITEMS, |i| scene.remove(ids[i]).unwrap());
}

/// A batch of moves is linear, and leaves a good tree however far it shuffles the items.
#[test]
fn scene_batches_keep_the_tree_good() {
    let (shape, scene) = (square(), Scene::new(&Options::default()).unwrap());
    let mut places: Vec<_> = (0..ITEMS).map(|i| at(i % 150, i / 150)).collect();
    let items: Vec<_> =
        places.iter().map(|&transform| Item { transform, ..Item::default() }).collect();
    let mut ids = vec![ItemId::default(); ITEMS];
    let steps =
        count_steps(|| scene.insert_batch(&vec![&shape; ITEMS], &items, &mut ids).unwrap()).1;
    assert!(
        steps < ITEMS as u64 / 8 && scene.memory() < 290 * ITEMS,
        "{steps}, {}",
        scene.memory()
    );

    fastrand::Rng::with_seed(1).shuffle(&mut places);
    let steps = count_steps(|| scene.move_batch(&ids, &places).unwrap()).1;
    assert!(steps < ITEMS as u64 / 4, "{steps}");
    assert_mean_steps("a pick", 8, 500, |i| {
        assert_eq!(scene.topmost(centre(places[i]), Pick::POINT).unwrap().item, ids[i]);
    });
    // Each of these starts in the gap to the right of an item.
    let beside = |i: usize| Point::new(places[i].x + 1.25, places[i].y + 0.5);
    assert_mean_steps("the nearest", 60, 500, |i| {
        let found = scene.nearest(beside(i), Pick { radius: f64::INFINITY, mask: 1 });
        assert_eq!(found.unwrap().0.item, ids[i]);
    });
    assert_mean_steps("a long cast", 60, 500, |i| {
        let far = Point::new(beside(i).x - 1e4, beside(i).y + 1e3);
        assert_eq!(scene.cast(beside(i), far, 1).unwrap().0.item, ids[i]);
    });
    assert_mean_steps("a marquee", 200, 500, |i| {
        let count =
            scene.select_rectangle(centre(places[i]), beside(i), Selection::Touching, 1, &mut []);
        assert_eq!(count, 1);
    });
}

#[test]
fn scene_picks_skip_most_of_a_stack() {
    let (shape, scene) = (square(), Scene::new(&Options::default()).unwrap());
    for user in 0..ITEMS as u64 {
        scene.insert(&shape, Item { user, layers: 1 << (user % 8), ..Item::default() }).unwrap();
    }
    let last = ITEMS as u64 - 1;
    for (mask, right, most) in [(u32::MAX, Some(last), 20), (4, Some(last - 5), 30), (256, None, 1)]
    {
        assert_mean_steps("a pick", most, 1, |_| {
            let found = scene.topmost(Point::default(), Pick { radius: 0.0, mask });
            assert_eq!(found.map(|hit| hit.user), right);
        });
    }
}
