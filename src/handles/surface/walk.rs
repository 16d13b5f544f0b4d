//! Follows the surface along a straight line on the ground.
//!
//! This is the straight walk of Devillers, Pion and Teillaud, through the links between triangles.
//! Where the line leaves by a border or through a vertex there is no link to follow, and the grid
//! offers the triangles that might carry the walk on. Each move is to a triangle that the line
//! leaves strictly later than the last, by an exact comparison, so no triangle is entered twice.

use super::line::{Crossing, Line};
use super::triangle::{NEXT, PREVIOUS, Triangle, distance, ground, lerp};
use super::{Place, Stride, Surface, SurfacePoint};
use crate::base::hooks;
use crate::geom::{Bounds, Coordinates, NONE, Point, Point3, greater, orient};
use crate::handles::mesh::share_along;
use crate::index::edges::Precision;

/// A face with more triangles than this is not read through to find one of them.
const FEW_TRIANGLES: usize = 8;

/// Where the line leaves a triangle.
#[derive(Clone, Copy)]
enum Exit {
    Side(usize),
    Corner(usize),
}

impl Surface {
    /// Follows the surface from an earlier result straight towards the target, and gives where it
    /// ends. It has arrived if `edge` is [`NONE`]. `distance` is the ground covered.
    ///
    /// It always passes a shared edge. Elsewhere it passes to a face whose height differs by at most
    /// the stride's `step`, over a crack of at most its `gap`; of several, to the nearest in height.
    /// Those two comparisons are of rounded values, and all else is exact. A target in a crack is not
    /// reached. There is no answer if `from` is not on its face, or the stride is negative.
    ///
    /// On typical input it takes O(1) for each triangle crossed.
    #[inline]
    pub fn walk(&self, from: &SurfacePoint, target: Point, stride: Stride) -> Option<SurfacePoint> {
        if !(target.is_finite() && stride.is_valid()) {
            return None;
        }
        let start = ground(from.point);
        let (end, edge) = self.follow(self.triangle_of(from)?, Line { start, target }, stride)?;
        Some(SurfacePoint { edge, ..self.answer(end, distance(start, end.at)) })
    }

    /// The triangle that an earlier result is in. Only its face and its point have to be right.
    #[inline(always)]
    pub(super) fn triangle_of(&self, from: &SurfacePoint) -> Option<u32> {
        let face = self.shape.numbered_face(from.face).filter(|_| from.point.is_finite())?;
        let (at, ids) = (ground(from.point), self.index.triangles.of_face(face));
        if ids.len() <= FEW_TRIANGLES {
            // The vertices name the triangle without a look at any coordinates.
            let [a, b, c] = from.vertices;
            let is_named = |&id: &u32| [[a, b, c], [a, c, b]].contains(&self.record(id).vertices);
            if let Some(id) = ids.clone().find(is_named).filter(|&id| self.triangle(id).covers(at))
            {
                return Some(id);
            }
        }
        self.search_face(face, at)
    }

    #[inline(never)]
    fn search_face(&self, face: u32, at: Point) -> Option<u32> {
        let (ids, mut lowest) = (self.index.triangles.of_face(face), NONE);
        self.index.grid.search(&Bounds::of([at]), [f64::MIN, f64::MAX], &mut |entry, _| {
            if ids.contains(&entry.triangle) && self.triangle(entry.triangle).covers(at) {
                lowest = lowest.min(entry.triangle);
            }
        });
        Some(lowest).filter(|&id| id != NONE)
    }

    /// Where a walk from a triangle that holds the start ends, and the edge that stopped it, if any.
    #[inline(never)]
    pub(super) fn follow(&self, mut id: u32, line: Line, stride: Stride) -> Option<(Place, u32)> {
        let arrive = |id: u32| self.place_in(id, line.target).map(|place| (place, NONE));
        if line.start == line.target {
            return arrive(id);
        }
        let vertices = self.vertices();
        // Only links from forged bytes could lead round in a circle, and use up these moves.
        let mut moves = self.index.triangles.records.len();
        loop {
            let mut exit = find_exit(&line, &self.triangle(id))?;
            // Step 1: cross shared sides for as long as the line meets no vertex.
            if let Exit::Side(mut side) = exit {
                let mut record = self.record(id);
                let mut right = vertices.ground(record, side);
                let mut left = vertices.ground(record, NEXT[side]);
                exit = loop {
                    if orient(right, left, line.target) >= 0 {
                        return arrive(id);
                    }
                    let Some((next, entry)) = record.links[side].neighbour() else {
                        break Exit::Side(side);
                    };
                    (id, record, moves) = (next, self.record(next), moves.checked_sub(1)?);
                    // The far corner replaces the end of the side that is on its side of the line.
                    let apex = vertices.ground(record, PREVIOUS[entry]);
                    match line.side(apex) {
                        0 => break Exit::Corner(PREVIOUS[entry]),
                        1 => (left, side) = (apex, NEXT[entry]),
                        _ => (right, side) = (apex, PREVIOUS[entry]),
                    }
                };
            }

            // Step 2: at a border or a vertex, look for another triangle, or else stop.
            let triangle = self.triangle(id);
            let crossing = match exit {
                Exit::Side(side) => {
                    Crossing::Side { right: triangle.0[side], left: triangle.0[NEXT[side]] }
                }
                Exit::Corner(corner) => Crossing::Vertex(triangle.0[corner]),
            };
            if matches!(exit, Exit::Corner(_)) && line.compare_to_point(crossing, line.target) >= 0
            {
                return arrive(id);
            }
            let point = line.point(crossing);
            match self.carry_on(id, &line, crossing, point, stride) {
                Some(next) => (id, moves) = (next, moves.checked_sub(1)?),
                None => return self.stop(id, exit, &line, point),
            }
        }
    }

