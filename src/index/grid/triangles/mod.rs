//! Leaves of triangles: each lane is three lines, and the first lane inside all three wins.
//!
//! A leaf is a header of four values (the covering face, the triangle count, a spare) and blocks of
//! up to 16 triangles, lowest face first. A block is six rows, an angle and an offset for each
//! line, and then the faces.

mod fan;
mod pieces;

use super::lanes::{Lanes, WIDTH, each_lane, first_lanes};
use super::lattice::Local;
use super::line::{self, CERTAIN};
use super::{Leaves, Query, join};
use crate::base::hooks;
use crate::geom::{Probe, Shape};
pub(super) use pieces::Fans;

const HEADER: usize = 4;
const PER_TRIANGLE: usize = 8;
const BLOCK: usize = WIDTH * PER_TRIANGLE;

#[derive(Debug)]
pub(crate) struct Triangles;

struct Block<'a> {
    values: &'a [i16; BLOCK],
    len: usize,
}

impl<'a> Block<'a> {
    /// The next block of a leaf that has `left` triangles to go.
    #[inline(always)]
    fn new(rest: &'a [i16], left: usize) -> Option<Self> {
        hooks::step();
        Some(Self { values: rest.first_chunk()?, len: left.min(WIDTH) })
    }

    /// The triangles that may hold the point, and those that surely do.
    #[inline(always)]
    fn test<L: Lanes>(&self, local: Local) -> (u32, u32) {
        let (x, y) = (L::splat(local.x), L::splat(local.y));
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

impl Leaves for Triangles {
    const CACHE_LINES: usize = 3;

    #[inline(always)]
    fn glance<L: Lanes>(leaf: &[i16], local: Local, _: &Shape) -> Option<(u32, bool)> {
        let (header, rest) =
            leaf.first_chunk::<{ HEADER + BLOCK }>()?.split_first_chunk::<HEADER>()?;
        let block = Block::new(rest, usize::from(header[2] as u16))?;
        let (possible, sure) = block.test::<L>(local);
        let first = possible & possible.wrapping_neg();
        Some((block.face(possible.trailing_zeros() as usize / 2 % WIDTH), first & sure != 0))
    }

    #[inline(always)]
    fn filter<L: Lanes>(leaf: &[i16], local: Local, _: &Shape) -> Option<u32> {
        let (header, mut rest) = leaf.split_first_chunk::<HEADER>()?;
        let mut left = usize::from(header[2] as u16);
        loop {
            let block = Block::new(rest, left)?;
            let (possible, sure) = block.test::<L>(local);
            if possible != 0 {
                let bit = possible.trailing_zeros();
                return (sure >> bit & 1 != 0).then(|| block.face(bit as usize / 2));
            }
            if left <= WIDTH {
                return Some(join(header));
            }
            (rest, left) = (&rest[BLOCK..], left - WIDTH);
        }
    }

    #[inline(always)]
    fn decide<L: Lanes>(leaf: &[i16], query: &Query<'_>) -> Probe {
        let (shape, count) = (query.shape, usize::from(leaf[2] as u16));
        let mut probe = Probe::NOTHING;
        for done in (0..count).step_by(WIDTH) {
            let rest = &leaf[HEADER + done * PER_TRIANGLE..];
            let block = Block::new(rest, count - done).expect("leaves end in padding");
            for lane in each_lane(block.test::<L>(query.spot.local(query.shift)).0) {
                let face = block.face(lane);
                if probe.include(face, shape.winding(face, query.point), shape.fill_rule) {
                    return probe;
                }
            }
        }
        probe.merge(Probe::inside(join(leaf)))
    }
}
