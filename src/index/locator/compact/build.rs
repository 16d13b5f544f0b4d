//! Quantises a small polygon, and puts boxes round its blocks.

use super::{Compact, MOST_UNBOXED, ROUNDER, Row, SPAN, only_block, scaled};
use crate::base::cpu::{Kernels, WIDTH};
use crate::base::{Array, Buf, NoRoom, Options};
use crate::geom::{Bounds, Point, Shape};

/// The lengths of the parts of a polygon's index, which follow from those of its rings.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    slots: usize,
    boxes: usize,
    values: usize,
}

impl Sizes {
    #[inline]
    pub fn of_ring(corners: usize) -> Self {
        Self::new(corners, 1, corners.div_ceil(WIDTH))
    }

    fn of(shape: &Shape) -> Self {
        let lens = (0..shape.ring_count()).map(|ring| shape.ring_corners(ring).len());
        let (rings, blocks) = lens.fold((0, 0), |(rings, blocks), len| {
            (rings + usize::from(len > 0), blocks + len.div_ceil(WIDTH))
        });
        Self::new(shape.corner_count() as usize, rings, blocks)
    }

    /// Empty rings are not counted.
    #[inline]
    fn new(corners: usize, rings: usize, blocks: usize) -> Self {
        let slots = corners + rings;
        // Either form ends in padding, which lets a query load whole vectors from the last block.
        if rings == 1 && blocks <= MOST_UNBOXED {
            return Self { slots, boxes: 0, values: slots + WIDTH * blocks + 1 };
        }
        let rows = Row::Corner as usize + 1;
        Self { slots, boxes: blocks, values: 2 * slots + rows * blocks + WIDTH }
    }

    /// The length of the index's array.
    #[inline]
    pub fn values(self) -> usize {
        self.values
    }
}

impl Compact {
    /// The most corners that the layout has room for.
    pub const MOST_CORNERS: u32 = 2048;

    /// Nothing if the polygon has too many rings, or if floats cannot span its bounds.
    pub fn new(shape: &Shape, bounds: &Bounds, options: &Options) -> Result<Option<Self>, NoRoom> {
        let sizes = Sizes::of(shape);
        let Some(compact) = Self::without_values(sizes, bounds, options) else { return Ok(None) };
        let mut values = Buf::filled(0, sizes.values)?;
        compact.fill(shape, &mut values);
        Ok(Some(compact.with_values(values.freeze()?)))
    }

    /// The first step of [`Self::new`]. Then come [`Self::fill`] and [`Self::with_values`].
    #[inline(always)]
    pub fn without_values(sizes: Sizes, bounds: &Bounds, options: &Options) -> Option<Self> {
        // A polygon with no width or no height may have any scale along that axis.
        let extents = [bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y];
        let extents = extents.map(|extent| if extent == 0.0 { 1.0 } else { extent });
        // Within these limits the scale is a normal float, and no offset overflows one.
        let (slots, boxes) = (sizes.slots as u16, u8::try_from(sizes.boxes).ok()?);
        extents.iter().all(|extent| (1e-20..1e30).contains(extent)).then(|| Self {
            origin: bounds.min,
            scale: extents.map(|extent| (f64::from(SPAN) / extent) as f32),
            values: Array::new(),
            slots,
            boxes,
            kernels: Kernels::choose(options),
            only_block: only_block(slots, boxes),
        })
    }

    /// Writes the index's array, which is zeroed and has the length that [`Sizes`] gave.
    #[inline(always)]
    pub fn fill(&self, shape: &Shape, values: &mut [i16]) {
        debug_assert!(shape.is_polygon() && shape.corner_count() <= Self::MOST_CORNERS);
        let (mut slot, mut block) = (0, 0);
        for ring in 0..shape.ring_count() {
            let corners = shape.ring_corners(ring);
            let (first, len) = (corners.start as usize, corners.len());
            // An empty ring has no slots and no blocks.
            if len == 0 {
                continue;
            }
            self.quantise_ring(&shape.points()[first..][..len], &mut values[slot..]);
            if self.boxes > 0 {
                describe_ring(
                    [self.slots.into(), self.boxes.into()],
                    block,
                    [slot, len, first],
                    values,
                );
            }
            (slot, block) = (slot + len + 1, block + len.div_ceil(WIDTH));
        }
    }

    #[inline(always)]
    pub fn with_values(self, values: Array<i16>) -> Self {
        Self { values, ..self }
    }

    /// Writes a ring that is not empty, and its first vertex again. `values` starts at its ys.
    #[inline(always)]
    fn quantise_ring(&self, ring: &[Point], values: &mut [i16]) {
        let (ys, xs) = values.split_at_mut(self.slots.into());
        let (ys, xs) = (&mut ys[..=ring.len()], &mut xs[..=ring.len()]);
        // Only copies leave this function, so that a new handle need not be assembled in memory.
        let (origin, scale) = (self.origin, self.scale);
        let each = (&mut *xs, &mut *ys);
        self.kernels.vectorised(
            #[inline(always)]
            move || quantise_each(origin, scale, ring, each.0, each.1),
        );
        (xs[ring.len()], ys[ring.len()]) = (xs[0], ys[0]);
    }
}

#[inline(always)]
fn quantise_each(origin: Point, scale: [f32; 2], points: &[Point], xs: &mut [i16], ys: &mut [i16]) {
    for ((x, y), &point) in xs.iter_mut().zip(ys).zip(points) {
        let [across, up] = scaled(origin, scale, point);
        (*x, *y) = ((across + ROUNDER).to_bits() as i16, (up + ROUNDER).to_bits() as i16);
    }
}

/// Fills in each [`Row`] for the blocks of a ring, from `block` on.
#[inline(never)]
fn describe_ring(
    [slots, boxes]: [usize; 2],
    block: usize,
    [slot, len, corner]: [usize; 3],
    values: &mut [i16],
) {
    let (vertices, rows) = values.split_at_mut(2 * slots);
    let (ys, xs) = (&vertices[slot..=slot + len], &vertices[slots + slot..][..=len]);
    for (block, start) in (block..).zip((0..len).step_by(WIDTH)) {
        // A block's box holds both ends of each edge, so blocks share their end vertices.
        let end = len.min(start + WIDTH);
        let (xs, ys) = (&xs[start..=end], &ys[start..=end]);
        let ([left, right], [bottom, top]) = (range(xs), range(ys));
        let (packed, corner) = ((slot + start) * WIDTH + end - start - 1, corner + start);
        let column =
            [left, right, bottom, top, ys[0], ys[end - start], packed as i16, corner as i16];
        for (place, value) in rows[block..].iter_mut().step_by(boxes).zip(column) {
            *place = value;
        }
    }
}

/// The least and the greatest of a block's values, of which there is at least one.
#[inline(never)]
fn range(values: &[i16]) -> [i16; 2] {
    let widen = |[low, high]: [i16; 2], &value: &i16| [low.min(value), high.max(value)];
    match values {
        // A whole block has a length that the compiler knows, and so takes a few vector steps.
        [whole @ .., last] if whole.len() == WIDTH => whole.iter().fold([*last; 2], widen),
        _ => values.iter().take(WIDTH).fold([values[0]; 2], widen),
    }
}
