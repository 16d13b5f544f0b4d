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

use crate::base::cpu::{Doubles, Lanes};

/// A value of this magnitude or more has the true sign.
pub(super) const CERTAIN: i16 = 3;

/// A cell's side in the units of a line's value.
pub(super) const SIDE: i16 = 1 << 14;

/// The unit normals to the left of four directions, each turned round where `way` is negative. A
/// direction of zero gives zero, and raises no flag.
#[inline(always)]
pub(super) fn normals<D: Doubles>(dx: D, dy: D, way: D) -> [D; 2] {
    let scale = (D::splat(1.0) / (dx.abs() + dy.abs() + D::splat(1e-100))).times_sign(way);
    [D::splat(0.0) - dy * scale, dx * scale]
}

/// The value at the cell's centre of the lines through some points, in sides of the cell.
#[inline(always)]
pub(super) fn at_centre<D: Doubles>([x, y]: [D; 2], [a, b]: [D; 2]) -> D {
    a * (D::splat(0.5) - x) + b * (D::splat(0.5) - y)
}

/// Encodes each normal as its position round the diamond, which wraps as an angle should.
#[inline(always)]
pub(super) fn angles<D: Doubles>([a, b]: [D; 2]) -> [i16; 4] {
    // From (1, 0) to (-1, 0) the position runs from 0 to two sides, and under the axis it is
    // negative.
    ((D::splat(1.0) - a) * D::splat(SIDE.into())).times_sign(b).rounded()
}

/// Encodes each line's [`at_centre`].
#[inline(always)]
pub(super) fn offsets<D: Doubles>(at_centre: D) -> [i16; 4] {
    // A line a whole side away misses the cell, so any farther one may stand there.
    (at_centre.clamped(1.0) * D::splat(SIDE.into()) + D::splat(1.0)).rounded()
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
        // The tiny term keeps a step of 0 from dividing by zero.
        let [at_0, at_1] = [0.0, 1.0].map(|wall| (wall - from[axis]) / (step[axis] + 1e-30));
        (enters, leaves) = (enters.max(at_0.min(at_1)), leaves.min(at_0.max(at_1)));
    }
    step.map(|step| step.abs() * (leaves - enters).max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::cpu::{Job, Kernels, PlainDoubles};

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
            let [dx, dy, way] = [dx, dy, 1.0].map(PlainDoubles::splat);
            let (normal, at_centre) = (normals(dx, dy, way), 2.0 * rng.f64() - 1.0);
            let [a, b] = normal.map(|part| part.0[0]);
            let truth = (a * f64::from(x) + b * f64::from(y)) / 4.0 + at_centre * f64::from(SIDE);
            let line = [angles(normal)[0], offsets(PlainDoubles::splat(at_centre))[0], x, y];
            for kernels in Kernels::available() {
                assert!(kernels.run(Exceeds(line, (truth - 2.0).ceil() as i16 - 1)));
                assert!(!kernels.run(Exceeds(line, (truth + 2.0).floor() as i16)));
            }
        }
    }
}
