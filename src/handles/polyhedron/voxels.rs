//! A coarse grid over the hull's box, which settles at one load the points that are not near its
//! surface.

use super::planes::{ERROR, Plane, height};
use crate::base::{Buf, NoRoom};
use crate::geom::Location;

/// Voxels along each axis.
const SIDE: usize = 32;

/// `Boundary` marks a voxel that the surface may pass through.
#[derive(Debug)]
pub(super) struct Voxels(Buf<Location>);

impl Voxels {
    pub fn new(planes: &[Plane]) -> Result<Self, NoRoom> {
        let mut voxels = Self(Buf::filled(Location::Boundary, SIDE * SIDE * SIDE)?);
        voxels.fill([0; 3], SIDE, &mut Buf::from_slice(planes)?, 0)?;
        Ok(voxels)
    }

    /// Settles a cube that is inside all planes but those from `first` on. Recurses at most five deep.
    fn fill(
        &mut self,
        corner: [usize; 3],
        side: usize,
        planes: &mut Buf<Plane>,
        first: usize,
    ) -> Result<(), NoRoom> {
        let centre = corner.map(|at| (2 * at + side) as f32 / SIDE as f32 - 1.0);
        // A normal's components add up to 1, so a height changes by at most the half-side. The rest
        // covers the rounding of the heights, and of the choice of a voxel.
        let reach = side as f32 / SIDE as f32 + 4.0 * ERROR;
        let heights = planes[first..].iter().map(|&plane| height(plane, centre));
        let location = match heights.fold(f32::NEG_INFINITY, f32::max) {
            highest if highest > reach => Location::Outside,
            highest if highest < -reach => Location::Inside,
            _ if side == 1 => return Ok(()),
            _ => {
                let end = planes.len();
                for at in first..end {
                    if height(planes[at], centre) >= -reach {
                        planes.push(planes[at])?;
                    }
                }
                for octant in 0..8_usize {
                    let child =
                        [0, 1, 2].map(|axis| corner[axis] + (octant >> axis & 1) * side / 2);
                    self.fill(child, side / 2, planes, end)?;
                }
                planes.truncate(end);
                return Ok(());
            }
        };
        for row in 0..side * side {
            let start = index([corner[0], corner[1] + row % side, corner[2] + row / side]);
            self.0[start..start + side].fill(location);
        }
        Ok(())
    }

    /// The point must be in the box.
    #[inline(always)]
    pub fn at(&self, local: [f32; 3]) -> Location {
        /// Adding this leaves a number's nearest integer in the low bits.
        const ROUNDER: f32 = (3 << 22) as f32;
        // Shrunk a little, so that the box's faces round inwards.
        const SCALE: f32 = SIDE as f32 / 2.0 * (1.0 - ERROR);
        let voxel = |value: f32| (value * SCALE + (SIDE - 1) as f32 / 2.0 + ROUNDER).to_bits();
        self.0[index(local.map(|value| voxel(value) as usize % SIDE))]
    }

    pub fn memory(&self) -> usize {
        self.0.memory()
    }
}

#[inline(always)]
fn index([x, y, z]: [usize; 3]) -> usize {
    (z * SIDE + y) * SIDE + x
}
