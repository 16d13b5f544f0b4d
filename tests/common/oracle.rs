//! The right answers for polygons and meshes, by brute force in exact arithmetic.

use polyloc::{FillRule, Location, NONE, Point};

use super::number::exact;

pub type Ring = Vec<Point>;
/// A polygon, or one face of a mesh.
pub type Rings = Vec<Ring>;

pub fn orient(a: Point, b: Point, c: Point) -> i32 {
    let from_a = |p: Point| (exact(p.x) - exact(a.x), exact(p.y) - exact(a.y));
    let (u, v) = (from_a(b), from_a(c));
    (u.0 * v.1 - u.1 * v.0).sign()
}

/// The edges in the order of their numbers.
pub fn edges(rings: &[Ring]) -> impl Iterator<Item = (Point, Point)> + Clone {
    rings.iter().flat_map(|ring| (0..ring.len()).map(|i| (ring[i], ring[(i + 1) % ring.len()])))
}

pub fn on_segment(a: Point, b: Point, q: Point) -> bool {
    let between = |s: f64, t: f64, v: f64| s.min(t) <= v && v <= s.max(t);
    between(a.x, b.x, q.x) && between(a.y, b.y, q.y) && orient(a, b, q) == 0
}

/// The fill rule at (x + ε, y + ε²). The ray goes down, where the library's goes right.
pub fn owns(rings: &[Ring], rule: FillRule, q: Point) -> bool {
    let winding: i32 = edges(rings)
        .filter(|(a, b)| (a.x <= q.x) != (b.x <= q.x))
        .map(|(a, b)| {
            let (left, right, direction) = if a.x < b.x { (a, b, 1) } else { (b, a, -1) };
            let is_below = match orient(left, right, q) {
                0 => right.y <= left.y,
                side => side > 0,
            };
            direction * i32::from(is_below)
        })
        .sum();
    match rule {
        FillRule::EvenOdd => winding % 2 != 0,
        FillRule::NonZero => winding != 0,
    }
}

pub fn locate(rings: &[Ring], rule: FillRule, q: Point) -> Location {
    match edges(rings).any(|(a, b)| on_segment(a, b, q)) {
        true => Location::Boundary,
        false if owns(rings, rule, q) => Location::Inside,
        false => Location::Outside,
    }
}

pub fn is_flat(rings: &[Ring]) -> bool {
    let points = rings.concat();
    let second = points.iter().find(|&&p| p != points[0]);
    second.is_none_or(|&second| points.iter().all(|&p| orient(points[0], second, p) == 0))
}

/// All the faces that contain the point, lowest first.
pub fn containing_faces(faces: &[Rings], rule: FillRule, q: Point) -> impl Iterator<Item = u32> {
    (0..)
        .zip(faces)
        .filter(move |(_, face)| locate(face, rule, q) != Location::Outside && !is_flat(face))
        .map(|(number, _)| number)
}

pub fn mesh_locate(faces: &[Rings], rule: FillRule, q: Point) -> u32 {
    containing_faces(faces, rule, q).next().unwrap_or(NONE)
}

pub fn mesh_owner(faces: &[Rings], rule: FillRule, q: Point) -> u32 {
    faces.iter().position(|face| owns(face, rule, q)).map_or(NONE, |number| number as u32)
}
