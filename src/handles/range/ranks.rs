//! Counts the points in a rectangle. Binary searches turn its sides into ranks by x and by y, and a
//! wavelet matrix counts the points whose ranks are in both spans.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::wavelet::Wavelet;
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, hooks, ordered_bits, radix_sort, stored};
use crate::geom::{Bounds, Point};

/// How many corners of a batch are counted side by side.
pub(super) const STAGE: usize = 16;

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
    /// Takes each point with the caller's index.
    pub fn new(items: &[(Point, u32)]) -> Result<Self, NoRoom> {
        let mut keys = Buf::collect(items.iter().map(|item| ordered_bits(item.0.y)).zip(0..))?;
        radix_sort(&mut keys)?;
        let by_y = Buf::collect(keys.iter().map(|key| items[key.1 as usize]))?;
        for (rank, (key, item)) in (0..).zip(keys.iter_mut().zip(&by_y)) {
            *key = (ordered_bits(item.0.x), rank);
        }
        radix_sort(&mut keys)?;
        Ok(Self {
            xs: Array::collect(keys.iter().map(|key| by_y[key.1 as usize].0.x))?,
            ys: Array::collect(by_y.iter().map(|item| item.0.y))?,
            matrix: Wavelet::new(Buf::collect(keys.iter().map(|key| key.1))?)?,
            indices_by_y: Array::collect(by_y.iter().map(|item| item.1))?,
        })
    }

    /// The ranks by x and by y that a rectangle spans. The four searches run side by side.
    #[inline(always)]
    fn spans(&self, Bounds { min, max }: Bounds) -> [Range<u32>; 2] {
        let (xs, ys) = (&self.xs[..], &self.ys[..]);
        let (mut firsts, mut left) = ([0; 4], xs.len() + 1);
        while left > 1 {
            hooks::step();
            let half = left / 2;
            let at = firsts.map(|first| first + half - 1);
            let passed =
                [xs[at[0]] < min.x, xs[at[1]] <= max.x, ys[at[2]] < min.y, ys[at[3]] <= max.y];
            for (first, passed) in firsts.iter_mut().zip(passed) {
                *first += select_unpredictable(passed, half, 0);
            }
            left -= half;
        }
        let [left, right, bottom, top] = firsts.map(|rank| rank as u32);
        [left..right, bottom..top]
    }

    #[inline(always)]
    pub fn count(&self, rectangle: Bounds) -> usize {
        let [across, up] = self.spans(rectangle);
        let [under, through] = self.matrix.count_below(across, [up.start, up.end]);
        (through - under) as usize
    }

    /// The dominance count of each corner. All the searches take each step together, and fetch what
    /// the next will read.
    #[inline(always)]
    pub fn dominated(&self, corners: &[Point; STAGE]) -> [u32; STAGE] {
        let (xs, ys) = (&self.xs[..], &self.ys[..]);
        let (mut across, mut up, mut left) = ([0; STAGE], [0; STAGE], xs.len() + 1);
        while left > 1 {
            hooks::step();
            let half = left / 2;
            left -= half;
            // A NaN passes nothing, and so counts nothing.
            let advance = |rank: &mut u32, sorted: &[f64], bound: f64| {
                let is_passed = sorted[*rank as usize + half - 1] <= bound;
                *rank += select_unpredictable(is_passed, half as u32, 0);
                prefetch(sorted, (*rank as usize + left / 2).wrapping_sub(1));
            };
            for lane in 0..STAGE {
                advance(&mut across[lane], xs, corners[lane].x);
                advance(&mut up[lane], ys, corners[lane].y);
            }
        }
        self.matrix.count_prefixes(across, up)
    }

    /// Visits the index of each point in the rectangle, in O(log n) for each.
    pub fn for_each(&self, rectangle: Bounds, mut visit: impl FnMut(u32)) {
        let [across, up] = self.spans(rectangle);
        self.matrix.for_each(across, up, |rank| visit(self.indices_by_y[rank as usize]));
    }

    pub fn is_valid(&self, count: usize) -> bool {
        [self.xs.len(), self.ys.len(), self.indices_by_y.len()] == [count; 3]
            && self.xs.is_sorted()
            && self.ys.is_sorted()
            && self.matrix.is_valid(count)
    }
}
