//! A surface of separate triangles, answered by brute force in rational arithmetic.

use std::cmp::Ordering;

use polyloc::{NONE, Point, Point3, Stride, SurfacePoint};

use crate::common::number::{Exact, exact};

/// A fraction whose denominator is positive.
#[derive(Clone, Debug)]
pub struct Ratio(Exact, Exact);

impl Ratio {
    fn new(over: Exact, under: Exact) -> Self {
        let sign = exact(under.sign().into());
        Self(over * sign.clone(), under * sign)
    }

    pub fn of(value: f64) -> Self {
        Self(exact(value), exact(1.0))
    }

    fn minus(&self, other: &Self) -> Self {
        let (Self(a, b), Self(c, d)) = (self.clone(), other.clone());
        Self(a * d.clone() - c * b.clone(), b * d)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.clone() * other.0.clone(), self.1.clone() * other.1.clone())
    }

    fn abs(&self) -> Self {
        Self(self.0.clone() * exact(self.0.sign().into()), self.1.clone())
    }

    fn is_near(&self, value: f64, tolerance: f64) -> bool {
        self.minus(&Self::of(value)).abs() <= Self::of(tolerance)
    }

    /// Whether this is the square of about that length.
    fn is_square_of(&self, length: f64, tolerance: f64) -> bool {
        let square = |side: f64| Self::of(side).times(&Self::of(side));
        (square((length - tolerance).max(0.0))..=square(length + tolerance)).contains(self)
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        self.minus(other).0.sign().cmp(&0)
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}

type Vector = [Exact; 3];

fn between(from: Point3, to: Point3) -> Vector {
    [exact(to.x) - exact(from.x), exact(to.y) - exact(from.y), exact(to.z) - exact(from.z)]
}

fn dot(a: &Vector, b: &Vector) -> Exact {
    (0..3).fold(exact(0.0), |sum, i| sum + a[i].clone() * b[i].clone())
}

fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * b[j].clone() - a[j].clone() * b[i].clone())
}

/// Twice the signed area on the ground.
fn area(a: Point3, b: Point3, c: Point3) -> Exact {
    (exact(b.x) - exact(a.x)) * (exact(c.y) - exact(a.y))
        - (exact(b.y) - exact(a.y)) * (exact(c.x) - exact(a.x))
}

fn sides([a, b, c]: [Point3; 3]) -> [[Point3; 2]; 3] {
    [[b, c], [c, a], [a, b]]
}

fn height(triangle: [Point3; 3], at: Point3) -> Option<Ratio> {
    let areas = sides(triangle).map(|[from, to]| area(from, to, at));
    let total = areas.iter().cloned().fold(exact(0.0), |sum, area| sum + area);
    (areas.iter().all(|area| area.sign() >= 0))
        .then(|| Ratio::new(dot(&areas, &triangle.map(|corner| exact(corner.z))), total))
}

fn square_distance_to_segment([a, b]: [Point3; 2], at: Point3) -> Ratio {
    let (span, offset) = (between(a, b), between(a, at));
    let (along, length) = (dot(&offset, &span), dot(&span, &span));
    let square = |vector: Vector, under: Exact| Ratio::new(dot(&vector, &vector), under);
    match () {
        () if along.sign() <= 0 => square(offset, exact(1.0)),
        () if along >= length => square(between(b, at), exact(1.0)),
        () => square(cross(&offset, &span), length),
    }
}

fn square_distance(triangle: [Point3; 3], at: Point3) -> Ratio {
    let [a, b, c] = triangle;
    let normal = cross(&between(a, b), &between(a, c));
    let is_inner = |[from, to]: [Point3; 2]| {
        dot(&cross(&between(from, to), &between(from, at)), &normal).sign() > 0
    };
    if sides(triangle).into_iter().all(is_inner) {
        let drop = dot(&normal, &between(a, at));
        return Ratio::new(drop.clone() * drop, dot(&normal, &normal));
    }
    sides(triangle).map(|side| square_distance_to_segment(side, at)).into_iter().min().unwrap()
}

/// The shares of the way from `start` to `target` between which their line is in the triangle.
fn span(triangle: [Point3; 3], start: Point3, target: Point3) -> Option<[Ratio; 2]> {
    let (mut enters, mut leaves) = (Ratio::of(-1.0), Ratio::of(2.0));
    for [from, to] in sides(triangle) {
        let (before, after) = (area(from, to, start), area(from, to, target));
        let fall = before.clone() - after;
        match fall.sign() {
            0 if before.sign() < 0 => return None,
            0 => {}
            1 => leaves = leaves.min(Ratio::new(before, fall)),
            _ => enters = enters.max(Ratio::new(before, fall)),
        }
    }
    (enters <= leaves).then_some([enters, leaves])
}

pub struct Oracle {
    /// Each three are a face.
    vertices: Vec<Point3>,
    /// The faces with area, anticlockwise.
    faces: Vec<(u32, [Point3; 3])>,
    /// How far a rounded length may be off.
    tolerance: f64,
}

impl Oracle {
    pub fn new(vertices: &[Point3], tolerance: f64) -> Self {
        let faces =
            (0..).zip(vertices.as_chunks().0).filter_map(|(face, &[a, b, c])| {
                match area(a, b, c).sign() {
                    0 => None,
                    1 => Some((face, [a, b, c])),
                    _ => Some((face, [a, c, b])),
                }
            });
        Self { vertices: vertices.to_vec(), faces: faces.collect(), tolerance }
    }

    fn triangle(&self, face: u32) -> [Point3; 3] {
        self.faces.iter().find(|one| one.0 == face).expect("a face with area").1
    }

