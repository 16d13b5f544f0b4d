//! The nearest wall on an agent's own floor.
//!
//! A wall is a part of a border that a walk cannot pass. Nothing nearer than the nearest wall can
//! block the way to it, so a wall is on the agent's floor just when a straight walk gets there. That
//! needs only a fixed amount of memory, which a flood through the links would not.
//!
//! Telling a wall from a seam takes a search of the grid, so the work is done nearest first. A *lead*
//! is a point of a border where a wall may start. Trying it finds that one does, or moves the lead
//! past the faces that carry on from there. A lead that is further off than a wall is never tried.

mod border;

use super::triangle::{NEXT, ORDINARY, Triangle, clamp, distance, ground, lerp_on_ground};
use super::{Place, Stride, Surface, SurfacePoint};
use crate::base::cpu::prefetch;
use crate::geom::{Bounds, NONE, Point, Point3, greater, lesser};
use crate::index::edges::Precision;
use border::Border;

/// How many leads may wait before they are tried. Trying one can put two in its place, once.
const QUEUE: usize = 20;
/// How many triangles are listed before their borders are looked at.
const FOUND: usize = 32;

/// A point of a border that faces the agent, where a wall may start.
#[derive(Clone, Copy, Default)]
struct Lead {
    /// No wall that it leads to is nearer than this.
    least_distance: f64,
    /// How far along the border it is. Not yet known while `way` is 0.
    along: f64,
    triangle: u32,
    side: u8,
    /// 1 or -1 if it is moving towards the border's end or its start. 0 at the border's nearest
    /// point, from where it goes both ways.
    way: i8,
}

struct WallSearch<'a> {
    surface: &'a Surface,
    /// The agent's triangle and its point.
    start: u32,
    at: Point,
    stride: Stride,
    /// The nearest wall so far: the caller's limit and `NONE`, until there is a place.
    distance: f64,
    edge: u32,
    place: Option<Place>,
    leads: [Lead; 2 * QUEUE],
    queued: usize,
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
    #[inline(never)]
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
        let mut search = WallSearch {
            surface: self,
            start,
            at,
            stride,
            distance: max_distance,
            edge: NONE,
            place: None,
            leads: [Lead::default(); _],
            queued: 0,
        };
        // Some of the triangles already found, since neighbouring cells offer the same ones.
        let (mut seen, mut found) = ([NONE; 64], [0; FOUND]);
        let mut radius = 0.5 * self.first_radius(at);
        loop {
            // Step 1: queue the borders in a window round the agent, on all floors. The triangles are
            // listed first, so that the waits for them overlap.
            radius = lesser(radius, search.distance);
            let (window, mut len) = (Bounds::of([at]).widened(radius * (1.0 + 1e-9)), 0);
            grid.search(&window, [f64::MIN, f64::MAX], &mut |entry, _| {
                let id = entry.triangle;
                prefetch(&self.index.triangles.records, id as usize);
                found[len % FOUND] = id;
                len += usize::from(std::mem::replace(&mut seen[id as usize % 64], id) != id);
                if len == FOUND {
                    search.queue_borders(&found[..std::mem::take(&mut len)]);
                }
            });
            search.queue_borders(&found[..len]);
            // Step 2: try the leads. One beyond the next window waits, since that may hold nearer ones.
            let Bounds { min, max } = grid.bounds();
            let is_whole = window.contains(min) && window.contains(max);
            search.try_leads(if is_whole { f64::INFINITY } else { 2.0 * radius });
            // Step 3: stop if no border outside the window could be nearer, and otherwise widen it.
            if search.distance <= radius || is_whole {
                return Some(self.answer(search.place.as_ref()?, search.distance, search.edge));
            }
            radius *= 2.0;
        }
    }
}

