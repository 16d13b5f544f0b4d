//! The triangulation of the whole frame, from the monotone pieces (Garey, Johnson, Preparata and
//! Tarjan, "Triangulating a simple polygon", 1978). No triangle is flat.

use super::Link;
use super::frame::{FramedPoint, turn};
use crate::base::{Buf, NoRoom, cpu, radix_sort};
use crate::geom::{NONE, Point, orient};
use crate::index::subdivision::graph::{Edge, Graph};
use crate::index::subdivision::monotone::RegularEdge;

/// How many stars [`Triangulation::prefetch_stars`] takes.
pub(super) const PREFETCHED_STARS: usize = 32;

/// One direction of an edge, with a triangle on its left. Half `h ^ 1` is the other direction.
#[derive(Clone, Copy)]
pub(super) struct HalfEdge {
    pub origin: u32,
    /// The next half round the triangle.
    pub next: u32,
    /// Where a search goes from the triangle.
    pub link: Link,
    /// The graph's edge, if this is one; else `NONE`.
    pub edge: u32,
}

impl HalfEdge {
    const UNUSED: Self = Self { origin: NONE, next: NONE, link: Link::leaf(NONE), edge: NONE };
}

/// The edges at one vertex.
#[derive(Clone, Copy)]
pub(super) struct Incidence {
    /// A half that leaves it.
    pub leaving: u32,
    pub degree: u32,
}

/// Its vertices are the graph's, and then the frame's three corners.
pub(super) struct Triangulation<'a> {
    pub points: &'a [Point],
    /// The regular graph comes first, and its even halves point right.
    pub halves: Buf<HalfEdge>,
    pub vertices: Buf<Incidence>,
    /// For each 32 edges, a bit for each that has been discarded, and room for a count.
    discarded: Buf<(u32, u32)>,
}

impl<'a> Triangulation<'a> {
    /// The graph's edges are in the order `ByStart`.
    #[inline(never)]
    pub fn new(graph: &'a Graph, diagonals: &[RegularEdge]) -> Result<Self, NoRoom> {
        let count = graph.points.len() as u32;
        // By Euler's formula there will be 3 (count + 3) - 6 edges.
        let half_count = u32::try_from(6 * u64::from(count) + 6).or(Err(NoRoom::TooLarge))?;
        let mut mesh = Self {
            points: &graph.points,
            halves: Buf::with_capacity(half_count as usize)?,
            vertices: Buf::filled(Incidence { leaving: NONE, degree: 0 }, count as usize + 3)?,
            discarded: Buf::filled((0, 0), half_count.div_ceil(64) as usize)?,
        };
        if count == 0 {
            return Ok(mesh);
        }
        // Step 1: take the regular graph, and join its first and last vertices to the frame.
        let firsts = mesh.add_regular_graph(graph, diagonals)?;
        let (left, down, up) = (count, count + 1, count + 2);
        let mut join = |from, to| mesh.add_edge([from, to], NONE);
        let (floor, roof, wall) = (join(left, down)?, join(left, up)?, join(down, up)?);
        let (way_in, way_out) = (join(left, 0)?, join(count - 1, down)?);
        // The lowest and the highest half that leave a vertex to the right.
        let onward = |vertex: u32| match vertex {
            _ if vertex == down => [wall; 2],
            _ if vertex == count - 1 => [way_out; 2],
            _ => [firsts[vertex as usize], firsts[vertex as usize + 1] - 2],
        };

        // Step 2: triangulate the pieces under and over the whole graph, and then the piece that
        // opens between each two successive edges from a vertex. Going backwards, the edges to the
        // right of it are in the cache.
        let chain = &mut Buf::new();
        mesh.fill_piece([floor, way_in], Link::leaf(NONE), onward, chain)?;
        mesh.fill_piece([way_in, roof], Link::leaf(NONE), onward, chain)?;
        let pairs = firsts.windows(2).rev().flat_map(|span| (span[0] + 2..span[1]).step_by(2));
        for upper in pairs {
            let (lower, link) = (upper - 2, mesh.halves[upper as usize - 2].link);
            // Most pieces are triangles already: the border that ends first goes on to the other's end.
            let (lower_end, upper_end) = (mesh.end(lower), mesh.end(upper));
            let lower_is_shorter = lower_end < upper_end;
            let third = onward(lower_end.min(upper_end))[usize::from(lower_is_shorter)];
            if mesh.end(third) == lower_end.max(upper_end) {
                mesh.add_triangle([lower, third ^ u32::from(!lower_is_shorter), upper ^ 1], link);
            } else {
                mesh.fill_piece([lower, upper], link, onward, chain)?;
            }
        }
        debug_assert_eq!(mesh.halves.len(), half_count as usize);
        Ok(mesh)
    }

