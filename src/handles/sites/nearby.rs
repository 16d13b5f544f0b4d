//! The k nearest sites, and the sites in a disc.
//!
//! Both search the k-d tree with rounded squared distances, which only ever skip a site that is
//! clearly too far. Where two distances are too close to call, an exact predicate decides.

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::Range;

use super::Sites;
use super::kd_tree::LEAF_SIZE;
use crate::base::cpu::prefetch;
use crate::base::{Collector, MAX_COUNT, Output, Shortlist, bisect, hooks};
use crate::geom::circles::{is_in_disc, nearer};
use crate::geom::{Coordinates, NONE, Point, UNDERFLOW_ERROR, greater, lesser};

/// Up to this many nearest sites are kept in a sorted array on the stack, and more in a heap.
const MOST_SORTED: usize = 256;
/// A list this short is first tried with rounded keys. If that fails, it is quicker to step through
/// it than to bisect it.
const SHORT: usize = 16;

impl Sites {
    /// Writes the indices of the `out.len()` nearest sites, nearest first and the lower index first
    /// on a tie. Returns how many it wrote: fewer if there are fewer sites, and none if the query is
    /// not finite. It takes O(log n + k log k) on typical input, and O(n log k) at worst.
    pub fn k_nearest(&self, query: Point, out: &mut [u32]) -> usize {
        self.list_k_nearest(query, out.into())
    }

    /// [`Self::k_nearest`] for each query, into `k` places each. [`NONE`] fills those left over.
    /// Panics unless `out` is `k` times as long as `queries`.
    pub fn k_nearest_batch(&self, queries: &[Point], out: &mut [u32], k: usize) {
        assert_eq!(
            queries.len().checked_mul(k),
            Some(out.len()),
            "a batch needs k results for each query"
        );
        for (&query, row) in queries.iter().zip(out.chunks_mut(k.max(1))) {
            let count = self.k_nearest(query, row);
            row[count..].fill(NONE);
        }
    }

    pub(crate) fn list_k_nearest(&self, query: Point, mut out: Output<'_, u32>) -> usize {
        let k = out.capacity();
        if k == 0 || !query.is_finite() {
            return 0;
        }
        let is_listed = match k {
            ..=8 => self.list_if_clear::<9>(query, &mut out),
            9..=SHORT => self.list_if_clear::<{ SHORT + 1 }>(query, &mut out),
            _ => false,
        };
        if is_listed {
            return out.len();
        }
        if k <= MOST_SORTED {
            return self.list_sorted(query, out);
        }
        let key = |&number: &u32| Rank { query, point: self.geometry.point_of(number), number };
        let mut heaped =
            HeapedNearest { list: Shortlist::new(out, key), key, limit: f64::INFINITY };
        self.gather(query, &mut heaped);
        heaped.list.finish().min(k)
    }

    /// Lists fewer than `N` sites by their rounded distances, unless two of those are too close to
    /// call. A key is a squared distance with the site in its low bits, so that keeping the least in
    /// order takes only minima and maxima, and no branch that could be mispredicted.
    #[inline(never)]
    fn list_if_clear<const N: usize>(&self, query: Point, out: &mut Output<'_, u32>) -> bool {
        const SITE_BITS: u64 = MAX_COUNT as u64 - 1;
        /// Those bits blur a key by 2^-24 of itself, and this is well clear of that.
        const CLEAR: f64 = 1.0 + 1.0 / (1 << 21) as f64;
        let Some(structure) = &self.structure else { return false };
        let (points, k, mut least) = (&*self.geometry.points, out.capacity(), [f64::INFINITY; N]);
        structure.tree.search(points, query, &mut |leaf| {
            prefetch(&structure.numbers, leaf.start);
            prefetch(&structure.numbers, leaf.end);
            let mut keys = least;
            for_each_within(points, leaf, query, least[k - 1] * CLEAR, |site, square| {
                // The floor makes squares that have underflowed too close to call.
                let key =
                    f64::from_bits((square + 1e-290).to_bits() & !SITE_BITS | u64::from(site));
                keys = from_fn(|i| {
                    lesser(keys[i], if i == 0 { key } else { greater(keys[i - 1], key) })
                });
            });
            least = keys;
            least[k - 1] * CLEAR
        });
        let count = k.min(points.len());
        if !(0..count).all(|i| least[i] < HUGE / 2.0 && least[i] * CLEAR < least[i + 1]) {
            return false;
        }
        for key in &least[..count] {
            let site = (key.to_bits() & SITE_BITS) as u32;
            out.push(structure.numbers[site as usize]);
            repeats_of(&structure.repeats, site).all(|number| out.push(number));
        }
        true
    }

