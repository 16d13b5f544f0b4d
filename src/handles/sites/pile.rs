//! The k nearest sites so far, for a k too large to keep in order as they come.
//!
//! Sites are piled up unsorted. Now and then a histogram of their squared distances shows how far
//! the k-th can be, and those beyond are dropped. At the end a bucket sort puts them in order. Squared
//! distance grows as area does, so evenly spread sites fill the buckets evenly.

use super::distance::widened;
use super::kd_tree::LEAF_SIZE;
use crate::base::Output;
use crate::geom::{greater, lesser};

const BUCKETS: usize = 128;
/// How many sites more than k may be left after a cut, because they are about as far as the k-th.
const MOST_TIED: usize = 32;
/// The most sites that come between two cuts, not counting the leaf that brings the second about.
const MOST_BETWEEN_CUTS: usize = 48;
const CAPACITY: usize = Pile::MOST_WANTED + MOST_TIED + MOST_BETWEEN_CUTS + LEAF_SIZE;

/// A site that a search has come to.
#[derive(Clone, Copy, Default)]
pub(super) struct Found {
    /// Its rounded squared distance.
    pub square: f64,
    /// The caller's index.
    pub number: u32,
}

pub(super) struct Pile {
    squares: [f64; CAPACITY],
    numbers: [u32; CAPACITY],
    count: usize,
    /// The k that is asked for.
    wanted: usize,
    /// The count at which the next cut is due.
    next_cut: usize,
    /// No site of a greater square is wanted. It is negative once the pile has given up.
    limit: f64,
}

/// Equal ranges of squares. Rounding never puts a greater square in a lower bucket.
#[derive(Clone, Copy)]
struct Buckets {
    low: f64,
    scale: f64,
}

impl Buckets {
    fn between(low: f64, high: f64) -> Self {
        // The least width keeps the scale finite, and its product with any square up to `high` too.
        Self { low, scale: (BUCKETS - 1) as f64 / greater(high - low, 1e-15 * high + 1e-290) }
    }

    /// The first and the last bucket also take the squares beyond them.
    #[inline(always)]
    fn of(self, square: f64) -> usize {
        /// Adding this leaves a number's nearest integer in the low bits.
        const ROUNDER: f64 = (1_u64 << 52) as f64;
        let place = lesser(greater((square - self.low) * self.scale, 0.0), (BUCKETS - 1) as f64);
        (place + ROUNDER).to_bits() as usize % BUCKETS
    }

    /// How many of the squares are in each bucket.
    #[inline(never)]
    fn count(self, squares: &[f64]) -> [u16; BUCKETS] {
        let mut counts = [0; BUCKETS];
        squares.iter().for_each(|&square| counts[self.of(square)] += 1);
        counts
    }
}

impl Pile {
    pub const MOST_WANTED: usize = 256;

    #[inline(always)]
    pub fn new(wanted: usize) -> Self {
        debug_assert!((1..=Self::MOST_WANTED).contains(&wanted));
        // The first cut comes as soon as it can, since the search skips nothing until then.
        let (squares, numbers) = ([0.0; CAPACITY], [0; CAPACITY]);
        Self { squares, numbers, count: 0, wanted, next_cut: wanted, limit: f64::INFINITY }
    }

    /// Takes up to a leaf's worth of sites, and returns the limit from now on.
    #[inline(always)]
    pub fn add(&mut self, found: &[Found]) -> f64 {
        // A pile that has given up may still be offered the rest of a leaf.
        if self.limit < 0.0 {
            return self.limit;
        }
        for &Found { square, number } in found {
            (self.squares[self.count], self.numbers[self.count]) = (square, number);
            self.count += 1;
        }
        if self.count >= self.next_cut {
            self.cut();
        }
        self.limit
    }

    /// Buckets from the least square to the greatest.
    #[inline(never)]
    fn buckets(&self) -> Buckets {
        // Doubles that are not negative are in the order of their bits.
        let bits = self.squares[..self.count].iter().map(|square| square.to_bits());
        let (low, high) = bits.fold((u64::MAX, 0), |(low, high), at| (at.min(low), at.max(high)));
        Buckets::between(f64::from_bits(low.min(high)), f64::from_bits(high))
    }

    /// Lowers the limit to about the k-th square, and drops the sites beyond it. O(k).
    #[inline(never)]
    fn cut(&mut self) {
        /// Each round makes the buckets over a hundred times as fine.
        const MOST_ROUNDS: usize = 4;
        debug_assert!(self.count >= self.wanted);
        let mut buckets = self.buckets();
        for _ in 0..MOST_ROUNDS {
            // Step 1: find the bucket that holds the k-th site.
            let squares = &self.squares[..self.count];
            let (counts, mut last, mut through) = (buckets.count(squares), 0, 0);
            for &count in &counts {
                through += usize::from(count);
                if through >= self.wanted {
                    break;
                }
                last += 1;
            }
            // Step 2: at least k sites are in it or before it, so the furthest of those is a bound.
            let kept =
                |&square: &f64| if buckets.of(square) <= last { square.to_bits() } else { 0 };
            let bound = f64::from_bits(squares.iter().map(kept).fold(0, u64::max));
            self.limit = widened(bound)[1];

            // Step 3: keep the sites that may be as near as that.
            let mut count = 0;
            for at in 0..self.count {
                let (square, number) = (self.squares[at], self.numbers[at]);
                (self.squares[count], self.numbers[count]) = (square, number);
                count += usize::from(square <= self.limit);
            }
            self.count = count;
            if count <= self.wanted + MOST_TIED {
                self.next_cut = count + (self.wanted / 2).clamp(16, MOST_BETWEEN_CUTS);
                return;
            }
            // That bucket was crowded, as by a distant cluster. The next round looks only into it.
            buckets = Buckets::between(bound - 1.0 / buckets.scale, bound);
        }
        // So many sites tie that no buckets part them. A negative limit ends the search.
        (self.count, self.limit) = (0, -1.0);
    }

    /// Writes the k nearest in order, unless the pile has given up. `is_before` compares two sites
    /// exactly, by their numbers.
    #[inline(always)]
    pub fn write(&self, out: &mut Output<'_, u32>, is_before: &dyn Fn(u32, u32) -> bool) -> bool {
        if self.limit < 0.0 {
            return false;
        }
        // Step 1: a counting sort by bucket leaves each site close to its place.
        let (squares, buckets) = (&self.squares[..self.count], self.buckets());
        let (mut starts, mut order) = (buckets.count(squares), [0; CAPACITY]);
        starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for (at, &square) in (0_u16..).zip(squares) {
            let start = &mut starts[buckets.of(square)];
            order[usize::from(*start)] = at;
            *start += 1;
        }
        // Step 2: an insertion sort finishes, and asks for the exact order only in a near tie.
        let order = &mut order[..squares.len()];
        for done in 1..order.len() {
            let (new, mut place) = (usize::from(order[done]), done);
            let [low, high] = widened(squares[new]);
            while let Some(old) = order.get(place.wrapping_sub(1)).map(|&old| usize::from(old))
                && squares[old] >= low
                && (squares[old] > high || is_before(self.numbers[new], self.numbers[old]))
            {
                order[place] = old as u16;
                place -= 1;
            }
            order[place] = new as u16;
        }
        order.iter().all(|&at| out.push(self.numbers[usize::from(at)]));
        true
    }
}
