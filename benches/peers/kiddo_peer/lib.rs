//! kiddo's immutable k-d tree, which its author recommends for points known in advance, on one
//! thread. Each query function loops over an array, so that kiddo is inlined into the loop.

use std::num::NonZero;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use kiddo::{ImmutableKdTree, SquaredEuclidean};

type Tree = ImmutableKdTree<f64, 2>;
type Metric = SquaredEuclidean<f64>;
type Point = [f64; 2];

/// # Safety
/// There must be `count` points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kiddo_create(points: *const Point, count: usize) -> Box<Tree> {
    // SAFETY: the caller's promise.
    Box::new(Tree::new_from_slice(unsafe { from_raw_parts(points, count) }).unwrap())
}

#[unsafe(no_mangle)]
pub extern "C" fn kiddo_free(_: Box<Tree>) {}

/// # Safety
/// There must be `count` queries, and room for as many answers.
unsafe fn each(
    queries: *const Point,
    count: usize,
    out: *mut u32,
    mut ask: impl FnMut(&Point) -> u32,
) {
    // SAFETY: the caller's promise.
    let (queries, out) =
        unsafe { (from_raw_parts(queries, count), from_raw_parts_mut(out, count)) };
    queries.iter().zip(out).for_each(|(query, answer)| *answer = ask(query));
}

/// Writes the nearest point's index.
///
/// # Safety
/// As for `each`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kiddo_nearest(
    tree: &Tree,
    queries: *const Point,
    count: usize,
    out: *mut u32,
) {
    let ask = |query: &Point| tree.query(query).nearest_one::<Metric>().execute().item;
    // SAFETY: the caller's promise.
    unsafe { each(queries, count, out, ask) }
}

/// Finds the `k` nearest in order, and writes the index of the last.
///
/// # Safety
/// As for `each`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kiddo_k_nearest(
    tree: &Tree,
    queries: *const Point,
    count: usize,
    k: NonZero<usize>,
    out: *mut u32,
) {
    let mut scratch = tree.create_scratch::<Metric>();
    let ask = |query: &Point| {
        tree.query(query).nearest_n::<Metric>(k).with_scratch(&mut scratch).execute()[k.get() - 1]
            .item
    };
    // SAFETY: the caller's promise.
    unsafe { each(queries, count, out, ask) }
}

/// Lists the points within the radius in no order, and writes how many there are.
///
/// # Safety
/// As for `each`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kiddo_in_disc(
    tree: &Tree,
    queries: *const Point,
    count: usize,
    radius: f64,
    out: *mut u32,
) {
    let mut found = Vec::new();
    let ask = |query: &Point| {
        found.clear();
        tree.query(query)
            .within::<Metric>(radius * radius)
            .unsorted()
            .visit(|hit| found.push(hit.item));
        std::hint::black_box(&found).len() as u32
    };
    // SAFETY: the caller's promise.
    unsafe { each(queries, count, out, ask) }
}
