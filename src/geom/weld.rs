//! Puts numbered points in lexicographic order, and merges those that are equal.

use super::Point;
use crate::base::{Buf, NoRoom, Sort, ordered_bits, radix_sort};

/// The points of the given `numbers` in order of x, then of y, then of number.
pub(crate) fn sort_points(
    points: &[Point],
    numbers: impl IntoIterator<Item = u32>,
) -> Result<Buf<(Point, u32)>, NoRoom> {
    let keyed = |number: u32| (ordered_bits(points[number as usize].x), number);
    let mut keys = Buf::collect(numbers.into_iter().map(keyed))?;
    sort_keyed(points, &mut keys)
}

fn sort_keyed(points: &[Point], keys: &mut [(u64, u32)]) -> Result<Buf<(Point, u32)>, NoRoom> {
    // Sort by x, and then each run of equal x by y and number.
    radix_sort(keys)?;
    for column in keys.chunk_by_mut(|a, b| a.0 == b.0).filter(|column| column.len() > 1) {
        column.iter_mut().for_each(|key| key.0 = ordered_bits(points[key.1 as usize].y));
        column.quicksort();
    }
    Buf::collect(keys.iter().map(|&(_, number)| (points[number as usize], number)))
}

/// The distinct points in lexicographic order, each with the lowest of its numbers.
pub(crate) fn weld(points: &[Point]) -> Result<Buf<(Point, u32)>, NoRoom> {
    let mut sorted = sort_points(points, 0..points.len() as u32)?;
    sorted.dedup_by(|later, kept| later.0 == kept.0);
    Ok(sorted)
}
