//! A directed line within a cell, in four bytes.
//!
//! Its normal (a, b) has |a| + |b| = 1 and is stored as a position round that diamond. Its value at
//! a point is the distance to its left, by the maximum norm, in units of 2^-14 of the cell's side.
//! The computed value is off by less than [`CERTAIN`]:
//!
//! | cause | at most |
//! | --- | --- |
//! | two products rounded down, less the 1 added to the offset | 1 |
//! | the rounded angle | 0.5 |
//! | the rounded offset | 0.5 |
//! | the query's dropped bits | 0.25 |
//! | the lattice's rounding of vertices, query and line, in the smallest cell | 0.2 |
//! | in an outline, the ends' heights in 15 bits | 0.5 |

use super::lattice::Tiling;
use crate::base::cpu::Lanes;
use crate::geom::Point;

/// A value of this magnitude or more has the true sign.
pub(super) const CERTAIN: i16 = 3;

const SIDE: i16 = 1 << 14;

/// The unit normal to the left of a direction that is not zero.
#[inline(always)]
pub(super) fn normal(dx: f64, dy: f64) -> [f64; 2] {
    let scale = 1.0 / (dx.abs() + dy.abs());
    [-dy * scale, dx * scale]
}

/// [`normal`] times `way`, which is 1 or -1. A direction of zero gives zero, and raises no flag.
#[inline(always)]
pub(super) fn turned_normal(dx: f64, dy: f64, way: f64) -> [f64; 2] {
    let scale = way / (dx.abs() + dy.abs() + 1e-100);
    [-dy * scale, dx * scale]
}

/// The normal of a line through two points of the lattice, which may coincide.
#[inline(always)]
pub(super) fn normal_between(from: Point, to: Point) -> [f64; 2] {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    normal(if (dx == 0.0) & (dy == 0.0) { 1.0 } else { dx }, dy)
}

/// The encoded offset of a line through a point from `Lattice::within`.
#[inline(always)]
pub(super) fn offset_through(point: Point, normal: [f64; 2]) -> i16 {
    offset(normal[0] * (0.5 - point.x) + normal[1] * (0.5 - point.y))
}

/// A y from `Lattice::within`, such that it is [`rounded`] to half of what a query's `Local` would
/// hold there, or to something beyond all of those.
#[inline(always)]
pub(super) fn height(y: f64, cell: &Tiling) -> f64 {
    // Half a lattice step keeps it off ties, so that rounding takes it down.
    clamped(y + 0.5 * cell.per_side() - 0.5, 0.9) * 32768.0 - 0.5
}

#[inline(always)]
fn clamped(value: f64, reach: f64) -> f64 {
    let capped = if value < reach { value } else { reach };
    if capped > -reach { capped } else { -reach }
}

/// Encodes a normal as its position round the diamond.
#[inline(always)]
pub(super) fn angle([a, b]: [f64; 2]) -> i16 {
    nearest(((1.0 - a) * f64::from(SIDE)).copysign(b))
}

/// Encodes the line's value at the cell's centre, given in sides of the cell.
#[inline(always)]
pub(super) fn offset(at_centre: f64) -> i16 {
    // A line a whole side away misses the cell, so any farther one may stand there.
    nearest(clamped(at_centre, 1.0) * f64::from(SIDE)).wrapping_add(1)
}

/// Rounds, and wraps as an angle should.
#[inline(always)]
fn nearest(value: f64) -> i16 {
    rounded(value) as i16
}

/// The nearest integer to a value of magnitude below 2^51. A cast would pay for saturating.
#[inline(always)]
pub(super) fn rounded(value: f64) -> i64 {
    const SHIFTER: f64 = (3_u64 << 51) as f64;
    (value + SHIFTER).to_bits().wrapping_sub(SHIFTER.to_bits()) as i64
}

/// The value of each lane's line at (`x`, `y`).
#[inline(always)]
pub(super) fn values<L: Lanes>(angles: L, offsets: L, x: L, y: L) -> L {
    // Round the diamond, each part of the normal is a triangle wave of the angle.
    let side = L::splat(SIDE);
    let a = side.sub(angles.abs());
    let b = side.sub(angles.sub(side).abs());
    a.mul_high(x).add(offsets).add(b.mul_high(y))
}

/// The width and the height of a segment's part in the unit square. An estimate, for planning.
pub(super) fn size_in_cell(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    // Liang and Barsky's clipping: narrow the range of the parameter, one pair of walls at a time.
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    let step = [to[0] - from[0], to[1] - from[1]];
    for axis in 0..2 {
        let [at_0, at_1] = [0.0, 1.0].map(|wall| (wall - from[axis]) / (step[axis] + 1e-30));
        (enters, leaves) = (enters.max(at_0.min(at_1)), leaves.min(at_0.max(at_1)));
    }
    step.map(|step| step.abs() * (leaves - enters).max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::cpu::{Job, Kernels};

    struct Exceeds([i16; 4], i16);

    impl Job for Exceeds {
        type Output = bool;

        fn run<L: Lanes>(self, _: [f64; 3]) -> bool {
            let [angle, offset, x, y] = self.0.map(L::splat);
            values(angle, offset, x, y).above(L::splat(self.1)).bits() != 0
        }
    }

    #[test]
    fn encoding_and_evaluating_lose_at_most_two() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let reach = [1, 3, 1 << 30][rng.usize(..3)];
            let [dx, dy] = [(); 2].map(|()| f64::from(rng.i32(-reach..=reach)));
            if dx == 0.0 && dy == 0.0 {
                continue;
            }
            let [x, y] = [(); 2].map(|()| [i16::MIN, i16::MAX, rng.i16(..)][rng.usize(..3)]);
            let ([a, b], at_centre) = (normal(dx, dy), 2.0 * rng.f64() - 1.0);
            let truth = (a * f64::from(x) + b * f64::from(y)) / 4.0 + at_centre * f64::from(SIDE);
            let line = [angle([a, b]), offset(at_centre), x, y];
            for kernels in Kernels::available() {
                assert!(kernels.run(Exceeds(line, (truth - 2.0).ceil() as i16 - 1)));
                assert!(!kernels.run(Exceeds(line, (truth + 2.0).floor() as i16)));
            }
        }
    }
}
