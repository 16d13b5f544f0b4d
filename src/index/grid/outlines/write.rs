//! Encodes a cell's edges as a leaf, in a form that the compiler can vectorise.

use super::super::build::LeafWriter;
use super::super::lattice::{Lattice, MARGIN, Tiling};
use super::super::{halves, line};
use super::binning::{Face, Run};
use super::{GROUP, HEADER, MOST_EDGES, QUICK_EDGES, ROWS};
use crate::base::cpu::{Lanes, WIDTH, first_lanes};
use crate::base::{Boxed, NoRoom};
use crate::geom::{NONE, Point, Shape};

/// The height of an end on the right that is drawn upwards. No other end has it.
const DRAWN_UP: i16 = i16::MAX;
/// Edges are encoded this many at a time.
const STEP: usize = 4;
/// The lists are written and copied in whole vectors, and so need room past their ends.
const ROOM: usize = MOST_EDGES + QUICK_EDGES;

/// One leaf's lists, before they are packed together.
pub(super) struct Draft {
    /// The corners at which each edge starts and ends.
    starts: [u32; ROOM],
    ends: [u32; ROOM],
    rows: [[i16; ROOM]; ROWS],
}

impl Draft {
    pub fn new() -> Result<Boxed<Self>, NoRoom> {
        Boxed::new(Self { starts: [0; ROOM], ends: [0; ROOM], rows: [[0; ROOM]; ROWS] })
    }

    /// Lists the edges of some runs, and gives how many edges and faces they have.
    #[inline(always)]
    pub fn list(&mut self, runs: &[Run]) -> (usize, usize) {
        let (mut count, mut faces, mut face) = (0, 0, NONE);
        for run in runs {
            let mut done = 0;
            loop {
                let at = (count + done as usize) % MOST_EDGES;
                for lane in 0..WIDTH {
                    let corner = run.corner + done + lane as u32;
                    (self.starts[at + lane], self.ends[at + lane]) = (corner, corner + 1);
                }
                done += WIDTH as u32;
                if done >= run.len {
                    break;
                }
            }
            count += run.len as usize;
            self.ends[(count - 1) % MOST_EDGES] = run.last_corner;
            (faces, face) = (faces + usize::from(run.face != face), run.face);
        }
        debug_assert!((1..=MOST_EDGES).contains(&count));
        (count, faces)
    }

    /// Fills the rows for the first `count` edges.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "one index across arrays vectorises")]
    pub fn encode(&mut self, count: usize, shape: &Shape, lattice: &Lattice, cell: &Tiling) {
        let point = shape.corner_points();
        // The first corner fills any spare lanes, which saves a branch.
        let (filler, spare) = (self.starts[0], count.min(MOST_EDGES));
        self.starts[spare..][..STEP].fill(filler);
        self.ends[spare..][..STEP].fill(filler);
        for first in (0..spare).step_by(STEP) {
            let mut ends = [[0.0; STEP]; 4];
            for lane in 0..STEP {
                let [from, to] = [point(self.starts[first + lane]), point(self.ends[first + lane])];
                [ends[0][lane], ends[1][lane], ends[2][lane], ends[3][lane]] =
                    [from.x, from.y, to.x, to.y];
            }
            let [angles, offsets, starts, finishes] = &mut self.rows;
            for lane in 0..STEP {
                let within =
                    |x: usize| lattice.within(cell, Point::new(ends[x][lane], ends[x + 1][lane]));
                let at = first + lane;
                [angles[at], offsets[at], starts[at], finishes[at]] =
                    encode(within(0), within(2), cell);
            }
        }
    }

    /// Appends the leaf. Whole vectors are copied in order, so each overwrites the excess of the
    /// one before.
    #[inline(always)]
    pub fn pack<L: Lanes>(
        &self,
        (count, face_count): (usize, usize),
        runs: &[Run],
        faces: &[Face],
        cover: u32,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        let group_count = face_count + usize::from(cover != NONE);
        let leaf = leaves.append(HEADER + (ROWS + 2) * count + GROUP * group_count)?;
        let (header, rest) = leaf.split_at_mut(HEADER);
        header.copy_from_slice(&[count as i16, group_count as i16]);
        for (index, row) in self.rows.iter().enumerate() {
            let place = &mut rest[index * count..];
            match count {
                ..=QUICK_EDGES => place[..QUICK_EDGES].copy_from_slice(&row[..QUICK_EDGES]),
                _ => place[..count].copy_from_slice(&row[..count]),
            }
        }
        let (groups, corners) = rest[ROWS * count..].split_at_mut(GROUP * group_count);
        let (groups, mut runs, mut start) = (groups.as_chunks_mut::<GROUP>().0, runs, 0);
        for (index, group) in groups[..face_count].iter_mut().enumerate() {
            let (leader, mut end) = (runs[0], start);
            if index + 1 == face_count {
                end = count;
            } else {
                while runs[0].face == leader.face {
                    (end, runs) = (end + runs[0].len as usize, &runs[1..]);
                }
            }
            // Binning found the constant as if every end on the right were drawn downwards.
            let constant = leader.constant - self.drawn_up::<L>(start, end);
            // The edges cannot bring a constant this large to 0, so only its parity matters.
            let bound = 2 * MOST_EDGES as i32;
            let constant = if constant.abs() > bound { bound + (constant & 1) } else { constant };
            let [low, high] = halves(faces[leader.face as usize].id);
            (*group, start) = ([low, high, end as i16, constant as i16], end);
        }
        if let Some(group) = groups.get_mut(face_count) {
            let [low, high] = halves(cover);
            *group = [low, high, count as i16, 1];
        }
        let places = corners.as_chunks_mut::<{ 2 * WIDTH }>().0.iter_mut();
        for (places, starts) in
            places.zip(self.starts.as_chunks::<WIDTH>().0).take(count.div_ceil(WIDTH))
        {
            for (place, &corner) in places.as_chunks_mut().0.iter_mut().zip(starts) {
                *place = halves(corner);
            }
        }
        Ok(())
    }

    /// How many more ends than starts are drawn upwards, among some edges.
    #[inline(always)]
    fn drawn_up<L: Lanes>(&self, start: usize, end: usize) -> i32 {
        let mut twice = 0;
        for first in (start..end).step_by(WIDTH) {
            let used = first_lanes((end - first).min(WIDTH));
            for (row, sign) in [(2, -1), (3, 1)] {
                let is_drawn_up = L::row(&self.rows[row], 1, first).above(L::splat(DRAWN_UP - 1));
                twice += sign * (is_drawn_up.bits() & used).count_ones() as i32;
            }
        }
        twice / 2
    }
}

/// An edge's value in each row. Its ends are from [`Lattice::within`].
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
