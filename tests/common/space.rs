//! The right answers for polyhedra, by brute force in exact arithmetic.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;
use std::ops::{Add, Mul, Sub};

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

fn cross<T: Ring>(u: &[T; 3], v: &[T; 3]) -> [T; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i].clone() * v[j].clone() - u[j].clone() * v[i].clone())
}

pub fn dot<T: Ring>(u: &[T; 3], v: &[T; 3]) -> T {
    u[0].clone() * v[0].clone() + u[1].clone() * v[1].clone() + u[2].clone() * v[2].clone()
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

/// Exact arithmetic: [`Exact`] for any doubles, or the far quicker `i128` for small integers.
pub trait Ring: Clone + Ord + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}

impl<T: Clone + Ord + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Ring for T {}

/// A hull with a volume that is too large for brute force. Its faces are taken on trust only after
/// they have been proved right, and then give every answer.
pub struct Proved<T> {
    convert: fn(f64) -> T,
    /// The outward normal and the offset of each face.
    planes: Vec<([T; 3], T)>,
    corners: Vec<(u32, [T; 3])>,
}

impl<T: Ring> Proved<T> {
    /// Panics unless the lists are exactly the corners and the faces of the points' hull.
    pub fn new(
        points: &[Point3],
        corners: &[u32],
        faces: &[Vec<u32>],
        convert: fn(f64) -> T,
    ) -> Self {
        let at: Vec<_> = points.iter().map(|&point| <[f64; 3]>::from(point).map(convert)).collect();
        let edge = |from: u32, to: u32| -> [T; 3] {
            [0, 1, 2].map(|i| at[to as usize][i].clone() - at[from as usize][i].clone())
        };
        let (zero, mut edges, mut planes) = (convert(0.0), BTreeSet::new(), Vec::new());
        for face in faces {
            // The face's plane has all points on or behind it.
            let normal = cross(&edge(face[0], face[1]), &edge(face[0], face[2]));
            let offset = dot(&normal, &at[face[0] as usize]);
            let sides: Vec<_> = at.iter().map(|point| dot(&normal, point).cmp(&offset)).collect();
            assert!(!sides.contains(&Ordering::Greater), "a point is in front of {face:?}");
            let level: Vec<_> =
                (0..at.len() as u32).filter(|&i| sides[i as usize].is_eq()).collect();
            // The face is strictly convex, and holds all the points in its plane.
            for (place, &from) in face.iter().enumerate() {
                let [to, next] = [1, 2].map(|step| face[(place + step) % face.len()]);
                let inwards = cross(&normal, &edge(from, to));
                let depth = |point: u32| dot(&inwards, &edge(from, point));
                assert!(level.contains(&from) && depth(next) > zero, "{face:?} is not convex");
                assert!(level.iter().all(|&point| depth(point) >= zero), "{face:?} is too small");
                assert!(edges.insert((from, to)), "an edge of {face:?} is there twice");
            }
            assert_eq!(face.first(), face.iter().min());
            planes.push((normal, offset));
        }
        // Each edge has a face on both sides, so no face is missing.
        assert!(faces.len() >= 4 && edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
        assert!(faces.is_sorted_by_key(|face| face[0]));
        assert!(corners.iter().eq(faces.iter().flatten().collect::<BTreeSet<_>>()));
        assert!(corners.iter().all(|&i| !points[..i as usize].contains(&points[i as usize])));
        let corners = corners.iter().map(|&index| (index, at[index as usize].clone())).collect();
        Self { convert, planes, corners }
    }

    pub fn locate(&self, query: Point3) -> Location {
        let query = <[f64; 3]>::from(query).map(self.convert);
        match self.planes.iter().map(|(normal, offset)| dot(normal, &query).cmp(offset)).max() {
            Some(Ordering::Less) => Location::Inside,
            Some(Ordering::Equal) => Location::Boundary,
            _ => Location::Outside,
        }
    }

    pub fn extreme(&self, direction: Point3) -> u32 {
        let direction = <[f64; 3]>::from(direction).map(self.convert);
        let best = self.corners.iter().min_by_key(|(_, at)| Reverse(dot(at, &direction)));
        best.map_or(NONE, |corner| corner.0)
    }
}
