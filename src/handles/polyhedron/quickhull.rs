//! The exact convex hull in space, as triangles, by inserting one point at a time.
//!
//! Every point outside the hull so far *waits* at one triangle that it sees. Inserting a point, the
//! *apex*, removes all the triangles that it sees. Their outline is the *horizon*, and a *cone* of
//! new triangles joins that to the apex.
//!
//! Quickhull (Barber, Dobkin and Huhdanpaa, 1996) always inserts the furthest point of a triangle,
//! which discards inner points early but can take quadratic time. So its work is capped at
//! O(n log n). Beyond the cap, the build starts again in random order, which takes expected
//! O(n log n) on any input (Clarkson and Shor, 1989).

use std::hint::select_unpredictable;

use super::filter::{self, Filter};
use crate::base::{Buf, NoRoom, Random, hooks, search_levels};
use crate::geom::space::side_of_plane;
use crate::geom::{NONE, Point3, greater};

/// Quickhull may take so many steps for each point and each bit of their number.
const STEPS_PER_BIT: u64 = 8;
/// A point that has lost its triangle tries every triangle of a cone of up to this size.
const SMALL_CONE: usize = 32;

/// Four times a triangle's number, plus the place of the vertex at which the edge starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HalfEdge(u32);

impl HalfEdge {
    pub const NONE: Self = Self(NONE);

    pub fn new(triangle: usize, place: usize) -> Self {
        Self((4 * triangle + place) as u32)
    }

    pub fn triangle(self) -> usize {
        self.0 as usize / 4
    }

    pub fn place(self) -> usize {
        (self.0 as usize % 4).min(2)
    }

    /// The next one anticlockwise round the same triangle.
    pub fn next(self) -> Self {
        Self::new(self.triangle(), [1, 2, 0][self.place()])
    }
}

#[derive(Clone, Copy)]
struct Triangle {
    filter: Filter,
    /// Anticlockwise from outside.
    vertices: [u32; 3],
    /// The opposite of the half-edge that starts at each vertex.
    twins: [HalfEdge; 3],
    /// The first of the points that wait here.
    waiting: u32,
    /// `LIVE`, or else `REMOVED` or the last point whose search came here.
    state: u32,
}

const LIVE: u32 = NONE;
const REMOVED: u32 = NONE - 1;

/// An input point.
#[derive(Clone, Copy)]
struct Entry {
    /// Its coordinates for the filters.
    at: [f64; 3],
    /// Where it waits, or `NONE`.
    triangle: u32,
    /// The next point that waits there. For a vertex of the horizon, the side of the cone on
    /// the edge that starts at it.
    link: u32,
}

/// A triangle of the latest cone, and the furthest of the points that have come to wait at it.
#[derive(Clone, Copy)]
struct ConeSide {
    filter: Filter,
    triangle: u32,
    furthest: u32,
    height: f64,
}

/// The surface of a hull. No triangle is flat, but neighbours may be coplanar, so a vertex need not
/// be a corner. Of equal points, only the first is a vertex.
pub(super) struct Triangulation<'a> {
    points: &'a [Point3],
    entries: Buf<Entry>,
    triangles: Buf<Triangle>,
    /// Removed triangles, whose places can be used again.
    unused: Buf<u32>,
    /// The triangles that the apex sees.
    removed: Buf<u32>,
    cone: Buf<ConeSide>,
    /// Triangles, each with its furthest point, oldest first. Some have been removed since.
    queue: Buf<[u32; 2]>,
    search_stack: Buf<u32>,
    steps: u64,
}

/// What the points span.
#[allow(clippy::large_enum_variant, reason = "there is one to a build")]
pub(super) enum Span<'a> {
    Volume(Triangulation<'a>),
    /// A plane or less, in which distinct points look distinct along this axis.
    Flat(usize),
}

pub(super) fn triangulate(points: &[Point3]) -> Result<Span<'_>, NoRoom> {
    let cap = STEPS_PER_BIT * points.len() as u64 * u64::from(search_levels(points.len()));
    triangulate_within(points, cap)
}

