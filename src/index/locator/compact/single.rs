//! Single queries on a small polygon: each lane is an edge.
//!
//! A whole level line through the point is crossed equally often on its two sides. So each crossing
//! of that line counts a half: plus if the edge runs anticlockwise round the point, and minus if not.
//! The sums in this file are of those signs, and so are twice the winding number.

#[cfg(target_arch = "x86_64")]
use super::x86;
use super::{Compact, EdgeBlock, MOST_UNBOXED, ROUNDER, Row};
use crate::base::cpu::{Job, Lanes, WIDTH, each_lane, first_lanes};
use crate::base::hooks;
use crate::geom::{Membership, Point, Probe, Shape, Winding};

impl Compact {
    /// Takes any query.
    #[inline(always)]
    pub fn ask(&self, shape: &Shape, query: Point) -> Membership {
        match self.only_block {
            0 => self.ask_many_blocks(shape, query),
            _ => self.kernels.run_at([query.x, query.y, 0.0], Single::<1>(self, shape)),
        }
    }

    #[inline(always)]
    pub fn is_one_block(&self) -> bool {
        self.only_block != 0
    }

    /// [`Self::ask`] for each of a few queries, in one call of the kernel. The polygon is one block.
    #[inline(always)]
    pub fn ask_few(&self, shape: &Shape, queries: &[Point], put: impl FnMut(Membership)) {
        debug_assert!(self.is_one_block());
        self.kernels.run(Few(self, shape, queries, put));
    }

    /// Each form has a kernel of its own, so that the simpler ones have no registers to save.
    #[inline(never)]
    fn ask_many_blocks(&self, shape: &Shape, query: Point) -> Membership {
        #[cfg(target_arch = "x86_64")]
        if let Some(answer) = x86::ask_ring(self, shape, query) {
            return answer;
        }
        let at = [query.x, query.y, 0.0];
        match self.boxes {
            0 => self.kernels.run_at(at, Single::<MOST_UNBOXED>(self, shape)),
            _ => self.kernels.run_at(at, Single::<0>(self, shape)),
        }
    }

    /// Nothing if the point is not finite, or is well outside the bounds.
    #[inline(always)]
    pub(super) fn quantise(&self, point: Point) -> Option<(i16, i16)> {
        #[cfg(target_arch = "x86_64")]
        return x86::quantise(self, point);
        #[cfg(not(target_arch = "x86_64"))]
        self.quantise_plainly(point)
    }

