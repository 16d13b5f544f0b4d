//! Sorting and selecting without allocation, in a few hundred bytes of code for each use.
//!
//! The standard library's versions cost several kilobytes for each comparison function, and the
//! order in which they leave equal items may change with the platform and the compiler. Saved
//! handles must have the same bytes everywhere.
//!
//! This is introsort (Musser, 1997) with a branch-free Lomuto partition, and with the treatment of
//! equal items from pattern-defeating quicksort (Peters, 2021).

use std::cmp::Ordering;
use std::ops::Range;

use super::{Buf, NoRoom};

/// Runs up to this long go to insertion sort.
const SHORT: usize = 14;

/// Unstable sorts, O(n log n) at worst and O(n) on sorted input.
pub(crate) trait Sort<T: Copy> {
    fn quicksort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Puts the item of that rank in its place, with none greater before it and none less after it,
    /// and returns it. O(n) in expectation.
    fn select_by(&mut self, rank: usize, compare: impl FnMut(&T, &T) -> Ordering) -> T;

    #[inline]
    fn quicksort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.quicksort_by(|a, b| key(a).cmp(&key(b)));
    }

    #[inline]
    fn quicksort(&mut self)
    where
        T: Ord,
    {
        self.quicksort_by(T::cmp);
    }
}

impl<T: Copy> Sort<T> for [T] {
    #[inline]
    fn quicksort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let len = self.len();
        sort(&mut Compared { items: self, compare }, len);
    }

    #[inline]
    fn select_by(&mut self, rank: usize, compare: impl FnMut(&T, &T) -> Ordering) -> T {
        let len = self.len();
        introsort(&mut Compared { items: self, compare }, 0..len, Some(rank), depth_limit(len));
        self[rank]
    }
}

/// The steps that depend on the items' type and order. They include the two inner loops, so that the
/// comparison is inlined where it matters. All the rest of the sort is compiled only once.
trait Sortable {
    fn is_less(&mut self, a: usize, b: usize) -> bool;

    fn swap(&mut self, a: usize, b: usize);

    /// Moves the items that are less than the run's first to just after it, and counts them.
    fn partition(&mut self, run: Range<usize>) -> usize;

    fn insertion_sort(&mut self, run: Range<usize>);
}

struct Compared<'a, T, F> {
    items: &'a mut [T],
    compare: F,
}

impl<T: Copy, F: FnMut(&T, &T) -> Ordering> Sortable for Compared<'_, T, F> {
    fn is_less(&mut self, a: usize, b: usize) -> bool {
        self.items.get(a).zip(self.items.get(b)).is_some_and(|(a, b)| (self.compare)(a, b).is_lt())
    }

    fn swap(&mut self, a: usize, b: usize) {
        if let Ok([a, b]) = self.items.get_disjoint_mut([a, b]) {
            std::mem::swap(a, b);
        }
    }

    fn partition(&mut self, run: Range<usize>) -> usize {
        let Some(&mut [pivot, ref mut rest @ ..]) = self.items.get_mut(run) else { return 0 };
        // Every item is swapped, so that no branch depends on a comparison.
        let mut count = 0;
        for index in 0..rest.len() {
            let is_less = (self.compare)(&rest[index], &pivot).is_lt();
            rest.swap(index, count);
            count += usize::from(is_less);
        }
        count
    }

    fn insertion_sort(&mut self, run: Range<usize>) {
        let run = self.items.get_mut(run).unwrap_or_default();
        insertion_sort(run, &mut |a, b| (self.compare)(a, b).is_lt());
    }
}

#[inline(never)]
fn sort(items: &mut dyn Sortable, len: usize) {
    // Input that is in order already costs one pass.
    if len <= SHORT || (1..len).any(|index| items.is_less(index, index - 1)) {
        introsort(items, 0..len, None, depth_limit(len));
    }
}

fn depth_limit(len: usize) -> u32 {
    2 * (len | 1).ilog2()
}

