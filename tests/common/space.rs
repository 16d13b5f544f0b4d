//! The right answers for polyhedra, by brute force in exact arithmetic.

use polyloc::{Location, NONE, Point3};

use super::number::{Exact, exact};

type Vector = [Exact; 3];

pub fn vector(point: Point3) -> Vector {
    <[f64; 3]>::from(point).map(exact)
}

fn minus(a: Point3, b: Point3) -> Vector {
    let (a, b) = (vector(a), vector(b));
    [0, 1, 2].map(|axis| a[axis].clone() - b[axis].clone())
}

fn cross(u: &Vector, v: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i].clone() * v[j].clone() - u[j].clone() * v[i].clone())
}

pub fn dot(u: &Vector, v: &Vector) -> Exact {
    (0..3).fold(exact(0.0), |sum, axis| sum + u[axis].clone() * v[axis].clone())
}

/// A point outside a hull is beyond it along the cross product of two vectors that each join two
/// of its points or lie along an axis. That holds for flat hulls too.
pub fn locator(points: &[Point3]) -> impl Fn(&Point3) -> Location {
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| vector(axis.into()));
    let mut planes = Vec::new();
    for (first, &a) in points.iter().enumerate() {
        let spans: Vec<_> =
            points[first + 1..].iter().map(|&b| minus(b, a)).chain(axes.clone()).collect();
        for (u, v) in spans.iter().flat_map(|u| spans.iter().map(move |v| (u, v))) {
            let normal = cross(u, v);
            if dot(&normal, &normal).sign() > 0
                && points.iter().all(|&p| dot(&normal, &minus(p, a)).sign() <= 0)
            {
                planes.push((normal, a));
            }
        }
    }
    move |&query| match planes.iter().map(|(normal, a)| dot(normal, &minus(query, *a)).sign()).max()
    {
        Some(-1) => Location::Inside,
        Some(0) => Location::Boundary,
        _ => Location::Outside,
    }
}

/// The first of the furthest points that `is_corner` among the others that tie with it.
pub fn extreme(
    points: &[Point3],
    direction: Point3,
    is_corner: impl Fn(&[Point3], Point3) -> bool,
) -> u32 {
    let heights: Vec<_> =
        points.iter().map(|&point| dot(&vector(point), &vector(direction))).collect();
    let top = heights.iter().max();
    let tied: Vec<_> = (0..points.len()).filter(|&index| Some(&heights[index]) == top).collect();
    let found = tied.iter().find(|&&index| {
        let others: Vec<_> =
            tied.iter().map(|&i| points[i]).filter(|&p| p != points[index]).collect();
        is_corner(&others, points[index])
    });
    found.map_or(NONE, |&index| index as u32)
}