#[inline(never)]
fn triangulate_within(points: &[Point3], most_steps: u64) -> Result<Span<'_>, NoRoom> {
    // Step 1: find a tetrahedron to start from, and coordinates in which the filters are sharp.
    let mut places = filter::coordinates(points)?;
    let first = match filter::large_tetrahedron(points, &places) {
        Ok(first) => first,
        Err(axis) => return Ok(Span::Flat(axis)),
    };
    filter::thicken(points, first, &mut places);
    let mut hull = Triangulation {
        points,
        entries: Buf::collect(places.iter().map(|&at| Entry { at, triangle: NONE, link: NONE }))?,
        triangles: Buf::with_capacity(points.len().min(128) * 2 + 8)?,
        unused: Buf::with_capacity(SMALL_CONE)?,
        removed: Buf::with_capacity(SMALL_CONE)?,
        cone: Buf::with_capacity(SMALL_CONE)?,
        queue: Buf::with_capacity(points.len().min(256))?,
        search_stack: Buf::new(),
        steps: 0,
    };
    drop(places);

    // Step 2: Quickhull. A queued point may have moved or gone inside since, and is then skipped.
    hull.start(first)?;
    let mut done = 0;
    while let Some(&[triangle, furthest]) = hull.queue.get(done)
        && hull.steps <= most_steps
    {
        done += 1;
        if hull.entries[furthest as usize].triangle == triangle {
            hull.insert(furthest)?;
        }
    }
    // Step 3: if that took too long, start again and insert the points in random order.
    if done < hull.queue.len() {
        hull.start(first)?;
        let mut order = Buf::collect(0..points.len() as u32)?;
        Random::default().shuffle(&mut order);
        for &point in &order {
            if hull.entries[point as usize].triangle != NONE {
                hull.insert(point)?;
                hull.queue.clear();
            }
        }
    }
    Ok(Span::Volume(hull))
}

