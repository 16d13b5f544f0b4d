//! Closes the small gaps in a drawing, by joining each loose end to the nearest line.
//!
//! The nearest line is often one that the end already belongs to: the one before it in a polyline,
//! or the one that it overshoots. Joining to those would only add tiny faces, and would hide the line
//! that was meant. So the pieces that a short way along the drawing leads to are passed over.

use super::graph::Graph;
use super::{Cut, GROUP, Piece, arrange, cut};
use crate::base::{Buf, NoRoom, Result, Sort};
use crate::geom::{NONE, Point, greater, lesser};
use crate::index::box_tree::BoxTree;
use crate::index::edges::Segment;

/// A way along the drawing is short if it is at most this many gaps long.
const SHORT_WAY: f64 = 3.0;
/// The search for short ways gives up after this many steps, which keeps each end's cost constant.
const MOST_STEPS: usize = 1024;

/// Joins each vertex that has only one piece to the nearest point within `gap`. The join is a new
/// piece with the number of the loose line. The pieces must be an arrangement, as the result is.
pub(crate) fn join_loose_ends(mut pieces: Buf<Piece>, gap: f64) -> Result<Buf<Piece>> {
    let tree = BoxTree::<2>::new(&mut pieces, GROUP, Piece::bounds)?;
    let graph = Graph::new(&pieces)?;
    let mut drawing = Drawing::new(&pieces, &graph, tree, gap)?;

    // The narrowest gaps are closed first, since one join may make another needless.
    let mut loose = Buf::new();
    for vertex in (0..graph.points.len() as u32).filter(|&at| graph.leaving.of(at).len() == 1) {
        loose.extend(drawing.nearest(vertex)?.map(|target| (target.distance, vertex)))?;
    }
    loose.quicksort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut cuts, mut joins) = (Buf::<Cut>::new(), Buf::new());
    for &(_, vertex) in &loose {
        if let Some(target) = drawing.nearest(vertex)? {
            let line = pieces[graph.leaving.of(vertex)[0] as usize / 2].line;
            cuts.push((target.piece, target.point))?;
            joins.push(Piece::new(graph.point(vertex), target.point, line))?;
            drawing.join(vertex, target)?;
        }
    }
    drop(drawing);
    if cuts.is_empty() {
        return Ok(pieces);
    }
    // The joins, and the pieces that they bend, may cross others.
    joins.extend_from_slice(&cut(&pieces, &mut cuts)?)?;
    arrange(joins)
}

/// The nearest point of a piece.
#[derive(Clone, Copy)]
struct Target {
    piece: u32,
    point: Point,
    distance: f64,
}

/// A way from one vertex to another, along a piece or over a join.
#[derive(Clone, Copy)]
struct Link {
    to: u32,
    length: f64,
    /// The piece that the way starts along or joins, or `NONE`.
    piece: u32,
    /// The next link from the same vertex, or `NONE`.
    next: u32,
}

struct Drawing<'a> {
    pieces: &'a [Piece],
    graph: &'a Graph,
    tree: BoxTree,
    gap: f64,
    first_links: Buf<u32>,
    links: Buf<Link>,
    /// Counts the searches, so that the marks of earlier ones need no clearing.
    search: u32,
    /// For each piece, the last search that found it a short way off.
    piece_marks: Buf<u32>,
    /// For each vertex, the last search that reached it, and by how long a way.
    vertex_marks: Buf<(u32, f64)>,
    queue: Buf<u32>,
}

impl<'a> Drawing<'a> {
    fn new(pieces: &'a [Piece], graph: &'a Graph, tree: BoxTree, gap: f64) -> Result<Self, NoRoom> {
        let mut drawing = Self {
            pieces,
            graph,
            tree,
            gap,
            first_links: Buf::filled(NONE, graph.points.len())?,
            links: Buf::with_capacity(2 * pieces.len())?,
            search: 0,
            piece_marks: Buf::filled(0, pieces.len())?,
            vertex_marks: Buf::filled((0, 0.0), graph.points.len())?,
            queue: Buf::new(),
        };
        for half in 0..2 * pieces.len() as u32 {
            let (from, to) = (graph.origin(half), graph.destination(half));
            drawing.link(from, to, extent(graph.point(from), graph.point(to)), half / 2)?;
        }
        Ok(drawing)
    }

