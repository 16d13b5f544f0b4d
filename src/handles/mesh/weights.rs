//! A point as a mix of the corners of its face: barycentric weights in a triangle, and mean value
//! coordinates in any other face.

use crate::base::Output;
use crate::geom::exact::Rounded;
use crate::geom::{Bounds, Coordinates, NONE, Point, Shape, greater, lesser, orient_terms};
use crate::handles::mesh::Mesh;
use crate::index::box_tree::rolled;
use crate::index::edges::Segment;

/// How many queries of a batch are located at once.
const STAGE: usize = 128;

/// A point as a mix of its triangle's vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    /// Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They
    /// add up to 1 within rounding.
    pub weights: [f64; 3],
    /// The index of the vertex that each weighs.
    pub vertices: [u32; 3],
    /// The face that [`Mesh::locate`] gives.
    pub face: u32,
}

/// The share of one corner of a face in a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CornerWeight {
    /// The corner's share.
    pub weight: f64,
    /// The index of the vertex there.
    pub vertex: u32,
    /// The number of the edge that starts there.
    pub edge: u32,
}

impl Mesh {
    /// Writes a weight for each corner of a face, in the order of [`Self::face_corners`] and as far
    /// as they fit, and returns how many corners there are. It returns 0 unless that face contains
    /// the point, which is exact. O(corners).
    ///
    /// The weights add up to 1 and mix the corners into the point, both within rounding, so they
    /// reproduce any linear function. They are barycentric in a triangle, and otherwise mean value
    /// coordinates: smooth inside the face, linear along each edge, and not negative if it is convex.
    pub fn face_weights(&self, face: u32, query: Point, out: &mut [CornerWeight]) -> usize {
        self.list_weights(face, query, out.into(), |weight| weight)
    }

    pub(crate) fn list_weights<R: Copy>(
        &self,
        face: u32,
        query: Point,
        mut out: Output<'_, R>,
        convert: impl Fn(CornerWeight) -> R,
    ) -> usize {
        let (shape, mut count) = (&self.shape, 0);
        if let Some(face) = shape.numbered_face(face).filter(|_| query.is_finite()) {
            weigh_corners(shape, face, query, &mut |corner, weight| {
                let (vertex, edge) = (shape.vertex(corner), shape.edge_number(corner));
                out.push(convert(CornerWeight { weight, vertex, edge }));
                count += 1;
            });
        }
        count
    }

    /// The weights of the point in the face that [`Self::locate`] gives, if that is one ring of
    /// three corners.
    pub fn barycentric(&self, query: Point) -> Option<Weights> {
        self.weigh(self.locate_face(query), query)
    }

    /// [`Self::barycentric`] for each query.
    pub fn barycentric_batch(&self, queries: &[Point], out: &mut [Option<Weights>]) {
        self.weigh_each(queries, out);
    }

    pub(crate) fn weigh_each<R: From<Option<Weights>>>(&self, queries: &[Point], out: &mut [R]) {
        assert!(queries.len() == out.len(), "a batch needs one result for each query");
        let mut faces = [NONE; STAGE];
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // Locating is what waits on memory, so a whole stage is located before any is weighed.
            self.locate_faces(queries, &mut faces[..queries.len()]);
            for ((result, &face), &query) in out.iter_mut().zip(&faces).zip(queries) {
                *result = self.weigh(face, query).into();
            }
        }
    }

    #[inline]
    fn weigh(&self, face: u32, query: Point) -> Option<Weights> {
        let shape = &self.shape;
        let mut rings =
            (face != NONE).then(|| shape.face_rings(face)).filter(|rings| rings.len() == 1)?;
        let corners =
            Some(shape.ring_corners(rings.next()?)).filter(|corners| corners.len() == 3)?;
        let vertices = [0, 1, 2].map(|step| shape.vertex(corners.start + step));
        let triangle = vertices.map(|vertex| shape.points()[vertex as usize]);
        Some(Weights { weights: weights(triangle, query), vertices, face: shape.face_number(face) })
    }
}

/// The point is in the triangle, which is not flat.
#[inline]
fn weights(triangle: [Point; 3], query: Point) -> [f64; 3] {
    let offsets = triangle.map(|corner| Point::new(corner.x - query.x, corner.y - query.y));
    let mut size = 0.0;
    // A corner weighs as much as the triangle that the point makes with the other two.
    let areas = [[1, 2], [2, 0], [0, 1]].map(|[from, to]: [usize; 2]| {
        let (left, right) = (offsets[from].x * offsets[to].y, offsets[from].y * offsets[to].x);
        size += left.abs() + right.abs();
        (left - right).abs()
    });
    let total = areas[0] + areas[1] + areas[2];
    // Each area is off by at most 4e-16 of `size`.
    let is_sound =
        total > (1e-3 * size).max(1e-280) && areas.iter().all(|&area| area > 1e-15 * size);
    if is_sound { areas.map(|area| area / total) } else { exact_weights(triangle, query) }
}

