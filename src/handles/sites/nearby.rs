//! The k nearest sites, and the sites in a disc.
//!
//! Both search the k-d tree with rounded squared distances, which only ever skip a site that is
//! clearly too far. Where two distances are too close to call, an exact predicate decides.
//!
//! | k | how the nearest so far are kept |
//! | --- | --- |
//! | up to 16 | sorted in registers, as rounded keys; a near tie starts again in the next way |
//! | up to 256 | unsorted in a [`Pile`] on the stack; dozens of near ties start again in the next way |
//! | more | in a heap in the caller's array |

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::Range;

use super::Sites;
use super::distance::{HUGE, square, widened};
use super::kd_tree::{LEAF_SIZE, STAGE};
use super::pile::{Found, Pile};
use crate::base::cpu::prefetch;
use crate::base::{Collector, MAX_COUNT, Output, Shortlist, hooks};
use crate::geom::circles::{is_in_disc, nearer};
use crate::geom::{Coordinates, NONE, Point, greater, lesser};

/// The greatest k for a list in registers.
const MOST_IN_REGISTERS: usize = 16;
/// The bits of a rounded key that hold its site.
const SITE_BITS: u64 = MAX_COUNT as u64 - 1;
/// Those bits blur a key by 2^-24 of itself, and this factor is well clear of that.
const CLEAR: f64 = 1.0 + 1.0 / (1 << 21) as f64;

impl Sites {
    /// How many queries [`Self::k_nearest_batch`] needs at once to overlap their waits for memory.
    pub(crate) const LIST_STAGE: usize = STAGE;

    /// Writes the indices of the `out.len()` nearest sites, nearest first and the lower index first
    /// on a tie. Returns how many it wrote: fewer if there are fewer sites, and none if the query is
    /// not finite. It takes O(log n + k log k) on typical input, and O(n log k) at worst.
    pub fn k_nearest(&self, query: Point, out: &mut [u32]) -> usize {
        self.list_k_nearest(query, out.into())
    }

    /// [`Self::k_nearest`] for each query, into `k` places each. [`NONE`] fills those left over.
    /// Panics unless `out` is `k` times as long as `queries`.
    pub fn k_nearest_batch(&self, queries: &[Point], out: &mut [u32], k: usize) {
        let is_right_length = queries.len().checked_mul(k) == Some(out.len());
        assert!(is_right_length, "a batch needs k results for each query");
        let mut rows = out.chunks_mut(k.max(1));
        for queries in queries.chunks(STAGE) {
            // The queries go down the tree together, and fetch the sites round their leaves. Each
            // search then finds most of what it reads in the cache.
            if let Some(structure) = &self.structure {
                structure.tree.fetch(&self.geometry.points, &structure.numbers, queries);
            }
            for (&query, row) in queries.iter().zip(&mut rows) {
                let count = self.k_nearest(query, row);
                row[count..].fill(NONE);
            }
        }
    }

    #[inline(never)]
    pub(crate) fn list_k_nearest(&self, query: Point, mut out: Output<'_, u32>) -> usize {
        let k = out.capacity();
        if k == 0 || !query.is_finite() {
            return 0;
        }
        // A list in registers costs as much as it is long, so there are two lengths.
        let is_listed = match k {
            ..=8 => self.list_if_clear::<9>(query, &mut out),
            9..=MOST_IN_REGISTERS => {
                self.list_if_clear::<{ MOST_IN_REGISTERS + 1 }>(query, &mut out)
            }
            _ => false,
        };
        // Each way that is too short or that gives up leaves it to the next.
        if is_listed || (k <= Pile::MOST_WANTED && self.list_by_pile(query, &mut out)) {
            return out.len();
        }
        self.list_by_heap(query, out)
    }

    /// Lists fewer than `N` sites by their rounded distances, unless two of those are too close to
    /// call. A key is a squared distance with the site in its low bits, so that keeping the least in
    /// order takes only minima and maxima, and no branch that could be mispredicted.
    #[inline(always)]
    fn list_if_clear<const N: usize>(&self, query: Point, out: &mut Output<'_, u32>) -> bool {
        let Some(structure) = &self.structure else { return false };
        let (points, k, mut least) = (&*self.geometry.points, out.capacity(), [f64::INFINITY; N]);
        structure.tree.search(points, query, &mut |leaf| {
            prefetch(&structure.numbers, leaf.start);
            prefetch(&structure.numbers, leaf.end);
            // The whole leaf is measured first, so that no branch depends on a single site.
            let (mut within, mut count, limit) = ([0.0; LEAF_SIZE], 0, least[k - 1] * CLEAR);
            for (site, &point) in (leaf.start as u64..).zip(&points[leaf]) {
                hooks::step();
                // The floor makes squares that have underflowed too close to call.
                let square = square(query, point);
                within[count % LEAF_SIZE] =
                    f64::from_bits((square + 1e-290).to_bits() & !SITE_BITS | site);
                count += usize::from(square <= limit);
            }
            // Each new key pushes the greater ones up by one place.
            let mut keys = least;
            for &key in within.iter().take(count) {
                keys = from_fn(|i| {
                    lesser(keys[i], if i == 0 { key } else { greater(keys[i - 1], key) })
                });
            }
            least = keys;
            least[k - 1] * CLEAR
        });
        // The key after the k-th is needed too, to show that no other site ties with it.
        self.write_if_clear(&least[..=k.min(points.len())], out)
    }

