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

use crate::base::{Buf, Error, Result, Sort, Status};
use crate::geom::{Bounds, Point, orient};
use crate::index::box_tree::{BoxTree, Step};
use crossing::crossing;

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

    /// 1 if the point is on the left, -1 if it is on the right, and 0 if it is in line.
    fn side(&self, point: Point) -> i32 {
        orient(self.from, self.to, point)
    }

    /// Whether the piece's line has the whole box strictly on one side.
    fn passes_by(&self, bounds: &Bounds) -> bool {
        let [low_left, low_right, high_right, high_left] = bounds.corners();
        let (leftmost, rightmost) =
            if self.from.y <= self.to.y { (high_left, low_right) } else { (high_right, low_left) };
        let is_finite = bounds.magnitude() < f64::INFINITY;
        is_finite && (self.side(leftmost) < 0 || self.side(rightmost) > 0)
    }
}

/// A piece's number, and a point at which to cut it.
type Cut = (u32, Point);

/// Cuts the pieces until they meet only at their ends, merges those that coincide, and drops those of
/// no length. The result is sorted by `from` and then by `to`.
///
/// No point of a piece moves by more than 2^-48 of the greatest coordinate. The time is O(n log n)
/// plus a little for each pair of pieces of which one passes through the other's box.
pub(crate) fn arrange(mut input: Buf<Piece>) -> Result<Buf<Piece>> {
    merge(&mut input);
    let mut pieces = Buf::from_slice(&input)?;
    for round in 0..=ROUNDS {
        let Meetings { crossings, mut cuts } = match find_meetings(&mut pieces) {
            // Crossings that rounding has made do not count against the caller.
            Err(error) if round > 0 && error.status() == Status::Limit => break,
            found => found?,
        };
        if round == ROUNDS && !crossings.is_empty() {
            break;
        }
        for &pair in &crossings {
            let [first, second] = pair.map(|index| pieces[index as usize]);
            let point = crossing([first.from, first.to], [second.from, second.to]);
            cuts.extend(pair.map(|index| (index, point)))?;
        }
        pieces = cut(&pieces, &mut cuts)?;
        // A cut at a point that is exactly on a piece bends nothing.
        if crossings.is_empty() {
            return Ok(pieces);
        }
    }
    drop(pieces);
    snap::snap_round(input, snap::PRECISION)
}

struct Meetings {
    /// The pairs of pieces that pass through one another.
    crossings: Buf<[u32; 2]>,
    /// The ends of pieces that lie inside other pieces.
    cuts: Buf<Cut>,
}

/// Reorders the pieces, none of which is a point, and finds where they meet.
fn find_meetings(pieces: &mut [Piece]) -> Result<Meetings> {
    let tree = BoxTree::<2>::new(pieces, GROUP, Piece::bounds)?;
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
fn for_each_near(
    tree: &BoxTree,
    piece: &Piece,
    first_group: usize,
    visit: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let mut outcome = Ok(());
    tree.walk(&piece.bounds(), |bounds, groups| {
        if groups.end <= first_group || piece.passes_by(&bounds) {
            return Step::Skip;
        }
        if groups.len() == 1 {
            outcome = visit(groups.start);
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
        let mut straddles = 0;
        for (index, piece, other) in [(pair[0], first, second), (pair[1], second, first)] {
            let ends = [other.from, other.to].map(|end| (end, piece.side(end)));
            if ends[0].1 * ends[1].1 > 0 {
                return Ok(());
            }
            straddles += u32::from(ends[0].1 * ends[1].1 < 0);
            for (end, side) in ends {
                if side == 0 && piece.from < end && end < piece.to {
                    self.cuts.push((index, end))?;
                }
            }
        }
        if straddles == 2 {
            self.crossings.push(pair)?;
        }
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
fn cut(pieces: &[Piece], cuts: &mut [Cut]) -> Result<Buf<Piece>> {
    // Rounding never reverses an order, so along a piece x only rises and y only goes one way.
    cuts.quicksort_by(|(index, a), (other, b)| {
        index.cmp(other).then_with(|| {
            let piece = &pieces[*index as usize];
            let way = if piece.from.y <= piece.to.y { 1.0 } else { -1.0 };
            Point::new(a.x, way * a.y).order(&Point::new(b.x, way * b.y))
        })
    });
    let mut parts = Buf::with_capacity(pieces.len() + cuts.len())?;
    let mut cuts = cuts.iter().peekable();
    for (index, piece) in (0..).zip(pieces) {
        let mut start = piece.from;
        while let Some(&(_, point)) = cuts.next_if(|cut| cut.0 == index) {
            parts.push(piece.between(start, point))?;
            start = point;
        }
        parts.push(piece.between(start, piece.to))?;
    }
    merge(&mut parts);
    Ok(parts)
}

/// Sorts the pieces, drops those of no length, and makes one of those that coincide.
fn merge(pieces: &mut Buf<Piece>) {
    pieces.retain(|piece| piece.from != piece.to);
    pieces.quicksort_by(|a, b| a.from.order(&b.from).then_with(|| a.to.order(&b.to)));
    pieces.dedup_by(|later, kept| {
        let coincide = (later.from, later.to) == (kept.from, kept.to);
        if coincide {
            (kept.line, kept.rise) =
                (kept.line.min(later.line), kept.rise.wrapping_add(later.rise));
        }
        coincide
    });
}
