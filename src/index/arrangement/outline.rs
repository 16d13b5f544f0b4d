//! The edges of a polygon that have paint on one side and none on the other.

use std::cmp::Ordering;

use super::graph::Graph;
use super::{GROUP, Piece, arrange, tree_of};
use crate::base::{Buf, NoRoom, Result, Sort};
use crate::geom::{Bounds, Point, Shape};
use crate::index::box_tree::BoxTree;
use crate::index::edges::Segment;

/// The parts of the polygon's edges that bound its filled area, with crossings rounded.
#[inline(never)]
pub(crate) fn painted_outline(shape: &Shape) -> Result<Buf<Piece>> {
    let mut pieces = arrange(pieces_of(shape)?)?;
    let windings = windings_on_the_right(&mut pieces)?;
    let (mut windings, rule) = (windings.iter().flatten(), shape.fill_rule);
    // A piece is part of the outline if the fill differs between its two sides.
    pieces.retain(|piece| {
        windings.next().is_some_and(|&right| rule.fills(right) != rule.fills(right + piece.rise))
    });
    Ok(pieces)
}

#[inline(never)]
fn pieces_of(shape: &Shape) -> Result<Buf<Piece>, NoRoom> {
    // A polygon's edges are numbered by their corners.
    let edges = Segment::all_of(shape)?;
    Buf::collect(edges.iter().map(|edge| Piece::new(edge.a, edge.b, edge.id)))
}

/// The anticlockwise order of two halves that leave one vertex, starting from straight down.
#[inline(never)]
fn order_round(pieces: &[Piece], first: u32, second: u32) -> Ordering {
    // An even half leaves to the right and an odd one to the left, so within each kind a turn decides.
    let (piece, other) = (&pieces[first as usize / 2], &pieces[second as usize / 2]);
    (first % 2).cmp(&(second % 2)).then_with(|| match first % 2 {
        0 => 0.cmp(&piece.side(other.to)),
        _ => piece.side(other.from).cmp(&0),
    })
}

#[inline(never)]
fn sort_round_vertices(graph: &mut Graph, pieces: &[Piece]) {
    for vertex in 0..graph.points.len() as u32 {
        let span = graph.leaving.span(vertex);
        graph.leaving.items[span].quicksort_by(|&a, &b| order_round(pieces, a, b));
    }
}

/// Reorders the pieces, and finds the winding number on the right of each.
#[inline(never)]
fn windings_on_the_right(pieces: &mut [Piece]) -> Result<Buf<Option<i32>>, NoRoom> {
    let tree = tree_of(pieces)?;
    let mut graph = Graph::new(pieces)?;
    sort_round_vertices(&mut graph, pieces);
    let rise =
        |half: u32| pieces[half as usize / 2].rise * if half.is_multiple_of(2) { 1 } else { -1 };

    let mut windings = Buf::filled(None, pieces.len())?;
    let mut is_done = Buf::filled(false, graph.points.len())?;
    let mut waiting = Buf::new();
    for least in 0..graph.points.len() as u32 {
        if is_done[least as usize] {
            continue;
        }
        // This is the least vertex of a connected part, so only the other parts wind round it.
        let around = winding_below(&tree, pieces, graph.point(least));
        waiting.push((graph.leaving.of(least)[0], around))?;
        // Each entry is a half and the winding number on its right. Turning about its origin gives
        // that of every other half there, and each of those carries it on to its far end.
        while let Some((known, mut right)) = waiting.pop() {
            let vertex = graph.origin(known);
            if std::mem::replace(&mut is_done[vertex as usize], true) {
                continue;
            }
            let halves = graph.leaving.of(vertex);
            let first = halves.iter().take_while(|&&half| half != known).count();
            for step in 0..halves.len() {
                let half = halves[(first + step) % halves.len()];
                // What is on the left of one half is on the right of the next, and of its own twin.
                let left = right + rise(half);
                windings[half as usize / 2] =
                    Some(if half.is_multiple_of(2) { right } else { left });
                waiting.push((half ^ 1, left))?;
                right = left;
            }
        }
    }
    Ok(windings)
}

/// The winding number just below a vertex, from the pieces that pass under it.
fn winding_below(tree: &BoxTree, pieces: &[Piece], vertex: Point) -> i32 {
    let mut winding = 0;
    tree.any_meeting(&Bounds::of([vertex, Point::new(vertex.x, f64::NEG_INFINITY)]), |group| {
        for piece in pieces.iter().skip(group * GROUP).take(GROUP) {
            // Comparing lexicographically tilts the ray a very little, so that it meets no vertex.
            if piece.from < vertex && vertex < piece.to && piece.side(vertex) > 0 {
                winding += piece.rise;
            }
        }
        false
    });
    winding
}
