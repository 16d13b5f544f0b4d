//! Encodes a cell's triangles as a leaf, four at a time.

use super::super::build::LeafWriter;
use super::super::lattice::{Lattice, Tiling};
use super::super::{halves, line};
use super::fan::Triangles;
use super::sides::Sides;
use super::{BLOCK, HEADER, PER_TRIANGLE};
use crate::base::NoRoom;
use crate::base::cpu::{Doubles, PlainDoubles, WIDTH};
use crate::geom::DETERMINANT_ERROR;

/// Triangles are encoded this many at a time.
const STEP: usize = 4;

/// An angle and an offset for each side.
type Rows = [[i16; WIDTH]; 6];

impl Triangles<'_> {
    #[inline(always)]
    pub(super) fn write<D: Doubles>(
        &self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        cover: u32,
        leaves: &mut LeafWriter,
    ) -> Result<(), NoRoom> {
        let leaf = leaves.append(HEADER + PER_TRIANGLE * triangles.len())?;
        let [low, high] = halves(cover);
        leaf[..HEADER].copy_from_slice(&[low, high, triangles.len() as i16, 0]);
        for (start, triangles) in (HEADER..).step_by(BLOCK).zip(triangles.chunks(WIDTH)) {
            let (mut rows, mut faces, len) = ([[0; WIDTH]; 6], [[0; 2]; WIDTH], triangles.len());
            if !self.encode::<D>(triangles, lattice, cell, &mut rows, &mut faces) {
                self.encode_carefully(triangles, lattice, cell, &mut rows);
            }
            // Whole rows are copied, so each overwrites the excess of the one before.
            let block = leaf[start..].first_chunk_mut::<BLOCK>().expect("there is padding");
            for (index, row) in rows.iter().enumerate() {
                block[index * len..][..WIDTH].copy_from_slice(row);
            }
            block[6 * len..][..2 * WIDTH].copy_from_slice(faces.as_flattened());
        }
        Ok(())
    }

    /// Fills a block's rows. False if some triangle is too flat to tell which way it turns.
    #[inline(always)]
    fn encode<D: Doubles>(
        &self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        rows: &mut Rows,
        faces: &mut [[i16; 2]; WIDTH],
    ) -> bool {
        let mut are_sure = true;
        for step in 0..triangles.len().div_ceil(STEP).min(WIDTH / STEP) {
            // The last triangle fills any spare lanes, which saves a branch.
            let number = |lane: usize| triangles[(STEP * step + lane).min(triangles.len() - 1)];
            let numbers = [number(0), number(1), number(2), number(3)];
            for (lane, number) in numbers.into_iter().enumerate() {
                faces[STEP * step + lane] = halves(self.face(number));
            }
            let [p, q] = [self.corners(numbers[0]), self.corners(numbers[1])];
            let [r, s] = [self.corners(numbers[2]), self.corners(numbers[3])];
            let a = lattice.four_within::<D>(cell, [p[0], q[0], r[0], s[0]]);
            let b = lattice.four_within::<D>(cell, [p[1], q[1], r[1], s[1]]);
            let c = lattice.four_within::<D>(cell, [p[2], q[2], r[2], s[2]]);
            let (left, right) = ((b[0] - a[0]) * (c[1] - b[1]), (b[1] - a[1]) * (c[0] - b[0]));
            let (way, error) =
                (left - right, D::splat(DETERMINANT_ERROR) * (left.abs() + right.abs()));
            are_sure &= way.abs().above_bits(error) == 0b1111;
            encode_side([a, b], way, step, &mut rows[..2]);
            encode_side([b, c], way, step, &mut rows[2..4]);
            encode_side([c, a], way, step, &mut rows[4..]);
        }
        are_sure
    }

    #[cold]
    #[inline(never)]
    fn encode_carefully(
        &self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        rows: &mut Rows,
    ) {
        for (lane, &triangle) in triangles.iter().enumerate() {
            let sides = Sides::new(self.corners(triangle).map(|point| lattice.within(cell, point)));
            let angles = line::angles([sides.a, sides.b].map(PlainDoubles));
            let offsets = line::offsets(PlainDoubles(sides.at_first));
            for side in 0..3 {
                (rows[2 * side][lane], rows[2 * side + 1][lane]) = (angles[side], offsets[side]);
            }
        }
    }
}

/// Writes one side of four triangles into its two rows.
#[inline(always)]
fn encode_side<D: Doubles>(
    [from, to]: [[D; 2]; 2],
    way: D,
    step: usize,
    rows: &mut [[i16; WIDTH]],
) {
    let normal = line::normals(to[0] - from[0], to[1] - from[1], way);
    rows[0].as_chunks_mut().0[step] = line::angles(normal);
    rows[1].as_chunks_mut().0[step] = line::offsets(line::at_centre(from, normal));
}
