//! A wavelet matrix (Claude, Navarro and Ordóñez, 2015) over a permutation: it counts the values
//! below a bound in any run of positions in O(log n), with two bits for each value on each level.
//!
//! Each level holds one bit of every value, from the highest bit down. The next level lists the
//! values whose bit was 0 and then those whose bit was 1, each in their old order:
//!
//! ```text
//! values   2 0 3 1      high bits  1 0 1 0
//! next     0 1 2 3      low bits   0 1 0 1
//! ```
//!
//! So a run of positions goes on as two runs, which counting the ones before its ends finds.

use std::ops::Range;

use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, hooks, plain, search_levels, stored};

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
struct Word {
    bits: u32,
    /// The ones in the level before this word.
    ones_before: u32,
}

plain!(Word { bits, ones_before });

#[derive(Debug)]
pub(super) struct Wavelet {
    /// Level after level.
    words: Array<Word>,
    words_per_level: u32,
    /// The zeros on each level.
    zeros: Array<u32>,
}

stored!(Wavelet { words, words_per_level, zeros });

impl Wavelet {
    pub fn new(mut values: Buf<u32>) -> Result<Self, NoRoom> {
        let (levels, words_per_level) = (search_levels(values.len()), values.len() / 32 + 1);
        let mut words = Buf::filled(Word::default(), levels as usize * words_per_level)?;
        let mut zeros = Buf::with_capacity(levels as usize)?;
        let mut ones = Buf::filled(0, values.len())?;
        for (bit, level) in (0..levels).rev().zip(words.chunks_mut(words_per_level)) {
            let mut counts = [0; 2];
            for (word, start) in level.iter_mut().zip((0..).step_by(32)) {
                word.ones_before = counts[1] as u32;
                for index in start..values.len().min(start + 32) {
                    let value = values[index];
                    // Writing the value to both lists, and advancing one, needs no branch.
                    (values[counts[0]], ones[counts[1]]) = (value, value);
                    word.bits |= (value >> bit & 1) << (index % 32);
                    counts[(value >> bit & 1) as usize] += 1;
                }
            }
            values[counts[0]..].copy_from_slice(&ones[..counts[1]]);
            zeros.push(counts[0] as u32)?;
        }
        let words_per_level = words_per_level as u32;
        Ok(Self { words: words.freeze()?, words_per_level, zeros: zeros.freeze()? })
    }

    #[inline(always)]
    fn word_at(&self, level: usize, position: u32) -> usize {
        level * self.words_per_level as usize + position as usize / 32
    }

    /// Where a position goes on the next level among the zeros, and where among the ones.
    #[inline(always)]
    fn follow(&self, level: usize, position: u32) -> [u32; 2] {
        let word = self.words[self.word_at(level, position)];
        let ones = word.ones_before + (word.bits & ((1 << (position % 32)) - 1)).count_ones();
        [position - ones, self.zeros[level] + ones]
    }

    /// For each bound, how many values in the run are below it. That is two dominance counts for
    /// each, and all run side by side.
    #[inline(always)]
    pub fn count_below<const N: usize>(&self, run: Range<u32>, bounds: [u32; N]) -> [u32; N] {
        let (mut ends, mut counts) = ([[run.start, run.end]; N], [0; N]);
        for (level, bit) in (0..self.zeros.len()).rev().enumerate() {
            hooks::step();
            for lane in 0..N {
                let [start, end] =
                    [self.follow(level, ends[lane][0]), self.follow(level, ends[lane][1])];
                // If the bound's bit is 1, all the values whose bit is 0 are below it.
                let side = bounds[lane] >> bit & 1;
                counts[lane] += side * (end[0] - start[0]);
                ends[lane] = [start[side as usize], end[side as usize]];
            }
        }
        counts
    }

    /// For each end, how many values before it are below its bound. All go down a level together, so
    /// that they wait for memory together.
    #[inline(always)]
    pub fn count_prefixes<const N: usize>(&self, ends: [u32; N], bounds: [u32; N]) -> [u32; N] {
        let (mut runs, mut counts) = (ends.map(|end| [0, end]), [0; N]);
        for (level, bit) in (0..self.zeros.len()).rev().enumerate() {
            hooks::step();
            for ((run, count), bound) in runs.iter_mut().zip(&mut counts).zip(&bounds) {
                let (start, end) = (self.follow(level, run[0]), self.follow(level, run[1]));
                let side = bound >> bit & 1;
                *count += side * (end[0] - start[0]);
                *run = [start[side as usize], end[side as usize]];
                prefetch(&self.words, self.word_at(level + 1, run[0]));
                prefetch(&self.words, self.word_at(level + 1, run[1]));
            }
        }
        counts
    }

    /// Visits the values in the run that are in `wanted`, in O(log n) for each.
    pub fn for_each(&self, run: Range<u32>, wanted: Range<u32>, mut visit: impl FnMut(u32)) {
        // A level, the least value that its run can hold, and the run.
        let mut pending = [(0, 0, [run.start, run.end]); 32];
        let mut len = 1;
        while len > 0 {
            hooks::step();
            len -= 1;
            let (level, least, [start, end]) = pending[len];
            let span = 1 << (self.zeros.len() - level as usize);
            if start == end || least >= wanted.end || least + span <= wanted.start {
                continue;
            }
            if span == 1 {
                visit(least);
                continue;
            }
            let [start, end] = [start, end].map(|position| self.follow(level as usize, position));
            pending[len] = (level + 1, least + span / 2, [start[1], end[1]]);
            pending[len + 1] = (level + 1_u32, least, [start[0], end[0]]);
            len += 2;
        }
    }

    /// Whether each level has a bit for each of so many values, and counts its ones rightly. Every
    /// position then stays in order and in range.
    pub fn is_valid(&self, len: usize) -> bool {
        let is_counted = |(level, &zeros): (&[Word], &u32)| {
            let last = level[len / 32];
            let is_chained = |pair: &[Word]| {
                pair[1].ones_before == pair[0].ones_before.wrapping_add(pair[0].bits.count_ones())
            };
            level[0].ones_before == 0
                && level.windows(2).all(is_chained)
                && last.bits >> (len % 32) == 0
                && zeros == len as u32 - last.ones_before - last.bits.count_ones()
        };
        self.words_per_level as usize == len / 32 + 1
            && self.zeros.len() == search_levels(len) as usize
            && self.words.len() == self.zeros.len() * (len / 32 + 1)
            && self.words.chunks(len / 32 + 1).zip(&self.zeros).all(is_counted)
    }
}
