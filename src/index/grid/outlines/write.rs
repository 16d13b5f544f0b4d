//! Encodes each cell's edges as a leaf.
//!
//! A leaf has only a few edges, and encoding one is a long chain of arithmetic. So the edges of many
//! leaves are listed first, then all encoded in one loop, and only then packed leaf by leaf.

use super::super::bins::Bin;
use super::super::build::{Layer, LeafWriter};
use super::super::cell::Cell;
use super::super::lattice::{Lattice, MARGIN, Tiling};
use super::super::{halves, line};
use super::binning::{Edges, Face, Run, prefetch_ahead};
use super::{GROUP, HEADER, MOST_EDGES, QUICK_EDGES, ROWS};
use crate::base::cpu::{Doubles, Job, Lanes, WIDTH, first_lanes};
use crate::base::{Buf, NoRoom};
use crate::geom::{NONE, Point};

/// The height of an end on the right that is drawn upwards. No other end has it.
const DRAWN_UP: i16 = i16::MAX;
/// Edges are gathered and encoded this many at a time.
const STEP: usize = 4;
/// The lists are written and copied in whole vectors, and so need room past their ends.
const ROOM: usize = MOST_EDGES + QUICK_EDGES;
/// Leaves are taken together until they have this many edges, which keeps their lists in the cache.
const ENOUGH_EDGES: usize = 128;

/// The memory of the [`Lists`], which all leaves use in turn.
#[derive(Default)]
pub(super) struct Draft {
    ends: Buf<[f64; 2]>,
    numbers: Buf<u32>,
    rows: Buf<i16>,
}

impl Draft {
    pub fn allocate(&mut self) -> Result<(), NoRoom> {
        self.ends.resize(2 * ROOM, [0.0; 2])?;
        self.numbers.resize(ROOM, 0)?;
        self.rows.resize(ROWS * ROOM, 0)
    }

    #[inline(always)]
    fn lists(&mut self) -> Option<Lists<'_>> {
        let [from, to] = self.ends.as_chunks_mut().0.first_chunk_mut()?;
        let rows = self.rows.as_chunks_mut().0.first_chunk_mut()?;
        Some(Lists { from, to, corners: self.numbers.first_chunk_mut()?, rows })
    }
}

/// The edges of some leaves, one leaf after another.
struct Lists<'a> {
    /// Each edge's ends, as [`Lattice::within`] its own cell.
    from: &'a mut [[f64; 2]; ROOM],
    to: &'a mut [[f64; 2]; ROOM],
    /// The corner at which each edge starts.
    corners: &'a mut [u32; ROOM],
    rows: &'a mut [[i16; ROOM]; ROWS],
}

/// The work of `Pieces::write_leaves`.
pub(super) struct Writing<'a, 'b> {
    pub edges: &'a mut Edges<'b>,
    pub layer: &'a Layer,
    pub bins: &'a [Bin],
    pub cells: &'a mut [Cell],
    pub leaves: &'a mut LeafWriter,
}

impl Job for Writing<'_, '_> {
    type Output = Result<(), NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let Layer { lattice, tiling, level, .. } = *self.layer;
        let Edges { corners, faces, entries, draft, .. } = self.edges;
        let (points, entries) = (corners.points(), &entries.levels[level][..]);
        let (mut lists, mut bins) = (draft.lists().expect("the draft is allocated"), self.bins);
        while !bins.is_empty() {
            // Step 1: list the edges of one leaf or more.
            let (mut taken, mut count) = (0, 0);
            while let Some(bin) = bins.get(taken)
                && (taken == 0 || count + bin.pieces as usize <= ENOUGH_EDGES)
            {
                let cell = tiling.cell(bin.cell as usize);
                for (index, run) in bin.entries().zip(&entries[bin.entries()]) {
                    prefetch_ahead(entries, index, points, faces);
                    lists.add::<L::Doubles>(count, run, points, &lattice, &cell);
                    count += run.len as usize;
                }
                taken += 1;
            }
            debug_assert!((1..=MOST_EDGES).contains(&count));
            if !corners.numbers.is_empty() {
                renumber(&mut lists.corners[..count], &corners.numbers);
            }

            // Step 2: encode them. What the spare lanes give is never used.
            for step in 0..count.min(MOST_EDGES).div_ceil(STEP) {
                let from = L::Doubles::unzip(lists.from.as_chunks().0[step]);
                let to = L::Doubles::unzip(lists.to.as_chunks().0[step]);
                for (row, values) in lists.rows.iter_mut().zip(encode(from, to, &tiling)) {
                    row.as_chunks_mut().0[step] = values;
                }
            }

            // Step 3: pack each leaf.
            let mut first = 0;
            for bin in &bins[..taken] {
                let (runs, cell) = (&entries[bin.entries()], &mut self.cells[bin.cell as usize]);
                lists.pack::<L>([first, bin.pieces as usize], runs, faces, cell, self.leaves)?;
                first += bin.pieces as usize;
            }
            bins = &bins[taken..];
        }
        Ok(())
    }
}

