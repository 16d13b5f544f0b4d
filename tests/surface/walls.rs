//! The nearest wall, in buildings whose walls are known without the surface.

use polyloc::{NONE, Point, Stride};

use crate::{FAR, assert_found_again, each_case, slab, stand, surface_of};

const ACROSS: i32 = 10;

/// Two storeys of unit squares with some missing. Each row is cut into strips at random, so they meet
/// in T-junctions. Some buildings are turned and rounded to floats, and some have uneven strips.
#[test]
fn seams_and_other_floors_are_no_walls() {
    each_case(60, |rng, case| {
        let (is_turned, unevenness) = (case % 2 == 1, if case % 3 == 2 { 0.1 } else { 0.0 });
        let place = |[x, y, z]: [f64; 3]| match is_turned {
            true => [0.8 * x - 0.6 * y + 90.0, 0.6 * x + 0.8 * y, z].map(|at| f64::from(at as f32)),
            false => [x, y, z],
        };
        let (mut strips, mut holes) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (storey, y) in (0..2 * ACROSS).map(|row| (row / ACROSS, f64::from(row % ACROSS))) {
            let mut x = 0;
            while x < ACROSS {
                let end = (x + rng.i32(1..4)).min(ACROSS);
                let z = f64::from(3 * storey) + unevenness * rng.f64();
                match rng.u8(..10) {
                    0 => holes[storey as usize].push([x.into(), y, end.into(), y + 1.0]),
                    _ => strips.push(slab([x.into(), y], [end.into(), y + 1.0], z).map(place)),
                }
                x = end;
            }
        }
        let surface = surface_of(&strips);
        let stride = Stride { step: unevenness, gap: if is_turned { 1e-3 } else { 0.0 } };
        for _ in 0..30 {
            let (x, y, storey) = (10.0 * rng.f64(), 10.0 * rng.f64(), rng.usize(..2));
            let Some(agent) = surface.locate(place([x, y, 3.0 * storey as f64]).into(), 1.0, 1.0)
            else {
                continue;
            };
            let to_holes = holes[storey].iter().map(|&[left, bottom, right, top]: &[f64; 4]| {
                (x - x.clamp(left, right)).hypot(y - y.clamp(bottom, top))
            });
            let expected = to_holes.chain([x, y, 10.0 - x, 10.0 - y]).fold(FAR, f64::min);
            let wall = surface.nearest_wall(&agent, FAR, stride).unwrap();
            let tolerance = if is_turned { 2e-3 } else { 1e-9 };
            assert!(
                (wall.distance - expected).abs() < tolerance,
                "case {case}: {expected} from {x}, {y}: {wall:?}"
            );
            assert!(wall.edge / 4 == wall.face && (wall.point.z - agent.point.z).abs() < 1.0);
            assert_found_again(&surface, &wall);
            assert_eq!(surface.nearest_wall(&agent, wall.distance, stride), Some(wall));
            assert_eq!(surface.nearest_wall(&agent, 0.99 * wall.distance, stride), None);
        }
    });
}

/// Near the middle of a round room, hundreds of walls are about as near as each other.
#[test]
fn finds_the_nearest_of_many_walls_at_any_scale() {
    each_case(9, |rng, case| {
        let scale = [1.0, 1e200, 1e-200][case as usize % 3];
        let corner = |step: u32| (f64::from(step) * std::f64::consts::TAU / 300.0).sin_cos();
        let ring: Vec<_> = (0..300).map(corner).map(|(y, x)| [x * scale, y * scale, 0.0]).collect();
        let (room, x, y) = (surface_of(&[ring]), 0.1 * rng.f64(), 0.1 * rng.f64());
        let to_wall = |edge: u32| {
            let ((b, a), (d, c)) = (corner(edge), corner(edge + 1));
            ((c - a) * (y - b) - (d - b) * (x - a)) / (c - a).hypot(d - b)
        };
        let expected = (0..300).min_by(|&a, &b| to_wall(a).total_cmp(&to_wall(b))).unwrap();
        let agent = stand(&room, [x * scale, y * scale, 0.0]);
        let wall = room.nearest_wall(&agent, FAR, Stride::default()).unwrap();
        assert_eq!(wall.edge, expected);
        assert!((wall.distance / scale - to_wall(expected)).abs() < 1e-12);
    });
}

#[test]
fn the_side_of_a_ramp_is_a_wall_from_where_it_is_a_step_high() {
    let ramp = [[0.0, 0.0, 0.0], [10.0, 0.0, 5.0], [10.0, 4.0, 5.0], [0.0, 4.0, 0.0]];
    let level = surface_of(&[slab([-20.0, -20.0], [20.0, 20.0], 0.0), ramp]);
    let (stride, agent) = (Stride { step: 1.0, gap: 0.0 }, stand(&level, [1.0, 1.0, 0.5]));
    let wall = level.nearest_wall(&agent, FAR, stride).unwrap();
    assert!((wall.point.x - 2.0).abs() < 1e-9 && wall.point.y == 0.0 && wall.edge == 4, "{wall:?}");
    assert_eq!(level.walk(&agent, Point::new(1.9, -1.0), stride).unwrap().edge, NONE);
    // An agent on the ground walks under the ramp.
    let below = level.nearest_wall(&stand(&level, [1.0, -1.0, 0.0]), FAR, stride).unwrap();
    assert_eq!((below.distance, below.face), (19.0, 0));
}