/// Sorts the run, or with a `rank`, only as far as is needed to place the item of that rank. The item
/// just before the run, if there is one, is an earlier pivot and no greater than any in the run.
#[inline(never)]
fn introsort(items: &mut dyn Sortable, mut run: Range<usize>, rank: Option<usize>, mut depth: u32) {
    while run.len() > SHORT {
        // Too many lopsided splits: heap sort keeps the worst case at n log n.
        let Some(deeper) = depth.checked_sub(1) else { return heap_sort(items, run) };
        depth = deeper;
        let (first, pivot) = (run.start, choose_pivot(items, &run));
        items.swap(first, pivot);
        // A pivot that equals the earlier one is the least item, so set aside all that equal it.
        let is_least = first > 0 && !items.is_less(first - 1, first);
        let split = first
            + if is_least { gather_equals(items, &run) } else { items.partition(run.clone()) };
        items.swap(first, split);
        // Selection goes on in one part. Sorting recurses into the first and loops on the second.
        match rank {
            Some(wanted) if wanted == split || (is_least && wanted < split) => return,
            Some(wanted) if wanted < split => {
                run.end = split;
                continue;
            }
            None if !is_least => introsort(items, first..split, None, depth),
            _ => {}
        }
        run.start = split + 1;
    }
    items.insertion_sort(run);
}

/// The median of three items, or for a long run, of three such medians.
fn choose_pivot(items: &mut dyn Sortable, run: &Range<usize>) -> usize {
    let ninth = run.len() / 9;
    let mut samples = [1, 4, 7].map(|ninths| run.start + ninths * ninth);
    if run.len() > 64 {
        for sample in &mut samples {
            *sample = median(items, [*sample - ninth, *sample, *sample + ninth]);
        }
    }
    median(items, samples)
}

#[inline(never)]
fn median(items: &mut dyn Sortable, [a, b, c]: [usize; 3]) -> usize {
    let (low, high) = if items.is_less(b, a) { (b, a) } else { (a, b) };
    if items.is_less(c, low) {
        low
    } else if items.is_less(high, c) {
        high
    } else {
        c
    }
}

/// Moves the items that equal the run's first, which is its least, to just after it, and counts them.
fn gather_equals(items: &mut dyn Sortable, run: &Range<usize>) -> usize {
    let mut count = 0;
    for index in run.start + 1..run.end {
        let is_equal = !items.is_less(run.start, index);
        items.swap(index, run.start + 1 + count);
        count += usize::from(is_equal);
    }
    count
}

