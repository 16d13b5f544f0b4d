//! The plain form of a batch query.

/// Answers the queries one by one. Panics if the two slices differ in length.
#[inline]
pub(crate) fn answer_each<Q: Copy, R>(queries: &[Q], out: &mut [R], answer: impl Fn(Q) -> R) {
    assert_eq!(queries.len(), out.len(), "a batch needs one result for each query");
    for (&query, result) in queries.iter().zip(out) {
        *result = answer(query);
    }
}
