//! A polygon of so few edges that testing them all, without a branch, beats finding a cell.
//!
//! A single query takes 16 edges at a time, and a batch 16 queries. The lines, and why their
//! rounding is safe, are those of an outline's leaf whose cell holds the whole polygon.

use super::lanes::{self, Job, Lanes, WIDTH, each_lane};
use super::lattice::{Lattice, Local, ROOT_SHIFT};
use super::line::{self, CERTAIN};
use crate::base::cpu::Kernels;
use crate::base::{Buf, NoRoom, Options, answer_each, hooks};
use crate::geom::{Bounds, NONE, Point, Probe, Shape};

const MOST_EDGES: u32 = 4 * WIDTH as u32;
/// How many queries of a batch are mapped to the lattice at once.
const STAGE: usize = 8 * WIDTH;

/// One edge, or one in each lane, with its line directed upwards.
#[derive(Clone, Copy, Debug)]
struct Edges<T> {
    normal: [T; 2],
    offset: T,
    /// A height y is level with the edge if `y + lift < span`, which wraps for those below it.
    lift: T,
    span: T,
    /// 1 if the edge rises and -1 if not.
    way: T,
}

impl<T> Edges<T> {
    #[inline(always)]
    fn map<U>(&self, each: impl Fn(&T) -> U) -> Edges<U> {
        Edges {
            normal: [each(&self.normal[0]), each(&self.normal[1])],
            offset: each(&self.offset),
            lift: each(&self.lift),
            span: each(&self.span),
            way: each(&self.way),
        }
    }
}

impl<L: Lanes> Edges<L> {
    /// The crossings of the ray to the right, signed, and the distance from the line.
    #[inline(always)]
    fn test(&self, x: L, y: L) -> (L, L) {
        let value = self.normal[0].mul_high(x).add(self.offset).add(self.normal[1].mul_high(y));
        let is_level = self.span.above(y.add(self.lift));
        (value.above(L::splat(0)).and(is_level.and(self.way)), value.abs())
    }
}

#[derive(Debug)]
pub(crate) struct Small {
    lattice: Lattice,
    /// Lanes past the last edge are far from every point.
    blocks: Buf<Edges<[i16; WIDTH]>>,
    mask: i16,
    kernels: Kernels,
}

impl Small {
    /// Nothing if the polygon has too many edges, or no lattice fits it.
    pub fn new(shape: &Shape, options: &Options) -> Result<Option<Self>, NoRoom> {
        let count = shape.corner_count();
        let bounds = (count <= MOST_EDGES).then(|| Bounds::of(shape.points().iter().copied()));
        let Some(lattice) = bounds.and_then(|bounds| Lattice::over(bounds, 1, 1)) else {
            return Ok(None);
        };
        let unused = Edges { normal: [0; 2], offset: i16::MAX, lift: 0, span: i16::MIN, way: 0 };
        let block_count = (count as usize).div_ceil(WIDTH);
        let mut blocks = Buf::filled(unused.map(|&value| [value; WIDTH]), block_count)?;
        let cell = lattice.roots();
        shape.face_edges(0).for_each(|edge| {
            let (from, to) = (lattice.spot(edge.from), lattice.spot(edge.to));
            let (low, high, way) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
            let [start, end] = [edge.from, edge.to].map(|end| lattice.within(&cell, end));
            let normal = line::normal_between(start, end).map(|part| part * f64::from(way));
            let [bottom, top] = [low, high].map(|end| end.local(ROOT_SHIFT).y);
            let block = &mut blocks[edge.corner as usize / WIDTH];
            let lane = edge.corner as usize % WIDTH;
            [block.normal[0][lane], block.normal[1][lane]] = line::components(normal);
            block.offset[lane] = line::offset_through(start, normal);
            block.lift[lane] = i16::MIN.wrapping_sub(bottom);
            block.span[lane] = top.wrapping_sub(bottom) ^ i16::MIN;
            block.way[lane] = way;
        });
        let (mask, kernels) = (shape.fill_rule.mask() as i16, Kernels::choose(options));
        Ok(Some(Self { lattice, blocks, mask, kernels }))
    }

    /// Takes any query.
    #[inline(always)]
    pub fn probe<R>(&self, shape: &Shape, query: Point, read: impl Fn(Probe) -> R) -> R {
        let spot = self.lattice.spot(query);
        if (spot.x | spot.y) >> ROOT_SHIFT != 0 {
            return read(Probe::NOTHING);
        }
        match lanes::run(self.kernels, Single { small: self, local: spot.local(ROOT_SHIFT) }) {
            Some(winding) => read(self.answer(winding)),
            None => read(scan(shape, query)),
        }
    }

