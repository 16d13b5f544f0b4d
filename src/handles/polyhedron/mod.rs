//! The polyhedron handle: membership in the convex hull of points in space, and its extreme points.

mod build;
mod corners;
mod planes;
mod skeleton;
mod solid;
mod support;
mod voxels;

use std::cmp::Ordering;

use crate::base::{
    Buf, FillRule, Groups, Method, Options, Random, Result, Sort, answer_each, budget,
};
use crate::geom::space::side_of_plane;
use crate::geom::{Coordinates, Location, Point, Point3, Shape, check_points, orient};
use crate::handles::hull::corners::{Corner, by_sorting};
use crate::handles::polygon::Polygon;
use planes::Frame;
use solid::Solid;
use support::{Spoke, Support};

/// The exact convex hull of points in space.
///
/// Queries are exact and allocate nothing. A NaN or infinite query is outside. The batch forms panic
/// if the two slices differ in length.
#[derive(Debug)]
pub struct Polyhedron {
    support: Support,
    body: Body,
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one to a handle")]
enum Body {
    Solid(Solid),
    /// A polygon, a segment, a point or nothing, and its view along an axis that does not flatten it.
    Flat {
        axis: usize,
        view: Polygon,
    },
}

/// A point and its index.
type Numbered = (Point3, u32);

impl Polyhedron {
    /// Builds the hull in expected O(n log n). The points may repeat, and lie in a plane or on a line.
    pub fn new(points: &[Point3], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto, Method::Scan])?;
        check_points(points)?;
        budget::within(options.max_bytes, || {
            let mut distinct: Buf<Numbered> = Buf::collect(points.iter().copied().zip(0..))?;
            distinct.quicksort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
            distinct.dedup_by(|a, b| a.0 == b.0);
            order_for_insertion(&mut distinct, &Frame::new(points));
            loop {
                if let Some(axis) = bring_volume_to_front(&mut distinct) {
                    return Self::flat(&distinct, axis, options);
                }
                let (points, indices) = unzip(distinct.iter().copied())?;
                let faces = build::faces(&points)?;
                let spokes = skeleton::spokes(&points, &indices, &faces)?;
                // Triangles that use a point inside a face or an edge are no good for ties, so
                // the hull is built again from its corners.
                let mut degrees = (0..).map(|point| spokes.of(point).len());
                distinct.retain(|_| degrees.next() >= Some(3));
                if distinct.len() == points.len() {
                    drop(distinct);
                    let body = Body::Solid(Solid::new(&points, &faces, options)?);
                    let support = Support::new(points, indices, spokes, options)?;
                    return Ok(Self { support, body });
                }
            }
        })
    }

    fn flat(distinct: &[Numbered], axis: usize, options: &Options) -> Result<Self> {
        let (view, ring) = outline(distinct.iter().map(|(point, _)| point.without(axis)))?;
        let (points, indices) = unzip(ring.iter().map(|&(_, place)| distinct[place as usize]))?;
        let (count, face_lowest) = (ring.len() as u32, indices.iter().copied().min().unwrap_or(0));
        let beside = (0..count).flat_map(|corner| {
            let ends = [corner + 1, corner + count - 1].into_iter().take(count as usize - 1);
            ends.map(move |end| (corner, Spoke { end: end % count, face_lowest }))
        });
        let spokes = Groups::new(ring.len(), beside)?;
        let support = Support::new(points, indices, spokes, options)?;
        Ok(Self { support, body: Body::Flat { axis, view } })
    }

    /// Where the point lies against the hull. A flat hull is all boundary. O(log n) at worst.
    #[inline(always)]
    pub fn locate(&self, query: Point3) -> Location {
        match &self.body {
            Body::Solid(solid) => solid.locate(&self.support.points, query),
            Body::Flat { axis, view } => self.locate_flat(*axis, view, query),
        }
    }

    #[inline(never)]
    fn locate_flat(&self, axis: usize, view: &Polygon, query: Point3) -> Location {
        let is_on = self.is_level(query) && view.contains(query.without(axis));
        if is_on { Location::Boundary } else { Location::Outside }
    }

    /// Whether the point is in the plane, on the line or at the point that a flat hull spans.
    fn is_level(&self, query: Point3) -> bool {
        match self.support.points[..] {
            _ if !query.is_finite() => false,
            [a, b, c, ..] => side_of_plane([a, b, c], query) == 0,
            [a, b] => axis_with_area([a, b, query]).is_none(),
            [a] => a == query,
            [] => false,
        }
    }

    /// The index of the corner with the greatest dot product; on a tie, or for a zero direction, the
    /// lowest index among the tied corners. [`crate::NONE`] if there is none or the direction is not
    /// finite. O(1) on a round hull, and expected O(√n log n) on any.
    #[inline(always)]
    pub fn extreme(&self, direction: Point3) -> u32 {
        self.support.extreme(direction)
    }

    /// [`Self::locate`] for each query.
    pub fn locate_batch(&self, queries: &[Point3], out: &mut [Location]) {
        match &self.body {
            Body::Solid(solid) => solid.locate_batch(&self.support.points, queries, out),
            Body::Flat { .. } => answer_each(queries, out, |query| self.locate(query)),
        }
    }

    /// [`Self::extreme`] for each direction.
    pub fn extreme_batch(&self, directions: &[Point3], out: &mut [u32]) {
        answer_each(directions, out, |direction| self.extreme(direction));
    }

    /// The bytes that the polyhedron holds, itself included.
    pub fn memory(&self) -> usize {
        let body = match &self.body {
            Body::Solid(solid) => solid.memory(),
            Body::Flat { view, .. } => view.memory() - size_of::<Polygon>(),
        };
        size_of::<Self>() + self.support.memory() + body
    }
}

