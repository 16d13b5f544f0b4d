//! Turns a rounded point of a triangle into a representable one that the surface really covers.
//!
//! A point on a border rounds to the outside half the time. One an ulp or two inwards nearly always
//! serves. In a sliver it may not, and the search widens by doubling until it comes to a corner.

use super::triangle::{NEXT, Triangle, distance, ground, lerp_on_ground};
use super::{Place, Surface};
use crate::geom::{Coordinates, Point, Point3, greater, lesser, sign_of};
use crate::index::edges::Precision;

impl Surface {
    /// A place near `point`. In doubles it is in the same triangle, and there always is one. In
    /// floats it may be in a neighbour, and there is one if the triangle's corners are floats.
    #[inline(always)]
    pub(super) fn snap(&self, triangle: u32, point: Point3, precision: Precision) -> Option<Place> {
        let mut place = self.place_in(triangle, precision.round(ground(point)));
        if place.is_none() {
            place = self.snap_inwards(triangle, ground(point), point.z, precision);
        }
        place
    }

    #[inline(never)]
    fn snap_inwards(&self, id: u32, at: Point, z: f64, precision: Precision) -> Option<Place> {
        let (triangle, point) = (self.load(id), Point3::new(at.x, at.y, z));
        let bounds = triangle.bounds();
        // The first stride is about an ulp, in the precision that the point must have.
        let mut stride = greater(bounds.magnitude() * f64::EPSILON, 5e-324);
        if precision == Precision::F32 {
            let ulp = greater(at.x.abs(), at.y.abs()) * f64::from(f32::EPSILON);
            stride = greater(greater(stride, ulp), 1.5e-45);
        }
        // Step along each axis on which the side that was overstepped faces inwards.
        let rounded = Some(precision.round(at)).filter(Point::is_finite).unwrap_or(at);
        let side = (0..2).find(|&side| triangle.side_of(side, rounded) < 0).unwrap_or(2);
        let (from, to) = (triangle.corner(side), triangle.corner(NEXT[side]));
        let inwards = [sign_of(from.y - to.y), sign_of(to.x - from.x)];
        self.place_in(id, precision.round(stepped(at, inwards, stride)))
            .or_else(|| self.snap_widely(id, &triangle, point, stride, precision))
    }

    /// Tries points all round `point`, twice as far off in each round.
    #[cold]
    #[inline(never)]
    fn snap_widely(
        &self,
        id: u32,
        triangle: &Triangle,
        point: Point3,
        mut stride: f64,
        precision: Precision,
    ) -> Option<Place> {
        let (at, centroid, bounds) = (ground(point), triangle.centroid(), triangle.bounds());
        let (size, to_centroid) = (distance(bounds.min, bounds.max), distance(at, centroid));
        let to_centroid = greater(to_centroid, 5e-324);
        // The first stride is at least 2^-52 of the triangle's size, so this reaches all of it.
        for _ in 0..56 {
            for attempt in 0..13 {
                let aim = match attempt {
                    // Near a sharp corner only the corner itself will do,
                    0..3 if distance(triangle.corner(attempt), at) > 2.0 * stride => continue,
                    0..3 => triangle.corner(attempt),
                    // or a point towards the middle.
                    3 => lerp_on_ground(at, centroid, lesser(stride, to_centroid) / to_centroid),
                    // Then come the point itself and its eight neighbours.
                    _ => {
                        let way = attempt as i32 - 4;
                        stepped(at, [(way + 1) % 3 - 1, (way / 3 + 1) % 3 - 1], stride)
                    }
                };
                let aim = precision.round(aim);
                let mut found = self.place_in(id, aim);
                // A sliver may hold no float at all, but a neighbour at about the same height does.
                if found.is_none() && attempt > 3 && precision == Precision::F32 {
                    self.find_floor(aim, point.z, 8.0 * stride, 8.0 * stride, &mut found);
                }
                if found.is_some() {
                    return found;
                }
            }
            if stride > size {
                break;
            }
            stride *= 2.0;
        }
        None
    }
}

fn stepped(at: Point, [x, y]: [i32; 2], stride: f64) -> Point {
    Point::new(at.x + f64::from(x) * stride, at.y + f64::from(y) * stride)
}
