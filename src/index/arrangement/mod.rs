//! The arrangement of segments that may cross and overlap: the same drawing, cut into pieces that
//! meet only at their ends.
//!
//! Cutting at a rounded crossing bends both segments a little, which can make new crossings. So the
//! cutting is repeated, and nearly always ends within two rounds. If it does not, snap rounding
//! (Hobby, 1999) takes over. That always gives a valid result, but moves every vertex onto a grid.

mod crossing;
mod graph;
mod loose_ends;
mod outline;
mod snap;
#[cfg(test)]
mod tests;

pub(crate) use loose_ends::join_loose_ends;
pub(crate) use outline::painted_outline;

use std::cmp::Ordering;

use crate::base::{Buf, Error, NoRoom, Result, Sort, Status};
use crate::geom::{Bounds, Point};
use crate::index::box_tree::{BoxTree, Step, rolled};
use crate::index::edges::Segment;
pub(crate) use crossing::crossing;

/// The most crossings that the lines of a drawing, or the edges of an outline, may have. An end of
/// one line that lies inside another counts as a crossing.
pub const MAX_CROSSINGS: usize = 1 << 22;

/// How often segments are cut at rounded crossings before snap rounding takes over.
const ROUNDS: usize = 5;
/// How many pieces share one of a tree's smallest boxes.
const GROUP: usize = 4;

/// A straight part of one of the input's lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Piece {
    /// Not greater than `to`.
    pub from: Point,
    pub to: Point,
    /// The lowest-numbered of the lines that run along it.
    pub line: u32,
    /// How many more of those run from `from` to `to` than back. If they form rings, the winding
    /// number is that much greater on the left than on the right.
    rise: i32,
}

impl Piece {
    pub fn new(from: Point, to: Point, line: u32) -> Self {
        Self { from, to, line, rise: 1 }.between(from, to)
    }

    /// The part of this piece that runs its way from one point to another.
    #[inline(never)]
    fn between(self, start: Point, end: Point) -> Self {
        // Adding 0 turns -0 into 0, so that equal points have equal bits.
        let [start, end] = [start, end].map(|point| Point::new(point.x + 0.0, point.y + 0.0));
        match start <= end {
            true => Self { from: start, to: end, ..self },
            false => Self { from: end, to: start, rise: self.rise.wrapping_neg(), ..self },
        }
    }

    fn bounds(&self) -> Bounds {
        Bounds::of([self.from, self.to])
    }

    fn segment(&self) -> Segment {
        Segment::new(self.from, self.to, self.line)
    }

    /// 1 if the point is on the left, -1 if it is on the right, and 0 if it is in line.
    fn side(&self, point: Point) -> i32 {
        self.segment().side(point)
    }

    /// Whether the piece's line has the whole box strictly on one side.
    fn passes_by(&self, bounds: &Bounds) -> bool {
        bounds.magnitude() < f64::INFINITY && self.segment().passes_by(bounds)
    }
}

/// Each piece's `from` and then its `to`, after the given points.
#[inline(never)]
pub(crate) fn ends_of(first: &[Point], pieces: &[Piece]) -> Result<Buf<Point>, NoRoom> {
    let mut ends = Buf::with_capacity(first.len() + 2 * pieces.len())?;
    ends.extend_from_slice(first)?;
    for piece in pieces {
        ends.extend_from_slice(&[piece.from, piece.to])?;
    }
    Ok(ends)
}

/// Reorders the pieces, and builds a tree over them.
#[inline(never)]
fn tree_of(pieces: &mut [Piece]) -> Result<BoxTree, NoRoom> {
    BoxTree::new(pieces, GROUP, Piece::bounds)
}

/// A piece's number, and a point at which to cut it.
type Cut = (u32, Point);

/// Cuts the pieces until they meet only at their ends, merges those that coincide, and drops those of
/// no length. The result is sorted by `from` and then by `to`.
///
/// No point of a piece moves by more than 2^-48 of the greatest coordinate. The time is O(n log n)
/// plus a little for each pair of pieces of which one passes through the other's box.
#[inline(never)]
pub(crate) fn arrange(mut input: Buf<Piece>) -> Result<Buf<Piece>> {
    merge(&mut input);
    match cut_in_rounds(&input)? {
        Some(pieces) => Ok(pieces),
        None => snap::snap_round(input, snap::PRECISION),
    }
}

/// Cuts at rounded crossings until none is left. Nothing if that takes too many rounds.
#[inline(never)]
fn cut_in_rounds(input: &[Piece]) -> Result<Option<Buf<Piece>>> {
    let mut pieces = Buf::from_slice(input)?;
    for round in 0..=ROUNDS {
        let mut found = match find_meetings(&mut pieces) {
            // Crossings that rounding has made do not count against the caller.
            Err(error) if round > 0 && error.status() == Status::Limit => break,
            found => found?,
        };
        if round == ROUNDS && !found.crossings.is_empty() {
            break;
        }
        // Both pieces of a pair are cut at the one rounded point, and so meet there.
        for &pair in &found.crossings {
            let point = crossing_of(&pieces, pair);
            found.cuts.extend_from_slice(&pair.map(|index| (index, point)))?;
        }
        cut(&mut pieces, &mut found.cuts)?;
        // A cut at a point that is exactly on a piece bends nothing.
        if found.crossings.is_empty() {
            return Ok(Some(pieces));
        }
    }
    Ok(None)
}

