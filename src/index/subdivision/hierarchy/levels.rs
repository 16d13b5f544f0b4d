//! Reads the hierarchy's triangles back from its stars, so that they can be drawn.

use std::ops::ControlFlow::Continue;

use super::frame::FramedPoint;
use super::{Hierarchy, Link};
use crate::geom::{NONE, Point};
use crate::index::subdivision::graph::Graph;

/// A triangle of Kirkpatrick's hierarchy.
///
/// Level 0 is a triangulation of the whole plane that has all the mesh's edges. Each later level has
/// fewer vertices, and the last is one triangle whose three corners are at infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HierarchyTriangle {
    /// Anticlockwise. Below the top level, the first is the vertex whose removal ends the triangle.
    pub corners: [Point; 3],
    /// Whether each corner is at infinity. It then holds a direction: left, down or up.
    pub is_far: [bool; 3],
    /// The face that a triangle of level 0 lies in, or [`NONE`]; for any other triangle, [`NONE`].
    pub face: u32,
    /// The finest level that has the triangle.
    pub first_level: u32,
    /// The coarsest level that has it.
    pub last_level: u32,
}

/// A hierarchy as levels of triangles. Their faces are dense ids.
#[derive(Clone, Copy)]
pub(crate) struct Levels<'a> {
    graph: &'a Graph,
    hierarchy: &'a Hierarchy,
}

impl<'a> Levels<'a> {
    pub(in crate::index::subdivision) fn new(graph: &'a Graph, hierarchy: &'a Hierarchy) -> Self {
        Self { graph, hierarchy }
    }

    /// The triangles that the search for a finite query passes through, coarsest first.
    pub fn trace(self, query: Point) -> impl Iterator<Item = HierarchyTriangle> + use<'a> {
        let (query, hierarchy) = (Point::new(query.x, query.y + 0.0), self.hierarchy);
        let mut link = hierarchy.root();
        // This is the search itself, which stops at a face, an edge or a vertex.
        let below_frame = std::iter::from_fn(move || {
            let index = link.0 as usize;
            let star = hierarchy.stars.get(index)?;
            let Continue(sector) = hierarchy.find_sector(self.graph, link, star, query) else {
                return None;
            };
            link = star.link(sector);
            Some(self.sector(index, sector))
        });
        std::iter::once(self.frame()).chain(below_frame)
    }

    /// All the triangles of one level.
    pub fn level(self, level: u32) -> impl Iterator<Item = HierarchyTriangle> + use<'a> {
        // A triangle of this level is part of a star that some later round removes.
        let Hierarchy { stars, round_ends, .. } = self.hierarchy;
        let removed = match level.checked_sub(1) {
            None => 0,
            Some(round) => round_ends.get(round as usize).map_or(stars.len(), |&end| end as usize),
        };
        let sectors = (removed..stars.len()).flat_map(move |star| {
            (0..self.hierarchy.spokes_of(star).len()).map(move |sector| self.sector(star, sector))
        });
        sectors
            .chain([self.frame()])
            .filter(move |triangle| (triangle.first_level..=triangle.last_level).contains(&level))
    }

    fn frame(self) -> HierarchyTriangle {
        let (count, top) = (self.graph.points.len() as u32, self.hierarchy.round_ends.len() as u32);
        self.triangle([count, count + 1, count + 2], self.hierarchy.root(), top)
    }

    /// The triangle of a star that has so many spokes before it.
    fn sector(self, star: usize, sector: usize) -> HierarchyTriangle {
        let spokes = self.hierarchy.spokes_of(star);
        let end = |spoke: usize| spokes[spoke % spokes.len()].end;
        let centre = self.hierarchy.exact_stars[star].centre;
        let link = self.hierarchy.stars[star].link(sector);
        // The triangle lies between its spoke and the one before, and lasts until its centre is
        // removed.
        let vertices = [centre, end(sector + spokes.len() - 1), end(sector)];
        self.triangle(vertices, link, self.rounds_before(star as u32))
    }

    fn triangle(self, vertices: [u32; 3], link: Link, last_level: u32) -> HierarchyTriangle {
        let corners = vertices.map(|vertex| FramedPoint::of(&self.graph.points, vertex));
        // A triangle that links to a star was made by the round that removed that star.
        let is_leaf = link.0 >= Link::LEAF;
        HierarchyTriangle {
            corners: corners.map(FramedPoint::position_or_direction),
            is_far: corners.map(|corner| matches!(corner, FramedPoint::Far(_))),
            face: if is_leaf { link.face() } else { NONE },
            first_level: if is_leaf { 0 } else { self.rounds_before(link.0) + 1 },
            last_level,
        }
    }

    fn rounds_before(self, star: u32) -> u32 {
        self.hierarchy.round_ends.partition_point(|&end| end <= star) as u32
    }
}
