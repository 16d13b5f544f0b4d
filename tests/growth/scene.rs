//! Scenes.

use super::*;

#[test]
fn scene_edits_and_picks_in_any_order() {
    let shape = shapes::polygon(&[hard::circle(5)], &Options::default()).unwrap();
    let (scene, n) = (Scene::new(&Options::default()).unwrap(), 10 * N);
    let at = |i: usize, row: f64| Transform { x: 3.0 * i as f64, y: row, ..Transform::IDENTITY };
    let insert =
        |i| scene.insert(&shape, Item { transform: at(i, 0.0), ..Item::default() }).unwrap();
    let (ids, mut steps): (Vec<_>, _) = count_steps(|| (0..n).map(insert).collect());
    steps +=
        count_steps(|| (0..n).for_each(|i| scene.move_item(ids[i], &at(n - i, 50.0)).unwrap())).1;
    steps += count_steps(|| {
        (1..=n).for_each(|i| {
            assert!(scene.topmost(Point::new(3.0 * i as f64, 50.0), Pick::POINT).is_some())
        })
    })
    .1;
    assert!(scene.memory() < 512 * n);
    steps += count_steps(|| ids.iter().for_each(|&id| scene.remove(id).unwrap())).1;
    assert!(steps < 4 * n as u64 * u64::from(n.ilog2()), "{steps}");
}
