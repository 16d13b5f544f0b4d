//! The range handle: counts and lists the points in a region.
//!
//! Counting ranks the corners by binary search and asks a wavelet matrix. Listing walks a tree of
//! boxes, and copies out whole the subtrees that lie inside the region.

mod regions;
mod wavelet;

use std::ops::Range as Span;

use crate::base::cpu::{Kernels, prefetch};
use crate::base::{
    Buf, Collector, Method, NoRoom, Options, Output, Result, Sort, answer_each, budget, hooks,
};
use crate::geom::{Bounds, Coordinates, Point, check_points};
use crate::handles::polygon::Polygon;
use crate::index::box_tree::{BoxTree, Step};
use regions::{Disc, Region};
use wavelet::Wavelet;

/// The points under one of the tree's smallest boxes.
const GROUP: usize = 16;
/// How many more groups than results a rectangle's walk may test before it gives up.
const PATIENCE: usize = 64;
/// How many groups are on their way from memory while the walk goes on.
const WAITING: usize = 8;

/// Points, prepared for range counting and listing.
///
/// Queries are exact and allocate nothing. Regions are closed. A list goes into the caller's slice,
/// in no particular order and as far as it fits, and the call returns its full length.
#[derive(Debug)]
pub struct Range {
    /// The abscissae and the ordinates, each in rising order.
    sorted: [Buf<f64>; 2],
    /// The rank by y of each point, in order of x.
    ranks: Wavelet,
    indices_by_y: Buf<u32>,
    tree: BoxTree,
    /// In the tree's order.
    points: Buf<Point>,
    indices: Buf<u32>,
    kernels: Kernels,
}

