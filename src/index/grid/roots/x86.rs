//! Reads root cells with AVX2, eight queries at a time, or with AVX-512, sixteen at a time.
//!
//! Both round as `Lattice::snap` does, and then shift each coordinate so that its low 32 bits hold
//! its root's column or row above its place in that cell.

use std::arch::x86_64::*;

use super::super::Grid;
use super::super::lattice::{Lattice, ROOT_SHIFT, ROUNDER};
use super::{BLOCK, Locals, Open, Progress};
use crate::base::cpu::{Kernels, prefetch};
use crate::geom::Point;

/// Gives how many queries it did, and how many of them are open. Nothing if there is no kernel.
#[inline]
pub(super) fn read_roots(
    progress: &mut Progress,
    grid: &Grid,
    queries: &[Point],
    locals: &mut Locals,
) -> Option<(usize, usize)> {
    // The gathers rely on the second of these, even if trusted bytes were not as promised.
    assert!(queries.len() <= BLOCK && grid.lattice.root_count() == grid.roots.len().checked_sub(1));
    // SAFETY: `Kernels::choose` gives each only on a processor with its features.
    unsafe {
        match grid.kernels {
            Kernels::Avx512 => Some((queries.len(), with_avx512(progress, grid, queries, locals))),
            Kernels::Avx2 => {
                Some((queries.len() / 8 * 8, with_avx2(progress, grid, queries, locals)))
            }
            Kernels::Portable => None,
        }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2(
    progress: &mut Progress,
    grid: &Grid,
    queries: &[Point],
    locals: &mut Locals,
) -> usize {
    let (lattice, roots) = (grid.lattice, &grid.roots[..]);
    let eights = queries.as_chunks::<8>().0;
    let (cells, locals) = (progress.cells.as_chunks_mut::<8>().0, locals.as_chunks_mut::<8>().0);
    // Step 1: find each query's root index, and its place in that cell.
    for ((eight, cells), locals) in eights.iter().zip(&mut *cells).zip(locals) {
        // The hardware's own prefetch stalls during the other stages.
        prefetch(eight, BLOCK);
        prefetch(eight, BLOCK + 4);
        // SAFETY: the queries are 16 doubles, each result is 32 bytes, and any bits make a `Local`.
        unsafe {
            let pair = |index: usize| _mm256_loadu_pd(eight.as_ptr().add(2 * index).cast());
            let (indices, places) = place_eight(&lattice, [pair(0), pair(1), pair(2), pair(3)]);
            _mm256_storeu_si256(cells.as_mut_ptr().cast(), indices);
            _mm256_storeu_si256(locals.as_mut_ptr().cast(), places);
        }
    }
    // Step 2: read the cells. Plain loads are quicker than this instruction set's gather.
    for cells in &mut cells[..eights.len()] {
        cells.iter_mut().for_each(|cell| *cell = roots[*cell as usize].0);
    }
    // Step 3: list the queries whose cells are not answers, from a mask of 64 at a time.
    let mut count = 0;
    for (first, group) in (0..).step_by(64).zip(cells[..eights.len()].chunks(8)) {
        let mut bits = 0;
        for (index, eight) in group.iter().enumerate() {
            // SAFETY: the cells are 32 readable bytes.
            let eight = unsafe { _mm256_loadu_si256(eight.as_ptr().cast()) };
            let is_open = _mm256_cmpgt_epi32(_mm256_set1_epi32(-1), eight);
            bits |= (_mm256_movemask_ps(_mm256_castsi256_ps(is_open)) as u64) << (8 * index);
        }
        while bits != 0 {
            progress.open[count % BLOCK] =
                Open::new(first + bits.trailing_zeros() as usize, ROOT_SHIFT);
            (bits, count) = (bits & (bits - 1), count + 1);
        }
    }
    count
}

/// The roots and the locals of eight points, with the index after the last root for one outside.
#[target_feature(enable = "avx2")]
#[inline]
fn place_eight(lattice: &Lattice, pairs: [__m256d; 4]) -> (__m256i, __m256i) {
    let twice = |point: Point| _mm256_setr_pd(point.x, point.y, point.x, point.y);
    // Clamping sends NaN and all else outside to a cell of 2^15 or more.
    let fixed = |pair| {
        let scaled =
            _mm256_mul_pd(_mm256_sub_pd(pair, twice(lattice.origin)), twice(lattice.scale));
        let rounded = _mm256_add_pd(scaled, _mm256_set1_pd(ROUNDER));
        let capped = _mm256_min_pd(rounded, _mm256_set1_pd(1.5 * ROUNDER));
        let clamped = _mm256_max_pd(capped, _mm256_set1_pd(ROUNDER - 1.0));
        _mm256_castsi256_ps(_mm256_srli_epi64::<{ ROOT_SHIFT as i32 - 16 }>(_mm256_castpd_si256(
            clamped,
        )))
    };
    // Each coordinate is now a column or a row above a place. Sort those into two vectors.
    let places_then_cells = _mm256_broadcastsi128_si256(_mm_setr_epi8(
        0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15,
    ));
    let four = |first, second| {
        let packed = _mm256_shuffle_ps::<0b10_00_10_00>(fixed(first), fixed(second));
        _mm256_shuffle_epi8(_mm256_castps_si256(packed), places_then_cells)
    };
    let (low, high) = (four(pairs[0], pairs[1]), four(pairs[2], pairs[3]));
    let in_order =
        |mixed| _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    let (places, cells) =
        (in_order(_mm256_unpacklo_epi64(low, high)), in_order(_mm256_unpackhi_epi64(low, high)));

    // A column and a row share 32 bits, so one multiply-add gives the index.
    let (columns, rows) = (lattice.columns as i32, lattice.rows as i32);
    let last = _mm256_set1_epi32((rows - 1) << 16 | (columns - 1));
    let is_inside = _mm256_cmpeq_epi32(_mm256_min_epu16(cells, last), cells);
    let index = _mm256_madd_epi16(cells, _mm256_set1_epi32(columns << 16 | 1));
    let roots = _mm256_blendv_epi8(_mm256_set1_epi32(columns * rows), index, is_inside);
    (roots, _mm256_xor_si256(places, _mm256_set1_epi16(i16::MIN)))
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
fn with_avx512(
    progress: &mut Progress,
    grid: &Grid,
    queries: &[Point],
    locals: &mut Locals,
) -> usize {
    let Lattice { origin, scale, columns, rows } = grid.lattice;
    let repeated = |point: Point| _mm512_broadcast_f64x2(_mm_setr_pd(point.x, point.y));
    let (origin, scale, rounder) = (repeated(origin), repeated(scale), _mm512_set1_pd(ROUNDER));
    let last = _mm512_set1_epi32(((rows - 1) << 16 | (columns - 1)) as i32);
    let steps = _mm512_set1_epi32((columns << 16 | 1) as i32);
    let counting = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    // Picks the lowest 16 bits of the 16 coordinates in two vectors, and then the next 16 of each.
    const PICKED: [u16; 32] = {
        let (mut words, mut index) = ([0; 32], 0);
        while index < 32 {
            words[index] = (index % 16 * 4 + index / 16) as u16;
            index += 1;
        }
        words
    };
    // SAFETY: the array is 64 readable bytes.
    let picked = unsafe { _mm512_loadu_si512(PICKED.as_ptr().cast()) };
    let mut count = 0;
    for first in (0..queries.len()).step_by(16) {
        // Step 1: snap the points, four to a vector. Those past the end stand at the origin.
        let len = (queries.len() - first).min(16);
        let (used, doubles) = (((1_u32 << len) - 1) as u16, ((1_u64 << (2 * len)) - 1) as u32);
        let four = |index: usize| {
            let at = first + 4 * index;
            prefetch(queries, at + BLOCK);
            let (address, mask) =
                (queries.as_ptr().wrapping_add(at), (doubles >> (8 * index)) as u8);
            // SAFETY: the mask leaves out all that lies past the queries.
            let points = unsafe { _mm512_mask_loadu_pd(origin, mask, address.cast()) };
            let rounded =
                _mm512_add_pd(_mm512_mul_pd(_mm512_sub_pd(points, origin), scale), rounder);
            let snapped =
                _mm512_sub_epi64(_mm512_castpd_si512(rounded), _mm512_castpd_si512(rounder));
            // The minimum sends NaN and all else outside to a cell of 2^15.
            let capped = _mm512_min_epu64(snapped, _mm512_set1_epi64(1 << 51));
            _mm512_srli_epi64::<{ ROOT_SHIFT - 16 }>(capped)
        };
        // Step 2: sort the halves of the coordinates into places, and columns and rows.
        let low = _mm512_permutex2var_epi16(four(0), picked, four(1));
        let high = _mm512_permutex2var_epi16(four(2), picked, four(3));
        let places = _mm512_shuffle_i64x2::<0b01_00_01_00>(low, high);
        let roots = _mm512_shuffle_i64x2::<0b11_10_11_10>(low, high);
        let is_inside = _mm512_mask_cmpeq_epi32_mask(used, _mm512_min_epu16(roots, last), roots);
        let (indices, nothing) = (_mm512_madd_epi16(roots, steps), _mm512_set1_epi32(-1));
        // Step 3: gather the cells, and append the numbers of the queries that they leave open.
        let numbers =
            _mm512_add_epi32(counting, _mm512_set1_epi32(Open::new(first, ROOT_SHIFT).0.into()));
        // SAFETY: a point inside the lattice has a root, as `read_roots` checked. `first` is a
        // multiple of 16 below `BLOCK`, and `count` is at most `first`, so each store fits.
        unsafe {
            let cells = _mm512_mask_i32gather_epi32::<4>(
                nothing,
                is_inside,
                indices,
                grid.roots.as_ptr().cast(),
            );
            let is_open = _mm512_cmpgt_epi32_mask(nothing, cells);
            let open = _mm512_cvtepi32_epi16(_mm512_mask_compress_epi32(numbers, is_open, numbers));
            let places = _mm512_xor_si512(places, _mm512_set1_epi16(i16::MIN));
            _mm512_storeu_si512(progress.cells.as_mut_ptr().add(first).cast(), cells);
            _mm512_storeu_si512(locals.as_mut_ptr().add(first).cast(), places);
            _mm256_storeu_si256(progress.open.as_mut_ptr().add(count).cast(), open);
            count += is_open.count_ones() as usize;
        }
    }
    count
}
