//! A wavelet matrix (Claude, Navarro and Ordóñez, 2015) over a permutation: it counts the values
//! below a bound in any stretch in O(log n), with two bits for each value on each level.

use std::ops::Range;

use crate::base::{Buf, NoRoom, hooks, search_levels};

#[derive(Clone, Copy, Debug, Default)]
struct Word {
    bits: u32,
    /// The ones in the level before this word.
    ones_before: u32,
}

#[derive(Debug)]
pub(super) struct Wavelet {
    /// Level after level, from the highest bit. Each level lists the one above it with its zeros
    /// first.
    words: Buf<Word>,
    words_per_level: usize,
    zeros: Buf<u32>,
}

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
                    (values[counts[0]], ones[counts[1]]) = (value, value);
                    word.bits |= (value >> bit & 1) << (index % 32);
                    counts[(value >> bit & 1) as usize] += 1;
                }
            }
            values[counts[0]..].copy_from_slice(&ones[..counts[1]]);
            zeros.push(counts[0] as u32)?;
        }
        Ok(Self { words, words_per_level, zeros })
    }

    /// Where a position goes on the next level among the zeros, and where among the ones.
    #[inline(always)]
    fn follow(&self, level: usize, position: u32) -> [u32; 2] {
        let word = self.words[level * self.words_per_level + position as usize / 32];
        let ones = word.ones_before + (word.bits & ((1 << (position % 32)) - 1)).count_ones();
        [position - ones, self.zeros[level] + ones]
    }

    /// For each bound, how many values in the stretch are below it. That is two dominance counts for
    /// each, and all run side by side.
    #[inline(always)]
    pub fn count_below<const N: usize>(&self, stretch: Range<u32>, bounds: [u32; N]) -> [u32; N] {
        let (mut ends, mut counts) = ([[stretch.start, stretch.end]; N], [0; N]);
        for (level, bit) in (0..self.zeros.len()).rev().enumerate() {
            hooks::step();
            for lane in 0..N {
                let [start, end] =
                    [self.follow(level, ends[lane][0]), self.follow(level, ends[lane][1])];
                let side = bounds[lane] >> bit & 1;
                counts[lane] += side * (end[0] - start[0]);
                ends[lane] = [start[side as usize], end[side as usize]];
            }
        }
        counts
    }

    /// Visits the values in the stretch that are in `wanted`, in O(log n) for each.
    pub fn for_each(&self, stretch: Range<u32>, wanted: Range<u32>, mut visit: impl FnMut(u32)) {
        // A level, the least value that its stretch can hold, and the stretch.
        let mut pending = [(0, 0, [stretch.start, stretch.end]); 32];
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

    pub fn memory(&self) -> usize {
        self.words.memory() + self.zeros.memory()
    }
}