    /// Writes the sites of all the keys but the last, if each is clearly less than the next.
    #[inline(never)]
    fn write_if_clear(&self, keys: &[f64], out: &mut Output<'_, u32>) -> bool {
        let is_clear = |pair: &[f64]| pair[0] < HUGE / 2.0 && pair[0] * CLEAR < pair[1];
        let Some(structure) = self.structure.as_ref().filter(|_| keys.windows(2).all(is_clear))
        else {
            return false;
        };
        for pair in keys.windows(2) {
            let site = (pair[0].to_bits() & SITE_BITS) as usize;
            out.push(structure.numbers[site]);
            // No other site is as far as this one, so its copies come straight after it.
            if !structure.repeats.is_empty() {
                repeats_of(&structure.repeats, site).iter().all(|repeat| out.push(repeat[1]));
            }
        }
        true
    }

    /// Lists the sites unless so many are about as far as the k-th that they do not fit in a pile.
    #[inline(never)]
    fn list_by_pile(&self, query: Point, out: &mut Output<'_, u32>) -> bool {
        let mut pile = Pile::new(out.capacity());
        self.gather(query, f64::INFINITY, out.capacity(), &mut |found| pile.add(found));
        let rank = |number: u32| Rank { sites: self, query, number };
        pile.write(out, &|a, b| rank(a) < rank(b))
    }

    #[inline(never)]
    fn list_by_heap(&self, query: Point, out: Output<'_, u32>) -> usize {
        let k = out.capacity();
        let mut list = Shortlist::new(out, |&number: &u32| Rank { sites: self, query, number });
        self.gather(query, f64::INFINITY, k, &mut |found| {
            found.iter().for_each(|found| list.offer(found.number));
            // Once the heap is full, its top is the k-th nearest so far.
            let last = list.last_if_full().map(|number| self.geometry.point_of(number));
            last.map_or(f64::INFINITY, |last| widened(square(query, last))[1])
        });
        list.finish().min(k)
    }

    /// Lists the indices of the sites within `radius`, which may be infinite, of a finite centre, in
    /// no particular order. Writes as many as fit, and returns how many there are. It takes O(log n)
    /// and time for each site found or near the circle.
    pub fn in_disc(&self, centre: Point, radius: f64, out: &mut [u32]) -> usize {
        self.list_in_disc(centre, radius, out.into())
    }

    pub(crate) fn list_in_disc(&self, centre: Point, radius: f64, out: Output<'_, u32>) -> usize {
        if !(centre.is_finite() && radius >= 0.0) {
            return 0;
        }
        let ([inner, outer], mut list) =
            (widened(lesser(radius * radius, HUGE)), Collector::new(out));
        self.gather(centre, outer, usize::MAX, &mut |found| {
            for &Found { square, number } in found {
                // Only a site within rounding of the circle needs the exact test.
                if square < inner
                    || radius == f64::INFINITY
                    || is_in_disc(centre, radius, self.geometry.point_of(number))
                {
                    list.push(number);
                }
            }
            outer
        });
        list.count
    }

    /// Passes to `take`, up to a leaf's worth at a time, every site whose rounded square is within
    /// the limit. That returns the limit from then on. Of equal sites, it is given at least the
    /// first `most_copies`.
    #[inline(never)]
    fn gather(
        &self,
        query: Point,
        mut limit: f64,
        most_copies: usize,
        take: &mut dyn FnMut(&[Found]) -> f64,
    ) {
        let points = &*self.geometry.points;
        let (numbers, repeats) = match &self.structure {
            Some(structure) => (&*structure.numbers, &*structure.repeats),
            None => (&[][..], &[][..]),
        };
        let mut within = [Found::default(); LEAF_SIZE];
        let visit: &mut dyn FnMut(Range<usize>) -> f64 = &mut |leaf| {
            debug_assert!(leaf.len() <= LEAF_SIZE);
            // Every site is written, and one that is too far is overwritten by the next.
            let mut count = 0;
            for (site, &point) in leaf.clone().zip(&points[leaf.clone()]) {
                hooks::step();
                let (square, number) = (square(query, point), numbers.get(site).copied());
                within[count % LEAF_SIZE] = Found { square, number: number.unwrap_or(site as u32) };
                count += usize::from(square <= limit);
            }
            limit = take(&within[..count]);
            // The copies of the leaf's sites follow, if the handle has any at all.
            for site in if repeats.is_empty() { 0..0 } else { leaf } {
                let square = square(query, points[site]);
                if square <= limit {
                    for &[_, number] in repeats_of(repeats, site).iter().take(most_copies) {
                        limit = take(&[Found { square, number }]);
                    }
                }
            }
            limit
        };
        match &self.structure {
            Some(structure) => structure.tree.search(points, query, visit),
            // Method SCAN takes the caller's points as leaves, in their own order.
            None => (0..points.len())
                .step_by(LEAF_SIZE)
                .for_each(|start| _ = visit(start..points.len().min(start + LEAF_SIZE))),
        }
    }
}

/// The entries for a site's indices other than the lowest, in rising order.
#[inline(never)]
fn repeats_of(repeats: &[[u32; 2]], site: usize) -> &[[u32; 2]] {
    let later = &repeats[repeats.partition_point(|repeat| (repeat[0] as usize) < site)..];
    match later.first() {
        Some(first) if first[0] as usize == site => {
            &later[..later.partition_point(|repeat| repeat[0] == first[0])]
        }
        _ => &[],
    }
}

/// One of the caller's sites, ordered by its exact distance from a query and then by its number.
#[derive(Clone, Copy)]
struct Rank<'a> {
    sites: &'a Sites,
    query: Point,
    number: u32,
}

impl Ord for Rank<'_> {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        let point = |rank: &Self| self.sites.geometry.point_of(rank.number);
        nearer(self.query, point(other), point(self)).cmp(&0).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Rank<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank<'_> {}
