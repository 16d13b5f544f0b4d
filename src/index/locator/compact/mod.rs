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

use crate::base::cpu::{Job, Kernels, Lanes, WIDTH, each_lane, first_lanes};
use crate::base::{Array, hooks, stored};
use crate::geom::{NONE, Point, Probe, Shape, Winding};

/// Quantised vertices lie from 0 to this. It is short of 2^15, which bounds the error in
/// [`EdgeTest::new`] and leaves room for a query outside.
const SPAN: f32 = 32_400.0;
/// Adding this leaves a number's nearest integer in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;

/// The slots of a ring that fills one block.
const ONE_BLOCK: usize = WIDTH + 1;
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
}

stored!(Compact { origin, scale, values, slots, boxes, kernels });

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
        let offset = [point.x - self.origin.x, point.y - self.origin.y];
        [offset[0] as f32 * self.scale[0], offset[1] as f32 * self.scale[1]]
    }

    /// Nothing if the point is outside the bounds, or not finite.
    #[inline(always)]
    fn quantise(&self, point: Point) -> Option<[i16; 2]> {
        let round = |value: f32| (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let [x, y] = self.scaled(point);
        let [x, y] = [round(x), round(y)];
        (x.max(y) <= SPAN as u32).then_some([x as i16, y as i16])
    }

    /// Takes any query.
    #[inline(always)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        // Apart, the simpler forms have no loop to set up and no registers to save.
        let at = [query.x, query.y, 0.0];
        match (self.boxes, usize::from(self.slots)) {
            (0, ..=ONE_BLOCK) => self.kernels.run_at(at, Single::<1>(self, shape)),
            (0, _) => self.kernels.run_at(at, Single::<MOST_UNBOXED>(self, shape)),
            _ => self.kernels.run_at(at, Single::<0>(self, shape)),
        }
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

    #[inline(always)]
    fn block(&self, index: usize) -> Option<EdgeBlock> {
        if self.boxes == 0 {
            let (slot, edges) = (WIDTH * index, usize::from(self.slots) - 1);
            return Some(EdgeBlock { slot, len: (edges - slot).min(WIDTH), corner: slot as u32 });
        }
        let value = |row| self.values.get(self.row_start(row) + index).map(|&value| value as u16);
        let packed = usize::from(value(Row::SlotAndLen)?);
        let corner = value(Row::Corner)?.into();
        Some(EdgeBlock { slot: packed / WIDTH, len: packed % WIDTH + 1, corner })
    }

    /// The x and y of the start of each of a block's edges, and of its end, less the point's.
    #[inline(always)]
    fn ends<L: Lanes>(&self, block: EdgeBlock, [x, y]: [L; 2]) -> Option<[[L; 2]; 2]> {
        hooks::step();
        let slots = usize::from(self.slots);
        let values = self.values.get(block.slot..block.slot + slots + WIDTH + 1)?;
        let (xs, ys) = (&values[slots..], values);
        let from = [L::row(xs, 0, 1).sub(x), L::row(ys, 0, 1).sub(y)];
        Some([from, [L::row(xs, 1, 1).sub(x), L::row(ys, 1, 1).sub(y)]])
    }

    /// Twice the winding number, unless the point is too near an edge to tell.
    ///
    /// A whole level line through the point is crossed equally often on its two sides. So each
    /// crossing counts a half: plus if it runs anticlockwise round the point, and minus if not.
    #[inline(always)]
    fn sum_edges<L: Lanes, const BLOCKS: usize>(&self, point: [L; 2]) -> Option<i32> {
        let (mut sum, mut doubt, edges) = (0, 0, usize::from(self.slots).wrapping_sub(1));
        for slot in (0..BLOCKS).map(|block| WIDTH * block).take_while(|&slot| slot < edges) {
            let block = EdgeBlock { slot, len: (edges - slot).min(WIDTH), corner: 0 };
            let (test, used) = (EdgeTest::new(self.ends(block, point)?), first_lanes(block.len));
            sum += signed_count(test.crosses.bits() & used, test.is_anticlockwise.bits());
            // Here every vertex starts an edge, so the starts alone show all the ties.
            doubt |= test.is_near.or(test.starts_level).bits() & used;
        }
        (doubt == 0).then_some(sum)
    }

    /// The same where the blocks have boxes.
    #[inline(always)]
    fn sum_boxes<L: Lanes>(&self, point: [L; 2]) -> Option<i32> {
        let (mut sum, mut doubt, boxes) = (0, 0, usize::from(self.boxes));
        for first in (0..boxes).step_by(WIDTH) {
            hooks::step();
            let rows =
                self.values.get(self.row_start(Row::Left) + first..)?.get(..5 * boxes + WIDTH)?;
            let [x, y] = point;
            // A block wholly to one side crosses the line as the chord between its ends does.
            let is_right = L::row(rows, Row::Left as usize, boxes).above(x);
            let is_aside = is_right.or(x.above(L::row(rows, Row::Right as usize, boxes)));
            let starts_above = L::row(rows, Row::FirstY as usize, boxes).above(y);
            let crosses = starts_above.xor(L::row(rows, Row::LastY as usize, boxes).above(y));
            let used = first_lanes((boxes - first).min(WIDTH));
            sum += signed_count(
                crosses.and(is_aside).bits() & used,
                is_right.xor(starts_above).bits(),
            );
            let is_above = L::row(rows, Row::Bottom as usize, boxes).above(y);
            let is_below = y.above(L::row(rows, Row::Top as usize, boxes));
            for lane in each_lane(!is_aside.or(is_above).or(is_below).bits() & used) {
                let block = self.block(first + lane)?;
                let (test, used) =
                    (EdgeTest::new(self.ends(block, point)?), first_lanes(block.len));
                sum += signed_count(test.crosses.bits() & used, test.is_anticlockwise.bits());
                // These edges may be so short that the cross product alone would rarely be sure.
                doubt |= (test.is_near.bits() & !test.is_aside.bits() | test.is_tied.bits()) & used;
            }
        }
        (doubt == 0).then_some(sum)
    }

    /// The crossing test again, with exact predicates for the edges that are in doubt.
    #[cold]
    #[inline(never)]
    fn probe_exactly(&self, shape: &Shape, query: Point) -> Probe {
        let mut probe = Probe::NOTHING;
        if let Some(winding) = self.kernels.run_at([query.x, query.y, 0.0], Exact(self, shape)) {
            probe.include(0, winding, shape.fill_rule);
        }
        probe
    }
}

