//! The rounded arithmetic that settles nearly all of the hull builder's questions.
//!
//! An affine map that keeps handedness changes no point's side of any plane. So the points are
//! mapped into the cube from -1 to 1, where nothing overflows and one error bound serves all inputs.
//! Each mapped coordinate is off by at most 3ε, where ε is `f64::EPSILON`.

use std::array::from_fn;

use super::planes::Frame;
use crate::base::{Buf, NoRoom};
use crate::geom::space::{Estimate, cross, dot, minus, normal_sign, side_of_plane};
use crate::geom::{Point3, greater};

/// A [`Filter::height`] of up to this magnitude may have the wrong sign.
pub(super) const DOUBT: f64 = 1.0;

/// A triangle's plane, scaled so that its error bound is [`DOUBT`].
#[derive(Clone, Copy)]
pub(super) struct Filter {
    normal: [f64; 3],
    offset: f64,
}

impl Filter {
    /// A height is the determinant of two edges and an offset. Let L add up the magnitudes of the
    /// edges' components. Errors of 7ε in all the components move it by at most 42εL + 1e-28, and
    /// rounding moves it by at most 48εL.
    #[inline(always)]
    pub fn new(a: [f64; 3], b: [f64; 3], c: [f64; 3]) -> Self {
        let (u, v) = (Estimate::of(minus(b, a)), Estimate::of(minus(c, a)));
        let length = dot(u.size, [1.0; 3]) + dot(v.size, [1.0; 3]);
        let scale = DOUBT / (128.0 * f64::EPSILON * length + 1e-27);
        let normal = u.cross(v).value;
        Self { normal: from_fn(|axis| normal[axis] * scale), offset: dot(normal, a) * scale }
    }

    /// Positive on the side from which the triangle is anticlockwise.
    #[inline(always)]
    pub fn height(&self, [x, y, z]: [f64; 3]) -> f64 {
        (self.normal[0] * x + self.normal[1] * y) + (self.normal[2] * z - self.offset)
    }
}

/// The mapped points. If their box is out of range they are all zero, and leave everything in doubt.
#[inline(never)]
pub(super) fn coordinates(points: &[Point3]) -> Result<Buf<[f64; 3]>, NoRoom> {
    let frame = Frame::new(points);
    if !frame.is_in_range() {
        return Buf::filled([0.0; 3], points.len());
    }
    frame.map_all(points)
}

/// The number of the first place with the greatest measure.
fn first_greatest(places: &[[f64; 3]], measure: impl Fn([f64; 3]) -> f64) -> usize {
    let mut best = (0, f64::MIN);
    for (index, &place) in places.iter().enumerate() {
        if measure(place) > best.1 {
            best = (index, measure(place));
        }
    }
    best.0
}

/// Four points that span a volume, each the first of its copies, and the last behind the triangle of
/// the others. If there are none, gives an axis along which distinct points look distinct.
#[inline(never)]
pub(super) fn large_tetrahedron(points: &[Point3], places: &[[f64; 3]]) -> Result<[u32; 4], usize> {
    if points.is_empty() {
        return Err(0);
    }
    // Each vertex is guessed to be as far as possible from the span of those before it. If an exact
    // test shows that the guess lies in that span, the first point that does not is taken.
    let choose = |guess: usize, is_apart: &dyn Fn(Point3) -> bool| {
        [guess].into_iter().chain(0..points.len()).find(|&index| is_apart(points[index]))
    };
    let square = |vector: [f64; 3]| dot(vector, vector);
    // The first is the furthest from the centre of the box, and the second from the first.
    let a = first_greatest(places, square);
    let from_a = |place: [f64; 3]| minus(place, places[a]);

    let guess = first_greatest(places, |place| square(from_a(place)));
    let b = choose(guess, &|point| point != points[a]).ok_or(0_usize)?;

    // The third is the furthest from their line.
    let along = from_a(places[b]);
    let guess = first_greatest(places, |place| square(cross(along, from_a(place))));
    let Some(c) = choose(guess, &|point| axis_with_area([points[a], points[b], point]).is_some())
    else {
        // All lie on one line, which can be seen along x unless it runs along x.
        return Err(usize::from(points[a].without(0) == points[b].without(0)));
    };

    // The fourth is the furthest from their plane.
    let (base, normal) = ([a, b, c].map(|index| points[index]), cross(along, from_a(places[c])));
    let guess = first_greatest(places, |place| dot(normal, from_a(place)).abs());
    let Some(d) = choose(guess, &|point| side_of_plane(base, point) != 0) else {
        return Err(axis_with_area(base).unwrap_or(0));
    };
    // Swapping two vertices turns the base's back to the fourth.
    let vertices = if side_of_plane(base, points[d]) < 0 { [a, b, c, d] } else { [b, a, c, d] };
    Ok(vertices.map(|index| index as u32))
}

