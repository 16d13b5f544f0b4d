//! Turns a rounded point of a triangle into a representable one that the surface really covers.
//!
//! A point on a border rounds to the outside half the time. One an ulp or two inwards nearly always
//! serves. In a sliver it may not, and the search widens by doubling until it comes to a corner.

use super::triangle::{NEXT, distance, ground, lerp};
use super::{Place, Surface};
use crate::geom::{Coordinates, Point, Point3, greater, lesser, sign_of};
use crate::index::edges::Precision;

impl Surface {
    /// A place near `point`. In doubles it is in the same triangle, and there always is one. In
    /// floats it may be in a neighbour, and there is one if the triangle's corners are floats.
    #[inline]
    pub(super) fn snap(&self, triangle: u32, point: Point3, precision: Precision) -> Option<Place> {
        self.place_rounded(triangle, ground(point), precision)
            .or_else(|| self.snap_inwards(triangle, point, precision))
    }

    #[inline(never)]
    fn place_rounded(&self, triangle: u32, at: Point, precision: Precision) -> Option<Place> {
        let at = precision.round(at);
        if at.is_finite() { self.place_in(triangle, at) } else { None }
    }

    #[inline(never)]
    fn snap_inwards(&self, id: u32, point: Point3, precision: Precision) -> Option<Place> {
        let (triangle, at) = (self.triangle(id), ground(point));
        let attempt = |at: Point| self.place_rounded(id, at, precision);
        let bounds = triangle.bounds();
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
        let stepped = |[x, y]: [i32; 2], stride: f64| {
            Point::new(at.x + f64::from(x) * stride, at.y + f64::from(y) * stride)
        };
        if let found @ Some(_) = attempt(stepped(inwards, stride)) {
            return found;
        }

        let (centroid, size) = (triangle.centroid(), distance(bounds.min, bounds.max));
        let to_centroid = greater(distance(at, centroid), 5e-324);
        let corners = [0, 1, 2].map(|corner| triangle.corner(corner));
        // The first stride is at least 2^-52 of the triangle's size, so this reaches all of it.
        for _ in 0..56 {
            // Near a sharp corner only the corner itself will do, or a point towards the middle.
            let share = lesser(stride, to_centroid) / to_centroid;
            let mut near = corners.iter().filter(|&&corner| distance(corner, at) <= 2.0 * stride);
            let found = (near.find_map(|&corner| attempt(corner))).or_else(|| {
                attempt(Point::new(lerp(at.x, centroid.x, share), lerp(at.y, centroid.y, share)))
            });
            // A sliver may hold no float at all, but a neighbour at about the same height does.
            let found = found.or_else(|| {
                (0..9)
                    .map(|way| stepped([(way + 1) % 3 - 1, (way / 3 + 1) % 3 - 1], stride))
                    .find_map(|at| {
                        attempt(at)
                            .or_else(|| self.float_nearby(at, point.z, 8.0 * stride, precision))
                    })
            });
            if found.is_some() || stride > size {
                return found;
            }
            stride *= 2.0;
        }
        None
    }

    fn float_nearby(&self, at: Point, z: f64, reach: f64, precision: Precision) -> Option<Place> {
        let at = Some(precision.round(at)).filter(|_| precision == Precision::F32)?;
        self.find_floor_once(Point3::new(at.x, at.y, z), reach)
    }

    /// One copy of the search for a floor, for all the queries that only begin or end with it.
    #[inline(never)]
    pub(super) fn find_floor_once(&self, point: Point3, reach: f64) -> Option<Place> {
        self.find_floor(point, reach, reach)
    }
}
