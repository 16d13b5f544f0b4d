//! The sweep's input: welded vertices in lexicographic order, and the segments that leave each.

use crate::base::{Buf, FillRule, Groups, NoRoom, Sort};
use crate::geom::{NONE, Point, Shape, orient, sort_points};

/// One of the caller's edges, directed towards its lexicographically greater end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    pub to: u32,
    /// The caller's number for it.
    pub number: u32,
    pub face: u32,
    /// How much greater the face's winding number is above the segment than below it.
    pub rise: i32,
}

pub(crate) struct Segments {
    pub(super) points: Buf<Point>,
    /// For each vertex: the segments of no length, then the others from the bottom up.
    pub(super) leaving: Groups<Segment>,
    pub(super) fill_rule: FillRule,
}

impl Segments {
    /// The edges of the faces that are not void.
    pub fn of_shape(shape: &Shape) -> Result<Self, NoRoom> {
        Self::of_faces(shape, &Buf::collect(shape.solid_faces())?)
    }

    /// The edges of some of them, given in rising order.
    pub fn of_faces(shape: &Shape, faces: &[u32]) -> Result<Self, NoRoom> {
        let edges = faces.iter().flat_map(|&face| {
            shape.face_edges(face).map(move |edge| {
                let (to, number) = (shape.vertex(edge.next_corner), shape.edge_number(edge.corner));
                (shape.vertex(edge.corner), Segment { to, number, face, rise: 1 })
            })
        });
        Ok(Self::weld(shape.points(), edges, shape.fill_rule)?.0)
    }

    /// The same edges, bounding nothing, so that no faces overlap.
    pub fn unfilled(mut self) -> Self {
        self.leaving.items.iter_mut().for_each(|segment| segment.rise = 0);
        self
    }

    /// Segments that bound nothing, and the lowest of the caller's indices for each vertex. Each
    /// segment counts as a face of its own, so that a sweep can blame it.
    pub fn bare(points: &[Point], ends: &[[u32; 2]]) -> Result<(Self, Buf<u32>), NoRoom> {
        let edges = (0..)
            .zip(ends)
            .map(|(number, &[from, to])| (from, Segment { to, number, face: number, rise: 0 }));
        Self::weld(points, edges, FillRule::NonZero)
    }

    /// Each edge comes with its first vertex. Both its ends are indices into `vertices`.
    fn weld(
        vertices: &[Point],
        edges: impl Iterator<Item = (u32, Segment)> + Clone,
        fill_rule: FillRule,
    ) -> Result<(Self, Buf<u32>), NoRoom> {
        // Step 1: sort the vertices that some edge uses, and merge those that are equal.
        let mut welded = Buf::filled(NONE, vertices.len())?;
        edges.clone().for_each(|(from, segment)| {
            (welded[from as usize], welded[segment.to as usize]) = (0, 0);
        });
        let (points, indices) = weld_used(vertices, &mut welded)?;

        // Step 2: direct each edge towards its greater end, and file it under its lesser.
        let directed = edges.map(|(from, segment)| {
            match (welded[from as usize], welded[segment.to as usize]) {
                (from, to) if from <= to => (from, Segment { to, ..segment }),
                (to, from) => (from, Segment { to, rise: -segment.rise, ..segment }),
            }
        });
        let mut leaving = Groups::new(points.len(), directed)?;

        // Step 3: sort the segments round each vertex.
        sort_by_slope(&points, &mut leaving);
        Ok((Self { points, leaving, fill_rule }, indices))
    }
}

/// The distinct points among the vertices whose entry in `welded` is not `NONE`, in order, and the
/// lowest index of each. Each of those entries becomes the position of its point.
fn weld_used(vertices: &[Point], welded: &mut [u32]) -> Result<(Buf<Point>, Buf<u32>), NoRoom> {
    let used = (0..vertices.len() as u32).filter(|&index| welded[index as usize] != NONE);
    let sorted = sort_points(vertices, used)?;
    let count = sorted.chunk_by(|a, b| a.0 == b.0).count();
    let (mut points, mut indices) = (Buf::with_capacity(count)?, Buf::with_capacity(count)?);
    for (vertex, copies) in (0..).zip(sorted.chunk_by(|a, b| a.0 == b.0)) {
        // Adding 0 turns -0 into 0, so that no difference of two coordinates is -0.
        let (point, lowest) = copies[0];
        points.push(Point::new(point.x + 0.0, point.y + 0.0))?;
        indices.push(lowest)?;
        copies.iter().for_each(|&(_, index)| welded[index as usize] = vertex);
    }
    Ok((points, indices))
}

fn sort_by_slope(points: &[Point], leaving: &mut Groups<Segment>) {
    for from in 0..points.len() as u32 {
        let span = leaving.span(from);
        leaving.items[span].quicksort_by(|a, b| {
            // A segment of no length has the least end, and so comes first.
            if a.to == b.to || a.to == from || b.to == from {
                return a.to.cmp(&b.to);
            }
            orient(points[from as usize], points[b.to as usize], points[a.to as usize]).cmp(&0)
        });
    }
}
