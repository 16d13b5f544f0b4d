//! The batch forms. On a large surface a query waits for memory several times in a row: for its cell,
//! the cell's list, a triangle and perhaps its vertices. A batch takes a block of queries through each of
//! those loads together, so that the waits overlap, and then answers them from the cache.
//!
//! Which triangles a walk or a search for walls will read is not known in advance. So those stage
//! the same loads for a few cells: along the walk, or round the agent.

use super::triangle::{distance, ground};
use super::{Stride, Surface, SurfacePoint};
use crate::base::cpu::prefetch;
use crate::geom::{Coordinates, Point, Point3, lesser};
use crate::index::edges::Precision;

/// A surface with fewer triangles stays in the cache anyway.
const MANY_TRIANGLES: usize = 1 << 13;

/// How many runs of cells are loaded for one walk or one search for walls.
const RUNS: usize = 4;
/// No more entries of a run are loaded than this, since the rest would only push others out.
const MOST_ENTRIES: usize = 32;

/// Where a walk or a search for walls begins.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    /// The caller's number for it.
    pub face: u32,
    pub at: Point,
    /// Nothing for a search for walls.
    pub target: Option<Point>,
}

impl Surface {
    /// How many queries are loaded for together.
    pub(crate) const BLOCK: usize = 32;

    /// [`Self::locate`] for each query.
    pub fn locate_batch(
        &self,
        points: &[Point3],
        below: f64,
        above: f64,
        out: &mut [Option<SurfacePoint>],
    ) {
        self.answer_points(points, [below, above], out, &|surface, point| {
            surface.locate(point, below, above)
        });
    }

    /// [`Self::closest`] for each query.
    pub fn closest_batch(
        &self,
        points: &[Point3],
        max_distance: f64,
        precision: Precision,
        out: &mut [Option<SurfacePoint>],
    ) {
        self.answer_points(points, [max_distance; 2], out, &|surface, point| {
            surface.closest(point, max_distance, precision)
        });
    }

    /// [`Self::walk`] from each place to its own target.
    pub fn walk_batch(
        &self,
        from: &[SurfacePoint],
        targets: &[Point],
        stride: Stride,
        out: &mut [Option<SurfacePoint>],
    ) {
        assert_eq!(from.len(), targets.len(), "a batch needs one target for each start");
        self.answer_places(from, targets, out, &|index| {
            self.walk(&from[index], targets[index], stride)
        });
    }

    /// [`Self::nearest_wall`] for each place.
    pub fn nearest_wall_batch(
        &self,
        from: &[SurfacePoint],
        max_distance: f64,
        stride: Stride,
        out: &mut [Option<SurfacePoint>],
    ) {
        self.answer_places(from, &[], out, &|index| {
            self.nearest_wall(&from[index], max_distance, stride)
        });
    }

    /// Answers queries that start with the triangles from so far below to so far above each point.
    #[inline(never)]
    pub(crate) fn answer_points<R>(
        &self,
        points: &[Point3],
        reach: [f64; 2],
        out: &mut [R],
        answer: &dyn Fn(&Self, Point3) -> R,
    ) {
        assert_eq!(points.len(), out.len(), "a batch needs one result for each query");
        for (points, out) in points.chunks(Self::BLOCK).zip(out.chunks_mut(Self::BLOCK)) {
            self.prefetch_points(points, reach);
            points.iter().zip(out).for_each(|(&point, result)| *result = answer(self, point));
        }
    }

    fn answer_places(
        &self,
        from: &[SurfacePoint],
        targets: &[Point],
        out: &mut [Option<SurfacePoint>],
        answer: &dyn Fn(usize) -> Option<SurfacePoint>,
    ) {
        assert_eq!(from.len(), out.len(), "a batch needs one result for each query");
        for (index, result) in out.iter_mut().enumerate() {
            if index % Self::BLOCK == 0 {
                self.prefetch_starts(from.len() - index, &|later| {
                    let SurfacePoint { face, point, .. } = from[index + later];
                    Start { face, at: ground(point), target: targets.get(index + later).copied() }
                });
            }
            *result = answer(index);
        }
    }

