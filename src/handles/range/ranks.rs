//! Counts the points in a rectangle. Binary searches turn its sides into ranks by x and by y, and a
//! wavelet matrix counts the points whose ranks are in both spans.

use std::hint::select_unpredictable;

use super::wavelet::{Count, Wavelet};
use super::{CACHED_POINTS, GROUP};
use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, Buf, NoRoom, hooks, ordered_bits, radix_sort, stored};
use crate::geom::{Bounds, Point, greater, lesser};

/// How many corners of a batch are counted side by side.
pub(super) const STAGE: usize = 16;
/// Among no more points than this, ranks count even a small rectangle as quickly as a walk.
const FEW_POINTS: usize = 1 << 16;
/// A rectangle is small if its width and its height add up to this many sides of a typical group.
const SMALL: f64 = 12.0;

#[derive(Debug)]
pub(super) struct Ranks {
    /// Each in rising order.
    xs: Array<f64>,
    ys: Array<f64>,
    /// The rank by y of each point, in order of x.
    matrix: Wavelet,
    indices_by_y: Array<u32>,
}

stored!(Ranks { xs, ys, matrix, indices_by_y });

impl Ranks {
    /// Takes the points, and the caller's index of each.
    #[inline(never)]
    pub fn new(points: &[Point], indices: &[u32]) -> Result<Self, NoRoom> {
        // Step 1: sort by y. A point's place in that order is its rank.
        let mut keys = Buf::collect(points.iter().map(|point| ordered_bits(point.y)).zip(0..))?;
        radix_sort(&mut keys)?;
        let (mut ys, mut indices_by_y) =
            (Buf::filled(0.0, keys.len())?, Buf::filled(0, keys.len())?);

        // Step 2: sort those ranks by x. A key cannot tell -0 from 0, so the sign goes beside the rank.
        const SIGN: u32 = 1 << 31;
        let rows = keys.iter_mut().zip(ys.iter_mut().zip(indices_by_y.iter_mut()));
        for (rank, (key, (y, index))) in (0..).zip(rows) {
            let point = points[key.1 as usize];
            (*y, *index) = (point.y, indices[key.1 as usize]);
            *key = (ordered_bits(point.x), rank | ((point.x.to_bits() >> 32) as u32 & SIGN));
        }
        radix_sort(&mut keys)?;

        // Step 3: the keys give x back, and the ranks are the permutation that the matrix holds.
        let x_of = |&(key, rank): &(u64, u32)| {
            f64::from_bits(key.abs_diff(ordered_bits(0.0)) | u64::from(rank & SIGN) << 32)
        };
        let xs = Array::collect(keys.iter().map(x_of))?;
        let mut ranks = Buf::collect(keys.iter().map(|key| key.1 & !SIGN))?;
        drop(keys);
        let (ys, indices_by_y, matrix) =
            (ys.freeze()?, indices_by_y.freeze()?, Wavelet::new(&mut ranks)?);
        Ok(Self { xs, ys, matrix, indices_by_y })
    }

    /// Whether the points are many, and the rectangle's outline would cross few of their groups if
    /// they were evenly spread over their box.
    pub fn seems_small(&self, Bounds { min, max }: &Bounds) -> bool {
        let count = self.xs.len();
        if count <= FEW_POINTS {
            return false;
        }
        // Along each axis, the extent of the points, and that of the rectangle among them.
        let extents = |sorted: &[f64], low: f64, high: f64| {
            let (first, last) = (sorted[0], sorted[count - 1]);
            (last - first, greater(lesser(high, last) - greater(low, first), 0.0))
        };
        let (width, across) = extents(&self.xs, min.x, max.x);
        let (height, up) = extents(&self.ys, min.y, max.y);
        // Groups are about square, and share the box's area.
        let half_outline = across + up;
        half_outline * half_outline * (count / GROUP) as f64 <= SMALL * SMALL * width * height
    }