    #[cfg_attr(target_arch = "x86_64", allow(dead_code, reason = "SSE2 does the same"))]
    #[inline(always)]
    fn quantise_plainly(&self, point: Point) -> Option<(i16, i16)> {
        // Out of range the integers are wrong, but never small, so one test covers both.
        let round = |value: f32| (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let [x, y] = self.scaled(point).map(round);
        (x | y <= i16::MAX as u32).then_some((x as i16, y as i16))
    }

    /// Tests the 16 edges from a slot on. Nothing if the array is too short.
    #[inline(always)]
    fn test_edges<L: Lanes>(&self, slot: usize, [x, y]: [L; 2]) -> Option<EdgeTest<L>> {
        hooks::step();
        let slots = usize::from(self.slots);
        let ys = self.values.get(slot..slot + slots + WIDTH + 1)?;
        let xs = &ys[slots..];
        let from = [x.sub(L::row(xs, 0, 1)), y.sub(L::row(ys, 0, 1))];
        Some(EdgeTest::new(from, [x.sub(L::row(xs, 1, 1)), y.sub(L::row(ys, 1, 1))]))
    }

    /// The sum over a ring of up to `BLOCKS` blocks, unless the point is too near an edge to tell.
    #[inline(always)]
    fn sum_edges<L: Lanes, const BLOCKS: usize>(&self, point: [L; 2]) -> Option<i32> {
        let (mut sum, mut doubt) = (0, 0);
        // The odd edges go first, so that all the later steps are of whole blocks.
        let edges = usize::from(self.slots).wrapping_sub(1);
        let (mut slot, mut len) = (0, edges.wrapping_sub(1) % WIDTH + 1);
        let mut used = if BLOCKS == 1 { self.only_block } else { first_lanes(len) };
        loop {
            let test = self.test_edges(slot, point)?;
            sum += signed_count(test.crosses.bits() & used, test.is_anticlockwise.bits());
            // Here every vertex starts an edge, so the starts alone show all the ties.
            doubt |= test.is_near.or(test.starts_level).bits() & used;
            (slot, len, used) = (slot + len, WIDTH, u32::MAX);
            if BLOCKS == 1 || slot >= edges {
                return (doubt == 0).then_some(sum);
            }
        }
    }

    /// The same where the blocks have boxes.
    #[inline(always)]
    fn sum_boxes<L: Lanes>(&self, point @ [x, y]: [L; 2]) -> Option<i32> {
        let (mut sum, mut doubt, mut first, boxes) = (0, 0, 0, usize::from(self.boxes));
        while first < boxes {
            hooks::step();
            let start = self.row_start(Row::Left) + first;
            let rows = self.values.get(start..start + Row::LastY as usize * boxes + WIDTH)?;
            let used = first_lanes((boxes - first).min(WIDTH));

            // Step 1: a block wholly to one side crosses the line as the chord between its ends does.
            let is_right = L::row(rows, Row::Left as usize, boxes).above(x);
            let is_aside = is_right.or(x.above(L::row(rows, Row::Right as usize, boxes)));
            let starts_above = L::row(rows, Row::FirstY as usize, boxes).above(y);
            let crosses = starts_above.xor(L::row(rows, Row::LastY as usize, boxes).above(y));
            let is_anticlockwise = is_right.xor(starts_above);
            sum += signed_count(crosses.and(is_aside).bits() & used, is_anticlockwise.bits());

            // Step 2: one wholly above or below does not cross it. The rest are tested edge by edge.
            let is_above = L::row(rows, Row::Bottom as usize, boxes).above(y);
            let is_below = y.above(L::row(rows, Row::Top as usize, boxes));
            for lane in each_lane(!is_aside.or(is_above).or(is_below).bits() & used) {
                let block = self.boxed_block(first + lane)?;
                let (test, used) = (self.test_edges(block.slot, point)?, first_lanes(block.len));
                sum += signed_count(test.crosses.bits() & used, test.is_anticlockwise.bits());
                doubt |= test.doubtful() & used;
            }
            first += WIDTH;
        }
        (doubt == 0).then_some(sum)
    }

    /// The answer for a sum, or if the kernel could not give one, the exact answer.
    #[inline(always)]
    pub(super) fn conclude(&self, shape: &Shape, query: Point, sum: Option<i32>) -> Membership {
        match sum {
            Some(twice) => Membership::clear(shape.fill_rule.fills(twice >> 1)),
            None => self.ask_exactly(shape, query),
        }
    }

    /// The crossing test again, with exact predicates for the edges that are in doubt.
    #[cold]
    #[inline(never)]
    pub(super) fn ask_exactly(&self, shape: &Shape, query: Point) -> Membership {
        let mut probe = Probe::NOTHING;
        if let Some(winding) = self.kernels.run_at([query.x, query.y, 0.0], Exact(self, shape)) {
            probe.include(0, winding, shape.fill_rule);
        }
        probe.into()
    }
}

/// How many of some lanes are `positive`, less how many are not. Each lane has two bits.
#[inline(always)]
fn signed_count(lanes: u32, positive: u32) -> i32 {
    (lanes & positive).count_ones() as i32 - (lanes.count_ones() / 2) as i32
}

/// What sixteen edges say of a point.
struct EdgeTest<L> {
    /// One end is above the point, and the other is not.
    crosses: L,
    starts_above: L,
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
    /// Takes the point less the start of each edge, and the point less its end.
    ///
    /// Each coordinate is off by 1.01 at most. Where the point is in the edge's box, that moves the
    /// cross product by at most 1.01 times its width and height together, which is less than one of
    /// these units of 2^16. Rounding the two products down costs less than another.
    #[inline(always)]
    fn new([ax, ay]: [L; 2], [bx, by]: [L; 2]) -> Self {
        let zero = L::splat(0);
        let (cross, crosses) = (ax.mul_high(by).sub(ay.mul_high(bx)), zero.above(ay.xor(by)));
        Self {
            crosses,
            starts_above: zero.above(ay),
            is_anticlockwise: cross.above(zero),
            is_near: crosses.and(L::splat(2).above(cross.abs())),
            // Then the products have opposite signs, which rounding down keeps apart.
            is_aside: ax.min(bx).above(zero).or(zero.above(ax.max(bx))),
            is_tied: L::splat(1).above(ay.abs().min(by.abs())),
            starts_level: L::splat(1).above(ay.abs()),
        }
    }

