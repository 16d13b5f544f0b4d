//! The index of a small polygon: its vertices again, in 15 bits an axis, under the crossing test.
//!
//! The edges are cut into blocks of up to 16, which are tested in one go. Unless the polygon is one
//! short ring, each block has a box, and a query enters only the boxes that hold it. It is all one
//! array of 16-bit values, in which each ring ends with its first vertex again:
//!
//! ```text
//! | ys | xs | left | right | bottom | top | first y | last y | slot, length | corner | padding |
//!  for each   `------------------------- for each block --------------------------'
//!   vertex
//! ```
//!
//! Vertices and queries are quantised by one monotone function, so a strict comparison of quantised
//! values holds for the true ones too. If the quantised point is clear of every edge by more than
//! the rounding, it has the true winding number. Otherwise the edges in doubt are tested
//! exactly. Queries do not trust the array, which may come from forged bytes.

mod batch;
mod build;
mod single;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "SIMD kernels")]
mod x86;

use crate::base::cpu::{Kernels, WIDTH, first_lanes};
use crate::base::{Array, ReadError, Reader, Stored, Writer};
use crate::geom::Point;
pub(super) use build::Sizes;

/// Quantised vertices lie from 0 to this. It is short of 2^15, which bounds the error in
/// [`EdgeTest::new`] and leaves room for a query outside.
const SPAN: f32 = 32_400.0;
/// Adding this leaves a number's nearest integer in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;

/// Testing this many blocks, without a branch, is quicker than testing their boxes first.
const MOST_UNBOXED: usize = 4;

/// The rows that describe the blocks.
#[derive(Clone, Copy)]
enum Row {
    Left,
    Right,
    Bottom,
    Top,
    FirstY,
    LastY,
    /// The place of its first vertex in `ys` and `xs` times 16, plus its edges less one.
    SlotAndLen,
    /// The corner of its first vertex in the shape.
    Corner,
}

#[derive(Debug)]
pub(crate) struct Compact {
    origin: Point,
    scale: [f32; 2],
    values: Array<i16>,
    /// The length of `ys`, and of `xs`.
    slots: u16,
    /// The blocks, or 0 if they have no boxes and follow from the slots alone.
    boxes: u8,
    kernels: Kernels,
    /// The lanes of its edges if the polygon is one block with no box, and otherwise 0. This is not
    /// saved. It lets the smallest polygons be told apart, and masked, by one load.
    only_block: u32,
}

impl Stored for Compact {
    fn write(&self, out: &mut Writer<'_>) {
        self.origin.write(out);
        self.scale.write(out);
        self.values.write(out);
        self.slots.write(out);
        self.boxes.write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        let (origin, scale, values) = (Point::read(from)?, Stored::read(from)?, Array::read(from)?);
        let (slots, boxes, kernels) = (u16::read(from)?, u8::read(from)?, Kernels::read(from)?);
        let only_block = only_block(slots, boxes);
        Ok(Self { origin, scale, values, slots, boxes, kernels, only_block })
    }
}

/// The function by which vertices and queries are quantised, short of its rounding to integers.
#[inline(always)]
fn scaled(origin: Point, scale: [f32; 2], point: Point) -> [f32; 2] {
    [(point.x - origin.x) as f32 * scale[0], (point.y - origin.y) as f32 * scale[1]]
}

#[inline]
fn only_block(slots: u16, boxes: u8) -> u32 {
    // The ring's first vertex has two slots. Forged bytes may claim none.
    let edges = usize::from(slots).wrapping_sub(1);
    if boxes == 0 && edges <= WIDTH { first_lanes(edges) } else { 0 }
}

/// Up to 16 successive edges of a ring.
#[derive(Clone, Copy)]
struct EdgeBlock {
    slot: usize,
    len: usize,
    corner: u32,
}

impl Compact {
    #[inline(always)]
    fn scaled(&self, point: Point) -> [f32; 2] {
        scaled(self.origin, self.scale, point)
    }

    pub fn kernels(&self) -> Kernels {
        self.kernels
    }

    /// The array that a query reads.
    pub fn values(&self) -> &[i16] {
        &self.values
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self) -> (u32, u32) {
        (1 + u32::from(self.boxes > 0), self.block_count() as u32)
    }

    #[inline(always)]
    fn block_count(&self) -> usize {
        match self.boxes {
            0 => usize::from(self.slots).saturating_sub(1).div_ceil(WIDTH),
            boxes => boxes.into(),
        }
    }

    #[inline(always)]
    fn row_start(&self, row: Row) -> usize {
        2 * usize::from(self.slots) + row as usize * usize::from(self.boxes)
    }

    /// Nothing if the array is too short.
    #[inline(always)]
    fn block(&self, index: usize) -> Option<EdgeBlock> {
        if self.boxes > 0 {
            return self.boxed_block(index);
        }
        // With no boxes there is one ring, so its slots are its corners.
        let (slot, edges) = (WIDTH * index, usize::from(self.slots) - 1);
        Some(EdgeBlock { slot, len: (edges - slot).min(WIDTH), corner: slot as u32 })
    }

    #[inline(always)]
    fn boxed_block(&self, index: usize) -> Option<EdgeBlock> {
        let value = |row| self.values.get(self.row_start(row) + index).map(|&value| value as u16);
        let (corner, packed) = (value(Row::Corner)?.into(), usize::from(value(Row::SlotAndLen)?));
        Some(EdgeBlock { slot: packed / WIDTH, len: packed % WIDTH + 1, corner })
    }
}