impl Range {
    /// Indexes any points, in O(n log n).
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto])?;
        check_points(points)?;
        Ok(budget::within(options.max_bytes, || Self::build(points, options))?)
    }

    fn build(points: &[Point], options: &Options) -> Result<Self, NoRoom> {
        let mut items: Buf<(Point, u32)> = Buf::collect(points.iter().copied().zip(0..))?;
        items.quicksort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        let ys = Buf::collect(items.iter().map(|item| item.0.y))?;
        let indices_by_y = Buf::collect(items.iter().map(|item| item.1))?;
        (0..).zip(items.iter_mut()).for_each(|(rank, item)| item.1 = rank);
        items.quicksort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let xs = Buf::collect(items.iter().map(|item| item.0.x))?;
        let ranks = Wavelet::new(Buf::collect(items.iter().map(|item| item.1))?)?;
        let tree = BoxTree::new(&mut items, GROUP, |item| Bounds { min: item.0, max: item.0 })?;
        Ok(Self {
            points: Buf::collect(items.iter().map(|item| item.0))?,
            indices: Buf::collect(items.iter().map(|item| indices_by_y[item.1 as usize]))?,
            sorted: [xs, ys],
            ranks,
            indices_by_y,
            tree,
            kernels: Kernels::choose(options),
        })
    }

    /// The ranks by x and by y that a rectangle spans. The four searches run side by side.
    #[inline(always)]
    fn spans(&self, Bounds { min, max }: Bounds) -> [Span<u32>; 2] {
        let [xs, ys] = &self.sorted;
        let (mut firsts, mut left) = ([0; 4], xs.len() + 1);
        while left > 1 {
            hooks::step();
            let half = left / 2;
            let at = firsts.map(|first| first + half - 1);
            let passed =
                [xs[at[0]] < min.x, xs[at[1]] <= max.x, ys[at[2]] < min.y, ys[at[3]] <= max.y];
            for (first, passed) in firsts.iter_mut().zip(passed) {
                *first += std::hint::select_unpredictable(passed, half, 0);
            }
            left -= half;
        }
        let [left, right, bottom, top] = firsts.map(|rank| rank as u32);
        [left..right, bottom..top]
    }

    /// The points in the rectangle with these opposite corners, in O(log n). They may be infinite;
    /// a NaN gives 0.
    pub fn count(&self, corner: Point, opposite: Point) -> usize {
        let Some(rectangle) = Bounds::between(corner, opposite) else { return 0 };
        self.kernels.vectorised(
            #[inline(always)]
            || {
                let [across, up] = self.spans(rectangle);
                let [under, through] = self.ranks.count_below(across, [up.start, up.end]);
                (through - under) as usize
            },
        )
    }

    /// The points that have neither coordinate greater than the corner's, in O(log n). It may be
    /// infinite; a NaN gives 0.
    pub fn dominated(&self, corner: Point) -> usize {
        self.count(Bounds::EVERYTHING.min, corner)
    }

    /// [`Self::dominated`] for each corner. Panics if the two slices differ in length.
    pub fn dominated_batch(&self, corners: &[Point], out: &mut [usize]) {
        answer_each(corners, out, |corner| self.dominated(corner));
    }

    /// Lists the k points that [`Self::count`] counts, in O(log n + k) on typical input and
    /// O((k + 1) log n) at worst.
    pub fn in_rectangle(&self, corner: Point, opposite: Point, out: &mut [u32]) -> usize {
        self.list_in_rectangle(corner, opposite, out.into())
    }

    pub(crate) fn list_in_rectangle(
        &self,
        corner: Point,
        opposite: Point,
        mut out: Output<'_, u32>,
    ) -> usize {
        let Some(rectangle) = Bounds::between(corner, opposite) else { return 0 };
        self.list(&rectangle, PATIENCE, out.reborrow()).unwrap_or_else(|| {
            let ([across, up], mut list) = (self.spans(rectangle), Collector::new(out));
            self.ranks.for_each(across, up, |rank| list.push(self.indices_by_y[rank as usize]));
            list.count
        })
    }

    /// Lists the points within `radius`, which may be infinite, of a finite centre. It takes time for
    /// each of them and for each box of the tree that the circle crosses.
    pub fn in_disc(&self, centre: Point, radius: f64, out: &mut [u32]) -> usize {
        self.list_in_disc(centre, radius, out.into())
    }

    pub(crate) fn list_in_disc(&self, centre: Point, radius: f64, out: Output<'_, u32>) -> usize {
        match radius {
            _ if !(centre.is_finite() && radius >= 0.0) => None,
            f64::INFINITY => self.list(&Bounds::EVERYTHING, usize::MAX, out),
            _ => self.list(&Disc { centre, radius }, usize::MAX, out),
        }
        .unwrap_or(0)
    }

    /// Lists the points that the polygon contains. It takes time for each of them and for the points
    /// near its outline, which are fewest if it was built with [`Options::index_closest`].
    pub fn in_polygon(&self, polygon: &Polygon, out: &mut [u32]) -> usize {
        self.list_in_polygon(polygon, out.into())
    }

    pub(crate) fn list_in_polygon(&self, polygon: &Polygon, out: Output<'_, u32>) -> usize {
        self.list(polygon, usize::MAX, out).unwrap_or(0)
    }

    /// Nothing if it has looked into `patience` more boxes than it has found points.
    fn list(&self, region: &impl Region, patience: usize, out: Output<'_, u32>) -> Option<usize> {
        let (mut list, mut entered) = (Collector::new(out), 0);
        let (mut waiting, mut count) = ([0; WAITING], 0);
        let gave_up = self.kernels.vectorised(
            #[inline(always)]
            || {
                let gave_up = self.tree.walk(
                    &region.bounds(),
                    #[inline(always)]
                    |bounds, groups| {
                        let span = GROUP * groups.start
                            ..self.points.len().min(groups.end.saturating_mul(GROUP));
                        match region.verdict(&bounds, span.len()) {
                            Some(true) => list.extend(&self.indices[span]),
                            Some(false) => {}
                            None if entered > patience.saturating_add(list.count) => {
                                return Step::Stop;
                            }
                            None => {
                                entered += 1;
                                if groups.len() > 1 {
                                    return Step::Enter;
                                }
                                span.clone().step_by(4).for_each(|at| prefetch(&self.points, at));
                                prefetch(&self.indices, span.start);
                                let oldest =
                                    std::mem::replace(&mut waiting[count % WAITING], span.start);
                                if count >= WAITING {
                                    self.sift(region, oldest, &mut list);
                                }
                                count += 1;
                            }
                        }
                        Step::Skip
                    },
                );
                for &start in &waiting[..count.min(WAITING)] {
                    self.sift(region, start, &mut list);
                }
                gave_up
            },
        );
        (!gave_up).then_some(list.count)
    }

    #[inline(always)]
    fn sift(&self, region: &impl Region, start: usize, list: &mut Collector<'_, u32>) {
        hooks::step();
        let group = start..self.points.len().min(start + GROUP);
        let (mut is_in, mut found, mut count) = ([false; GROUP], [0; GROUP], 0);
        region.test(&self.points[group.clone()], &mut is_in[..group.len()]);
        for (&index, is_in) in self.indices[group].iter().zip(is_in) {
            found[count % GROUP] = index;
            count += usize::from(is_in);
        }
        list.extend(&found[..count]);
    }

    /// The bytes that the index holds, itself included.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + self.sorted.iter().map(Buf::memory).sum::<usize>()
            + self.ranks.memory()
            + self.indices_by_y.memory()
            + self.tree.memory()
            + self.points.memory()
            + self.indices.memory()
    }
}
