//! Follows the surface along a straight line on the ground.
//!
//! This is the straight walk of Devillers, Pion and Teillaud, through the links between triangles.
//! Where the line leaves by a border or through a vertex there is no link to follow, and the grid
//! offers the triangles that might carry the walk on. Each move is to a triangle that the line
//! leaves strictly later than the last, by an exact comparison, so no triangle is entered twice.

use std::hint::select_unpredictable;

use super::line::{Crossing, Line, Passage};
use super::triangle::{NEXT, PREVIOUS, Triangle, distance, ground, lerp, lerp_on_ground};
use super::{Place, Stride, Surface, SurfacePoint};
use crate::base::hooks;
use crate::geom::{Bounds, Coordinates, NONE, Point, Point3, greater, orient};
use crate::handles::mesh::share_along;
use crate::index::edges::Precision;

/// A face with more triangles than this is not read through to find one of them.
const FEW_TRIANGLES: usize = 8;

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
    #[inline(never)]
    pub fn walk(&self, from: &SurfacePoint, target: Point, stride: Stride) -> Option<SurfacePoint> {
        if !(target.is_finite() && stride.is_valid()) {
            return None;
        }
        let start = ground(from.point);
        let found = self.follow(self.triangle_of(from)?, start, target, stride);
        let (end, edge) = found.as_ref()?;
        Some(self.answer(end, distance(start, end.at), *edge))
    }

    /// The triangle that an earlier result is in. Only its face and its point have to be right.
    #[inline(never)]
    pub(super) fn triangle_of(&self, from: &SurfacePoint) -> Option<u32> {
        let face = self.shape.numbered_face(from.face).filter(|_| from.point.is_finite())?;
        let (at, ids) = (ground(from.point), self.index.triangles.of_face(face));
        if ids.len() <= FEW_TRIANGLES {
            // The vertices name the triangle without a look at any coordinates.
            let ([a, b, c], mut named) = (from.vertices, NONE);
            for id in ids.rev() {
                let [u, v, w] = self.record(id).vertices;
                let is_named = (u == a) & ((v == b) & (w == c) | (v == c) & (w == b));
                named = select_unpredictable(is_named, id, named);
            }
            let covers =
                |id| self.triangle(id).surely_covers(at) || self.place_near_side(id, at).is_some();
            if named != NONE && covers(named) {
                return Some(named);
            }
        }
        self.search_face(face, at)
    }

    #[inline(never)]
    fn search_face(&self, face: u32, at: Point) -> Option<u32> {
        // The face is large, or the vertices were of no use. Ask the grid, on all floors.
        let (ids, mut lowest) = (self.index.triangles.of_face(face), NONE);
        self.index.grid.search(&Bounds::of([at]), [f64::MIN, f64::MAX], &mut |entry, _| {
            if ids.contains(&entry.triangle) && self.place_in(entry.triangle, at).is_some() {
                lowest = lowest.min(entry.triangle);
            }
        });
        Some(lowest).filter(|&id| id != NONE)
    }

    /// Where a walk from a triangle that holds the start ends, and the edge that stopped it, if any.
    #[inline(never)]
    pub(super) fn follow(
        &self,
        mut id: u32,
        start: Point,
        target: Point,
        stride: Stride,
    ) -> Option<(Place, u32)> {
        let line = Line { start, target };
        let arrive = |id: u32| self.place_in(id, line.target).map(|place| (place, NONE));
        // A walk of no length has no line to follow.
        if line.start == line.target {
            return arrive(id);
        }
        let vertices = self.vertices();
        // Only links from forged bytes could lead round in a circle, and use up these moves.
        let mut moves = self.index.triangles.records.len();
        loop {
            let mut exit = Passage::leftwards(line.sides(&self.triangle(id)))?;
            // Step 1: cross shared sides for as long as the line meets no vertex.
            if let Passage::Side(mut side) = exit {
                let mut record = self.record(id);
                let mut right = vertices.ground(record, side);
                let mut left = vertices.ground(record, NEXT[side]);
                exit = loop {
                    // The walk ends here unless the target is strictly beyond the side.
                    if orient(right, left, line.target) >= 0 {
                        return arrive(id);
                    }
                    let Some((next, entry)) = record.links[side].neighbour() else {
                        break Passage::Side(side);
                    };
                    (id, record, moves) = (next, self.record(next), moves.checked_sub(1)?);
                    // The far corner replaces the end of the side that is on its side of the line.
                    let apex = vertices.ground(record, PREVIOUS[entry]);
                    match line.side(apex) {
                        0 => break Passage::Corner(PREVIOUS[entry]),
                        1 => (left, side) = (apex, NEXT[entry]),
                        _ => (right, side) = (apex, PREVIOUS[entry]),
                    }
                };
            }

            // Step 2: at a border or a vertex, look for another triangle, or else stop.
            let corner = |corner: usize| vertices.corner(self.record(id), corner);
            let crossing = &match exit {
                Passage::Side(side) => {
                    Crossing::Side { right: corner(side), left: corner(NEXT[side]) }
                }
                Passage::Corner(side) => Crossing::Vertex(corner(side)),
            };
            // At a side the target is known to be further on, but it may be before a corner.
            if matches!(exit, Passage::Corner(_))
                && line.compare_to_point(crossing, line.target) >= 0
            {
                return arrive(id);
            }
            let point = line.point(crossing);
            match self.carry_on(id, &line, crossing, point, stride) {
                Some(next) => (id, moves) = (next, moves.checked_sub(1)?),
                None => return self.stop(id, exit, crossing, &line, point),
            }
        }
    }

    /// The triangle in which the walk goes on after leaving `current` at `exit`, which is at `point`.
    #[inline]
    fn carry_on(
        &self,
        current: u32,
        line: &Line,
        exit: &Crossing,
        point: Point3,
        stride: Stride,
    ) -> Option<u32> {
        // The window holds the line from the exit to the far side of the widest crack.
        let at = ground(point);
        let left_to_go = distance(at, line.target);
        let share =
            if stride.gap < left_to_go { stride.gap / greater(left_to_go, 5e-324) } else { 1.0 };
        let far = lerp_on_ground(at, line.target, share);
        // The exit is rounded, so the window is widened by more than its error.
        let size = match *exit {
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
                    landing(line, exit, at, &self.load(entry.triangle), stride.gap)
            {
                let key = ((height - point.z).abs(), crack, entry.triangle);
                best = if key < best { key } else { best };
            }
        });
        Some(best.2).filter(|&id| id != NONE)
    }

    /// Ends a walk at about `point`, where it leaves a triangle.
    #[inline]
    fn stop(
        &self,
        id: u32,
        exit: Passage,
        crossing: &Crossing,
        line: &Line,
        mut point: Point3,
    ) -> Option<(Place, u32)> {
        let (id, side) = match exit {
            Passage::Corner(corner) => self.border_at(id, corner, line.target),
            Passage::Side(side) => {
                // A walk that starts against the wall stays exactly where it is.
                if line.compare_to_point(crossing, line.start) == 0 {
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
    #[inline(never)]
    fn border_at(&self, start: u32, corner: usize, target: Point) -> (u32, usize) {
        let one_way = self.turn_to_border(start, corner, &NEXT, target);
        let (.., id, side) =
            one_way.min(self.turn_to_border(start, PREVIOUS[corner], &PREVIOUS, target));
        (id, side)
    }

    /// Crosses `side`, and in each triangle the side `onwards` from the one entered by, up to a
    /// border. Gives whether the target is before that, its edge, its triangle and its side.
    #[inline(never)]
    fn turn_to_border(
        &self,
        mut id: u32,
        mut side: usize,
        onwards: &[usize; 3],
        target: Point,
    ) -> (bool, u32, u32, usize) {
        // Only links from forged bytes could go on for longer than this.
        for _ in 0..self.index.triangles.records.len() {
            let Some((next, entry)) = self.record(id).links[side].neighbour() else { break };
            hooks::step();
            (id, side) = (next, onwards[entry]);
        }
        (self.load(id).side_of(side, target) >= 0, self.record(id).links[side].edge(), id, side)
    }
}

/// The height at which a walk that has come to `exit`, at about `at`, would go on in a triangle,
/// and the width of the crack before that. Nothing if the triangle takes it no further.
#[inline(never)]
fn landing(
    line: &Line,
    exit: &Crossing,
    at: Point,
    triangle: &Triangle,
    gap: f64,
) -> Option<(f64, f64)> {
    let [enters, leaves] = &line.span(triangle)?;
    // A triangle that the line has already left is of no use.
    if line.compare(leaves, exit) <= 0 {
        return None;
    }
    let order = line.compare(enters, exit);
    // A crack may be crossed only with a gap, and only if the target is not in it.
    if order > 0 && (gap == 0.0 || line.compare_to_point(enters, line.target) > 0) {
        return None;
    }
    let entry = point_of(line, enters);
    match order {
        // Case 1: it starts just where the last one ends.
        0 => Some((entry.z, 0.0)),
        // Case 2: there is a crack between them.
        1 => Some((entry.z, distance(at, ground(entry)))).filter(|&(_, crack)| crack <= gap),
        // Case 3: they overlap.
        _ => {
            let end = point_of(line, leaves);
            Some((lerp(entry.z, end.z, share_along(ground(entry), ground(end), at)), 0.0))
        }
    }
}

#[inline(never)]
fn point_of(line: &Line, crossing: &Crossing) -> Point3 {
    line.point(crossing)
}
