//! Method STAR: a binary search in the wedges round a point strictly inside the kernel.

use super::kernel;
use super::ring::{blame, least, wrapped};
use crate::base::{Result, bisect, stored};
use crate::geom::{Coordinates, NONE, Point, Probe, is_over, nudged, orient};

#[derive(Debug)]
pub(crate) struct Star {
    centre: Point,
    /// 1 if the ring runs anticlockwise, -1 if not.
    way: i32,
    /// Where the ring enters the half-plane that `is_over` the centre, and where it leaves it. The
    /// second position may run on past the ring's end.
    halves: [u32; 2],
}

stored!(Star { centre, way, halves });

impl Star {
    /// The ring is not empty.
    #[inline(never)]
    pub fn new(ring: &[Point]) -> Result<Self> {
        let (least, len) = (least(ring), ring.len());
        let at = |position: usize| wrapped(ring, position);
        // Step 1: the least vertex is convex, so its turn tells which way the ring runs.
        let is_other = |point: &Point| *point != ring[least];
        let mut after = (least..least + len).map(at);
        let way = match (after.clone().rfind(is_other), after.find(is_other)) {
            (Some(previous), Some(next)) => orient(previous, ring[least], next),
            _ => 0,
        };
        if way == 0 {
            return Err(blame(
                "the polygon is not star-shaped: it has no width at vertex {}",
                ring,
                least,
            ));
        }
        // Step 2: find a point that is strictly on the inner side of every edge.
        let centre = kernel::inner_point(ring, way)?;

        // Step 3: a ring that goes round that point once changes half-plane exactly twice.
        let changes =
            |position: &usize| is_over(centre, at(*position)) != is_over(centre, at(position + 1));
        let mut crossings = (0..len).filter(changes).map(|position| position + 1);
        let [first, second] = [(); 2].map(|()| crossings.next().unwrap_or_default());
        if let Some(third) = crossings.next() {
            return Err(blame(
                "the ring winds round its kernel again at vertex {}",
                ring,
                third % len,
            ));
        }
        // Step 4: start the halves where the ring enters the upper half-plane.
        let halves = match is_over(centre, at(first)) {
            true => [first, second],
            false => [second % len, second % len + (first + len - second)],
        };
        Ok(Self { centre, way, halves: halves.map(|position| position as u32) })
    }

    /// Whether a query stays within two laps of the ring.
    pub fn is_valid(&self, ring: &[Point]) -> bool {
        let [enters, leaves] = self.halves.map(|position| position as usize);
        self.centre.is_finite()
            && !ring.is_empty()
            && enters <= ring.len()
            && leaves <= enters + ring.len()
    }

    /// Finds the wedge of (x + ε, y + ε²), which is on no spoke.
    pub fn probe(&self, ring: &[Point], query: Point) -> Probe {
        let at = |position: usize| wrapped(ring, position);
        let [enters, leaves] = self.halves.map(|position| position as usize);
        // A level query counts as above the centre, as (x + ε, y + ε²) is.
        let half =
            if query.y >= self.centre.y { enters..leaves } else { leaves..enters + ring.len() };
        // Within a half-plane the spokes are in order of angle.
        let next = bisect(half, |position| {
            let spoke = at(position);
            nudged(orient(self.centre, spoke, query), self.centre, spoke) == self.way
        });
        // One edge closes the wedge, and the side of it decides.
        let (from, to) = (at((next + ring.len() - 1) % ring.len()), at(next % ring.len()));
        let side = orient(from, to, query);
        Probe {
            touched: if side == 0 { 0 } else { NONE },
            owner: if nudged(side, from, to) == self.way { 0 } else { NONE },
        }
    }
}
