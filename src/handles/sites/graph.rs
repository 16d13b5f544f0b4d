//! The Delaunay graph as a handle keeps it, and the greedy walk over it.
//!
//! A point is in a site's Voronoi cell if no Delaunay neighbour of the site is nearer to it.
//! Otherwise a nearer neighbour is a step towards the cell that it is in.

use std::hint::select_unpredictable;

use super::delaunay::Triangulation;
use super::distance::{square, widened};
use super::kd_tree::CACHED_SITES;
use crate::base::cpu::prefetch;
use crate::base::{Array, Buf, NoRoom, bisect, hooks, is_partition, stored};
use crate::geom::circles::{earlier_bisector, nearer};
use crate::geom::{Point, is_acute, is_over, lesser, orient};

/// A site with more neighbours than this has them searched, not scanned.
const MOST_SCANNED: usize = 32;
/// Starts a ring whose offsets take two words each. No offset is 0, as no site neighbours itself.
const WIDE: i16 = 0;

/// Each site's neighbours, anticlockwise. A ring that is searched starts from an angle of -π.
///
/// Neighbours are mostly close in the k-d tree's order, so they are kept as offsets from the site:
///
/// ```text
/// most rings:  | offset | offset | ...
/// the others:  | WIDE | low half | high half | low half | high half | ...
/// ```
#[derive(Debug)]
pub(super) struct Rings {
    starts: Array<u32>,
    words: Array<i16>,
}

stored!(Rings { starts, words });

impl Rings {
    #[inline]
    pub fn of(&self, site: u32) -> Ring<'_> {
        let words = &self.words
            [self.starts[site as usize] as usize..self.starts[site as usize + 1] as usize];
        let last_site = self.starts.len() as u32 - 2;
        match words {
            [WIDE, halves @ ..] => Ring { site, last_site, words: halves, is_wide: true },
            _ => Ring { site, last_site, words, is_wide: false },
        }
    }

    /// The offsets need no check, since [`Ring::get`] keeps any within the sites.
    pub fn is_valid(&self, site_count: usize) -> bool {
        self.starts.len() == site_count + 1 && is_partition(&self.starts, self.words.len())
    }
}

/// The neighbours of one site.
#[derive(Clone, Copy)]
pub(super) struct Ring<'a> {
    site: u32,
    last_site: u32,
    words: &'a [i16],
    is_wide: bool,
}

impl Ring<'_> {
    #[inline]
    pub fn len(self) -> usize {
        self.words.len() >> u8::from(self.is_wide)
    }

    #[inline]
    pub fn get(self, place: usize) -> u32 {
        let offset = match self.is_wide {
            true => {
                i32::from(self.words[2 * place] as u16) | i32::from(self.words[2 * place + 1]) << 16
            }
            false => self.words[place].into(),
        };
        // Only a forged offset can lead out of range.
        self.site.wrapping_add_signed(offset).min(self.last_site)
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |place| self.get(place))
    }
}

/// Gathers the rings of one triangulation, or of several one after another.
#[derive(Default)]
pub(super) struct RingsBuilder {
    starts: Buf<u32>,
    words: Buf<i16>,
}

