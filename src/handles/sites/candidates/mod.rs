//! An adaptive grid whose leaves list every site that can be nearest to a point in them.
//!
//! A query finds its leaf and measures its distance to all the candidates at once, in 16-bit
//! coordinates. It reads a few neighbouring cache lines, and no branch depends on what they hold.
//! The result is certain if the runner-up is further away by more than rounding can explain;
//! otherwise it is only a good place to start an exact search.
//!
//! A leaf is a run of 32-bit words:
//!
//! ```text
//! | count, shift, COMPLETE | y:x | y:x | ... | number | number | ... |
//!                            `-- count --'     `----- count -----'
//! ```
//!
//! Each x and y is a grid coordinate divided by 2^shift, modulo 2^16. The shift is large enough that
//! no candidate is 2^15 from any point of the leaf, so differences that wrap round are still right.

mod build;
mod keys;

use crate::base::cpu::{Kernels, prefetch};
use crate::base::{Array, hooks, stored};
use crate::geom::{Point, greater, lesser};
use keys::two_least;

/// How many queries of a batch are under way at once. Each has a bit in a word.
pub(super) const STAGE: usize = u64::BITS as usize;
/// The most candidates in a leaf.
const WIDTH: usize = 32;
/// Grid coordinates are below 2^this.
const GRID_BITS: u32 = 48;
/// Marks a leaf that lists all its candidates. One with too many lists only a sample.
const COMPLETE: u32 = 1 << 16;
/// Marks an entry that leads to a table and not to a leaf. The next four bits are one less than the
/// logarithm of the table's side, and the rest are a quarter of its place.
const TABLE: u32 = 1 << 31;
const TABLE_PLACE_BITS: u32 = 27;

/// Maps a square round the sites to the grid.
#[derive(Clone, Copy, Debug)]
struct Frame {
    origin: Point,
    scale: f64,
}

stored!(Frame { origin, scale });

impl Frame {
    /// The nearest point of the grid, and whether the point is within the grid. If it is, each
    /// coordinate is off by less than 0.6. A NaN is not within.
    #[inline(always)]
    fn snap(&self, point: Point) -> ([u64; 2], bool) {
        /// Adding this leaves a number's nearest integer in the low bits.
        const ROUNDER: f64 = (1_u64 << 52) as f64;
        let exact =
            [point.x - self.origin.x, point.y - self.origin.y].map(|offset| offset * self.scale);
        let clamped =
            exact.map(|value| lesser(greater(value, 0.0), ((1_u64 << GRID_BITS) - 1) as f64));
        // A point outside still gets the nearest leaf, which makes a good guess.
        let is_within = (clamped[0] == exact[0]) & (clamped[1] == exact[1]);
        (clamped.map(|value| (value + ROUNDER).to_bits() - ROUNDER.to_bits()), is_within)
    }
}

/// Every read of its arrays is checked, so it is safe to search whatever they hold.
#[derive(Debug)]
pub(super) struct CandidateGrid {
    frame: Frame,
    /// The entry for the whole square. An entry is a leaf's place, or has the `TABLE` bit.
    root: u32,
    /// Square tables of entries, each row by row.
    tables: Array<u32>,
    /// The leaves, then padding so that `WIDTH` candidates can be read from any.
    leaves: Array<u32>,
}

stored!(CandidateGrid { frame, root, tables, leaves });

/// A query on its way through the grid.
#[derive(Clone, Copy, Default)]
pub(super) struct Lookup {
    position: [u64; 2],
    /// Where in the leaves the next stage reads: first the leaf, and then the winner's number.
    place: u32,
    is_certain: bool,
}

impl CandidateGrid {
    /// Writes a site's number for each of up to [`STAGE`] queries, and returns a bit for each that
    /// is only a guess. All take one stage before the next, and fetch what that will read.
    #[inline(always)]
    pub fn answer_or_guess(&self, queries: &[Point], out: &mut [u32], kernels: Kernels) -> u64 {
        let (lookups, mut unsure) = (&mut [Lookup::default(); STAGE][..queries.len()], 0);
        for (lookup, &query) in lookups.iter_mut().zip(queries) {
            *lookup = self.find_leaf(query);
            self.prefetch(*lookup, 3);
        }
        for lookup in lookups.iter_mut() {
            *lookup = self.find_winner(*lookup, kernels);
            self.prefetch(*lookup, 1);
        }
        for (lane, (&lookup, number)) in lookups.iter().zip(out).enumerate() {
            *number = self.read_number(lookup).unwrap_or_else(|guess| {
                unsure |= 1 << lane;
                guess
            });
        }
        unsure
    }

    /// Stage 1: descends the tables to the query's leaf.
    #[inline(always)]
    pub fn find_leaf(&self, query: Point) -> Lookup {
        let (position, is_within) = self.frame.snap(query);
        let (mut entry, mut shift) = (self.root, GRID_BITS);
        while entry >= TABLE {
            hooks::step();
            let bits = (entry >> TABLE_PLACE_BITS) % 16 + 1;
            let Some(lower) = shift.checked_sub(bits) else { break };
            // Each table takes the next few bits of both coordinates.
            let [column, row] = position.map(|along| (along >> lower) % (1 << bits));
            let place = 4 * u64::from(entry % (1 << TABLE_PLACE_BITS)) + (row << bits) + column;
            let Some(&next) = self.tables.get(place as usize) else { break };
            (entry, shift) = (next, lower);
        }
        Lookup { position, place: entry, is_certain: is_within }
    }

    /// Starts loading so many cache lines for the next stage.
    #[inline(always)]
    pub fn prefetch(&self, lookup: Lookup, lines: usize) {
        (0..lines).for_each(|line| {
            prefetch(&self.leaves, (lookup.place as usize).wrapping_add(16 * line))
        });
    }

    /// Stage 2: finds the leaf's nearest candidate.
    #[inline(always)]
    pub fn find_winner(&self, lookup: Lookup, kernels: Kernels) -> Lookup {
        hooks::step();
        let leaf = self
            .leaves
            .get(lookup.place as usize..)
            .and_then(<[u32]>::first_chunk::<{ 1 + WIDTH }>);
        let Some([header, candidates @ ..]) = leaf else {
            return Lookup { is_certain: false, ..lookup };
        };
        let (count, shift) = (header % 64, (header >> 8) % 64);
        let [x, y] = lookup.position.map(|along| (along >> shift) as u32);

        let [least, second] = two_least(candidates, count, [x, y], kernels);
        let lead = second - least;

        // Each difference is off by less than 1.04, and so each distance by less than 1.5. The
        // roots of squares b < s differ by more than 3 if (s - b)² > 36 s. The lanes blur each by 32.
        let (margin, runner_up) = (u64::from(lead.saturating_sub(65)), u64::from(second) + 64);
        let is_certain =
            lookup.is_certain & (header & COMPLETE != 0) & (margin * margin > 36 * runner_up);
        // The winner's number lies past the header and the positions, at the lane in its key.
        let place = lookup.place.wrapping_add(1 + count + least % WIDTH as u32);
        Lookup { place, is_certain, ..lookup }
    }

    /// Stage 3: the number of the nearest site, or as `Err`, that of a site which is probably near.
    #[inline(always)]
    pub fn read_number(&self, lookup: Lookup) -> Result<u32, u32> {
        let number = self.leaves.get(lookup.place as usize).copied().unwrap_or(0);
        if lookup.is_certain { Ok(number) } else { Err(number) }
    }
}
