//! The batch forms. On a large surface a query waits for memory several times in a row: for its cell,
//! the cell's list, a triangle and perhaps its vertices. A batch takes a block of queries through each of
//! those loads together, so that the waits overlap, and then answers them from the cache.

use super::triangle::ground;
use super::{Stride, Surface, SurfacePoint};
use crate::base::answer_each;
use crate::base::cpu::prefetch;
use crate::geom::{Coordinates, Point, Point3};
use crate::index::edges::Precision;

/// A surface with fewer triangles stays in the cache anyway.
const MANY_TRIANGLES: usize = 1 << 13;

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
        self.answer_points(points, [below, above], out, |point| self.locate(point, below, above));
    }

    /// [`Self::closest`] for each query.
    pub fn closest_batch(
        &self,
        points: &[Point3],
        max_distance: f64,
        precision: Precision,
        out: &mut [Option<SurfacePoint>],
    ) {
        self.answer_points(points, [max_distance; 2], out, |point| {
            self.closest(point, max_distance, precision)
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
        self.answer_places(from, out, &|index| self.walk(&from[index], targets[index], stride));
    }

    /// [`Self::nearest_wall`] for each place.
    pub fn nearest_wall_batch(
        &self,
        from: &[SurfacePoint],
        max_distance: f64,
        stride: Stride,
        out: &mut [Option<SurfacePoint>],
    ) {
        self.answer_places(from, out, &|index| {
            self.nearest_wall(&from[index], max_distance, stride)
        });
    }

    /// Answers queries that start with the triangles from so far below to so far above each point.
    #[inline]
    pub(crate) fn answer_points<R>(
        &self,
        points: &[Point3],
        reach: [f64; 2],
        out: &mut [R],
        answer: impl Fn(Point3) -> R,
    ) {
        assert_eq!(points.len(), out.len(), "a batch needs one result for each query");
        for (points, out) in points.chunks(Self::BLOCK).zip(out.chunks_mut(Self::BLOCK)) {
            self.prefetch_points(points, reach);
            answer_each(points, out, &answer);
        }
    }

    fn answer_places(
        &self,
        from: &[SurfacePoint],
        out: &mut [Option<SurfacePoint>],
        answer: &dyn Fn(usize) -> Option<SurfacePoint>,
    ) {
        assert_eq!(from.len(), out.len(), "a batch needs one result for each query");
        for (index, result) in out.iter_mut().enumerate() {
            if index % Self::BLOCK == 0 {
                let block = from[index..].iter().take(Self::BLOCK);
                self.prefetch_faces(&mut block.map(|place| place.face));
            }
            *result = answer(index);
        }
    }

    fn prefetch_points(&self, points: &[Point3], [below, above]: [f64; 2]) {
        let (grid, records) = (&self.index.grid, &self.index.triangles.records);
        if records.len() < MANY_TRIANGLES {
            return;
        }
        let cell = |point: &Point3| grid.cell_of(ground(*point)).0;
        points.iter().for_each(|point| grid.prefetch_cell(cell(point)));
        points.iter().for_each(|point| grid.prefetch_list(cell(point)));
        let (mut ids, mut count) = ([0; 4 * Self::BLOCK], 0);
        for point in points.iter().filter(|point| point.is_finite()) {
            grid.visit_over(ground(*point), [point.z - below, point.z + above], |id| {
                prefetch(records, id as usize);
                (ids[count % ids.len()], count) = (id, count + 1);
            });
        }
        ids.iter().take(count).for_each(|&id| self.prefetch_vertices(id));
    }

    /// Starts loading the first triangles of a block of faces, given by the caller's numbers.
    pub(crate) fn prefetch_faces(&self, numbers: &mut dyn Iterator<Item = u32>) {
        let triangles = &self.index.triangles;
        if triangles.records.len() < MANY_TRIANGLES {
            return;
        }
        let (mut faces, mut count) = ([0; Self::BLOCK], 0);
        for face in numbers.take(Self::BLOCK).filter_map(|number| self.shape.numbered_face(number))
        {
            prefetch(&triangles.face_starts, face as usize);
            (faces[count], count) = (face, count + 1);
        }
        let ids = faces[..count].iter().flat_map(|&face| triangles.of_face(face).take(4));
        ids.clone().for_each(|id| prefetch(&triangles.records, id as usize));
        ids.for_each(|id| {
            self.prefetch_vertices(id);
            let neighbours = self.record(id).links.into_iter().filter_map(|link| link.neighbour());
            neighbours.for_each(|(other, _)| prefetch(&triangles.records, other as usize));
        });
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