    #[inline(always)]
    fn answer(&self, winding: i16) -> Probe {
        Probe::inside(if winding & self.mask != 0 { 0 } else { NONE })
    }

    pub fn probe_batch<R>(
        &self,
        shape: &Shape,
        queries: &[Point],
        out: &mut [R],
        read: impl Fn(Probe) -> R,
    ) {
        if queries.len() < WIDTH / 2 || queries.len() != out.len() {
            return answer_each(queries, out, |query| self.probe(shape, query, &read));
        }
        lanes::run(self.kernels, Batch { small: self, shape, queries, out, read });
    }

    /// The bytes held on the heap.
    pub fn memory(&self) -> usize {
        self.blocks.memory()
    }
}

#[cold]
#[inline(never)]
fn scan(shape: &Shape, query: Point) -> Probe {
    shape.scan(query)
}

struct Single<'a> {
    small: &'a Small,
    local: Local,
}

impl Job for Single<'_> {
    /// The winding number, unless the point is too near a line.
    type Output = Option<i16>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) -> Option<i16> {
        let (x, y) = (L::splat(self.local.x), L::splat(self.local.y));
        let (mut twice, mut near) = (0, 0);
        // A fixed bound unrolls the loop.
        for index in 0..MOST_EDGES as usize / WIDTH {
            let Some(block) = self.small.blocks.get(index) else { break };
            hooks::step();
            let (crossings, distances) = block.map(L::load).test(x, y);
            let count = |lanes: L| lanes.bits().count_ones() as i16;
            twice += count(crossings.above(L::splat(0))) - count(L::splat(0).above(crossings));
            near |= L::splat(CERTAIN).above(distances).bits();
        }
        (near == 0).then_some(twice >> 1)
    }
}

struct Batch<'a, R, F> {
    small: &'a Small,
    shape: &'a Shape,
    queries: &'a [Point],
    out: &'a mut [R],
    read: F,
}

impl<R, F: Fn(Probe) -> R> Job for Batch<'_, R, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f64; 3]) {
        let Self { small, shape, queries, out, read } = self;
        let (lattice, edge_count) = (small.lattice, shape.corner_count() as usize);
        let [mut xs, mut ys, mut within, mut windings] = [[0_i16; STAGE]; 4];
        let (mut roots, mut locals) = ([0; STAGE], [Local::default(); STAGE]);
        for (queries, out) in queries.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            lanes::place(&lattice, queries, &mut roots, &mut locals);
            for index in 0..STAGE {
                Local { x: xs[index], y: ys[index] } = locals[index];
                within[index] = -i16::from(roots[index] == 0);
            }
            let mut near = [0; STAGE / WIDTH];
            for pair in 0..queries.len().div_ceil(2 * WIDTH) {
                // Two rows of queries share each edge's loads.
                let rows = [2 * pair, 2 * pair + 1];
                let [x, y] = [&xs, &ys]
                    .map(|axis| [L::row(axis, rows[0], WIDTH), L::row(axis, rows[1], WIDTH)]);
                let (mut sums, mut least) = ([L::splat(0); 2], [L::splat(i16::MAX); 2]);
                for (block, done) in small.blocks.iter().zip((0..).step_by(WIDTH)) {
                    for lane in 0..WIDTH.min(edge_count - done) {
                        hooks::step();
                        let edge = block.map(|row| L::splat(row[lane]));
                        for half in 0..2 {
                            let (crossings, distances) = edge.test(x[half], y[half]);
                            (sums[half], least[half]) =
                                (sums[half].add(crossings), least[half].min(distances));
                        }
                    }
                }
                for (half, row) in rows.into_iter().enumerate() {
                    let is_within = L::row(&within, row, WIDTH);
                    sums[half].and(is_within).store(&mut windings.as_chunks_mut().0[row]);
                    near[row] = L::splat(CERTAIN).above(least[half]).and(is_within).bits();
                }
            }
            for (result, &winding) in out.iter_mut().zip(&windings) {
                *result = read(small.answer(winding));
            }
            for (row, near) in near.into_iter().enumerate() {
                for index in each_lane(near).map(|lane| row * WIDTH + lane) {
                    if let Some(result) = out.get_mut(index) {
                        *result = read(scan(shape, queries[index]));
                    }
                }
            }
        }
    }
}
