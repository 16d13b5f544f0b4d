//! Method SLABS: point location in the implicit Voronoi diagram (Liotta, Preparata and Tamassia,
//! "Robust proximity queries: an illustration of degree-driven algorithm design", 1998).
//!
//! No vertex of the diagram is constructed. An edge is its two sites, and a query is above it if it
//! is nearer to the upper site. A vertex is the least double that is not left of it, which compares
//! with every query as the vertex itself does.
//!
//! So an edge crosses the slabs from its left end's double up to, but not including, its right end's.
//! Vertical edges cross none, and nor do the edges of no length between sites on one circle.

use std::hint::select_unpredictable;

use super::delaunay::Triangulation;
use super::graph::{Graph, Walker};
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, all_below, hooks, ordered_bits, radix_sort, stored};
use crate::geom::circles::{circumcentre_x_rounded_up, nearer};
use crate::geom::{Coordinates, NONE, Point, orient};
use crate::index::subdivision::{SlabSweep, Slabs};

#[derive(Debug)]
pub(super) struct VoronoiSlabs {
    /// Where each slab but the first starts, in rising order.
    boundaries: Array<f64>,
    /// The lower and the upper site of each edge that crosses a slab.
    edges: Array<[u32; 2]>,
    slabs: Slabs,
}

stored!(VoronoiSlabs { boundaries, edges, slabs });

impl VoronoiSlabs {
    #[inline(never)]
    pub fn new(triangulation: &Triangulation<'_>) -> Result<Self, NoRoom> {
        let points = triangulation.points();
        let height = |site: u32| points[site as usize].y;

        // Step 1: give each half-edge the slab that starts at the Voronoi vertex on its left.
        let (boundaries, slab_on_left) = find_boundaries(triangulation)?;
        let slab_count = boundaries.len() + 1;

        // Step 2: each Delaunay edge that runs upwards is a Voronoi edge from the vertex on its left
        // to the vertex on its right. A missing vertex is at infinity on that side.
        let (mut edges, mut events) = (Buf::new(), Buf::new());
        for half in
            (0..triangulation.half_edge_count()).filter(|&half| triangulation.origin(half) != NONE)
        {
            let [lower, upper] = [half, half ^ 1].map(|half| triangulation.origin(half));
            let [left, end] = [half, half ^ 1].map(|half| slab_on_left[half as usize]);
            let start = if left == NONE { 0 } else { left };
            if height(lower) < height(upper) && start < end {
                // At one boundary, the edges that end there go before those that start.
                let edge = edges.len() as u32;
                events.extend_from_slice(&[
                    (2 * u64::from(start) + 1, edge),
                    (2 * u64::from(end), edge),
                ])?;
                edges.push([lower, upper])?;
            }
        }
        drop(slab_on_left);
        radix_sort(&mut events)?;

        // Step 3: sweep. A vertical line meets the cells in the order of their sites' heights, so
        // that is also the order of the edges, and no other test is needed.
        let (mut sweep, mut events) =
            (SlabSweep::new(slab_count, edges.len())?, events.iter().peekable());
        for slab in 0..slab_count as u64 {
            while let Some(&(key, edge)) = events.next_if(|event| event.0 / 2 == slab) {
                // An even key ends an edge, and an odd one starts it.
                if key % 2 == 0 {
                    sweep.remove(edge);
                } else {
                    let level = height(edges[edge as usize][0]);
                    sweep.insert_above(
                        sweep.last_where(|other| height(edges[other as usize][0]) < level),
                        edge,
                    )?;
                }
            }
            sweep.record_slab()?;
        }
        edges.shrink()?;
        Ok(Self { boundaries, edges: edges.freeze()?, slabs: sweep.finish()? })
    }

    /// The best site for a finite query, in O(log n).
    pub fn nearest(&self, graph: Graph<'_>, query: Point) -> u32 {
        let slab = self.slab(query);
        self.finish(
            graph,
            query,
            slab,
            self.slabs.search(slab, |edge| self.side(graph, edge, query)),
        )
    }

    /// The number of the best site for each of up to `Slabs::LANES` queries, or `NONE` if it is not finite.
    #[inline(never)]
    pub fn nearest_batch(&self, graph: Graph<'_>, queries: &[Point], out: &mut [u32]) {
        // Stage 1: the binary searches for the slabs take each step together.
        let (mut slabs, mut left) = ([0; Slabs::LANES], self.boundaries.len() + 1);
        while left > 1 {
            let half = left / 2;
            left -= half;
            for (slab, query) in slabs.iter_mut().zip(queries) {
                hooks::step();
                let is_passed = self.boundaries[*slab as usize + half - 1] <= query.x;
                *slab += select_unpredictable(is_passed, half as u32, 0);
                prefetch(&self.boundaries, (*slab as usize + left / 2).wrapping_sub(1));
            }
        }
        // A lane with no query, or with one that is not finite, takes no part in the next stage.
        for (lane, slab) in slabs.iter_mut().enumerate() {
            if !queries.get(lane).is_some_and(|query| query.is_finite()) {
                *slab = NONE;
            }
        }
        // Stage 2: so do the searches among each slab's edges.
        let found = self.slabs.search_together(slabs, &self.edges, |lane, edge| {
            self.side(graph, edge, queries[lane])
        });
        for (lane, number) in out.iter_mut().enumerate() {
            *number = match slabs[lane] {
                NONE => NONE,
                slab => {
                    graph.numbers[self.finish(graph, queries[lane], slab, found[lane]) as usize]
                }
            };
        }
    }

