//! The triangles round a removed vertex, in one cache line, and the filter that picks one of them.
//!
//! The filter compares 16-bit bearings. They do not depend on scale, so they serve at every level.
//!
//! ```text
//! byte 0          16                32                                64
//!      | centre   | 8 bearings      | 8 links                         |
//! ```

use super::Link;
use super::frame::{Corner, FramedPoint};
use crate::base::plain;
use crate::geom::Point;
use crate::geom::bearing::{CERTAIN_DIFFERENCE, bearing};

/// The highest degree of a removed vertex.
pub(super) const MAX_DEGREE: usize = 8;

/// The bearing of straight up.
const QUARTER_TURN: i32 = 16_380;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Star {
    /// Infinite if some spoke is too long to have a bearing, so that no query has one either.
    centre: Point,
    /// Of the spokes, by increasing angle; then `i16::MAX`.
    bearings: [i16; MAX_DEGREE],
    /// Of the triangle just clockwise of each spoke; then the first again.
    links: [Link; MAX_DEGREE],
}

plain!(Star { centre, bearings, links });

impl Star {
    /// Takes each spoke's far end and the triangle clockwise of it, by increasing angle.
    #[inline]
    pub fn new(centre: Point, spokes: impl Iterator<Item = (FramedPoint, Link)>) -> Self {
        let mut star =
            Self { centre, bearings: [i16::MAX; MAX_DEGREE], links: [Link(0); MAX_DEGREE] };
        for (index, (end, link)) in spokes.enumerate() {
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
                Some(bearing) => star.bearings[index] = bearing as i16,
                None => star.centre.x = f64::INFINITY,
            }
        }
        star
    }

    /// How many spokes surely have a smaller angle than the query, and how many may have. The query
    /// is on none of the others. Its y must not be -0.
    #[inline(always)]
    pub fn spokes_before(&self, query: Point) -> [usize; 2] {
        let Some(bearing) = bearing_between(self.centre, query) else { return [0, MAX_DEGREE] };
        [bearing + 1 - CERTAIN_DIFFERENCE, bearing + CERTAIN_DIFFERENCE].map(|bound| {
            self.bearings.iter().map(|&spoke| u16::from(spoke < bound as i16)).sum::<u16>().into()
        })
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