#[cold]
#[inline(never)]
pub(crate) fn exact_weights(triangle: [Point; 3], query: Point) -> [f64; 3] {
    let (total, mut weights) = (double_area(triangle[0], triangle[1], triangle[2]), [0.0; 3]);
    for corner in rolled(3) {
        let area = double_area(triangle[(corner + 1) % 3], triangle[(corner + 2) % 3], query);
        weights[corner % 3] = area.over(total).abs();
    }
    weights
}

/// Twice a triangle's signed area, to within an ulp however much cancels.
#[cold]
#[inline(never)]
fn double_area(a: Point, b: Point, c: Point) -> Rounded {
    Rounded::sum(orient_terms(a, b, c))
}

/// The corners and the weights of a triangle, from the fans of the face's rings, that holds the
/// point. Some triangle does if the face does; failing that, it is the one that comes nearest.
#[cold]
#[inline(never)]
pub(crate) fn fan_weights(shape: &Shape, face: u32, query: Point) -> ([u32; 3], [f64; 3]) {
    let (mut best, mut best_least) = (([0; 3], [1.0, 0.0, 0.0]), f64::NEG_INFINITY);
    for ring in shape.face_rings(face).map(|ring| shape.ring_corners(ring)) {
        for third in ring.start + 2..ring.end {
            let corners = [ring.start, third - 1, third];
            let mut triangle = [Point::default(); 3];
            rolled(3).for_each(|at| triangle[at % 3] = shape.point(corners[at % 3]));
            let opposite =
                |at: usize| Segment::new(triangle[(at + 1) % 3], triangle[(at + 2) % 3], 0);
            let turn = opposite(2).side(triangle[2]);
            if turn == 0 {
                continue;
            }
            let is_overstepped = |&at: &usize| opposite(at).side(query) == -turn;
            if !rolled(3).any(|at| is_overstepped(&at)) {
                return (corners, weights(triangle, query));
            }
            // Outside a triangle, the weight opposite an overstepped side is really negative.
            let mut mixed = exact_weights(triangle, query);
            let outside = rolled(3).filter(is_overstepped);
            let least = outside.map(|at| -std::mem::take(&mut mixed[at % 3])).fold(0.0, lesser);
            if least > best_least {
                (best, best_least) = ((corners, mixed), least);
            }
        }
    }
    best
}

/// Shows `visit` each edge of a face, ring after ring, numbered by the corner at its start.
#[inline(never)]
pub(super) fn each_edge(shape: &Shape, face: u32, visit: &mut dyn FnMut(&Segment)) {
    shape.face_rings(face).for_each(|ring| each_ring_edge(shape, ring, visit));
}

#[inline(never)]
fn each_ring_edge(shape: &Shape, ring: u32, visit: &mut dyn FnMut(&Segment)) {
    for edge in shape.ring_edges(ring) {
        visit(&Segment::new(edge.from, edge.to, edge.corner));
    }
}

/// The corners of one of a shape's plain triangles.
#[inline(always)]
fn triangle_of(shape: &Shape, face: u32) -> [Point; 3] {
    let point = shape.corner_points();
    [point(3 * face), point(3 * face + 1), point(3 * face + 2)]
}

/// If the face contains the point, whether that is on one of its edges.
#[inline(never)]
pub(super) fn holds(shape: &Shape, face: u32, query: Point) -> Option<bool> {
    // Most of the triangles that are asked are far off, and their boxes show it with one branch.
    if shape.is_plain_triangles() && !Bounds::of(triangle_of(shape, face)).contains(query) {
        return None;
    }
    let winding = shape.winding(face, query);
    let is_held =
        (winding.on_edge || shape.fill_rule.fills(winding.number)) && !shape.is_void(face);
    is_held.then_some(winding.on_edge)
}

/// Gives `emit` each corner of the face and its weight, unless the point is outside the face.
#[inline(never)]
fn weigh_corners(shape: &Shape, face: u32, query: Point, emit: &mut dyn FnMut(u32, f64)) {
    let Some(is_on_edge) = holds(shape, face, query) else { return };
    let rings = || shape.face_rings(face).map(|ring| shape.ring_corners(ring));
    let mut touched = None;
    if is_on_edge {
        each_edge(shape, face, &mut |edge| {
            touched = touched.or_else(|| edge.contains(query).then_some(edge.id));
        });
    }
    let (few, weights) = if let Some(edge) = touched.map(|corner| shape.edge(corner)) {
        // Case 1: on an edge, only its ends count.
        let share = share_along(edge.from, edge.to, query);
        ([edge.corner, edge.next_corner, NONE], [1.0 - share, share, 0.0])
    } else if shape.is_plain_triangles() {
        // Case 2: inside one of a mesh of triangles, the weights are barycentric.
        ([3 * face, 3 * face + 1, 3 * face + 2], weights(triangle_of(shape, face), query))
    } else if rings().map(|ring| ring.len()).sum::<usize>() > 3
        && let Some(mean) = MeanValues::new(shape, face, query)
    {
        // Case 3: inside a face of more than three corners.
        return mean.emit(emit);
    } else {
        // Case 4: inside any other triangle, or where the mean values cancel or leave the range of doubles.
        fan_weights(shape, face, query)
    };
    for ring in rings() {
        for corner in ring {
            emit(corner, few.iter().position(|&one| one == corner).map_or(0.0, |at| weights[at]));
        }
    }
}

