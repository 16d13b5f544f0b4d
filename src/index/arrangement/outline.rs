//! The edges of a polygon that have paint on one side and none on the other.

use super::graph::Graph;
use super::{GROUP, Piece, arrange};
use crate::base::{Buf, Result, Sort};
use crate::geom::{Bounds, Point, Shape, orient};
use crate::index::box_tree::BoxTree;

/// The parts of the polygon's edges that bound its filled area, with crossings rounded.
pub(crate) fn painted_outline(shape: &Shape) -> Result<Buf<Piece>> {
    let edges = shape.face_edges(0).map(|edge| Piece::new(edge.from, edge.to, edge.corner));
    let mut pieces = arrange(Buf::collect(edges)?)?;
    let windings = windings_on_the_right(&mut pieces)?;
    let (mut windings, rule) = (windings.iter().flatten(), shape.fill_rule);
    pieces.retain(|piece| {
        windings.next().is_some_and(|&right| rule.fills(right) != rule.fills(right + piece.rise))
    });
    Ok(pieces)
}

/// Reorders the pieces, and finds the winding number on the right of each.
fn windings_on_the_right(pieces: &mut [Piece]) -> Result<Buf<Option<i32>>> {
    let tree = BoxTree::<2>::new(pieces, GROUP, Piece::bounds)?;
    let mut graph = Graph::new(pieces)?;
    let rise =
        |half: u32| pieces[half as usize / 2].rise * if half.is_multiple_of(2) { 1 } else { -1 };

    // Put the halves round each vertex in anticlockwise order, starting from straight down.
    for vertex in 0..graph.points.len() as u32 {
        let (centre, span) = (graph.point(vertex), graph.leaving.span(vertex));
        let tip = |half: u32| {
            let piece = &pieces[half as usize / 2];
            if half.is_multiple_of(2) { piece.to } else { piece.from }
        };
        graph.leaving.items[span].quicksort_by(|&a, &b| {
            (a % 2).cmp(&(b % 2)).then_with(|| orient(centre, tip(b), tip(a)).cmp(&0))
        });
    }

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
            let turn = halves.iter().cycle().skip_while(|&&half| half != known);
            for &half in turn.take(halves.len()) {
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
        for piece in pieces[group * GROUP..].iter().take(GROUP) {
            // Comparing lexicographically tilts the ray a very little, so that it meets no vertex.
            if piece.from < vertex && vertex < piece.to && piece.side(vertex) > 0 {
                winding += piece.rise;
            }
        }
        false
    });
    winding
}
