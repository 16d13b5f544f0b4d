//! Closest points and nearest segments of one ring, and a scene of it under a run of edits.

use std::ptr::{null, null_mut};

use polyloc::ffi::error::POLYLOC_OK;
use polyloc::ffi::options::*;
use polyloc::ffi::{closest::*, polygon::*, scene::*, segments::*};
use polyloc::{FillRule, Location, NONE, Point};

use super::calls::{Handle, options, view};
use super::input::{Input, queries_among};
use crate::common::distance::{Parameter, Square};
use crate::common::oracle::{self, Ring};

/// The corners of the ring that a scene shows.
const CORNERS: usize = 5;

fn contains(ring: &Ring, query: Point) -> bool {
    oracle::locate(std::slice::from_ref(ring), FillRule::EvenOdd, query) != Location::Outside
}

fn polygon(ring: &Ring, flags: u32) -> Handle<polyloc_polygon> {
    // SAFETY: the view is of a live array.
    let made = Handle::new(polyloc_polygon_free, |out, error| unsafe {
        polyloc_polygon_create(&view(ring), null(), &options(POLYLOC_AUTO, 0, flags), out, error)
    });
    made.expect("any finite ring will do")
}

pub fn check(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    if input.below(4) == 0 { edits(input) } else { distances(input) }
}

fn distances(input: &mut Input<'_>) {
    let radius = input.below(6) as f64 * input.scale;
    let asked = input.points(4);
    let ring = input.points(40);
    let queries = [asked, queries_among(&ring, 10)].concat();
    let ends: Vec<Point> =
        oracle::edges(std::slice::from_ref(&ring)).flat_map(<[Point; 2]>::from).collect();
    let nearest_edge = |&query: &Point| {
        let squares = ends.chunks(2).map(|ends| Square::to_segment(query, ends[0], ends[1]));
        (0..).zip(squares).min_by(|a: &(u32, Square), b| a.1.compare(&b.1))
    };
    let nearest: Vec<_> = queries.iter().map(nearest_edge).collect();
    let edges: Vec<_> =
        nearest.iter().map(|edge| edge.as_ref().map_or(NONE, |edge| edge.0)).collect();
    for (method, flags) in [(POLYLOC_AUTO, POLYLOC_FLAG_INDEX_CLOSEST), (POLYLOC_SCAN, 0)] {
        // SAFETY: the view is of a live array.
        let segments = Handle::new(polyloc_segments_free, |out, error| unsafe {
            polyloc_segments_create(&view(&ends), null(), &options(method, 0, 0), out, error)
        });
        let segments = segments.expect("any finite segments will do");
        segments.check(&queries, &edges, polyloc_segments_nearest, polyloc_segments_nearest_batch);
        let polygon = polygon(&ring, flags);
        for (&query, nearest) in queries.iter().zip(&nearest) {
            let is_near = nearest.as_ref().is_some_and(|edge| edge.1.is_within(radius));
            let (Point { x, y }, is_hit) = (query, is_near || contains(&ring, query));
            // SAFETY: the handles are live, and zeros are a valid result.
            unsafe {
                let mut found: polyloc_closest = std::mem::zeroed();
                assert_eq!(polyloc_segments_hit(segments.raw, x, y, radius), is_near);
                assert_eq!(polyloc_polygon_hit(polygon.raw, x, y, radius), is_hit);
                assert_eq!(
                    polyloc_polygon_closest(polygon.raw, x, y, radius, 0, &mut found),
                    is_hit
                );
                assert!(!is_hit || contains(&ring, Point::new(found.x, found.y)));
            }
        }
    }
}

