//! The sites as a handle keeps them, and everything that is built over them.

use super::candidates::CandidateGrid;
use super::delaunay::Triangulation;
use super::graph::{Graph, Rings, RingsBuilder};
use super::hierarchy::Hierarchy;
use super::kd_tree::KdTree;
use super::slabs::VoronoiSlabs;
use crate::base::cpu::Kernels;
use crate::base::{Array, Buf, MAX_COUNT, Method, NoRoom, Options, Sort, all_below, stored};
use crate::geom::{Point, are_finite, sort_points};

/// The caller's site i is `points[places[i]]`, or `points[i]` if `places` is empty.
#[derive(Debug)]
pub(super) struct Geometry {
    pub points: Array<Point>,
    pub places: Array<u32>,
}

stored!(Geometry { points, places });

impl Geometry {
    pub fn site_count(&self) -> usize {
        if self.places.is_empty() { self.points.len() } else { self.places.len() }
    }

    /// The position of one of the caller's sites. A forged index may name one that is not there.
    pub fn point_of(&self, number: u32) -> Point {
        let place = self.places.get(number as usize).copied().unwrap_or(number);
        self.points.get(place as usize).copied().unwrap_or_default()
    }

    pub fn is_valid(&self) -> bool {
        self.points.len().max(self.places.len()) <= MAX_COUNT
            && are_finite(&self.points)
            && all_below(&self.places, self.points.len())
    }
}

/// The index over a geometry whose points are distinct and in the order of the k-d tree. Within it,
/// a site is a place among those points, and its number is the lowest of the caller's indices for it.
#[derive(Debug)]
pub(super) struct Structure {
    pub numbers: Array<u32>,
    /// A site and another of the caller's indices for it, for each of those, in rising order.
    pub repeats: Array<[u32; 2]>,
    pub tree: KdTree,
    rings: Rings,
    pub search: Search,
    pub kernels: Kernels,
}

stored!(Structure { numbers, repeats, tree, rings, search, kernels });

/// What finds the one nearest site.
#[derive(Debug)]
pub(super) enum Search {
    /// The hierarchy answers the queries that the grid is not certain of.
    Auto(Option<CandidateGrid>, Hierarchy),
    Slabs(VoronoiSlabs),
}

stored!(enum Search { 0 => Auto(grid, hierarchy), 1 => Slabs(slabs) });

impl Structure {
    /// There is no structure under method SCAN, or if there are no sites.
    pub fn build(input: &[Point], options: &Options) -> Result<(Geometry, Option<Self>), NoRoom> {
        if options.method == Method::Scan || input.is_empty() {
            return Ok((
                Geometry { points: Array::from_slice(input)?, places: Array::new() },
                None,
            ));
        }
        // Step 1: weld equal points. Each repeat is noted with the number that it is welded to.
        let mut sorted = sort_points(input, 0..input.len() as u32)?;
        let mut repeats = Buf::new();
        for equal in sorted.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal.len() > 1) {
            repeats.extend(equal[1..].iter().map(|repeat| [equal[0].1, repeat.1]))?;
        }
        if !repeats.is_empty() {
            sorted.dedup_by(|later, kept| later.0 == kept.0);
        }

        // Step 2: order the sites by the k-d tree, and note where each of the caller's has gone.
        let (tree, points, numbers) = KdTree::new(&sorted)?;
        drop(sorted);
        let mut places = Buf::filled(0, input.len())?;
        (0..).zip(&numbers).for_each(|(site, &number)| places[number as usize] = site);
        // A repeat shares the place of the number that it was welded to.
        for [site, number] in repeats.iter_mut() {
            *site = places[*site as usize];
            places[*number as usize] = *site;
        }
        repeats.quicksort();
        repeats.trim()?;

        // Step 3: triangulate, and build the method's search over the result.
        let kernels = Kernels::choose(options);
        let triangulation = Triangulation::new(&points, &numbers, &tree, kernels)?;
        let mut rings = RingsBuilder::default();
        rings.append(&triangulation)?;
        let rings = rings.finish()?;
        let search = if options.method == Method::Slabs {
            Search::Slabs(VoronoiSlabs::new(&triangulation)?)
        } else {
            // The rings hold all that AUTO needs, so the half-edges go before more is allocated.
            drop(triangulation);
            let graph = Graph { points: &points, numbers: &numbers, rings: &rings };
            Search::Auto(
                CandidateGrid::new(graph, tree.bounds(), kernels)?,
                Hierarchy::new(&points, kernels)?,
            )
        };
        let structure = Self {
            numbers: numbers.freeze()?,
            repeats: repeats.freeze()?,
            tree,
            rings,
            search,
            kernels,
        };
        Ok((Geometry { points: points.freeze()?, places: places.freeze()? }, Some(structure)))
    }

    #[inline]
    pub fn graph<'a>(&'a self, points: &'a [Point]) -> Graph<'a> {
        Graph { points, numbers: &self.numbers, rings: &self.rings }
    }

    /// Whether a structure from saved bytes is safe to search. The numbers and the repeats are only
    /// compared and passed on, so they may be anything.
    pub fn is_valid(&self, site_count: usize) -> bool {
        site_count > 0
            && self.numbers.len() == site_count
            && self.tree.is_valid(site_count)
            && self.rings.is_valid(site_count)
            && match &self.search {
                Search::Auto(_, hierarchy) => hierarchy.is_valid(),
                Search::Slabs(slabs) => slabs.is_valid(site_count),
            }
    }
}
