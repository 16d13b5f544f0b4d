//! The triangles round a removed vertex, in one cache line, and the filter that picks one of them.
//!
//! The filter compares 15-bit bearings. They do not depend on scale, so they serve at every level.
//!
//! ```text
//! byte 0          16                32                                64
//!      | centre   | 8 bearings      | 8 links                         |
//! ```

use std::ops::Range;

use super::Link;
use super::frame::{Corner, FramedPoint};
use crate::base::plain;
use crate::geom::Point;
use crate::geom::bearing::{CERTAIN_DIFFERENCE, bearing};

/// The highest degree of a removed vertex.
pub(super) const MAX_DEGREE: usize = 8;

/// The bearing of straight up.
const QUARTER_TURN: i32 = 8188;
/// Adding this to a bearing gives a positive number that is less than `UNUSED`, with room to spare.
const BIAS: i32 = 1 << 14;
/// The greatest number of 15 bits.
const UNUSED: u16 = 0x7fff;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Star {
    /// Infinite if some spoke is too long to have a bearing, so that no query has one either.
    centre: Point,
    /// `BIAS` plus the bearing of each spoke, by increasing angle; then `UNUSED`. Four to a word.
    bearings: [u64; 2],
    /// Of the triangle just clockwise of each spoke; then the first again.
    links: [Link; MAX_DEGREE],
}

plain!(Star { centre, bearings, links });

impl Star {
    /// Takes each spoke's far end and the triangle clockwise of it, by increasing angle.
    #[inline]
    pub fn new(centre: Point, spokes: impl Iterator<Item = (FramedPoint, Link)>) -> Self {
        let bearings = [u64::MAX / 0xffff * u64::from(UNUSED); 2];
        let mut star = Self { centre, bearings, links: [Link(0); MAX_DEGREE] };
        for (index, (end, link)) in spokes.enumerate() {
            // A query past the last spoke is in the first triangle, so that fills the unused links.
            if index == 0 {
                star.links.fill(link);
            }
            star.links[index] = link;
            let bearing = match end {
                FramedPoint::Finite(end) => bearing_between(centre, end),
                FramedPoint::Far(Corner::Left) => Some(-2 * QUARTER_TURN),
                FramedPoint::Far(Corner::Down) => Some(-QUARTER_TURN),
                FramedPoint::Far(Corner::Up) => Some(QUARTER_TURN),
            };
            match bearing {
                Some(bearing) => {
                    // The lane holds `UNUSED`, so this leaves just the biased bearing in it.
                    let lane = UNUSED ^ (bearing + BIAS) as u16;
                    star.bearings[index / 4] ^= u64::from(lane) << (index % 4 * 16);
                }
                None => star.centre.x = f64::INFINITY,
            }
        }
        star
    }

    /// How many spokes have a smaller angle than the query, whose y must not be -0. If bearings cannot
    /// tell, `Err` holds the spokes in doubt, and the query is on none of the others.
    #[inline(always)]
    pub fn spokes_before(&self, query: Point) -> Result<usize, Range<usize>> {
        /// A 1 in each of the four 16-bit lanes of a word.
        const ONES: u64 = u64::MAX / 0xffff;
        const TOP_BITS: u64 = ONES << 15;
        let Some(bearing) = bearing_between(self.centre, query) else { return Err(0..MAX_DEGREE) };
        // Subtracting four bearings at once from a bound whose top bits are set leaves the top bit in
        // each lane that is at most the bound. A search waits on this, and it has half the latency
        // of moving the numbers to vector registers and back.
        let at_most = |bound: i32| {
            let bounds = (((bound + BIAS) as u64) | 1 << 15).wrapping_mul(ONES);
            let lanes = |word: u64| (bounds.wrapping_sub(word) & TOP_BITS) >> 15;
            lanes(self.bearings[0]) + lanes(self.bearings[1])
        };
        // The product adds the four lanes up in the top one.
        let count = |lanes: u64| (lanes.wrapping_mul(ONES) >> 48) as usize;
        // The query is surely past the spokes of the first count, and surely short of those beyond
        // the second.
        let surely = at_most(bearing - CERTAIN_DIFFERENCE);
        let maybe = at_most(bearing + CERTAIN_DIFFERENCE - 1);
        if surely == maybe { Ok(count(surely)) } else { Err(count(surely)..count(maybe)) }
    }

    /// The triangle that follows so many spokes.
    #[inline(always)]
    pub fn link(&self, spokes_before: usize) -> Link {
        self.links[spokes_before % MAX_DEGREE]
    }

    #[inline(always)]
    pub fn links(&self) -> [Link; MAX_DEGREE] {
        self.links
    }
}

#[inline(always)]
fn bearing_between(from: Point, to: Point) -> Option<i32> {
    bearing::<QUARTER_TURN>(Point::new(to.x - from.x, to.y - from.y))
}
