//! Method CONVEX: a binary search in each of the two chains from the least vertex to the greatest.

use super::ring::{blame, least, wrapped};
use crate::base::{Result, bisect, stored};
use crate::geom::{NONE, Point, Probe, nudged, orient};

/// Positions in the ring, which run on past its end.
#[derive(Debug)]
pub(crate) struct Convex {
    least: u32,
    greatest: u32,
    /// A ring on one line has no chains, and may double back as it likes.
    is_flat: bool,
}

stored!(Convex { least, greatest, is_flat });

impl Convex {
    /// The ring is not empty.
    #[inline(never)]
    pub fn new(ring: &[Point]) -> Result<Self> {
        let (least, len) = (least(ring), ring.len());
        let at = |position: usize| wrapped(ring, position);
        // Step 1: the two chains run between the least and the greatest vertex.
        let greatest = (least..least + len).max_by(|&a, &b| at(a).order(&at(b))).unwrap_or(least);
        let with_flat = |is_flat| Self { least: least as u32, greatest: greatest as u32, is_flat };
        // A ring with no area is convex, whatever order it visits its vertices in.
        if ring.iter().all(|&point| orient(at(least), at(greatest), point) == 0) {
            return Ok(with_flat(true));
        }
        let moves = (least..least + len).filter(|&position| at(position) != at(position + 1));
        // Step 2: look for a reflex vertex. The least one is convex, so the others must share its turn.
        let (mut previous, mut way) = (at(moves.clone().next_back().unwrap_or(least)), 0);
        let reflex = moves.clone().find(|&position| {
            let here = at(position);
            let turn = orient(std::mem::replace(&mut previous, here), here, at(position + 1));
            way = if way == 0 { turn } else { way };
            turn * way < 0
        });
        // Step 3: a ring that always turns one way may still wind twice. Then a chain doubles back.
        let doubles_back =
            |&position: &usize| (at(position) < at(position + 1)) != (position < greatest);
        match reflex.or_else(|| moves.clone().find(doubles_back)) {
            Some(fault) => Err(blame("the polygon is not convex at vertex {}", ring, fault % len)),
            None => Ok(with_flat(false)),
        }
    }

    /// Whether a query stays within two laps of the ring.
    pub fn is_valid(&self, ring: &[Point]) -> bool {
        let (least, greatest) = (self.least as usize, self.greatest as usize);
        least < ring.len() && (least..least + ring.len()).contains(&greatest)
    }

    pub fn probe(&self, ring: &[Point], query: Point) -> Probe {
        let (least, greatest) = (self.least as usize, self.greatest as usize);
        let at = |position: usize| wrapped(ring, position);
        let (first, last) = (at(least), at(greatest));
        // The chains span the points from the first vertex up to the last in lexicographic order.
        if query < first || query > last {
            return Probe::NOTHING;
        }
        // No edge starts at the last vertex. There, and on a flat ring, the point can only touch.
        if query == last || self.is_flat {
            let touched = if orient(first, last, query) == 0 { 0 } else { NONE };
            return Probe { touched, owner: NONE };
        }
        // Find the edge of each chain that spans the query in lexicographic order.
        let out = bisect(least + 1..greatest, |position| at(position) <= query);
        let back = bisect(greatest + 1..least + ring.len(), |position| at(position) > query);
        // The point is inside if it is on opposite sides of the two, each taken rightwards.
        let (mut is_touched, mut is_owned) = (false, false);
        for (from, to) in [(at(out - 1), at(out)), (at(back), at(back - 1))] {
            let side = orient(from, to, query);
            is_touched |= side == 0;
            is_owned ^= nudged(side, from, to) > 0;
        }
        Probe { touched: if is_touched { 0 } else { NONE }, owner: if is_owned { 0 } else { NONE } }
    }
}