    #[inline(never)]
    fn prefetch_points(&self, points: &[Point3], [below, above]: [f64; 2]) {
        let (grid, records) = (&self.index.grid, &self.index.triangles.records);
        if records.len() < MANY_TRIANGLES {
            return;
        }
        let cell = |point: &Point3| grid.cell_of(ground(*point)).0;
        // Stages 1 and 2: where each cell's list is, and then the list.
        points.iter().for_each(|point| grid.prefetch_cell(cell(point)));
        points.iter().for_each(|point| grid.prefetch_list(cell(point)));
        // Stage 3: the triangles that pass the query's filter.
        let (mut ids, mut count) = ([0; 4 * Self::BLOCK], 0);
        for point in points.iter().filter(|point| point.is_finite()) {
            grid.visit_over(ground(*point), [point.z - below, point.z + above], |id| {
                prefetch(records, id as usize);
                (ids[count % ids.len()], count) = (id, count + 1);
            });
        }
        // Stage 4: their vertices, unless the records have copies.
        ids.iter().take(count).for_each(|&id| self.prefetch_vertices(id));
    }

    /// Starts loading the triangles near the first [`Self::BLOCK`] of `count` starts.
    #[inline(never)]
    pub(crate) fn prefetch_starts(&self, count: usize, start: &dyn Fn(usize) -> Start) {
        let (grid, triangles) = (&self.index.grid, &self.index.triangles);
        if triangles.records.len() < MANY_TRIANGLES {
            return;
        }
        // Stage 1: where the face's triangles are, and where the cells' lists are.
        let (mut runs, mut len) = ([[0; 2]; RUNS * Self::BLOCK], 0);
        for start in (0..count.min(Self::BLOCK)).map(start) {
            let face = self.shape.numbered_face(start.face).unwrap_or(0);
            prefetch(&triangles.face_starts, face as usize);
            self.cells_near(start, &mut |run| {
                grid.prefetch_cell(run[0]);
                (runs[len % runs.len()], len) = (run, len + 1);
            });
        }
        let lists = || runs.iter().take(len).map(|&run| grid.lists(run));
        // Stage 2: the lists. A cache line holds four entries.
        for list in lists() {
            (0..list.len().min(MOST_ENTRIES) + 3)
                .step_by(4)
                .for_each(|entry| prefetch(list, entry));
        }
        // Stage 3: their triangles.
        for list in lists() {
            for entry in list.iter().take(MOST_ENTRIES) {
                prefetch(&triangles.records, entry.triangle as usize);
            }
        }
    }

    /// Shows `visit` up to `RUNS` runs of cells, each as its first and the one after its last.
    fn cells_near(&self, Start { at, target, .. }: Start, visit: &mut dyn FnMut([u32; 2])) {
        let (grid, size) = (&self.index.grid, self.index.grid.cell_size());
        if !(at.is_finite() && target.is_none_or(|target| target.is_finite()) && size < 1e150) {
            return;
        }
        // A walk takes the cells at points a cell's width apart, as far as its target. A search for
        // walls takes three rows of three cells round the agent.
        let (mut point, stride, count, beside) = match target {
            Some(target) => {
                let length = lesser(distance(at, target), 1e300) + 1e-9 * size;
                let strides = (lesser(length, size * (RUNS - 1) as f64) / size + 0.999) as usize;
                let share = lesser(size, length) / length;
                (
                    at,
                    Point::new((target.x - at.x) * share, (target.y - at.y) * share),
                    strides + 1,
                    0,
                )
            }
            None => (Point::new(at.x, at.y - size), Point::new(0.0, size), 3, 1),
        };
        for _ in 0..count {
            visit(grid.run_at(point, beside));
            point = Point::new(point.x + stride.x, point.y + stride.y);
        }
    }

    #[inline(always)]
    fn prefetch_vertices(&self, triangle: u32) {
        let record = self.record(triangle);
        for &vertex in record.vertices.iter().filter(|_| !record.has_corners()) {
            prefetch(self.shape.points(), vertex as usize);
            prefetch(&self.heights, vertex as usize);
        }
    }
}