    /// The triangle in which the walk goes on after leaving `current` at `exit`, which is at `point`.
    #[inline]
    fn carry_on(
        &self,
        current: u32,
        line: &Line,
        exit: Crossing,
        point: Point3,
        stride: Stride,
    ) -> Option<u32> {
        // The window holds the line from the exit to the far side of the widest crack.
        let at = ground(point);
        let left_to_go = distance(at, line.target);
        let share =
            if stride.gap < left_to_go { stride.gap / greater(left_to_go, 5e-324) } else { 1.0 };
        let far = Point::new(lerp(at.x, line.target.x, share), lerp(at.y, line.target.y, share));
        let size = match exit {
            Crossing::Vertex(_) => 0.0,
            Crossing::Side { right, left } => Bounds::of([ground(right), ground(left)]).magnitude(),
        };
        let window = Bounds::of([at, far]);
        let window = window.widened(1e-10 * greater(size, window.magnitude()) + 1e-320);
        let climb = stride.step * (1.0 + 1e-9);

        // The least difference in height wins, then the narrowest crack, then the lowest triangle.
        let mut best = (stride.step, f64::INFINITY, NONE);
        self.index.grid.search(&window, [point.z - climb, point.z + climb], &mut |entry, _| {
            if entry.triangle != current
                && let Some((height, crack)) =
                    landing(line, exit, at, &self.triangle(entry.triangle), stride.gap)
            {
                let key = ((height - point.z).abs(), crack, entry.triangle);
                best = if key < best { key } else { best };
            }
        });
        Some(best.2).filter(|&id| id != NONE)
    }

    /// Ends a walk at about `point`, where it leaves a triangle.
    #[inline]
    fn stop(&self, id: u32, exit: Exit, line: &Line, mut point: Point3) -> Option<(Place, u32)> {
        let (id, side) = match exit {
            Exit::Corner(corner) => self.border_at(id, corner, line.target),
            Exit::Side(side) => {
                // A walk that starts against the wall stays exactly where it is.
                if self.triangle(id).side_of(side, line.start) == 0 {
                    (point.x, point.y) = (line.start.x, line.start.y);
                }
                (id, side)
            }
        };
        Some((self.snap(id, point, Precision::F64)?, self.record(id).links[side].edge()))
    }

    /// Turns both ways round a corner to the borders there, and gives the triangle and the side of
    /// one: one that has the target behind it if there is such, and then the lower-numbered.
    #[cold]
    fn border_at(&self, start: u32, corner: usize, target: Point) -> (u32, usize) {
        let turn = |mut side: usize, onwards: [usize; 3]| {
            let mut id = start;
            for _ in 0..self.index.triangles.records.len() {
                let Some((next, entry)) = self.record(id).links[side].neighbour() else { break };
                hooks::step();
                (id, side) = (next, onwards[entry]);
            }
            (
                self.triangle(id).side_of(side, target) >= 0,
                self.record(id).links[side].edge(),
                id,
                side,
            )
        };
        let (.., id, side) = turn(corner, NEXT).min(turn(PREVIOUS[corner], PREVIOUS));
        (id, side)
    }
}

/// Where the line leaves a triangle that it meets: where the outline passes from right to left.
#[inline(always)]
fn find_exit(line: &Line, triangle: &Triangle) -> Option<Exit> {
    let sides = line.sides(triangle);
    let from = (0..3).find(|&from| sides[from] < sides[NEXT[from]])?;
    Some(match (sides[from], sides[NEXT[from]]) {
        (0, _) => Exit::Corner(from),
        (_, 0) => Exit::Corner(NEXT[from]),
        _ => Exit::Side(from),
    })
}

/// The height at which a walk that has come to `exit`, at about `at`, would go on in a triangle,
/// and the width of the crack before that. Nothing if the triangle takes it no further.
#[inline(never)]
fn landing(
    line: &Line,
    exit: Crossing,
    at: Point,
    triangle: &Triangle,
    gap: f64,
) -> Option<(f64, f64)> {
    let [enters, leaves] = line.span(triangle)?;
    if line.compare(leaves, exit) <= 0 {
        return None;
    }
    let order = line.compare(enters, exit);
    if order > 0 && (gap == 0.0 || line.compare_to_point(enters, line.target) > 0) {
        return None;
    }
    let entry = line.point(enters);
    match order {
        // Case 1: it starts just where the last one ends.
        0 => Some((entry.z, 0.0)),
        // Case 2: there is a crack between them.
        1 => Some((entry.z, distance(at, ground(entry)))).filter(|&(_, crack)| crack <= gap),
        // Case 3: they overlap.
        _ => {
            let end = line.point(leaves);
            Some((lerp(entry.z, end.z, share_along(ground(entry), ground(end), at)), 0.0))
        }
    }
}
