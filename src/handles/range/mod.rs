//! The range handle: counts and lists the points in a region.
//!
//! Counting ranks the corners by binary search and asks a wavelet matrix. Listing walks a tree of
//! boxes, and copies out whole the subtrees that lie inside the region.

mod ranks;
mod regions;
mod wavelet;

use crate::base::cpu::{Kernels, prefetch};
use crate::base::{
    Array, Buf, Collector, Kind, MAX_COUNT, Method, NoRoom, Opener, Options, Output, Part, Parts,
    Recipe, Result, Stored, Writer, all_below, budget, hooks, stored,
};
use crate::geom::{Bounds, Coordinates, Point, are_finite, check_points};
use crate::handles::polygon::Polygon;
use crate::index::box_tree::{BoxTree, Step};
use ranks::{Ranks, STAGE};
use regions::{Disc, Region};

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
///
/// ```
/// use polyloc::{Options, Point, Range};
///
/// let points = [[0.0, 0.0], [1.0, 1.0], [5.0, 2.0]].map(Point::from);
/// let range = Range::new(&points, &Options::default())?;
/// assert_eq!(range.count(Point::new(0.0, 0.0), Point::new(1.0, 9.0)), 2);
/// let mut found = [0; 3];
/// let count = range.in_disc(Point::new(5.0, 1.0), 1.0, &mut found);
/// assert_eq!(found[..count], [2]);
/// # Ok::<(), polyloc::Error>(())
/// ```
#[derive(Debug)]
pub struct Range {
    items: Items,
    index: Index,
    recipe: Recipe,
}

/// The saved geometry, whose layout never changes. Any order will do to build the index from, and
/// building it puts the points in the tree's order.
#[derive(Debug)]
struct Items {
    points: Array<Point>,
    /// The caller's index of each.
    indices: Array<u32>,
}

#[derive(Debug)]
struct Index {
    ranks: Ranks,
    tree: BoxTree,
    kernels: Kernels,
}

stored!(Items { points, indices });
stored!(Index { ranks, tree, kernels });

fn build(mut items: Buf<(Point, u32)>, options: &Options) -> Result<(Items, Index), NoRoom> {
    let tree = BoxTree::new(&mut items, GROUP, |item| Bounds { min: item.0, max: item.0 })?;
    let index = Index { ranks: Ranks::new(&items)?, tree, kernels: Kernels::choose(options) };
    let points = Array::collect(items.iter().map(|item| item.0))?;
    Ok((Items { points, indices: Array::collect(items.iter().map(|item| item.1))? }, index))
}

