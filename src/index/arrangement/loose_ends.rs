//! Closes the small gaps in a drawing, by joining each loose end to the nearest line.
//!
//! The nearest line is often one that the end already belongs to: the one before it in a polyline,
//! or the one that it overshoots. Joining to those would only add tiny faces, and would hide the line
//! that was meant. So the pieces that a short way along the drawing leads to are passed over.

use super::graph::Graph;
use super::{Cut, GROUP, Piece, arrange, cut, tree_of};
use crate::base::{Buf, NoRoom, Result, ordered_bits, radix_sort};
use crate::geom::{NONE, Point, greater, lesser};
use crate::index::box_tree::{BoxTree, rolled};
use crate::index::edges::Segment;

/// A way along the drawing is short if it is at most this many gaps long.
const SHORT_WAY: f64 = 3.0;
/// The search for short ways gives up after this many steps, which keeps each end's cost constant.
const MOST_STEPS: usize = 1024;

/// Joins each vertex that has only one piece to the nearest point within `gap`. The join is a new
/// piece with the number of the loose line. The pieces must be an arrangement, as the result is.
#[inline(never)]
pub(crate) fn join_loose_ends(mut pieces: Buf<Piece>, gap: f64) -> Result<Buf<Piece>> {
    let (mut cuts, mut joins) = (Buf::new(), Buf::new());
    find_joins(&mut pieces, gap, &mut cuts, &mut joins)?;
    if cuts.is_empty() {
        return Ok(pieces);
    }
    // The joins, and the pieces that they bend, may cross others.
    cut(&mut pieces, &mut cuts)?;
    joins.extend_from_slice(&pieces)?;
    arrange(joins)
}

/// Reorders the pieces, and lists each join and the cut that it makes in the piece that it meets.
#[inline(never)]
fn find_joins(
    pieces: &mut [Piece],
    gap: f64,
    cuts: &mut Buf<Cut>,
    joins: &mut Buf<Piece>,
) -> Result<(), NoRoom> {
    let tree = tree_of(pieces)?;
    let graph = Graph::new(pieces)?;
    let mut drawing = Drawing { pieces, graph: &graph, tree: &tree, gap, ways: Ways::default() };
    drawing.link_pieces()?;

    // The narrowest gaps are closed first, since one join may make another needless.
    for &(_, vertex) in &drawing.loose_ends()? {
        // The search is made again, because an earlier join may have brought its target near.
        if let Some(target) = drawing.nearest(vertex)? {
            let line = pieces[graph.leaving.of(vertex)[0] as usize / 2].line;
            cuts.push((target.piece, target.point))?;
            joins.push(Piece::new(graph.point(vertex), target.point, line))?;
            drawing.join(vertex, target)?;
        }
    }
    Ok(())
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
    tree: &'a BoxTree,
    gap: f64,
    ways: Ways,
}

/// The links of the drawing, and the state of a search along them.
#[derive(Default)]
struct Ways {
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

impl Ways {
    #[inline(never)]
    fn link(&mut self, from: u32, to: u32, length: f64, piece: u32) -> Result<(), NoRoom> {
        let next = std::mem::replace(&mut self.first_links[from as usize], self.links.len() as u32);
        self.links.push(Link { to, length, piece, next })
    }
}

impl Drawing<'_> {
    /// Links the two ends of each piece, both ways.
    #[inline(never)]
    fn link_pieces(&mut self) -> Result<(), NoRoom> {
        let (graph, ways) = (self.graph, &mut self.ways);
        ways.first_links = Buf::filled(NONE, graph.points.len())?;
        ways.links = Buf::with_capacity(2 * self.pieces.len())?;
        ways.piece_marks = Buf::filled(0, self.pieces.len())?;
        ways.vertex_marks = Buf::filled((0, 0.0), graph.points.len())?;
        for half in 0..2 * self.pieces.len() as u32 {
            let piece = &self.pieces[half as usize / 2];
            ways.link(
                graph.origin(half),
                graph.destination(half),
                extent(piece.from, piece.to),
                half / 2,
            )?;
        }
        Ok(())
    }

    /// The loose ends that have a piece within the gap, by rising distance from it.
    #[inline(never)]
    fn loose_ends(&mut self) -> Result<Buf<(u64, u32)>, NoRoom> {
        let mut loose = Buf::new();
        for vertex in 0..self.graph.points.len() as u32 {
            if self.graph.leaving.of(vertex).len() == 1
                && let Some(target) = self.nearest(vertex)?
            {
                loose.push((ordered_bits(target.distance), vertex))?;
            }
        }
        radix_sort(&mut loose)?;
        Ok(loose)
    }

    /// Records a join, as ways between the loose end and both ends of the piece that it meets.
    fn join(&mut self, loose: u32, target: Target) -> Result<(), NoRoom> {
        for end in rolled(2).map(|side| self.graph.origin(2 * target.piece + side as u32)) {
            let length = target.distance + extent(target.point, self.graph.point(end));
            self.ways.link(loose, end, length, target.piece)?;
            self.ways.link(end, loose, length, NONE)?;
        }
        Ok(())
    }

    /// Marks the pieces that are a short way from a loose end, breadth first.
    #[inline(never)]
    fn mark_nearby(&mut self, loose: u32) -> Result<(), NoRoom> {
        let ways = &mut self.ways;
        ways.search += 1;
        // However long the end's own piece is, it has already met those at its other end.
        let root = self.graph.destination(self.graph.leaving.of(loose)[0]);
        for half in self.graph.leaving.of(root).iter().take(MOST_STEPS) {
            ways.piece_marks[*half as usize / 2] = ways.search;
        }
        ways.queue.clear();
        ways.queue.push(loose)?;
        ways.vertex_marks[loose as usize] = (ways.search, 0.0);
        let (mut taken, mut steps) = (0, 0);
        while let Some(&vertex) = ways.queue.get(taken) {
            let so_far = ways.vertex_marks[vertex as usize].1;
            let mut next = ways.first_links[vertex as usize];
            while let Some(&link) = ways.links.get(next as usize).filter(|_| steps < MOST_STEPS) {
                if let Some(mark) = ways.piece_marks.get_mut(link.piece as usize) {
                    *mark = ways.search;
                }
                // A vertex is queued again whenever a shorter way to it turns up.
                let (way, mark) = (so_far + link.length, &mut ways.vertex_marks[link.to as usize]);
                if way <= SHORT_WAY * self.gap && (mark.0 != ways.search || way < mark.1) {
                    *mark = (ways.search, way);
                    ways.queue.push(link.to)?;
                }
                (next, steps) = (link.next, steps + 1);
            }
            taken += 1;
        }
        Ok(())
    }

    /// The nearest point within the gap of a loose end, on a piece that is not a short way from it.
    #[inline(never)]
    fn nearest(&mut self, loose: u32) -> Result<Option<Target>, NoRoom> {
        self.mark_nearby(loose)?;
        let (end, own) = (self.graph.point(loose), self.graph.leaving.of(loose)[0] / 2);
        // The tree takes a squared distance, with room for rounding.
        let reach = |distance: f64| distance * distance * (1.0 + 1e-12) + 1e-299;
        let mut best: Option<Target> = None;
        self.tree.nearest_first(end, reach(self.gap), |group| {
            let first = group * GROUP;
            for (piece, candidate) in
                (first as u32..).zip(&self.pieces[first..]).take(rolled(GROUP).end)
            {
                if piece == own || self.ways.piece_marks[piece as usize] == self.ways.search {
                    continue;
                }
                let foot = Segment::new(candidate.from, candidate.to, piece).foot(end);
                // Of pieces that are equally near, the first is taken.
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
