//! The nearest wall on an agent's own floor.
//!
//! A wall is a part of a border that a walk cannot pass. Nothing nearer than the nearest wall can
//! block the way to it, so a wall is on the agent's floor just when a straight walk gets there. That
//! needs only a fixed amount of memory, which a flood through the links would not.

use super::line::Line;
use super::triangle::{NEXT, Triangle, clamp, distance, ground, lerp, lerp_points, unit_scale};
use super::{Place, Stride, Surface, SurfacePoint};
use crate::geom::{Bounds, NONE, Point, Point3, greater, lesser};
use crate::index::edges::Precision;

/// Lengths below this share of the coordinates count as rounding.
const ROUNDING: f64 = 1e-13;

/// How many borders are put in order of distance at a time.
const QUEUE: usize = 32;

/// A border that faces the agent, and how near it comes.
#[derive(Clone, Copy, Default)]
struct Candidate {
    distance: f64,
    triangle: u32,
    side: u32,
}

/// The nearest wall so far.
struct WallSearch {
    start: u32,
    at: Point,
    stride: Stride,
    /// The caller's limit and `NONE`, until there is a place.
    distance: f64,
    edge: u32,
    place: Option<Place>,
    /// Telling a wall from a seam is dear, so borders wait here and the nearest are tried first.
    queue: [Candidate; QUEUE],
    queued: usize,
    /// Some of the triangles already offered, since neighbouring cells offer the same ones.
    seen: [u32; 64],
}

impl Surface {
    /// The nearest point of a wall on the floor of an earlier result, if it is within
    /// `max_distance`, which may be infinite. `distance` is measured on the ground, and `edge` is the
    /// wall's.
    ///
    /// A wall is a part of an edge that a walk with this stride, heading squarely at it, does not
    /// pass. So seams between tiles are not walls, nor are the edges of floors above and below. All
    /// of this is decided by rounded values. The cost grows with the number of triangles that are
    /// about as near as the wall.
    pub fn nearest_wall(
        &self,
        from: &SurfacePoint,
        max_distance: f64,
        stride: Stride,
    ) -> Option<SurfacePoint> {
        if !(max_distance >= 0.0 && stride.is_valid()) {
            return None;
        }
        let (grid, at, start) = (&self.index.grid, ground(from.point), self.triangle_of(from)?);
        let (queue, seen) = ([Candidate::default(); QUEUE], [NONE; 64]);
        let mut search = WallSearch {
            start,
            at,
            stride,
            distance: max_distance,
            edge: NONE,
            place: None,
            queue,
            queued: 0,
            seen,
        };
        let (measured, mut radius) = (grid.measure(from.point), 0.5 * self.first_radius(at));
        loop {
            radius = lesser(radius, search.distance);
            let window = Bounds::of([at]).widened(radius * (1.0 + 1e-9));
            grid.search(&window, [f64::MIN, f64::MAX], &mut |entry, cell| {
                let id = entry.triangle;
                if search.seen[id as usize % 64] != id {
                    let near = grid.square_distance_on_ground(&measured, entry, cell).sqrt();
                    if near <= search.distance || near.is_infinite() {
                        search.seen[id as usize % 64] = id;
                        self.queue_borders(id, &mut search);
                    }
                }
            });
            self.try_borders(&mut search);
            let Bounds { min, max } = grid.bounds();
            if search.distance <= radius || (window.contains(min) && window.contains(max)) {
                return Some(SurfacePoint {
                    edge: search.edge,
                    ..self.answer(search.place?, search.distance)
                });
            }
            radius *= 2.0;
        }
    }

    /// Queues those of a triangle's borders that face the agent and are near enough.
    fn queue_borders(&self, id: u32, search: &mut WallSearch) {
        let links = self.record(id).links;
        for side in (0..3).filter(|&side| links[side].neighbour().is_none()) {
            let triangle = self.triangle(id);
            if triangle.side_of(side, search.at) < 0 {
                continue;
            }
            let border = Border::new(triangle.0[side], triangle.0[NEXT[side]]);
            let distance = distance(search.at, ground(border.point(border.foot(search.at))));
            if distance <= search.distance {
                search.queue[search.queued] =
                    Candidate { distance, triangle: id, side: side as u32 };
                search.queued += 1;
                if search.queued == QUEUE {
                    self.try_borders(search);
                }
            }
        }
    }

