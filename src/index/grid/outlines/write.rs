//! Encodes a cell's edges as a leaf, four at a time.

use super::super::build::LeafWriter;
use super::super::lattice::{Lattice, MARGIN, Tiling};
use super::super::{halves, line};
use super::binning::{Face, Run};
use super::{GROUP, HEADER, MOST_EDGES, QUICK_EDGES, ROWS};
use crate::base::cpu::{Doubles, Lanes, WIDTH, first_lanes};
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
    pub fn encode<D: Doubles>(
        &mut self,
        count: usize,
        shape: &Shape,
        lattice: &Lattice,
        cell: &Tiling,
    ) {
        let point = shape.corner_points();
        // The first corner fills any spare lanes, which saves a branch.
        let (filler, spare) = (self.starts[0], count.min(MOST_EDGES));
        self.starts[spare..][..STEP].fill(filler);
        self.ends[spare..][..STEP].fill(filler);
        for step in 0..spare.div_ceil(STEP) {
            let from = lattice.four_within::<D>(cell, four(point, self.starts.as_chunks().0[step]));
            let to = lattice.four_within::<D>(cell, four(point, self.ends.as_chunks().0[step]));
            for (row, values) in self.rows.iter_mut().zip(encode(from, to, cell)) {
                row.as_chunks_mut().0[step] = values;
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

#[inline(always)]
fn four(point: impl Fn(u32) -> Point, [a, b, c, d]: [u32; STEP]) -> [Point; STEP] {
    [point(a), point(b), point(c), point(d)]
}

/// Four edges' values in each row. Their ends are from [`Lattice::four_within`].
#[inline(always)]
fn encode<D: Doubles>(from: [D; 2], to: [D; 2], cell: &Tiling) -> [[i16; STEP]; ROWS] {
    let (zero, one, dx, dy) = (D::splat(0.0), D::splat(1.0), to[0] - from[0], to[1] - from[1]);
    // The ends may have snapped to one point, and then any line through it will do.
    let normal = line::normals((dx.abs() + dy.abs()).if_above(zero, dx, one), dy, one);
    let wall = D::splat(1.0 + MARGIN as f64 * cell.per_side());
    let rise_rightwards = to[0].if_above(wall, dy, zero - dy);
    let drawn =
        zero.if_above(rise_rightwards, D::splat(i16::MIN.into()), D::splat(DRAWN_UP.into()));
    [
        line::angles(normal),
        line::offsets(line::at_centre(from, normal)),
        from[0].if_above(wall, drawn, heights(from[1], cell)).rounded(),
        to[0].if_above(wall, drawn, heights(to[1], cell)).rounded(),
    ]
}

/// Values that round to half of what a query's `Local` would hold at these ys, or to something
/// beyond all of those.
#[inline(always)]
fn heights<D: Doubles>(y: D, cell: &Tiling) -> D {
    // Half a lattice step keeps them off ties, so that rounding takes them down.
    (y + D::splat(0.5 * cell.per_side() - 0.5)).clamped(0.9) * D::splat(32768.0) - D::splat(0.5)
}