impl Range {
    /// Indexes any points, in O(n log n).
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto])?;
        check_points(points)?;
        let (items, index) = budget::within(options.max_bytes, || {
            build(Buf::collect(points.iter().copied().zip(0..))?, options)
        })?;
        Ok(Self { items, index, recipe: Recipe::of(options) })
    }

    /// The points in the rectangle with these opposite corners, in O(log n). They may be infinite;
    /// a NaN gives 0.
    pub fn count(&self, corner: Point, opposite: Point) -> usize {
        let Some(rectangle) = Bounds::between(corner, opposite) else { return 0 };
        self.index.kernels.vectorised(
            #[inline(always)]
            || self.index.ranks.count(rectangle),
        )
    }

    /// The points that have neither coordinate greater than the corner's, in O(log n). It may be
    /// infinite; a NaN gives 0.
    pub fn dominated(&self, corner: Point) -> usize {
        self.count(Bounds::EVERYTHING.min, corner)
    }

    /// [`Self::dominated`] for each corner. Panics if the two slices differ in length.
    pub fn dominated_batch(&self, corners: &[Point], out: &mut [usize]) {
        assert_eq!(corners.len(), out.len(), "a batch needs one result for each query");
        let ((stages, rest), (stages_out, rest_out)) =
            (corners.as_chunks(), out.as_chunks_mut::<STAGE>());
        self.index.kernels.vectorised(
            #[inline(always)]
            || {
                for (corners, out) in stages.iter().zip(stages_out) {
                    *out = self.index.ranks.dominated(corners).map(|count| count as usize);
                }
            },
        );
        for (&corner, result) in rest.iter().zip(rest_out) {
            *result = self.dominated(corner);
        }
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
            // A thin rectangle crosses many boxes and holds few points. Ranks find just those.
            let mut list = Collector::new(out);
            self.index.ranks.for_each(rectangle, |index| list.push(index));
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
        let gave_up = self.index.kernels.vectorised(
            #[inline(always)]
            || {
                let gave_up = self.index.tree.walk(
                    &region.bounds(),
                    #[inline(always)]
                    |bounds, groups| {
                        let span = GROUP * groups.start
                            ..self.items.points.len().min(groups.end.saturating_mul(GROUP));
                        match region.verdict(&bounds, span.len()) {
                            // Case 1: the box is inside the region, or outside it.
                            Some(true) => list.extend(&self.items.indices[span]),
                            Some(false) => {}
                            None if entered > patience.saturating_add(list.count) => {
                                return Step::Stop;
                            }
                            // Case 2: the region's outline may cross it.
                            None => {
                                entered += 1;
                                if groups.len() > 1 {
                                    return Step::Enter;
                                }
                                // A group is fetched now, and tested some groups later.
                                span.clone()
                                    .step_by(4)
                                    .for_each(|at| prefetch(&self.items.points, at));
                                prefetch(&self.items.indices, span.start);
                                let oldest =
                                    std::mem::replace(&mut waiting[count % WAITING], span.start);
                                if count >= WAITING {
                                    self.test_group(region, oldest, &mut list);
                                }
                                count += 1;
                            }
                        }
                        Step::Skip
                    },
                );
                for &start in &waiting[..count.min(WAITING)] {
                    self.test_group(region, start, &mut list);
                }
                gave_up
            },
        );
        (!gave_up).then_some(list.count)
    }

    /// Lists those of the group's points that are in the region.
    #[inline(always)]
    fn test_group(&self, region: &impl Region, start: usize, list: &mut Collector<'_, u32>) {
        hooks::step();
        let group = start..self.items.points.len().min(start + GROUP);
        let (mut is_in, mut found, mut count) = ([false; GROUP], [0; GROUP], 0);
        region.test(&self.items.points[group.clone()], &mut is_in[..group.len()]);
        for (&index, is_in) in self.items.indices[group].iter().zip(is_in) {
            found[count % GROUP] = index;
            count += usize::from(is_in);
        }
        list.extend(&found[..count]);
    }

    /// The bytes that the index holds, itself included.
    pub fn memory(&self) -> usize {
        self.bytes_held()
    }
}

const INDEX: Part = Part::new(b"RANG", 1);

impl Parts for Range {
    const KIND: Kind = Kind::Range;
    const INDEXES: &[Part] = &[INDEX];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.items.write(out));
        out.index(INDEX, &self.index);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let mut items = file.geometry(|Items { points, indices }| {
            points.len() == indices.len()
                && points.len() <= MAX_COUNT
                && are_finite(points)
                && all_below(indices, indices.len())
        })?;
        let count = items.points.len();
        let is_valid = |index: &Index| {
            index.ranks.is_valid(count) && index.tree.is_valid(count.div_ceil(GROUP))
        };
        let index = file.index(INDEX, is_valid, |options| {
            // Going back to the caller's order gives the same tree as the first build did.
            let mut pairs = Buf::filled((Point::default(), 0), count)?;
            for (&point, &index) in items.points.iter().zip(&items.indices) {
                if let Some(pair) = pairs.get_mut(index as usize) {
                    *pair = (point, index);
                }
            }
            let index;
            (items, index) = build(pairs, options)?;
            Ok(index)
        })?;
        Ok(Self { items, index, recipe: file.recipe() })
    }
}
