//! Small scenes whose answers are plain to see.

use std::sync::Arc;

use polyloc::Selection::{Enclosed, Touching};
use polyloc::{Figure, Item, ItemId, Options, Pick, Point, Scene, Status, Transform};

use crate::{line, listed, rectangle};

fn item(user: u64) -> Item {
    Item { user, ..Item::default() }
}

fn within(radius: f64) -> Pick {
    Pick { radius, ..Pick::POINT }
}

#[test]
fn a_translated_stroke_is_hit_at_its_exact_distance() {
    let (stroke, scene) = (line(0.0, -1.0, 2.0, -1.0), Scene::new(&Options::default()).unwrap());
    scene.insert(&stroke, Item { transform: Transform::translation(0.0, 1.0), ..item(1) }).unwrap();
    assert!(scene.topmost(Point::new(1.0, -0.1), within(0.1)).is_some());
    assert!(scene.topmost(Point::new(1.0, -0.1), within(0.1_f64.next_down())).is_none());
}

#[test]
fn a_marquee_goes_by_the_shape_and_not_its_box() {
    let (stroke, scene) = (line(0.0, 0.0, 100.0, 100.0), Scene::new(&Options::default()).unwrap());
    let id = scene.insert(&stroke, item(1)).unwrap();
    let (corner, opposite) = (Point::new(70.0, 10.0), Point::new(90.0, 30.0));
    assert_eq!(scene.in_rectangle(corner, opposite, 1, &mut []), 1);
    assert_eq!(scene.select_rectangle(corner, opposite, Touching, 1, &mut []), 0);
    scene.set_half_width(id, 29.0).unwrap();
    assert_eq!(scene.select_rectangle(corner, opposite, Touching, 1, &mut []), 1);
    let (low, high) = (Point::new(-29.0, f64::NEG_INFINITY), Point::new(f64::INFINITY, 129.0));
    assert_eq!(scene.select_rectangle(low, high, Enclosed, 1, &mut []), 1);
    let lower = Point::new(high.x, high.y.next_down());
    assert_eq!(scene.select_rectangle(low, lower, Enclosed, 1, &mut []), 0);
}

#[test]
fn the_nearest_item_need_not_be_in_front() {
    let lines = [0.0, 4.0].map(|y| line(0.0, y, 100.0, y));
    let scene = Scene::new(&Options::default()).unwrap();
    scene.insert(&lines[0], item(1)).unwrap();
    let front = scene.insert(&lines[1], item(2)).unwrap();
    let nearest = |y| scene.nearest(Point::new(50.0, y), within(5.0)).map(|(hit, d)| (hit.user, d));
    assert_eq!([1.0, 2.0, 9.5].map(nearest), [Some((1, 1.0)), Some((2, 2.0)), None]);
    scene.set_half_width(front, 2.5).unwrap();
    assert_eq!([1.0, 2.0, 9.5].map(nearest), [Some((2, 0.5)), Some((2, 0.0)), Some((2, 3.0))]);
}

#[test]
fn a_clip_lets_clicks_through() {
    let (square, window) = (rectangle(0.0, 0.0, 100.0, 100.0), rectangle(25.0, 25.0, 75.0, 75.0));
    let (stroke, huge) = (line(0.0, 0.0, 1.0, 1.0), rectangle(0.0, 0.0, 1e200, 1.0));
    let scene = Scene::new(&Options::default()).unwrap();
    scene.insert(Figure::Fill(&square), item(1)).unwrap();
    let front = scene.insert(Figure::Fill(&square), item(2)).unwrap();
    let user_at = |at| scene.topmost(Point::new(at, at), within(20.0)).map(|hit| hit.user);
    scene.set_clip(front, Some(Figure::Fill(&window))).unwrap();
    assert_eq!([10.0, 25.0].map(user_at), [Some(1), Some(2)]);
    let refusal = |clip| scene.set_clip(front, Some(clip)).unwrap_err().status();
    assert_eq!(refusal(Figure::Stroke(&stroke)), Status::InvalidArgument);
    assert_eq!(refusal(Figure::Fill(&huge)), Status::Limit);
    let enclosed = listed(|out| scene.select_polygon(&window, Enclosed, 1, out));
    assert!(enclosed.iter().map(|hit| hit.item).eq([front]));
    scene.set_clip(front, None).unwrap();
    assert_eq!(user_at(10.0), Some(2));
}

#[test]
fn an_item_scaled_to_nothing_takes_no_clicks_if_the_scene_allows_it() {
    let (square, centre) = (rectangle(-1.0, -1.0, 1.0, 1.0), Point::default());
    for hides in [false, true] {
        let scene = Scene::new(&Options::new().with_hide_singular(hides)).unwrap();
        let id = scene.insert(&square, item(1)).unwrap();
        assert_eq!(scene.move_item(id, &Transform::scale(0.0, 0.0)).is_ok(), hides);
        assert_eq!(scene.topmost(centre, within(f64::INFINITY)).is_none(), hides);
        assert!(scene.move_item(id, &Transform::scale(0.0, f64::NAN)).is_err());
        scene.move_item(id, &Transform::scale(0.5, 0.5)).unwrap();
        assert!(scene.topmost(centre, Pick::POINT).is_some());
    }
}

#[test]
fn a_batch_names_the_entry_at_fault() {
    let (square, scene) = (rectangle(0.0, 0.0, 1.0, 1.0), Scene::new(&Options::default()).unwrap());
    let items = [item(0), item(1), Item { half_width: -1.0, ..item(2) }];
    let error = scene.insert_batch(&[&square; 3], &items, &mut [ItemId(0); 3]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "entry 2 of the batch: half_width must be finite and not negative"
    );
    assert_eq!(scene.count(), 0);
}

#[test]
fn keeps_a_shape_alive_and_refuses_bad_edits() {
    let shape = Arc::new(rectangle(0.0, 0.0, 4.0, 4.0));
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