impl WallSearch<'_> {
    /// Queues those borders of up to `FOUND` triangles that may face the agent and be near enough.
    #[inline(never)]
    fn queue_borders(&mut self, triangles: &[u32]) {
        // Which sides are borders cannot be predicted, so they are listed without a branch.
        let (mut borders, mut len) = ([0; 4 * FOUND], 0);
        for &id in triangles {
            for (side, link) in (0..).zip(self.surface.record(id).links) {
                borders[len % borders.len()] = id << 2 | side;
                len += usize::from(link.neighbour().is_none());
            }
        }
        let vertices = self.surface.vertices();
        for &border in borders.iter().take(len) {
            let (id, side) = (border >> 2, border as usize & 3);
            let record = self.surface.record(id);
            let ends = [vertices.ground(record, side), vertices.ground(record, NEXT[side])];
            let (least_distance, may_face) = approach(ends, self.at);
            if self.queued >= QUEUE {
                self.try_leads(f64::INFINITY);
            }
            // The lead is written in any case, which costs less than a branch that is mispredicted.
            self.leads[self.queued] =
                Lead { least_distance, along: 0.0, triangle: id, side: side as u8, way: 0 };
            self.queued += usize::from(may_face & (least_distance <= self.distance));
        }
    }

    /// Tries the leads within a limit, nearest first, and drops all once they are beyond a wall.
    #[inline(never)]
    fn try_leads(&mut self, limit: f64) {
        // Distances are not negative, so their bits are in their order.
        let key = |lead: &Lead| lead.least_distance.to_bits();
        while let Some((place, &lead)) =
            self.leads[..self.queued].iter().enumerate().min_by_key(|(_, lead)| key(lead))
        {
            if lead.least_distance > self.distance {
                self.queued = 0;
            } else if lead.least_distance > limit {
                return;
            } else {
                self.queued -= 1;
                self.leads[place] = self.leads[self.queued];
                self.try_lead(lead);
            }
        }
    }

    fn try_lead(&mut self, lead: Lead) {
        debug_assert!(self.queued + 1 + usize::from(lead.way == 0) <= self.leads.len());
        let (surface, id, side) = (self.surface, lead.triangle, usize::from(lead.side));
        let triangle = surface.load(id);
        let border = Border::new(triangle.0[side], triangle.0[NEXT[side]], self.stride);
        let along = if lead.way == 0 { border.foot(self.at) } else { lead.along };
        let here = border.point(along);
        let gap = distance(self.at, ground(here));
        if lead.way == 0 && (gap > self.distance || triangle.side_of(side, self.at) < 0) {
            return;
        }
        // Step 1: see how far each way other faces carry on from here. A position is multiplied by
        // the way, so that it rises in both.
        let (mut forwards, mut backwards) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        let window = Bounds::of([ground(here)]).widened(3.0 * border.crack / border.scale);
        surface.index.grid.search(&window, [f64::MIN, f64::MAX], &mut |entry, _| {
            if entry.triangle != id
                && let Some([from, to]) = border.passable_part(&surface.triangle(entry.triangle))
            {
                // Cracks that run into the border leave breaks in it, which are no walls.
                forwards =
                    if from <= along + border.crack { greater(forwards, to) } else { forwards };
                backwards =
                    if -to <= border.crack - along { greater(backwards, -from) } else { backwards };
            }
        });
        for (way, furthest, end) in [(1, forwards, border.length), (-1, backwards, 0.0)] {
            let reached = along * f64::from(way);
            if way == -lead.way || reached >= end {
                continue;
            }
            if furthest > reached + border.rounding {
                // Case 1: the border is open here, and the lead moves on to where that ends. It only
                // ever moves one way and to the end of some triangle's part, so this cannot go on for ever.
                if furthest < end {
                    let along = furthest * f64::from(way);
                    let gap = distance(self.at, ground(border.point(along)));
                    let least_distance =
                        greater(gap * (1.0 - 1e-12) - 10.0 * border.rounding / border.scale, 0.0);
                    self.leads[self.queued] = Lead { least_distance, along, way, ..lead };
                    self.queued += 1;
                }
            } else if reached + border.crack < end
                || (lead.way == 0 && furthest + border.crack < reached)
            {
                // Case 2: a wall starts here, unless all that an opening leaves is as narrow as a crack.
                return self.offer_wall(id, side, &triangle, here, gap);
            }
        }
    }

    /// Takes a point of a wall if it is the nearest so far, and the agent can walk there.
    fn offer_wall(&mut self, id: u32, side: usize, triangle: &Triangle, point: Point3, gap: f64) {
        let edge = self.surface.record(id).links[side].edge();
        if (gap, edge) < (self.distance, self.edge)
            && let Some(place) = self.surface.snap(id, point, Precision::F64)
            && self.is_on_floor(&place, triangle)
        {
            (self.distance, self.edge, self.place) = (gap, edge, Some(place));
        }
    }

    /// Whether a straight walk from the agent gets to a place on the border of a triangle.
    fn is_on_floor(&self, place: &Place, triangle: &Triangle) -> bool {
        if place.triangle == self.start {
            return true;
        }
        // The border itself may belong to two floors, so aim a little inside it. Where tiles overlap
        // the walk stays on the first for as long as it can, so try a gap's width inside too.
        let centroid = triangle.centroid();
        let depth = greater(distance(place.at, centroid), 5e-324);
        let arrives =
            |share: f64| self.arrives(place.triangle, lerp_on_ground(place.at, centroid, share));
        let deeper = lesser(self.stride.gap, 0.5 * depth) / depth;
        arrives(1e-7) || (deeper > 0.0 && arrives(deeper))
    }

    /// Whether a walk from the agent to about this point of a triangle ends on that triangle's floor.
    #[inline(never)]
    fn arrives(&self, id: u32, Point { x, y }: Point) -> bool {
        let Some(aim) = self.surface.snap(id, Point3::new(x, y, 0.0), Precision::F64) else {
            return false;
        };
        self.surface.follow(self.start, self.at, aim.at, self.stride).is_some_and(|(end, edge)| {
            edge == NONE && (end.triangle == aim.triangle || end.mix.height == aim.mix.height)
        })
    }
}

/// A quick look at a side from a point: at most its distance, and whether the point may be on its
/// inner side.
#[inline(always)]
fn approach([from, to]: [Point; 2], at: Point) -> (f64, bool) {
    let magnitude = Bounds::of([from, to, at]).magnitude();
    if !ORDINARY.contains(&magnitude) {
        return (0.0, true);
    }
    let (side, offset) =
        (Point::new(to.x - from.x, to.y - from.y), Point::new(at.x - from.x, at.y - from.y));
    let square = greater(side.x * side.x + side.y * side.y, 1e-200);
    let share = clamp(side.x * offset.x + side.y * offset.y, 0.0, square) / square;
    let (x, y) = (offset.x - share * side.x, offset.y - share * side.y);
    // This is far more than all the rounding, here and in the distance that counts.
    let error = 1e-12 * magnitude;
    let may_face = side.x * offset.y - side.y * offset.x > -error * magnitude;
    (greater((x * x + y * y).sqrt() - error, 0.0), may_face)
}