impl Triangulation<'_> {
    /// More than the number of any triangle.
    pub fn capacity(&self) -> usize {
        self.triangles.len()
    }

    /// The numbers of the triangles.
    pub fn triangles(&self) -> impl Iterator<Item = usize> {
        (0..self.triangles.len()).filter(|&triangle| self.triangles[triangle].state == LIVE)
    }

    /// The point at which the half-edge starts.
    #[inline]
    pub fn origin(&self, edge: HalfEdge) -> u32 {
        self.triangles[edge.triangle()].vertices[edge.place()]
    }

    #[inline]
    pub fn twin(&self, edge: HalfEdge) -> HalfEdge {
        self.triangles[edge.triangle()].twins[edge.place()]
    }

    /// 1 if the point sees the triangle, -1 if it is behind it, 0 if it is in its plane.
    #[inline]
    pub fn side(&self, triangle: usize, point: u32) -> i32 {
        hooks::step();
        let height = self.triangles[triangle].filter.height(self.entries[point as usize].at);
        if height.abs() > filter::DOUBT {
            return if height > 0.0 { 1 } else { -1 };
        }
        self.side_exactly(triangle, point)
    }

    #[cold]
    #[inline(never)]
    fn side_exactly(&self, triangle: usize, point: u32) -> i32 {
        let corners = self.triangles[triangle].vertices.map(|vertex| self.points[vertex as usize]);
        side_of_plane(corners, self.points[point as usize])
    }

    /// Makes the hull a tetrahedron whose last vertex is behind the triangle of the first three.
    fn start(&mut self, [a, b, c, d]: [u32; 4]) -> Result<(), NoRoom> {
        self.triangles.clear();
        self.unused.clear();
        self.cone.clear();
        // Each side's vertices, and the triangle and place of the twin of each of its edges.
        let sides = [
            ([a, b, c], [(1, 0), (2, 0), (3, 0)]),
            ([b, a, d], [(0, 0), (3, 2), (2, 1)]),
            ([c, b, d], [(0, 1), (1, 2), (3, 1)]),
            ([a, c, d], [(0, 2), (2, 2), (1, 1)]),
        ];
        for (vertices, twins) in sides {
            self.add(vertices, twins.map(|(triangle, place)| HalfEdge::new(triangle, place)))?;
        }
        // The four sides count as the first cone, so every point waits at one or is inside.
        for point in 0..self.points.len() as u32 {
            self.assign_in_small_cone(point);
        }
        self.queue_cone()
    }

    /// Adds a triangle to the hull and to the cone.
    #[inline]
    fn add(&mut self, vertices: [u32; 3], twins: [HalfEdge; 3]) -> Result<usize, NoRoom> {
        let [a, b, c] = vertices;
        let at = |vertex: u32| self.entries[vertex as usize].at;
        let filter = Filter::new(at(a), at(b), at(c));
        let new = Triangle { filter, vertices, twins, waiting: NONE, state: LIVE };
        // It takes the place of a removed triangle if there is one.
        let triangle = self.unused.pop().unwrap_or(self.triangles.len() as u32);
        match self.triangles.get_mut(triangle as usize) {
            Some(place) => *place = new,
            None => self.triangles.push(new)?,
        }
        self.cone.push(ConeSide { filter, triangle, furthest: NONE, height: f64::MIN })?;
        Ok(triangle as usize)
    }

    fn insert(&mut self, apex: u32) -> Result<(), NoRoom> {
        // Step 1: change the surface.
        self.replace_visible_by_cone(apex)?;

        // Step 2: the points that waited at removed triangles move to the cone, or are now inside.
        // A copy of the apex has made the same moves as the apex so far, so it is among them.
        let (mut first_copy, place) = (apex, self.entries[apex as usize].at);
        for index in 0..self.removed.len() {
            let triangle = self.removed[index];
            let mut point = self.triangles[triangle as usize].waiting;
            while point != NONE {
                let Entry { at, link: next, .. } = self.entries[point as usize];
                if at[0] == place[0] && self.points[point as usize] == self.points[apex as usize] {
                    first_copy = first_copy.min(point);
                    self.entries[point as usize].triangle = NONE;
                } else if self.cone.len() <= SMALL_CONE {
                    self.assign_in_small_cone(point);
                } else {
                    self.assign_by_search(point, triangle)?;
                }
                self.steps += 1;
                point = next;
            }
        }
        // Of equal points the lowest index is the vertex. The apex is the last vertex of each side.
        if first_copy != apex {
            for side in &self.cone {
                self.triangles[side.triangle as usize].vertices[2] = first_copy;
            }
        }
        // Only now that their points have moved can the removed triangles be used again.
        self.steps += self.cone.len() as u64;
        for &triangle in &self.removed {
            self.unused.push(triangle)?;
        }
        self.queue_cone()
    }

    #[inline]
    fn replace_visible_by_cone(&mut self, apex: u32) -> Result<(), NoRoom> {
        // The triangles that the apex sees are connected, so they are found by spreading from one.
        let first = self.entries[apex as usize].triangle;
        debug_assert!(self.triangles[first as usize].state == LIVE);
        self.triangles[first as usize].state = REMOVED;
        self.removed.clear();
        self.removed.push(first)?;
        self.cone.clear();
        let mut done = 0;
        while let Some(&seen) = self.removed.get(done) {
            done += 1;
            let Triangle { vertices: [a, b, c], twins, .. } = self.triangles[seen as usize];
            for (twin, [from, to]) in twins.into_iter().zip([[a, b], [b, c], [c, a]]) {
                let beyond = twin.triangle();
                if self.triangles[beyond].state != LIVE {
                    // Case 1: the neighbour has been removed too.
                } else if self.side(beyond, apex) > 0 {
                    // Case 2: the apex sees the neighbour.
                    self.triangles[beyond].state = REMOVED;
                    self.removed.push(beyond as u32)?;
                } else {
                    // Case 3: the edge is on the horizon, and gets a triangle of the cone.
                    let new = self.add([from, to, apex], [twin, HalfEdge::NONE, HalfEdge::NONE])?;
                    self.triangles[beyond].twins[twin.place()] = HalfEdge::new(new, 0);
                    self.entries[from as usize].link = self.cone.len() as u32 - 1;
                }
            }
        }
        // The horizon is a simple cycle. Each new triangle meets the one that starts where it ends.
        for side in &self.cone {
            let new = side.triangle as usize;
            let end = self.triangles[new].vertices[1];
            let next = self.cone[self.entries[end as usize].link as usize].triangle as usize;
            debug_assert!(self.triangles[next].vertices[0] == end);
            self.triangles[new].twins[1] = HalfEdge::new(next, 2);
            self.triangles[next].twins[2] = HalfEdge::new(new, 1);
        }
        Ok(())
    }

    /// A point that saw a removed triangle and is still outside sees a triangle of the cone. This
    /// tries them all, without a branch.
    #[inline(always)]
    fn assign_in_small_cone(&mut self, point: u32) {
        hooks::step();
        let entry = &mut self.entries[point as usize];
        let (mut greatest, mut best) = (f64::MIN, 0);
        for (index, side) in self.cone.iter().enumerate() {
            let height = side.filter.height(entry.at);
            best = select_unpredictable(height > greatest, index, best);
            greatest = greater(height, greatest);
        }
        entry.triangle = NONE;
        // The point surely sees its highest side, or surely sees none, or needs exact tests.
        if greatest > filter::DOUBT {
            self.wait(point, best, greatest);
        } else if greatest >= -filter::DOUBT {
            self.assign_exactly(point);
        }
    }

    #[cold]
    #[inline(never)]
    fn assign_exactly(&mut self, point: u32) {
        let is_seen = |side: &ConeSide| self.side(side.triangle as usize, point) > 0;
        if let Some(side) = self.cone.iter().position(is_seen) {
            self.wait(point, side, 0.0);
        }
    }

    /// The same for a large cone. The triangles that the point saw are connected, so a search through
    /// the removed ones among them reaches the horizon beside a new triangle that it sees, if any.
    #[inline(never)]
    fn assign_by_search(&mut self, point: u32, start: u32) -> Result<(), NoRoom> {
        self.entries[point as usize].triangle = NONE;
        // A removed triangle's state marks it as visited, so no marks need clearing between points.
        self.triangles[start as usize].state = point;
        self.search_stack.clear();
        self.search_stack.push(start)?;
        while let Some(seen) = self.search_stack.pop() {
            self.steps += 1;
            let Triangle { vertices, twins, .. } = self.triangles[seen as usize];
            for (from, beyond) in vertices.into_iter().zip(twins.map(HalfEdge::triangle)) {
                if self.triangles[beyond].state == LIVE {
                    // This edge is on the horizon.
                    let side = self.entries[from as usize].link as usize;
                    let ConeSide { triangle, filter, .. } = self.cone[side];
                    if self.side(triangle as usize, point) > 0 {
                        self.wait(point, side, filter.height(self.entries[point as usize].at));
                        return Ok(());
                    }
                } else if std::mem::replace(&mut self.triangles[beyond].state, point) != point
                    && self.side(beyond, point) > 0
                {
                    // This removed triangle is new to the search, and the point saw it too.
                    self.search_stack.push(beyond as u32)?;
                }
            }
        }
        Ok(())
    }

    /// Lets the point wait at a side of the cone, above which it has this rough height.
    #[inline(always)]
    fn wait(&mut self, point: u32, side: usize, height: f64) {
        let (side, entry) = (&mut self.cone[side], &mut self.entries[point as usize]);
        // The point goes to the head of the triangle's list, and may be its furthest so far.
        entry.triangle = side.triangle;
        entry.link = std::mem::replace(&mut self.triangles[side.triangle as usize].waiting, point);
        side.furthest = select_unpredictable(height > side.height, point, side.furthest);
        side.height = greater(height, side.height);
    }

    fn queue_cone(&mut self) -> Result<(), NoRoom> {
        for side in self.cone.iter().filter(|side| side.furthest != NONE) {
            self.queue.push([side.triangle, side.furthest])?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::skeleton::Skeleton;
    use super::*;

    #[test]
    fn the_random_order_gives_the_same_faces() {
        let mut rng = fastrand::Rng::with_seed(1);
        for reach in [1, 2, 5, 50] {
            // Lattice points with many copies, and a ring whose apexes have large cones.
            let mut point = || Point3::from([(); 3].map(|()| f64::from(rng.i32(-reach..=reach))));
            let mut points: Vec<_> = (0..300).map(|_| point()).collect();
            points.extend((-99..99).map(|x| Point3::new(x.into(), (x * x - 99).into(), 0.0)));
            points.extend_from_within(..);
            let [furthest, random] = [u64::MAX, 0].map(|cap| {
                let Ok(Span::Volume(hull)) = triangulate_within(&points, cap) else { panic!() };
                format!("{:?}", Skeleton::of_solid(&hull, points.len()).unwrap())
            });
            assert_eq!(furthest, random);
        }
    }
}