    /// The lanes that need the exact predicate. Edges may be so short that the cross product alone
    /// would rarely be sure, so those that are aside are let off.
    #[inline(always)]
    fn doubtful(&self) -> u32 {
        self.is_near.xor(self.is_near.and(self.is_aside)).or(self.is_tied).bits()
    }
}

/// A query on a polygon of up to so many blocks with no boxes, or if that is 0, with boxes.
struct Single<'a, const BLOCKS: usize>(&'a Compact, &'a Shape);

impl<const BLOCKS: usize> Job for Single<'_, BLOCKS> {
    type Output = Membership;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Membership {
        let (Self(compact, shape), query) = (self, Point::new(x, y));
        let Some((x, y)) = compact.quantise(query) else { return Membership::clear(false) };
        let point = [L::splat(x), L::splat(y)];
        let sum = match BLOCKS {
            0 => compact.sum_boxes(point),
            _ => compact.sum_edges::<L, BLOCKS>(point),
        };
        compact.conclude(shape, query, sum)
    }
}

/// Several queries in turn on a polygon of one block, each of whose answers is given to the closure.
struct Few<'a, F>(&'a Compact, &'a Shape, &'a [Point], F);

impl<F: FnMut(Membership)> Job for Few<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self(compact, shape, queries, mut put) = self;
        for &query in queries {
            put(match L::IS_PLAIN {
                true => compact.ask(shape, query),
                false => Single::<1>(compact, shape).run::<L>([query.x, query.y, 0.0]),
            });
        }
    }
}

/// The winding number along a ray to the right, which is what the exact test of an edge adds to.
struct Exact<'a>(&'a Compact, &'a Shape);

impl Job for Exact<'_> {
    type Output = Option<Winding>;

    #[inline(always)]
    fn run<L: Lanes>(self, [x, y, _]: [f64; 3]) -> Option<Winding> {
        let (Self(compact, shape), query) = (self, Point::new(x, y));
        let (x, y) = compact.quantise(query)?;
        let (point, mut winding) = ([L::splat(x), L::splat(y)], Winding::default());
        for index in 0..compact.block_count() {
            let block = compact.block(index)?;
            let (test, used) = (compact.test_edges(block.slot, point)?, first_lanes(block.len));
            let doubtful = test.doubtful() & used;
            // The ray meets the edges that rise anticlockwise or fall clockwise.
            let is_met = test.crosses.and(test.is_anticlockwise.xor(test.starts_above));
            winding.number +=
                signed_count(is_met.bits() & used & !doubtful, test.is_anticlockwise.bits());
            if doubtful != 0 {
                add_exactly(&mut winding, shape, block, doubtful, query);
            }
        }
        Some(winding)
    }
}

/// Adds the edges in some lanes of a block, as far as the shape has them.
#[inline(never)]
fn add_exactly(winding: &mut Winding, shape: &Shape, block: EdgeBlock, lanes: u32, query: Point) {
    let corners = each_lane(lanes).map(|lane| block.corner + lane as u32);
    for edge in corners.filter(|&at| at < shape.corner_count()).map(|at| shape.edge(at)) {
        winding.add_edge(edge.from, edge.to, query);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::cpu::Kernels;
    use crate::base::{Buf, FillRule, Options};

    /// The public API reaches only the fastest kernels and the portable ones.
    #[test]
    fn every_kernel_agrees_with_the_scan() {
        let mut rng = fastrand::Rng::with_seed(1);
        for corners in (1..70).chain([95, 96, 97, 159, 160, 161, 264]) {
            // On the coarse lattice many points are level with a vertex, or on an edge.
            let reach = [8, 1 << 20][corners % 2];
            let mut point = |reach: i32| {
                Point::from([(); 2].map(|()| f64::from(rng.i32(-reach..=reach)) / 3.0))
            };
            let ring = Buf::collect((0..corners).map(|_| point(reach))).unwrap();
            let queries: Vec<_> = (0..100).map(|_| point(reach + reach / 8)).collect();
            let rule = [FillRule::EvenOdd, FillRule::NonZero][corners / 2 % 2];
            let shape = Shape::polygon(ring, None, rule).unwrap();
            let mut compact =
                Compact::new(&shape, &shape.bounds(), &Options::default()).unwrap().unwrap();
            let right: Vec<_> = queries.iter().map(|&query| shape.scan(query)).collect();
            for kernels in Kernels::available() {
                compact.kernels = kernels;
                let mut faces = Vec::<u32>::new();
                compact.locate_batch(&shape, &queries, Probe::face, &mut |_, f| faces.extend(f));
                if corners <= WIDTH {
                    let mut few = Vec::<Probe>::new();
                    compact.ask_few(&shape, &queries, |answer| few.push(answer.into()));
                    assert!(few == right, "{kernels:?}");
                }
                for (index, &query) in queries.iter().enumerate() {
                    assert_eq!(compact.quantise(query), compact.quantise_plainly(query));
                    assert_eq!(compact.ask(&shape, query), right[index].into(), "{kernels:?}");
                    assert_eq!(faces[index], right[index].face(), "{kernels:?}");
                }
            }
        }
    }
}