    /// Adds the edges and diagonals vertex by vertex, and there from the bottom up. Each half that
    /// points right links to the face above it. Returns the first half of each vertex.
    #[inline(never)]
    fn add_regular_graph(
        &mut self,
        graph: &Graph,
        diagonals: &[RegularEdge],
    ) -> Result<Buf<u32>, NoRoom> {
        // A diagonal comes just after the edge under it, or first if that edge started earlier.
        let key = |from: u32, under: u32| u64::from(from) << 32 | u64::from(under.wrapping_add(1));
        let keys = diagonals.iter().map(|diagonal| key(diagonal.from, diagonal.bounds[0]));
        let mut sorted = Buf::collect(keys.zip(0..))?;
        radix_sort(&mut sorted)?;

        // Merge the sorted diagonals with the graph's edges, which are in that order already.
        let mut firsts = Buf::with_capacity(graph.points.len())?;
        let (mut edge, mut waiting) = (0, &sorted[..]);
        loop {
            // An edge has the key that a diagonal just above it would have, and goes first on a
            // tie.
            let edge_key = graph.edges.get(edge as usize).map(|next| key(next.from, edge));
            let next = match waiting.split_first() {
                Some((&(first_key, index), rest)) if edge_key.is_none_or(|key| first_key < key) => {
                    waiting = rest;
                    diagonals[index as usize]
                }
                _ if edge_key.is_none() => break,
                _ => {
                    let Edge { from, to, .. } = graph.edges[edge as usize];
                    edge += 1;
                    RegularEdge { from, to, bounds: [edge - 1; 2] }
                }
            };
            let half = self.add_edge([next.from, next.to], next.graph_edge())?;
            self.halves[half as usize].link = Link::leaf(graph.face_above(next.bounds[0]));
            // Every vertex but the last has an edge to the right, so none is skipped.
            if next.from as usize == firsts.len() {
                firsts.push(half)?;
            }
        }
        debug_assert_eq!(firsts.len() + 1, graph.points.len(), "only the last vertex has no exit");
        firsts.push(self.halves.len() as u32)?;
        Ok(firsts)
    }

    /// Triangulates the monotone piece that opens between two halves that point right. `chain`
    /// holds the halves passed that have no triangle yet: a reflex chain along one border.
    fn fill_piece(
        &mut self,
        mut borders: [u32; 2],
        link: Link,
        onward: impl Fn(u32) -> [u32; 2],
        chain: &mut Buf<u32>,
    ) -> Result<(), NoRoom> {
        // On the upper border, anticlockwise is from right to left.
        let anticlockwise = |is_upper: bool, earlier: u32, later: u32| match is_upper {
            true => [later, earlier],
            false => [earlier, later],
        };
        chain.clear();
        let mut chain_is_upper = false;
        loop {
            // The next vertex is the lesser end of the two borders. They meet at the last.
            let [lower_end, upper_end] = borders.map(|half| self.end(half));
            let is_last = lower_end == upper_end;
            let is_upper = if is_last { !chain_is_upper } else { upper_end < lower_end };
            // These are the borders' halves that have the piece on their left.
            let inward = [borders[0], borders[1] ^ 1];
            let mut half = inward[usize::from(is_upper)];
            if is_upper == chain_is_upper {
                // Case 1: the vertex is on the chain's border, and cuts off its convex corners.
                while let Some(pair) = chain.last().map(|&top| anticlockwise(is_upper, top, half))
                    && self.turn(self.origin(pair[0]), self.origin(pair[1]), self.end(pair[1])) > 0
                {
                    half = self.cut_ear_with_new_edge(pair, link)?;
                    chain.pop();
                }
            } else {
                // Case 2: the vertex is on the other border, and sees the whole chain.
                let last = if is_last { chain.pop() } else { None };
                for &passed in chain.iter() {
                    half =
                        self.cut_ear_with_new_edge(anticlockwise(is_upper, passed, half), link)?;
                }
                // The last triangle of all has its three sides already.
                if let Some(last) = last {
                    let [first, second] = anticlockwise(is_upper, last, half);
                    self.add_triangle([first, second, inward[usize::from(!is_upper)]], link);
                    return Ok(());
                }
                chain.clear();
            }
            // The vertex joins the chain, and its border goes on along the edge that is nearest the
            // piece.
            chain.push(half)?;
            chain_is_upper = is_upper;
            borders[usize::from(is_upper)] =
                onward(lower_end.min(upper_end))[usize::from(!is_upper)];
        }
    }

    /// Notes that a half's edge is in no triangle any more.
    #[inline]
    pub fn discard(&mut self, half: u32) {
        self.discarded[half as usize / 64].0 |= 1 << (half / 2 % 32);
    }