    #[inline(never)]
    fn list_sorted(&self, query: Point, mut out: Output<'_, u32>) -> usize {
        let (points, found) =
            (&self.geometry.points, &mut [Found::default(); MOST_SORTED][..out.capacity()]);
        let mut sorted = SortedNearest { points, query, found, count: 0, limit: f64::INFINITY };
        self.gather(query, &mut sorted);
        sorted.found[..sorted.count].iter().for_each(|found| _ = out.push(found.number));
        sorted.count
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
        let squares = widened(lesser(radius * radius, HUGE));
        let mut disc = Disc {
            points: &self.geometry.points,
            centre,
            radius,
            squares,
            list: Collector::new(out),
        };
        self.gather(centre, &mut disc);
        disc.list.count
    }

    /// Offers the sink every site that may be within its limit, and some others.
    #[inline(always)]
    fn gather(&self, query: Point, sink: &mut impl Sink) {
        let points = &*self.geometry.points;
        let (numbers, repeats) = match &self.structure {
            Some(structure) => (&*structure.numbers, &*structure.repeats),
            None => (&[][..], &[][..]),
        };
        let visit: &mut dyn FnMut(Range<usize>) -> f64 = &mut |leaf| {
            prefetch(numbers, leaf.start);
            prefetch(numbers, leaf.end);
            for_each_within(points, leaf, query, sink.limit(), |site, square| {
                // Equal sites come in rising order, so after one is refused the rest would be too.
                let number = numbers.get(site as usize).copied().unwrap_or(site);
                if square <= sink.limit() && sink.offer(Found { square, site, number }) {
                    repeats_of(repeats, site)
                        .all(|number| sink.offer(Found { square, site, number }));
                }
            });
            sink.limit()
        };
        match &self.structure {
            Some(structure) => structure.tree.search(points, query, visit),
            None => (0..points.len())
                .step_by(LEAF_SIZE)
                .for_each(|start| _ = visit(start..points.len().min(start + LEAF_SIZE))),
        }
    }
}

/// Passes on each site of a leaf whose rounded squared distance is within the limit, with that
/// square. They are all measured first, so that no branch depends on a single one.
#[inline(always)]
fn for_each_within(
    points: &[Point],
    leaf: Range<usize>,
    query: Point,
    limit: f64,
    mut take: impl FnMut(u32, f64),
) {
    debug_assert!(leaf.len() <= LEAF_SIZE);
    let (mut within, mut count) = ([(0, 0.0); LEAF_SIZE], 0);
    for (site, &point) in (leaf.start as u32..).zip(&points[leaf]) {
        hooks::step();
        let square = square(query, point);
        within[count % LEAF_SIZE] = (site, square);
        count += usize::from(square <= limit);
    }
    for &(site, square) in &within[..count] {
        take(site, square);
    }
}

/// The caller's indices for a site other than the lowest, in rising order.
#[inline(always)]
fn repeats_of(repeats: &[[u32; 2]], site: u32) -> impl Iterator<Item = u32> {
    let later = &repeats[repeats.partition_point(|repeat| repeat[0] < site)..];
    later.iter().take_while(move |repeat| repeat[0] == site).map(|repeat| repeat[1])
}

/// Squares are capped at this, so that those which overflow all count as too close to call.
const HUGE: f64 = 1e300;

#[inline(always)]
fn square(a: Point, b: Point) -> f64 {
    let (x, y) = (a.x - b.x, a.y - b.y);
    lesser(x * x + y * y, HUGE)
}

