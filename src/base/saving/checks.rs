//! The checks that many structures make on arrays from saved bytes. The simple ones do not stop early,
//! so that the compiler can vectorise them.

/// Whether every number is a position in an array of `len` items.
pub(crate) fn all_below(numbers: &[u32], len: usize) -> bool {
    let Ok(len) = u32::try_from(len) else { return true };
    numbers.iter().fold(true, |all, &number| all & (number < len))
}

/// Whether the numbers run from 0 to `len` without falling, and so cut `len` items into runs.
pub(crate) fn is_partition(starts: &[u32], len: usize) -> bool {
    starts.first() == Some(&0)
        && starts.last().map(|&end| end as usize) == Some(len)
        && starts.iter().zip(&starts[1..]).fold(true, |all, (start, end)| all & (start <= end))
}

/// Whether each number below `len` is there exactly once.
pub(crate) fn is_permutation(numbers: &[u32], len: usize) -> bool {
    if numbers.len() != len || !all_below(numbers, len) {
        return false;
    }
    // One bit marks each number seen. The bits are a window on the stack that moves along, so that
    // the check needs no memory that could run out.
    let mut seen = [0_u64; 4096];
    (0..len).step_by(64 * seen.len()).all(|first| {
        seen.fill(0);
        numbers.iter().all(|&number| {
            let place = (number as usize).wrapping_sub(first);
            seen.get_mut(place / 64).is_none_or(|word| {
                *word ^= 1 << (place % 64);
                *word >> (place % 64) & 1 == 1
            })
        })
    })
}