/// Quarter turns and whole shifts of a small lattice round nothing, so the oracle's answer is the one.
fn edits(input: &mut Input<'_>) {
    let whole = |input: &mut Input<'_>, reach| {
        Point::new(input.below(reach) as f64, input.below(reach) as f64)
    };
    let ring: Ring = (0..CORNERS).map(|_| whole(input, 8)).collect();
    let shape = polygon(&ring, 0);
    // SAFETY: NULL options are the defaults.
    let scene = Handle::new(polyloc_scene_free, |out, error| unsafe {
        polyloc_scene_create(null(), out, error)
    });
    let scene = scene.expect("an empty scene is small");
    // In the order of insertion: the id, the z and the ring's image.
    let mut items: Vec<(u64, i32, Ring)> = Vec::new();
    while !input.is_empty() {
        let (choice, Point { x, y }) = (input.below(256), whole(input, 24));
        let (xx, yx) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -2.0)][choice / 8 % 4];
        let (transform, z) =
            (polyloc_transform { xx, yx, xy: -yx, yy: xx, x, y }, choice as i32 / 32 - 4);
        let image =
            ring.iter().map(|p| Point::new(xx * p.x - yx * p.y + x, yx * p.x + xx * p.y + y));
        let at = choice * (x + y) as usize % items.len().max(1);
        // SAFETY: the handles are live, and zeros are a valid hit.
        unsafe {
            let status = match (choice % 8, items.get_mut(at)) {
                (0, Some(_)) => polyloc_scene_remove(scene.raw, items.remove(at).0, null_mut()),
                (1, Some(item)) => {
                    item.1 = z;
                    polyloc_scene_reorder(scene.raw, item.0, z, null_mut())
                }
                (2, Some(item)) => {
                    item.2 = image.collect();
                    polyloc_scene_move(scene.raw, item.0, &transform, null_mut())
                }
                (3, Some(item)) => {
                    item.2 = image.collect();
                    let first = polyloc_transform { x: -x, ..transform };
                    let (ids, moves) = ([item.0; 2], [first, transform]);
                    polyloc_scene_move_batch(scene.raw, ids.as_ptr(), moves.as_ptr(), 2, null_mut())
                }
                _ => {
                    let (item, mut id) =
                        (polyloc_item { transform, half_width: 0.0, user: 0, z, layers: 1 }, 0);
                    let status =
                        polyloc_scene_insert(scene.raw, shape.raw, &item, &mut id, null_mut());
                    items.push((id, z, image.collect()));
                    status
                }
            };
            assert_eq!(status, POLYLOC_OK);
            let hit: Vec<_> =
                items.iter().filter(|item| contains(&item.2, Point::new(y, x))).collect();
            let mut top: polyloc_hit = std::mem::zeroed();
            polyloc_scene_topmost(scene.raw, y, x, 0.0, 1, &mut top);
            assert_eq!(top.item, hit.iter().max_by_key(|item| item.1).map_or(0, |item| item.0));
            assert_eq!(polyloc_scene_hits(scene.raw, y, x, 0.0, 1, null_mut(), 0), hit.len());
        }
        if choice % 16 == 7 {
            check_regions(&scene, &items, Point::new(y, x), whole(input, 24));
        }
    }
}

/// The nearest item to one point, a cast from it to another, and a marquee between the two.
fn check_regions(scene: &Handle<polyloc_scene>, items: &[(u64, i32, Ring)], a: Point, b: Point) {
    let mut front_first: Vec<_> = items.iter().rev().collect();
    front_first.sort_by_key(|item| -item.1);
    let edges_of = |ring: &Ring| oracle::edges(std::slice::from_ref(ring)).collect::<Vec<_>>();
    let square = |ring: &Ring| {
        let edges = if contains(ring, a) { vec![(a, a)] } else { edges_of(ring) };
        edges.into_iter().map(|(from, to)| Square::to_segment(a, from, to)).min_by(Square::compare)
    };
    let nearest = front_first.iter().filter_map(|item| Some((item.0, square(&item.2)?)));
    let nearest = nearest.min_by(|s, t| s.1.compare(&t.1)).map_or(0, |item| item.0);
    let all_edges: Vec<_> = front_first.iter().flat_map(|item| edges_of(&item.2)).collect();
    let met = Parameter::of_first((a, b), &all_edges)
        .map_or(0, |(edge, _)| front_first[edge / CORNERS].0);
    let marquee = vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)];
    let corners_in =
        |ring: &Ring| ring.iter().filter(|&&corner| contains(&marquee, corner)).count();
    let touches = |ring: &Ring| {
        let is_crossed = |side| Parameter::of_first(side, &edges_of(ring)).is_some();
        corners_in(ring) > 0 || contains(ring, a) || edges_of(&marquee).into_iter().any(is_crossed)
    };
    let touching = items.iter().filter(|item| touches(&item.2)).count();
    let enclosed = items.iter().filter(|item| corners_in(&item.2) == CORNERS).count();
    let lasso = polygon(&marquee, 0);
    // SAFETY: the handles are live, and zeros are a valid hit.
    unsafe {
        let mut hit: polyloc_hit = std::mem::zeroed();
        polyloc_scene_nearest(scene.raw, a.x, a.y, f64::INFINITY, 1, &mut hit, null_mut());
        assert_eq!(hit.item, nearest);
        polyloc_scene_cast(scene.raw, a.x, a.y, b.x, b.y, 1, &mut hit, null_mut());
        assert_eq!(hit.item, met);
        for (mode, right) in
            [(POLYLOC_SELECT_TOUCHING, touching), (POLYLOC_SELECT_ENCLOSED, enclosed)]
        {
            let found = polyloc_scene_select_rectangle(
                scene.raw,
                a.x,
                a.y,
                b.x,
                b.y,
                mode,
                1,
                null_mut(),
                0,
            );
            assert_eq!(found, right);
            assert_eq!(
                polyloc_scene_select_polygon(scene.raw, lasso.raw, mode, 1, null_mut(), 0),
                right
            );
        }
    }
}
