//! The nodes of a slab's k-d tree, and the 16-bit filter that sorts their lanes against a query.
//!
//! Each node has a frame of its own: at each wall, a base and a step that put all its heights into
//! 0..=32000. So the filter is as sharp among close lines as among distant ones.
//!
//! ```text
//! leaf     | frame 32 | 32 left heights 64 | 32 right heights 64 | 32 rises 32 |    192 bytes
//! branch   | frame 32 | 2 x 16 lows 64     | 2 x 16 highs 64     | 16 sums 64  |    224 bytes
//! ```

use crate::base::{hooks, plain};
use crate::geom::{greater, lesser};

pub(super) const LEAF_WIDTH: usize = 32;
pub(super) const BRANCH_WIDTH: usize = 16;

/// The greatest height in a frame, in steps.
const STEPS: f64 = 32_000.0;
/// The height of an unused lane, which is over every query.
const UNUSED: u16 = 32_767;
/// Keeps every step and error a normal `f32`.
const TINY: f64 = 1e-30;
/// Raises a number by more than rounding it to `f32` can lower it.
const ROUND_UP: f64 = 1.0 + 1e-6;

/// The bounds of some lines within a slab.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The least and the greatest computed height at each wall.
    pub low: [f64; 2],
    pub high: [f64; 2],
    /// The greatest |y| of an end. Rounding errors are in proportion to it.
    pub magnitude: f64,
    /// The sum of the lines' rises.
    pub sum: i32,
}

impl Extent {
    /// There is at least one part.
    pub fn union(parts: impl Iterator<Item = Self>) -> Self {
        let both = |a: Self, b: Self| Self {
            low: [0, 1].map(|wall| lesser(a.low[wall], b.low[wall])),
            high: [0, 1].map(|wall| greater(a.high[wall], b.high[wall])),
            magnitude: greater(a.magnitude, b.magnitude),
            sum: a.sum.wrapping_add(b.sum),
        };
        parts.reduce(both).expect("a node is not empty")
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Frame {
    base: [f64; 2],
    step: [f32; 2],
    /// Bounds all the rounding in a line's heights and in the frame's base at a query.
    error: f64,
}

plain!(Frame { base, step, error });

/// A query in the terms of one frame.
struct Thresholds {
    /// The weights of the two walls, out of 65536.
    weights: [u16; 2],
    /// A line is surely under the query if its mixed height is less than this.
    under: i16,
    /// It is surely over the query if its mixed height is more than this.
    over: i16,
}

impl Frame {
    fn around(extent: &Extent) -> Self {
        // Rounding the step up keeps every height within `STEPS`, and `TINY` keeps it from being 0.
        let step = |wall: usize| (extent.high[wall] - extent.low[wall]) / STEPS * ROUND_UP + TINY;
        // With u = 2^-53, a height at a wall is off by less than 12u of the magnitude, and the base
        // at a query by less than 6u. This allows 32u.
        let error = 16.0 * f64::EPSILON * extent.magnitude + TINY;
        Self { base: extent.low, step: [0, 1].map(|wall| step(wall) as f32), error }
    }

    /// A height in whole steps, rounded down.
    fn steps(&self, wall: usize, height: f64) -> u16 {
        ((height - self.base[wall]) / f64::from(self.step[wall])) as u16
    }

    #[inline(always)]
    fn thresholds(&self, weights: [f64; 2], y: f64) -> Thresholds {
        hooks::step();
        // Scale the weights so that they mix steps, and the query's height into those mixed steps.
        let [left, right] = [0, 1].map(|wall| weights[wall] * f64::from(self.step[wall]));
        let scale = 1.0 / (left + right);
        let height = y - (weights[0] * self.base[0] + weights[1] * self.base[1]);
        // Clamping first keeps a far-off query within 16 bits, where it is still past every line.
        let whole = |value: f64, most: f64| {
            /// Adding this leaves a small number's nearest integer in the low bits.
            const ROUNDER: f64 = (3_u64 << 51) as f64;
            (ROUNDER + lesser(greater(value, -16.0), most)).to_bits() as u16
        };
        let left_weight = whole(left * scale * 65_535.0, 65_535.0);
        // A true height is from 0.5 under to 4 over what `mix` gives: up to 1 from rounding down to
        // steps, 2 from its two products, and between -0.5 and 1 from the weights. `whole` adds 0.5.
        Thresholds {
            weights: [left_weight, !left_weight],
            under: whole((height - self.error) * scale - 4.0, STEPS + 16.0) as i16,
            over: whole((height + self.error) * scale + 1.0, STEPS + 16.0) as i16,
        }
    }
}

impl Thresholds {
    /// How far a mixed height is over `under`. One that is less wraps round, to more than any other.
    #[inline(always)]
    fn excess(&self, height: i16) -> u16 {
        height.wrapping_sub(self.under) as u16
    }

    /// A lane's height at the query's x, in the query's mixed steps.
    #[inline(always)]
    fn mix<const N: usize>(&self, [left, right]: &[[u16; N]; 2], lane: usize) -> i16 {
        let part =
            |height: u16, weight: u16| ((u32::from(height) * u32::from(weight)) >> 16) as u16;
        part(left[lane], self.weights[0]).wrapping_add(part(right[lane], self.weights[1])) as i16
    }
}

/// Up to 32 lines.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Leaf {
    frame: Frame,
    /// At the left wall, then at the right.
    heights: [[u16; LEAF_WIDTH]; 2],
    pub rises: [i8; LEAF_WIDTH],
}

plain!(Leaf { frame, heights, rises });

impl Leaf {
    /// Takes the extent of all the lines, and of each one. Each sum fits in an `i8`.
    pub fn new(whole: &Extent, lines: impl Iterator<Item = Extent>) -> Self {
        let frame = Frame::around(whole);
        // An unused lane is over every query, and so adds nothing.
        let mut leaf = Self { frame, heights: [[UNUSED; LEAF_WIDTH]; 2], rises: [0; LEAF_WIDTH] };
        for (lane, line) in lines.enumerate() {
            for wall in 0..2 {
                leaf.heights[wall][lane] = frame.steps(wall, line.low[wall]);
            }
            leaf.rises[lane] = line.sum as i8;
        }
        leaf
    }

