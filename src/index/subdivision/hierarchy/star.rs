//! The triangles round a removed vertex, in one cache line, and the filter that picks one of them.
//!
//! A *bearing* is a 16-bit stand-in for an angle in (-π, π]: ±Q (1 - dx / (|dx| + |dy|)) with the
//! sign of dy, which grows with the angle. It does not depend on scale, so it serves at every level.

use super::Link;
use super::frame::{Corner, Site};
use crate::geom::Point;

/// The highest degree of a removed vertex.
pub(super) const MAX_DEGREE: usize = 8;

/// Q: the bearing of straight up.
const QUARTER_TURN: i16 = 16_380;
/// Adding this rounds a small double to an integer, which is then the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Star {
    /// NaN if some spoke has no bearing, so that no query has one either.
    centre: Point,
    /// Of the spokes, by increasing angle; then `i16::MAX`.
    bearings: [i16; MAX_DEGREE],
    /// Of the triangle just clockwise of each spoke; then the first again.
    links: [Link; MAX_DEGREE],
}

static_assertions::const_assert_eq!(size_of::<Star>(), 64);

impl Star {
    /// Takes each spoke's far end and the triangle clockwise of it, by increasing angle.
    pub fn new(centre: Point, spokes: &[(Site, Link)]) -> Self {
        let mut star =
            Self { centre, bearings: [i16::MAX; MAX_DEGREE], links: [spokes[0].1; MAX_DEGREE] };
        for (index, &(end, link)) in spokes.iter().enumerate() {
            star.links[index] = link;
            let bearing = match end {
                Site::Finite(end) => bearing(centre, end),
                Site::Far(Corner::Left) => Some(-2 * QUARTER_TURN),
                Site::Far(Corner::Down) => Some(-QUARTER_TURN),
                Site::Far(Corner::Up) => Some(QUARTER_TURN),
            };
            match bearing {
                Some(bearing) => star.bearings[index] = bearing,
                None => star.centre.x = f64::NAN,
            }
        }
        star
    }

    /// How many spokes surely have a smaller angle than the query, and how many may have. The query
    /// is on none of the others. Its y must not be -0.
    #[inline(always)]
    pub fn spokes_before(&self, query: Point) -> [usize; 2] {
        let Some(bearing) = bearing(self.centre, query) else { return [0, MAX_DEGREE] };
        // Two bearings are each off by less than 0.51, so a difference of 2 settles their order.
        [bearing - 1, bearing + 2].map(|bound| {
            self.bearings.iter().map(|&spoke| u16::from(spoke < bound)).sum::<u16>().into()
        })
    }

    /// The triangle that follows so many spokes.
    #[inline(always)]
    pub fn link(&self, spokes_before: usize) -> Link {
        self.links[spokes_before % MAX_DEGREE]
    }
}

/// The true bearing to within 0.51, unless the points are extremely near or far.
///
/// The sign of dy is exact. Five roundings put the quotient off by less than 6uQ < 1e-10, since in
/// the range tested nothing overflows and underflow is as nothing beside `size`. The last
/// subtraction rounds to an integer.
#[inline(always)]
fn bearing(from: Point, to: Point) -> Option<i16> {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let size = dx.abs() + dy.abs();
    let quarter = f64::from(QUARTER_TURN).copysign(dy);
    let rounded = (ROUNDER + quarter) - quarter * dx / size;
    (1e-290..1e300).contains(&size).then_some(rounded.to_bits() as i16)
}