#[inline(never)]
fn crossing_of(pieces: &[Piece], pair: [u32; 2]) -> Point {
    let [first, second] = pair.map(|index| &pieces[index as usize]);
    crossing([first.from, first.to], [second.from, second.to])
}

struct Meetings {
    /// The pairs of pieces that pass through one another.
    crossings: Buf<[u32; 2]>,
    /// The ends of pieces that lie inside other pieces.
    cuts: Buf<Cut>,
}

/// Reorders the pieces, none of which is a point, and finds where they meet.
#[inline(never)]
fn find_meetings(pieces: &mut [Piece]) -> Result<Meetings> {
    let tree = tree_of(pieces)?;
    let mut found = Meetings { crossings: Buf::new(), cuts: Buf::new() };
    for (index, piece) in (0..).zip(&*pieces) {
        // Each pair is tested once, from the piece that comes first.
        let later = index as usize + 1;
        for_each_near(&tree, piece, later / GROUP, &mut |group| {
            (later.max(group * GROUP)..pieces.len().min((group + 1) * GROUP))
                .try_for_each(|other| found.test(pieces, [index, other as u32]))
        })?;
    }
    Ok(found)
}

/// Visits at least the groups, from `first_group` on, whose boxes the piece meets.
#[inline(never)]
fn for_each_near(
    tree: &BoxTree,
    piece: &Piece,
    first_group: usize,
    visit: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let mut outcome = Ok(());
    tree.search_window(&piece.bounds().into(), &mut |child| {
        // A long slanting piece misses most of what its own box meets.
        if child.groups().end <= first_group || piece.passes_by(&child.bounds().into()) {
            return Step::Skip;
        }
        if let Some(group) = child.group() {
            outcome = visit(group);
        }
        if outcome.is_ok() { Step::Enter } else { Step::Stop }
    });
    outcome
}

impl Meetings {
    fn test(&mut self, pieces: &[Piece], pair: [u32; 2]) -> Result<()> {
        let [first, second] = pair.map(|index| &pieces[index as usize]);
        if !first.bounds().meets(&second.bounds()) {
            return Ok(());
        }
        // Take each piece in turn, and see where the other's ends lie.
        let mut straddles = 0;
        for turn in rolled(2) {
            let (piece, other) = if turn == 0 { (first, second) } else { (second, first) };
            let ends = [other.from, other.to].map(|end| (end, piece.side(end)));
            // Case 1: both are on one side, so the pieces do not meet.
            if ends[0].1 * ends[1].1 > 0 {
                return Ok(());
            }
            // Case 2: they are on opposite sides. If that holds both ways round, the pieces cross.
            straddles += u32::from(ends[0].1 * ends[1].1 < 0);
            // Case 3: one is inside the piece, as at a T-junction or in an overlap.
            for (end, side) in rolled(2).map(|at| ends[at % 2]) {
                if side == 0 && piece.from < end && end < piece.to {
                    self.cuts.push((pair[turn % 2], end))?;
                }
            }
        }
        if straddles == 2 {
            self.crossings.push(pair)?;
        }
        // The limit is checked as they are found, before they can fill the memory.
        if self.crossings.len() + self.cuts.len() > MAX_CROSSINGS {
            return Err(too_many_crossings());
        }
        Ok(())
    }
}

fn too_many_crossings() -> Error {
    Error::limit("the lines have more than the limit of {} crossings").with([MAX_CROSSINGS])
}

/// Bends each piece through its cuts, which lie within its box, and merges the parts.
#[inline(never)]
fn cut(pieces: &mut Buf<Piece>, cuts: &mut [Cut]) -> Result<(), NoRoom> {
    cuts.quicksort_by(|a, b| a.0.cmp(&b.0).then_with(|| order_along(pieces, a, b)));
    let mut parts = Buf::with_capacity(pieces.len() + cuts.len())?;
    let mut cuts = cuts.iter().peekable();
    for (index, piece) in (0..).zip(&*pieces) {
        // Each part ends at the piece's next cut, and the last at its own end.
        let mut start = Some(piece.from);
        while let Some(from) = start {
            start = cuts.next_if(|cut| cut.0 == index).map(|cut| cut.1);
            parts.push(piece.between(from, start.unwrap_or(piece.to)))?;
        }
    }
    merge(&mut parts);
    *pieces = parts;
    Ok(())
}

/// The order of two cuts along the piece that both are on.
#[inline(never)]
fn order_along(pieces: &[Piece], &(index, a): &Cut, &(_, b): &Cut) -> Ordering {
    // Rounding never reverses an order, so along a piece x only rises and y only goes one way.
    let piece = &pieces[index as usize];
    let way = if piece.from.y <= piece.to.y { 1.0 } else { -1.0 };
    Point::new(a.x, way * a.y).order(&Point::new(b.x, way * b.y))
}

#[inline(never)]
fn order_by_ends(a: &Piece, b: &Piece) -> Ordering {
    a.from.order(&b.from).then_with(|| a.to.order(&b.to))
}

/// Sorts the pieces, drops those of no length, and makes one of those that coincide.
#[inline(never)]
fn merge(pieces: &mut Buf<Piece>) {
    pieces.retain(|piece| piece.from != piece.to);
    pieces.quicksort_by(order_by_ends);
    pieces.dedup_by(|later, kept| {
        let coincide = (later.from, later.to) == (kept.from, kept.to);
        // The one piece stands for both: it has the lower number, and the rises add up.
        if coincide {
            (kept.line, kept.rise) =
                (kept.line.min(later.line), kept.rise.wrapping_add(later.rise));
        }
        coincide
    });
}
