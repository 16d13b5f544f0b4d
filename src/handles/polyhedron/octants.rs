//! A grid over all directions, which both queries start from.
//!
//! The signs of (x, y, z) choose one of eight octants. Within it, a direction is placed by
//! a = |x| / L and s = (|x| + |y|) / L, where L = |x| + |y| + |z|. That is a central projection, so
//! a convex cone of directions stays convex. Since a ≤ s, an octant's cells form a triangle:
//!
//! ```text
//!    z  0             A row is a range of s, and a column is a range of a.
//!       1 2           The eight octants' cells of one number are neighbours in memory.
//!    y  3 4 5  x
//! ```

use crate::base::{Buf, Groups, NoRoom, plain};
use crate::geom::{greater, lesser};

/// The steps across a cell, in which a direction's place is measured.
const STEPS: f64 = 65536.0;
/// Adding this leaves a number's nearest integer in the low bits.
pub(super) const ROUNDER: f64 = (1_u64 << 52) as f64;
/// Exceeds the error in the a and s of a cone's edge, and in those of any query.
const MARGIN: f32 = 3e-4;
/// An edge's component may be zero, or have either sign, if it is smaller than this.
const TINY: f32 = 1e-6;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct OctantGrid {
    /// The steps from s = 0 to s = 1: one less than those in all the rows, so that 1 is in the last.
    pub steps: f64,
}

plain!(OctantGrid { steps });

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub cell: usize,
    /// The steps in a and in s from the cell's centre, to within 0.51.
    pub offsets: [i16; 2],
}

/// The centre of a cell.
#[derive(Clone, Copy)]
pub(super) struct Centre {
    /// Of x, y and z: 1 or -1.
    pub signs: [f64; 3],
    pub a: f64,
    pub s: f64,
}

impl Centre {
    pub fn direction(self) -> [f64; 3] {
        let Self { signs: [x, y, z], a, s } = self;
        [x * a, y * (s - a), z * (1.0 - s)]
    }
}

/// Appends the vectors that span a cone. Their components are at most 2, and are off by at most 2e-7.
type EdgesOf<'a> = dyn Fn(u32, &mut Buf<[f32; 3]>) -> Result<(), NoRoom> + 'a;

/// The cells of one octant that a cone may meet.
#[derive(Clone, Copy)]
struct Patch {
    cone: u32,
    octant: u32,
    /// The first and the last of each.
    rows: [u16; 2],
    columns: [u16; 2],
}

#[inline(always)]
pub(super) fn cell_number(octant: usize, row: usize, column: usize) -> usize {
    4 * row * (row + 1) + 8 * column + octant
}

fn signs_of(octant: usize) -> [f32; 3] {
    [1, 2, 4].map(|bit| if octant & bit == 0 { 1.0 } else { -1.0 })
}

impl OctantGrid {
    pub fn with_rows(rows: usize) -> Self {
        Self { steps: rows.max(1) as f64 * STEPS - 1.0 }
    }

    /// A grid of about so many cells, which are at most 2^29.
    pub fn with_cells(cells: usize) -> Self {
        Self::with_rows((cells / 4).isqrt())
    }

    pub fn rows(self) -> usize {
        ((self.steps + 1.0) / STEPS) as usize
    }

    pub fn cell_count(self) -> usize {
        cell_number(0, self.rows(), 0)
    }

    /// How much a and s change across a cell.
    pub fn cell_width(self) -> f64 {
        STEPS / self.steps
    }

    /// Whether the exponent of a length is within 512 of that of 1.
    #[inline(always)]
    pub fn can_divide_by(length: f64) -> bool {
        (length.to_bits() >> 52).wrapping_sub(511) < 1024
    }

    /// Nothing if the direction is zero, not finite, or of extreme length.
    #[inline(always)]
    pub fn place(self, [x, y, z]: [f64; 3]) -> Option<Place> {
        let sum = x.abs() + y.abs();
        let length = sum + z.abs();
        if !Self::can_divide_by(length) {
            return None;
        }
        // In steps, the upper 16 bits of a and s are a column and a row, and the lower 16 an
        // offset.
        let scale = self.steps / length;
        let [a, s] = [x.abs(), sum].map(|part| (part * scale + ROUNDER).to_bits() as u32);
        let octant = (x.to_bits() >> 63) + 2 * (y.to_bits() >> 63) + 4 * (z.to_bits() >> 63);
        // A saved grid may be wrong, and must not make the number overflow on a 32-bit machine.
        let row = s as usize >> 16 & if usize::BITS < 64 { 0x3fff } else { usize::MAX };
        Some(Place {
            cell: cell_number(octant as usize, row, a as usize >> 16),
            offsets: [a as i16 ^ i16::MIN, s as i16 ^ i16::MIN],
        })
    }