    /// Empties the queue, nearest first, until what is left is further off than a wall.
    fn try_borders(&self, search: &mut WallSearch) {
        while let Some(nearest) =
            (0..search.queued).min_by_key(|&at| search.queue[at].distance.to_bits())
            && search.queue[nearest].distance <= search.distance
        {
            let Candidate { triangle, side, .. } = search.queue[nearest];
            search.queued -= 1;
            search.queue[nearest] = search.queue[search.queued];
            self.try_border(triangle, side as usize, search);
        }
        search.queued = 0;
    }

    fn try_border(&self, id: u32, side: usize, search: &mut WallSearch) {
        let (triangle, edge) = (self.triangle(id), self.record(id).links[side].edge());
        let border = Border::new(triangle.0[side], triangle.0[NEXT[side]]);
        let foot = border.foot(search.at);
        // Step 1: go each way from its nearest point, past whatever other faces carry on from it.
        for way in [1.0, -1.0] {
            let Some(along) = self.first_wall(id, &border, foot, way, search.stride) else {
                continue;
            };
            let point = border.point(along);
            let gap = distance(search.at, ground(point));
            // Step 2: the agent must be able to walk there.
            if (gap, edge) < (search.distance, search.edge)
                && let Some(place) = self.snap(id, point, Precision::F64)
                && self.is_on_floor(place, &triangle, search)
            {
                (search.distance, search.edge, search.place) = (gap, edge, Some(place));
            }
            if along == foot {
                return;
            }
        }
    }

    /// How far along the border its first wall starts, going from `start` in the direction `way`.
    fn first_wall(
        &self,
        id: u32,
        border: &Border,
        start: f64,
        way: f64,
        stride: Stride,
    ) -> Option<f64> {
        let rounding = border.magnitude * ROUNDING;
        let gap = lesser(stride.gap * border.scale, 1e6 * border.magnitude) + rounding;
        // Positions are multiplied by `way`, so that they always rise.
        let (mut reached, end) = (start * way, greater(border.length * way, 0.0));
        // Each turn moves on to the end of another triangle's part.
        for turn in 0..=self.index.triangles.records.len() {
            if reached >= end {
                break;
            }
            let here = border.point(reached * way);
            let window = Bounds::of([ground(here)]).widened(3.0 * gap / border.scale);
            let mut furthest = f64::NEG_INFINITY;
            self.index.grid.search(&window, [f64::MIN, f64::MAX], &mut |entry, _| {
                if entry.triangle != id
                    && let Some(part) =
                        border.passable_part(&self.triangle(entry.triangle), gap, stride.step)
                {
                    // Cracks that run into the border leave breaks in it, which are no walls.
                    let (from, to) = (
                        lesser(part[0] * way, part[1] * way),
                        greater(part[0] * way, part[1] * way),
                    );
                    if from <= reached + gap {
                        furthest = greater(furthest, to);
                    }
                }
            });
            if furthest <= reached + rounding {
                let is_open = turn > 0 || furthest + gap >= reached;
                return (!is_open || reached + gap < end).then_some(reached * way);
            }
            reached = lesser(furthest, end);
        }
        None
    }

    /// Whether a straight walk from the agent gets to a place on the border of a triangle.
    fn is_on_floor(&self, place: Place, triangle: &Triangle, search: &WallSearch) -> bool {
        // The border itself may belong to two floors, so aim a little inside it. Where tiles overlap
        // the walk stays on the first for as long as it can, so try a gap's width inside too.
        let centroid = triangle.centroid();
        let depth = greater(distance(place.at, centroid), 5e-324);
        let shares = [1e-7, lesser(search.stride.gap, 0.5 * depth) / depth];
        let arrives = |share: f64| {
            let aim = Point3::new(
                lerp(place.at.x, centroid.x, share),
                lerp(place.at.y, centroid.y, share),
                0.0,
            );
            let aim = self.snap(place.triangle, aim, Precision::F64)?;
            let (end, edge) = self.follow(
                search.start,
                Line { start: search.at, target: aim.at },
                search.stride,
            )?;
            (edge == NONE && (end.triangle == aim.triangle || end.mix.height == aim.mix.height))
                .then_some(())
        };
        place.triangle == search.start
            || shares.into_iter().any(|share| share > 0.0 && arrives(share).is_some())
    }
}

/// A side of a triangle, as a frame of reference. Its lengths on the ground are times `scale`.
struct Border {
    from: Point3,
    to: Point3,
    scale: f64,
    /// The greatest coordinate on the ground.
    magnitude: f64,
    length: f64,
    /// A unit vector.
    direction: Point,
}

