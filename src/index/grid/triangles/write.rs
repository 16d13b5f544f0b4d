//! Encodes each cell's triangles as a leaf, four at a time.

use super::super::bins::Bin;
use super::super::build::{Layer, LeafWriter};
use super::super::cell::Cell;
use super::super::lattice::{Lattice, Tiling};
use super::super::{halves, line};
use super::fan::{Fans, Triangles};
use super::sides::Sides;
use super::{BLOCK, HEADER, PER_TRIANGLE};
use crate::base::NoRoom;
use crate::base::cpu::{Doubles, Job, Lanes, PlainDoubles, WIDTH};
use crate::geom::DETERMINANT_ERROR;

/// Triangles are encoded this many at a time.
const STEP: usize = 4;

/// The place of a block, and room for its last step to spill into.
type Room = [i16; BLOCK + 2 * STEP];

/// The work of `Pieces::write_leaves`.
pub(super) struct Writing<'a> {
    pub fans: &'a Fans<'a>,
    pub layer: &'a Layer,
    pub bins: &'a [Bin],
    pub cells: &'a mut [Cell],
    pub leaves: &'a mut LeafWriter,
}

impl Job for Writing<'_> {
    type Output = Result<(), NoRoom>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Self::Output {
        let Layer { lattice, tiling, level, .. } = *self.layer;
        let (source, entries) = (self.fans.triangles(), &self.fans.entries.levels[level][..]);
        for bin in self.bins {
            let (cell, count) = (&mut self.cells[bin.cell as usize], bin.pieces as usize);
            // The header takes the cell's cover, before the leaf takes its place.
            let [low, high] = halves(cell.face());
            let leaf = self.leaves.append(cell, HEADER + PER_TRIANGLE * count)?;
            leaf[..HEADER].copy_from_slice(&[low, high, count as i16, 0]);
            let (cell, mut done) = (tiling.cell(bin.cell as usize), 0);
            while done < count {
                // The list goes on into the cells that follow, whose triangles are fetched meanwhile.
                let (list, len) =
                    (&entries[bin.start as usize + done..], (count - done).min(WIDTH));
                let block = leaf[HEADER + PER_TRIANGLE * done..].first_chunk_mut();
                let block = block.expect("there is padding");
                if !source.encode::<L::Doubles>(list, len, &lattice, &cell, block) {
                    source.encode_carefully(&list[..len], &self.layer.lattice, &{ cell }, block);
                }
                done += WIDTH;
            }
        }
        Ok(())
    }
}

impl Triangles<'_> {
    /// Writes a block of the first `len` in a list. False if some triangle is too flat to tell which
    /// way it turns.
    #[inline(always)]
    fn encode<D: Doubles>(
        &self,
        list: &[u32],
        len: usize,
        lattice: &Lattice,
        cell: &Tiling,
        block: &mut Room,
    ) -> bool {
        let (triangles, mut are_sure) = (&list[..len], true);
        // The last step spills into the start of each next row, so it goes first.
        for step in (0..len.div_ceil(STEP)).rev() {
            let first = STEP * step % WIDTH;
            self.prefetch_ahead::<STEP>(&list[first..]);
            // The last triangle fills any spare lanes, which saves a branch.
            let number = |lane: usize| triangles[(first + lane).min(len - 1)];
            let numbers = [number(0), number(1), number(2), number(3)];
            let [p, q] = [self.corners(numbers[0]), self.corners(numbers[1])];
            let [r, s] = [self.corners(numbers[2]), self.corners(numbers[3])];
            let a = lattice.four_within::<D>(cell, [p[0], q[0], r[0], s[0]]);
            let b = lattice.four_within::<D>(cell, [p[1], q[1], r[1], s[1]]);
            let c = lattice.four_within::<D>(cell, [p[2], q[2], r[2], s[2]]);
            // The sign of the determinant turns each normal inwards, if its filter is sure of it.
            let (left, right) = ((b[0] - a[0]) * (c[1] - b[1]), (b[1] - a[1]) * (c[0] - b[0]));
            let (way, error) =
                (left - right, D::splat(DETERMINANT_ERROR) * (left.abs() + right.abs()));
            are_sure &= way.abs().above_bits(error) == 0b1111;
            // Each side has a row of angles and then a row of offsets.
            let (corners, mut place) = ([a, b, c, a], first);
            for side in corners.windows(2) {
                let (from, to) = (side[0], side[1]);
                let normal = line::normals(to[0] - from[0], to[1] - from[1], way);
                let rows = &mut block[place % BLOCK..];
                rows[..STEP].copy_from_slice(&line::angles(normal));
                rows[len..][..STEP].copy_from_slice(&line::offsets(line::at_centre(from, normal)));
                place += 2 * len;
            }
            let faces = block[6 * len + 2 * first..][..2 * STEP].as_chunks_mut().0;
            for (place, number) in faces.iter_mut().zip(numbers) {
                *place = halves(self.face(number));
            }
        }
        are_sure
    }

    /// Rewrites the lines of a block, with the exact predicate for the way that each triangle turns.
    #[cold]
    #[inline(never)]
    fn encode_carefully(
        self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        block: &mut Room,
    ) {
        for (lane, &triangle) in triangles.iter().enumerate() {
            let corners = self.corners(triangle).map(|point| lattice.within(cell, point));
            let Sides { a, b, at_first } = Sides::<PlainDoubles>::new(corners);
            let lines = [line::angles([a, b]), line::offsets(at_first)];
            // Each side has a row of angles and then a row of offsets.
            for (row, values) in block.chunks_mut(triangles.len()).take(6).enumerate() {
                values[lane] = lines[row % 2][row / 2];
            }
        }
    }
}