    /// The centres of the cells, in the order of their numbers.
    pub fn centres(self) -> impl Iterator<Item = Centre> {
        let (width, mut next) = (self.cell_width(), [0_u32; 2]);
        (0..self.cell_count()).map(move |cell| {
            let [s, a] = next.map(|line| (f64::from(line) + 0.5) * width);
            // After the eighth octant comes the next column, or at the diagonal the next row.
            if cell % 8 == 7 {
                next = if next[1] == next[0] { [next[0] + 1, 0] } else { [next[0], next[1] + 1] };
            }
            Centre { signs: signs_of(cell % 8).map(f64::from), a, s }
        })
    }

    /// For each cell, the cones that may meet it. Nothing if that makes more than `most` entries.
    pub fn bin(
        self,
        cone_count: usize,
        most: usize,
        edges_of: &EdgesOf<'_>,
    ) -> Result<Option<Groups<u32>>, NoRoom> {
        // Step 1: find each cone's patch of cells in each octant that it may meet.
        let (mut patches, mut edges) = (Buf::with_capacity(2 * cone_count)?, Buf::new());
        let mut entries = 0;
        for cone in 0..cone_count as u32 {
            edges.clear();
            edges_of(cone, &mut edges)?;
            // One bit for each octant that is on a side of each axis where the cone has an edge.
            let (mut least, mut greatest) = ([2.0; 3], [-2.0; 3]);
            for edge in &edges {
                for axis in 0..3 {
                    least[axis] = -greater(-edge[axis], -least[axis]);
                    greatest[axis] = greater(edge[axis], greatest[axis]);
                }
            }
            let mut octants = u8::MAX;
            for (axis, positive) in [0x55_u8, 0x33, 0x0f].into_iter().enumerate() {
                octants &= (u8::from(greatest[axis] > -TINY) * positive)
                    | (u8::from(least[axis] < TINY) * !positive);
            }
            while octants != 0 {
                // A cone that only touches an octant, as those at upright faces do, has no
                // projection onto it. Its mirror image has one, which covers where it touches.
                let octant = octants.trailing_zeros();
                let mut signs = signs_of(octant as usize);
                for axis in 0..3 {
                    let reach = greater(least[axis] * signs[axis], greatest[axis] * signs[axis]);
                    signs[axis] *= if reach < TINY { -1.0 } else { 1.0 };
                }
                let [columns, rows] = self.project(signs, &edges);
                let patch = Patch { cone, octant, rows, columns };
                let [rows, columns] =
                    [patch.rows, patch.columns].map(|[a, b]| u64::from(b - a) + 1);
                entries += rows * columns;
                patches.push(patch)?;
                octants &= octants - 1;
            }
            // Giving up as soon as the entries are too many bounds the time as well as the memory.
            if entries > most.min(1 << 30) as u64 {
                return Ok(None);
            }
        }
        // Step 2: gather the patches' cells, but for those beyond the diagonal, which do not exist.
        let cells_of = |&Patch { cone, octant, rows, columns }: &Patch| {
            let [first, last] = columns.map(usize::from);
            (usize::from(rows[0])..usize::from(rows[1]) + 1).flat_map(move |row| {
                let cell = move |column| cell_number(octant as usize, row, column) as u32;
                (first..last.min(row) + 1).map(move |column| (cell(column), cone))
            })
        };
        Groups::new(self.cell_count(), patches.iter().flat_map(cells_of)).map(Some)
    }

    /// The columns and the rows of the box round the cone's projection onto an octant.
    #[inline]
    fn project(self, signs: [f32; 3], edges: &[[f32; 3]]) -> [[u16; 2]; 2] {
        /// An edge with a smaller L has no accurate projection, or none at all.
        const LEAST_LENGTH: f32 = 0.02;
        let (mut least, mut greatest, mut shortest) = ([1.0; 2], [0.0; 2], 1.0);
        for edge in edges {
            let x = edge[0] * signs[0];
            let sum = x + edge[1] * signs[1];
            let length = sum + edge[2] * signs[2];
            shortest = lesser(length.into(), shortest);
            for (index, part) in [x, sum].into_iter().enumerate() {
                // Two floats would be divided in a vector of four, whose spare lanes may hold 0.
                let place = f64::from(part) / f64::from(greater(length, LEAST_LENGTH));
                least[index] = lesser(place, least[index]);
                greatest[index] = greater(place, greatest[index]);
            }
        }
        // The cone reaches towards the projection's horizon, so it may meet the whole octant.
        if shortest < LEAST_LENGTH.into() {
            (least, greatest) = ([0.0; 2], [1.0; 2]);
        }
        // The box is widened by the margin, and then turned into whole cells.
        let line =
            |place: f64| ((lesser(greater(place, 0.0), 1.0) * self.steps) as u32 >> 16) as u16;
        [0, 1].map(|index| {
            [line(least[index] - f64::from(MARGIN)), line(greatest[index] + f64::from(MARGIN))]
        })
    }
}
