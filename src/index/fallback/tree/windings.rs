//! The winding number of every face at one moving place, and the lowest face that is filled there.

use crate::base::{Buf, FillRule, NoRoom};
use crate::geom::NONE;
use crate::index::fallback::lines::Term;

/// Enough for 2^30 faces.
const LEVELS: usize = 5;

pub(super) struct Windings {
    numbers: Buf<i32>,
    /// A bit for each filled face, then a bit for each word of those that is not 0, and so on.
    filled: [Buf<u64>; LEVELS],
    rule: FillRule,
}

impl Windings {
    #[inline(never)]
    pub fn new(face_count: usize, rule: FillRule) -> Result<Self, NoRoom> {
        let mut filled = [const { Buf::new() }; LEVELS];
        for (level, words) in (1..).zip(&mut filled) {
            *words = Buf::filled(0, (face_count >> (6 * level)) + 1)?;
        }
        Ok(Self { numbers: Buf::filled(0, face_count)?, filled, rule })
    }

    pub fn of(&self, face: u32) -> i32 {
        self.numbers[face as usize]
    }

    /// Crosses a line upwards if `way` is 1, and downwards if it is -1.
    #[inline(never)]
    pub fn cross(&mut self, terms: &[Term], way: i32) {
        for &Term { face, rise } in terms {
            self.set(face, self.of(face) + way * rise);
        }
    }

    #[inline(never)]
    pub fn set(&mut self, face: u32, number: i32) {
        let mut index = face as usize;
        let before = std::mem::replace(&mut self.numbers[index], number);
        if self.rule.fills(before) == self.rule.fills(number) {
            return;
        }
        // Flip the face's bit, and then its word's bit if the word has become or ceased to be 0.
        for words in &mut self.filled {
            let (word, bit) = (&mut words[index / 64], 1 << (index % 64));
            *word ^= bit;
            if *word & !bit != 0 {
                return;
            }
            index /= 64;
        }
    }

    #[inline(never)]
    pub fn lowest_filled(&self) -> u32 {
        if self.filled[LEVELS - 1][0] == 0 {
            return NONE;
        }
        // From the top level down, the lowest bit of a word names the word to read next.
        let down =
            |index: u32, words: &Buf<u64>| 64 * index + words[index as usize].trailing_zeros();
        self.filled.iter().rev().fold(0, down)
    }
}
