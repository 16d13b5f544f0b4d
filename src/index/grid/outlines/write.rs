//! Encodes one face's edges for a leaf, in a form that the compiler can vectorise.

use super::super::lanes::{Lanes, WIDTH, first_lanes};
use super::super::lattice::{Lattice, MARGIN, Tiling};
use super::super::{halves, line};
use super::{BLOCK, HEADER, MOST_EDGES, ROWS, group_len};
use crate::base::{Buf, NoRoom};
use crate::geom::Point;

/// The height of an end on the right that is drawn upwards. No other end has it.
const DRAWN_UP: i16 = i16::MAX;
/// Edges are encoded this many at a time.
const STEP: usize = 4;

/// Appends a group. `edge` gives the ends and the corner of each.
#[inline(always)]
pub(super) fn write_group<L: Lanes>(
    (face, mut constant, count): (u32, i32, usize),
    edge: impl Fn(usize) -> ([Point; 2], u32),
    lattice: &Lattice,
    cell: &Tiling,
    leaves: &mut Buf<i16>,
) -> Result<(), NoRoom> {
    let start = leaves.len();
    leaves.resize(start + HEADER + group_len(count) + BLOCK, 0)?;
    let (header, group) = leaves[start..].split_at_mut(HEADER);
    let mut done = 0;
    while done < count {
        let (len, mut rows) = ((count - done).min(WIDTH), [[0; WIDTH]; ROWS]);
        let mut corners = [[0; 2]; WIDTH];
        for step in 0..len.div_ceil(STEP) {
            // The last edge fills any spare lanes, which saves a branch.
            let mut ends = [[0.0; STEP]; 4];
            #[allow(clippy::needless_range_loop, reason = "one index across arrays vectorises")]
            for lane in 0..STEP {
                let ([from, to], corner) = edge((done + STEP * step + lane).min(count - 1));
                [ends[0][lane], ends[1][lane], ends[2][lane], ends[3][lane]] =
                    [from.x, from.y, to.x, to.y];
                corners[(STEP * step + lane) % WIDTH] = halves(corner);
            }
            #[allow(clippy::needless_range_loop, reason = "one index across arrays vectorises")]
            for lane in 0..STEP {
                let within =
                    |x: usize| lattice.within(cell, Point::new(ends[x][lane], ends[x + 1][lane]));
                let at = STEP * step % WIDTH + lane;
                [rows[0][at], rows[1][at], rows[2][at], rows[3][at]] =
                    encode(within(0), within(2), cell);
            }
        }
        let drawn_up = |row| {
            (L::load(row).above(L::splat(DRAWN_UP - 1)).bits() & first_lanes(len)).count_ones()
        };
        constant -= (drawn_up(&rows[3]) as i32 - drawn_up(&rows[2]) as i32) / 2;
        // Whole rows are copied, so each overwrites the excess of the one before.
        let block = group[ROWS * done..].first_chunk_mut::<BLOCK>().expect("there is spare room");
        for (index, row) in rows.iter().enumerate() {
            block[index * len..][..WIDTH].copy_from_slice(row);
        }
        group[ROWS * count + 2 * done..][..2 * WIDTH].copy_from_slice(corners.as_flattened());
        done += len;
    }
    // A short last block's excess may have run into the first corners.
    if count > WIDTH {
        for index in 0..WIDTH / 2 {
            group[ROWS * count + 2 * index..][..2].copy_from_slice(&halves(edge(index).1));
        }
    }
    // The edges cannot bring a constant this large to 0, so only its parity matters.
    let bound = 2 * MOST_EDGES as i32;
    let constant = if constant.abs() > bound { bound + (constant & 1) } else { constant };
    let [low, high] = halves(face);
    header.copy_from_slice(&[low, high, count as i16, constant as i16]);
    leaves.truncate(start + HEADER + group_len(count));
    Ok(())
}

/// An edge's value in each row of a block. Its ends are from [`Lattice::within`].
#[inline(always)]
fn encode(from: Point, to: Point, cell: &Tiling) -> [i16; ROWS] {
    let normal = line::normal_between(from, to);
    let wall = 1.0 + MARGIN as f64 * cell.per_side();
    let rise_rightwards = if to.x > wall { to.y - from.y } else { from.y - to.y };
    let drawn = f64::from(if rise_rightwards >= 0.0 { DRAWN_UP } else { i16::MIN });
    let height = |end: Point| {
        line::rounded(if end.x > wall { drawn } else { line::height(end.y, cell) }) as i16
    };
    [line::angle(normal), line::offset_through(from, normal), height(from), height(to)]
}