#[inline(always)]
fn insertion_sort<T: Copy>(items: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    for index in 1..items.len() {
        let (item, mut place) = (items[index], index);
        while place > 0 && is_less(&item, &items[place - 1]) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}

#[cold]
fn heap_sort(items: &mut dyn Sortable, run: Range<usize>) {
    let (base, len) = (run.start, run.len());
    // The first len / 2 steps build the heap, and each later one moves its top to the end.
    for step in (0..len + len / 2).rev() {
        let (mut parent, end) = if step >= len { (step - len, len) } else { (0, step) };
        if step < len {
            items.swap(base, base + step);
        }
        // Sift the parent down past its greater child until the heap is in order again.
        while 2 * parent + 1 < end {
            let mut child = 2 * parent + 1;
            child += usize::from(child + 1 < end && items.is_less(base + child, base + child + 1));
            if !items.is_less(base + parent, base + child) {
                break;
            }
            items.swap(base + parent, base + child);
            parent = child;
        }
    }
}

/// A number that sorts as a finite double does, with -0 equal to 0.
#[inline]
pub(crate) fn ordered_bits(value: f64) -> u64 {
    let bits = value.to_bits();
    let magnitude = bits & (u64::MAX >> 1);
    if magnitude == bits { (1 << 63) + magnitude } else { (1 << 63) - magnitude }
}

/// A stable sort of (key, number) pairs by key, by most significant digit first. It is several times
/// as fast as comparing on long arrays, and takes O(n) time and scratch memory.
pub(crate) fn radix_sort(pairs: &mut [(u64, u32)]) -> Result<(), NoRoom> {
    let mut scratch = Buf::from_slice(if pairs.len() > 2 * SHORT { pairs } else { &[] })?;
    sort_by_top_digit(pairs, &mut scratch, &mut Buf::new())
}

/// `ends` is a stack of the buckets' ends at every level of the recursion. Each level uses up at
/// least four bits of the keys, so there are at most 16.
fn sort_by_top_digit(
    pairs: &mut [(u64, u32)],
    scratch: &mut [(u64, u32)],
    ends: &mut Buf<u32>,
) -> Result<(), NoRoom> {
    let by_key = &mut |a: &(u64, u32), b: &(u64, u32)| a.0 < b.0;
    if pairs.len() <= 2 * SHORT {
        insertion_sort(pairs, by_key);
        return Ok(());
    }
    let (least, most) = pairs
        .iter()
        .fold((u64::MAX, 0), |(least, most), pair| (pair.0.min(least), pair.0.max(most)));
    if least == most {
        return Ok(());
    }
    // The digit is the top bits of the range that the keys really cover.
    let shift = ((most - least).ilog2() + 1).saturating_sub(pairs.len().ilog2().min(11));
    let digit = |key: u64| ((key - least) >> shift) as usize;
    // Count each digit, turn the counts into starts, and copy the pairs to their buckets in order.
    let first = ends.len();
    ends.resize(first + digit(most) + 1, 0)?;
    let cursors = &mut ends[first..];
    pairs.iter().for_each(|pair| cursors[digit(pair.0)] += 1);
    cursors.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    for &pair in &*pairs {
        let cursor = &mut cursors[digit(pair.0)];
        scratch[*cursor as usize] = pair;
        *cursor += 1;
    }
    pairs.copy_from_slice(&scratch[..pairs.len()]);
    // Long buckets are split further, and one pass of insertion then finishes all the short ones.
    let mut start = 0;
    for bucket in first..ends.len() {
        let end = ends[bucket] as usize;
        if end - start > 2 * SHORT {
            sort_by_top_digit(&mut pairs[start..end], scratch, ends)?;
        }
        start = end;
    }
    ends.truncate(first);
    insertion_sort(pairs, by_key);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inputs() -> impl Iterator<Item = Vec<u64>> {
        [0, 1, 2, 14, 15, 29, 65, 1000, 20_000].into_iter().flat_map(|len: u64| {
            let mut rng = fastrand::Rng::with_seed(len);
            let mut random = |make: fn(u64) -> u64| (0..len).map(|_| make(rng.u64(..))).collect();
            [
                random(|bits| bits),
                random(|bits| bits % 3),
                random(|bits| bits >> (bits % 64)),
                (0..len).rev().collect(),
                (0..len).map(|i| i.min(len - i)).collect(),
            ]
        })
    }

    #[test]
    fn agrees_with_the_standard_sort_in_n_log_n_comparisons() {
        for input in inputs() {
            let [mut expected, mut sorted, mut heaped] = [(); 3].map(|()| input.clone());
            let mut comparisons = 0;
            expected.sort();
            sorted.quicksort_by(|a, b| (comparisons += 1, a.cmp(b)).1);
            heap_sort(&mut Compared { items: &mut heaped, compare: u64::cmp }, 0..input.len());
            assert!(sorted == expected && heaped == expected);
            assert!(comparisons <= 3 * input.len() * (input.len() + 2).ilog2() as usize);
            for rank in (0..input.len()).step_by(input.len() / 7 + 1) {
                let mut items = input.clone();
                assert_eq!(items.select_by(rank, u64::cmp), expected[rank]);
                assert!(items[..rank].iter().all(|&item| item <= expected[rank]));
                assert!(items[rank..].iter().all(|&item| item >= expected[rank]));
            }
        }
    }

    #[test]
    fn the_radix_sort_is_stable() {
        for input in inputs() {
            let mut pairs: Vec<_> = input.into_iter().zip(0..).collect();
            let mut expected = pairs.clone();
            expected.sort();
            radix_sort(&mut pairs).unwrap();
            assert!(pairs == expected);
        }
    }

    #[test]
    fn bits_sort_as_doubles_do() {
        let values = [f64::MIN, -1.0, -5e-324, -0.0, 0.0, 5e-324, 2.0, f64::MAX];
        for pair in values.windows(2) {
            let order = ordered_bits(pair[0]).cmp(&ordered_bits(pair[1]));
            assert_eq!(Some(order), pair[0].partial_cmp(&pair[1]));
        }
    }
}