impl Lists<'_> {
    /// Lists the edges of a run from the place `first` on.
    #[inline(always)]
    fn add<D: Doubles>(
        &mut self,
        first: usize,
        run: &Run,
        points: &[Point],
        lattice: &Lattice,
        cell: &Tiling,
    ) {
        // Take whole steps of successive points. The next run overwrites the excess.
        let (mut done, len) = (0, run.len as usize);
        while done < len {
            let (corner, at) = (run.corner as usize + done, (first + done) % MOST_EDGES);
            let spare;
            let five = match points.get(corner..corner + STEP + 1) {
                Some(five) => five,
                None => {
                    spare = last_points(points, corner);
                    &spare
                }
            };
            for (list, five) in [(&mut *self.from, five), (&mut *self.to, &five[1..])] {
                for pair in [0, 2] {
                    let within = lattice.two_within::<D>(cell, five[pair], five[pair + 1]);
                    list[at + pair..][..2].as_flattened_mut().copy_from_slice(&within.values());
                }
            }
            for lane in 0..STEP {
                self.corners[at + lane] = (corner + lane) as u32;
            }
            done += STEP;
        }
        // The last edge of a ring goes back to its start.
        if run.last_corner != run.corner + run.len {
            let start = points[run.last_corner as usize];
            let [x, y, ..] = lattice.two_within::<D>(cell, start, start).values();
            self.to[(first + len - 1) % MOST_EDGES] = [x, y];
        }
    }

    /// Appends the leaf of `count` edges from `first` on, and puts it in place of the cell's cover.
    /// Whole vectors are copied in order, so each overwrites the excess of the one before.
    #[inline(always)]
    fn pack<L: Lanes>(
        &self,
        [first, count]: [usize; 2],
        mut runs: &[Run],
        faces: &[Face],
        cell: &mut Cell,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        // The remainder changes nothing, and spares the checks on each copy.
        let (first, cover) = (first % ENOUGH_EDGES, cell.face());
        // Each change of face starts a group, and the cover is one more.
        let last_face = runs[runs.len() - 1].face;
        let mut group_count = 1 + usize::from(cover != NONE);
        let mut rest = runs;
        while rest[0].face != last_face {
            group_count += usize::from(rest[0].face != rest[1].face);
            rest = &rest[1..];
        }
        let leaf = leaves.append(cell, HEADER + (ROWS + 2) * count + GROUP * group_count)?;
        let (header, leaf) = leaf.split_first_chunk_mut::<HEADER>().unwrap_or_else(|| no_room());
        *header = [count as i16, group_count as i16];

        // Step 1: copy the rows.
        if count <= QUICK_EDGES {
            let places = room::<{ ROWS * QUICK_EDGES }>(leaf, 0);
            for (index, row) in self.rows.iter().enumerate() {
                places[index * count..][..QUICK_EDGES]
                    .copy_from_slice(&row[first..][..QUICK_EDGES]);
            }
        } else {
            copy_long_rows(self.rows, first, count, leaf);
        }

        // Step 2: write a group for each face, and one of no edges for the cover.
        let (mut start, mut place) = (0, ROWS * count);
        while start < count {
            // The last face has all the edges that are left, so a polygon's runs need no adding up.
            let (leader, mut end) = (runs[0], start);
            if leader.face == last_face {
                end = count;
            } else {
                while runs[0].face == leader.face {
                    (end, runs) = (end + runs[0].len as usize, &runs[1..]);
                }
            }
            // Binning found the constant as if every end on the right were drawn downwards.
            let constant = leader.constant - self.drawn_up::<L>(first + start, first + end);
            // The edges cannot bring a constant this large to 0, so only its parity matters.
            let bound = 2 * MOST_EDGES as i32;
            let constant = if constant.abs() > bound { bound + (constant & 1) } else { constant };
            let [low, high] = halves(faces[leader.face as usize].id);
            *room(leaf, place) = [low, high, end as i16, constant as i16];
            (start, place) = (end, place + GROUP);
        }
        // Where there is no cover, the corners overwrite its group.
        let [low, high] = halves(cover);
        *room(leaf, place) = [low, high, count as i16, 1];

        // Step 3: copy the corners.
        let (place, mut done) = (ROWS * count + GROUP * group_count, 0);
        while done < count {
            let corners = &self.corners[(first + done) % MOST_EDGES..][..WIDTH];
            let places = room::<{ 2 * WIDTH }>(leaf, place + 2 * done).as_chunks_mut().0;
            places.iter_mut().zip(corners).for_each(|(place, &corner)| *place = halves(corner));
            done += WIDTH;
        }
        // A leaf may end in a gap of two values. They are saved, so must not depend on the next leaf.
        let filler = if count == done { 0 } else { self.corners[first] };
        *room(leaf, place + 2 * count) = halves(filler);
        Ok(())
    }

    /// How many more ends than starts are drawn upwards, among some edges.
    #[inline(always)]
    fn drawn_up<L: Lanes>(&self, mut start: usize, end: usize) -> i32 {
        // Each lane has two bits.
        let mut twice = 0;
        while start < end {
            let used = first_lanes((end - start).min(WIDTH));
            for (row, sign) in [(2, -1), (3, 1)] {
                let heights = L::row(&self.rows[row], 1, start % MOST_EDGES);
                twice += sign
                    * (heights.above(L::splat(DRAWN_UP - 1)).bits() & used).count_ones() as i32;
            }
            start += WIDTH;
        }
        twice >> 1
    }
}

