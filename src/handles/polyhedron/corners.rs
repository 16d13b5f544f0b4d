//! The corners of a small hull in floats, all of which are tried against a direction at once.

use std::array::from_fn;

use super::planes::{ERROR, WIDTH, highest};
use crate::base::{Buf, NoRoom, hooks};
use crate::geom::{Point3, greater};

/// Up to here, trying every corner is faster than climbing.
pub(super) const MOST_TRIED: usize = 64;

/// Offsets from the first corner, scaled to at most 1. A direction's components are scaled to add up
/// to 1, so a dot product is off by under 8 ulps of 1.
#[derive(Debug, Default)]
pub(super) struct Corners {
    blocks: Buf<[[f32; WIDTH]; 3]>,
    /// A bit for each lane that holds a corner.
    lanes: u64,
}

impl Corners {
    /// `extent` is at least each coordinate of each offset, and at most 1e250.
    pub fn new(points: &[Point3], extent: f64) -> Result<Self, NoRoom> {
        let block = |eight: &[Point3]| {
            from_fn(|axis| {
                from_fn(|lane| (eight[lane % eight.len()].minus(points[0])[axis] / extent) as f32)
            })
        };
        let blocks = Buf::collect(points.chunks(WIDTH).map(block))?;
        Ok(Self { blocks, lanes: u64::MAX >> (MOST_TRIED - points.len()) })
    }

    /// The corner that is surely the only extreme one, if there is such a one.
    #[inline(always)]
    pub fn extreme(&self, direction: Point3) -> Option<usize> {
        hooks::step();
        let size = direction.x.abs() + direction.y.abs() + direction.z.abs();
        if !(1e-250..1e250).contains(&size) {
            return None;
        }
        let [a, b, c] = direction.axes().map(|part| (part * (1.0 / size)) as f32);
        let dot =
            |[x, y, z]: &[[f32; WIDTH]; 3], lane: usize| a * x[lane] + b * y[lane] + c * z[lane];
        let mut tops = [f32::NEG_INFINITY; WIDTH];
        for block in self.blocks.iter() {
            for (lane, top) in tops.iter_mut().enumerate() {
                *top = greater(dot(block, lane), *top);
            }
        }
        let (floor, mut rivals) = (highest(tops) - 2.0 * ERROR, 0);
        for block in self.blocks.iter().rev() {
            let mut bits = 0_u8;
            for lane in 0..WIDTH {
                bits |= u8::from(dot(block, lane) >= floor) << lane;
            }
            rivals = rivals << WIDTH | u64::from(bits);
        }
        rivals &= self.lanes;
        rivals.is_power_of_two().then(|| rivals.trailing_zeros() as usize)
    }

    pub fn memory(&self) -> usize {
        self.blocks.memory()
    }
}