    fn slab(&self, query: Point) -> u32 {
        self.boundaries.partition_point(|&boundary| {
            hooks::step();
            boundary <= query.x
        }) as u32
    }

    #[inline]
    fn side(&self, graph: Graph<'_>, edge: u32, query: Point) -> i32 {
        let [lower, upper] = self.edges[edge as usize];
        nearer(query, graph.point(upper), graph.point(lower))
    }

    /// Turns a query's place in its slab into a site.
    #[inline(never)]
    fn finish(
        &self,
        graph: Graph<'_>,
        query: Point,
        slab: u32,
        place: Result<[u32; 2], u32>,
    ) -> u32 {
        let site = match place {
            // Only sites on one horizontal line leave a slab without edges. They have a slab each.
            Ok([NONE, NONE]) => slab.min(graph.points.len() as u32 - 1),
            // The query is under the slab's lowest edge, or on an edge, or else over one.
            Ok([NONE, edge]) | Err(edge) => self.edges[edge as usize][0],
            Ok([edge, _]) => self.edges[edge as usize][1],
        };
        // That site is a nearest one. Another can tie with it only on an edge or on the slab's
        // boundary, and the one of lowest number among those that tie neighbours all the others.
        let may_tie = place.is_err()
            || self.boundaries.get((slab as usize).wrapping_sub(1)) == Some(&query.x);
        let mut walker = [Walker { query, site, lane: 0 }];
        if may_tie {
            graph.walk(&mut walker);
        }
        walker[0].site
    }

    pub fn is_valid(&self, site_count: usize) -> bool {
        self.slabs.is_valid(self.boundaries.len() + 1, self.edges.len())
            && all_below(self.edges.as_flattened(), site_count)
    }
}

/// A half-edge and the next two round the face on its left.
#[inline(never)]
fn triangle_on_left(triangulation: &Triangulation<'_>, half: u32) -> [u32; 3] {
    let second = triangulation.next_in_face(half);
    [half, second, triangulation.next_in_face(second)]
}

/// The slabs' boundaries; and for each half-edge, the slab that starts at the circumcentre of the
/// triangle on its left, or `NONE` if it has none.
#[inline(never)]
fn find_boundaries(triangulation: &Triangulation<'_>) -> Result<(Array<f64>, Buf<u32>), NoRoom> {
    let points = triangulation.points();
    let face = |half: u32| triangle_on_left(triangulation, half);
    // Each triangle is taken once, at its lowest half-edge. The outer face never turns left.
    let (mut xs, mut keys) = (Buf::new(), Buf::new());
    for half in
        (0..triangulation.half_edge_count()).filter(|&half| triangulation.origin(half) != NONE)
    {
        let halves = face(half);
        let [a, b, c] = halves.map(|half| points[triangulation.origin(half) as usize]);
        if half < halves[1].min(halves[2]) && orient(a, b, c) > 0 {
            let x = circumcentre_x_rounded_up(a, b, c);
            keys.push((ordered_bits(x), xs.len() as u32))?;
            xs.push((x, half))?;
        }
    }
    // Vertices that round to one double share a boundary.
    radix_sort(&mut keys)?;
    let mut boundaries = Buf::new();
    let mut slab_on_left = Buf::filled(NONE, triangulation.half_edge_count() as usize)?;
    for equal in keys.chunk_by(|a, b| a.0 == b.0) {
        // A vertex beyond the greatest double starts a slab at infinity, which no query reaches.
        boundaries.push(xs[equal[0].1 as usize].0)?;
        for key in equal {
            for half in face(xs[key.1 as usize].1) {
                slab_on_left[half as usize] = boundaries.len() as u32;
            }
        }
    }
    // Sites on one horizontal line have no vertices, but have vertical edges halfway between them.
    if points.iter().all(|point| point.y == points[0].y) {
        for pair in points.windows(2) {
            boundaries.push(midpoint_rounded_up(pair[0], pair[1]))?;
        }
    }
    boundaries.shrink()?;
    Ok((boundaries.freeze()?, slab_on_left))
}

/// The least double that is not left of the midpoint of two sites at one height, `left` and `right`.
fn midpoint_rounded_up(left: Point, right: Point) -> f64 {
    // The rounded midpoint is at most one double too far left.
    let x = left.x.midpoint(right.x);
    if nearer(Point::new(x, left.y), left, right) > 0 { x.next_up() } else { x }
}
