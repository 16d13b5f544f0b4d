//! The range handle: counts and lists the points in a region.
//!
//! Counting ranks the corners by binary search and asks a wavelet matrix. Listing walks a tree of
//! boxes, and copies out whole the subtrees that lie inside the region. A small rectangle among many
//! points is counted by that walk too, since it waits for memory less often.

mod ranks;
mod regions;
mod walk;
mod wavelet;

use crate::base::cpu::Kernels;
use crate::base::{
    Array, Buf, Collector, Kind, MAX_COUNT, Method, NoRoom, Opener, Options, Output, Part, Parts,
    Recipe, Result, Stored, Writer, all_below, budget, stored,
};
use crate::geom::{Bounds, Coordinates, Point, are_finite, check_points};
use crate::handles::polygon::Polygon;
use crate::index::box_tree::{Aabb, BoxTree, arrange};
use ranks::{Ranks, STAGE};
use regions::Region;
use walk::Patience;

/// The points under one of the tree's smallest boxes.
const GROUP: usize = 16;
/// How many more boxes than results a rectangle's list may look into before it turns to the ranks.
const LIST_PATIENCE: usize = 64;
/// Up to so many points stay in the cache, where there are no waits for memory to avoid.
const CACHED_POINTS: usize = 1 << 14;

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

#[inline(never)]
fn build(input: &[Point], options: &Options) -> Result<(Items, Index), NoRoom> {
    // Step 1: put the points in the tree's order. Each counts as a box of no size.
    let centre = |&point: &Point| Aabb { min: point.into(), max: point.into() }.centre();
    let mut order = Buf::collect(input.iter().map(centre).zip(0..))?;
    arrange::<2>(&mut order, GROUP);
    let indices = Array::collect(order.iter().map(|item| item.1))?;
    drop(order);
    // Halving may have rounded a subnormal centre, so the points are read from the input again.
    let points = Array::collect(indices.iter().map(|&index| input[index as usize]))?;

    // Step 2: build both indexes over that order.
    let enclose = |group: &[Point]| Aabb::of(group.iter().map(|&point| point.into()));
    let tree = BoxTree::over(Buf::collect(points.chunks(GROUP).map(enclose))?)?;
    let index =
        Index { ranks: Ranks::new(&points, &indices)?, tree, kernels: Kernels::choose(options) };
    Ok((Items { points, indices }, index))
}

impl Range {
    /// Indexes any points, in O(n log n).
    pub fn new(points: &[Point], options: &Options) -> Result<Self> {
        options.require_method(&[Method::Auto])?;
        check_points(points)?;
        let (items, index) = budget::within(options.max_bytes, || build(points, options))?;
        Ok(Self { items, index, recipe: Recipe::of(options) })
    }

    /// The points in the rectangle with these opposite corners, in O(log n). They may be infinite;
    /// a NaN gives 0.
    pub fn count(&self, corner: Point, opposite: Point) -> usize {
        let Some(rectangle) = Bounds::between(corner, opposite) else { return 0 };
        // The walk has a fixed number of steps, so a wrong guess costs only constant time.
        if self.index.ranks.seems_small(&rectangle)
            && let Some(count) =
                self.walk(&Region::Rectangle(rectangle), Patience::Short, (&mut [][..]).into())
        {
            return count;
        }
        self.index.ranks.count(&rectangle, self.index.kernels)
    }

    /// The points that have neither coordinate greater than the corner's, in O(log n). It may be
    /// infinite; a NaN gives 0.
    pub fn dominated(&self, corner: Point) -> usize {
        self.index.ranks.dominated(corner, self.index.kernels)
    }

    /// [`Self::dominated`] for each corner. Panics if the two slices differ in length.
    pub fn dominated_batch(&self, corners: &[Point], out: &mut [usize]) {
        assert!(corners.len() == out.len(), "a batch needs one result for each query");
        for (corners, out) in corners.chunks(STAGE).zip(out.chunks_mut(STAGE)) {
            // A lone corner has nothing to wait with, and its own search fetches further ahead.
            match corners {
                &[corner] => out[0] = self.dominated(corner),
                _ => self.index.ranks.dominated_together(corners, out, self.index.kernels),
            }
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
        let patience = Patience::BeyondResults(LIST_PATIENCE);
        self.walk(&Region::Rectangle(rectangle), patience, out.reborrow()).unwrap_or_else(|| {
            // A thin rectangle crosses many boxes and holds few points. Ranks find just those.
            let mut list = Collector::new(out);
            self.index.ranks.for_each(&rectangle, |index| list.push(index));
            list.count
        })
    }

    /// Lists the points within `radius`, which may be infinite, of a finite centre. It takes time for
    /// each of them and for each box of the tree that the circle crosses.
    pub fn in_disc(&self, centre: Point, radius: f64, out: &mut [u32]) -> usize {
        self.list_in_disc(centre, radius, out.into())
    }

    pub(crate) fn list_in_disc(&self, centre: Point, radius: f64, out: Output<'_, u32>) -> usize {
        // Only the exact test needs a finite radius, and an infinite one holds everything anyway.
        let region = match radius {
            _ if !(centre.is_finite() && radius >= 0.0) => return 0,
            f64::INFINITY => Region::Rectangle(Bounds::EVERYTHING),
            _ => Region::Disc(centre, radius),
        };
        self.walk(&region, Patience::Endless, out).unwrap_or(0)
    }

    /// Lists the points that the polygon contains. It takes time for each of them and for the points
    /// near its outline, which are fewest if it was built with [`Options::index_closest`].
    pub fn in_polygon(&self, polygon: &Polygon, out: &mut [u32]) -> usize {
        self.list_in_polygon(polygon, out.into())
    }

    pub(crate) fn list_in_polygon(&self, polygon: &Polygon, out: Output<'_, u32>) -> usize {
        self.walk(&Region::Polygon(polygon), Patience::Endless, out).unwrap_or(0)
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
        // The tree has no links, so the sizes alone keep a walk within the points.
        let count = items.points.len();
        let is_valid = |index: &Index| {
            index.ranks.is_valid(count) && index.tree.is_valid(count.div_ceil(GROUP))
        };
        let index = file.index(INDEX, is_valid, |options| {
            // Going back to the caller's order gives the same tree as the first build did.
            let mut input = Buf::filled(Point::default(), count)?;
            for (&point, &index) in items.points.iter().zip(&items.indices) {
                if let Some(place) = input.get_mut(index as usize) {
                    *place = point;
                }
            }
            let index;
            (items, index) = build(&input, options)?;
            Ok(index)
        })?;
        Ok(Self { items, index, recipe: file.recipe() })
    }
}
