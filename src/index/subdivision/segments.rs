//! The sweep's input: welded vertices in lexicographic order, and the segments that leave each.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::base::cpu::prefetch;
use crate::base::{Buf, FillRule, NoRoom, Sort};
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

pub(super) struct Segments {
    pub points: Buf<Point>,
    /// For each vertex in turn: its segments of no length, then those that leave it from the bottom up.
    pub items: Buf<Segment>,
    /// Where each vertex's segments start, and then their count.
    starts: Buf<u32>,
    pub fill_rule: FillRule,
}

/// Takes some edges, each with its first vertex. Both ends are indices into the caller's vertices.
///
/// Edges come in no order, so every look-up for one misses the cache. Short loops over a block of
/// edges let those misses overlap.
type Visit<'a> = &'a mut dyn FnMut(&mut [(u32, Segment)]);

/// Gathers edges, and hands them on a block at a time.
struct Blocks<'a> {
    block: [(u32, Segment); 256],
    len: usize,
    visit: Visit<'a>,
}

impl<'a> Blocks<'a> {
    fn new(visit: Visit<'a>) -> Self {
        Self { block: [(0, Segment::default()); 256], len: 0, visit }
    }

    #[inline(always)]
    fn push(&mut self, from: u32, segment: Segment) {
        if self.len >= self.block.len() {
            self.flush();
        }
        self.block[self.len] = (from, segment);
        self.len += 1;
    }

    #[inline(never)]
    fn flush(&mut self) {
        (self.visit)(&mut self.block[..self.len]);
        self.len = 0;
    }
}

impl Segments {
    /// The edges of the faces that are not void.
    #[inline(never)]
    pub fn of_shape(shape: &Shape) -> Result<Self, NoRoom> {
        Self::of_faces(shape, &shape.list_solid_faces()?)
    }