impl Border {
    #[inline]
    fn new(from: Point3, to: Point3) -> Self {
        let magnitude = Bounds::of([ground(from), ground(to)]).magnitude();
        let scale = unit_scale(magnitude);
        let span = Point::new(to.x * scale - from.x * scale, to.y * scale - from.y * scale);
        let length = greater(distance(span, Point::default()), 1e-200);
        let direction = Point::new(span.x / length, span.y / length);
        Self { from, to, scale, magnitude: magnitude * scale, length, direction }
    }

    /// How far along the border its nearest point on the ground is.
    #[inline]
    fn foot(&self, at: Point) -> f64 {
        clamp(self.measure(Point3::new(at.x, at.y, 0.0))[0], 0.0, self.length)
    }

    #[inline]
    fn point(&self, along: f64) -> Point3 {
        lerp_points(self.from, self.to, along / self.length)
    }

    /// How far along the border a point is, how far outside it, and how far above it.
    #[inline(always)]
    fn measure(&self, point: Point3) -> [f64; 3] {
        let Self { from, to, scale, direction, .. } = *self;
        let (x, y) = (point.x * scale - from.x * scale, point.y * scale - from.y * scale);
        let along = x * direction.x + y * direction.y;
        [
            along,
            x * direction.y - y * direction.x,
            point.z - from.z - (to.z - from.z) * (along / self.length),
        ]
    }

    /// From where to where along the border a walk could pass to the triangle, if anywhere.
    fn passable_part(&self, triangle: &Triangle, gap: f64, step: f64) -> Option<[f64; 2]> {
        let rounding = self.magnitude * ROUNDING;
        let corners =
            [self.measure(triangle.0[0]), self.measure(triangle.0[1]), self.measure(triangle.0[2])];
        if corners.iter().all(|corner| corner[1] <= rounding) {
            return None;
        }
        // A walk lands on the triangle where it first meets it: on a side that faces the border, or
        // on the border's own line if the triangle lies across that.
        let mut across = [None; 2];
        let mut landings = [None; 4];
        for (side, (&a, b)) in corners.iter().zip(NEXT.map(|next| corners[next])).enumerate() {
            landings[side] = Some([a, b]).filter(|_| a[0] > b[0]);
            if (a[1] < 0.0) != (b[1] < 0.0) {
                across[usize::from(a[1] < 0.0)] = Some(mix(a, b, a[1] / (a[1] - b[1])));
            }
        }
        landings[3] = across[0].zip(across[1]).map(|(a, b)| [a, b]);
        // Keep what of those is beside the border, within the gap of it and within the step.
        let [low, high] = triangle.heights();
        let tallest =
            [low, high, self.from.z, self.to.z].into_iter().map(f64::abs).fold(0.0, greater);
        let climb = step + 1e-12 * tallest;
        let limits = [[0.0, self.length], [-rounding, gap], [-climb, climb]];
        let parts = landings.into_iter().flatten().filter_map(|landing| clip(landing, limits));
        let part = parts.reduce(|a, b| [lesser(a[0], b[0]), greater(a[1], b[1])])?;
        (part[1] - part[0] > lesser(rounding, 0.5 * self.length)).then_some(part)
    }
}

#[inline]
fn mix(a: [f64; 3], b: [f64; 3], share: f64) -> [f64; 3] {
    [lerp(a[0], b[0], share), lerp(a[1], b[1], share), lerp(a[2], b[2], share)]
}

/// The range of the first coordinate over the part of a segment that is within the limits.
fn clip([mut a, mut b]: [[f64; 3]; 2], limits: [[f64; 2]; 3]) -> Option<[f64; 2]> {
    for (axis, [low, high]) in limits.into_iter().enumerate() {
        if a[axis] > b[axis] {
            (a, b) = (b, a);
        }
        if !(a[axis] <= high && b[axis] >= low) {
            return None;
        }
        let length = greater(b[axis] - a[axis], 5e-324);
        let share = |limit: f64| (clamp(limit, a[axis], b[axis]) - a[axis]) / length;
        if a[axis] < low || b[axis] > high {
            (a, b) = (mix(a, b, share(low)), mix(a, b, share(high)));
        }
    }
    Some([lesser(a[0], b[0]), greater(a[0], b[0])])
}