    /// Closes the gaps that discarded edges have left, and frees the room. The stars grow as the
    /// triangulation shrinks, and so can take over its pages.
    #[inline(never)]
    pub fn compact(&mut self) -> Result<(), NoRoom> {
        // A half moves down by two places for each discarded edge before it.
        let mut total = 0;
        for (bits, before) in self.discarded.iter_mut() {
            *before = total;
            total += bits.count_ones();
        }
        let moved = |half: u32| match self.discarded.get(half as usize / 64) {
            Some(&(bits, before)) => {
                half - 2 * (before + (bits & !(u32::MAX << (half / 2 % 32))).count_ones())
            }
            None => NONE,
        };
        // Each edge is copied, and kept only if it is in use, so no branch is missed.
        let (edges, mut kept) = (self.halves.as_chunks_mut::<2>().0, 0);
        for edge in 0..edges.len() {
            edges[kept] = edges[edge].map(|half| HalfEdge { next: moved(half.next), ..half });
            kept += (!self.discarded[edge / 32].0 >> (edge % 32) & 1) as usize;
        }
        self.vertices.iter_mut().for_each(|vertex| vertex.leaving = moved(vertex.leaving));
        self.halves.truncate(2 * kept);
        self.discarded.clear();
        self.discarded.resize(kept.div_ceil(32), (0, 0))?;
        self.halves.shrink()
    }

    #[inline]
    fn origin(&self, half: u32) -> u32 {
        self.halves[half as usize].origin
    }

    #[inline]
    pub fn end(&self, half: u32) -> u32 {
        self.origin(half ^ 1)
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> FramedPoint {
        FramedPoint::of(self.points, vertex)
    }

    #[inline]
    pub fn degree(&self, vertex: u32) -> usize {
        self.vertices[vertex as usize].degree as usize
    }

    /// Brings the stars of some vertices of one degree into the cache. A walk round one vertex waits
    /// for memory at every step, so this takes all the walks a step at a time.
    #[inline(never)]
    pub fn prefetch_stars(&self, centres: &[u32], degree: usize) {
        let mut cursors = [0; PREFETCHED_STARS];
        let cursors = &mut cursors[..centres.len()];
        for (cursor, &centre) in cursors.iter_mut().zip(centres) {
            *cursor = self.vertices[centre as usize].leaving;
            cpu::prefetch(&self.halves, *cursor as usize);
            cpu::prefetch(self.points, centre as usize);
        }
        for _ in 0..degree {
            // From a spoke to the rim...
            for cursor in &mut *cursors {
                let end = self.end(*cursor) as usize;
                *cursor = self.halves[*cursor as usize].next;
                cpu::prefetch(&self.halves, *cursor as usize);
                cpu::prefetch(self.points, end);
                cpu::prefetch(&self.vertices, end);
            }
            // ...and from the rim to the next spoke.
            for cursor in &mut *cursors {
                *cursor = self.halves[*cursor as usize].next ^ 1;
                cpu::prefetch(&self.halves, *cursor as usize);
            }
        }
    }

    /// [`orient`] for three different vertices.
    #[inline(never)]
    pub fn turn(&self, a: u32, b: u32, c: u32) -> i32 {
        // The frame's corners are numbered past the points.
        let point = |vertex: u32| self.points.get(vertex as usize);
        match [point(a), point(b), point(c)] {
            [Some(&a), Some(&b), Some(&c)] => orient(a, b, c),
            _ => self.turn_with_frame([a, b, c]),
        }
    }

    #[inline(never)]
    fn turn_with_frame(&self, vertices: [u32; 3]) -> i32 {
        let [a, b, c] = vertices.map(|vertex| self.point(vertex));
        turn(a, b, c)
    }

    /// Closes two successive halves into a triangle. The unused half `shortcut` takes their place.
    #[inline]
    pub fn cut_ear(&mut self, [first, second]: [u32; 2], shortcut: u32, link: Link) {
        // The shortcut runs the way that the two halves did, and its twin closes the triangle.
        self.set_edge(shortcut, [self.origin(first), self.end(second)], NONE);
        self.add_triangle([first, second, shortcut ^ 1], link);
    }

    #[inline(never)]
    fn cut_ear_with_new_edge(&mut self, sides: [u32; 2], link: Link) -> Result<u32, NoRoom> {
        let shortcut = self.new_edge()?;
        self.cut_ear(sides, shortcut, link);
        Ok(shortcut)
    }

    #[inline]
    pub fn add_triangle(&mut self, [a, b, c]: [u32; 3], link: Link) {
        for (half, next) in [(a, b), (b, c), (c, a)] {
            let half = &mut self.halves[half as usize];
            (half.next, half.link) = (next, link);
        }
    }

    #[inline(never)]
    fn add_edge(&mut self, ends: [u32; 2], edge: u32) -> Result<u32, NoRoom> {
        let half = self.new_edge()?;
        self.set_edge(half, ends, edge);
        Ok(half)
    }

    /// Appends two halves, and returns the first.
    #[inline]
    fn new_edge(&mut self) -> Result<u32, NoRoom> {
        self.halves.extend_from_slice(&[HalfEdge::UNUSED; 2])?;
        Ok(self.halves.len() as u32 - 2)
    }

    #[inline]
    fn set_edge(&mut self, half: u32, [from, to]: [u32; 2], edge: u32) {
        for (half, origin) in [(half, from), (half ^ 1, to)] {
            self.halves[half as usize] = HalfEdge { origin, edge, ..HalfEdge::UNUSED };
            let vertex = &mut self.vertices[origin as usize];
            (vertex.leaving, vertex.degree) = (half, vertex.degree + 1);
        }
    }
}