    /// For each axis and each of its bounds, how many coordinates are at most the bound. With two
    /// bounds, the first counts only those below it. The searches run side by side.
    #[inline(always)]
    fn ranks<const N: usize>(&self, bounds: [[f64; N]; 2]) -> [[u32; N]; 2] {
        let sorted = [&self.xs[..], &self.ys[..self.xs.len()]];
        // Each rank is one of the `left` numbers from its present value on.
        let (mut ranks, mut left) = ([[0; N]; 2], sorted[0].len() + 1);
        let is_large = left > CACHED_POINTS;
        while left > 1 {
            hooks::step();
            let half = left / 2;
            left -= half;
            for axis in 0..2 {
                for (end, rank) in ranks[axis].iter_mut().enumerate() {
                    // Both places that the next step may read are fetched while this one waits.
                    if is_large {
                        prefetch(sorted[axis], (*rank + left / 2).wrapping_sub(1));
                        prefetch(sorted[axis], *rank + half - 1 + left / 2);
                    }
                    let (value, bound) = (sorted[axis][*rank + half - 1], bounds[axis][end]);
                    let is_passed = if end + 1 < N { value < bound } else { value <= bound };
                    *rank += select_unpredictable(is_passed, half, 0);
                }
            }
        }
        ranks.map(|ranks| ranks.map(|rank| rank as u32))
    }

    /// The ranks by x and by y at which a rectangle starts and ends.
    #[inline(never)]
    fn spans(&self, Bounds { min, max }: &Bounds) -> [[u32; 2]; 2] {
        self.ranks([[min.x, max.x], [min.y, max.y]])
    }

    pub fn count(&self, rectangle: &Bounds, kernels: Kernels) -> usize {
        // Of the points in its span of x, take those under its top but not under its bottom.
        let [across, [bottom, top]] = self.spans(rectangle);
        kernels.vectorised(
            #[inline(always)]
            move || {
                let mut counts = [Count::new(across, bottom), Count::new(across, top)];
                self.matrix.count_below(&mut counts);
                (counts[1].found - counts[0].found) as usize
            },
        )
    }

    #[inline(never)]
    pub fn dominated(&self, corner: Point, kernels: Kernels) -> usize {
        // A NaN passes nothing, and so counts nothing.
        let [[across], [up]] = self.ranks([[corner.x], [corner.y]]);
        kernels.vectorised(
            #[inline(always)]
            move || {
                let mut counts = [Count::new([0, across], up)];
                self.matrix.count_below(&mut counts);
                counts[0].found as usize
            },
        )
    }

    /// The dominance count of up to [`STAGE`] corners. All the searches take each step together, and
    /// fetch what the next will read.
    #[inline(never)]
    pub fn dominated_together(&self, corners: &[Point], out: &mut [usize], kernels: Kernels) {
        let (xs, ys) = (&self.xs[..], &self.ys[..self.xs.len()]);
        let counts = &mut [Count::new([0, 0], 0); STAGE][..corners.len()];
        // Stage 1: the binary searches. The rank by x ends a run, and the rank by y is its bound.
        let mut left = xs.len() + 1;
        while left > 1 {
            hooks::step();
            let half = left / 2;
            left -= half;
            let advance = |rank: &mut u32, sorted: &[f64], bound: f64| {
                let is_passed = sorted[*rank as usize + half - 1] <= bound;
                *rank += select_unpredictable(is_passed, half as u32, 0);
                prefetch(sorted, (*rank as usize + left / 2).wrapping_sub(1));
            };
            for (count, corner) in counts.iter_mut().zip(corners) {
                advance(&mut count.run[1], xs, corner.x);
                advance(&mut count.bound, ys, corner.y);
            }
        }
        // Stage 2: the matrix.
        kernels.vectorised(
            #[inline(always)]
            || self.matrix.count_below(counts),
        );
        out.iter_mut().zip(counts).for_each(|(result, count)| *result = count.found as usize);
    }

    /// Visits the index of each point in the rectangle, in O(log n) for each.
    pub fn for_each(&self, rectangle: &Bounds, mut visit: impl FnMut(u32)) {
        let [across, [bottom, top]] = self.spans(rectangle);
        self.matrix.for_each(across, bottom..top, |rank| visit(self.indices_by_y[rank as usize]));
    }

    pub fn is_valid(&self, count: usize) -> bool {
        [self.xs.len(), self.ys.len(), self.indices_by_y.len()] == [count; 3]
            && is_sorted(&self.xs)
            && is_sorted(&self.ys)
            && self.matrix.is_valid(count)
    }
}

/// A NaN is in no order. It does not stop early, so that the compiler can vectorise it.
#[inline(never)]
fn is_sorted(values: &[f64]) -> bool {
    values.iter().zip(values.iter().skip(1)).fold(true, |all, (a, b)| all & (a <= b))
}