    /// The result is exactly on its face, and its other fields agree with that.
    pub fn check_place(&self, place: &SurfacePoint) {
        let height = height(self.triangle(place.face), place.point).expect("a point on its face");
        assert!(height.is_near(place.point.z, self.tolerance), "{place:?}");
        assert_eq!(place.vertices, [0, 1, 2].map(|corner| 3 * place.face + corner));
        assert!(place.weights.iter().all(|&weight| weight >= 0.0));
        for axis in 0..3 {
            let value = |point: Point3| <[f64; 3]>::from(point)[axis];
            let terms =
                (0..3).map(|i| place.weights[i] * value(self.vertices[place.vertices[i] as usize]));
            assert!((terms.sum::<f64>() - value(place.point)).abs() <= self.tolerance, "{place:?}");
        }
    }

    pub fn check_locate(&self, at: Point3, below: f64, above: f64, found: Option<SurfacePoint>) {
        // A height is rounded unless its face is level, so it may then fall on either side of a limit.
        let floors = self.faces.iter().filter_map(|&(face, triangle)| {
            let is_level = triangle.iter().all(|corner| corner.z == triangle[0].z);
            let slack = Ratio::of(if is_level { 0.0 } else { self.tolerance });
            Some((face, height(triangle, at)?.minus(&Ratio::of(at.z)), slack))
        });
        let floors: Vec<_> = floors.collect();
        let is_within = |rise: &Ratio, slack: &Ratio| {
            (above.is_infinite() || rise.minus(&Ratio::of(above)) <= *slack)
                && (below.is_infinite() || Ratio::of(-below).minus(rise) <= *slack)
        };
        let chosen = found.map(|place| {
            self.check_place(&place);
            assert_eq!((place.point.x, place.point.y, place.edge), (at.x, at.y, NONE));
            let (face, rise, slack) = floors.iter().find(|floor| floor.0 == place.face).unwrap();
            assert!(is_within(rise, slack) && rise.abs().is_near(place.distance, self.tolerance));
            (rise.abs().minus(slack), *face)
        });
        for (face, rise, slack) in &floors {
            let margin = Ratio::of(0.0).minus(slack);
            let is_beaten =
                chosen.as_ref().is_some_and(|chosen| *chosen <= (rise.abs().minus(&margin), *face));
            assert!(is_beaten || !is_within(rise, &margin), "{at:?} misses face {face}: {found:?}");
        }
    }

    /// `snapping` is how much further off than the true one the point may be.
    pub fn check_closest(
        &self,
        at: Point3,
        limit: f64,
        snapping: f64,
        found: Option<SurfacePoint>,
    ) {
        let least = self.faces.iter().map(|face| square_distance(face.1, at)).min();
        let Some(place) = found else {
            let limit = Ratio::of((limit.min(f64::MAX) - self.tolerance).max(0.0));
            return assert!(least.is_none_or(|least| least >= limit.times(&limit)), "{at:?}");
        };
        self.check_place(&place);
        let (least, offset) = (least.unwrap(), between(at, place.point));
        assert!(
            place.distance <= limit && least.is_square_of(place.distance, self.tolerance),
            "{at:?}: {place:?}"
        );
        let reached = Ratio::new(dot(&offset, &offset), exact(1.0));
        assert!(
            reached.is_square_of(place.distance, self.tolerance + snapping),
            "{at:?}: {place:?}"
        );
    }

    /// For faces that are level, or that meet at equal heights: `level` gives the one height by which
    /// a face is compared with others.
    pub fn check_walk(
        &self,
        from: &SurfacePoint,
        target: Point,
        stride: Stride,
        level: impl Fn(Point3) -> f64,
        end: &SurfacePoint,
    ) {
        self.check_place(end);
        let (start, goal) = (Point3 { z: 0.0, ..from.point }, Point3::new(target.x, target.y, 0.0));
        let way = between(start, goal);
        let square_length = Ratio::new(dot(&way, &way), exact(1.0));
        let spans = self.faces.iter().filter_map(|&(face, triangle)| {
            Some((face, level(triangle[0]), span(triangle, start, goal)?))
        });
        let spans: Vec<_> = spans.collect();
        let (one, gap) = (Ratio::of(1.0), Ratio::of(stride.gap));
        let mut current = spans.iter().find(|span| span.0 == from.face).unwrap();
        while current.2[1] < one {
            let (_, height, [_, exit]) = current;
            let crack = |enters: &Ratio| enters.minus(exit).max(Ratio::of(0.0));
            let onward = spans.iter().filter(|(_, other, [enters, leaves])| {
                leaves > exit
                    && *enters <= one
                    && (other - height).abs() <= stride.step
                    && crack(enters).times(&crack(enters)).times(&square_length) <= gap.times(&gap)
            });
            match onward.min_by_key(|next| (Ratio::of((next.1 - height).abs()), crack(&next.2[0])))
            {
                Some(next) => current = next,
                None => break,
            }
        }
        let context = || format!("from {from:?} to {target:?} with {stride:?}: {end:?}");
        assert_eq!(end.edge == NONE, current.2[1] >= one, "{}", context());
        assert_eq!(level(self.triangle(end.face)[0]), current.1, "{}", context());
        let share = current.2[1].clone().min(one);
        let square_distance = share.times(&share).times(&square_length);
        assert!(square_distance.is_square_of(end.distance, self.tolerance), "{}", context());
        if end.edge == NONE {
            return assert_eq!(Point::new(end.point.x, end.point.y), target);
        }
        assert_eq!(end.edge / 3, end.face);
        let ends =
            [end.edge, 3 * end.face + (end.edge + 1) % 3].map(|at| self.vertices[at as usize]);
        assert!(
            square_distance_to_segment(ends, end.point).is_square_of(0.0, self.tolerance),
            "{}",
            context()
        );
    }
}
