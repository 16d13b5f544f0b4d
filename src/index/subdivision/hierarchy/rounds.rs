//! Builds the hierarchy: removes independent sets of vertices, and triangulates their holes.

use super::frame::{Site, turn};
use super::star::{MAX_DEGREE, Star};
use super::triangulation::Triangulation;
use super::{Hierarchy, Link, Spoke, Wheel};
use crate::base::{Buf, Groups, NoRoom, Sort};
use crate::geom::NONE;
use crate::index::subdivision::graph::Graph;
use crate::index::subdivision::monotone::Regular;

pub(super) struct Builder<'a> {
    mesh: Triangulation<'a>,
    /// The graph's edge for each strand, or `NONE`.
    edges: Buf<u32>,
    /// The graph's vertices that are left.
    remaining: Buf<u32>,
    /// For each vertex, the last round that removed a neighbour.
    spared_in: Buf<u32>,
    hierarchy: Hierarchy,
}

impl<'a> Builder<'a> {
    /// The graph has a vertex.
    pub fn new(graph: &'a Graph, regular: Regular) -> Result<Self, NoRoom> {
        let count = graph.points.len();
        let mesh = Triangulation::new(graph, &regular)?;
        let edges = Buf::collect(regular.strands.iter().map(|strand| strand.edge()))?;
        drop(regular);
        Ok(Self {
            mesh,
            edges,
            remaining: Buf::collect(0..count as u32)?,
            spared_in: Buf::filled(0, count + 3)?,
            hierarchy: Hierarchy {
                stars: Buf::with_capacity(count)?,
                wheels: Buf::with_capacity(count)?,
                spokes: Buf::with_capacity(5 * count)?,
                ..Hierarchy::EMPTY
            },
        })
    }

    pub fn finish(mut self) -> Result<Hierarchy, NoRoom> {
        while !self.remaining.is_empty() {
            self.round()?;
        }
        drop(self.mesh);
        self.hierarchy.spokes.shrink()?;
        Ok(self.hierarchy)
    }

    /// Removes at least 1/18 of the vertices: half of them have degree 8 or less, and taking one of
    /// those spares at most 8 others. Low degrees go first, since fewer searches pass through them.
    fn round(&mut self) -> Result<(), NoRoom> {
        self.hierarchy.rounds += 1;
        let by_degree =
            self.remaining.iter().map(|&vertex| (self.mesh.degree[vertex as usize], vertex));
        let low = by_degree.filter(|&(degree, _)| degree as usize <= MAX_DEGREE);
        for &vertex in &Groups::new(MAX_DEGREE + 1, low)?.items {
            if self.spared_in[vertex as usize] != self.hierarchy.rounds {
                self.remove(vertex)?;
            }
        }
        let before = self.remaining.len();
        self.remaining.retain(|&vertex| self.mesh.degree[vertex as usize] > 0);
        assert!(18 * (before - self.remaining.len()) >= before, "a round removes 1/18");
        Ok(())
    }

    fn remove(&mut self, vertex: u32) -> Result<(), NoRoom> {
        let mesh = &mut self.mesh;
        let degree = std::mem::take(&mut mesh.degree[vertex as usize]) as usize;
        let centre = mesh.points[vertex as usize];
        // Each spoke, with its end and the triangle clockwise of it, and the rim that follows.
        let mut spokes = [Spoke { end: NONE, edge: NONE }; MAX_DEGREE];
        let mut sectors = [(Site::Finite(centre), Link::leaf(NONE)); MAX_DEGREE];
        let mut hole =
            Hole { len: degree, rim: [NONE; MAX_DEGREE], sites: [sectors[0].0; MAX_DEGREE] };
        let mut half = mesh.spoke[vertex as usize] as usize;
        for index in 0..degree {
            let (back, rim) = (mesh.halves[half ^ 1], mesh.halves[half].next);
            let end = back.origin;
            spokes[index] = Spoke { end, edge: self.edges.get(half / 2).copied().unwrap_or(NONE) };
            sectors[index] = (mesh.site(end), back.link);
            (hole.rim[index], hole.sites[index]) = (rim, mesh.site(end));
            mesh.spoke[end as usize] = rim;
            mesh.degree[end as usize] -= 1;
            self.spared_in[end as usize] = self.hierarchy.rounds;
            half = mesh.halves[rim as usize].next as usize ^ 1;
        }
        let is_over = |index: usize| sectors[index % degree].0.is_over(centre);
        let first = (1..degree).find(|&index| is_over(index - 1) && !is_over(index)).unwrap_or(0);
        spokes[..degree].rotate_left(first);
        sectors[..degree].rotate_left(first);

        let hierarchy = &mut self.hierarchy;
        hierarchy.root = Link(hierarchy.stars.len() as u32);
        hierarchy.stars.push(Star::new(centre, &sectors[..degree]))?;
        hierarchy
            .wheels
            .push(Wheel { centre: vertex, first_spoke: hierarchy.spokes.len() as u32 })?;
        hierarchy.spokes.extend_from_slice(&spokes[..degree])?;
        hole.fill(mesh, hierarchy.root)
    }
}

/// The polygon that a removed vertex leaves, anticlockwise.
struct Hole {
    len: usize,
    rim: [u32; MAX_DEGREE],
    /// Where each half of the rim starts.
    sites: [Site; MAX_DEGREE],
}

impl Hole {
    /// Triangulates the hole by cutting off ears.
    fn fill(mut self, mesh: &mut Triangulation<'_>, link: Link) -> Result<(), NoRoom> {
        while self.len > 3 {
            let degree = |index: usize| mesh.degree[mesh.origin(self.rim[index]) as usize];
            let mut tips: [usize; MAX_DEGREE] = std::array::from_fn(|index| index);
            tips[..self.len].quicksort_by_key(|&tip| (degree(tip), tip));
            let tip = *tips[..self.len]
                .iter()
                .find(|&&tip| self.is_ear(tip))
                .expect("a simple polygon has an ear");
            let before = (tip + self.len - 1) % self.len;
            self.rim[before] = mesh.cut_ear([self.rim[before], self.rim[tip]], link)?;
            self.rim.copy_within(tip + 1.., tip);
            self.sites.copy_within(tip + 1.., tip);
            self.len -= 1;
        }
        mesh.add_triangle([self.rim[0], self.rim[1], self.rim[2]], link);
        Ok(())
    }

    /// Whether the corner is strictly convex, with no other in its closed triangle.
    fn is_ear(&self, tip: usize) -> bool {
        let site = |step: usize| self.sites[(tip + step) % self.len];
        let [a, b, c] = [self.len - 1, 0, 1].map(site);
        let is_clear =
            |other: Site| [(c, a), (a, b), (b, c)].iter().any(|&(p, q)| turn(p, q, other) < 0);
        turn(a, b, c) > 0 && (2..self.len - 1).map(site).all(is_clear)
    }
}
