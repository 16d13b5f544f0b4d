//! The two loops that many queries share.

/// Answers the queries one by one. Panics if the two slices differ in length.
#[inline]
pub(crate) fn answer_each<Q: Copy, R>(queries: &[Q], out: &mut [R], answer: impl Fn(Q) -> R) {
    assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
    for (&query, result) in queries.iter().zip(out) {
        *result = answer(query);
    }
}

/// The first number in the range that is not `is_before`, which must hold for a prefix of it.
#[inline]
pub(crate) fn bisect(
    range: std::ops::Range<usize>,
    mut is_before: impl FnMut(usize) -> bool,
) -> usize {
    let (mut low, mut high) = (range.start, range.end);
    while low < high {
        super::hooks::step();
        let middle = low.midpoint(high);
        (low, high) = if is_before(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

/// The steps of [`bisect`] among `count` numbers.
pub(crate) fn search_levels(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}
