//! Encodes a cell's triangles as a leaf, in a form that the compiler can vectorise.

use super::super::build::LeafWriter;
use super::super::lattice::{Lattice, Tiling};
use super::super::{halves, line};
use super::sides::Sides;
use super::{BLOCK, Fans, HEADER, PER_TRIANGLE};
use crate::base::NoRoom;
use crate::base::cpu::WIDTH;
use crate::geom::{DETERMINANT_ERROR, Point};

/// Triangles are encoded this many at a time.
const STEP: usize = 4;

/// An angle and an offset for each side.
type Rows = [[i16; WIDTH]; 6];

impl Fans<'_> {
    #[inline(always)]
    pub(super) fn write(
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
            if !self.encode(triangles, lattice, cell, &mut rows, &mut faces) {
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
    #[allow(clippy::needless_range_loop, reason = "one index across arrays vectorises")]
    fn encode(
        &self,
        triangles: &[u32],
        lattice: &Lattice,
        cell: &Tiling,
        rows: &mut Rows,
        faces: &mut [[i16; 2]; WIDTH],
    ) -> bool {
        let mut are_sure = true;
        for step in 0..triangles.len().div_ceil(STEP).min(WIDTH / STEP) {
            let mut axes = [[0.0; STEP]; 6];
            for lane in 0..STEP {
                // The last triangle fills any spare lanes, which saves a branch.
                let triangle = triangles[(STEP * step + lane).min(triangles.len() - 1)];
                for (corner, point) in self.corners(triangle).into_iter().enumerate() {
                    (axes[2 * corner][lane], axes[2 * corner + 1][lane]) = (point.x, point.y);
                }
                faces[STEP * step + lane] = halves(self.face_of(triangle));
            }
            for lane in 0..STEP {
                let within =
                    |x: usize| lattice.within(cell, Point::new(axes[x][lane], axes[x + 1][lane]));
                let [a, b, c] = [within(0), within(2), within(4)];
                let (left, right) = ((b.x - a.x) * (c.y - b.y), (b.y - a.y) * (c.x - b.x));
                are_sure &= (left - right).abs() > DETERMINANT_ERROR * (left.abs() + right.abs());
                let way = 1.0_f64.copysign(left - right);
                for (side, [from, to]) in [[a, b], [b, c], [c, a]].into_iter().enumerate() {
                    let normal = line::turned_normal(to.x - from.x, to.y - from.y, way);
                    rows[2 * side][STEP * step + lane] = line::angle(normal);
                    rows[2 * side + 1][STEP * step + lane] = line::offset_through(from, normal);
                }
            }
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
            for side in 0..3 {
                rows[2 * side][lane] = line::angle([sides.a[side], sides.b[side]]);
                rows[2 * side + 1][lane] = line::offset(sides.at_first[side]);
            }
        }
    }
}