/// How far from `a` to `b` a point on that segment is, from 0 to 1.
pub(crate) fn share_along(a: Point, b: Point, point: Point) -> f64 {
    // Measure along the axis that the segment runs furthest in, at half size if that would
    // overflow.
    let is_wide = (b.x - a.x).abs() >= (b.y - a.y).abs();
    let [from, to, at] = [a, b, point].map(|point| if is_wide { point.x } else { point.y });
    let half = if (to - from).is_finite() { 1.0 } else { 0.5 };
    let length = greater((to * half - from * half).abs(), 5e-324);
    lesser((at * half - from * half).abs(), length) / if length > 0.0 { length } else { 1.0 }
}

/// The mean value coordinates of Floater, as Hormann and Floater extend them to any polygon.
///
/// A corner at distance r, whose two edges are seen under the signed angles α and β, weighs
/// (tan(α/2) + tan(β/2)) / r. With those weights the offsets to a ring's corners add up to nothing,
/// so each ring may be given the sign that makes its total positive, whichever way it winds.
struct MeanValues<'a> {
    shape: &'a Shape,
    face: u32,
    query: Point,
    /// The greatest offset to a corner along an axis, in which lengths are measured.
    unit: f64,
    total: f64,
}

impl<'a> MeanValues<'a> {
    /// The point is on no edge. Nothing if the weights would not be accurate.
    fn new(shape: &'a Shape, face: u32, query: Point) -> Option<Self> {
        let (mut least, mut unit) = (f64::INFINITY, 0.0_f64);
        each_edge(shape, face, &mut |Segment { a: from, .. }| {
            let reach = greater((from.x - query.x).abs(), (from.y - query.y).abs());
            (least, unit) = (lesser(least, reach), greater(unit, reach));
        });
        // In that unit no square may underflow.
        if !(unit.is_finite() && least > 1e-100 * unit + 1e-290) {
            return None;
        }
        let (mut mean, mut size) = (Self { shape, face, query, unit, total: 0.0 }, 0.0);
        for ring in shape.face_rings(face) {
            let mut sum = 0.0;
            mean.weigh_ring(ring, &mut |_, weight| {
                (sum, size) = (sum + weight, size + weight.abs())
            });
            mean.total += sum.abs();
        }
        // A total that is much less than its terms has lost too many digits.
        (mean.total > 1e-4 * size).then_some(mean)
    }

    fn emit(&self, emit: &mut dyn FnMut(u32, f64)) {
        for ring in self.shape.face_rings(self.face) {
            // One pass finds the sign of the ring, and a second gives out its weights.
            let mut sum = 0.0;
            self.weigh_ring(ring, &mut |_, weight| sum += weight);
            self.weigh_ring(ring, &mut |corner, weight| {
                emit(corner, weight / self.total.copysign(sum))
            });
        }
    }

    /// Gives `emit` each corner of a ring and its weight, before that is divided by the total.
    #[inline(never)]
    fn weigh_ring(&self, ring: u32, emit: &mut dyn FnMut(u32, f64)) {
        let Some(last) = self.shape.ring_corners(ring).next_back() else { return };
        let first = self.shape.ring_corners(ring).start;
        // The edge before the first corner is the one that closes the ring.
        let mut before = self.half_tangent(self.shape.point(last), self.shape.point(first)).0;
        each_ring_edge(self.shape, ring, &mut |edge| {
            let (after, radius) = self.half_tangent(edge.a, edge.b);
            emit(edge.id, (before + after) / radius);
            before = after;
        });
    }

    /// The tangent of half the angle under which an edge is seen, and the distance to its start.
    #[inline(never)]
    fn half_tangent(&self, from: Point, to: Point) -> (f64, f64) {
        let Self { query, unit, .. } = *self;
        let [a, b] =
            [from, to].map(|end| Point::new((end.x - query.x) / unit, (end.y - query.y) / unit));
        let [radius, other] = [a, b].map(|end| (end.x * end.x + end.y * end.y).sqrt());
        let (mut cross, dot) = (a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
        if cross.abs() < 1e-3 * ((a.x * b.y).abs() + (a.y * b.x).abs()) {
            // The point is nearly in line with the edge, and the two products cancel.
            cross = double_area(from, to, query).over(Rounded::sum([[unit, unit]]));
        }
        // Of the two forms of the tangent, take the one that subtracts nothing.
        let is_acute = dot >= 0.0;
        let steep = greater(cross.abs(), 1e-100 * radius * other).copysign(cross);
        let (over, under) =
            if is_acute { (cross, radius * other + dot) } else { (radius * other - dot, steep) };
        (over / under, radius)
    }
}
