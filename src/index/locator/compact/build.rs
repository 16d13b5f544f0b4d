//! Quantises a small polygon, and puts boxes round its blocks.

use super::{Compact, MOST_UNBOXED, ROUNDER, Row, SPAN};
use crate::base::cpu::{Kernels, WIDTH};
use crate::base::{Array, Buf, NoRoom, Options};
use crate::geom::{Bounds, Shape};

impl Compact {
    /// The most corners that the layout has room for.
    pub const MOST_CORNERS: u32 = 2048;

    /// Nothing if the polygon has too many rings, or if floats cannot span its bounds.
    #[inline(always)]
    pub fn new(shape: &Shape, bounds: &Bounds, options: &Options) -> Result<Option<Self>, NoRoom> {
        debug_assert!(shape.is_polygon() && shape.corner_count() <= Self::MOST_CORNERS);
        let extents = [bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y];
        let extents = extents.map(|extent| if extent == 0.0 { 1.0 } else { extent });
        let rings = (0..shape.ring_count()).map(|ring| shape.ring_corners(ring));
        let rings = rings
            .map(|ring| ring.start as usize..ring.end as usize)
            .filter(|ring| !ring.is_empty());
        let (slots, blocks) = rings.clone().fold((0, 0), |(slots, blocks), ring| {
            (slots + ring.len() + 1, blocks + ring.len().div_ceil(WIDTH))
        });
        if blocks > u8::MAX.into() || !extents.iter().all(|extent| (1e-20..1e30).contains(extent)) {
            return Ok(None);
        }
        let edges = shape.corner_count() as usize;
        let is_one_short_ring = slots == edges + 1 && blocks <= MOST_UNBOXED;
        let compact = Self {
            origin: bounds.min,
            scale: extents.map(|extent| (f64::from(SPAN) / extent) as f32),
            values: Array::new(),
            slots: slots as u16,
            boxes: if is_one_short_ring { 0 } else { blocks as u8 },
            kernels: Kernels::choose(options),
        };
        // The padding lets a query load whole vectors from the last block.
        let len = match is_one_short_ring {
            true => slots + WIDTH * blocks + 1,
            false => compact.row_start(Row::Corner) + blocks + WIDTH,
        };
        let mut values = Buf::filled(0, len)?;
        compact.kernels.vectorised(
            #[inline(always)]
            || {
                let (mut slot, mut block) = (0, 0);
                for ring in rings {
                    let (ys, xs) = values[slot..].split_at_mut(slots);
                    for ((x, y), &point) in
                        xs.iter_mut().zip(&mut *ys).zip(&shape.points()[ring.clone()])
                    {
                        let [across, up] = compact.scaled(point);
                        (*x, *y) =
                            ((across + ROUNDER).to_bits() as i16, (up + ROUNDER).to_bits() as i16);
                    }
                    (xs[ring.len()], ys[ring.len()]) = (xs[0], ys[0]);
                    for done in (0..ring.len()).step_by(WIDTH).filter(|_| !is_one_short_ring) {
                        let len = (ring.len() - done).min(WIDTH);
                        compact.describe(block, [slot + done, len, ring.start + done], &mut values);
                        block += 1;
                    }
                    slot += ring.len() + 1;
                }
            },
        );
        Ok(Some(Self { values: values.freeze()?, ..compact }))
    }

    /// Fills in one block's place in each [`Row`].
    #[inline(always)]
    fn describe(&self, block: usize, [slot, len, corner]: [usize; 3], values: &mut [i16]) {
        let [ys, xs] = [slot, usize::from(self.slots) + slot]
            .map(|start| values[start..].first_chunk().expect("there is padding"));
        let ([left, right], [bottom, top]) = (range(xs, len), range(ys, len));
        let packed = (slot * WIDTH + len - 1) as i16;
        let column = [left, right, bottom, top, ys[0], ys[len], packed, corner as i16];
        for (row, value) in column.into_iter().enumerate() {
            values[self.row_start(Row::Left) + row * usize::from(self.boxes) + block] = value;
        }
    }
}

/// The least and the greatest of the values from the first to the one at `last`.
#[inline(always)]
fn range(values: &[i16; WIDTH + 1], last: usize) -> [i16; 2] {
    let filler = values[last];
    let used: [i16; WIDTH] =
        std::array::from_fn(|lane| if (lane as i16) < last as i16 { values[lane] } else { filler });
    [used.into_iter().fold(filler, i16::min), used.into_iter().fold(filler, i16::max)]
}
