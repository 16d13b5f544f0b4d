//! The triangulation of the whole frame, from the monotone pieces (Garey, Johnson, Preparata and
//! Tarjan, "Triangulating a simple polygon", 1978). No triangle is flat.

use super::Link;
use super::frame::{Site, turn};
use crate::base::{Buf, NoRoom};
use crate::geom::{NONE, Point};
use crate::index::subdivision::graph::Graph;
use crate::index::subdivision::monotone::Regular;

/// One direction of an edge, with a triangle on its left. Half `h ^ 1` is the other direction.
#[derive(Clone, Copy)]
pub(super) struct Half {
    pub origin: u32,
    /// The next half round the triangle.
    pub next: u32,
    /// Where a search goes from the triangle.
    pub link: Link,
}

pub(super) struct Triangulation<'a> {
    pub points: &'a [Point],
    /// Strand s has halves 2s, which points right, and 2s + 1. Halves are never used again.
    pub halves: Buf<Half>,
    /// A half that leaves each vertex.
    pub spoke: Buf<u32>,
    pub degree: Buf<u32>,
}

impl<'a> Triangulation<'a> {
    /// The graph has a vertex.
    pub fn new(graph: &'a Graph, regular: &Regular) -> Result<Self, NoRoom> {
        let count = graph.points.len() as u32;
        let mut mesh = Self {
            points: &graph.points,
            // Enough for the triangulation and, as a rule, for all the rounds after it.
            halves: Buf::with_capacity(10 * count as usize + 6)?,
            spoke: Buf::filled(NONE, count as usize + 3)?,
            degree: Buf::filled(0, count as usize + 3)?,
        };
        for strand in &regular.strands {
            mesh.add_edge(strand.from, strand.to)?;
        }
        let (left, down, up) = (count, count + 1, count + 2);
        let (floor, roof) = (mesh.add_edge(left, down)?, mesh.add_edge(left, up)?);
        let (way_in, way_out) = (mesh.add_edge(left, 0)?, mesh.add_edge(count - 1, down)?);
        let wall = mesh.add_edge(down, up)?;
        // The lowest and the highest half that leave a vertex to the right.
        let onward = |vertex: u32| match vertex {
            _ if vertex == down => [wall; 2],
            _ if vertex == count - 1 => [way_out; 2],
            _ => {
                let strands = regular.leaving.of(vertex);
                [2 * strands[0], 2 * strands[strands.len() - 1]]
            }
        };

        let chain = &mut Buf::new();
        mesh.fill_piece([floor, way_in], Link::leaf(NONE), onward, chain)?;
        mesh.fill_piece([way_in, roof], Link::leaf(NONE), onward, chain)?;
        for pair in (0..count).flat_map(|vertex| regular.leaving.of(vertex).windows(2)) {
            let face = graph.face_above(regular.strands[pair[0] as usize].bounds[0]);
            mesh.fill_piece([2 * pair[0], 2 * pair[1]], Link::leaf(face), onward, chain)?;
        }
        Ok(mesh)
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
            let [lower_end, upper_end] = borders.map(|half| self.end(half));
            let is_last = lower_end == upper_end;
            let is_upper = if is_last { !chain_is_upper } else { upper_end < lower_end };
            let inward = [borders[0], borders[1] ^ 1];
            let mut half = inward[usize::from(is_upper)];
            if is_upper == chain_is_upper {
                while let Some(pair) = chain.last().map(|&top| anticlockwise(is_upper, top, half))
                    && self.is_convex(pair)
                {
                    half = self.cut_ear(pair, link)?;
                    chain.pop();
                }
            } else {
                // The new vertex sees the whole chain.
                let last = if is_last { chain.pop() } else { None };
                for &passed in chain.iter() {
                    half = self.cut_ear(anticlockwise(is_upper, passed, half), link)?;
                }
                if let Some(last) = last {
                    let [first, second] = anticlockwise(is_upper, last, half);
                    self.add_triangle([first, second, inward[usize::from(!is_upper)]], link);
                    return Ok(());
                }
                chain.clear();
            }
            chain.push(half)?;
            chain_is_upper = is_upper;
            borders[usize::from(is_upper)] =
                onward(lower_end.min(upper_end))[usize::from(!is_upper)];
        }
    }

    #[inline]
    pub fn origin(&self, half: u32) -> u32 {
        self.halves[half as usize].origin
    }

    #[inline]
    pub fn end(&self, half: u32) -> u32 {
        self.origin(half ^ 1)
    }

    #[inline]
    pub fn site(&self, vertex: u32) -> Site {
        Site::of(self.points, vertex)
    }

    fn is_convex(&self, [first, second]: [u32; 2]) -> bool {
        let corners = [self.origin(first), self.origin(second), self.end(second)];
        let [a, b, c] = corners.map(|vertex| self.site(vertex));
        turn(a, b, c) > 0
    }

    /// Closes two successive halves into a triangle. Gives the half that takes their place.
    pub fn cut_ear(&mut self, [first, second]: [u32; 2], link: Link) -> Result<u32, NoRoom> {
        let shortcut = self.add_edge(self.origin(first), self.end(second))?;
        self.add_triangle([first, second, shortcut ^ 1], link);
        Ok(shortcut)
    }

    pub fn add_triangle(&mut self, [a, b, c]: [u32; 3], link: Link) {
        for (half, next) in [(a, b), (b, c), (c, a)] {
            let half = &mut self.halves[half as usize];
            (half.next, half.link) = (next, link);
        }
    }

    fn add_edge(&mut self, from: u32, to: u32) -> Result<u32, NoRoom> {
        let first = u32::try_from(self.halves.len()).map_err(|_| NoRoom::TooLarge)?;
        for (half, origin) in [(first, from), (first + 1, to)] {
            self.halves.push(Half { origin, next: NONE, link: Link::leaf(NONE) })?;
            self.spoke[origin as usize] = half;
            self.degree[origin as usize] += 1;
        }
        Ok(first)
    }
}