/// The `N` values of a leaf from `start` on. All these checks share one failure path.
#[inline(always)]
fn room<const N: usize>(leaf: &mut [i16], start: usize) -> &mut [i16; N] {
    leaf.get_mut(start..start + N).and_then(<[_]>::first_chunk_mut).unwrap_or_else(|| no_room())
}

#[cold]
#[inline(never)]
fn no_room() -> ! {
    unreachable!("a leaf is followed by padding")
}

#[inline(never)]
fn copy_long_rows(rows: &[[i16; ROOM]; ROWS], first: usize, count: usize, leaf: &mut [i16]) {
    for (row, place) in rows.iter().zip(leaf.chunks_exact_mut(count)) {
        place.copy_from_slice(&row[first..first + count]);
    }
}

/// The points of a step that runs past the end of them all, where the last one is repeated.
#[cold]
#[inline(never)]
fn last_points(points: &[Point], first: usize) -> [Point; STEP + 1] {
    std::array::from_fn(|lane| points[(first + lane).min(points.len() - 1)])
}

/// Turns places among the copied corners into the shape's own numbers.
#[inline(never)]
fn renumber(corners: &mut [u32], numbers: &[u32]) {
    corners.iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
}

/// Four edges' values in each row. Each end is as xs and ys within a cell of the tiling.
#[inline(always)]
fn encode<D: Doubles>(from: [D; 2], to: [D; 2], cell: &Tiling) -> [[i16; STEP]; ROWS] {
    let (zero, one, dx, dy) = (D::splat(0.0), D::splat(1.0), to[0] - from[0], to[1] - from[1]);
    // The ends may have snapped to one point, and then any line through it will do.
    let normal = line::normals((dx.abs() + dy.abs()).if_above(zero, dx, one), dy, one);
    // An end beyond the right wall is drawn out along its edge: up if that rises to the right.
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
