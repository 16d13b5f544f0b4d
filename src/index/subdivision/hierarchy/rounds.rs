//! Builds the hierarchy: removes independent sets of vertices, and triangulates their holes.

use super::star::{MAX_DEGREE, Star};
use super::triangulation::{PREFETCHED_STARS, Triangulation};
use super::{ExactStar, Hierarchy, Link, Spoke};
use crate::base::{Buf, NoRoom};
use crate::geom::NONE;
use crate::index::subdivision::graph::Graph;
use crate::index::subdivision::monotone::RegularEdge;

/// Each round removes at least one vertex in this many.
const LEAST_SHARE: usize = 18;
/// A round works through this many vertices at a time, so that their triangles stay in the cache.
const WINDOW: usize = 2048;
/// Fewer half-edges than this take too little memory to be worth compacting. A debug build
/// compacts small triangulations too, so that tests reach that path.
const LEAST_COMPACTED: usize = if cfg!(debug_assertions) { 64 } else { 1 << 18 };

struct Builder<'a> {
    mesh: Triangulation<'a>,
    /// For each vertex, whether this round has removed a neighbour of it.
    is_spared: Buf<bool>,
    stars: Buf<Star>,
    exact_stars: Buf<ExactStar>,
    spokes: Buf<Spoke>,
}

#[inline(never)]
pub(super) fn build(graph: &Graph, diagonals: &[RegularEdge]) -> Result<Hierarchy, NoRoom> {
    let count = graph.points.len();
    let mut builder = Builder {
        mesh: Triangulation::new(graph, diagonals)?,
        is_spared: Buf::filled(false, count + 3)?,
        stars: Buf::with_capacity(count)?,
        exact_stars: Buf::with_capacity(count)?,
        spokes: Buf::with_capacity(4 * count + count / 4)?,
    };
    let (mut remaining, mut round_ends) = (Buf::collect(0..count as u32)?, Buf::new());
    // Each round removes a fixed share of the vertices, so there are O(log n) rounds and O(n)
    // stars.
    while !remaining.is_empty() {
        builder.remove_independent_set(&mut remaining)?;
        round_ends.push(builder.stars.len() as u32)?;
        // There are six halves for each vertex. Once two fifths of them are gone, close the gaps.
        if builder.mesh.halves.len() >= LEAST_COMPACTED.max(10 * remaining.len()) {
            builder.mesh.compact()?;
        }
    }
    drop(builder.mesh);
    Ok(Hierarchy {
        stars: builder.stars.freeze()?,
        exact_stars: builder.exact_stars.freeze()?,
        spokes: builder.spokes.freeze()?,
        round_ends: round_ends.freeze()?,
    })
}

impl Builder<'_> {
    /// One round. Low degrees go first, since fewer searches pass through a smaller star.
    #[inline(never)]
    fn remove_independent_set(&mut self, remaining: &mut Buf<u32>) -> Result<(), NoRoom> {
        let limit = self.degree_limit(remaining);
        let mut candidates = [0; WINDOW + 1];
        for window in remaining.chunks(WINDOW) {
            for degree in 3..=limit {
                // A vertex that is not spared still has the degree that it began the round with.
                let mut count = 0;
                for &vertex in window {
                    candidates[count] = vertex;
                    let has_degree = self.mesh.degree(vertex) == degree;
                    count += usize::from(has_degree & !self.is_spared[vertex as usize]);
                }
                // Removing one candidate spares its neighbours, so each is checked again in its
                // turn.
                for group in candidates[..count].chunks(PREFETCHED_STARS) {
                    self.mesh.prefetch_stars(group, degree);
                    for &vertex in group {
                        if !self.is_spared[vertex as usize] {
                            self.remove(vertex)?;
                        }
                    }
                }
            }
        }
        // A removed vertex has degree 0. All the others may be taken in the next round.
        let before = remaining.len();
        remaining.retain(|&vertex| {
            self.is_spared[vertex as usize] = false;
            self.mesh.degree(vertex) > 0
        });
        assert!(before - remaining.len() >= before.div_ceil(LEAST_SHARE));
        Ok(())
    }

    /// The lowest limit on degrees under which a round is sure to remove its share. Taking a vertex
    /// of degree d spares at most d others. By Euler's formula half of the vertices have degree 8 or
    /// less, so that limit always serves.
    #[inline(never)]
    fn degree_limit(&self, remaining: &[u32]) -> usize {
        let mut with_degree = [0_u64; MAX_DEGREE + 2];
        for &vertex in remaining {
            with_degree[self.mesh.degree(vertex).min(MAX_DEGREE + 1)] += 1;
        }
        // Each vertex taken rules out at most `limit` other candidates, so one in `limit + 1` is
        // taken.
        let mut candidates = 0;
        let suffices = |&limit: &usize| {
            candidates += with_degree[limit];
            LEAST_SHARE as u64 * candidates >= (limit as u64 + 1) * remaining.len() as u64
        };
        (3..MAX_DEGREE).find(suffices).unwrap_or(MAX_DEGREE)
    }

    fn remove(&mut self, vertex: u32) -> Result<(), NoRoom> {
        // Step 1: walk anticlockwise round the vertex, and detach it from its neighbours.
        let mesh = &mut self.mesh;
        let (degree, centre) = (mesh.degree(vertex), mesh.points[vertex as usize]);
        let mut hole = Hole { len: degree, rim: [NONE; MAX_DEGREE], corners: [NONE; MAX_DEGREE] };
        let mut spokes = [NONE; MAX_DEGREE];
        let mut over_mask = 0_u32;
        let mut half = mesh.vertices[vertex as usize].leaving;
        for (index, spoke) in spokes[..degree].iter_mut().enumerate() {
            let (end, rim) = (mesh.end(half), mesh.halves[half as usize].next);
            (*spoke, hole.rim[index], hole.corners[index]) = (half, rim, end);
            over_mask |= u32::from(mesh.point(end).is_over(centre)) << index;
            // The neighbour loses its spoke, so it must leave by an edge that stays.
            let neighbour = &mut mesh.vertices[end as usize];
            (neighbour.leaving, neighbour.degree) = (rim, neighbour.degree - 1);
            self.is_spared[end as usize] = true;
            // The triangle's third side comes back to the centre, and its twin is the next spoke.
            half = mesh.halves[rim as usize].next ^ 1;
        }
        debug_assert_eq!(half, spokes[0], "the walk comes back to its first spoke");
        mesh.vertices[vertex as usize].degree = 0;

        // Step 2: record its star. The spoke of least angle is the first to point downwards after one
        // that points upwards.
        let first = ((over_mask << 1 & !over_mask).trailing_zeros() as usize).min(degree);
        let wrapped = |index: usize| if index < degree { index } else { index - degree };
        // A spoke's twin has the triangle clockwise of the spoke on its left.
        let inward =
            (first..first + degree).map(|index| mesh.halves[spokes[wrapped(index)] as usize ^ 1]);
        let link = Link(self.stars.len() as u32);
        let sectors = inward.clone().map(|half| (mesh.point(half.origin), half.link));
        self.stars.push(Star::new(centre, sectors))?;
        self.exact_stars
            .push(ExactStar { centre: vertex, first_spoke: self.spokes.len() as u32 })?;
        self.spokes.extend(inward.map(|half| Spoke { end: half.origin, edge: half.edge }))?;

        // Step 3: fill the hole with triangles that all link to the star. It has three fewer
        // diagonals than the star had spokes.
        let (reused, unused) = spokes[..degree].split_at(degree - 3);
        unused.iter().for_each(|&spoke| mesh.discard(spoke));
        hole.fill(mesh, reused, link);
        Ok(())
    }
}