/// How many of some lanes are `positive`, less how many are not. Each lane has two bits.
#[inline(always)]
fn signed_count(lanes: u32, positive: u32) -> i32 {
    (lanes & positive).count_ones() as i32 - (lanes.count_ones() / 2) as i32
}

/// What sixteen edges say of a point at the origin.
struct EdgeTest<L> {
    /// One end is above the point, and the other is not.
    crosses: L,
    is_anticlockwise: L,
    /// It crosses, and rounding may have changed its sense, unless it is also aside.
    is_near: L,
    /// Both ends are strictly to one side of the point.
    is_aside: L,
    /// An end is level with the point.
    is_tied: L,
    starts_level: L,
}

impl<L: Lanes> EdgeTest<L> {
    /// Each coordinate is off by 1.01 at most. Where the point is in the edge's box, that moves the
    /// cross product by at most 1.01 times its width and height together, which is less than one of these
    /// units of 2^16. Rounding the two products down costs less than another.
    #[inline(always)]
    fn new([[ax, ay], [bx, by]]: [[L; 2]; 2]) -> Self {
        let zero = L::splat(0);
        let (cross, crosses) =
            (ax.mul_high(by).sub(ay.mul_high(bx)), ay.above(zero).xor(by.above(zero)));
        Self {
            crosses,
            is_anticlockwise: cross.above(zero),
            is_near: crosses.and(L::splat(2).above(cross.abs())),
            // Then the products have opposite signs, which rounding down keeps apart.
            is_aside: ax.min(bx).above(zero).or(zero.above(ax.max(bx))),
            is_tied: L::splat(1).above(ay.abs().min(by.abs())),
            starts_level: L::splat(1).above(ay.abs()),
        }
    }
}

/// A query on a polygon of up to so many blocks with no boxes, or if that is 0, with boxes.
struct Single<'a, const BLOCKS: usize>(&'a Compact, &'a Shape);

impl<const BLOCKS: usize> Job for Single<'_, BLOCKS> {
    type Output = Probe;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Probe {
        let (Self(compact, shape), query) = (self, Point::new(x, y));
        let Some([x, y]) = compact.quantise(query) else { return Probe::NOTHING };
        let point = [L::splat(x), L::splat(y)];
        match if BLOCKS == 0 {
            compact.sum_boxes(point)
        } else {
            compact.sum_edges::<L, BLOCKS>(point)
        } {
            Some(twice) => Probe::inside(if shape.fill_rule.fills(twice >> 1) { 0 } else { NONE }),
            None => compact.probe_exactly(shape, query),
        }
    }
}

struct Exact<'a>(&'a Compact, &'a Shape);

impl Job for Exact<'_> {
    type Output = Option<Winding>;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Option<Winding> {
        let (Self(compact, shape), query) = (self, Point::new(x, y));
        let [x, y] = compact.quantise(query)?;
        let (point, zero, mut winding) =
            ([L::splat(x), L::splat(y)], L::splat(0), Winding::default());
        for index in 0..compact.block_count() {
            let block = compact.block(index)?;
            let ends @ [[_, from_y], _] = compact.ends(block, point)?;
            let (test, used) = (EdgeTest::new(ends), first_lanes(block.len));
            let doubtful =
                (test.is_near.bits() & !test.is_aside.bits() | test.is_tied.bits()) & used;
            // The ray to the right meets the edges that rise anticlockwise or fall clockwise.
            let is_met = test.crosses.and(test.is_anticlockwise.xor(from_y.above(zero)));
            winding.number +=
                signed_count(is_met.bits() & used & !doubtful, test.is_anticlockwise.bits());
            for lane in each_lane(doubtful) {
                let corner =
                    Some(block.corner + lane as u32).filter(|&at| at < shape.corner_count())?;
                let edge = shape.edge(corner);
                winding.add_edge(edge.from, edge.to, query);
            }
        }
        Some(winding)
    }
}
