//! Sorting and selecting without allocation, in a few hundred bytes of code for each use.
//!
//! The standard library's versions cost several kilobytes for each comparison function, and the
//! order in which they leave equal items may change with the platform and the compiler. Saved
//! handles must have the same bytes everywhere.
//!
//! This is introsort (Musser, 1997) with a branch-free Lomuto partition, and with the treatment of
//! equal items from pattern-defeating quicksort (Peters, 2021).

use std::cmp::Ordering;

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
    fn quicksort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let is_less = &mut |a: &T, b: &T| compare(a, b).is_lt();
        if self.len() <= SHORT || self.windows(2).any(|pair| is_less(&pair[1], &pair[0])) {
            introsort(self, None, None, depth_limit(self.len()), is_less);
        }
    }

    #[inline]
    fn select_by(&mut self, rank: usize, mut compare: impl FnMut(&T, &T) -> Ordering) -> T {
        let is_less = &mut |a: &T, b: &T| compare(a, b).is_lt();
        introsort(self, Some(rank), None, depth_limit(self.len()), is_less);
        self[rank]
    }
}

fn depth_limit(len: usize) -> u32 {
    2 * (len | 1).ilog2()
}

/// Sorts the items, or with a `rank`, only as far as is needed to place that one. `floor` is an
/// earlier pivot that is no greater than any of them.
fn introsort<T: Copy>(
    mut items: &mut [T],
    mut rank: Option<usize>,
    mut floor: Option<T>,
    mut depth: u32,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    while items.len() > SHORT {
        // Too many lopsided splits: heap sort keeps the worst case at n log n.
        let Some(deeper) = depth.checked_sub(1) else { return heap_sort(items, is_less) };
        depth = deeper;
        items.swap(0, choose_pivot(items, is_less));
        let pivot = items[0];
        // A pivot that equals the floor is the least item, so set aside all that equal it.
        let is_least = floor.is_some_and(|floor| !is_less(&floor, &pivot));
        let split = match is_least {
            true => partition(&mut items[1..], |item| !is_less(&pivot, item)),
            false => partition(&mut items[1..], |item| is_less(item, &pivot)),
        };
        items.swap(0, split);
        let (before, after) = items.split_at_mut(split);
        match rank {
            Some(wanted) if wanted == split || (is_least && wanted < split) => return,
            Some(wanted) if wanted < split => {
                items = before;
                continue;
            }
            Some(wanted) => rank = Some(wanted - split - 1),
            None if is_least => {}
            None => introsort(before, None, floor, depth, is_less),
        }
        (items, floor) = (&mut after[1..], Some(pivot));
    }
    insertion_sort(items, is_less);
}

/// The median of three items, or for a long run, of three such medians.
fn choose_pivot<T>(items: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let mut median = |[a, b, c]: [usize; 3]| {
        let (low, high) = if is_less(&items[b], &items[a]) { (b, a) } else { (a, b) };
        if is_less(&items[c], &items[low]) {
            low
        } else if is_less(&items[high], &items[c]) {
            high
        } else {
            c
        }
    };
    let ninth = items.len() / 9;
    let mut samples = [ninth, 4 * ninth, 7 * ninth];
    if items.len() > 64 {
        for sample in &mut samples {
            *sample = median([*sample - ninth, *sample, *sample + ninth]);
        }
    }
    median(samples)
}

/// Moves the items that go first to the front, and counts them. Every item is swapped, so that no
/// branch depends on a comparison.
#[inline(always)]
fn partition<T: Copy>(items: &mut [T], mut goes_first: impl FnMut(&T) -> bool) -> usize {
    let mut count = 0;
    for index in 0..items.len() {
        let is_first = goes_first(&items[index]);
        items.swap(index, count);
        count += usize::from(is_first);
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

/// Hardly ever runs, so all comparisons of one item type share a copy.
#[cold]
#[inline(never)]
fn heap_sort<T>(items: &mut [T], is_less: &mut dyn FnMut(&T, &T) -> bool) {
    let len = items.len();
    // The first len / 2 steps build the heap, and each later one moves its top to the end.
    for step in (0..len + len / 2).rev() {
        let (mut parent, end) = if step >= len { (step - len, len) } else { (0, step) };
        if step < len {
            items.swap(0, step);
        }
        while 2 * parent + 1 < end {
            let mut child = 2 * parent + 1;
            child += usize::from(child + 1 < end && is_less(&items[child], &items[child + 1]));
            if !is_less(&items[parent], &items[child]) {
                break;
            }
            items.swap(parent, child);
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
            heap_sort(&mut heaped, &mut |a, b| a < b);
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