    /// The rises of the lines that are surely under the query, and whether all others are surely over it.
    #[inline(always)]
    pub fn sum_under(&self, weights: [f64; 2], y: f64) -> (i32, bool) {
        let query = self.frame.thresholds(weights, y);
        // This loop has no branch, so that it can be vectorised.
        let (mut sum, mut least_excess) = (0_i16, u16::MAX);
        for lane in 0..LEAF_WIDTH {
            let height = query.mix(&self.heights, lane);
            sum += i16::from(self.rises[lane]) & -i16::from(height < query.under);
            least_excess = least_excess.min(query.excess(height));
        }
        (sum.into(), least_excess > query.excess(query.over))
    }

    /// The lines that are neither surely under the query nor surely over it.
    pub fn doubtful_lanes(&self, weights: [f64; 2], y: f64) -> impl Iterator<Item = usize> {
        let query = self.frame.thresholds(weights, y);
        let doubtful = query.under..=query.over;
        (0..LEAF_WIDTH).filter(move |&lane| doubtful.contains(&query.mix(&self.heights, lane)))
    }
}

/// Up to 16 leaves or branches.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(super) struct Branch {
    frame: Frame,
    /// Each child's least heights at the left wall, then at the right.
    lows: [[u16; BRANCH_WIDTH]; 2],
    highs: [[u16; BRANCH_WIDTH]; 2],
    sums: [i32; BRANCH_WIDTH],
}

plain!(Branch { frame, lows, highs, sums });

impl Branch {
    /// Takes the extent of all the children, and of each one.
    pub fn new(whole: &Extent, children: &[Extent]) -> Self {
        let (frame, unused) = (Frame::around(whole), [[UNUSED; BRANCH_WIDTH]; 2]);
        let mut branch = Self { frame, lows: unused, highs: unused, sums: [0; BRANCH_WIDTH] };
        for (lane, child) in children.iter().enumerate() {
            for wall in 0..2 {
                branch.lows[wall][lane] = frame.steps(wall, child.low[wall]);
                branch.highs[wall][lane] = frame.steps(wall, child.high[wall]);
            }
            branch.sums[lane] = child.sum;
        }
        branch
    }

    /// The sums of the children that are surely under the query, and a bit for each doubtful child.
    #[inline(always)]
    pub fn sum_under(&self, weights: [f64; 2], y: f64) -> (i32, u32) {
        const BITS: [u16; BRANCH_WIDTH] = {
            let (mut bits, mut lane) = ([0; BRANCH_WIDTH], 0);
            while lane < BRANCH_WIDTH {
                (bits[lane], lane) = (1 << lane, lane + 1);
            }
            bits
        };
        let query = self.frame.thresholds(weights, y);
        // This loop has no branch either.
        let (mut sum, mut doubtful) = (0_i32, 0_u16);
        for (lane, bit) in BITS.into_iter().enumerate() {
            // The weights are not negative, so a child's highs and lows bound the heights of all
            // its lines.
            let is_under = query.mix(&self.highs, lane) < query.under;
            let is_over = query.mix(&self.lows, lane) > query.over;
            sum = sum.wrapping_add(self.sums[lane] & -i32::from(is_under));
            doubtful |= bit & u16::from(is_under | is_over).wrapping_sub(1);
        }
        (sum, doubtful.into())
    }
}