/// The polygon that a removed vertex leaves, anticlockwise.
struct Hole {
    len: usize,
    /// The half-edges round it.
    rim: [u32; MAX_DEGREE],
    /// The vertex where each of those starts.
    corners: [u32; MAX_DEGREE],
}

impl Hole {
    /// Triangulates the hole by cutting off ears. Each cut takes over one of the `unused` edges.
    fn fill(mut self, mesh: &mut Triangulation<'_>, unused: &[u32], link: Link) {
        for &shortcut in unused {
            let tip = self.choose_ear(mesh);
            let before = self.wrapped(tip + self.len - 1);
            // The cut takes the place of the two sides at the tip, and the later corners move up.
            mesh.cut_ear([self.rim[before], self.rim[tip]], shortcut, link);
            self.rim[before] = shortcut;
            self.len -= 1;
            for index in tip..self.len {
                (self.rim[index], self.corners[index]) =
                    (self.rim[index + 1], self.corners[index + 1]);
            }
        }
        mesh.add_triangle([self.rim[0], self.rim[1], self.rim[2]], link);
    }

    /// The ear whose tip has the lowest degree. A tip gains no edge, so this keeps degrees low for
    /// the next round.
    fn choose_ear(&self, mesh: &Triangulation<'_>) -> usize {
        // Each key is a degree and then a tip, so the least key names the best tip not yet tried.
        let mut keys = [u32::MAX; MAX_DEGREE];
        for (tip, key) in keys[..self.len].iter_mut().enumerate() {
            *key = (mesh.degree(self.corners[tip]).min(1 << 20) * MAX_DEGREE + tip) as u32;
        }
        loop {
            let least = keys.into_iter().fold(u32::MAX, u32::min);
            assert!(least != u32::MAX, "a simple polygon has an ear");
            let tip = least as usize % MAX_DEGREE;
            if self.is_ear(mesh, tip) {
                return tip;
            }
            keys[tip] = u32::MAX;
        }
    }

    /// Whether the corner is strictly convex, with no other in its closed triangle.
    fn is_ear(&self, mesh: &Triangulation<'_>, tip: usize) -> bool {
        let corner = |step: usize| self.corners[self.wrapped(tip + step)];
        let [a, b, c] = [corner(self.len - 1), corner(0), corner(1)];
        // Another corner is clear of the ear if it is strictly right of one of its sides.
        let is_clear = |other| {
            mesh.turn(c, a, other) < 0 || mesh.turn(a, b, other) < 0 || mesh.turn(b, c, other) < 0
        };
        mesh.turn(a, b, c) > 0 && (2..self.len - 1).map(corner).all(is_clear)
    }

    /// Brings a position below twice the length back into the polygon.
    #[inline]
    fn wrapped(&self, position: usize) -> usize {
        if position < self.len { position } else { position - self.len }
    }
}
