//! Leaves of triangles: each lane is three lines, and the first lane inside all three wins.
//!
//! A leaf is this array of 16-bit values. Its triangles come lowest face first, in blocks of 16 and
//! then one of the n that are left. The cover is the face that fills the whole cell, or `NONE`.
//!
//! ```text
//! | cover (2) | count | 0 | block | block | ...
//!
//! a block:  | angles | offsets | angles | offsets | angles | offsets | faces |
//!               n         n         n        n         n        n       2 n
//!             the first side      the second side    the third side
//! ```

mod binning;
mod fan;
mod sides;
mod write;

use super::line::{self, CERTAIN};
use super::{FULL_LEAF_LINES, LeafHead, Place, Query, QuickTest, join, place};
use crate::base::cpu::{Lanes, WIDTH, each_lane, first_lanes};
use crate::base::{FillRule, hooks};
use crate::geom::Probe;
pub(crate) use fan::Fans;

const HEADER: usize = 4;
const PER_TRIANGLE: usize = 8;
const BLOCK: usize = WIDTH * PER_TRIANGLE;

pub(super) struct TriangleLeaves;

struct TriangleBlock<'a> {
    values: &'a [i16; BLOCK],
    len: usize,
}

impl<'a> TriangleBlock<'a> {
    /// The next block of a leaf that has `left` triangles to go.
    #[inline(always)]
    fn new(rest: &'a [i16], left: usize) -> Option<Self> {
        hooks::step();
        Some(Self { values: rest.first_chunk()?, len: left.min(WIDTH) })
    }

    /// The triangles that may hold the point, and those that surely do.
    #[inline(always)]
    fn test<L: Lanes>(&self, (x, y): Place) -> (u32, u32) {
        let (x, y) = (L::splat(x), L::splat(y));
        // A point's depth in a triangle is its least distance to the left of a side.
        let depth = self.side(0, x, y).min(self.side(1, x, y)).min(self.side(2, x, y));
        let possible = depth.above(L::splat(-CERTAIN)).bits() & first_lanes(self.len);
        (possible, depth.above(L::splat(CERTAIN - 1)).bits())
    }

    #[inline(always)]
    fn side<L: Lanes>(&self, side: usize, x: L, y: L) -> L {
        let angles = L::row(self.values, 2 * side, self.len);
        line::values(angles, L::row(self.values, 2 * side + 1, self.len), x, y)
    }

    #[inline(always)]
    fn face(&self, lane: usize) -> u32 {
        join(&self.values[6 * self.len + 2 * lane..])
    }
}

impl QuickTest for TriangleLeaves {
    // The faces come last, so a line that was not fetched would cost a second wait for memory.
    const CACHE_LINES: usize = FULL_LEAF_LINES;

    #[inline(always)]
    fn test_quickly<L: Lanes>(leaf: &LeafHead, place: Place, _: FillRule) -> Option<u32> {
        let (header, rest) = leaf.split_at(HEADER);
        let count = usize::from(header[2] as u16);
        let block = TriangleBlock::new(rest, count)?;
        let (possible, sure) = block.test::<L>(place);
        // The first triangle that may hold the point decides. If there is none, the cover does.
        if possible == 0 {
            return (count <= WIDTH).then(|| join(header));
        }
        let first = possible.trailing_zeros();
        (sure >> first & 1 != 0).then(|| block.face(first as usize / 2))
    }
}

/// The full test of each block in turn, and the exact one on the faces of the triangles that it is
/// not sure of. Nothing if the leaf is malformed.
#[inline(always)]
pub(super) fn test_slowly<L: Lanes>(leaf: &[i16], query: &Query<'_>) -> Option<Probe> {
    let (header, blocks) = leaf.split_first_chunk::<HEADER>()?;
    let (count, place) = (usize::from(header[2] as u16), place(query.snapped, query.shift));
    let mut probe = Probe::NOTHING;
    for done in (0..count).step_by(WIDTH) {
        let block = TriangleBlock::new(blocks.get(done * PER_TRIANGLE..)?, count - done)?;
        let (possible, sure) = block.test::<L>(place);
        // Faces come lowest first, so the first that owns the point ends the search.
        for lane in each_lane(possible) {
            let face = block.face(lane);
            if sure >> (2 * lane) & 1 != 0 {
                return Some(probe.merge(Probe::inside(face)));
            }
            if include_exactly(&mut probe, face, query) {
                return Some(probe);
            }
        }
    }
    Some(probe.merge(Probe::inside(join(header))))
}

/// [`Probe::include`] with the exact crossing test of a whole face.
#[inline(never)]
fn include_exactly(probe: &mut Probe, face: u32, &Query { shape, point, .. }: &Query<'_>) -> bool {
    face < shape.face_count() && probe.include(face, shape.winding(face, point), shape.fill_rule)
}