impl RingsBuilder {
    pub fn append(&mut self, triangulation: &Triangulation<'_>) -> Result<(), NoRoom> {
        let points = triangulation.points();
        self.starts.reserve(points.len() + 1)?;
        self.words.reserve(6 * points.len() + points.len() / 4)?;
        for site in 0..points.len() as u32 {
            triangulation.prefetch(site + 64);
            // Write the ring in the short form, and start again if it turns out not to suit it.
            let (start, mut fits) = (self.words.len(), true);
            self.starts.push(u32::try_from(start).map_err(|_| NoRoom::TooLarge)?)?;
            for neighbour in triangulation.neighbours(site) {
                let offset = neighbour.wrapping_sub(site) as i32;
                fits &= i32::from(offset as i16) == offset;
                self.words.push(offset as i16)?;
            }
            if !fits || self.words.len() - start > MOST_SCANNED {
                self.words.truncate(start);
                self.append_wide(triangulation, site)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn append_wide(&mut self, triangulation: &Triangulation<'_>, site: u32) -> Result<(), NoRoom> {
        let point = |site: u32| triangulation.points()[site as usize];
        let ring = Buf::collect(triangulation.neighbours(site))?;
        // The ring may be searched by angle, so it must start where the angle wraps round.
        let first =
            (1..ring.len()).find(|&at| precedes(point(site), point(ring[at]), point(ring[at - 1])));
        let (before, after) = ring.split_at(first.unwrap_or(0));
        self.words.push(WIDE)?;
        after.iter().chain(before).try_for_each(|neighbour| {
            let offset = neighbour.wrapping_sub(site);
            self.words.extend_from_slice(&[offset as i16, (offset >> 16) as i16])
        })
    }

    pub fn finish(mut self) -> Result<Rings, NoRoom> {
        self.starts.push(u32::try_from(self.words.len()).map_err(|_| NoRoom::TooLarge)?)?;
        self.starts.trim()?;
        self.words.trim()?;
        Ok(Rings { starts: self.starts.freeze()?, words: self.words.freeze()? })
    }
}

/// A query on its way through a graph.
#[derive(Clone, Copy, Default)]
pub(super) struct Walker {
    /// It is finite.
    pub query: Point,
    pub site: u32,
    /// Its place in a batch.
    pub lane: u32,
}

/// Distinct sites and their Delaunay neighbours.
#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub points: &'a [Point],
    /// Of two sites that are equally near, the one of lower number is the better.
    pub numbers: &'a [u32],
    pub rings: &'a Rings,
}

impl Graph<'_> {
    #[inline]
    pub fn point(&self, site: u32) -> Point {
        self.points[site as usize]
    }

    /// Takes each walker to the best site for its query, and may reorder them. Each step is to a
    /// better site, so the walks end whatever the rings hold.
    pub fn walk(&self, walkers: &mut [Walker]) {
        self.walk_at_most(self.points.len(), walkers);
    }

    /// The same, but a walker stops when it has visited so many sites. Those that did are moved to
    /// the front, and their count is returned.
    #[inline(never)]
    pub fn walk_at_most(&self, most_sites: usize, mut walkers: &mut [Walker]) -> usize {
        if let [walker] = walkers {
            return usize::from(!self.walk_alone(most_sites, walker));
        }
        // In each round every walker takes one step, so that their waits for memory overlap.
        for _ in 0..most_sites {
            match walkers.len() {
                0 => break,
                2.. if self.points.len() > CACHED_SITES => self.fetch(walkers),
                _ => {}
            }
            let mut moving = 0;
            for at in 0..walkers.len() {
                let walker = walkers[at];
                let site = self.step(walker.site, walker.query);
                // One that has arrived drops behind those that are still on their way.
                walkers[at] = walkers[moving];
                walkers[moving] = Walker { site, ..walker };
                moving += usize::from(site != walker.site);
            }
            walkers = &mut walkers[..moving];
        }
        walkers.len()
    }

    /// Says whether the walker arrived.
    #[inline(always)]
    fn walk_alone(&self, most_sites: usize, walker: &mut Walker) -> bool {
        let Walker { query, mut site, .. } = *walker;
        let has_arrived = (0..most_sites).any(|_| {
            // Among sites on a line, a walk keeps its direction. The processor can then run ahead
            // of a branch, where it would have to wait for a selection.
            let ring = self.rings.of(site);
            if ring.len() == 2 {
                let [low, _] = widened(square(query, self.point(site)));
                if let Some(nearer) = ring.iter().find(|&at| square(query, self.point(at)) < low) {
                    hooks::step();
                    site = nearer;
                    return false;
                }
            }
            let next = self.step(site, query);
            std::mem::replace(&mut site, next) == next
        });
        walker.site = site;
        has_arrived
    }

    /// Starts loading the walkers' sites and their rings. Most neighbours lie close to the site.
    fn fetch(&self, walkers: &[Walker]) {
        for &Walker { site, .. } in walkers {
            prefetch(&self.rings.starts, site as usize);
            [0, 4, 8]
                .iter()
                .for_each(|ahead| prefetch(self.points, (site as usize + ahead).wrapping_sub(4)));
        }
        for walker in walkers {
            prefetch(&self.rings.words, self.rings.starts[walker.site as usize] as usize);
        }
    }

    /// A better neighbour, or the site itself if it has none. O(log n).
    #[inline(always)]
    fn step(&self, site: u32, query: Point) -> u32 {
        hooks::step();
        let ring = self.rings.of(site);
        if ring.len() > MOST_SCANNED {
            return self.step_exactly(site, query);
        }
        // Rounded distances find the nearest neighbour with no branch that could be mispredicted.
        let (mut least, mut best) = (f64::INFINITY, site);
        for neighbour in ring.iter() {
            hooks::step();
            let square = square(query, self.point(neighbour));
            best = select_unpredictable(square < least, neighbour, best);
            least = lesser(square, least);
        }
        // They are enough unless that neighbour and the site are too close to call.
        let [low, high] = widened(square(query, self.point(site)));
        if (low <= least) & (least <= high) {
            return self.step_exactly(site, query);
        }
        select_unpredictable(least < low, best, site)
    }

    #[inline(never)]
    fn step_exactly(&self, site: u32, query: Point) -> u32 {
        let (ring, mut best) = (self.rings.of(site), site);
        if ring.len() <= MOST_SCANNED {
            return ring.iter().fold(site, |best, other| self.better(best, other, query));
        }
        // If the query is on a Voronoi vertex, the tied site of lowest number is within two places
        // of the one found: a site that is not the lowest on a circle has at most three neighbours
        // there.
        for middle in self.first_bisectors(site, ring, query) {
            for place in middle + ring.len() - 2..=middle + ring.len() + 2 {
                best = self.better(best, ring.get(place % ring.len()), query);
            }
        }
        best
    }

    #[inline(never)]
    fn better(&self, best: u32, other: u32, query: Point) -> u32 {
        // The lower number wins a tie, so no two sites are ever each better than the other.
        match nearer(query, self.point(other), self.point(best)) {
            1 => other,
            0 if self.numbers[other as usize] < self.numbers[best as usize] => other,
            _ => best,
        }
    }

    /// The neighbour at a place in a ring, counting on round it.
    #[inline(never)]
    fn neighbour(&self, ring: &Ring<'_>, place: usize) -> Point {
        self.point(ring.get(place % ring.len()))
    }

    /// Two places in a site's ring, one of which has the bisector that the way from the site to the
    /// query crosses first.
    fn first_bisectors(&self, site: u32, ring: Ring<'_>, query: Point) -> [usize; 2] {
        let (centre, len) = (self.point(site), ring.len());
        let end = |place: usize| self.neighbour(&ring, place);
        // Step 1: find the two neighbours between which the way to the query runs.
        let after = bisect(0..len, |place| precedes(centre, end(place), query));
        // Step 2: go round from each, away from the other. The cell is convex, so the bisectors are
        // crossed earlier and earlier up to the first, and later from there on.
        [
            self.first_bisector(centre, &ring, query, after, 1),
            self.first_bisector(centre, &ring, query, after + len - 1, -1),
        ]
    }

    /// The place of the bisector that is crossed earliest, going one way round from a first place.
    #[inline(never)]
    fn first_bisector(
        &self,
        centre: Point,
        ring: &Ring<'_>,
        query: Point,
        first: usize,
        way: i32,
    ) -> usize {
        let len = ring.len();
        let place = |steps: usize| (first + len).wrapping_add_signed(way as isize * steps as isize);
        // Only a neighbour within a quarter turn of the query has a bisector that the way crosses.
        let is_ahead = |&point: &Point| {
            orient(centre, query, point) * way >= 0 && is_acute(centre, query, point)
        };
        let improves = |steps: usize| {
            let pair @ [here, next] = [steps, steps + 1].map(|at| self.neighbour(ring, place(at)));
            pair.iter().all(is_ahead) && earlier_bisector(centre, query, next, here) > 0
        };
        place(bisect(0..len - 1, improves)) % len
    }
}

/// Whether the direction from the centre to `a` has a smaller angle, from -π, than that to `b`.
#[inline(never)]
pub(super) fn precedes(centre: Point, a: Point, b: Point) -> bool {
    // The lower half-plane comes first. Within one, the turn from `a` to `b` decides.
    match (is_over(centre, a), is_over(centre, b)) {
        (first, second) if first != second => second,
        _ => orient(centre, a, b) > 0,
    }
}