    fn link(&mut self, from: u32, to: u32, length: f64, piece: u32) -> Result<(), NoRoom> {
        let next = std::mem::replace(&mut self.first_links[from as usize], self.links.len() as u32);
        self.links.push(Link { to, length, piece, next })
    }

    /// Records a join, as ways between the loose end and both ends of the piece that it meets.
    fn join(&mut self, loose: u32, target: Target) -> Result<(), NoRoom> {
        for end in [0, 1].map(|side| self.graph.origin(2 * target.piece + side)) {
            let length = target.distance + extent(target.point, self.graph.point(end));
            self.link(loose, end, length, target.piece)?;
            self.link(end, loose, length, NONE)?;
        }
        Ok(())
    }

    /// Marks the pieces that are a short way from a loose end, breadth first.
    fn mark_nearby(&mut self, loose: u32) -> Result<(), NoRoom> {
        self.search += 1;
        // However long the end's own piece is, it has already met those at its other end.
        let root = self.graph.destination(self.graph.leaving.of(loose)[0]);
        for half in self.graph.leaving.of(root).iter().take(MOST_STEPS) {
            self.piece_marks[*half as usize / 2] = self.search;
        }
        self.queue.clear();
        self.queue.push(loose)?;
        self.vertex_marks[loose as usize] = (self.search, 0.0);
        let (mut taken, mut steps) = (0, 0);
        while let Some(&vertex) = self.queue.get(taken) {
            let so_far = self.vertex_marks[vertex as usize].1;
            let mut next = self.first_links[vertex as usize];
            while let Some(&link) = self.links.get(next as usize).filter(|_| steps < MOST_STEPS) {
                if let Some(mark) = self.piece_marks.get_mut(link.piece as usize) {
                    *mark = self.search;
                }
                let (way, mark) = (so_far + link.length, &mut self.vertex_marks[link.to as usize]);
                if way <= SHORT_WAY * self.gap && (mark.0 != self.search || way < mark.1) {
                    *mark = (self.search, way);
                    self.queue.push(link.to)?;
                }
                (next, steps) = (link.next, steps + 1);
            }
            taken += 1;
        }
        Ok(())
    }

    /// The nearest point within the gap of a loose end, on a piece that is not a short way from it.
    fn nearest(&mut self, loose: u32) -> Result<Option<Target>, NoRoom> {
        self.mark_nearby(loose)?;
        let (end, own) = (self.graph.point(loose), self.graph.leaving.of(loose)[0] / 2);
        let reach = |distance: f64| distance * distance * (1.0 + 1e-12) + 1e-299;
        let mut best: Option<Target> = None;
        self.tree.nearest_first(end, reach(self.gap), |group| {
            let first = group * GROUP;
            for (piece, candidate) in (first as u32..).zip(&self.pieces[first..]).take(GROUP) {
                if piece == own || self.piece_marks[piece as usize] == self.search {
                    continue;
                }
                let foot = Segment::new(candidate.from, candidate.to, piece).foot(end);
                let to_beat = best.map_or((self.gap, NONE), |best| (best.distance, best.piece));
                if (foot.distance, piece) < to_beat {
                    // A cut must lie within its piece's box.
                    let bounds = candidate.bounds();
                    let x = lesser(greater(foot.point.x, bounds.min.x), bounds.max.x);
                    let y = lesser(greater(foot.point.y, bounds.min.y), bounds.max.y);
                    best = Some(Target { piece, point: Point::new(x, y), distance: foot.distance });
                }
            }
            reach(best.map_or(self.gap, |best| best.distance))
        });
        Ok(best)
    }
}

/// The length of the longer side of the points' box, which is near enough to their distance.
fn extent(a: Point, b: Point) -> f64 {
    greater((a.x - b.x).abs(), (a.y - b.y).abs())
}