    /// The edges of some of them, given in rising order.
    #[inline(never)]
    pub fn of_faces(shape: &Shape, faces: &[u32]) -> Result<Self, NoRoom> {
        let edges = |visit: Visit<'_>| {
            let mut blocks = Blocks::new(visit);
            let triangles = shape.indexed_triangles();
            for &face in faces {
                // A plain triangle needs none of the look-ups of rings and corners.
                if let Some(&[a, b, c]) = triangles.get(face as usize) {
                    for (corner, [from, to]) in (3 * face..).zip([[a, b], [b, c], [c, a]]) {
                        blocks.push(
                            from,
                            Segment { to, number: shape.edge_number(corner), face, rise: 1 },
                        );
                    }
                    continue;
                }
                for Range { start, end } in
                    shape.face_rings(face).map(|ring| shape.ring_corners(ring))
                {
                    for corner in start..end {
                        let to = shape.vertex(if corner + 1 == end { start } else { corner + 1 });
                        let number = shape.edge_number(corner);
                        blocks.push(shape.vertex(corner), Segment { to, number, face, rise: 1 });
                    }
                }
            }
            blocks.flush();
        };
        Ok(Self::weld(shape.points(), &edges, shape.fill_rule)?.0)
    }

    /// The same edges, bounding nothing, so that no faces overlap.
    pub fn unfilled(mut self) -> Self {
        self.items.iter_mut().for_each(|segment| segment.rise = 0);
        self
    }

    /// Segments that bound nothing, and the lowest of the caller's indices for each vertex. Each
    /// segment counts as a face of its own, so that a sweep can blame it.
    #[inline(never)]
    pub fn bare(points: &[Point], ends: &[[u32; 2]]) -> Result<(Self, Buf<u32>), NoRoom> {
        let edges = |visit: Visit<'_>| {
            let mut blocks = Blocks::new(visit);
            for (number, &[from, to]) in (0..).zip(ends) {
                blocks.push(from, Segment { to, number, face: number, rise: 0 });
            }
            blocks.flush();
        };
        Self::weld(points, &edges, FillRule::NonZero)
    }

    /// Where a vertex's segments are in `items`.
    #[inline]
    pub fn leaving(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// `edges` visits all the edges each time that it is called.
    #[inline(never)]
    fn weld(
        vertices: &[Point],
        edges: &dyn Fn(Visit<'_>),
        fill_rule: FillRule,
    ) -> Result<(Self, Buf<u32>), NoRoom> {
        // Step 1: sort the vertices that some edge uses, and merge those that are equal.
        let mut welded = Buf::filled(NONE, vertices.len())?;
        edges(&mut |block| {
            for &mut (from, Segment { to, .. }) in block {
                (welded[from as usize], welded[to as usize]) = (0, 0);
            }
        });
        let (points, indices) = weld_used(vertices, &mut welded)?;
        // Step 2: direct each edge towards its greater end, and file it under its lesser with a
        // counting sort. The counts are two places on, so that filing moves each start into place.
        let mut starts = Buf::filled(0_u32, points.len() + 2)?;
        edges(&mut |block| {
            direct(block, &welded);
            block.iter().for_each(|&(from, _)| prefetch(&starts, from as usize + 2));
            block.iter().for_each(|&(from, _)| starts[from as usize + 2] += 1);
        });
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        let mut items = Buf::filled(Segment::default(), total as usize)?;
        edges(&mut |block| {
            direct(block, &welded);
            block.iter().for_each(|&(from, _)| prefetch(&starts, from as usize + 1));
            for (place, _) in &mut *block {
                let cursor = &mut starts[*place as usize + 1];
                (*place, *cursor) = (*cursor, *cursor + 1);
                prefetch(&items, *place as usize);
            }
            // By now the places have arrived in the cache.
            block.iter().for_each(|&(place, segment)| items[place as usize] = segment);
        });

        // Step 3: sort the segments round each vertex. Going backwards, their ends are in the cache.
        let mut segments = Self { points, items, starts, fill_rule };
        for from in (0..segments.points.len() as u32).rev() {
            let (span, points) = (segments.leaving(from), &segments.points);
            segments.items[span].quicksort_by(|a, b| {
                // A segment of no length has the least end, and so comes first.
                if a.to == b.to || a.to == from || b.to == from {
                    return a.to.cmp(&b.to);
                }
                // All the others point to the right, so the turn between two of them orders them.
                turn(points, [from, b.to, a.to]).cmp(&0)
            });
        }
        Ok((segments, indices))
    }
}

/// Gives each edge its welded ends, and turns it to run from the lesser to the greater.
#[inline(never)]
fn direct(block: &mut [(u32, Segment)], welded: &[u32]) {
    // Most edges start where the one before them ends, so it is enough to fetch the starts.
    block.iter().for_each(|&(from, _)| prefetch(welded, from as usize));
    for (from, segment) in block {
        let (a, b) = (welded[*from as usize], welded[segment.to as usize]);
        (*from, segment.to, segment.rise) =
            select_unpredictable(a > b, (b, a, -segment.rise), (a, b, segment.rise));
    }
}

/// [`orient`] for three vertices. The sort and the sweep share this one copy.
#[inline(never)]
pub(super) fn turn(points: &[Point], [a, b, c]: [u32; 3]) -> i32 {
    orient(points[a as usize], points[b as usize], points[c as usize])
}

/// The distinct points among the vertices whose entry in `welded` is not `NONE`, in order, and the
/// lowest index of each. Each of those entries becomes the position of its point.
#[inline(never)]
fn weld_used(vertices: &[Point], welded: &mut [u32]) -> Result<(Buf<Point>, Buf<u32>), NoRoom> {
    let mut used = Buf::collect(0..vertices.len() as u32)?;
    used.retain(|&index| welded[index as usize] != NONE);
    let sorted = sort_points(vertices, used.iter().copied())?;
    // The list of those used has room for the indices, since merging only shortens it.
    let (mut points, mut indices) = (Buf::with_capacity(sorted.len())?, used);
    indices.clear();
    for (vertex, copies) in (0..).zip(sorted.chunk_by(|a, b| a.0 == b.0)) {
        // Adding 0 turns -0 into 0, so that no difference of two coordinates is -0.
        let (point, lowest) = copies[0];
        points.push(Point::new(point.x + 0.0, point.y + 0.0))?;
        indices.push(lowest)?;
        copies.iter().for_each(|&(_, index)| welded[index as usize] = vertex);
    }
    points.shrink()?;
    Ok((points, indices))
}