/// An axis along which the triangle has an area, unless its corners are on one line.
#[inline(never)]
pub(super) fn axis_with_area(triangle: [Point3; 3]) -> Option<usize> {
    (0..3).find(|&axis| normal_sign(&triangle, axis) != 0)
}

/// Points that lie in a tilted plane but for rounding would leave every filter in doubt. If the
/// tetrahedron is that thin, one coordinate becomes the height over its base, computed to twice the
/// usual precision and stretched to fill the cube.
#[inline(never)]
pub(super) fn thicken(points: &[Point3], tetrahedron: [u32; 4], places: &mut [[f64; 3]]) {
    // Step 1: measure the thickness, along the axis that is most nearly square to the base.
    let [a, b, c, d] = tetrahedron.map(|index| places[index as usize]);
    let mapped_normal = cross(minus(b, a), minus(c, a));
    let axis = first_greatest(&mapped_normal.map(|part| [part; 3]), |part| part[0].abs());
    if dot(mapped_normal, minus(d, a)).abs() >= 1e-4 * mapped_normal[axis].abs() {
        return;
    }
    // Step 2: make sure that none of the products below can overflow or underflow.
    let [a, b, c, _] = tetrahedron.map(|index| points[index as usize]);
    let magnitudes = points.iter().fold([0.0; 3], |most, point| {
        from_fn(|axis| greater(point.axes()[axis].abs(), most[axis]))
    });
    if !magnitudes.iter().all(|magnitude| (1e-40..1e40).contains(magnitude)) {
        return;
    }
    let normal = cross(b.minus(a), c.minus(a));
    if normal[axis].abs() < 1e-100 {
        return;
    }
    // Step 3: replace that coordinate. Its weight is 1, so this is a shear whatever the others are.
    let weights = normal.map(|part| part / normal[axis]);
    let level = dot(weights, a.axes());
    // The heights are off by half an ulp and 4ε² of the terms, so they are stretched only so far.
    let mut thickness = 8.0 * f64::EPSILON * dot(weights.map(f64::abs), magnitudes);
    for (place, point) in places.iter_mut().zip(points) {
        place[axis] = compensated_dot(weights, point.axes(), -level);
        thickness = greater(place[axis].abs(), thickness);
    }
    places.iter_mut().for_each(|place| place[axis] /= thickness);
}

/// `start + dot(a, b)` as if in twice the precision (Ogita, Rump and Oishi's Dot2, 2005).
fn compensated_dot(a: [f64; 3], b: [f64; 3], start: f64) -> f64 {
    // Dekker's split into two halves whose products are exact.
    let split = |value: f64| {
        let high = value * 134_217_729.0 - (value * 134_217_729.0 - value);
        (high, value - high)
    };
    // The rounding errors of the products and of the sums are exact, and are added up apart.
    let (mut sum, mut lost) = (start, 0.0);
    for (a, b) in a.into_iter().zip(b) {
        let (product, (a_high, a_low), (b_high, b_low)) = (a * b, split(a), split(b));
        lost += a_low * b_low - (((product - a_high * b_high) - a_low * b_high) - a_high * b_low);
        // Knuth's two-sum.
        let total = sum + product;
        let added = total - sum;
        lost += (sum - (total - added)) + (product - added);
        sum = total;
    }
    sum + lost
}
