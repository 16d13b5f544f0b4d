//! Lists of any length in a caller's buffer: they keep what fits, and count everything.

use super::Output;

/// Keeps the items that come first.
pub(crate) struct Collector<'a, T> {
    out: Output<'a, T>,
    pub count: usize,
}

impl<'a, T: Copy> Collector<'a, T> {
    pub fn new(out: Output<'a, T>) -> Self {
        Self { out, count: 0 }
    }

    /// Writes all the items that fit, and gives their number.
    pub fn list(out: Output<'a, T>, items: impl IntoIterator<Item = T>) -> usize {
        let mut collector = Self::new(out);
        items.into_iter().for_each(|item| collector.push(item));
        collector.count
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.out.push(item);
        self.count += 1;
    }

    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        self.out.extend(items);
        self.count += items.len();
    }
}

/// Keeps the items of least key, in a heap with the greatest on top.
pub(crate) struct Shortlist<'a, T, F> {
    out: Output<'a, T>,
    count: usize,
    key: F,
}

impl<'a, T: Copy, K: Ord, F: Fn(&T) -> K> Shortlist<'a, T, F> {
    pub fn new(out: Output<'a, T>, key: F) -> Self {
        Self { out, count: 0, key }
    }

    pub fn offer(&mut self, item: T) {
        let mut place = self.count;
        self.count += 1;
        // With room left, the item rises from the bottom. Otherwise it may displace the greatest.
        if self.out.push(item) {
            while place > 0 && (self.key)(&self.out[(place - 1) / 2]) < (self.key)(&item) {
                self.out[place] = self.out[(place - 1) / 2];
                place = (place - 1) / 2;
            }
            self.out[place] = item;
        } else if self.out.first().is_some_and(|top| (self.key)(&item) < (self.key)(top)) {
            self.replace_top(item, self.out.len());
        }
    }

    /// The item of greatest key among those kept, once there is no room for more.
    pub fn last_if_full(&self) -> Option<T> {
        self.out.first().copied().filter(|_| self.out.len() == self.out.capacity())
    }

    /// Sorts what was kept, and gives the number offered. A heap sort needs no stack.
    pub fn finish(mut self) -> usize {
        for last in (1..self.out.len()).rev() {
            let displaced = self.out[last];
            self.out[last] = self.out[0];
            self.replace_top(displaced, last);
        }
        self.count
    }

    fn replace_top(&mut self, item: T, len: usize) {
        // The item sinks past its greater child for as long as that child is greater than it.
        let mut place = 0;
        while let Some(child) =
            (2 * place + 1..len.min(2 * place + 3)).max_by_key(|&i| (self.key)(&self.out[i]))
            && (self.key)(&self.out[child]) > (self.key)(&item)
        {
            self.out[place] = self.out[child];
            place = child;
        }
        self.out[place] = item;
    }
}

#[cfg(test)]
mod tests {
    use super::Shortlist;

    #[test]
    fn keeps_the_least_in_order_at_every_capacity() {
        let mut items: Vec<u32> = (0..40).collect();
        for capacity in 0..45 {
            fastrand::Rng::with_seed(capacity as u64).shuffle(&mut items);
            let mut out = vec![99; capacity];
            let mut list = Shortlist::new(out[..].as_mut().into(), |&item| item);
            items.iter().for_each(|&item| list.offer(item));
            assert_eq!(list.finish(), 40);
            assert!(out.into_iter().eq((0..40).chain([99; 5]).take(capacity)));
        }
    }
}