/// Random rounds of doubling size, each along a Z curve, which keeps the expected cost and is kinder
/// to the cache (Amenta, Choi and Rote, "Incremental constructions con BRIO", 2003).
fn order_for_insertion(mut points: &mut [Numbered], frame: &Frame) {
    Random::default().shuffle(points);
    let spread = |value: f32| {
        let steps = [(16, 0x030000ff), (8, 0x0300f00f), (4, 0x030c30c3), (2, 0x09249249)];
        let place = ((value + 1.0) * 511.0) as u32;
        steps.into_iter().fold(place, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    while points.len() > 4096 {
        let round;
        (points, round) = points.split_at_mut(points.len() / 2);
        round.quicksort_by_key(|&(point, _)| {
            let [x, y, z] = frame.local(point).map(spread);
            x | y << 1 | z << 2
        });
    }
}

fn unzip(numbered: impl Iterator<Item = Numbered> + Clone) -> Result<(Buf<Point3>, Buf<u32>)> {
    Ok((
        Buf::collect(numbered.clone().map(|pair| pair.0))?,
        Buf::collect(numbered.map(|pair| pair.1))?,
    ))
}

/// The hull of points in the plane as a polygon, and its corners.
fn outline(points: impl Iterator<Item = Point>) -> Result<(Polygon, Buf<Corner>)> {
    let corners = by_sorting(points)?;
    let ring = Buf::collect(corners.iter().map(|corner| corner.0))?;
    let options = Options { method: Method::Convex, ..Options::default() };
    Ok((Polygon::from_shape(Shape::polygon(ring, None, FillRule::EvenOdd)?, &options)?, corners))
}

/// An axis along which the triangle has an area, unless its corners are on one line.
fn axis_with_area([a, b, c]: [Point3; 3]) -> Option<usize> {
    (0..3).find(|&axis| orient(a.without(axis), b.without(axis), c.without(axis)) != 0)
}

/// Makes the first four of the distinct points span a volume. If none do, gives an axis along which
/// they all look distinct.
fn bring_volume_to_front(points: &mut [Numbered]) -> Option<usize> {
    let [(a, _), (b, _), ..] = *points else { return Some(0) };
    let third = (2..points.len()).find_map(|at| Some((at, axis_with_area([a, b, points[at].0])?)));
    let Some((third, axis)) = third else {
        return (0..3).find(|&axis| a.without(axis) != b.without(axis));
    };
    points.swap(2, third);
    let base = [a, b, points[2].0];
    let Some(fourth) = (3..points.len()).find(|&at| side_of_plane(base, points[at].0) != 0) else {
        return Some(axis);
    };
    points.swap(3, fourth);
    None
}
