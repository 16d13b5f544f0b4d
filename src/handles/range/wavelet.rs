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

use std::hint::select_unpredictable;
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

/// The question of how many values in a run of positions are below a bound, on its way down.
#[derive(Clone, Copy)]
pub(super) struct Count {
    /// The start and the end. It holds the values whose higher bits are those of the bound.
    pub run: [u32; 2],
    pub bound: u32,
    /// The values that are known to be below the bound.
    pub found: u32,
}

impl Count {
    pub fn new(run: [u32; 2], bound: u32) -> Self {
        Self { run, bound, found: 0 }
    }
}

impl Wavelet {
    /// The values are left in the order of the last level.
    #[inline(never)]
    pub fn new(values: &mut [u32]) -> Result<Self, NoRoom> {
        let (levels, words_per_level) = (search_levels(values.len()), values.len() / 32 + 1);
        let mut words = Buf::filled(Word::default(), levels as usize * words_per_level)?;
        let mut zeros = Buf::filled(0, levels as usize)?;
        let mut scratch = Buf::filled(0, values.len())?;
        let rows = words.chunks_mut(words_per_level).zip(zeros.iter_mut());
        for (bit, (level, zeros)) in (0..levels).rev().zip(rows) {
            // Step 1: record each value's bit, and the ones before each word.
            let mut ones = 0;
            for (word, start) in level.iter_mut().zip((0..).step_by(32)) {
                let run = &values[start..values.len().min(start + 32)];
                let bits = run.iter().rev().fold(0, |bits, value| 2 * bits + (value >> bit & 1));
                *word = Word { bits, ones_before: ones };
                ones += bits.count_ones();
            }
            *zeros = values.len() as u32 - ones;

            // Step 2: move the zeros to the front. Writing each value to both lists, and advancing
            // only one, needs no branch.
            let (scratch, mut ones) = (&mut scratch[..values.len()], 0);
            for index in 0..values.len() {
                let value = values[index];
                (values[index - ones], scratch[ones]) = (value, value);
                ones += (value >> bit & 1) as usize;
            }
            values[*zeros as usize..].copy_from_slice(&scratch[..ones]);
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
        // The zeros before it come first on the next level, and the ones after all the zeros.
        [position - ones, self.zeros[level] + ones]
    }

    /// Finishes the counts. All go down a level together, so that they wait for memory together.
    #[inline(always)]
    pub fn count_below(&self, counts: &mut [Count]) {
        let is_batch = counts.len() > 2;
        for (level, bit) in (0..self.zeros.len()).rev().enumerate() {
            hooks::step();
            let mut left = 0;
            for Count { run, bound, found } in counts.iter_mut() {
                let (start, end) = (self.follow(level, run[0]), self.follow(level, run[1]));
                // If the bound's bit is 1, all the values whose bit is 0 are below it, and the run
                // goes on among the ones. Otherwise it goes on among the zeros.
                let is_one = *bound >> bit & 1 == 1;
                *found += select_unpredictable(is_one, end[0] - start[0], 0);
                run[0] = select_unpredictable(is_one, start[1], start[0]);
                run[1] = select_unpredictable(is_one, end[1], end[0]);
                left |= run[1] - run[0];
                if is_batch {
                    prefetch(&self.words, self.word_at(level + 1, run[0]));
                    prefetch(&self.words, self.word_at(level + 1, run[1]));
                }
            }
            // Runs about halve on each level, so short ones are empty long before the last.
            if left == 0 {
                break;
            }
        }
    }

    /// Visits the values in the run that are in `wanted`, in O(log n) for each.
    pub fn for_each(&self, run: [u32; 2], wanted: Range<u32>, mut visit: impl FnMut(u32)) {
        // A level, the least value that its run can hold, and the run.
        let mut pending = [(0, 0, run); 32];
        let mut len = 1;
        while len > 0 {
            hooks::step();
            len -= 1;
            let (level, least, [start, end]) = pending[len];
            let span = 1 << (self.zeros.len() - level as usize);
            // Case 1: the run is empty, or none of the values that it can hold is wanted.
            if start == end || least >= wanted.end || least + span <= wanted.start {
                continue;
            }
            // Case 2: every bit is known, and in a permutation only one position has that value.
            if span == 1 {
                visit(least);
                continue;
            }
            // Case 3: the run splits by its next bit. The stack gains one entry for each level.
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
            // Each word's count must follow from the one before, and no bit may lie past the end.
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