/// Rounded squares below the first bound are of truly shorter distances than the given one, and
/// those above the second of truly longer ones.
#[inline(always)]
fn widened(square: f64) -> [f64; 2] {
    let error = 8.0 * f64::EPSILON * square + UNDERFLOW_ERROR;
    [square - error, if square < HUGE / 2.0 { square + error } else { f64::INFINITY }]
}

/// A site that a search has come to.
#[derive(Clone, Copy, Default)]
struct Found {
    square: f64,
    /// Its place among the handle's points.
    site: u32,
    /// The caller's index.
    number: u32,
}

trait Sink {
    /// No site of a greater rounded squared distance is wanted.
    fn limit(&self) -> f64;

    /// Takes the site if it is wanted, and says whether it was.
    fn offer(&mut self, found: Found) -> bool;
}

/// Orders sites by their exact distance from a query, and then by number.
#[derive(Clone, Copy)]
struct Rank {
    query: Point,
    point: Point,
    number: u32,
}

impl Ord for Rank {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        nearer(self.query, other.point, self.point).cmp(&0).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank {}

/// The best sites so far, in order.
struct SortedNearest<'a> {
    points: &'a [Point],
    query: Point,
    /// Has k places, of which `count` are taken.
    found: &'a mut [Found],
    count: usize,
    limit: f64,
}

impl Sink for SortedNearest<'_> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.limit
    }

    #[inline(always)]
    fn offer(&mut self, new: Found) -> bool {
        let rank = |found: Found| Rank {
            query: self.query,
            point: self.points[found.site as usize],
            number: found.number,
        };
        // An insertion sort: worse sites move up one place, and the k-th drops out.
        let (found, [low, high], mut place) = (&mut *self.found, widened(new.square), self.count);
        if place > SHORT {
            // Those that are clearly worse move together. The squares are in order but for rounding,
            // so every site after one that is clearly worse is truly worse too.
            place = bisect(0..place, |old| found[old].square <= high);
            let end = self.count.min(found.len() - 1);
            if place < end {
                found.copy_within(place..end, place + 1);
            }
        }
        while let Some(&old) = found.get(place.wrapping_sub(1))
            && (old.square > high || (old.square >= low && rank(new) < rank(old)))
        {
            if let Some(slot) = found.get_mut(place) {
                *slot = old;
            }
            place -= 1;
        }
        let Some(slot) = found.get_mut(place) else { return false };
        *slot = new;
        self.count = found.len().min(self.count + 1);
        if self.count == found.len() {
            self.limit = widened(found[self.count - 1].square)[1];
        }
        true
    }
}

/// The best sites so far, as a heap in the caller's array.
struct HeapedNearest<'a, F> {
    list: Shortlist<'a, u32, F>,
    key: F,
    limit: f64,
}

impl<F: Fn(&u32) -> Rank> Sink for HeapedNearest<'_, F> {
    fn limit(&self) -> f64 {
        self.limit
    }

    fn offer(&mut self, Found { number, .. }: Found) -> bool {
        let was_last = self.list.last_if_full();
        self.list.offer(number);
        let Some(last) = self.list.last_if_full() else { return true };
        let Rank { query, point, .. } = (self.key)(&last);
        self.limit = widened(square(query, point))[1];
        was_last != Some(last)
    }
}

struct Disc<'a> {
    points: &'a [Point],
    centre: Point,
    radius: f64,
    /// The bounds on the square of the radius.
    squares: [f64; 2],
    list: Collector<'a, u32>,
}

impl Sink for Disc<'_> {
    #[inline(always)]
    fn limit(&self) -> f64 {
        self.squares[1]
    }

    #[inline(always)]
    fn offer(&mut self, found: Found) -> bool {
        let is_inside = found.square < self.squares[0]
            || self.radius == f64::INFINITY
            || is_in_disc(self.centre, self.radius, self.points[found.site as usize]);
        if is_inside {
            self.list.push(found.number);
        }
        is_inside
    }
}
